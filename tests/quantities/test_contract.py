"""The precision contract, on seeded random points."""

import math
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import flint
import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

import precision_fapt as pf
from precision_fapt.numerics.arithmetic import _instance
from precision_fapt.physics.qcd import coupling as solver

logarithms = st.one_of(
    st.fractions(-12, 12, max_denominator=50), st.sampled_from([-300, "1e6", "1e-50", "-1e-50"])
)
powers = st.one_of(st.fractions(-4, 9, max_denominator=30), st.fractions(-40, 40, max_denominator=3))
engines = st.sampled_from(["mpmath", "flint"])


def assert_vanishes(quantity, inputs):
    """Both engines take a zero from one rule. Where that is right, the values beside it fall with the distance."""
    near, nearer = (
        pf.evaluate(quantity, dps=5, engine="flint", **inputs | {"nu": inputs["nu"] + step}).value
        for step in (Fraction(1, 10**100), Fraction(1, 10**120))
    )
    assert abs(nearer) <= abs(near) / 10**19


def assert_within_its_error(quantity, dps, engine, **inputs):
    found = pf.evaluate(quantity, dps=dps, engine=engine, **inputs)
    sharp = pf.evaluate(quantity, dps=2 * dps + 15, engine="flint", **inputs)
    with mp.workdps(3 * dps + 40):
        assert abs(found.value - sharp.value) <= found.error + sharp.error
        assert found.error <= abs(found.value) * mp.mpf(10) ** -dps
    if not found.value:
        assert_vanishes(quantity, inputs)


@given(
    st.sampled_from(["rho", "minkowski", "euclidean"]),
    logarithms,
    powers,
    powers,
    st.integers(3, 6),
    st.integers(1, 5),
    st.integers(1, 35),
    engines,
)
def test_images_are_within_their_errors(quantity, L, nu, nu1, nf, loops, dps, engine):
    assert_within_its_error(quantity, dps, engine, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops)


@given(
    st.fractions(Fraction(13, 10), 40, max_denominator=50),
    powers.map(abs).filter(bool),
    st.integers(3, 6),
    st.integers(1, 5),
    st.integers(5, 35),
)
def test_the_contours_cancel(L, nu, nf, loops, dps):
    circle, cut = (f(L, nu, nf=nf, loops=loops, dps=dps, engine="flint") for f in (pf.gamma2, pf.gamma3))
    with mp.workdps(dps + 20):
        assert abs(circle + cut) < abs(cut) * mp.mpf(10) ** -dps


@given(
    st.fractions(-6, 20, max_denominator=9),
    powers,
    st.integers(1, 5),
    st.sampled_from(["all", 3]),
    st.integers(2, 10),
)
def test_sums_are_within_their_errors(L, nu, loops, order, dps):
    assert_within_its_error("sum", dps, "flint", L=L, nu=nu, loops=loops, order=order, space="minkowski")


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
def test_the_callers_precision_comes_back(engine):
    def broken(a):
        raise KeyError("the caller's own")

    with mp.workprec(77), flint.ctx.workprec(91):
        pf.euclidean(1, "0.5", loops=2, dps=40, engine=engine)
        with pytest.raises(KeyError):
            pf.euclidean(1, f=broken, dps=40, engine=engine)
        assert (mp.prec, flint.ctx.prec, flint.ctx.cap) == (77, 91, 10)


def test_dps_defaults_to_that_of_mpmath(digits):
    with mp.workdps(80):
        assert digits(pf.minkowski(0, "0.5"), mp.sqrt(2 / mp.pi)) > 80


def test_a_low_precision_leaves_no_trace_in_a_high_one(digits):
    pf.euclidean(2, "24/23", nf=5, loops=2, dps=5)
    assert (
        digits(pf.euclidean(2, "24/23", nf=5, loops=2, dps=35), "0.247726831547618296416700372631568127") > 35
    )


def test_a_float_means_its_binary_value(digits):
    assert (
        pf.minkowski(0.1, dps=30)
        == pf.minkowski(Fraction(0.1), dps=30)
        == pf.minkowski(numpy.float64(0.1), dps=30)
    )
    assert digits(pf.minkowski(0.1, dps=30), pf.minkowski("0.1", dps=30)) < 19


def test_a_true_zero_has_an_absolute_bound_and_a_small_value_has_digits(digits):
    zero = pf.evaluate("minkowski", L=0, nu=3, dps=30)
    assert zero.value == zero.error == 0
    with mp.workdps(50):
        assert digits(pf.minkowski("1e-400", 3, dps=30), mp.mpf("1e-400") / mp.pi**4) > 30


def test_a_function_that_changes_is_sampled_anew(digits):
    factor = [1]

    def f(a):
        return factor[0] * a

    first = pf.minkowski(2, f=f, dps=10)
    factor[0] = 2
    assert digits(pf.minkowski(2, f=f, dps=10), 2 * first) > 10


def test_a_function_that_cancels_still_gets_its_digits(digits):
    assert (
        digits(pf.minkowski(2, f=lambda a: (a**2 + 10**25) - 10**25, dps=15), pf.minkowski(2, 2, dps=20)) > 15
    )


@pytest.mark.slow
def test_a_function_that_passes_through_a_double_is_refused():
    with pytest.raises(pf.InputError, match="double"):
        pf.euclidean(1, f=lambda a: complex(a) ** 2, dps=20)
    with pytest.raises(pf.PrecisionError, match="computes in doubles"):
        pf.minkowski(1, f=lambda a: mp.mpc(complex(a)), dps=30, engine="flint")
    with pytest.raises(pf.PrecisionError, match="computes in doubles"):
        pf.moment(lambda t: t * math.exp(-t), 3, dps=30)


@pytest.mark.parametrize("pool", [ProcessPoolExecutor, ThreadPoolExecutor])
def test_any_executor_gives_the_same_bits(pool):
    with mp.workdps(60):
        inputs = {"L": [mp.mpf(1) / 3, "-2", 5], "nu": "1.5,2.5", "loops": 2, "dps": 40, "engine": "flint"}
    with pool(2) as executor:
        assert pf.scan("euclidean", executor=executor, **inputs) == pf.scan("euclidean", **inputs)


def test_a_dask_cluster_gives_the_same_bits():
    distributed = pytest.importorskip("distributed")
    inputs = {"L": "-3:3:20", "nu": "24/23", "loops": 2, "dps": 40, "engine": "flint"}
    cluster = distributed.LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    )
    with cluster, distributed.Client(cluster) as client:
        assert pf.scan("euclidean", executor=client.get_executor(), **inputs) == pf.scan(
            "euclidean", **inputs
        )


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
def test_scans_share_their_nodes(engine, monkeypatch):
    _instance.cache_clear()
    solved, solve = [], solver._Solver.deep
    monkeypatch.setattr(solver._Solver, "deep", lambda self, L, z: solved.extend(L) or solve(self, L, z))
    place = {"nf": "global", "lambda3": "0.3", "loops": 3, "dps": 7, "engine": engine}
    pf.euclidean(0, "1.25", **place)
    one = len(solved)
    pf.scan("euclidean", L="-1:1:30", nu="1.25,2.5,3.75", **place)
    assert 0 < len(solved) <= 3 * one
