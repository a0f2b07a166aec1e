"""The contours of Fig. 1 of arXiv:1004.4125, each by quadrature along itself.

With σ = -s e^(iφ) the circle Γ2 is the segment from L - iπ to L + iπ, and the lips of the cut Γ3 are
the lines Im L = ±π. The upper half plane is the mirror image of the lower, so only that is visited.
"""

from fractions import Fraction
from itertools import pairwise

from precision_fapt.analytic.functions import Function, Power
from precision_fapt.analytic.paths import along, cut_line, exact_pi, flux, path
from precision_fapt.errors import SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SPARE, SPECIAL_FUNCTION, rounding
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import Samples, integrate, integrate_outward
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Flavours
from precision_fapt.qcd.thresholds import region_at, regions, threshold_logs

#: Bits that may cancel on the circle before it is indented.
_STEEP = 128


@cached
def density(ar: Arithmetic, f: Function, flavours: Flavours, panel: Panel) -> Samples:
    """ρ at the nodes of a panel that lies in one flavour region."""
    running, _, shift = region_at(ar, flavours, panel.lower)
    return flux(ar, f, cut_line(ar, running, shift), panel)


@cached
def density_singularities(ar: Arithmetic, flavours: Flavours) -> list[complex]:
    """Where ρ is singular in the complex plane of its argument."""
    return [z for r in regions(ar, flavours) for z in cut_line(ar, r.running, r.shift).singularities]


def along_cut(ar: Arithmetic, f: Function, flavours: Flavours, lower: Position, upper: Position) -> Estimate:
    """∫ ρ dL."""
    singularities, breaks = density_singularities(ar, flavours), threshold_logs(ar, flavours)
    return integrate(ar, lambda panel: density(ar, f, flavours, panel), lower, upper, singularities, breaks)


