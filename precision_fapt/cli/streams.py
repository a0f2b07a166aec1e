"""The standard streams, whatever the locale, and also if they are closed."""

import contextlib
import os
import sys

from precision_fapt.errors import InputError


def prepare() -> None:
    """Set the streams to write UTF-8 to anything but a terminal, which gets a ? for what it cannot show."""
    if sys.stderr is None:
        sys.stderr = os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    if sys.stdout is None:
        raise InputError("the standard output is closed")


def say(text: str, aside: bool = False) -> None:
    """A line of output, or an ``aside`` on the standard error that comes after the output so far."""
    if not aside:
        print(text)
        return
    with contextlib.suppress(OSError, ValueError, AttributeError):
        sys.stdout.flush()
    with contextlib.suppress(OSError):
        print(text, file=sys.stderr, flush=True)


def drop_output() -> None:
    """Discard what is left of the standard output, or Python would try to flush it on the way out, and complain."""
    with contextlib.suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
