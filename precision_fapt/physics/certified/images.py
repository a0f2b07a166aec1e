"""Enclosures of the spectral density ρ and the analytic images 𝔄 and 𝒜, at a fixed n_f or with thresholds."""

import math

from flint import acb, arb

from precision_fapt.errors import NoProof
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.mesh import Panel
from precision_fapt.numerics.tuning import MOST_PROVED_POLES_PER_BIT
from precision_fapt.physics.certified.charts import inverse_couplings
from precision_fapt.physics.certified.circle import gamma2
from precision_fapt.physics.certified.constants import (
    OUTER,
    RealOrComplex,
    nan_like,
    widened,
)
from precision_fapt.physics.certified.cut import along_cut, density, density_bound, density_bound_on, on_cut
from precision_fapt.physics.certified.derivatives import derivative_at
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.quadrature import BoundedIntegrand, between, nodes, surroundings
from precision_fapt.physics.certified.regions import RegionInBalls
from precision_fapt.physics.certified.series import minkowski_power, pole_sum, poles_needed

#: The circle that closes 𝔄 of a Borel sum moves no further out once it is beyond this L.
_FARTHEST_CIRCLE = 2**60
#: The two sides of a point, as the sign of L' - L.
_LEFT = -1
_RIGHT = 1


def rho(region: RegionInBalls[arb], order: int = 0) -> arb:
    """ρ, or its derivative of this ``order``, at the point of a flavour region, which must be the one that holds it."""
    g = region.g
    (value,) = derivative_at(g, order, inverse_couplings(g.ar, g.running, [on_cut(region.L)]))
    return value.imag / arb.pi()


def minkowski_derivative(region: RegionInBalls[arb], order: int) -> arb:
    """A derivative of 𝔄 at a fixed n_f, from the first on."""
    return -rho(region, order - 1)


def euclidean_derivative(region: RegionInBalls[RealOrComplex], order: int) -> RealOrComplex:
    """A derivative of 𝒜 at a fixed n_f."""
    return pole_sum(region.g, region.L, order)


def minkowski(regions: list[RegionInBalls[arb]]) -> arb:
    """𝔄, as in Eq. (18): each region above the point adds its own 𝔄 at its start, less that at its end."""
    total = arb(0)
    for g, L, lower, upper in regions:
        start = L if lower is None else L.max(lower)
        if upper is None:
            total += _minkowski_borel_sum(g, start) if g.model else minkowski_power(g, start)
        elif not start > upper:
            start = start.min(upper)
            if g.model:
                total += along_cut(g, start, upper)
            else:
                total += minkowski_power(g, start) - minkowski_power(g, upper)
    return total


@cached
def _far_circle(ar: Arithmetic, g: Enclosed, far: int) -> arb:
    """Γ2 at L = ``far``, which the points of a scan share."""
    return gamma2(g, arb(far))


def _minkowski_borel_sum(g: Enclosed, L: arb) -> arb:
    """Statement 12: 𝔄 of a Borel sum, along the cut until the jump of G is negligible, then up the circle there."""
    ar = g.ar
    size = density_bound_on(g, L)
    if size is None:
        return arb("nan")
    # A power of two beyond L, and at least 8.
    far = 2 ** max(3, int(ar.mag(L))) if L > 0 else 8
    while True:
        u = inverse_couplings(ar, g.running, [acb(far)])[0].real
        tail = g.real_axis_tail(u, 2 - g.beta.largest_p(u.lower()))
        if far > _FARTHEST_CIRCLE or ar.mag(tail.rad()) < ar.mag(size) - ar.bits:
            return along_cut(g, L, arb(far)) + _far_circle(ar, g, far) + tail
        far *= 2


def fermi_bound(w: arb | acb, radius: arb) -> arb | None:
    """Statement 10: an upper bound of 1/|1 + e^w| on a disc round w; None if the disc is too near a pole."""
    least_real = (w.real - radius).lower()
    if least_real >= 1:
        return 1 / least_real.expm1()
    if w.real + radius <= -1:
        return arb(2)
    if abs(w.imag) + radius <= 3:
        # |1 + e^w| ≥ sin 3 > 1/8 in the strip.
        return arb(8)
    # On the disc, e^w moves from its central value by at most e^radius - 1 times that.
    central = w.exp()
    least_denominator = abs(1 + central) - abs(central) * radius.expm1()
    return 1 / least_denominator if 8 * least_denominator > abs(1 + central) else None


