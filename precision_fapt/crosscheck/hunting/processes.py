"""One run of another program, within limits of time and output. Nothing that it starts outlives it."""

import os
import signal
import subprocess
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from precision_fapt.errors import InputError

HUNG = "hung"
#: A program may write this many bytes to each stream, of which the last ones are kept.
MOST_OUTPUT, _KEPT = 50_000_000, 1_000_000
_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")


class Run(NamedTuple):
    """The ends of what a program wrote, and how it failed, if it did."""

    output: bytes
    errors: bytes
    failure: str


class _Drain(threading.Thread):
    """Empties a pipe, and stops the writer at the limit."""

    def __init__(self, pipe: IO[bytes] | None, stop: Callable[[], None]) -> None:
        super().__init__(daemon=True)
        assert pipe is not None
        self._pipe, self._stop, self._kept = pipe, stop, bytearray()
        self.size = 0
        self.start()

    def run(self) -> None:
        with self._pipe:
            while self.size <= MOST_OUTPUT and (chunk := self._pipe.read(1 << 16)):
                self.size += len(chunk)
                self._kept += chunk
                del self._kept[:-_KEPT]
            if self.size > MOST_OUTPUT:
                self._stop()

    def last_lines(self) -> bytes:
        # A daemon that has left the program's session may hold the pipe open for ever.
        self.join(2)
        kept = bytes(self._kept)
        return kept if self.size <= _KEPT else kept.partition(b"\n")[2]


def _kill(process: subprocess.Popen[bytes]) -> None:
    """With its process group, and on Linux with its whole session, since `timeout` and shells make new groups."""
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if os.getsid(pid := int(entry.name)) == process.pid:
                os.killpg(os.getpgid(pid), signal.SIGKILL)


@contextmanager
def _started(arguments: Sequence[str]) -> Iterator[subprocess.Popen[bytes]]:
    """The running program. A signal that would end us ends it first, and is then delivered."""
    process: subprocess.Popen[bytes] | None = None
    received: list[int] = []

    def end_it_first(number: int, _: Any) -> None:
        received.append(number)
        if process is not None:
            _kill(process)

    handlers = {}
    if threading.current_thread() is threading.main_thread():
        for number in (getattr(signal, name) for name in _ENDING_SIGNALS if hasattr(signal, name)):
            if signal.getsignal(number) not in (signal.SIG_IGN, None):
                handlers[number] = signal.signal(number, end_it_first)
    try:
        pipe = subprocess.PIPE
        try:
            process = subprocess.Popen(
                arguments,
                bufsize=0,
                stdin=subprocess.DEVNULL,
                stdout=pipe,
                stderr=pipe,
                start_new_session=True,
            )
        except OSError as failure:
            raise InputError(f"cannot run {arguments[0]}: {failure.strerror}") from None
        if received:
            _kill(process)
        yield process
    finally:
        if process is not None:
            _kill(process)
            process.wait()
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])


def run(arguments: Sequence[str], timeout: float) -> Run:
    """Start a program without a shell, and wait for it."""
    with _started(arguments) as process:
        drains = [_Drain(pipe, lambda: _kill(process)) for pipe in (process.stdout, process.stderr)]
        try:
            status = process.wait(timeout)
            failure = (
                f"killed by signal {-status}" if status < 0 else f"exit status {status}" if status else ""
            )
        except subprocess.TimeoutExpired:
            failure = f"{HUNG} for {timeout:g} s"
    output, errors = (drain.last_lines() for drain in drains)
    if any(drain.size > MOST_OUTPUT for drain in drains):
        failure = f"more than {MOST_OUTPUT // 10**6} MB of output"
    return Run(output, errors, failure)
