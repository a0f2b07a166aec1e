"""Generating functions P(t) of unit area, whose moments are the d̃_n: Eq. (28) of arXiv:1004.4125."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.guards import (
    ROUGH,
    ROUNDING,
    SHORT_CHAIN,
    SPARE,
    SPECIAL_FUNCTION,
    floor_beside,
)
from precision_fapt.numerics.quadrature import Samples, collect
from precision_fapt.numerics.symbolic import ZERO, Symbolic, rational_power
from precision_fapt.physics.resummation.exponential_integral import Part
from precision_fapt.physics.resummation.mixture_borel import borel_sum

#: A panel keeps this many widths from a peak. Up to γ = its square, keeping clear of t = 0 does as much.
_WIDTHS = 3
#: The panels of a quadrature are laid out in doubles, which end soon after this t.
FARTHEST_T = 2**900


class Model(ABC):
    """A generating function P(t)."""

    #: False for a caller's function, which is run at two precisions and takes no shortcut.
    trusted = True

    @property
    def cancellation(self) -> int:
        """The bits by which the terms of its area may cancel."""
        return 0

    @abstractmethod
    def sample(self, ar: Arithmetic, points: list[Real]) -> Samples:
        """P at these t."""

    @abstractmethod
    def extent(self, ar: Arithmetic, growth: int = 0) -> tuple[int, int]:
        """ln t below the first peak of P, and a whole T past which t P (t/T)^growth is below the rounding."""

    @abstractmethod
    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        """d̃_n = ∫ P(t) t^(n-1) dt."""

    def peaks(self, ar: Arithmetic) -> list[complex]:
        """Complex t along each narrow peak of P. Panels that keep clear of them are a few of its widths long."""
        return []

    def exact_moment(self, n: int) -> Symbolic:
        """∫ P(t) t^(n-1) dt before P is scaled to unit area, as far as it is known exactly."""
        return Symbolic.constant(("moment", n))

    def vanishes_at(self, t: Fraction) -> bool:
        """Whether P(t) is known to be exactly zero."""
        return False

    @abstractmethod
    def borel(self, ar: Arithmetic, points: list[Complex]) -> Samples:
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

    def times_t(self, n: int) -> "Mixture":
        """t^n P, whose moments are the later ones of P."""
        return Mixture(
            tuple(term._replace(gamma=term.gamma + n) for term in self.terms), f"t^{n} {self.name}"
        )

    def alone(self, term: Term) -> "Mixture":
        """The model that has just this one of the terms."""
        return Mixture((term._replace(weight=Fraction(1)),), f"a term of {self.name}")

    def parts(self, ar: Arithmetic) -> list[tuple[Real, "Mixture"]]:
        """Each term's share of the area, and its model `alone`."""
        area = _raw_moment(ar, self, 1)
        return [
            ((_area(ar, term, 1) / area).value.real, self.alone(term)) for term in self.terms if term.weight
        ]

    @property
    def cancellation(self) -> int:
        return _cancellation(self)

    def sample(self, ar: Arithmetic, points: list[Real]) -> Samples:
        return collect(ar, (self._sum(ar, [_shape(ar, term, t) for term in self.terms]) for t in points))

    def extent(self, ar: Arithmetic, growth: int = 0) -> tuple[int, int]:
        return _extent(ar, self, growth)

    def peaks(self, ar: Arithmetic) -> list[complex]:
        return [t for term in self.terms if term.gamma > _WIDTHS**2 for t in _along_peak(ar, term)]

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        return _raw_moment(ar, self, n) / _raw_moment(ar, self, 1)

    def exact_moment(self, n: int) -> Symbolic:
        def ratio(term: Term, unit: Term) -> Fraction | None:
            """Γ(γ + n) c^(γ + n) of the term, over Γ(γ + 1) c^(γ + 1) of the unit."""
            steps = term.gamma + n - 1 - unit.gamma
            scaling = rational_power(term.c / unit.c, unit.gamma + 1) if steps.denominator == 1 else None
            return scaling and scaling * _rising(unit.gamma + 1, int(steps)) * term.c ** int(steps)

        return _exact_sum(self.terms, ratio)

    def moment_vanishes(self, n: int) -> bool:
        """Whether ∫ P t^(n-1) dt is exactly zero. The numbers are tried first, as they are quicker."""
        with unrecorded(), working("mpmath", ROUGH) as ar:
            return _raw_moment(ar, self, n).error == -math.inf

    def vanishes_at(self, t: Fraction) -> bool:
        def ratio(term: Term, unit: Term) -> Fraction | None:
            return rational_power(t, term.gamma - unit.gamma) if term.c == unit.c else None

        return not _exact_sum(self.terms, ratio)

    def borel(self, ar: Arithmetic, points: list[Complex]) -> Samples:
        scale = 1 / _raw_moment(ar, self, 1)
        if scale.error == math.inf:
            return Samples(points, math.inf)
        parts = [
            Part((_area(ar, t, 1).value * scale.value).real, t.gamma, t.c) for t in self.terms if t.weight
        ]
        values, size = borel_sum(ar, parts, [ar.midpoint(-1 / x) for x in points])
        doubt = log2_sum(scale.error - scale.mag + 2, SHORT_CHAIN + 1 - ar.bits)
        return Samples(values, size + doubt + math.log2(len(parts)))

    def fractional(self, ar: Arithmetic, nu: Fraction, t: Real) -> Estimate:
        parts = (
            _shape(ar, term, t)
            * Estimate.of(ar, ar.hyperu(nu, 1 + term.gamma, t / ar.real(term.c)), SPECIAL_FUNCTION)
            for term in self.terms
        )
        return self._sum(ar, parts) * Estimate.of(ar, ar.gamma(ar.real(1 + nu)), SPECIAL_FUNCTION)

    def _sum(self, ar: Arithmetic, parts: Iterable[Estimate]) -> Estimate:
        """The sum of the parts, over the area of P."""
        return sum(parts, Estimate.of(ar, 0)) / _raw_moment(ar, self, 1)


