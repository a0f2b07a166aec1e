"""The Borel sum of a series as one function of the coupling."""

import math
from dataclasses import dataclass
from fractions import Fraction

from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import log2_sum
from precision_fapt.numerics.guards import LONG_CHAIN, rounding
from precision_fapt.numerics.power_series import product
from precision_fapt.numerics.quadrature import Samples
from precision_fapt.physics.analytic.functions import (
    Couplings,
    Expandable,
    Power,
    Slope,
    SlopeTerm,
    norm_factor,
)
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation.models import Mixture, Model


@dataclass(frozen=True)
class Borel(Expandable):
    """f(a) x G(x) = f(a) Σ d̃_n x^n, with the ``factor`` f and the Borel function G of the ``model``."""

    factor: Power
    model: Model

    @property
    def growth(self) -> int:
        return self.factor.growth

    @property
    def is_trusted(self) -> bool:
        return self.model.trusted

    @property
    def logarithm(self) -> tuple[int, str]:
        return self.factor.logarithm

    @property
    def leading_power(self) -> Fraction:
        return self.factor.nu + 1

    @property
    def steepness(self) -> float:
        return self.factor.steepness + 1

    @property
    def expansion_loss(self) -> int:
        return self.factor.expansion_loss + self.model.cancellation

    @property
    def plain_power(self) -> Power:
        return self.factor

    def parts(self, ar: Arithmetic) -> list[tuple[Real, Expandable]]:
        assert isinstance(self.model, Mixture)
        return [(share, Borel(self.factor, alone)) for share, alone in self.model.parts(ar)]

    def slope(self) -> Slope:
        """For a model of one term, d̃_(n+1) = c (γ + n) d̃_n. So T = x G obeys x dT/dx = (T/x - 1)/c - γ T."""
        assert isinstance(self.model, Mixture)
        ((_, gamma, c),) = self.model.terms
        nu, from_logarithm = self.factor.slope()
        terms = [SlopeTerm(1 / c, self, over_x=True), SlopeTerm(-1 / c, self.factor)]
        terms += [
            SlopeTerm(term.weight, Borel(term.function.plain_power, self.model)) for term in from_logarithm
        ]
        return Slope(nu - gamma, terms)

    def _moments(self, ar: Arithmetic, running: Running, count: int) -> list[Real]:
        """The coefficients of G in powers of a."""
        step = norm_factor(ar, self.factor.norm, running.nf)
        return [self.model.moment(ar, n + 1).value.real * step**n for n in range(count)]

    def taylor(self, ar: Arithmetic, running: Running, count: int) -> list[Real]:
        return product(self._moments(ar, running, count), self.factor.times_x(1).taylor(ar, running, count))

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        values, noise = self.factor.times_x(1).sample(ar, at)
        sums, sum_noise = _borel_function(ar, self.model, self.factor.norm, at)
        error = log2_sum(noise + ar.largest(sums), sum_noise + ar.largest(values))
        return Samples(ar.vector(sums) * values, error + 1)

    def regular_from(self, ar: Arithmetic, running: Running) -> int:
        # G has a cut for all x > 0, with a jump of P(1/x): go on until that is below the rounding.
        _, reach = self.model.extent(ar, self.growth)
        # The jump lies at L < 1/a = t x/a. A negative power is large out there, and gets a margin.
        scale = float(norm_factor(ar, self.factor.norm, running.nf))
        margin = 1 if self.model.trusted and running.is_exact and not self.growth else 2
        return max(8, math.ceil(margin * reach * Fraction(scale)))

    def peaks(self, ar: Arithmetic, running: Running) -> list[complex]:
        # The jump of G at 1/x = t lies π from the cut, near L = u - c1 ln(1 + u) with u = 1/a.
        scale = float(norm_factor(ar, self.factor.norm, running.nf))
        slope = float(running.c1) if running.loops > 1 else 0
        inverses = (scale * t for t in self.model.peaks(ar))
        return [u + complex(-slope * math.log1p(u.real), math.pi) for u in inverses]


@cached
def _borel_function(ar: Arithmetic, model: Model, norm: str, at: Couplings) -> Samples:
    """G at these couplings, which the points of a scan in ν share."""
    factor = norm_factor(ar, norm, at.running.nf)
    return model.borel(ar, [a * factor for a in at.a])


@dataclass(frozen=True)
class Head(Borel):
    """The first ``terms`` terms of a `Borel` sum alone."""

    terms: int

    @property
    def is_convergent(self) -> bool:
        return True

    def taylor(self, ar: Arithmetic, running: Running, count: int) -> list[Real]:
        moments = self._moments(ar, running, min(self.terms, count))
        return product(
            [*moments, *[ar.real(0)] * (count - len(moments))],
            self.factor.times_x(1).taylor(ar, running, count),
        )

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        values, noise = self.factor.times_x(1).sample(ar, at)
        moments = self._moments(ar, at.running, self.terms)
        series = ar.polynomial(moments)
        largest = ar.polynomial([abs(moment) for moment in moments])
        sizes = [value * largest(abs(a)) for value, a in zip(values, at.a, strict=True)]
        loss = noise - rounding(ar, values, 0) + self.model.cancellation + LONG_CHAIN
        return Samples(
            [value * series(a) for value, a in zip(values, at.a, strict=True)], rounding(ar, sizes, loss)
        )
