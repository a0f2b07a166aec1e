"""What every layout of a table comes down to: headings, and rows of text."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

#: A line or a position, with its cells; or with the text of a remark that stands between rows.
Row = tuple[int, Sequence[str] | str]

#: A spreadsheet's #REF! or #N/A is a cell, not a comment. What gfortran says on its way out is no row.
COMMENT = re.compile(
    r"\s*\"?(?:#(?![A-Z/0-9]+[!?]|N/?[AV]\b|#+\s*[,;\t])|```|!|%|//|\(\*|--\s+[a-zA-Z]|Note: The following|STOP\b"
    r"|\[\d+ rows x \d+ columns\])"
)
NO_HEADER = "no header names the columns; add one such as 'L,value', or give --columns L,value"
ABBREVIATED = "rows or columns were left out when this was printed ('...'); print it whole, or save it as CSV"


class Cells(NamedTuple):
    """The headings, and each row with its line or, in JSON, its position."""

    header: Sequence[str]
    rows: Iterable[Row]
    unit: str = "line"
    #: What separates the cells of a line, and the lines above the table.
    delimiter: str = ""
    preamble: Sequence[str] = ()
    #: False where the headings are the user's, so that nothing confirms the shape.
    labelled: bool = True
    named_by_user: bool = False
    #: What the file says of itself: its quantity, and parameters as text.
    quantity: str | None = None
    stated: Mapping[str, str] = {}
    #: Whether `fapt eval` wrote it, with every input exact.
    is_ours: bool = False
    notes: Sequence[str] = ()
