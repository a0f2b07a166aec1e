"""Generating functions P(t) of unit area, whose moments are the d̃_n: Eq. (28) of arXiv:1004.4125."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.analytic.functions import call_with_mpmath
from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import MAX_POWER, Number, bounded, positive, quoted, rational, spell
from precision_fapt.numerics.quadrature import Samples, collect, integrate_from_zero, weighted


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


class OwnModel(Model):
    """A caller's P(t), scaled to unit area."""

    trusted = False

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function
        self._known: dict[tuple[object, ...], Samples] = {}

    def __str__(self) -> str:
        return getattr(self.function, "__name__", "a function")

    def _raw(self, ar: Arithmetic, points: list[Real]) -> Samples:
        key = (ar.engine, ar.bits, ar.to_mpmath(points[0]), ar.to_mpmath(points[-1]))
        if key not in self._known:
            self._known[key] = collect(ar, (P.real for P in call_with_mpmath(ar, self.function, points)), 12)
        return self._known[key]

    def _average(self, ar: Arithmetic, weight: Callable[[Real], Real], *poles: complex) -> Estimate:
        def integrand(points: list[Real]) -> Samples:
            return weighted(ar, self._raw(ar, points), [weight(t) for t in points])

        return integrate_from_zero(ar, integrand, None, poles) / _own_area(ar, self)

    def sample(self, ar: Arithmetic, points: list[Real]) -> Samples:
        scale = 1 / _own_area(ar, self)
        values, noise = self._raw(ar, points)
        return collect(ar, (Estimate(ar, value, noise) * scale for value in values))

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        return self._average(ar, lambda t: t ** (n - 1))

    def borel(self, ar: Arithmetic, x: Complex) -> Estimate:
        pole = 1 / x
        centre, width = ar.point(pole.real), ar.point(pole.imag)

        def kernel(t: Real) -> Real:
            return 1 / ((centre - t) * (centre - t) + width * width)

        real = self._average(ar, lambda t: (centre - t) * kernel(t), complex(pole))
        imag = self._average(ar, lambda t: -width * kernel(t), complex(pole))
        return (real + imag * ar.complex(ar.real(0), ar.real(1))) * pole

    def fractional(self, ar: Arithmetic, nu: Fraction, t: Real) -> Estimate:
        # Eq. (33) with t/(1 - x) = t + y.
        def integrand(points: list[Real]) -> Samples:
            weights = [ar.power(y / (t + y), nu) / y for y in points]
            return weighted(ar, self._raw(ar, [t + y for y in points]), weights)

        return nu * integrate_from_zero(ar, integrand, None, [-complex(t)]) / _own_area(ar, self)


@cached
def _own_area(ar: Arithmetic, model: OwnModel) -> Estimate:
    return integrate_from_zero(ar, lambda points: model._raw(ar, points), None)


def higgs_model(c: Fraction, delta: Fraction) -> Mixture:
    """Eq. (40): P ∝ (t/c + δ) e^(-t/c)."""
    if delta == -1:
        raise InputError("the Higgs model has no unit area at δ = -1")
    terms = (Term(1 / c, Fraction(1), c), Term(delta, Fraction(0), c))
    return Mixture(tuple(term for term in terms if term.weight), f"higgs:{spell(c)},{spell(delta)}")


def vector_model(c: Fraction, delta: Fraction) -> Mixture:
    """Eq. (47): P ∝ δ e^(-t/cδ) - (t/c) e^(-t/c)."""
    if delta <= 0 or delta == 1:
        raise InputError(f"the vector model needs δ > 0 and δ ≠ 1, not δ = {quoted(delta)}")
    terms = (Term(delta, Fraction(0), c * delta), Term(-1 / c, Fraction(1), c))
    return Mixture(terms, f"vector:{spell(c)},{spell(delta)}")


def _mixture(rows: Iterable[Iterable[Number]]) -> Mixture:
    terms = []
    for row in rows:
        numbers = list(row) if isinstance(row, list | tuple) else []
        if len(numbers) != 3:
            raise InputError("each term of a mixture is a weight, γ and c")
        weight, gamma, c = numbers
        terms.append(Term(rational(weight, "a weight"), bounded(gamma, "γ", MAX_POWER), positive(c, "c")))
        if terms[-1].gamma <= -1:
            raise InputError(f"t^γ is integrable only for γ > -1, not γ = {quoted(gamma)}")
    if exact_moment([term for term in terms if term.weight], 1) == 0:
        raise InputError("the mixture has zero area")
    return Mixture(tuple(terms), "mixture:" + ";".join(",".join(map(spell, term)) for term in terms))


def read_model(model: Any, name: str = "model") -> Model:
    """A model from its text, from a list of (weight, γ, c), or from a function of t."""
    if isinstance(model, Model):
        return model
    if callable(model):
        return OwnModel(model)
    if isinstance(model, list | tuple):
        return _mixture(model)
    kind, _, text = str(model).partition(":")
    if kind == "mixture":
        return _mixture(term.split(",") for term in text.split(";"))
    if kind not in ("higgs", "vector") or text.count(",") != 1:
        raise InputError(
            f"{name} must be higgs:C,DELTA, vector:C,DELTA or mixture:WEIGHT,GAMMA,C;…, not {quoted(model)}"
        )
    c, delta = text.split(",")
    family = higgs_model if kind == "higgs" else vector_model
    return family(positive(c, "the model's c"), rational(delta, "the model's δ"))


HIGGS_MODEL = higgs_model(Fraction("2.43"), Fraction("-0.52"))
VECTOR_MODEL = vector_model(Fraction("3.555"), Fraction("1.3245"))
