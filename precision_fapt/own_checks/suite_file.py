"""The file of a suite, read and checked whole before anything runs."""

import difflib
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading.claims import Claims, Question
from precision_fapt.crosscheck.grading.conversions import read_conversion
from precision_fapt.crosscheck.grading.grades import standard_for
from precision_fapt.crosscheck.hunting.function_files import FunctionFile
from precision_fapt.crosscheck.hunting.programs import LONGEST_TIMEOUT, placeholders, words_of
from precision_fapt.crosscheck.hunting.ranges import Axis, read_axis
from precision_fapt.crosscheck.hunting.search import MOST_CALLS
from precision_fapt.errors import InputError, located
from precision_fapt.numerics.exact import bounded, integer, positive, quoted, rational
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.options.parameters import OPTIONS, flag, written
from precision_fapt.quantities.request import check_names, exact_options, request

MOST_BYTES = 1_000_000
MOST_CHECKS = 1_000
MOST_POINTS = 100_000
_LONGEST_ID = 200

_CODES = ("table", "run", "function")
_OF_ANY_CHECK = ("id", "quantity", "options", "rtol", "holds")
_OF_A_CALLED_CODE = ("points", "hunt", "timeout")
_OF_A_HUNT = ("budget", "seed")
_KEYS = (*_OF_ANY_CHECK, *_CODES, "columns", *_OF_A_CALLED_CODE, *_OF_A_HUNT)
#: An option may be spelt as the library has it, or as the command line has.
_OPTION_NAMES = {spelling: name for name in OPTIONS if name != "f" for spelling in (name, flag(name)[2:])}


@dataclass(frozen=True)
class OwnCheck:
    """One ``[[check]]``. It has a table; or a program or a function, with either points or ranges to hunt in."""

    id: str
    question: Question
    rtol: Fraction
    table: str | None = None
    columns: str | None = None
    run: str | None = None
    function: FunctionFile | None = None
    #: Each as it was typed.
    points: Mapping[str, Any] = field(default_factory=dict)
    hunt: Mapping[str, Any] = field(default_factory=dict)
    timeout: float = 10
    budget: int = 300
    seed: int = 0

    def grid(self) -> Grid:
        """Its points, each with all the options."""
        return Grid(self.question.quantity or "", {**self.question.options, **self.points})

    def axes(self) -> dict[str, Axis]:
        """The ranges of its hunt."""
        return {name: read_axis(name, given) for name, given in self.hunt.items()}


class SuiteFile(NamedTuple):
    title: str
    checks: list[OwnCheck]


def _check_keys(entry: Mapping[str, Any], known: Collection[str], what: str) -> None:
    for key in entry:
        if key not in known:
            close = difflib.get_close_matches(key, known, 1)
            raise InputError(
                f"unknown {what} {quoted(key)}" + (f"; did you mean {close[0]}?" if close else "")
            )


def _text(entry: Mapping[str, Any], key: str) -> str | None:
    value = entry.get(key)
    if value is not None and (not isinstance(value, str) or not value.strip() or "\0" in value):
        raise InputError(f"{key} must be a text in quotes, not {quoted(value)}")
    return value


def _inputs(entry: Mapping[str, Any], key: str) -> dict[str, Any]:
    """The inputs under a key, by the names that the library has for them."""
    table = entry.get(key, {})
    if not isinstance(table, dict) or (key in entry and key != "options" and not table):
        raise InputError(f'{key} must be a table such as {{ L = "1:2" }}, not {quoted(table)}')
    _check_keys(table, _OPTION_NAMES, "option")
    inputs = {_OPTION_NAMES[name]: value for name, value in table.items()}
    if len(inputs) < len(table):
        raise InputError(f"{key} has one option in two spellings")
    for name, value in inputs.items():
        entries = value if isinstance(value, list) else [value]
        if not all(isinstance(each, str | int) for each in entries):
            raise InputError(f"{name} must be a number, a text or a list of them, not {quoted(value)}")
    return inputs


def _question(entry: Mapping[str, Any], varied: Collection[str]) -> Question:
    quantity = _text(entry, "quantity")
    options = _inputs(entry, "options")
    if twice := options.keys() & varied:
        raise InputError(f"{min(twice)} is among the options, and is varied too")
    if quantity:
        check_names(quantity, options | dict.fromkeys(varied, ""))
    holds = entry.get("holds", [])
    holds = [holds] if isinstance(holds, str) else holds
    if not isinstance(holds, list) or not all(isinstance(each, str) for each in holds):
        raise InputError(f"holds must be a text or a list of texts, not {quoted(holds)}")
    return Question(quantity, exact_options(options), tuple(map(read_conversion, holds)))


