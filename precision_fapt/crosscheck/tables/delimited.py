"""Tables as lines of cells: CSV, TSV and aligned columns, below any title.

Run of 3 May
nu = 2
L,value
-1.5,0.0746
"""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise

from precision_fapt.crosscheck.tables.cells import NO_HEADER, NO_ROWS, Cells, Hints, Row
from precision_fapt.crosscheck.tables.decoding import File, numbered_lines
from precision_fapt.crosscheck.tables.fields import DELIMITERS, Line, content_lines, split
from precision_fapt.crosscheck.tables.header import Header, by_columns, by_header, by_units, has_no_rows
from precision_fapt.crosscheck.tables.numerals import is_numeral
from precision_fapt.crosscheck.tables.shapes import transposed, unwrapped
from precision_fapt.crosscheck.tables.unit_rows import units_in, with_units
from precision_fapt.errors import InputError

#: The header or the first row must be among this many lines.
_PREAMBLE = 200


def _labelled_lines(head: list[Line], hints: Hints) -> Cells | None:
    """A transposed table, whose lines each start with a heading."""
    lines = [line for _, line in head if not hints.is_remark(line)]
    for delimiter in DELIMITERS:
        rows = [split(line, delimiter) for line in lines]
        if len(rows) > 1 and all(
            len(row) > 1 and not is_numeral(row[0]) and is_numeral(row[1]) for row in rows
        ):
            header = [row[0].rstrip(":=") for row in rows]
            if any(hints.role(heading) == "axis" for heading in header):
                preamble = [line for _, line in head if hints.is_remark(line)]
                return transposed(Cells(header, (), preamble=preamble), [row[1:] for row in rows])
    return None


def _without_count(head: list[Line], text: str, hints: Hints) -> list[Line]:
    """Without a first line that only says how many rows follow."""
    first = next((line for line in head if not hints.is_remark(line[1])), (0, ""))
    if (
        first[1].strip().isdecimal()
        and int(first[1].strip()[:30])
        == sum(not hints.is_remark(line) for _, line in content_lines(text)) - 1
    ):
        return [line for line in head if line != first]
    return head


def _start(head: list[Line], hints: Hints) -> tuple[Header, bool]:
    """The header, and whether it is the file's own. If it is not, its number is the line before the first row."""
    found, columns = by_header(head, hints), hints.columns
    if found and (columns is None or (found.fits_next_row and len(found.headings) >= len(columns))):
        return found, True
    try:
        if columns is None:
            raise InputError(NO_HEADER)
        start, delimiter = by_columns(head, [hints.role(name) for name in columns], hints)
    except InputError:
        if len(head) < _PREAMBLE and has_no_rows(head, hints):
            raise InputError(NO_ROWS) from None
        raise
    found = by_units([line for line in head if line[0] <= start], delimiter, len(columns), hints)
    return found or Header(True, 0, start, delimiter, list(columns)), found is not None


def cells_of(text: str, hints: Hints) -> Cells:
    """Other formats come here too, once they are lines of cells."""
    head = _without_count(list(islice(content_lines(text), _PREAMBLE)), text, hints)
    try:
        if sideways := _labelled_lines(head, hints):
            return sideways
        header, labelled = _start(head, hints)
    except csv.Error as failure:
        raise InputError(f"this is not a table: {failure}") from None
    start = header.number
    lines = ((number, line) for number, line in content_lines(text) if number > start)
    preamble = [line for number, line in head if number < start or (number == start and not labelled)]
    edges = _field_edges(text, start) if labelled and header.delimiter == " " else []
    rows = unwrapped(_rows(lines, header, edges, hints), len(header.headings))
    return Cells(
        with_units(header.headings, header.units), rows, "line", header.delimiter, preamble, labelled
    )


def _field_edges(text: str, header: int) -> list[int]:
    """Where each field starts, if a rule below the header shows it."""
    rule = next((line for number, line in numbered_lines(text) if number > header), "")
    return (
        [match.start() for match in re.finditer("-+", rule)] if re.fullmatch(r"-+(?:  +-+)+ *", rule) else []
    )


def _repeats(row: Sequence[str], units: Sequence[str]) -> bool:
    again = units_in(row)
    return again is not None and [*filter(None, again)] == [*filter(None, units)]


def _rows(lines: Iterator[Line], header: Header, edges: list[int], hints: Hints) -> Iterator[Row]:
    delimiter, width = header.delimiter, len(header.headings)
    for number, line in lines:
        if not line[0].isdigit() and hints.is_remark(line):
            yield number, line
            continue
        # A quoted cell may hold a line break.
        while line.count('"') % 2 and re.search(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*$', line):
            if (more := next(lines, None)) is None or len(line) > 10_000:
                raise InputError(f"line {number}: a quotation mark is never closed")
            line += " " + more[1]
        try:
            row = split(line, delimiter, width)
        except csv.Error as failure:
            raise InputError(f"line {number}: {failure}") from None
        if len(row) < width == len(edges):
            row = [line[start:end].strip() for start, end in pairwise([*edges, len(line) + edges[-1]])]
        # A header may be repeated, with its units.
        if row != header.headings and not (header.units and _repeats(row, header.units)):
            yield number, row


def read(file: File, hints: Hints) -> Cells:
    """Any text that is in no other format."""
    return cells_of(file.text, hints)


def of_grid(rows: Iterable[Iterable[object]], hints: Hints) -> Cells:
    """The table in the cells of an array or a sheet."""
    lines = ("\t".join(" ".join(("" if x is None else str(x)).split()) for x in row) for row in rows)
    return cells_of("\n".join(lines), hints)
