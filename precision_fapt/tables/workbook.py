"""Excel workbooks. Formulas are not run; their stored results are read.

   A     B
1  L     value
2  -1.5  =1/A2-1/(EXP(A2)-1)
"""

import io
import warnings
import zipfile

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_FILE_BYTES
from precision_fapt.tables import delimited
from precision_fapt.tables.cells import Cells, Hints
from precision_fapt.tables.decoding import File


def read(file: File, hints: Hints) -> Cells | None:
    if not (content := file.content).startswith(b"PK\x03\x04"):
        return None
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
    return delimited.of_grid(sheets[0].values if sheets else (), hints)
