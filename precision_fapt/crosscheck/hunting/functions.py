"""A Python function as the code that is tested."""

import inspect
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from fractions import Fraction
from functools import partial
from typing import Protocol

from mpmath import mp

from precision_fapt.crosscheck.hunting.answers import Answer, Program
from precision_fapt.crosscheck.hunting.processes import HUNG
from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.exact import gaussian


class ProgramWithPrecision(Protocol):
    """A `Program` that can also be run with mpmath's numbers of so many ``bits``."""

    def __call__(self, point: Mapping[str, object], bits: int | None = None, /) -> Answer: ...


def _parameters(function: Callable[..., object]) -> list[inspect.Parameter]:
    """Those of a function; none for a compiled one that does not tell."""
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return []


def _by_name(
    function: Callable[..., object], names: Sequence[str]
) -> Callable[[Mapping[str, object]], object]:
    """The function as one of a mapping from these ``names`` to their values.

    Each input goes to the parameter of its name. The others go, in their order, to the parameters that are left.
    """
    parameters = _parameters(function)
    if {p.kind for p in parameters} == {inspect.Parameter.VAR_KEYWORD}:
        return lambda point: function(**{name: point[name] for name in names})
    positional = [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    by_keyword = [p.name for p in parameters if p.kind == p.KEYWORD_ONLY and p.name in names]
    unmatched = [name for name in names if name not in positional and name not in by_keyword]
    by_position: list[str] = []
    for k, parameter in enumerate(positional):
        if parameter in names:
            by_position.append(parameter)
        elif unmatched:
            by_position.append(unmatched.pop(0))
        else:
            # This one keeps its default, so the later ones cannot go by position.
            by_keyword += [name for name in positional[k:] if name in names]
            break
    by_position += unmatched
    return lambda point: function(*map(point.get, by_position), **{name: point[name] for name in by_keyword})


class _Hang(BaseException):
    """Ends a call that takes too long. It is no Exception, which the function might catch."""


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Raise `_Hang` in the block after so many seconds, where the platform and the thread allow it."""
    can_interrupt = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    if not seconds or not can_interrupt:
        yield
        return

    def ring(*_: object) -> None:
        raise _Hang

    old_handler = signal.signal(signal.SIGALRM, ring)
    old_timer = signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *old_timer)
        signal.signal(signal.SIGALRM, old_handler)


def python_function(
    function: Callable[..., object], names: Sequence[str], timeout: float | None = None
) -> Program:
    """A function of the inputs with these ``names`` as a program. An exception, a NaN or an infinity is no number."""
    call = _by_name(function, names)

    def answer(point: Mapping[str, object]) -> Answer:
        try:
            with _alarm(timeout):
                result = call(point)
        except _Hang:
            return Answer(f"{HUNG} for {timeout:g} s")
        except (Exception, SystemExit) as failure:
            return Answer(f"raised {failure!r}")
        with suppress(InputError):
            return Answer(str(result), gaussian(result), is_mpmath=isinstance(result, mp.mpf | mp.mpc))
        return Answer(str(result))

    return answer


def working_at(bits: int | None) -> AbstractContextManager[object]:
    """mpmath's precision for a block. Without ``bits`` it is left to the code that is tested."""
    return mp.workprec(bits) if bits else nullcontext()


def _rounded(value: object, bits: int | None) -> object:
    """A fraction, or each in a list, as an mpf of the working precision; without ``bits``, as a double."""
    if isinstance(value, list):
        return [_rounded(entry, bits) for entry in value]
    if isinstance(value, Fraction):
        return mp.mpf(value) if bits else float(value)
    return value


def _about_unfilled(function: Callable[..., object], names: Sequence[str], options: Iterable[str]) -> str:
    """A remark on the parameters that get none of the inputs with these ``names``, if there are any."""
    own = [p.name for p in _parameters(function) if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    # An input whose name the function lacks goes to its first free parameter.
    by_position = sum(name not in own for name in names)
    unfilled = [name for name in own if name not in names][by_position:]
    if not unfilled:
        return ""
    return (
        f"The function gets no value for {', '.join(unfilled)}: "
        f"an option reaches only the parameter of its own name, which is one of {', '.join(options)}."
    )


def function_with_options(
    function: Callable[..., object], options: Mapping[str, object], timeout: float | None = None
) -> ProgramWithPrecision:
    """A function as a program. Besides its point it gets those of the ``options`` that it has parameters for.

    With ``**kwargs`` it gets them all, unless it also has ``*args``, as a wrapper round another function does.
    """
    kinds = {p.name: p.kind for p in _parameters(function)}
    wanted = {name: value for name, value in options.items() if name in kinds}
    takes_all = inspect.Parameter.VAR_KEYWORD in kinds.values() and (
        inspect.Parameter.VAR_POSITIONAL not in kinds.values()
    )
    others = {name: value for name, value in options.items() if takes_all and name not in wanted}

    def answer(point: Mapping[str, object], bits: int | None = None) -> Answer:
        with PRECISION_LOCK, working_at(bits):
            inputs = {name: _rounded(value, bits) for name, value in {**point, **wanted}.items()}
            keywords = {name: _rounded(value, bits) for name, value in others.items()}
            found = python_function(partial(function, **keywords), list(inputs), timeout)(inputs)
            if bits not in (None, mp.prec):
                return found._replace(
                    remark="The function sets mpmath's precision itself, which overrules ours."
                )
        return found._replace(remark=_about_unfilled(function, list(inputs), options))

    return answer
