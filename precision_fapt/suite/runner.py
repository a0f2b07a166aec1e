"""Running the checks of a suite and making its exhibits. The outcome does not depend on the number of processes."""

import gc
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from mpmath import mp

from precision_fapt.errors import DoubtfulInput, InputError
from precision_fapt.execution.parallel import ordered_map
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.engines import engines_used
from precision_fapt.output.plots import draw
from precision_fapt.output.tables import Table, assignments
from precision_fapt.suite.findings import GLUE_DIGITS, RAISED, Finding, joined
from precision_fapt.suite.layout import Part
from precision_fapt.suite.registry import (
    KEEPS_ITS_ENGINE,
    Check,
    Findings,
    Illustrated,
    Keywords,
    SuiteLoader,
    installed,
    selected,
)
from precision_fapt.suite.results import BROKEN_EXHIBIT, Outcome, Results, Run, Settings, library_versions

#: The id of a check with one of its points, or the id of an exhibit with None.
Task: TypeAlias = tuple[str, Keywords | None]
#: What a task gives: findings, a table, or a figure as SVG.
Product: TypeAlias = list[Finding] | Illustrated | Table | str
#: It is given the products as they come, and their number, and passes them on while it shows how far the run is.
Progress: TypeAlias = Callable[[Iterator[Product], int], Iterable[Product]]

#: The caches hold millions of numbers, and at Python's usual threshold, searching them for garbage would take a
#: twentieth of a run.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def chosen_checks(only: tuple[str, ...], load_suite: SuiteLoader = installed) -> list[Check]:
    """The checks that the patterns of ``--only`` select. To select none is bad input, not a pass."""
    suite = load_suite()
    checks = [check for check in suite.checks.values() if selected(check.id, only)]
    for pattern in only or ("*",):
        if not checks or not any(selected(id, [pattern]) for id in (*suite.checks, *suite.exhibits)):
            raise InputError(f"no check matches {pattern!r}; fapt validate --list shows them")
    return checks


@contextmanager
def _conditions_of_a_check(dps: int, full: bool) -> Iterator[None]:
    """Set mpmath's precision for the check's own arithmetic, and let it know whether the run is a full one."""
    token = KEEPS_ITS_ENGINE.set(full)
    try:
        with PRECISION_LOCK, mp.workdps(dps + GLUE_DIGITS), warnings.catch_warnings():
            # A check chooses its inputs on purpose, the surprising defaults among them.
            warnings.simplefilter("ignore", DoubtfulInput)
            yield
    finally:
        KEEPS_ITS_ENGINE.reset(token)


def _findings(returned: Findings | Iterator[Findings], engines: set[str]) -> Iterator[Finding]:
    """The findings of a check, each marked with the engines that computed it.

    ``engines`` is the set to which each engine adds its name as it works. It is emptied after each yield of the check.
    """
    batches = returned if isinstance(returned, Iterator) else [returned]
    for batch in batches:
        by_name = {"": batch} if isinstance(batch, Finding) else batch
        for name, finding in by_name.items():
            used = () if finding.verdict == "quoted" else tuple(sorted(engines))
            yield replace(finding.at(name), engines=used)
        engines.clear()


def perform(settings: Settings, task: Task, load_suite: SuiteLoader = installed) -> Product:
    """Run a check at one point, or make an exhibit. An exception in either becomes a failed finding."""
    suite = load_suite()
    id, point = task
    arguments = {"dps": settings.dps, "engine": settings.engine, **(point or {})}
    is_overruled = settings.full and arguments["engine"] != settings.engine
    if is_overruled:
        arguments["engine"] = settings.engine
    with engines_used() as engines:
        try:
            with _conditions_of_a_check(arguments["dps"], settings.full):
                if point is None:
                    made = suite.exhibits[id].function(arguments)
                    return made if isinstance(made, Table) else draw(made).decode()
                returned = suite.checks[id].function(arguments)
                if isinstance(returned, Illustrated):
                    return returned
                findings = list(_findings(returned, engines))
        except Exception as failure:
            note = f"{RAISED}{type(failure).__name__}: {failure}"
            findings = [Finding("fail", note=note, engines=tuple(sorted(engines)))]
    if is_overruled:
        remark = f"--full puts {settings.engine} for the engine that the point names"
        findings = [replace(f, note=joined("; ", f.note, remark)) for f in findings]
    # The label is the key of a finding in every run, so it keeps the name of an engine that was overruled.
    label = assignments({name: str(value) for name, value in (point or {}).items()})
    return [finding.at(label) for finding in findings]


@contextmanager
def _rare_garbage_collection() -> Iterator[None]:
    thresholds = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS, *thresholds[1:])
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_rare_garbage_collection()
def run(
    settings: Settings,
    executor: Executor | None = None,
    progress: Progress = lambda products, count: products,
    load_suite: SuiteLoader = installed,
) -> Run:
    """Run every selected check at every point, and make the exhibits whose ids are selected too."""
    checks = chosen_checks(settings.only, load_suite)
    tasks: list[Task] = [(id, None) for id in load_suite().exhibits if selected(id, settings.only)]
    tasks += [(check.id, point) for check in checks for point in check.points(settings.full)]
    products = ordered_map(
        partial(perform, settings, load_suite=load_suite), tasks, len(tasks), executor, batch=1
    )

    outcomes = {check.id: Outcome(check.id, check.paper, check.statement, []) for check in checks}
    tables: dict[str, Table] = {}
    figures: dict[str, str] = {}
    parts: dict[str, Sequence[Part]] = {}
    for product, (id, _) in zip(progress(products, len(tasks)), tasks, strict=True):
        if isinstance(product, Table):
            tables[id] = product
        elif isinstance(product, str):
            figures[id] = product
        elif isinstance(product, Illustrated):
            outcomes[id].findings.extend(product.findings)
            parts[id] = product.parts
        else:
            # An exhibit that raised has no outcome yet, and is listed as a check that failed.
            outcomes.setdefault(id, Outcome(id, "", BROKEN_EXHIBIT, [])).findings.extend(product)
    return Run(Results(settings, library_versions(), list(outcomes.values()), tables), figures, parts)
