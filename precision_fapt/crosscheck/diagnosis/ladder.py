"""Why a table disagrees: its causes, the largest effect first, and what each leaves."""

import math
from typing import NamedTuple

import numpy
from mpmath import mp

from precision_fapt.crosscheck.diagnosis import patterns, search
from precision_fapt.crosscheck.diagnosis.fitting import Hypothesis
from precision_fapt.crosscheck.diagnosis.kinds import Cause
from precision_fapt.crosscheck.diagnosis.patterns import Diagnosis
from precision_fapt.crosscheck.diagnosis.residuals import Residuals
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


class Stage(NamedTuple):
    """A cause, with the largest error that is left after it and those before it."""

    id: str
    text: str
    max_error: str


class Explanation(NamedTuple):
    """All that can be said about the failures."""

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


def _regraded(grading: Grading, question: Question) -> Grading:
    return grade_claims(grading.claims.under(question), grading.standard.rtol, 1, "flint")


def _rungs(grading: Grading, found: Hypothesis) -> tuple[list[Stage], Grading]:
    """With the table as it is graded under all of them."""
    rungs, waiting = [], list(found.causes)
    while waiting:
        options = [(found.without([c for c in waiting if c is not cause]), cause) for cause in waiting]
        step, cause = min(
            ((h, c) for h, c in options if h),
            key=lambda pair: (
                round(math.log10(abs(pair[0].residual).max() + 1e-300), 2),
                pair[0].row_digits.sum(),
            ),
        )
        waiting.remove(cause)
        left, words = _regraded(grading, step.question), cause.words(found.numbers[found.causes.index(cause)])
        largest = max((grade.error for grade in left.grades if grade.error < math.inf), default=math.inf)
        rungs.append(
            Stage(cause.id, f"{cause.kind[0].upper()}{cause.kind[1:]}: {words}.", power_of_ten(largest))
        )
    return rungs, left


def _explains_every_row(left: Grading, found: Hypothesis) -> bool:
    """On the Landau cut, a code that gives the plain coupling may print anything."""
    is_plain = any(cause.id == "plain-coupling" for cause in found.causes)
    return all(g.passed or c.value is None or (is_plain and g.ours == "none") for c, g in left.rows)


def _as_one(found: Hypothesis, lead: str) -> Diagnosis:
    def position(pair: tuple[Cause, object]) -> int:
        return _ORDER.index(pair[0].id) if pair[0].id in _ORDER else len(_ORDER)

    pairs = sorted(zip(found.causes, found.numbers, strict=True), key=position)
    detail, *others = (cause.words(number) for cause, number in pairs)
    for words in others:
        detail += f", {words[3:]}" if words.startswith("at ") and detail.startswith("at ") else f" {words}"
    id, kinds = "-and-".join(c.id for c, _ in pairs), " and ".join(dict.fromkeys(c.kind for c, _ in pairs))
    # A normalisation at another n_f is one slip: α_s of other flavours.
    return Diagnosis(
        id.replace("normalisation-and-nf", "normalisation"), f"{lead} {kinds}: the values are ours {detail}."
    )


def _complete(grading: Grading, complete: list[Hypothesis]) -> list[Diagnosis]:
    rows = (
        "every row"
        if all(claim.value is not None for claim in grading.claims.rows)
        else "every row that has a number"
    )
    if complete[1:]:
        first = f"Several causes explain {rows}, and the table cannot tell them apart. One is"
    else:
        first = (
            f"One cause explains {rows}. It is"
            if len(complete[0].causes) == 1
            else f"Together these explain {rows}:"
        )
    return [_as_one(found, "Another is" if k else first) for k, found in enumerate(complete)]


def _subjects(found: Hypothesis) -> set[str]:
    return {cause.subject if cause.subject == "anchor" else cause.kind + cause.id for cause in found.causes}


def diagnose(grading: Grading) -> Explanation:
    """What can be said about the failures, which may be nothing."""
    if all(grade.passed for claim, grade in grading.rows if claim.value is not None):
        return Explanation([], [])
    with PRECISION_LOCK, mp.workdps(20), numpy.errstate(all="ignore"):
        table = Residuals(grading)
        found = search.explanations(table)
        is_cut_short = table.spent >= search.BUDGET
        best = found[0] if found and found[0].causes else None
        rungs, left = _rungs(grading, best) if best else ([], grading)
        others = [
            h for h in found[1:] if best and h.causes and (not h.values or _subjects(h) != _subjects(best))
        ]
    if best and _explains_every_row(left, best):
        complete = [best, *(h for h in others if _explains_every_row(_regraded(grading, h.question), h))]
        return Explanation(rungs, _complete(grading, complete), best.question, not left.failures)
    words = [patterns.pattern(left), *(_as_one(h, "As good an explanation is").text for h in others)]
    if is_cut_short:
        words.append(
            f"The search ran out of its {search.BUDGET:,} evaluations, so a cause may have been missed."
        )
    elif any(not (g.passed or patterns.is_misplaced(left, c, g)) for c, g in left.rows):
        words.append(f"No convention that we know explains {'the rest' if best else 'it'}.")
    return Explanation(
        rungs, patterns.symptoms(left), best.question if best else None, False, " ".join(filter(None, words))
    )
