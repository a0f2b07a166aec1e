"""Fits of the models (40) and (47) of arXiv:1004.4125 to given d̃_n, by least squares of the relative misses.

For each δ the best c follows by Newton's method. What is left has several minima in δ, so all are tried. As δ grows,
both families tend to P = e^(-t/c)/c, the vector one with c for cδ; that limit counts as δ = ∞.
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
from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import CHOICE


class Family(NamedTuple):
    """d̃_n = c^(n-1) (n - 1)! shape(n, δ), for δ above ``lowest``."""

    #: The shape is this polynomial in δ, over its value at n = 1.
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
_MOST_STEPS = 100


class Fitted(NamedTuple):
    """``delta`` is None in the limit."""

    c: Real
    delta: Real | None
    #: The root mean square of the relative misses.
    misfit: Real

    def moment(self, name: str, n: int) -> Real:
        return self.c ** (n - 1) * math.factorial(n - 1) * _shape(FAMILIES[name], n, self.delta)


def _shape(family: Family, n: int, delta: Any) -> Any:
    return 1 if delta is None else family.numerator(n, delta) / family.numerator(1, delta)


class _Profile(NamedTuple):
    """The best c at one δ, the sum of squares there, and half its slope in δ."""

    c: Any
    squares: Any
    slope: Any


def _profile(
    family: Family, weights: Mapping[int, Any], delta: Any, c: Any, point: Callable[[Any], Any], tiny: Any
) -> _Profile:
    """In doubles or on an engine. The model over its target is weights[n] × shape × c^(n-1)."""
    shapes = {n: weight * _shape(family, n, delta) for n, weight in weights.items()}
    for _ in range(_MOST_STEPS):
        pull = flat = bend = 0
        for n, shape in shapes.items():
            ratio = shape * c ** (n - 1)
            rate = (n - 1) * ratio
            pull += rate * (1 - ratio)
            flat += rate * rate
            bend += (n - 1) * rate * (2 * ratio - 1)
        step = point(pull / (bend if point(bend) > point(flat) / 4 else flat))
        c = point(c * (1 + step if step > 0 else 1 / (1 - step)))
        if abs(step) < tiny:
            break
    misses = {n: shape * c ** (n - 1) - 1 for n, shape in shapes.items()}
    slopes = (miss * weights[n] * c ** (n - 1) * family.slope(n, delta) for n, miss in misses.items())
    return _Profile(
        c, point(sum(miss * miss for miss in misses.values())), 0 if delta is None else point(sum(slopes))
    )


def _rough(family: Family, weights: Mapping[int, Fraction], delta: float | None) -> _Profile | None:
    with suppress(OverflowError, ZeroDivisionError):
        floats = {n: float(weight) for n, weight in weights.items()}
        logs = [
            (n - 1, math.log(s))
            for n, weight in floats.items()
            if (s := weight * _shape(family, n, delta)) > 0
        ]
        c = math.exp(-sum(k * log for k, log in logs) / sum(k * k for k, _ in logs))
        return _profile(family, floats, delta, c, float, 1e-7)
    return None


@lru_cache(maxsize=16)
def _valleys(family: Family, weights: tuple[tuple[int, Fraction], ...]) -> list[tuple[float, float, float]]:
    """Two δ on either side of each minimum, and c there."""
    points = [(delta := family.lowest + math.exp(x), _rough(family, dict(weights), delta)) for x in _GRID]
    return [
        (a, b, left.c)
        for (a, left), (b, right) in pairwise(points)
        if left and right and left.slope <= 0 < right.slope
    ]


def _bottom(
    ar: Arithmetic, at: Callable[[Real, Real], _Profile], valley: tuple[float, ...]
) -> tuple[Real, _Profile] | None:
    """By the secant method; None if it leaves the valley, which was then a jump between two values of c."""
    before, delta, c = map(ar.real, valley)
    last, now = at(before, c), at(delta, c)
    for _ in range(_MOST_STEPS):
        if ar.mag(step := now.slope * (before - delta) / (now.slope - last.slope)) < -ar.bits * 0.7:
            return (delta := ar.midpoint(delta + step)), at(delta, now.c)
        before, delta = delta, ar.midpoint(delta + step)
        if not abs(float(delta) - valley[0]) < 2 * (valley[1] - valley[0]):
            break
        last, now = now, at(delta, now.c)
    return None


def is_met_at(name: str, targets: Mapping[int, Fraction], delta: Fraction | None) -> bool:
    """Whether a member of the family with this δ, or the limit for None, has exactly these d̃_n."""
    # Each of these is c^(n-1).
    powers = {n: d / math.factorial(n - 1) / _shape(FAMILIES[name], n, delta) for n, d in targets.items()}
    first = min(powers)
    return all(x > 0 and x ** (first - 1) == powers[first] ** (n - 1) for n, x in powers.items())


def is_met(name: str, targets: Mapping[int, Fraction]) -> bool:
    """Whether any member of the family has exactly these d̃_n. Its δ is then a root of a polynomial for each n."""
    family = FAMILIES[name]
    delta = fmpq_poly([0, 1])
    # Each of these over the numerator at n = 1 is c^(1-n).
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
        roots = [root.real for root, _ in common.complex_roots() if root.imag == 0]
        return is_met_at(name, targets, None) or any(
            root > family.lowest and all(arb_poly(x)(root) > 0 for x in scaled.values()) for root in roots
        )


def fit(ar: Arithmetic, name: str, targets: Mapping[int, Fraction]) -> Fitted:
    """The best fit; of several that are exact, the one with the smallest δ. Two coefficients must be met."""
    return _fit(ar, name, tuple(sorted(targets.items())))


@cached
def _fit(ar: Arithmetic, name: str, targets: tuple[tuple[int, Fraction], ...]) -> Fitted:
    family, (last, size) = FAMILIES[name], targets[-1]
    # A unit for c keeps the doubles in range.
    growth = size / math.factorial(last - 1)
    unit = Fraction(2) ** ((growth.numerator.bit_length() - growth.denominator.bit_length()) // (last - 1))
    weights = {n: unit ** (n - 1) * math.factorial(n - 1) / d for n, d in targets}
    with ar.finer(ar.bits) as fine:
        sharp, tiny = {n: fine.real(w) for n, w in weights.items()}, fine.real(Fraction(1, 2**ar.bits))

        def at(delta: Real | None, c: Real) -> _Profile:
            return _profile(family, sharp, delta, c, fine.midpoint, tiny)

        found = [
            bottom
            for valley in _valleys(family, tuple(weights.items()))
            if (bottom := _bottom(fine, at, valley))
        ]
        if limit := _rough(family, weights, None):
            found.append((None, at(None, fine.real(limit.c))))
        # The limit is met exactly or not at all: a near miss belongs to a large δ.
        is_limit = is_met_at(name, dict(targets), None)
        exact = [
            (delta, profile)
            for delta, profile in found
            if profile.squares < tiny * tiny and (delta is not None or is_limit)
        ]
        if not (exact or (found and len(targets) > 2)):
            orders = " and ".join(f"d̃_{n}" for n, _ in targets[:2])
            first, final = (family.lowest + math.exp(x) for x in (_GRID[0], _GRID[-1]))
            raise InputError(f"no model with δ from {first:.7g} to {final:.0f} has these values of {orders}")
        delta, best = exact[0] if exact else min(found, key=lambda pair: float(pair[1].squares))
        if float(best.squares) >= len(targets) / 4:
            raise PrecisionError(
                "the fit did not converge: the coefficients are far from this family of models"
            )
        misfit = fine.sqrt(best.squares / len(targets)) if len(targets) > 2 else fine.real(0)
        return Fitted(fine.midpoint(best.c * fine.real(unit)), delta, misfit)
