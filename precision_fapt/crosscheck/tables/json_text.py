"""JSON: a list of rows, an object of columns, an object on each line, pandas' layouts, and our own.

[{"L": -1.5, "value": 0.620549843}, {"L": 2, "value": "0.343482357"}]
"""

import json
import re
from typing import Any

from precision_fapt.crosscheck.tables.cells import (
    DEEPEST,
    MOST_CELLS,
    MOST_COLUMNS,
    TOO_DEEP,
    TOO_LARGE,
    Cells,
    Hints,
)
from precision_fapt.crosscheck.tables.decoding import File
from precision_fapt.crosscheck.tables.fields import opening
from precision_fapt.crosscheck.tables.numerals import is_numeral
from precision_fapt.crosscheck.tables.shapes import with_header
from precision_fapt.errors import InputError
from precision_fapt.output.values import VALUES_SCHEMA


def _check_depth(documents: list[Any]) -> None:
    level = [document for document in documents if isinstance(document, dict | list)]
    for _ in range(DEEPEST):
        inner = (item for outer in level for item in (outer.values() if isinstance(outer, dict) else outer))
        level = [item for item in inner if isinstance(item, dict | list)]
    if level:
        raise InputError(TOO_DEEP)


def _check_size(columns: int, rows: int) -> None:
    """Before each row is given a cell for every key."""
    if columns > MOST_COLUMNS or columns * rows > MOST_CELLS:
        raise InputError(TOO_LARGE)


def read(file: File, hints: Hints) -> Cells | None:
    if not re.match(r'\[?\s*\{\s*["}]|\[\s*\]', opening(file.text)):
        return None
    # Bare numbers stay text, or they would pass through a double.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    text = re.sub(r"^[ \t]*(?:#|//|```).*$", "", file.text, flags=re.MULTILINE)
    documents, position = [], 0
    try:
        while start := re.compile(r"\S").search(text, position):
            document, position = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as failure:
        raise InputError(f"line {failure.lineno}: the JSON is broken or cut short: {failure.msg}") from None
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    _check_depth(documents)
    records = _records(documents[0]) if len(documents) == 1 else documents
    if all(isinstance(record, list) for record in records):
        return with_header([(k, [*map(_cell, r)]) for k, r in enumerate(records, 1)], hints.columns, "row")
    if not all(isinstance(record, dict) for record in records):
        raise InputError("the rows of a JSON table must be all objects or all lists")
    records = [r | r.pop("inputs") if isinstance(r.get("inputs"), dict) else r for r in records]
    keys = list(dict.fromkeys(key for record in records for key in record if key != "inputs"))
    _check_size(len(keys), len(records))
    rows = ((k, [_cell(record.get(key)) for key in keys]) for k, record in enumerate(records, 1))
    return Cells(
        keys,
        rows,
        "row",
        is_ours=isinstance(documents[0], dict) and documents[0].get("schema") == VALUES_SCHEMA,
    )


def _cell(value: Any) -> str:
    return "" if value is None else str(value)


def _frame(document: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
    """pandas writes an object for each column, or one for each row."""
    if all(map(is_numeral, document)):
        return list(document.values())
    index = dict.fromkeys(key for column in document.values() for key in column)
    _check_size(len(document), len(index))
    return [{name: column.get(key) for name, column in document.items()} for key in index]


def _records(document: Any) -> list[Any]:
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
    if schema == VALUES_SCHEMA:
        lists = {key: value for key, value in lists.items() if key == "results"}
    groups = [
        document,
        *(value for key, value in document.items() if isinstance(value, dict) and key != "schema"),
    ]
    shared = {k: v for group in groups for k, v in group.items() if isinstance(v, str) and k != "schema"}
    nested = [value for value in lists.values() if not value or isinstance(value[0], dict | list)]
    if lists and not any(lists.values()):
        return []
    _check_size(len(shared) + 1, max(map(len, lists.values()), default=0))
    if len(nested) == 1:
        names = [*map(str, lists.get("columns") or lists.get("header") or ())]
        rows = [dict(zip(names, r, strict=False)) if names and isinstance(r, list) else r for r in nested[0]]
        return [shared | row if isinstance(row, dict) else row for row in rows]
    if nested or len({len(value) for value in lists.values()}) > 1:
        raise InputError("the JSON holds neither one list of rows nor columns of one length")
    return (
        [shared | dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
        if lists
        else [shared]
    )
