"""Panels that keep their distance from an integrand's known singularities.

Their ends are round binary numbers, so that neighbouring integrals meet on the same panels.
"""

import cmath
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from precision_fapt.errors import PrecisionError

Position: TypeAlias = Fraction | int

#: No known singularity lies inside a panel's Bernstein ellipse of this parameter, so that each
#: Gauss node gains at least four bits.
BERNSTEIN = 4


class Panel(NamedTuple):
    """An interval of the variable of integration."""

    lower: Position
    upper: Position

    def halves(self) -> tuple["Panel", "Panel"]:
        middle = _plain(Fraction(self.lower + self.upper, 2))
        return Panel(self.lower, middle), Panel(middle, self.upper)


def _plain(x: Position) -> Position:
    # Panels are cache keys, and an int hashes much faster.
    return x.numerator if x.denominator == 1 else x


def round_above(*positions: Position) -> int:
    """The first power of two that is no smaller than any of these."""
    return 1 << (-(-max(1, *positions) // 1) - 1).bit_length()


def is_clear(start: float, end: float, singularities: Sequence[complex]) -> bool:
    """Whether the panel's ellipse is free of singularities."""
    major_axis = abs(end - start) * (BERNSTEIN + 1 / BERNSTEIN) / 2
    return all(abs(z - start) + abs(z - end) >= major_axis for z in singularities)


@lru_cache(maxsize=8192)
def _next_edge(start: Position, direction: int, singularities: tuple[complex, ...]) -> Position:
    if not -(2**1000) < start < 2**1000:
        raise PrecisionError("the integrand does not decay: no digit was reached")
    x = float(start)
    distance = min(abs(z - x) for z in singularities)
    if distance <= abs(x) * 2**-48 or not distance:
        raise PrecisionError("a singularity lies on the path of integration: no digit was reached")
    power = math.frexp(distance)[1] + 1
    while True:
        step = 1 << power if power >= 0 else Fraction(1, 1 << -power)
        edge = direction * (direction * start // step + 1) * step
        if is_clear(x, float(edge), singularities):
            return _plain(edge)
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
    stops = [*breaks] if end is None else [*breaks, end]
    while start != end:
        edge = _next_edge(start, direction, obstacles)
        for stop in stops:
            if start < stop < edge or edge < stop < start:
                edge = stop
        yield Panel(start, edge) if direction > 0 else Panel(edge, start)
        start = edge
