"""From an engine's numbers to whole multiples of 2^-places, and back."""

import math
from typing import Any, TypeAlias

from gmpy2 import mpz
from mpmath import mp

from precision_fapt.numerics.number_types import Complex, Real

#: gmpy2's mpz, or an int, which behave alike.
Whole: TypeAlias = int
#: The real and the imaginary part of a complex number.
WholePair: TypeAlias = tuple[Whole, Whole]

#: The places that a kernel keeps beyond the precision. The errors of a few thousand steps fit in them.
SPARE_PLACES = 32
#: mpmath can be told to do without gmpy2, and then takes none of its whole numbers.
_MpmathWhole = type(mp.one._mpf_[1])


def shifted(whole: Whole, bits: int) -> Whole:
    """whole × 2^bits, rounded down."""
    return whole << bits if bits >= 0 else whole >> min(-bits, whole.bit_length())


def to_whole(x: Any, places: int) -> Whole:
    """A finite real number of either engine, or of Python, in units of 2^-places."""
    if hasattr(x, "_mpf_"):
        return _from_mpmath(x._mpf_, places)
    if isinstance(x, float | int):
        top, bottom = x.as_integer_ratio()
        return shifted(mpz(top), places + 1 - bottom.bit_length())
    mantissa, exponent = x.mid().man_exp()
    return shifted(mpz(int(mantissa)), int(exponent) + places)


def _from_mpmath(raw: tuple[int, Whole, int, int], places: int) -> Whole:
    sign, mantissa, exponent, _ = raw
    if not mantissa and exponent:
        # It is not finite. The precision loop takes this for a difference that was rounded to zero, and tries again.
        raise ZeroDivisionError
    whole = shifted(mpz(mantissa), exponent + places)
    return -whole if sign else whole


def to_whole_pair(z: Any, places: int) -> WholePair:
    """The two parts of a finite number of either engine, or of Python, in units of 2^-places."""
    if hasattr(z, "_mpc_"):
        return _from_mpmath(z._mpc_[0], places), _from_mpmath(z._mpc_[1], places)
    return to_whole(z.real, places), to_whole(z.imag, places)


def to_mpf(whole: Whole, places: int) -> Real:
    """whole × 2^-places, rounded to mpmath's precision."""
    return mp.mpf((_MpmathWhole(whole), -places))


def to_mpc(real: Whole, imag: Whole, places: int) -> Complex:
    """(real + i imag) × 2^-places, rounded to mpmath's precision."""
    return mp.make_mpc(
        (mp.mpf((_MpmathWhole(real), -places))._mpf_, mp.mpf((_MpmathWhole(imag), -places))._mpf_)
    )


def divided(x: Whole, y: Whole, u: Whole, v: Whole, places: int) -> WholePair:
    """(x + iy)/(u + iv) in units of 2^-places, whatever unit the four share."""
    norm = u * u + v * v
    return ((x * u + y * v) << places) // norm, ((y * u - x * v) << places) // norm


def binary_size(x: Any) -> float:
    """The n with 2^(n-1) ≤ |x| < 2^n, for an mpf; -inf for zero."""
    _, mantissa, exponent, bits = x._mpf_
    return exponent + bits if mantissa else -math.inf
