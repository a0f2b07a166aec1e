"""Fits of the models (40) and (47) of arXiv:1004.4125 to given d̃_n, by least squares of the relative misses.

The given d̃_n are the *targets*, and a *miss* is the model's d̃_n over its target, less 1. For each δ the best c
follows by Newton's method. The sum of squares that is left, the *profile*, has several minima in δ, so all are tried.

As δ grows, both families tend to P = e^(-t/c)/c, the vector one with c for cδ. That limit counts as δ = ∞, and is
written as δ = None.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from flint import arb_poly, fmpq_poly

from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import CHOICE


class Family(NamedTuple):
    """A family of models, by its moments: d̃_n = c^(n-1) (n - 1)! shape(n, δ), for δ above ``lowest``."""

    #: A polynomial in δ for each n: shape(n, δ) = numerator(n, δ)/numerator(1, δ).
    numerator: Callable[[int, Any], Any]
    #: The derivative of the shape in δ.
    slope: Callable[[int, Any], Any]
    lowest: float


FAMILIES = {
    "higgs": Family(lambda n, d: n + d, lambda n, d: (1 - n) / (1 + d) ** 2, -1),
    # Below δ³ = 2 the model's d̃_2 is negative, down to δ = 1.
    "vector": Family(
        lambda n, d: d ** (n + 1) - n,
        lambda n, d: ((n + 1) * d**n * (d**2 - 1) - 2 * d * (d ** (n + 1) - n)) / (d**2 - 1) ** 2,
        2 ** (1 / 3),
    ),
}


#: The values of ln(δ - lowest) between which a minimum is sought.
_GRID = [step / 64 for step in range(-768, 512)]
#: Newton's method and the secant method stop after this many steps.
_MOST_STEPS = 100
#: In doubles, Newton's method stops at a relative step below this. The error left is about its square.
_LAST_STEP_IN_DOUBLES = 1e-7
#: The secant method stops at a step that is small by this share of the bits. Being of order 1.6, it then has them all.
_SECANT_SHARE = 0.7


class Fitted(NamedTuple):
    """The parameters of the best fit. ``delta`` is None for the limit δ → ∞."""

    c: Real
    delta: Real | None
    #: The root mean square of the relative misses.
    misfit: Real

    def moment(self, name: str, n: int) -> Real:
        """The d̃_n of the model with these parameters, in the family of this ``name``."""
        return self.c ** (n - 1) * math.factorial(n - 1) * _shape(FAMILIES[name], n, self.delta)


def _shape(family: Family, n: int, delta: Any) -> Any:
    return 1 if delta is None else family.numerator(n, delta) / family.numerator(1, delta)


class _Profile(NamedTuple):
    """The best fit at one δ."""

    c: Any
    #: The sum of the squared misses.
    squares: Any
    #: Half the derivative of that sum in δ.
    slope: Any


class _Bracket(NamedTuple):
    """Two δ on either side of a minimum of the profile, and the best c at the lower one."""

    lower: float
    upper: float
    c: float


class _Minimum(NamedTuple):
    """A local minimum of the profile, or the limit δ → ∞."""

    delta: Real | None
    profile: _Profile


def _profile(
    family: Family,
    weights: Mapping[int, Any],
    delta: Any,
    c: Any,
    midpoint: Callable[[Any], Any],
    tolerance: Any,
) -> _Profile:
    """The best fit at this δ, by Newton's method in ln c from the given c, until a step is below ``tolerance``.

    The model's d̃_n over its target is weights[n] × shape(n, δ) × c^(n-1). The numbers are doubles or those of an
    engine, and ``midpoint`` drops the radius of one that is a ball.
    """
    shapes = {n: weight * _shape(family, n, delta) for n, weight in weights.items()}
    for _ in range(_MOST_STEPS):
        # Of half the sum of squares, in ln c: minus the slope, the curvature, and Gauss's positive stand-in for that.
        descent = curvature = gauss_curvature = 0
        for n, shape in shapes.items():
            ratio = shape * c ** (n - 1)
            rate = (n - 1) * ratio
            descent += rate * (1 - ratio)
            curvature += (n - 1) * rate * (2 * ratio - 1)
            gauss_curvature += rate * rate
        is_convex = midpoint(curvature) > midpoint(gauss_curvature) / 4
        step = midpoint(descent / (curvature if is_convex else gauss_curvature))
        # Either factor is e^step to first order, and keeps c positive.
        c = midpoint(c * (1 + step if step > 0 else 1 / (1 - step)))
        if abs(step) < tolerance:
            break
    misses = {n: shape * c ** (n - 1) - 1 for n, shape in shapes.items()}
    squares = midpoint(sum(miss * miss for miss in misses.values()))
    if delta is None:
        return _Profile(c, squares, 0)
    slope = sum(miss * weights[n] * c ** (n - 1) * family.slope(n, delta) for n, miss in misses.items())
    return _Profile(c, squares, midpoint(slope))


def _profile_in_doubles(
    family: Family, weights: Mapping[int, Fraction], delta: float | None
) -> _Profile | None:
    """The best fit at this δ, roughly; None where doubles cannot give it."""
    with suppress(OverflowError, ZeroDivisionError):
        floats = {n: float(weight) for n, weight in weights.items()}
        shapes = {n: weight * _shape(family, n, delta) for n, weight in floats.items()}
        # The first c comes from the linear fit of ln shapes[n] + (n - 1) ln c = 0.
        logs = {n - 1: math.log(shape) for n, shape in shapes.items() if shape > 0}
        c = math.exp(-sum(k * log for k, log in logs.items()) / sum(k * k for k in logs))
        return _profile(family, floats, delta, c, float, _LAST_STEP_IN_DOUBLES)
    return None


@lru_cache(maxsize=16)
def _brackets(family: Family, weights: tuple[tuple[int, Fraction], ...]) -> list[_Bracket]:
    """Each step of the grid over which the profile turns from falling to rising. All precisions share this scan."""
    deltas = [family.lowest + math.exp(x) for x in _GRID]
    points = [(delta, _profile_in_doubles(family, dict(weights), delta)) for delta in deltas]
    return [
        _Bracket(lower, upper, left.c)
        for (lower, left), (upper, right) in pairwise(points)
        if left and right and left.slope <= 0 < right.slope
    ]


def _minimum(
    ar: Arithmetic, profile_at: Callable[[Real, Real], _Profile], bracket: _Bracket
) -> _Minimum | None:
    """The minimum in a bracket, by the secant method on the slope. ``profile_at`` takes δ and a first c.

    It is None if the steps leave the bracket, which then held no minimum but a jump between two values of c.
    """
    previous_delta, delta, c = map(ar.real, bracket)
    previous = profile_at(previous_delta, c)
    current = profile_at(delta, c)
    for _ in range(_MOST_STEPS):
        step = current.slope * (previous_delta - delta) / (current.slope - previous.slope)
        previous_delta, delta = delta, ar.midpoint(delta + step)
        if ar.mag(step) < -ar.bits * _SECANT_SHARE:
            return _Minimum(delta, profile_at(delta, current.c))
        if not abs(float(delta) - bracket.lower) < 2 * (bracket.upper - bracket.lower):
            break
        previous, current = current, profile_at(delta, current.c)
    return None


def is_met_at(name: str, targets: Mapping[int, Fraction], delta: Fraction | None) -> bool:
    """Whether a member of the family with this δ, or the limit for None, has exactly these d̃_n."""
    # If so, powers[n] is c^(n-1) for one positive c.
    powers = {n: d / math.factorial(n - 1) / _shape(FAMILIES[name], n, delta) for n, d in targets.items()}
    first = min(powers)
    return all(x > 0 and x ** (first - 1) == powers[first] ** (n - 1) for n, x in powers.items())


def is_met(name: str, targets: Mapping[int, Fraction]) -> bool:
    """Whether any member of the family has exactly these d̃_n. Its δ is then a root of a polynomial for each n."""
    family = FAMILIES[name]
    delta = fmpq_poly([0, 1])
    # If so, scaled[n]/numerator(1, δ) is c^(1-n). Eliminating c leaves polynomials with a common root.
    scaled = {
        n: family.numerator(n, delta) * math.factorial(n - 1) * d.denominator / d.numerator
        for n, d in targets.items()
    }
    first, *later = sorted(scaled)
    common = fmpq_poly()
    for n in later:
        left = scaled[n] ** (first - 1) * family.numerator(1, delta) ** (n - first)
        common = common.gcd(left - scaled[first] ** (n - 1))
        if common.degree() == 0:
            return is_met_at(name, targets, None)
    with unrecorded(), working("flint", CHOICE):
        # These are pairs of a root and its multiplicity, though python-flint's type stubs say otherwise.
        pairs: list[Any] = common.complex_roots()
        roots = [root.real for root, _ in pairs if root.imag == 0]
        return is_met_at(name, targets, None) or any(
            root > family.lowest and all(arb_poly(x)(root) > 0 for x in scaled.values()) for root in roots
        )


def fit(ar: Arithmetic, name: str, targets: Mapping[int, Fraction]) -> Fitted:
    """The best fit of the family of this ``name`` to ``targets``, which maps n ≥ 2 to d̃_n.

    Of several exact fits, it is the one with the smallest δ. If there are just two targets, the fit must be exact.
    """
    return _fit(ar, name, tuple(sorted(targets.items())))


@cached
def _fit(ar: Arithmetic, name: str, targets: tuple[tuple[int, Fraction], ...]) -> Fitted:
    """`fit`, with the targets as sorted pairs (n, d̃_n), which a cache can take as its key."""
    family = FAMILIES[name]
    unit = _unit_of_c(*targets[-1])
    weights = {n: unit ** (n - 1) * math.factorial(n - 1) / d for n, d in targets}
    with ar.finer(ar.bits) as fine:
        tolerance = fine.real(Fraction(1, 2**ar.bits))
        minima = _minima(fine, family, weights, tolerance)
        # The limit is met exactly or not at all: a near miss belongs to a large δ.
        limit_is_met = is_met_at(name, dict(targets), None)
        exact = [
            minimum
            for minimum in minima
            if minimum.profile.squares < tolerance * tolerance and (minimum.delta is not None or limit_is_met)
        ]
        if exact:
            delta, best = exact[0]
        elif minima and len(targets) > 2:
            delta, best = min(minima, key=lambda minimum: float(minimum.profile.squares))
        else:
            orders = " and ".join(f"d̃_{n}" for n, _ in targets[:2])
            first, last = (family.lowest + math.exp(x) for x in (_GRID[0], _GRID[-1]))
            raise InputError(f"no model with δ from {first:.7g} to {last:.0f} has these values of {orders}")
        # A root-mean-square miss of 50% or more.
        if float(best.squares) >= len(targets) / 4:
            raise PrecisionError(
                "the fit did not converge: the coefficients are far from this family of models"
            )
        misfit = fine.sqrt(best.squares / len(targets)) if len(targets) > 2 else fine.real(0)
        return Fitted(fine.midpoint(best.c * fine.real(unit)), delta, misfit)


def _unit_of_c(n: int, target: Fraction) -> Fraction:
    """A power of two near the c for which c^(n-1) (n - 1)! is this d̃_n. In that unit the doubles stay in range."""
    power_of_c = target / math.factorial(n - 1)
    bits = power_of_c.numerator.bit_length() - power_of_c.denominator.bit_length()
    return Fraction(2) ** (bits // (n - 1))


def _minima(
    ar: Arithmetic, family: Family, weights: Mapping[int, Fraction], tolerance: Real
) -> list[_Minimum]:
    """The local minima of the profile in the order of their δ, and last the limit δ → ∞."""
    real_weights = {n: ar.real(weight) for n, weight in weights.items()}

    def profile_at(delta: Real | None, c: Real) -> _Profile:
        return _profile(family, real_weights, delta, c, ar.midpoint, tolerance)

    found = (_minimum(ar, profile_at, bracket) for bracket in _brackets(family, tuple(weights.items())))
    minima = [minimum for minimum in found if minimum is not None]
    if limit := _profile_in_doubles(family, weights, None):
        minima.append(_Minimum(None, profile_at(None, ar.real(limit.c))))
    return minima
