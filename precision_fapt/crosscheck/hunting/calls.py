"""The calls of another code, each graded as it is made."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.crosscheck.grading import rounding
from precision_fapt.crosscheck.grading.claims import AXES, Claim, Claims, Question, Setting
from precision_fapt.crosscheck.grading.grades import Grade, Grading, judge, standard_for
from precision_fapt.crosscheck.hunting.answers import Answer, Program
from precision_fapt.crosscheck.hunting.ranges import Axis, Range, exactly
from precision_fapt.crosscheck.hunting.space import Arguments, Space
from precision_fapt.crosscheck.tables.numerals import Numeral
from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.quantities.request import Request

#: A code in doubles is not blamed for what this change of its inputs would do, as at a pole or a zero.
_BACKWARD_ERROR = Fraction(1, 2**50)


class Call(NamedTuple):
    """One call of the other code."""

    arguments: Arguments
    answer: Answer
    claim: Claim
    grade: Grade

    @property
    def badness(self) -> float:
        """log10 of the error. What rounding explains must not attract the search."""
        return min(max(self.grade.error, -17), 3) if self.grade.excused is None else -17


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
        self._program, self._question = program, question
        self._standard = standard_for(Claims([], 0, []), rtol, dps, engine)
        self._axis = next((name for name in AXES if isinstance(axes.get(name), Range)), None)
        self._settings: dict[Arguments, Setting] = {}
        self.space = Space(axes)
        self.made: list[Call] = []
        #: Why we have no value, at each point where the code was not called.
        self.refusals: list[str] = []

    def request(self, arguments: Arguments) -> Request:
        return self._unanswered(arguments).setting.request

    def _unanswered(self, arguments: Arguments) -> Claim:
        inputs = exactly(self.space.named(arguments))
        shared = tuple(value for name, value in inputs.items() if name != self._axis)
        setting = self._settings.setdefault(shared, Setting(self._question, inputs, self._axis))
        steps = {
            name: abs(x) * _BACKWARD_ERROR
            for name, x in inputs.items()
            if isinstance(self.space.axes[name], Range) and x
        }
        return Claim(
            len(self.made) + 1, setting, inputs.get(self._axis or ""), "", None, input_rounding=steps
        )

    def _graded(self, arguments: Arguments, answer: Answer, claim: Claim, rounded: rounding.Rounding) -> Call:
        claim = replace(claim, text=answer.text, value=answer.value)
        if printed := answer.printed:
            claim = replace(claim, rounding=rounded(printed) * (2 if printed.imag else 1))
            dps = min(max(self._standard.dps, printed.digits + 5), 1000)
            self._standard = replace(self._standard, dps=dps)
        return Call(arguments, answer, claim, judge(claim, self._standard))

    def _column(self) -> list[Numeral]:
        return [call.answer.printed for call in self.made if call.answer.printed]

    def make(self, arguments: Arguments) -> Call | None:
        """The code is not asked where the quantity has no value, or where we cannot reach it."""
        claim = self._unanswered(arguments)
        try:
            replace(self._standard, dps=3, engine="flint").reference(claim)
            answer = self._program(self.space.named(arguments))
            column = [*self._column()[-50:], *filter(None, [answer.printed])]
            self.made.append(self._graded(arguments, answer, claim, rounding.of_values(column)))
        except (SingularPoint, PrecisionError) as failure:
            self.refusals.append(str(failure))
            return None
        return self.made[-1]

    def as_table(self) -> Grading:
        """Grade every call again: how finely a number was printed shows only in the whole column."""
        if not self.made:
            raise InputError(f"the quantity has no value at any point that was tried: {self.refusals[-1]}")
        column = self._column()
        rounded = rounding.of_values(column)
        self.made = [
            self._graded(call.arguments, call.answer, call.claim, rounded) if call.answer.printed else call
            for call in self.made
        ]
        skipped = f"At {len(self.refusals)} more points we have no value, and the code was not called."
        notes = [skipped] if self.refusals else []
        claims = Claims([call.claim for call in self.made], rounding.most_digits(column), notes, "call")
        return Grading(claims, [call.grade for call in self.made], self._standard)
