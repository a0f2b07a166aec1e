"""A finished number with its error, and the digits of it that may be printed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from mpmath import mp

_LOG10_2 = math.log10(2)

if TYPE_CHECKING:

    class Mpf:
        """An mpf, or an mpc at a complex point, as a type checker sees it: mpmath declares no types."""

        real: "Mpf"
        imag: "Mpf"

        def __float__(self) -> float: ...
        def __complex__(self) -> complex: ...
        def __int__(self) -> int: ...
        def as_integer_ratio(self) -> tuple[int, int]: ...
        def __abs__(self) -> "Mpf": ...
        def __add__(self, other: Any) -> "Mpf": ...
        def __lt__(self, other: Any) -> bool: ...

        __neg__ = __pos__ = conjugate = sqrt = __abs__
        __sub__ = __mul__ = __truediv__ = __pow__ = __add__
        __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rpow__ = __add__
        __le__ = __gt__ = __ge__ = __lt__

else:
    Mpf = mp.mpf


@dataclass(frozen=True)
class Value:
    """``value`` ± ``error``, both mpf. Arithmetic on it is exact, whatever ``mp.dps`` is."""

    value: Any
    error: Any

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickled mpf comes back rounded to the precision of the process that reads it.
        return _restore, (binary(self.value), binary(self.error))

    def __neg__(self) -> "Value":
        return Value(mp.fneg(self.value, exact=True), self.error)

    def __add__(self, other: "Value") -> "Value":
        bits = max(self.value._mpf_[3], other.value._mpf_[3]) + 64
        total = mp.fadd(self.value, other.value, prec=bits)
        return Value(total, _add_up(self.error, other.error, mp.ldexp(size(total), -bits)))

    def __sub__(self, other: "Value") -> "Value":
        return self + -other

    @property
    def is_zero(self) -> bool:
        """Whether zero lies within the error."""
        return size(self.value) <= self.error

    def printed(self, dps: int) -> tuple[str, str]:
        """At most ``dps`` digits that are right, and a bound on the error of that text."""
        if self.is_zero:
            return "0", upper_bound(_add_up(self.error, size(self.value) if self.value else mp.zero))
        known = log10(self.value) - log10(self.error)
        digits = dps if known >= dps + 1 else int(known) - 1
        if digits < 1:
            return "0", upper_bound(_add_up(self.error, size(self.value)))
        text = decimal(self.value, digits)
        bits = 4 * digits + 64
        rounding = mp.fsub(read(text, bits), self.value, prec=bits)
        return text, upper_bound(_add_up(self.error, size(rounding), mp.ldexp(size(self.value), 4 - bits)))


def _restore(value: tuple[int, ...], error: tuple[int, ...]) -> Value:
    return Value(mp.ldexp(*value), mp.ldexp(*error))


def binary(x: Any) -> tuple[int, int]:
    """The signed mantissa and the exponent of a finite mpf."""
    sign, mantissa, exponent, _ = x._mpf_
    return int(-mantissa if sign else mantissa), int(exponent)


def _add_up(total: Any, *errors: Any) -> Any:
    """A sum of errors, rounded upward."""
    for error in errors:
        total = mp.fadd(total, error, prec=30, rounding="u")
    return total


def joined(parts: Sequence[Value]) -> Any:
    """An mpf from one value, or an mpc from a real and an imaginary part, unrounded."""
    return parts[0].value if len(parts) == 1 else mp.make_mpc(tuple(part.value._mpf_ for part in parts))


def power_of_two(exponent: float) -> Any:
    """The least whole power of two that is no smaller than 2^exponent, as an mpf."""
    return mp.ldexp(mp.one, math.ceil(exponent))


def size(x: Any) -> Any:
    """|x|, unrounded."""
    return mp.fneg(x, exact=True) if x._mpf_[0] else x


def log10(x: Any) -> float:
    """log10 |x| of an mpf of any size."""
    _, mantissa, exponent, _ = x._mpf_
    if not mantissa:
        return -math.inf if x == 0 else math.inf
    return math.log10(int(mantissa)) + int(exponent) * _LOG10_2


def read(text: str, bits: int) -> Any:
    """Decimal text as an mpf of ``bits`` bits."""
    return mp.mpf(text, prec=bits, rounding="n")


def decimal(x: Any, digits: int) -> str:
    """``x`` rounded to ``digits`` significant digits, trailing zeros kept."""
    if not x:
        return "0"
    text = mp.nstr(x, digits, strip_zeros=False, min_fixed=-5, max_fixed=digits)
    return text.replace(".e", "e").removesuffix(".")


def upper_bound(error: Any) -> str:
    """Two digits that are no smaller than ``error``."""
    if not error:
        return "0"
    padded = mp.fmul(error, 1.06, prec=53)
    return mp.nstr(padded, 2, strip_zeros=False, min_fixed=0, max_fixed=0)
