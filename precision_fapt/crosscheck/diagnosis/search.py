"""The search for the causes of a table's errors. One cause is added at a time, to the few best explanations so far."""

import math
from collections.abc import Iterator, Sequence

from precision_fapt.crosscheck.diagnosis.additions import Parent, most_promising, pairs
from precision_fapt.crosscheck.diagnosis.causes import Cause
from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis
from precision_fapt.crosscheck.diagnosis.judging import cost, upheld
from precision_fapt.crosscheck.diagnosis.residuals import Residuals
from precision_fapt.crosscheck.grading.faults import QUARKS
from precision_fapt.physics.qcd.scheme import Scheme

#: In evaluations: of one row, or of a whole table of α_s in doubles. What takes longer counts as several.
BUDGET = 6000
MOST_CAUSES = 5
#: A number of up to so many digits looks typed.
_TYPED = 3
#: By each score, so many are fitted at each depth; so many are built upon; and so many are fitted in an exchange.
_FITTED = (5, 3)
_KEPT = (2, 1, 1)
_EXCHANGED = (2, 2)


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
    hopes = []
    children = []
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
        barred = frozenset(cause.about for cause, _ in _suspects(best))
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
