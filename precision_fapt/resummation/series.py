"""Truncated and resummed sums of f(a) (d_0 + d_1 Σ d̃_n x^n), each resummed one a single integral."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol

from precision_fapt.analytic.functions import Couplings, Function, Power, norm_factor
from precision_fapt.analytic.image import IMAGES
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.mesh import Position
from precision_fapt.numerics.quadrature import Samples, collect
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Flavours
from precision_fapt.resummation.models import Model


class Moments(Protocol):
    """A source of the d̃_n."""

    def moment(self, ar: Arithmetic, n: int) -> Estimate: ...


@dataclass(frozen=True)
class Borel(Function):
    """f(a) x G(x) = f(a) Σ d̃_n x^n."""

    factor: Power
    model: Model

    @property
    def growth(self) -> int:
        return self.factor.growth

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        values, noise = self.factor.times_x(1).sample(ar, at)
        sums, sum_noise = _borel_function(ar, self.model, self.factor.norm, at)
        error = log2_sum(noise + max(map(ar.mag, sums)), sum_noise + max(map(ar.mag, values)))
        return Samples([value * G for value, G in zip(values, sums, strict=True)], error + 1)

    def regular_from(self, ar: Arithmetic, running: Running) -> int:
        # G has a cut for all x > 0, with a jump of P(1/x): go on until that is below the rounding.
        _, reach = self.model.extent(ar, self.growth)
        return max(8, 2 * reach * math.ceil(float(norm_factor(ar, self.factor.norm, running.nf))))


@cached
def _borel_function(ar: Arithmetic, model: Model, norm: str, at: Couplings) -> Samples:
    factor = norm_factor(ar, norm, at.running.nf)
    return collect(ar, (model.borel(ar, factor * a) for a in at.a))


class Series(NamedTuple):
    """The image in one space of f(a) (d_0 + d_1 Σ d̃_n x^n)."""

    space: str
    factor: Power
    flavours: Flavours
    model: Model
    d0: Fraction = Fraction(1)
    d1: Fraction = Fraction(1)

    def term(self, ar: Arithmetic, L: Position, n: int, moments: Moments | None = None) -> Estimate:
        """The term of order n, with the model's d̃_n unless others are given."""
        coefficient = self.d1 * (moments or self.model).moment(ar, n) if n else Estimate.of(ar, self.d0)
        return coefficient * _image(ar, self.space, self.factor.times_x(n), self.flavours, L)

    def truncated(self, ar: Arithmetic, L: Position, order: int, moments: Moments | None = None) -> Estimate:
        """The terms up to ``order``."""
        return sum((self.term(ar, L, n, moments) for n in range(order + 1)), Estimate.of(ar, 0))

    def resummed(self, ar: Arithmetic, L: Position) -> Estimate:
        """All orders."""
        borel = Borel(self.factor, self.model)
        return self.term(ar, L, 0) + self.d1 * _image(ar, self.space, borel, self.flavours, L)


@cached
def _image(ar: Arithmetic, space: str, f: Function, flavours: Flavours, L: Position) -> Estimate:
    if isinstance(f, Power) and not f.nu and not f.nu1:
        return Estimate.of(ar, 1)
    return IMAGES[space](ar, f, flavours, L)
