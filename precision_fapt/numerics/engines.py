"""The two engines by name, and a record of which of them computed."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.exact import quoted
from precision_fapt.numerics.flint_engine import Flint
from precision_fapt.numerics.mpmath_engine import Mpmath

ENGINES: dict[str, type[Arithmetic]] = {"mpmath": Mpmath, "flint": Flint}
_RECORDS: ContextVar[tuple[set[str], ...]] = ContextVar("records of engines", default=())


def check_engine(engine: str) -> str:
    """The name of an engine, or an InputError."""
    if not isinstance(engine, str) or engine not in ENGINES:
        raise InputError(f"engine must be mpmath or flint, not {quoted(engine)}")
    return engine


def working(engine: str, bits: int) -> AbstractContextManager[Arithmetic]:
    """Compute on ``engine`` with ``bits`` bits; the caller's precision comes back afterwards."""
    ar = ENGINES[check_engine(engine)].working(bits)
    for record in _RECORDS.get():
        record.add(engine)
    return ar


@contextmanager
def _recording(records: tuple[set[str], ...]) -> Iterator[None]:
    token = _RECORDS.set(records)
    try:
        yield
    finally:
        _RECORDS.reset(token)


@contextmanager
def engines_used() -> Iterator[set[str]]:
    """The engines that work inside the block. Each has its own caches, so a cached value counts for its maker."""
    record: set[str] = set()
    with _recording((*_RECORDS.get(), record)):
        yield record


@contextmanager
def unrecorded() -> Iterator[None]:
    """For work that gives no digit of a result: a first guess, a layout of panels, the choice of a point."""
    with _recording(()):
        yield
