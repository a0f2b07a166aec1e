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
#: Unless the caller gives a size, items are cut into about this many batches, so that the workers end together.
_BATCHES = 16
#: A batch comes back only as a whole, so a longer one would hold back the rows and the progress bar.
_LONGEST_BATCH = 200
#: Windows cannot wait on more handles at once.
_MOST_ON_WINDOWS = 61
_IS_WINDOWS = sys.platform == "win32"

#: The pools that `processes` made, as opposed to the executors of a caller.
_OWN_POOLS: WeakSet[Executor] = WeakSet()


def _run_batch(task: Callable[[T], R], items: list[T]) -> tuple[list[R], Exception | None]:
    """The results of the task for each item up to the first exception, and that exception, if there was one."""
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
    """``map(task, items)`` on the executor, or in this process if there is none. ``count`` is the number of items.

    They are sent in batches of ``batch`` neighbours, which share the quadrature nodes that their worker has cached.
    An exception is raised in its turn, after the results of all the items before it.
    """
    if executor is None:
        yield from map(task, items)
        return
    size = batch or min(count // _BATCHES + 1, _LONGEST_BATCH)
    remaining = iter(items)
    waiting: deque[Future[tuple[list[R], Exception | None]]] = deque()
    try:
        while True:
            while len(waiting) < _IN_FLIGHT:
                chunk = list(islice(remaining, size))
                if not chunk:
                    break
                waiting.append(executor.submit(_run_batch, task, chunk))
            if not waiting:
                return
            results, failure = waiting.popleft().result()
            yield from results
            if failure is not None:
                raise failure
    finally:
        # Our own pool is about to be ended, and Python 3.11's cannot end with cancelled futures.
        if executor not in _OWN_POOLS:
            for future in waiting:
                future.cancel()


def _follow_parent() -> None:
    """Make this worker leave interrupts to its parent process, and end with the parent, however that ends."""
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

    if _IS_WINDOWS:
        jobs = min(jobs, _MOST_ON_WINDOWS)
    callers_children = set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, initializer=_follow_parent) as pool:
        _OWN_POOLS.add(pool)
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - callers_children:
                worker.terminate()
            raise
