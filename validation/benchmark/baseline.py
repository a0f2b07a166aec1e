"""What a careful user would write with mpmath and gmpy2: 𝒜_ν at ν = 24/23 and n_f = 5."""

from fractions import Fraction
from typing import Any

from mpmath import mp

#: Enough to get every requested digit at every point of the benchmark.
_GUARD = 5


def one_loop(L: Fraction, dps: int) -> Any:
    """By the polylogarithm."""
    with mp.workdps(dps + _GUARD):
        x, nu = mp.mpf(L), mp.mpf(24) / 23
        return mp.re(x**-nu - mp.polylog(1 - nu, mp.exp(-x)) / mp.gamma(nu))


def two_loops(L: Fraction, dps: int) -> Any:
    """By ``quad`` over the defining integral in L, with the coupling from Lambert's W."""
    with mp.workdps(dps + _GUARD):
        x, nu, c1 = mp.mpf(L), mp.mpf(24) / 23, mp.mpf(348) / 529

        def integrand(y: Any) -> Any:
            w = mp.lambertw(-mp.exp(-mp.mpc(y, -mp.pi) / c1 - 1) / c1, 1)
            return mp.im((-1 / (c1 * (1 + w))) ** nu) / (1 + mp.exp(x - y))

        return mp.quad(integrand, [-mp.inf, *sorted({mp.zero, x}), mp.inf]) / mp.pi
