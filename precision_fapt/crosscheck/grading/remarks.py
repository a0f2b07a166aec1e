"""Parameters and units that a file states in its titles and comments."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from precision_fapt.crosscheck.grading.headings import meaning, parameter, plain
from precision_fapt.crosscheck.tables.numerals import UNIT

_NAME = re.compile(r"(?<![^\s,;:(])(?<!= )([^\W\d][\w^]*(?:\([\w^]+\))?)\s*(?:=|:(?=\s*-?\.?\d))\s*")
_VALUE = re.compile(rf"(?P<value>[^\s=]+?)(?:\s*(?P<unit>{UNIT}))?[\s,;.]{{0,999}}+")
_NAME_WITH_UNIT = re.compile(
    rf"(?<![^\s,;:])([^\s,;:]{{1,99}})(?:\s+(?:is\s+|are\s+)?in\s+|\s*[\[(]\s*|\s*/\s*)({UNIT})"
)


class Statement(NamedTuple):
    """``nu = 2``, or ``Lambda = 300 MeV``."""

    name: str
    text: str
    unit: str = ""


def statements(line: str) -> tuple[list[Statement], bool]:
    """The assignments to parameters in a line, and whether it holds nothing else."""
    line = line.strip().lstrip("#!%/ ").strip('"')
    before, *rest = _NAME.split(line)
    found, pure = [], bool(rest) and not before
    for name, text in zip(rest[::2], rest[1::2], strict=True):
        value, known = _VALUE.fullmatch(text), parameter(name)
        pure = pure and value is not None
        value = value or _VALUE.fullmatch(re.split(rf"[,;)]?\s+(?!{UNIT})|\)$", text)[0])
        if value and known:
            found.append(Statement(known, value["value"], value["unit"] or ""))
    return found, pure and bool(found)


def is_statement(line: str) -> bool:
    """Whether a line only sets parameters, as between the blocks of a table."""
    return "=" in line and statements(line)[1]


def stated_units(line: str) -> Iterator[tuple[str, str]]:
    """Each heading with its unit, from words such as ``Q2 in MeV^2``."""
    for name, unit in _NAME_WITH_UNIT.findall(plain(line)):
        yield meaning(name).name or name, unit.rstrip(")") if unit.count(")") > unit.count("(") else unit
