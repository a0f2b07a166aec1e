"""A Dask cluster as an executor."""

import logging
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import contextmanager

from precision_fapt.errors import InputError, needs_extra
from precision_fapt.numerics.exact import quoted

#: Seconds to wait for the scheduler's first answer.
_PATIENCE = 5


def _version() -> str:
    from importlib.metadata import version

    return version("precision-fapt")


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """The scheduler gives the work of a lost worker to another."""
    with needs_extra("dask", "--scheduler"):
        from distributed import Client, KilledWorker
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(f"no Dask scheduler answers at {quoted(address)}") from None
    with client:
        try:
            others = set(client.run(_version).values()) - {_version()}
        except ImportError:
            others = {"none"}
        if others:
            raise InputError(
                f"the workers need precision-fapt {_version()}, and have {', '.join(sorted(others))}"
            )
        try:
            yield client.get_executor(pure=False)
        except (KilledWorker, CancelledError) as failure:
            raise BrokenExecutor from failure
