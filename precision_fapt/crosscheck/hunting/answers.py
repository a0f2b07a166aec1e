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

#: The codes that colour text on a terminal.
_COLOUR = re.compile(r"\x1b\[[\d;]*[a-zA-Z]")
_WORD = re.compile(
    r"""\([^(),]{1,999},[^(),]{1,999}\)                     # a complex pair
    |(?<![\d,])[-+]?\d+,\d+(?:[ed][-+]?\d+)?(?![\w.,])      # a decimal comma
    |\d\d?(?::\d\d)+(?![\d.])                               # a time of day
    |[=:]|->|\*{2,}|(?:[^\s=:;,*"{}|]|\*(?!\*))+""",
    re.VERBOSE | re.IGNORECASE,
)
_LABEL_ENDS = ("=", ":", "->")
#: A time that the program took, as in 0.3 s, which is never its answer.
_DURATION = re.compile(
    r"(?<![\w.])[\d.]++(?:e[-+]?\d+)? *(?:[mµun]?s|secs?|[a-z]*seconds?|min(?:utes?)?)\b(?! *[=:])", re.I
)
#: These say that there is no number only on a line of their own; "warnings: none" does not.
_PROSE = re.compile(r"none|null|n/?a|#.*|.*\]", re.IGNORECASE)
#: A line of a message is cut to this length.
_WIDTH = 200
#: A message is cut to this many lines.
_LINES = 5


class Answer(NamedTuple):
    """What a code gave in one call."""

    #: The number as it was printed, or else what went wrong.
    text: str
    #: The exact number, if it is a finite one.
    value: Gaussian | None = None
    #: How finely it was printed; None for what a Python function returns.
    printed: Numeral | None = None
    #: The line of output in which it stood.
    line: str = ""
    #: The last lines of the standard error, if there is no number.
    errors: tuple[str, ...] = ()
    #: Whether a Python function returned one of mpmath's numbers.
    is_mpmath: bool = False
    #: A sentence on a parameter that got no value, or on what it did to the working precision, if anything.
    remark: str = ""


#: Another code: from its inputs by name to its answer.
Program = Callable[[Mapping[str, Any]], Answer]


def _is_number(word: str) -> bool:
    """Whether a word is a number, or stands for one that is not finite."""
    return is_numeral(word) or (len(word) > 1 and is_not_finite(word) and not _PROSE.fullmatch(word))


def _unwrapped(word: str) -> str:
    """A number without the brackets, quotation marks or full stop round it; any other word as it is."""
    core = word.removesuffix(".").strip("[]()'")
    return core if is_numeral(core) and not is_numeral(word) else word


def _words(line: str) -> list[str]:
    """The numbers, words and signs such as = in a line, but for any duration."""
    if is_numeral(line):
        return [line.strip()]
    return [_unwrapped(word) for word in _WORD.findall(simplified(_DURATION.sub("…", line)))]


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
    is_banner = line.startswith("*") and line.endswith("*")
    words = _words(line.strip("*") if is_banner else line)
    is_number = [*map(_is_number, words), False]
    # Of several numbers in a row, only the last can be the answer.
    ends_of_runs = [k for k in range(len(words)) if is_number[k] and not is_number[k + 1]]
    for last in reversed(ends_of_runs):
        before = next((words[k] for k in reversed(range(last)) if not is_number[k]), None)
        ends_line = all(re.fullmatch(rf"\[?{UNIT}\]?", word) for word in words[last + 1 :])
        if before in _LABEL_ENDS:
            return words[last]
        # After mere words, a whole number is a count, and stars are an ornament.
        if ends_line and (before is None or not re.fullmatch(r"\d+\.?|\*+", words[last])):
            return words[last]
    return None


def _candidates(lines: list[str]) -> Iterator[tuple[str, str]]:
    """The words that may be the answer, each with its line, the likeliest first."""
    for line in reversed(lines):
        if word := _stated(line):
            yield word, line
    # With no such number, stars alone on a line are Fortran's overflow; unless they frame a number in prose.
    words = [(word, line) for line in reversed(lines) for word in reversed(_words(line)) if _is_number(word)]
    yield from sorted(words, key=lambda pair: not is_numeral(pair[0]))


def _shown(line: str) -> str:
    """A line of another program, made fit to print: with no control characters, and not too long."""
    line = "".join(letter if letter.isprintable() else " " for letter in line.strip())
    return line if len(line) <= _WIDTH else f"{line[: _WIDTH // 2]}…{line[-_WIDTH // 2 :]}"


def _lines(text: str) -> list[str]:
    """The lines that are not blank, without their colours."""
    return [line for line in _COLOUR.sub("", text).splitlines() if line.strip()]


def last_lines(errors: bytes) -> tuple[str, ...]:
    """The last few lines of a program's standard error, fit to print."""
    return tuple(map(_shown, _lines(errors.decode(errors="replace"))[-_LINES:]))


def read_answer(output: bytes) -> Answer:
    """The last number that stands on a line of its own or after a label; failing that, the last of all."""
    try:
        lines = _lines(decode(output))
    except InputError:
        return Answer("no number in binary output")
    likeliest = next(_candidates(lines), None)
    if likeliest is None:
        return Answer(f"no number in {quoted(lines[-1])}" if lines else "no output")
    word, line = likeliest
    # A number that is out of range counts as none.
    with suppress(InputError):
        if number := numeral(word):
            return Answer(word, Gaussian(number.value, number.imag), number, _shown(line))
    return Answer(_shown(word), line=_shown(line))
