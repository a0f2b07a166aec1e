"""A table without a header may be right in another shape. It is then read so, or refused, but never blamed."""

from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from precision_fapt.crosscheck.grading.claims import Claims, Question
from precision_fapt.crosscheck.grading.grades import Standard, judge
from precision_fapt.crosscheck.grading.reading import claims_of
from precision_fapt.crosscheck.tables.cells import Cells, Row
from precision_fapt.crosscheck.tables.shapes import transposed
from precision_fapt.errors import InputError, PrecisionError

#: The shape is judged on this many lines, and a row is wrapped over at most this many.
_LINES, _MOST_WRAPPED = 24, 6


def _agrees(cells: Cells, question: Question, standard: Callable[[Claims], Standard]) -> bool:
    try:
        claims = claims_of(cells, question)
        quick = replace(standard(claims), engine="flint")
        return all(judge(claim, quick).passed for claim in claims.rows[:_LINES])
    except (InputError, PrecisionError):
        return False


def in_its_shape(
    read: Callable[[], Cells], question: Question, standard: Callable[[Claims], Standard]
) -> Cells:
    """The cells that ``read`` gives, transposed if only that makes them right."""
    cells = read()
    if cells.labelled:
        return cells
    head = list(islice(cells.rows, _LINES))
    rows = [row for _, row in head if not isinstance(row, str)]

    def agrees(chosen: list[Row], skipped: int = 0) -> bool:
        return _agrees(
            cells._replace(rows=chosen, header=[*["_"] * skipped, *cells.header]), question, standard
        )

    width, named = max(map(len, rows), default=0), len(cells.header)
    if not rows or agrees(head):
        return read()
    if len(rows) == len(head) < _LINES and len(rows) >= named and all(len(row) == width for row in rows):
        sideways = transposed(cells, rows)
        if width > 1 and _agrees(sideways, question, standard):
            return sideways
        if len(rows) == named < width - 1:
            raise InputError(
                f"the table has {named} lines of {width} numbers, and agrees neither as it stands nor transposed; "
                "give it a header, or name every column, with _ for those to skip"
            )
    if width > named and agrees(head, skipped=1):
        raise InputError(
            f"the first column seems to be an index; if so, give --columns _,{','.join(cells.header)}"
        )
    data = [row for row in head if not isinstance(row[1], str)]
    for count in range(2, min(_MOST_WRAPPED, len(data) // (1 if width > named else 2)) + 1):
        others = (row for k, row in enumerate(data) if k % count)
        if (
            len(head) in (_LINES, len(data) - len(data) % count)
            and agrees(data[::count])
            and not any(agrees([row]) for row in others)
        ):
            fields = sum(len(row) for row in rows[:count])
            raise InputError(
                f"only the first of every {count} lines agrees, so the rows may be wrapped; if they are, give "
                f"--columns {','.join([*cells.header, *['_'] * (fields - named)])}, and if not, add a header"
            )
    return read()
