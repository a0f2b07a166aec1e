"""The search for the causes of a table's errors. One cause is added at a time, to the few best explanations so far."""

import math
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
from precision_fapt.crosscheck.diagnosis.judging import cost, upheld
from precision_fapt.crosscheck.diagnosis.residuals import Residuals
from precision_fapt.crosscheck.grading.faults import QUARKS
from precision_fapt.physics.qcd.scheme import Scheme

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

#: In evaluations: of one row, or of a whole table of α_s in doubles. What takes longer counts as several.
BUDGET = 6000
MOST_CAUSES = 5
#: A number of up to so many digits looks typed.
_TYPED = 3
#: An explanation is promising if it clears many rows, leaves little in all, or leaves a simple shape.
_SCORES = (attrgetter("digits_by_row"), attrgetter("size"), attrgetter("digits_as_curve"))
#: By each score, so many are fitted at each depth; so many are built upon; and so many are fitted in an exchange.
_FITTED = (5, 3)
_KEPT = (2, 1, 1)
_EXCHANGED = (2, 2)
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
        taken = {cause.subject or cause.id for cause in known.causes}
        places = partial(gaps, table, known.residual, self.hints) if self.may_move_thresholds else None
        now = Situation(
            table.setting.under(known.question), taken, known.miss, places, self.hints, table.span
        )
        # A number needs rows to spare.
        spare_rows = len({claim.text for claim in table.rows}) - len(known.values) - 2 if self.may_fit else 0
        for offer in (offer for kind in KINDS for offer in kind(now)):
            causes = offer if isinstance(offer, list) else [offer]
            is_open = (taken | self.barred).isdisjoint(cause.subject or cause.id for cause in causes)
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


def _is_hopeful(hope: Hypothesis, parent: Hypothesis) -> bool:
    return hope.row_digits.sum() < parent.row_digits.sum() - 1 or hope.size < 0.8 * parent.size


def _is_progress(child: Hypothesis, parent: Hypothesis) -> bool:
    """Whether the cause that was added clears rows, or halves what is left."""
    least = 0.1 * max(len(parent.causes), 1) * len(child.residual)
    return (
        child.is_within_rounding
        or parent.digits_by_row - child.digits_by_row > least
        or 2 * child.size < parent.size
    )


def _next_level(parents: list[Parent], counts: Sequence[int]) -> Iterator[tuple[Hypothesis, Hypothesis]]:
    """The best ways to add a cause, each fitted and with its parent."""
    hopes, children = [], []
    for parent in parents:
        for child in parent.children(BUDGET):
            hope = child.predicted()
            # A plain cause may be hidden by another at first, and later by a number that makes up for it.
            is_exempt = not parent.may_fit or not (parent.known.causes or child.values)
            if is_exempt or _is_hopeful(hope, parent.known):
                hopes.append(hope)
                children.append((child, parent.known))
    for child, known in (children[k] for k in most_promising(hopes, counts)):
        if child.table.spent < BUDGET:
            yield child.fitted(), known


def _together(rest: Hypothesis, one: Hypothesis, other: Hypothesis) -> Hypothesis | None:
    """Where a fit of two additions to ``rest`` should lead, if their effects just add. It takes no evaluation."""
    added = other.causes[len(rest.causes) :]
    if {c.subject or c.id for c in added} & {c.subject or c.id for c in one.causes}:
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


def _climbed(parents: list[Parent], most_causes: int = MOST_CAUSES) -> list[Hypothesis]:
    """All that is found by adding causes until the table is right to its rounding, or no further one helps.

    What the first parent may add holds for all that follow.
    """
    found = [parent.known for parent in parents]
    rules = parents[:1]
    for depth in range(max((len(each.causes) for each in found), default=0), most_causes):
        if any(each.is_within_rounding for each in found):
            break
        level = [(child, _is_progress(child, parent)) for child, parent in _next_level(parents, _FITTED)]
        found += [child for child, _ in level]
        # A first cause may be hidden by a second, but not by a moved threshold, which shows in its own rows.
        level = [(child, helps) for child, helps in level if helps or not depth]
        kept = (level[k] for k in most_promising([child for child, _ in level], _KEPT))
        parents = [
            rules[0]._replace(known=child.with_slopes(), may_move_thresholds=helps) for child, helps in kept
        ]
    return found


