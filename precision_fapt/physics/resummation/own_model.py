"""A caller's generating function, whose moments and Borel function come by quadrature."""

import cmath
import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count, pairwise
from typing import Any

from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SPECIAL_FUNCTION, floor_beside
from precision_fapt.numerics.kernels.cauchy_sums import WholeNodes, cauchy_sum, whole_nodes
from precision_fapt.numerics.mesh import Panel, clearance
from precision_fapt.numerics.quadrature import (
    Samples,
    Stretch,
    collect,
    exponentials,
    integrate_from_zero,
    nodes,
    weighted,
    weights,
)
from precision_fapt.physics.analytic.own_function import call_with_mpmath, has_imaginary_part
from precision_fapt.physics.resummation.models import FARTHEST_T, Model

#: P is searched for peaks from t = e^_NEAREST to 2^_OCTAVES, and further for as long as it matters.
_NEAREST = -32
_OCTAVES = 32
#: Beyond those ends it is looked at in these octaves, which shows a broad peak.
_OUTLYING = range(_OCTAVES + 4, 257, 4)
#: The narrowest panel, as a share of its distance from zero. Doubles could not place a narrower one.
_NARROWEST = 2**-40


class OwnModel(Model):
    """A caller's P(t), scaled to unit area."""

    trusted = False

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function
        self.whole_nodes: dict[tuple[object, ...], WholeNodes] = {}
        self._known: dict[tuple[object, ...], Samples] = {}

    def __str__(self) -> str:
        return getattr(self.function, "__name__", "a function")

    def _raw(self, ar: Arithmetic, points: list[Real]) -> Samples:
        """P as the caller wrote it, at the nodes of a panel."""
        key = (ar.engine, ar.bits, len(points), ar.to_mpmath(points[0]), ar.to_mpmath(points[-1]))
        if key not in self._known:
            values = call_with_mpmath(ar, self.function, points)
            self._check_real(ar, points, values)
            self._known[key] = collect(ar, (P.real for P in values), SPECIAL_FUNCTION)
        return self._known[key]

    def _check_real(self, ar: Arithmetic, points: list[Real], values: list[Complex]) -> None:
        for t, P in zip(points, values, strict=True):
            floor = floor_beside(ar, ar.mag(P))
            if ar.mag(P.imag) > floor and has_imaginary_part(ar, self.function, ar.to_mpmath(t), floor):
                raise InputError(f"the model P(t) must be real, and is not at t = {float(t):.3g}")

    def _average(self, ar: Arithmetic, weight: Callable[[Real], Real], growth: int) -> Estimate:
        """∫ P weight dt, for a weight that grows no faster than t^growth."""

        def integrand(points: list[Real]) -> Samples:
            return weighted(ar, self._raw(ar, points), [weight(t) for t in points])

        return integrate_from_zero(ar, integrand, None, (), self.extent(ar, growth)) / _own_area(ar, self)

    def sample(self, ar: Arithmetic, points: list[Real]) -> Samples:
        scale = 1 / _own_area(ar, self)
        values, noise = self._raw(ar, points)
        return collect(ar, (Estimate(ar, value, noise) * scale for value in values))

    def extent(self, ar: Arithmetic, growth: int = 0) -> tuple[int, int]:
        return _own_start(ar, self), _own_reach(ar, self, growth)

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        return self._average(ar, lambda t: t ** (n - 1), growth=n - 1)

    def borel(self, ar: Arithmetic, points: list[Complex]) -> Samples:
        return collect(ar, (self._borel_at(ar, x) for x in points))

    def _borel_at(self, ar: Arithmetic, x: Complex) -> Estimate:
        pole = ar.midpoint(1 / x)
        total, largest = _cauchy_integral(ar, self, pole)
        return Estimate(ar, total, largest - ar.bits + SPECIAL_FUNCTION) * pole / _own_area(ar, self)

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


def _own_area(ar: Arithmetic, model: OwnModel) -> Estimate:
    return _resolved(ar, model)[0]


@cached
def _resolved(ar: Arithmetic, model: OwnModel) -> tuple[Estimate, list[Stretch]]:
    """The area of P, and the panels that it took to find it."""
    tried: list[Stretch] = []
    area = integrate_from_zero(
        ar, lambda points: model._raw(ar, points), None, extent=model.extent(ar), log=tried
    )
    known = set(tried)
    # A panel that was halved has given way to its halves.
    return area, [(is_log, panel) for is_log, panel in tried if (is_log, panel.halves()[0]) not in known]


