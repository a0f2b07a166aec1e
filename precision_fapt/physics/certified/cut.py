"""An enclosure of the cut of Eq. (22): -Γ3 = ∫_L^∞ ρ dL, with ρ = Im f(a(L - iπ))/π."""

import math
from fractions import Fraction

from flint import acb, arb

from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.mesh import Panel
from precision_fapt.physics.certified.charts import Chart, chart_from_below, inverse_couplings
from precision_fapt.physics.certified.constants import Ball, constants
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.quadrature import Integrand, between, nodes, over, surroundings
from precision_fapt.physics.certified.regions import Piece
from precision_fapt.physics.qcd.running import Running


def gamma3(regions: list[Piece]) -> Ball:
    """Γ3, by quadrature all the way."""
    total = arb(0)
    for g, L, lower, upper in regions:
        start = L if lower is None else L.max(lower)
        if upper is None:
            total += cut_to_infinity(g, start)
        elif not start > upper:
            total += along_cut(g, start.min(upper), upper)
    return -total


def _measure() -> Ball:
    """Between the lips f jumps by 2i Im f, and the contour has 1/2πi."""
    return 1 / arb.pi()


def on_cut(L: Ball) -> Ball:
    """L - iπ."""
    return acb(L, -arb.pi())


@cached
def _cut_chart(ar: Arithmetic, running: Running, panel: Panel) -> Chart | None:
    return chart_from_below(ar, running, on_cut(surroundings(ar, panel)[0]))


@cached
def _cut_couplings(ar: Arithmetic, running: Running, panel: Panel) -> list[Ball]:
    return inverse_couplings(ar, running, [on_cut(L) for L in nodes(ar, panel)])


@cached
def density(ar: Arithmetic, g: Enclosed, panel: Panel) -> list[Ball]:
    """ρ at the nodes."""
    return [value.imag * _measure() for value in g.at(_cut_couplings(ar, g.running, panel))]


@cached
def density_bound(ar: Arithmetic, g: Enclosed, panel: Panel) -> Ball | None:
    """A bound of the function around a panel of the cut; it also bounds ρ, as π > 1."""
    centre, radius = surroundings(ar, panel)
    return g.bound_near(_cut_chart(ar, g.running, panel), on_cut(centre), radius)


def density_bound_on(g: Enclosed, L: Ball) -> Ball | None:
    """A bound of ρ on a short real interval."""
    return g.bound_near(chart_from_below(g.ar, g.running, on_cut(L)), on_cut(L), arb(0))


def along_cut(g: Enclosed, lower: Ball, upper: Ball) -> Ball:
    """∫ ρ dL."""
    ar = g.ar
    integrand = Integrand(
        lambda panel: density(ar, g, panel),
        lambda panel: density_bound(ar, g, panel),
        lambda L: density_bound_on(g, L),
    )
    return between(ar, integrand, lower, upper)


def tail_bound(g: Enclosed, s: Ball, radius: Ball) -> Ball | None:
    """Statement 7: a bound of X ρ(X) at X = e^s, on a disc of s far to the right."""
    least, most = (s - radius).lower().exp(), (s + radius).upper().exp()
    if not (least >= 96 and s + radius + 1 <= least / 6 and g.model is None):
        return None
    least, most = least * 3 / 4, most * 13 / 10
    slope = abs(ball(g.power.nu)) + sum(abs(e * kappa) / (least - abs(kappa)) for kappa, e in g.brackets)
    return (
        g.power_bound(least, most)
        * g.bracket_bound(least)
        * slope
        * constants(g.ar, g.running).largest_p(least)
        * 4
        / 3
    )


def cut_to_infinity(g: Enclosed, L: Ball) -> Ball:
    """∫_L^∞ ρ for a power with ν > 0, by quadrature in s = ln L and a bound of what is left."""
    ar = g.ar

    def sample(panel: Panel) -> list[Ball]:
        points = [s.exp() for s in nodes(ar, panel)]
        values = g.at([inverse_couplings(ar, g.running, [on_cut(X)])[0] for X in points])
        return [value.imag * X * _measure() for value, X in zip(values, points, strict=True)]

    tail = Integrand(sample, lambda panel: tail_bound(g, *surroundings(ar, panel)), lambda _: None)
    edge = Fraction(max(6, int(ar.mag(L) * 0.7) + 1) if L > 0 else 6)
    # The bound on a panel that is wide beside 1/ν would dwarf the integral.
    step = min(edge, Fraction(64, 2 ** math.ceil(g.power.nu).bit_length()))
    total = along_cut(g, L, ball(edge).exp())
    largest = ar.mag(total)
    while total.is_finite():
        total += over(ar, tail, edge, edge + step)
        edge, step, largest = edge + step, 2 * step, max(largest, ar.mag(total))
        rest = tail_bound(g, ball(edge), arb(0))
        if rest is None:
            # These bits cannot hold e^s so far out.
            return arb("nan")
        rest /= ball(g.power.nu)
        if ar.mag(rest) < largest - ar.bits:
            return total + arb(0, rest)
    return total
