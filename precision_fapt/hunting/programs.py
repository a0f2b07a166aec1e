"""Another code as a function from a point to its answer: a program that is started, or a Python function."""

import inspect
import os
import re
import shlex
import signal
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from decimal import Decimal
from typing import Any, NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian, gaussian, quoted
from precision_fapt.tables.decoding import decode
from precision_fapt.tables.numerals import Numeral, is_not_finite, is_numeral, numeral, simplified

HUNG = "hung"
_PLACEHOLDER = re.compile(r"\{([A-Za-z][\w-]*)\}")
#: Only the end of a program's output is read.
_TAIL = 100_000


class Answer(NamedTuple):
    """What a code gave, in words, and as a number if it is a finite one."""

    text: str
    value: Gaussian | None = None
    printed: Numeral | None = None


Program = Callable[[Mapping[str, Any]], Answer]


def _by_name(function: Callable[..., Any], names: Sequence[str]) -> Callable[[Mapping[str, Any]], Any]:
    """Inputs go to the arguments of their names, and the others in their order to those that are left."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        parameters = []
    slots = [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    keywords = [p.name for p in parameters if p.kind == p.KEYWORD_ONLY and p.name in names]
    unnamed = [name for name in names if name not in slots and name not in keywords]
    if not slots and {p.kind for p in parameters} == {inspect.Parameter.VAR_KEYWORD}:
        keywords, unnamed = list(names), []
    order: list[str] = []
    while slots and (slots[0] in names or unnamed):
        order.append(slots[0] if slots[0] in names else unnamed.pop(0))
        slots.pop(0)
    keywords += [name for name in slots if name in names]
    return lambda point: function(
        *map(point.get, order + unnamed), **{name: point[name] for name in keywords}
    )


class _Hang(BaseException):
    """Not an Exception, which the function might catch."""


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Interrupt Python code, where the platform and the thread allow it."""
    if (
        not seconds
        or not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        yield
        return

    def ring(*_: object) -> None:
        raise _Hang

    handler = signal.signal(signal.SIGALRM, ring)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler)


def python_function(
    function: Callable[..., Any], names: Sequence[str], timeout: float | None = None
) -> Program:
    """An exception, a NaN or an infinity is an answer without a number."""
    call = _by_name(function, names)

    def answer(point: Mapping[str, Any]) -> Answer:
        try:
            with _alarm(timeout):
                result = call(point)
        except _Hang:
            return Answer(f"{HUNG} for {timeout:g} s")
        except Exception as failure:
            return Answer(f"raised {failure!r}")
        with suppress(InputError):
            return Answer(str(result), gaussian(result))
        return Answer(str(result))

    return answer


def placeholders(command: str) -> list[str]:
    """The parameters that a command line asks for."""
    names = (name.replace("-", "_") for name in _PLACEHOLDER.findall(command))
    return list(dict.fromkeys("Lambda" if name == "lambda" else name for name in names))


def _last_number(output: bytes) -> Answer:
    try:
        lines = simplified(decode(output)).strip().splitlines()
    except InputError:
        return Answer("no number in binary output")
    for line in reversed(lines):
        for word in (line.strip(), *reversed(re.split(r"[\s=:;]+|,(?!\d)", line))):
            if word and is_not_finite(word):
                return Answer(word)
            with suppress(InputError):
                if is_numeral(word) and (found := numeral(word)):
                    return Answer(word, Gaussian(found.value, found.imag), found)
    return Answer(f"no number in {quoted(lines[-1])}" if lines else "no output")


def _end(process: subprocess.Popen[bytes]) -> None:
    """With whatever it started."""
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()
    process.wait()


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

        arguments = [_PLACEHOLDER.sub(filled, word) for word in words]
        with tempfile.TemporaryFile() as output:
            try:
                process = subprocess.Popen(
                    arguments,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,
                )
            except OSError as failure:
                raise InputError(f"cannot run {words[0]}: {failure.strerror}") from None
            try:
                status = process.wait(timeout)
            except subprocess.TimeoutExpired:
                return Answer(f"{HUNG} for {timeout:g} s")
            finally:
                _end(process)
            if status:
                return Answer(f"killed by signal {-status}" if status < 0 else f"exit status {status}")
            output.seek(max(output.seek(0, os.SEEK_END) - _TAIL, 0))
            return _last_number(output.read())

    return answer
