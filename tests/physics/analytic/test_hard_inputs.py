"""Inputs at which a plain evaluation loses digits, each against a route that does not."""

from fractions import Fraction

import flint
import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.numerics.flint_engine import ball, midpoint

NEAR_ONE = [1 + Fraction(1, 10**25), 1 - Fraction(1, 10**25)]


def hurwitz(L, nu, dps):
    """The one-loop 𝒜_ν from Arb's own ζ function."""
    with flint.ctx.workdps(2 * dps + 400):
        turn, nu = flint.acb(0, 2 * flint.arb.pi()), flint.acb(ball(Fraction(nu)))
        value = (-2 * turn**-nu * nu.zeta(1 + ball(Fraction(L)) / turn)).real
    assert value.rel_accuracy_bits() > 3.4 * dps
    return midpoint(value)


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
@pytest.mark.parametrize("nu", [*NEAR_ONE, "0.01", "50", "-2.5", "-30.5", "3", "1000"])
@pytest.mark.parametrize("L", ["1e-50", "-1e-50", "-300", "1e6", "0.7"])
def test_one_loop_euclidean(L, nu, engine, digits):
    assert digits(pf.euclidean(L, nu, dps=40, engine=engine), hurwitz(L, nu, 40)) > 40


@pytest.mark.parametrize("nu", [*NEAR_ONE, "50", "-2.5"])
@pytest.mark.parametrize("L", ["1e-50", "-300", "1e6"])
@pytest.mark.parametrize("quantity", ["euclidean", "minkowski", "rho"])
def test_two_loops_against_the_proved_ball(quantity, L, nu, digits):
    inputs = {"L": L, "nu": nu, "loops": 2, "dps": 30}
    assert (
        digits(pf.evaluate(quantity, **inputs).value, pf.evaluate(quantity, certify=True, **inputs).value)
        > 30
    )


@pytest.mark.parametrize("loops", [1, 2, 4])
@pytest.mark.parametrize(
    ("L", "nu", "nu1"), [(3, "0.01", 0), (-300, "0.01", "2.5"), ("1e6", 50, 0), (-3, "1e-12", 0)]
)
def test_the_cut_is_followed_to_the_end(L, nu, nu1, loops, digits):
    cut, image = (f(L, nu, nu1, loops=loops, dps=30) for f in (pf.gamma3, pf.minkowski))
    assert digits(mp.fneg(cut, exact=True), image) > 30


@pytest.mark.parametrize(("nf", "loops"), [(3, 1), (3, 2), (3, 4), (6, 5)])
def test_the_circle_beside_the_landau_point(nf, loops, digits):
    L = Fraction(*pf.landau_point(nf=nf, loops=loops, dps=30).as_integer_ratio()) + Fraction(1, 10**12)
    assert digits(*(f(L, "2.5", nf=nf, loops=loops, dps=30) for f in (pf.gamma2, pf.minkowski))) > 30


@pytest.mark.parametrize("loops", [1, 2, 4])
@pytest.mark.parametrize("dps", [30, 100, pytest.param(300, marks=pytest.mark.slow)])
def test_the_contours_cancel_at_any_depth(dps, loops, digits):
    circle, cut = (f(3, "24/23", loops=loops, dps=dps) for f in (pf.gamma2, pf.gamma3))
    assert digits(circle, mp.fneg(cut, exact=True)) > dps


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
def test_closed_forms_at_a_thousand_digits(engine, digits):
    assert (
        digits(pf.euclidean("1e-50", "24/23", dps=1000, engine=engine), hurwitz("1e-50", "24/23", 1000))
        > 1000
    )
    with mp.workdps(1020):
        assert digits(pf.minkowski(0, "0.5", dps=1000, engine=engine), mp.sqrt(2 / mp.pi)) > 1000
        a, c1 = pf.coupling(mp.mpc(2, -mp.pi), loops=2), mp.mpf(64) / 81
        assert (
            digits(pf.minkowski(2, loops=2, dps=1000, engine=engine), mp.arg(a / (1 + c1 * a)) / mp.pi) > 1000
        )


@pytest.mark.parametrize(("nf", "loops", "L"), [(6, 3, "0.1"), (6, 4, "-1.5"), (5, 5, "-0.5")])
def test_the_landau_cuts_account_for_the_gap(nf, loops, L, digits):
    circle, gap, image = (
        f(L, "2.5", nf=nf, loops=loops, dps=22, engine="flint")
        for f in (pf.gamma2, pf.landau_cut, pf.minkowski)
    )
    assert digits(mp.fadd(circle, gap, exact=True), image) > 20 > 2 > digits(circle, image)


@pytest.mark.parametrize(
    "inputs",
    [
        {"L": 30, "nu": "-80.3", "loops": 2},
        {"L": -28, "nu": "-70", "loops": 2},
        {"L": 30, "nu": "-60.3", "nf": "global"},
        {"L": 150, "nu": "80.5", "loops": 2},
        {"L": 40, "nu": "2", "nu1": "-300", "loops": 2},
    ],
)
def test_a_peak_of_the_integrand_beyond_a_valley_is_not_missed(inputs, digits):
    ours, proved = (
        pf.evaluate("euclidean", dps=30, engine="flint", certify=c, **inputs).value for c in (False, True)
    )
    assert digits(ours, proved) > 30


def test_a_callers_function_may_absorb_a_term_or_grow(digits):
    assert (
        digits(pf.minkowski(10**9, f=lambda a: mp.log(1 + a**8), dps=15), pf.minkowski(10**9, 8, dps=20)) > 15
    )
    assert (
        digits(pf.rho(100, f=lambda a: (a + a * a / 10**60) - a, dps=15), pf.rho(100, 2, dps=20) / 10**60)
        > 14
    )
    assert digits(pf.euclidean(3, f=lambda a: a**-3, dps=8, engine="flint"), pf.euclidean(3, -3, dps=12)) > 8


def test_a_pole_on_the_contour_is_refused():
    with pytest.raises(pf.PrecisionError, match="singularity lies on the path"):
        pf.gamma2(3, f=lambda a: a / (1 - 3 * a), dps=15)
