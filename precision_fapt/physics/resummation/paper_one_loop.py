"""One-loop resummation as arXiv:1004.4125 does it: an average of shifted couplings over P_ν(t).

Nothing here touches the Borel function G, so this is a route of its own.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached_briefly
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.interpolation import tabulated_near_zero
from precision_fapt.numerics.mesh import Position
from precision_fapt.numerics.quadrature import Samples, collect, integrate_from_zero
from precision_fapt.physics.analytic.antiderivative import minkowski_power
from precision_fapt.physics.analytic.dispersion import dispersion_integral
from precision_fapt.physics.analytic.functions import norm_factor
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.thresholds import FlavourRegion, regions
from precision_fapt.physics.resummation.models import Model
from precision_fapt.physics.resummation.series import Series
from precision_fapt.physics.resummation.shares import euclidean_between, spans


@cached_briefly
def _weights(ar: Arithmetic, model: Model, nu: Fraction, points: tuple[Real, ...]) -> list[Estimate]:
    """The weight P_ν(t) of Eq. (33) at the nodes of a panel. It is remembered, since every L asks for the same."""
    if nu:
        return [model.fractional(ar, nu, t) for t in points]
    values, noise = model.sample(ar, list(points))
    return [Estimate(ar, P, noise) for P in values]


def convolution(
    ar: Arithmetic,
    model: Model,
    nu: Fraction,
    function: Callable[[Real], Estimate],
    singularities: list[complex],
) -> Estimate:
    """The paper's average ⟨⟨function⟩⟩ = ∫_0^∞ P_ν(t) function(t) dt: Eqs. (31) and (33).

    ``singularities`` are those of the function, in the complex t plane.
    """
    function = tabulated_near_zero(ar, function, singularities)

    def integrand(points: list[Real]) -> Samples:
        weights = _weights(ar, model, nu, tuple(points))
        return collect(ar, (P * function(t) for P, t in zip(weights, points, strict=True)))

    nearest, reach = model.extent(ar)
    if model.trusted:
        # From half its reach on a mixture only falls, and so does the function once its singularities are behind.
        reach = math.ceil(min(reach, max(reach / 2, *(2 * z.real for z in singularities))))
    return integrate_from_zero(ar, integrand, None, [*singularities, *model.peaks(ar)], (nearest, reach))


def one_loop_tail(ar: Arithmetic, series: Series, L: Position) -> Estimate:
    """The sum without its d_0 term, per unit d_1: Eqs. (30), (32), (B2) and (B7)."""
    f = series.factor.times_x(1)
    x_over_a = {r.running.nf: norm_factor(ar, f.norm, r.running.nf) for r in regions(ar, series.flavours)}

    def shifted(region: FlavourRegion, position: Position, t: Real) -> Fraction:
        """The position in the region's own Λ, moved down by t x/a: the argument of the paper's shifted coupling."""
        return position + region.shift - ar.fraction(x_over_a[region.running.nf] * t)

    def minkowski(t: Real) -> Estimate:
        """The shifted 𝔄, as the sum of what each flavour region above L gives."""
        total = Estimate.of(ar, 0)
        for region, lower, upper in spans(ar, series.flavours):
            if upper is not None and upper <= L:
                continue
            start = L if lower is None else max(L, lower)
            total += minkowski_power(ar, f, region.running, shifted(region, start, t))
            if upper is not None:
                total -= minkowski_power(ar, f, region.running, shifted(region, upper, t))
        return total

    def euclidean(t: Real) -> Estimate:
        """The shifted 𝒜, as the sum of what each flavour region gives."""
        if isinstance(series.flavours, Running):
            only_region = regions(ar, series.flavours)[0]
            return dispersion_integral(ar, f, series.flavours, shifted(only_region, L, t))
        total = Estimate.of(ar, 0)
        for region, lower, upper in spans(ar, series.flavours):
            # The first term of Eq. (B2b), then those of Eq. (B4): the stretches of ρ that t moves across the ends.
            centre = shifted(region, L, t)
            ends = [None if end is None else end + region.shift for end in (lower, upper)]
            total += euclidean_between(ar, f, region.running, centre, *ends)
            for sign, end in ((1, lower), (-1, upper)):
                if end is not None:
                    stretch = shifted(region, end, t), end + region.shift
                    total += sign * euclidean_between(ar, f, region.running, centre, *stretch)
        return total

    singularities = [
        complex(position + region.shift, math.pi) / float(x_over_a[region.running.nf])
        for region, lower, upper in spans(ar, series.flavours)
        for position in (L, lower, upper)
        if position is not None
    ]
    image = minkowski if series.space == "minkowski" else euclidean
    return convolution(ar, series.model, series.factor.nu, image, singularities)
