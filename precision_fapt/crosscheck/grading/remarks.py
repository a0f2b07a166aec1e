"""Parameters and units that a file states in its titles and comments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from precision_fapt.crosscheck.grading.headings import meaning, parameter, plain
from precision_fapt.crosscheck.tables.numerals import UNIT

#: A name that is given a value, as in nu = 2 and nf: 4.
_NAME = re.compile(r"(?<![^\s,;:(])(?<!= )([^\W\d][\w^]*(?:\([\w^]+\))?)\s*(?:=|:(?=\s*-?\.?\d))\s*")
_VALUE = re.compile(rf"(?P<value>[^\s=]+?)(?:\s*(?P<unit>{UNIT}))?[\s,;.]{{0,999}}+")
#: As in Q in MeV, Q [MeV] and Q/MeV.
_NAME_WITH_UNIT = re.compile(
    rf"(?<![^\s,;:])([^\s,;:]{{1,99}})(?:\s+(?:is\s+|are\s+)?in\s+|\s*[\[(]\s*|\s*/\s*)({UNIT})"
)


class Statement(NamedTuple):
    """An input that the file gives in words, such as ``nu = 2`` or ``Lambda = 300 MeV``."""

    name: str
    text: str
    unit: str = ""


class Remark(NamedTuple):
    """A title or a comment, by the inputs that it states."""

    statements: list[Statement]
    #: Whether it holds anything but assignments, so that they may be mere words.
    has_prose: bool


def read_remark(line: str) -> Remark:
    """The assignments in a line to inputs that we know."""
    line = line.strip().lstrip("#!%/ ").strip('"')
    before, *names_and_texts = _NAME.split(line)
    statements = []
    has_prose = bool(before)
    for name, text in zip(names_and_texts[::2], names_and_texts[1::2], strict=True):
        value = _VALUE.fullmatch(text)
        if value is None:
            has_prose = True
            first_word = re.split(rf"[,;)]?\s+(?!{UNIT})|\)$", text)[0]
            value = _VALUE.fullmatch(first_word)
        known = parameter(name)
        if value and known:
            statements.append(Statement(known, value["value"], value["unit"] or ""))
    return Remark(statements, has_prose or not statements)


def is_statement(line: str) -> bool:
    """Whether a line only sets parameters, as between the blocks of a table."""
    return "=" in line and not read_remark(line).has_prose


def stated_units(line: str) -> Iterator[tuple[str, str]]:
    """Each heading with its unit, from words such as ``Q2 in MeV^2``."""
    for name, unit in _NAME_WITH_UNIT.findall(plain(line)):
        if unit.count(")") > unit.count("("):
            unit = unit.rstrip(")")
        yield meaning(name).name or name, unit
