"""The thin layer over which every formula is written, and that both engines fill."""

import builtins
import os
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import lru_cache
from typing import Any, Protocol, Self

from flint import acb, arb

from precision_fapt.numerics.number_types import Complex, Real, Z
from precision_fapt.numerics.vector import Vector

__all__ = [
    "PRECISION_LOCK",
    "Arithmetic",
    "Complex",
    "Polynomial",
    "PowerSeries",
    "Real",
    "exact_pi",
    "rounded_up",
]

#: Both libraries keep one precision a process, so threads take turns.
PRECISION_LOCK = threading.RLock()
#: The precisions that the holder of the lock has set, each with the one before it.
_ENTERED: list[tuple["Arithmetic", Any]] = []


def _after_fork() -> None:
    """A thread that was computing does not exist in the child, and would never hand back the lock or the precision."""
    if PRECISION_LOCK.acquire(blocking=False):
        PRECISION_LOCK.release()
        return
    PRECISION_LOCK._at_fork_reinit()  # type: ignore[attr-defined]
    while _ENTERED:
        ar, saved = _ENTERED.pop()
        ar.restore_precision(saved)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)


def rounded_up(bits: int, step: int) -> int:
    """The least multiple of ``step`` that is no smaller than ``bits``."""
    return bits + (-bits) % step


class Polynomial(Protocol):
    """A polynomial with real coefficients, as a function."""

    def __call__(self, z: Z, /) -> Z: ...


class PowerSeries(Protocol):
    """A real power series, for recurrences that take thousands of steps on its coefficients."""

    def coefficients(self) -> list[Real]:
        """In ascending order. Zeros at the end may be left out."""

    def times_exponents(self, first: Real) -> Self:
        """Each term times its exponent, which is ``first`` for the first: a d/da."""

    def times(self, other: Self, length: int) -> Self:
        """The first terms of the product."""

    def over(self, other: Self, length: int) -> Self:
        """The first terms of the quotient by a short polynomial that starts at 1."""

    def plus(self, other: Self, factor: Real, shift: int) -> Self:
        """self + factor × a^shift × other."""


class Arithmetic(ABC):
    """One engine at one precision, with the values that were cached there. Formulas call it ``ar``.

    Functions are principal, and take the upper side of a cut along the negative axis.
    """

    engine: str

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.caches: dict[object, Callable[..., Any]] = {}

    @classmethod
    def working(cls, bits: int) -> "Arithmetic":
        """This engine with ``bits`` bits, for a ``with`` block; the caller's precision comes back afterwards."""
        return _instance(cls, bits)

    def __enter__(self) -> "Arithmetic":
        PRECISION_LOCK.acquire()
        _ENTERED.append((self, self.swap_precision(self.bits)))
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self.restore_precision(_ENTERED.pop()[1])
        finally:
            PRECISION_LOCK.release()

    def finer(self, extra: int) -> AbstractContextManager["Arithmetic"]:
        """The same engine with ``extra`` more bits."""
        return self.working(self.bits + extra)

    @abstractmethod
    def swap_precision(self, bits: int) -> Any:
        """Set the library's global precision, and return what it takes to restore it."""

    @abstractmethod
    def restore_precision(self, saved: Any) -> None: ...

    @abstractmethod
    def real(self, x: Fraction | int | float) -> Real:
        """An exact number, rounded to the working precision."""

    @abstractmethod
    def complex(self, real: Real | float, imag: Real | float) -> Complex:
        """real + i imag."""

    @abstractmethod
    def is_complex(self, z: Complex) -> bool:
        """Whether it has the type of a complex number."""

    @abstractmethod
    def fraction(self, x: Real | arb) -> Fraction:
        """The exact binary value."""

    @abstractmethod
    def to_mpmath(self, z: Complex) -> Any:
        """The same number as an mpf or mpc, unrounded."""

    @abstractmethod
    def from_mpmath(self, z: Any) -> Complex:
        """An mpf or mpc as this engine's number, unrounded."""

    @abstractmethod
    def midpoint(self, z: Z) -> Z:
        """The number without the radius that flint gives it, which an iteration would inflate."""

    @abstractmethod
    def mag(self, z: Complex | arb | acb) -> float:
        """An upper bound of log2 |z|, at most two too large; -inf for zero, +inf if z is not finite."""

    @property
    @abstractmethod
    def pi(self) -> Real: ...

    @abstractmethod
    def exp(self, z: Z) -> Z: ...

    @abstractmethod
    def log(self, z: Z) -> Z:
        """The natural logarithm. A real argument must be positive."""

    @abstractmethod
    def sqrt(self, x: Real) -> Real: ...

    @abstractmethod
    def sinc(self, x: Z) -> Z:
        """sin(x)/x."""

    @abstractmethod
    def cos(self, x: Real) -> Real: ...

    @abstractmethod
    def gamma(self, x: Real) -> Real: ...

    @abstractmethod
    def zeta(self, n: int) -> Real: ...

    @abstractmethod
    def bernoulli(self, n: int) -> Real: ...

    @abstractmethod
    def expint(self, order: Fraction, z: Complex) -> Complex:
        """The generalised exponential integral E_order(z): DLMF 8.19.3."""

    @abstractmethod
    def hyperu(self, a: Fraction, b: Fraction, x: Real) -> Real:
        """Tricomi's U(a, b, x) for x > 0."""

    @abstractmethod
    def legendre(self, n: int) -> list[tuple[Real, Real]]:
        """The nodes in (0, 1), descending, and the weights of the Gauss rule with an even n."""

    @abstractmethod
    def linear_map(self, rows: Sequence[Sequence[Real]]) -> Callable[[Sequence[Complex]], list[Real]]:
        """A real matrix with entries of order one, as a fast function of a vector, which must be real too."""

    @abstractmethod
    def polynomial(self, coefficients: Sequence[Real]) -> Polynomial:
        """Σ coefficients[k] z^k, as a fast function."""

    @abstractmethod
    def series(self, coefficients: Sequence[Real]) -> PowerSeries:
        """The power series with these coefficients, in ascending order."""

    def vector(self, numbers: Iterable[Complex]) -> Vector:
        """These numbers as a `Vector` in which each keeps its own digits, however their sizes differ."""
        return numbers if isinstance(numbers, Vector) else Vector(self, numbers)

    @abstractmethod
    def moderate_vector(self, numbers: Iterable[Complex | builtins.complex]) -> Vector:
        """A `Vector` of complex numbers whose sizes will stay within 2^±50. Its sums and logarithms are faster."""

    def largest(self, numbers: Sequence[Complex]) -> float:
        """The largest `mag` among these numbers."""
        return max(map(self.mag, numbers))

    def power(self, z: Z, exponent: Fraction) -> Z:
        """The principal power. A real base must be positive unless the exponent is whole."""
        if exponent.denominator == 1:
            return z**exponent.numerator
        return self.exp(self.log(z) * self.real(exponent))

    def logs(self, numbers: Iterable[Complex]) -> list[Complex]:
        """The principal logarithms of many complex numbers."""
        return [self.log(z) for z in numbers]

    def powers(self, logs: Iterable[Complex], exponent: Real) -> list[Complex]:
        """The same power of many numbers, from their `logs`."""
        return [self.exp(exponent * log) for log in logs]


@lru_cache(maxsize=24)
def _instance(engine: type[Arithmetic], bits: int) -> Arithmetic:
    """One object for each engine and precision. When it is dropped, all that was cached there goes with it."""
    return engine(bits)


def exact_pi(ar: Arithmetic) -> Fraction:
    """π to the working precision."""
    return ar.fraction(ar.pi)
