from fractions import Fraction

import flint
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from mpmath import mp

import precision_fapt as pf
from precision_fapt.errors import SingularPoint
from precision_fapt.numerics.flint_engine import exact_ball

logarithms = st.one_of(st.fractions(-10, 15, max_denominator=40), st.sampled_from([-300, "1e6", "-1e-30"]))
matchings = st.sampled_from(["continuous", "msbar", "pole"])
powers = st.fractions(-3, 7, max_denominator=30)


def assert_encloses(quantity, dps, **inputs):
    ball = pf.evaluate(quantity, certify=True, dps=dps, **inputs).ball
    sharp = pf.evaluate(quantity, dps=2 * dps + 12, **inputs)
    with flint.ctx.workdps(4 * dps + 60):
        assert ball.is_finite()
        assert ball.rad() * 10**dps <= (abs(ball.mid()) if sharp.value else 1)
        # The estimated value has an error of its own, which matters only where the ball is exact.
        assert abs(ball.mid() - exact_ball(sharp.value)) <= ball.rad() + exact_ball(sharp.error)


@pytest.mark.parametrize("quantity", ["rho", "minkowski", "euclidean", "gamma2", "gamma3"])
@given(
    L=logarithms, nu=powers, nu1=powers, nf=st.integers(3, 6), loops=st.integers(1, 5), dps=st.integers(2, 20)
)
def test_fixed_flavours(quantity, L, nu, nu1, nf, loops, dps):
    assume(not (quantity == "gamma2" and L == 0 and nu >= 1))
    assume(not (quantity == "gamma2" and nf == 6 and loops > 2 and Fraction(L) < (2 if loops == 3 else -0.7)))
    nu = abs(nu) + Fraction(1, 50) if quantity == "gamma3" else nu
    assert_encloses(quantity, dps, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops)


@given(
    st.fractions(-30, 30, max_denominator=9),
    st.fractions(-30, 30, max_denominator=9),
    st.integers(1, 5),
    st.integers(2, 60),
)
def test_the_coupling(real, imag, loops, dps):
    assume(imag or real > 1)
    assert_encloses("coupling", dps, L=f"{real}{'+' * (imag >= 0)}{imag}i", loops=loops)


@given(
    st.sampled_from(["rho", "minkowski", "euclidean"]),
    logarithms,
    powers,
    st.integers(2, 12),
    st.integers(1, 5),
    matchings,
)
def test_thresholds(quantity, L, nu, dps, loops, matching):
    assert_encloses(
        quantity, dps, L=L, nu=nu, nf="global", loops=loops, matching=matching, alpha_s_mz="0.118"
    )


@given(
    st.fractions(-9, 9, max_denominator=9), st.fractions(-3, 3, max_denominator=9), powers, st.integers(1, 5)
)
def test_complex_points(real, imag, nu, loops):
    assume(imag)
    assert_encloses("euclidean", 4, L=f"{real}{'+' * (imag >= 0)}{imag}i", nu=nu, loops=loops)


@pytest.mark.parametrize(
    ("quantity", "inputs"),
    [
        ("sum", {"L": -3, "nu": "-1.5", "model": "mixture:1,-0.5,2;-0.1,2,1"}),
        ("sum", {"L": 30, "nu": "2.5", "space": "minkowski", "nf": "global"}),
        ("sum", {"L": 2, "order": 4, "loops": 2, "nu1": "1.5"}),
        ("higgs-width", {"mh": 200, "alpha_s_mz": "0.118"}),
        ("r-ratio", {"s": "2.7225"}),
        ("gamma3", {"L": 5, "nu": "0.5", "nf": "global"}),
        ("gamma4", {"Q2": 50, "Lambda": "0.3", "loops": 2}),
        ("gamma2", {"L": 0, "nu": "0.5"}),
        ("sum", {"L": 1, "loops": 4, "nu": "0.5", "space": "minkowski"}),
        ("higgs-width", {"mh": 125, "alpha_s_mz": "0.118", "loops": 3, "mhat": 8}),
        (
            "higgs-width",
            {"mh": 125, "alpha_s_mz": "0.118", "loops": 5, "mass": "2.8", "mass_at": 100, "order": 2},
        ),
        ("higgs-width", {"mh": 1, "alpha_s_mz": "0.118", "loops": 4, "mass": "4.18", "order": 1}),
        ("gamma2", {"L": "-0.7", "nf": 6, "loops": 4}),
        ("adler", {"Q2": 3, "loops": 2, "order": 3}),
        ("rho", {"Q2": 9, "lambda3": "0.3", "nf": 5, "loops": 2}),
        ("alpha-s", {"Q": 2}),
        ("landau-cut", {"L": -2, "nu": "1.5", "loops": 4}),
        ("coupling", {"L": -4, "nf": 6, "loops": 3}),
        ("coupling", {"Q2": "22.5625", "nf": "global"}),
    ],
)
def test_sums_and_other_ways_to_give_a_point(quantity, inputs):
    assert_encloses(quantity, 10, **inputs)


def test_a_tiny_number_in_a_model_is_no_zero(digits):
    inputs = {
        "L": 0,
        "space": "minkowski",
        "nu": 2,
        "d0": 0,
        "order": 2,
        "model": "mixture:1,0,1e-60",
        "dps": 10,
    }
    for certify in (False, True):
        assert (
            digits(pf.evaluate("sum", certify=certify, **inputs).value, -mp.mpf("1e-60") / 3 / mp.pi**4) > 10
        )


def test_no_ball_on_the_landau_cut_and_none_from_an_estimate():
    with pytest.raises(SingularPoint):
        pf.evaluate("coupling", L=0, loops=2, certify=True)
    with pytest.raises(pf.InputError, match="estimate"):
        _ = pf.evaluate("rho", L=1).ball


@pytest.mark.parametrize(
    "point", [{"L": 2}, {"L": "-7+3i", "nu": "-2.5"}, {"L": 90, "nu": "1.5", "nf": "global"}]
)
def test_a_model_whose_coefficients_grow_too_fast_for_the_poles(point):
    assert_encloses("sum", 12, loops=2, model="mixture:1,0,1e5;-0.001,0.5,300", **point)


@pytest.mark.parametrize(("L", "loops"), [("-100+0.05i", 3), ("-1.5", 3), ("-9-0.1i", 3), ("-30+0.01i", 4)])
def test_the_coupling_at_its_fixed_point(L, loops):
    assert_encloses("coupling", 20, L=L, nf=6, loops=loops)


def test_a_cut_whose_tail_outruns_the_first_precision():
    proved = pf.evaluate("gamma3", L=3, nu="1e-50", dps=3, certify=True)
    assert abs(mp.fadd(proved.value, pf.minkowski(3, nu="1e-50", dps=60), exact=True)) <= proved.error < 1e-3
