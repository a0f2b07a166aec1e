"""z e^z E_(1+γ)(z), which is the Borel function G of one term t^γ e^(-t/c) at z = -1/(c x).

It is wanted at many neighbouring points. g = e^z E_(1+γ) obeys z g' = (z + γ) g - 1, so a Taylor step leads
from each to the next few, and the engine's exponential integral only starts the chain. An error in g goes on as a
multiple of e^z z^γ; where that has grown too much, the chain starts anew.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count, groupby
from operator import mul
from typing import Any

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, cached
from precision_fapt.numerics.guards import SPARE, floor_beside

#: The most that one step may cover: as a share of the distance to z = 0, and in the exponent of e^z z^γ.
_WIDEST, _STEEPEST = 0.25, 40
#: Up to this share, a step takes in further points. A longer one would need too many terms for each.
_USUAL = 0.15
#: A Taylor series ends this many bits below the rounding, and what it leaves out is at most `_LEFT_OUT` of that.
_DEPTH = 18
_LEFT_OUT = 2.0 ** (5 - _DEPTH)

#: The two parts of a complex number in fixed point.
Pair = tuple[Any, Any]


def term_borel(ar: Arithmetic, gamma: Fraction, points: list[Complex]) -> list[Complex]:
    """Each value is right to its last few bits."""
    values: list[Complex] = []
    power = float(gamma)
    for length, run in groupby(points, lambda z: _asymptotic_terms(ar, power, ar.mag(z) - 2)):
        if length is None:
            values += _chain(ar, gamma, list(run))
        else:
            # Here the asymptotic series is quick, and keeps the digits of a tiny imaginary part.
            values += map(_asymptotic_series(ar, gamma, length), [1 / z for z in run])
    return values


def _chain(ar: Arithmetic, gamma: Fraction, points: list[Complex]) -> list[Complex]:
    rough, power = [complex(z) for z in points], float(gamma)
    if not all(2.0**-SPARE < abs(z) < 2.0**SPARE for z in rough):
        return [z * _afresh(ar, gamma, z) for z in points]
    heights = [z.real + power * math.log(abs(z)) for z in rough]
    if heights[-1] > heights[0]:
        return _chain(ar, gamma, points[::-1])[::-1]
    steps = list(_steps(rough, heights, power))
    # |g| is at least about 1/(|z| + γ), and a small z needs its own digits.
    smallest = max(math.log2(abs(z) + power + 2 + 1 / abs(z)) for z in rough)
    # The terms of a step may cancel like those of e^-x.
    cancelled = 8 + math.ceil(1.5 * max(exponent for _, _, exponent in steps))
    places = ar.bits + math.ceil(smallest) + _DEPTH + cancelled

    def exact(z: Complex) -> Pair:
        return ar.fixed(z.real, places), ar.fixed(z.imag, places)

    values: list[Complex] = []
    for first, last, exponent in steps:
        if first == last:
            values.append(_afresh(ar, gamma, points[first]))
            g = exact(values[-1])
        else:
            terms = _taylor(exact(points[first]), exact(points[last]), g, gamma, places, cancelled, exponent)
            values += ar.along_step(terms, places, points[first : last + 1])
            g = sum(x for x, _ in terms), sum(y for _, y in terms)
    return list(map(mul, points, values))


def _steps(points: list[complex], heights: list[float], gamma: float) -> Iterator[tuple[int, int, float]]:
    """The first and last point of each step, and its `_exponent`. Where they are the same, the chain starts anew."""
    # The error of g is counted as a share of its rounding.
    first, error = -1, math.inf
    while first < len(points) - 1:
        last, exponent, farthest = first, 0.0, 0.0
        for k in range(first + 1, len(points) if error < 1 else 0):
            reach = _exponent(points[first], points[k], gamma, _WIDEST if last == first else _USUAL)
            if (distance := abs(points[k] - points[first])) <= farthest or reach == math.inf:
                break
            # |g| itself falls no faster than 1/|z|, or than e^z z^γ where that is its larger part.
            growth = math.exp(heights[k] - heights[k - 1]) * max(abs(points[k] / points[k - 1]), 1)
            if (error := error * max(growth, 1) + _LEFT_OUT) >= 1:
                break
            last, exponent, farthest = k, reach, distance
        if last == first:
            first, last, error = first + 1, first + 1, 2.0**-_DEPTH
        yield first, last, exponent
        first = last


def _afresh(ar: Arithmetic, gamma: Fraction, z: Complex) -> Complex:
    with ar.finer(SPARE) as fine:
        return fine.exp(z) * fine.expint(1 + gamma, z)


def _exponent(start: complex, end: complex, gamma: float, widest: float) -> float:
    """A bound of the change of z + γ ln z; infinite if the step is too long, or not in the upper half plane."""
    width = abs(end / start - 1)
    exponent = abs(end - start) + abs(gamma) * width
    return exponent if start.imag > 0 < end.imag and width <= widest and exponent <= _STEEPEST else math.inf


def _taylor(
    start: Pair, end: Pair, g: Pair, gamma: Fraction, places: int, last: int, exponent: float
) -> list[Pair]:
    """The Taylor terms of g for a step h, down to 2^``last`` units.

    With q = h/start, they obey (k + 1) t_(k+1) = A_k t_k + B t_(k-1), with A_k = h + (γ - k) q, B = q h.
    """
    (x, y), (px, py), top, bottom = start, g, gamma.numerator, gamma.denominator
    hx, hy, norm = end[0] - x, end[1] - y, x * x + y * y
    qx, qy = (hx * x + hy * y << places) // norm, (hy * x - hx * y << places) // norm
    ax, ay = hx + qx * top // bottom, hy + qy * top // bottom
    bx, by = qx * hx - qy * hy >> places, qx * hy + qy * hx >> places
    # The first term also has the -1 of the equation.
    tx, ty = (ax * px - ay * py >> places) - qx, (ax * py + ay * px >> places) - qy
    terms, k, least = [g, (tx, ty)], 1, 1 << last
    # From k = 2 × exponent on, the terms can only fall.
    while abs(tx) > least or abs(ty) + abs(px) + abs(py) > least or k < 2 * exponent:
        ax, ay, k = ax - qx, ay - qy, k + 1
        tx, ty, px, py = (
            (ax * tx - ay * ty + bx * px - by * py >> places) // k,
            (ax * ty + ay * tx + bx * py + by * px >> places) // k,
            tx,
            ty,
        )
        terms.append((tx, ty))
    return terms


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
        terms.append(ar.point(-terms[-1] * (shift + k)))
    return ar.polynomial(terms)
