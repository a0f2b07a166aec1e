"""The search for the causes of a table's errors. One cause is added at a time, to the few best explanations so far."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from operator import attrgetter
from typing import Any, NamedTuple

from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis
from precision_fapt.crosscheck.diagnosis.gaps import gaps
from precision_fapt.crosscheck.diagnosis.judging import cost, upheld
from precision_fapt.crosscheck.diagnosis.kinds import KINDS, QUARKS, Situation
from precision_fapt.crosscheck.diagnosis.residuals import Residuals
from precision_fapt.physics.qcd.scheme import Scheme

#: In evaluations: of one row, or of a whole table of α_s in doubles. A row that takes an integral counts as several.
BUDGET = 6000
MOST_CAUSES = 5
#: An explanation is promising if it clears many rows, leaves little in all, or leaves a simple shape.
_SCORES = (attrgetter("digits_by_row"), attrgetter("size"), attrgetter("digits_as_curve"))
#: By each score, so many are fitted at each depth, built upon, and fitted in an exchange.
_FITTED, _KEPT, _EXCHANGED = (5, 3), (2, 1, 1), (2, 2)


def _best(found: list[Hypothesis], counts: Sequence[int]) -> list[int]:
    """Their positions."""
    chosen: dict[Any, int] = {}
    for count, score in zip(accumulate(counts), _SCORES, strict=False):
        for _, k in sorted((score(h), k) for k, h in enumerate(found)):
            if len(chosen) < count:
                chosen.setdefault(found[k].identity, k)
    return list(chosen.values())


class _Parent(NamedTuple):
    """An explanation to build upon, and what may be added to it."""

    known: Hypothesis
    may_fit: bool = True
    may_move_thresholds: bool = True
    #: In GeV, where else a threshold is to be looked for.
    hints: Sequence[float] = ()

    def children(self) -> Iterator[Hypothesis]:
        known, table = self.known, self.known.table
        taken = {cause.subject or cause.id for cause in known.causes}
        places = partial(gaps, table, known.residual, self.hints) if self.may_move_thresholds else None
        now = Situation.of(table.setting.under(known.question), taken, known.miss, places, self.hints)
        # A number needs rows to spare.
        may_fit = self.may_fit and len({claim.text for claim in table.rows}) > len(known.values) + 2
        for cause in (cause for kind in KINDS for cause in kind(now)):
            is_open = (cause.subject or cause.id) not in taken and (may_fit or not cause.unknown)
            if is_open and table.spent < BUDGET and (found := known.plus(cause)):
                yield found


def _is_hopeful(hope: Hypothesis, parent: Hypothesis) -> bool:
    return hope.row_digits.sum() < parent.row_digits.sum() - 1 or hope.size < 0.8 * parent.size


def _is_progress(child: Hypothesis, parent: Hypothesis) -> bool:
    """It must clear rows, or halve what is left."""
    least = 0.1 * max(len(parent.causes), 1) * len(child.residual)
    return (
        child.is_within_rounding
        or parent.digits_by_row - child.digits_by_row > least
        or 2 * child.size < parent.size
    )


def _next_level(parents: list[_Parent], counts: Sequence[int]) -> Iterator[tuple[Hypothesis, Hypothesis]]:
    """The best ways to add a cause, each fitted and with its parent."""
    hopes, children = [], []
    for parent in parents:
        for child in parent.children():
            hope = child.predicted()
            # A plain cause may be hidden by another at first, and later by a number that makes up for it.
            is_exempt = not parent.may_fit or not (parent.known.causes or child.values)
            if is_exempt or _is_hopeful(hope, parent.known):
                hopes.append(hope)
                children.append((child, parent.known))
    for child, known in (children[k] for k in _best(hopes, counts)):
        if child.table.spent < BUDGET:
            yield child.fitted(), known


def _climbed(plain: Hypothesis) -> list[Hypothesis]:
    """Until the table is right to its rounding, or no further cause helps."""
    found, parents = [plain], [_Parent(plain)]
    for depth in range(MOST_CAUSES):
        if any(h.is_within_rounding for h in found):
            break
        level = [(child, _is_progress(child, parent)) for child, parent in _next_level(parents, _FITTED)]
        found += [child for child, _ in level]
        # A first cause may be hidden by a second, but not by a moved threshold, which shows in its own rows.
        level = [(child, helps) for child, helps in level if helps or not depth]
        kept = (level[k] for k in _best([child for child, _ in level], _KEPT))
        parents = [_Parent(child.with_slopes(), may_move_thresholds=helps) for child, helps in kept]
    return found


def _exchanged(best: Hypothesis) -> Iterator[Hypothesis]:
    """A number may stand in for a shorter one of another kind, or for a plain cause that is missing or wrong."""
    parents = []
    for quark in QUARKS:
        own = [cause for cause in best.causes if cause.subject.startswith(quark)]
        if any(cause.unknown for cause in own) and (rest := best.without(own)):
            thresholds = best.table.setting.under(best.question).request.get(Scheme).thresholds
            parents.append(_Parent(rest.loosened(), hints=[*map(float, thresholds)]))
    if max(best.lengths) > 3 or not best.is_within_rounding:
        rests = [best, *(best.without([cause]) for cause in best.causes if not cause.unknown)]
        parents += [_Parent(rest.loosened(), may_fit=False) for rest in rests if rest]
    for parent in parents:
        yield parent.known
        yield from (child for child, _ in _next_level([parent], _EXCHANGED))


def _is_settled(found: Hypothesis) -> bool:
    """Numbers that are known far beyond their few digits stand in for nothing."""
    return not found.values or (
        found.is_within_rounding and all(found.are_strikingly_short) and max(found.lengths) <= 3
    )


def explanations(table: Residuals) -> list[Hypothesis]:
    """The best one, which may have no cause; then those of other causes that do as well."""
    if (plain := Hypothesis.of(table, (), ())) is None:
        return []
    found, before = _climbed(plain), math.inf
    while cost(best := min(found, key=cost)) < before - 1 and not _is_settled(best):
        found += _exchanged(best)
        before = cost(best)
    return upheld(plain, found)
