"""The search for the causes of a table's errors. One cause is added at a time, to the few best explanations so far."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate
from typing import Any

import numpy

from precision_fapt.diagnosis import evidence
from precision_fapt.diagnosis.fitting import Hypothesis
from precision_fapt.diagnosis.kinds import KINDS, QUARKS, Cause, Situation
from precision_fapt.diagnosis.residuals import Residuals
from precision_fapt.qcd.scheme import Scheme

#: In evaluations: of one row, or of a whole table of α_s in doubles. A row that takes an integral counts as several.
BUDGET = 6000
MOST_CAUSES = 5
#: At each depth, this many are fitted in full, and this many of those are built upon.
_FITTED, _KEPT = (5, 3), (2, 2)
#: A threshold is looked for within this factor of its mass.
_FURTHEST = 12
#: A cause must save this many digits, and shrink the rows that it touches by this factor. It takes far more
#: where the table is not explained to its rounding, as a cause could then merely help.
_TO_THE_ROUNDING, _SHORT_OF_IT = (2.0, 3), (5.0, 15)
#: Two explanations whose costs are closer than this many digits cannot be told apart.
_TIE = 1.0


def _gaps(known: Hypothesis, hints: Sequence[Fraction], scale: float) -> list[tuple[float, float]]:
    """A threshold that has moved leaves a jump or a kink in the residual, and its largest miss right beside that.

    It may also have passed no row at all.
    """
    lowest, highest = scale / _FURTHEST, scale * _FURTHEST
    rows = numpy.exp(known.table.places / 2)
    is_near = (lowest < rows) & (rows < highest) & known.table.has_scales
    if not is_near.any():
        return [(lowest, highest)]
    rows, residual = rows[is_near], known.residual[is_near]
    jumps = numpy.diff(residual, prepend=residual[0])
    slopes = jumps / (numpy.diff(numpy.log(rows), prepend=0) + 1e-3)
    jump, peak, kink = (
        numpy.argmax(abs(x)) for x in (jumps, residual, numpy.diff(slopes, append=slopes[-1]))
    )
    places = numpy.searchsorted(
        rows, [scale * 0.9999, scale * 1.0001, *(float(x) for x in hints if lowest < x < highest)]
    )
    marked = (
        {jump, peak, peak + 1, kink, kink + 1}
        if (abs(residual) > known.table.floor[is_near]).any()
        else set()
    )
    ends = [lowest, *rows, highest]
    gaps = [(ends[k], ends[k + 1]) for k in sorted({*marked, *places})]
    # Two equal knots leave no gap but their rounding.
    return [(low * 0.9999, high * 1.0001) if high < 1.0001 * low else (low, high) for low, high in gaps]


def _identity(found: Hypothesis) -> frozenset[tuple[str, object]]:
    return frozenset((c.kind, c.unknown.start if c.unknown else c.words(None)) for c in found.causes)


def _promise(found: Hypothesis) -> float:
    """Row by row, so that a cause shows by the rows that it clears, while others still hold the rest."""
    return float(found.row_digits.sum()) + found.stating_digits


def _best(found: list[Hypothesis], counts: tuple[int, int]) -> list[int]:
    """The positions of some that clear the most rows, and of some that leave the least in all."""
    chosen: dict[Any, int] = {}
    for count, scores in zip(
        accumulate(counts), ([*map(_promise, found)], [h.size for h in found]), strict=True
    ):
        for k in numpy.argsort(scores, kind="stable"):
            if len(chosen) < count:
                chosen.setdefault(_identity(found[k]), int(k))
    return list(chosen.values())


def _with_one_more(known: Hypothesis, may_fit: bool, hints: Sequence[Fraction]) -> Iterator[Hypothesis]:
    table, taken = known.table, {cause.subject or cause.id for cause in known.causes}
    now = Situation.of(table.setting.under(known.question), taken, partial(_gaps, known, hints))
    may_fit = may_fit and len({claim.text for claim in table.rows}) > len(known.values) + 2
    for cause in (cause for kind in KINDS for cause in kind(now)):
        if (cause.subject or cause.id) in taken or (cause.unknown and not may_fit) or table.spent >= BUDGET:
            continue
        values = (*known.values, cause.unknown.start) if cause.unknown else known.values
        found = Hypothesis.of(
            table, (*known.causes, cause), values, None if cause.unknown else known.residual
        )
        if found and cause.unknown:
            if (slope := found.slope(len(known.values))).any():
                yield replace(found, slopes=numpy.column_stack([known.slopes, slope]))
        elif found and (abs(found.residual - known.residual) > table.floor / 8).any():
            yield replace(found, slopes=known.slopes)


def _is_progress(child: Hypothesis, parent: Hypothesis) -> bool:
    """The first cause may be hidden by another; later ones must clear rows, or halve what is left."""
    return (
        not parent.causes
        or child.is_within_rounding
        or _promise(parent) - _promise(child) > 0.1 * len(parent.causes) * len(child.residual)
        or 2 * child.size < parent.size
    )


def _next_level(
    parents: list[Hypothesis], may_fit: bool = True, hints: Sequence[Fraction] = ()
) -> list[tuple[Hypothesis, Hypothesis]]:
    """The best ways to add a cause, each fitted and with its parent."""
    hopes, children = [], []
    for parent in parents:
        for child in _with_one_more(parent, may_fit, hints):
            hope = child.predicted()
            if (
                not (may_fit and parent.causes)
                or hope.row_digits.sum() < parent.row_digits.sum() - 1
                or hope.size < 0.8 * parent.size
            ):
                hopes.append(hope)
                children.append((child, parent))
    return [
        (child.fitted(), parent)
        for child, parent in (children[k] for k in _best(hopes, _FITTED))
        if child.table.spent < BUDGET
    ]


def _explored(start: Hypothesis) -> list[Hypothesis]:
    found, parents = [start], [start]
    while parents and len(parents[0].causes) < MOST_CAUSES and not any(h.is_within_rounding for h in found):
        level = _next_level(parents)
        found += [child for child, _ in level]
        better = [child for child, parent in level if _is_progress(child, parent)]
        parents = [better[k].with_slopes() for k in _best(better, _KEPT)]
    # A number may stand in for a shorter one of another kind, or make up for a plain cause that is missing or wrong.
    for quark in QUARKS:
        best = min(found, key=cost)
        own = [cause for cause in best.causes if cause.subject.startswith(quark)]
        if any(cause.unknown for cause in own) and (rest := without(best, own)):
            hints = best.table.setting.under(best.question).request.get(Scheme).thresholds
            found += [rest.loosened(), *(child for child, _ in _next_level([rest.loosened()], hints=hints))]
    if (
        (best := min(found, key=cost)).values
        and max(best.lengths) > 3
        and (best.is_within_rounding or best.causes[1:])
    ):
        rests = filter(None, (without(best, [cause]) for cause in best.causes if not cause.unknown))
        found += [child for child, _ in _next_level([h.loosened() for h in (best, *rests)], may_fit=False)]
    return found


def _demands(found: Hypothesis) -> tuple[float, float]:
    return _TO_THE_ROUNDING if found.is_within_rounding else _SHORT_OF_IT


def _digits(found: Hypothesis) -> float:
    return found.stating_digits + evidence.smooth_digits(
        found.residual, found.table.floor, found.table.places
    )


def cost(found: Hypothesis) -> float:
    return _digits(found) + len(found.causes) * _demands(found)[0]


def without(found: Hypothesis, causes: list[Cause]) -> Hypothesis | None:
    """The other causes, with their numbers as they are."""
    pairs = [(c, x) for c, x in zip(found.causes, found.numbers, strict=True) if c not in causes]
    return Hypothesis.of(found.table, tuple(c for c, _ in pairs), tuple(x for _, x in pairs if x is not None))


def _is_told_from_a_step(found: Hypothesis, k: int) -> bool:
    """Any fault of a step can be hidden in a mass or a ratio. So it must be a short number, or have moved past rows."""
    value, unknown, digits = float(found.values[k]), found.unknowns[k], found.lengths[k]
    if unknown.threshold_unit is None or evidence.last_place(value, digits) > 100 * found.doubts[k]:
        return True
    lower, upper = sorted(2 * math.log(x * unknown.threshold_unit) for x in (value, unknown.usual))
    passed = int((found.table.has_scales & (lower < found.table.places) & (found.table.places < upper)).sum())
    return (digits <= 3 and upper - lower > 0.01) or passed > (0 if upper - lower > 0.2 else 1)


def _margin(found: Hypothesis, cause: Cause) -> tuple[float, Hypothesis | None]:
    """By how many digits a cause does more than it must, and the best that the others do alone."""
    if (rest := without(found, [cause])) is None:
        return math.inf, None
    digits, factor = _demands(found)
    touched = (
        abs(rest.residual - found.residual)
        > found.table.floor / 2 + abs(rest.residual - found.residual).max() / 100
    )
    gains = (evidence.row_digits(rest.residual, found.table.floor) - found.row_digits)[touched]
    sizes = [numpy.linalg.norm(h.residual[touched]) for h in (rest, found)]
    alone = rest.loosened().fitted().shortened()
    is_large = touched.any() and max(sizes[0] / (sizes[1] or 1e-300), 10 ** numpy.median(gains)) >= factor
    k = sum(bool(c.unknown) for c in found.causes[: found.causes.index(cause)])
    if not is_large or (cause.unknown and not _is_told_from_a_step(found, k)):
        return -math.inf, alone
    saved = min(_digits(alone) - _digits(found), _promise(alone) - _promise(found))
    return saved - digits, alone


def _pruned(found: Hypothesis) -> Hypothesis:
    """Without each cause that does not earn its place."""
    while found.causes:
        margin, rest = min((_margin(found, cause) for cause in found.causes), key=lambda pair: pair[0])
        if margin >= 0 or rest is None:
            break
        found = rest
    return found


def explanations(table: Residuals) -> list[Hypothesis]:
    """The best one, which may have no cause; then those of other causes that do as well."""
    if (start := Hypothesis.of(table, (), ())) is None:
        return []
    candidates = sorted(_explored(start), key=cost)
    near = [found for found in candidates[:4] if cost(found) < cost(candidates[0]) + 4]
    ranked = sorted([start, *(_pruned(found.shortened()) for found in near)], key=cost)
    tied = {_identity(found): found for found in reversed(ranked) if cost(found) < cost(ranked[0]) + _TIE}
    return sorted(tied.values(), key=cost)
