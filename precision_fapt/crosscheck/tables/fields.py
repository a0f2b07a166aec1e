"""The lines of a text that hold something, and the fields of each."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from precision_fapt.crosscheck.tables.cells import COMMENT, MOST_COLUMNS
from precision_fapt.crosscheck.tables.decoding import Line, numbered_lines
from precision_fapt.crosscheck.tables.numerals import UNIT, is_numeral, simplified

#: In order of trust: a comma may be a decimal mark, and a space may be padding.
DELIMITERS = ("\t", ";", "|", ",", " ")
#: A line that is empty, or only drawn between rows.
_RULE = re.compile(r"[\s\-=+|:_,;\"─━]*")
#: A field between spaces: a quoted text, a complex pair such as (1.0, 2.0), or a word.
_WORD = re.compile(r'"[^"]*"|\([^()]*,[^()]*\)|\S+')
#: Fortran's fixed fields touch when a minus sign or an overflow fills one.
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.[\d.eEdD+-]*(?:\s|$)|\*{3})|(?<=\*{3})(?=-?\d)")
#: A line of plain numbers, as most are, has no comment or repeat to look for.
_PLAIN_LINE = re.compile(
    r" *-?\d[\d.eE]*(?:[eE][+-]\d+)?(?:(?:[,;\t] *| +)-?\d[\d.eE]*(?:(?<=[eE])[+-]\d+)?)* *"
)
#: Fortran's list-directed output writes equal neighbours as 2*1.5.
_REPEAT = re.compile(r"(?<![^\s,;])([1-9]\d?)\*([-+]?[\d.]+(?:[eEdD][+-]?\d+)?)(?![^\s,;])")
#: A comma that separates fields, and not the arguments in A(L, nu).
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^(\[]*[)\]])")
#: The format of a text is told from this many lines.
OPENING_LINES = 50


def _with_their_units(words: list[str]) -> list[str]:
    """The words, with each unit joined to the number before it."""
    cells: list[str] = []
    for word in words:
        if cells and re.fullmatch(UNIT, word) and is_numeral(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def split(line: str, delimiter: str, width: int = 0) -> list[str]:
    """The fields of a line.

    Between spaces a unit stays with its number, unless the ``width`` of the table has a column for it.
    """
    if delimiter == " ":
        words = [cell.strip('"') for cell in _WORD.findall(_TOUCHING.sub(" ", line))]
        may_have_units = "V" in line.upper()
        return _with_their_units(words) if may_have_units and len(words) != width else words
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def split_outside_brackets(line: str) -> list[str]:
    """The fields between the commas of a line, of which none inside brackets counts."""
    return [field.strip() for field in _COMMA_OUTSIDE_BRACKETS.split(line)]


def _written_out(match: re.Match[str]) -> str:
    """Fortran's ``2*1.5`` as two fields, with the delimiter of its line."""
    gap = next((delimiter for delimiter in DELIMITERS if delimiter in match.string), " ")
    return gap.join([match[2]] * int(match[1]))


def _uncommented(line: str) -> str:
    """The line without a comment at its end. That can start only after the last quoted cell."""
    comment = re.compile(" [#!] ").search(line, line.rfind('"') + 1)
    return line[: comment.start()].rstrip(" ") if comment else line


def content_lines(text: str) -> Iterator[Line]:
    """The lines that are neither empty nor rules, with each number as one word and no comment after a row."""
    for line in numbered_lines(text):
        number, content = line
        if _PLAIN_LINE.fullmatch(content):
            yield line
        elif not _RULE.fullmatch(content):
            if not COMMENT.match(content):
                content = _REPEAT.sub(_written_out, _uncommented(content), MOST_COLUMNS // 2)
            yield Line(number, simplified(content))


def opening(text: str) -> str:
    """The first lines of a text without its comments, which show the format."""
    lines = islice(numbered_lines(text), OPENING_LINES)
    return "\n".join(line.text for line in lines if not COMMENT.match(line.text)).lstrip()
