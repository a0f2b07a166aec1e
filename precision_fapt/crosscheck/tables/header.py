"""Where a table of delimited text starts: at its header, or at the first row that fits the columns named."""

import re
from collections.abc import Sequence
from itertools import islice, product
from typing import NamedTuple

from precision_fapt.crosscheck.tables.cells import COMMENT, MOST_COLUMNS, NO_ROWS, Hints, Role
from precision_fapt.crosscheck.tables.decoding import Line
from precision_fapt.crosscheck.tables.fields import DELIMITERS, split, split_outside_brackets
from precision_fapt.crosscheck.tables.numerals import is_not_finite, is_numeral
from precision_fapt.crosscheck.tables.unit_rows import units_in, units_of_line, units_under
from precision_fapt.errors import InputError

#: A header is held against this many rows below it.
_ROWS_CHECKED = 3
#: Where headings with spaces in them may be cut, the safest first: at two spaces; before anything but a bracket;
#: and also neither round an equals sign, nor after Re or Im, nor before a unit.
_HEADING_GAPS = (r"\s{2,}", r"\s+(?![\s(\[])", r"(?<![=,])(?<!\bRe|\bIm)\s+(?![\s(\[=]|\w+eV\b)")


class Header(NamedTuple):
    """A line that may be the header of a table."""

    #: That of its line, or of the row of units below it.
    number: int
    delimiter: str
    headings: list[str]
    #: Those in a row below the headings.
    units: Sequence[str] = ()
    #: Whether rows of numbers follow that are as wide as it is.
    fits_next_row: bool = True
    #: How many of its headings we know.
    known_names: int = 0

    @property
    def rank(self) -> tuple[object, ...]:
        """Of several lines that could be the header, it is the one of the highest rank."""
        return (
            self.fits_next_row,
            self.known_names,
            self.number,
            self.delimiter,
            self.headings,
            list(self.units),
        )


def _has_index(rows: list[list[str]], headings: list[str]) -> bool:
    """Whether each row starts with a number of its own that has no heading, as in a printed pandas frame."""
    indices = {row[0] for row in rows if len(row) == len(headings) + 1 and row[0].isdigit()}
    return bool(rows) and len(indices) == len(rows)


def _joined_headings(line: str, words: list[str], count: int) -> list[str]:
    """The line as ``count`` headings, some with a space or a unit in them; else the ``words``, as they are."""
    for gap in _HEADING_GAPS:
        headings = re.split(gap, line.strip("#!% "))
        if len(headings) == count:
            return headings
    return words


def _as_header(
    line: Line, next_line: Line, below: Sequence[str], delimiter: str, hints: Hints
) -> Header | None:
    """A line as a header with this delimiter, if it can be one. ``below`` are the next lines that are no remarks."""
    uncommented = re.sub(r"^\s*(?:[#!%]+|//) ?", "", line.text)
    headings = split(uncommented, delimiter)
    if len(headings) > MOST_COLUMNS:
        return None
    starts_with_units = units_of_line(next_line.text, delimiter) is not None and next_line.text in below[:1]
    following = below[1:] if starts_with_units else below[:_ROWS_CHECKED]
    rows = [split(text, delimiter, len(headings)) for text in following]
    rows = [row for row in rows if any(map(is_numeral, row))]
    width = max(map(len, rows), default=0)
    # A heading may hold the delimiter, as "Q [GeV]" and "A(L,nu)" do.
    if len(headings) > width > 1 and delimiter == " ":
        headings = _joined_headings(line.text, headings, width)
    elif len(headings) > width > 1 and delimiter == ",":
        headings = split_outside_brackets(uncommented)
    is_indented = line.text.startswith(" ") and uncommented == line.text
    if delimiter == " " and is_indented and _has_index(rows, headings):
        headings = ["", *headings]
    roles = [role for role in map(hints.role, headings) if role]
    if not roles or any(map(is_numeral, headings)) or (len(headings) < 2 and roles != ["value"]):
        return None
    fits = width == len(headings) and any(map(is_numeral, split(following[0], delimiter)))
    speaks_for_itself = "value" in roles and len(roles) > 1 and not COMMENT.match(line.text)
    if not (fits or speaks_for_itself):
        return None
    units = units_under(line.text, headings, next_line.text, delimiter)
    number = next_line.number if units else line.number
    return Header(number, delimiter, headings, units or (), fits, len(roles))


