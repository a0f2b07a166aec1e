"""How much a printed number may have been rounded, judged by its whole column.

The *place* of a digit is its power of ten: the last digit of 0.25 is at the place -2.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import pairwise

from precision_fapt.crosscheck.tables.numerals import Numeral

#: From a number of one column to the most that printing may have changed it.
Rounding = Callable[[Numeral], Fraction]

#: The power of two at which the numbers of half and single precision stop growing finer, by their bits.
_FINEST = {11: -24, 24: -149}
#: An input with no more digits than this is short, unless its column is padded with zeros.
_SHORT = 2
#: A whole number, or one with a single decimal, may have been typed if it has no more digits than this.
_TYPED = 5
#: That so many different numbers all end in a zero is no chance.
_MANY = 8
#: The length of the numbers in a column is judged on about this many.
_SAMPLE = 500


def most_digits(column: Iterable[Numeral]) -> int:
    """The significant digits of the longest number."""
    return max((number.digits for number in column), default=0)


def _ends_in_zero(number: Numeral) -> bool:
    return number.place is not None and (number.value / Fraction(10) ** (number.place + 1)).denominator == 1


def _has_idle_last_digit(column: Sequence[Numeral]) -> bool:
    """Whether so many numbers end in a zero that the last place was never filled, as in some PDF sets."""
    return all(map(_ends_in_zero, column)) and len({number.value for number in column}) >= _MANY


def _of_decimals(column: Sequence[Numeral]) -> Rounding:
    """Half a unit of the column's last digit, whether it has fixed decimals or fixed digits.

    A number whose zeros were dropped, such as ``0.`` or ``0.5``, gets no more than its neighbours.
    """
    places = [number.place for number in column if number.place is not None and number.value]
    are_integers = all(not number.mark and not number.place for number in column)
    if are_integers or not places:
        return _not_rounded
    digits = most_digits(column)
    finest = min(places)
    idle_places = 1 if _has_idle_last_digit(column) else 0

    # A million rows then share a few fractions.
    @cache
    def half_unit(place: int) -> Fraction:
        return Fraction(10) ** (place + idle_places) / 2

    def rounding(number: Numeral) -> Fraction:
        if number.place is None:
            return Fraction(0)
        if not number.value:
            return half_unit(min(finest, number.place))
        place_with_all_digits = number.place + number.digits - digits
        return half_unit(max(finest, place_with_all_digits))

    return rounding


def _not_rounded(_: Numeral) -> Fraction:
    return Fraction(0)


def _significant_digits(whole: int) -> int:
    """The digits of a whole number, without the zeros at its end."""
    # Decimal, unlike int, prints any number of digits.
    return len(f"{Decimal(abs(whole))}".rstrip("0"))


def _are_evenly_spaced(multiples: set[int]) -> bool:
    """Whether whole numbers are a grid: four or more a step of one digit apart, or over thirty any step apart."""
    steps = {b - a for a, b in pairwise(sorted(multiples))}
    count = len(multiples - {0})
    return count > 3 and len(steps) == 1 and (count > 30 or _significant_digits(min(steps)) == 1)


def _looks_typed(column: Sequence[Numeral]) -> bool:
    """Whether the numbers are too plain to come from rounding: short, all round, or a round step apart."""
    places = {number.place for number in column if number.place is not None and number.value}
    if not places:
        return True
    # Each number as a multiple of the finest place in the column.
    unit = Fraction(10) ** min(places)
    multiples = {
        (n.value.numerator * unit.denominator) // (n.value.denominator * unit.numerator) for n in column
    }
    nonzero = sorted(multiples - {0})
    longest = max(map(_significant_digits, nonzero[:: len(nonzero) // _SAMPLE + 1]))
    if longest <= _SHORT:
        return True
    # One digit more is still short, unless several numbers show the fixed format of a program.
    lengths = {number.digits for number in column if number.place is not None and number.value}
    has_fixed_format = (len(places) == 1 or len(lengths) == 1) and len(nonzero) > 3
    if longest == _SHORT + 1 and not has_fixed_format:
        return True
    # The twos and fives that divide them all.
    common = math.gcd(10**30, *nonzero)
    have_one_decimal = (unit * common * 10).denominator == 1 and unit <= 1
    if have_one_decimal and longest <= _TYPED:
        return True
    # Rounded numbers would share such a factor by a chance of 1 in 100 at most.
    are_round = common >= 5 and len(nonzero) * math.log10(common) >= 2
    # Long numbers with a last place that was never filled are padded, not round.
    if are_round and not (longest > _TYPED and _has_idle_last_digit(column)):
        return True
    return _are_evenly_spaced(multiples)


def _of_decimal_inputs(column: Sequence[Numeral]) -> Rounding:
    """As `_of_decimals`, but none for a column that looks typed, or for a short number among longer ones."""
    if _looks_typed(column):
        return _not_rounded
    of_decimals = _of_decimals(column)
    has_fixed_decimals = len({number.place for number in column}) == 1

    def rounding(number: Numeral) -> Fraction:
        return Fraction(0) if number.digits <= _SHORT and not has_fixed_decimals else of_decimals(number)

    return rounding


# The rows of a table share the rounding of their inputs if it is the same object.
@cache
def _power_of_two(exponent: int) -> Fraction:
    return Fraction(2) ** exponent


def _of_binary_type(number: Numeral) -> Fraction:
    """A unit in the last binary place: half for the type, and half for printing it with the fewest digits."""
    if not number.bits:
        return Fraction(0)
    size = max(abs(number.value), abs(number.imag))
    # Single precision ends at 2^128.
    exponent = math.frexp(float(min(size, Fraction(2**128))) or math.ulp(0))[1]
    return _power_of_two(max(exponent - number.bits, _FINEST[number.bits]))


def _of_column(column: Sequence[Numeral], of_decimals: Callable[[Sequence[Numeral]], Rounding]) -> Rounding:
    """The larger of the rounding in decimals and in binary. A cell with a unit is judged with those of that unit."""
    if not any(number.unit or number.bits for number in column):
        return of_decimals(column)
    units = {number.unit for number in column}
    by_unit = {unit: of_decimals([number for number in column if number.unit == unit]) for unit in units}
    return lambda number: max(by_unit[number.unit](number), _of_binary_type(number))


def of_values(column: Sequence[Numeral]) -> Rounding:
    """How far each number of a column of values may be from what the code had, in the number's own unit."""
    return _of_column(column, _of_decimals)


def of_inputs(column: Sequence[Numeral]) -> Rounding:
    """As `of_values`, but a short number such as ``0.5`` or ``2`` is exact."""
    return _of_column(column, _of_decimal_inputs)
