"""The sum over poles and the complex dispersion integral, at random points and precisions."""

from fractions import Fraction
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

import precision_fapt as pf
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.analytic.poles import pole_sum
from precision_fapt.physics.qcd.running import Running
from precision_fapt_validation.checks.poles import by_dispersion
from precision_fapt_validation.tools import beside_landau_point

POWERS = st.one_of(
    st.fractions(-12, 30, max_denominator=7), st.sampled_from(["1", "1.0000000000000000000001", "-3"])
)
LOGS = st.one_of(st.fractions(-12, 12, max_denominator=9), st.sampled_from([-(10**6), 170, 10**9]))


@given(POWERS, st.integers(-4, 4), LOGS, st.integers(3, 6), st.integers(2, 5), st.integers(3, 130))
def test_the_error_of_the_pole_sum_covers_its_miss(nu, nu1, L, nf, loops, dps):
    point = {"L": L, "nu": nu, "nu1": nu1, "nf": nf, "loops": loops, "engine": "flint"}
    ours, finer = (pf.evaluate("euclidean", dps=n, **point) for n in (dps, 2 * dps + 40))
    assert abs(mp.fsub(ours.value, finer.value, exact=True)) <= ours.error


@settings(max_examples=25)
@given(
    POWERS, LOGS, st.fractions("-3.14159", "3.14159", max_denominator=10**6), st.integers(1, 5), st.booleans()
)
def test_the_two_routes_meet_at_complex_l(nu, real, imag, loops, borel):
    point = {
        "L": Gaussian(Fraction(real), imag),
        "nu": Fraction(nu) + Fraction(1, 11),
        "loops": loops,
        "dps": 12,
        "engine": "flint",
    }
    ours = pf.series_sum(d0=0, **point) if borel else pf.euclidean(**point)
    with mp.workdps(30):
        assert abs(ours / by_dispersion(point, borel) - 1) < 2e-12


@pytest.mark.parametrize("bits", range(64, 1100, 47))
@pytest.mark.parametrize("loops", [2, 5])
def test_the_coupling_at_the_poles_has_every_bit(bits, loops):
    from precision_fapt.numerics.engines import working
    from precision_fapt.physics.qcd.running import Running

    values = []
    for precision in (bits, 3 * bits):
        with working("flint", precision) as ar:
            found, loss = Running(3, loops).couplings(
                ar, [ar.complex(x, -y * ar.pi) for x in (-1, 1, 90) for y in (1, 40)]
            )
            values.append([ar.to_mpmath(a) for a in found])
    with mp.workprec(3 * bits):
        assert all(abs(a / b - 1) < mp.ldexp(1, int(loss) - bits) for a, b in zip(*values, strict=True))


def test_the_one_loop_closed_form_at_complex_l(digits):
    with mp.workdps(60):
        L = mp.mpc(-2, 3)
        assert digits(pf.euclidean(L, dps=50), 1 / L - 1 / mp.expm1(L)) > 50
        assert digits(pf.euclidean(L, f=lambda a: a, dps=20), 1 / L - 1 / mp.expm1(L)) > 20
        imaginary = pf.euclidean("2i", -1, dps=30)
        assert imaginary.real == 0
        assert digits(imaginary.imag, 2) > 30
    assert (pf.euclidean("1+2i", 0), pf.series_sum("1+2i", 0, order=0)) == (1, 1)


def test_the_logarithm_at_a_threshold_on_the_cut():
    """The step of ρ at m_b makes Re 𝒜 grow by the same amount with each decade of the approach."""
    near = [
        pf.euclidean(Q2=f"-22.5625-1e-{k}i", nf="global", dps=12, engine="flint").real for k in (20, 30, 40)
    ]
    step = pf.rho(s="22.5625", nf="global") - pf.rho(s="22.56249999999999999", nf="global")
    assert all(abs((b - a) / (10 * mp.ln10 * step) - 1) < 1e-9 for a, b in pairwise(near))


def test_a_steep_circle_beside_the_landau_point(digits):
    point = {"L": beside_landau_point(3, 2, "1e-12"), "nu": 50, "loops": 2, "dps": 30, "engine": "flint"}
    assert digits(pf.gamma2(**point), pf.minkowski(**point)) > 30


def test_a_sum_at_a_steep_negative_power(digits):
    """The value is that of release 0.1.0, which took the Borel integral as a whole."""
    ours = pf.series_sum(3, "-60.5", loops=2, dps=30, engine="flint")
    assert digits(ours, "1.74898464223258837399789963510e+108") > 29


@pytest.mark.parametrize("nf", [4, "global"])
def test_pi_that_was_rounded_upward_stays_on_its_side(nf, digits):
    assert digits(pf.euclidean("2-3.1415926536i", nf=nf).imag, mp.pi * pf.rho(2, nf=nf)) > 9


@pytest.mark.parametrize("imag", ["3.1415", "-3.1415"])
def test_a_far_point_beside_the_cut_needs_no_more_bits_than_another(imag):
    with working("flint", 96) as ar:
        L = Gaussian(Fraction(-3000), Fraction(imag))
        found = pole_sum(ar, Power(Fraction(3, 2)), Running(6, 3), L)
        assert found.error < found.mag - 75
