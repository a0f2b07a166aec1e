"""`--format dat`, as other languages and `fapt compare` read it."""

import json
import re
import shlex
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
from mpmath import mp

from precision_fapt import evaluate
from precision_fapt.output.ascii import in_ascii
from precision_fapt.quantities.table import QUANTITIES

QUICK = "--engine flint --dps 12"
READER = r"""
#include <stdio.h>
int main(void) {
    char line[128];
    double L, value, error;
    while (fgets(line, sizeof line, stdin)) {
        if (line[0] == '#') continue;
        if (sscanf(line, "%lf %lf %lf", &L, &value, &error) != 3) return 1;
        printf("%a %a\n", L, value);
    }
    return 0;
}
"""


def rows_of(text):
    """The rows of a file in dat, each of which must be as many plain decimals as there are names."""
    assert text.isascii() and not re.search("<[a-z ]+>", text)
    names = text.partition("# precision-fapt/dat/1\n#")[2].splitlines()[0].split()
    rows = [line.split() for line in text.splitlines() if not line.startswith("#")]
    assert rows and all(re.fullmatch(r"-?\d+(\.\d+)?(e[+-]?\d+)?", cell) for row in rows for cell in row)
    return [dict(zip(names, row, strict=True)) for row in rows]


def compared(fapt, arguments, form="dat", dps=12):
    """What `fapt compare` says of the table of `fapt eval`."""
    table = fapt(f"eval --engine flint --dps {dps} --format {form}", *shlex.split(arguments))
    assert table.status == 0
    if form == "dat":
        rows_of(table.out)
    Path("table").write_text(table.out, encoding="utf-8")
    result = fapt(f"compare table {arguments.split()[0]} --engine flint --dps 12 --format json")
    assert result.status == 0, result.err + result.out
    return json.loads(result.out)["results"]


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_reads_thirds(fapt):
    Path("reader.c").write_text(READER)
    subprocess.run(["cc", "-o", "reader", "reader.c"], check=True)
    table = fapt("eval euclidean --L 0:1:4 --nf global --format dat --engine flint").out
    read = subprocess.run(["./reader"], input=table, text=True, capture_output=True, check=True).stdout
    expected = [(k / 3, float(evaluate("euclidean", L=f"{k}/3", nf="global", dps=25))) for k in range(4)]
    assert [tuple(map(float.fromhex, line.split())) for line in read.splitlines()] == expected


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "utf-8"])
def test_numpy_reads_it_in_any_locale(fapt, encoding):
    Path("A.dat").write_text(fapt(f"eval euclidean --L 1:2:4 --format dat {QUICK}").out, encoding="utf-8")
    L, value, error = numpy.loadtxt("A.dat", encoding=encoding, unpack=True)
    assert list(L) == [1, 4 / 3, 5 / 3, 2]
    assert all(abs(value - (1 / L - 1 / numpy.expm1(L))) < error + 1e-15) and all(error < 1e-12)


@pytest.mark.parametrize(
    "quantity, scanned, grid, others",
    [
        # Beside a pole, beside a zero, at a steep power, far out, and beside the Landau point of two loops.
        ("alpha-s", "Q", "1/3,1", {"Lambda": "0." + "3" * 40, "nf": 3, "loops": 1}),
        ("minkowski", "L", "1/3000000000000000000000000000000,1", {"nu": 3}),
        ("coupling", "L", "1/3+1/7i,2", {"loops": 2}),
        ("euclidean", "nu", "2000/3,2", {"L": 500}),
        ("euclidean", "L", "-1000000/3,2", {"nu": 2}),
        ("coupling", "L", "1861263/9999999,1", {"loops": 2}),
    ],
)
def test_a_value_is_right_at_the_printed_input_and_at_the_exact_one(fapt, quantity, scanned, grid, others):
    options = " ".join(f"--{name.replace('Lambda', 'lambda')} {text}" for name, text in others.items())
    row = rows_of(fapt(f"eval {quantity} --{scanned} {grid} {options} --format dat {QUICK}").out)[0]
    printed = row.get(scanned) or f"{row['Re(L)']}+{row['Im(L)']}i"
    for point in (printed, grid.partition(",")[0]):
        truth = evaluate(quantity, dps=30, engine="flint", **{scanned: point}, **others).value
        with mp.workdps(40):
            assert (
                abs(mp.mpc(row["value"], row.get("imag", 0)) - truth)
                <= mp.mpf(row["error"])
                < abs(truth) / 1e11
            )


