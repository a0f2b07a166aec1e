"""Sums of z e^z E_(1+γ)(z), which is the Borel function G of one term t^γ e^(-t/c) at z = -1/(c x).

It is wanted at many neighbouring points. g = e^z E_(1+γ) obeys z g' = (z + γ) g - 1, so a Taylor step leads
from each to the next few, and the engine's exponential integral only starts the chain. An error in g goes on as a
multiple of e^z z^γ; where that has grown too much, the chain starts anew.
"""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from operator import add
from typing import Any, NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.fixed_point import divided
from precision_fapt.numerics.guards import SPARE

#: The most that one step may cover: as a share of the distance to z = 0, and in the exponent of e^z z^γ.
_WIDEST, _STEEPEST = 0.25, 40
#: Up to this share, a step takes in further points. A longer one would need too many terms for each.
_USUAL = 0.15
#: A Taylor series ends this many bits below the rounding, and what it leaves out is at most `_LEFT_OUT` of that.
_DEPTH = 18
_LEFT_OUT = 2.0 ** (5 - _DEPTH)

#: 1/c and γ of a part, as doubles.
Shape = tuple[float, float]


class Part(NamedTuple):
    """share × z g(z), at z = v/c."""

    share: Real
    gamma: Fraction
    c: Fraction

    def log2_z(self, size: float) -> float:
        """A lower bound, where v has this `mag`."""
        return size - 2 - math.log2(self.c.numerator) + math.log2(self.c.denominator)


def chain(ar: Arithmetic, parts: list[Part], points: list[Complex]) -> tuple[list[Complex], float]:
    """The parts take their steps together, so that one polynomial gives their sum on the way."""
    rough, shapes = [complex(v) for v in points], [(float(1 / part.c), float(part.gamma)) for part in parts]
    if _rise(shapes, rough[0], rough[-1]) > _rise(shapes, rough[-1], rough[0]):
        backward, size = chain(ar, parts, points[::-1])
        return backward[::-1], size
    steps, ends = list(_steps(shapes, rough)), (min(map(abs, rough)), max(map(abs, rough)))
    # |g| is at least about 1/(|z| + γ), and a small z needs its own digits.
    smallest = math.log2(max(rate * r + gamma + 2 + 1 / (rate * r) for rate, gamma in shapes for r in ends))
    # The terms of a step may cancel like those of e^-x.
    cancelled = 8 + math.ceil(1.5 * max(exponent for _, _, exponent in steps))
    places = ar.bits + math.ceil(smallest) + _DEPTH + cancelled
    # What is followed is y = weight × g, and the sum is unit × v × Σ y.
    unit = ar.midpoint(max(abs(part.share) / ar.real(part.c) for part in parts))
    solutions = [_Solution(ar, part, unit, places, cancelled) for part in parts]
    values: list[Complex] = []
    size = -math.inf
    for first, last, exponent in steps:
        if first == last:
            values.append(sum(y.start(points[first]) for y in solutions))
        else:
            real, imag = zip(*[y.step(points[last], exponent) for y in solutions], strict=True)
            values += ar.along_step(_added(real), _added(imag), places, points[first : last + 1])
        size = max(size, *(y.mag + math.log2(abs(rough[last])) for y in solutions))
    return [v * y * unit for v, y in zip(points, values, strict=True)], size + ar.mag(unit) - 1


def _added(series: Iterable[list[Any]]) -> list[Any]:
    total, *others = sorted(series, key=len, reverse=True)
    for terms in others:
        total = [*map(add, total, terms), *total[len(terms) :]]
    return total


def _rise(shapes: list[Shape], start: complex, end: complex) -> float:
    """The most by which ln |e^z z^γ| of a part rises."""
    shift, log = (end - start).real, math.log(abs(end / start))
    return max([rate * shift + gamma * log for rate, gamma in shapes])


