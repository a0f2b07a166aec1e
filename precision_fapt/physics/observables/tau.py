"""Moments of the τ spectral function: δ0 = Σ d_n (1/2πi) ∮ (dx/x) w(x) a_s^n(-x s0), at n_f = 3.

The weight w is a polynomial, given by its coefficients in ascending powers of x. A ``series`` is the Adler function
D less its 1, in ascending powers of the normalised coupling a.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, exact_pi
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
#: The coefficient d_5 of the Adler function: an estimate (Beneke and Jamin, arXiv:0806.3156), not a calculation.
D5_ESTIMATE = Fraction(283)


def _adler_values(D: Callable[[Complex], Complex], at: Couplings) -> list[Complex]:
    """D at each coupling. Adding 0 × a makes the value complex even where D is a constant."""
    return [D(a) + 0 * a for a in at.a]


def _cipt(ar: Arithmetic, adler: Renormalised, series: list[Real], weight: Sequence[Fraction]) -> Estimate:
    """δ0 in CIPT: the running coupling is integrated round the circle, in the angle φ."""
    running = adler.running
    L = adler.L(ar)
    check_circle_exists(ar, running, L)
    D = ar.polynomial(series)
    w = ar.polynomial([ar.real(c) for c in weight])
    weight_mag = ar.mag(ar.real(sum(map(abs, weight))))

    def integrand(panel: Panel) -> Samples:
        steps = [ar.complex(ar.real(0), -phi) for phi in nodes(ar, panel)]
        at = Couplings(ar, running, [L + step for step in steps])
        values = _adler_values(D, at)
        products = [(value * w(-ar.exp(step))).real for value, step in zip(values, steps, strict=True)]
        return Samples(products, rounding(ar, values, at.loss + SHORT_CHAIN) + weight_mag)

    singularities = [1j * complex(z - L) for z in running.singularities(ar)]
    return integrate(ar, integrand, 0, exact_pi(ar), singularities) / ar.pi


def _fapt(ar: Arithmetic, adler: Renormalised, series: list[Real], weight: Sequence[Fraction]) -> Estimate:
    """δ0 in FAPT. The circle over 𝒜 shrinks to the cut: w(0) 𝔄(s0) + ∫_0^s0 [w(0) - w(σ/s0)] ρ(σ) dσ/σ."""
    running = adler.running
    L = ar.fraction(adler.L(ar))
    images = (minkowski(ar, Power(Fraction(n)), running, L) * d for n, d in enumerate(series) if n)
    total = sum(images, Estimate.of(ar, 0)) * weight[0]
    if not any(weight[1:]):
        return total
    D = ar.polynomial(series)
    # With x = σ/s0, w(0) - w(x) is x times this.
    quotient = ar.polynomial([ar.real(-c) for c in weight[1:]])
    weight_mag = ar.mag(ar.real(sum(map(abs, weight[1:]))))
    s0_on_cut = ar.complex(ar.real(L), -ar.pi)

    def integrand(panel: Panel) -> Samples:
        """π [w(0) - w(σ/s0)] ρ(σ), on a panel of t = ln(σ/s0)."""
        at = Couplings(ar, running, [s0_on_cut + t for t in nodes(ar, panel)])
        values = _adler_values(D, at)
        xs = exponentials(ar, panel, 1)
        products = [value.imag * x * quotient(x) for value, x in zip(values, xs, strict=True)]
        x_mag = float(panel.upper) * math.log2(math.e)
        return Samples(products, rounding(ar, values, at.loss + SHORT_CHAIN) + weight_mag + x_mag)

    singularities = [z - float(L) for z in density_singularities(ar, running)]
    peak = last_peak(ar, Power(Fraction(1)), L, -1)
    past = None if peak is None else peak - L
    return total + integrate_outward(ar, integrand, 0, -1, singularities, past=past) / ar.pi


def weight_moments(pi_squared: Any, weight: Sequence[Any], count: int) -> list[Any]:
    """The averages of w(-e^(iφ)) (iφ)^j over the circle, for j < ``count``, in the number type of ``pi_squared``.

    For each power x^k of the weight, an integration by parts gives the average for j from that for j - 1.
    """
    moments = [weight[0] * moment for moment in circle_moments(pi_squared, count)]
    zero = 0 * pi_squared
    for k, coefficient in enumerate(weight[1:], 1):
        average = zero
        for j in range(1, count):
            boundary_term = (-pi_squared) ** (j // 2) if j % 2 else zero
            average = (boundary_term - j * average) / k
            moments[j] += coefficient * average
    return moments


def _fopt(ar: Arithmetic, adler: Renormalised, series: list[Real], weight: Sequence[Fraction]) -> Estimate:
    """δ0 in FOPT: the coupling on the circle is expanded in the real one, up to the order of the series."""
    moments = weight_moments(ar.pi**2, [ar.real(w) for w in weight], len(series))
    return sum(adler.fixed_order(ar, series, moments, sum(map(abs, weight))), Estimate.of(ar, 0))


def moment(
    ar: Arithmetic, adler: Renormalised, scheme: str, order: int, weight: Sequence[Fraction]
) -> Estimate:
    """δ0, the moment of D - 1 up to this ``order``, in the ``scheme`` fopt, cipt or fapt."""
    series = [ar.real(0), *adler.series(ar, order)[1:]]
    return {"fopt": _fopt, "cipt": _cipt, "fapt": _fapt}[scheme](ar, adler, series, weight)
