"""Whether each cause of an explanation earns its place. A false cause is worse than none."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy

from precision_fapt.crosscheck.diagnosis import evidence
from precision_fapt.crosscheck.diagnosis.causes import Cause
from precision_fapt.crosscheck.diagnosis.decimals import shortened
from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis
from precision_fapt.crosscheck.grading.faults import QUARKS


class _Demand(NamedTuple):
    """A cause must save this many digits, and shrink the rows that it touches by this factor."""

    digits: float
    factor: float


#: It takes far more where the table is not explained to its rounding, as a cause could then merely help.
_TO_THE_ROUNDING = _Demand(2, 3)
_SHORT_OF_IT = _Demand(5, 15)
#: And this factor of a number that may merely bend the error.
_FLEXIBLE_FACTOR = 300
#: So many explanations are judged, if they cost no more than so many digits above the best.
_JUDGED = 4
_NEAR = 4
#: Two explanations whose costs are closer than this many digits cannot be told apart.
_TIE = 1
#: A threshold that moves by this much in ln Q² needs to pass only one row.
_FAR = 0.2
#: About how many short ratios put a threshold between the same two rows.
_PICKS = 30


def _demand(found: Hypothesis) -> _Demand:
    return _TO_THE_ROUNDING if found.is_within_rounding else _SHORT_OF_IT


def cost(found: Hypothesis) -> float:
    """What an explanation costs in digits, with what is demanded of each cause."""
    return found.digits_as_curve + len(found.causes) * _demand(found).digits


def _may_merely_bend(found: Hypothesis, cause: Cause) -> bool:
    """Whether it is a long fitted number that leaves the table short of its rounding.

    An image has so many smooth parameters that some of them follow any smooth error for a digit or two. The anchor and
    the thresholds of α_s have shapes of their own.
    """
    if cause.unknown is None or found.is_within_rounding:
        return False
    if found.table.is_alpha_s and cause.subject.startswith(("anchor", *QUARKS)):
        return False
    return not found.are_strikingly_short[[c for c in found.causes if c.unknown].index(cause)]


def _shrinks_its_rows(found: Hypothesis, rest: Hypothesis, cause: Cause) -> bool:
    """Whether the cause shrinks the rows that it touches: together, or most of them each. ``rest`` lacks it."""
    floor = found.table.floor
    change = abs(rest.residual - found.residual)
    if not (touched := change > floor / 2 + change.max() / 100).any():
        return False
    before = abs(rest.residual[touched])
    after = abs(found.residual[touched])
    factor = _FLEXIBLE_FACTOR if _may_merely_bend(found, cause) else _demand(found).factor
    if cause.unknown and cause.unknown.threshold_unit:
        # A threshold that leaves a row of its own astray is in the wrong place.
        return bool(before.max() >= factor * after.max())
    gains = (evidence.row_digits(rest.residual, floor) - found.row_digits)[touched]
    together = numpy.linalg.norm(before) >= factor * numpy.linalg.norm(after)
    return bool(together or 10 ** numpy.median(gains) >= factor)


def _is_told_from_a_step(found: Hypothesis, cause: Cause) -> bool:
    """Whether a mass or a ratio is short, or has moved past rows. Any other could hide whatever fault in a step."""
    if cause.unknown is None or (unit := cause.unknown.threshold_unit) is None:
        return True
    k = [c for c in found.causes if c.unknown].index(cause)
    table = found.table
    quark = cause.subject.partition(" ")[0]
    if sum(bool(c.unknown) and c.subject.partition(" ")[0] == quark for c in found.causes) > 1:
        # With both the mass and the ratio of a quark, one of the two can be picked from many short numbers.
        doubt = replace(found, values=found.values[k : k + 1], slopes=found.slopes[:, [k]]).doubts[0]
        return evidence.is_strikingly_short(float(found.values[k]), found.lengths[k], _PICKS * doubt)
    lower, upper = sorted(2 * math.log(x * unit) for x in (found.values[k], cause.unknown.usual))
    passed = int(((lower < table.places) & (table.places < upper)).sum()) if table.has_scales else 0
    is_far = upper - lower > _FAR
    # Masses are typed as 4.18 and 4.5, and ratios as 1.5 and 2.
    most_digits, least_move = (2, _FAR) if cause.id == "threshold-ratio" else (3, 0.01)
    looks_typed = found.lengths[k] <= most_digits and upper - lower > least_move
    return found.are_strikingly_short[k] or looks_typed or passed >= (1 if is_far else 2)


def _margin(found: Hypothesis, cause: Cause) -> tuple[float, Hypothesis | None]:
    """By how many digits a cause does more than it must, and the best that the others do alone."""
    if (rest := found.without([cause])) is None:
        return math.inf, None
    alone = shortened(rest.loosened().fitted()) or rest.with_slopes()
    if not (_shrinks_its_rows(found, rest, cause) and _is_told_from_a_step(found, cause)):
        return -math.inf, alone
    saved = min(alone.digits_as_curve - found.digits_as_curve, alone.digits_by_row - found.digits_by_row)
    return saved - _demand(found).digits, alone


def _pruned(found: Hypothesis) -> Hypothesis:
    """The explanation without each cause that does not earn its place."""
    while found.causes:
        margin, rest = min((_margin(found, cause) for cause in found.causes), key=lambda pair: pair[0])
        if margin >= 0 or rest is None:
            break
        found = rest
    return found


def _distinct(candidates: list[Hypothesis]) -> list[Hypothesis]:
    """Each explanation once, the cheapest first."""
    cheapest: dict[object, Hypothesis] = {}
    for found in sorted(candidates, key=cost):
        cheapest.setdefault(found.identity, found)
    return list(cheapest.values())


def upheld(plain: Hypothesis, candidates: list[Hypothesis]) -> list[Hypothesis]:
    """The best explanation, which may be the ``plain`` one with no cause; then those that do as well."""
    leading = _distinct(candidates)[:_JUDGED]
    near = [found for found in leading if cost(found) < cost(leading[0]) + _NEAR]
    ranked = _distinct([plain, *map(_pruned, filter(None, map(shortened, near)))])
    return [found for found in ranked if cost(found) < cost(ranked[0]) + _TIE]
