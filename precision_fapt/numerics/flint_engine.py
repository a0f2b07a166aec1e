"""The fast engine: the midpoints of python-flint's balls. Proofs are in `precision_fapt.physics.certified`.

Here a number is an arb or an acb. Their types cannot say that they fit `Real` and `Complex`, so this class has none.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from flint import acb, arb, arb_mat, arb_poly, ctx
from mpmath import mp

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Polynomial, PowerSeries, Real
from precision_fapt.numerics.guards import SPARE
from precision_fapt.numerics.power_series import quotient
from precision_fapt.numerics.vector import Vector

#: Between this size and its inverse, a double tells the size of a number, and is quicker to ask.
_LARGE_DOUBLE = 1e300


def ball(x: Fraction) -> arb:
    """A ball around a rational number, at flint's current precision."""
    return arb(x.numerator) / x.denominator


def as_number(x: arb | acb) -> Any:
    """The centre of a ball, as a number of this engine: for a proof that asks the fast routes for a guess."""
    return x.mid()


def as_ball(x: Any) -> Any:
    """A number of this engine as an arb or an acb of radius zero: a guess that a proof is yet to verify."""
    return x.mid()


def midpoint(z: Any) -> Any:
    """The centre of a ball as an mpf or mpc, unrounded."""
    if isinstance(z, acb):
        return mp.make_mpc((midpoint(z.real)._mpf_, midpoint(z.imag)._mpf_))
    if not z.is_finite():
        return mp.nan
    mantissa, exponent = z.mid().man_exp()
    return mp.ldexp(int(mantissa), int(exponent))


def exact_ball(z: Any) -> Any:
    """An mpf or mpc as a ball of radius zero."""
    if hasattr(z, "_mpc_"):
        return acb(exact_ball(z.real), exact_ball(z.imag))
    if not mp.isfinite(z):
        return arb("nan")
    sign, mantissa, exponent, _ = z._mpf_
    return arb((-int(mantissa) if sign else int(mantissa), int(exponent)))


class _ArbSeries:
    """A `PowerSeries` on Arb's polynomials."""

    def __init__(self, terms: Any) -> None:
        self.terms = terms

    def coefficients(self) -> list[Real]:
        return [c.mid() for c in self.terms.coeffs()]

    def times_exponents(self, first: Real) -> "_ArbSeries":
        return _ArbSeries(self.terms * first + self.terms.derivative().left_shift(1))

    def times(self, other: "_ArbSeries", length: int) -> "_ArbSeries":
        return _ArbSeries((self.terms * other.terms).truncate(length))

    def over(self, other: "_ArbSeries", length: int) -> "_ArbSeries":
        top = self.terms.truncate(length).coeffs()
        top += [arb(0)] * (length - len(top))
        return _ArbSeries(arb_poly(quotient(top, other.terms.coeffs(), arb.mid)))

    def plus(self, other: "_ArbSeries", factor: Real, shift: int) -> "_ArbSeries":
        return _ArbSeries(self.terms + (other.terms * factor).left_shift(shift))


