"""Tables as lines of cells: CSV, TSV and aligned columns, below any title."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from precision_fapt.crosscheck.cells import COMMENT, NO_HEADER, Cells, Naming, Row
from precision_fapt.crosscheck.decoding import numbered_lines
from precision_fapt.crosscheck.numerals import is_not_finite, is_numeral, without_maple_floats
from precision_fapt.errors import InputError

Line = tuple[int, str]

#: In order of trust: a comma may be a decimal mark, and a space may be padding.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_RULE = re.compile(r"[\s\-=+|:_,;\"─━]*")
#: The header or the first row must be among this many lines.
_PREAMBLE = 200


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])]


def _is_data(row: Sequence[str], names: Sequence[str | None]) -> bool:
    """Whether each numeric column holds a number, or the value column a failure."""
    used = [(row[k] if k < len(row) else "", name) for k, name in enumerate(names) if name]
    if not any(is_numeral(cell) for cell, _ in used):
        return False
    return all(is_numeral(c) or is_not_finite(c) or name not in ("L", "Q2", "s", "value") for c, name in used)


def _by_header(lines: list[Line], naming: Naming) -> tuple[int, str, list[str]] | None:
    """The line of the header, the delimiter and the headings. The header may be in a comment."""
    found = []
    for k, (number, line) in enumerate(lines):
        following = next((text for _, text in lines[k + 1 :] if not COMMENT.match(text)), None)
        commented = bool(COMMENT.match(line))
        for delimiter in _DELIMITERS:
            header = _split(re.sub(r"^\s*(?:[#!%]+|//) ?", "", line), delimiter)
            row = _split(following or "", delimiter)
            if delimiter == " " and len(header) > len(row) > 1:
                header = _joined_headings(line.strip("#!% "), header, len(row))
            names = [naming(heading) for heading in header]
            if not any(names) or any(map(is_numeral, header)) or (len(header) < 2 and names != ["value"]):
                continue
            complete = "value" in names and sum(map(bool, names)) > 1 and not commented
            if complete or (any(map(is_numeral, row)) and len(row) == len(header)):
                found.append(
                    (
                        len(row) == len(header) and any(map(is_numeral, row)),
                        sum(map(bool, names)),
                        number,
                        delimiter,
                        header,
                    )
                )
                break
        if not commented and found and found[-1][0] and found[-1][2] < number:
            break
    return max(found)[2:] if found else None


def _joined_headings(line: str, words: list[str], count: int) -> list[str]:
    """Headings with a space or a unit in them, where that makes their number right."""
    for pattern in (r"\s{2,}", r"\s+(?![\s(\[])"):
        if len(headings := re.split(pattern, line)) == count:
            return headings
    return words


def _by_columns(lines: list[Line], names: list[str | None]) -> tuple[int, str]:
    """The line before the first row, and the delimiter."""
    lines = [(number, line) for number, line in lines if not COMMENT.match(line)]
    for k, (number, line) in enumerate(lines):
        for delimiter in _DELIMITERS:
            row = _split(line, delimiter)
            if len(row) >= len(names) and _is_data(row, names):
                # A broken first row must not pass for a title.
                for earlier, text in lines[:k]:
                    title = _split(text, delimiter)
                    if len(title) <= len(row) and any(
                        map(is_numeral, title[: 1 if delimiter == " " else None])
                    ):
                        return earlier - 1, delimiter
                return number - 1, delimiter
    if not lines:
        raise InputError("the table has no rows")
    raise InputError(
        f"line {lines[-1][0] if len(lines) < 3 else lines[1][0]}: no row has numbers in the {len(names)} columns named"
    )


def delimited(text: str, columns: Sequence[str] | None, naming: Naming) -> Cells:
    """The cells. ``columns`` stands in for a header."""

    def content() -> Iterator[Line]:
        for number, line in numbered_lines(text):
            if not _RULE.fullmatch(line):
                yield (
                    number,
                    without_maple_floats(line if COMMENT.match(line) else re.sub(r' +[#!] [^"]*$', "", line)),
                )

    head = list(islice(content(), _PREAMBLE))
    try:
        if columns is not None:
            (start, delimiter), header = _by_columns(head, [naming(name) for name in columns]), list(columns)
        elif found := _by_header(head, naming):
            start, delimiter, header = found
        else:
            raise InputError(
                NO_HEADER if any(not COMMENT.match(line) for _, line in head) else "the table has no rows"
            )
    except csv.Error as failure:
        raise InputError(f"this is not a table: {failure}") from None
    lines = ((number, line) for number, line in content() if number > start and not COMMENT.match(line))
    return Cells(header, _rows(lines, delimiter, header))


def _rows(lines: Iterator[Line], delimiter: str, header: list[str]) -> Iterator[Row]:
    for number, line in lines:
        # A quoted cell may hold a line break.
        while line.count('"') % 2 and re.search(rf'(?:^|{re.escape(delimiter)}) *"(?:[^"]|"")*$', line):
            if (more := next(lines, None)) is None or len(line) > 10_000:
                raise InputError(f"line {number}: a quotation mark is never closed")
            line += " " + more[1]
        try:
            row = _split(line, delimiter)
        except csv.Error as failure:
            raise InputError(f"line {number}: {failure}") from None
        if row != header:
            yield number, row
