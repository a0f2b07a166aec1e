"""Seeded tables: those made under other conventions are explained, and those that are just wrong are not."""

import json
import math
import random
from pathlib import Path
from types import SimpleNamespace

import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.crosscheck.diagnosis import patterns

SCALES = ["1.6", "2.5", "4", "7", "20", "150", "600", "3000"]
BASE = {"loops": 3, "alpha_s_mz": "0.118", "masses": "1.4,4.75,172.5", "matching": "continuous"}
OPTIONS = "alpha-s --loops 3 --alpha-s-mz 0.118 --masses 1.4,4.75,172.5 --matching continuous --engine flint --dps 15"
CONVENTIONS = {
    "solution": ["expanded", "anchored", "pade"],
    "matching": ["msbar", "pole"],
    "masses": ["1.4,4.75,inf", "1.4,inf,inf"],
    "loops": [2, 4],
}


@pytest.fixture
def explain(fapt):
    def run(rows, options=OPTIONS, header="Q,value"):
        Path("table").write_text("\n".join([header, *(f"{x},{value}" for x, value in rows)]))
        result = fapt(f"compare table {options} --format json")
        found = json.loads(result.out)
        assert result.status == 1
        assert found["rerun"] is None or fapt("", *found["rerun"]).status == 0
        return found

    return run


@pytest.mark.parametrize("seed", range(8))
def test_random_conventions_are_explained(explain, seed):
    generator = random.Random(seed)
    names = generator.sample(
        ["solution", "matching", "masses"] if seed % 2 else ["loops", "masses"], 1 + seed // 4
    )
    theirs = BASE | {name: generator.choice(CONVENTIONS[name]) for name in names}
    if seed % 3 == 0:
        theirs["alpha_s_mz"] = f"{generator.uniform(0.112, 0.122):.4f}"
    found = explain([(Q, mp.nstr(pf.alpha_s(Q, engine="flint", **theirs), 11)) for Q in SCALES])
    assert found["diagnoses"] and found["rerun"]
    assert float(found["rerun"][found["rerun"].index("--alpha-s-mz") + 1]) == float(theirs["alpha_s_mz"])


def with_wrong_beta(Q, factor):
    """Three loops at n_f = 5 by Runge and Kutta, with b2 times a factor."""

    def slope(a):
        return -a * a * (23 / 12 + a * (29 / 12 + a * factor * 9769 / 3456))

    a, step = 0.118 / math.pi, 2 * math.log(float(Q) / 91.1876) / 2000
    for _ in range(2000):
        k1 = slope(a)
        k2 = slope(a + step * k1 / 2)
        k3 = slope(a + step * k2 / 2)
        a += step * (k1 + 2 * k2 + 2 * k3 + slope(a + step * k3)) / 6
    return a * math.pi


@pytest.mark.parametrize(
    ("factor", "digits", "rtol"), [(1.1, 12, "1e-8"), (0.5, 7, "1e-4"), (-1, 5, "1e-3"), (1.001, 10, "1e-8")]
)
def test_a_wrong_beta_coefficient_is_named(explain, factor, digits, rtol):
    assert abs(with_wrong_beta(2, 1) / pf.alpha_s(2, nf=5, loops=3) - 1) < 1e-12
    rows = [(Q, f"{with_wrong_beta(Q, factor):.{digits}g}") for Q in SCALES]
    found = explain(rows, f"alpha-s --nf 5 --loops 3 --rtol {rtol} --engine flint --dps 15")
    assert [cause["id"] for cause in found["causes"]] == ["beta"]
    c2 = float(found["rerun"][found["rerun"].index("--beta") + 1].split(",")[1])
    assert c2 == pytest.approx(factor * 9769 / 24334, rel=10.0 ** (3 - digits))


@pytest.mark.parametrize("seed", range(4))
def test_a_smooth_error_gets_no_cause(explain, seed):
    generator = random.Random(seed)
    size, phase, rate = (
        10 ** generator.uniform(-4, -1.5),
        generator.uniform(0, 6),
        generator.uniform(0.1, 0.5),
    )
    rows = [
        (L, f"{float(pf.minkowski(L)) * (1 + size * math.sin(phase + rate * L)):.{6 + 2 * seed}g}")
        for L in range(-3, 12, 2)
    ]
    found = explain(rows, f"minkowski --rtol {size / 10:.1e} --engine flint --dps 15", "L,value")
    assert (found["diagnoses"], found["rerun"]) == ([], None)


def test_causes_that_the_table_cannot_tell_apart_are_all_named(explain):
    theirs = BASE | {"masses": "1.4,4.75,inf"}
    found = explain([(Q, mp.nstr(pf.alpha_s(Q, **theirs), 11)) for Q in SCALES[3:]])
    assert {diagnosis["id"] for diagnosis in found["diagnoses"]} == {"nf", "thresholds"}
    assert "cannot tell them apart" in found["diagnoses"][0]["text"]


@pytest.mark.parametrize(
    ("column", "holds"), [(lambda Q: Q, "Q2=Q"), (lambda Q: Q * Q * 10**6, "Q2=Q2[MeV^2]")]
)
def test_another_scale_in_the_column(explain, column, holds):
    rows = [(column(Q), mp.nstr(pf.minkowski(Q=Q, Lambda="0.3"), 11)) for Q in (2, 3, 10, 40)]
    assert holds in explain(rows, "minkowski --lambda 0.3", "Q2,value")["rerun"]


def test_a_fitted_number_needs_rows_to_spare(explain):
    rows = [(Q, mp.nstr(pf.alpha_s(Q, **BASE | {"alpha_s_mz": "0.1191"}), 11)) for Q in ("3", "30")]
    assert explain(rows)["diagnoses"] == []


def test_jumps_between_smooth_stretches_are_no_scatter():
    errors = [-8.4e-3, -2.3e-3, -1.2e-2, 7e-12, 2e-12, 1e-12, 4e-14, -7.5e-3, 3.7e-4, 3.4e-4, 3.2e-4, 3e-4]
    grades = [
        SimpleNamespace(error=math.log10(abs(e)), too_large=e > 0, passed=abs(e) < 1e-6) for e in errors
    ]
    assert patterns._texture(grades) == ""
