"""An enclosure of the cut of Eq. (22): -Γ3 = ∫_L^∞ ρ dL, with ρ = Im f(a(L - iπ))/π."""

import math
from fractions import Fraction

from flint import acb, arb

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.mesh import Panel
from precision_fapt.physics.certified.charts import Chart, chart_from_below, inverse_couplings
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.quadrature import BoundedIntegrand, between, nodes, over, surroundings
from precision_fapt.physics.certified.regions import RegionInBalls
from precision_fapt.physics.qcd.running import Running

#: The quadrature in s = ln L starts here or later, well inside the range of statement 7.
_LEAST_S = 6


def gamma3(regions: list[RegionInBalls[arb]]) -> arb:
    """Γ3, by quadrature of ρ over each flavour region above the point."""
    total = arb(0)
    for g, L, lower, upper in regions:
        start = L if lower is None else L.max(lower)
        if upper is None:
            total += cut_to_infinity(g, start)
        elif not start > upper:
            total += along_cut(g, start.min(upper), upper)
    return -total


def _measure() -> arb:
    """ρ over Im f, which is 1/π: across the cut f jumps by 2i Im f, and the contour integral has 1/2πi."""
    return 1 / arb.pi()


def on_cut(L: arb) -> acb:
    """L - iπ: the point on the lower lip of the cut at which s = Λ² e^L."""
    return acb(L, -arb.pi())


@cached
def _cut_chart(ar: Arithmetic, running: Running, panel: Panel) -> Chart | None:
    """The chart at the centre of a panel of the cut. All functions of the coupling share it."""
    centre, _ = surroundings(ar, panel)
    return chart_from_below(ar, running, on_cut(centre))


@cached
def _cut_couplings(ar: Arithmetic, running: Running, panel: Panel) -> list[acb]:
    """u at the nodes of a panel of the cut. All functions of the coupling share them."""
    return inverse_couplings(ar, running, [on_cut(L) for L in nodes(ar, panel)])


@cached
def density(ar: Arithmetic, g: Enclosed, panel: Panel) -> list[arb]:
    """The spectral density ρ of g at the nodes of a panel."""
    return [value.imag * _measure() for value in g.at(_cut_couplings(ar, g.running, panel))]


@cached
def density_bound(ar: Arithmetic, g: Enclosed, panel: Panel) -> arb | None:
    """An upper bound of |g| on the surroundings of a panel of the cut, or None. As π > 1, it also bounds |ρ|."""
    centre, radius = surroundings(ar, panel)
    return g.bound_near(_cut_chart(ar, g.running, panel), on_cut(centre), radius)


def density_bound_on(g: Enclosed, L: arb) -> arb | None:
    """An upper bound of |g| on the cut, and so of |ρ|, over the ball L; None if that is too wide."""
    return g.bound_near(chart_from_below(g.ar, g.running, on_cut(L)), on_cut(L), arb(0))


def along_cut(g: Enclosed, lower: arb, upper: arb) -> arb:
    """∫ ρ dL from ``lower`` to ``upper``."""
    ar = g.ar
    integrand = BoundedIntegrand(
        arb,
        sample=lambda panel: density(ar, g, panel),
        bound=lambda panel: density_bound(ar, g, panel),
        bound_on=lambda L: density_bound_on(g, L),
    )
    return between(ar, integrand, lower, upper)


def tail_bound(g: Enclosed, s: arb, radius: arb) -> arb | None:
    """Statement 7: an upper bound of |X ρ(X)| at X = e^s, on a disc of s; None where the statement does not apply.

    ρ is a difference of f across 2πi, over 2πi, and so at most the largest |df/dL| on the way.
    """
    least_X = (s - radius).lower().exp()
    most_X = (s + radius).upper().exp()
    if not (least_X >= 96 and s + radius + 1 <= least_X / 6 and g.model is None):
        return None
    least_u = least_X * 3 / 4
    most_u = most_X * 13 / 10
    largest_f = g.power_bound(least_u, most_u) * g.bracket_bound(least_u)
    # A bound of |d ln f/d ln a|.
    from_brackets = sum(abs(e * kappa) / (least_u - abs(kappa)) for kappa, e in g.brackets)
    log_slope = abs(ball(g.power.nu)) + from_brackets
    return largest_f * log_slope * g.beta.largest_p(least_u) * 4 / 3


def cut_to_infinity(g: Enclosed, L: arb) -> arb:
    """∫_L^∞ ρ for a power with ν > 0: by quadrature in L, then in s = ln L, and last by a bound of what is left."""
    ar = g.ar

    def sample(panel: Panel) -> list[arb]:
        points = [s.exp() for s in nodes(ar, panel)]
        values = g.at([inverse_couplings(ar, g.running, [on_cut(X)])[0] for X in points])
        return [value.imag * X * _measure() for value, X in zip(values, points, strict=True)]

    in_s = BoundedIntegrand(arb, sample, lambda panel: tail_bound(g, *surroundings(ar, panel)))
    # As 0.7 > ln 2, this s is beyond ln L.
    s = Fraction(max(_LEAST_S, int(ar.mag(L) * 0.7) + 1) if L > 0 else _LEAST_S)
    # The bound on a panel that is wide beside 1/ν would dwarf the integral.
    step = min(s, Fraction(64, 2 ** math.ceil(g.power.nu).bit_length()))
    total = along_cut(g, L, ball(s).exp())
    largest = ar.mag(total)
    while total.is_finite():
        total += over(ar, in_s, s, s + step)
        s += step
        step *= 2
        largest = max(largest, ar.mag(total))
        bound = tail_bound(g, ball(s), arb(0))
        if bound is None:
            # These bits cannot hold e^s so far out.
            return arb("nan")
        # The bound falls at least like e^(-νs).
        rest = bound / ball(g.power.nu)
        if ar.mag(rest) < largest - ar.bits:
            return total + arb(0, rest)
    return total
