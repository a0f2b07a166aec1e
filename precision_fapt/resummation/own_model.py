"""A caller's generating function, whose moments and Borel function come by quadrature."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import count
from typing import Any

from precision_fapt.analytic.functions import call_with_mpmath
from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import (
    SPECIAL_FUNCTION,
    floor_beside,
)
from precision_fapt.numerics.mesh import Panel
from precision_fapt.numerics.quadrature import Samples, collect, integrate_from_zero, nodes, weighted
from precision_fapt.resummation.models import Model

#: P is searched for peaks from t = e^_NEAREST to 2^_OCTAVES, and further for as long as it matters.
_NEAREST, _OCTAVES = -32, 32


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
            self._known[key] = collect(
                ar, (P.real for P in call_with_mpmath(ar, self.function, points)), SPECIAL_FUNCTION
            )
        return self._known[key]

    def _average(
        self, ar: Arithmetic, weight: Callable[[Real], Real], *poles: complex, growth: int = 0
    ) -> Estimate:
        def integrand(points: list[Real]) -> Samples:
            return weighted(ar, self._raw(ar, points), [weight(t) for t in points])

        return integrate_from_zero(ar, integrand, None, poles, self.extent(ar, growth)) / _own_area(ar, self)

    def sample(self, ar: Arithmetic, points: list[Real]) -> Samples:
        scale = 1 / _own_area(ar, self)
        values, noise = self._raw(ar, points)
        return collect(ar, (Estimate(ar, value, noise) * scale for value in values))

    def extent(self, ar: Arithmetic, growth: int = 0) -> tuple[int, int]:
        return _NEAREST, _own_reach(ar, self, growth)

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        return self._average(ar, lambda t: t ** (n - 1), growth=n - 1)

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

        return (
            nu
            * integrate_from_zero(ar, integrand, None, [-complex(t)], self.extent(ar))
            / _own_area(ar, self)
        )


@cached
def _own_area(ar: Arithmetic, model: OwnModel) -> Estimate:
    return integrate_from_zero(ar, lambda points: model._raw(ar, points), None, extent=model.extent(ar))


@cached
def _own_reach(ar: Arithmetic, model: OwnModel, growth: int) -> int:
    """From the largest t P in each octave, at the nodes that the integrals will use."""
    sizes: list[float] = []
    for k in count():
        sizes.append(k + max(map(ar.mag, model._raw(ar, nodes(ar, Panel(2**k, 2 ** (k + 1)))).values)))
        floor = floor_beside(ar, max(sizes))
        if k > 900 or sizes[-1] == math.inf:
            raise PrecisionError("the generating function does not decay: no digit was reached")
        if k > _OCTAVES and sizes[-1] <= min(sizes[-2] - growth - 1, floor - k * growth):
            break
    return 2 ** next(
        k for k in count() if all(size + (j + 1) * growth <= floor for j, size in enumerate(sizes[k:]))
    )
