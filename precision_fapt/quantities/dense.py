"""Where many points of a smooth quantity lie close together, it is interpolated on fixed cells of L.

The points are counted on *stretches* of L. Where a stretch has enough of them, each takes its value from the
polynomial of its *cell*, which is computed once. A cell depends on the request alone, and which points use one
depends on the grid alone. So the digits depend on neither the number of processes nor what was computed before.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.interpolation import measured_interpolant
from precision_fapt.numerics.precision import first_bits, target_bits
from precision_fapt.numerics.tuning import POINTS_PER_NODE, STRETCH
from precision_fapt.numerics.value import Value, power_of_two
from precision_fapt.physics.qcd.points import Logarithm, Point, Scale
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.options.parameters import OPTIONS, POINTS
from precision_fapt.quantities.request import Request
from precision_fapt.quantities.table import QUANTITIES

#: The options along which to interpolate. The Higgs mass is none, as it also stands in front of its series.
AXES = tuple(name for name in POINTS if name != "mh")
#: The power of each scale that gives Q².
_POWER_IN_Q2 = {name: 2 // OPTIONS[name].dimension for name in AXES if OPTIONS[name].dimension}
#: A cell is as wide as 2/π times the distance to the nearest singularity; then each node gains this many bits.
_BITS_PER_NODE = 2.6
#: The bits of L that the usual guard covers.
_NEARBY = 8
#: Nodes beyond those that the bits ask for.
_SPARE_NODES = 6


def _cell_width(asked: Request) -> int | None:
    """The width in L of the cells of a request, or None if it is not interpolated.

    𝒜 is analytic for |Im L| < 2π at a fixed n_f, and with thresholds for |Im L| < π, as a fixed-n_f 𝔄 is.
    """
    expansion = asked.find(Expansion)
    if not (expansion or asked.record.space == "euclidean") or asked.formula().twice:
        return None
    scheme = asked.get(Scheme)
    if not expansion or expansion.series.space == "euclidean":
        return 4 if scheme.nf and scheme.is_exact else 2
    return 2 if scheme.nf else None


def _nodes(bits: int) -> int:
    return int(bits / _BITS_PER_NODE) + _SPARE_NODES


def _stretch(axis: str, x: Any) -> int | None:
    """The index of the stretch that holds x, by its L or its ln Q². A complex point is on none."""
    if type(x) is not Fraction:
        return None
    if axis == "L":
        logarithm = x.numerator / x.denominator
    else:
        logarithm = _POWER_IN_Q2[axis] * (math.log(x.numerator) - math.log(x.denominator))
    return math.floor(logarithm / STRETCH)


class PointDensity(NamedTuple):
    """How many points lie on each stretch of an axis, where that is enough for the widest cells."""

    axis: str
    counts: Mapping[int | None, int]

    @classmethod
    def of(cls, axis: str | None, points: Collection[Any], dps: int) -> "PointDensity":
        least = POINTS_PER_NODE * _nodes(first_bits(dps))
        if axis not in AXES or len(points) < least:
            return cls(axis or "L", {})
        counts = Counter(_stretch(axis, x) for x in points)
        return cls(axis, {k: count for k, count in counts.items() if count >= least and k is not None})


SPARSE = PointDensity("L", {})


class _Cell(NamedTuple):
    """A polynomial on [-1, 1], and log2 of its measured error."""

    polynomial: Callable[[Real], Real]
    error: float


def _at(arguments: tuple[Any, ...], point: Point) -> tuple[Any, ...]:
    """The arguments of a formula, moved to another point."""

    def moved(argument: object) -> object:
        if isinstance(argument, Expansion):
            return argument._replace(point=point)
        return point if isinstance(argument, Logarithm | Scale) else argument

    return tuple(map(moved, arguments))


@cached
def _cell(ar: Arithmetic, quantity: str, arguments: tuple[Any, ...], index: int, width: int) -> _Cell | None:
    """The cell of L from index × width on, or None if the quantity is refused at one of its nodes."""

    def value(x: Real) -> Estimate:
        point = Logarithm(width * (index + (1 + ar.fraction(x)) / 2))
        return QUANTITIES[quantity].formula(*_at(arguments, point)).compute(ar)

    try:
        polynomial, error = measured_interpolant(ar, value, _nodes(ar.bits))
    except (InputError, PrecisionError, ArithmeticError):
        return None
    return _Cell(polynomial, error)


def _bits(dps: int, stretch: int) -> int:
    """The working precision on a stretch. Far out an image is a small imaginary part, which cancels as L grows."""
    return first_bits(dps, 2 * max(stretch.bit_length() - _NEARBY, 0))


class Interpolator:
    """The values of one request along L."""

    def __init__(self, asked: Request, density: PointDensity, dps: int, engine: str) -> None:
        self.axis = density.axis
        width = _cell_width(asked) if density.counts else None
        self.width = width or 0
        least = POINTS_PER_NODE * _nodes(first_bits(dps)) * STRETCH
        self.stretches = {k for k, count in density.counts.items() if count * self.width >= least}
        if self.stretches:
            self.scheme = asked.get(Scheme)
            self.quantity = asked.quantity
            # Requests that differ only in their point share their cells.
            self.arguments = _at(asked.arguments, Logarithm(Fraction(0)))
            self.engine = engine
            self.dps = dps
            self.target = target_bits(dps)
            self.cells: dict[tuple[int, int], _Cell | None] = {}

    def __call__(self, x: Any) -> Value | None:
        """The value at a point of the axis; None where points are sparse, or the cell cannot give all the digits."""
        stretch = _stretch(self.axis, x) if self.stretches else None
        if stretch is None or stretch not in self.stretches:
            return None
        with working(self.engine, _bits(self.dps, stretch)) as ar:
            L = x if self.axis == "L" else Scale(x ** _POWER_IN_Q2[self.axis]).L(ar, self.scheme)
            unit = L.denominator * self.width
            index = L.numerator // unit
            key = (ar.bits, index)
            if key not in self.cells:
                self.cells[key] = _cell(ar, self.quantity, self.arguments, index, self.width)
            cell = self.cells[key]
            if cell is None:
                return None
            # From -1 at the left end of the cell to 1 at its right.
            in_cell = ar.real(2 * L.numerator - (2 * index + 1) * unit) / unit
            value = ar.midpoint(cell.polynomial(in_cell))
            # An L that comes from a scale is rounded, in proportion to its size.
            error = cell.error + (0 if self.axis == "L" else abs(index).bit_length())
            if not self.target + 2 <= ar.mag(value) - error < math.inf:
                return None
            return Value(ar.to_mpmath(value), power_of_two(error))
