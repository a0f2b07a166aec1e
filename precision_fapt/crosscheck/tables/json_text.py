"""JSON: a list of rows, an object of columns, an object on each line, pandas' layouts, and our own.

[{"L": -1.5, "value": 0.620549843}, {"L": 2, "value": "0.343482357"}]
"""

import json
import re
from typing import Any, TypeAlias

from precision_fapt.crosscheck.tables.cells import (
    DEEPEST,
    MOST_CELLS,
    MOST_COLUMNS,
    TOO_DEEP,
    TOO_LARGE,
    Cells,
    Hints,
    Row,
)
from precision_fapt.crosscheck.tables.decoding import File
from precision_fapt.crosscheck.tables.fields import opening
from precision_fapt.crosscheck.tables.numerals import is_numeral
from precision_fapt.crosscheck.tables.shapes import with_header
from precision_fapt.errors import InputError
from precision_fapt.output.values import VALUES_SCHEMA

#: What the decoder gives: an object, a list, a text, a truth value or None. Numbers stay text.
_Json: TypeAlias = Any
_Object: TypeAlias = dict[str, _Json]


def _check_depth(documents: list[_Json]) -> None:
    level = [document for document in documents if isinstance(document, dict | list)]
    for _ in range(DEEPEST):
        inner = (item for outer in level for item in (outer.values() if isinstance(outer, dict) else outer))
        level = [item for item in inner if isinstance(item, dict | list)]
    if level:
        raise InputError(TOO_DEEP)


def _check_size(columns: int, rows: int) -> None:
    """Refuse a table that is too large, before each row is given a cell for every key."""
    if columns > MOST_COLUMNS or columns * rows > MOST_CELLS:
        raise InputError(TOO_LARGE)


def _documents(text: str) -> list[_Json]:
    """The JSON values in a text, one after the other. Lines of comments are skipped."""
    # Bare numbers stay text, or they would pass through a double.
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str)
    text = re.sub(r"^[ \t]*(?:#|//|```).*$", "", text, flags=re.MULTILINE)
    documents = []
    position = 0
    try:
        while start := re.compile(r"\S").search(text, position):
            document, position = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as failure:
        raise InputError(f"line {failure.lineno}: the JSON is broken or cut short: {failure.msg}") from None
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    _check_depth(documents)
    return documents


def _cell(value: _Json) -> str:
    return "" if value is None else str(value)


def _records_of_frame(frame: dict[str, _Object]) -> list[_Object]:
    """The rows of a pandas frame, which has an object for each row under its index, or one for each column."""
    if all(map(is_numeral, frame)):
        return list(frame.values())
    index = dict.fromkeys(key for column in frame.values() for key in column)
    _check_size(len(frame), len(index))
    return [{name: column.get(key) for name, column in frame.items()} for key in index]


def _check_schema(schema: str) -> None:
    """Refuse a file of ours that is no table of values in the form that we write."""
    if schema.startswith("precision-fapt/") and schema != VALUES_SCHEMA:
        is_newer = schema.startswith(VALUES_SCHEMA.rpartition("/")[0])
        cause = "newer than this release reads" if is_newer else "no table of values"
        raise InputError(f"the schema {schema} is {cause}")


def _lists_of_data(document: _Object) -> dict[str, list[_Json]]:
    """The lists in an object that may hold the table: not our conventions, nor the index beside pandas' data."""
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    if document.get("schema") == VALUES_SCHEMA:
        return {key: value for key, value in lists.items() if key == "results"}
    left_out = ("conventions", "index") if "data" in document else ("conventions",)
    return {key: value for key, value in lists.items() if key not in left_out}


def _shared_cells(document: _Object) -> dict[str, str]:
    """The single values in an object, and in the objects within it. They hold for every row."""
    inner = [value for key, value in document.items() if isinstance(value, dict) and key != "schema"]
    items = (item for group in (document, *inner) for item in group.items())
    return {key: value for key, value in items if isinstance(value, str) and key != "schema"}


def _records(document: _Json) -> list[_Json]:
    """The rows of a table that is one JSON value, each an object or a list."""
    if isinstance(document, list):
        return document
    _check_schema(str(document.get("schema", "")))
    if document and all(isinstance(value, dict) for value in document.values()):
        return _records_of_frame(document)
    lists = _lists_of_data(document)
    if lists and not any(lists.values()):
        return []
    shared = _shared_cells(document)
    _check_size(len(shared) + 1, max(map(len, lists.values()), default=0))
    if not lists:
        return [shared]
    lists_of_rows = [value for value in lists.values() if not value or isinstance(value[0], dict | list)]
    if len(lists_of_rows) == 1:
        (rows,) = lists_of_rows
        if names := [str(name) for name in lists.get("columns") or lists.get("header") or ()]:
            rows = [dict(zip(names, row, strict=False)) if isinstance(row, list) else row for row in rows]
        return [shared | row if isinstance(row, dict) else row for row in rows]
    if lists_of_rows or len({len(column) for column in lists.values()}) > 1:
        raise InputError("the JSON holds neither one list of rows nor columns of one length")
    return [shared | dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]


def _flattened(record: _Object) -> _Object:
    """A row with the object of its inputs, which our own tables have, merged into it."""
    if not isinstance(record.get("inputs"), dict):
        return record
    inputs = record.pop("inputs")
    return record | inputs


def read(file: File, hints: Hints) -> Cells | None:
    if not re.match(r'\[?\s*\{\s*["}]|\[\s*\]', opening(file.text)):
        return None
    documents = _documents(file.text)
    records = _records(documents[0]) if len(documents) == 1 else documents
    if all(isinstance(record, list) for record in records):
        lists: list[Row] = [(k, [_cell(value) for value in record]) for k, record in enumerate(records, 1)]
        return with_header(lists, hints.columns, "row")
    if not all(isinstance(record, dict) for record in records):
        raise InputError("the rows of a JSON table must be all objects or all lists")
    records = [_flattened(record) for record in records]
    keys = list(dict.fromkeys(key for record in records for key in record if key != "inputs"))
    _check_size(len(keys), len(records))
    rows = ((k, [_cell(record.get(key)) for key in keys]) for k, record in enumerate(records, 1))
    is_ours = isinstance(documents[0], dict) and documents[0].get("schema") == VALUES_SCHEMA
    return Cells(keys, rows, "row", is_ours=is_ours)
