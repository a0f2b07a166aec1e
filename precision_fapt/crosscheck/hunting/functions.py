"""A Python function as the code that is tested."""

import inspect
import signal
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from precision_fapt.crosscheck.hunting.answers import Answer, Program
from precision_fapt.crosscheck.hunting.processes import HUNG
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import gaussian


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
