"""The ways in which a request can be turned down."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The request is malformed, out of range, or asks for something that does not exist."""


class SingularPoint(InputError):
    """The request is sound, but the quantity has no value at this point, as on the Landau cut."""


class NoProof(InputError):
    """A proved enclosure was asked for something that has none."""

    @classmethod
    def of(cls, what: str) -> "NoProof":
        return cls(f"there is no proved enclosure for {what}; evaluate it without certify")


class NotForMpmath(InputError, TypeError):
    """A caller's function cannot take mpmath numbers."""


class DoubtfulInput(UserWarning):
    """An input that is used as it is, but was probably meant otherwise."""


class PrecisionError(ArithmeticError):
    """The requested digits could not be reached; the message says what was."""


def located(failure: Exception, where: str) -> Exception:
    """The same refusal, with the place that it is about in front, such as a row or a point."""
    return type(failure)(f"{where}: {failure}") if where else failure


@contextmanager
def needs_extra(extra: str, purpose: str) -> Iterator[None]:
    """Turn the failed import of an optional library into an InputError that names the ``extra`` to install."""
    try:
        yield
    except ImportError as missing:
        raise InputError(
            f"{purpose} needs {missing.name}; install precision-fapt with its extra [{extra}]"
        ) from None
