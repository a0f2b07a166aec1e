"""The tables of the benchmark. Every ratio is of two times from the same run."""

import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from typing import Any

from precision_fapt import PrecisionError
from precision_fapt.numerics.engines import ENGINES
from precision_fapt.output.tables import Table, assignments

from ..planted_codes import with_faults, without_faults
from . import workloads
from .workloads import DPS, SCAN, Timing

#: Work that takes less than this many seconds is repeated, and its best time counts.
_NOISY = 2


def cold(work: Callable[..., Timing], *arguments: Any, **options: Any) -> Timing:
    """One workload on one core, each time in a new process."""
    timings: list[Timing] = []
    while not timings or (len(timings) < 3 and timings[0].seconds < _NOISY):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            timings.append(pool.submit(work, *arguments, **options).result())
    return min(timings)


def check_digits(who: str, values: list[Fraction], truths: list[Fraction], dps: int = DPS) -> None:
    """A time counts only if the digits were there."""
    if any(abs(value - truth) * 10**dps > abs(truth) for value, truth in zip(values, truths, strict=True)):
        raise PrecisionError(f"{who} did not get {dps} digits")


def _seconds(seconds: float) -> str:
    return f"{seconds:.3g} s"


def verdict(slow: Timing, fast: Timing, target: int) -> list[str]:
    """Two times, their ratio and its target."""
    return [*_ratio(slow, fast), f"{target}×", "met" if slow.seconds >= target * fast.seconds else "MISSED"]


def against_baseline() -> Table:
    """The speed-ups over plain mpmath, with the digits of both sides checked against proved ones."""
    rows = []
    for name, L, loops, targets in (
        ("one-loop 𝒜_ν, 200 points", SCAN, 1, {"mpmath": 8, "flint": 100}),
        ("two-loop 𝒜_ν, one point", "2:2:1", 2, {"mpmath": 25, "flint": 150, "certified": 30}),
        ("two-loop 𝒜_ν, 200 points", SCAN, 2, {"mpmath": 150, "flint": 1000, "certified": 20}),
        ("two-loop 𝒜_ν, 10,000 points", "-10:10:10000", 2, {"flint": 4000}),
    ):
        truths = cold(workloads.couplings, L, loops=loops, dps=DPS + 5, certify=True).values
        plain = cold(workloads.plain_mpmath, L, loops)
        check_digits(f"the baseline for the {name}", plain.values, truths[:: workloads.stride(len(truths))])
        for engine, target in targets.items():
            how = {"certify": True} if engine == "certified" else {"engine": engine}
            ours = cold(workloads.couplings, L, loops=loops, **how)
            check_digits(f"{engine} for the {name}", ours.values, truths)
            rows.append([name, engine, *verdict(plain, ours, target)])
    plain, long = (
        cold(workloads.plain_mpmath, "2:2:1", 2),
        cold(workloads.couplings, "2:2:1", loops=2, dps=1000, engine="flint"),
    )
    truths = cold(workloads.couplings, "2:2:1", loops=2, dps=1005, certify=True).values
    check_digits("flint at 1,000 digits", long.values, truths, 1000)
    cost, times = long.seconds / plain.seconds, (_seconds(plain.seconds), _seconds(long.seconds))
    rows.append(
        [
            "two-loop 𝒜_ν, one point at 1,000 digits",
            "flint",
            *times,
            f"costs {cost:.2g}×",
            "at most 4×",
            "met" if cost <= 4 else "MISSED",
        ]
    )
    return Table(["work", "engine", "baseline", "ours", "faster by", "target", ""], rows)


def observables() -> Table:
    """The same for the observables, at four loops and 30 digits."""
    rows = []
    for quantity, inputs in (("adler", workloads.ADLER), ("higgs-width", workloads.WIDTH)):
        truths = cold(workloads.one_value, quantity, certify=True, **inputs | {"dps": 35}).values
        plain = cold(workloads.plain_observable, quantity)
        check_digits(f"the baseline for {quantity}", plain.values, truths, 30)
        for engine in ENGINES:
            ours = cold(workloads.one_value, quantity, engine=engine, **inputs)
            check_digits(f"{engine} for {quantity}", ours.values, truths, 30)
            rows.append([quantity, engine, *_ratio(plain, ours)])
    return Table(["work", "engine", "baseline", "ours", "faster by"], rows)


def other_work() -> Table:
    """Work for which plain mpmath has no counterpart."""
    global_scan = {"nf": "global", "loops": 4, "lambda3": "0.33"}
    mpmath, flint = (cold(workloads.couplings, SCAN, engine=engine, **global_scan) for engine in ENGINES)
    check_digits("flint for the global coupling", flint.values, mpmath.values)
    rows = [["four-loop global 𝒜_ν, 200 points: mpmath against flint", *_ratio(mpmath, flint)]]
    nested, single = (cold(workloads.higgs_sum, route, "flint", 15) for route in ("paper", "borel"))
    check_digits("the nested formula", nested.values, single.values, 15)
    rows.append(
        [
            "two-loop Higgs sum, 15 digits, flint: nested (D18) against the single integral",
            *_ratio(nested, single),
        ]
    )
    for engine in ENGINES:
        for quantity, place in (("higgs-width", {"mh": 125}), ("adler", {"Q2": 2})):
            forty, one = (cold(workloads.table, quantity, order, engine, **place) for order in (40, 1))
            rows.append(
                [
                    f"two-loop {quantity} table, {engine}: 40 orders against one (at most 5×)",
                    *_ratio(forty, one),
                ]
            )
    return Table(["work", "first", "second", "ratio"], rows)


