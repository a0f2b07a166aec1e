"""What a run says of its engines is what happened, and checks of proofs look at the radii."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from mpmath import mp

from precision_fapt import DoubtfulInput, InputError, evaluate, minkowski
from precision_fapt.numerics import precision
from precision_fapt.numerics.engines import ENGINES, engines_used
from precision_fapt.numerics.value import Value
from precision_fapt.physics.observables.schemes import SCHEMES
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.table import QUANTITIES
from precision_fapt.suite import registry, runner
from precision_fapt.suite.findings import agree, quoted
from precision_fapt.suite.results import Settings
from precision_fapt_validation.checks import resummation
from precision_fapt_validation.checks.every_route import ROUTES

registry.load()


def engines(id, point, **settings):
    return {f.point: f.engines for f in runner.perform(Settings(dps=6, **settings), (id, point))}


def test_each_finding_names_what_computed_it(monkeypatch):
    def check(point):
        here, there = ({"L": 2, "dps": 6, "engine": engine} for engine in (point["engine"], "flint"))
        yield {"both": agree(minkowski(**here), minkowski(**there)), "quoted": quoted("1", "")}
        yield {"cached": agree(minkowski(**here), minkowski(**here))}
        yield {"exact": agree(1, 1)}

    monkeypatch.setitem(registry.CHECKS, "mine", registry.Check("mine", "", "", check, [{}], []))
    assert engines("mine", {}) == {
        "both": ("flint", "mpmath"),
        "quoted": (),
        "cached": ("mpmath",),
        "exact": (),
    }


def test_the_file_and_the_reports_show_them(fapt):
    result = fapt("validate --jobs 1 --only on-a-threshold")
    (check,) = json.loads(Path("reports/results.json").read_text())["checks"]
    assert all(f["engines"] == ["flint" if "proved" in f["point"] else "mpmath"] for f in check["findings"])
    for text in (result.out, Path("reports/report.md").read_text(), Path("reports/report.html").read_text()):
        assert "9 on mpmath, 6 on flint." in text


@pytest.mark.slow
@pytest.mark.parametrize("id", [id for id in (*registry.CHECKS, *registry.EXHIBITS) if "engines/" not in id])
def test_a_full_run_keeps_to_its_engine(id, monkeypatch):
    """The run takes flint under a third name, so that work that is sent to either engine stands out."""
    monkeypatch.setitem(ENGINES, "chosen", ENGINES["flint"])
    monkeypatch.setattr(runner, "draw", lambda plots: b"")
    # Only the engines matter here.
    monkeypatch.setattr(resummation, "NESTED_DIGITS", 3)
    monkeypatch.setattr(resummation, "NESTED_BITS", 24)
    settings = Settings(dps=3, engine="chosen", full=True)
    if id in registry.EXHIBITS:
        with engines_used() as used:
            assert not isinstance(runner.perform(settings, (id, None)), list)
        assert used <= {"chosen"}
        return
    check = registry.CHECKS[id]
    found = runner.perform(settings, (id, check.over[0]))
    assert found
    for finding in found:
        is_proof = id.startswith("certified/") or "proved" in check.statement + finding.point
        # That one measures the rounding of mpmath's own numbers.
        allowed = {"chosen", "mpmath", "flint"} if id == "small-L/formulas" else {"chosen", "flint"}
        assert finding.verdict != "fail", finding
        assert set(finding.engines) <= (allowed if is_proof else {"chosen"}), finding


def test_a_point_that_names_flint_follows_a_full_run_and_keeps_its_name():
    point = registry.CHECKS["models/least-squares"].over[0]
    ((name, default),), ((same, full),) = (
        engines("models/least-squares", point, full=x).items() for x in (0, 1)
    )
    assert (name, default, full) == (same, ("flint",), ("mpmath",))


def test_a_quantity_without_routes_fails(monkeypatch):
    assert [point["quantity"] for point in registry.CHECKS["engines/every-route"].over] == list(QUANTITIES)
    assert ROUTES.keys() == QUANTITIES.keys()
    monkeypatch.delitem(ROUTES, "rho")
    assert runner.perform(Settings(), ("engines/every-route", {"quantity": "rho"}))[0].verdict == "fail"


@pytest.mark.parametrize(
    "option", ["route", "space", "scheme", "estimate", "solution", "mass_solution", "family", "downward"]
)
def test_every_choice_of_a_method_is_among_the_routes(option):
    choices = OPTIONS[option].choices
    assert set(choices) <= {inputs.get(option) for routes in ROUTES.values() for inputs in routes.values()}


@pytest.mark.parametrize(
    "quantity", [name for name, entry in QUANTITIES.items() if "scheme" in entry.parameters]
)
def test_a_scheme_that_is_not_among_the_routes_does_not_exist(quantity):
    def exists(scheme):
        try:
            evaluate(quantity, dps=3, engine="flint", **ROUTES[quantity]["fopt"] | {"scheme": scheme})
        except InputError:
            return False
        return True

    among_routes = {inputs.get("scheme", "fapt") for inputs in ROUTES[quantity].values()}
    assert set(filter(exists, {*SCHEMES, *among_routes, "made-up"})) == among_routes


@pytest.mark.parametrize(
    "id", ["certified/gap", "certified/contains", "certified/cancellation", "regimes/coupling"]
)
@pytest.mark.parametrize("fault", ["too wide", "too narrow"])
def test_a_wrong_radius_round_a_good_midpoint_fails(id, fault, monkeypatch):
    right, nudges = precision._finished, iter(range(1, 10**6))

    def finished(*arguments):
        value = right(*arguments)
        if fault == "too wide":
            return replace(value, error=abs(value.value) / 1000)
        return Value(value.value * (1 + next(nudges) ** 2 * mp.mpf("1e-18")), value.error / 10**9)

    monkeypatch.setattr(precision, "_finished", finished)
    found = runner.perform(Settings(dps=8), (id, registry.CHECKS[id].over[0]))
    assert {(f.verdict, f.note.startswith("raised")) for f in found} == {("fail", False)}


def test_a_doubtful_input_in_a_check_is_not_printed(fapt, monkeypatch):
    def width(point):
        return evaluate("higgs-width", mh=125, mhat=4, order=1, **point).value

    def check(point):
        return agree(width(point), width(point))

    with pytest.warns(DoubtfulInput):
        width({"dps": 5})
    monkeypatch.setitem(registry.CHECKS, "mine", registry.Check("mine", "", "", check, [{}], []))
    result = fapt("validate --jobs 1 --only mine --dps 5")
    assert (result.status, result.err, "warning" in result.out.lower()) == (0, "", False)
