"""From fitted numbers to the short decimals that somebody typed."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy

from precision_fapt.crosscheck.diagnosis import evidence
from precision_fapt.crosscheck.diagnosis.doubles import Doubles
from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis, least_squares, robust_step

#: A number that looks typed has at most so many digits, and is looked for within so many doubts of the fitted one.
_TYPED = 4
_REACH = 30
#: The quadrature of a code in doubles may well be off by this, though it prints all digits.
_OWN_NOISE = 1e-11


def _minimax_step(slopes: Doubles, residual: Doubles, floor: Doubles) -> Doubles:
    """The step that brings every row nearest to its rounding, by Lawson's iteration."""
    weights = numpy.ones(len(floor))
    for _ in range(40):
        step = least_squares(slopes, residual, floor / numpy.sqrt(weights))
        if (pulls := abs(residual + slopes @ step) / floor).max() < 0.9:
            break
        weights = weights * pulls / pulls.max() + 1e-12
    return step


def _make_up(fit: Hypothesis, values: list[Any], free: list[int]) -> Hypothesis | None:
    """The fit at these values, with the ``free`` ones fitted to what that does."""
    if not free:
        return fit.at(values)
    moved = fit.residual + fit.slopes @ [float(x - y) for x, y in zip(values, fit.values, strict=True)]
    step = _minimax_step if fit.is_within_rounding else robust_step
    goal = numpy.array(values, float)
    goal[free] += step(fit.slopes[:, free], moved, fit.table.floor)
    return fit.at([x if j in free else values[j] for j, x in enumerate(fit.bounded(goal))])


def _is_as_good(fit: Hypothesis, other: Hypothesis, k: int, is_last: bool) -> bool:
    """Whether a shorter number does as well: rows within their rounding stay there, and others at most double."""
    before, after = (abs(h.residual / fit.table.floor) for h in (fit, other))
    if fit.is_within_rounding:
        limit = 1.3 * before.max() if before.max() > 1 else 1
        return bool(after.max() <= max(limit, 1 if is_last else 1.1))
    rows = abs(fit.slopes[:, k]) >= abs(fit.slopes[:, k]).max() / 100
    return bool(numpy.linalg.norm(after[rows]) <= 2 * numpy.linalg.norm(before[rows]))


def _cut(fit: Hypothesis, k: int, digits: int, free: list[int]) -> Hypothesis | None:
    """The fit with one number cut to so many digits, or to zero, and the ``free`` ones making up for it."""
    number = evidence.rounded(float(fit.values[k]), digits) if digits else Fraction(0)
    return _make_up(fit, [*fit.values[:k], number, *fit.values[k + 1 :]], free)


def _with_decimal(fit: Hypothesis, k: int, doubt: float, free: list[int]) -> Hypothesis | None:
    """The fit with one number as the shortest decimal that does as well, the ``free`` ones making up for it."""
    shortest = evidence.length(float(fit.values[k]), doubt) if abs(float(fit.values[k])) > doubt else 0
    for digits in range(shortest, 18):
        if (found := _cut(fit, k, digits, free)) and (digits > 15 or _is_as_good(fit, found, k, not free)):
            return _typed(fit, k, doubt, free, found) or found
    return None


def _typed(fit: Hypothesis, k: int, doubt: float, free: list[int], long: Hypothesis) -> Hypothesis | None:
    """The fit with a number that looks typed, where a trace of noise has turned 1.2 into the ``long`` 1.1998."""
    value = float(fit.values[k])
    longest = min(evidence.length(float(long.values[k]), 0) - 2, _TYPED)
    for digits in range(evidence.length(value, _REACH * doubt), longest + 1):
        other = _cut(fit, k, digits, free)
        if other and fit.table.span and other.miss < _OWN_NOISE < abs(fit.slopes[:, k] * value).max() / 1e4:
            return other
        if other is None or other.digits_as_curve > long.digits_as_curve - 1:
            continue
        # A Λ or an α_s may well be long, so it is not cut at the price of the rounding. A threshold may be.
        may_be_cut = other.is_within_rounding or fit.unknowns[k].threshold_unit
        if not fit.is_within_rounding or (may_be_cut and evidence.is_strikingly_short(value, digits, doubt)):
            return other
    return None


def shortened(fit: Hypothesis) -> Hypothesis | None:
    """The fit with the shortest decimals for its numbers. None if they stand at the edge of what can be asked."""
    free = list(range(len(fit.values)))
    best = (_make_up(fit, list(fit.values), free) if free and fit.is_within_rounding else None) or fit
    while free:
        rest = replace(best, values=tuple(best.values[j] for j in free), slopes=fit.slopes[:, free])
        _, k, doubt = min(zip(rest.lengths, free, rest.doubts, strict=True))
        free.remove(k)
        if (shorter := _with_decimal(best, k, doubt, free)) is None:
            return None
        best = shorter
    return best
