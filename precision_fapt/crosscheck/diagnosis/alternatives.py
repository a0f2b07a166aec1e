"""What else would look the same in a table as one of its causes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy

from precision_fapt.crosscheck.diagnosis.additions import Parent, most_promising, pairs
from precision_fapt.crosscheck.diagnosis.causes import Cause
from precision_fapt.crosscheck.diagnosis.decimals import shortened
from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis

#: By each score of the search, so many single rivals are fitted.
_SINGLES = (4, 3)
#: A cause that stands this far above the rounding has a shape that no two others could make up.
_TOO_CLEAR_FOR_PAIRS = 1e7
#: Short of the rounding, a rival may leave this many more digits in the average row.
_AS_GOOD = 0.15
_MOST_SENTENCES = 3


def _looks_the_same(rival: Hypothesis, found: Hypothesis) -> bool:
    if found.is_within_rounding:
        return rival.is_within_rounding
    return bool(
        rival.row_digits.mean() <= found.row_digits.mean() + _AS_GOOD and rival.size <= 2 * found.size
    )


def _is_like(other: Cause, cause: Cause) -> bool:
    """Whether it is the same cause, with whatever number; or one that spells out a plain cause as a number."""
    if other.unknown and not cause.unknown:
        return other.id == "factor" or (other.subject == cause.subject == "anchor")
    same_words = bool(cause.unknown) or other.words(None) == cause.words(None)
    return (other.id, other.kind, other.subject) == (cause.id, cause.kind, cause.subject) and same_words


class _Rival(NamedTuple):
    """An explanation that does as well with one or two causes ``added`` in place of one of ours."""

    found: Hypothesis
    added: tuple[Cause, ...]

    def sentence(self, lead: str = "") -> str:
        kinds = " together with ".join(dict.fromkeys(cause.kind for cause in self.added))
        first, *others = self.added
        with_decimals = None if others or first.is_leftover else shortened(self.found)
        detail = f": {first.words(with_decimals.numbers[-1])}" if with_decimals else ""
        words = f"{lead}{kinds} would look the same{detail}."
        return words[0].upper() + words[1:]


def _rivals(found: Hypothesis, causes: list[Cause]) -> list[_Rival]:
    """What could stand in place of some causes, with the others kept: single causes, or else pairs."""
    without = found.without(causes)
    if without is None:
        return []
    rest = without.loosened()
    kept = len(rest.causes)
    singles = [
        child
        for child in Parent(rest).children(math.inf)
        if not any(_is_like(added, cause) for added in child.causes[kept:] for cause in causes)
    ]
    hopes = [single.predicted() for single in singles]
    fitted = (singles[k].fitted() for k in most_promising(hopes, _SINGLES))
    rivals = [rival for rival in fitted if _looks_the_same(rival, found)]
    clearness = abs(rest.residual - found.residual) / numpy.hypot(found.table.floor, found.residual)
    if not rivals and clearness.max() < _TOO_CLEAR_FOR_PAIRS:
        named = [single for single in singles if not single.causes[-1].is_leftover]
        rivals = [rival for rival in pairs(rest, named, math.inf) if _looks_the_same(rival, found)]
    distinct: dict[object, _Rival] = {}
    for rival in rivals:
        added = rival.causes[kept:]
        distinct.setdefault(frozenset((each.id, each.subject) for each in added), _Rival(rival, added))
    return list(distinct.values())[:_MOST_SENTENCES]


def alternatives(found: Hypothesis, causes: Sequence[Cause]) -> list[list[str]]:
    """For each of some causes of an explanation, sentences on what else would look the same; none if nothing would."""
    each = [[rival.sentence() for rival in _rivals(found, [cause])] for cause in causes]
    is_coarse = numpy.median(found.table.floor) > 1 / _TOO_CLEAR_FOR_PAIRS
    if len(causes) < 2 or all(each) or found.table.is_alpha_s or not is_coarse:
        return each
    # In a table of few digits, an explanation may be one that can be exchanged only as a whole.
    for_all = [rival.sentence("In place of all these causes, ") for rival in _rivals(found, list(causes))]
    return [own or for_all for own in each]
