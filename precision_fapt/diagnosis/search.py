"""Why a table disagrees: the simplest conventions under which it is right. Else only the pattern of its errors."""

import math
import statistics
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.diagnosis import fitting
from precision_fapt.diagnosis.patterns import Diagnosis, pattern, symptoms
from precision_fapt.diagnosis.rivals import Rival, Unknown, rivals, unknowns
from precision_fapt.errors import DoubtfulInput, InputError, PrecisionError
from precision_fapt.grading.claims import Claim, Question
from precision_fapt.grading.grades import (
    Grade,
    Grading,
    Standard,
    judge,
    sensitivity,
    spread,
    their_value,
    threshold_sides,
)
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.options.parameters import Inputs

#: A cause is named only if it predicts this many digits in all, so that chance cannot.
_EVIDENCE = 5
#: A convention that leaves a table short of its own digits must gain this many in each failing row.
_GAIN = 2.5
#: Rivals are first tried at this many digits, on a few rows.
_ROUGH_DIGITS = 6
#: What is left of a double after some arithmetic.
_DOUBLE = Fraction(1, 10**13)
#: Where a shift of L is looked for from, as an image need not be monotonic.
_STARTS = (0, 1.5, -1.5, 4, -4, 8, -8)
_SECONDS = 25
_SHOWN = 4
_REFUSALS = (InputError, PrecisionError, ZeroDivisionError)


class Explanation(NamedTuple):
    """All that can be said about the failures."""

    diagnoses: list[Diagnosis]
    #: The question under which every row passes, if there is one.
    question: Question | None = None
    pattern: str = ""


class _Cause(NamedTuple):
    rivals: tuple[Rival, ...]
    question: Question
    #: Whether each row passes, also one on which the plain coupling has no value.
    complete: bool


@dataclass(frozen=True)
class _Remembering(Standard):
    """Rivals that differ only by a factor share their values."""

    remembers = True
    known: dict[Any, Any] = field(default_factory=dict, compare=False)

    def value(self, quantity: str, inputs: Inputs) -> Any:
        if (key := (quantity, *inputs.items())) not in self.known:
            self.known[key] = super().value(quantity, inputs)
        return self.known[key]


