"""The formats that are read. Each reader returns None for a file that is not its own."""

from collections.abc import Callable

from precision_fapt.crosscheck.tables import (
    dat,
    delimited,
    json_text,
    latex,
    lhapdf,
    lists,
    npy,
    printed,
    workbook,
)
from precision_fapt.crosscheck.tables.cells import MOST_COLUMNS, TOO_LARGE, Cells, Hints
from precision_fapt.crosscheck.tables.decoding import File
from precision_fapt.errors import InputError

#: In the order in which they are asked. The last takes any text.
READERS: tuple[Callable[[File, Hints], Cells | None], ...] = (
    npy.read,
    workbook.read,
    dat.read,
    lhapdf.read,
    latex.read,
    printed.read,
    json_text.read,
    lists.read,
    delimited.read,
)


def read_table(content: bytes, hints: Hints) -> Cells:
    """The cells of a file, whose format is told by its content and never by its name."""
    file = File(content)
    attempts = (read(file, hints) for read in READERS)
    cells = next(cells for cells in attempts if cells is not None)
    if len(cells.header) > MOST_COLUMNS:
        raise InputError(TOO_LARGE)
    return cells