class Flint(Arithmetic):
    """Arb's numbers, used as floating-point numbers."""

    engine = "flint"

    def swap_precision(self, bits: int) -> Any:
        saved, ctx.prec = ctx.prec, bits
        return saved

    def restore_precision(self, saved: Any) -> None:
        ctx.prec = saved

    def real(self, x: Fraction | int | float) -> Any:
        return arb(x) if isinstance(x, int | float) else ball(x).mid()

    def complex(self, real: Any, imag: Any) -> Any:
        return acb(real, imag)

    def is_complex(self, z: Any) -> bool:
        return isinstance(z, acb)

    def fraction(self, x: Any) -> Fraction:
        mantissa, exponent = x.mid().man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)

    def to_mpmath(self, z: Any) -> Any:
        return midpoint(z)

    def from_mpmath(self, z: Any) -> Any:
        return exact_ball(z)

    def midpoint(self, z: Any) -> Any:
        return z.mid()

    def mag(self, z: Any) -> float:
        if not z.is_finite():
            return math.inf
        rough = abs(float(z)) if type(z) is arb else math.hypot(z.real, z.imag)
        if 1 / _LARGE_DOUBLE < rough < _LARGE_DOUBLE:
            return math.frexp(rough)[1]
        mantissa, exponent = z.mid().abs_upper().man_exp()
        return int(exponent) + mantissa.bit_length() if mantissa else -math.inf

    def largest(self, numbers: Sequence[Any]) -> float:
        try:
            rough = max([abs(complex(z)) if z.is_finite() else math.inf for z in numbers])
        except OverflowError:
            rough = math.inf
        if 1 / _LARGE_DOUBLE < rough < _LARGE_DOUBLE:
            return math.frexp(rough)[1]
        return super().largest(numbers)

    @property
    def pi(self) -> Any:
        return arb.pi().mid()

    def exp(self, z: Any) -> Any:
        return z.mid().exp()

    def log(self, z: Any) -> Any:
        return z.mid().log()

    def logs(self, numbers: Iterable[Any]) -> list[Any]:
        return [z.mid().log() for z in numbers]

    def powers(self, logs: Iterable[Any], exponent: Any) -> list[Any]:
        rate = acb(exponent)
        return [(log * rate).exp() for log in logs]

    def sqrt(self, x: Any) -> Any:
        return x.mid().sqrt()

    def sinc(self, x: Any) -> Any:
        return x.mid().sinc()

    def cos(self, x: Any) -> Any:
        return x.mid().cos()

    def gamma(self, x: Any) -> Any:
        return x.mid().gamma()

    def zeta(self, n: int) -> Any:
        return arb(n).zeta()

    def bernoulli(self, n: int) -> Any:
        return arb.bernoulli(n)

    def expint(self, order: Fraction, z: Any) -> Any:
        # Short of the asymptotic series, terms as large as e^z add up to e^-z.
        cancelled = int(3 * float(z.real)) if 0 < z.real < 0.8 * self.bits else 0
        return self._to_full_precision("expint", lambda: z.mid().expint(acb(ball(order))), cancelled)

    def hyperu(self, a: Fraction, b: Fraction, x: Any) -> Any:
        # Short of the asymptotic series, e^x cancels at a whole b. Without bits for that Arb takes a slow quadrature.
        cancelled = int(2 * float(x)) if b.denominator == 1 and x < 0.8 * self.bits else 0
        return self._to_full_precision("hypgeom_u", lambda: x.mid().hypgeom_u(ball(a), ball(b)), cancelled)

    def legendre(self, n: int) -> list[tuple[Any, Any]]:
        pairs = (arb.legendre_p_root(n, k, weight=True) for k in range(n // 2))
        return [(x.mid(), weight.mid()) for x, weight in pairs]

    def linear_map(self, rows: Sequence[Sequence[Any]]) -> Callable[[Sequence[Any]], list[Any]]:
        matrix = arb_mat([list(row) for row in rows])
        return lambda vector: (matrix * arb_mat(len(vector), 1, list(vector))).entries()

    def polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        points = [c.mid() for c in coefficients]
        if all(c.is_zero() for c in points[1::2]):
            # Half the terms, as in the one-loop series of the pole sum.
            even = arb_poly(points[::2])
            return lambda z: even((z * z).mid())
        polynomial = arb_poly(points)
        return lambda z: polynomial(z.mid())

    def series(self, coefficients: Sequence[Any]) -> PowerSeries:
        return _ArbSeries(arb_poly([c.mid() for c in coefficients]))

    def moderate_vector(self, numbers: Iterable[Any]) -> Vector:
        return Vector(self, (self.complex(z.real, z.imag) if type(z) is complex else z for z in numbers))

    def _to_full_precision(self, name: str, function: Callable[[], Any], cancelled: int = 0) -> Any:
        """The value of one of Arb's special functions, with more and more bits until its radius is small enough.

        The first try allows for the bits that are known to be ``cancelled``.
        """
        extra = SPARE
        while extra < 16 * self.bits + 20_000:
            with ctx.workprec(self.bits + cancelled + extra):
                value = function()
            if value.rel_accuracy_bits() >= self.bits:
                return value.mid()
            extra *= 3
        raise PrecisionError(f"flint's {name} did not converge; try the mpmath engine")
