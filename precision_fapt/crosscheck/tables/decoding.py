"""From the bytes of a table to its numbered lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from precision_fapt.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2013\u2010\u2011", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000\f", " ")
    | dict.fromkeys("\u201c\u201d", '"')
    | dict.fromkeys("\ufeff\u200b\u200e\u200f\x1a")
)


def _encoding(content: bytes) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    head = content[:400]
    for offset, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4:
            return name
    return "utf-8"


def decode(content: bytes) -> str:
    """Text with plain minus signs, spaces and line ends."""
    if content.startswith((b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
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
        raise InputError(f"line {text.count(chr(10), 0, text.index(chr(0))) + 1}: binary data, not text")
    return text


@dataclass(frozen=True)
class File:
    """The bytes of a file, which are decoded only if a format of text asks."""

    content: bytes

    @cached_property
    def text(self) -> str:
        return decode(self.content)


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number. One that ends in a backslash goes on, as Mathematica breaks them."""
    pending, first = list[str](), 0
    for number, raw in enumerate((match[0] for match in re.finditer(r"^.*$", text, re.MULTILINE)), 1):
        piece, first = (raw.lstrip("> "), first) if pending else (raw, number)
        if (
            "\\" in piece
            and piece.rstrip().endswith("\\")
            and (pending or not raw.lstrip().startswith(("#", "!", "%")))
        ):
            pending += filter(None, [piece.rstrip()[:-1]])
        elif not pending:
            yield number, raw
        elif raw.strip():
            yield first, "".join([*pending, piece])
            pending = []
    if pending:
        raise InputError(f"line {first}: the file ends inside a continued line")
