"""What a Taylor series costs."""

from typing import Any

from precision_fapt import scan
from precision_fapt.numerics.engines import ENGINES
from precision_fapt.output.tables import Table

from .measurements import check_digits, cold
from .workloads import Timing, _timed

_DPS = 30
_ORDERS = "0:20:21"
#: The target, in values.
_MOST_VALUES = 30


def _two_loops(quantity: str, **inputs: Any) -> Timing:
    inputs = {"L": 0, "nu": "24/23", "nf": 5, "loops": 2, "dps": _DPS, **inputs}
    return _timed(lambda: [result.value for result in scan(quantity, **inputs)])


def derivatives() -> Table:
    """The derivatives K = 0 to 20 at L = 0, with two loops and 30 digits. The target is the cost of 30 values."""
    rows = []
    for quantity in ("euclidean", "minkowski"):
        truths = cold(_two_loops, quantity, derivative=_ORDERS, dps=_DPS + 5, certify=True).values
        for engine in ENGINES:
            series = cold(_two_loops, quantity, derivative=_ORDERS, engine=engine)
            check_digits(f"{engine} for the derivatives", series.values, truths, _DPS)
            one = cold(_two_loops, quantity, engine=engine)
            many = cold(_two_loops, quantity, L=f"-10:10:{_MOST_VALUES}", engine=engine)
            in_values = series.seconds / one.seconds
            costs = [f"{series.seconds:.2g} s", f"{in_values:.1f}×", f"{series.seconds / many.seconds:.2f}×"]
            rows.append([quantity, engine, *costs, "met" if in_values <= _MOST_VALUES else "MISSED"])
    header = ["quantity", "engine", "K = 0 to 20", "over one value", "over a scan of 30 points", "target"]
    return Table(header, rows)
