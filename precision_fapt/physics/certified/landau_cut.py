"""An enclosure of (1/π) Im ∫ f dL round the Landau cut, which is -Γ2 - Γ3, found without either."""

from flint import acb, arb

from precision_fapt.numerics.mesh import Panel
from precision_fapt.physics.certified.charts import Chart, chart_from_below, inverse_couplings
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.quadrature import BoundedIntegrand, nodes, over, surroundings
from precision_fapt.physics.certified.sheet import check_sheet, landau_point


def landau_cut(g: Enclosed, L: arb) -> arb:
    """The integral round the part of the Landau cut that lies right of L; zero if there is none.

    The path runs along the lower lip to 1/2 left of the Landau point, and then below that point, in two straight
    lines, to the real axis on its right. From an L that is close to the point, it leaves the lip at once.
    """
    check_sheet(g.running, L)
    landau = landau_point(g.beta).real
    if not g.running.has_landau_point or landau <= L:
        return arb(0)
    if not landau > L:
        return arb("nan")
    centre = landau.mid()
    if centre - 0.75 > L:
        left = acb((centre - 0.5).mid())
        lip = _along_line(g, acb(L), left)
    else:
        left = acb(L)
        lip = arb(0)
    below = acb(centre, -0.5)
    right = acb((centre + 0.5).mid())
    return lip + _along_line(g, left, below) + _along_line(g, below, right)


def _along_line(g: Enclosed, start: acb, end: acb) -> arb:
    """(1/π) Im ∫ g dL on a straight line in the lower half plane, or on its edge."""
    ar = g.ar
    step = end - start
    # The chart that bounds a panel goes on to verify the coupling at its nodes.
    charts: dict[Panel, Chart | None] = {}

    def bound(panel: Panel) -> arb | None:
        t, radius = surroundings(ar, panel)
        centre = start + step * t
        charts[panel] = chart_from_below(ar, g.running, centre)
        size = g.bound_near(charts[panel], centre, abs(step) * radius)
        return None if size is None else size * abs(step)

    def sample(panel: Panel) -> list[arb]:
        points = [start + step * t for t in nodes(ar, panel)]
        inverses = inverse_couplings(ar, g.running, points, charts.pop(panel))
        return [(value * step).imag for value in g.at(inverses)]

    return over(ar, BoundedIntegrand(arb, sample, bound), 0, 1) / arb.pi()
