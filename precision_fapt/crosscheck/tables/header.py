"""Where a table of delimited text starts: at its header, or at the first row that fits the columns named."""

import re
from collections.abc import Sequence
from itertools import islice, product
from typing import NamedTuple

from precision_fapt.crosscheck.tables.cells import COMMENT, MOST_COLUMNS, NO_ROWS, Hints, Role
from precision_fapt.crosscheck.tables.fields import DELIMITERS, Line, split
from precision_fapt.crosscheck.tables.numerals import is_not_finite, is_numeral
from precision_fapt.crosscheck.tables.unit_rows import units_in, units_of_line, units_under
from precision_fapt.errors import InputError


def _is_data(row: Sequence[str], names: Sequence[Role | None]) -> bool:
    """Whether each numeric column holds a number, or the value column a failure."""
    used = [(cell, name) for cell, name in zip(row, names, strict=False) if name]
    if not any(is_numeral(cell) for cell, _ in used):
        return False
    return all(is_numeral(c) or is_not_finite(c) or name == "other" for c, name in used)


class Header(NamedTuple):
    """Of several lines that could be the header, the greatest is."""

    fits_next_row: bool
    known_names: int
    number: int
    delimiter: str
    headings: list[str]
    #: Those in a row below the headings, which is then the line of that ``number``.
    units: Sequence[str] = ()


def _has_index(rows: list[list[str]], headings: list[str]) -> bool:
    """Whether each row starts with a number of its own that has no heading, as in a printed pandas frame."""
    firsts = [row[0] for row in rows if len(row) == len(headings) + 1 and row[0].isdigit()]
    return len(set(firsts)) == len(rows) > 0


def _as_header(line: Line, next_line: Line, below: Sequence[str], hints: Hints) -> Header | None:
    """``below`` are the first lines after it that are no remarks."""
    number, text = line
    bare = re.sub(r"^\s*(?:[#!%]+|//) ?", "", text)
    for delimiter in DELIMITERS:
        headings = split(bare, delimiter)
        if len(headings) > MOST_COLUMNS:
            continue
        has_units = units_of_line(next_line[1], delimiter) is not None
        following = below[1:] if has_units and next_line[1] in below[:1] else below[:3]
        rows = [split(other, delimiter, len(headings)) for other in following]
        rows = [row for row in rows if any(map(is_numeral, row))]
        width = max(map(len, rows), default=0)
        if delimiter == " " and len(headings) > width > 1:
            headings = _joined_headings(text.strip("#!% "), headings, width)
        elif delimiter == "," and len(headings) > width > 1:
            headings = [heading.strip() for heading in re.split(r",(?![^(\[]*[)\]])", bare)]
        if delimiter == " " and text.startswith(" ") and bare == text and _has_index(rows, headings):
            headings = ["", *headings]
        names = [name for heading in headings if (name := hints.role(heading))]
        if not names or any(map(is_numeral, headings)) or (len(headings) < 2 and names != ["value"]):
            continue
        fits = width == len(headings) and any(map(is_numeral, split(following[0], delimiter)))
        if fits or ("value" in names and len(names) > 1 and not COMMENT.match(text)):
            if units := units_under(text, headings, next_line[1], delimiter):
                return Header(fits, len(names), next_line[0], delimiter, headings, units)
            return Header(fits, len(names), number, delimiter, headings)
    return None


def by_header(lines: list[Line], hints: Hints) -> Header | None:
    """The header, which may be in a comment."""
    found: list[Header] = []
    for k, line in enumerate(lines):
        if found and found[-1].fits_next_row and not hints.is_remark(line[1]):
            break
        following = list(islice((text for _, text in lines[k + 1 :] if not hints.is_remark(text)), 4))
        if (
            following
            and len(line[1].split())
            and hints.role(following[0].strip()) == "axis"
            and line[1][0] == " "
        ):
            # pandas prints the name of its index on a line of its own.
            line, following = (lines[k + 1][0], f"{following[0].strip()} {line[1]}"), following[1:]
        next_line = lines[k + 1] if k + 1 < len(lines) else (0, "")
        if not hints.is_statement(line[1]) and (header := _as_header(line, next_line, following, hints)):
            found.append(header)
    return max(found, default=None)


def _joined_headings(line: str, words: list[str], count: int) -> list[str]:
    """Headings with a space or a unit in them, where that makes their number right."""
    for pattern in (r"\s{2,}", r"\s+(?![\s(\[])", r"(?<![=,])(?<!\bRe|\bIm)\s+(?![\s(\[=]|\w+eV\b)"):
        if len(headings := re.split(pattern, line)) == count:
            return headings
    return words


def by_columns(lines: list[Line], names: list[Role | None], hints: Hints) -> tuple[int, str]:
    """The line before the first row, and the delimiter."""
    lines = [(number, line) for number, line in lines if not hints.is_remark(line)]
    # A row that is wrapped over lines has fewer cells on each than there are names.
    for least in (len(names), 2):
        for (k, (number, line)), delimiter in product(enumerate(lines), DELIMITERS):
            row = split(line, delimiter, len(names))
            if len(row) >= least and _is_data(row, names) and units_in(row) is None:
                broken = (earlier for earlier, text in lines[:k] if _is_broken_row(text, delimiter, len(row)))
                return next(broken, number) - 1, delimiter
    if not lines:
        raise InputError(NO_ROWS)
    raise InputError(f"line {lines[:2][-1][0]}: no row has numbers in the {len(names)} columns named")


def by_units(above: list[Line], delimiter: str, width: int, hints: Hints) -> Header | None:
    """A header whose names mean nothing to us, but whose units must not be lost. It ends the lines ``above``."""
    for number, line in above[-1:]:
        if units := units_of_line(line, delimiter):
            names = split(above[-2][1].lstrip("#!% "), delimiter) if len(above) > 1 else []
            if len(names) == width:
                units = units_under(above[-2][1], names, line, delimiter) or units
            return Header(True, 0, number, delimiter, [""] * max(width, len(units)), units)
        headings = split(line.lstrip("#!% "), delimiter)
        headings = _joined_headings(line.strip("#!% "), headings, width) if delimiter == " " else headings
        if len(headings) == width and re.search(r"\[.+\]|eV", line) and any(hints.unit(h) for h in headings):
            return Header(True, 0, number, delimiter, headings)
    return None


def has_no_rows(lines: list[Line], hints: Hints) -> bool:
    """Whether the lines hold no digit at all, or no row of numbers and then a header."""
    splits = [
        [split(text, delimiter)[:MOST_COLUMNS] for delimiter in DELIMITERS]
        for _, text in lines
        if not hints.is_remark(text)
        and all(units_of_line(text, delimiter) is None for delimiter in DELIMITERS)
    ]
    if not any(re.search(r"\d", cell) for rows in splits for cell in rows[0]):
        return True
    counts = [max(sum(map(is_numeral, row)) for row in rows) for rows in splits]
    return max(counts) < 2 and not counts[-1] and any(hints.role(cell) for row in splits[-1] for cell in row)


def _is_broken_row(line: str, delimiter: str, width: int) -> bool:
    """Whether a line above the first good row is a bad row, and must not pass for a title."""
    cells = split(line, delimiter)
    if units_in(cells) is not None:
        return False
    if len(cells) <= width and any(map(is_numeral, cells[: 1 if delimiter == " " else None])):
        return True
    wordless = not re.search(r"[^\W\d]{2}", line) and bool(re.match(r"\s*[-+]?\.?\d", line))
    return wordless or (len(cells) > 1 and all(map(is_not_finite, cells)))
