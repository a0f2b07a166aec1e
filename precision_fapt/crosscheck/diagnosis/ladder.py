"""Why a table disagrees: what was measured, then its causes with the largest effect first, and what each leaves."""

import math
import statistics
from functools import cache
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy
from mpmath import mp

from precision_fapt.crosscheck.diagnosis import patterns, search
from precision_fapt.crosscheck.diagnosis.alternatives import alternatives
from precision_fapt.crosscheck.diagnosis.causes import Cause
from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis
from precision_fapt.crosscheck.diagnosis.observations import Observation, observations
from precision_fapt.crosscheck.diagnosis.patterns import Diagnosis
from precision_fapt.crosscheck.diagnosis.residuals import REFUSALS, Residuals
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.grades import Grading, grade_claims, power_of_ten
from precision_fapt.numerics.arithmetic import PRECISION_LOCK

#: Where several causes make one id, they stand in this order.
_ORDER = (
    "sign",
    "normalisation",
    "unit",
    "space",
    "plain-coupling",
    "ln-Q",
    "lambert",
    "input-unit",
    "nf",
    "loops",
)
#: Causes only come closer if the typical row then misses by this many times its rounding.
_FAR_OUTSIDE = 100


class Stage(NamedTuple):
    """A cause, with the largest error that is left after it and those before it."""

    id: str
    text: str
    max_error: str
    #: What else would look the same in this table.
    alternatives: list[str]


class Explanation(NamedTuple):
    """All that can be said about the failures."""

    observations: list[Observation]
    causes: list[Stage]
    #: Each explanation of every row, or else what the pattern of the errors shows.
    diagnoses: list[Diagnosis]
    #: The question with all the causes.
    closest: Question | None = None
    passes: bool = False
    #: What is left, in words.
    pattern: str = ""

    @property
    def question(self) -> Question | None:
        """The one under which every row passes, if there is one."""
        return self.closest if self.passes else None


class _Step(NamedTuple):
    """A cause, and the whole table as it is graded with it and with those before it."""

    cause: Cause
    left: Grading

    @property
    def log_error(self) -> float:
        return max((grade.error for grade in self.left.grades if grade.error < math.inf), default=math.inf)


def _regraded(grading: Grading, question: Question) -> Grading | None:
    """The table under another question; None if our own routes refuse that, where the doubles did not."""
    try:
        return grade_claims(grading.claims.under(question), grading.standard.rtol, 1, "flint")
    except REFUSALS:
        return None


def _named(found: Hypothesis) -> Hypothesis | None:
    """An explanation without its leftovers; None if no cause remains."""
    leftovers = [cause for cause in found.causes if cause.is_leftover]
    named = found.without(leftovers) if leftovers else found
    return named if named and named.causes else None


def _steps(grading: Grading, found: Hypothesis) -> list[_Step]:
    """The causes in an order in which what is left never rises, and falls as early as it can.

    If there is none, the last causes do nothing for the largest error, and are left out.
    """

    @cache
    def with_only(chosen: frozenset[int]) -> Hypothesis | None:
        return found.without([cause for k, cause in enumerate(found.causes) if k not in chosen])

    @cache
    def graded(chosen: frozenset[int]) -> Grading | None:
        some = with_only(chosen)
        return _regraded(grading, some.question) if some else None

    def prefixes(order: tuple[int, ...]) -> list[frozenset[int]]:
        return [frozenset(order[:count]) for count in range(1, len(order) + 1)]

    def left_on_sample(order: tuple[int, ...]) -> list[tuple[float, float]]:
        return [
            (round(math.log10(abs(some.residual).max() + 1e-300), 2), some.row_digits.sum())
            if some
            else (math.inf, 0)
            for some in map(with_only, prefixes(order))
        ]

    for count in range(len(found.causes), 0, -1):
        for order in sorted(permutations(range(len(found.causes)), count), key=left_on_sample):
            gradings = [graded(chosen) for chosen in prefixes(order)]
            steps = [_Step(found.causes[k], left) for k, left in zip(order, gradings, strict=True) if left]
            printed = [float(power_of_ten(step.log_error)) for step in steps]
            if len(steps) == count and all(later <= earlier for earlier, later in pairwise(printed)):
                return steps
    return []


def _stage(step: _Step, found: Hypothesis, others: list[str]) -> Stage:
    cause = step.cause
    words = cause.words(found.numbers[found.causes.index(cause)])
    text = f"{cause.kind[0].upper()}{cause.kind[1:]}: {words}."
    return Stage(cause.id, text, power_of_ten(step.log_error), others)


