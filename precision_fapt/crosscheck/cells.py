"""What every layout of a table comes down to: headings, and rows of text."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

Row = tuple[int, Sequence[str]]
#: The parameter, or "value", that a heading stands for; None for any other column.
Naming = Callable[[str], str | None]

COMMENT = re.compile(r"\s*\"?(?:#(?!(?:N/A|NUM|DIV|VALUE))|```|!|%|//|\(\*|--\s+[a-zA-Z])")
NO_HEADER = "no header names the columns; add one such as 'L,value', or give --columns L,value"


class Cells(NamedTuple):
    """The headings, and each row with its line or, in JSON, its position."""

    header: Sequence[str]
    rows: Iterable[Row]
    unit: str = "line"