def test_the_value_is_that_at_the_printed_input_even_where_no_digits_would_do(fapt):
    """A third is the threshold here, so its rounding falls below it."""
    coupling = {"masses": "4/3,5,170", "loops": 3, "matching": "msbar"}
    options = " ".join(f"--{name} {text}" for name, text in coupling.items())
    row = rows_of(fapt(f"eval alpha-s --Q 4/3,2 {options} --alpha-s-mz 0.118 --format dat {QUICK}").out)[0]
    at_printed, at_exact = (
        evaluate("alpha-s", Q=Q, alpha_s_mz="0.118", dps=20, engine="flint", **coupling).value
        for Q in (row["Q"], "4/3")
    )
    assert abs(at_printed - mp.mpf(row["value"])) < 1e-12 < 1e-5 < abs(at_exact - at_printed)


def test_words_are_numbers_with_a_legend(fapt):
    out = fapt(
        f"eval sum --L 5 --nf 3,global --order 2,all --space minkowski,euclidean --format dat {QUICK}"
    ).out
    assert {(row["space"], row["nf"], row["order"]) for row in rows_of(out)} == {
        (space, nf, order) for space in "12" for nf in ("3", "-1") for order in ("2", "-1")
    }
    assert "# in the column space: 2 = minkowski, 1 = euclidean\n" in out
    assert "# in the column nf: -1 = global\n" in out
    assert "# norm is a at nf = 3; alpha_s at nf = global\n" in out


@pytest.mark.parametrize(
    "command, names",
    [
        ("eval euclidean --L 1,2 --certify", "L value error"),
        ("eval euclidean --L 1,2+1/3i", "Re(L) Im(L) value imag error"),
        ("eval euclidean --L 1/3", "value error"),
        ("contours --L -1,3", "L gamma2 gamma3 sum error digits_cancelled gap holds minkowski"),
        ("schemes vector --alpha-s 0.1:0.2:4 --loops 1", "alpha_s order fopt cipt fapt"),
        ("converge sum --L 5 --max-order 2", "N term partial_sum delta accuracy source"),
        ("converge sum --L 5,16/3 --max-order 2", "L N term partial_sum delta accuracy source resummed"),
    ],
)
def test_the_columns_are_the_scanned_inputs_and_the_results(fapt, command, names):
    assert list(rows_of(fapt(f"{command} --format dat {QUICK}").out)[0]) == names.split()


@pytest.mark.parametrize(
    "command", ["compare t rho", "hunt rho --run x", "validate", "diff a b", "study small-L"]
)
def test_other_commands_refuse_it_before_any_work(fapt, command):
    result = fapt(f"{command} --format dat")
    assert (result.status, result.out, result.err.count("\n"), list(Path().iterdir())) == (2, "", 1, [])
    assert "'dat'" in result.err


def test_numbers_beyond_doubles_are_kept_and_announced(fapt):
    near, far = (fapt(f"eval coupling --L 1,{L} --format dat {QUICK}").out for L in ("1e-300", "1e-400"))
    assert ("outside 1e-308" in near, "outside 1e-308" in far) == (False, True)
    assert Fraction(rows_of(far)[1]["value"]) == 10**400


def test_a_grid_that_stops_keeps_its_columns_and_says_so(fapt):
    result = fapt(f"eval coupling --L 1,-1 --loops 2 --format dat {QUICK}")
    assert (result.status, [row["L"] for row in rows_of(result.out)]) == (2, ["1"])
    assert result.out.endswith("# The grid stopped after 1 of 2 points.\n")
    wide = fapt(f"eval coupling --L 1,-1 --loops 1,2 --across loops --format dat {QUICK}").out
    assert len(rows_of(wide)) == 1 and re.search(r"^# -1 +-1.0+ +-$", wide, re.MULTILINE)


