"""Truncated against resummed, order by order: Eqs. (45) and (50) of arXiv:1004.4125."""

from dataclasses import dataclass
from typing import Any

from mpmath import mp

from precision_fapt.numerics.value import Value, size


@dataclass(frozen=True)
class Order:
    """One line of a convergence table. Its first three numbers each have a ``value`` and an ``error``."""

    n: int
    term: Value
    partial_sum: Value
    #: Δ_N = 1 - partial sum/resummed sum.
    delta: Value
    #: The larger of |Δ_N| and the next term's share, so that a zero of Δ_N does not pass for accuracy.
    accuracy: Any


@dataclass(frozen=True)
class Convergence:
    """A convergence table and what follows from it."""

    inputs: dict[str, str]
    resummed: Value
    orders: list[Order]

    @property
    def best(self) -> Order:
        """The order with the best accuracy. If it is the last one, a later one may be better."""
        return min(self.orders, key=lambda order: order.accuracy)

    @property
    def plateau_level(self) -> Any:
        """The largest |Δ_N| from the best order to the smallest terms."""
        terms = [size(order.term.value) for order in self.orders]
        smallest = min(range(self.best.n, len(terms)), key=lambda n: max(terms[n : n + 2]))
        level = max(
            self.best.accuracy, *(size(o.delta.value) for o in self.orders[self.best.n : smallest + 1])
        )
        # Where the terms pass through zero, |Δ| has a crest, which may lie one order later.
        crest, after = [*(size(order.delta.value) for order in self.orders[smallest + 1 :]), 0, 0][:2]
        return max(level, crest) if after < crest and smallest + 2 < len(terms) else level

    @property
    def plateau(self) -> range:
        """The orders around the best one whose |Δ_N| stays within `plateau_level`."""
        level, best = self.plateau_level, self.best.n
        outside = [order.n for order in self.orders if size(order.delta.value) > level]
        first = max((n for n in outside if n < best), default=-1) + 1
        return range(first, min((n for n in outside if n > best), default=len(self.orders)))

    @property
    def diverges_from(self) -> int | None:
        """The first order after the plateau, if the table goes that far."""
        return self.plateau.stop if self.plateau.stop < len(self.orders) else None

    @property
    def useless_from(self) -> int | None:
        """The first order after the best with |Δ_N| above 100%, if the table goes that far."""
        return next((order.n for order in self.orders[self.best.n :] if size(order.delta.value) > 1), None)

    @property
    def sign_changes(self) -> list[int]:
        """Each N at which Δ_N has another sign than Δ_(N-1)."""
        pairs = zip(self.orders, self.orders[1:], strict=False)
        return [after.n for before, after in pairs if (before.delta.value > 0) != (after.delta.value > 0)]


def tabulated(inputs: dict[str, str], values: list[Value]) -> Convergence:
    """From the resummed sum, a term, a partial sum and Δ for each order, and one more term."""
    resummed, terms, sums, deltas = values[0], values[1::3], values[2::3], values[3::3]
    shares = [size(mp.fdiv(term.value, resummed.value, prec=64)) for term in terms]
    orders = [
        Order(n, terms[n], sums[n], deltas[n], max(size(deltas[n].value), shares[n + 1]))
        for n in range(len(sums))
    ]
    return Convergence(inputs, resummed, orders)
