"""Running the checks and making the exhibits. The outcome does not depend on the number of processes."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.parallel import ordered_map
from precision_fapt.output.plots import draw
from precision_fapt.output.tables import Table, assignments
from precision_fapt.suite.findings import GLUE_DIGITS, Finding
from precision_fapt.suite.registry import CHECKS, EXHIBITS, Check, Keywords, load, selected
from precision_fapt.suite.results import Outcome, Results, Settings, library_versions


class Run(NamedTuple):
    """The results, and the figures as SVG."""

    results: Results
    figures: dict[str, str]


def chosen_checks(only: tuple[str, ...]) -> list[Check]:
    """The checks that the patterns select; none at all is bad input, not a pass."""
    load()
    checks = [check for check in CHECKS.values() if selected(check.id, only)]
    for pattern in only or ("*",):
        if not checks or not any(selected(id, [pattern]) for id in (*CHECKS, *EXHIBITS)):
            raise InputError(f"no check matches {pattern!r}; fapt validate --list shows them")
    return checks


def perform(settings: Settings, task: tuple[str, Keywords | None]) -> list[Finding] | Table | str:
    """A check at a point, or an exhibit. Whatever goes wrong becomes a failed finding."""
    load()
    id, point = task
    arguments = {"dps": settings.dps, "engine": settings.engine, **(point or {})}
    label = assignments({name: str(value) for name, value in (point or {}).items()})
    try:
        with PRECISION_LOCK, mp.workdps(arguments["dps"] + GLUE_DIGITS):
            if point is None:
                made = EXHIBITS[id].function(arguments)
                return made if isinstance(made, Table) else draw(made).decode()
            found = CHECKS[id].function(arguments)
        named = {"": found} if isinstance(found, Finding) else found
        return [finding.at(name).at(label) for name, finding in named.items()]
    except Exception as failure:
        return [Finding("fail", note=f"raised {type(failure).__name__}: {failure}", point=label)]


def run(
    settings: Settings,
    executor: Executor | None = None,
    progress: Callable[[Iterator[Any], int], Iterable[Any]] = lambda items, count: items,
) -> Run:
    """Every selected check at every point, and the exhibits whose ids are selected too."""
    checks = chosen_checks(settings.only)
    tasks: list[tuple[str, Keywords | None]] = [(id, None) for id in EXHIBITS if selected(id, settings.only)]
    tasks += [(check.id, point) for check in checks for point in check.points(settings.full)]
    outcomes = {check.id: Outcome(check.id, check.paper, check.statement, []) for check in checks}
    tables, figures = {}, {}
    made = ordered_map(partial(perform, settings), tasks, len(tasks), executor, batch=1)
    for product, (id, _) in zip(progress(made, len(tasks)), tasks, strict=True):
        if isinstance(product, Table):
            tables[id] = product
        elif isinstance(product, str):
            figures[id] = product
        else:
            outcomes.setdefault(id, Outcome(id, "", "The exhibit can be made.", [])).findings.extend(product)
    return Run(Results(settings, library_versions(), list(outcomes.values()), tables), figures)
