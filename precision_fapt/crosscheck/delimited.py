"""Tables as lines of cells: CSV, TSV and aligned columns, below any title."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from precision_fapt.crosscheck.cells import COMMENT, NO_HEADER, Cells, Naming, Row
from precision_fapt.crosscheck.decoding import numbered_lines
from precision_fapt.crosscheck.numerals import is_not_finite, is_numeral, without_maple_floats
from precision_fapt.errors import InputError

Line = tuple[int, str]

#: In order of trust: a comma may be a decimal mark, and a space may be padding.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_RULE = re.compile(r"[\s\-=+|:_,;\"─━]*")
_WORD = re.compile(r'"[^"]*"|\([^()]*,[^()]*\)|\S+')
#: Fortran's fixed fields touch when a minus sign or an overflow fills one.
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.[\d.eEdD+-]*(?:\s|$)|\*{3})|(?<=\*{3})(?=-?\d)")
#: The header or the first row must be among this many lines.
_PREAMBLE = 200


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in _WORD.findall(_TOUCHING.sub(" ", line))]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _is_data(row: Sequence[str], names: Sequence[str | None]) -> bool:
    """Whether each numeric column holds a number, or the value column a failure."""
    used = [(row[k] if k < len(row) else "", name) for k, name in enumerate(names) if name]
    if not any(is_numeral(cell) for cell, _ in used):
        return False
    return all(is_numeral(c) or is_not_finite(c) or name not in ("L", "Q2", "s", "value") for c, name in used)


class _Header(NamedTuple):
    """Of several lines that could be the header, the greatest is."""

    fits_next_row: bool
    known_names: int
    number: int
    delimiter: str
    headings: list[str]


def _as_header(line: Line, following: Sequence[str], naming: Naming) -> _Header | None:
    number, text = line
    for delimiter in _DELIMITERS:
        headings = _split(re.sub(r"^\s*(?:[#!%]+|//) ?", "", text), delimiter)
        rows = [row for row in (_split(below, delimiter) for below in following) if any(map(is_numeral, row))]
        width = max(map(len, rows), default=0)
        if delimiter == " " and len(headings) > width > 1:
            headings = _joined_headings(text.strip("#!% "), headings, width)
        names = [name for name in map(naming, headings) if name]
        if not names or any(map(is_numeral, headings)) or (len(headings) < 2 and names != ["value"]):
            continue
        fits = width == len(headings) and any(map(is_numeral, _split(following[0], delimiter)))
        if fits or ("value" in names and len(names) > 1 and not COMMENT.match(text)):
            return _Header(fits, len(names), number, delimiter, headings)
    return None


def _by_header(lines: list[Line], naming: Naming) -> _Header | None:
    """The header, which may be in a comment."""
    found: list[_Header] = []
    for k, line in enumerate(lines):
        if found and found[-1].fits_next_row and not COMMENT.match(line[1]):
            break
        following = [text for _, text in lines[k + 1 :] if not COMMENT.match(text)][:3]
        found += filter(None, [_as_header(line, following, naming)])
    return max(found, default=None)


def _joined_headings(line: str, words: list[str], count: int) -> list[str]:
    """Headings with a space or a unit in them, where that makes their number right."""
    for pattern in (r"\s{2,}", r"\s+(?![\s(\[])"):
        if len(headings := re.split(pattern, line)) == count:
            return headings
    return words


def _by_columns(lines: list[Line], names: list[str | None]) -> tuple[int, str]:
    """The line before the first row, and the delimiter."""
    lines = [(number, line) for number, line in lines if not COMMENT.match(line)]
    for k, (number, line) in enumerate(lines):
        for delimiter in _DELIMITERS:
            row = _split(line, delimiter)
            if len(row) >= len(names) and _is_data(row, names):
                broken = (earlier for earlier, text in lines[:k] if _is_broken_row(text, delimiter, len(row)))
                return next(broken, number) - 1, delimiter
    if not lines:
        raise InputError("the table has no rows")
    raise InputError(f"line {lines[:2][-1][0]}: no row has numbers in the {len(names)} columns named")


def _is_broken_row(line: str, delimiter: str, width: int) -> bool:
    """Whether a line above the first good row is a bad row, and must not pass for a title."""
    cells = _split(line, delimiter)
    if len(cells) <= width and any(map(is_numeral, cells[: 1 if delimiter == " " else None])):
        return True
    wordless = not re.search(r"[^\W\d]{2}", line) and bool(re.match(r"\s*[-+]?\.?\d", line))
    return wordless or (len(cells) > 1 and all(map(is_not_finite, cells)))


def delimited(text: str, columns: Sequence[str] | None, naming: Naming) -> Cells:
    """The cells. ``columns`` stands in for a header."""

    def content() -> Iterator[Line]:
        for number, line in numbered_lines(text):
            if not _RULE.fullmatch(line):
                yield (
                    number,
                    without_maple_floats(line if COMMENT.match(line) else re.sub(r' +[#!] [^"]*$', "", line)),
                )

    head = list(islice(content(), _PREAMBLE))
    try:
        if columns is not None:
            (start, delimiter), header = _by_columns(head, [naming(name) for name in columns]), list(columns)
        elif found := _by_header(head, naming):
            start, delimiter, header = found.number, found.delimiter, found.headings
        else:
            raise InputError(
                NO_HEADER if any(not COMMENT.match(line) for _, line in head) else "the table has no rows"
            )
    except csv.Error as failure:
        raise InputError(f"this is not a table: {failure}") from None
    lines = ((number, line) for number, line in content() if number > start and not COMMENT.match(line))
    preamble = "\n".join(line for number, line in head if number < start + (columns is not None))
    return Cells(header, _rows(lines, delimiter, header), "line", delimiter, preamble)


def _rows(lines: Iterator[Line], delimiter: str, header: list[str]) -> Iterator[Row]:
    for number, line in lines:
        # A quoted cell may hold a line break.
        while line.count('"') % 2 and re.search(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*$', line):
            if (more := next(lines, None)) is None or len(line) > 10_000:
                raise InputError(f"line {number}: a quotation mark is never closed")
            line += " " + more[1]
        try:
            row = _split(line, delimiter)
        except csv.Error as failure:
            raise InputError(f"line {number}: {failure}") from None
        if row != header:
            yield number, row
