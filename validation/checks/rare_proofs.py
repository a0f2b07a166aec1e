"""The branches of the proofs that usual inputs do not take. The other side is always the estimated route."""

from precision_fapt import evaluate
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import meets, on_flint

_THRESHOLDS: Keywords = {"nf": "global", "lambda3": "0.31", "loops": 2, "nu": "1.3", "dps": 10}
_RARE = [
    # Each flavour region, as the start of the cut and as the place of ρ.
    *grid(quantity=["rho", "gamma3"], L=["1.5", "4.5", "8.5", "14.5"], **_THRESHOLDS),
    # A complex scale, and a real one far below Λ.
    *grid(quantity="euclidean", Q2=["2+3i", "0.01"], nu="1.3", nf=4, Lambda="0.31", loops=2, dps=10),
    *grid(quantity="coupling", Q2="-4-3i", nf="global", lambda3="0.31", loops=3, dps=10),
    # Many digits: the branch is found with few, and then despite_cancellation.
    *grid(quantity="coupling", L="-0.7-0.4i", nf=4, loops=3, norm="alpha_s/pi", dps=90),
    # Far to the left the coupling has all but reached a zero of the β function.
    *grid(quantity="coupling", L=["-9-0.02i", "-40-0.02i"], nf=6, loops=3, dps=20),
]


@check("certified/rare-branches", "", _RARE)
def rare_branch_contains_the_value(point: Keywords) -> Finding:
    """Proved balls meet the estimated values in each flavour region, at complex scales, and beside a zero of β."""
    quantity = point.pop("quantity")
    return meets(evaluate(quantity, **on_flint(point)), evaluate(quantity, certify=True, **point))
