import json
import sys
from fractions import Fraction
from pathlib import Path

import pytest

from precision_fapt import PrecisionError, euclidean, evaluate
from precision_fapt.numerics.exact import rational
from precision_fapt_validation.benchmark import baseline, plain_observables, releases
from precision_fapt_validation.benchmark.__main__ import main as benchmark
from precision_fapt_validation.benchmark.measurements import check_digits
from precision_fapt_validation.studies import formula_study


def test_the_command_writes_tables_plots_and_json(fapt):
    result = fapt(
        "study small-L --nu 2.5 --nf 4 --loops 1 --L -1,0,1e-3,4 --precisions 24b,20,24b --dps 6 --out out"
    )
    studies = json.loads(Path("out/study.json").read_text())["studies"]
    assert (result.status, list(studies)) == (0, ["formulas", "contours", "fopt", "truncation"])
    assert all(Path(f"out/{name}.svg").exists() for name in studies)
    assert [row["gamma2"] == "diverges" for row in studies["contours"]["tables"]["across"]] == [
        False,
        True,
        False,
        False,
    ]
    row = studies["truncation"]["tables"]["best"][3]
    assert row["FAPT - principal value"] == row["integral of P"] != ""


@pytest.mark.parametrize("nu", ["1", "3", "0.5"])
def test_the_polylogarithm_loses_what_is_predicted(nu):
    rows = list(formula_study(nu, "1e-4,-1e-4", "30").tables["digits"].records())
    assert len(rows) == 2
    for row in rows:
        assert abs(float(row["polylogarithm lost"]) - float(row["polylogarithm predicted loss"])) < 2
        assert float(row["series lost"]) < 1.5


@pytest.mark.parametrize(("loops", "function"), [(1, baseline.one_loop), (2, baseline.two_loops)])
def test_the_benchmark_checks_the_digits_of_its_baseline(loops, function):
    plain, ours = (
        rational(function(Fraction(-3), 15)),
        rational(euclidean(-3, "24/23", nf=5, loops=loops, dps=40)),
    )
    check_digits("it", [plain], [ours], 15)
    with pytest.raises(PrecisionError, match="did not get 35 digits"):
        check_digits("it", [plain], [ours], 35)


def test_the_plain_observables_are_ours():
    inputs = {"loops": 4, "alpha_s_mz": "0.118", "dps": 15, "engine": "flint"}
    plain = plain_observables.adler(3, 8), plain_observables.higgs_width(100, 8)
    ours = evaluate("adler", Q=3, **inputs), evaluate("higgs-width", mh=100, mass="4.18", **inputs)
    check_digits("they", [*map(rational, plain)], [rational(result.value) for result in ours], 8)


def test_the_benchmark_takes_an_earlier_python_and_refuses_what_is_none(monkeypatch, capsys):
    monkeypatch.setattr(releases, "_WORK", releases._WORK[-1:])
    monkeypatch.setattr(releases, "_ROUNDS", 1)
    assert benchmark(["against", sys.executable]) == 0 and "n_f = 6" in capsys.readouterr().out
    assert benchmark(["against", "no-such-revision"]) == 2 and capsys.readouterr().err.count("\n") == 1