def _explains_every_row(left: Grading | None, found: Hypothesis) -> bool:
    """Whether every row that has a number passes. On the Landau cut, the plain coupling may print anything."""
    is_plain = any(cause.id == "plain-coupling" for cause in found.causes)
    return left is not None and all(
        grade.passed or claim.value is None or (is_plain and grade.ours == "none")
        for claim, grade in left.rows
    )


def _as_one(found: Hypothesis, lead: str) -> Diagnosis:
    """All the causes of an explanation in one sentence, under one id."""

    def position(pair: tuple[Cause, object]) -> int:
        return _ORDER.index(pair[0].id) if pair[0].id in _ORDER else len(_ORDER)

    pairs = sorted(zip(found.causes, found.numbers, strict=True), key=position)
    detail, *others = (cause.words(number) for cause, number in pairs)
    for words in others:
        detail += f", {words[3:]}" if words.startswith("at ") and detail.startswith("at ") else f" {words}"
    # A normalisation at another n_f is one slip: α_s of other flavours.
    id = "-and-".join(cause.id for cause, _ in pairs).replace("normalisation-and-nf", "normalisation")
    kinds = " and ".join(dict.fromkeys(cause.kind for cause, _ in pairs))
    return Diagnosis(id, f"{lead} {kinds}: the values are ours {detail}.")


def _complete(grading: Grading, complete: list[Hypothesis]) -> list[Diagnosis]:
    """A sentence for each explanation under which every row passes."""
    best = complete[0]
    has_gaps = any(claim.value is None for claim in grading.claims.rows)
    rows = "every row that has a number" if has_gaps else "every row"
    if _only_comes_closer(best):
        rows += " to the tolerance, though not to its rounding"
    if complete[1:]:
        first = f"Several causes explain {rows}, and the table cannot tell them apart. One is"
    elif len(best.causes) == 1:
        first = f"One cause explains {rows}. It is"
    else:
        first = f"Together these explain {rows}:"
    return [_as_one(found, "Another is" if k else first) for k, found in enumerate(complete)]


def _only_comes_closer(found: Hypothesis) -> bool:
    return statistics.median(abs(found.residual) / found.table.floor) > _FAR_OUTSIDE


def _subjects(found: Hypothesis) -> set[str]:
    return {cause.subject if cause.subject == "anchor" else cause.kind + cause.id for cause in found.causes}


def _what_is_left(
    left: Grading, best: Hypothesis | None, others: list[Hypothesis], is_cut_short: bool
) -> str:
    """The errors that no cause explains, in words."""
    words = [patterns.pattern(left), *(_as_one(other, "As good an explanation is").text for other in others)]
    if best and _only_comes_closer(best):
        subject = "These causes only come" if best.causes[1:] else "This cause only comes"
        words.insert(0, f"{subject} closer: most rows still miss by far more than their rounding.")
    if is_cut_short:
        words.append(
            f"The search ran out of its {search.BUDGET:,} evaluations, so a cause may have been missed."
        )
    elif any(not (grade.passed or patterns.is_misplaced(left, claim, grade)) for claim, grade in left.rows):
        words.append(f"No convention that we know explains {'the rest' if best else 'it'}.")
    return " ".join(filter(None, words))


def diagnose(grading: Grading) -> Explanation:
    """What can be said about the failures, which may be nothing."""
    if all(grade.passed for claim, grade in grading.rows if claim.value is not None):
        return Explanation([], [], [])
    grading = grading._replace(claims=grading.claims.along_a_point())
    with PRECISION_LOCK, mp.workdps(20), numpy.errstate(all="ignore"):
        table = Residuals(grading)
        found = search.explanations(table)
        is_cut_short = table.spent >= search.BUDGET
        named = _named(found[0]) if found else None
        steps = _steps(grading, named) if named else []
        shown = [step.cause for step in steps]
        best = named.without([c for c in named.causes if c not in shown]) if named and steps else None
        doubts = alternatives(found[0], shown) if shown else []
        stages = [_stage(step, found[0], others) for step, others in zip(steps, doubts, strict=True)]
        seen = observations([grading, *(step.left for step in steps)])
        if best is None:
            return Explanation(
                seen, [], patterns.symptoms(grading), pattern=_what_is_left(grading, None, [], is_cut_short)
            )
        rivals = [other for other in found[1:] if other.causes and _named(other) is other]
        others = [other for other in rivals if not other.values or _subjects(other) != _subjects(best)]
    left = steps[-1].left
    if _explains_every_row(left, best):
        complete = [
            other for other in others if _explains_every_row(_regraded(grading, other.question), other)
        ]
        return Explanation(
            seen, stages, _complete(grading, [best, *complete]), best.question, not left.failures
        )
    words = _what_is_left(left, best, others, is_cut_short)
    return Explanation(seen, stages, patterns.symptoms(left), best.question, False, words)
