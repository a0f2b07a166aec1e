"""Truncated power series, as lists of coefficients in ascending order. A result is as long as the first operand."""

from collections.abc import Callable, Sequence
from operator import mul

from precision_fapt.numerics.number_types import N


def product(first: Sequence[N], second: Sequence[N | int]) -> list[N]:
    """first × second."""
    return [sum(map(mul, second, first[k::-1])) for k in range(len(first))]


def quotient(top: Sequence[N], bottom: Sequence[N], midpoint: Callable[[N], N] = lambda x: x) -> list[N]:
    """top/bottom, where the bottom starts at 1. On balls, ``midpoint`` keeps the recurrence from inflating them."""
    negated = [-c for c in bottom[1:]]
    result: list[N] = []
    for term in top:
        result.append(midpoint(sum(map(mul, negated, reversed(result)), term)))
    return result


def composed(outer: Sequence[N], inner: Sequence[N]) -> list[N]:
    """outer(x × inner(x))."""
    result = [0 * c for c in outer]
    for c in reversed(outer):
        result = [c, *product(result, inner)[:-1]]
    return result


def from_logarithmic_slope(slope: Sequence[N]) -> list[N]:
    """The series y with y(0) = 1 and x y'/y = slope(x) - slope(0)."""
    zero = 0 * slope[0]
    y = [zero + 1]
    for k in range(1, len(slope)):
        y.append(sum((slope[j] * y[k - j] for j in range(1, k + 1)), zero) / k)
    return y
