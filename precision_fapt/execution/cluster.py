"""A Dask cluster as an executor."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

from precision_fapt.errors import InputError, PrecisionError, needs_extra
from precision_fapt.numerics.exact import quoted

#: Seconds to wait for the scheduler's answer or a first worker, and for lost workers to come back.
_PATIENCE, _RESTART = 5.0, 20.0


def _version() -> str:
    from importlib.metadata import version

    return version("precision-fapt")


class _Lost(Exception):
    """The message says what was lost."""


@contextmanager
def _connected(client: Any) -> Iterator[None]:
    """A lost scheduler shows as one of many exceptions, by what the client was doing."""
    try:
        yield
    except Exception as failure:
        if client.status != "running" or isinstance(failure, OSError | CancelledError):
            raise _Lost("the scheduler was lost") from None
        raise


class _Pending(Future[Any]):
    """Dask's own future would wait for ever for a worker."""

    def __init__(self, task: Any) -> None:
        super().__init__()
        self._task = task

    def result(self, timeout: float | None = None) -> Any:
        task, client, staffed = self._task, self._task.client, time.monotonic()
        with _connected(client):
            while time.monotonic() < staffed + _RESTART:
                with suppress(TimeoutError):
                    return task.result(timeout=_RESTART if task.done() else 1)
                if client.sync(client.scheduler.ncores, callback_timeout=_RESTART):
                    staffed = time.monotonic()
        raise _Lost(f"no worker has been left for {_RESTART:g} s")


class _Cluster(Executor):
    def __init__(self, client: Any) -> None:
        self._client = client

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        with _connected(self._client):
            return _Pending(self._client.submit(task, *arguments, pure=False, **keywords))


def _check_workers(client: Any, address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_PATIENCE)
    except TimeoutError:
        raise InputError(
            f"the Dask scheduler at {quoted(address)} has no worker after {_PATIENCE:g} s"
        ) from None
    try:
        others = set(client.run(_version).values()) - {_version()}
    except ImportError:
        others = {"none"}
    if others:
        raise InputError(
            f"the workers need precision-fapt {_version()}, and have {', '.join(sorted(others))}"
        )


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """The scheduler gives the work of a lost worker to another."""
    with needs_extra("dask", "--scheduler"):
        from distributed import Client, KilledWorker
    # Dask would print a traceback for each attempt to reach what is lost.
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] in ("distributed", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(f"no Dask scheduler answers at {quoted(address)}") from None
    try:
        with _connected(client):
            _check_workers(client, address)
        yield _Cluster(client)
    except _Lost as loss:
        raise PrecisionError(f"Dask at {quoted(address)}: {loss}") from None
    except KilledWorker as failure:
        raise BrokenExecutor from failure
    finally:
        with suppress(OSError):
            client.close(timeout=_PATIENCE)