class _Search:
    def __init__(self, grading: Grading) -> None:
        self.rows = [(claim, grade) for claim, grade in grading.rows if claim.value is not None]
        self.question, self.digits = self.rows[0][0].setting.question, grading.claims.digits or 16
        self.standard = replace(grading.standard, engine="flint")
        self.rough = _Remembering(self.standard.rtol, _ROUGH_DIGITS, "flint")
        # A table is about as right as it is long, but the last digits of a long one are often noise.
        self.leeway = 2 if self.digits <= 6 else 10 if self.digits <= 8 else 30
        self.own_digits = replace(self.standard, rtol=_DOUBLE if self.digits <= 17 else Fraction(0))
        clear = [row for row in self.rows if not threshold_sides(row[0], _ROUGH_DIGITS)] or self.rows
        worst = max(clear, key=lambda row: (not row[1].passed, row[1].error))
        self.sample = [worst[0], *(claim for claim, _ in spread(clear, 6)[::-1] if claim is not worst[0])]
        self.slack = [self._slack(claim) for claim in self.sample]
        self.deadline, self.cut_short = time.monotonic() + _SECONDS, False

    def _slack(self, claim: Claim) -> Any:
        """What rounding may do to a row, relative to its value."""
        slack = (mp.mpf(claim.rounding) + mp.mpf(claim.error or 0)) / (abs(their_value(claim)) or 1)
        try:
            ours = self.standard.reference(claim) if claim.input_rounding else 1
            return slack + sensitivity(self.standard, claim, ours, claim.input_rounding) / (abs(ours) or 1)
        except _REFUSALS:
            return slack + mp.mpf("1e-3")

    def _asked(self, claims: Iterable[Claim], question: Question) -> Iterator[Claim]:
        under = cache(lambda setting: setting.under(question))
        return (replace(claim, setting=under(claim.setting)) for claim in claims)

    def _misses(self, standard: Standard, question: Question, count: int) -> Iterator[Any]:
        """ln(ours/theirs) on the first rows of the sample, or the plain difference where the signs differ."""
        for claim in self._asked(self.sample[:count], question):
            ours, theirs = standard.reference(claim), their_value(claim)
            ratio = (ours / theirs).real if theirs else ours.real + 1
            yield mp.log(ratio) if ratio > 1e-30 else ratio - 1

    def _is_plausible(self, question: Question) -> bool:
        floor = 2 * mp.mpf(self.standard.rtol) + mp.mpf(10) ** (1 - _ROUGH_DIGITS)
        misses = self._misses(self.rough, question, len(self.sample))
        return all(
            abs(miss) < floor + 4 * self.leeway * slack
            for miss, slack in zip(misses, self.slack, strict=True)
        )

    def _gain(self, claim: Claim, before: Grade, after: Grade) -> float:
        size = float(abs(their_value(claim))) or 1
        printed = -math.log10(float(claim.rounding + (claim.error or 0)) / size or 1e-300)
        right = min(-max(after.error, after.excused or -math.inf), printed, self.digits)
        return max(right - max(-before.error, 0), 0)

    def _verified(self, chosen: tuple[Rival, ...], question: Question, fitted: bool) -> _Cause | None:
        """Whether every row passes, and enough digits are right that were wrong before."""
        gains, complete, to_its_digits = {}, True, True
        rows = self.rows if len(self.rows) <= 12 else [*spread(self.rows, 12), *self.rows]
        for claim, (_, before) in zip(self._asked((claim for claim, _ in rows), question), rows, strict=True):
            after = judge(claim, self.standard)
            if after.ours == "none" and any(rival.id == "plain-coupling" for rival in chosen):
                complete = False  # on the Landau cut a code may print anything
                continue
            if not after.passed:
                return None
            to_its_digits = to_its_digits and judge(claim, self.own_digits, self.leeway).passed
            if fitted and not to_its_digits:
                return None
            if fitted or not before.passed:
                gains[claim.text] = self._gain(claim, before, after)
        if len(gains) < 1 + 2 * fitted or sum(gains.values()) - fitted * max(gains.values()) < _EVIDENCE:
            return None
        needed = 1.5 + len(chosen) / 2 if fitted else 0 if to_its_digits else _GAIN
        return _Cause(chosen, question, complete) if statistics.mean(gains.values()) >= needed else None

    def _fitted(self, chosen: tuple[Rival, ...], question: Question, unknown: Unknown) -> _Cause | None:
        def misses(standard: Standard, count: int, t: Any) -> list[Any]:
            return list(self._misses(standard, unknown.trial(t)(question), count))

        tolerances = [4 * self.leeway * slack + mp.mpf(10) ** -_ROUGH_DIGITS for slack in self.slack]
        rtol, own = mp.mpf(self.standard.rtol), mp.mpf(self.own_digits.rtol)
        allowed = [min(rtol + slack, own + self.leeway * slack) + mp.eps for slack in self.slack]
        for start in _STARTS if unknown.name == "L" and len(chosen) < 2 else _STARTS[:1]:
            with suppress(*_REFUSALS):
                t = fitting.common_root(partial(misses, self.rough, 2), start, unknown.reach, tolerances[:2])
                if t is None or not self._is_plausible(unknown.trial(t)(question)):
                    continue
                interval = fitting.feasible(partial(misses, self.standard, len(allowed)), t, allowed)
                for rival in map(unknown.rival, fitting.short_values(unknown, interval) if interval else ()):
                    if cause := self._verified((*chosen, rival), rival.edit(question), True):
                        return cause
        return None

    def _causes(self, chosen: tuple[Rival, ...], fitted: bool) -> Iterator[_Cause | None]:
        question = self.question
        for rival in chosen:
            question = rival.edit(question)
        with suppress(*_REFUSALS):
            if fitted:
                setting = next(self._asked(self.sample, question)).setting
                yield from (self._fitted(chosen, question, unknown) for unknown in unknowns(setting))
            elif self._is_plausible(question):
                yield self._verified(chosen, question, False)

    def simplest(self) -> list[_Cause]:
        """Up to two conventions, then the same with one fitted number."""
        possible = rivals(self.sample[0].setting)
        can_fit = len({claim.text for claim, _ in self.rows}) > 2 and len(self.sample) > 1
        for count, fitted in ((1, False), (2, False), (0, True), (1, True), (2, True))[: 5 if can_fit else 2]:
            found: list[_Cause] = []
            for chosen in combinations(possible, count):
                self.cut_short = time.monotonic() > self.deadline
                if self.cut_short or len(found) > _SHOWN:
                    return found
                if len({rival.id for rival in chosen}) == count:
                    found += filter(None, self._causes(chosen, fitted))
            if found:
                # Of fitted numbers, the one with the fewest digits is likeliest to have been typed.
                return sorted(found, key=lambda cause: fitted * len("".join(cause.question.words())))
        return []


def _named(cause: _Cause) -> Diagnosis:
    id, detail = "-and-".join(rival.id for rival in cause.rivals), cause.rivals[0].detail
    for before, rival in zip(cause.rivals, cause.rivals[1:], strict=False):
        both = before.detail.startswith("at ") and rival.detail.startswith("at ")
        detail += f", {rival.detail.removeprefix('at ')}" if both else f" {rival.detail}"
    kinds = " and ".join(dict.fromkeys(rival.kind for rival in cause.rivals))
    # The first release knew this pair as one slip.
    return Diagnosis(
        id.replace("normalisation-and-nf", "normalisation"), f"{kinds}: the values are ours {detail}."
    )


def diagnose(grading: Grading) -> Explanation:
    """What can be said about the failures, which may be nothing."""
    if not grading.failures:
        return Explanation([])
    numbers = sum(claim.value is not None for claim in grading.claims.rows)
    if all(grade.passed for claim, grade in grading.rows if claim.value is not None):
        return Explanation(symptoms(grading))
    # The inputs that the search tries are not the user's.
    with (
        PRECISION_LOCK,
        mp.workdps(grading.standard.dps + 5),
        warnings.catch_warnings(action="ignore", category=DoubtfulInput),
    ):
        search = _Search(grading)
        causes = search.simplest()
    if not causes:
        words = (
            f"A search of {_SECONDS} seconds found no cause."
            if search.cut_short
            else "No convention that we know explains it."
        )
        return Explanation(symptoms(grading), None, f"{pattern(grading)} {words}".strip())
    which = "every row" + " that has a number" * (numbers < len(grading.grades))
    leads = (
        [f"One cause explains {which}. It is"]
        if len(causes) == 1
        else [
            f"Several causes explain {which}, and the table cannot tell them apart. One is",
            *["Another is"] * len(causes),
        ]
    )
    diagnoses = [
        Diagnosis(id, f"{lead} {text}")
        for lead, (id, text) in zip(leads, map(_named, causes[:_SHOWN]), strict=False)
    ]
    passes = causes[0].complete and numbers == len(grading.grades)
    return Explanation(diagnoses, causes[0].question if passes else None)
