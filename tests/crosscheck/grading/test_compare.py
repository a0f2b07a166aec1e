import json
import random
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
from mpmath import mp

import precision_fapt as pf

POINTS = ["-2", "-0.5", "1.5", "2", "3.5", "6", "9"]
OPTIONS = "euclidean --nu 1.5 --nf 4 --loops 2 --engine flint --dps 15"
BETA_F = 25 / (12 * mp.pi)


def ours(L, function=pf.euclidean, **changes):
    return function(L, **{"nu": "1.5", "nf": 4, "loops": 2, "dps": 16, "engine": "flint"} | changes)


@pytest.fixture
def compare(fapt):
    def run(rows, options=OPTIONS, header="L,value"):
        Path("table.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        result = fapt(f"compare table.csv {options} --format json")
        found = json.loads(result.out)
        assert result.status == bool(found["outside_tolerance"])
        return found

    return run


def table(value, points=POINTS, digits=12):
    return [(L, mp.nstr(value(mp.mpf(L)), digits)) for L in points]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("value", "slip", "words"),
    [
        (lambda L: ours(L) / BETA_F**1.5, "normalisation", "divided by β_f^ν"),
        (lambda L: ours(L) * mp.pi**1.5, "normalisation", "times π^ν"),
        (lambda L: ours(L) / (4 * mp.pi) ** 1.5, "normalisation", "divided by (4π)^ν"),
        (lambda L: ours(L, norm="alpha_s/pi"), "normalisation", "divided by (π β_f)^ν"),
        (lambda L: ours(L, pf.minkowski), "space", "Minkowski, not Euclidean"),
        (lambda L: ours(L, nf=5), "nf", "n_f = 5"),
        (lambda L: ours(L, loops=1), "loops", "loops = 1"),
        (lambda L: ours(L, loops=3, nf=3), "nf-and-loops", "n_f = 3, loops = 3"),
        (lambda L: ours(L / 2), "ln-Q", "L/2"),
        (lambda L: ours(2 * L), "ln-Q", "2L"),
        (lambda L: ours(L - 2 * mp.log(1.148)), "shift", "1.148 times"),
        (lambda L: ours(L + mp.mpf(5) / 3), "shift", "L + 1.66667"),
        (lambda L: -ours(L), "sign", "minus"),
    ],
)
@pytest.mark.parametrize("digits", [12, 6])
def test_each_slip_is_named(compare, value, slip, words, digits):
    (diagnosis,) = compare(table(value, digits=digits))["diagnoses"]
    assert diagnosis["id"] == slip
    assert words[:8] in diagnosis["text"] if digits == 6 else words in diagnosis["text"]


def test_the_plain_coupling_is_named(compare):
    rows = table(lambda L: pf.coupling(L, nf=4, loops=2) ** 1.5, POINTS[2:])
    assert [d["id"] for d in compare(rows)["diagnoses"]] == ["plain-coupling"]


def test_another_lambda_is_named_in_a_table_of_scales(compare):
    rows = [(Q2, mp.nstr(pf.euclidean(Q2=Q2, Lambda="0.33"), 12)) for Q2 in (1, 2, 5, 30)]
    (diagnosis,) = compare(rows, "euclidean --lambda 0.3", "Q2,value")["diagnoses"]
    assert "1.1 times ours" in diagnosis["text"]


def test_failures_left_of_the_landau_point_alone(compare):
    rows = table(lambda L: ours(L, pf.gamma2))
    found = compare(rows, OPTIONS.replace("euclidean", "minkowski"))
    assert (found["outside_tolerance"], [d["id"] for d in found["diagnoses"]]) == (2, ["landau"])


