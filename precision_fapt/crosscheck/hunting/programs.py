"""A command line as the code that is tested."""

import os
import re
import shlex
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from precision_fapt.crosscheck.hunting.answers import Answer, Program, last_lines, read_answer
from precision_fapt.crosscheck.hunting.processes import run
from precision_fapt.errors import InputError

_PLACEHOLDER = re.compile(r"\{([A-Za-z][\w-]*)\}")


def placeholders(command: str) -> list[str]:
    """The parameters that a command line asks for."""
    names = (name.replace("-", "_") for name in _PLACEHOLDER.findall(command))
    return list(dict.fromkeys("Lambda" if name == "lambda" else name for name in names))


def command_line(command: str, timeout: float) -> Program:
    """It is started without a shell. A double goes in with all its digits, so that reading it rounds nothing."""
    try:
        words = (
            [word.strip('"') for word in shlex.split(command, posix=False)]
            if os.name == "nt"
            else shlex.split(command)
        )
    except ValueError as failure:
        raise InputError(f"--run cannot be split into words: {failure}") from None
    if not words:
        raise InputError("--run names no program")

    def answer(point: Mapping[str, Any]) -> Answer:
        def filled(match: re.Match[str]) -> str:
            value = point[placeholders(match[0])[0]]
            return format(Decimal(value), "f") if isinstance(value, float) else str(value)

        output, errors, failure = run([_PLACEHOLDER.sub(filled, word) for word in words], timeout)
        found = Answer(failure) if failure else read_answer(output)
        return found._replace(errors=last_lines(errors)) if found.value is None else found

    return answer
