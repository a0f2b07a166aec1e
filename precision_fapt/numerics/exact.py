"""Exact inputs: every number that a caller gives becomes a Fraction, and never a double."""

import numbers
import re
from collections.abc import Iterator
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from precision_fapt.errors import InputError

#: A str, int, float, Fraction, Decimal, mpf or NumPy scalar. The last two have no static type.
Number: TypeAlias = Any

MAX_DPS = 10_000
MAX_L = 10**9
MAX_POWER = 1_000
MAX_POINTS = 1_000_000
MAX_FILE_BYTES = 100_000_000
MAX_EXPONENT = 100_000

_DIGITS_OF_A_LOGARITHMIC_POINT = 6
_MAX_BINARY_EXPONENT = MAX_EXPONENT * 3322 // 1000 + 4
_UNSIGNED = r"(?:[0-9]++\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_DECIMAL = re.compile(rf"[+-]?{_UNSIGNED}")
_RATIO = rf"{_UNSIGNED}(?:/{_UNSIGNED})?"
_COMPLEX = re.compile(rf"(?:(?P<real>[+-]?{_RATIO})(?=[+-]))?(?P<sign>[+-]?)(?P<imag>{_RATIO})?\*?[ijIJ]")


class Gaussian(NamedTuple):
    """An exact complex number."""

    real: Fraction
    imag: Fraction


def quoted(value: object) -> str:
    """A user's value, short and on one line, for an error message."""
    text = spell(Fraction(value)) if isinstance(value, int | Fraction) else repr(value)
    return text if len(text) <= 40 else f"{text[:24]}…{text[-12:]}"


def rational(value: Number, name: str = "the value") -> Fraction:
    """The exact value of a real input. A float or an mpf means its binary value.

    >>> rational("24/23"), rational("1e-3"), rational(0.5)
    (Fraction(24, 23), Fraction(1, 1000), Fraction(1, 2))
    """
    # A Fraction made from an mpf holds gmpy2's integers, which flint does not take.
    if isinstance(value, Fraction) and type(value.numerator) is type(value.denominator) is int:
        return value
    value = _scalar(value)
    if isinstance(value, str | Decimal):
        return _parse(str(value), name)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        if hasattr(value, "func"):
            raise InputError(f"{name} is a constant with no exact value; round it first, as in +mp.pi")
        _, mantissa, exponent, size = value._mpf_
        if mantissa and abs(exponent + size) > _MAX_BINARY_EXPONENT:
            raise InputError(f"{name} has a decimal exponent beyond the limit of {MAX_EXPONENT:,}")
    if isinstance(value, bool) or not hasattr(value, "as_integer_ratio"):
        raise InputError(f"{name} must be a real number, not {quoted(value)}")
    try:
        top, bottom = value.as_integer_ratio()
    except (ValueError, OverflowError):
        raise InputError(f"{name} must be finite, not {value}") from None
    return Fraction(int(top), int(bottom))


def _scalar(value: Number) -> Number:
    """The number in a NumPy array of no dimensions."""
    return value[()] if getattr(value, "shape", None) == () and not isinstance(value, str) else value


def _parse(text: str, name: str) -> Fraction:
    """A decimal, or a ratio of two."""
    parts = [part.strip() for part in text.replace("−", "-").split("/")]
    if len(parts) > 2 or not all(map(_DECIMAL.fullmatch, parts)):
        raise InputError(
            f"{name} must be a finite real number such as -3, 1e-25 or 24/23, not {quoted(text)}"
        )
    top, *bottom = (_decimal(part, name) for part in parts)
    if bottom == [0]:
        raise InputError(f"{name} divides by zero: {quoted(text)}")
    return top / bottom[0] if bottom else top


def _decimal(text: str, name: str) -> Fraction:
    exponent = text.lower().partition("e")[2].lstrip("+-0")
    if len(exponent) > 9 or abs(Decimal(text).adjusted()) > MAX_EXPONENT:
        raise InputError(
            f"{name} has a decimal exponent beyond the limit of {MAX_EXPONENT:,}: {quoted(text)}"
        )
    return Fraction(Decimal(text))


def gaussian(value: Number, name: str = "the value") -> Gaussian:
    """The exact value of an input that may be complex, such as ``"3-1.5i"``."""
    value = _scalar(value)
    if isinstance(value, str):
        text = value.replace("−", "-").replace(" ", "").removeprefix("(").removesuffix(")")
        if match := _COMPLEX.fullmatch(text):
            imag = match["sign"] + (match["imag"] or "1")
            return Gaussian(rational(match["real"] or 0, name), rational(imag, name))
    elif isinstance(value, Gaussian) or (
        isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    ):
        return Gaussian(rational(value.real, name), rational(value.imag, name))
    return Gaussian(rational(value, name), Fraction(0))


