"""What a suite is, and how installed packages register theirs.

A suite has checks, which are statements that are tested at points; exhibits, which are tables and figures that are
computed only to be shown; and a function that lays out the report of a run.
"""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from fnmatch import fnmatchcase
from functools import cache
from importlib.metadata import entry_points
from itertools import product
from typing import Any, NamedTuple, TypeAlias, TypeVar

from precision_fapt.output.plots import Plot
from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.layout import Page, Part
from precision_fapt.suite.results import Run

#: Keyword arguments for the library, ``dps`` and ``engine`` among them.
Keywords: TypeAlias = dict[str, Any]
#: One finding, or several by name.
Findings: TypeAlias = Finding | Mapping[str, Finding]


class Illustrated(NamedTuple):
    """Findings that have their points already, and what the report is to show with them."""

    findings: list[Finding]
    parts: Sequence[Part]


#: Findings that are returned together share their record of engines. A check yields those that should not.
CheckFunction: TypeAlias = Callable[[Keywords], Findings | Iterator[Findings] | Illustrated]
#: It returns a table, or the panels of a figure.
ExhibitFunction: TypeAlias = Callable[[Keywords], Table | Sequence[Plot]]
#: It makes the report of a run, which may hold any selection of the checks and exhibits.
Layout: TypeAlias = Callable[[Run], Page]

#: Whether the run is a ``--full`` one, in which no side is handed to flint for the sake of speed.
KEEPS_ITS_ENGINE = ContextVar("keeps its engine", default=False)

C = TypeVar("C", bound=CheckFunction)
E = TypeVar("E", bound=ExhibitFunction)


class Check(NamedTuple):
    """A statement that is tested at each point of a grid."""

    id: str
    #: The equations, tables and figures of a publication that it tests, if any.
    paper: str
    statement: str
    function: CheckFunction
    #: The points of every run.
    over: Sequence[Keywords]
    #: More points, for ``--full``.
    wide: Sequence[Keywords]

    def points(self, full: bool) -> list[Keywords]:
        """The points at which it is tested, with or without ``--full``."""
        return [*self.over, *(point for point in self.wide if full and point not in self.over)]


class Exhibit(NamedTuple):
    """A table or a figure of the report."""

    id: str
    #: The name by which the layout finds it.
    section: str
    title: str
    caption: str
    function: ExhibitFunction


class Suite(NamedTuple):
    """Checks and exhibits by their ids, in the order in which they are run, and the layout of their report."""

    checks: Mapping[str, Check]
    exhibits: Mapping[str, Exhibit]
    layout: Layout


#: A function that returns a suite, such as `installed`. It is sent to the workers in place of the suite, and is called
#: for each task, so it must be small, fit for pickle, and quick after its first call.
SuiteLoader: TypeAlias = Callable[[], Suite]

CHECKS: dict[str, Check] = {}
EXHIBITS: dict[str, Exhibit] = {}
_LAYOUTS: list[Layout] = []


def grid(**axes: object) -> list[Keywords]:
    """A point for every combination of the values that are given as lists. Other values are the same in all."""
    lists = [values if isinstance(values, list) else [values] for values in axes.values()]
    return [dict(zip(axes, values, strict=True)) for values in product(*lists)]


def _docstring_in_one_line(function: CheckFunction | ExhibitFunction) -> str:
    return " ".join((inspect.getdoc(function) or "").split())


def check(
    id: str, paper: str = "", over: Sequence[Keywords] = ({},), wide: Sequence[Keywords] = ()
) -> Callable[[C], C]:
    """Register a function as a `Check`. Its docstring is the statement."""

    def register(function: C) -> C:
        if id in CHECKS:
            raise ValueError(f"two checks are called {id}")
        CHECKS[id] = Check(id, paper, _docstring_in_one_line(function), function, over, wide)
        return function

    return register


def exhibit(id: str, section: str, title: str) -> Callable[[E], E]:
    """Register a table or a figure for a section of the report. Its docstring is the caption."""

    def register(function: E) -> E:
        EXHIBITS[id] = Exhibit(id, section, title, _docstring_in_one_line(function), function)
        return function

    return register


def report(layout: Layout) -> Layout:
    """Register the function that lays out the report of the installed checks."""
    _LAYOUTS.append(layout)
    return layout


@cache
def load() -> None:
    """Import every installed package of checks, and so fill `CHECKS` and `EXHIBITS`."""
    for entry in sorted(entry_points(group="precision_fapt.checks"), key=lambda entry: entry.name):
        entry.load()


def installed() -> Suite:
    """The suite of all installed packages together. The first layout that was registered makes its report."""
    load()
    return Suite(CHECKS, EXHIBITS, layout=lambda run: _LAYOUTS[0](run))


def selected(id: str, patterns: Sequence[str]) -> bool:
    """Whether an id contains one of the patterns, which may have * and ? in them. No pattern selects all."""
    return not patterns or any(fnmatchcase(id, f"*{pattern}*") for pattern in patterns)
