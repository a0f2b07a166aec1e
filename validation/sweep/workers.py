"""Requests are judged in other processes, so that one that takes too long can be ended."""

import multiprocessing
import signal
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue

from .draws import draw
from .verdicts import Outcome, Verdict, outcomes


def _serve(pipe: Connection) -> None:
    """For each seed and index that arrives: the request as text, its outcomes, and None.

    The timer counts processor time, so that a busy machine changes no verdict. Its signal ends the process.
    """
    with suppress(EOFError):
        while True:
            seed, index, seconds = pipe.recv()
            signal.setitimer(signal.ITIMER_PROF, seconds)
            drawn = draw(seed, index)
            pipe.send(str(drawn))
            for outcome in outcomes(drawn):
                signal.setitimer(signal.ITIMER_PROF, seconds)
                pipe.send(outcome)
            pipe.send(None)


class _Worker:
    """A process that is replaced when it takes too long, as a call into Arb cannot be interrupted."""

    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload([__name__])
        self.pipe, other_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(other_end,), daemon=True)
        self.process.start()
        other_end.close()

    def judge(self, seed: int, index: int, seconds: float) -> tuple[str, Outcome]:
        """The request as text, and its outcome. Each step of it has this many seconds."""
        request = ""
        outcome = Outcome(Verdict.slow)
        self.pipe.send((seed, index, seconds))
        with suppress(EOFError):
            while (message := self.pipe.recv()) is not None:
                if isinstance(message, str):
                    request = message
                else:
                    outcome = message
            return request, outcome
        self.process.join()
        if self.process.exitcode != -signal.SIGPROF:
            outcome = Outcome(Verdict.crashed, "the process died")
        self._start()
        return request, outcome


def sweep(
    seed: int, indices: Iterable[int], seconds: float, jobs: int
) -> Iterator[tuple[int, str, Outcome, float]]:
    """The index of each request, its text, its outcome and the seconds that it took."""
    idle = SimpleQueue[_Worker]()
    for _ in range(jobs):
        idle.put(_Worker())

    def judge(index: int) -> tuple[int, str, Outcome, float]:
        worker = idle.get()
        start = time.monotonic()
        request, outcome = worker.judge(seed, index, seconds)
        idle.put(worker)
        return index, request, outcome, time.monotonic() - start

    with ThreadPoolExecutor(jobs) as pool:
        yield from pool.map(judge, indices)
