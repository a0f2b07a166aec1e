"""The Borel function G of a mixture at many points: by its asymptotic series if that serves, else by Taylor steps."""

import math
from fractions import Fraction
from itertools import compress, count, groupby

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Polynomial
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.guards import SPARE, floor_beside
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.resummation.exponential_integral import Part, scaled_expint, sum_by_steps


def borel_sum(ar: Arithmetic, parts: list[Part], points: list[Complex]) -> tuple[list[Complex], float]:
    """The sum of the parts at each v, and the `mag` of the largest part, to whose last few bits it is right."""
    mags = list(map(ar.mag, points))
    takes_steps = {mag: [_takes_steps(ar, part, mag) for part in parts] for mag in set(mags)}
    values: list[Complex] = []
    sizes: list[float] = []
    for stepping, group in groupby(zip(points, mags, strict=True), lambda point: takes_steps[point[1]]):
        run = [v for v, _ in group]
        summands = [_alone(ar, part, run) for part, steps in zip(parts, stepping, strict=True) if not steps]
        if any(stepping):
            together, size = sum_by_steps(ar, list(compress(parts, stepping)), run)
            summands.append(together)
            sizes.append(size)
        sizes += map(ar.largest, summands)
        total = Vector(ar, summands[0])
        for summand in summands[1:]:
            total += summand
        values.extend(total)
    return values, max(sizes)


def _takes_steps(ar: Arithmetic, part: Part, v_mag: float) -> bool:
    """Whether z is too small for the asymptotic series, and yet of a size that doubles and whole numbers can hold."""
    log2_z = part.log2_z(v_mag)
    return max(abs(v_mag), abs(log2_z)) < SPARE and _asymptotic_terms(ar, float(part.gamma), log2_z) is None


def _alone(ar: Arithmetic, part: Part, run: list[Complex]) -> list[Complex]:
    """One part at each v, with no steps between them."""
    c = ar.real(part.c)
    length = _asymptotic_terms(ar, float(part.gamma), part.log2_z(min(map(ar.mag, run))))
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
        log2_ratio = math.log2(max(gamma + k, 2**-52)) - log2_z
        if log2_ratio > -1:
            break
        size += log2_ratio
        if size < floor_beside(ar, -log2_z):
            return k + 2
    return None


@cached
def _asymptotic_series(ar: Arithmetic, gamma: Fraction, length: int) -> Polynomial:
    """z g(z) = Σ (γ + 1)_k/(-z)^k, as a polynomial in 1/z."""
    terms = [ar.real(1)]
    shift = ar.real(gamma)
    for k in range(1, length):
        terms.append(ar.midpoint(-terms[-1] * (shift + k)))
    return ar.polynomial(terms)
