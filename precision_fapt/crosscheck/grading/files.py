"""A file's cells, read with our knowledge of headings, and under the user's names for its columns."""

from collections.abc import Sequence
from itertools import chain, repeat

from precision_fapt.crosscheck.grading.claims import AXES
from precision_fapt.crosscheck.grading.headings import meaning
from precision_fapt.crosscheck.grading.remarks import is_statement
from precision_fapt.crosscheck.tables.cells import Cells, Hints, Role
from precision_fapt.crosscheck.tables.formats import read_table
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities.table import QUANTITIES


def _role(heading: str) -> Role | None:
    """What the column under a heading holds, as far as the readers of the formats need to know."""
    name = meaning(heading).name
    if name is None:
        return None
    if name == "value":
        return "value"
    return "axis" if name in AXES else "other"


def _placed(names: Sequence[str], cells: Cells) -> list[str]:
    """The user's names at the positions of the file's own headings, with ``_`` for each other column."""
    own = [(heading.name, heading.imaginary) for heading in map(meaning, cells.header)]
    wanted = [(heading.name, heading.imaginary) for heading in map(meaning, names)]
    # Fewer or more names than columns, and the keys of JSON, have no order to go by.
    is_unordered = len(names) != len(own) or cells.row_word == "row"
    if is_unordered and "_" not in names and all(own.count(name) == 1 for name in wanted):
        return [names[wanted.index(name)] if name in wanted else "_" for name in own]
    # pandas leaves the heading of its index empty, and Markdown starts and ends each line with a bar.
    spare = 2 if cells.delimiter == "|" and names[0] != "_" else 1
    has_index = len(own) == len(names) + spare and cells.header[0] in ("", "index")
    header = ["_", *names] if has_index else list(names)
    return header + ["_"] * (len(own) - len(header))


def _named_by(cells: Cells, names: Sequence[str] | None) -> Cells:
    """The cells under the user's names. A file's own header still says where the columns are, and gives the units."""
    if names is None or not cells.labelled:
        return cells._replace(named_by_user=names is not None)
    units = chain((meaning(heading).unit for heading in cells.header), repeat(""))
    header = [
        f"{name} [{unit}]" if unit and name != "_" and not meaning(name).unit else name
        for name, unit in zip(_placed(names, cells), units, strict=False)
    ]
    return cells._replace(header=header, named_by_user=True)


def read_cells(content: bytes, names: Sequence[str] | None = None) -> Cells:
    """The cells of a file. ``names``, from ``--columns``, stand in for its header."""
    for name in names or ():
        if name != "_" and meaning(name).name is None:
            raise InputError(
                f"--columns has {quoted(name)}, which is no name that we know; take an option's name, value, "
                "error or imag, or _ to skip a column"
            )
    titles = {name: quantity.definition for name, quantity in QUANTITIES.items()}
    hints = Hints(names, _role, lambda heading: meaning(heading).unit, is_statement, titles)
    cells = read_table(content, hints)
    if cells.entries is not None:
        cells = cells._replace(header=["Q", "value"], quantity="alpha-s")
    return _named_by(cells, names)
