"""Generating functions P(t) of unit area, whose moments are the d̃_n: Eq. (28) of arXiv:1004.4125."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.quadrature import Samples, collect


class Model(ABC):
    """A generating function."""

    trusted = True

    @abstractmethod
    def sample(self, ar: Arithmetic, points: list[Real]) -> Samples:
        """P(t)."""

    @abstractmethod
    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        """d̃_n = ∫ P(t) t^(n-1) dt."""

    @abstractmethod
    def borel(self, ar: Arithmetic, x: Complex) -> Estimate:
        """G(x) = ∫ P(t) dt/(1 - t x) = Σ d̃_n x^(n-1), for Im x > 0."""

    @abstractmethod
    def fractional(self, ar: Arithmetic, nu: Fraction, t: Real) -> Estimate:
        """P_ν(t) of Eq. (33), for ν > 0."""


class Term(NamedTuple):
    """weight × t^γ e^(-t/c)."""

    weight: Fraction
    gamma: Fraction
    c: Fraction


@dataclass(frozen=True)
class Mixture(Model):
    """A sum of terms as in Eq. (36)."""

    terms: tuple[Term, ...]
    name: str = field(compare=False)

    def __str__(self) -> str:
        return self.name

    def sample(self, ar: Arithmetic, points: list[Real]) -> Samples:
        return collect(ar, (self._sum(ar, [_shape(ar, term, t) for term in self.terms]) for t in points))

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        return _raw_moment(ar, self, n) / _raw_moment(ar, self, 1)

    def borel(self, ar: Arithmetic, x: Complex) -> Estimate:
        return self._sum(ar, (_area(ar, term, 1) * _term_borel(ar, term, x) for term in self.terms))

    def fractional(self, ar: Arithmetic, nu: Fraction, t: Real) -> Estimate:
        parts = (
            _shape(ar, term, t) * Estimate.of(ar, ar.hyperu(nu, 1 + term.gamma, t / ar.real(term.c)), 12)
            for term in self.terms
        )
        return self._sum(ar, parts) * Estimate.of(ar, ar.gamma(ar.real(1 + nu)), 14)

    def _sum(self, ar: Arithmetic, parts: Iterable[Estimate]) -> Estimate:
        return sum(parts, Estimate.of(ar, 0)) / _raw_moment(ar, self, 1)


def _shape(ar: Arithmetic, term: Term, t: Real) -> Estimate:
    exponent = -t / ar.real(term.c)
    if term.gamma:
        exponent += ar.real(term.gamma) * ar.log(t)
    return Estimate.of(ar, ar.real(term.weight) * ar.exp(exponent), 4 + max(ar.mag(exponent), 0))


@cached
def _area(ar: Arithmetic, term: Term, n: int) -> Estimate:
    """∫ t^(n-1) × the term."""
    with ar.finer(32) as fine:
        order = term.gamma + n
        value = fine.real(term.weight) * fine.gamma(fine.real(order)) * fine.power(fine.real(term.c), order)
    return Estimate.of(ar, value, 1)


def exact_moment(terms: Iterable[Term], n: int) -> Fraction | None:
    """∫ t^(n-1) Σ terms, where that is rational."""
    total = Fraction(0)
    for weight, gamma, c in terms:
        if gamma.denominator != 1:
            return None
        total += weight * math.factorial(int(gamma) + n - 1) * c ** (int(gamma) + n)
    return total


@cached
def _raw_moment(ar: Arithmetic, model: Mixture, n: int) -> Estimate:
    if (exact := exact_moment(model.terms, n)) is not None:
        return Estimate.of(ar, exact, 1)
    return sum((_area(ar, term, n) for term in model.terms), Estimate.of(ar, 0))


def _term_borel(ar: Arithmetic, term: Term, x: Complex) -> Estimate:
    """z e^z E_(1+γ)(z) at z = -1/(c x)."""
    z = ar.point(-1 / (ar.real(term.c) * x))
    if ar.mag(z) < 32:
        return Estimate.of(ar, z * ar.exp(z) * ar.expint(1 + term.gamma, z), 5)
    # Here the asymptotic series is quick, and keeps the digits of a tiny imaginary part.
    total, gamma = 0 * z, ar.real(term.gamma)
    for k in range(ar.bits // 14 + 2, 0, -1):
        total = 1 - total * (gamma + k) / z
    return Estimate.of(ar, total)
