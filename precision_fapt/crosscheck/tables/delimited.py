"""Tables as lines of cells: CSV, TSV and aligned columns, below any title.

Run of 3 May
nu = 2
L,value
-1.5,0.0746
"""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise

from precision_fapt.crosscheck.tables.cells import NO_HEADER, NO_ROWS, Cells, Hints, Row
from precision_fapt.crosscheck.tables.decoding import File, Line, numbered_lines
from precision_fapt.crosscheck.tables.fields import DELIMITERS, content_lines, split
from precision_fapt.crosscheck.tables.header import (
    Header,
    find_first_row,
    find_header,
    has_no_rows,
    header_of_units,
)
from precision_fapt.crosscheck.tables.numerals import is_numeral
from precision_fapt.crosscheck.tables.shapes import transposed, unwrapped
from precision_fapt.crosscheck.tables.unit_rows import units_in, with_units
from precision_fapt.errors import InputError

#: The header or the first row must be among this many lines.
_PREAMBLE = 200
#: A quoted cell that has not ended after this many characters never will.
_LONGEST_QUOTATION = 10_000


def _labelled_lines(head: list[Line], hints: Hints) -> Cells | None:
    """A transposed table, whose lines each start with a heading; None if these lines are no such table."""
    texts = [line.text for line in head if not hints.is_remark(line.text)]
    for delimiter in DELIMITERS:
        rows = [split(text, delimiter) for text in texts]
        are_labelled = (len(row) > 1 and not is_numeral(row[0]) and is_numeral(row[1]) for row in rows)
        if len(rows) > 1 and all(are_labelled):
            header = [row[0].rstrip(":=") for row in rows]
            if any(hints.role(heading) == "axis" for heading in header):
                preamble = [line.text for line in head if hints.is_remark(line.text)]
                return transposed(Cells(header, (), preamble=preamble), [row[1:] for row in rows])
    return None


def _without_count(head: list[Line], text: str, hints: Hints) -> list[Line]:
    """The ``head`` of a ``text``, without a first line that only says how many rows follow."""
    first = next((line for line in head if not hints.is_remark(line.text)), None)
    if first is None or not first.text.strip().isdecimal():
        return head
    following = sum(not hints.is_remark(line.text) for line in content_lines(text)) - 1
    # int() refuses thousands of digits.
    if int(first.text.strip()[:30]) != following:
        return head
    return [line for line in head if line != first]


def _header(head: list[Line], hints: Hints) -> tuple[Header, bool]:
    """The header, and whether it is the file's own. If it is not, its number is the line before the first row."""
    own = find_header(head, hints)
    names = hints.columns
    if own and (names is None or (own.fits_next_row and len(own.headings) >= len(names))):
        return own, True
    try:
        if names is None:
            raise InputError(NO_HEADER)
        first_row, delimiter = find_first_row(head, [hints.role(name) for name in names], hints)
    except InputError:
        if len(head) < _PREAMBLE and has_no_rows(head, hints):
            raise InputError(NO_ROWS) from None
        raise
    above = [line for line in head if line.number < first_row]
    if own := header_of_units(above, delimiter, len(names), hints):
        return own, True
    return Header(first_row - 1, delimiter, list(names)), False


def cells_of(text: str, hints: Hints) -> Cells:
    """The table in a text of delimited lines. Other formats come here too, once they are turned into such lines."""
    head = _without_count(list(islice(content_lines(text), _PREAMBLE)), text, hints)
    try:
        if sideways := _labelled_lines(head, hints):
            return sideways
        header, labelled = _header(head, hints)
    except csv.Error as failure:
        raise InputError(f"this is not a table: {failure}") from None
    last_of_preamble = header.number - 1 if labelled else header.number
    preamble = [line.text for line in head if line.number <= last_of_preamble]
    below = (line for line in content_lines(text) if line.number > header.number)
    starts = _field_starts(text, header.number) if labelled and header.delimiter == " " else []
    rows = unwrapped(_rows(below, header, starts, hints), len(header.headings))
    return Cells(
        with_units(header.headings, header.units), rows, "line", header.delimiter, preamble, labelled
    )


def _field_starts(text: str, header_number: int) -> list[int]:
    """Where in a line each field starts, if a rule such as ``---  -----`` below the header shows it."""
    rule = next((line.text for line in numbered_lines(text) if line.number > header_number), "")
    if not re.fullmatch(r"-+(?:  +-+)+ *", rule):
        return []
    return [dashes.start() for dashes in re.finditer("-+", rule)]


def _repeats_header(row: list[str], header: Header) -> bool:
    """Whether a row is the header again, or its row of units."""
    if row == header.headings:
        return True
    units = units_in(row) if header.units else None
    return units is not None and [*filter(None, units)] == [*filter(None, header.units)]


def _ends_inside_quotes(line: str, delimiter: str) -> bool:
    return line.count('"') % 2 == 1 and bool(
        re.search(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*$', line)
    )


def _rows(lines: Iterator[Line], header: Header, starts: list[int], hints: Hints) -> Iterator[Row]:
    """The rows and remarks below a header. Where a cell is blank, the ``starts`` of the fields tell which."""
    width = len(header.headings)
    for number, line in lines:
        if not line[0].isdigit() and hints.is_remark(line):
            yield number, line
            continue
        # A quoted cell may hold a line break.
        while _ends_inside_quotes(line, header.delimiter):
            more = next(lines, None)
            if more is None or len(line) > _LONGEST_QUOTATION:
                raise InputError(f"line {number}: a quotation mark is never closed")
            line += " " + more.text
        try:
            row = split(line, header.delimiter, width)
        except csv.Error as failure:
            raise InputError(f"line {number}: {failure}") from None
        if len(row) < width == len(starts):
            row = [line[start:end].strip() for start, end in pairwise([*starts, None])]
        if not _repeats_header(row, header):
            yield number, row


def read(file: File, hints: Hints) -> Cells:
    """The table in any text that is in no other format."""
    return cells_of(file.text, hints)


def _as_field(cell: object) -> str:
    """The text of a cell, with no tab or line break in it."""
    return "" if cell is None else " ".join(str(cell).split())


def of_grid(rows: Iterable[Iterable[object]], hints: Hints) -> Cells:
    """The table in the cells of an array or a sheet."""
    return cells_of("\n".join("\t".join(map(_as_field, row)) for row in rows), hints)
