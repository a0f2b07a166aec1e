"""Many numbers that go through one formula, such as the values of an integrand at the nodes of a panel."""

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat, starmap
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from precision_fapt.numerics.number_types import Complex, Real

if TYPE_CHECKING:
    from precision_fapt.numerics.arithmetic import Arithmetic

#: What may stand on either side of an operator: one number, or as many as the vector has.
Operand: TypeAlias = "Complex | int | Sequence[Complex]"


class Vector(Sequence[Complex]):
    """Numbers with + - * / element by element. `Arithmetic.vector` makes one.

    This class holds an engine's own numbers. On mpmath, the subclasses in `kernels.vectors` hold whole numbers
    instead, and replace the operations that they can do faster.
    """

    def __init__(self, ar: "Arithmetic", numbers: Iterable[Complex]) -> None:
        self.ar = ar
        self._numbers = list(numbers)

    def numbers(self) -> list[Complex]:
        """The elements, as the engine's own numbers."""
        return self._numbers

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Complex]:
        return iter(self.numbers())

    @overload
    def __getitem__(self, index: int) -> Complex: ...
    @overload
    def __getitem__(self, index: slice) -> "Vector": ...
    def __getitem__(self, index: int | slice) -> "Complex | Vector":
        if isinstance(index, slice):
            return Vector(self.ar, self.numbers()[index])
        return self.numbers()[index]

    def _each(self, operation: Callable[[Any, Any], Complex], other: Operand) -> "Vector":
        if isinstance(other, SEQUENCES):
            return Vector(self.ar, starmap(operation, zip(self.numbers(), other, strict=True)))
        return Vector(self.ar, map(operation, self.numbers(), repeat(other)))

    def __neg__(self) -> "Vector":
        return Vector(self.ar, map(operator.neg, self.numbers()))

    def __add__(self, other: Operand) -> "Vector":
        return self._each(operator.add, other)

    def __sub__(self, other: Operand) -> "Vector":
        return self._each(operator.sub, other)

    def __mul__(self, other: Operand) -> "Vector":
        return self._each(operator.mul, other)

    def __truediv__(self, other: Operand) -> "Vector":
        return self._each(operator.truediv, other)

    def __radd__(self, other: Operand) -> "Vector":
        return self + other

    def __rsub__(self, other: Operand) -> "Vector":
        return -self + other

    def __rmul__(self, other: Operand) -> "Vector":
        return self * other

    def __rtruediv__(self, other: Operand) -> "Vector":
        return self._each(lambda ours, theirs: theirs / ours, other)

    @property
    def real(self) -> "Vector":
        return Vector(self.ar, [z.real for z in self.numbers()])

    @property
    def imag(self) -> "Vector":
        return Vector(self.ar, [z.imag for z in self.numbers()])

    def log(self) -> "Vector":
        """The principal logarithms."""
        return Vector(self.ar, self.ar.logs(self.numbers()))

    def midpoints(self) -> "Vector":
        """The elements without their radii, as `Arithmetic.midpoint` gives them."""
        return Vector(self.ar, map(self.ar.midpoint, self.numbers()))

    def mags(self) -> Iterable[float]:
        """The `Arithmetic.mag` of each element."""
        return map(self.ar.mag, self.numbers())

    def total(self) -> Complex:
        """The sum of the elements."""
        return sum(self.numbers(), self.ar.real(0))

    def spread(self) -> Real:
        """The largest real part minus the smallest."""
        parts = [z.real for z in self.numbers()]
        return max(parts) - min(parts)


#: The sequences that an operator takes element by element. A test for `Sequence` itself is slow.
SEQUENCES = (list, tuple, Vector)
