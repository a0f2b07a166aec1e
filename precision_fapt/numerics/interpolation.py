"""Costly functions as polynomials through their values at Chebyshev points."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Polynomial, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN, ROUNDING, SPARE, rounding
from precision_fapt.numerics.mesh import march

#: The last coefficients, which stand for those that are left out. A symmetry can make every other one vanish.
_LAST_TERMS = 4


@cached
def _chebyshev(ar: Arithmetic, count: int) -> tuple[list[Real], Callable[[Sequence[Complex]], list[Real]]]:
    """Chebyshev points on [-1, 1], and the map from values there to Chebyshev coefficients."""
    cosines = [ar.cos(ar.pi * k / (2 * count)) for k in range(4 * count)]
    rows = [
        [cosines[k * (2 * j + 1) % (4 * count)] * (2 if k else 1) / count for j in range(count)]
        for k in range(count)
    ]
    return cosines[1 : 2 * count : 2], ar.linear_map(rows)


def _monomials(coefficients: list[Real]) -> list[Real]:
    """Σ c_k T_k(x) in powers of x. Nothing cancels, as the c_k fall faster than the T_k grow."""
    powers = [0 * c for c in coefficients]
    # T_(k+1) = 2x T_k - T_(k-1), from T_-1 = x and T_0 = 1.
    before, T = [0, 1], [1]
    for c in coefficients:
        for k, whole in enumerate(T):
            powers[k] += c * whole
        before, T = (
            T,
            [2 * shifted - earlier for shifted, earlier in zip_longest([0, *T], before, fillvalue=0)],
        )
    return powers


def measured_interpolant(
    ar: Arithmetic, function: Callable[[Real], Estimate], count: int
) -> tuple[Polynomial, float]:
    """The polynomial through a real function at ``count`` points of [-1, 1], and log2 of its error.

    That comes from its last coefficients, and from the errors of the values.
    """
    points, transform = _chebyshev(ar, count)
    values = [function(ar.midpoint(x)) for x in points]
    coefficients = [ar.midpoint(c) for c in transform([value.value for value in values])]
    with ar.finer(SPARE):
        powers = _monomials(coefficients)
    noise = max(*(value.error for value in values), rounding(ar, powers, LONG_CHAIN))
    return ar.polynomial(powers), max(noise, *map(ar.mag, coefficients[-_LAST_TERMS:])) + ROUNDING


def tabulated_near_zero(
    ar: Arithmetic, function: Callable[[Real], Estimate], singularities: Sequence[complex]
) -> Callable[[Real], Estimate]:
    """A function of t ≥ 0 that is regular at 0, for a quadrature in ln t, which asks there hundreds of times."""
    # At three times the usual distance from the singularities, each point gains over three bits.
    half = ar.real(next(march(0, 1, [z / 3 for z in singularities], 1)).upper) / 2
    polynomial, error = measured_interpolant(
        ar, lambda x: function(ar.midpoint(half * (1 + x))), ar.bits // 3 + 2 * _LAST_TERMS
    )
    return lambda t: Estimate(ar, polynomial(t / half - 1), error) if t < 2 * half else function(t)


class _Cell(NamedTuple):
    """F and F' on one panel, as polynomials in (y - centre) × scale."""

    centre: Real
    scale: Real
    value: Polynomial
    slope: Polynomial


class Interpolant:
    """F(y) and F'(y), tabulated leftward from y = 0 as far as they are asked for.

    The error is not tracked here: it falls with the precision, so a formula that is run twice shows it.
    """

    def __init__(
        self, ar: Arithmetic, function: Callable[[Real], Real], singularities: Sequence[complex]
    ) -> None:
        self._ar = ar
        self._function = function
        self._panels = march(0, -1, singularities)
        self._depths: list[float] = []
        self._cells: list[_Cell] = []

    def _cell(self, y: Real) -> _Cell:
        """The cell that holds y. It is made, with those before it, if it is not there yet."""
        ar = self._ar
        depth = -float(y)
        while not self._depths or depth > self._depths[-1]:
            lower, upper, rho = next(self._panels)
            centre = ar.real(lower + upper) / 2
            half = ar.real(upper - lower) / 2
            points, transform = _chebyshev(ar, int(ar.bits / math.log2(rho)) + _LAST_TERMS)
            powers = _monomials(transform([self._function(centre + half * x) for x in points]))
            slopes = [k * c / half for k, c in enumerate(powers)][1:]
            self._depths.append(-float(lower))
            self._cells.append(_Cell(centre, 1 / half, ar.polynomial(powers), ar.polynomial(slopes)))
        return self._cells[bisect_left(self._depths, depth)]

    def __call__(self, y: Real) -> Real:
        centre, scale, value, _ = self._cell(y)
        return value((y - centre) * scale)

    def slope(self, y: Real) -> Real:
        centre, scale, _, slope = self._cell(y)
        return slope((y - centre) * scale)
