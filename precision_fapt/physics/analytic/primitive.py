"""∫ f dL for f = a^ν ln^K x times a series in a, term by term, for the rest of the sum over poles.

Such an integral is a polynomial in ln x, each coefficient of which is a^(ν-1) times a series in a. The term
whose exponent μ is nearest to zero stands apart, as it has no limit of that form at μ = 0. 𝔄 has code of its
own for the same integral, so that each can check the other.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from operator import add

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.estimate import log2_sum
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.analytic.derivative import Derivative, Flow, next_polynomials
from precision_fapt.physics.analytic.functions import Expandable, Power, norm_factor

#: The sizes of terms are noted for |ln x| = 2^this, which is a usual value.
_USUAL_LOG = 2


def _pole_index(f: Expandable | Derivative) -> int:
    """The k of the term whose exponent μ = ν - 1 + k is nearest to zero."""
    return round(1 - f.leading_power)


def integrated(ar: Arithmetic, f: Expandable, e: Sequence[Real]) -> list[list[Real]]:
    """∫ da/a Σ e_k a^(ν-1+k) ln^K x by parts: a series for each power of ln x, from the K-th down.

    The term with the exponent μ is left out.
    """
    pole = _pole_index(f)
    K, _ = f.logarithm
    # From the exponent that is nearest to zero, so that none of them cancels.
    nearest = ar.real(f.leading_power - 1 + pole)
    exponents = [nearest + (k - pole) if k != pole else ar.real(1) for k in range(len(e))]
    rows = [[ar.real(0) if k == pole else e_k / exponents[k] for k, e_k in enumerate(e)]]
    for power in range(K, 0, -1):
        rows.append([term * -power / mu for term, mu in zip(rows[-1], exponents, strict=True)])
    return rows


class Primitive:
    """a^(ν-1) Σ series(a) ln^k x, plus ``residue`` times ∫ a^μ ln^K x da/a."""

    def __init__(
        self, ar: Arithmetic, f: Expandable | Derivative, nf: int, rows: list[list[Real]], e: Sequence[Real]
    ) -> None:
        """From the rows that `integrated` made of the e_k, to which more may have been added."""
        pole = _pole_index(f)
        K, self.norm = f.logarithm
        self.nf = nf
        self.rows = rows
        self.pole = pole
        self.mu = f.leading_power - 1 + pole
        self.leading_exponent = ar.real(f.leading_power - 1)
        #: From the highest power of ln x down.
        self.series = list(map(ar.polynomial, rows))
        magnitudes = [[ar.mag(term) + _USUAL_LOG * (K - k) for term in row] for k, row in enumerate(rows)]
        #: log2 of the coefficient of each power of a.
        self.sizes: list[float] = list(map(max, zip(*magnitudes, strict=True)))
        self.residue = None
        if 0 <= pole < min(len(e), len(self.sizes)) and ar.mag(e[pole]) > -math.inf:
            self.residue = e[pole]
            self.sizes[pole] = log2_sum(self.sizes[pole], ar.mag(self.residue) + _USUAL_LOG * K)

    def differentiated(self, ar: Arithmetic, f: Derivative, c: Sequence[Real]) -> "Primitive":
        """Its derivative in L, which is the `Primitive` of f. The c are the coefficients of p."""
        exponent = self.mu - self.pole
        powers = [Power(exponent, log=k) for k in reversed(range(len(self.rows)))]
        with ar.finer(SPARE) as fine:
            flow = Flow(c, fine.real(1), Fraction(0), Fraction(0), fine.real)
            raised = next_polynomials(dict(zip(powers, self.rows, strict=True)), 0, flow)
            # Each starts one power of a higher, and is cut where the series was.
            rows = [raised[power][1 : len(self.sizes) + 1] for power in powers]
            if self.residue is not None:
                for k, c_k in zip(range(self.pole, len(self.sizes)), c, strict=False):
                    rows[0][k] -= self.residue * c_k
        result = Primitive(ar, f, self.nf, rows, [])
        # An exponent near zero makes a term small, but not its error.
        inherited = [size + math.log2(abs(mu) + 1) for size, mu in zip(self.sizes, count(float(exponent)))]
        result.sizes = list(map(max, result.sizes, inherited))
        return result

    def _shift(self, ar: Arithmetic) -> Real:
        """ln x - ln a."""
        return ar.log(norm_factor(ar, self.norm, self.nf))

    def regular(self, ar: Arithmetic, a: Complex, log_a: Complex) -> tuple[Complex, float]:
        """The value without the residue's term, and log2 of the factor by which it exceeds the ``sizes`` times a^k."""
        front = ar.exp(log_a * self.leading_exponent)
        first, *others = self.series
        total = first(a)
        size = ar.mag(front)
        if others:
            log_x = log_a + self._shift(ar)
            for series in others:
                total = total * log_x + series(a)
            unusual = max(math.log2(abs(complex(log_x)) + 1) - _USUAL_LOG, 0)
            size += len(others) * unusual + math.log2(len(self.series))
        return front * total, size

    def jump(self, ar: Arithmetic, upper: Complex, lower: Complex) -> Complex:
        """The residue's term between two values of ln a, over 2πi. It is regular at μ = 0."""
        K = len(self.series) - 1
        mu = self.mu
        if self.residue is None:
            return ar.real(0)
        if not K:
            mean = (upper + lower) / 2
            half_turn = (upper - lower) / ar.complex(0, 2)
            integral = ar.exp(mean * ar.real(mu)) * half_turn * ar.sinc(half_turn * ar.real(mu))
            return integral * (self.residue / ar.pi)
        # Each power of 1/μ cancels between the two ends.
        cancelled = (K + 1) * (mu.denominator.bit_length() - mu.numerator.bit_length() + K.bit_length())
        with ar.finer(cancelled + SPARE) as fine:
            shift = self._shift(fine)
            rate = fine.real(mu)

            def at(log_a: Complex) -> Complex:
                log_x = log_a + shift
                if not mu:
                    return log_x ** (K + 1) / (K + 1)
                parts = (math.perm(K, j) * log_x ** (K - j) / (-rate) ** j for j in range(K + 1))
                return fine.exp(rate * log_a) * sum(parts) / rate

            change = fine.midpoint(at(fine.midpoint(upper)) - at(fine.midpoint(lower)))
        return self.residue * change / ar.complex(0, 2 * ar.pi)

    def largest(self, log2_a: float, start: int = 0) -> float:
        """log2 of the largest of the ``sizes`` times a^k, from k = ``start`` on."""
        return max(map(add, self.sizes[start:], count(start * log2_a, log2_a)))
