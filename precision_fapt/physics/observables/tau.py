"""Moments of the τ spectral function: δ0 = Σ d_n (1/2πi) ∮ (dx/x) w(x) a_s^n(-x s0), at n_f = 3."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from precision_fapt.numerics.arithmetic import Arithmetic, Real, exact_pi
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SHORT_CHAIN, rounding
from precision_fapt.numerics.mesh import Panel
from precision_fapt.numerics.quadrature import Samples, exponentials, integrate, integrate_outward, nodes
from precision_fapt.physics.analytic.cut import density_singularities, last_peak
from precision_fapt.physics.analytic.fopt import circle_moments
from precision_fapt.physics.analytic.functions import Couplings, Power
from precision_fapt.physics.analytic.spectral import minkowski
from precision_fapt.physics.observables.correlator import Renormalised
from precision_fapt.physics.qcd.cuts import check_circle_exists

#: (1 - x)³ (1 + x), in ascending powers.
KINEMATIC_WEIGHT = tuple(map(Fraction, (1, -2, 0, 2, -1)))
#: An estimate (Beneke and Jamin, arXiv:0806.3156), not a calculation.
D5_ESTIMATE = Fraction(283)


def _cipt(ar: Arithmetic, adler: Renormalised, series: list[Real], weight: Sequence[Fraction]) -> Estimate:
    """The running coupling is integrated round the circle."""
    running, L = adler.running, adler.L(ar)
    check_circle_exists(ar, running, L)
    D, w = ar.polynomial(series), ar.polynomial([ar.real(c) for c in weight])
    size = ar.mag(ar.real(sum(map(abs, weight))))

    def integrand(panel: Panel) -> Samples:
        steps = [ar.complex(ar.real(0), -phi) for phi in nodes(ar, panel)]
        at = Couplings(ar, running, [L + step for step in steps])
        values = [D(a) + 0 * a for a in at.a]
        products = [(value * w(-ar.exp(step))).real for value, step in zip(values, steps, strict=True)]
        return Samples(products, rounding(ar, values, at.loss + SHORT_CHAIN) + size)

    singularities = [1j * complex(z - L) for z in running.singularities(ar)]
    return integrate(ar, integrand, 0, exact_pi(ar), singularities) / ar.pi


def _fapt(ar: Arithmetic, adler: Renormalised, series: list[Real], weight: Sequence[Fraction]) -> Estimate:
    """The circle over 𝒜 is an integral along the cut: w(0) 𝔄(s0) + ∫_0^s0 [w(0) - w(σ/s0)] ρ(σ) dσ/σ."""
    running, L = adler.running, ar.fraction(adler.L(ar))
    images = (minkowski(ar, Power(Fraction(n)), running, L) * d for n, d in enumerate(series) if n)
    total = sum(images, Estimate.of(ar, 0)) * weight[0]
    if not any(weight[1:]):
        return total
    D, rest = ar.polynomial(series), ar.polynomial([ar.real(-c) for c in weight[1:]])
    size, lip = ar.mag(ar.real(sum(map(abs, weight[1:])))), ar.complex(ar.real(L), -ar.pi)

    def integrand(panel: Panel) -> Samples:
        """In ln(σ/s0)."""
        at = Couplings(ar, running, [lip + t for t in nodes(ar, panel)])
        values, shares = [D(a) + 0 * a for a in at.a], exponentials(ar, panel, 1)
        products = [value.imag * x * rest(x) for value, x in zip(values, shares, strict=True)]
        decay = float(panel.upper) * math.log2(math.e)
        return Samples(products, rounding(ar, values, at.loss + SHORT_CHAIN) + size + decay)

    singularities = [z - float(L) for z in density_singularities(ar, running)]
    peak = last_peak(ar, Power(Fraction(1)), L, -1)
    return total + integrate_outward(ar, integrand, 0, -1, singularities, past=peak and peak - L) / ar.pi


def weight_moments(pi_squared: Any, weight: Sequence[Any], count: int) -> list[Any]:
    """The averages of w(-e^(iφ)) (iφ)^j over the circle, each power of x by parts. It serves exact numbers too."""
    moments = [weight[0] * moment for moment in circle_moments(pi_squared, count)]
    for k, coefficient in enumerate(weight[1:], 1):
        moment = 0 * pi_squared
        for j in range(1, count):
            moment = (j % 2 * (-pi_squared) ** (j // 2) - j * moment) / k
            moments[j] += coefficient * moment
    return moments


def _fopt(ar: Arithmetic, adler: Renormalised, series: list[Real], weight: Sequence[Fraction]) -> Estimate:
    """The coupling is re-expanded in the real one, and cut at the order of the series."""
    moments = weight_moments(ar.pi**2, [ar.real(w) for w in weight], len(series))
    return sum(adler.fixed_order(ar, series, moments, sum(map(abs, weight))), Estimate.of(ar, 0))


def moment(
    ar: Arithmetic, adler: Renormalised, scheme: str, order: int, weight: Sequence[Fraction]
) -> Estimate:
    """δ0, which is the moment of D - 1."""
    series = [ar.real(0), *adler.series(ar, order)[1:]]
    return {"fopt": _fopt, "cipt": _cipt, "fapt": _fapt}[scheme](ar, adler, series, weight)
