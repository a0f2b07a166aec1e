"""Enclosures of ρ, 𝔄 and 𝒜, at a fixed n_f or with thresholds."""

import math
from collections.abc import Callable

from flint import acb, arb

from precision_fapt.errors import NoProof
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.mesh import Panel
from precision_fapt.physics.certified.charts import inverse_couplings
from precision_fapt.physics.certified.circle import gamma2
from precision_fapt.physics.certified.constants import OUTER, Ball, constants
from precision_fapt.physics.certified.cut import along_cut, density, density_bound, density_bound_on, on_cut
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.quadrature import Integrand, between, nodes, surroundings
from precision_fapt.physics.certified.regions import Piece
from precision_fapt.physics.certified.series import minkowski_power, pole_sum, poles_needed

#: Beyond this many poles for each bit, the dispersion integral of a Borel sum is the quicker way.
_MOST_POLES = 8


def rho(piece: Piece) -> Ball:
    """ρ in the region that holds the point."""
    g = piece.g
    return g.at(inverse_couplings(g.ar, g.running, [on_cut(piece.L)]))[0].imag / arb.pi()


def minkowski(regions: list[Piece]) -> Ball:
    """𝔄, as in Eq. (18): each region above the point adds its own 𝔄 at its start, less that at its end."""
    total = arb(0)
    for g, L, lower, upper in regions:
        start = L if lower is None else L.max(lower)
        if upper is None:
            total += _by_circle(g, start) if g.model else minkowski_power(g, start)
        elif not start > upper:
            start = start.min(upper)
            total += (
                along_cut(g, start, upper)
                if g.model
                else minkowski_power(g, start) - minkowski_power(g, upper)
            )
    return total


@cached
def _closed(ar: Arithmetic, g: Enclosed, far: int) -> Ball:
    return gamma2(g, arb(far))


def _by_circle(g: Enclosed, L: Ball) -> Ball:
    """𝔄 of a Borel sum: along the cut until the jump of G is negligible, then up the circle there."""
    ar, known = g.ar, constants(g.ar, g.running)
    far, size = 2 ** max(3, int(ar.mag(L))) if L > 0 else 8, density_bound_on(g, L)
    if size is None:
        return arb("nan")
    while True:
        u = inverse_couplings(ar, g.running, [acb(far)])[0].real
        beyond = g.beyond(u, 2 - known.largest_p(u.lower()))
        if far > 2**60 or ar.mag(beyond.rad()) < ar.mag(size) - ar.bits:
            return along_cut(g, L, arb(far)) + _closed(ar, g, far) + beyond
        far *= 2


def fermi_bound(w: Ball, radius: Ball) -> Ball | None:
    """A bound of 1/|1 + e^w| on a disc that is clear of its poles."""
    if (low := (w.real - radius).lower()) >= 1:
        return 1 / low.expm1()
    if w.real + radius <= -1:
        return arb(2)
    if abs(w.imag) + radius <= 3:
        # |1 + e^w| ≥ sin 3 > 1/8 in the strip.
        return arb(8)
    centre = w.exp()
    gap = abs(1 + centre) - abs(centre) * radius.expm1()
    return 1 / gap if 8 * gap > abs(1 + centre) else None


@cached
def _exponentials(ar: Arithmetic, panel: Panel, side: int) -> list[Ball]:
    return [(side * L).exp() for L in nodes(ar, panel)]


def _weighted(g: Enclosed, L: Ball, side: int = -1) -> Integrand:
    """ρ(L')/(1 + e^(L - L')), which dies on the left; or with the opposite exponent, for the right (+1)."""
    ar, factor = g.ar, (-side * L).exp()

    def sample(panel: Panel) -> list[Ball]:
        pairs = zip(density(ar, g, panel), _exponentials(ar, panel, side), strict=True)
        return [value / (1 + factor * exponential) for value, exponential in pairs]

    def product(weight: Ball | None, size: Callable[[], Ball | None]) -> Ball | None:
        found = None if weight is None else size()
        return None if found is None else found * weight

    def bound(panel: Panel) -> Ball | None:
        centre, radius = surroundings(ar, panel)
        return product(fermi_bound(side * (centre - L), radius), lambda: density_bound(ar, g, panel))

    return Integrand(
        sample,
        bound,
        lambda x: product(fermi_bound(side * (x - L), arb(0)), lambda: density_bound_on(g, x)),
        isinstance(L, acb),
    )


def tail_bound(g: Enclosed, L: Ball, end: Ball) -> Ball:
    """Statement 10: what `_weighted` leaves beyond an ``end`` ≤ min(Re L - 1, 0), or ≥ max(Re L + 1, 0)."""
    reach = abs(end).max(2 * g.power.growth)
    return 4 * (-abs(end - L.real)).exp() * g.bound_below(arb(OUTER), 2 * reach + 14)


def _tail(g: Enclosed, L: Ball, start: Ball, side: int = -1) -> Ball:
    """∫ of `_weighted` over the half line on one side of ``start``, the far end by a bound."""
    ar, size = g.ar, density_bound_on(g, L.real)
    if size is None or not start.is_finite():
        return arb("nan")
    distance, goal = 32 * math.ceil(ar.bits * 0.7 / 32), ar.mag(size) - ar.bits
    while True:
        end = arb(side * max(32 * math.ceil(side * float(L.real) / 32) + distance, 0))
        if ar.mag(rest := tail_bound(g, L, end)) < goal or not rest.is_finite():
            integrand = _weighted(g, L, side)
            return side * between(ar, integrand, start, end) + integrand.within(rest)
        distance += distance // 2


def _fixed_flavours(g: Enclosed, L: Ball) -> Ball:
    """𝒜 by its poles; if they are too many, as 𝔄 at a round point near L plus the two tails."""
    if g.model is None or poles_needed(g) < _MOST_POLES * g.ar.bits:
        return pole_sum(g, L)
    if abs(L.imag) > arb.pi():
        raise NoProof.of("an Im L beyond π with a model whose coefficients grow so fast")
    split = arb(2 * round(float(L.real) / 2))
    return _by_circle(g, split) + _tail(g, L, split) - _tail(g, L, split, 1)


def euclidean(regions: list[Piece]) -> Ball:
    """𝒜: that of the last region, and below its start the difference from the others' ρ."""
    *others, (last, L, start, _) = regions
    total = _fixed_flavours(last, L) - (_tail(last, L, start) if others else 0)
    for g, L, lower, upper in others:
        total += _tail(g, L, upper) if lower is None else between(g.ar, _weighted(g, L), lower, upper)
    return total
