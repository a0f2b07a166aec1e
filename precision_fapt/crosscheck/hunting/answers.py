"""What another code answered, and where that stands among all that a program prints."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from precision_fapt.crosscheck.tables.cells import COMMENT
from precision_fapt.crosscheck.tables.decoding import decode
from precision_fapt.crosscheck.tables.numerals import (
    UNIT,
    Numeral,
    is_not_finite,
    is_numeral,
    numeral,
    simplified,
)
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian, quoted

_COLOUR = re.compile(r"\x1b\[[\d;]*[a-zA-Z]")
_WORD = re.compile(
    r"""\([^(),]{1,999},[^(),]{1,999}\)                     # a complex pair
    |(?<![\d,])[-+]?\d+,\d+(?:[ed][-+]?\d+)?(?![\w.,])      # a decimal comma
    |\d\d?(?::\d\d)+(?![\d.])                               # a time of day
    |[=:]|->|\*{2,}|(?:[^\s=:;,*"{}|]|\*(?!\*))+""",
    re.VERBOSE | re.IGNORECASE,
)
_LABEL_ENDS = ("=", ":", "->")
_DURATION = re.compile(
    r"(?<![\w.])[\d.]++(?:e[-+]?\d+)? *(?:[mµun]?s|secs?|[a-z]*seconds?|min(?:utes?)?)\b(?! *[=:])", re.I
)
#: These say that there is no number only on a line of their own; "warnings: none" does not.
_PROSE = re.compile(r"none|null|n/?a|#.*|.*\]", re.IGNORECASE)
#: A line of a message is cut to this length, and a message to this many lines.
_WIDTH, _LINES = 200, 5


class Answer(NamedTuple):
    """What a code gave, in words, and as a number if it is a finite one."""

    text: str
    value: Gaussian | None = None
    printed: Numeral | None = None
    #: The line of output in which it stood, and the last lines of the standard error.
    line: str = ""
    errors: tuple[str, ...] = ()


Program = Callable[[Mapping[str, Any]], Answer]


def _is_number(word: str) -> bool:
    """Finite or not."""
    return is_numeral(word) or (len(word) > 1 and is_not_finite(word) and not _PROSE.fullmatch(word))


def _words(line: str) -> list[str]:
    if is_numeral(line):
        return [line.strip()]
    words = _WORD.findall(simplified(_DURATION.sub("…", line)))
    bare = (word.removesuffix(".").strip("[]()'") for word in words)
    return [
        core if is_numeral(core) and not is_numeral(word) else word
        for word, core in zip(words, bare, strict=True)
    ]


def _stated(line: str) -> str | None:
    """The number that a line states: the last of a row of them, or the one after a label.

    >>> [_stated(line) for line in ("1.0 0.418", "A(1) = 0.418 in 12 steps", "result 0.418 GeV", "A = *****")]
    ['0.418', '0.418', '0.418', '*****']
    >>> [_stated(line) for line in ("# 0.418", "*******", "** end of run 3 **", "time: 0.3 s", "warnings: none")]
    [None, None, None, None, None]
    """
    if COMMENT.match(line) or not line.strip("* \t"):
        return None
    if is_not_finite(line) and not re.search(r"[\s=]", line.strip()):
        return line.strip()
    line = re.split(r"\s[#!]", line, maxsplit=1)[0].strip()
    words = _words(line.strip("*") if line.startswith("*") and line.endswith("*") else line)
    numbers = [*map(_is_number, words), False]
    for last in reversed([k for k in range(len(words)) if numbers[k] and not numbers[k + 1]]):
        before = next((words[k] for k in reversed(range(last)) if not numbers[k]), None)
        ends_line = all(re.fullmatch(rf"\[?{UNIT}\]?", word) for word in words[last + 1 :])
        if before in _LABEL_ENDS:
            return words[last]
        # After mere words, a whole number is a count, and stars are an ornament.
        if ends_line and (before is None or not re.fullmatch(r"\d+\.?|\*+", words[last])):
            return words[last]
    return None


def _candidates(lines: list[str]) -> Iterator[tuple[str, str]]:
    """Words with their lines, the likeliest answer first."""
    yield from ((word, line) for line in reversed(lines) if (word := _stated(line)))
    # With no such number, stars alone on a line are Fortran's overflow; unless they frame a number in prose.
    words = [(word, line) for line in reversed(lines) for word in reversed(_words(line)) if _is_number(word)]
    yield from sorted(words, key=lambda pair: not is_numeral(pair[0]))


def _shown(line: str) -> str:
    line = "".join(letter if letter.isprintable() else " " for letter in line.strip())
    return line if len(line) <= _WIDTH else f"{line[: _WIDTH // 2]}…{line[-_WIDTH // 2 :]}"


def _lines(text: str) -> list[str]:
    return [line for line in _COLOUR.sub("", text).splitlines() if line.strip()]


def last_lines(errors: bytes) -> tuple[str, ...]:
    """The end of a message, fit to print."""
    return tuple(map(_shown, _lines(errors.decode(errors="replace"))[-_LINES:]))


def read_answer(output: bytes) -> Answer:
    """The last number that stands on a line of its own or after a label; failing that, the last of all."""
    try:
        lines = _lines(decode(output))
    except InputError:
        return Answer("no number in binary output")
    for word, line in _candidates(lines):
        with suppress(InputError):
            if found := numeral(word):
                return Answer(word, Gaussian(found.value, found.imag), found, _shown(line))
        return Answer(_shown(word), line=_shown(line))
    return Answer(f"no number in {quoted(lines[-1])}" if lines else "no output")
