"""An enclosure of (1/π) Im ∫ f dL round the Landau cut, which is -Γ2 - Γ3, found without either."""

from flint import acb, arb

from precision_fapt.numerics.mesh import Panel
from precision_fapt.physics.certified.charts import chart_from_below, inverse_couplings
from precision_fapt.physics.certified.constants import Ball, constants
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.quadrature import Integrand, nodes, over, surroundings
from precision_fapt.physics.certified.sheet import check_sheet, landau_point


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
    lip = _along(g, acb(L), turn) if middle - 0.75 > L else 0
    return lip + _along(g, *corners[:2]) + _along(g, *corners[1:])


def _along(g: Enclosed, start: Ball, end: Ball) -> Ball:
    """(1/π) Im ∫ f dL on a straight line in the lower half plane, or on its edge."""
    ar, step, charts = g.ar, end - start, {}

    def bound(panel: Panel) -> Ball | None:
        centre, radius = surroundings(ar, panel)
        chart = charts[panel] = chart_from_below(ar, g.running, start + step * centre)
        size = g.bound_near(chart, start + step * centre, abs(step) * radius)
        return None if size is None else size * abs(step)

    def sample(panel: Panel) -> list[Ball]:
        inverses = inverse_couplings(
            ar, g.running, [start + step * t for t in nodes(ar, panel)], charts.pop(panel)
        )
        return [(value * step).imag for value in g.at(inverses)]

    return over(ar, Integrand(sample, bound, lambda _: None), 0, 1) / arb.pi()
