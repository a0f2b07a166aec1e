"""The lines of a text that hold something, and the fields of each."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from precision_fapt.crosscheck.tables.cells import COMMENT, MOST_COLUMNS
from precision_fapt.crosscheck.tables.decoding import numbered_lines
from precision_fapt.crosscheck.tables.numerals import UNIT, is_numeral, simplified

Line = tuple[int, str]

#: In order of trust: a comma may be a decimal mark, and a space may be padding.
DELIMITERS = ("\t", ";", "|", ",", " ")
_RULE = re.compile(r"[\s\-=+|:_,;\"─━]*")
_WORD = re.compile(r'"[^"]*"|\([^()]*,[^()]*\)|\S+')
#: Fortran's fixed fields touch when a minus sign or an overflow fills one.
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.[\d.eEdD+-]*(?:\s|$)|\*{3})|(?<=\*{3})(?=-?\d)")
#: A line of nothing else needs none of the care that follows.
_PLAIN_LINE = re.compile(
    r" *-?\d[\d.eE]*(?:[eE][+-]\d+)?(?:(?:[,;\t] *| +)-?\d[\d.eE]*(?:(?<=[eE])[+-]\d+)?)* *"
)
#: Fortran's list-directed output writes equal neighbours as 2*1.5.
_REPEAT = re.compile(r"(?<![^\s,;])([1-9]\d?)\*([-+]?[\d.]+(?:[eEdD][+-]?\d+)?)(?![^\s,;])")


def _with_their_units(words: list[str]) -> list[str]:
    cells: list[str] = []
    for word in words:
        if cells and re.fullmatch(UNIT, word) and is_numeral(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def split(line: str, delimiter: str, width: int = 0) -> list[str]:
    """Between spaces a unit stays with its number, unless the ``width`` of the table has a column for it."""
    if delimiter == " ":
        words = [cell.strip('"') for cell in _WORD.findall(_TOUCHING.sub(" ", line))]
        return words if len(words) == width or "V" not in line.upper() else _with_their_units(words)
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _repeated(match: re.Match[str]) -> str:
    gap = next((delimiter for delimiter in DELIMITERS if delimiter in match.string), " ")
    return gap.join([match[2]] * int(match[1]))


def _uncommented(line: str) -> str:
    """Without a comment at its end, after any quoted cell."""
    comment = re.compile(" [#!] ").search(line, line.rfind('"') + 1)
    return line[: comment.start()].rstrip(" ") if comment else line


def content_lines(text: str) -> Iterator[Line]:
    for number, line in numbered_lines(text):
        if _PLAIN_LINE.fullmatch(line):
            yield number, line
        elif not _RULE.fullmatch(line):
            if not COMMENT.match(line):
                line = _uncommented(line)
                line = _REPEAT.sub(_repeated, line, MOST_COLUMNS // 2)
            yield number, simplified(line)


def opening(text: str) -> str:
    """The first lines without their comments, which show the format."""
    return "\n".join(line for _, line in islice(numbered_lines(text), 50) if not COMMENT.match(line)).lstrip()
