"""Tables as lines of cells: CSV, TSV and aligned columns, below any title."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, product
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.grading.claims import AXES
from precision_fapt.grading.headings import meaning
from precision_fapt.grading.remarks import is_statement
from precision_fapt.grading.shapes import transposed, unwrapped
from precision_fapt.tables.cells import COMMENT, NO_HEADER, Cells, Row
from precision_fapt.tables.decoding import numbered_lines
from precision_fapt.tables.numerals import is_not_finite, is_numeral, simplified

Line = tuple[int, str]

#: In order of trust: a comma may be a decimal mark, and a space may be padding.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_RULE = re.compile(r"[\s\-=+|:_,;\"─━]*")
_WORD = re.compile(r'"[^"]*"|\([^()]*,[^()]*\)|\S+')
#: Fortran's fixed fields touch when a minus sign or an overflow fills one.
_TOUCHING = re.compile(r"(?<=\d)(?=-\d*\.[\d.eEdD+-]*(?:\s|$)|\*{3})|(?<=\*{3})(?=-?\d)")
#: The header or the first row must be among this many lines.
_PREAMBLE = 200
#: A line of nothing else needs none of the care that follows.
_PLAIN_LINE = re.compile(
    r" *-?\d[\d.eE]*(?:[eE][+-]\d+)?(?:(?:[,;\t] *| +)-?\d[\d.eE]*(?:(?<=[eE])[+-]\d+)?)* *"
)
#: Fortran's list-directed output writes equal neighbours as 2*1.5.
_REPEAT = re.compile(r"(?<![^\s,;])([1-9]\d?)\*([-+]?[\d.]+(?:[eEdD][+-]?\d+)?)(?![^\s,;])")


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in _WORD.findall(_TOUCHING.sub(" ", line))]
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _is_remark(line: str) -> bool:
    return bool(COMMENT.match(line)) or is_statement(line)


def _is_data(row: Sequence[str], names: Sequence[str | None]) -> bool:
    """Whether each numeric column holds a number, or the value column a failure."""
    used = [(cell, name) for cell, name in zip(row, names, strict=False) if name]
    if not any(is_numeral(cell) for cell, _ in used):
        return False
    return all(is_numeral(c) or is_not_finite(c) or name not in (*AXES, "value") for c, name in used)


class _Header(NamedTuple):
    """Of several lines that could be the header, the greatest is."""

    fits_next_row: bool
    known_names: int
    number: int
    delimiter: str
    headings: list[str]


def _has_index(rows: list[list[str]], headings: list[str]) -> bool:
    """Whether each row starts with a number of its own that has no heading, as in a printed pandas frame."""
    firsts = [row[0] for row in rows if len(row) == len(headings) + 1 and row[0].isdigit()]
    return len(set(firsts)) == len(rows) > 0


def _as_header(line: Line, following: Sequence[str]) -> _Header | None:
    number, text = line
    bare = re.sub(r"^\s*(?:[#!%]+|//) ?", "", text)
    for delimiter in _DELIMITERS:
        headings = _split(bare, delimiter)
        rows = [row for row in (_split(below, delimiter) for below in following) if any(map(is_numeral, row))]
        width = max(map(len, rows), default=0)
        if delimiter == " " and len(headings) > width > 1:
            headings = _joined_headings(text.strip("#!% "), headings, width)
        elif delimiter == "," and len(headings) > width > 1:
            headings = [heading.strip() for heading in re.split(r",(?![^(\[]*[)\]])", bare)]
        if delimiter == " " and text.startswith(" ") and bare == text and _has_index(rows, headings):
            headings = ["", *headings]
        names = [name for heading in headings if (name := meaning(heading).name)]
        if not names or any(map(is_numeral, headings)) or (len(headings) < 2 and names != ["value"]):
            continue
        fits = width == len(headings) and any(map(is_numeral, _split(following[0], delimiter)))
        if fits or ("value" in names and len(names) > 1 and not COMMENT.match(text)):
            return _Header(fits, len(names), number, delimiter, headings)
    return None


def _by_header(lines: list[Line]) -> _Header | None:
    """The header, which may be in a comment."""
    found: list[_Header] = []
    for k, line in enumerate(lines):
        if found and found[-1].fits_next_row and not _is_remark(line[1]):
            break
        following = list(islice((text for _, text in lines[k + 1 :] if not _is_remark(text)), 3))
        if (
            following
            and len(line[1].split())
            and meaning(following[0].strip()).name in AXES
            and line[1][0] == " "
        ):
            # pandas prints the name of its index on a line of its own.
            line, following = (lines[k + 1][0], f"{following[0].strip()} {line[1]}"), following[1:]
        found += filter(None, [None if is_statement(line[1]) else _as_header(line, following)])
    return max(found, default=None)


def _joined_headings(line: str, words: list[str], count: int) -> list[str]:
    """Headings with a space or a unit in them, where that makes their number right."""
    for pattern in (r"\s{2,}", r"\s+(?![\s(\[])", r"(?<![=,])(?<!\bRe|\bIm)\s+(?![\s(\[=]|\w+eV\b)"):
        if len(headings := re.split(pattern, line)) == count:
            return headings
    return words


def _by_columns(lines: list[Line], names: list[str | None]) -> tuple[int, str]:
    """The line before the first row, and the delimiter."""
    lines = [(number, line) for number, line in lines if not _is_remark(line)]
    # A row that is wrapped over lines has fewer cells on each than there are names.
    for least in (len(names), 2):
        for (k, (number, line)), delimiter in product(enumerate(lines), _DELIMITERS):
            row = _split(line, delimiter)
            if len(row) >= least and _is_data(row, names):
                broken = (earlier for earlier, text in lines[:k] if _is_broken_row(text, delimiter, len(row)))
                return next(broken, number) - 1, delimiter
    if not lines:
        raise InputError("the table has no rows")
    raise InputError(f"line {lines[:2][-1][0]}: no row has numbers in the {len(names)} columns named")


def _with_units(above: list[Line], delimiter: str, width: int) -> _Header | None:
    """A header whose names mean nothing to us, but whose units must not be lost."""
    for number, line in above:
        headings = _split(line.lstrip("#!% "), delimiter)
        headings = _joined_headings(line.strip("#!% "), headings, width) if delimiter == " " else headings
        if (
            len(headings) == width
            and re.search(r"\[.+\]|eV", line)
            and any(meaning(h).unit for h in headings)
        ):
            return _Header(True, 0, number, delimiter, headings)
    return None


def _is_broken_row(line: str, delimiter: str, width: int) -> bool:
    """Whether a line above the first good row is a bad row, and must not pass for a title."""
    cells = _split(line, delimiter)
    if len(cells) <= width and any(map(is_numeral, cells[: 1 if delimiter == " " else None])):
        return True
    wordless = not re.search(r"[^\W\d]{2}", line) and bool(re.match(r"\s*[-+]?\.?\d", line))
    return wordless or (len(cells) > 1 and all(map(is_not_finite, cells)))


def _repeated(match: re.Match[str]) -> str:
    gap = next((delimiter for delimiter in _DELIMITERS if delimiter in match.string), " ")
    return gap.join([match[2]] * int(match[1]))


def _content(text: str) -> Iterator[Line]:
    for number, line in numbered_lines(text):
        if _PLAIN_LINE.fullmatch(line):
            yield number, line
        elif not _RULE.fullmatch(line):
            if not COMMENT.match(line):
                line = re.sub(r' +[#!] [^"]*$', "", line)
                line = _REPEAT.sub(_repeated, line)
            yield number, simplified(line)


def _labelled_lines(head: list[Line]) -> Cells | None:
    """A transposed table, whose lines each start with a heading."""
    lines = [line for _, line in head if not _is_remark(line)]
    for delimiter in _DELIMITERS:
        rows = [_split(line, delimiter) for line in lines]
        if len(rows) > 1 and all(
            len(row) > 1 and not is_numeral(row[0]) and is_numeral(row[1]) for row in rows
        ):
            header = [row[0].rstrip(":=") for row in rows]
            if any(meaning(heading).name in AXES for heading in header):
                preamble = [line for _, line in head if _is_remark(line)]
                return transposed(Cells(header, (), preamble=preamble), [row[1:] for row in rows])
    return None


def _without_count(head: list[Line], text: str) -> list[Line]:
    """Without a first line that only says how many rows follow."""
    first = next((line for line in head if not _is_remark(line[1])), (0, ""))
    if (
        first[1].strip().isdigit()
        and int(first[1][:30]) == sum(not _is_remark(line) for _, line in _content(text)) - 1
    ):
        return [line for line in head if line != first]
    return head


def delimited(text: str, columns: Sequence[str] | None) -> Cells:
    """The cells. ``columns`` stands in for a header, if there is none."""
    head = _without_count(list(islice(_content(text), _PREAMBLE)), text)
    try:
        if sideways := _labelled_lines(head):
            return sideways
        found = _by_header(head)
        if columns is not None and not (
            found and found.fits_next_row and len(found.headings) >= len(columns)
        ):
            start, delimiter = _by_columns(head, [meaning(name).name for name in columns])
            found = _with_units([line for line in head if line[0] <= start][-1:], delimiter, len(columns))
            header = found.headings if found else list(columns)
        elif found:
            start, delimiter, header = found.number, found.delimiter, found.headings
        else:
            raise InputError(
                NO_HEADER if any(not COMMENT.match(line) for _, line in head) else "the table has no rows"
            )
    except csv.Error as failure:
        raise InputError(f"this is not a table: {failure}") from None
    lines = ((number, line) for number, line in _content(text) if number > start)
    preamble = [line for number, line in head if number < start + (found is None)]
    rows = _rows(lines, delimiter, header, _field_edges(text, start) if found and delimiter == " " else [])
    return Cells(header, unwrapped(rows, len(header)), "line", delimiter, preamble, found is not None)


def _field_edges(text: str, header: int) -> list[int]:
    """Where each field starts, if a rule below the header shows it."""
    rule = next((line for number, line in numbered_lines(text) if number > header), "")
    return (
        [match.start() for match in re.finditer("-+", rule)] if re.fullmatch(r"-+(?:  +-+)+ *", rule) else []
    )


def _rows(lines: Iterator[Line], delimiter: str, header: list[str], edges: list[int]) -> Iterator[Row]:
    for number, line in lines:
        if not line[0].isdigit() and _is_remark(line):
            yield number, line
            continue
        # A quoted cell may hold a line break.
        while line.count('"') % 2 and re.search(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*$', line):
            if (more := next(lines, None)) is None or len(line) > 10_000:
                raise InputError(f"line {number}: a quotation mark is never closed")
            line += " " + more[1]
        try:
            row = _split(line, delimiter)
        except csv.Error as failure:
            raise InputError(f"line {number}: {failure}") from None
        if len(row) < len(header) == len(edges):
            row = [line[start:end].strip() for start, end in pairwise([*edges, len(line) + edges[-1]])]
        if row != header:
            yield number, row
