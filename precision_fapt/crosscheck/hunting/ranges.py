"""The inputs that a hunt varies, and the places in them where codes tend to fail."""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import quoted, rational
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.physics.qcd.masses import Mass
from precision_fapt.physics.qcd.scheme import Z_MASS, AlphaS, Scheme
from precision_fapt.physics.qcd.thresholds import log_lambda, threshold_logs
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.request import Request

#: A special value is approached to 2^-k for each of these, the most telling first.
_APPROACH = (30, 10, 20, 44, 5)
#: Where a range holds zero, its logarithmic scale reaches down to this.
_SMALLEST = 2.0**-50


def short(x: float, bits: int = 20) -> float:
    """A double close by with few digits."""
    mantissa, exponent = math.frexp(x)
    return math.ldexp(round(mantissa * 2**bits), exponent - bits)


class Range(NamedTuple):
    """The doubles from ``low`` to ``high``."""

    low: float
    high: float

    def __contains__(self, x: Any) -> bool:
        return self.low <= x <= self.high

    def clipped(self, x: float) -> float:
        return min(max(x, self.low), self.high) + 0.0

    def drawn(self, generator: random.Random) -> float:
        """On the linear scale or the logarithmic one."""
        if generator.random() < 0.6:
            return self.clipped(short(generator.uniform(self.low, self.high)))
        end = generator.choice(
            [end for end in self if end] if self.low <= 0 <= self.high else [max(self, key=abs)]
        )
        least = min(_SMALLEST, abs(end)) if self.low <= 0 <= self.high else min(map(abs, self))
        return self.clipped(
            math.copysign(short(2 ** generator.uniform(math.log2(least), math.log2(abs(end)))), end)
        )

    def between(self, x: float, y: float) -> float:
        """The middle, which is the geometric one where the two differ in size."""
        if x * y > 0 and not 1 / 8 < x / y < 8:
            return short(math.copysign(math.sqrt(x * y), x), 4)
        return x / 2 + y / 2

    def distance(self, x: float, y: float) -> float:
        return abs(x - y) / (self.high - self.low)

    def plainer(self, x: float) -> list[float]:
        """The doubles around x whose decimals are shorter, the shortest first."""
        steps = (2.0**k for k in range(math.frexp(x)[1], math.frexp(x)[1] - 53, -1))
        nearby = {side(x / step) * step + 0.0 for step in steps for side in (math.floor, math.ceil)}
        shorter = (y for y in nearby if y in self and _length(y) < _length(x))
        return sorted(shorter, key=lambda y: (_length(y), abs(y - x)))


def _length(x: float) -> int:
    return len(format(Decimal(abs(x)), "f"))


Axis = Range | tuple[Any, ...]


def as_double(value: Any, name: str) -> Any:
    """An exact input as the other code gets it."""
    if not isinstance(value, Fraction):
        return value
    if abs(value) > 1e300 or 0 < abs(value) < 1e-300:
        raise InputError(f"{name} is beyond the range of a double: {quoted(value)}")
    return float(value)


def read_axis(name: str, given: Any) -> Axis:
    """``low:high`` or a pair in a tuple is a range; ``a,b,c`` or a list holds choices."""
    read = OPTIONS[name].read
    if not OPTIONS[name].scans:
        return (read(given, name),)
    if not isinstance(given, tuple) and ":" not in str(given):
        choices = (
            given.split(",") if isinstance(given, str) else given if isinstance(given, list) else [given]
        )
        return tuple(as_double(read(choice, name), name) for choice in choices)
    ends = [read(end, name) for end in (given.split(":") if isinstance(given, str) else given)]
    if len(ends) != 2 or not all(type(end) in (int, Fraction) for end in ends) or ends[0] > ends[1]:
        raise InputError(f"a range of {name} is low:high, not {quoted(given)}")
    if isinstance(ends[0], int):
        return tuple(range(ends[0], ends[1] + 1))
    low, high = (as_double(end, name) for end in ends)
    inside = Range(
        math.nextafter(low, math.inf) if low < ends[0] else low,
        math.nextafter(high, -math.inf) if high > ends[1] else high,
    )
    return inside if inside.low < inside.high else (low,)


def _scheme_special_values(name: str, scheme: Scheme) -> Iterator[float]:
    nf, power = scheme.nf or 3, DIMENSIONS.get(name, 0)
    with working("flint", ROUGH) as ar:
        if name != "L":
            yield from (float(scale**power) for scale in (*scheme.thresholds, Z_MASS))
        if scheme.solution.value.has_lambda:
            logs = [0.0, float(scheme.running(nf).landau_point(ar)), math.tau, -math.tau, math.pi, -math.pi]
            if name == "L":
                yield from (*logs, *map(float, threshold_logs(ar, scheme.flavours)))
            else:
                yield from (math.exp((L + float(log_lambda(ar, scheme, nf))) * power / 2) for L in logs)


def special_values(name: str, span: Range, asked: Request) -> list[float]:
    """L near 0 and ±2π, the Landau point, thresholds, the reference scale, and whole powers."""
    found: list[float] = []
    if name in ("nu", "nu1"):
        whole = range(math.ceil(span.low), math.floor(span.high) + 1)
        found += map(float, sorted(whole, key=lambda n: abs(n - 1.2))[:6])
    if OPTIONS[name].is_point and (scheme := asked.find(Scheme)):
        with suppress(InputError, PrecisionError, OverflowError):
            found += _scheme_special_values(name, scheme)
        squares = [x.Q2 for x in (scheme.anchor, asked.find(Mass)) if isinstance(x, AlphaS | Mass)]
        found += [float(Q2) ** (DIMENSIONS[name] / 2) for Q2 in squares if name != "L"]
    return [x for x in dict.fromkeys(found) if x in span]


def suspects(span: Range, marks: Sequence[float]) -> list[float]:
    """The ends, the special values, and points ever closer to them from both sides."""
    points = [*span, *marks]
    for k in _APPROACH:
        for mark in marks:
            # Not a power of two, at which rounding errors may happen to vanish.
            offset = 1.375 * 2.0**-k * max(abs(mark), 1 if span.low <= 0 else 0)
            points += [short(mark + side * offset, k + 6) for side in (1, -1)]
    return [x for x in dict.fromkeys(points) if x in span]


def exactly(point: Mapping[str, Any]) -> dict[str, Any]:
    """A point as exact inputs."""
    return {name: rational(value) if isinstance(value, float) else value for name, value in point.items()}
