"""The principal logarithm of a complex number.

    ln z = ln g + ln(z/g),   ln(z/g) = 2 atanh t,   t = (z - g)/(z + g).

g is z rounded to four bits, so its logarithm comes from a small table, and |t| ≤ 1/15. The series of atanh then
gains about eight bits a term.
"""

from functools import lru_cache
from typing import NamedTuple

from gmpy2 import mpz
from mpmath import mp

from precision_fapt.numerics.kernels.fixed_point import Whole, WholePair, divided, to_whole
from precision_fapt.numerics.kernels.polynomials import at_complex

#: The bits of the larger part of g.
_TABLE_BITS = 4
#: Each term of the series gains more bits than this.
_LEAST_GAIN = 7


class _Constants(NamedTuple):
    ln2: Whole
    right_angle: Whole
    #: 2 atanh(t)/t, in descending powers of t².
    atanh: list[Whole]


def logarithm(x: Whole, y: Whole, places: int, bits: int) -> WholePair:
    """ln(x + iy), all in units of 2^-places. Its series ends where the terms are below 2^-bits."""
    if y < 0:
        real, imag = logarithm(x, -y, places, bits)
        return real, -imag
    shift = max(x.bit_length(), y.bit_length()) - _TABLE_BITS
    g_x = ((x >> (shift - 1)) + 1) >> 1
    g_y = ((y >> (shift - 1)) + 1) >> 1
    table_real, table_imag = _tabulated(g_x, g_y, places, bits)
    ratio_real, ratio_imag = _log_of_ratio(x, y, g_x << shift, g_y << shift, places, bits)
    return table_real + ratio_real + (shift - places) * _constants(places).ln2, table_imag + ratio_imag


def _log_of_ratio(x: Whole, y: Whole, g_x: Whole, g_y: Whole, places: int, bits: int) -> WholePair:
    """ln(z/g) for z = x + iy close to g."""
    t_x, t_y = divided(x - g_x, y - g_y, x + g_x, y + g_y, places)
    xx, yy = t_x * t_x, t_y * t_y
    gain = 2 * places - (xx + yy).bit_length()
    terms = _constants(places).atanh[-(bits // gain + 1) :]
    sum_x, sum_y = at_complex(terms, (xx - yy) >> places, (t_x * t_y) >> (places - 1), places)
    return (t_x * sum_x - t_y * sum_y) >> places, (t_x * sum_y + t_y * sum_x) >> places


@lru_cache(maxsize=16)
def _constants(places: int) -> _Constants:
    atanh = [(mpz(2) << places) // (2 * k + 1) for k in reversed(range(places // _LEAST_GAIN))]
    with mp.workprec(places):
        return _Constants(to_whole(+mp.ln2, places), to_whole(mp.pi / 2, places), atanh)


@lru_cache(maxsize=4096)
def _tabulated(x: int, y: int, places: int, bits: int) -> WholePair:
    """ln(x + iy) for small whole x and y ≥ 0, one of them 8 or more: from its mirror image, or its neighbour."""
    ln2, right_angle, _ = _constants(places)
    if x < 0:
        real, imag = _tabulated(-x, y, places, bits)
        return real, 2 * right_angle - imag
    if x < y:
        real, imag = _tabulated(y, x, places, bits)
        return real, right_angle - imag
    if (x, y) == (8, 0):
        return 3 * ln2, 0
    neighbour = (x, y - 1) if y else (x - 1, y)
    real, imag = _tabulated(*neighbour, places, bits)
    step_real, step_imag = _log_of_ratio(x, y, *neighbour, places, bits)
    return real + step_real, imag + step_imag
