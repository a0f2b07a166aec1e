"""A table of text, and its forms. Digits are never parsed on the way."""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

FORMATS = ("table", "csv", "json", "markdown", "latex")

_PLAIN_NUMBER = re.compile(r"[+-]?[\d.][\d.eE+\-/,i]*")
_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
}


@dataclass(frozen=True)
class Table:
    """Rows of text, with lines to stand above and below them."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    above: Sequence[str] = field(default_factory=tuple)
    below: Sequence[str] = field(default_factory=tuple)

    def records(self) -> list[dict[str, str]]:
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]


def assignments(inputs: Mapping[str, str]) -> str:
    """``L = 3, nu = 1``."""
    return ", ".join(f"{name} = {value}" for name, value in inputs.items())


def one_line(text: str) -> str:
    """Text without line breaks or control characters."""
    return "".join(character if character.isprintable() else " " for character in text)


def markdown_text(text: str) -> str:
    """Text that Markdown shows as it is."""
    escaped = re.sub(r"([\\`*|\[\]$~]|(?<!\w)_|_(?!\w))", r"\\\1", one_line(text))
    return escaped.replace("&", "&amp;").replace("<", "&lt;")


def _csv_text(text: str) -> str:
    # A spreadsheet would run a cell that starts like a formula.
    return f"'{text}" if text[:1] in tuple("=+-@\t\r") and not _PLAIN_NUMBER.fullmatch(text) else text


def _latex_text(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in one_line(text))


def _aligned(table: Table, escape: Any, style: str) -> str:
    from tabulate import tabulate

    rows = [[escape(cell) for cell in row] for row in table.rows]
    return tabulate(rows, [escape(name) for name in table.header], style, disable_numparse=True)


def markdown_rows(table: Table) -> str:
    """The table alone, unpadded so that a changed cell changes one line."""
    lines = [map(markdown_text, table.header), ["---"] * len(table.header)]
    return "\n".join(
        f"| {' | '.join(line)} |" for line in lines + [map(markdown_text, r) for r in table.rows]
    )


def render(table: Table, form: str) -> str:
    """The table in any of the `FORMATS` but JSON, whose shape is each command's own."""
    if form == "csv":
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            map(_csv_text, row) for row in [table.header, *table.rows]
        )
        return text.getvalue()
    if form == "markdown":
        blocks = [*map(markdown_text, table.above), markdown_rows(table), *map(markdown_text, table.below)]
        return "\n\n".join(blocks) + "\n"
    if form == "latex":
        above, below = ([f"% {one_line(line)}" for line in lines] for lines in (table.above, table.below))
        return "\n".join([*above, _aligned(table, _latex_text, "latex_raw"), *below]) + "\n"
    body = _aligned(table, one_line, "simple") if table.rows else ""
    blocks = ["\n".join(map(one_line, table.above)), body, "\n".join(map(one_line, table.below))]
    return "\n\n".join(filter(None, blocks)) + "\n"


def as_json(document: Any) -> str:
    """A JSON document. Numbers that carry digits must already be strings."""
    return json.dumps(document, indent=1) + "\n"
