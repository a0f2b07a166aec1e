"""The rows of a table with their numbers read, each cell by the role of its column."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from precision_fapt.errors import InputError, located
from precision_fapt.grading.columns import Column, Layout
from precision_fapt.grading.remarks import Statement, statements
from precision_fapt.numerics.exact import MAX_POINTS, quoted
from precision_fapt.options.parameters import PARAMETERS
from precision_fapt.tables.cells import ABBREVIATED, Cells
from precision_fapt.tables.numerals import Numeral, is_not_finite, numeral

#: In a wide table these mark a value that was not computed.
LEFT_OUT = ("-", "--", "---", "—")


class Line(NamedTuple):
    """A row with its numbers read, and the statements that stand above it."""

    number: int
    block: tuple[Statement, ...]
    quantity: str | None
    inputs: tuple[Numeral | str | None, ...]
    #: The text and the number of each value.
    values: tuple[tuple[str, Numeral | None], ...]


def _number(row: Sequence[str], column: Column, what: str) -> Numeral | None:
    """The number in a column and in those that go with it, or None if it is not finite."""
    parts = []
    for position in (column.position, column.imaginary, column.error):
        cell = row[position] if position is not None and position < len(row) else ""
        parts.append(numeral(cell) if cell else None)
        if cell and parts[-1] is None and not is_not_finite(cell) and cell not in LEFT_OUT:
            raise InputError(
                ABBREVIATED if cell in ("...", "…") else f"{what} {quoted(cell)} is not a number"
            )
        if cell and parts[-1] is None and position != column.error:
            return None
    real, imag, error = parts
    if real is not None and imag is not None:
        real = real._replace(imag=real.imag + imag.value)
        real = imag._replace(value=real.value, imag=real.imag) if not real.value and imag.value else real
    if real is not None and error is not None:
        real = real._replace(error=abs(error.value) * (abs(real.value) if column.relative else 1))
    return real


def _input(row: Sequence[str], name: str, column: Column, several: bool) -> Numeral | str | None:
    cell = row[column.position] if column.position < len(row) else ""
    if not cell:
        # Only in a table of several kinds of row may a row have no use for a column.
        if not several:
            raise InputError(f"the column {name} is empty")
        return None
    if cell in ("...", "..", "…"):
        raise InputError(ABBREVIATED)
    number = numeral(cell) if PARAMETERS[name].scans else None
    return cell if number is None else number if column.imaginary is None else _number(row, column, name)


def read_lines(cells: Cells, found: Layout, notes: list[str]) -> Iterator[Line]:
    used = [column.position for column in (*found.inputs.values(), *found.values)]
    width, last, several = len(cells.header), max(used), cells.is_ours or found.quantity is not None
    block: dict[str, Statement] = {}
    frozen: tuple[Statement, ...] = ()
    count = 0
    for number, row in cells.rows:
        if isinstance(row, str):
            block |= {statement.name: statement for statement in statements(row)[0]}
            frozen = tuple(block.values())
            continue
        if not count and not cells.labelled and len(row) > width:
            notes += [f"Ignored columns: those after the first {width}."] * any(row[width:])
            width = len(row)
        if (count := count + 1) > MAX_POINTS:
            raise InputError(f"a table is limited to {MAX_POINTS:,} rows")
        try:
            # Between spaces, a last column that is not used may hold several words.
            if any(row[width:]) and (cells.delimiter != " " or last == width - 1):
                hint = "; is a comma both decimal mark and separator?" * (cells.delimiter == ",")
                raise InputError(f"{len(row)} fields where the table has {width}{hint}")
            if len(row) <= last and not (len(row) == found.values[-1].position == width - 1):
                raise InputError(f"{len(row)} field{'s' * (len(row) != 1)} where the table has {width}")
            yield Line(
                number,
                frozen,
                None if found.quantity is None else row[found.quantity].strip().lower(),
                tuple([_input(row, name, column, several) for name, column in found.inputs.items()]),
                tuple([(_text(row, column), _number(row, column, "the value")) for column in found.values]),
            )
        except InputError as failure:
            raise located(failure, f"{cells.unit} {number}") from None


def _text(row: Sequence[str], column: Column) -> str:
    text = row[column.position] if column.position < len(row) else ""
    imag = row[column.imaginary] if column.imaginary is not None and column.imaginary < len(row) else ""
    return f"{text}{'+' * (imag[0] not in '+-')}{imag}i" if imag else text


def check_marks(lines: list[Line], unit: str) -> None:
    first: dict[str, int] = {}
    for line in lines:
        for entry in (*line.inputs, *[number for _, number in line.values]):
            if isinstance(entry, Numeral) and entry.mark and entry.mark not in first:
                first[entry.mark] = line.number
        if len(first) > 1:
            raise InputError(
                f"{unit} {line.number}: the file has decimal points ({unit} {first['.']}) and decimal commas "
                f"({unit} {first[',']}), so one may group thousands; use one mark"
            )
