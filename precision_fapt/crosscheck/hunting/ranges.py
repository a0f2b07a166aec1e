"""The inputs that a hunt varies, and the places in them where codes tend to fail.

The points are doubles with few bits, whose exact decimals are short enough to read and to type.
"""

import math
import random
import sys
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
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.request import Request

#: A special value is approached to 2^-k for each of these, the most telling first.
_APPROACH = (30, 10, 20, 44, 5)
#: Where a range holds zero, its logarithmic scale reaches down to this.
_SMALLEST = 2.0**-50
#: This share of the random points is drawn on the linear scale, and the rest on the logarithmic one.
_LINEAR_SHARE = 0.6
#: Two numbers differ in size if their ratio is beyond this.
_OTHER_SIZE = 8
#: So many whole powers are special values.
_WHOLE_POWERS = 6


def short(x: float, bits: int = 20) -> float:
    """x rounded to so many significant ``bits``."""
    mantissa, exponent = math.frexp(x)
    return math.ldexp(round(mantissa * 2**bits), exponent - bits)


class Range(NamedTuple):
    """The doubles from ``low`` to ``high``."""

    low: float
    high: float

    def __contains__(self, x: Any) -> bool:
        return self.low <= x <= self.high

    def clipped(self, x: float) -> float:
        """The point of the range that is nearest to x."""
        # Adding zero turns -0.0 into 0.0.
        return min(max(x, self.low), self.high) + 0.0

    def drawn(self, generator: random.Random) -> float:
        """A random point, on the linear scale or on the logarithmic one."""
        if generator.random() < _LINEAR_SHARE:
            return self.clipped(short(generator.uniform(self.low, self.high)))
        holds_zero = 0 in self
        far_ends = [end for end in self if end] if holds_zero else [max(self, key=abs)]
        end = generator.choice(far_ends)
        least = min(_SMALLEST, abs(end)) if holds_zero else min(map(abs, self))
        size = 2 ** generator.uniform(math.log2(least), math.log2(abs(end)))
        return self.clipped(math.copysign(short(size), end))

    def between(self, x: float, y: float) -> float:
        """The middle of x and y, which is the geometric one where the two differ in size."""
        if x * y > 0 and not 1 / _OTHER_SIZE < x / y < _OTHER_SIZE:
            return short(math.copysign(math.sqrt(x * y), x), bits=4)
        return x / 2 + y / 2

    def distance(self, x: float, y: float) -> float:
        """|x - y| in units of the length of the range."""
        return abs(x - y) / (self.high - self.low)

    def plainer(self, x: float) -> list[float]:
        """The doubles around x whose exact decimals are shorter, the shortest first."""
        exponent = math.frexp(x)[1]
        steps = (2.0 ** (exponent - bits) for bits in range(sys.float_info.mant_dig))
        nearby = {rounded(x / step) * step + 0.0 for step in steps for rounded in (math.floor, math.ceil)}
        shorter = (y for y in nearby if y in self and _decimal_length(y) < _decimal_length(x))
        return sorted(shorter, key=lambda y: (_decimal_length(y), abs(y - x)))


def _decimal_length(x: float) -> int:
    return len(format(Decimal(abs(x)), "f"))


#: The values that one input may take: a range, or a few choices.
Axis = Range | tuple[Any, ...]


def as_double(value: Any, name: str) -> Any:
    """An exact input as the other code gets it: a fraction as a double, and any other as it is."""
    if not isinstance(value, Fraction):
        return value
    if abs(value) > 1e300 or 0 < abs(value) < 1e-300:
        raise InputError(f"{name} is beyond the range of a double: {quoted(value)}")
    return float(value)


def _choices(given: object) -> list[object]:
    if isinstance(given, str):
        return list(given.split(","))
    return given if isinstance(given, list) else [given]


def _doubles_between(low: Fraction, high: Fraction, name: str) -> Axis:
    """The range of the doubles that lie between two exact ends; one choice if there are no two."""
    first, last = as_double(low, name), as_double(high, name)
    inside = Range(
        math.nextafter(first, math.inf) if first < low else first,
        math.nextafter(last, -math.inf) if last > high else last,
    )
    return inside if inside.low < inside.high else (first,)


def read_axis(name: str, given: Any) -> Axis:
    """The values of an input: ``low:high`` or a pair in a tuple is a range; ``a,b,c`` or a list holds choices."""
    read = OPTIONS[name].read
    if not OPTIONS[name].scans:
        return (read(given, name),)
    if not isinstance(given, tuple) and ":" not in str(given):
        return tuple(as_double(read(choice, name), name) for choice in _choices(given))
    ends = [read(end, name) for end in (given.split(":") if isinstance(given, str) else given)]
    if len(ends) != 2 or not all(type(end) in (int, Fraction) for end in ends) or ends[0] > ends[1]:
        raise InputError(f"a range of {name} is low:high, not {quoted(given)}")
    low, high = ends
    if isinstance(low, int):
        return tuple(range(low, high + 1))
    return _doubles_between(low, high, name)


def _scheme_special_values(name: str, scheme: Scheme) -> Iterator[float]:
    """The thresholds, m_Z, and where L is 0, ±π, ±2π or at the Landau point, as values of L or of a scale."""
    nf = scheme.nf or 3
    power = DIMENSIONS.get(name, 0)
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
    """The values of an input within ``span`` at which codes tend to fail, for the other inputs of a request.

    They are whole powers, the special points of the scheme, and the scales at which α_s and a mass are given.
    """
    found: list[float] = []
    if name in ("nu", "nu1"):
        whole = range(math.ceil(span.low), math.floor(span.high) + 1)
        # In the order 1, 2, 0, 3, -1, …
        found += map(float, sorted(whole, key=lambda n: abs(n - 1.2))[:_WHOLE_POWERS])
    scheme = asked.find(Scheme) if OPTIONS[name].is_point else None
    if scheme:
        with suppress(InputError, PrecisionError, OverflowError):
            found += _scheme_special_values(name, scheme)
        if name != "L":
            anchors = [x for x in (scheme.anchor, asked.find(Mass)) if isinstance(x, AlphaS | Mass)]
            found += [float(anchor.Q2) ** (DIMENSIONS[name] / 2) for anchor in anchors]
    return [x for x in dict.fromkeys(found) if x in span]


def suspects(span: Range, special: Sequence[float]) -> list[float]:
    """The ends of a range, its ``special`` values, and points ever closer to those from both sides."""
    points = [*span, *special]
    for k in _APPROACH:
        for x in special:
            size = max(abs(x), 1) if span.low <= 0 else abs(x)
            # Not a power of two, at which rounding errors may happen to vanish.
            offset = 1.375 * 2.0**-k * size
            points += [short(x + offset, bits=k + 6), short(x - offset, bits=k + 6)]
    return [x for x in dict.fromkeys(points) if x in span]


def exactly(point: Mapping[str, object]) -> Inputs:
    """A point as exact inputs: each double as the fraction that it is."""
    return {name: rational(value) if isinstance(value, float) else value for name, value in point.items()}
