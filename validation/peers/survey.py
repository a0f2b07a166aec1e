"""Each function against our values, and each finding against the misses that it is said to explain."""

import io
import json
import statistics
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import redirect_stdout
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from precision_fapt.cli import main as fapt
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.hunting.calls import Call, Calls
from precision_fapt.crosscheck.hunting.functions import python_function
from precision_fapt.crosscheck.hunting.ranges import Range, read_axis
from precision_fapt.crosscheck.hunting.search import search
from precision_fapt.quantities.options.parameters import flag
from precision_fapt.quantities.request import exact_options

from .model import Code, Evaluate, Finding, Function, require

RTOL, BUDGET, TABLE_ROWS = "1e-6", 200, 12

Arguments = Mapping[str, Any]


class Sample(NamedTuple):
    arguments: Arguments
    call: Call

    @property
    def digits(self) -> float:
        return min(max(-self.call.grade.error, 0), 16)


class Surveyed(NamedTuple):
    """One function of another code with all its calls: a row of the report."""

    function: Function
    samples: list[Sample]
    #: The fewest right digits once the findings are undone.
    digits_left: float | None

    @property
    def worst(self) -> Sample:
        return min(self.samples, key=lambda sample: sample.digits)

    @property
    def median(self) -> float:
        return statistics.median(sample.digits for sample in self.samples)


@cache
def namespace(setup: str) -> dict[str, Any]:
    names: dict[str, Any] = {}
    exec(setup, names)
    return names


def _evaluator(code: Code, function: Function, undone: Sequence[Finding] = ()) -> Evaluate:
    def as_it_is(arguments: Arguments) -> float:
        return float(eval(function.call(**arguments), namespace(code.setup)))

    evaluate: Evaluate = as_it_is
    for finding in undone:
        evaluate = finding.undone(evaluate) if finding.undone else evaluate
    return evaluate


def options(function: Function, arguments: Arguments) -> dict[str, Any]:
    """Ours, but for the input that is varied."""
    case = {name: value for name, value in arguments.items() if name != function.varied[0]}
    return function.options(**case) | function.convention


def _calls(function: Function, case: Arguments, evaluate: Evaluate) -> Calls:
    name, values = function.varied
    program = python_function(lambda x: evaluate({**case, name: x}), [name])
    question = Question(function.quantity, exact_options(options(function, case)))
    return Calls(program, question, {name: read_axis(name, values)}, Fraction(RTOL), 20, "flint")


def sample(code: Code, function: Function, arguments: Arguments, undone: Sequence[Finding] = ()) -> Sample:
    call = _calls(function, arguments, _evaluator(code, function, undone)).make(
        (arguments[function.varied[0]],)
    )
    assert call is not None
    return Sample(arguments, call)


def _samples(code: Code, function: Function, case: Arguments) -> list[Sample]:
    calls = _calls(function, case, _evaluator(code, function))
    ((name, axis),) = calls.space.axes.items()
    if isinstance(axis, Range):
        for scale in code.scales:
            calls.make((scale,))
        search(calls, BUDGET, 0)
    else:
        for value in axis:
            calls.make((value,))
    return [Sample({**case, name: call.arguments[0]}, call) for call in calls.made]


def surveyed(code: Code, function: Function) -> Surveyed:
    """The function's findings must explain every miss, and none of them may be spared."""
    samples = [found for case in function.cases for found in _samples(code, function, case)]
    misses = [found.arguments for found in samples if not found.call.grade.passed]
    findings, where = function.findings, f"{code.name}, {function.name}"
    require(all(found.call.answer.value for found in samples), f"{where} gives a number at every point")
    require(bool(misses) == bool(findings), f"{where} misses only if it has a finding: {misses[:1]}")
    if not findings or not all(finding.undone for finding in findings):
        return Surveyed(function, samples, None)
    again = [sample(code, function, found.arguments, findings) for found in samples]
    left = [found.arguments for found in again if not found.call.grade.passed]
    require(not left, f"the findings explain every miss of {where}: {left[:1]}")
    for finding in findings:
        others = [other for other in findings if other is not finding]
        is_needed = any(
            not sample(code, function, arguments, others).call.grade.passed for arguments in misses
        )
        require(is_needed, f"{where} shows '{finding.title}'")
    return Surveyed(function, samples, min(found.digits for found in again))


def largest_error(code: Code, finding: Finding, rows: Sequence[Surveyed]) -> float:
    """Its log10, among the misses of the rows that have it, with their other findings undone."""
    errors = []
    for function, samples, _ in (row for row in rows if finding in row.function.findings):
        others = [other for other in function.findings if other is not finding]
        misses = (found for found in samples if not found.call.grade.passed)
        errors += [
            (sample(code, function, miss.arguments, others) if others else miss).call.grade.error
            for miss in misses
        ]
    return max(errors)


def example(code: Code, finding: Finding) -> tuple[Function, Sample]:
    name, arguments = finding.example
    function = next(function for function in code.functions if function.name == name)
    shown, undone = (sample(code, function, arguments, findings) for findings in ([], [finding]))
    is_only_cause = undone.call.grade.passed or finding.undone is None
    require(is_only_cause and not shown.call.grade.passed, f"the example shows '{finding.title}' alone")
    return function, shown


def words(given: Mapping[str, Any]) -> list[str]:
    return [word for name, value in given.items() for word in (flag(name), str(value))]


def is_diagnosed(code: Code, function: Function) -> bool | None:
    """Whether `fapt compare` names the convention from a short table; None if that passes without it."""
    (name, span), case = function.varied, function.cases[-1]
    low, high = map(float, span.split(":"))
    points = [float(f"{low * (high / low) ** ((k + 0.5) / TABLE_ROWS):.3g}") for k in range(TABLE_ROWS)]
    evaluate, output = _evaluator(code, function), io.StringIO()
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(output):
        table = Path(folder, "table.csv")
        table.write_text(
            f"{name},value\n" + "".join(f"{x},{evaluate({**case, name: x})!r}\n" for x in points)
        )
        asked = [function.quantity, *words(function.options(**case)), "--rtol", RTOL, "--engine", "flint"]
        if not fapt(["compare", str(table), *asked, "--format", "json"]):
            return None
    rerun = " ".join(json.loads(output.getvalue())["rerun"] or ())
    return all(f"{flag(option)} {value} " in f"{rerun} " for option, value in function.convention.items())
