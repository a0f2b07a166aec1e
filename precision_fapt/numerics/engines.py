"""The two engines by name."""

from contextlib import AbstractContextManager

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.exact import quoted
from precision_fapt.numerics.flint_engine import Flint
from precision_fapt.numerics.mpmath_engine import Mpmath

ENGINES: dict[str, type[Arithmetic]] = {"mpmath": Mpmath, "flint": Flint}


def check_engine(engine: str) -> str:
    """The name of an engine, or an InputError."""
    if not isinstance(engine, str) or engine not in ENGINES:
        raise InputError(f"engine must be mpmath or flint, not {quoted(engine)}")
    return engine


def working(engine: str, bits: int) -> AbstractContextManager[Arithmetic]:
    """Compute on ``engine`` with ``bits`` bits; the caller's precision comes back afterwards."""
    return ENGINES[check_engine(engine)].working(bits)