@pytest.mark.parametrize("digits", [9, 17])
def test_single_precision(compare, digits):
    rows = table(lambda L: mp.mpf(float(numpy.float32(ours(L)))), digits=digits)
    assert [d["id"] for d in compare(rows)["diagnoses"]] == ["single-precision"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("digits", [2, 12])
def test_random_numbers_get_no_diagnosis(compare, seed, digits):
    generator = random.Random(seed)
    found = compare(table(lambda L: mp.mpf(generator.uniform(0, 0.3)), digits=digits))
    assert found["outside_tolerance"] > 4
    assert found["diagnoses"] == []


@pytest.mark.parametrize("value", [lambda L: -ours(L) * (1 + (L == 2)), lambda L: ours(L) * (1 + 1e-7)])
def test_no_slip_is_named_unless_it_explains_every_row(compare, value):
    assert compare(table(value))["diagnoses"] == []


def test_the_rounding_of_values_is_excused_and_said(compare, fapt):
    found = compare([(L, f"{float(ours(L)):.5f}") for L in POINTS])
    assert (found["outside_tolerance"], found["excused_by_rounding"]) == (0, 7)
    assert "digits set the limit, not rtol" in fapt(f"compare table.csv {OPTIONS}").out


def test_the_rounding_of_l_is_excused_but_a_short_l_is_exact(compare):
    thirds = [Fraction(k, 3) for k in (1, 2, 4, 5, 7)]
    assert compare([(f"{float(L):.5f}", mp.nstr(ours(L), 14)) for L in thirds])["outside_tolerance"] == 0
    for points in (["0.5", "2"], ["0.500000", "2.000000"], ["10.01", "10.02", "10.03", "10.04", "10.05"]):
        assert compare(table(lambda L: ours(L + 4e-7) * (1 - 2e-8), points))["outside_tolerance"] == len(
            points
        )


def test_a_short_number_cannot_excuse_itself(compare):
    assert compare([*table(ours), (20, "0."), (1, "0.2")])["outside_tolerance"] == 2
    assert compare([(20, "0."), (30, "0.0")])["outside_tolerance"] == 2


def test_rows_without_a_number_fail(compare):
    found = compare([*table(ours), (1, "NaN"), (4, "****"), (5, "")])
    assert (found["outside_tolerance"], found["without_a_number"], found["diagnoses"]) == (3, 3, [])


def test_a_true_zero_and_a_point_without_a_value(compare):
    assert (
        compare([(0, "1.2e-17"), (1, mp.nstr((1 + mp.pi**2) ** -2, 12))], "minkowski --nu 3")[
            "outside_tolerance"
        ]
        == 0
    )
    assert compare([(-1, "0.0"), (3, "0.2334730514")], "coupling --loops 2")["results"][0]["ours"] == "none"


def test_every_digit_of_the_file_is_graded(compare):
    right = mp.nstr(pf.euclidean(2, dps=90), 80)
    wrong = right[:71] + str((int(right[71]) + 5) % 10) + right[72:]
    rows = compare([(2, right), (2, wrong)], "euclidean --rtol 1e-75")["results"]
    assert [(row["verdict"], int(float(row["digits"]))) for row in rows] == [("pass", 80), ("FAIL", 68)]


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.parametrize(
    "request_",
    [
        "euclidean --L -1:1:4 --nu 24/23,2 --norm alpha_s",
        "minkowski --L 0,1 --nu 3 --nf 3,global",
        "coupling --L 1-2i,3 --loops 2 --certify",
        "sum --s 4 --lambda 0.3 --order 2,all --space minkowski --model mixture:1,0,2;1,1,1",
        "higgs-width --mh 125 --order 2",
        "tau-moment --alpha-s 0.33 --scheme cipt,fopt",
    ],
)
def test_our_own_tables_read_back_with_no_options(fapt, request_, form):
    Path("table").write_text(fapt(f"eval {request_} --format {form} --dps 20 --engine flint").out)
    result = fapt("compare table --rtol 1e-19 --dps 20")
    assert (result.status, result.err) == (0, "")


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_the_plot(compare, fapt, suffix):
    compare([*table(ours, digits=7), (4, "NaN")])
    assert fapt(f"compare table.csv {OPTIONS} --plot digits.{suffix}").status == 1
    assert Path(f"digits.{suffix}").read_bytes()[:5] in (b"\x89PNG\r", b"<?xml", b"%PDF-")


def test_whole_numbers_lend_no_rounding(compare):
    assert compare([(1, 0), (2, 0), (3, 1)], "euclidean")["outside_tolerance"] == 3
    assert compare([(1, "0.9", 1), (2, "0.1", 0)], "euclidean", "L,value,imag")["outside_tolerance"] == 2


def test_a_small_factor_is_no_shift_and_one_bad_row_is_no_pattern(compare):
    assert compare(table(lambda L: pf.euclidean(L) * (1 + 1e-7), "12345"), "euclidean")["diagnoses"] == []
    for bad in (0, -3):
        assert compare([*table(pf.euclidean), (bad, "0.1")], "euclidean")["diagnoses"] == []


def test_alpha_s_of_another_flavour_is_named_at_one_loop(compare):
    (diagnosis,) = compare(table(lambda L: pf.euclidean(L, nf=5, norm="alpha_s")), "euclidean")["diagnoses"]
    assert "alpha_s at n_f = 5" in diagnosis["text"]
