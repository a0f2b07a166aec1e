"""The two ways in which the mpmath engine holds a `Vector` as whole numbers. They differ in their errors."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat, starmap
from typing import Any, overload

from gmpy2 import bit_length
from mpmath import mp

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.guards import NEGLIGIBLE, SPARE
from precision_fapt.numerics.kernels.fixed_point import Whole, to_mpc, to_mpf, to_whole, to_whole_pair
from precision_fapt.numerics.kernels.logarithm import logarithm
from precision_fapt.numerics.number_types import Complex, Real
from precision_fapt.numerics.vector import SEQUENCES, Operand, Vector

#: The bits beyond the precision that the smallest part of a `RelativeVector` keeps in a product.
_SPARE_BITS = 8
#: The places of an `AbsoluteVector` beyond the precision: Im 1/z is as small as 1/|z|², with |z| up to 2^50.
_SPARE_PLACES = 128
#: Numbers whose sizes differ by more bits than this share no unit, or one vector could fill the memory.
_WIDEST = 1024


class RelativeVector(Vector):
    """For products and sums over a panel. Its unit is so small that every real and imaginary part keeps its digits."""

    def __init__(self, ar: Arithmetic, parts: list[list[Whole]], places: int) -> None:
        self.ar = ar
        #: The real parts, and the imaginary ones if there are any, in units of 2^-places.
        self.parts = parts
        self.places = places
        self._numbers = []

    @classmethod
    def of(cls, ar: Arithmetic, numbers: Sequence[Any]) -> Vector:
        """From mpmath's numbers; a plain vector if one of them is not finite, or their sizes lie too far apart."""
        try:
            parts = list(zip(*[z._mpc_ for z in numbers], strict=True))
        except AttributeError:
            if not all(hasattr(x, "_mpf_") for x in numbers):
                return Vector(ar, numbers)
            parts = [tuple([x._mpf_ for x in numbers])]
        exponents = [exponent for part in parts for _, mantissa, exponent, _ in part if mantissa]
        unit = min(exponents, default=0)
        is_wide = max(exponents, default=0) - unit > _WIDEST + mp.prec
        is_finite = all(mantissa or not exponent for part in parts for _, mantissa, exponent, _ in part)
        if not parts or is_wide or not is_finite:
            return Vector(ar, numbers)
        wholes = [
            [
                (-whole if sign else whole) << (exponent - unit) if whole else whole
                for sign, whole, exponent, _ in part
            ]
            for part in parts
        ]
        return cls(ar, wholes, -unit)

    def numbers(self) -> list[Complex]:
        if not self._numbers:
            self._numbers = list(map(self._number, *self.parts))
        return self._numbers

    def _number(self, real: Whole, imag: Whole | None = None) -> Complex:
        return to_mpf(real, self.places) if imag is None else to_mpc(real, imag, self.places)

    def __len__(self) -> int:
        return len(self.parts[0])

    @overload
    def __getitem__(self, index: int) -> Complex: ...
    @overload
    def __getitem__(self, index: slice) -> Vector: ...
    def __getitem__(self, index: int | slice) -> Complex | Vector:
        if isinstance(index, slice):
            return RelativeVector(self.ar, [part[index] for part in self.parts], self.places)
        return self._number(*[part[index] for part in self.parts])

    def __mul__(self, other: Operand) -> Vector:
        is_one_number = not isinstance(other, SEQUENCES)
        factor = self.ar.vector(other) if isinstance(other, SEQUENCES) else self.of(self.ar, [other])
        if not isinstance(factor, RelativeVector):
            return super().__mul__(other)
        theirs = [part * len(self) for part in factor.parts] if is_one_number else factor.parts
        exact = _products(self.parts, theirs)
        # The smallest part decides how many bits may be dropped.
        sizes = [size for part in exact for size in map(bit_length, part) if size] or [0]
        dropped = max(min(sizes) - mp.prec - _SPARE_BITS, 0)
        parts = [[x >> dropped for x in part] for part in exact]
        product = RelativeVector(self.ar, parts, self.places + factor.places - dropped)
        return product if max(sizes) - min(sizes) <= _WIDEST else Vector(self.ar, product)

    @property
    def real(self) -> Vector:
        return RelativeVector(self.ar, self.parts[:1], self.places)

    @property
    def imag(self) -> Vector:
        return RelativeVector(self.ar, self.parts[1:] or [[0] * len(self)], self.places)

    def total(self) -> Complex:
        return self._number(*map(sum, self.parts))

    def spread(self) -> Real:
        return to_mpf(max(self.parts[0]) - min(self.parts[0]), self.places)

    def largest(self) -> float:
        """The largest `Arithmetic.mag` of an element."""
        size = max(max(map(bit_length, part)) for part in self.parts)
        if not size:
            return -math.inf
        # A modulus is up to √2 times its larger part.
        return size - self.places + (0.5 if len(self.parts) > 1 else 0)


