"""The nested lists of Mathematica, Maple, Python and Julia.

{{-1.5, 0.620549843`20}, {2, 3.43482357*^-1}}
"""

import re
from collections.abc import Iterator

from precision_fapt.crosscheck.tables.cells import ABBREVIATED, COMMENT, DEEPEST, TOO_DEEP, Cells, Hints, Row
from precision_fapt.crosscheck.tables.decoding import File, line_breaks_of, numbered_lines
from precision_fapt.crosscheck.tables.fields import OPENING_LINES, opening
from precision_fapt.crosscheck.tables.numerals import is_not_finite, is_numeral, simplified
from precision_fapt.crosscheck.tables.shapes import with_header
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted

#: A list of lists, after any words such as ``table =``, or a list that starts with a number.
_LIST_START = re.compile(r"^[^#!%{\n]*?(?:\{\s*\{|\[\s*\[)|^\s*[{\[]\s*[-+.\d]", re.MULTILINE)
_LIST_OF_TUPLES = re.compile(r"(?:\w+ *= *)?\[\s*\(")
#: Round brackets with a comma in them.
_TUPLE = re.compile(r"\(((?:[^(),]|\([^()]*\))*+,(?:[^()]|\([^()]*\))*+)\)")
_STARTS_WITH_NUMBER = re.compile(r"^\s*[-+.\d]", re.MULTILINE)


def read(file: File, hints: Hints) -> Cells | None:
    first_lines = opening(file.text)
    if _LIST_OF_TUPLES.match(first_lines):
        as_lists = _TUPLE.sub(r"[\1]", simplified(file.text))
        return with_header(list(_innermost_lists(as_lists, "[", "]")), hints.columns, "line")
    start = _LIST_START.search(first_lines)
    # After a row of numbers, a bracket is part of another format.
    if not start or _STARTS_WITH_NUMBER.search(first_lines[: start.start()]):
        return None
    opens, closes = ("{", "}") if "{" in start[0] else ("[", "]")
    cells = with_header(list(_innermost_lists(file.text, opens, closes)), hints.columns, "line")
    head = file.text.split("\n", OPENING_LINES)[:OPENING_LINES]
    return cells._replace(preamble=[line for line in head if COMMENT.match(line)])


def _check_between_rows(number: int, text: str) -> None:
    """Refuse anything but commas between rows: one that failed as a whole, as ``$Aborted``, must not vanish."""
    if stray := text.strip(" \t,"):
        cause = ABBREVIATED if stray == "..." else f"{quoted(stray)} stands where a row should be"
        raise InputError(f"line {number}: {cause}")


def _cells(row: str) -> list[str]:
    """The cells of a row: between its commas, or between spaces as NumPy and Julia print their arrays."""
    cells = re.split(r",(?![^\[(]{0,999}+[\])])", row)
    if len(cells) == 1:
        words = row.split()
        if all(is_numeral(word) or is_not_finite(word) or word == "..." for word in words):
            cells = words
    return [cell.strip().strip("\"'") for cell in cells]


def _without_comments(text: str) -> str:
    """The text without Mathematica's ``(* comments *)``. One that is never closed stays."""

    def replacement(comment: re.Match[str]) -> str:
        return line_breaks_of(comment) if comment["end"] else comment[0]

    return re.sub(r"\(\*.*?(?P<end>\*\)|\Z)", replacement, text, flags=re.DOTALL)


def _innermost_lists(text: str, opens: str, closes: str) -> Iterator[Row]:
    """The lists in these brackets that hold no other list, each as a row."""
    bracket = re.compile(f"([{re.escape(opens + closes)}])")
    depth = 0
    # The line of the last opening bracket, and the text since then; None once a list has been closed.
    start = 0
    content: list[str] | None = None
    for number, line in numbered_lines(_without_comments(text)):
        is_after_list = start > 0 and not depth
        if is_after_list and opens not in line and _STARTS_WITH_NUMBER.match(line):
            raise InputError(f"line {number}: a number outside the list")
        if COMMENT.match(line):
            continue
        for token in bracket.split(line):
            if token == opens:
                _check_between_rows(number, "".join(content or ()))
                depth += 1
                if depth > DEEPEST:
                    raise InputError(f"line {number}: {TOO_DEEP}")
                start = number
                content = []
            elif token == closes:
                if not depth:
                    raise InputError(f"line {number}: a '{token}' that closes nothing")
                if content is not None:
                    inside = simplified(" ".join(content)).strip()
                    if inside:
                        # Julia separates the rows of a matrix by semicolons.
                        yield from ((start, _cells(row)) for row in inside.split(";"))
                    elif depth > 1:
                        raise InputError(f"line {number}: an empty list, and no rows in its place")
                depth -= 1
                content = None
            elif content is not None:
                content.append(token)
            elif depth:
                _check_between_rows(number, token)
    if depth:
        raise InputError(f"line {start}: the file ends before the list is closed with '{closes}'")
