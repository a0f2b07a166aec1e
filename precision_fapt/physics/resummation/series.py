"""Truncated and resummed sums of the series f(a) (d_0 + d_1 Σ d̃_n x^n), in analytic perturbation theory.

Here x is the coupling in the normalisation of the factor f, such as α_s/π. Each term is replaced by its analytic
image, 𝒜 or 𝔄. The sum of all orders is the image of one function, the Borel sum, and so a single integral.
"""

import math
from abc import ABC, abstractmethod
from fractions import Fraction
from typing import NamedTuple, Protocol

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.mesh import Position
from precision_fapt.physics.analytic.derivative import derivative
from precision_fapt.physics.analytic.functions import Expandable, Function, Power
from precision_fapt.physics.analytic.image import IMAGES
from precision_fapt.physics.analytic.zeros import image_vanishes
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.resummation.borel import Borel, Head
from precision_fapt.physics.resummation.models import Mixture, Model

#: A factor that grows like this power of L, or faster, has its first terms taken out of the Borel sum.
_STEEP_GROWTH = 8


class Moments(Protocol):
    """A source of the d̃_n."""

    def moment(self, ar: Arithmetic, n: int) -> Estimate: ...


class Terms(ABC):
    """A source of whole terms f d̃_n x^n, where d̃_n is no single number."""

    @abstractmethod
    def term(self, n: int) -> Function: ...


class Series(NamedTuple):
    """The Euclidean or Minkowski image of f(a) (d_0 + d_1 Σ d̃_n x^n), where f is the ``factor``."""

    space: str
    factor: Power
    flavours: Flavours
    model: Model
    d0: Fraction = Fraction(1)
    d1: Fraction = Fraction(1)
    #: The order of the derivative in L that is taken of each term.
    derivative: int = 0

    def differentiated(self, f: Expandable) -> Function:
        """The function whose image stands in the sum for that of f."""
        return derivative(f, self.derivative)

    def term(
        self, ar: Arithmetic, L: Position | Gaussian, n: int, moments: Moments | Terms | None = None
    ) -> Estimate:
        """The term of order n, with the model's d̃_n unless others are given."""
        if isinstance(moments, Terms):
            is_constant = n == 0 and self.factor.is_constant(self.flavours.loops)
            f = self.factor if is_constant else moments.term(n)
            return (self.d1 if n else self.d0) * _image(ar, self.space, f, self.flavours, L)
        coefficient = self.d1 * (moments or self.model).moment(ar, n) if n else Estimate.of(ar, self.d0)
        if coefficient.error == -math.inf:
            # The coefficient is exactly zero, so the image is not needed.
            return coefficient
        f = self.differentiated(self.factor.times_x(n))
        return coefficient * _image(ar, self.space, f, self.flavours, L)

    def truncated(
        self, ar: Arithmetic, L: Position | Gaussian, order: int, moments: Moments | Terms | None = None
    ) -> Estimate:
        """The sum of the terms of order 0 to ``order``."""
        return sum((self.term(ar, L, n, moments) for n in range(order + 1)), Estimate.of(ar, 0))

    def resummed(self, ar: Arithmetic, L: Position | Gaussian) -> Estimate:
        """The sum of all orders, with the model's d̃_n."""
        if not self.d1:
            return self.term(ar, L, 0)
        return self.term(ar, L, 0) + self.d1 * self._tail(ar, L)

    def _tail(self, ar: Arithmetic, L: Position | Gaussian) -> Estimate:
        """The image of f Σ d̃_n x^n: the sum without its d_0 term, per unit d_1.

        Terms with a steep negative power are taken out of the Borel integral, in which they would cancel.
        """
        factor = self.factor
        model = self.model
        if factor.growth < _STEEP_GROWTH or self.derivative or not isinstance(model, Mixture):
            return _image(ar, self.space, self.differentiated(Borel(factor, model)), self.flavours, L)
        taken_out = factor.growth
        # The rest is scaled by its first coefficient, which must not be zero.
        while model.moment_vanishes(taken_out + 1):
            taken_out += 1
        first_terms = Head(factor, model, taken_out)
        later_terms = Borel(factor.times_x(taken_out), model.times_t(taken_out))
        head = _image(ar, self.space, first_terms, self.flavours, L)
        rest = _image(ar, self.space, later_terms, self.flavours, L)
        return head + model.moment(ar, taken_out + 1) * rest


@cached
def _image(ar: Arithmetic, space: str, f: Function, flavours: Flavours, L: Position | Gaussian) -> Estimate:
    """The image of f, exact where it is known to be 1 or 0. Sums of different orders share their terms' images."""
    if isinstance(f, Power) and f.is_constant(flavours.loops):
        return Estimate.of(ar, 1)
    if L == 0 and image_vanishes(space, f, flavours, 0):
        return Estimate.of(ar, 0)
    return IMAGES[space](ar, f, flavours, L)
