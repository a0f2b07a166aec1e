"""Two-loop resummation as Appendix D of arXiv:1004.4125 does it: integrals over shifted couplings.

ℬ_(ν;ν1) is the analytic image, Euclidean or Minkowski, of a^ν (1 + c_1 a)^ν1. The resummed series is the average over
P(t) of 𝒲(t) = Σ t^(n-1) ℬ_(n+ν;ν1). The paper has several *forms* of 𝒲, and each needs only ℬ_(1+ν) and ℬ_(2+ν) at
arguments L + y ≤ L.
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

#: The mesh in z treats any smaller t as this one, so that the singularities, at about 1/t, stay finite.
_SMALL_T = 1e-3


class Shifted(NamedTuple):
    """The two shifted couplings that 𝒲 is made of, as functions of the shift y, with the constants of their running."""

    #: ℬ_(1+ν;ν1)[L + y].
    first: Interpolant
    #: ℬ_(2+ν;ν1)[L + y].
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
    """The shifted couplings at a fixed n_f, from ρ between ``lower`` and ``upper`` alone; None is an infinite end."""

    def share(f: Power, y: Real) -> Real:
        """What that stretch of ρ gives to the image of f, when L and both ends are moved by y."""
        shift = ar.fraction(y)
        start, end = (None if x is None else x + shift for x in (lower, upper))
        point = L + shift
        if space == "minkowski":
            whole = minkowski_power(ar, f, running, point if start is None else max(point, start))
            return (whole if end is None else whole - minkowski_power(ar, f, running, end)).value.real
        if start is None and end is None:
            return dispersion_integral(ar, f, running, point).value.real
        return euclidean_between(ar, f, running, point, start, end).value.real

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
    power = ar.real(F.nu + F.nu1)
    nu1 = ar.real(F.nu1)
    tau_of_t = tau(ar, F, t)
    log_c1 = ar.log(F.c1)
    is_weighted = bool(F.nu or F.nu1)

    def value(z: Real) -> Real:
        bracket = F.c1 + t * z
        log = ar.log(bracket)
        y = t * z - F.c1 * (log - log_c1) - tau_of_t
        weight = ar.exp(power * ar.log(z) - nu1 * log) if is_weighted else 1
        return integrand(z, bracket, y) * weight

    def sample(points: list[Real]) -> Samples:
        values = list(map(value, points))
        return Samples(values, rounding(ar, values, LONG_CHAIN + ROUNDING))

    # The singularities in z lie where c_1 + t z = 0, and roughly where y meets those of the couplings.
    rough_t = max(float(t), _SMALL_T)
    singularities = [-float(F.c1) / rough_t, *((y + float(tau_of_t)) / rough_t for y in F.singularities)]
    if is_weighted:
        return integrate_from_zero(ar, sample, 1, singularities)
    # Without a power of z nothing happens at z = 0.
    return integrate(ar, lambda panel: sample(nodes(ar, panel)), 0, 1, singularities)


def w_by_d12(ar: Arithmetic, F: Shifted, t: Real, nu_term: int = 1) -> Estimate:
    """𝒲(t) for ν1 = 0, by Eq. (D12), or (D13) at ν = 0.

    ``nu_term`` is the sign of the term that is proportional to ν. The paper's (D14) has -1, by a misprint.
    """
    weight = nu_term * ar.real(F.nu) * F.c1

    def integrand(z: Real, _bracket: Real, y: Real) -> Real:
        from_second = weight * F.second(y) / z if F.nu else 0
        return from_second - t * F.first.slope(y)

    integral = over_z(ar, F, t, integrand)
    if not F.nu:
        integral += F.c1 * F.second(-tau(ar, F, t))
    return F.first(ar.real(0)) + integral * (t / (F.c1 + t))


def w_by_d17(ar: Arithmetic, F: Shifted, t: Real) -> Estimate:
    """𝒲(t) as it stands in the average of Eq. (D17)."""
    nu1 = ar.real(F.nu1)
    zero = ar.real(0)

    def integrand(z: Real, bracket: Real, y: Real) -> Real:
        return F.c1 * (nu1 * F.second(y) - t * z * F.second.slope(y)) / bracket - F.first.slope(y)

    front = t**2 * ar.power(F.c1 + t, F.nu1 - 1)
    return over_z(ar, F, t, integrand) * front + F.first(zero) + F.c1 * t / (F.c1 + t) * F.second(zero)


def w_by_d18(ar: Arithmetic, F: Shifted, t: Real) -> Estimate:
    """𝒲(t) as it stands in the average of Eq. (D18), which is (D17) integrated by parts."""
    weight = ar.real(F.nu + F.nu1) * F.c1
    integral = over_z(ar, F, t, lambda z, _, y: weight * F.second(y) / z - t * F.first.slope(y))
    if not F.nu + F.nu1:
        integral += ar.power(F.c1, 1 - F.nu1) * F.second(-tau(ar, F, t))
    return F.first(ar.real(0)) + integral * (t * ar.power(F.c1 + t, F.nu1 - 1))


#: A formula for 𝒲(t).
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
    """One flavour region's part of the sum: 𝒲 averaged over P(t), for a series in x and not in a."""
    x_over_a = norm_factor(ar, series.factor.norm, region.running.nf)
    singularities = [-y / float(x_over_a) for y in F.singularities]
    average = convolution(ar, series.model, Fraction(0), lambda t: form(ar, F, x_over_a * t), singularities)
    return average * ar.power(x_over_a, 1 + F.nu)
