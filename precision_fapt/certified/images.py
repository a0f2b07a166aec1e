"""Enclosures of ρ, 𝔄, 𝒜 and Γ3, at a fixed n_f or with one-loop thresholds."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb

from precision_fapt.analytic.functions import Power
from precision_fapt.certified.contours import (
    along_cut,
    circle,
    cut_to_infinity,
    density,
    density_bound,
    density_bound_on,
)
from precision_fapt.certified.coupling import Ball, two_loop_term
from precision_fapt.certified.functions import Enclosed
from precision_fapt.certified.quadrature import Integrand, between, nodes, surroundings
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.mesh import Panel
from precision_fapt.qcd.coefficients import b0
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Flavours, Lambda, Scheme
from precision_fapt.resummation.models import Mixture


class Piece(NamedTuple):
    """A flavour region in its own variable L + λ_f: the function, the point, and the ends if finite."""

    g: Enclosed
    L: Ball
    lower: Ball | None
    upper: Ball | None


def log_lambda(scheme: Scheme, nf: int) -> Ball:
    """ln Λ_f². Thresholds are crossed at one loop, where 1/α_s = β_f ln(Q²/Λ_f²) is continuous."""
    anchor = scheme.anchor
    assert anchor is not None
    if isinstance(anchor, Lambda):
        log = ball(anchor.value**2).log()
    else:
        u, c = 4 * arb.pi() / ball(b0(anchor.nf) * anchor.value), two_loop_term(scheme.running(anchor.nf))
        log = ball(anchor.Q2).log() - u + c * (u + c).log()
    for before, after, mass, _, _ in scheme.path(anchor.nf, nf):
        threshold = ball(mass**2).log()
        log = threshold - (threshold - log) * ball(b0(before) / b0(after))
    return log


def pieces(power: Power, model: Mixture | None, flavours: Flavours, L: Ball) -> list[Piece]:
    """The regions, ascending."""
    if isinstance(flavours, Running):
        return [Piece(Enclosed(power, flavours, model), L, None, None)]
    logs = {nf: log_lambda(flavours, nf) for nf in range(3, 4 + len(flavours.masses))}
    edges = [None, *(ball(mass**2).log() for mass in flavours.masses), None]
    return [
        Piece(
            Enclosed(power, Running(nf, 1), model),
            L + logs[3] - logs[nf] if nf > 3 else L,
            *(None if edge is None else edge - logs[nf] for edge in edges[nf - 3 : nf - 1]),
        )
        for nf in logs
    ]


def rho(piece: Piece) -> Ball:
    """ρ in the region that holds the point."""
    return piece.g.at([acb(piece.L, -arb.pi())])[0].imag / arb.pi()


def _by_circle(ar: Arithmetic, g: Enclosed, L: Ball) -> Ball:
    """𝔄 at a fixed n_f, for any ν: along the cut to a round point, then up its circle."""
    far = 2 ** max(3, int(ar.mag(L))) if L > 0 else 8
    return along_cut(ar, g, L, arb(far)) + _beyond(ar, g, far)


@cached
def _beyond(ar: Arithmetic, g: Enclosed, far: int) -> Ball:
    return circle(ar, g, arb(far)) + g.power_correction(arb(far))


def _from_the_point_on(
    ar: Arithmetic, regions: list[Piece], last: Callable[[Arithmetic, Enclosed, Ball], Ball]
) -> Ball:
    total = arb(0)
    for g, L, lower, upper in regions:
        start = L if lower is None else L.max(lower)
        if upper is None:
            total += last(ar, g, start)
        elif not start > upper:
            total += along_cut(ar, g, start.min(upper), upper)
    return total


def minkowski(ar: Arithmetic, regions: list[Piece]) -> Ball:
    """𝔄."""
    return _from_the_point_on(ar, regions, _by_circle)


def gamma3(ar: Arithmetic, regions: list[Piece]) -> Ball:
    """Γ3, which does not use the circle."""
    return -_from_the_point_on(ar, regions, cut_to_infinity)


def _fermi_bound(w: Ball) -> Ball | None:
    """A bound of 1/|1 + e^w| on a rectangle that is clear of its poles."""
    low = w.real.lower()
    if low >= 1:
        return 1 / low.expm1()
    if w.real <= -1:
        return arb(2)
    # |1 + e^w| ≥ sin 3 > 1/8 in the strip.
    return arb(8) if abs(w.imag) <= 3 else None


@cached
def _exponentials(ar: Arithmetic, panel: Panel, side: int) -> list[Ball]:
    return [(side * L).exp() for L in nodes(ar, panel)]


def _weighted(ar: Arithmetic, g: Enclosed, L: Ball, side: int) -> Integrand:
    """ρ(L')/(1 + e^(side (L' - L)))."""
    factor = (-side * L).exp()

    def sample(panel: Panel) -> list[Ball]:
        pairs = zip(density(ar, g, panel), _exponentials(ar, panel, side), strict=True)
        return [value / (1 + factor * exponential) for value, exponential in pairs]

    def bound(panel: Panel) -> Ball | None:
        weight = _fermi_bound(side * (surroundings(ar, panel) - L))
        size = None if weight is None else density_bound(ar, g, panel)
        return None if size is None else size * weight

    return Integrand(sample, bound, density_bound_on(g))


def _outward(ar: Arithmetic, g: Enclosed, L: Ball, start: Ball, side: int) -> Ball:
    """∫ of `_weighted` over the half line on one side of ``start``, the far end by a bound."""
    growth = max(-g.power.nu, Fraction(0))
    reference = g.bound(acb(L, -arb.pi()))
    goal, distance = ar.mag(reference) - ar.bits, 32 * math.ceil(max(ar.bits * 0.7, 2 * float(growth)) / 32)
    while True:
        end = arb(32 * round(float(L) / 32) + side * (distance + 16))
        rest = 2 * (side * (L - end)).exp() * g.bound_on_cut(abs(end).max(ball(2 * growth)))
        if side * (end - start) > 0 and ar.mag(rest) < goal:
            return side * between(ar, _weighted(ar, g, L, side), start, end) + arb(0, rest)
        distance *= 2


def euclidean(ar: Arithmetic, regions: list[Piece]) -> Ball:
    """𝒜. In the last region, 𝔄 is taken out at a round point so that both tails die exponentially."""
    total = arb(0)
    for g, L, lower, upper in regions:
        if upper is None:
            upper = arb(2 * math.ceil(float(L if lower is None else L.max(lower)) / 2))
            total += _by_circle(ar, g, upper) - _outward(ar, g, L, upper, 1)
        if lower is None:
            total += _outward(ar, g, L, upper, -1)
        else:
            total += between(ar, _weighted(ar, g, L, -1), lower, upper)
    return total
