"""What every layout of a table comes down to: headings, and rows of text."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

Row = tuple[int, Sequence[str]]
#: The parameter, or "value", that a heading stands for; None for any other column.
Naming = Callable[[str], str | None]

#: A spreadsheet's #REF! or #N/A is a cell, not a comment. What gfortran says on its way out is no row.
COMMENT = re.compile(
    r"\s*\"?(?:#(?![A-Z/0-9]+[!?]|N/?[AV]\b|#+\s*[,;\t])|```|!|%|//|\(\*|--\s+[a-zA-Z]|Note: The following|STOP\b)"
)
NO_HEADER = "no header names the columns; add one such as 'L,value', or give --columns L,value"


class Cells(NamedTuple):
    """The headings, and each row with its line or, in JSON, its position."""

    header: Sequence[str]
    rows: Iterable[Row]
    unit: str = "line"
    #: What separates the cells of a line, and the lines above the table.
    delimiter: str = ""
    preamble: str = ""
