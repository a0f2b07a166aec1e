"""The coupling at one and two loops in balls: its values, and bounds on whole rectangles."""

from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from flint import acb, arb, ctx

from precision_fapt.numerics.flint_engine import ball
from precision_fapt.qcd.coefficients import b0, c1
from precision_fapt.qcd.running import Running

Ball: TypeAlias = Any


class Moduli(NamedTuple):
    """Bounds of |1/a| on a region where the coupling is analytic."""

    least: Ball
    most: Ball


def two_loop_term(running: Running) -> Ball:
    """c_1, or zero at one loop."""
    return ball(c1(running.nf) if running.loops == 2 else Fraction(0))


def landau_point(running: Running) -> Ball:
    """-c_1 ln c_1, or zero at one loop."""
    c = two_loop_term(running)
    return -c * c.log() if running.loops == 2 else c


def norm_factor(norm: str, nf: int) -> Ball:
    """x/a."""
    return arb(1) if norm == "a" else ball(4 / b0(nf)) * (arb.pi() if norm == "alpha_s" else 1)


def inverse_coupling(running: Running, L: Ball) -> Ball:
    """u = 1/a for Im L < 0, or for a real L right of the Landau point; else NaN."""
    if running.loops == 1:
        return L
    c = two_loop_term(running)
    if L.real > 2**32 and abs(L.imag) < 4:
        return _far(c, L)
    z = -(-L / c - 1).exp() / c
    if L.imag.is_zero():
        return acb(-c * (1 + z.real.lambertw(-1)))
    # The sheet of W follows from Im(W + ln W) = π - Im L/c_1.
    sheet = (-L.imag / (2 * arb.pi() * c)).ceil().unique_fmpz()
    return -c * (1 + z.lambertw(sheet)) if sheet is not None and sheet > 0 else acb("nan")


def _far(c: Ball, L: Ball) -> Ball:
    """The contraction of docs/certification.md, applied to a box that holds its fixed point."""
    log, spread = L.log(), arb(0, 0.25)
    epsilon = acb(spread, spread)
    for _ in range(ctx.prec // 30 + 3):
        epsilon = c * (log + (epsilon + c / L).log1p()) / L
    return L + L * epsilon


def moduli(running: Running, box: Ball, closed: bool = False) -> Moduli | None:
    """Bounds on a rectangle, or None if it may hold a singularity or cross a cut.

    A ``closed`` one only needs the bound, not analyticity, and may touch the lower lip.
    """
    c, gap = two_loop_term(running), box - landau_point(running)
    near, far = gap.abs_lower(), gap.abs_upper()
    if not near > box.rad() / 8:
        return None
    if running.loops == 1 and (closed or gap.real > 0 or gap.imag < 0 or gap.real < 0):
        return Moduli(near, far)
    if closed or gap.real > 0 or gap.imag < 0:
        least = (near / (1 + arb.pi() / 2)).max(near - c * ((1 + near / c).log() + arb.pi()))
        most = far + c * ((8 + 2 * far / c).log() + arb.pi())
        return Moduli(least.max(gap.imag.abs_lower()).lower(), most.upper())
    if gap.real < 0 and box.abs_lower() >= 64 and far.log() + 6 <= box.abs_lower() / 5:
        # Far left the coupling continues through the cut, within a fifth of 1/L.
        return Moduli((box.abs_lower() * 4 / 5).lower(), (box.abs_upper() * 6 / 5).upper())
    return None
