"""What a check and an exhibit are, and where they are found."""

import inspect
import re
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

#: Keyword arguments for the library, ``dps`` and ``engine`` among them.
Keywords: TypeAlias = dict[str, Any]
#: One finding, or several by name.
Findings: TypeAlias = Finding | Mapping[str, Finding]

#: Whether the run is a ``--full`` one, in which no side is handed to flint for the sake of speed.
KEEPS_ITS_ENGINE = ContextVar("keeps its engine", default=False)

F = TypeVar("F", bound=Callable[..., Any])


class Check(NamedTuple):
    """A statement that is tested at each point of a grid."""

    id: str
    #: The equations, tables and figures of arXiv:1004.4125 that it tests.
    paper: str
    statement: str
    #: Findings that are returned together share their record of engines. A check yields those that should not.
    function: Callable[[Keywords], Findings | Iterator[Findings]]
    over: Sequence[Keywords]
    #: More points, for ``--full``.
    wide: Sequence[Keywords]

    def points(self, full: bool) -> list[Keywords]:
        return [*self.over, *(point for point in self.wide if full and point not in self.over)]


class Exhibit(NamedTuple):
    """A table or a figure of the report."""

    id: str
    section: str
    title: str
    caption: str
    function: Callable[[Keywords], Table | Sequence[Plot]]


class AuditCause(NamedTuple):
    """Why some findings of the audit stand out. ``printed`` and ``ours`` may hold LaTeX between dollars."""

    title: str
    where: str
    #: A regular expression for the start of "check id: point".
    findings: str
    printed: str
    #: The correction, the reading or the reason.
    ours: str
    effect: Callable[[Sequence[Finding]], str]
    #: Whether its findings have the result of a printed formula, and not a printed number.
    is_formula: bool = False

    def covers(self, finding: str) -> bool:
        return re.match(self.findings, finding) is not None


CAUSES: list[AuditCause] = []
CHECKS: dict[str, Check] = {}
EXHIBITS: dict[str, Exhibit] = {}


def grid(**axes: Any) -> list[Keywords]:
    """Every combination of the values that are given as lists."""
    lists = [values if isinstance(values, list) else [values] for values in axes.values()]
    return [dict(zip(axes, values, strict=True)) for values in product(*lists)]


def _prose(function: Callable[..., Any]) -> str:
    return " ".join((inspect.getdoc(function) or "").split())


def check(
    id: str, paper: str = "", over: Sequence[Keywords] = ({},), wide: Sequence[Keywords] = ()
) -> Callable[[F], F]:
    """Register a check. Its docstring is the statement."""

    def register(function: F) -> F:
        if id in CHECKS:
            raise ValueError(f"two checks are called {id}")
        CHECKS[id] = Check(id, paper, _prose(function), function, over, wide)
        return function

    return register


def exhibit(id: str, section: str, title: str) -> Callable[[F], F]:
    """Register a table or a figure for a section of the report. Its docstring is the caption."""

    def register(function: F) -> F:
        EXHIBITS[id] = Exhibit(id, section, title, _prose(function), function)
        return function

    return register


@cache
def load() -> None:
    """Import every installed package of checks."""
    for entry in sorted(entry_points(group="precision_fapt.checks"), key=lambda entry: entry.name):
        entry.load()


def selected(id: str, patterns: Sequence[str]) -> bool:
    """Whether an id contains one of the patterns, which may have * and ? in them. No pattern selects all."""
    return not patterns or any(fnmatchcase(id, f"*{pattern}*") for pattern in patterns)
