"""Tables whose lines are not simply their rows: wrapped, transposed, or with a header among them."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from precision_fapt.crosscheck.tables.cells import NO_HEADER, Cells, Row
from precision_fapt.crosscheck.tables.numerals import is_not_finite, is_numeral
from precision_fapt.crosscheck.tables.unit_rows import units_in, with_units
from precision_fapt.errors import InputError


def unwrapped(rows: Iterator[Row], width: int) -> Iterator[Row]:
    """Lines joined into rows of ``width`` cells, if the first ones are short of it and add up to it."""
    head = list(islice(rows, 40))
    lengths = [len(row) for _, row in head if not isinstance(row, str)]
    count = next((k for k in range(2, 9) if sum(lengths[:k]) == width and len(lengths) >= k), 0)
    if width < 3 or not count or any(a != b for a, b in zip(lengths, lengths[count:], strict=False)):
        yield from chain(head, rows)
        return
    start, cells = 0, list[str]()
    for number, row in chain(head, rows):
        if isinstance(row, str):
            yield number, row
            continue
        start, cells = start if cells else number, [*cells, *row]
        if len(cells) >= width:
            yield start, cells
            cells = []
    if cells:
        raise InputError(f"line {start}: the last row has {len(cells)} of its {width} fields")


def transposed(cells: Cells, rows: Sequence[Sequence[str]]) -> Cells:
    """The table whose columns are these lines."""
    if len({len(row) for row in rows}) > 1:
        raise InputError("the table seems transposed, but its lines differ in length")
    note = "The table is transposed: each line holds a column."
    columns = list(enumerate(zip(*rows, strict=True), 1))
    return cells._replace(rows=columns, unit="column", delimiter="", notes=[*cells.notes, note])


def with_header(rows: list[Row], columns: Sequence[str] | None, unit: str) -> Cells:
    """The first row is the header if it holds no number; else ``columns`` stands in."""
    if (
        rows
        and rows[0][1]
        and not any(is_numeral(cell) or (cell and is_not_finite(cell)) for cell in rows[0][1])
    ):
        units = units_in(rows[1][1]) if len(rows) > 1 else None
        return Cells(with_units(rows[0][1], units or ()), rows[1 if units is None else 2 :], unit)
    if columns is None and rows:
        raise InputError(NO_HEADER)
    return Cells(columns or (), rows, unit, labelled=False)