def _nodes_with_shares(ar: Arithmetic, model: OwnModel, stretch: Stretch) -> WholeNodes:
    """Each node t of a panel with its share of the area of P."""
    key = (ar.engine, ar.bits, stretch)
    if key not in model.whole_nodes:
        is_log, panel = stretch
        points = exponentials(ar, panel, 1) if is_log else nodes(ar, panel)
        terms = zip(points, model._raw(ar, points).values, weights(ar, panel), strict=True)
        shares = (P * weight * t if is_log else P * weight for t, P, weight in terms)
        model.whole_nodes[key] = whole_nodes(ar, points, shares, math.ceil(_own_area(ar, model).mag))
    return model.whole_nodes[key]


def _panels_clear_of(ar: Arithmetic, model: OwnModel, pole: complex) -> Iterator[Stretch]:
    """The panels that resolve P, with those near the pole halved until it lies outside their ellipses."""
    log_pole = cmath.log(pole)
    waiting = list(_resolved(ar, model)[1])
    while waiting:
        is_log, panel = waiting.pop()
        if clearance(float(panel.lower), float(panel.upper), [log_pole if is_log else pole]) >= panel.rho:
            yield is_log, panel
        elif float(panel.upper - panel.lower) < _NARROWEST * abs(float(panel.upper)):
            raise PrecisionError("a singularity lies on the path of integration: no digit was reached")
        else:
            waiting += [(is_log, half) for half in panel.halves()]


def _cauchy_integral(ar: Arithmetic, model: OwnModel, pole: Complex) -> tuple[Complex, float]:
    """∫ P dt/(pole - t), and log2 of the sum of its terms' sizes."""
    panels = (
        _nodes_with_shares(ar, model, stretch) for stretch in _panels_clear_of(ar, model, complex(pole))
    )
    return cauchy_sum(ar, panels, pole, math.ceil(_own_area(ar, model).mag))


@cached
def _outlying_sizes(ar: Arithmetic, model: OwnModel, side: int) -> list[float]:
    """log2 of t P in the `_OUTLYING` octaves, towards 0 (-1) or towards ∞ (+1)."""
    points = [ar.real(Fraction(2) ** (side * octave)) for octave in _OUTLYING]
    return [ar.mag(t * P) for t, P in zip(points, model._raw(ar, points).values, strict=True)]


def _last_rise(ar: Arithmetic, model: OwnModel, side: int, growth: int = 0, floor: float = -math.inf) -> int:
    """The farthest octave on one side at which t^(1 + growth) P still rises outward, to more than 2^``floor``."""
    sizes = [
        size + side * growth * k for k, size in zip(_OUTLYING, _outlying_sizes(ar, model, side), strict=True)
    ]
    rises = zip(_OUTLYING[1:], pairwise(sizes), strict=True)
    return max(
        (k + _OUTLYING.step for k, (inner, outer) in rises if outer > max(inner, floor)), default=_OCTAVES
    )


def _own_start(ar: Arithmetic, model: OwnModel) -> int:
    """ln t below the first peak."""
    return min(_NEAREST, math.floor(-_last_rise(ar, model, -1) * math.log(2)))


@cached
def _own_reach(ar: Arithmetic, model: OwnModel, growth: int) -> int:
    """A t past which t^(1 + growth) P is below the rounding: from its largest value at the nodes of each octave."""
    sizes: list[float] = []
    for k in count():
        sizes.append(k + max(map(ar.mag, model._raw(ar, nodes(ar, Panel(2**k, 2 ** (k + 1)))).values)))
        floor = floor_beside(ar, max(sizes))
        if 2**k > FARTHEST_T or sizes[-1] == math.inf:
            raise PrecisionError("the generating function does not decay: no digit was reached")
        if k > _last_rise(ar, model, 1, growth, floor):
            is_falling = sizes[-1] <= sizes[-2] - growth - 1
            if is_falling and sizes[-1] <= floor - k * growth:
                break
    return 2 ** next(
        k for k in count() if all(size + (j + 1) * growth <= floor for j, size in enumerate(sizes[k:]))
    )
