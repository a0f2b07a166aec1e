"""A function's values at the nodes of a panel, to be multiplied node by node."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import repeat, starmap
from operator import mul
from typing import Any

from gmpy2 import bit_length
from mpmath import mp

from precision_fapt.numerics.fixed_point import floating, floating_complex

#: The bits beyond the precision that the smallest part of a `FixedColumn` keeps.
_GUARD = 8
#: Where the parts lie further apart than this many bits, whole numbers would be slower than floating ones.
_WIDEST = 1024


class Column(Sequence[Any]):
    """An engine's own numbers. The other factor is a sequence or one number, and stands on the right."""

    def __init__(self, numbers: Iterable[Any]) -> None:
        self.numbers = list(numbers)

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.numbers)

    def __getitem__(self, index: Any) -> Any:
        return Column(self.numbers[index]) if type(index) is slice else self.numbers[index]

    def __mul__(self, other: Any) -> "Column":
        if isinstance(other, list | Column):
            return Column(starmap(mul, zip(self.numbers, other, strict=True)))
        return Column(map(mul, self.numbers, repeat(other)))

    @property
    def real(self) -> "Column":
        return Column([z.real for z in self.numbers])

    @property
    def imag(self) -> "Column":
        return Column([z.imag for z in self.numbers])

    def total(self) -> Any:
        return sum(self.numbers)

    def spread(self) -> Any:
        """Of real numbers: the largest minus the smallest."""
        return max(self.numbers) - min(self.numbers)


class FixedColumn(Column):
    """The same for mpmath, as whole numbers in one unit of 2^-places.

    The unit is so small that every real and imaginary part keeps its own digits, as it would in floating point.
    """

    def __init__(self, parts: list[list[Any]], places: int) -> None:
        #: The real parts, and the imaginary ones if there are any.
        self.parts, self.places = parts, places

    @classmethod
    def of(cls, numbers: list[Any]) -> Column:
        """From mpmath's numbers; a plain column if one of them is not finite, or they lie too far apart."""
        try:
            parts = list(zip(*[z._mpc_ for z in numbers], strict=True))
        except AttributeError:
            if not all(hasattr(x, "_mpf_") for x in numbers):
                return Column(numbers)
            parts = [tuple([x._mpf_ for x in numbers])]
        exponents = [exponent for part in parts for _, mantissa, exponent, _ in part if mantissa]
        unit, top = min(exponents, default=0), max(exponents, default=0)
        is_finite = all(mantissa or not exponent for part in parts for _, mantissa, exponent, _ in part)
        if not (parts and is_finite) or top - unit > _WIDEST + mp.prec:
            return Column(numbers)
        return cls(
            [[(-m if sign else m) << e - unit if m else m for sign, m, e, _ in part] for part in parts], -unit
        )

    @cached_property
    def numbers(self) -> list[Any]:  # type: ignore[override]
        return list(map(self._number, *self.parts))

    def _number(self, real: Any, imag: Any = None) -> Any:
        return floating(real, self.places) if imag is None else floating_complex(real, imag, self.places)

    def __len__(self) -> int:
        return len(self.parts[0])

    def __getitem__(self, index: Any) -> Any:
        parts = [part[index] for part in self.parts]
        return FixedColumn(parts, self.places) if type(index) is slice else self._number(*parts)

    def __mul__(self, other: Any) -> Column:
        is_one = not isinstance(other, list | Column)
        factor = other if isinstance(other, Column) else self.of([other] if is_one else other)
        if not isinstance(factor, FixedColumn):
            return super().__mul__(other)
        theirs = [part * len(self) for part in factor.parts] if is_one else factor.parts
        if len(self.parts) == len(theirs) == 2:
            factors = list(zip(*self.parts, *theirs, strict=True))
            parts = [[x * u - y * v for x, y, u, v in factors], [x * v + y * u for x, y, u, v in factors]]
        else:
            pairs = (zip(first, second, strict=True) for first in self.parts for second in theirs)
            parts = [list(starmap(mul, pair)) for pair in pairs]
        sizes = [size for part in parts for size in map(bit_length, part) if size] or [0]
        shift = max(min(sizes) - mp.prec - _GUARD, 0)
        product = FixedColumn(
            [[x >> shift for x in part] for part in parts], self.places + factor.places - shift
        )
        return product if max(sizes) - min(sizes) <= _WIDEST else Column(product)

    @property
    def real(self) -> Column:
        return FixedColumn(self.parts[:1], self.places)

    @property
    def imag(self) -> Column:
        return FixedColumn(self.parts[1:] or [[0] * len(self)], self.places)

    def total(self) -> Any:
        return self._number(*map(sum, self.parts))

    def spread(self) -> Any:
        return self._number(max(self.parts[0]) - min(self.parts[0]))

    def largest(self) -> float:
        """`Arithmetic.largest`."""
        size = max(max(map(bit_length, part)) for part in self.parts)
        return size - self.places + (0.5 if len(self.parts) > 1 else 0) if size else -math.inf
