"""Many complex numbers that go through the same formula, so that each operation is one loop."""

import operator
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import repeat
from typing import Any, Self

from gmpy2 import mpz
from mpmath import mp

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.fixed_point import at_complex, divided, fixed, fixed_complex, floating_complex
from precision_fapt.numerics.guards import NEGLIGIBLE


class Batch:
    """An engine's own numbers. The other operand is a batch or one number, and stands on the right."""

    def __init__(self, numbers: Iterable[Any], ar: Arithmetic) -> None:
        self._numbers, self._ar = list(numbers), ar

    def _each(self, operation: Callable[[Any, Any], Any], other: Any) -> "Batch":
        others = other._numbers if isinstance(other, Batch) else repeat(other)
        return Batch(map(operation, self._numbers, others), self._ar)

    def __add__(self, other: Any) -> "Batch":
        return self._each(operator.add, other)

    def __sub__(self, other: Any) -> "Batch":
        return self._each(operator.sub, other)

    def __mul__(self, other: Any) -> "Batch":
        return self._each(operator.mul, other)

    def __rtruediv__(self, top: Any) -> "Batch":
        return Batch([top / z for z in self._numbers], self._ar)

    def log(self) -> "Batch":
        """The principal logarithms."""
        return Batch(self._ar.logs(self._numbers), self._ar)

    def points(self) -> "Batch":
        """Each as `Arithmetic.midpoint` has it."""
        return Batch(map(self._ar.midpoint, self._numbers), self._ar)

    def mags(self) -> Iterable[float]:
        """The `Arithmetic.mag` of each."""
        return map(self._ar.mag, self._numbers)

    def numbers(self) -> list[Any]:
        return self._numbers


class FixedBatch:
    """The same for mpmath, in fixed point. Errors are absolute, so the sizes must lie between 2^-50 and 2^50."""

    #: The places beyond the precision: Im 1/z is as small as 1/|z|².
    EXTRA = 128

    def __init__(self, real: list[Any], imag: list[Any], places: int) -> None:
        self.real, self.imag, self.places = real, imag, places

    @classmethod
    def of(cls, numbers: list[Any], bits: int) -> Self:
        """From mpmath's complex numbers, or Python's."""
        places = bits + cls.EXTRA
        pairs = [fixed_complex(z, places) for z in numbers]
        return cls([x for x, _ in pairs], [y for _, y in pairs], places)

    def _parts(self, other: Any) -> tuple[Iterable[Any], Iterable[Any]]:
        if isinstance(other, FixedBatch):
            return other.real, other.imag
        real, imag = fixed_complex(other, self.places)
        return repeat(real), repeat(imag)

    def _each(self, operation: Callable[[Any, Any], Any], other: Any) -> "FixedBatch":
        real, imag = self._parts(other)
        return FixedBatch(
            list(map(operation, self.real, real)), list(map(operation, self.imag, imag)), self.places
        )

    def __add__(self, other: Any) -> "FixedBatch":
        return self._each(operator.add, other)

    def __sub__(self, other: Any) -> "FixedBatch":
        return self._each(operator.sub, other)

    def __mul__(self, other: Any) -> "FixedBatch":
        places = self.places
        if not isinstance(other, FixedBatch) and not other.imag:
            u = fixed(other.real, places)
            return FixedBatch(
                [x * u >> places for x in self.real], [y * u >> places for y in self.imag], places
            )
        factors = list(zip(self.real, self.imag, *self._parts(other), strict=False))
        return FixedBatch(
            [x * u - y * v >> places for x, y, u, v in factors],
            [x * v + y * u >> places for x, y, u, v in factors],
            places,
        )

    def __rtruediv__(self, top: Any) -> "FixedBatch":
        places, scaled = self.places, fixed(top, 2 * self.places)
        norms = [x * x + y * y for x, y in zip(self.real, self.imag, strict=True)]
        return FixedBatch(
            [scaled * x // norm for x, norm in zip(self.real, norms, strict=True)],
            [-scaled * y // norm for y, norm in zip(self.imag, norms, strict=True)],
            places,
        )

    def log(self) -> "FixedBatch":
        logs = [_log(x, y, self.places) for x, y in zip(self.real, self.imag, strict=True)]
        return FixedBatch([x for x, _ in logs], [y for _, y in logs], self.places)

    def points(self) -> Self:
        return self

    def mags(self) -> Iterable[float]:
        return (
            (abs(x) + abs(y)).bit_length() - self.places for x, y in zip(self.real, self.imag, strict=True)
        )

    def numbers(self) -> list[Any]:
        """As mpmath's numbers."""
        return list(map(floating_complex, self.real, self.imag, repeat(self.places)))


def _log(x: Any, y: Any, places: int) -> tuple[Any, Any]:
    """ln z = ln g + ln(z/g), where g is z rounded to four bits."""
    if y < 0:
        real, imag = _log(x, -y, places)
        return real, -imag
    shift = max(x.bit_length(), y.bit_length()) - 4
    g_x, g_y = (x >> shift - 1) + 1 >> 1, (y >> shift - 1) + 1 >> 1
    real, imag = _round_log(g_x, g_y, places)
    more_real, more_imag = _log_of_ratio(x, y, g_x << shift, g_y << shift, places)
    return real + more_real + (shift - places) * _constants(places)[0], imag + more_imag


def _log_of_ratio(x: Any, y: Any, g_x: Any, g_y: Any, places: int) -> tuple[Any, Any]:
    """ln(z/g) = 2 atanh t, with t = (z - g)/(z + g) no larger than 1/15."""
    tx, ty = divided(x - g_x, y - g_y, x + g_x, y + g_y, places)
    xx, yy = tx * tx, ty * ty
    # Each term gains the bits of 1/|t|².
    count = (places - FixedBatch.EXTRA + NEGLIGIBLE) // (2 * places - (xx + yy).bit_length()) + 1
    px, py = at_complex(_constants(places)[2][-count:], xx - yy >> places, tx * ty >> places - 1, places)
    return tx * px - ty * py >> places, tx * py + ty * px >> places


@lru_cache(maxsize=16)
def _constants(places: int) -> tuple[Any, Any, list[Any]]:
    """ln 2, π/2, and 2 atanh(t)/t in descending powers of t²."""
    with mp.workprec(places):
        ln2, right_angle = fixed(+mp.ln2, places), fixed(mp.pi / 2, places)
    return ln2, right_angle, [(mpz(2) << places) // (2 * k + 1) for k in reversed(range(places // 7))]


@lru_cache(maxsize=4096)
def _round_log(x: int, y: int, places: int) -> tuple[Any, Any]:
    """For y ≥ 0, and a part of 8 or more. Each comes from its mirror image or its neighbour."""
    ln2, right_angle, _ = _constants(places)
    if x < y:
        real, imag = _round_log(-x, y, places) if x < 0 else _round_log(y, x, places)
        return real, (2 if x < 0 else 1) * right_angle - imag
    if (x, y) == (8, 0):
        return 3 * ln2, 0
    neighbour = (x, y - 1) if y else (x - 1, y)
    (real, imag), more = _round_log(*neighbour, places), _log_of_ratio(x, y, *neighbour, places)
    return real + more[0], imag + more[1]
