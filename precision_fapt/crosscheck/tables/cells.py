"""What a reader is given, and what every format comes down to: headings, and rows of text."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

#: A line or a position, with its cells; or with the text of a remark that stands between rows.
Row = tuple[int, Sequence[str] | str]

#: A spreadsheet's #REF! or #N/A is a cell, not a comment. What gfortran says on its way out is no row.
COMMENT = re.compile(
    r"\s*\"?(?:#(?![A-Z/0-9]+[!?]|N/?[AV]\b|#+\s*[,;\t])|```|!|%|//|\(\*|--\s+[a-zA-Z]|Note: The following|STOP\b"
    r"|\[\d+ rows x \d+ columns\])"
)
#: The most cells in a table, columns in it, and brackets within one another.
MOST_CELLS, MOST_COLUMNS, DEEPEST = 10_000_000, 1_000, 20

NO_ROWS = "the table has no rows"
TOO_LARGE = f"a table is limited to {MOST_CELLS:,} cells in {MOST_COLUMNS:,} columns"
TOO_DEEP = f"brackets are nested too deeply for a table; the limit is {DEEPEST}"
NO_HEADER = "no header names the columns; add one such as 'L,value', or give --columns L,value"
ABBREVIATED = "rows or columns were left out when this was printed ('...'); print it whole, or save it as CSV"


#: An axis is an input that a table may run along.
Role = Literal["axis", "value", "other"]


class Hints(NamedTuple):
    """What the caller knows of the words in a table, by which a header is told from a title."""

    #: The user's names for the columns, which stand in for a missing header.
    columns: Sequence[str] | None
    #: What the column under a heading holds, if the heading is known, and its unit.
    role: Callable[[str], Role | None]
    unit: Callable[[str], str]
    #: Whether a line only sets parameters, as ``nu = 2`` does.
    is_statement: Callable[[str], bool]
    #: The name and the definition with which each of our own tables starts.
    titles: Mapping[str, str]

    def is_remark(self, line: str) -> bool:
        return bool(COMMENT.match(line)) or self.is_statement(line)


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
    #: The bits of the binary type of each column, or of all; 0 for a double or more.
    bits: Sequence[int] = (0,)
    #: The other keys of an LHAPDF file, each with its text; None in every other format.
    entries: Mapping[str, str] | None = None
