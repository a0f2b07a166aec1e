from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.quantities import dense


@pytest.fixture
def interpolated(monkeypatch):
    """Whether each point that asked for a cell was served by it."""
    served, call = [], dense.Interpolator.__call__

    def spy(self, x):
        served.append((value := call(self, x)) is not None)
        return value

    monkeypatch.setattr(dense.Interpolator, "__call__", spy)
    return served


@pytest.mark.parametrize(
    ("quantity", "inputs"),
    [
        ("euclidean", {"L": "-4:0:300", "nu": "24/23", "loops": 5}),
        ("euclidean", {"L": "999999996:1000000000:300", "nu": "-2.5"}),
        ("euclidean", {"L": "4:8:400", "nu": 2, "nf": "global"}),
        ("euclidean", {"Q": "1:6:400", "Lambda": "0.3", "loops": 3, "solution": "pade"}),
        ("sum", {"L": "0:4:400", "space": "minkowski", "order": 3, "loops": 2}),
        ("adler", {"Q2": "2:9:400", "order": 2}),
    ],
)
def test_the_measured_error_covers_the_miss(quantity, inputs, interpolated):
    results = pf.scan(quantity, dps=12, engine="flint", **inputs)
    assert sum(interpolated) > 0.9 * len(results)
    for result in results[::37]:
        truth = pf.evaluate(quantity, dps=40, engine="flint", **result.inputs)
        assert abs(mp.fsub(result.value, truth.value, exact=True)) <= result.error < abs(truth.value) * 1e-12


def test_a_zero_inside_a_cell_is_computed_directly(interpolated, digits):
    points = [Fraction(0), Fraction(1, 10**40), *(Fraction(k, 100) for k in range(1, 300))]
    zero, tiny, *_ = pf.scan("euclidean", L=points, nu=3, dps=15)
    assert interpolated[:3] == [False, False, True]
    assert zero.value == 0 and digits(tiny.value, mp.mpf(10) ** -40 / 240) > 14


def test_the_digits_depend_on_neither_the_jobs_nor_the_past():
    inputs = {"L": "-3:5:500", "nu": "1.5", "loops": 2, "dps": 10, "engine": "flint"}
    with ProcessPoolExecutor(2) as pool:
        spread = pf.scan("euclidean", executor=pool, **inputs)
    pf.scan("euclidean", **inputs | {"L": "-1:1:900"})
    assert [(r.value, r.error) for r in spread] == [
        (r.value, r.error) for r in pf.scan("euclidean", **inputs)
    ]


def test_a_long_table_is_graded_alike_with_and_without_cells(fapt, monkeypatch):
    rows = (
        f"{k / 400},{float(pf.euclidean(Fraction(k, 400), engine='flint')) * (1 + 1e-6 * (k == 77))!r}"
        for k in range(1200)
    )
    Path("table").write_text("\n".join(["L,value", *rows]))
    monkeypatch.setattr("precision_fapt.crosscheck.diagnosis.search.BUDGET", 0)
    with_cells = fapt("compare table euclidean --engine flint --dps 25").out
    monkeypatch.setattr(dense, "POINTS_PER_NODE", 10**9)
    monkeypatch.setattr("precision_fapt.output.tables._LONG", 10**9)
    assert with_cells == fapt("compare table euclidean --engine flint --dps 25").out
    assert "1 of 1200 outside" in with_cells
