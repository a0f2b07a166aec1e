"""How the truncated sums approach the resummed one, order by order: Eqs. (45) and (50) of arXiv:1004.4125.

docs/methods.md, under "Reading a convergence table", explains the accuracy, the best order and the plateau.
"""

from dataclasses import dataclass
from typing import Any

from mpmath import mp

from precision_fapt.numerics.value import Value, size


@dataclass(frozen=True)
class Order:
    """One line of a convergence table. The term, the partial sum and Δ each have a ``value`` and an ``error``."""

    n: int
    term: Value
    partial_sum: Value
    #: Δ_N = 1 - partial sum/resummed sum.
    delta: Value
    #: The larger of |Δ_N| and the next term's share of the sum, so that a zero of Δ_N does not pass for accuracy.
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
        deltas = [size(order.delta.value) for order in self.orders]
        best = self.best
        # The terms are taken in pairs, since a single one may be small by chance.
        smallest = min(range(best.n, len(terms)), key=lambda n: max(terms[n : n + 2]))
        level = max(best.accuracy, *deltas[best.n : smallest + 1])
        # Where the terms pass through zero, |Δ| has a maximum, which may lie one order later.
        if smallest + 2 < len(deltas) and deltas[smallest + 2] < deltas[smallest + 1]:
            return max(level, deltas[smallest + 1])
        return level

    @property
    def plateau(self) -> range:
        """The orders around the best one whose |Δ_N| stays within `plateau_level`."""
        level = self.plateau_level
        best = self.best.n
        outside = [order.n for order in self.orders if size(order.delta.value) > level]
        first = max((n for n in outside if n < best), default=-1) + 1
        stop = min((n for n in outside if n > best), default=len(self.orders))
        return range(first, stop)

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
    """The table from a flat list, as `Expansion.table` lays it out.

    First comes the resummed sum, then the term, the partial sum and Δ of each order, and last one more term.
    """
    resummed = values[0]
    terms = values[1::3]
    sums = values[2::3]
    deltas = values[3::3]
    shares = [size(mp.fdiv(term.value, resummed.value, prec=64)) for term in terms]
    orders = [
        Order(n, terms[n], sums[n], deltas[n], max(size(deltas[n].value), shares[n + 1]))
        for n in range(len(sums))
    ]
    return Convergence(inputs, resummed, orders)
