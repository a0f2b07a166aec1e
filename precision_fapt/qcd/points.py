"""Where a quantity is wanted: at a logarithm L, or at a scale."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.guards import SPARE, SPECIAL_FUNCTION
from precision_fapt.numerics.precision import height
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Scheme
from precision_fapt.qcd.thresholds import exact_ratio, log_scale, region_at, regions, threshold_logs


@dataclass(frozen=True, slots=True)
class Logarithm:
    """L = ln(Q²/Λ²), with Λ_3 in a global scheme."""

    real: Fraction
    imag: Fraction = Fraction(0)

    def L(self, ar: Arithmetic, scheme: Scheme) -> Fraction:
        """The real part of L."""
        return self.real

    def is_at_lambda(self, scheme: Scheme) -> bool:
        """Whether the real part of L is exactly zero."""
        return not self.real

    def local(self, ar: Arithmetic, scheme: Scheme) -> tuple[Running, Fraction]:
        """The active flavour theory and the real part of its own L, for a quantity that jumps at thresholds."""
        if isinstance(scheme.flavours, Running):
            return scheme.flavours, self.real
        with ar.finer(height(self.real) + SPARE) as fine:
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
    """Q² or s, in GeV²."""

    Q2: Fraction
    imag: Fraction = Fraction(0)

    def L(self, ar: Arithmetic, scheme: Scheme) -> Fraction:
        return log_scale(ar, scheme, self.Q2, scheme.nf or 3)

    def is_at_lambda(self, scheme: Scheme) -> bool:
        return exact_ratio(scheme, self.Q2, scheme.nf or 3) == 1

    def local(self, ar: Arithmetic, scheme: Scheme) -> tuple[Running, Fraction]:
        nf = scheme.flavours_at(self.Q2)
        return scheme.running(nf), log_scale(ar, scheme, self.Q2, nf)


Point: TypeAlias = Logarithm | Scale
