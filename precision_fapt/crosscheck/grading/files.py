"""A file's cells, read with our knowledge of headings, and under the user's names for its columns."""

from collections.abc import Sequence
from itertools import chain

from precision_fapt.crosscheck.grading.claims import AXES
from precision_fapt.crosscheck.grading.headings import meaning
from precision_fapt.crosscheck.grading.lhapdf import with_scheme
from precision_fapt.crosscheck.grading.remarks import is_statement
from precision_fapt.crosscheck.tables.cells import Cells, Hints, Role
from precision_fapt.crosscheck.tables.formats import read_table
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities.table import QUANTITIES


def _role(heading: str) -> Role | None:
    name = meaning(heading).name
    if name is None:
        return None
    return "value" if name == "value" else "axis" if name in AXES else "other"


def _named_by(cells: Cells, names: Sequence[str] | None) -> Cells:
    """The user's names for the columns. A file's own header still says where they are, and gives the units."""
    if names is None or not cells.labelled:
        return cells._replace(named_by_user=names is not None)
    own, wanted = ([(m.name, m.imaginary) for m in map(meaning, row)] for row in (cells.header, names))
    # The keys of JSON have no order.
    if (
        (len(names) != len(own) or cells.unit == "row")
        and "_" not in names
        and all(own.count(name) == 1 for name in wanted)
    ):
        header = [names[wanted.index(name)] if name in wanted else "_" for name in own]
    else:
        # pandas leaves the heading of its index empty, and Markdown starts and ends each line with a bar.
        spare = 2 if cells.delimiter == "|" and names[0] != "_" else 1
        index = ["_"] if len(own) == len(names) + spare and cells.header[0] in ("", "index") else []
        header = [*index, *names, *["_"] * (len(own) - len(names) - len(index))]
    units = chain((meaning(heading).unit for heading in cells.header), [""] * len(header))
    kept = [
        f"{name} [{unit}]" if unit and name != "_" and not meaning(name).unit else name
        for name, unit in zip(header, units, strict=False)
    ]
    return cells._replace(header=kept, named_by_user=True)


def read_cells(content: bytes, names: Sequence[str] | None = None) -> Cells:
    """The cells of a file. ``names`` stand in for its header."""
    for name in names or ():
        if name != "_" and meaning(name).name is None:
            raise InputError(
                f"--columns has {quoted(name)}, which is no name that we know; take an option's name, value, "
                "error or imag, or _ to skip a column"
            )
    titles = {name: quantity.definition for name, quantity in QUANTITIES.items()}
    cells = read_table(
        content, Hints(names, _role, lambda heading: meaning(heading).unit, is_statement, titles)
    )
    return _named_by(cells if cells.entries is None else with_scheme(cells, cells.entries), names)
