"""How much a printed number may have been rounded, judged by its whole column."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from precision_fapt.crosscheck.numerals import Numeral

Rounding = Callable[[Numeral], Fraction]

#: A column of inputs with no more digits than this was typed, not rounded; a lone number needs fewer.
_SHORT_COLUMN, _SHORT_CELL = 3, 2


def most_digits(column: Iterable[Numeral]) -> int:
    """The significant digits of the longest number."""
    return max((number.digits for number in column), default=0)


def of_values(column: Sequence[Numeral]) -> Rounding:
    """Half a unit of the column's last digit, whether it has fixed decimals or fixed digits.

    A number whose zeros were dropped, such as ``0.`` or ``0.5``, gets no more than its neighbours.
    """
    places = [number.place for number in column if number.place is not None and number.value]
    digits, finest = most_digits(column), min(places, default=0)
    halves: dict[int, Fraction] = {}

    def rounding(number: Numeral) -> Fraction:
        if number.place is None or not places:
            return Fraction(0)
        place = (
            max(finest, number.place + number.digits - digits) if number.value else min(finest, number.place)
        )
        return halves.get(place) or halves.setdefault(place, Fraction(10) ** place / 2)

    return rounding


def _is_typed(column: Sequence[Numeral]) -> bool:
    """Whether the numbers are too regular to come from rounding: short, all round, or evenly spaced."""
    printed = [(number, number.place) for number in column if number.place is not None and number.value]
    if all(
        (n.value / Fraction(10) ** (place + n.digits - _SHORT_COLUMN)).denominator == 1
        for n, place in printed
    ):
        return True
    unit = Fraction(10) ** min(place for _, place in printed)
    whole = sorted({int(number.value / unit) for number in column if number.place is not None})
    roundness = math.gcd(10**30, *whole)
    if roundness >= 5 and len(whole) * math.log10(roundness) >= 3:
        return True
    return len(whole) > 4 and len({b - a for a, b in pairwise(whole)}) == 1


def of_inputs(column: Sequence[Numeral]) -> Rounding:
    """As `of_values`, but a short number such as ``0.5`` or ``2`` is exact."""
    if _is_typed(column):
        return lambda number: Fraction(0)
    rounding, padded = of_values(column), len({number.place for number in column}) == 1

    def of_cell(number: Numeral) -> Fraction:
        return Fraction(0) if number.digits <= _SHORT_CELL and not padded else rounding(number)

    return of_cell
