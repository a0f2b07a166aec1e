"""Tables whose lines are not simply their rows: wrapped, transposed, or with a header among them."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from precision_fapt.crosscheck.tables.cells import NO_HEADER, Cells, Row
from precision_fapt.crosscheck.tables.numerals import is_not_finite, is_numeral
from precision_fapt.crosscheck.tables.unit_rows import units_in, with_units
from precision_fapt.errors import InputError

#: Whether rows are wrapped is judged on this many lines.
_SAMPLE = 40
#: A row may be wrapped over this many lines.
_MOST_WRAPPED = 8


def _are_wrapped(lengths: list[int], width: int) -> bool:
    """Whether the numbers of cells in the lines repeat in a pattern that adds up to ``width``."""
    for period in range(2, min(_MOST_WRAPPED, len(lengths)) + 1):
        if sum(lengths[:period]) == width:
            return width > 2 and lengths[period:] == lengths[:-period]
    return False


def unwrapped(rows: Iterator[Row], width: int) -> Iterator[Row]:
    """Lines joined into rows of ``width`` cells, if the first ones are short of it and add up to it."""
    head = list(islice(rows, _SAMPLE))
    if not _are_wrapped([len(row) for _, row in head if not isinstance(row, str)], width):
        yield from chain(head, rows)
        return
    start = 0
    cells: list[str] = []
    for number, row in chain(head, rows):
        if isinstance(row, str):
            yield number, row
            continue
        if not cells:
            start = number
        cells += row
        if len(cells) >= width:
            yield start, cells
            cells = []
    if cells:
        raise InputError(f"line {start}: the last row has {len(cells)} of its {width} fields")


def transposed(cells: Cells, rows: Sequence[Sequence[str]]) -> Cells:
    """The table whose columns are these ``rows``, under the header of the ``cells``."""
    if len({len(row) for row in rows}) > 1:
        raise InputError("the table seems transposed, but its lines differ in length")
    note = "The table is transposed: each line holds a column."
    columns = list(enumerate(zip(*rows, strict=True), 1))
    return cells._replace(rows=columns, row_word="column", delimiter="", notes=[*cells.notes, note])


def _could_be_header(row: Sequence[str]) -> bool:
    return bool(row) and not any(is_numeral(cell) or (cell and is_not_finite(cell)) for cell in row)


def with_header(rows: list[Row], columns: Sequence[str] | None, row_word: str) -> Cells:
    """The table of these rows. The first is its header if it holds no number; else ``columns`` stands in."""
    first = rows[0][1] if rows else ()
    if _could_be_header(first):
        units = units_in(rows[1][1]) if len(rows) > 1 else None
        if units is None:
            return Cells(list(first), rows[1:], row_word)
        return Cells(with_units(first, units), rows[2:], row_word)
    if columns is None and rows:
        raise InputError(NO_HEADER)
    return Cells(columns or (), rows, row_word, labelled=False)
