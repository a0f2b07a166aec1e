"""Two-loop resummation as Appendix D of arXiv:1004.4125 does it: integrals over shifted couplings.

Each form of 𝒲 = Σ t^(n-1) ℬ_(n+ν;ν1) needs only ℬ_(1+ν) and ℬ_(2+ν) at arguments L + y ≤ L.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN, ROUNDING, rounding
from precision_fapt.numerics.interpolation import Interpolant
from precision_fapt.numerics.mesh import Position
from precision_fapt.numerics.quadrature import Samples, integrate, integrate_from_zero, nodes
from precision_fapt.physics.analytic.antiderivative import minkowski_power
from precision_fapt.physics.analytic.dispersion import dispersion_integral
from precision_fapt.physics.analytic.functions import Power, norm_factor
from precision_fapt.physics.qcd.beta import beta_in_doubles
from precision_fapt.physics.qcd.coefficients import c1
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.thresholds import FlavourRegion
from precision_fapt.physics.resummation.paper_one_loop import convolution
from precision_fapt.physics.resummation.series import Series
from precision_fapt.physics.resummation.shares import euclidean_between, spans


class Shifted(NamedTuple):
    """ℬ_(1+ν)[L + y] and ℬ_(2+ν)[L + y], with the constants of their running."""

    first: Interpolant
    second: Interpolant
    nu: Fraction
    nu1: Fraction
    c1: Real
    #: The y near which the two vary most.
    singularities: list[complex]


def shifted(
    ar: Arithmetic,
    space: str,
    factor: Power,
    running: Running,
    L: Position,
    lower: Position | None = None,
    upper: Position | None = None,
) -> Shifted:
    """The couplings at a fixed n_f, from the spectral density between ``lower`` and ``upper`` alone."""

    def share(f: Power, y: Real) -> Real:
        step = ar.fraction(y)
        start, end = (None if x is None else x + step for x in (lower, upper))
        if space == "minkowski":
            whole = minkowski_power(ar, f, running, L + step if start is None else max(L + step, start))
            return (whole if end is None else whole - minkowski_power(ar, f, running, end)).value
        if start is None and end is None:
            return dispersion_integral(ar, f, running, L + step).value
        return euclidean_between(ar, f, running, L + step, start, end).value

    landau = beta_in_doubles(ar, running).singularities[0].real
    singularities = [complex(landau - x, math.pi) for x in (L, lower, upper) if x is not None]
    first, second = (Power(factor.nu + n, factor.nu1) for n in (1, 2))
    return Shifted(
        Interpolant(ar, lambda y: share(first, y), singularities),
        Interpolant(ar, lambda y: share(second, y), singularities),
        factor.nu,
        factor.nu1,
        ar.real(c1(running.nf)),
        singularities,
    )


def tau(ar: Arithmetic, F: Shifted, t: Real) -> Real:
    """τ(t) = t - c_1 ln(1 + t/c_1), which the paper uses without printing it."""
    return t - F.c1 * ar.log(1 + t / F.c1)


def over_z(ar: Arithmetic, F: Shifted, t: Real, integrand: Callable[[Real, Real, Real], Real]) -> Estimate:
    """∫_0^1 z^(ν+ν1) (c_1 + t z)^-ν1 integrand(z, c_1 + t z, y) dz at y = τ(t z) - τ(t)."""
    power, nu1, offset, log_c1 = ar.real(F.nu + F.nu1), ar.real(F.nu1), tau(ar, F, t), ar.log(F.c1)
    is_weighted = bool(F.nu or F.nu1)

    def value(z: Real) -> Real:
        bracket = F.c1 + t * z
        log = ar.log(bracket)
        y = t * z - F.c1 * (log - log_c1) - offset
        return integrand(z, bracket, y) * (ar.exp(power * ar.log(z) - nu1 * log) if is_weighted else 1)

    def sample(points: list[Real]) -> Samples:
        values = list(map(value, points))
        return Samples(values, rounding(ar, values, LONG_CHAIN + ROUNDING))

    size = max(float(t), 1e-3)
    rough = [-float(F.c1) / size, *((y + float(offset)) / size for y in F.singularities)]
    if is_weighted:
        return integrate_from_zero(ar, sample, 1, rough)
    # Without a power of z nothing happens at z = 0.
    return integrate(ar, lambda panel: sample(nodes(ar, panel)), 0, 1, rough)


def w_by_d12(ar: Arithmetic, F: Shifted, t: Real, nu_term: int = 1) -> Estimate:
    """Eq. (D12), or (D13) at ν = 0. The paper's (D14) has ``nu_term`` = -1 by a misprint."""
    weight = nu_term * ar.real(F.nu) * F.c1
    integral = over_z(
        ar, F, t, lambda z, _, y: (weight * F.second(y) / z if F.nu else 0) - t * F.first.slope(y)
    )
    if not F.nu:
        integral += F.c1 * F.second(-tau(ar, F, t))
    return F.first(ar.real(0)) + integral * (t / (F.c1 + t))


def w_by_d17(ar: Arithmetic, F: Shifted, t: Real) -> Estimate:
    """What Eq. (D17) averages."""
    nu1, zero = ar.real(F.nu1), ar.real(0)

    def integrand(z: Real, bracket: Real, y: Real) -> Real:
        return F.c1 * (nu1 * F.second(y) - t * z * F.second.slope(y)) / bracket - F.first.slope(y)

    front = t**2 * ar.power(F.c1 + t, F.nu1 - 1)
    return over_z(ar, F, t, integrand) * front + F.first(zero) + F.c1 * t / (F.c1 + t) * F.second(zero)


def w_by_d18(ar: Arithmetic, F: Shifted, t: Real) -> Estimate:
    """What Eq. (D18) averages: (D17) integrated by parts."""
    weight = ar.real(F.nu + F.nu1) * F.c1
    integral = over_z(ar, F, t, lambda z, _, y: weight * F.second(y) / z - t * F.first.slope(y))
    if not F.nu + F.nu1:
        integral += ar.power(F.c1, 1 - F.nu1) * F.second(-tau(ar, F, t))
    return F.first(ar.real(0)) + integral * (t * ar.power(F.c1 + t, F.nu1 - 1))


Form = Callable[[Arithmetic, Shifted, Real], Estimate]


def two_loop_tail(ar: Arithmetic, series: Series, L: Position, form: Form | None = None) -> Estimate:
    """The sum without its d_0 term, per unit d_1: Eqs. (D14), (D15), (D18), and (D24) with thresholds.

    In (D24) the integral over L_σ is done first, which turns ρ into each region's share of the image.
    """
    form = form or (w_by_d18 if series.factor.nu1 else w_by_d12)
    total = Estimate.of(ar, 0)
    for region, lower, upper in spans(ar, series.flavours):
        if series.space == "euclidean" or upper is None or upper > L:
            ends = (None if end is None else end + region.shift for end in (lower, upper))
            F = shifted(ar, series.space, series.factor, region.running, L + region.shift, *ends)
            total += _averaged(ar, series, region, F, form)
    return total


def _averaged(ar: Arithmetic, series: Series, region: FlavourRegion, F: Shifted, form: Form) -> Estimate:
    step = norm_factor(ar, series.factor.norm, region.running.nf)
    singularities = [-y / float(step) for y in F.singularities]
    average = convolution(ar, series.model, Fraction(0), lambda t: form(ar, F, step * t), singularities)
    return average * ar.power(step, 1 + F.nu)
