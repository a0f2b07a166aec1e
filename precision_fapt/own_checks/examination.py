"""One check of the user's code: run, graded and diagnosed."""

import glob
import hashlib
import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from precision_fapt.crosscheck.diagnosis import summary
from precision_fapt.crosscheck.diagnosis.ladder import Explanation, diagnose
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.grades import Grading, grade_claims
from precision_fapt.crosscheck.grading.headerless import claims_in
from precision_fapt.crosscheck.hunting import summary as hunt_summary
from precision_fapt.crosscheck.hunting.answers import Program
from precision_fapt.crosscheck.hunting.calls import Calls
from precision_fapt.crosscheck.hunting.function_files import function_in_file
from precision_fapt.crosscheck.hunting.points import called_at, for_a_function, for_a_program
from precision_fapt.crosscheck.hunting.programs import command_line, words_of
from precision_fapt.crosscheck.hunting.search import search
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import spell
from precision_fapt.output.files import read_bytes
from precision_fapt.own_checks.suite_file import OwnCheck
from precision_fapt.quantities.options.parameters import flag, written
from precision_fapt.suite.results import Settings


class Examination(NamedTuple):
    """A graded table or hunt, and what can be said of it."""

    grading: Grading
    explanation: Explanation
    #: The closing lines of `fapt compare` or `fapt hunt`.
    lines: list[str]
    is_hunt: bool = False


def fingerprint(content: bytes) -> str:
    """The SHA-256 of a file."""
    return hashlib.sha256(content).hexdigest()


def fingerprints(names: Sequence[str], folder: Path) -> dict[str, str]:
    """The SHA-256 of each of these names that is a file in or from the folder."""
    found = {}
    for name in names:
        with suppress(OSError, ValueError):
            if (folder / name).is_file():
                with (folder / name).open("rb") as file:
                    found[name] = hashlib.file_digest(file, "sha256").hexdigest()
    return found


def files_of(check: OwnCheck) -> list[str]:
    """The names of the files that a check reads; of a command line, all its words."""
    if check.function:
        return [check.function.path]
    return [check.table] if check.table else words_of(check.run or "")


def claim_words(code: str, question: Question, where: str, rtol: Fraction) -> str:
    """What a check claims of a code, in one line."""
    asked = shlex.join(question.words())
    if question.quantity is None:
        asked = f"the quantity that it names {asked}".strip()
    return f"{code} gives {asked}{where}, to {spell(rtol)}"


def statement(check: OwnCheck) -> str:
    """What a check of a suite claims."""
    code = ":".join(check.function) if check.function else check.table or check.run
    varied = ", ".join(
        f"{name} = {_as_typed(value)}" for name, value in {**check.points, **check.hunt}.items()
    )
    where = f", {'hunted' if check.hunt else 'at'} {varied}" if varied else ""
    return claim_words(code or "", check.question, where, check.rtol)


def _as_typed(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _how(check: OwnCheck, settings: Settings) -> list[str]:
    return ["--rtol", spell(check.rtol), "--dps", str(settings.dps), "--engine", settings.engine]


def _compare_words(check: OwnCheck, question: Sequence[str], settings: Settings) -> list[str]:
    name = check.table or ""
    columns = ["--columns", check.columns] if check.columns else []
    # A name that starts with a dash would be taken for an option.
    return [
        "compare",
        f"./{name}" if name.startswith("-") else name,
        *question,
        *columns,
        *_how(check, settings),
    ]


def command(check: OwnCheck, settings: Settings) -> str:
    """The command that repeats a check, from the folder of its suite."""
    if check.table:
        words = _compare_words(check, check.question.words(), settings)
    elif check.run and check.hunt:
        ranges = [word for name, value in check.hunt.items() for word in (flag(name), _as_typed(value))]
        limits = ["--budget", str(check.budget), "--seed", str(check.seed), "--timeout", f"{check.timeout:g}"]
        words = [
            "hunt",
            *check.question.words(),
            "--run",
            check.run,
            *ranges,
            *limits,
            *_how(check, settings),
        ]
    else:
        one = Settings(settings.dps, settings.engine, only=(glob.escape(check.id),), suite=settings.suite)
        return f"fapt validate {one.options} --out one-check"
    return f"fapt {shlex.join(words)}"


@contextmanager
def _program(check: OwnCheck, folder: Path) -> Iterator[Program]:
    """The code of a check, which is handed the options that it asks for along with each point."""
    options = check.question.options
    if check.function:
        offered = {name: for_a_function(value) for name, value in options.items()}
        with function_in_file(check.function, offered, check.timeout, folder) as function:
            yield function
    else:
        program = command_line(check.run or "", check.timeout, folder)
        fixed = {name: for_a_program(value) for name, value in options.items()}
        yield lambda point: program({**fixed, **point})


def hunted(
    calls: Calls, grading: Grading, explanation: Explanation, regions: list[hunt_summary.RegionRecord]
) -> Examination:
    """The examination of a finished hunt, with the regions in which it failed."""
    lines = [
        *summary.verdict(grading, explanation),
        *_closest(explanation, "These calls"),
        *hunt_summary.region_words(regions),
        *hunt_summary.error_words(hunt_summary.standard_error(calls)),
    ]
    return Examination(grading, explanation, lines, is_hunt=True)


def _closest(explanation: Explanation, rows: str) -> list[str]:
    if explanation.closest is None:
        return []
    return [
        f"{rows} {'pass' if explanation.passes else 'come closest'} as: {shlex.join(explanation.closest.words())}"
    ]


def _on_points(check: OwnCheck, folder: Path, settings: Settings) -> Examination:
    convert = for_a_function if check.function else for_a_program
    points: list[Mapping[str, object]] = [
        {name: convert(point[name]) for name in check.points} for point in check.grid()
    ]
    with _program(check, folder) as program:
        claims, answers = called_at(program, check.question, points)
    grading = grade_claims(claims, check.rtol, settings.dps, settings.engine)
    explanation = diagnose(grading)
    lines = [*summary.verdict(grading, explanation), *_closest(explanation, "These points")]
    for point, answer in zip(points, answers, strict=True):
        if answer.value is None:
            where = ", ".join(f"{name} = {written(value)}" for name, value in point.items())
            lines += [
                f"The first point with no number is {where}: {answer.text}",
                *(f"  {x}" for x in answer.errors),
            ]
            break
    return Examination(grading, explanation, lines)


def examine(check: OwnCheck, folder: Path, settings: Settings) -> Examination:
    """Run a check of the suite in this folder. An InputError or a PrecisionError says why it could not be run."""
    if check.table:
        try:
            content = read_bytes(folder / check.table)
        except InputError as failure:
            # A report must not depend on where the suite lies.
            raise InputError(str(failure).replace(str(folder / check.table), check.table)) from None
        claims = claims_in(content, check.table, check.columns, check.question, check.rtol, settings.engine)
        grading = grade_claims(claims, check.rtol, settings.dps, settings.engine)
        explanation = diagnose(grading)
        closest = explanation.closest and _compare_words(check, explanation.closest.words(), settings)
        return Examination(grading, explanation, summary.verdict(grading, explanation, closest))
    if check.points:
        return _on_points(check, folder, settings)
    with _program(check, folder) as program:
        calls = Calls(program, check.question, check.axes(), check.rtol, settings.dps, settings.engine)
        grading = search(calls, check.budget, check.seed)
    return hunted(calls, grading, diagnose(grading), hunt_summary.failing_regions(calls))
