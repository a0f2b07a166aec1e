"""Gauss–Legendre quadrature with a proved remainder: statement 6.

The remainder on a panel follows from a bound of the integrand on the panel's Bernstein ellipse, with ρ = 4. A panel
for which there is no such bound is split.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import Generic, NamedTuple

from flint import arb

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.physics.certified.constants import RealOrComplex, nan_like, widened


@dataclass(frozen=True)
class BoundedIntegrand(Generic[RealOrComplex]):
    """An analytic function, or its real or imaginary part, with bounds of the analytic function's modulus."""

    #: `arb` if its values are real, and else `acb`.
    kind: type[RealOrComplex]
    #: Its values at the `nodes` of a panel. It is asked only after `bound` has given a bound for that panel.
    sample: Callable[[Panel], list[RealOrComplex]]
    #: A bound on the panel's `surroundings`, or None if the function may not be analytic there.
    bound: Callable[[Panel], arb | None]
    #: A bound on a short real interval, or None. Only `between` needs it, for limits that are not exact.
    bound_on: Callable[[arb], arb | None] = lambda _: None


class _Rule(NamedTuple):
    """A Gauss–Legendre rule on [0, 1]."""

    nodes: list[arb]
    weights: list[arb]
    #: Its error is at most this times the width of the panel, times the bound of the integrand.
    remainder: arb


@cached
def _rule(ar: Arithmetic) -> _Rule:
    """The rule for this precision. Each node gains a factor ρ² = 16, which is four bits."""
    n = ar.bits // 4 + 2
    pairs = [arb.legendre_p_root(n, k, weight=True) for k in range(n)]
    # (64/15) ρ^(2 - 2n)/(ρ² - 1) on an interval of width 2.
    remainder = arb(64) / 15 / arb(16) ** (n - 1) / 15 / 2
    return _Rule([(1 + x) / 2 for x, _ in pairs], [weight / 2 for _, weight in pairs], remainder)


def _start_and_width(panel: Panel) -> tuple[arb, arb]:
    return ball(Fraction(panel.lower)), ball(Fraction(panel.upper - panel.lower))


def nodes(ar: Arithmetic, panel: Panel) -> list[arb]:
    """Balls around the Gauss nodes of a panel."""
    start, width = _start_and_width(panel)
    return [start + width * x for x in _rule(ar).nodes]


def surroundings(ar: Arithmetic, panel: Panel) -> tuple[arb, arb]:
    """The centre and the radius of a disc around the panel's Bernstein ellipse."""
    start, width = _start_and_width(panel)
    # The ellipse's long half axis is (ρ + 1/ρ)/4 of the width.
    return start + width / 2, width * 17 / 16


def _split(panel: Panel) -> tuple[Panel, Panel]:
    """The two parts of a panel, cut at its roundest binary number so that different integrals share their panels."""
    width = Fraction(panel.upper - panel.lower)
    step = Fraction(2) ** (width.numerator.bit_length() - width.denominator.bit_length() + 1)
    while True:
        first_multiple = (panel.lower // step + 1) * step
        if first_multiple < panel.upper:
            break
        step /= 2
    point = first_multiple.numerator if first_multiple.denominator == 1 else first_multiple
    return Panel(panel.lower, point), Panel(point, panel.upper)


def over(
    ar: Arithmetic,
    integrand: BoundedIntegrand[RealOrComplex],
    lower: Position,
    upper: Position,
    finest: arb | int = 1,
) -> RealOrComplex:
    """The integral between exact limits, ``lower`` ≤ ``upper``.

    It is NaN if a panel has no bound even when it is as narrow as the rounding of a number of the size ``finest``.
    """
    rule = _rule(ar)
    total = integrand.kind(0)
    panels = [Panel(lower, upper)] if lower < upper else []
    while panels:
        panel = panels.pop()
        _, width = _start_and_width(panel)
        bound = integrand.bound(panel)
        if bound is not None:
            mean = sum(map(mul, rule.weights, integrand.sample(panel)), integrand.kind(0))
            total += width * widened(mean, bound * rule.remainder)
        elif width < finest * arb(2) ** (LONG_CHAIN - ar.bits):
            # The path runs into a singularity, as far as these bits can tell.
            return nan_like(total)
        else:
            panels += _split(panel)
    return total


def between(
    ar: Arithmetic, integrand: BoundedIntegrand[RealOrComplex], lower: arb, upper: arb
) -> RealOrComplex:
    """The integral between limits that are themselves balls, in either order.

    It is taken between their centres. Each limit then adds its radius times a bound of the integrand there.
    """
    if not (lower.is_finite() and upper.is_finite()):
        return nan_like(integrand.kind(0))
    start, end = ar.fraction(lower), ar.fraction(upper)
    total = over(ar, integrand, start, end) if start <= end else -over(ar, integrand, end, start)
    for limit in (lower, upper):
        if not limit.is_exact():
            bound = integrand.bound_on(limit)
            total = widened(total, limit.rad() * (arb(math.inf) if bound is None else bound))
    return total
