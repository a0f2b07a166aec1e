"""Σ share/(pole - t) over the nodes t of a quadrature: the Borel function of a caller's P(t), at one pole.

With pole = x + iy, each term is share × (x - t - iy)/((x - t)² + y²), so it takes one division. Both engines sum here.
Only the Borel route may use this kernel: the paper's route checks it.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.guards import SPARE
from precision_fapt.numerics.kernels.fixed_point import Whole, to_whole, to_whole_pair
from precision_fapt.numerics.number_types import Complex, Real

#: The nodes t of one panel, each with its share.
WholeNodes: TypeAlias = list[tuple[Whole, Whole]]


def whole_nodes(
    ar: Arithmetic, nodes: Iterable[Real], shares: Iterable[Complex], total_mag: int
) -> WholeNodes:
    """The nodes whose shares are above the rounding of 2^``total_mag``, which is about the sum of all shares."""
    places = ar.bits + SPARE
    pairs = (
        (to_whole(t, places), to_whole(share, places - total_mag))
        for t, share in zip(nodes, shares, strict=True)
    )
    return [(t, share) for t, share in pairs if abs(share) > 1]


def cauchy_sum(
    ar: Arithmetic, panels: Iterable[WholeNodes], pole: Complex, total_mag: int
) -> tuple[Complex, float]:
    """The sum over all panels, and log2 of the sum of the panels' sizes, which says how much has cancelled."""
    places = ar.bits + SPARE
    x, y = to_whole_pair(pole, places)
    y_squared = y * y
    # A far pole makes the quotients small, and they must still keep their digits.
    lift = 2 * (places + max(math.ceil(ar.mag(pole)), 0))
    real = imag = size = 0
    for panel in panels:
        panel_real = quotients = 0
        for t, share in panel:
            gap = x - t
            quotient = (share << lift) // (gap * gap + y_squared)
            panel_real += quotient * gap
            quotients += quotient
        panel_imag = -quotients * y
        real += panel_real
        imag += panel_imag
        size += abs(panel_real) + abs(panel_imag)
    unit = Fraction(2) ** (total_mag - lift)
    return ar.complex(ar.real(int(real) * unit), ar.real(int(imag) * unit)), ar.mag(ar.real(int(size) * unit))
