"""From the bytes of a table to its numbered lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from precision_fapt.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: Typographic dashes, spaces and quotation marks become plain ones, and invisible characters are dropped.
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000\f", " ")
    | dict.fromkeys("\u201c\u201d", '"')
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a")
)
#: How the old binary Excel files and gzip archives start.
_OLD_WORKBOOK_OR_GZIP = (b"\xd0\xcf\x11\xe0", b"\x1f\x8b")


class Line(NamedTuple):
    """A line of a text, counted from 1."""

    number: int
    text: str


def _encoding(content: bytes) -> str:
    """By the byte order mark. Without one, UTF-16 shows in the zero byte of each ASCII character."""
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    head = content[:400]
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4:
            return name
    return "utf-8"


def decode(content: bytes) -> str:
    """The text of a file, with plain minus signs, spaces and line ends."""
    if content.startswith(_OLD_WORKBOOK_OR_GZIP):
        raise InputError("this is an old workbook or an archive, not text; save the table as CSV")
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"the file starts as {encoding.upper()} but is cut short or damaged") from None
        # The Windows code pages agree on digits, dashes and spaces; they differ only in titles.
        text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    text = re.sub("\r+\n|\r", "\n", text.rstrip("\0")).translate(_PLAIN)
    if "\0" in text:
        number = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {number}: binary data, not text")
    return text


@dataclass(frozen=True)
class File:
    """The bytes of a file, which are decoded only if a format of text asks."""

    content: bytes

    @cached_property
    def text(self) -> str:
        return decode(self.content)


def numbered_lines(text: str) -> Iterator[Line]:
    """Each line of a text. One that ends in a backslash is joined to the next, as Mathematica breaks long lines so."""
    # The pieces of a continued line so far, and the number of the first.
    pieces: list[str] = []
    first = 0
    for number, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        line = match[0]
        is_continued = "\\" in line and line.rstrip().endswith("\\")
        if pieces:
            piece = line.lstrip("> ")
            if is_continued:
                pieces.append(piece.rstrip()[:-1])
            elif line.strip():
                yield Line(first, "".join([*pieces, piece]))
                pieces = []
        elif is_continued and not line.lstrip().startswith(("#", "!", "%")):
            first = number
            if piece := line.rstrip()[:-1]:
                pieces.append(piece)
        else:
            yield Line(number, line)
    if pieces:
        raise InputError(f"line {first}: the file ends inside a continued line")


def line_breaks_of(match: re.Match[str]) -> str:
    """What replaces a piece of text that is to vanish, so that the lines after it keep their numbers."""
    return "\n" * match[0].count("\n")
