"""Excel workbooks. Formulas are not run; their stored results are read.

   A     B
1  L     value
2  -1.5  =1/A2-1/(EXP(A2)-1)
"""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from precision_fapt.crosscheck.tables import delimited
from precision_fapt.crosscheck.tables.cells import MOST_CELLS, NO_ROWS, TOO_LARGE, Cells, Hints
from precision_fapt.crosscheck.tables.decoding import File
from precision_fapt.crosscheck.tables.numerals import is_numeral
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_FILE_BYTES

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

#: Whether a sheet holds a table is judged by this many rows.
_SAMPLE = 200
_MOST_UNPACKED_BYTES = 4 * MAX_FILE_BYTES


class _Sheet(NamedTuple):
    title: str
    rows: list[list[object]]
    #: The cells with a formula that was never evaluated. They hold 0, so that the sheet keeps its shape.
    unevaluated: list[str]


def _filled_cells(sheet: "ReadOnlyWorksheet") -> Iterator["ReadOnlyCell"]:
    # The size that a sheet declares is ignored, since a single formatted cell can make it a million rows.
    sheet.reset_dimensions()
    count = 0
    for row in sheet.iter_rows():
        count += max(len(row), 1)
        if count > MOST_CELLS:
            raise InputError(f"the sheet {sheet.title!r} is too large: {TOO_LARGE}; save the table as CSV")
        # A formula whose result is the empty text has a type, but no value.
        yield from (cell for cell in row if cell.value is not None or cell.data_type == "str")


def _sheet(formulas: "ReadOnlyWorksheet", results: "ReadOnlyWorksheet") -> _Sheet:
    """One sheet from its two readings: with its formulas, and with their stored results in their place."""
    sheet = _Sheet(formulas.title, rows=[], unevaluated=[])
    # The second reading is gone through only if there is a formula.
    stored = None
    for cell in _filled_cells(formulas):
        value = cell.value
        if cell.data_type == "f":
            if stored is None:
                stored = {(other.row, other.column): other.value for other in _filled_cells(results)}
            if (cell.row, cell.column) not in stored:
                sheet.unevaluated.append(cell.coordinate)
            value = stored.get((cell.row, cell.column), 0)
        sheet.rows.extend([] for _ in range(cell.row - len(sheet.rows)))
        row = sheet.rows[cell.row - 1]
        row += [None] * (cell.column - 1 - len(row))
        row.append(value)
    return sheet


def _sheets(content: bytes) -> list[_Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
                raise InputError("the workbook is too large once it is unpacked; save the table as CSV")
        with warnings.catch_warnings(action="ignore"):
            formulas, results = (
                openpyxl.load_workbook(
                    io.BytesIO(content), read_only=True, data_only=stored, keep_links=False
                )
                for stored in (False, True)
            )
            return list(map(_sheet, formulas.worksheets, results.worksheets))
    except InputError:
        raise
    # openpyxl passes on whatever the archive, the XML or its own classes raise.
    except Exception:
        raise InputError("this is an archive or a damaged workbook; save the table as CSV") from None


def _holds_a_table(sheet: _Sheet, hints: Hints) -> bool:
    """Whether a sheet has a row with two numbers under a header. A sheet that only lists parameters has none."""
    with suppress(InputError):
        cells = delimited.of_grid(islice(filter(None, sheet.rows), _SAMPLE), hints)
        rows = [row for _, row in cells.rows if not isinstance(row, str)]
        is_list = cells.row_word == "column" and len(rows) == 1
        return not is_list and any(sum(map(is_numeral, row)) > 1 for row in rows)
    return False


def _count_of_numbers(sheet: _Sheet) -> int:
    """How many cells in the first rows hold a number."""
    return sum(is_numeral(str(cell)) for row in islice(filter(None, sheet.rows), _SAMPLE) for cell in row)


def read(file: File, hints: Hints) -> Cells | None:
    if not file.content.startswith(b"PK\x03\x04"):
        return None
    sheets = [sheet for sheet in _sheets(file.content) if sheet.rows]
    if not sheets:
        raise InputError(NO_ROWS)
    tables = [sheet for sheet in sheets if _holds_a_table(sheet, hints)]
    if len(tables) > 1:
        titles = ", ".join(repr(sheet.title) for sheet in tables)
        raise InputError(f"several sheets hold a table ({titles}); save the one to grade as CSV")
    # With none, the likeliest sheet says what it lacks.
    sheet = tables[0] if tables else max(sheets, key=_count_of_numbers)
    if sheet.unevaluated:
        raise InputError(
            f"the formula in {sheet.unevaluated[0]} has no stored result; open the workbook and save it"
        )
    cells = delimited.of_grid(sheet.rows, hints)
    notes = [f"The table is on the sheet {sheet.title!r}."] if len(sheets) > 1 else []
    return cells._replace(notes=[*notes, *cells.notes])
