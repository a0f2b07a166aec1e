"""Truncated power series, as lists of coefficients in ascending order. A result is as long as the first operand."""

from collections.abc import Callable, Sequence
from operator import mul

from precision_fapt.numerics.arithmetic import Real


def product(first: Sequence[Real], second: Sequence[Real]) -> list[Real]:
    """first × second."""
    return [sum(map(mul, second, first[k::-1])) for k in range(len(first))]


def quotient(
    top: Sequence[Real], bottom: Sequence[Real], point: Callable[[Real], Real] = lambda x: x
) -> list[Real]:
    """top/bottom, where the bottom starts at 1. ``point`` keeps the recurrence from inflating a radius."""
    later, result = [-c for c in bottom[1:]], list[Real]()
    for term in top:
        result.append(point(sum(map(mul, later, reversed(result)), term)))
    return result


def composed(outer: Sequence[Real], inner: Sequence[Real]) -> list[Real]:
    """outer(x × inner(x))."""
    result = [0 * c for c in outer]
    for c in reversed(outer):
        result = [c, *product(result, inner)[:-1]]
    return result


def from_logarithmic_slope(slope: Sequence[Real]) -> list[Real]:
    """The y with y(0) = 1 and x y'/y = slope(x) - slope(0)."""
    y = [0 * slope[0] + 1]
    for k in range(1, len(slope)):
        y.append(sum(slope[j] * y[k - j] for j in range(1, k + 1)) / k)
    return y
