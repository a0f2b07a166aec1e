"""Tables of FAPT codes with honest mistakes. docs/cross-checking.md quotes the figures of the seeded ones."""

import json
import math
import shlex
import struct
from itertools import pairwise
from pathlib import Path

import pytest

import precision_fapt as pf
from precision_fapt import testing
from precision_fapt_validation.planted_codes import with_faults, without_faults

CODES = Path(__file__).parents[2] / "data/codes"
LINES = (CODES / "cases.txt").read_text("utf-8").splitlines()
CASES = [[part.strip() for part in line.split("|")[:3]] for line in LINES if not line.startswith("#")]
BATCHES = [range(start, start + 50) for start in (1000, 1050)]


def ids(entries):
    return [entry["id"] for entry in entries]


@pytest.fixture
def compare(fapt):
    def run(name):
        arguments = next(shlex.split(case[0]) for case in CASES if case[0].startswith(name))
        return json.loads(
            fapt("compare --engine flint --format json", CODES / arguments[0], *arguments[1:]).out
        )

    return run


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0].split()[0])
def test_what_must_be_found_is_and_nothing_false(compare, fapt, case):
    arguments, must, may = case
    found = compare(arguments)
    assert (found["outside_tolerance"] == 0) == (must == "passes")
    wanted = set(must.split(",")) - {"passes", "-"}
    assert wanted <= {*ids(found["causes"]), *(f"seen:{id}" for id in ids(found["observations"]))}
    true = wanted | set(may.split(","))
    assert [cause for cause in found["causes"] if cause["id"] not in true and not cause["alternatives"]] == []
    left = [float(cause["max_error"]) for cause in found["causes"]]
    assert all(later <= earlier for earlier, later in pairwise(left))
    assert found["rerun"] is None or fapt("", *found["rerun"]).status == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("upper-end", "theirs - ours is -1.297e-3 in every row"),
        ("two-at-once", "ending at L = 500."),
        ("short-pi", "theirs/ours is 1 - 2.338e-6 in every row"),
        ("cancels", "distance to L = 0, by about 2 digits a decade"),
        ("no-charm-term", "is -5.294e-3 below the charm threshold"),
        ("wrong-b1", "as if b1 were"),
        ("rounded-c1", "0.74, which is ours rounded"),
        ("other-d1", "which is 17/3"),
        ("no-d0", "at d0 = 0."),
        ("short-series", "the error falls with L, over 12 decades"),
        ("two-lambdas", "Any other fault in the step at the bottom threshold"),
    ],
)
def test_it_is_said_in_the_terms_of_the_author(compare, name, words):
    assert words in json.dumps(compare(name), ensure_ascii=False)


def test_a_table_that_can_tell_has_no_alternatives(compare):
    assert [cause["alternatives"] for cause in compare("rounded-nu")["causes"]] == [[]]


def test_errors_that_fall_steadily_neither_scatter_nor_cancel(compare):
    found = compare("short-series")
    assert ("scatter" in found["pattern"], found["observations"]) == (False, [])


def test_a_step_is_measured_to_its_size(fapt):
    scheme = {"loops": 2, "masses": "1.3,4.6,inf", "engine": "flint"}
    scales = ["2", "2.5", "3", "4", "6", "10", "20", "50"]
    lower = scheme | {"alpha_s": pf.alpha_s("4.5999999999", **scheme) * 0.97, "Q_from": "4.5999999999"}
    rows = (f"{Q} {float(pf.alpha_s(Q, **(lower if float(Q) < 4.6 else scheme))):.9e}" for Q in scales)
    Path("table").write_text("\n".join(["Q value", *rows]))
    found = json.loads(fapt("compare table alpha-s --loops 2 --masses 1.3,4.6,inf --format json").out)
    assert found["causes"] == []
    assert "jumps by about 3.0e-2 at the bottom threshold" in found["observations"][0]["text"]


def test_a_cause_that_leaves_the_rows_far_outside_only_comes_closer(fapt):
    rows = (f"{L} {float(pf.minkowski(L, loops=2)) * (1 + 1e-6 * math.sin(L)):.11e}" for L in range(-5, 12))
    Path("table").write_text("\n".join(["L value", *rows]))
    assert "This cause only comes closer" in fapt("compare table minkowski").out
    assert "though not to its rounding" in fapt("compare table minkowski --rtol 1e-4").out


def cut_off(L):
    return (math.atan2(math.pi, L) - math.atan2(math.pi, 100)) / math.pi


def in_single_precision(L):
    return struct.unpack("f", struct.pack("f", math.atan2(math.pi, L) / math.pi))[0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("function", "words"),
    [
        (cut_off, "ending at L = 100."),
        (cut_off, "theirs - ours is"),
        (in_single_precision, "single-precision"),
    ],
)
def test_a_test_suite_and_a_hunt_get_the_same_diagnosis(function, words):
    with pytest.raises(AssertionError, match=words):
        testing.assert_agrees(function, "minkowski", {"L": "-5:10:16"}, rtol=1e-10)
    with pytest.raises(AssertionError, match=words):
        testing.hunt(function, "minkowski", {"L": (-5, 10)}, rtol=1e-10, budget=40)


def test_a_hunt_through_the_powers_names_a_wrong_phase():
    def mine(L, nu):
        return math.sin((nu - 1) * math.atan(math.pi / L)) / (
            math.pi * (nu - 1) * math.hypot(L, math.pi) ** (nu - 1)
        )

    with pytest.raises(AssertionError, match="a phase that is off by π"):
        testing.hunt(mine, "minkowski", {"L": (-7, 9), "nu": (0.5, 3)}, budget=100, engine="flint")


def outcome(table):
    """Whether its faults are named in full, and whether a false cause has no alternatives."""
    causes = table.diagnosed().causes
    planted = {fault.id for fault in table.faults}
    is_false = any(cause.id not in planted and not cause.alternatives for cause in causes)
    return {cause.id for cause in causes} == planted, is_false


@pytest.mark.slow
@pytest.mark.parametrize("seeds", BATCHES, ids=str)
def test_with_ten_digits_nine_in_ten_are_named_in_full(seeds):
    outcomes = {seed: outcome(with_faults(seed, 10 + seed // 2 % 4)) for seed in seeds}
    assert [seed for seed, (_, is_false) in outcomes.items() if is_false] == []
    assert sum(is_full for is_full, _ in outcomes.values()) >= 0.9 * len(seeds)


@pytest.mark.slow
@pytest.mark.parametrize("seeds", BATCHES, ids=str)
def test_with_few_digits_no_false_cause_lacks_its_alternatives(seeds):
    assert [seed for seed in seeds if outcome(with_faults(seed, 4 + seed // 2 % 6))[1]] == []


@pytest.mark.slow
def test_an_error_of_no_known_kind_gets_no_cause():
    assert [seed for seed in range(1000, 1040) if without_faults(seed).diagnosed().causes] == []


@pytest.mark.slow
def test_one_wrong_digit_beside_a_threshold_is_no_crash(fapt):
    options = "--nf global --lambda3 1/3 --masses 4/3,4.75,inf --dps 12 --format dat"
    table = fapt(f"eval minkowski --Q2 1:100:3:log {options}").out
    Path("t.dat").write_text(table.replace("0.206823620235", "0.206123620235"))
    result = fapt("compare t.dat --engine flint")
    assert result.status == 1 and "1 of 3 outside tolerance" in result.out
