"""The study of a user's own formula. What it says is held against fresh points, in the user's own arithmetic."""

import cmath
import json
import math
import random
import shutil
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
from mpmath import mp

from precision_fapt import euclidean, evaluate
from precision_fapt_validation.studies import own_study

FEW = {"L": "1e-9,1e-6,1e-3,1", "precisions": "53b,30"}
slow = pytest.mark.slow


def in_doubles(L):
    return 1 / L - 1 / (math.exp(L) - 1)


def with_expm1(L):
    return 1 / L - 1 / math.expm1(L)


def in_mpmath(L):
    return 1 / L - 1 / (mp.exp(L) - 1)


def third_power(L):
    return 1 / L**3 - math.exp(L) * (math.exp(L) + 1) / 2 / math.expm1(L) ** 3


def timelike_third_power(L):
    return math.sin(2 * math.atan2(math.pi, L)) / (2 * math.pi * (L * L + math.pi**2))


def polylogarithm(L, nu):
    return (mp.mpc(L) ** -nu - mp.polylog(1 - nu, mp.exp(-L)) / mp.gamma(nu)).real


def lambert(L):
    c1 = mp.mpf(64) / 81
    return -1 / (c1 * (1 + mp.lambertw(-mp.exp(-1 - L / c1) / c1, -1)))


def words(study):
    return " ".join(study.answers)


def rows(study, table):
    return study.tables[table].records()


def test_the_table_has_the_digits_of_the_function(digits):
    study = own_study(in_mpmath, "euclidean", L="-3e-5,7e-4", precisions="53b,30")
    assert [(row["bits"], row["L"]) for row in rows(study, "digits")] == [
        (bits, L) for bits in ("53", "100") for L in ("-0.00003", "0.0007")
    ]
    for row in rows(study, "digits"):
        with mp.workprec(int(row["bits"])):
            value = in_mpmath(mp.mpf(row["L"]))
        assert abs(digits(value, euclidean(row["L"], dps=50)) - float(row["kept"])) < 0.06


@pytest.mark.parametrize(
    ("function", "quantity", "options", "rate"),
    [
        (in_doubles, "euclidean", {}, 2),
        pytest.param(with_expm1, "euclidean", {}, 1, marks=slow),
        pytest.param(third_power, "euclidean", {"nu": 3}, 4, marks=slow),
        pytest.param(timelike_third_power, "minkowski", {"nu": 3}, 1, marks=slow),
        pytest.param(in_mpmath, "euclidean", {"precisions": "25"}, 2, marks=slow),
        pytest.param(polylogarithm, "euclidean", {"nu": "24/23", "precisions": "53b"}, 47 / 23, marks=slow),
    ],
)
def test_what_is_promised_holds_at_random_points(digits, function, quantity, options, rate):
    study = own_study(function, quantity, **options)
    bits = int(study.inputs["bits"])
    nu = Fraction(options.get("nu", 1))
    draw = random.Random(1)

    def fewest_kept(code, low, high, signs, bits=bits):
        found = []
        for _ in range(60):
            L = draw.choice(signs) * draw.uniform(float(low), float(high))
            with mp.workprec(bits):
                value = code(mp.mpf(L) if "precisions" in options else L)
            found.append(digits(value, evaluate(quantity, L=L, nu=nu, dps=40, engine="flint").value))
        return min(found)

    def theirs(L):
        return function(L, mp.mpf(nu)) if function is polylogarithm else function(L)

    assert [abs(float(row["lost a decade"]) - rate) < 0.3 for row in rows(study, "rates")] == [True, True]
    assert len(rows(study, "ranges")) == 2
    for row in rows(study, "ranges"):
        end, sign = float(row["nearest"]), 1 if "right" in row["side"] else -1
        assert fewest_kept(theirs, end, 1.1 * end, [sign]) >= 10
        assert fewest_kept(theirs, end / 6, end / 5, [sign]) < 10
    if "precisions" in options:
        need = rows(study, "precision")[-1]
        end, enough = float(need["nearest"]), math.ceil(int(need["working digits"]) * math.log2(10))
        assert 10 < fewest_kept(theirs, end, 1.1 * end, [1], enough) < 12.5

    (cure,) = rows(study, "cure")
    pasted = eval("lambda L: " + "\n".join(study.listing[1:]), {"mpf": mp.mpf})
    switch, promised = float(cure["switch"]), float(cure["kept"])
    inside = fewest_kept(pasted, 0.9 * switch, switch, [-1, 1])
    outside = fewest_kept(theirs, switch, 1.1 * switch, [-1, 1])
    assert bits * math.log10(2) - 3 < promised < min(inside, outside) + 0.3