def _check_what_is_called(check: OwnCheck) -> None:
    """Refuse points or ranges that cannot be asked, or that do not fit the command line."""
    quantity = check.question.quantity
    if quantity is None:
        raise InputError("it needs a quantity")
    if check.points and len(check.grid()) > MOST_POINTS:
        raise InputError(f"a check is limited to {MOST_POINTS:,} points")
    if check.hunt:
        request(quantity, check.question.options | {name: axis[-1] for name, axis in check.axes().items()})
    if check.run is None:
        return
    words_of(check.run)
    passed = placeholders(check.run)
    varied = {**check.points, **check.hunt}
    for name in passed:
        if name not in varied and name not in check.question.options:
            raise InputError(f"run has {{{name}}}, but no point, range or option of that name")
    for name in varied:
        if name not in passed:
            raise InputError(f"{name} is varied, but run has no {{{name}}} to pass it to the program")


def _read_check(id: str, entry: Mapping[str, Any]) -> OwnCheck:
    _check_keys(entry, _KEYS, "key")
    if sum(key in entry for key in _CODES) != 1:
        raise InputError("it needs exactly one of table, run and function")
    useful: tuple[str, ...]
    if "table" in entry:
        kind, useful = "a table", ("table", "columns")
    elif ("points" in entry) == ("hunt" in entry):
        raise InputError("it needs either points or hunt")
    elif "hunt" in entry:
        kind, useful = "a hunt", (*_CODES, *_OF_A_CALLED_CODE, *_OF_A_HUNT)
    else:
        kind, useful = "given points", (*_CODES, *_OF_A_CALLED_CODE)
    if useless := [key for key in entry if key not in (*_OF_ANY_CHECK, *useful)]:
        raise InputError(f"{useless[0]} has no effect on {kind}")

    points = _inputs(entry, "points")
    hunt = _inputs(entry, "hunt")
    function = _text(entry, "function")
    columns = entry.get("columns")
    check = OwnCheck(
        id,
        _question(entry, {*points, *hunt}),
        rational(entry.get("rtol", "1e-8"), "rtol"),
        table=_text(entry, "table"),
        columns=written(tuple(columns)) if isinstance(columns, list) else _text(entry, "columns"),
        run=_text(entry, "run"),
        function=FunctionFile.of(function) if function else None,
        points=points,
        hunt=hunt,
        timeout=float(bounded(positive(entry.get("timeout", 10), "timeout"), "timeout", LONGEST_TIMEOUT)),
        budget=integer(entry.get("budget", 300), "budget", 1, MOST_CALLS),
        seed=integer(entry.get("seed", 0), "seed", 0, 2**64),
    )
    # This refuses a tolerance that no table could be held to.
    standard_for(Claims([], 0, []), check.rtol, 1, "flint")
    if check.table is None:
        _check_what_is_called(check)
    return check


def _document(content: bytes) -> dict[str, Any]:
    if len(content) > MOST_BYTES:
        raise InputError(f"a suite file is limited to {MOST_BYTES // 10**6} MB")
    try:
        text = content.decode("utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
        # A number stays the decimal that was typed.
        return tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
    except UnicodeError:
        raise InputError("it is not text in UTF-8") from None
    except (ValueError, RecursionError) as failure:
        raise InputError(f"it is not TOML: {failure}") from None


def read_suite(content: bytes) -> SuiteFile:
    """The suite in a file, or an InputError on its first slip, which names the check."""
    document = _document(content)
    _check_keys(document, ("title", "check"), "key")
    entries = document.get("check")
    if not entries or not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError("it needs at least one [[check]]")
    if len(entries) > MOST_CHECKS:
        raise InputError(f"a suite is limited to {MOST_CHECKS:,} checks")
    checks: dict[str, OwnCheck] = {}
    for number, entry in enumerate(entries, 1):
        id = entry.get("id")
        if not isinstance(id, str) or not id.strip() or len(id) > _LONGEST_ID:
            raise InputError(
                f"check {number} needs an id: a text in quotes, of up to {_LONGEST_ID} characters"
            )
        try:
            if id in checks:
                raise InputError("an earlier check has the same id")
            checks[id] = _read_check(id, entry)
        except InputError as failure:
            raise located(failure, f"check {id!r}") from None
    return SuiteFile(_text(document, "title") or "", list(checks.values()))
