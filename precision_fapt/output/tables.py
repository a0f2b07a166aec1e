"""A table of text, and its forms. Digits are never parsed on the way."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from operator import itemgetter
from typing import Any

FORMATS = ("table", "csv", "json", "markdown", "latex")
#: What stands in a cell whose value was not computed.
LEFT_OUT = "-"

#: From this many rows on, tabulate would take longer than the numbers did.
_LONG = 1000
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
        """Each row as a dict by the names of the columns."""
        return [dict(zip(self.header, row, strict=True)) for row in self.rows]


def assignments(inputs: Mapping[str, str]) -> str:
    """Inputs on one line, as in ``L = 3, nu = 1``."""
    return ", ".join(f"{name} = {value}" for name, value in inputs.items())


def one_line(text: str) -> str:
    """Text without line breaks or control characters."""
    if text.isprintable():
        return text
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


def _long(table: Table) -> str:
    """A long table in tabulate's plain layout, without the time that tabulate takes over each cell."""
    columns = enumerate(table.header)
    widths = [max(len(name) + 2, max(map(len, map(itemgetter(k), table.rows)))) for k, name in columns]
    layout = "  ".join(f"%-{width}s" for width in widths)
    lines = chain([table.header, ["-" * width for width in widths]], table.rows)
    return "\n".join(one_line(layout % tuple(line)).rstrip() for line in lines)


def _aligned(table: Table, escape: Callable[[str], str], style: str) -> str:
    """The header and the rows in one of tabulate's styles, each cell escaped."""
    from tabulate import tabulate

    if style == "simple" and len(table.rows) > _LONG:
        return _long(table)
    rows = [[escape(cell) for cell in row] for row in table.rows]
    return tabulate(rows, [escape(name) for name in table.header], style, disable_numparse=True)


def markdown_rows(table: Table) -> str:
    """The table alone, unpadded so that a changed cell changes one line."""
    lines = [map(markdown_text, table.header), ["---"] * len(table.header)]
    return "\n".join(
        f"| {' | '.join(line)} |" for line in lines + [map(markdown_text, r) for r in table.rows]
    )


def pieces(table: Table, form: str) -> list[str]:
    """The text of `render` in parts.

    Python stores a string with the bytes of its widest character, so joined to an 𝒜 in its heading a long table
    would take four times the memory.
    """
    if form == "csv":
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(
            map(_csv_text, row) for row in [table.header, *table.rows]
        )
        return [text.getvalue()]
    if form == "markdown":
        blocks = [
            *map(markdown_text, table.above),
            markdown_rows(table) if table.rows else "",
            *map(markdown_text, table.below),
        ]
    elif form == "latex":
        above, below = ([f"% {one_line(line)}" for line in lines] for lines in (table.above, table.below))
        tabular = [_aligned(table, _latex_text, "latex_raw")] if table.rows else []
        blocks = ["\n".join([*above, *tabular, *below])]
    else:
        body = _aligned(table, one_line, "simple") if table.rows else ""
        blocks = ["\n".join(map(one_line, table.above)), body, "\n".join(map(one_line, table.below))]
    each_after_a_gap = [part for block in blocks if block for part in ("\n\n", block)]
    return [*each_after_a_gap[1:], "\n"]


def render(table: Table, form: str) -> str:
    """The table in any of the `FORMATS` but JSON, whose shape is each command's own."""
    return "".join(pieces(table, form))


def json_pieces(document: Any) -> Iterator[str]:
    """The text of `as_json` in parts."""
    tokens = json.JSONEncoder(indent=1).iterencode(document)
    while piece := "".join(islice(tokens, 4096)):
        yield piece
    yield "\n"


def as_json(document: Any) -> str:
    """A JSON document. Numbers that carry digits must already be strings."""
    return "".join(json_pieces(document))