def _shape(ar: Arithmetic, term: Term, t: Real) -> Estimate:
    """The term at t."""
    exponent = -t / ar.real(term.c)
    if term.gamma:
        exponent += ar.real(term.gamma) * ar.log(t)
    return Estimate.of(ar, ar.real(term.weight) * ar.exp(exponent), SHORT_CHAIN + max(ar.mag(exponent), 0))


@cached
def _along_peak(ar: Arithmetic, term: Term) -> list[complex]:
    """Points `_WIDTHS` widths above the axis, wherever the term is above the rounding of its own top, at t = γc."""
    gamma = float(term.gamma)
    top = float(term.gamma * term.c)
    step = _WIDTHS / math.sqrt(gamma)
    points = []
    for direction in (-1, 1):
        # At t = top × e^shift the term is e^(γ (1 + shift - e^shift)) of its top, and t/√γ wide.
        for shift in count(0, direction * step):
            points.append(top * math.exp(shift) * complex(1, step))
            if gamma * (math.exp(shift) - 1 - shift) > ar.bits * math.log(2):
                break
    return points


def _area(ar: Arithmetic, term: Term, n: int) -> Estimate:
    """∫ t^(n-1) × the term."""
    with ar.finer(SPARE) as fine:
        order = term.gamma + n
        value = fine.real(term.weight) * fine.gamma(fine.real(order)) * fine.power(fine.real(term.c), order)
    return Estimate.of(ar, value, ROUNDING)


def _exact_sum(terms: Sequence[Term], ratio: Callable[[Term, Term], Fraction | None]) -> Symbolic:
    """Σ weight × a number for each term. ``ratio`` gives that number in the unit of another term, if it is rational."""
    total = ZERO
    for term in terms:
        unit, multiple = next((unit, x) for unit in terms if (x := ratio(term, unit)) is not None)
        total += Symbolic.constant(unit) * term.weight * multiple
    return total


def _rising(x: Fraction, steps: int) -> Fraction:
    """Γ(x + steps)/Γ(x)."""
    if steps < 0:
        return 1 / _rising(x + steps, -steps)
    top, bottom = x.as_integer_ratio()
    return Fraction(math.prod(range(top, top + steps * bottom, bottom)), bottom**steps)


@cached
def _raw_moment(ar: Arithmetic, model: Mixture, n: int) -> Estimate:
    """∫ P t^(n-1) dt, before P is scaled to unit area."""
    total = sum((_area(ar, term, n) for term in model.terms), Estimate.of(ar, 0))
    is_zero = total.mag < total.error + SHORT_CHAIN and not model.exact_moment(n)
    return Estimate.of(ar, 0) if is_zero else total


@lru_cache(maxsize=64)
def _cancellation(model: Mixture) -> int:
    """The bits that cancel in the area, measured with as many as it takes."""
    bits = ROUGH
    while True:
        with unrecorded(), working("mpmath", bits) as ar:
            area = _raw_moment(ar, model, 1)
            if area.error < area.mag - SHORT_CHAIN:
                return int(area.error - area.mag + bits)
        bits *= 2


@cached
def _extent(ar: Arithmetic, model: Mixture, growth: int) -> tuple[int, int]:
    area = _raw_moment(ar, model, 1)
    # Its terms may cancel to nothing at this precision.
    floor = floor_beside(ar, max(area.mag, area.error) - 2)
    reach = 1
    for term in model.terms:
        # Each term falls for good once t is past its peak. Far past it, even its exponent is too large for a double.
        while reach < 2 * term.c * (term.gamma + 2 + growth) or (
            reach < FARTHEST_T * term.c and (_shape(ar, term, ar.real(reach)) * reach).mag > floor
        ):
            reach += reach // 4 + 1
            if reach > FARTHEST_T:
                raise PrecisionError("the generating function reaches too far: no digit was reached")
    # 0.7 is about ln 2.
    return min(int(ar.mag(ar.real(term.c)) * 0.7) - 2 for term in model.terms), reach
