"""The Borel function G of a mixture at many points: by its asymptotic series where that serves, else by a chain."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from itertools import compress, count, groupby
from operator import add

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, cached
from precision_fapt.numerics.guards import SPARE, floor_beside
from precision_fapt.physics.resummation.exponential_integral import Part, scaled_expint, sum_by_steps


def borel_sum(ar: Arithmetic, parts: list[Part], points: list[Complex]) -> tuple[list[Complex], float]:
    """The sum of the parts at each v, and the `mag` of the largest part, to whose last few bits it is right."""

    @cache
    def chained(size: float) -> list[bool]:
        """For each part: is z too small for the asymptotic series, and yet fit for doubles and fixed point?"""
        return [
            max(abs(size), abs(part.log2_z(size))) < SPARE
            and _asymptotic_terms(ar, float(part.gamma), part.log2_z(size)) is None
            for part in parts
        ]

    values: list[Complex] = []
    sizes: list[float] = []
    for flags, group in groupby(points, lambda v: chained(ar.mag(v))):
        run = list(group)
        columns = [_alone(ar, part, run) for part, flag in zip(parts, flags, strict=True) if not flag]
        if any(flags):
            column, size = sum_by_steps(ar, list(compress(parts, flags)), run)
            columns.append(column)
            sizes.append(size)
        sizes += map(ar.largest, columns)
        values += reduce(lambda first, second: list(map(add, first, second)), columns)
    return values, max(sizes)


def _alone(ar: Arithmetic, part: Part, run: list[Complex]) -> list[Complex]:
    c, length = ar.real(part.c), _asymptotic_terms(ar, float(part.gamma), part.log2_z(min(map(ar.mag, run))))
    if length is None:
        return [part.share * z * scaled_expint(ar, part.gamma, z) for z in (ar.midpoint(v / c) for v in run)]
    # Here the asymptotic series is quick, and keeps the digits of a tiny imaginary part.
    series = _asymptotic_series(ar, part.gamma, length)
    return [series(1 / v * c) * part.share for v in run]


@cached
def _asymptotic_terms(ar: Arithmetic, gamma: float, log2_z: float) -> int | None:
    """How many terms of Σ (γ + 1)_k/(-z)^k reach the precision, if they do while each is below half the last."""
    size = 0.0
    for k in count(1):
        # A γ just above -1 may be -1 as a double.
        if (ratio := math.log2(max(gamma + k, 2**-52)) - log2_z) > -1:
            break
        if (size := size + ratio) < floor_beside(ar, -log2_z):
            return k + 2
    return None


@cached
def _asymptotic_series(ar: Arithmetic, gamma: Fraction, length: int) -> Callable[[Complex], Complex]:
    """That series, as a function of 1/z."""
    terms, shift = [ar.real(1)], ar.real(gamma)
    for k in range(1, length):
        terms.append(ar.midpoint(-terms[-1] * (shift + k)))
    return ar.polynomial(terms)
