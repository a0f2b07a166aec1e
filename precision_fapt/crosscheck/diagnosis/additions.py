"""What may be added to an explanation, one cause or two at a time, and which of the results are promising."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, combinations
from operator import attrgetter
from typing import Any, NamedTuple

import numpy

from precision_fapt.crosscheck.diagnosis import (
    convention_causes,
    fault_causes,
    option_causes,
    threshold_causes,
)
from precision_fapt.crosscheck.diagnosis.causes import Cause, Kind, Situation
from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis, least_squares
from precision_fapt.crosscheck.diagnosis.gaps import gaps

KINDS: tuple[Kind, ...] = (
    convention_causes.normalisation,
    convention_causes.units,
    convention_causes.space,
    convention_causes.logarithm,
    threshold_causes.flavours,
    threshold_causes.thresholds,
    threshold_causes.flavour_of_the_anchor,
    threshold_causes.anchor_scale,
    option_causes.other_options,
    option_causes.first_term_alone,
    fault_causes.cut_offs,
    fault_causes.threshold_terms,
    fault_causes.phases,
    fault_causes.leftovers,
)

#: An explanation is promising if it clears many rows, leaves little in all, or leaves a simple shape.
_SCORES = (attrgetter("digits_by_row"), attrgetter("size"), attrgetter("digits_as_curve"))
#: So many pairs of causes are fitted, which are made of so many of the best single ones.
_PAIRS = 6
_PAIRED = 24


def most_promising(found: list[Hypothesis], counts: Sequence[int]) -> list[int]:
    """The positions of the best explanations: for each of the scores, so many more of them."""
    chosen: dict[Any, int] = {}
    for count, score in zip(accumulate(counts), _SCORES, strict=False):
        for _, k in sorted((score(h), k) for k, h in enumerate(found)):
            if len(chosen) < count:
                chosen.setdefault(found[k].identity, k)
    return list(chosen.values())


class Parent(NamedTuple):
    """An explanation to build upon, and what may be added to it."""

    known: Hypothesis
    may_fit: bool = True
    may_move_thresholds: bool = True
    #: In GeV, where else a threshold is to be looked for.
    hints: Sequence[float] = ()
    #: The subjects that are not to be tried.
    barred: frozenset[str] = frozenset()

    def _offered(self) -> Iterator[list[Cause]]:
        """Each cause, or group of causes, whose subjects are still open."""
        known = self.known
        table = known.table
        taken = {cause.about for cause in known.causes}
        places = partial(gaps, table, known.residual, self.hints) if self.may_move_thresholds else None
        now = Situation(
            table.setting.under(known.question), taken, known.miss, places, self.hints, table.span
        )
        # A number needs rows to spare.
        spare_rows = len({claim.text for claim in table.rows}) - len(known.values) - 2 if self.may_fit else 0
        for offer in (offer for kind in KINDS for offer in kind(now)):
            causes = offer if isinstance(offer, list) else [offer]
            is_open = (taken | self.barred).isdisjoint(cause.about for cause in causes)
            if is_open and sum(bool(cause.unknown) for cause in causes) <= max(spare_rows, 0):
                yield causes

    def children(self, budget: float) -> Iterator[Hypothesis]:
        """The explanation with each further cause that does anything, not fitted yet."""
        for causes in self._offered():
            found: Hypothesis | None = self.known
            for cause in causes:
                found = found.plus(cause) if found and found.table.spent < budget else None
            if found:
                yield found.with_slopes() if causes[1:] else found


def _together(rest: Hypothesis, one: Hypothesis, other: Hypothesis) -> Hypothesis | None:
    """Where a fit of two additions to ``rest`` should lead, if their effects just add. It takes no evaluation."""
    added = other.causes[len(rest.causes) :]
    if {c.about for c in added} & {c.about for c in one.causes}:
        return None
    known = len(rest.values)
    values = (*one.values, *other.values[known:])
    residual = one.residual + other.residual - rest.residual
    slopes = numpy.column_stack([one.slopes, other.slopes[:, known:]])
    both = Hypothesis(rest.table, (*one.causes, *added), values, residual, slopes)
    if not values:
        return both
    start = numpy.array(values, float)
    goal = both.bounded(start + least_squares(slopes, residual, rest.table.floor))
    return replace(both, values=tuple(goal), residual=residual + slopes @ (goal - start))


def pairs(rest: Hypothesis, singles: list[Hypothesis], budget: float) -> Iterator[Hypothesis]:
    """The most promising ways to add two of the ``singles`` to ``rest``, each fitted."""
    chosen = [singles[k] for k in most_promising([single.predicted() for single in singles], (0, _PAIRED))]
    hopes = filter(None, (_together(rest, one, other) for one, other in combinations(chosen, 2)))
    tried = set()
    for hope in sorted(hopes, key=lambda hope: float(numpy.linalg.norm(hope.residual / rest.table.floor))):
        kinds = frozenset((c.id, c.subject) for c in hope.causes)
        if kinds not in tried and (start := hope.at(hope.values)):
            tried.add(kinds)
            # The step may have gone so far that the start is the better place to fit from.
            if start.size > rest.size:
                start = hope.at([unknown.start for unknown in hope.unknowns]) or start
            yield start.with_slopes().fitted()
        if len(tried) == _PAIRS or rest.table.spent >= budget:
            return
