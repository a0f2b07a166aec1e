"""The rows of a table with their numbers read, each cell by the role of its column."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from precision_fapt.crosscheck.grading.columns import Column, Layout
from precision_fapt.crosscheck.grading.remarks import Statement, statements
from precision_fapt.crosscheck.tables.cells import ABBREVIATED, Cells
from precision_fapt.crosscheck.tables.numerals import UNIT, Numeral, is_not_finite, numeral
from precision_fapt.errors import InputError, located
from precision_fapt.numerics.exact import MAX_POINTS, quoted
from precision_fapt.quantities.options.parameters import OPTIONS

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


def _cell(row: Sequence[str], position: int | None) -> str:
    return row[position] if position is not None and position < len(row) else ""


def _numeral(row: Sequence[str], position: int, column: Column, bits: Sequence[int]) -> Numeral | None:
    """With the type of its column, and the unit that stands beside it."""
    number = numeral(row[position])
    if number and (narrow := bits[position % len(bits)]):
        number = number._replace(bits=narrow)
    beside = column.unit_beside
    if (
        number
        and beside == position + 1 < len(row)
        and not number.unit
        and re.fullmatch(UNIT, row[position + 1])
    ):
        number = number._replace(unit=row[position + 1])
    return number


def _number(row: Sequence[str], column: Column, what: str, bits: Sequence[int]) -> Numeral | None:
    """The number in a column and in those that go with it, or None if it is not finite."""
    parts = []
    for position in (column.position, column.imaginary, column.error):
        cell = _cell(row, position)
        parts.append(_numeral(row, position, column, bits) if cell and position is not None else None)
        if cell and parts[-1] is None and not is_not_finite(cell) and cell not in LEFT_OUT:
            raise InputError(
                ABBREVIATED if cell in ("...", "…") else f"{what} {quoted(cell)} is not a number"
            )
        if cell and parts[-1] is None and position != column.error:
            return None
    real, imag, error = parts
    if real and any(part and part.unit not in ("", real.unit or column.unit) for part in (imag, error)):
        raise InputError(f"{what} has another unit than its error or its imaginary part; give both the same")
    if real is not None and imag is not None:
        real = real._replace(imag=real.imag + imag.value)
        if not real.value and imag.value:
            real = imag._replace(value=real.value, imag=real.imag, unit=real.unit)
    if real is not None and error is not None:
        real = real._replace(error=abs(error.value) * (abs(real.value) if column.relative else 1))
    return real


def _input(
    row: Sequence[str], name: str, column: Column, several: bool, bits: Sequence[int]
) -> Numeral | str | None:
    cell = _cell(row, column.position)
    if not cell:
        # Only in a table of several kinds of row may a row have no use for a column.
        if not several:
            raise InputError(f"the column {name} is empty")
        return None
    if cell in ("...", "..", "…"):
        raise InputError(ABBREVIATED)
    number = _numeral(row, column.position, column, bits) if OPTIONS[name].scans else None
    return (
        cell if number is None else number if column.imaginary is None else _number(row, column, name, bits)
    )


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
            if any(row[width:]):
                notes.append(f"Ignored columns: those after the first {width}.")
            width = len(row)
        if (count := count + 1) > MAX_POINTS:
            raise InputError(f"a table is limited to {MAX_POINTS:,} rows")
        try:
            # Between spaces, a last column that is not used may hold several words.
            if any(row[width:]) and (cells.delimiter != " " or last == width - 1):
                hint = "; is a comma both decimal mark and separator?" if cells.delimiter == "," else ""
                raise InputError(f"{len(row)} fields where the table has {width}{hint}")
            if len(row) <= last and not (len(row) == found.values[-1].position == width - 1):
                raise InputError(
                    f"{len(row)} field{'' if len(row) == 1 else 's'} where the table has {width}"
                )
            yield Line(
                number,
                frozen,
                None if found.quantity is None else _cell(row, found.quantity).strip().lower(),
                tuple(
                    [_input(row, name, column, several, cells.bits) for name, column in found.inputs.items()]
                ),
                tuple(
                    [
                        (_text(row, column), _number(row, column, "the value", cells.bits))
                        for column in found.values
                    ]
                ),
            )
        except InputError as failure:
            raise located(failure, f"{cells.unit} {number}") from None


def _text(row: Sequence[str], column: Column) -> str:
    text = _cell(row, column.position)
    imag = _cell(row, column.imaginary)
    return f"{text}{'' if imag[0] in '+-' else '+'}{imag}i" if imag else text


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


def check_units(lines: list[Line], found: Layout, unit: str) -> None:
    """A bare number among others in MeV may be in either unit, unless the heading says which."""
    columns = [*found.inputs.values(), *found.values]
    for k, column in enumerate(columns):
        first: dict[bool, int] = {}
        for line in () if column.unit else lines:
            entry = line.inputs[k] if k < len(line.inputs) else line.values[k - len(line.inputs)][1]
            if isinstance(entry, Numeral) and not entry.unit.lower().startswith("gev"):
                first.setdefault(bool(entry.unit), line.number)
        if len(first) > 1:
            raise InputError(
                f"{unit} {first[False]}: {column.label or 'a number'} has no unit here, but has one in {unit} "
                f"{first[True]}; give each cell its unit, or the heading"
            )
