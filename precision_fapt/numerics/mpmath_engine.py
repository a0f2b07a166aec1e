"""The default engine. Here a number is an mpf or an mpc, for which the type checker has no types."""

import builtins
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Polynomial, PowerSeries, Real
from precision_fapt.numerics.guards import SPARE
from precision_fapt.numerics.kernels import legendre, polynomials, vectors
from precision_fapt.numerics.kernels.series import WholeSeries
from precision_fapt.numerics.kernels.vectors import AbsoluteVector, RelativeVector
from precision_fapt.numerics.tricomi import tricomi_by_quadrature
from precision_fapt.numerics.tuning import MOST_ABSOLUTE_BITS
from precision_fapt.numerics.vector import Vector

#: In an `AbsoluteVector`, parts within 2^± this keep their own digits.
_MODERATE = 48
#: Up to this a and b, mpmath's hyperu is quick and agrees with Arb.
_HYPERU_TESTED = 16


def mag(z: Any) -> float:
    """`Arithmetic.mag` of an mpf or mpc."""
    if hasattr(z, "_mpc_"):
        return max(_mag(z._mpc_[0]), _mag(z._mpc_[1])) + 0.5
    return _mag(z._mpf_)


def _mag(raw: tuple[int, int, int, int]) -> float:
    _, mantissa, exponent, size = raw
    if mantissa:
        return int(exponent + size)
    return -math.inf if not exponent else math.inf


class Mpmath(Arithmetic):
    """mpmath's floating-point numbers."""

    engine = "mpmath"

    def swap_precision(self, bits: int) -> Any:
        saved, mp.prec = mp.prec, bits
        return saved

    def restore_precision(self, saved: Any) -> None:
        mp.prec = saved

    def real(self, x: Fraction | int | float) -> Real:
        if isinstance(x, Fraction):
            return mp.fdiv(x.numerator, x.denominator, prec=self.bits)
        return mp.mpf(x)

    def complex(self, real: Real | float, imag: Real | float) -> Complex:
        return mp.make_mpc((mp.mpf(real)._mpf_, mp.mpf(imag)._mpf_))

    def is_complex(self, z: Complex) -> bool:
        return hasattr(z, "_mpc_")

    def fraction(self, x: Any) -> Fraction:
        return Fraction(*map(int, x.as_integer_ratio()))

    def to_mpmath(self, z: Complex) -> Any:
        return z

    def from_mpmath(self, z: Any) -> Complex:
        return z

    def midpoint(self, z: Any) -> Any:
        return z

    def mag(self, z: Any) -> float:
        return mag(z)

    @property
    def pi(self) -> Real:
        return +mp.pi

    def exp(self, z: Any) -> Any:
        return mp.exp(z)

    def log(self, z: Any) -> Any:
        if hasattr(z, "_mpc_") and _mag(z._mpc_[1]) < _mag(z._mpc_[0]) - self.bits:
            # Near |z| = 1 mpmath would add the two squares exactly, however far apart they are.
            return self.complex(mp.ln(abs(z.real)), z.imag / z.real if z.real > 0 else mp.arg(z))
        return mp.ln(z)

    def logs(self, numbers: Iterable[Complex]) -> list[Complex]:
        numbers = list(numbers)
        if numbers and self.bits <= MOST_ABSOLUTE_BITS and all(map(_has_moderate_parts, numbers)):
            return AbsoluteVector.of(self, numbers).log().numbers()
        return super().logs(numbers)

    def sqrt(self, x: Any) -> Any:
        return mp.sqrt(x)

    def sinc(self, x: Any) -> Any:
        return mp.sinc(x)

    def cos(self, x: Any) -> Any:
        return mp.cos(x)

    def gamma(self, x: Any) -> Any:
        return mp.gamma(x)

    def zeta(self, n: int) -> Real:
        return mp.zeta(n)

    def bernoulli(self, n: int) -> Real:
        return mp.bernoulli(n)

    def expint(self, order: Fraction, z: Any) -> Complex:
        # mpmath's expint ends its series too early at a large order, so it is asked only below order 2.
        steps = max(math.floor(order) - 1, 0)
        lowest = order - steps
        # Each step of n E_(n+1) = e^-z - z E_n cancels |z|/n.
        size = float(min(abs(z), 1e300))
        cancelled = sum(math.log2(size / n) for n in range(1, min(steps + 1, int(size))))
        with mp.extraprec(SPARE + int(cancelled)):
            first = mp.fdiv(lowest.numerator, lowest.denominator)
            value = mp.e1(z) if first == 1 else _special(mp.expint, first, z)
            decay = mp.exp(-z)
            for n in range(steps):
                value = (decay - z * value) / (first + n)
        return +value

    def hyperu(self, a: Fraction, b: Fraction, x: Real) -> Real:
        if max(a, b) > _HYPERU_TESTED:
            return +tricomi_by_quadrature(self, a, b, x)
        with self.finer(SPARE) as fine:
            value = _special(mp.hyperu, fine.real(a), fine.real(b), x)
        return +value

    def legendre(self, n: int) -> list[tuple[Real, Real]]:
        return legendre.gauss_rule(n, self.bits)

    def linear_map(self, rows: Sequence[Sequence[Real]]) -> Callable[[Sequence[Complex]], list[Real]]:
        return vectors.linear_map(self, rows)

    def vector(self, numbers: Iterable[Complex]) -> Vector:
        return numbers if isinstance(numbers, Vector) else RelativeVector.of(self, list(numbers))

    def moderate_vector(self, numbers: Iterable[Complex | builtins.complex]) -> Vector:
        if self.bits <= MOST_ABSOLUTE_BITS:
            return AbsoluteVector.of(self, numbers)
        return Vector(self, map(mp.convert, numbers))

    def largest(self, numbers: Sequence[Complex]) -> float:
        return numbers.largest() if isinstance(numbers, RelativeVector) else max(map(mag, numbers))

    def polynomial(self, coefficients: Sequence[Real]) -> Polynomial:
        if not coefficients or math.inf in map(mag, coefficients):
            return lambda z: mp.polyval(coefficients, z, asc=True)
        return polynomials.polynomial(coefficients)

    def series(self, coefficients: Sequence[Real]) -> PowerSeries:
        return WholeSeries.of(coefficients, self.bits)


def _has_moderate_parts(z: Any) -> bool:
    """Whether z is complex, and neither of its parts is zero, tiny or huge."""
    return hasattr(z, "_mpc_") and abs(_mag(z._mpc_[0])) < _MODERATE and abs(_mag(z._mpc_[1])) < _MODERATE


def _special(function: Callable[..., Any], *arguments: Any) -> Any:
    """The value of one of mpmath's special functions, or a PrecisionError where it gives up."""
    try:
        return function(*arguments)
    except (mp.NoConvergence, ValueError) as failure:
        raise PrecisionError(
            f"mpmath's {function.__name__} did not converge; try the flint engine"
        ) from failure