def integer(value: Number, name: str, lowest: int, highest: int) -> int:
    """A whole number in a closed range."""
    if type(value) is int and lowest <= value <= highest:
        return value
    complaint = InputError(f"{name} must be a whole number from {lowest} to {highest:,}, not {quoted(value)}")
    try:
        number = rational(value, name)
    except InputError:
        raise complaint from None
    if number.denominator != 1 or not lowest <= number <= highest:
        raise complaint
    return int(number)


def bounded(value: Number, name: str, limit: int) -> Fraction:
    """A real number of modulus at most ``limit``."""
    number = rational(value, name)
    if abs(number.numerator) > limit * number.denominator:
        raise InputError(f"|{name}| is limited to {limit:,}, not {quoted(value)}")
    return number


def positive(value: Number, name: str) -> Fraction:
    """A real number above zero."""
    number = rational(value, name)
    if number <= 0:
        raise InputError(f"{name} must be positive, not {quoted(value)}")
    return number


class Span:
    """The exact, equally spaced points of ``start:stop:count``, made as they are needed."""

    def __init__(self, text: str, name: str) -> None:
        parts = text.split(":")
        if len(parts) != 3:
            raise InputError(
                f"a range of {name} is start:stop:count or start:stop:count:log, not {quoted(text)}"
            )
        self.start = rational(parts[0], name)
        stop = rational(parts[1], name)
        self.count = integer(parts[2], f"the number of points in {name}", 1, MAX_POINTS)
        self.step = (stop - self.start) / max(self.count - 1, 1)

    def __len__(self) -> int:
        return self.count

    def extremes(self) -> list[Fraction]:
        """The first two points and the last: if these are in range and whole, all are."""
        return [self.start + k * self.step for k in (0, min(1, self.count - 1), self.count - 1)]

    def __iter__(self) -> Iterator[Fraction]:
        bottom = self.start.denominator * self.step.denominator
        first = int(self.start * bottom)
        step = int(self.step * bottom)
        return (Fraction(first + k * step, bottom) for k in range(self.count))

    def __contains__(self, x: object) -> bool:
        return any(x == point for point in self)


def logarithmic_points(text: str, name: str) -> list[Fraction]:
    """The points of ``start:stop:count:log``: evenly spaced in the logarithm, rounded to six digits, and then exact.

    >>> [spell(x) for x in logarithmic_points("-1e-3:-1:3:log", "L")]
    ['-0.001', '-0.0316228', '-1']
    """
    span = Span(text.rpartition(":")[0], name)
    start, _, stop = span.extremes()
    count = len(span)
    if start * stop <= 0:
        raise InputError(f"the ends of a logarithmic range of {name} need the same sign, not {quoted(text)}")
    with localcontext(prec=20, Emax=MAX_EMAX, Emin=MIN_EMIN) as context:
        first, last = (Decimal(end.numerator) / end.denominator for end in (start, stop))
        step = (last / first).ln() / max(count - 1, 1)
        points = [first * (k * step).exp() for k in range(count)]
        context.prec = _DIGITS_OF_A_LOGARITHMIC_POINT
        rounded = [Fraction(+point) for point in points]
    if start != stop and len(set(rounded)) < count:
        raise InputError(f"the points of {quoted(text)} coincide when rounded to six digits; leave out :log")
    return rounded


def spell(number: Fraction | Gaussian) -> str:
    """Text that reads back as exactly this number: a decimal if one exists, else a ratio.

    >>> [spell(Fraction(text)) for text in ("0.201", "24/23", "-1e-50", "300")]
    ['0.201', '24/23', '-1e-50', '300']
    """
    if isinstance(number, Gaussian):
        imag = f"{'-' if number.imag < 0 else '+'}{spell(abs(number.imag))}i" if number.imag else ""
        return spell(number.real) + imag
    # Decimal, unlike str, takes integers of more than 4,300 digits.
    twos = (number.denominator & -number.denominator).bit_length()
    places = max(twos, (number.denominator.bit_length() - twos) // 2 + 1)
    scaled, remainder = divmod(number.numerator * 10**places, number.denominator)
    if remainder:
        return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"
    if not scaled:
        return "0"
    digits = str(Decimal(scaled))
    kept = digits.rstrip("0")
    decimal = Decimal(f"{kept}e{len(digits) - len(kept) - places}")
    return format(decimal, "f" if -7 < decimal.adjusted() < 16 else "e").replace("e+", "e")