ROUNDING, STAYS, DOUBLE = "This is rounding", "does not cure", "hidden double"
NOTHING, UNKNOWN = "loses nothing", "One precision cannot show"


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (in_mpmath, {ROUNDING}),
        (lambda L: mp.mpf(1) / 2 - L / 12 + L**3 / 720, {STAYS}),
        (lambda L: 1 / L + 1 / mp.expm1(L), {STAYS}),
        (lambda L: 1 / L - 1 / mp.mpf(math.expm1(L)), {STAYS, DOUBLE}),
        (lambda L: 0.5 - L / 12, {UNKNOWN}),
        (lambda L: euclidean(L, engine="flint"), {NOTHING}),
    ],
)
def test_rounding_is_told_from_other_faults(function, expected):
    said = words(own_study(function, "euclidean", **FEW))
    assert {phrase for phrase in (ROUNDING, STAYS, DOUBLE, NOTHING, UNKNOWN) if phrase in said} == expected


def test_a_truncated_series_that_also_cancels_shows_both_faults(digits):
    study = own_study(lambda L: 1 / L - 1 / (L + L**2 / 2 + L**3 / 6 + L**4 / 24 + L**5 / 120), "euclidean")
    assert words(study).count("as that of a truncated series") == words(study).count("mark of cancel") == 2
    for row in rows(study, "rates"):
        assert abs(float(row["lost a decade"]) - 1) < 0.2 and float(row["farthest"]) < 0.01
    (cure,) = rows(study, "cure")
    assert (cure["from L"], cure["switch"], cure["to L"]) == ("-2", "2", "2")
    assert digits(eval(cure["polynomial"], {"L": 1.99}), euclidean(1.99, dps=30)) > float(cure["kept"]) > 14


def test_a_range_leaves_room_for_the_rare_worst_rounding():
    draw = random.Random(1)
    (row,) = rows(own_study(with_expm1, "euclidean", L="-1e-7,-1e-4"), "ranges")
    points = [-float(row["nearest"]) * draw.uniform(1, 1.5) for _ in range(5000)]
    assert max(abs(with_expm1(L) / (0.5 - L / 12) - 1) for L in points) < 1e-10


@pytest.mark.parametrize(("factor", "said"), [(-1, "-1.00000"), (4 / 9, "0.444444")])
def test_a_constant_factor_is_named(factor, said):
    study = own_study(lambda L: factor * with_expm1(L), "euclidean", L="0.1,3")
    assert f"it is {said} times our value" in words(study)


def test_a_failure_nearer_in_does_not_raise_the_working_precision():
    study = own_study(lambda L: with_expm1(L) if L >= 1e-5 else math.nan, "euclidean", L="1e-6,1")
    assert rows(study, "precision")[-1]["nearest"] == "0.00001"
    assert int(rows(study, "precision")[-1]["working digits"]) in (16, 17)


def test_the_digits_of_a_span_are_those_of_all_its_points():
    said = words(own_study(with_expm1, "euclidean", L="1e-18,800"))
    assert "At 1e-18 ≤ |L| ≤ 800 it keeps 0.0 to 16.0 digits" in said


@pytest.mark.parametrize(
    ("function", "phrase"),
    [
        (lambda L, **options: polylogarithm(L, options["nu"]), NOTHING),
        (lambda **inputs: polylogarithm(inputs["L"], inputs["nu"]), NOTHING),
        (lambda nu, x: polylogarithm(x, nu), NOTHING),
        (lambda x, n=1: polylogarithm(x, n), "gets no value for n:"),
        (lambda x, n: polylogarithm(x, n), "gets no value for n:"),
    ],
)
def test_an_option_reaches_the_function_or_is_missed_aloud(function, phrase):
    said = words(own_study(function, "euclidean", nu=2, L=2, precisions="53b"))
    assert phrase in said and "returns no mpf" not in said
    assert ("gets no value" in said) == (phrase != NOTHING)


def test_a_value_that_is_right_by_luck_is_no_truncation():
    """At these L the difference rounds to exactly 1/2, and would with 20 digits more."""
    study = own_study(lambda L: 1 / L - 1 / mp.expm1(L), "euclidean", L="1e-20,3e-20,1e-19", precisions=24)
    assert "truncation" not in words(study)


def test_a_stable_formula_needs_no_cure():
    study = own_study(lambda L: math.atan2(math.pi, L) / math.pi, "minkowski")
    assert words(study).count(NOTHING) == 2
    assert [(row["nearest"], row["farthest"]) for row in rows(study, "ranges")] == [("1e-20", "3")] * 2
    assert not study.listing and not rows(study, "precision")


