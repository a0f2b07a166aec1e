"""A grid in decimals, for programs that cannot read 1/3.

The inputs are rounded first and the values computed then, so each value belongs to its input as printed, however
steeply it depends on it. The many digits only serve to make it the value at 1/3 as well.
"""

import math
from collections.abc import Collection, Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from typing import Any

from precision_fapt.numerics.exact import Gaussian, Span, spell
from precision_fapt.numerics.precision import SPARE_DIGITS, bits_to_write
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.options.domains import Root
from precision_fapt.quantities.options.parameters import OPTIONS

#: With no fewer digits than these, a program in doubles reads the double that is nearest to the exact input.
_LEAST_DIGITS = 20


def _is_decimal(x: Any) -> bool:
    """Whether an exact input can be written without a fraction bar or a root."""
    if isinstance(x, Fraction | Gaussian):
        return "/" not in spell(x)
    return not isinstance(x, Root)


def _rounded(x: Any, context: Context) -> Any:
    """An input as a decimal with the digits of the ``context``, unless it is a decimal already."""
    if _is_decimal(x):
        return x
    if isinstance(x, Gaussian):
        return Gaussian(_rounded(x.real, context), _rounded(x.imag, context))
    if isinstance(x, Root):
        return Fraction(context.sqrt(context.divide(x.square.numerator, x.square.denominator)))
    return Fraction(context.divide(x.numerator, x.denominator))


def _telling_points(axis: Span | list[Any]) -> Iterable[Any]:
    """The points that show how long those of an axis are, and whether all are decimals."""
    return axis.extremes() if isinstance(axis, Span) else axis


def _digits(grid: Grid, dps: int) -> int:
    """The digits of a rounded input. The longer the inputs, the closer they can come to a zero or a pole."""
    axes = (axis for name, axis in grid.axes.items() if OPTIONS[name].is_continuous)
    bits = sum(max(map(bits_to_write, _telling_points(axis))) for axis in axes)
    return max(dps + 2 * SPARE_DIGITS + math.ceil(bits * math.log10(2)), _LEAST_DIGITS)


def round_to_decimals(grid: Grid, names: Collection[str], dps: int) -> dict[str, int]:
    """Make these axes of a grid decimal, for values of ``dps`` digits. Returns the digits of each that was not."""
    digits = _digits(grid, dps)
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    endless = [name for name in names if not all(map(_is_decimal, _telling_points(grid.axes[name])))]
    for name in endless:
        grid.axes[name] = [_rounded(x, context) for x in grid.axes[name]]
    return dict.fromkeys(endless, digits)
