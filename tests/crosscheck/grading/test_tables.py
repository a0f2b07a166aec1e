"""Small tables of every kind that people bring. cases.txt says what each must give."""

import json
import shlex
from pathlib import Path

import numpy
import pytest

import precision_fapt as pf

TABLES = Path(__file__).parents[2] / "data/tables"
CASES = [shlex.split(line, comments=True) for line in (TABLES / "cases.txt").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("case", [case for case in CASES if case], ids=lambda case: case[1])
def test_the_verdict_is_true(fapt, case):
    outcome, name, *arguments = case
    result = fapt("compare --format json", TABLES / name, *arguments)
    assert result.status in {"passes": [0], "not-blamed": [0, 2]}.get(outcome, [1]), result.err
    if outcome.endswith("explained"):
        found = json.loads(result.out)
        assert (
            bool(found["rerun"])
            == bool(found["diagnoses"])
            == (outcome == "explained")
            != bool(found["pattern"])
        )
        assert outcome == "unexplained" or fapt("", *found["rerun"]).status == 0


def test_the_last_line_claims_only_what_was_tested(fapt):
    out = fapt("compare", TABLES / "one-digit.csv", "euclidean", "--rtol", "1e-12").out
    assert "agrees to the one digit that it has" in out.splitlines()[-1]
    assert "1e-12" not in out.splitlines()[-1] and "Worst rows" not in out


def test_swapped_knots_are_named(fapt):
    assert "right only for the n_f" in fapt("compare", TABLES / "swapped-knots.info").out


@pytest.mark.parametrize(
    ("keys", "scheme", "said"),
    [
        ("NumFlavors: 5\nAlphaS_NumFlavors: 6\nAlphaS_OrderQCD: 2", {}, ""),
        ("AlphaS_OrderQCD: 2", {}, "run with top"),
        ("AlphaS_OrderQCD: 0", {"masses": "1.4,4.75,inf", "loops": 1}, "show no top"),
        ("AlphaS_OrderQCD: -1\nOrderQCD: 2", {}, "guessed from OrderQCD"),
        ("AlphaS_OrderQCD: 3\nAlphaS_Type: ode", {"matching": "msbar"}, "is the number of loops"),
        (
            "OrderQCD: 2\nThresholdCharm: 2.1\nThresholdBottom: 1\nAlphaS_ThresholdBottom: 7",
            {"threshold_ratios": "1.5,28/19,1"},
            "",
        ),
    ],
)
def test_what_the_keys_of_lhapdf_mean(fapt, keys, scheme, said):
    scales = [1.2, 2, 3, 6, 30, 300, 3000]
    values = pf.alpha_s(scales, **{"masses": "1.4,4.75,170", "matching": "pole", "loops": 3} | scheme)
    Path("set.info").write_text(
        f"MCharm: 1.4\nMBottom: 4.75\nMTop: 170\nAlphaS_MZ: 0.118\n{keys}\n"
        f"AlphaS_Qs: {scales}\nAlphaS_Vals: {[float(x) for x in values]}\n"
    )
    result = fapt("compare set.info")
    assert (result.status, said in result.out) == (0, True)


def test_an_unusable_key_asks_for_its_option(fapt):
    result = fapt("compare", TABLES / "no-order.info")
    assert (result.status, "give --loops" in result.err) == (2, True)


def test_a_table_of_ours_that_misses_by_more_than_it_states_is_told_so(fapt):
    text = fapt("eval minkowski --L 0,1 --dps 20 --format csv").out
    Path("table").write_text(text.replace("0.50000000000000000000", "0.50000000010000000000"))
    result = fapt("compare table")
    assert (result.status, "The stated errors are not honest: 1 of 2" in result.out) == (0, True)
    Path("table").write_text(text)
    assert "stated errors" not in fapt("compare table").out


def test_a_file_that_names_no_quantity_is_asked_for_it(fapt):
    assert "name the quantity" in fapt("compare", TABLES / "q-alphas.dat").err


def test_a_record_of_many_numbers_is_read(fapt):
    record = numpy.full(
        1, 0.5, [("L", float), ("value", float), *((f"other_{k}", float) for k in range(598))]
    )
    record["L"] = 0
    numpy.save("wide.npy", record)
    assert fapt("compare wide.npy minkowski").status == 0
