"""Γ2 against Γ3 at one point, with the Landau cut that accounts for any gap."""

from typing import Any, NamedTuple

from precision_fapt.numerics.value import Value, log10
from precision_fapt.quantities.evaluation import Result, evaluate


class Balance(NamedTuple):
    """Three separate integrations."""

    circle: Result
    cut: Result
    gap: Result

    @property
    def total(self) -> Value:
        """Γ2 + Γ3."""
        return self.circle._parts[0] + self.cut._parts[0]

    @property
    def digits_cancelled(self) -> int:
        """How many digits of Γ2 are gone from the sum; if it is zero, how many are known to be."""
        size = max(log10(self.circle.value), log10(self.cut.value), log10(self.total.error))
        return int(max(size - max(log10(self.total.value), log10(self.total.error)), 0))

    @property
    def holds(self) -> bool:
        """Whether Γ2 + Γ3 + gap vanishes within the errors, which are below the requested digits."""
        return (self.total + self.gap._parts[0]).is_zero


def balance(*, certify: bool = False, **inputs: Any) -> Balance:
    """The inputs are those of ``gamma2``."""
    cut = evaluate("gamma3", certify=certify, **inputs)
    return Balance(
        evaluate("gamma2", certify=certify, **inputs), cut, evaluate("landau-cut", certify=certify, **inputs)
    )
