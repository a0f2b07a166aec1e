"""The calls of another code, each graded as it is made."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.crosscheck.grading import rounding
from precision_fapt.crosscheck.grading.claims import AXES, Claim, Claims, Question, Setting
from precision_fapt.crosscheck.grading.grades import (
    DOUBLE_ERROR,
    EXTRA_DIGITS,
    Grade,
    Grading,
    judge,
    standard_for,
)
from precision_fapt.crosscheck.hunting.answers import Answer, Program
from precision_fapt.crosscheck.hunting.ranges import Axis, Range, exactly
from precision_fapt.crosscheck.hunting.space import Arguments, Space
from precision_fapt.crosscheck.tables.numerals import Numeral
from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.quantities.request import Request

#: The search does not tell errors apart beyond these, in log10: a double's rounding, and plainly wrong.
_LEAST_BADNESS, _MOST_BADNESS = -17, 3
#: Our reference follows the digits that a program prints up to this many.
_MOST_DIGITS = 1000
#: While the search runs, the rounding of an answer is judged with this many before it.
_RECENT_ANSWERS = 50


class Call(NamedTuple):
    """One call of the other code."""

    arguments: Arguments
    answer: Answer
    claim: Claim
    grade: Grade

    @property
    def badness(self) -> float:
        """What the search climbs: log10 of the error, within bounds. What rounding explains must not attract it."""
        if self.grade.excused is not None:
            return _LEAST_BADNESS
        return min(max(self.grade.error, _LEAST_BADNESS), _MOST_BADNESS)


class Calls:
    """A program, the question that it answers, and what it has answered so far."""

    def __init__(
        self,
        program: Program,
        question: Question,
        axes: Mapping[str, Axis],
        rtol: Fraction,
        dps: int,
        engine: str,
    ) -> None:
        self._program = program
        self._question = question
        self._standard = standard_for(Claims([], 0, []), rtol, dps, engine)
        self._axis = next((name for name in AXES if isinstance(axes.get(name), Range)), None)
        self._settings: dict[Arguments, Setting] = {}
        self.space = Space(axes)
        self.made: list[Call] = []
        #: Why we have no value, at each point where the code was not called.
        self.refusals: list[str] = []

    def request(self, arguments: Arguments) -> Request:
        """Our request for the setting that these arguments belong to."""
        return self._unanswered(arguments).setting.request

    def _unanswered(self, arguments: Arguments) -> Claim:
        """The claim of the next call, as yet without its value."""
        inputs = exactly(self.space.named(arguments))
        all_but_axis = tuple(value for name, value in inputs.items() if name != self._axis)
        setting = self._settings.setdefault(all_but_axis, Setting(self._question, inputs, self._axis))
        # A code in doubles is not blamed for what their rounding would do to its inputs, as at a pole or a zero.
        steps = {
            name: abs(x) * DOUBLE_ERROR
            for name, x in inputs.items()
            if isinstance(self.space.axes[name], Range) and x
        }
        point = inputs[self._axis] if self._axis else None
        return Claim(len(self.made) + 1, setting, point, "", None, input_rounding=steps)

    def _graded(
        self, arguments: Arguments, answer: Answer, claim: Claim, rounding_of: rounding.Rounding
    ) -> Call:
        """A call with its grade. Our reference gains digits if the answer has more than it."""
        claim = replace(claim, text=answer.text, value=answer.value)
        if printed := answer.printed:
            # Both parts of a complex number are rounded.
            claim = replace(claim, rounding=rounding_of(printed) * (2 if printed.imag else 1))
            dps = max(self._standard.dps, printed.digits + EXTRA_DIGITS)
            self._standard = replace(self._standard, dps=min(dps, _MOST_DIGITS))
        return Call(arguments, answer, claim, judge(claim, self._standard))

    def _printed(self) -> list[Numeral]:
        """The numbers that the program has printed so far."""
        return [call.answer.printed for call in self.made if call.answer.printed]

    def make(self, arguments: Arguments) -> Call | None:
        """Call the code, and grade its answer. Returns None, without a call, where we have no value."""
        claim = self._unanswered(arguments)
        try:
            # A few digits show whether there is a value at all.
            replace(self._standard, dps=3, engine="flint").reference(claim)
            answer = self._program(self.space.named(arguments))
            column = self._printed()[-_RECENT_ANSWERS:]
            if answer.printed:
                column.append(answer.printed)
            call = self._graded(arguments, answer, claim, rounding.of_values(column))
        except (SingularPoint, PrecisionError) as failure:
            self.refusals.append(str(failure))
            return None
        self.made.append(call)
        return call

    def as_table(self) -> Grading:
        """All the calls as one table. Each is graded again, since only the whole column shows its rounding."""
        if not self.made:
            raise InputError(f"the quantity has no value at any point that was tried: {self.refusals[-1]}")
        column = self._printed()
        rounding_of = rounding.of_values(column)
        self.made = [
            self._graded(call.arguments, call.answer, call.claim, rounding_of)
            if call.answer.printed
            else call
            for call in self.made
        ]
        skipped = f"At {len(self.refusals)} more points we have no value, and the code was not called."
        notes = [skipped] if self.refusals else []
        claims = Claims([call.claim for call in self.made], rounding.most_digits(column), notes, "call")
        return Grading(claims, [call.grade for call in self.made], self._standard)
