"""The one number that makes a table right, if there is one."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt.diagnosis.rivals import Unknown
from precision_fapt.numerics.exact import rational

#: From the unknown's variable t to the miss of each row.
Misses = Callable[[Any], list[Any]]

_FIRST_STEP, _LONGEST_STEP = 2**-7, 1.5


def common_root(misses: Misses, start: float, reach: float, tolerances: Sequence[Any]) -> Any | None:
    """Secants on the row that responds most, given up as soon as another row wants another t."""
    before, here = mp.mpf(start), mp.mpf(start + _FIRST_STEP)
    missed = misses(before)
    for _ in range(14):
        now = misses(here)
        slopes = [(b - a) / (here - before) for a, b in zip(missed, now, strict=True)]
        lead = slopes.index(max(slopes, key=abs))
        if not slopes[lead]:
            return None
        step = -now[lead] / slopes[lead]
        # What a straight line may miss over this step.
        bend = 2 * max(map(abs, slopes)) * abs(step) * min(abs(step) + abs(here - before), 1)
        for miss, slope, tolerance in zip(now, slopes, tolerances, strict=True):
            if abs(miss + slope * step) > bend + tolerance + tolerances[lead] * abs(slope / slopes[lead]):
                return None
        if abs(step) < 1e-4:
            return here + step
        before, missed, here = here, now, here + max(min(step, _LONGEST_STEP), -_LONGEST_STEP)
        if abs(here) > reach or abs(step) > 3 * reach:
            return None
    return None


def feasible(misses: Misses, t: Any, allowed: Sequence[Any]) -> tuple[Any, Any] | None:
    """The interval of t in which each row misses by no more than it is ``allowed`` to."""
    h = mp.mpf(10) ** (-mp.dps // 3)
    for _ in range(8):
        now = misses(t)
        slopes = [(b - a) / h for a, b in zip(now, misses(t + h), strict=True)]
        weights = [slope / room**2 for slope, room in zip(slopes, allowed, strict=True)]
        if not (curvature := mp.fdot(weights, slopes)):
            return None
        step = -mp.fdot(weights, now) / curvature
        if abs(step) * (abs(step) + h) * mp.sqrt(curvature) < 1e-2:
            ends = [
                sorted(((room - miss) / slope, (-room - miss) / slope))
                for miss, slope, room in zip(now, slopes, allowed, strict=True)
                if slope
            ]
            lower, upper = t + max(low for low, _ in ends), t + min(high for _, high in ends)
            return (lower, upper) if lower < upper else None
        if abs(step) > 0.1:
            return None
        t += step
    return None


def short_values(unknown: Unknown, interval: tuple[Any, Any]) -> Iterator[Fraction]:
    """The shortest decimal in the interval, then one near its middle."""
    lower, upper = map(unknown.at, interval)
    for room in (1, 0.1):
        for digits in range(1, mp.dps):
            value = rational(mp.nstr((lower + upper) / 2, digits))
            if abs(2 * mp.mpf(value) - lower - upper) < room * (upper - lower):
                yield value
                break