def _steps(shapes: list[Shape], points: list[complex]) -> Iterator[tuple[int, int, float]]:
    """The first and last point of each step, and a bound of its change of z + γ ln z.

    Where the two points are the same, the chain starts anew. So it does outside the upper half plane.
    """
    rate, gamma = (max(map(abs, column)) for column in zip(*shapes, strict=True))
    # The error of g is counted as a share of its rounding.
    first, error = -1, math.inf
    while first < len(points) - 1:
        last, start, exponent = first, points[first], 0.0
        for k in range(first + 1, len(points) if error < 1 and start.imag > 0 else 0):
            width = abs(points[k] / start - 1)
            reach, widest = width * (rate * abs(start) + gamma), _WIDEST if last == first else _USUAL
            if not (points[k].imag > 0 and width <= widest and exponent < reach <= _STEEPEST):
                break
            # |g| itself falls no faster than 1/|z|, or than e^z z^γ where that is its larger part.
            growth = math.exp(_rise(shapes, points[k - 1], points[k])) * max(
                abs(points[k] / points[k - 1]), 1
            )
            if (error := error * max(growth, 1) + _LEFT_OUT) >= 1:
                break
            last, exponent = k, reach
        if last == first:
            first, last, error = first + 1, first + 1, 2.0**-_DEPTH
        yield first, last, exponent
        first = last


def afresh(ar: Arithmetic, gamma: Fraction, z: Complex) -> Complex:
    with ar.finer(SPARE) as fine:
        return fine.exp(z) * fine.expint(1 + gamma, z)


class _Solution:
    """The y of one part at one z after another, in fixed point. Terms below 2^``last`` units are left out."""

    def __init__(self, ar: Arithmetic, part: Part, unit: Real, places: int, last: int) -> None:
        self.ar, self.gamma, self.c = ar, part.gamma, ar.real(part.c)
        self.places, self.least = places, 1 << last
        self.weight = ar.midpoint(part.share / self.c / unit)
        self.fixed_weight = ar.fixed(self.weight, places)

    def _fixed(self, z: Complex) -> tuple[Any, Any]:
        return self.ar.fixed(z.real, self.places), self.ar.fixed(z.imag, self.places)

    @property
    def mag(self) -> int:
        return int((abs(self.y[0]) + abs(self.y[1])).bit_length()) - self.places

    def start(self, v: Complex) -> Complex:
        """y, from the engine's exponential integral."""
        z = self.ar.midpoint(v / self.c)
        with self.ar.finer(SPARE):
            y = afresh(self.ar, self.gamma, z) * self.weight
        self.z, self.y = self._fixed(z), self._fixed(y)
        return y

    def step(self, v: Complex, exponent: float) -> tuple[list[Any], list[Any]]:
        """The two parts of the Taylor terms for the step h to this point.

        With q = h/z, they obey (k + 1) t_(k+1) = A_k t_k + B t_(k-1), with A_k = h + (γ - k) q, B = q h.
        """
        (x, y), (px, py), places, least = self.z, self.y, self.places, self.least
        self.z, (top, bottom) = self._fixed(v / self.c), self.gamma.as_integer_ratio()
        hx, hy = self.z[0] - x, self.z[1] - y
        qx, qy = divided(hx, hy, x, y, places)
        ax, ay = hx + qx * top // bottom, hy + qy * top // bottom
        bx, by = qx * hx - qy * hy >> places, qx * hy + qy * hx >> places
        # The first term also has the -1 of the equation.
        weight = self.fixed_weight
        tx, ty = ax * px - ay * py - weight * qx >> places, ax * py + ay * px - weight * qy >> places
        real, imag, k = [px, tx], [py, ty], 1
        # From k = 2 × exponent on, the terms can only fall.
        while abs(tx) > least or abs(ty) + abs(px) + abs(py) > least or k < 2 * exponent:
            ax, ay, k = ax - qx, ay - qy, k + 1
            tx, ty, px, py = (
                (ax * tx - ay * ty + bx * px - by * py >> places) // k,
                (ax * ty + ay * tx + bx * py + by * px >> places) // k,
                tx,
                ty,
            )
            real.append(tx)
            imag.append(ty)
        self.y = sum(real), sum(imag)
        return real, imag
