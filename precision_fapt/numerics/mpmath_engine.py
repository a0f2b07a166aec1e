"""The default engine."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import mul
from typing import Any

from gmpy2 import mpz
from mpmath import mp

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics import fixed_point
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, PowerSeries, Real
from precision_fapt.numerics.batch import Batch, FixedBatch
from precision_fapt.numerics.column import Column, FixedColumn
from precision_fapt.numerics.guards import SPARE
from precision_fapt.numerics.tricomi import tricomi_by_quadrature

#: Up to this many terms Horner's rule is as quick.
_FEW = 8
#: Beyond this many bits mpmath's own logarithm is quicker than that of a `FixedBatch`.
_SHORT = 1024
#: In a `FixedBatch`, parts within 2^± this keep their own digits.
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

    def complex(self, real: Real, imag: Real) -> Complex:
        return mp.make_mpc((mp.mpf(real)._mpf_, mp.mpf(imag)._mpf_))

    def is_complex(self, z: Complex) -> bool:
        return hasattr(z, "_mpc_")

    def fraction(self, x: Real) -> Fraction:
        return Fraction(*map(int, x.as_integer_ratio()))

    def fixed(self, x: Real, places: int) -> Any:
        return fixed_point.fixed(x, places)

    def to_mpmath(self, z: Complex) -> Any:
        return z

    def from_mpmath(self, z: Any) -> Complex:
        return z

    def midpoint(self, z: Complex) -> Complex:
        return z

    def mag(self, z: Complex) -> float:
        return mag(z)

    @property
    def pi(self) -> Real:
        return +mp.pi

    def exp(self, z: Complex) -> Complex:
        return mp.exp(z)

    def log(self, z: Complex) -> Complex:
        if hasattr(z, "_mpc_") and _mag(z._mpc_[1]) < _mag(z._mpc_[0]) - self.bits:
            # Near |z| = 1 mpmath would add the two squares exactly, however far apart they are.
            return self.complex(mp.ln(abs(z.real)), z.imag / z.real if z.real > 0 else mp.arg(z))
        return mp.ln(z)

    def logs(self, numbers: Iterable[Complex]) -> list[Complex]:
        numbers = list(numbers)
        sizes = [_mag(part) for z in numbers for part in getattr(z, "_mpc_", ())]
        if self.bits <= _SHORT and _FEW < len(numbers) == len(sizes) / 2 and max(map(abs, sizes)) < _MODERATE:
            return FixedBatch.of(numbers, self.bits).log().numbers()
        return super().logs(numbers)

    def sqrt(self, x: Real) -> Real:
        return mp.sqrt(x)

    def sinc(self, x: Real) -> Real:
        return mp.sinc(x)

    def cos(self, x: Real) -> Real:
        return mp.cos(x)

    def gamma(self, x: Real) -> Real:
        return mp.gamma(x)

    def zeta(self, n: int) -> Real:
        return mp.zeta(n)

    def bernoulli(self, n: int) -> Real:
        return mp.bernoulli(n)

    def expint(self, order: Fraction, z: Complex) -> Complex:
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
        # mpmath's own rules come only with 3·2^k nodes.
        bits = self.bits + 16 + 3 * n.bit_length()
        rule = []
        for k in range(n // 2):
            x, slope = _legendre_root(n, k, bits)
            rule.append((mp.ldexp(mp.mpf(x), -bits), mp.ldexp(2, 4 * bits) / ((4**bits - x * x) * slope**2)))
        return rule

    def linear_map(self, rows: Sequence[Sequence[Real]]) -> Callable[[Sequence[Real]], list[Real]]:
        places = self.bits + SPARE
        matrix = [[fixed_point.fixed(entry, places) for entry in row] for row in rows]

        def product(vector: Sequence[Real]) -> list[Real]:
            column = self.column(vector)
            if isinstance(column, FixedColumn):
                (wholes,), own = column.parts, column.places
            elif (top := self.largest(column)) == math.inf:
                return [mp.nan] * len(matrix)
            else:
                # Sizes far apart: what is below the rounding of the largest cannot matter.
                own = places - int(top) if top > -math.inf else 0
                wholes = [fixed_point.fixed(x, own) for x in column]
            return [fixed_point.floating(sum(map(mul, row, wholes)), places + own) for row in matrix]

        return product

    def column(self, numbers: Iterable[Complex]) -> Column:
        return numbers if isinstance(numbers, Column) else FixedColumn.of(list(numbers))

    def largest(self, numbers: Sequence[Complex]) -> float:
        return numbers.largest() if isinstance(numbers, FixedColumn) else max(map(mag, numbers))

    def polynomial(self, coefficients: Sequence[Real]) -> Callable[[Complex], Complex]:
        if len(coefficients) < _FEW or math.inf in map(mag, coefficients):
            return lambda z: mp.polyval(coefficients, z, asc=True)
        return fixed_point.polynomial(coefficients)

    def along_step(
        self, real: list[Any], imag: list[Any], places: int, points: list[Complex]
    ) -> list[Complex]:
        return list(fixed_point.along_step(real[::-1], imag[::-1], places, points))

    def series(self, coefficients: Sequence[Real]) -> PowerSeries:
        return fixed_point.FixedSeries.of(coefficients, self.bits)

    def batch(self, numbers: list[Complex]) -> Any:
        if self.bits <= _SHORT:
            return FixedBatch.of(numbers, self.bits)
        return Batch(map(mp.convert, numbers), self)


def _special(function: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except (mp.NoConvergence, ValueError) as failure:
        raise PrecisionError(
            f"mpmath's {function.__name__} did not converge; try the flint engine"
        ) from failure


def _legendre_root(n: int, k: int, bits: int) -> tuple[int, int]:
    """The k-th root of P_n and P_n' there, times 2^bits, by Newton's method: in doubles, then on integers."""
    rough, step = math.cos(math.pi * (k + 0.75) / (n + 0.5)) * (1 - 1 / (8 * n * n)), 1.0
    while abs(step) * n > 1e-8:
        before, last = 1.0, rough
        for j in range(2, n + 1):
            before, last = last, ((2 * j - 1) * rough * last - (j - 1) * before) / j
        rough -= (step := last * (1 - rough * rough) / (n * (before - rough * last)))
    # A step doubles the bits, less those of P''/P', which is up to n².
    ladder = [bits]
    while ladder[-1] > 96:
        ladder.append(ladder[-1] // 2 + 2 * n.bit_length())
    x, scale = mpz(int(rough * 2**52)), 52
    for step_bits in reversed(ladder):
        x, scale = (x << step_bits) >> scale, step_bits
        previous, value = 1 << scale, x
        for j in range(2, n + 1):
            previous, value = value, ((2 * j - 1) * (x * value >> scale) - (j - 1) * previous) // j
        room = 4**scale - x * x
        slope = (n * ((previous << scale) - x * value) << scale) // room
        x -= (value << scale) // slope
    # By Legendre's equation, P'' = 2x P'/(1 - x²) at a root.
    return x, slope - (2 * x * value << scale) // room
