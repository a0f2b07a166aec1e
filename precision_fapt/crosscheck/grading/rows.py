"""The rows of a table with their numbers read, each cell by the role of its column."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from precision_fapt.crosscheck.grading.columns import Layout, TableColumn
from precision_fapt.crosscheck.grading.remarks import Statement, read_remark
from precision_fapt.crosscheck.tables.cells import ABBREVIATED, Cells
from precision_fapt.crosscheck.tables.numerals import UNIT, Numeral, is_not_finite, numeral
from precision_fapt.errors import InputError, located
from precision_fapt.numerics.exact import MAX_POINTS, quoted
from precision_fapt.quantities.options.parameters import OPTIONS

#: In a table with several columns of values, these mark a value that was not computed.
LEFT_OUT = ("-", "--", "---", "—")


class PrintedValue(NamedTuple):
    """A value as the file has it, and as a number if it is a finite one."""

    text: str
    number: Numeral | None


class ParsedRow(NamedTuple):
    """A row with its numbers read. Its inputs and values are in the order of the `Layout`."""

    #: That of its line in the file.
    number: int
    #: What the remarks between the rows above it have stated.
    block: tuple[Statement, ...]
    quantity: str | None
    #: Text for an input that is no single number, and None for an empty cell.
    inputs: tuple[Numeral | str | None, ...]
    values: tuple[PrintedValue, ...]


def _cell(row: Sequence[str], position: int | None) -> str:
    """The text at a position; empty if there is no such position, or the row ends before it."""
    return row[position] if position is not None and position < len(row) else ""


def _numeral(row: Sequence[str], position: int, column: TableColumn, bits: Sequence[int]) -> Numeral | None:
    """The number in one cell, with the unit that stands beside it and its binary type, from `Cells.bits`."""
    number = numeral(row[position])
    if number is None:
        return None
    if own_bits := bits[position % len(bits)]:
        number = number._replace(bits=own_bits)
    if column.unit_position == position + 1 and not number.unit:
        beside = _cell(row, position + 1)
        if re.fullmatch(UNIT, beside):
            number = number._replace(unit=beside)
    return number


def _full_number(row: Sequence[str], column: TableColumn, what: str, bits: Sequence[int]) -> Numeral | None:
    """The number in a column, with its imaginary part and its error; None if it is not finite.

    ``what`` names it in a refusal.
    """
    parts: list[Numeral | None] = []
    for position in (column.position, column.imaginary_position, column.error_position):
        cell = _cell(row, position)
        part = _numeral(row, position, column, bits) if cell and position is not None else None
        if cell and part is None:
            if not is_not_finite(cell) and cell not in LEFT_OUT:
                raise InputError(
                    ABBREVIATED if cell in ("...", "…") else f"{what} {quoted(cell)} is not a number"
                )
            if position != column.error_position:
                return None
        parts.append(part)
    number, imag, error = parts
    if number is None:
        return None
    if any(part and part.unit not in ("", number.unit or column.unit) for part in (imag, error)):
        raise InputError(f"{what} has another unit than its error or its imaginary part; give both the same")
    if imag is not None:
        # The larger part is the more coarsely rounded, and a part that is zero says nothing of the digits.
        printed = imag if abs(imag.value) > abs(number.value) else number
        number = printed._replace(value=number.value, imag=number.imag + imag.value, unit=number.unit)
    if error is not None:
        relative_to = abs(number.value) if column.is_error_relative else 1
        number = number._replace(error=abs(error.value) * relative_to)
    return number


def _input(
    row: Sequence[str], name: str, column: TableColumn, may_be_empty: bool, bits: Sequence[int]
) -> Numeral | str | None:
    """What a row has for the input ``name``: a number, else its text, or None for an empty cell."""
    cell = _cell(row, column.position)
    if not cell:
        if not may_be_empty:
            raise InputError(f"the column {name} is empty")
        return None
    if cell in ("...", "..", "…"):
        raise InputError(ABBREVIATED)
    number = _numeral(row, column.position, column, bits) if OPTIONS[name].scans else None
    if number is None:
        return cell
    return number if column.imaginary_position is None else _full_number(row, column, name, bits)


def _value(row: Sequence[str], column: TableColumn, bits: Sequence[int]) -> PrintedValue:
    text = _cell(row, column.position)
    if imag := _cell(row, column.imaginary_position):
        text += f"{imag}i" if imag[0] in "+-" else f"+{imag}i"
    return PrintedValue(text, _full_number(row, column, "the value", bits))


def _check_length(row: Sequence[str], width: int, last_used: int, last_value: int, delimiter: str) -> None:
    """Refuse a row that does not fit a table of ``width`` columns. The others are positions in it."""
    # Between spaces, a last column that is not used may hold several words.
    if any(row[width:]) and (delimiter != " " or last_used == width - 1):
        hint = "; is a comma both decimal mark and separator?" if delimiter == "," else ""
        raise InputError(f"{len(row)} fields where the table has {width}{hint}")
    # An empty value in the last column is a failed row, and no broken one.
    lacks_only_its_value = len(row) == last_value == width - 1
    if len(row) <= last_used and not lacks_only_its_value:
        raise InputError(f"{len(row)} field{'' if len(row) == 1 else 's'} where the table has {width}")


def parsed_rows(cells: Cells, layout: Layout, notes: list[str]) -> Iterator[ParsedRow]:
    """Each row of a table. A sentence on columns that have no name is added to ``notes``."""
    width = len(cells.header)
    last_used = max(column.position for column in (*layout.inputs.values(), *layout.values))
    # Only in a table of several kinds of row may a row have no use for a column.
    may_be_empty = cells.is_ours or layout.quantity_position is not None
    stated: dict[str, Statement] = {}
    block: tuple[Statement, ...] = ()
    count = 0
    for number, row in cells.rows:
        if isinstance(row, str):
            stated |= {statement.name: statement for statement in read_remark(row).statements}
            block = tuple(stated.values())
            continue
        count += 1
        if count == 1 and not cells.labelled and len(row) > width:
            if any(row[width:]):
                notes.append(f"Ignored columns: those after the first {width}.")
            width = len(row)
        if count > MAX_POINTS:
            raise InputError(f"a table is limited to {MAX_POINTS:,} rows")
        try:
            _check_length(row, width, last_used, layout.values[-1].position, cells.delimiter)
            inputs = [
                _input(row, name, column, may_be_empty, cells.bits) for name, column in layout.inputs.items()
            ]
            values = [_value(row, column, cells.bits) for column in layout.values]
        except InputError as failure:
            raise located(failure, f"{cells.row_word} {number}") from None
        quantity = None
        if layout.quantity_position is not None:
            quantity = _cell(row, layout.quantity_position).strip().lower()
        yield ParsedRow(number, block, quantity, tuple(inputs), tuple(values))


def check_decimal_marks(rows: Sequence[ParsedRow], row_word: str) -> None:
    """Refuse a table with both decimal points and decimal commas."""
    first_with: dict[str, int] = {}
    for row in rows:
        for cell in (*row.inputs, *[value.number for value in row.values]):
            if isinstance(cell, Numeral) and cell.mark and cell.mark not in first_with:
                first_with[cell.mark] = row.number
        if len(first_with) > 1:
            raise InputError(
                f"{row_word} {row.number}: the file has decimal points ({row_word} {first_with['.']}) and decimal "
                f"commas ({row_word} {first_with[',']}), so one may group thousands; use one mark"
            )


def check_units(rows: Sequence[ParsedRow], layout: Layout, row_word: str) -> None:
    """Refuse a bare number among others in MeV, which may be in either unit, unless the heading says which."""
    for k, column in enumerate([*layout.inputs.values(), *layout.values]):
        if column.unit:
            continue
        first: dict[str, int] = {}
        for row in rows:
            cell = row.inputs[k] if k < len(row.inputs) else row.values[k - len(row.inputs)].number
            if isinstance(cell, Numeral) and not cell.unit.lower().startswith("gev"):
                first.setdefault("with a unit" if cell.unit else "bare", row.number)
        if len(first) > 1:
            raise InputError(
                f"{row_word} {first['bare']}: {column.label or 'a number'} has no unit here, but has one in "
                f"{row_word} {first['with a unit']}; give each cell its unit, or the heading"
            )