def test_the_rounding_of_l_is_not_the_fault_of_the_formula():
    study = own_study(lambert, "coupling", loops=2, precisions="53b")
    assert "We have no value" in words(study) and "1.0 a decade. No formula can avoid" in words(study)
    assert NOTHING in words(study) and "Taylor" not in words(study)
    nearest = rows(study, "digits")[0]
    assert float(nearest["kept"]) < 3 and float(nearest["lost by the inputs"]) > 13


@slow
def test_a_cure_reaches_beyond_the_landau_point():
    def with_a_pole(L, loops):
        distance = L + mp.mpf(64) / 81 * mp.log(mp.mpf(64) / 81)
        return euclidean(L, loops=loops, engine="flint") + 1 / distance - 1 / mp.log(mp.exp(distance))

    study = own_study(with_a_pole, "euclidean", loops=2, precisions="53b")
    rates = {row["side"]: round(float(row["lost a decade"])) for row in rows(study, "rates")}
    assert rates["left of the Landau point"] == rates["right of the Landau point"] == 2
    (cure,) = rows(study, "cure")
    assert float(cure["switch"]) > 0.19 and float(cure["kept"]) > 13


def test_a_formula_for_positive_l_is_cured_on_that_side():
    study = own_study(lambda L: in_doubles(math.sqrt(L) ** 2), "euclidean", L="-1,1e-6")
    (cure,) = rows(study, "cure")
    assert (cure["from L"], cure["to L"]) == ("-" + cure["switch"], "3")
    assert "ValueError" in rows(study, "digits")[0]["failure"]


@pytest.mark.parametrize(
    ("function", "options", "phrase"),
    [
        (lambda L: numpy.arctan2(numpy.float32(math.pi), numpy.float32(L)) / math.pi, {}, "24 bits"),
        (lambda L: cmath.log(complex(L, math.pi)) / 1j / math.pi, {}, "an imaginary part"),
        (lambda L: math.nan, {}, "no number"),
        (lambda L: 1e-12, {"nu": 3, "L": 0}, "exactly 0 at L = 0"),
        (lambda L: mp.atan2(mp.pi, L.ae(0) + L) / mp.pi, {}, "written with mpmath"),
    ],
)
def test_an_unusual_answer_is_named(function, options, phrase):
    assert phrase in words(own_study(function, "minkowski", **{"L": "0.1,2"} | options))


def test_a_function_that_sets_the_precision_is_told_so_and_leaves_ours():
    def wilful(L):
        mp.dps = 20
        return mp.atan2(mp.pi, L) / mp.pi

    before = mp.prec
    said = words(own_study(wilful, "minkowski", L="1,2"))
    assert "sets mpmath's precision itself" in said and STAYS in said and mp.prec == before


@slow
def test_without_derivatives_there_is_no_cure():
    def cancelling(L):
        return float(euclidean(L, nf="global", dps=17, engine="flint")) + 1 / L - 1 / math.log(math.exp(L))

    study = own_study(cancelling, "euclidean", nf="global", L="1e-6,0.1")
    assert "no Taylor polynomial" in words(study) and not study.listing


@slow
def test_a_hang_ends_the_approach():
    def hanging(L):
        time.sleep(60 * (abs(L) < 1e-3))
        return math.atan2(math.pi, L) / math.pi

    study = own_study(hanging, "minkowski", L="1e-9,1", timeout="0.2")
    assert "hung for 0.2 s" in words(study) and "no nearer point was tried" in words(study)


def test_the_command_runs_a_file_at_each_precision(fapt):
    Path("mine.py").write_text(
        "from mpmath import mp\n"
        "PI = +mp.pi\n"
        "def A(L, nu, nf):\n"
        "    assert nf == 4\n"
        "    return mp.im(mp.mpc(L, -PI) ** (1 - nu)) / PI / (nu - 1)\n"
    )
    result = fapt("study small-L --function mine.py:A --quantity minkowski --nu 24/23 --nf 4 --L 0.3 --out o")
    studies = json.loads(Path("o/study.json").read_text())["studies"]
    assert (result.status, list(studies), Path("o/own.svg").exists()) == (0, ["own"], True)
    kept = {row["bits"]: float(row["kept"]) for row in studies["own"]["tables"]["digits"]}
    assert kept == pytest.approx({"53": 15.5, "100": 29.6, "333": 99.7}, abs=0.7)


