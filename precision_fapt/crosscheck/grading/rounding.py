"""How much a printed number may have been rounded, judged by its whole column."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise

from precision_fapt.crosscheck.tables.numerals import Numeral

Rounding = Callable[[Numeral], Fraction]

#: The power of two at which the numbers of half and single precision stop growing finer, by their bits.
_FINEST = {11: -24, 24: -149}
#: An input with no more digits than this is short, unless its column is padded with zeros.
_SHORT = 2


def most_digits(column: Iterable[Numeral]) -> int:
    """The significant digits of the longest number."""
    return max((number.digits for number in column), default=0)


def _padding(column: Sequence[Numeral]) -> int:
    """One if so many numbers end in a zero that the last place was never filled, as in some PDF sets."""
    ends_in_zero = (
        n.place is not None and (n.value / Fraction(10) ** (n.place + 1)).denominator == 1 for n in column
    )
    return int(len(column) > 7 and all(ends_in_zero) and len({number.value for number in column}) > 7)


def _of_decimals(column: Sequence[Numeral]) -> Rounding:
    """Half a unit of the column's last digit, whether it has fixed decimals or fixed digits.

    A number whose zeros were dropped, such as ``0.`` or ``0.5``, gets no more than its neighbours.
    """
    places = [number.place for number in column if number.place is not None and number.value]
    if all(not number.mark and not number.place for number in column):
        places = []  # whole numbers throughout
    digits, finest = most_digits(column), min(places, default=0)
    padding = _padding(column)
    halves: dict[int, Fraction] = {}

    def rounding(number: Numeral) -> Fraction:
        if number.place is None or not places:
            return Fraction(0)
        place = (
            max(finest, number.place + number.digits - digits) if number.value else min(finest, number.place)
        )
        return halves.get(place) or halves.setdefault(place, Fraction(10) ** (place + padding) / 2)

    return rounding


def _is_typed(column: Sequence[Numeral]) -> bool:
    """Whether the numbers are too plain to come from rounding: short, all round, or a round step apart."""
    printed = [(number, number.place) for number in column if number.place is not None and number.value]
    if not printed:
        return True
    unit = Fraction(10) ** min(place for _, place in printed)
    in_units = {
        n.value.numerator * unit.denominator // (n.value.denominator * unit.numerator) for n in column
    }
    whole = sorted(in_units - {0})
    longest = max(len(f"{Decimal(abs(x))}".rstrip("0")) for x in whole[:: len(whole) // 500 + 1])
    uniform = 1 in (len({place for _, place in printed}), len({number.digits for number, _ in printed}))
    if longest <= _SHORT or (longest == _SHORT + 1 and not (uniform and len(whole) > 3)):
        return True
    roundness = math.gcd(10**30, *whole)
    if (unit * roundness * 10).denominator == 1 and unit <= 1 and longest <= 5:
        return True
    # Long numbers with a last place that was never filled are padded, not round.
    if roundness >= 5 and len(whole) * math.log10(roundness) >= 2 and not (longest > 5 and _padding(column)):
        return True
    steps = {b - a for a, b in pairwise(sorted(in_units))}
    return (
        len(whole) > 3
        and len(steps) == 1
        and (len(whole) > 30 or len(f"{Decimal(min(steps))}".rstrip("0")) == 1)
    )


def _of_decimal_inputs(column: Sequence[Numeral]) -> Rounding:
    if _is_typed(column):
        return lambda number: Fraction(0)
    rounding, padded = _of_decimals(column), len({number.place for number in column}) == 1

    def of_cell(number: Numeral) -> Fraction:
        return Fraction(0) if number.digits <= _SHORT and not padded else rounding(number)

    return of_cell


@cache
def _power_of_two(exponent: int) -> Fraction:
    return Fraction(2) ** exponent


def _of_its_type(number: Numeral) -> Fraction:
    """A unit in the last binary place: half for the type, and half for printing it with the fewest digits."""
    size = float(min(max(abs(number.value), abs(number.imag)), Fraction(2**128)))
    exponent = math.frexp(size or math.ulp(0))[1] - number.bits
    return _power_of_two(max(exponent, _FINEST[number.bits]))


def _of_column(column: Sequence[Numeral], of_decimals: Callable[[Sequence[Numeral]], Rounding]) -> Rounding:
    """Cells that carry a unit are judged with those of the same unit."""
    if not any(number.unit or number.bits for number in column):
        return of_decimals(column)
    by_unit = {unit: of_decimals([n for n in column if n.unit == unit]) for unit in {n.unit for n in column}}
    return lambda number: max(
        by_unit[number.unit](number), _of_its_type(number) if number.bits else Fraction(0)
    )


def of_values(column: Sequence[Numeral]) -> Rounding:
    """How far each number may be from what the code had, in the number's own unit."""
    return _of_column(column, _of_decimals)


def of_inputs(column: Sequence[Numeral]) -> Rounding:
    """As `of_values`, but a short number such as ``0.5`` or ``2`` is exact."""
    return _of_column(column, _of_decimal_inputs)
