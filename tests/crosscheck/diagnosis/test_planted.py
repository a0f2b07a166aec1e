"""A false cause is worse than none. docs/cross-checking.md quotes these figures."""

import json
import shlex
from collections import Counter
from pathlib import Path

import numpy
import pytest

import precision_fapt as pf
from precision_fapt.crosscheck.diagnosis import doubles, search
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.quantities.request import request
from precision_fapt_validation.planted import with_causes, without_causes

TABLES = Path(__file__).parents[2] / "data/tables"
SETS = [shlex.split(line, comments=True) for line in (TABLES / "sets.txt").read_text("utf-8").splitlines()]
ANCHOR = {"--alpha-s", "--alpha-s-mz", "--Q-from"}
#: In batches, so that the workers of a test run share them.
BATCHES = [range(start, start + 100) for start in (1000, 1100)]


@pytest.mark.slow
@pytest.mark.parametrize("seeds", BATCHES, ids=str)
def test_planted_causes_are_named_and_no_others(seeds):
    tables = [*map(with_causes, seeds)]
    pairs = [
        (Counter(cause.id for cause in table.diagnosed().causes), Counter(table.causes)) for table in tables
    ]
    assert [seed for seed, (named, planted) in zip(seeds, pairs, strict=True) if named - planted] == []
    assert sum(named == planted for named, planted in pairs) >= 0.95 * len(seeds)


@pytest.mark.slow
@pytest.mark.parametrize("seeds", BATCHES, ids=str)
def test_an_error_of_no_known_kind_gets_no_cause_and_no_hint(seeds):
    explanations = {seed: without_causes(seed).diagnosed() for seed in seeds}
    assert [seed for seed, found in explanations.items() if found.causes or found.diagnoses] == []
    assert sum(bool(found.pattern) for found in explanations.values()) > 0.95 * len(seeds)


@pytest.mark.parametrize("case", [case for case in SETS if case], ids=lambda case: case[0])
def test_the_made_up_sets(fapt, case):
    name, remainder, options = case
    found = json.loads(fapt("compare --format json", TABLES / name).out)
    if options == "none":
        assert (found["causes"], found["closest"], found["diagnoses"]) == ([], None, [])
        assert ("smooth" if "steps" in name else "scatter") in found["pattern"]
        assert float(found["max_error"]) <= float(remainder)
        return
    allowed = {
        flag for word in options.split(",") for flag in (ANCHOR if word == "anchor" else [f"--{word}"])
    }
    assert {word for word in found["closest"] if word.startswith("--")} <= allowed
    closest = json.loads(fapt("", *found["closest"], "--format", "json").out)
    assert closest["max_error"] == found["causes"][-1]["max_error"]
    assert float(closest["max_error"]) <= float(remainder)
    assert found["rerun"] == (None if closest["outside_tolerance"] else found["closest"])


def table(scales, values, digits):
    Path("table").write_text(
        "Q,value\n" + "".join(f"{Q},{x:.{digits}g}\n" for Q, x in zip(scales, values, strict=True))
    )


SCALES = [f"{1.1 * 1.27**k:.3g}" for k in range(34)]
SCHEME = {"loops": 3, "matching": "pole", "masses": "1.4,4.75,175", "dps": 16, "engine": "flint"}
COMPARE = "compare table alpha-s --loops 3 --matching pole --masses 1.4,4.75,175 --engine flint"


def test_a_ladder_that_ends_in_noise_says_what_is_left(fapt):
    values = numpy.array(pf.alpha_s(SCALES, **SCHEME | {"masses": "1.4,4.75,inf"}, downward="inverse"), float)
    table(SCALES, values * (1 + 2e-6 * (values - 0.118) ** 2 / 0.1), 15)
    found = json.loads(fapt(f"{COMPARE} --format json").out)
    assert [cause["id"] for cause in found["causes"]] == ["thresholds", "downward"]
    assert (found["rerun"], found["diagnoses"], "smooth" in found["pattern"]) == (None, [], True)
    assert "Closest: fapt compare table" in fapt(COMPARE).out


@pytest.mark.parametrize("step", ["1.00007", "0.9996", "1.002"])
@pytest.mark.parametrize("digits", [7, 12])
def test_a_wrong_step_is_not_hidden_in_a_mass(fapt, step, digits):
    below = pf.alpha_s("4.7499999999999999", **SCHEME) * float(step)
    lower = SCHEME | {"alpha_s": below, "Q_from": "4.7499999999999999"}
    table(SCALES, [float(pf.alpha_s(Q, **(lower if float(Q) < 4.75 else SCHEME))) for Q in SCALES], digits)
    assert json.loads(fapt(f"{COMPARE} --format json").out)["causes"] == []


def test_a_search_that_runs_out_says_so(fapt, monkeypatch):
    monkeypatch.setattr(search, "BUDGET", 30)
    out = fapt("compare", TABLES / "moved-thresholds.info").out
    assert "ran out of its 30 evaluations" in out and "One cause" not in out


def test_a_narrow_array_is_not_told_to_check_its_branch(fapt):
    numpy.savetxt("table", numpy.load(TABLES / "float32.npy"), "%.17g")
    found = json.loads(fapt("compare table euclidean --columns L,value --rtol 1e-9 --format json").out)
    assert [hint["id"] for hint in found["diagnoses"]] == ["single-precision"]


@pytest.mark.parametrize(
    "scheme",
    [
        {"loops": 5, "downward": "inverse", "threshold_ratios": "2,0.7,1.5"},
        {"loops": 4, "solution": "expanded", "lambda3": "0.3", "matching": "pole"},
        {"loops": 3, "solution": "anchored"},
        {"loops": 3, "solution": "pade"},
        {"loops": 2, "solution": "iterative"},
        {"loops": 1},
    ],
)
def test_the_doubles_that_steer_the_search_are_our_values(scheme):
    found = request("alpha-s", {"Q": 2, **scheme}).get(Scheme)
    scales = [1.5, 2.7, 3.0, 50.0, 500.0]
    flavours = numpy.array([found.flavours_at(Q * Q) for Q in scales])
    rough = doubles.alpha_s(found, 2 * numpy.log(scales), flavours, {})
    assert abs(rough / numpy.array(pf.alpha_s(scales, dps=17, **scheme), float) - 1).max() < 2e-14
