"""Running the checks and making the exhibits. The outcome does not depend on the number of processes."""

import gc
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.errors import DoubtfulInput, InputError
from precision_fapt.execution.parallel import ordered_map
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.engines import engines_used
from precision_fapt.output.plots import draw
from precision_fapt.output.tables import Table, assignments
from precision_fapt.suite.findings import GLUE_DIGITS, RAISED, Finding
from precision_fapt.suite.registry import CHECKS, EXHIBITS, KEEPS_ITS_ENGINE, Check, Keywords, load, selected
from precision_fapt.suite.results import BROKEN_EXHIBIT, Outcome, Results, Settings, library_versions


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


@contextmanager
def _conditions(dps: int, full: bool) -> Iterator[None]:
    token = KEEPS_ITS_ENGINE.set(full)
    try:
        with PRECISION_LOCK, mp.workdps(dps + GLUE_DIGITS), warnings.catch_warnings():
            # The checks mean their inputs, the paper's defaults among them.
            warnings.simplefilter("ignore", DoubtfulInput)
            yield
    finally:
        KEEPS_ITS_ENGINE.reset(token)


def _findings(check: Check, arguments: Keywords, used: set[str]) -> Iterator[Finding]:
    found = check.function(arguments)
    for batch in found if isinstance(found, Iterator) else [found]:
        for name, finding in ({"": batch} if isinstance(batch, Finding) else batch).items():
            yield replace(finding.at(name), engines=() if finding.verdict == "quoted" else (*sorted(used),))
        used.clear()


def perform(settings: Settings, task: tuple[str, Keywords | None]) -> list[Finding] | Table | str:
    """A check at a point, or an exhibit. Whatever goes wrong becomes a failed finding."""
    load()
    id, point = task
    arguments = {"dps": settings.dps, "engine": settings.engine, **(point or {})}
    label = assignments({name: str(value) for name, value in (point or {}).items()})
    # The label is the key of a finding in every run, and so stays.
    is_overruled = settings.full and arguments["engine"] != settings.engine
    if is_overruled:
        arguments["engine"] = settings.engine
    with engines_used() as used:
        try:
            with _conditions(arguments["dps"], settings.full):
                if point is None:
                    made = EXHIBITS[id].function(arguments)
                    return made if isinstance(made, Table) else draw(made).decode()
                found = list(_findings(CHECKS[id], arguments, used))
        except Exception as failure:
            note = f"{RAISED}{type(failure).__name__}: {failure}"
            found = [Finding("fail", note=note, engines=(*sorted(used),))]
    if is_overruled:
        remark = f"--full puts {settings.engine} for the engine that the point names"
        found = [replace(f, note="; ".join(filter(None, (f.note, remark)))) for f in found]
    return [finding.at(label) for finding in found]


@contextmanager
def _few_collections() -> Iterator[None]:
    """The caches hold millions of numbers, and searching them for garbage would take a twentieth of a run."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_few_collections()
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
            outcomes.setdefault(id, Outcome(id, "", BROKEN_EXHIBIT, [])).findings.extend(product)
    return Run(Results(settings, library_versions(), list(outcomes.values()), tables), figures)
