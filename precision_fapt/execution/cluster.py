"""A Dask cluster as an executor."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, ParamSpec, TypeVar

from precision_fapt.errors import InputError, PrecisionError, needs_extra
from precision_fapt.numerics.exact import quoted

if TYPE_CHECKING:
    import distributed

P = ParamSpec("P")
R = TypeVar("R")

#: Seconds to wait for the scheduler's answer, or for a first worker.
_PATIENCE = 5.0
#: Seconds to wait for lost workers to come back.
_RESTART = 20.0


def _version() -> str:
    """The version of precision-fapt on the machine that runs this function."""
    from importlib.metadata import version

    return version("precision-fapt")


class _Lost(Exception):
    """The scheduler or all the workers are gone. The message says which."""


@contextmanager
def _noticing_a_lost_scheduler(client: "distributed.Client") -> Iterator[None]:
    """Raise `_Lost` in place of any of the many exceptions by which Dask shows that its scheduler is gone."""
    try:
        yield
    except Exception as failure:
        if client.status != "running" or isinstance(failure, OSError | CancelledError):
            raise _Lost("the scheduler was lost") from None
        raise


class _Pending(Future[R]):
    """The result of a task on the cluster. Unlike Dask's own future, it does not wait for ever for a worker."""

    def __init__(self, task: "distributed.Future[R]") -> None:
        super().__init__()
        self._task = task

    def result(self, timeout: float | None = None) -> R:
        client = self._task.client
        worker_last_seen = time.monotonic()
        with _noticing_a_lost_scheduler(client):
            while time.monotonic() < worker_last_seen + _RESTART:
                with suppress(TimeoutError):
                    # Look for workers each second, but give a result that is ready the time to arrive.
                    return self._task.result(timeout=_RESTART if self._task.done() else 1)
                workers = client.sync(client.scheduler.ncores, callback_timeout=_RESTART)
                if workers:
                    worker_last_seen = time.monotonic()
        raise _Lost(f"no worker has been left for {_RESTART:g} s")


class _Cluster(Executor):
    """An executor that hands its tasks to a Dask client."""

    def __init__(self, client: "distributed.Client") -> None:
        self._client = client

    def submit(self, task: Callable[P, R], /, *arguments: P.args, **keywords: P.kwargs) -> Future[R]:
        with _noticing_a_lost_scheduler(self._client):
            return _Pending(self._client.submit(task, *arguments, pure=False, **keywords))


def _check_workers(client: "distributed.Client", address: str) -> None:
    """Refuse a cluster that has no worker, or a worker without this version of precision-fapt."""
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
    """An executor on the Dask scheduler at this address, which gives the work of a lost worker to another."""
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
        with _noticing_a_lost_scheduler(client):
            _check_workers(client, address)
        yield _Cluster(client)
    except _Lost as loss:
        raise PrecisionError(f"Dask at {quoted(address)}: {loss}") from None
    except KilledWorker as failure:
        raise BrokenExecutor from failure
    finally:
        with suppress(OSError):
            client.close(timeout=_PATIENCE)
