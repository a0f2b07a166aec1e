"""Tables as JSON, and as the nested lists of Mathematica, Maple, Python and Julia."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.output.values import VALUES_SCHEMA
from precision_fapt.tables.cells import ABBREVIATED, COMMENT, NO_HEADER, Cells, Row
from precision_fapt.tables.decoding import numbered_lines
from precision_fapt.tables.numerals import is_not_finite, is_numeral, simplified

_LIST_START = re.compile(r"^[^#!%{\n]*?(?:\{\s*\{|\[\s*\[)|^\s*[{\[]\s*[-+.\d]", re.MULTILINE)


def structured(text: str, columns: Sequence[str] | None) -> Cells | None:
    """The cells, or None if the text is neither JSON nor a list. ``columns`` stands in for a header."""
    body = "\n".join(line for _, line in islice(numbered_lines(text), 50) if not COMMENT.match(line)).lstrip()
    if re.match(r'\[?\s*\{\s*["}]|\[\s*\]', body):
        return _json(text, columns)
    if re.match(r"(?:\w+ *= *)?\[\s*\(", body):
        # A list of tuples.
        text = re.sub(r"\(((?:[^()]|\([^()]*\))*,(?:[^()]|\([^()]*\))*)\)", r"[\1]", simplified(text))
        return _with_header(list(_nested_rows(text, "[]")), columns, "line")
    start = _LIST_START.search(body)
    if start and not re.search(r"^\s*[-+.\d]", body[: start.start()], re.MULTILINE):
        cells = _with_header(list(_nested_rows(text, "{}" if "{" in start[0] else "[]")), columns, "line")
        return cells._replace(preamble=[line for line in text.split("\n", 50)[:50] if COMMENT.match(line)])
    return None


def _with_header(rows: list[Row], columns: Sequence[str] | None, unit: str) -> Cells:
    if (
        rows
        and rows[0][1]
        and not any(is_numeral(cell) or (cell and is_not_finite(cell)) for cell in rows[0][1])
    ):
        return Cells(rows[0][1], rows[1:], unit)
    if columns is None and rows:
        raise InputError(NO_HEADER)
    return Cells(columns or (), rows, unit, labelled=False)


def _check_between_rows(number: int, text: str) -> None:
    """A row that failed as a whole, such as ``$Aborted``, must not vanish."""
    if stray := text.strip(" \t,"):
        cause = ABBREVIATED if stray == "..." else f"{quoted(stray)} stands where a row should be"
        raise InputError(f"line {number}: {cause}")


def _cells(row: str) -> list[str]:
    """NumPy and Julia print their arrays without commas."""
    cells = re.split(r",(?![^\[(]*[\])])", row)
    if len(cells) == 1 and all(
        is_numeral(word) or is_not_finite(word) or word == "..." for word in row.split()
    ):
        cells = row.split()
    return [cell.strip().strip("\"'") for cell in cells]


def _nested_rows(text: str, brackets: str) -> Iterator[Row]:
    """The innermost lists."""
    text = re.sub(r"\(\*.*?\*\)", lambda comment: "\n" * comment[0].count("\n"), text, flags=re.DOTALL)
    depth, start, number = 0, 0, 0
    content: list[str] | None = None
    for number, line in numbered_lines(text):
        if not depth and brackets[0] not in line and re.match(r"\s*[-+.\d]", line) and start:
            raise InputError(f"line {number}: a number outside the list")
        for token in [] if COMMENT.match(line) else re.split(f"([{re.escape(brackets)}])", line):
            if token == brackets[0]:
                _check_between_rows(number, "".join(content or ()))
                depth, start, content = depth + 1, number, []
            elif token == brackets[1]:
                if not depth:
                    raise InputError(f"line {number}: a '{token}' that closes nothing")
                if content is not None and (inside := simplified(" ".join(content)).strip()):
                    yield from ((start, _cells(row)) for row in inside.split(";"))
                elif content is not None and depth > 1:
                    raise InputError(f"line {number}: an empty list, and no rows in its place")
                depth, content = depth - 1, None
            elif content is not None:
                content.append(token)
            elif depth:
                _check_between_rows(number, token)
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
    return Cells(
        keys,
        rows,
        "row",
        is_ours=isinstance(documents[0], dict) and documents[0].get("schema") == VALUES_SCHEMA,
    )


def _json_cell(value: Any) -> str:
    return "" if value is None else str(value)


def _frame(document: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
    """pandas writes an object for each column, or one for each row."""
    if all(map(is_numeral, document)):
        return list(document.values())
    index = dict.fromkeys(key for column in document.values() for key in column)
    return [{name: column.get(key) for name, column in document.items()} for key in index]


def _json_records(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    schema = str(document.get("schema", ""))
    if schema.startswith("precision-fapt/") and schema != VALUES_SCHEMA:
        newer = schema.startswith(VALUES_SCHEMA.rpartition("/")[0])
        raise InputError(
            f"the schema {schema} is " + ("newer than this release reads" if newer else "no table of values")
        )
    if document and all(isinstance(value, dict) for value in document.values()):
        return _frame(document)
    lists = {
        key: value
        for key, value in document.items()
        if isinstance(value, list) and key != "conventions" and not (key == "index" and "data" in document)
    }
    groups = [
        document,
        *(value for key, value in document.items() if isinstance(value, dict) and key != "schema"),
    ]
    shared = {k: v for group in groups for k, v in group.items() if isinstance(v, str) and k != "schema"}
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