def round_above(*positions: Position) -> int:
    """The first power of two that is no smaller than any of these."""
    return 1 << (-(-max(1, *positions) // 1) - 1).bit_length()


def gamma3(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """Both lips of the cut from s to ∞: -∫ ρ dL, to the very end in the variable ln L."""
    running, _, shift = regions(ar, flavours)[-1]
    far = round_above(L, 16, *threshold_logs(ar, flavours))
    tail = path(ar, running, (shift, -exact_pi(ar)), (far, 0), "stretched")

    # The tail is followed until e^-νs is below the rounding, and the size of that exponent is lost.
    exponent_loss = SPECIAL_FUNCTION + ar.bits.bit_length()

    def integrand(panel: Panel) -> Samples:
        values, noise = flux(ar, f, tail, panel)
        if panel.lower < 8 or noise == float("inf"):
            return Samples(values, noise)
        # Out here Im f is far below the rounding of |f|, but each part keeps its own digits.
        return Samples(values, rounding(ar, values, exponent_loss))

    beyond = integrate_outward(ar, integrand, 0, 1, tail.singularities, past=16)
    return -(along_cut(ar, f, flavours, L, far) + beyond)


def check_circle_exists(ar: Arithmetic, running: Running, L: Real) -> None:
    """An approximate coupling has zeros or further cuts beside its Landau point, which a circle must enclose."""
    if not running.is_exact and float(L) <= (edge := float(max(_branch_points(ar, running))[0]) + 0.5):
        raise SingularPoint(
            f"with an approximate solution the circle needs L > {edge:.3f}, clear of all its singularities"
        )


def gamma2(ar: Arithmetic, f: Function, running: Running, L: Position) -> Estimate:
    """The circle |σ| = s. Where it crosses a Landau cut, each side keeps the values of its own lip."""
    points = _branch_points(ar, running)
    if max(points)[0] + 1 < L:
        return along(ar, f, path(ar, running, (L, 0), (0, 1)), -exact_pi(ar), 0)
    if isinstance(f, Power) and _cancels_beside(f, running, L - max(points)[0]):
        # An indentation round the peak changes nothing, as f is analytic right of the singularities.
        arc = along(ar, f, path(ar, running, (L, 0), (1, 0), "arc"), Fraction(-1, 2), 0)
        return along(ar, f, path(ar, running, (L, 0), (0, 1)), -exact_pi(ar), -1) + arc
    levels = sorted({-exact_pi(ar), Fraction(0), *(level for _, level in points)})
    total = Estimate.of(ar, 0)
    for lower, upper in pairwise(levels):
        half = (upper - lower) / 2
        total += _away_from(ar, f, running, L, lower, half) - _away_from(ar, f, running, L, upper, -half)
    return total


def _cancels_beside(f: Power, running: Running, gap: Position) -> bool:
    """Whether a circle that passes a singularity at this distance would lose more than `_STEEP` bits to its peak."""
    nearness = gap.denominator.bit_length() - gap.numerator.bit_length()
    return (
        gap > 0
        and running.is_exact
        and (float(f.nu + f.nu1 * (running.loops > 1)) / running.loops - 1) * nearness > _STEEP
    )


def _branch_points(ar: Arithmetic, running: Running) -> list[tuple[Fraction, Fraction]]:
    return [(ar.fraction(z.real), ar.fraction(z.imag)) for z in running.singularities(ar)]


def _hair(ar: Arithmetic, level: Fraction) -> Fraction:
    """Enough to stay on one side of a cut at this level, and too little to change a value."""
    return Fraction(1, 2 ** (ar.bits - 2)) if level else Fraction(0)


def _away_from(
    ar: Arithmetic, f: Function, running: Running, L: Position, level: Fraction, height: Fraction
) -> Estimate:
    """From L + i level to L + i(level + height), where a singularity may be close to the start."""
    sign = 1 if height > 0 else -1
    origin = (L, level + sign * _hair(ar, level))
    gap = min((abs(L - real) for real, imag in _branch_points(ar, running) if imag == level), default=1)
    if 4 * gap >= abs(height):
        return along(ar, f, path(ar, running, origin, (0, height)), 0, 1)
    stretched = path(ar, running, origin, (0, height), "stretched")
    if not gap and not level and running.loops == 1:
        return along(ar, f, stretched, None, 0)
    gap = max(gap, Fraction(1, 2**ar.bits)) if running.loops > 1 else gap
    # The rounding of this end is harmless only because the straight piece ends on the same point.
    start = ar.fraction(ar.log(ar.real(gap / abs(height)))) // 1
    with ar.finer(SPARE) as fine:
        joint = height * fine.fraction(fine.exp(fine.real(start)))
    return along(ar, f, path(ar, running, origin, (0, joint)), 0, 1) + along(ar, f, stretched, start, 0)


def landau_cut(ar: Arithmetic, f: Function, running: Running, L: Position) -> Estimate:
    """What the Landau cuts outside the circle contribute: -Γ3 - Γ2, found without either.

    The path runs along the lips and rounds each branch point, where f need not be integrable.
    """
    points = _branch_points(ar, running)
    room = Fraction(1, 2) if not points[-1][1] else abs(points[-1][1]) / 2
    total = Estimate.of(ar, 0)
    for real, level in points:
        if real <= L:
            continue
        radius = min(room, real - L)
        total += along(ar, f, path(ar, running, (real, level), (radius, 0), "arc"), -1, 1 if level else 0)
        length = ar.fraction(ar.log(ar.real((real - L) / radius)))
        for side in (-1, 1) if level else (-1,):
            lip = path(ar, running, (real, level + side * _hair(ar, level)), (-radius, 0), "stretched")
            total += side * along(ar, f, lip, 0, length)
    return total


def gamma4(ar: Arithmetic, f: Function, running: Running, L: Position) -> Estimate:
    """The closing circle of radius R, with L = ln(R/Λ²). Its sense is opposite to that of Γ2."""
    return -gamma2(ar, f, running, L)
