"""The cells of a table, from delimited text, JSON, or the nested lists of Mathematica and Maple."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from precision_fapt.crosscheck.decoding import numbered_lines
from precision_fapt.crosscheck.numerals import is_not_finite, is_numeral, without_maple_floats
from precision_fapt.errors import InputError
from precision_fapt.output.values import VALUES_SCHEMA

Line = tuple[int, str]
Row = tuple[int, Sequence[str]]
#: The parameter, or "value", that a heading stands for; None for any other column.
Naming = Callable[[str], str | None]

#: In order of trust: a comma may be a decimal mark, and a space may be padding.
_DELIMITERS = ("\t", ";", "|", ",", " ")
_COMMENT = re.compile(r"\s*\"?(?:#(?!(?:N/A|NUM|DIV|VALUE))|```|!|%|//|\(\*|--\s+[a-zA-Z])")
_RULE = re.compile(r"[\s\-=+|:_,;\"─━]*")
_LIST_START = re.compile(r"^[^#!%{\n]*?(?:\{\s*\{|\[\s*\[)|^\s*[{\[]\s*[-+.\d]", re.MULTILINE)
_NO_HEADER = "no header names the columns; add one such as 'L,value', or give --columns L,value"
_PREAMBLE = 200


class Cells(NamedTuple):
    """The headings, and each row with its line or, in JSON, its position."""

    header: Sequence[str]
    rows: Iterable[Row]
    unit: str = "line"


def cells(text: str, columns: Sequence[str] | None, naming: Naming) -> Cells:
    """Split a table. ``columns`` stands in for its header."""
    body = "\n".join(
        line for _, line in islice(numbered_lines(text), 50) if not _COMMENT.match(line)
    ).lstrip()
    if re.match(r'\[?\s*\{\s*["}]|\[\s*\]', body):
        return _json(text, columns)
    start = _LIST_START.search(body)
    if start and not re.search(r"^\s*[-+.\d]", body[: start.start()], re.MULTILINE):
        return _with_header(list(_nested_rows(text, "{}" if "{" in start[0] else "[]")), columns, "line")
    return _delimited(text, columns, naming)


def _with_header(rows: list[Row], columns: Sequence[str] | None, unit: str) -> Cells:
    if (
        rows
        and rows[0][1]
        and not any(is_numeral(cell) or (cell and is_not_finite(cell)) for cell in rows[0][1])
    ):
        return Cells(columns or rows[0][1], rows[1:], unit)
    if columns is None and rows:
        raise InputError(_NO_HEADER)
    return Cells(columns or (), rows, unit)


def _nested_rows(text: str, brackets: str) -> Iterator[Row]:
    """The innermost lists."""
    text = re.sub(r"\(\*.*?\*\)", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.DOTALL)
    depth, start, number = 0, 0, 0
    content: list[str] | None = None
    for number, line in numbered_lines(text):
        if not depth and brackets[0] not in line and re.match(r"\s*[-+.\d]", line) and start:
            raise InputError(f"line {number}: a number outside the list")
        for token in [] if _COMMENT.match(line) else re.split(f"([{re.escape(brackets)}])", line):
            if token == brackets[0]:
                depth, start, content = depth + 1, number, []
            elif token == brackets[1]:
                if not depth:
                    raise InputError(f"line {number}: a '{token}' that closes nothing")
                if content is not None and (inside := without_maple_floats(" ".join(content)).strip()):
                    yield start, [cell.strip().strip('"') for cell in re.split(r",(?![^\[(]*[\])])", inside)]
                depth, content = depth - 1, None
            elif content is not None:
                content.append(token)
            elif depth and re.search(r"\d", token):
                raise InputError(f"line {number}: a number between the rows of the list")
    if depth:
        raise InputError(f"line {start}: the file ends before the list is closed with '{brackets[1]}'")


def _json(text: str, columns: Sequence[str] | None) -> Cells:
    # Bare numbers stay text, or they would pass through a double.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    text = re.sub(r"^[ \t]*(?:#|//|```).*$", "", text, flags=re.MULTILINE)
    documents, position = [], 0
    try:
        while start := re.compile(r"\S").search(text, position):
            document, position = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as failure:
        raise InputError(f"line {failure.lineno}: the JSON is broken or cut short: {failure.msg}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a table") from None
    records = _json_records(documents[0]) if len(documents) == 1 else documents
    if all(isinstance(record, list) for record in records):
        return _with_header([(k, [*map(_json_cell, r)]) for k, r in enumerate(records, 1)], columns, "row")
    if not all(isinstance(record, dict) for record in records):
        raise InputError("the rows of a JSON table must be all objects or all lists")
    records = [r | r.pop("inputs") if isinstance(r.get("inputs"), dict) else r for r in records]
    keys = list(dict.fromkeys(key for record in records for key in record if key != "inputs"))
    rows = ((k, [_json_cell(record.get(key)) for key in keys]) for k, record in enumerate(records, 1))
    return Cells(columns or keys, rows, "row")


def _json_cell(value: Any) -> str:
    return "" if value is None else str(value)


def _json_records(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    schema = str(document.get("schema", ""))
    if schema.startswith("precision-fapt/") and schema != VALUES_SCHEMA:
        newer = schema.startswith(VALUES_SCHEMA.rpartition("/")[0])
        raise InputError(
            f"the schema {schema} is " + ("newer than this release reads" if newer else "no table of values")
        )
    lists = {
        key: value for key, value in document.items() if isinstance(value, list) and key != "conventions"
    }
    shared = {key: value for key, value in document.items() if isinstance(value, str) and key != "schema"}
    nested = [value for value in lists.values() if not value or isinstance(value[0], dict | list)]
    if len(nested) == 1:
        names = lists.get("columns") or lists.get("header")
        rows = [dict(zip(names, r, strict=False)) if names and isinstance(r, list) else r for r in nested[0]]
        return [shared | row if isinstance(row, dict) else row for row in rows]
    if nested or len({len(value) for value in lists.values()}) > 1:
        raise InputError("the JSON holds neither one list of rows nor columns of one length")
    return (
        [shared | dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
        if lists
        else [shared]
    )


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
        following = next((text for _, text in lines[k + 1 :] if not _COMMENT.match(text)), None)
        commented = bool(_COMMENT.match(line))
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
    lines = [(number, line) for number, line in lines if not _COMMENT.match(line)]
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


def _delimited(text: str, columns: Sequence[str] | None, naming: Naming) -> Cells:
    def content() -> Iterator[Line]:
        for number, line in numbered_lines(text):
            if not _RULE.fullmatch(line):
                yield (
                    number,
                    without_maple_floats(
                        line if _COMMENT.match(line) else re.sub(r' +[#!] [^"]*$', "", line)
                    ),
                )

    head = list(islice(content(), _PREAMBLE))
    try:
        if columns is not None:
            (start, delimiter), header = _by_columns(head, [naming(name) for name in columns]), list(columns)
        elif found := _by_header(head, naming):
            start, delimiter, header = found
        else:
            raise InputError(
                _NO_HEADER if any(not _COMMENT.match(line) for _, line in head) else "the table has no rows"
            )
    except csv.Error as failure:
        raise InputError(f"this is not a table: {failure}") from None
    lines = ((number, line) for number, line in content() if number > start and not _COMMENT.match(line))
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
