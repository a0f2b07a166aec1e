from fractions import Fraction

import pytest
from mpmath import mp

import precision_fapt as pf


def test_a_column_counts_its_zero_entries(digits):
    assert pf.fopt(10, order=1, dps=20) == pf.fopt(10, order=2, dps=20)
    with mp.workdps(40):
        assert digits(pf.fopt(10, 2, order=3, dps=30), mp.mpf("0.01") - mp.pi**2 / 10**4) > 30


def test_the_exact_matrix_is_the_numeric_column(digits):
    """At n_f = 3, β0 = 9/4 and β1 = 4."""
    T, nu = pf.fopt_matrix(9, loops=2, fractional=True), Fraction(3, 2)
    with mp.workdps(40):
        a_s, values = (
            pf.coupling(8, loops=2, norm="alpha_s/pi"),
            [mp.pi**2, mp.mpf(nu), mp.mpf(9) / 4, 4, 0, 0],
        )
        total = mp.fsum(
            mp.mpf(Fraction(str(factor)))
            * mp.fprod(x ** int(k) for x, k in zip(values, powers, strict=True))
            * a_s ** (m + 1.5)
            for m in range(10)
            for powers, factor in T[m, 0].terms()
        )
    assert digits(pf.fopt(8, nu, loops=2, norm="alpha_s/pi", order=10, dps=30), total) > 30


def test_a_column_that_converges_too_slowly_says_so():
    with pytest.raises(pf.PrecisionError, match="too slowly"):
        pf.fopt("3.15", dps=30)
