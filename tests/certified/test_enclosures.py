from fractions import Fraction

import flint
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from mpmath import mp

import precision_fapt as pf
from precision_fapt.analytic.functions import Power
from precision_fapt.certified.functions import Enclosed
from precision_fapt.errors import SingularPoint
from precision_fapt.numerics.flint_engine import exact_ball
from precision_fapt.qcd.running import Running

logarithms = st.one_of(st.fractions(-10, 15, max_denominator=40), st.sampled_from([-300, "1e6", "-1e-30"]))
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
    L=logarithms, nu=powers, nu1=powers, nf=st.integers(3, 6), loops=st.integers(1, 2), dps=st.integers(2, 20)
)
def test_fixed_flavours(quantity, L, nu, nu1, nf, loops, dps):
    assume(not (quantity == "gamma2" and L == 0 and nu >= 1))
    nu = abs(nu) + Fraction(1, 50) if quantity == "gamma3" else nu
    assert_encloses(quantity, dps, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops)


@given(
    st.fractions(-30, 30, max_denominator=9),
    st.fractions(-30, 30, max_denominator=9),
    st.integers(1, 2),
    st.integers(2, 60),
)
def test_the_coupling(real, imag, loops, dps):
    assume(imag or real > 1)
    assert_encloses("coupling", dps, L=f"{real}{'+' * (imag >= 0)}{imag}i", loops=loops)


@given(st.sampled_from(["rho", "minkowski", "euclidean"]), logarithms, powers, st.integers(2, 20))
def test_thresholds(quantity, L, nu, dps):
    assert_encloses(quantity, dps, L=L, nu=nu, nf="global")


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
        ("coupling", {"Q2": "22.5625", "nf": "global"}),
    ],
)
def test_sums_and_other_ways_to_give_a_point(quantity, inputs):
    assert_encloses(quantity, 10, **inputs)


@given(st.floats(-150, 30), st.floats(-9, 0), st.floats(0.01, 20), powers, powers, st.integers(3, 6))
def test_a_bound_holds_at_the_lower_corners_of_its_rectangle(real, imag, size, nu, nu1, nf):
    bound = Enclosed(Power(nu, nu1), Running(nf, 2)).bound(
        flint.acb(flint.arb(real, size), flint.arb(imag, size))
    )
    assume(bound is not None)
    c1 = mp.mpf(Power(nu, Fraction(1)).bracket(Running(nf, 2)))
    for corner in (complex(real - size, imag - size), complex(real + size, imag - size)):
        a = pf.coupling(corner, nf=nf, loops=2, dps=15)
        assert abs(a) ** mp.mpf(nu) * abs(1 + c1 * a) ** mp.mpf(nu1) <= float(bound.upper()) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("quantity", "inputs", "name"),
    [
        ("euclidean", {"L": 1, "loops": 3}, "at 3 loops"),
        ("euclidean", {"L": 1, "loops": 2, "nf": "global"}, "thresholds at two loops"),
        ("euclidean", {"L": 1, "f": abs}, "own function"),
        ("sum", {"L": 1, "loops": 2}, "resummed sum at two loops"),
        ("fopt", {"L": 9}, "fopt"),
        ("tau-moment", {"alpha_s": "0.3"}, "tau-moment"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(quantity, inputs, name):
    with pytest.raises(pf.InputError, match=f"no proved enclosure for.*{name}"):
        pf.evaluate(quantity, certify=True, **inputs)


def test_no_ball_on_the_landau_cut_and_none_from_an_estimate():
    with pytest.raises(SingularPoint):
        pf.evaluate("coupling", L=0, loops=2, certify=True)
    with pytest.raises(pf.InputError, match="estimate"):
        _ = pf.evaluate("rho", L=1).ball
