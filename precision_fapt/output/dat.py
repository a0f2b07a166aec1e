"""A table as columns of plain decimals, with all else behind #, in ASCII. `crosscheck/tables/dat.py` reads it back.

# euclidean: ...
# nu = 1, loops = 1
# in the column nf: -1 = global
# precision-fapt/dat/1
# L  nf  value    error
  2  3   0.34348  2.5e-6
"""

import re
import sys
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from precision_fapt.numerics.exact import gaussian, spell
from precision_fapt.output.ascii import in_ascii
from precision_fapt.output.tables import LEFT_OUT, Table, one_line
from precision_fapt.quantities.options.parameters import OPTIONS

#: The line above the names of the columns.
DAT_SCHEMA = "precision-fapt/dat/1"
#: How a line starts that says which number stands for which word.
LEGEND = "in the column"
#: How a comment goes on in the next line.
CONTINUED = "#   "

#: Comments are folded, so that a program's buffer for a row holds them too.
_FOLDING = textwrap.TextWrapper(100, "# ", CONTINUED, break_long_words=False, break_on_hyphens=False)
_DECIMAL = re.compile(r"-?\d+(?:\.\d+)?(?:e[+-]?\d+)?")
_COMPLEX = re.compile(r"-?\d.*i")
#: The words that are switches, or stand among numbers that are never negative.
_CODES = {"yes": 1, "true": 1, "no": 0, "false": 0, "global": -1, "all": -1, "": -1}
_BEYOND_DOUBLES = (
    "Some numbers lie outside 1e-308 to 1e308. A program in doubles reads them as 0 or inf, or stops."
)


class _Column(NamedTuple):
    """A column of decimals, with the number that stands for each word."""

    name: str
    cells: Sequence[str]
    codes: Mapping[str, int] = {}


def _codes(name: str, words: Sequence[str]) -> dict[str, int]:
    """The number for each word: its place among the choices of the option, or else among the words."""
    choices = OPTIONS[name].choices if name in OPTIONS else [word for word in words if word not in _CODES]
    return {word: _CODES[word] if word in _CODES else choices.index(word) + 1 for word in words}


def _decimal_columns(name: str, cells: Sequence[str]) -> list[_Column]:
    """One column in decimals; or two, if it is that of a complex input."""
    words = list(dict.fromkeys(cell for cell in cells if cell != LEFT_OUT and not _DECIMAL.fullmatch(cell)))
    if any(map(_COMPLEX.fullmatch, words)):
        numbers = [gaussian(cell) for cell in cells]
        return [
            _Column(f"Re({name})", [spell(number.real) for number in numbers]),
            _Column(f"Im({name})", [spell(number.imag) for number in numbers]),
        ]
    codes = _codes(name, words)
    return [_Column(name, [str(codes.get(cell, cell)) for cell in cells], codes)]


def _legend(column: _Column) -> str:
    meanings = (f"{code} = {word or 'none'}" for word, code in column.codes.items())
    return f"{LEGEND} {column.name}: {', '.join(meanings)}"


def _is_beyond_doubles(cell: str) -> bool:
    if cell in ("0", LEFT_OUT):
        return False
    return not sys.float_info.min <= abs(float(cell)) <= sys.float_info.max


def _comments(lines: Sequence[str]) -> Iterator[str]:
    for line in lines:
        # No-break spaces keep each name with its value.
        text = in_ascii(one_line(line)).replace(" = ", "\xa0=\xa0")
        yield from (folded.replace("\xa0", " ") for folded in _FOLDING.wrap(text))


def _aligned(columns: Sequence[_Column]) -> Iterator[str]:
    """The names and the rows. A row that lacks a value is a comment."""
    widths = [max(len(column.name), *map(len, column.cells)) for column in columns]
    layout = "  ".join(f"%-{width}s" for width in widths)
    yield f"# {layout % tuple(column.name for column in columns)}".rstrip()
    for row in zip(*(column.cells for column in columns), strict=True):
        yield f"{'#' if LEFT_OUT in row else ' '} {layout % row}".rstrip()


def dat_text(table: Table) -> str:
    """The table as a file for C, Fortran, gnuplot or NumPy. Its numbers must be decimals already."""
    given = zip(table.header, zip(*table.rows, strict=True), strict=True)
    columns = [column for name, cells in given for column in _decimal_columns(name, cells)]
    above = [*table.above, *(_legend(column) for column in columns if column.codes)]
    if any(any(map(_is_beyond_doubles, column.cells)) for column in columns if column.name != "error"):
        above.append(_BEYOND_DOUBLES)
    return "\n".join([*_comments([*above, DAT_SCHEMA]), *_aligned(columns), *_comments(table.below), ""])
