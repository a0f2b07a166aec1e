"""The ways towards L = 0 and towards the Landau point, and the points on them.

A *distance* is |L| or |L - L0|. Most points are not round, since rounding is often kind to a round number.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import rational, spell
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.numerics.precision import Formula, to_digits
from precision_fapt.physics.qcd.scheme import Scheme

from .measuring import decades

NEAREST = Fraction(1, 10**20)
FARTHEST = Fraction(3)
#: The Landau point is found to this many digits.
_LANDAU_DIGITS = 120
#: Its multiples, less their whole parts, spread evenly and never repeat.
_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
#: Beyond the usual distances, a ladder has points in no more decades than these.
_MOST_DECADES = 40
#: A precision must have this many bits left to tell a point from the Landau point.
_BITS_TO_TELL_APART = 6


def rounded(x: Fraction, digits: int) -> Fraction:
    """A positive number to so many significant digits."""
    unit = Fraction(10) ** (math.floor(decades(x)) + 1 - digits)
    return round(x / unit) * unit


def scattered(low: Fraction, high: Fraction, count: int) -> list[Fraction]:
    """Numbers of nine digits between two positive ones. The same request gives the same numbers."""
    start = decades(low) * 1000
    shares = (Fraction((start + k) * _GOLDEN_RATIO % 1) for k in range(count))
    return sorted((rounded(low + (high - low) * share, 9) for share in shares), reverse=True)


def round_numbers(low: Fraction, high: Fraction) -> list[Fraction]:
    """1, 2, 3, 5 and 7 times the powers of ten, from ``low`` to ``high``."""
    powers = range(math.floor(decades(low)) - 1, math.ceil(decades(high)) + 1)
    numbers = (digit * Fraction(10) ** power for power in powers for digit in (1, 2, 3, 5, 7))
    return [x for x in numbers if low <= x <= high]


def short(distance: Fraction) -> str:
    """A distance for a sentence."""
    return spell(rounded(distance, 3))


class Side(NamedTuple):
    """The points left or right of L = 0 or of the Landau point, between two distances."""

    centre: Fraction
    sign: int
    nearest: Fraction
    farthest: Fraction

    @property
    def name(self) -> str:
        return f"{'right' if self.sign > 0 else 'left'} of {'the Landau point' if self.centre else 'L = 0'}"

    @property
    def symbol(self) -> str:
        """How its distance is written."""
        return "|L - L0|" if self.centre else "|L|"

    def at(self, distance: Fraction) -> Fraction:
        """The L at a distance, as a decimal that is no longer than it must be."""
        unit = Fraction(10) ** (math.floor(decades(distance)) - 8)
        return round(self.centre / unit) * unit + self.sign * distance

    def distance(self, L: Fraction) -> Fraction:
        """The inverse of `at`."""
        gap = abs(L - self.centre)
        return rounded(gap, 7) if self.centre else gap

    def span(self, near: Fraction, far: Fraction) -> str:
        """A range of distances in words."""
        if short(near) == short(far):
            return f"{self.symbol} = {short(near)}"
        return f"{short(near)} ≤ {self.symbol} ≤ {short(far)}"

    def ladder(self, bits: int) -> list[Fraction]:
        """Three points in each decade, from far to near, as long as these bits tell them from the centre."""
        powers = range(math.floor(decades(self.nearest)) - 1, math.ceil(decades(self.farthest)) + 1)
        distances = {self.nearest, self.farthest}
        usual = (power for power in powers if decades(NEAREST) <= power <= decades(FARTHEST))
        for power in {*usual, *powers[:: len(powers) // _MOST_DECADES + 1]}:
            unit = Fraction(10) ** power
            distances |= {unit, *scattered(unit * 9 / 5, unit * 5 / 2, 1), *scattered(4 * unit, 5 * unit, 1)}
        nearest = max(self.nearest, abs(self.centre) / 2 ** (bits - _BITS_TO_TELL_APART))
        return [self.at(x) for x in sorted(distances, reverse=True) if nearest <= x <= self.farthest]


def landau_point_of(scheme: Scheme) -> Fraction:
    """Where the real coupling of the lowest flavours ends; 0 if it never does."""
    running = scheme.running(scheme.nf or 3)
    with working("flint", ROUGH) as ar:
        is_zero = abs(float(running.landau_point(ar))) < 1e-12
    if is_zero or not running.has_landau_point:
        return Fraction(0)
    return rational(to_digits(Formula(running.landau_point, twice=True), _LANDAU_DIGITS, "flint").value)


def default_sides(landau_point: Fraction) -> list[Side]:
    """Both sides of L = 0, and of the Landau point if that is another. Two that face each other meet halfway."""
    sides = []
    for centre, other in dict.fromkeys([(Fraction(0), landau_point), (landau_point, Fraction(0))]):
        for sign in (-1, 1):
            gap = sign * (other - centre)
            farthest = round_numbers(gap / 10, gap / 2)[-1] if gap > 0 else FARTHEST
            sides.append(Side(centre, sign, NEAREST, farthest))
    return sides


def sides_of(points: Iterable[Fraction], landau_point: Fraction) -> dict[Side, list[Fraction]]:
    """The points by the side that each is on, which reaches as far as they do. L = 0 is on none."""
    groups: dict[tuple[Fraction, int], list[Fraction]] = {}
    for L in points:
        centre = landau_point if abs(L - landau_point) < abs(L) else Fraction(0)
        if centre != L:
            groups.setdefault((centre, 1 if centre < L else -1), []).append(L)
    sides = {}
    for (centre, sign), own in sorted(groups.items()):
        side = Side(centre, sign, NEAREST, FARTHEST)
        distances = [side.distance(L) for L in own]
        sides[side._replace(nearest=min(distances), farthest=max(distances))] = own
    return sides
