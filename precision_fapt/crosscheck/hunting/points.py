"""Another code at points that the user has chosen."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading import rounding
from precision_fapt.crosscheck.grading.claims import DIGITS_OF_A_DOUBLE, Claim, Claims, Question, Setting
from precision_fapt.crosscheck.grading.grades import DOUBLE_ERROR
from precision_fapt.crosscheck.hunting.answers import Answer, Program
from precision_fapt.crosscheck.hunting.processes import HUNG
from precision_fapt.numerics.exact import Gaussian, spell
from precision_fapt.quantities.options.parameters import written
from precision_fapt.quantities.request import exact_options

_NOT_TRIED = Answer("not tried, after a call that hung")


def for_a_function(exact: Any) -> object:
    """An exact input as a number that any Python function takes."""
    if isinstance(exact, Gaussian):
        return complex(*map(float, exact))
    if isinstance(exact, tuple):
        return [None if entry is None else float(entry) for entry in exact]
    if isinstance(exact, Fraction):
        return float(exact)
    return exact if isinstance(exact, int) else written(exact)


def for_a_program(exact: Any) -> object:
    """An exact input for a command line: its own decimals, or those of the nearest double if it has no end."""
    if not isinstance(exact, Fraction):
        return written(exact)
    text = spell(exact)
    return Decimal(repr(float(exact)) if "/" in text else text)


class Called(NamedTuple):
    """The answers of a code as a table, and each as it was given."""

    claims: Claims
    answers: list[Answer]


def called_at(program: Program, question: Question, points: Iterable[Mapping[str, object]]) -> Called:
    """Call a code at each point, until a call hangs. Our reference is taken at exactly the numbers that it gets."""
    rows: list[Claim] = []
    answers: list[Answer] = []
    for number, point in enumerate(points, 1):
        setting = Setting(question, exact_options(point), None)
        setting.request  # noqa: B018  (bad input is refused before the code is blamed)
        has_hung = bool(answers) and answers[-1].text.startswith((HUNG, _NOT_TRIED.text))
        answers.append(_NOT_TRIED if has_hung else program(point))
        rows.append(Claim(number, setting, None, answers[-1].text, answers[-1].value))

    column = [answer.printed for answer in answers if answer.printed]
    rounding_of = rounding.of_values(column)
    digits = rounding.most_digits(column)

    def as_printed(claim: Claim, answer: Answer) -> Claim:
        if answer.printed is None:
            return claim
        inputs = claim.setting.cells.items() if digits <= DIGITS_OF_A_DOUBLE else ()
        steps = {
            name: abs(x) * DOUBLE_ERROR for name, x in inputs if isinstance(x, Fraction) and x != float(x)
        }
        # Both parts of a complex number are rounded.
        own = rounding_of(answer.printed) * (2 if answer.printed.imag else 1)
        return replace(claim, rounding=own, input_rounding=steps)

    return Called(Claims([*map(as_printed, rows, answers)], digits, [], "point").along_a_point(), answers)
