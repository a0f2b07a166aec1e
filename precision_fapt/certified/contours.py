"""Enclosures of the integrals along the cut and round the circle, at a fixed n_f."""

from collections.abc import Callable

from flint import acb, arb

from precision_fapt.certified.coupling import Ball, Moduli, two_loop_term
from precision_fapt.certified.functions import Enclosed
from precision_fapt.certified.quadrature import Integrand, between, nodes, over, surroundings
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.mesh import Panel


def _on_cut(L: Ball) -> Ball:
    return L + acb(0, -arb.pi())


@cached
def density(ar: Arithmetic, g: Enclosed, panel: Panel) -> list[Ball]:
    """ρ at the nodes."""
    return [value.imag / arb.pi() for value in g.at([_on_cut(L) for L in nodes(ar, panel)])]


@cached
def density_bound(ar: Arithmetic, g: Enclosed, panel: Panel) -> Ball | None:
    """A bound of the function around a panel of the cut; it also bounds ρ, as π > 1."""
    return g.bound(_on_cut(surroundings(ar, panel)))


def density_bound_on(g: Enclosed) -> Callable[[Ball], Ball | None]:
    """A bound of ρ on a real interval."""
    return lambda L: g.bound(_on_cut(L))


def along_cut(ar: Arithmetic, g: Enclosed, lower: Ball, upper: Ball) -> Ball:
    """∫ ρ dL."""
    integrand = Integrand(
        lambda panel: density(ar, g, panel), lambda panel: density_bound(ar, g, panel), density_bound_on(g)
    )
    return between(ar, integrand, lower, upper)


def circle(ar: Arithmetic, g: Enclosed, L: Ball) -> Ball:
    """Γ2 = ∫_0^1 Re g(L - iπt) dt."""
    down = acb(0, -arb.pi())
    integrand = Integrand(
        lambda panel: [value.real for value in g.at([L + down * t for t in nodes(ar, panel)])],
        lambda panel: g.bound(L + down * surroundings(ar, panel)),
        lambda t: g.bound(L + down * t, closed=True),
    )
    if g.running.loops > 1 or not L.is_zero():
        return over(ar, integrand, 0, 1)
    # The circle starts on the one-loop pole; there the integrand is a pure power of t.
    return g.at([down])[0].real / ball(1 - g.power.nu)


def _tail_bound(g: Enclosed, s: Ball) -> Ball | None:
    """A bound of X ρ(X) at X = e^s, for s in a rectangle far to the right."""
    least, most = s.real.lower().exp(), s.real.upper().exp()
    if not (least >= 96 and abs(s) + 1 <= least / 6):
        return None
    bounds = Moduli(least * 3 / 4, most * 13 / 10)
    reach = two_loop_term(g.running) / bounds.least
    slope = abs(ball(g.power.nu)) * (1 + reach) + abs(ball(g.power.nu1)) * reach
    return g.power_bound(bounds) * slope * 4 / 3


def cut_to_infinity(ar: Arithmetic, g: Enclosed, L: Ball) -> Ball:
    """∫_L^∞ ρ for a power with ν > 0, by quadrature in s = ln L and a bound of what is left."""

    def sample(panel: Panel) -> list[Ball]:
        points = [s.exp() for s in nodes(ar, panel)]
        values = g.at([_on_cut(X) for X in points])
        return [value.imag * X / arb.pi() for value, X in zip(values, points, strict=True)]

    tail = Integrand(sample, lambda panel: _tail_bound(g, surroundings(ar, panel)), lambda _: None)
    edge = max(6, int(ar.mag(L) * 0.7) + 1) if L > 0 else 6
    total = along_cut(ar, g, L, arb(edge).exp())
    largest = ar.mag(total)
    while True:
        total += over(ar, tail, edge, 2 * edge)
        edge, largest = 2 * edge, max(largest, ar.mag(total))
        rest = _tail_bound(g, acb(edge))
        assert rest is not None
        rest /= ball(g.power.nu)
        if ar.mag(rest) < largest - ar.bits:
            return total + arb(0, rest)
