"""A real polynomial at a complex point.

Dividing p(w) by the real quadratic (w - z)(w - z*) = w² - 2 Re z w + |z|² leaves a linear remainder, which has the
value of p at z. With b_k = c_k + 2 Re z b_(k+1) - |z|² b_(k+2), that value is b_0 - z* b_1. It takes two real
products a term, where Horner's rule takes four.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

from mpmath import mp

from precision_fapt.numerics.arithmetic import Polynomial
from precision_fapt.numerics.kernels.fixed_point import (
    SPARE_PLACES,
    Whole,
    WholePair,
    binary_size,
    to_mpf,
    to_whole,
)
from precision_fapt.numerics.number_types import Real, Z


def _remainder(descending: Sequence[Whole], x: Whole, y: Whole, places: int) -> tuple[Whole, Whole]:
    """b_0 and b_1, for z = x + iy."""
    twice_real = 2 * x
    norm = (x * x + y * y) >> places
    b_0 = b_1 = 0
    for c in descending:
        b_0, b_1 = c + ((twice_real * b_0 - norm * b_1) >> places), b_0
    return b_0, b_1


def at_complex(descending: Sequence[Whole], x: Whole, y: Whole, places: int) -> WholePair:
    """The polynomial with these coefficients at x + iy, of modulus at most 1. It has their unit."""
    b_0, b_1 = _remainder(descending, x, y, places)
    return b_0 - ((x * b_1) >> places), (y * b_1) >> places


def polynomial(coefficients: Sequence[Real]) -> Polynomial:
    """Σ coefficients[k] z^k, to the rounding of its largest term. A tiny imaginary part keeps its own digits."""
    constant, *others = coefficients
    sizes = [(k, binary_size(c)) for k, c in enumerate(others, 1) if binary_size(c) > -math.inf]

    @lru_cache(maxsize=16)
    def scaled(octave: int, places: int) -> tuple[list[Whole], int]:
        """The coefficients of z/2^octave, whose modulus is from 1/4 to 1, and the places that they have."""
        largest_term = max((size + k * (octave - 2) for k, size in sizes), default=0)
        term_places = places - int(largest_term)
        degree = max((k for k, size in sizes if size + k * octave + term_places > 0), default=0)
        descending = [to_whole(others[k - 1], term_places + k * octave) for k in range(degree, 0, -1)]
        return [*descending, 0], term_places

    def value(z: Z) -> Z:
        real, imag = z.real, z.imag
        size = max(binary_size(real), binary_size(imag))
        if size == -math.inf:
            return z + constant
        places = mp.prec + SPARE_PLACES
        octave = int(size) + 1 if imag else int(size)
        descending, term_places = scaled(octave, places)
        x, y = to_whole(real, places - octave), to_whole(imag, places - octave)
        b_0, b_1 = _remainder(descending, x, y, places)
        real_part = constant + to_mpf(b_0 - ((x * b_1) >> places), term_places)
        if not hasattr(z, "_mpc_"):
            return mp.mpf(real_part)
        # In floating point, as y may have lost digits that Im z has.
        return mp.mpc(real_part, imag * to_mpf(b_1, term_places + octave))

    return value
