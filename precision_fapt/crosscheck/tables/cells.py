"""What a reader is given, and what every format comes down to: headings, and rows of text."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

#: The number of a row with its cells, or the number of a line with the remark on it that stands between rows.
Row = tuple[int, Sequence[str] | str]

#: How a comment starts. A spreadsheet's #REF! or #N/A is a cell, not a comment.
#: What gfortran prints as it stops, and pandas below a frame, counts as one.
COMMENT = re.compile(
    r"\s*\"?(?:#(?![A-Z/0-9]+[!?]|N/?[AV]\b|#+\s*[,;\t])|```|!|%|//|\(\*|--\s+[a-zA-Z]|Note: The following|STOP\b"
    r"|\[\d+ rows x \d+ columns\])"
)
MOST_CELLS = 10_000_000
MOST_COLUMNS = 1_000
#: The most brackets within one another.
DEEPEST = 20

NO_ROWS = "the table has no rows"
TOO_LARGE = f"a table is limited to {MOST_CELLS:,} cells in {MOST_COLUMNS:,} columns"
TOO_DEEP = f"brackets are nested too deeply for a table; the limit is {DEEPEST}"
NO_HEADER = "no header names the columns; add one such as 'L,value', or give --columns L,value"
ABBREVIATED = "rows or columns were left out when this was printed ('...'); print it whole, or save it as CSV"


#: What a column holds. An axis is an input that a table may run along; "other" is any other input, or an error.
Role = Literal["axis", "value", "other"]


class Hints(NamedTuple):
    """What the caller knows of the words in a table, by which a header is told from a title."""

    #: The user's names for the columns, which stand in for a missing header.
    columns: Sequence[str] | None
    #: What the column under a heading holds, if the heading is known.
    role: Callable[[str], Role | None]
    #: The unit that a heading states.
    unit: Callable[[str], str]
    #: Whether a line only sets parameters, as ``nu = 2`` does.
    is_statement: Callable[[str], bool]
    #: The definition of each quantity by its name. Our own tables start with the two.
    titles: Mapping[str, str]

    def is_remark(self, line: str) -> bool:
        return bool(COMMENT.match(line)) or self.is_statement(line)


class Cells(NamedTuple):
    """A table as text: its headings and its rows, with what else the file says of it."""

    header: Sequence[str]
    #: These may be read as they are asked for, and then only once.
    rows: Iterable[Row]
    #: What the rows' numbers count, for messages: "line", "row", "column" or "entry".
    row_word: str = "line"
    #: What separates the cells of a line.
    delimiter: str = ""
    #: The lines above the table.
    preamble: Sequence[str] = ()
    #: Whether the file has a header of its own. Without one, nothing confirms the shape of the table.
    labelled: bool = True
    #: Whether the user has named the columns.
    named_by_user: bool = False
    #: What the file says of itself: its quantity, and parameters as text.
    quantity: str | None = None
    stated: Mapping[str, str] = {}
    #: The options that have served to make these rows, and are no inputs of them.
    used_options: tuple[str, ...] = ()
    #: Whether `fapt eval` wrote it, with every input exact.
    is_ours: bool = False
    #: Sentences on how the file was read.
    notes: Sequence[str] = ()
    #: The bits of the binary type of each column, or of all; 0 for a double or more.
    bits: Sequence[int] = (0,)
    #: The other keys of an LHAPDF file, each with its text; None in every other format.
    entries: Mapping[str, str] | None = None
