"""Truncated and resummed sums of f(a) (d_0 + d_1 Σ d̃_n x^n), each resummed one a single integral."""

import math
from abc import ABC, abstractmethod
from fractions import Fraction
from typing import NamedTuple, Protocol

from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.mesh import Position
from precision_fapt.physics.analytic.functions import Function, Power
from precision_fapt.physics.analytic.image import IMAGES
from precision_fapt.physics.analytic.zeros import image_vanishes
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.resummation.borel import Borel, Head
from precision_fapt.physics.resummation.models import Mixture, Model

#: From this negative power on.
_STEEP = 8


class Moments(Protocol):
    """A source of the d̃_n."""

    def moment(self, ar: Arithmetic, n: int) -> Estimate: ...


class Terms(ABC):
    """A source of whole terms f d̃_n x^n, where d̃_n is no single number."""

    @abstractmethod
    def term(self, n: int) -> Function: ...


class Series(NamedTuple):
    """The image in one space of f(a) (d_0 + d_1 Σ d̃_n x^n)."""

    space: str
    factor: Power
    flavours: Flavours
    model: Model
    d0: Fraction = Fraction(1)
    d1: Fraction = Fraction(1)

    def term(
        self, ar: Arithmetic, L: Position | Gaussian, n: int, moments: Moments | Terms | None = None
    ) -> Estimate:
        """The term of order n, with the model's d̃_n unless others are given."""
        if isinstance(moments, Terms):
            f = self.factor if not n and self.factor.is_constant(self.flavours.loops) else moments.term(n)
            return (self.d1 if n else self.d0) * _image(ar, self.space, f, self.flavours, L)
        coefficient = self.d1 * (moments or self.model).moment(ar, n) if n else Estimate.of(ar, self.d0)
        if coefficient.error == -math.inf:
            return coefficient
        return coefficient * _image(ar, self.space, self.factor.times_x(n), self.flavours, L)

    def truncated(
        self, ar: Arithmetic, L: Position | Gaussian, order: int, moments: Moments | Terms | None = None
    ) -> Estimate:
        """The terms up to ``order``."""
        return sum((self.term(ar, L, n, moments) for n in range(order + 1)), Estimate.of(ar, 0))

    def resummed(self, ar: Arithmetic, L: Position | Gaussian) -> Estimate:
        """All orders."""
        if not self.d1:
            return self.term(ar, L, 0)
        return self.term(ar, L, 0) + self.d1 * self._tail(ar, L)

    def _tail(self, ar: Arithmetic, L: Position | Gaussian) -> Estimate:
        """The terms with a steep negative power are taken out of the Borel integral, in which they would cancel."""
        factor, model, taken = self.factor, self.model, self.factor.growth
        if taken < _STEEP or not isinstance(model, Mixture):
            return _image(ar, self.space, Borel(factor, model), self.flavours, L)
        while model.moment_vanishes(taken + 1):
            taken += 1
        head, rest = (
            _image(ar, self.space, f, self.flavours, L)
            for f in (Head(factor, model, taken), Borel(factor.times_x(taken), model.times_t(taken)))
        )
        return head + model.moment(ar, taken + 1) * rest


@cached
def _image(ar: Arithmetic, space: str, f: Function, flavours: Flavours, L: Position | Gaussian) -> Estimate:
    if isinstance(f, Power) and f.is_constant(flavours.loops):
        return Estimate.of(ar, 1)
    if L == 0 and image_vanishes(space, f, flavours, 0):
        return Estimate.of(ar, 0)
    return IMAGES[space](ar, f, flavours, L)
