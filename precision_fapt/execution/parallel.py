"""Work spread over an executor, and handed back in order."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar
from weakref import WeakSet

T = TypeVar("T")
R = TypeVar("R")

#: Batches that wait at one time: enough to keep a cluster busy, and a bound on the memory.
_IN_FLIGHT = 256
#: Windows cannot wait on more handles at once.
_MOST_ON_WINDOWS = 61
_IS_WINDOWS = sys.platform == "win32"

_OWN_POOLS: WeakSet[Executor] = WeakSet()


def _batch(task: Callable[[T], R], items: list[T]) -> tuple[list[R], Exception | None]:
    """What was finished, and what stopped the rest."""
    results: list[R] = []
    try:
        for item in items:
            results.append(task(item))
    except Exception as failure:
        return results, failure
    return results, None


def ordered_map(
    task: Callable[[T], R],
    items: Iterable[T],
    count: int,
    executor: Executor | None,
    batch: int | None = None,
) -> Iterator[R]:
    """``map(task, items)``. Neighbours go to the same worker, where they find each other's nodes."""
    if executor is None:
        yield from map(task, items)
        return
    size, remaining = batch or min(count // 16 + 1, 200), iter(items)
    waiting: deque[Future[tuple[list[R], Exception | None]]] = deque()
    try:
        while True:
            while len(waiting) < _IN_FLIGHT and (chunk := list(islice(remaining, size))):
                waiting.append(executor.submit(_batch, task, chunk))
            if not waiting:
                return
            results, failure = waiting.popleft().result()
            yield from results
            if failure is not None:
                raise failure
    finally:
        # Our own pool is about to be ended, and Python 3.11's cannot end with cancelled futures.
        for future in () if executor in _OWN_POOLS else waiting:
            future.cancel()


def _follow_parent() -> None:
    """Leave interrupts to the parent, and end with it, however it ends."""
    import multiprocessing

    def watch() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def processes(jobs: int) -> Iterator[Executor | None]:
    """A pool of ``jobs`` processes, or none for one job. An exception ends its workers at once."""
    if jobs == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(
        min(jobs, _MOST_ON_WINDOWS) if _IS_WINDOWS else jobs, initializer=_follow_parent
    ) as pool:
        _OWN_POOLS.add(pool)
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise
