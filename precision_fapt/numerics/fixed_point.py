"""Long loops of the mpmath engine, on whole numbers in units of 2^-places.

That is how mpmath computes its own functions. A step takes a tenth of the time of one on its floating-point numbers.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import count, zip_longest
from operator import mul
from typing import Any

from gmpy2 import mpz
from mpmath import mp

#: The places beyond the precision. The errors of a few thousand steps fit in them.
_GUARD = 32
#: mpmath can be told to do without gmpy2, and then takes none of its whole numbers.
_Whole = type(mp.one._mpf_[1])


def shifted(whole: Any, bits: int) -> Any:
    """whole × 2^bits, rounded down."""
    return whole << bits if bits >= 0 else whole >> min(-bits, whole.bit_length())


def fixed(x: Any, places: int) -> Any:
    """A finite mpf, float or int in units of 2^-places."""
    if isinstance(x, float | int):
        top, bottom = x.as_integer_ratio()
        return shifted(mpz(top), places + 1 - bottom.bit_length())
    return _fixed(x._mpf_, places)


def _fixed(raw: tuple[int, Any, int, int], places: int) -> Any:
    sign, mantissa, exponent, _ = raw
    if not mantissa and exponent:
        # The precision loop takes this for a difference that was rounded to zero, and tries again.
        raise ZeroDivisionError
    whole = shifted(mpz(mantissa), exponent + places)
    return -whole if sign else whole


def fixed_complex(z: Any, places: int) -> tuple[Any, Any]:
    """The same for the two parts of any number."""
    if hasattr(z, "_mpc_"):
        return _fixed(z._mpc_[0], places), _fixed(z._mpc_[1], places)
    return fixed(z.real, places), fixed(z.imag, places)


def floating(whole: Any, places: int) -> Any:
    """The way back, rounded to mpmath's precision."""
    return mp.mpf((_Whole(whole), -places))


def floating_complex(real: Any, imag: Any, places: int) -> Any:
    """The same for the two parts of a complex number."""
    return mp.make_mpc((floating(real, places)._mpf_, floating(imag, places)._mpf_))


def divided(x: Any, y: Any, u: Any, v: Any, places: int) -> tuple[Any, Any]:
    """(x + iy)/(u + iv) in units of 2^-places, whatever unit the four share."""
    norm = u * u + v * v
    return (x * u + y * v << places) // norm, (y * u - x * v << places) // norm


def _size(x: Any) -> float:
    _, mantissa, exponent, bits = x._mpf_
    return exponent + bits if mantissa else -math.inf


def _remainder(descending: Sequence[Any], trace: Any, norm: Any, places: int) -> tuple[Any, Any]:
    """Division by (x - z)(x - z*), which takes half the real operations of Horner's rule: p(z) = first - z* second."""
    first = second = 0
    for c in descending:
        first, second = c + (trace * first - norm * second >> places), first
    return first, second


def at_complex(descending: Sequence[Any], x: Any, y: Any, places: int) -> tuple[Any, Any]:
    """A real polynomial at x + iy, of modulus at most 1."""
    first, second = _remainder(descending, 2 * x, x * x + y * y >> places, places)
    return first - (x * second >> places), y * second >> places


def along_step(real: list[Any], imag: list[Any], places: int, points: list[Any]) -> Iterator[Any]:
    """`Arithmetic.along_step`, with the coefficients descending."""
    own = places - int(max(_size(points[0].real), _size(points[0].imag)))
    (x0, y0), *others = (fixed_complex(z, own) for z in points)
    *inner, (hx, hy) = ((x - x0, y - y0) for x, y in others)
    for x, y in inner:
        w = divided(x, y, hx, hy, places)
        (a, b), (c, d) = at_complex(real, *w, places), at_complex(imag, *w, places)
        yield floating_complex(a - d, b + c, places)
    yield floating_complex(sum(real), sum(imag), places)


def polynomial(coefficients: Sequence[Any]) -> Callable[[Any], Any]:
    """Σ coefficients[k] z^k to the rounding of its largest term. A tiny imaginary part keeps its own digits."""
    constant, *others = coefficients
    sizes = [(k, size) for k, c in enumerate(others, 1) if (size := _size(c)) > -math.inf]

    @lru_cache(maxsize=16)
    def scaled(octave: int, places: int) -> tuple[list[Any], int]:
        """The coefficients of z/2^octave, whose modulus is from 1/4 to 1, and the places that they have."""
        own = places - int(max((size + k * (octave - 2) for k, size in sizes), default=0))
        last = max((k for k, size in sizes if size + k * octave + own > 0), default=0)
        return [*(fixed(others[k - 1], own + k * octave) for k in range(last, 0, -1)), 0], own

    def value(z: Any) -> Any:
        real, imag, places = z.real, z.imag, mp.prec + _GUARD
        if (size := max(_size(real), _size(imag))) == -math.inf:
            return constant + z
        octave = int(size) + 1 if imag else int(size)
        descending, own = scaled(octave, places)
        x, y = fixed(real, places - octave), fixed(imag, places - octave)
        first, second = _remainder(descending, 2 * x, x * x + y * y >> places, places)
        total = constant + floating(first - (x * second >> places), own)
        if not hasattr(z, "_mpc_"):
            return total
        return mp.make_mpc((total._mpf_, (imag * floating(second, own + octave))._mpf_))

    return value


class FixedSeries:
    """A `PowerSeries` whose errors are absolute, far below the rounding of its first coefficient."""

    def __init__(self, terms: list[Any], places: int, own: int) -> None:
        #: A factor has ``places`` places, and the terms have ``own``.
        self.terms, self.places, self.own = terms, places, own

    @classmethod
    def of(cls, coefficients: Sequence[Any], bits: int) -> "FixedSeries":
        first = next((size for c in coefficients if (size := _size(c)) > -math.inf), 0)
        own = bits + _GUARD - int(first)
        return cls([fixed(c, own) for c in coefficients], bits + _GUARD, own)

    def _with(self, terms: list[Any]) -> "FixedSeries":
        return FixedSeries(terms, self.places, self.own)

    def coefficients(self) -> list[Any]:
        return [floating(term, self.own) for term in self.terms]

    def times_exponents(self, first: Any) -> "FixedSeries":
        places = self.places
        start, one = fixed(first, places), mpz(1) << places
        return self._with(
            [term * mu >> places for term, mu in zip(self.terms, count(start, one), strict=False)]
        )

    def times(self, other: "FixedSeries", length: int) -> "FixedSeries":
        terms, own, total = self.terms[:length], other.own, []
        for k, c in enumerate(other.terms[:length]):
            if not k and c == 1 << own:
                total = terms[:]
            else:
                total[k:] = [
                    t + (c * s >> own) for t, s in zip_longest(total[k:], terms[: length - k], fillvalue=0)
                ]
        return self._with(total)

    def over(self, other: "FixedSeries", length: int) -> "FixedSeries":
        later = other.terms[1:]
        total: list[Any] = []
        for term, _ in zip_longest(self.terms[:length], range(length), fillvalue=0):
            total.append(term - (sum(map(mul, later, reversed(total))) >> other.own))
        return self._with(total)

    def plus(self, other: "FixedSeries", factor: Any, shift: int) -> "FixedSeries":
        places = self.places
        weight = fixed(factor, places + self.own - other.own)
        head, pairs = self.terms[:shift], zip_longest(self.terms[shift:], other.terms, fillvalue=0)
        return self._with(
            [*head, *[0] * (shift - len(head)), *[t + (weight * s >> places) for t, s in pairs]]
        )
