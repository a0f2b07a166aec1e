"""Enclosures of (1/π) Im ∫ f dL along the cut, the circle and the Landau cut, at a fixed n_f."""

from flint import acb, arb

from precision_fapt.certified.charts import Chart, chart_from_below, inverse_couplings
from precision_fapt.certified.constants import Ball, constants
from precision_fapt.certified.functions import Enclosed
from precision_fapt.certified.quadrature import Integrand, between, nodes, over, surroundings
from precision_fapt.certified.sheet import check_sheet, landau_point
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.mesh import Panel
from precision_fapt.qcd.running import Running


def on_cut(L: Ball) -> Ball:
    """L - iπ."""
    return acb(L, -arb.pi())


def _bound(g: Enclosed, chart: Chart | None, centre: Ball, radius: Ball) -> Ball | None:
    disc = chart.image(centre, radius) if chart else None
    return None if disc is None else g.bound(disc)


@cached
def _cut_chart(ar: Arithmetic, running: Running, panel: Panel) -> Chart | None:
    return chart_from_below(ar, running, on_cut(surroundings(ar, panel)[0]))


@cached
def _cut_couplings(ar: Arithmetic, running: Running, panel: Panel) -> list[Ball]:
    return inverse_couplings(ar, running, [on_cut(L) for L in nodes(ar, panel)])


@cached
def density(ar: Arithmetic, g: Enclosed, panel: Panel) -> list[Ball]:
    """ρ at the nodes."""
    return [value.imag / arb.pi() for value in g.at(_cut_couplings(ar, g.running, panel))]


@cached
def density_bound(ar: Arithmetic, g: Enclosed, panel: Panel) -> Ball | None:
    """A bound of the function around a panel of the cut; it also bounds ρ, as π > 1."""
    centre, radius = surroundings(ar, panel)
    return _bound(g, _cut_chart(ar, g.running, panel), on_cut(centre), radius)


def density_bound_on(g: Enclosed, L: Ball) -> Ball | None:
    """A bound of ρ on a short real interval."""
    return _bound(g, chart_from_below(g.ar, g.running, on_cut(L)), on_cut(L), arb(0))


def along_cut(g: Enclosed, lower: Ball, upper: Ball) -> Ball:
    """∫ ρ dL."""
    ar = g.ar
    integrand = Integrand(
        lambda panel: density(ar, g, panel),
        lambda panel: density_bound(ar, g, panel),
        lambda L: density_bound_on(g, L),
    )
    return between(ar, integrand, lower, upper)


def along_segment(g: Enclosed, start: Ball, end: Ball) -> Ball:
    """(1/π) Im ∫ f dL on a straight line in the lower half plane, or on its edge."""
    ar, step, charts = g.ar, end - start, {}

    def bound(panel: Panel) -> Ball | None:
        centre, radius = surroundings(ar, panel)
        chart = charts[panel] = chart_from_below(ar, g.running, start + step * centre)
        size = _bound(g, chart, start + step * centre, abs(step) * radius)
        return None if size is None else size * abs(step)

    def sample(panel: Panel) -> list[Ball]:
        inverses = inverse_couplings(
            ar, g.running, [start + step * t for t in nodes(ar, panel)], charts.pop(panel)
        )
        return [(value * step).imag for value in g.at(inverses)]

    return over(ar, Integrand(sample, bound, lambda _: None), 0, 1) / arb.pi()


def circle(g: Enclosed, L: Ball) -> Ball:
    """Γ2."""
    if g.running.loops == 1 and L.is_zero():
        # The circle starts on the one-loop pole; there the integrand is a pure power of the angle.
        return g.at([on_cut(L)])[0].real / ball(1 - g.power.nu)
    check_sheet(g.running, L)
    return along_segment(g, on_cut(L), acb(L))


def landau_cut(g: Enclosed, L: Ball) -> Ball:
    """Along the lower lip to 1/2 left of the Landau point, and then round that to the real axis on its right."""
    check_sheet(g.running, L)
    edge = landau_point(constants(g.ar, g.running)).real
    if not g.running.has_landau_point or edge <= L:
        return arb(0)
    if not edge > L:
        return arb("nan")
    middle = edge.mid()
    turn = acb((middle - 0.5).mid()) if middle - 0.75 > L else acb(L)
    corners = [turn, acb(middle, -0.5), acb((middle + 0.5).mid())]
    lip = along_segment(g, acb(L), turn) if middle - 0.75 > L else 0
    return lip + along_segment(g, *corners[:2]) + along_segment(g, *corners[1:])


def tail_bound(g: Enclosed, s: Ball, radius: Ball) -> Ball | None:
    """Statement 7: a bound of X ρ(X) at X = e^s, on a disc of s far to the right."""
    least, most = (s - radius).lower().exp(), (s + radius).upper().exp()
    if not (least >= 96 and s + radius + 1 <= least / 6):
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
        return [value.imag * X / arb.pi() for value, X in zip(values, points, strict=True)]

    tail = Integrand(sample, lambda panel: tail_bound(g, *surroundings(ar, panel)), lambda _: None)
    edge = max(6, int(ar.mag(L) * 0.7) + 1) if L > 0 else 6
    total = along_cut(g, L, arb(edge).exp())
    largest = ar.mag(total)
    while total.is_finite():
        total += over(ar, tail, edge, 2 * edge)
        edge, largest = 2 * edge, max(largest, ar.mag(total))
        rest = tail_bound(g, arb(edge), arb(0))
        assert rest is not None
        rest /= ball(g.power.nu)
        if ar.mag(rest) < largest - ar.bits:
            return total + arb(0, rest)
    return total


@cached
def _closed(ar: Arithmetic, g: Enclosed, far: int) -> Ball:
    return circle(g, arb(far))


def by_circle(g: Enclosed, L: Ball) -> Ball:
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
