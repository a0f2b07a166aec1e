"""The pieces of work that are timed. Each runs in a fresh process, so that every cache is cold."""

import math
import tempfile
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from fractions import Fraction
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import flint  # noqa: F401  (imported before the clock starts, as mpmath is)

from precision_fapt import PrecisionError, convergence, evaluate, scan, series_sum
from precision_fapt.cli import main
from precision_fapt.crosscheck.diagnosis.ladder import diagnose
from precision_fapt.numerics.exact import Span, rational
from precision_fapt.physics.qcd.masses import nu0, nu1

from ..planted import with_causes
from ..planted_codes import CodeTable
from . import baseline, plain_observables
from .one_scan import megabytes

DPS = 50
SCAN = "-10:10:200"
TODAY: dict[str, Any] = {"loops": 4, "alpha_s_mz": "0.118", "dps": 30}
ADLER = {"Q": 2, **TODAY}
WIDTH = {"mh": 125, "mass": "4.18", **TODAY}
#: The baseline is timed on this many points of a scan.
_SAMPLED = 20


class Timing(NamedTuple):
    """Seconds of CPU time, the peak memory of the process, and exact values by which the digits are checked."""

    seconds: float
    megabytes: float
    values: list[Fraction]


def _timed(work: Callable[[], list[Any]]) -> Timing:
    start = time.process_time()
    values = work()
    return Timing(time.process_time() - start, megabytes(), [rational(value) for value in values])


def couplings(L: str, **options: Any) -> Timing:
    """Our 𝒜_ν on a grid."""
    inputs: dict[str, Any] = {"nu": "24/23", "nf": 5, "dps": DPS, **options}
    return _timed(lambda: [result.value for result in scan("euclidean", L=L, **inputs)])


def stride(count: int) -> int:
    """Every how many points of a scan the baseline is run."""
    return max(count // _SAMPLED, 1)


def grading(rows: int) -> Timing:
    """`fapt compare` on a table in doubles, with its output."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "table.csv")
        with table.open("w") as file:
            points = (20 * (k + 0.5) / rows - 10 for k in range(rows))
            file.writelines(chain(["L,value\n"], (f"{L!r},{1 / L - 1 / math.expm1(L)!r}\n" for L in points)))
        with Path(folder, "output").open("w", encoding="utf-8") as output, redirect_stdout(output):
            timing = _timed(lambda: [main(["compare", str(table), "euclidean", "--engine", "flint"])])
    if timing.values != [0]:
        raise PrecisionError("the table did not pass")
    return timing


def diagnosis(seed: int, rows: int) -> Timing:
    """A table of α_s with up to three causes, from its text to their names, on the default engine."""
    table = with_causes(seed, rows)
    return _timed(lambda: [len(diagnose(table.graded("mpmath", 30)).causes)])


def diagnosis_of_a_code(table: CodeTable) -> Timing:
    """A table of an image or a sum, from its text to the names of its causes, on the default engine."""
    return _timed(lambda: [len({cause.id for cause in diagnose(table.graded("mpmath", 30)).causes})])


def plain_mpmath(L: str, loops: int) -> Timing:
    """The baseline on a grid. Its first point, which fills mpmath's caches, counts once."""
    function = baseline.one_loop if loops == 1 else baseline.two_loops
    points = list(Span(L, "L"))
    first = _timed(lambda: [function(points[0], DPS)])
    rest = _timed(lambda: [function(x, DPS) for x in points[stride(len(points)) :: stride(len(points))]])
    seconds = first.seconds + rest.seconds * (len(points) - 1) / max(len(rest.values), 1)
    return Timing(seconds, rest.megabytes, first.values + rest.values)


def plain_observable(quantity: str) -> Timing:
    """The baseline for `ADLER` or `WIDTH`."""
    if quantity == "adler":
        return _timed(lambda: [plain_observables.adler(ADLER["Q"], ADLER["dps"])])
    return _timed(lambda: [plain_observables.higgs_width(WIDTH["mh"], WIDTH["dps"])])


def higgs_sum(route: str, engine: str, dps: int) -> Timing:
    """The global two-loop sum behind the width at 125 GeV, with the mass factor that (D18) can resum."""
    inputs: dict[str, Any] = {
        "space": "minkowski",
        "nf": "global",
        "loops": 2,
        "norm": "alpha_s/pi",
        "d1": "17/3",
    }
    return _timed(
        lambda: [series_sum(None, nu0(5), nu1(5), s=125**2, route=route, engine=engine, dps=dps, **inputs)]
    )


def table(quantity: str, max_order: int, engine: str, **inputs: Any) -> Timing:
    """A convergence table at two loops."""
    return _timed(
        lambda: [
            convergence(
                quantity, max_order=max_order, loops=2, dps=DPS, engine=engine, **inputs
            ).resummed.value
        ]
    )


def one_value(quantity: str, **inputs: Any) -> Timing:
    """At 30 digits on flint, unless the inputs say otherwise."""
    inputs = {"dps": 30, "engine": "flint", **inputs}
    return _timed(lambda: [evaluate(quantity, **inputs).value.real])
