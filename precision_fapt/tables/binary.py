"""NumPy's .npy files and Excel workbooks, as tab-separated text. Neither is allowed to run code."""

import io
import warnings
import zipfile
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_FILE_BYTES


def _lines(rows: Any) -> str:
    return "\n".join("\t".join(" ".join(("" if x is None else str(x)).split()) for x in row) for row in rows)


def _array(content: bytes) -> str:
    import numpy

    try:
        array = numpy.load(io.BytesIO(content), allow_pickle=False)
    except (ValueError, OSError, EOFError, MemoryError, SyntaxError) as failure:
        cause = "holds Python objects, which are not loaded" if "pickle" in str(failure) else "is damaged"
        raise InputError(f"this .npy file {cause}; save an array of numbers") from None
    if array.dtype.names and array.ndim == 1:
        return _lines([array.dtype.names, *array])
    if array.ndim != 2:
        raise InputError(f"the array has the shape {array.shape}, where a table needs rows and columns")
    return _lines(array)


def _workbook(content: bytes) -> str:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise zipfile.BadZipFile
            if sum(entry.file_size for entry in archive.infolist()) > 4 * MAX_FILE_BYTES:
                raise InputError("the workbook is too large once it is unpacked; save the table as CSV")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), data_only=x) for x in (True, False)
            )
    except InputError:
        raise
    except Exception:
        raise InputError("this is an archive or a damaged workbook; save the table as CSV") from None
    sheets = [sheet for sheet in values.worksheets if any(x is not None for row in sheet.values for x in row)]
    if len(sheets) > 1:
        raise InputError(f"the workbook has {len(sheets)} sheets with content; save the one to grade as CSV")
    for sheet in sheets:
        for cell in (
            cell for row in formulas[sheet.title].iter_rows() for cell in row if cell.data_type == "f"
        ):
            if sheet[cell.coordinate].value is None:
                raise InputError(
                    f"the formula in {cell.coordinate} has no stored result; open the workbook and save it"
                )
    return "".join(_lines(sheet.values) for sheet in sheets)


def binary_text(content: bytes) -> str | None:
    """The table in a binary file, or None if the file is text."""
    if content.startswith(b"\x93NUMPY"):
        return _array(content)
    return _workbook(content) if content.startswith(b"PK\x03\x04") else None