def find_header(lines: list[Line], hints: Hints) -> Header | None:
    """The likeliest header among the first lines of a text. It may be in a comment."""
    candidates: list[Header] = []
    for k, line in enumerate(lines):
        if candidates and candidates[-1].fits_next_row and not hints.is_remark(line.text):
            break
        later = (other.text for other in lines[k + 1 :] if not hints.is_remark(other.text))
        below = list(islice(later, _ROWS_CHECKED + 1))
        next_line = lines[k + 1] if k + 1 < len(lines) else Line(0, "")
        is_indented = line.text.startswith(" ") and not line.text.isspace()
        if is_indented and below and hints.role(below[0].strip()) == "axis":
            # pandas prints the name of its index on a line of its own.
            index_name = below.pop(0).strip()
            line = Line(next_line.number, f"{index_name} {line.text}")
        if hints.is_statement(line.text):
            continue
        for delimiter in DELIMITERS:
            if header := _as_header(line, next_line, below, delimiter, hints):
                candidates.append(header)
                break
    return max(candidates, key=lambda header: header.rank, default=None)


def _is_data(row: Sequence[str], roles: Sequence[Role | None]) -> bool:
    """Whether a row has a number, and each column of an axis or a value holds one or a failure such as NaN."""
    used = [(cell, role) for cell, role in zip(row, roles, strict=False) if role]
    if not any(is_numeral(cell) for cell, _ in used):
        return False
    return all(is_numeral(cell) or is_not_finite(cell) or role == "other" for cell, role in used)


def _is_broken_row(line: str, delimiter: str, width: int) -> bool:
    """Whether a line above the first good row is a bad row, and must not pass for a title."""
    cells = split(line, delimiter)
    if units_in(cells) is not None:
        return False
    # Between spaces, a title too may have a number among its words.
    telling = cells[:1] if delimiter == " " else cells
    if len(cells) <= width and any(map(is_numeral, telling)):
        return True
    has_words = re.search(r"[^\W\d]{2}", line)
    starts_with_number = re.match(r"\s*[-+]?\.?\d", line)
    if starts_with_number and not has_words:
        return True
    return len(cells) > 1 and all(map(is_not_finite, cells))


def find_first_row(lines: list[Line], roles: list[Role | None], hints: Hints) -> tuple[int, str]:
    """The number of the line where a table without a header starts, and its delimiter.

    ``roles`` are those of the columns that the user has named.
    """
    lines = [line for line in lines if not hints.is_remark(line.text)]
    if not lines:
        raise InputError(NO_ROWS)
    # A row that is wrapped over lines has fewer cells on each than there are names.
    for least in (len(roles), 2):
        for (k, line), delimiter in product(enumerate(lines), DELIMITERS):
            row = split(line.text, delimiter, len(roles))
            if len(row) >= least and _is_data(row, roles) and units_in(row) is None:
                broken = (above for above in lines[:k] if _is_broken_row(above.text, delimiter, len(row)))
                return next(broken, line).number, delimiter
    # The first line may be a title.
    blamed = lines[1] if len(lines) > 1 else lines[0]
    raise InputError(f"line {blamed.number}: no row has numbers in the {len(roles)} columns named")


def header_of_units(above: list[Line], delimiter: str, width: int, hints: Hints) -> Header | None:
    """A header whose names mean nothing to us, but whose units must not be lost. It ends the lines ``above``."""
    if not above:
        return None
    number, line = above[-1]
    if units := units_of_line(line, delimiter):
        if len(above) > 1:
            names = split(above[-2].text.lstrip("#!% "), delimiter)
            if len(names) == width:
                units = units_under(above[-2].text, names, line, delimiter) or units
        return Header(number, delimiter, [""] * max(width, len(units)), units)
    headings = split(line.lstrip("#!% "), delimiter)
    if delimiter == " ":
        headings = _joined_headings(line, headings, width)
    if len(headings) == width and re.search(r"\[.+\]|eV", line) and any(map(hints.unit, headings)):
        return Header(number, delimiter, headings)
    return None


def _is_row_of_units(line: str) -> bool:
    return any(units_of_line(line, delimiter) is not None for delimiter in DELIMITERS)


def _splits(line: str) -> list[list[str]]:
    """The cells of a line for each delimiter."""
    return [split(line, delimiter)[:MOST_COLUMNS] for delimiter in DELIMITERS]


def has_no_rows(lines: list[Line], hints: Hints) -> bool:
    """Whether the lines hold no digit at all, or no row of numbers and then a header."""
    texts = [
        line.text for line in lines if not hints.is_remark(line.text) and not _is_row_of_units(line.text)
    ]
    splits = [_splits(text) for text in texts]
    if not any(re.search(r"\d", cell) for ways in splits for cell in ways[0]):
        return True
    numbers_in_line = [max(sum(map(is_numeral, cells)) for cells in ways) for ways in splits]
    ends_in_header = not numbers_in_line[-1] and any(
        hints.role(cell) for cells in splits[-1] for cell in cells
    )
    return max(numbers_in_line) < 2 and ends_in_header
