"""Where a quantity is wanted: at a logarithm L, or at a scale."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.guards import SPARE, SPECIAL_FUNCTION
from precision_fapt.numerics.precision import bits_to_write, despite_cancellation
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Scheme, active_flavours
from precision_fapt.physics.qcd.thresholds import (
    exact_ratio,
    log_lambda,
    log_scale,
    region_at,
    regions,
    threshold_logs,
)


@dataclass(frozen=True, slots=True)
class Logarithm:
    """L = ln(Q²/Λ²), with Λ_3 in a global scheme."""

    real: Fraction
    imag: Fraction = Fraction(0)

    def L(self, ar: Arithmetic, scheme: Scheme) -> Fraction:
        """The real part of L."""
        return self.real

    def phase(self, ar: Arithmetic) -> Fraction:
        """The imaginary part of L."""
        return self.imag

    def rational_L(self, scheme: Scheme) -> Fraction | None:
        """The real part of L, if it is known to be rational."""
        return self.real

    def local(self, ar: Arithmetic, scheme: Scheme) -> tuple[Running, Fraction]:
        """The active flavour theory and the real part of its own L, for a quantity that jumps at thresholds."""
        if isinstance(scheme.flavours, Running):
            return scheme.flavours, self.real
        with ar.finer(bits_to_write(self.real) + SPARE) as fine:
            doubt = Fraction(2) ** (SPECIAL_FUNCTION - fine.bits)
            if any(
                abs(self.real - edge) < doubt * (1 + abs(self.real)) for edge in threshold_logs(fine, scheme)
            ):
                raise PrecisionError("L is too close to a threshold to tell its side; give Q2 or s")
            nf = region_at(fine, scheme, self.real).running.nf
        running, _, shift = regions(ar, scheme)[nf - 3]
        return running, self.real + shift


@dataclass(frozen=True, slots=True)
class Scale:
    """Q² or s, in GeV². A complex one has the flavours of its modulus. Its methods are those of `Logarithm`."""

    Q2: Fraction
    imag: Fraction = Fraction(0)

    @property
    def _modulus_squared(self) -> Fraction:
        return self.Q2**2 + self.imag**2

    def _is_at_lambda(self, scheme: Scheme, nf: int) -> bool:
        """Whether |Q²| is exactly the square of a Λ that was given for these flavours."""
        unit = exact_ratio(scheme, Fraction(1), nf)
        return unit is not None and unit**2 * self._modulus_squared == 1

    def _log(self, ar: Arithmetic, scheme: Scheme, nf: int) -> Fraction:
        """ln |Q²/Λ²|, with the Λ of these flavours."""
        if not self.imag:
            return log_scale(ar, scheme, self.Q2, nf)
        if self._is_at_lambda(scheme, nf):
            return Fraction(0)
        return despite_cancellation(
            ar, lambda fine: fine.log(fine.real(self._modulus_squared)) / 2 - log_lambda(fine, scheme, nf)
        )

    def L(self, ar: Arithmetic, scheme: Scheme) -> Fraction:
        return self._log(ar, scheme, scheme.nf or 3)

    def phase(self, ar: Arithmetic) -> Fraction:
        if not self.imag:
            return self.imag
        return ar.fraction(ar.log(ar.complex(ar.real(self.Q2), ar.real(self.imag))).imag)

    def rational_L(self, scheme: Scheme) -> Fraction | None:
        return Fraction(0) if self._is_at_lambda(scheme, scheme.nf or 3) else None

    def flavours(self, scheme: Scheme) -> int:
        """The n_f that is active at this scale."""
        # The modulus may be irrational, so the squares of both sides are compared.
        squares = tuple(scale**2 for scale in scheme.thresholds)
        return scheme.nf or active_flavours(squares, self._modulus_squared)

    def local(self, ar: Arithmetic, scheme: Scheme) -> tuple[Running, Fraction]:
        nf = self.flavours(scheme)
        return scheme.running(nf), self._log(ar, scheme, nf)


Point: TypeAlias = Logarithm | Scale


def position(ar: Arithmetic, scheme: Scheme, point: Point) -> Fraction | Gaussian:
    """L, real or complex."""
    return Gaussian(point.L(ar, scheme), point.phase(ar)) if point.imag else point.L(ar, scheme)
