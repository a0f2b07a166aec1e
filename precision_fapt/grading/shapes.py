"""Tables whose lines are not simply their rows: wrapped, transposed, or with an index or a count in front."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from precision_fapt.errors import InputError
from precision_fapt.grading.headings import meaning
from precision_fapt.tables.cells import Cells, Row


def named_by(cells: Cells, names: Sequence[str] | None) -> Cells:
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
        # pandas leaves the heading of its index empty.
        index = ["_"] * (len(own) == len(names) + 1 and cells.header[0] in ("", "index"))
        header = [*index, *names, *["_"] * (len(own) - len(names) - len(index))]
    units = chain((meaning(heading).unit for heading in cells.header), [""] * len(header))
    kept = [
        f"{name} [{unit}]" if unit and name != "_" and not meaning(name).unit else name
        for name, unit in zip(header, units, strict=False)
    ]
    return cells._replace(header=kept, named_by_user=True)


def unwrapped(rows: Iterator[Row], width: int) -> Iterator[Row]:
    """Lines joined into rows of ``width`` cells, if the first ones are short of it and add up to it."""
    head = list(islice(rows, 40))
    lengths = [len(row) for _, row in head if not isinstance(row, str)]
    count = next((k for k in range(2, 9) if sum(lengths[:k]) == width and len(lengths) >= k), 0)
    if width < 3 or not count or any(a != b for a, b in zip(lengths, lengths[count:], strict=False)):
        yield from chain(head, rows)
        return
    start, cells = 0, list[str]()
    for number, row in chain(head, rows):
        if isinstance(row, str):
            yield number, row
            continue
        start, cells = start if cells else number, [*cells, *row]
        if len(cells) >= width:
            yield start, cells
            cells = []
    if cells:
        raise InputError(f"line {start}: the last row has {len(cells)} of its {width} fields")


def transposed(cells: Cells, rows: Sequence[Sequence[str]]) -> Cells:
    """The table whose columns are these lines."""
    if len({len(row) for row in rows}) > 1:
        raise InputError("the table seems transposed, but its lines differ in length")
    note = "The table is transposed: each line holds a column."
    columns = list(enumerate(zip(*rows, strict=True), 1))
    return cells._replace(rows=columns, unit="column", delimiter="", notes=[*cells.notes, note])
