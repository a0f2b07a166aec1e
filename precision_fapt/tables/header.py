"""Where a table of delimited text starts: at its header, or at the first row that fits the columns named."""

import re
from collections.abc import Sequence
from itertools import islice, product
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.tables.cells import COMMENT, Hints, Role
from precision_fapt.tables.fields import DELIMITERS, Line, split
from precision_fapt.tables.numerals import is_not_finite, is_numeral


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


def _has_index(rows: list[list[str]], headings: list[str]) -> bool:
    """Whether each row starts with a number of its own that has no heading, as in a printed pandas frame."""
    firsts = [row[0] for row in rows if len(row) == len(headings) + 1 and row[0].isdigit()]
    return len(set(firsts)) == len(rows) > 0


def _as_header(line: Line, following: Sequence[str], hints: Hints) -> Header | None:
    number, text = line
    bare = re.sub(r"^\s*(?:[#!%]+|//) ?", "", text)
    for delimiter in DELIMITERS:
        headings = split(bare, delimiter)
        rows = [row for row in (split(below, delimiter) for below in following) if any(map(is_numeral, row))]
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
            return Header(fits, len(names), number, delimiter, headings)
    return None


def by_header(lines: list[Line], hints: Hints) -> Header | None:
    """The header, which may be in a comment."""
    found: list[Header] = []
    for k, line in enumerate(lines):
        if found and found[-1].fits_next_row and not hints.is_remark(line[1]):
            break
        following = list(islice((text for _, text in lines[k + 1 :] if not hints.is_remark(text)), 3))
        if (
            following
            and len(line[1].split())
            and hints.role(following[0].strip()) == "axis"
            and line[1][0] == " "
        ):
            # pandas prints the name of its index on a line of its own.
            line, following = (lines[k + 1][0], f"{following[0].strip()} {line[1]}"), following[1:]
        found += filter(None, [None if hints.is_statement(line[1]) else _as_header(line, following, hints)])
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
            row = split(line, delimiter)
            if len(row) >= least and _is_data(row, names):
                broken = (earlier for earlier, text in lines[:k] if _is_broken_row(text, delimiter, len(row)))
                return next(broken, number) - 1, delimiter
    if not lines:
        raise InputError("the table has no rows")
    raise InputError(f"line {lines[:2][-1][0]}: no row has numbers in the {len(names)} columns named")


def with_units(above: list[Line], delimiter: str, width: int, hints: Hints) -> Header | None:
    """A header whose names mean nothing to us, but whose units must not be lost."""
    for number, line in above:
        headings = split(line.lstrip("#!% "), delimiter)
        headings = _joined_headings(line.strip("#!% "), headings, width) if delimiter == " " else headings
        if len(headings) == width and re.search(r"\[.+\]|eV", line) and any(hints.unit(h) for h in headings):
            return Header(True, 0, number, delimiter, headings)
    return None


def _is_broken_row(line: str, delimiter: str, width: int) -> bool:
    """Whether a line above the first good row is a bad row, and must not pass for a title."""
    cells = split(line, delimiter)
    if len(cells) <= width and any(map(is_numeral, cells[: 1 if delimiter == " " else None])):
        return True
    wordless = not re.search(r"[^\W\d]{2}", line) and bool(re.match(r"\s*[-+]?\.?\d", line))
    return wordless or (len(cells) > 1 and all(map(is_not_finite, cells)))
