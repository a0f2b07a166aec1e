"""An enclosure of the circle of Eq. (23): Γ2 = (1/π) Re ∫ f(a(L + iφ)) dφ, with φ from -π to 0."""

from flint import acb, arb

from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.mesh import Panel
from precision_fapt.physics.certified.charts import Chart, chart_from_below, inverse_couplings
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.quadrature import BoundedIntegrand, nodes, over, surroundings
from precision_fapt.physics.certified.sheet import check_sheet


def gamma2(g: Enclosed, L: arb) -> arb:
    """Γ2: the mean of Re g over the lower half of the circle, as an integral over t = -φ/π from 0 to 1."""
    ar = g.ar
    half_turn = acb(0, -arb.pi())
    if g.running.loops == 1 and L.is_zero():
        # The circle starts on the one-loop pole; there the integrand is a pure power of the angle.
        return g.at([half_turn])[0].real / ball(1 - g.power.nu)
    check_sheet(g.running, L)
    # The chart that bounds a panel goes on to verify the coupling at its nodes.
    charts: dict[Panel, Chart | None] = {}

    def bound(panel: Panel) -> arb | None:
        t, radius = surroundings(ar, panel)
        centre = L + half_turn * t
        charts[panel] = chart_from_below(ar, g.running, centre)
        return g.bound_near(charts[panel], centre, arb.pi() * radius)

    def sample(panel: Panel) -> list[arb]:
        points = [L + half_turn * t for t in nodes(ar, panel)]
        return [value.real for value in g.at(inverse_couplings(ar, g.running, points, charts.pop(panel)))]

    # At one loop u = L, so a tiny L keeps its distance from the pole at any precision.
    finest = abs(L).min(1) if g.running.loops == 1 and abs(L) > 0 else 1
    return over(ar, BoundedIntegrand(arb, sample, bound), 0, 1, finest)
