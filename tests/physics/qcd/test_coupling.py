import cmath
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

import precision_fapt as pf
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.running import Running


def by_runge_kutta(running, L):
    """u = 1/a along the horizontal line from Re L = 40, in doubles."""
    c = rough_beta(running).c

    def p(u):
        return sum(c_k / u**k for k, c_k in enumerate(c))

    u, left = (
        1 / complex(pf.coupling(complex(40, L.imag), nf=running.nf, loops=running.loops, dps=15)),
        40 - L.real,
    )
    while left > 0:
        h = min(left, 0.01 * abs(u) / max(abs(p(u)), abs(sum(k * c_k / u**k for k, c_k in enumerate(c))), 1))
        k1 = p(u)
        k2 = p(u - h * k1 / 2)
        k3 = p(u - h * k2 / 2)
        u, left = u - h * (k1 + 2 * k2 + 2 * k3 + p(u - h * k3)) / 6, left - h
    return 1 / u


@given(
    st.integers(3, 6),
    st.integers(2, 5),
    st.floats(-14, 3),
    st.sampled_from([0.01, -0.04, 0.15, -0.3, 1, -3.2, 7]),
)
def test_the_branch_is_the_one_continued_from_the_right(nf, loops, real, imag):
    L = complex(real, imag)
    ours = complex(pf.coupling(L, nf=nf, loops=loops, dps=12))
    assert cmath.isclose(ours, by_runge_kutta(Running(nf, loops), L), rel_tol=1e-3)


def test_a_tiny_imaginary_part_chooses_the_lip_and_keeps_its_digits(digits):
    upper, lower = (pf.coupling(f"-2{sign}1e-330i", loops=2, dps=20) for sign in "+-")
    assert upper.imag < -0.1 < 0.1 < lower.imag
    with mp.workdps(40):
        a = pf.coupling(3, loops=2)
        assert (
            digits(
                pf.coupling("3+1e-330i", loops=2, dps=20).imag, -(a**2) * (1 + 64 * a / 81) * mp.mpf("1e-330")
            )
            > 20
        )


def test_six_flavours_at_three_loops_freeze_at_the_fixed_point(digits):
    with mp.workdps(40):
        c1, c2 = mp.mpf(26) / 49, mp.mpf(Fraction(-65, 686))
        assert (
            digits(pf.coupling(-300, nf=6, loops=3, dps=30), (-c1 - mp.sqrt(c1**2 - 4 * c2)) / (2 * c2)) > 30
        )


@pytest.mark.parametrize("loops", [2, 5])
def test_beside_the_landau_point_the_coupling_follows_its_power_law(loops, digits):
    with mp.workdps(150):
        edge = pf.landau_point(loops=loops)
        near, nearer = (pf.coupling(edge + mp.mpf(10) ** -k, loops=loops, dps=20) for k in (100, 110))
        assert digits(nearer / near, mp.mpf(10) ** (10 // loops)) > 18
