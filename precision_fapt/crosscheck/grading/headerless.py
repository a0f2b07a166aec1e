"""A table without a header may be right in another shape. It is then read so, or refused, but never blamed."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice

from precision_fapt.crosscheck.grading.claims import Claims, Question
from precision_fapt.crosscheck.grading.files import read_cells
from precision_fapt.crosscheck.grading.grades import Standard, judge, standard_for
from precision_fapt.crosscheck.grading.reading import claims_of
from precision_fapt.crosscheck.tables.cells import Cells, Row
from precision_fapt.crosscheck.tables.shapes import transposed
from precision_fapt.errors import InputError, PrecisionError, located

#: The shape is judged on this many lines.
_SAMPLE = 24
#: A row may be wrapped over this many lines.
_MOST_WRAPPED = 6


class _Trial:
    """The first lines of a table, which are read in several shapes and held against our values."""

    def __init__(self, cells: Cells, question: Question, standard: Callable[[Claims], Standard]) -> None:
        self._cells = cells
        self._question = question
        self._standard = standard
        #: The first lines, with any remarks between them; those that are rows; and the cells of these.
        self.head = list(islice(cells.rows, _SAMPLE))
        self._numbered = [line for line in self.head if not isinstance(line[1], str)]
        self.rows = [row for _, row in self._numbered]
        self._width = max(map(len, self.rows), default=0)
        self._named = len(cells.header)

    def _passes(self, cells: Cells) -> bool:
        try:
            claims = claims_of(cells, self._question)
            quick = replace(self._standard(claims), engine="flint")
            return all(judge(claim, quick).passed for claim in claims.rows[:_SAMPLE])
        except (InputError, PrecisionError):
            return False

    def agrees(self, lines: list[Row], skipped: int = 0) -> bool:
        """Whether these lines pass, once their first ``skipped`` columns are left out."""
        return self._passes(self._cells._replace(rows=lines, header=[*["_"] * skipped, *self._cells.header]))

    def transposed(self) -> Cells | None:
        """The transposed table, if that passes. One that looks transposed and fails is refused."""
        is_whole = len(self.rows) == len(self.head) < _SAMPLE
        is_rectangle = all(len(row) == self._width for row in self.rows)
        if not (is_whole and is_rectangle and len(self.rows) >= self._named):
            return None
        sideways = transposed(self._cells, self.rows)
        if self._width > 1 and self._passes(sideways):
            return sideways
        if len(self.rows) == self._named < self._width - 1:
            raise InputError(
                f"the table has {self._named} lines of {self._width} numbers, and agrees neither as it stands nor "
                "transposed; give it a header, or name every column, with _ for those to skip"
            )
        return None

    def refuse_an_index(self) -> None:
        """Raise if the table passes without its first column."""
        if self._width > self._named and self.agrees(self.head, skipped=1):
            raise InputError(
                f"the first column seems to be an index; if so, give --columns _,{','.join(self._cells.header)}"
            )

    def refuse_wrapped_rows(self) -> None:
        """Raise if the first of every few lines passes, and no other does."""
        lines = self._numbered
        # Lines that are no wider than the names are taken for wrapped only if that makes two rows.
        longest = len(lines) if self._width > self._named else len(lines) // 2
        for count in range(2, min(_MOST_WRAPPED, longest) + 1):
            fills_its_rows = len(self.head) in (_SAMPLE, len(lines) - len(lines) % count)
            others = (line for k, line in enumerate(lines) if k % count)
            if (
                fills_its_rows
                and self.agrees(lines[::count])
                and not any(self.agrees([line]) for line in others)
            ):
                unnamed = sum(len(row) for row in self.rows[:count]) - self._named
                names = [*self._cells.header, *["_"] * unnamed]
                raise InputError(
                    f"only the first of every {count} lines agrees, so the rows may be wrapped; if they are, give "
                    f"--columns {','.join(names)}, and if not, add a header"
                )


def in_its_shape(
    read: Callable[[], Cells], question: Question, standard: Callable[[Claims], Standard]
) -> Cells:
    """The cells of a table, transposed if only that makes them right.

    ``read`` gives the cells anew at each call, since their rows can be gone through only once.
    ``standard`` gives the standard for the claims of a shape that is tried.
    """
    cells = read()
    if cells.labelled:
        return cells
    trial = _Trial(cells, question, standard)
    if trial.rows and not trial.agrees(trial.head):
        if sideways := trial.transposed():
            return sideways
        trial.refuse_an_index()
        trial.refuse_wrapped_rows()
    return read()


def claims_in(
    content: bytes, name: str, columns: str | None, question: Question, rtol: Fraction, engine: str
) -> Claims:
    """What the file of this ``name`` claims. ``columns`` names its columns, with commas between them."""
    # A comma in brackets, as in A(L, nu), parts no names.
    names = None if columns is None else [each.strip() for each in re.split(r",(?![^(\[]*[)\]])", columns)]
    standard = partial(standard_for, rtol=rtol, dps=1, engine=engine)
    try:
        return claims_of(in_its_shape(partial(read_cells, content, names), question, standard), question)
    except InputError as failure:
        raise located(failure, name) from None
