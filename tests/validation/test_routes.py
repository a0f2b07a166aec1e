"""The checks that are named for a route run its code."""

import sys
from functools import cache
from pathlib import Path

import pytest

import precision_fapt
from precision_fapt.numerics import arithmetic
from precision_fapt.suite import registry, runner
from precision_fapt.suite.results import Settings
from precision_fapt_validation.checks import every_route, resummation, route_coverage

registry.load()
PACKAGE = Path(precision_fapt.__file__).parent
#: Where routes differ. The coupling and the reading of a model are common to all, and cached beyond a call.
OWN = (
    "physics/analytic/",
    "physics/observables/",
    "physics/resummation/",
    "quantities/dense",
    "physics/qcd/masses",
    "physics/qcd/solutions",
    "physics/qcd/adler",
)
COMMON = ("physics/resummation/families", "physics/resummation/models")


def functions_run(work):
    seen, tracer = set(), sys.gettrace()
    arithmetic._instance.cache_clear()
    # A function whose result an earlier test has left in a cache would not be seen to run.
    for name, module in list(sys.modules.items()):
        if name.replace(".", "/").removeprefix("precision_fapt/").startswith(OWN):
            for function in vars(module).values():
                getattr(function, "cache_clear", lambda: None)()
    sys.settrace(lambda frame, event, argument: seen.add(frame.f_code))
    try:
        work()
    finally:
        sys.settrace(tracer)
    ours = (code for code in seen if Path(code.co_filename).is_relative_to(PACKAGE))
    named = {
        (Path(c.co_filename).relative_to(PACKAGE).as_posix(), c.co_qualname.partition(".<")[0]) for c in ours
    }
    return {(file, name) for file, name in named if file.startswith(OWN) and not file.startswith(COMMON)}


@cache
def run_by(id):
    settings = Settings(dps=3, engine="flint")
    return functions_run(
        lambda: [runner.perform(settings, (id, point)) for point in registry.CHECKS[id].over]
    )


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::precision_fapt.DoubtfulInput")
def test_each_route_is_run_by_its_checks(monkeypatch):
    monkeypatch.setattr(resummation, "NESTED_DIGITS", 3)
    monkeypatch.setattr(resummation, "NESTED_BITS", 24)
    missed = {}
    files = set()
    for (quantity, route), ids in route_coverage.checks_of_routes().items():
        inputs = every_route.ROUTES[quantity][route]
        checked = set().union(*map(run_by, ids))
        run = functions_run(lambda: every_route._value(quantity, inputs, "flint"))  # noqa: B023
        files |= {file for file, _ in run}
        if left := run - checked:
            missed[quantity, route] = left
    assert not missed
    # Code that has moved would be seen on neither side.
    assert [start for start in OWN if not any(file.startswith(start) for file in files)] == []


@pytest.mark.parametrize(("extra", "verdict"), [({}, "pass"), ({"by guessing": {}}, "fail")])
def test_a_route_without_a_check_fails(monkeypatch, extra, verdict):
    monkeypatch.setitem(every_route.ROUTES, "euclidean", every_route.ROUTES["euclidean"] | extra)
    assert runner.perform(Settings(), ("coverage/routes", {}))[0].verdict == verdict
    assert route_coverage.CHECKED_BY.keys() <= registry.CHECKS.keys()