@slow
def test_a_file_may_set_the_precision_and_crash_and_ours_may_be_added(fapt):
    Path("mine.py").write_text(
        "import os\nfrom mpmath import mp\nmp.dps = 20\n"
        "def A(L):\n    return os._exit(3) if L < 0 else mp.atan2(mp.pi, L) / mp.pi\n"
    )
    result = fapt(
        "study small-L --function mine.py:A --quantity minkowski --L -1,1 --only fopt --loops 1 --out o"
    )
    studies = json.loads(Path("o/study.json").read_text())["studies"]
    assert list(studies) == ["own", "fopt"]
    assert all(phrase in result.out for phrase in ("mp.dps = 20", "exit status 3", "100.2 digits with 333"))


@slow
@pytest.mark.skipif(not shutil.which("cc"), reason="it needs a C compiler")
def test_a_program_is_limited_by_its_print_and_cured_by_pasting(tmp_path):
    def compiled(expression):
        (tmp_path / "a.c").write_text(
            "#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
            f"int main(int n, char **v) {{ double L = atof(v[1]); printf(v[2], {expression}); }}"
        )
        subprocess.run(["cc", "a.c", "-lm"], cwd=tmp_path, check=True)
        return f"'{tmp_path}/a.out' {{L}}"

    formula = "1 / L - 1 / (exp(L) - 1)"
    program = compiled(formula)
    short = own_study(run=f"{program} %.8g", quantity="euclidean", L="0.01,1")
    assert "What it prints can show only" in words(short) and NOTHING in words(short)
    study = own_study(run=f"{program} %.17g", quantity="euclidean")
    assert "What it prints" not in words(study)
    (cure,) = rows(study, "cure")
    program = compiled(f"fabs(L) < {cure['switch']} ? {cure['polynomial']} : {formula}")
    assert words(own_study(run=f"{program} %.17g", quantity="euclidean")).count(NOTHING) == 2


@slow
@pytest.mark.skipif(not shutil.which("cc"), reason="it needs a C compiler")
@pytest.mark.parametrize(
    ("kind", "form", "bits"),
    [("float", "%.9Lg", 24), ("double", "%.30Lg", 53), ("long double", "%.30Lg", 64)],
)
def test_a_program_is_measured_and_cured_in_its_own_type(tmp_path, kind, form, bits):
    if bits == 64 and numpy.finfo(numpy.longdouble).nmant != 63:
        pytest.skip("a long double is another type here")

    def studied(expression):
        (tmp_path / "a.c").write_text(
            "#include <tgmath.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
            f"int main(int n, char **v) {{ {kind} L = strtold(v[1], 0), A = {expression};"
            f'printf("{form}", (long double) A); }}'
        )
        subprocess.run(["cc", "a.c", "-lm"], cwd=tmp_path, check=True)
        return own_study(run=f"'{tmp_path}/a.out' {{L}}", quantity="euclidean", L="1e-4,1", digits=5)

    formula = "1 / L - 1 / expm1(L)"
    study = studied(formula)
    assert study.inputs["bits"] == str(bits)
    assert int(rows(study, "precision")[-1]["working digits"]) in (9, 10, 11)
    (cure,) = rows(study, "cure")
    assert NOTHING in words(studied(f"fabs(L) < {cure['switch']} ? {cure['polynomial']} : {formula}"))


@slow
def test_a_program_may_have_more_digits_than_a_double(tmp_path):
    (tmp_path / "a.py").write_text(
        "import decimal, sys\nL = decimal.Decimal(sys.argv[1])\nprint(f'{1 / L - 1 / (L.exp() - 1):.26e}')"
    )
    study = own_study(run=f"'{sys.executable}' '{tmp_path}/a.py' {{L}}", quantity="euclidean", L=1)
    assert float(rows(study, "digits")[0]["kept"]) > 25


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--function a.py:f", "--quantity"),
        ("--quantity euclidean", "--function or --run"),
        ("--function a.py:f --run a --quantity rho", "either"),
        ("--function a.py:f --quantity alpha-s", "takes no L"),
        ("--function a.py:f --quantity rho --order 3", "no parameter order"),
        ("--function a.py:f --quantity rho --digits 0", "--digits"),
        ("--function a.py --quantity rho", "FILE.py:NAME"),
        ("--run ./a --quantity rho", "{L}"),
        ("--run ./a{L}{order} --quantity rho", "{order}"),
        ("--run ./a{L} --quantity rho", "cannot run"),
    ],
)
def test_bad_input_gets_one_line(fapt, line, cause):
    result = fapt(f"study small-L {line}")
    assert (result.status, result.err.count("\n")) == (2, 1) and cause in result.err
