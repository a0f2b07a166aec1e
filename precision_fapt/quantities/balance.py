"""Γ2 against Γ3 at one point, with the Landau cut that accounts for any gap, and 𝔄, which gives their size."""

from typing import Any, NamedTuple

from precision_fapt.numerics.value import Value, log10
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.quantities.evaluation import Result, evaluate
from precision_fapt.quantities.request import request


class Balance(NamedTuple):
    """Γ2, Γ3 and the Landau cut, each by its own integration, and 𝔄 by a series in the coupling."""

    circle: Result
    cut: Result
    gap: Result
    minkowski: Result
    #: False for an approximate solution, which has no such series: its 𝔄 takes the cut and a larger circle.
    has_series: bool

    @property
    def total(self) -> Value:
        """Γ2 + Γ3."""
        return self.circle._parts[0] + self.cut._parts[0]

    @property
    def digits_cancelled(self) -> int:
        """How many digits of Γ2 are gone from the sum; if it is zero, how many are known to be."""
        noise = log10(self.total.error)
        before = max(log10(self.circle.value), log10(self.cut.value), noise)
        after = max(log10(self.total.value), noise)
        return int(max(before - after, 0))

    @property
    def cancels(self) -> bool:
        """Whether Γ2 + Γ3 + gap vanishes within the errors, which are below the requested digits."""
        return (self.total + self.gap._parts[0]).is_zero

    @property
    def holds(self) -> bool:
        """Whether Γ2 + gap = -Γ3 = 𝔄. A factor that was wrong on every contour would leave them cancelling."""
        circle, cut, gap, minkowski = (x._parts[0] for x in (self.circle, self.cut, self.gap, self.minkowski))
        return self.cancels and (minkowski + cut).is_zero and (minkowski - circle - gap).is_zero


def balance(
    *, dps: int | None = None, engine: str = "mpmath", certify: bool = False, **inputs: Any
) -> Balance:
    """The four results at one point. The inputs are those of ``gamma2``."""
    cut, circle, gap, minkowski = (
        evaluate(quantity, dps=dps, engine=engine, certify=certify, **inputs)
        for quantity in ("gamma3", "gamma2", "landau-cut", "minkowski")
    )
    has_series = inputs.get("f") is None and request("minkowski", inputs).get(Scheme).flavours.is_exact
    return Balance(circle, cut, gap, minkowski, has_series)