@pytest.mark.slow
def test_a_spread_that_a_row_lacks_has_a_code(fapt):
    series = "sum --L 5 --order 2,all --series 1,3.25,13.85,102.4 --norm a"
    assert len(compared(fapt, series)) == 2
    text = Path("table").read_text()
    assert [float(row["model_spread_last_coefficient"]) > 0 for row in rows_of(text)] == [False, True]
    assert "# in the column model_spread_last_coefficient: -1 = none\n" in text


@pytest.mark.parametrize("name", QUANTITIES)
def test_compare_reads_the_example_of_each_quantity(fapt, name):
    assert {row["verdict"] for row in compared(fapt, f"{name} {QUANTITIES[name].example}")} == {"pass"}


GRIDS = {
    "euclidean --L 1,2 --alpha-s 0.3,0.35 --Q-from 2 --nf global": 4,
    "euclidean --L 0:1:4 --nu 1/3,2/3 --certify": 8,
    "euclidean --Q2 1/3+1i,2 --nf 3,global --lambda3 0.3": 4,
    "euclidean --L 0:1:4 --derivative 0,1,2": 12,
    "sum --L 5 --space euclidean,minkowski --model 'higgs: 2.43, -0.52'": 2,
    "running-mass --Q 10 --mass 4.18 --mass-at sqrt(2),3 --alpha-s-mz 0.118 --nf 5": 2,
}
WIDE = {
    "euclidean --L 1,2 --norm a,alpha_s,alpha_s/pi --across norm": 6,
    "euclidean --L 1,2+1i,1/3 --nu 1/3,2 --across L": 6,
    "coupling --L 0.001+5i,3+0.001i --loops 1,2 --across loops": 4,
    "alpha-s --Q 1,7/3 --alpha-s-mz 0.117,0.118 --masses 1.27,4.18,inf --across alpha-s-mz": 4,
    "higgs-width --mh 125 --loops 1,2 --order 1 --across loops": 2,
    "minkowski --L 1/3,1 --derivative 0:2:3 --across derivative": 6,
    "moment --n 1:6:6 --model higgs:2.43,-0.52 --across n": 6,
}


@pytest.mark.parametrize("dps", [2, pytest.param(12, marks=pytest.mark.slow)])
@pytest.mark.parametrize("arguments", GRIDS | WIDE)
def test_compare_reads_each_value_of_a_grid(fapt, arguments, dps):
    assert len(compared(fapt, arguments, dps=dps)) == (GRIDS | WIDE)[arguments]


@pytest.mark.slow
@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex"])
@pytest.mark.parametrize("arguments", WIDE)
def test_compare_reads_a_wide_table_in_the_other_forms(fapt, arguments, form):
    assert len(compared(fapt, arguments, form)) == WIDE[arguments]


@pytest.mark.slow
def test_compare_finds_a_changed_digit(fapt):
    table = fapt(f"eval coupling --L 3,4,5,6 --nf 3,4 --across nf --format dat {QUICK}").out
    Path("changed").write_text(table.replace("0.333333", "0.333334", 1), newline="\r\n")
    result = fapt("compare changed --engine flint")
    assert result.status == 1 and "1 of 8 outside" in result.out


def test_compare_reads_the_contours(fapt):
    Path("table").write_text(fapt(f"contours --L -1,10/3 --nu 1/3 --format dat {QUICK}").out)
    result = fapt("compare table --engine flint --dps 12")
    assert result.status == 0 and "0 of 6 outside" in result.out


def test_compare_refuses_what_it_would_misread(fapt):
    table = fapt(f"eval coupling --L 1,2 --format dat {QUICK}").out
    errors = fapt(f"converge sum --L 5,6 --max-order 1 --across L --format dat {QUICK}").out
    for text, cause in [(table + table, "second table"), (errors, "only those of fapt eval")]:
        Path("other").write_text(text)
        result = fapt("compare other")
        assert result.status == 2 and cause in result.err


def test_symbols_are_spelled_out():
    assert in_ascii("𝔄, m̄², d̃_n, GeV⁻², R(e⁺e⁻), Δ_N") == "frakA, mbar^2, d~_n, GeV^-2, R(e+e-), Delta_N"
