"""The nested lists of Mathematica, Maple, Python and Julia.

{{-1.5, 0.620549843`20}, {2, 3.43482357*^-1}}
"""

import re
from collections.abc import Iterator

from precision_fapt.crosscheck.tables.cells import ABBREVIATED, COMMENT, DEEPEST, TOO_DEEP, Cells, Hints, Row
from precision_fapt.crosscheck.tables.decoding import File, numbered_lines
from precision_fapt.crosscheck.tables.fields import opening
from precision_fapt.crosscheck.tables.numerals import is_not_finite, is_numeral, simplified
from precision_fapt.crosscheck.tables.shapes import with_header
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted

_LIST_START = re.compile(r"^[^#!%{\n]*?(?:\{\s*\{|\[\s*\[)|^\s*[{\[]\s*[-+.\d]", re.MULTILINE)


def read(file: File, hints: Hints) -> Cells | None:
    text, columns = file.text, hints.columns
    body = opening(text)
    if re.match(r"(?:\w+ *= *)?\[\s*\(", body):
        # A list of tuples.
        text = re.sub(r"\(((?:[^(),]|\([^()]*\))*+,(?:[^()]|\([^()]*\))*+)\)", r"[\1]", simplified(text))
        return with_header(list(_nested_rows(text, "[]")), columns, "line")
    start = _LIST_START.search(body)
    if start and not re.search(r"^\s*[-+.\d]", body[: start.start()], re.MULTILINE):
        cells = with_header(list(_nested_rows(text, "{}" if "{" in start[0] else "[]")), columns, "line")
        return cells._replace(preamble=[line for line in text.split("\n", 50)[:50] if COMMENT.match(line)])
    return None


def _check_between_rows(number: int, text: str) -> None:
    """A row that failed as a whole, such as ``$Aborted``, must not vanish."""
    if stray := text.strip(" \t,"):
        cause = ABBREVIATED if stray == "..." else f"{quoted(stray)} stands where a row should be"
        raise InputError(f"line {number}: {cause}")


def _cells(row: str) -> list[str]:
    """NumPy and Julia print their arrays without commas."""
    cells = re.split(r",(?![^\[(]{0,999}+[\])])", row)
    if len(cells) == 1 and all(
        is_numeral(word) or is_not_finite(word) or word == "..." for word in row.split()
    ):
        cells = row.split()
    return [cell.strip().strip("\"'") for cell in cells]


def _blanked(comment: re.Match[str]) -> str:
    return "\n" * comment[0].count("\n") if comment[1] else comment[0]


def _nested_rows(text: str, brackets: str) -> Iterator[Row]:
    """The innermost lists."""
    text = re.sub(r"\(\*.*?(\*\)|\Z)", _blanked, text, flags=re.DOTALL)
    depth, start, number = 0, 0, 0
    content: list[str] | None = None
    for number, line in numbered_lines(text):
        if not depth and brackets[0] not in line and re.match(r"\s*[-+.\d]", line) and start:
            raise InputError(f"line {number}: a number outside the list")
        for token in [] if COMMENT.match(line) else re.split(f"([{re.escape(brackets)}])", line):
            if token == brackets[0]:
                _check_between_rows(number, "".join(content or ()))
                depth, start, content = depth + 1, number, []
                if depth > DEEPEST:
                    raise InputError(f"line {number}: {TOO_DEEP}")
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
