"""Panels that keep their distance from an integrand's known singularities.

Their ends are round binary numbers, so that neighbouring integrals meet on the same panels.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.tuning import ELLIPSES

#: An exact point on the path of integration.
Position: TypeAlias = Fraction | int

#: The ρ of a panel's Bernstein ellipse, unless more is known. Each Gauss node then gains four bits.
BERNSTEIN = 4
#: Doubles lay out the panels. They reach this far, and tell two points apart that differ by this share.
_FARTHEST = 2**1000
_RESOLUTION = 2**-48


class Panel(NamedTuple):
    """An interval of the variable of integration, and the ellipse round it in which the integrand is regular."""

    lower: Position
    upper: Position
    rho: float = BERNSTEIN

    def halves(self) -> tuple["Panel", "Panel"]:
        middle = _plain(Fraction(self.lower + self.upper, 2))
        return Panel(self.lower, middle), Panel(middle, self.upper)


def _plain(x: Position) -> Position:
    """An int, if x is whole: panels are cache keys, and an int hashes much faster."""
    return x.numerator if x.denominator == 1 else x


def round_above(*positions: Position) -> int:
    """The first power of two that is no smaller than any of these."""
    return 1 << (math.ceil(max(1, *positions)) - 1).bit_length()


def clearance(start: float, end: float, singularities: Sequence[complex]) -> float:
    """The ρ of the ellipse with foci at the two ends that passes through the nearest singularity."""
    if start == end:
        return math.inf
    axis = min([abs(z - start) + abs(z - end) for z in singularities]) / abs(end - start)
    return axis + math.sqrt(max(axis - 1, 0) * (axis + 1))


def _ellipse(start: float, end: float, singularities: Sequence[complex]) -> float | None:
    """The widest of the usual ellipses that holds no singularity, if any."""
    room = clearance(start, end, singularities)
    return next((rho for rho in ELLIPSES if rho <= room), None)


def _next_edge(start: Position, direction: int, singularities: Sequence[complex]) -> tuple[Position, float]:
    """The other end of the widest panel from ``start`` that ends on a round number, and the ρ of its ellipse."""
    if not -_FARTHEST < start < _FARTHEST:
        raise PrecisionError("the integrand does not decay: no digit was reached")
    x = float(start)
    distance = min([abs(z - x) for z in singularities])
    if distance <= abs(x) * _RESOLUTION or not distance:
        raise PrecisionError("a singularity lies on the path of integration: no digit was reached")
    power = math.frexp(distance)[1] + 2
    while True:
        step = 1 << power if power >= 0 else Fraction(1, 1 << -power)
        edge = direction * (direction * start // step + 1) * step
        if rho := _ellipse(x, float(edge), singularities):
            return _plain(edge), rho
        power -= 1


def march(
    start: Position,
    direction: int,
    singularities: Sequence[complex],
    end: Position | None = None,
    breaks: Sequence[Position] = (),
) -> Iterator[Panel]:
    """Panels from ``start`` to ``end``, or on for ever; none of them straddles a break."""
    # With nothing in the way, panels double in width as they leave the start.
    obstacles = tuple(filter(cmath.isfinite, singularities)) or (complex(start, 2 * math.pi),)
    # The nearest stop comes last.
    stops = sorted({*breaks, *([] if end is None else [end])}, reverse=direction > 0)
    stops = [stop for stop in stops if direction * stop > direction * start]
    while start != end:
        edge, rho = _next_edge(start, direction, obstacles)
        if stops and direction * stops[-1] <= direction * edge:
            edge = stops.pop()
            rho = _ellipse(float(start), float(edge), obstacles) or rho
        yield Panel(start, edge, rho) if direction > 0 else Panel(edge, start, rho)
        start = edge
