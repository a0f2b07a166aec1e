"""What a factor ln^K x costs."""

from typing import Any

from precision_fapt import scan
from precision_fapt.numerics.engines import ENGINES
from precision_fapt.output.tables import Table

from .measurements import cold
from .workloads import DPS, Timing, _timed

_POWERS = (1, 2, 4, 8)
_WORK: dict[str, tuple[str, dict[str, Any]]] = {
    "𝒜, one point": ("euclidean", {"L": 2}),
    "𝒜, 200 points": ("euclidean", {"L": "-10:10:200"}),
    "𝔄, 200 points": ("minkowski", {"L": "-10:10:200"}),
    "a resummed sum": ("sum", {"L": 8}),
    "FOPT, 40 terms": ("fopt", {"L": 20, "order": 40}),
}


def _with_logarithm(quantity: str, **inputs: Any) -> Timing:
    inputs |= {"nu": "24/23", "nf": 5, "loops": 2, "dps": DPS}
    return _timed(lambda: [result.value for result in scan(quantity, **inputs)])


def logarithms() -> Table:
    """The cost of ln^K x over that of K = 0, at two loops and 50 digits. The target is at most K + 2."""
    rows = []
    for name, (quantity, inputs) in _WORK.items():
        for engine in ENGINES:
            plain, *others = (
                cold(_with_logarithm, quantity, log=K, engine=engine, **inputs).seconds for K in (0, *_POWERS)
            )
            is_met = all(seconds <= (K + 2) * plain for K, seconds in zip(_POWERS, others, strict=True))
            ratios = (f"{seconds / plain:.1f}×" for seconds in others)
            rows.append([name, engine, f"{plain:.2g} s", *ratios, "met" if is_met else "MISSED"])
    return Table(["work", "engine", "K = 0", *(f"K = {K}" for K in _POWERS), "target"], rows)
