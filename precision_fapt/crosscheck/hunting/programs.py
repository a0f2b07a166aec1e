"""A command line as the code that is tested."""

import os
import re
import shlex
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

from precision_fapt.crosscheck.hunting.answers import Answer, Program, last_lines, read_answer
from precision_fapt.crosscheck.hunting.processes import run
from precision_fapt.errors import InputError
from precision_fapt.quantities.options.parameters import OPTIONS, flag

#: In seconds.
LONGEST_TIMEOUT = 10**6
_PLACEHOLDER = re.compile(r"\{([A-Za-z][\w-]*)\}")
_BY_FLAG = {flag(name): name for name in OPTIONS}


def placeholders(command: str) -> list[str]:
    """The inputs that a command line asks for, as ``{L}`` does, each once."""
    typed = _PLACEHOLDER.findall(command)
    return list(dict.fromkeys(_BY_FLAG.get(f"--{name}", name.replace("-", "_")) for name in typed))


def words_of(command: str) -> list[str]:
    """A command line as the program and its arguments."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split = True
    words.commenters = ""
    if os.name == "nt":
        # There a backslash parts the folders of a path, and only double quotes group.
        words.escape = ""
        words.quotes = '"'
    try:
        return list(words)
    except ValueError as failure:
        raise InputError(f"--run cannot be split into words: {failure}") from None


def _filled(word: str, point: Mapping[str, object]) -> str:
    """A word with its placeholders replaced. A double gets all its digits, so that reading it rounds nothing."""

    def text(placeholder: re.Match[str]) -> str:
        (name,) = placeholders(placeholder[0])
        value = point[name]
        return format(Decimal(value), "f") if isinstance(value, float | Decimal) else str(value)

    return _PLACEHOLDER.sub(text, word)


def command_line(command: str, timeout: float, folder: Path | None = None) -> Program:
    """The program that a command line such as ``./mine {L}`` starts, without a shell, once for each point."""
    words = words_of(command)
    if not words:
        raise InputError("--run names no program")

    def answer(point: Mapping[str, object]) -> Answer:
        output, errors, failure = run([_filled(word, point) for word in words], timeout, folder)
        found = Answer(failure) if failure else read_answer(output)
        return found._replace(errors=last_lines(errors)) if found.value is None else found

    return answer