def _products(first: list[list[Whole]], second: list[list[Whole]]) -> list[list[Whole]]:
    """The parts of the exact products of two vectors, each of which is real or complex."""
    if len(first) == len(second) == 2:
        factors = list(zip(*first, *second, strict=True))
        return [[x * u - y * v for x, y, u, v in factors], [x * v + y * u for x, y, u, v in factors]]
    return [
        list(starmap(operator.mul, zip(ours, theirs, strict=True))) for ours in first for theirs in second
    ]


def linear_map(ar: Arithmetic, rows: Sequence[Sequence[Real]]) -> Callable[[Sequence[Complex]], list[Real]]:
    """A real matrix with entries of order one, as a function of a real vector."""
    matrix_places = ar.bits + SPARE
    matrix = [[to_whole(entry, matrix_places) for entry in row] for row in rows]

    def product(numbers: Sequence[Complex]) -> list[Real]:
        vector = ar.vector(numbers)
        if isinstance(vector, RelativeVector):
            (wholes,) = vector.parts
            places = vector.places
        else:
            largest = ar.largest(vector)
            if largest == math.inf:
                return [mp.nan] * len(matrix)
            # The sizes lie far apart, and what is below the rounding of the largest cannot matter.
            places = matrix_places - int(largest) if largest > -math.inf else 0
            wholes = [to_whole(x, places) for x in vector]
        return [to_mpf(sum(map(operator.mul, row, wholes)), matrix_places + places) for row in matrix]

    return product


class AbsoluteVector(Vector):
    """For iterations on complex numbers. Its unit is fixed, so their sizes must lie between 2^-50 and 2^50."""

    def __init__(self, ar: Arithmetic, x: list[Whole], y: list[Whole], places: int) -> None:
        self.ar = ar
        #: The real and the imaginary parts, in units of 2^-places.
        self.x, self.y = x, y
        self.places = places

    @classmethod
    def of(cls, ar: Arithmetic, numbers: Iterable[Complex | complex]) -> "AbsoluteVector":
        """From mpmath's complex numbers, or Python's."""
        places = ar.bits + _SPARE_PLACES
        pairs = [to_whole_pair(z, places) for z in numbers]
        return cls(ar, [x for x, _ in pairs], [y for _, y in pairs], places)

    def _with(self, x: Iterable[Whole], y: Iterable[Whole]) -> "AbsoluteVector":
        return AbsoluteVector(self.ar, list(x), list(y), self.places)

    def _parts_of(self, other: Operand) -> tuple[Iterable[Whole], Iterable[Whole]]:
        if not isinstance(other, SEQUENCES):
            x, y = to_whole_pair(other, self.places)
            return repeat(x), repeat(y)
        if len(other) != len(self):
            raise ValueError("one vector is shorter than the other")
        vector = other if isinstance(other, AbsoluteVector) else self.of(self.ar, other)
        return vector.x, vector.y

    def numbers(self) -> list[Complex]:
        return list(map(to_mpc, self.x, self.y, repeat(self.places)))

    def __len__(self) -> int:
        return len(self.x)

    def __neg__(self) -> Vector:
        return self._with(map(operator.neg, self.x), map(operator.neg, self.y))

    def __add__(self, other: Operand) -> Vector:
        u, v = self._parts_of(other)
        return self._with(map(operator.add, self.x, u), map(operator.add, self.y, v))

    def __sub__(self, other: Operand) -> Vector:
        u, v = self._parts_of(other)
        return self._with(map(operator.sub, self.x, u), map(operator.sub, self.y, v))

    def __mul__(self, other: Operand) -> Vector:
        places = self.places
        if not isinstance(other, Sequence) and not other.imag:
            factor = to_whole(other.real, places)
            return self._with(
                [(x * factor) >> places for x in self.x], [(y * factor) >> places for y in self.y]
            )
        factors = list(zip(self.x, self.y, *self._parts_of(other), strict=False))
        return self._with(
            [(x * u - y * v) >> places for x, y, u, v in factors],
            [(x * v + y * u) >> places for x, y, u, v in factors],
        )

    def __rtruediv__(self, other: Operand) -> Vector:
        if not isinstance(other, int):
            return (1 / self) * other
        # 1/z = z*/|z|².
        top = to_whole(other, 2 * self.places)
        norms = [x * x + y * y for x, y in zip(self.x, self.y, strict=True)]
        return self._with(
            [top * x // norm for x, norm in zip(self.x, norms, strict=True)],
            [-top * y // norm for y, norm in zip(self.y, norms, strict=True)],
        )

    def log(self) -> Vector:
        bits = self.ar.bits + NEGLIGIBLE
        logs = [logarithm(x, y, self.places, bits) for x, y in zip(self.x, self.y, strict=True)]
        return self._with([x for x, _ in logs], [y for _, y in logs])

    def midpoints(self) -> Vector:
        return self

    def mags(self) -> Iterable[float]:
        return ((abs(x) + abs(y)).bit_length() - self.places for x, y in zip(self.x, self.y, strict=True))