def _exponentials(ar: Arithmetic, panel: Panel, side: int) -> list[arb]:
    """e^(side × L') at the nodes of a panel, which the points of a scan share."""
    return [(side * L).exp() for L in nodes(ar, panel)]


def _weighted_density(g: Enclosed, L: RealOrComplex, side: int) -> BoundedIntegrand[RealOrComplex]:
    """ρ(L')/(1 + e^(side (L' - L))) as a function of L'. It dies away on that ``side`` of L.

    For the left side this is the integrand of the dispersion integral, and for the right side ρ less that.
    """
    ar = g.ar
    factor = (-side * L).exp()

    def sample(panel: Panel) -> list[RealOrComplex]:
        pairs = zip(density(ar, g, panel), _exponentials(ar, panel, side), strict=True)
        return [value / (1 + factor * exponential) for value, exponential in pairs]

    def bound(panel: Panel) -> arb | None:
        centre, radius = surroundings(ar, panel)
        weight = fermi_bound(side * (centre - L), radius)
        if weight is None:
            return None
        size = density_bound(ar, g, panel)
        return None if size is None else size * weight

    def bound_on(interval: arb) -> arb | None:
        weight = fermi_bound(side * (interval - L), arb(0))
        if weight is None:
            return None
        size = density_bound_on(g, interval)
        return None if size is None else size * weight

    return BoundedIntegrand(type(L), sample, bound, bound_on)


def dispersion_tail_bound(g: Enclosed, L: arb | acb, end: arb) -> arb:
    """Statement 10: an upper bound of the integral of |`_weighted_density`| from ``end`` outward, on its dying side.

    It holds for an ``end`` ≤ min(Re L - 1, 0) on the left, or ≥ max(Re L + 1, 0) on the right.
    """
    y = abs(end).max(2 * g.power.growth)
    return 4 * (-abs(end - L.real)).exp() * g.bound_below(arb(OUTER), 2 * y + 14)


def _dispersion_tail(g: Enclosed, L: RealOrComplex, start: arb, side: int) -> RealOrComplex:
    """The integral of `_weighted_density` over the half line on this ``side`` of ``start``, its far end by a bound."""
    ar = g.ar
    size = density_bound_on(g, L.real)
    if size is None or not start.is_finite():
        return nan_like(L)
    goal = ar.mag(size) - ar.bits
    # The weight falls like e^-distance, and 0.7 > ln 2.
    distance = math.ceil(ar.bits * 0.7)
    # L measured towards that side, and rounded up.
    outward_L = math.ceil(side * float(L.real))
    while True:
        end = arb(side * max(outward_L + distance, 0))
        rest = dispersion_tail_bound(g, L, end)
        if ar.mag(rest) < goal or not rest.is_finite():
            return widened(side * between(ar, _weighted_density(g, L, side), start, end), rest)
        distance += distance // 2


def _euclidean_at_fixed_nf(g: Enclosed, L: RealOrComplex) -> RealOrComplex:
    """𝒜 by its poles; if they are too many, as 𝔄 at a round point near L plus the tails on either side of that."""
    if g.model is None or poles_needed(g) < MOST_PROVED_POLES_PER_BIT * g.ar.bits:
        return pole_sum(g, L)
    if abs(L.imag) > arb.pi():
        raise NoProof.of("an Im L beyond π with a model whose coefficients grow so fast")
    split = arb(2 * round(float(L.real) / 2))
    at_split = _minkowski_borel_sum(g, split)
    return at_split + _dispersion_tail(g, L, split, _LEFT) - _dispersion_tail(g, L, split, _RIGHT)


def euclidean(regions: list[RegionInBalls[RealOrComplex]]) -> RealOrComplex:
    """𝒜: that of the highest region's n_f, with its ρ below the last threshold exchanged for the other regions' ρ."""
    highest = regions[-1]
    total = _euclidean_at_fixed_nf(highest.g, highest.L)
    if highest.lower is not None:
        total -= _dispersion_tail(highest.g, highest.L, highest.lower, _LEFT)
    for g, L, lower, upper in regions[:-1]:
        assert upper is not None
        if lower is None:
            total += _dispersion_tail(g, L, upper, _LEFT)
        else:
            total += between(g.ar, _weighted_density(g, L, _LEFT), lower, upper)
    return total
