"""One run of another program, within limits of time and output. What it starts is ended with it."""

import os
import signal
import subprocess
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

from precision_fapt.errors import InputError

#: How the failure of a call starts that ran out of time.
HUNG = "hung"
#: A program may write this many bytes to each stream.
MOST_OUTPUT = 50_000_000
#: The last so many are kept.
_KEPT = 1_000_000
#: The variable of the environment by which the children of a call are known.
_MARK = "PRECISION_FAPT_CALL"
_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT")


class Finished(NamedTuple):
    """A program that has ended: the last of its standard output and error, and how it failed, if it did."""

    output: bytes
    errors: bytes
    failure: str


class Drain(threading.Thread):
    """A thread that reads a pipe to its end. It calls ``stop`` if there is too much."""

    def __init__(self, pipe: IO[bytes] | None, stop: Callable[[], None]) -> None:
        super().__init__(daemon=True)
        assert pipe is not None
        self._pipe = pipe
        self._stop_writer = stop
        self._kept = bytearray()
        #: The bytes read so far.
        self.size = 0
        self.start()

    def run(self) -> None:
        with self._pipe:
            while chunk := self._pipe.read(2**16):
                self.size += len(chunk)
                self._kept += chunk
                del self._kept[:-_KEPT]
                if self.size > MOST_OUTPUT:
                    self._stop_writer()
                    break

    def last_lines(self) -> bytes:
        """What was kept, from the start of a line on."""
        # A daemon that has left the program's session may hold the pipe open for ever.
        self.join(2)
        kept = bytes(self._kept)
        return kept if self.size <= _KEPT else kept.partition(b"\n")[2]


def kill(process: subprocess.Popen[bytes], mark: str) -> None:
    """End a program and its process group.

    On Linux its whole session ends too, as `timeout` and shells make new groups; and so does each process that has
    left the session, but still has the ``mark`` of this call in its environment.
    """
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
    for entry in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            pid = int(entry.name)
            if os.getsid(pid) == process.pid:
                os.killpg(os.getpgid(pid), signal.SIGKILL)
            elif f"{_MARK}={mark}".encode() in (entry / "environ").read_bytes():
                os.kill(pid, signal.SIGKILL)


@contextmanager
def started(
    arguments: Sequence[str], mark: str, folder: Path | None, stdin: int = subprocess.DEVNULL
) -> Iterator[subprocess.Popen[bytes]]:
    """The program, running in the ``folder``. A signal that would end us ends it first, and is then delivered."""
    process: subprocess.Popen[bytes] | None = None
    received: list[int] = []

    def end_it_first(number: int, _: object) -> None:
        received.append(number)
        if process is not None:
            kill(process, mark)

    handlers = {}
    if threading.current_thread() is threading.main_thread():
        for number in (getattr(signal, name) for name in _ENDING_SIGNALS if hasattr(signal, name)):
            if signal.getsignal(number) not in (signal.SIG_IGN, None):
                handlers[number] = signal.signal(number, end_it_first)
    try:
        try:
            process = subprocess.Popen(
                arguments,
                bufsize=0,
                cwd=folder,
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
                env=os.environ | {_MARK: mark},
            )
        except OSError as failure:
            raise InputError(f"cannot run {arguments[0]}: {failure.strerror}") from None
        if received:
            kill(process, mark)
        yield process
    finally:
        if process is not None:
            kill(process, mark)
            process.wait()
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])


def ending(status: int) -> str:
    """An exit status in words; empty for success."""
    if status < 0:
        return f"killed by signal {-status}"
    return f"exit status {status}" if status else ""


def run(arguments: Sequence[str], timeout: float, folder: Path | None = None) -> Finished:
    """Start a program without a shell, and wait for it, for at most ``timeout`` seconds."""
    mark = uuid.uuid4().hex
    with started(arguments, mark, folder) as process:
        drains = [Drain(pipe, lambda: kill(process, mark)) for pipe in (process.stdout, process.stderr)]
        try:
            failure = ending(process.wait(timeout))
        except subprocess.TimeoutExpired:
            failure = f"{HUNG} for {timeout:g} s"
    output, errors = (drain.last_lines() for drain in drains)
    if any(drain.size > MOST_OUTPUT for drain in drains):
        failure = f"more than {MOST_OUTPUT // 10**6} MB of output"
    return Finished(output, errors, failure)
