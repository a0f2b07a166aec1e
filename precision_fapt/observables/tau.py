"""Moments of the τ spectral function: δ0 = Σ d_n (1/2πi) ∮ (dx/x) w(x) a_s^n(-x s0), at n_f = 3."""

from collections.abc import Sequence
from fractions import Fraction

from precision_fapt.analytic.fopt import circle_moments
from precision_fapt.analytic.functions import Couplings, norm_factor
from precision_fapt.numerics.arithmetic import Arithmetic, Real, exact_pi
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN, SHORT_CHAIN, rounding
from precision_fapt.numerics.mesh import Panel
from precision_fapt.numerics.quadrature import Samples, integrate, nodes
from precision_fapt.qcd.adler_coefficients import known
from precision_fapt.qcd.beta import beta, beta_f
from precision_fapt.qcd.cuts import check_circle_exists
from precision_fapt.qcd.rescaling import averaged
from precision_fapt.qcd.running import Running, log_at

#: (1 - x)³ (1 + x), in ascending powers.
KINEMATIC_WEIGHT = tuple(map(Fraction, (1, -2, 0, 2, -1)))
#: An estimate (Beneke and Jamin, arXiv:0806.3156), not a calculation.
D5_ESTIMATE = Fraction(283)


def adler_series(ar: Arithmetic, order: int, d5: Fraction) -> list[Real]:
    """D - 1 in ascending powers of a."""
    step = norm_factor(ar, "alpha_s/pi", 3)
    d = [ar.real(0), *(known(ar, "vector", n, 3) for n in range(1, 5)), ar.real(d5)]
    return [d_n * step**n for n, d_n in enumerate(d[: order + 1])]


def cipt_moment(
    ar: Arithmetic, alpha_s: Fraction, running: Running, series: list[Real], weight: Sequence[Fraction]
) -> Estimate:
    """The running coupling is integrated round the circle."""
    L = log_at(ar, running, ar.real(alpha_s))
    check_circle_exists(ar, running, L)
    adler, w = ar.polynomial(series), ar.polynomial([ar.real(c) for c in weight])
    size = ar.mag(ar.real(sum(map(abs, weight))))

    def integrand(panel: Panel) -> Samples:
        steps = [ar.complex(ar.real(0), -phi) for phi in nodes(ar, panel)]
        at = Couplings(ar, running, [L + step for step in steps])
        values = [adler(a) + 0 * a for a in at.a]
        products = [(value * w(-ar.exp(step))).real for value, step in zip(values, steps, strict=True)]
        return Samples(products, rounding(ar, values, at.loss + SHORT_CHAIN) + size)

    singularities = [1j * complex(z - L) for z in running.singularities(ar)]
    return integrate(ar, integrand, 0, exact_pi(ar), singularities) / ar.pi


def _weight_moments(ar: Arithmetic, weight: Sequence[Fraction], count: int) -> list[Real]:
    """The averages of w(-e^(iφ)) (iφ)^j, each power of x by parts."""
    moments = [ar.real(weight[0]) * moment for moment in circle_moments(ar.pi**2, count)]
    for k, coefficient in enumerate(weight[1:], 1):
        moment = ar.real(0)
        for j in range(1, count):
            moment = (j % 2 * (-(ar.pi**2)) ** (j // 2) - j * moment) / k
            moments[j] += ar.real(coefficient) * moment
    return moments


def fopt_moment(
    ar: Arithmetic, alpha_s: Fraction, running: Running, series: list[Real], weight: Sequence[Fraction]
) -> Estimate:
    """The coupling is re-expanded in a_s(s0), and cut at the order of the series."""
    terms = averaged(series, 0, beta(ar, running).c, _weight_moments(ar, weight, len(series)))
    a = ar.real(alpha_s) * beta_f(ar, 3)
    return sum((Estimate.of(ar, term * a**n, LONG_CHAIN) for n, term in enumerate(terms)), Estimate.of(ar, 0))
