"""A number that carries an estimate of its error, so that cancellation is measured."""

import math
from fractions import Fraction
from typing import TypeAlias

from precision_fapt.numerics.arithmetic import Arithmetic, Complex
from precision_fapt.numerics.guards import ROUNDING


def log2_sum(*exponents: float) -> float:
    """log2 Σ 2^e, for exponents beyond the range of a double."""
    if any(map(math.isnan, exponents)):
        return math.inf
    top = max(exponents)
    return top if math.isinf(top) else top + math.log2(sum([2.0 ** (e - top) for e in exponents]))


Operand: TypeAlias = "Estimate | Complex | Fraction | int"


class Estimate:
    """``value`` ± 2^``error``. A plain operand counts as right to the last few bits."""

    __slots__ = ("ar", "error", "value")

    def __init__(self, ar: Arithmetic, value: Complex, error: float) -> None:
        self.ar = ar
        self.value = ar.midpoint(value)
        self.error = error

    @classmethod
    def of(cls, ar: Arithmetic, value: "Operand", loss: float = ROUNDING) -> "Estimate":
        """A number whose last ``loss`` bits are in doubt."""
        if isinstance(value, Estimate):
            return value
        if isinstance(value, int | Fraction):
            value = ar.real(value)
        return cls(ar, value, ar.mag(value) - ar.bits + loss)

    @property
    def mag(self) -> float:
        """An upper bound of log2 of the modulus of the value."""
        return self.ar.mag(self.value)

    @property
    def real(self) -> "Estimate":
        return Estimate(self.ar, self.value.real, self.error)

    @property
    def imag(self) -> "Estimate":
        return Estimate(self.ar, self.value.imag, self.error)

    def _rounded(self, value: Complex, *errors: float) -> "Estimate":
        """The result of one operation, with its own rounding added to these errors."""
        return Estimate(self.ar, value, log2_sum(self.ar.mag(value) - self.ar.bits, *errors))

    def __neg__(self) -> "Estimate":
        return Estimate(self.ar, -self.value, self.error)

    def __add__(self, other: Operand) -> "Estimate":
        other = Estimate.of(self.ar, other)
        return self._rounded(self.value + other.value, self.error, other.error)

    def __sub__(self, other: Operand) -> "Estimate":
        return self + -other

    def __rsub__(self, other: Operand) -> "Estimate":
        return -self + other

    def __mul__(self, other: Operand) -> "Estimate":
        other = Estimate.of(self.ar, other)
        cross = (self.error + other.mag, other.error + self.mag, self.error + other.error)
        return self._rounded(self.value * other.value, *cross)

    def __truediv__(self, other: Operand) -> "Estimate":
        other = Estimate.of(self.ar, other)
        if not other.error < other.mag - 4:
            return Estimate(self.ar, self.ar.real(0), math.inf)
        quotient = self.value / other.value
        return self._rounded(
            quotient, self.error - other.mag + 2, self.ar.mag(quotient) + other.error - other.mag + 2
        )

    def __rtruediv__(self, other: Operand) -> "Estimate":
        return Estimate.of(self.ar, other) / self

    def __pow__(self, exponent: int) -> "Estimate":
        return math.prod([self] * exponent, start=Estimate.of(self.ar, 1))

    __radd__ = __add__
    __rmul__ = __mul__
