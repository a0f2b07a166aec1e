"""A function in a Python file as the code that is tested.

It runs in a process of its own, so that it has its own precision, modules and output, and may crash or hang. The two
sides exchange a line of JSON for each call.
"""

import json
import os
import subprocess
import sys
import threading
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.crosscheck.hunting.answers import Answer, last_lines
from precision_fapt.crosscheck.hunting.functions import (
    ProgramWithPrecision,
    function_with_options,
    working_at,
)
from precision_fapt.crosscheck.hunting.processes import HUNG, Drain, ending, kill, started
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian, quoted, rational, spell

#: The seconds that starting Python and importing the file may take, beyond the time for one call.
_TIME_TO_START = 30
#: What the process runs. It is told where this package lies, which may not be installed.
_START = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve; serve(*sys.argv[2:])"
_SETS_PRECISION = (
    "The file sets mp.dps = {} as it is loaded. We overrule that in each call, "
    "but not in the constants that it computes then."
)


class FunctionFile(NamedTuple):
    """A file, as the user named it, and the name of a function in it."""

    path: str
    name: str

    @classmethod
    def of(cls, text: str) -> "FunctionFile":
        path, _, name = text.rpartition(":")
        if not path or not name.isidentifier():
            raise InputError(f"a function is named as FILE.py:NAME, not {quoted(text)}")
        return cls(path, name)


def _loaded(file: FunctionFile) -> Callable[..., object]:
    """The function, from the file as it is now: Python's compiled copy may be older."""
    path = Path(file.path).resolve()
    module = ModuleType(path.stem)
    module.__file__ = str(path)
    sys.modules.setdefault(path.stem, module)
    sys.path.insert(0, str(path.parent))
    sys.argv = [file.path]
    exec(compile(path.read_bytes(), file.path, "exec"), vars(module))
    function = getattr(module, file.name, None)
    if not callable(function):
        raise LookupError(f"it has no function {file.name}")
    return function


def serve(path: str, name: str) -> None:
    """The other side: say whether the function could be loaded, and then answer each call."""
    calls = os.fdopen(os.dup(0), encoding="utf-8")
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    # What the function reads or prints must stay out of the exchange.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def reply(**fields: object) -> None:
        print(json.dumps(fields), file=replies, flush=True)

    @cache
    def loaded_at(bits: int | None) -> tuple[Callable[..., object], str]:
        """The function and a remark. The file is run for each precision, so that its constants have that too."""
        with working_at(bits):
            function = _loaded(FunctionFile(path, name))
            return function, "" if bits in (None, mp.prec) else _SETS_PRECISION.format(mp.dps)

    try:
        loaded_at(None)
    except BaseException as failure:
        reply(failure=getattr(failure, "strerror", None) or f"{type(failure).__name__}: {failure}")
        return
    reply()
    for line in calls:
        point, options, bits = json.loads(line, object_hook=_from_json)
        function, remark = loaded_at(bits)
        answer = function_with_options(function, options)(point, bits)
        reply(
            text=answer.text,
            value=answer.value and [*map(spell, answer.value)],
            is_mpmath=answer.is_mpmath,
            remark=f"{remark} {answer.remark}".strip(),
        )


def _to_json(number: Fraction | complex) -> object:
    return (
        {"exact": spell(number)} if isinstance(number, Fraction) else {"complex": [number.real, number.imag]}
    )


def _from_json(fields: dict[str, Any]) -> object:
    if "exact" in fields:
        return rational(fields["exact"])
    return complex(*fields["complex"]) if "complex" in fields else fields


class _Server:
    """Our side of one such process."""

    def __init__(self, file: FunctionFile, folder: Path | None, stack: ExitStack) -> None:
        self._mark = uuid.uuid4().hex
        # With -P, a file of the user's cannot stand in for a module that we import.
        command = [sys.executable, "-B", "-P", "-c", _START, str(Path(__file__).parents[3]), *file]
        self._process = stack.enter_context(started(command, self._mark, folder, subprocess.PIPE))
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        self._calls = stack.enter_context(self._process.stdin)
        self._replies = stack.enter_context(self._process.stdout)
        self._errors = Drain(self._process.stderr, self._kill)

    def _kill(self) -> None:
        kill(self._process, self._mark)

    def reply(self, call: object, timeout: float) -> dict[str, Any] | Answer:
        """The reply to a call, or with None the first one. If the process ends or hangs, an answer that says so."""
        is_late = threading.Event()

        def ring() -> None:
            is_late.set()
            self._kill()

        alarm = threading.Timer(timeout, ring)
        alarm.start()
        try:
            with suppress(OSError):
                if call is not None:
                    text = json.dumps(call, default=_to_json)
                    self._calls.write(f"{text}\n".encode())
            line = self._replies.readline()
            if line.endswith(b"\n"):
                return json.loads(line)
            status = self._process.wait()
        finally:
            alarm.cancel()
        self._kill()
        text = f"{HUNG} for {timeout:g} s" if is_late.is_set() else ending(status) or "exit status 0"
        return Answer(text, errors=last_lines(self._errors.last_lines()))


@contextmanager
def function_in_file(
    file: FunctionFile, options: Mapping[str, object], timeout: float, folder: Path | None = None
) -> Iterator[ProgramWithPrecision]:
    """What `function_with_options` makes of the function, in a process of its own."""
    with ExitStack() as stack:
        server: _Server | None = None

        def answer(point: Mapping[str, object], bits: int | None = None) -> Answer:
            nonlocal server
            if server is None:
                server = _Server(file, folder, stack)
                greeting = server.reply(None, timeout + _TIME_TO_START)
                if isinstance(greeting, Answer) or greeting:
                    reason = greeting.text if isinstance(greeting, Answer) else greeting["failure"]
                    raise InputError(f"cannot load {file.path}: {reason}")
            reply = server.reply([dict(point), dict(options), bits], timeout)
            if isinstance(reply, Answer):
                # The next call starts a new process.
                stack.close()
                server = None
                return reply
            value = reply.pop("value")
            return Answer(value=value and Gaussian(*map(rational, value)), **reply)

        yield answer
