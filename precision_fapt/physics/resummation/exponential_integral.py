"""The Borel function G of a mixture along a line of neighbouring points, by Taylor steps from each to the next.

One term t^γ e^(-t/c) of P gives G ∝ z g(z), with g = e^z E_(1+γ)(z) and z = v/c, where v = -1/x. This g obeys

    z g' = (z + γ) g - 1,

so a Taylor step leads from one point to the next few, and the engine's exponential integral only starts the chain.
An error in g goes on as a multiple of e^z z^γ, which solves the equation without the 1. Where that has grown too
much, the chain starts anew.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.guards import LONG_CHAIN, SHORT_CHAIN, SPARE
from precision_fapt.numerics.kernels.taylor_steps import Stepper, Terms, sum_along_step

#: The longest step, as a share of the distance to z = 0.
_LONGEST_STEP = 0.25
#: The most by which a step may change z + γ ln z.
_STEEPEST_STEP = 40
#: A Taylor series ends this many bits below the rounding.
_DEPTH = 18
#: What it leaves out, as a share of the rounding.
_LEFT_OUT = 2.0 ** (SHORT_CHAIN - _DEPTH)


class Part(NamedTuple):
    """What one term of a mixture adds to G: share × z g(z), at z = v/c."""

    share: Real
    gamma: Fraction
    c: Fraction

    def log2_z(self, v_mag: float) -> float:
        """A lower bound of log2 |z|, from the `Arithmetic.mag` of v."""
        return v_mag - 2 - math.log2(self.c.numerator) + math.log2(self.c.denominator)


class _Shape(NamedTuple):
    """1/c and γ of a part, as doubles, by which the steps are planned."""

    rate: float
    gamma: float


class _Step(NamedTuple):
    """From one point of the line to a later one. Where the two are the same, the chain starts anew."""

    first: int
    last: int
    #: A bound of the change of z + γ ln z on the way.
    steepness: float


def scaled_expint(ar: Arithmetic, gamma: Fraction, z: Complex) -> Complex:
    """g = e^z E_(1+γ)(z), from the engine's exponential integral."""
    with ar.finer(SPARE) as fine:
        return fine.exp(z) * fine.expint(1 + gamma, z)


def sum_by_steps(ar: Arithmetic, parts: list[Part], points: list[Complex]) -> tuple[list[Complex], float]:
    """The sum of the parts at each v, and the `mag` of the largest part.

    The parts take their steps together, so that one polynomial gives their sum on the way.
    """
    line = [complex(v) for v in points]
    shapes = [_Shape(float(1 / part.c), float(part.gamma)) for part in parts]
    if _error_growth(shapes, line[0], line[-1]) > _error_growth(shapes, line[-1], line[0]):
        backward, size = sum_by_steps(ar, parts, points[::-1])
        return backward[::-1], size
    steps = list(_plan(shapes, line))
    # The terms of a step may cancel like those of e^-x, by 1.5 bits for each unit of x.
    cancelled = LONG_CHAIN + math.ceil(1.5 * max(step.steepness for step in steps))
    places = ar.bits + _leading_zeros(shapes, line) + _DEPTH + cancelled
    # What is followed is y = weight × g, with weights up to 1, and the sum is unit × v × Σ y.
    unit = ar.midpoint(max(abs(part.share) / ar.real(part.c) for part in parts))
    solutions = [_PartSolution(ar, part, unit, places, cancelled) for part in parts]
    sums: list[Complex] = []
    size = -math.inf
    for first, last, steepness in steps:
        if first == last:
            sums.append(sum((y.start(points[first]) for y in solutions), ar.real(0)))
        else:
            terms = [y.step_to(points[last], steepness) for y in solutions]
            sums += sum_along_step(terms, places, points[first : last + 1])
        size = max(size, *(y.stepper.mag + math.log2(abs(line[last])) for y in solutions))
    return [v * y * unit for v, y in zip(points, sums, strict=True)], size + ar.mag(unit) - 1


def _leading_zeros(shapes: list[_Shape], line: list[complex]) -> int:
    """The binary places that come before the digits of g, which is about 1/(|z| + γ) or more, or of a small z."""
    moduli = min(map(abs, line)), max(map(abs, line))
    inverse = max(rate * v + gamma + 2 + 1 / (rate * v) for rate, gamma in shapes for v in moduli)
    return math.ceil(math.log2(inverse))


def _error_growth(shapes: list[_Shape], start: complex, end: complex) -> float:
    """The most by which ln |e^z z^γ| of a part rises from one v to another."""
    shift = (end - start).real
    log_ratio = math.log(abs(end / start))
    return max([rate * shift + gamma * log_ratio for rate, gamma in shapes])


def _plan(shapes: list[_Shape], line: list[complex]) -> Iterator[_Step]:
    """Steps that are as long as they may be. Outside the upper half plane every point starts the chain anew."""
    rate = max(shape.rate for shape in shapes)
    gamma = max(abs(shape.gamma) for shape in shapes)
    first = -1
    # The error of g, as a share of its rounding.
    error = math.inf
    while first < len(line) - 1:
        start = line[first]
        step = _Step(first, first, 0.0)
        can_go_on = error < 1 and start.imag > 0
        for k in range(first + 1, len(line)) if can_go_on else ():
            length = abs(line[k] / start - 1)
            steepness = length * (rate * abs(start) + gamma)
            if not (
                line[k].imag > 0 and length <= _LONGEST_STEP and step.steepness < steepness <= _STEEPEST_STEP
            ):
                break
            # |g| itself falls no faster than 1/|z|, or than e^z z^γ where that is its larger part.
            growth = math.exp(_error_growth(shapes, line[k - 1], line[k])) * max(
                abs(line[k] / line[k - 1]), 1
            )
            error = error * max(growth, 1) + _LEFT_OUT
            if error >= 1:
                break
            step = _Step(first, k, steepness)
        if step.last == first:
            step = _Step(first + 1, first + 1, 0.0)
            error = 2.0**-_DEPTH
        yield step
        first = step.last


class _PartSolution:
    """y = weight × g of one part, at one v after another."""

    def __init__(self, ar: Arithmetic, part: Part, unit: Real, places: int, cancelled: int) -> None:
        self.ar = ar
        self.gamma = part.gamma
        self.c = ar.real(part.c)
        self.weight = ar.midpoint(part.share / self.c / unit)
        self.stepper = Stepper(part.gamma, self.weight, places, cancelled)

    def start(self, v: Complex) -> Complex:
        """y at this v, from the engine's exponential integral."""
        z = self.ar.midpoint(v / self.c)
        with self.ar.finer(SPARE):
            y = scaled_expint(self.ar, self.gamma, z) * self.weight
        self.stepper.start(z, y)
        return y

    def step_to(self, v: Complex, steepness: float) -> Terms:
        """The Taylor terms of the step to this v. From the index 2 × ``steepness`` on they can only fall."""
        return self.stepper.step_to(v / self.c, 2 * steepness)
