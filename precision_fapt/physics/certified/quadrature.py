"""Gauss–Legendre quadrature with a proved remainder."""

import math
from collections.abc import Callable
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from flint import arb

from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.physics.certified.constants import NAN, Ball, around


class Integrand(NamedTuple):
    """An analytic function, or its real or imaginary part."""

    #: Its values at the `nodes` of a panel.
    sample: Callable[[Panel], list[Ball]]
    #: A bound of the function on the panel's `surroundings`, or None if it may not be analytic there.
    bound: Callable[[Panel], Ball | None]
    #: A bound on a real interval alone, or None.
    bound_on: Callable[[Ball], Ball | None]
    is_complex: bool = False

    def within(self, radius: Ball) -> Ball:
        return around(radius) if self.is_complex else arb(0, radius)


@cached
def _rule(ar: Arithmetic) -> tuple[list[Ball], list[Ball], Ball]:
    """Nodes and weights on [0, 1], and the remainder per unit of width and of bound."""
    n = ar.bits // 4 + 2
    pairs = [arb.legendre_p_root(n, k, weight=True) for k in range(n)]
    # (64/15) ρ^(2 - 2n)/(ρ² - 1) on an interval of width 2, with ρ = 4.
    remainder = arb(64) / 15 / arb(16) ** (n - 1) / 15 / 2
    return [(1 + x) / 2 for x, _ in pairs], [weight / 2 for _, weight in pairs], remainder


def _ends(panel: Panel) -> tuple[Ball, Ball]:
    return ball(Fraction(panel.lower)), ball(Fraction(panel.upper - panel.lower))


def nodes(ar: Arithmetic, panel: Panel) -> list[Ball]:
    """Balls around the Gauss nodes."""
    lower, width = _ends(panel)
    return [lower + width * x for x in _rule(ar)[0]]


@cached
def surroundings(ar: Arithmetic, panel: Panel) -> tuple[Ball, Ball]:
    """The centre and the radius of a disc around the panel's Bernstein ellipse with ρ = 4."""
    lower, width = _ends(panel)
    return lower + width / 2, width * 17 / 16


def _halves(panel: Panel) -> tuple[Panel, Panel]:
    """Split at the roundest point, so that different integrals share their panels."""
    width = Fraction(panel.upper - panel.lower)
    step = Fraction(2) ** (width.numerator.bit_length() - width.denominator.bit_length() + 1)
    while not (middle := (panel.lower // step + 1) * step) < panel.upper:
        step /= 2
    point = middle.numerator if middle.denominator == 1 else middle
    return Panel(panel.lower, point), Panel(point, panel.upper)


def _or_infinite(bound: Ball | None) -> Ball:
    return arb(math.inf) if bound is None else bound


def over(ar: Arithmetic, integrand: Integrand, lower: Position, upper: Position, finest: Ball = 1) -> Ball:
    """∫ between exact limits in ascending order. Panels may shrink to the rounding of ``finest``."""
    _, weights, remainder = _rule(ar)
    total, panels = arb(0), [Panel(lower, upper)] if lower < upper else []
    while panels:
        panel = panels.pop()
        _, width = _ends(panel)
        if (bound := integrand.bound(panel)) is not None:
            total += width * (
                sum(map(mul, weights, integrand.sample(panel))) + integrand.within(bound * remainder)
            )
        elif width < finest * arb(2) ** (LONG_CHAIN - ar.bits):
            # The path runs into a singularity, as far as these bits can tell.
            return NAN if integrand.is_complex else arb("nan")
        else:
            panels += _halves(panel)
    return total


def between(ar: Arithmetic, integrand: Integrand, lower: Ball, upper: Ball) -> Ball:
    """∫ between limits that are themselves balls."""
    if not (lower.is_finite() and upper.is_finite()):
        return arb("nan")
    start, end = ar.fraction(lower), ar.fraction(upper)
    total = over(ar, integrand, start, end) if start <= end else -over(ar, integrand, end, start)
    for limit in (lower, upper):
        if not limit.is_exact():
            total += integrand.within(limit.rad() * _or_infinite(integrand.bound_on(limit)))
    return total