def _suspects(found: Hypothesis) -> list[tuple[Cause, bool]]:
    """The numbers that may stand in for a plain cause: long ones, leftovers and zeros. True marks a zero."""
    fitted = [cause for cause in found.causes if cause.unknown]
    numbers = zip(fitted, found.values, found.doubts if fitted else (), found.lengths, strict=True)
    marked = [(cause, abs(float(value)) <= doubt, length) for cause, value, doubt, length in numbers]
    return [(cause, zero) for cause, zero, length in marked if zero or cause.is_leftover or length > _TYPED]


def _exchanged(best: Hypothesis) -> Iterator[Hypothesis]:
    """The best with one cause exchanged: a number may stand in for a shorter one, or for a plain cause."""
    parents = []
    for quark in QUARKS:
        own = [cause for cause in best.causes if cause.subject.startswith(quark)]
        if any(cause.unknown for cause in own) and (rest := best.without(own)):
            thresholds = best.table.setting.under(best.question).request.get(Scheme).thresholds
            parents.append(Parent(rest.loosened(), hints=[*map(float, thresholds)]))
    plain = [cause for cause in best.causes if not cause.unknown]
    suspects = _suspects(best)
    if suspects or not best.is_within_rounding:
        # A zero may undo a part of a plain cause, as c2 = 0 does the third loop.
        zeros = [cause for cause, zero in suspects if zero]
        both = [[cause, *zeros] for cause in plain if zeros]
        removals = [[], *([cause] for cause in plain), *both]
        rests = filter(None, (best.without(causes) if causes else best for causes in removals))
        parents += [Parent(rest.loosened(), may_fit=False) for rest in rests]
    for cause, _ in suspects:
        if not cause.subject.startswith(QUARKS) and (rest := best.without([cause])):
            # A leftover or an anchor may also be a number of another kind.
            may_fit = cause.is_leftover or cause.subject == "anchor"
            parents.append(Parent(rest.loosened(), may_fit, may_move_thresholds=False))
    for parent in parents:
        yield parent.known
        yield from (child for child, _ in _next_level([parent], _EXCHANGED))


def _is_settled(found: Hypothesis) -> bool:
    """Whether all its numbers are known far beyond their few digits, so that they stand in for nothing else."""
    if not found.values:
        return True
    return found.is_within_rounding and all(found.are_strikingly_short) and not _suspects(found)


def _by_other_ways(plain: Hypothesis, best: Hypothesis) -> list[Hypothesis]:
    """What the first climb may have passed by, among the many smooth parameters of an image."""
    if best.is_within_rounding and _is_settled(best):
        return []
    # Fitted numbers do so well at first that they may crowd out the plain causes.
    found = _climbed(
        [Parent(plain, may_fit=False)], len(best.causes) + 1 if best.is_within_rounding else MOST_CAUSES
    )
    if best.is_within_rounding:
        barred = frozenset(cause.subject or cause.id for cause, _ in _suspects(best))
        if barred and len(best.causes) == 2:
            found += _climbed([Parent(plain, barred=barred)], 2)
    elif not any(each.is_within_rounding for each in found):
        # Two causes of like size may each hide the other.
        together = list(pairs(plain, list(Parent(plain).children(BUDGET)), BUDGET))
        found += together + _climbed(
            [Parent(together[k].with_slopes()) for k in most_promising(together, (1, 1))]
        )
    return found


def explanations(table: Residuals) -> list[Hypothesis]:
    """The best explanation, which may have no cause; then those of other causes that do as well."""
    plain = Hypothesis.of(table, (), ())
    if plain is None:
        return []
    found = _climbed([Parent(plain)])
    if not table.is_alpha_s:
        found += _by_other_ways(plain, min(found, key=cost))
    before = math.inf
    while cost(best := min(found, key=cost)) < before - 1 and not _is_settled(best):
        found += _exchanged(best)
        before = cost(best)
    return upheld(plain, found)
