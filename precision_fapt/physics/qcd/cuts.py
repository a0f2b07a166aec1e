"""Where the Landau cuts of a coupling lie: each runs to the left from a branch point."""

from fractions import Fraction

from precision_fapt.errors import SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.physics.qcd.running import Running


def branch_points(ar: Arithmetic, running: Running) -> list[tuple[Fraction, Fraction]]:
    """Re L and Im L of each branch point with Im L ≤ 0."""
    return [(ar.fraction(z.real), ar.fraction(z.imag)) for z in running.singularities(ar)]


def lip_of_cut(ar: Arithmetic, level: Fraction, side: int) -> Fraction:
    """Im L just above (+1) or below (-1) a cut at Im L = ``level``, by too little to change a value.

    On the real axis the coupling is already that of the lower lip.
    """
    return level + Fraction(side, 2 ** (ar.bits - 2)) if level else level


def check_circle_exists(ar: Arithmetic, running: Running, L: Real | Fraction) -> None:
    """Refuse a circle that does not enclose the zeros and the further cuts of an approximate coupling."""
    if running.is_exact:
        return
    edge = float(max(branch_points(ar, running))[0]) + 0.5
    if float(L) <= edge:
        raise SingularPoint(
            f"with an approximate solution the circle needs L > {edge:.3f}, clear of all its singularities"
        )