_PROVED: list[tuple[str, dict[str, Any]]] = [
    ("coupling", {"L": "-2+1i", "loops": 5}),
    ("coupling", {"L": -4, "nf": 6, "loops": 3}),
    ("coupling", {"L": "-100+0.05i", "nf": 6, "loops": 3}),
    ("euclidean", {"L": "2+1i", "nu": "2.5", "loops": 5}),
    ("euclidean", {"L": 3, "nf": "global", "loops": 4, "lambda3": "0.33"}),
    ("gamma2", {"L": -1, "nu": "2.5", "loops": 4}),
    ("gamma3", {"L": 3, "nu": "2.5", "loops": 4}),
    ("landau-cut", {"L": -1, "nu": "2.5", "loops": 4}),
    ("higgs-width", {"mh": 125, "mass": "4.18", "alpha_s_mz": "0.118", "loops": 4}),
    ("adler", {"Q2": 2, "loops": 2}),
    ("sum", {"L": 2, "loops": 2, "model": "mixture:1,0,1e5"}),
]


def diagnoses() -> Table:
    """`fapt compare` on 100 rows of α_s, against one two-loop point of plain mpmath."""
    baseline = cold(workloads.plain_mpmath, "2:2:1", 2)
    timings = [cold(workloads.diagnosis, seed, 100) for seed in range(3)]
    rows = [
        [f"causes planted: {k}; named: {timing.values[0]}", *_ratio(timing, baseline)]
        for k, timing in enumerate(timings, 1)
    ]
    return Table(["table", "graded and diagnosed (about 5 s at most)", "baseline", "ratio"], rows)


def diagnoses_of_codes() -> Table:
    """`fapt compare` on 20 rows of an image or a sum, to 12 digits: the slowest of ten seeded tables of each kind."""
    baseline = cold(workloads.plain_mpmath, "2:2:1", 2)
    kinds = {
        "one fault": [with_faults(seed, 12, 20) for seed in range(0, 20, 2)],
        "two faults": [with_faults(seed, 12, 20) for seed in range(1, 20, 2)],
        "an error of no known kind": [without_faults(seed, 12, 20) for seed in range(10)],
    }
    rows = []
    for kind, tables in kinds.items():
        timings = [cold(workloads.diagnosis_of_a_code, table) for table in tables]
        slowest = max(timings)
        memory = max(timing.megabytes for timing in timings)
        is_met = slowest.seconds <= 5 and memory <= 300
        rows.append([kind, *_ratio(slowest, baseline), f"{memory:.0f} MB", "met" if is_met else "MISSED"])
    return Table(["table", "graded and diagnosed", "baseline", "ratio", "memory", "5 s and 300 MB"], rows)


def proofs() -> Table:
    """A proved value against the estimated one on flint, at 30 digits."""
    rows = []
    for quantity, inputs in _PROVED:
        proved, plain = (cold(workloads.one_value, quantity, certify=how, **inputs) for how in (True, False))
        check_digits(f"the estimated {quantity}", plain.values, proved.values, 30)
        rows.append([f"{quantity}: {assignments(inputs)}", *_ratio(proved, plain)])
    return Table(["work", "proved", "estimated", "ratio (at most 20×)"], rows)


def _ratio(first: Timing, second: Timing) -> list[str]:
    ratio = first.seconds / second.seconds
    return [
        _seconds(first.seconds),
        _seconds(second.seconds),
        f"{ratio:.3g}×" if ratio < 100 else f"{ratio:,.0f}×",
    ]


def _growth() -> Iterator[list[str]]:
    for engine in ENGINES:
        for count, dps in ((1_000, DPS), (10_000, DPS), (20, 30), (20, 100), (20, 300)):
            timing = cold(workloads.couplings, f"-10:10:{count}", loops=2, engine=engine, dps=dps)
            yield [engine, f"{count:,}", str(dps), _seconds(timing.seconds), f"{timing.megabytes:.0f} MB"]


def scaling() -> Table:
    """Time and peak memory of the two-loop 𝒜_ν against the points and the digits."""
    graded = cold(workloads.grading, 100_000)
    table = [
        "flint, a one-loop table graded",
        "100,000",
        "30",
        _seconds(graded.seconds),
        f"{graded.megabytes:.0f} MB",
    ]
    return Table(["engine", "points", "digits", "time", "memory"], [*_growth(), table])


def _wall_time(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def start_up() -> Table:
    """Whole commands against importing mpmath and flint; the best of nine."""
    commands = {
        "import mpmath, flint": ("-c", "import mpmath, flint"),
        "fapt --help": ("-m", "precision_fapt", "--help"),
        "fapt eval euclidean --L 2 --nu 24/23": (
            "-m",
            "precision_fapt",
            "eval",
            "euclidean",
            "--L",
            "2",
            "--nu",
            "24/23",
        ),
    }
    times = [min(_wall_time(*arguments) for _ in range(9)) for arguments in commands.values()]
    rows = [[name, _seconds(t), f"{t / times[0]:.2g}×"] for name, t in zip(commands, times, strict=True)]
    return Table(["command", "time", "ratio (at most 3×)"], rows)


PARTS = {
    "diagnosis": diagnoses,
    "codes": diagnoses_of_codes,
    "baseline": against_baseline,
    "observables": observables,
    "other": other_work,
    "proofs": proofs,
    "scaling": scaling,
    "start-up": start_up,
}
