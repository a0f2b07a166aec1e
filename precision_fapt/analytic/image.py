"""The analytic images ρ, 𝔄 and 𝒜 of a function of the coupling: Eq. (11) of arXiv:1004.4125."""

import math
from collections.abc import Callable
from fractions import Fraction

from precision_fapt.analytic.closed_forms import coupling_on_cut, minkowski_power, one_loop_euclidean
from precision_fapt.analytic.contours import along_cut, density, density_singularities, gamma2, round_above
from precision_fapt.analytic.functions import Function, Power
from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import Samples, integrate_outward, nodes
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Flavours
from precision_fapt.qcd.thresholds import region_at, regions, threshold_logs

Image = Callable[[Arithmetic, Function, Flavours, Position], Estimate]

#: Further out, e^-|L| beats any power that is allowed, so the peak of ρ near zero cannot matter.
_PEAK_IS_OUT_OF_SIGHT = 2**16


def rho(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """ρ = Im f(a(L - iπ))/π."""
    running, _, shift = region_at(ar, flavours, L)
    (value,), noise = f.sample(ar, coupling_on_cut(ar, running, L + shift))
    return Estimate(ar, value.imag / ar.pi, noise)


def minkowski(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """𝔄 = ∫_L^∞ ρ, continued in ν where that diverges."""
    if not (isinstance(f, Power) and flavours.is_exact):
        # Beyond `far` the rest of the cut equals the circle there, which converges for any ν.
        running, _, shift = regions(ar, flavours)[-1]
        far = round_above(L, f.regular_from(ar, running) - shift, *threshold_logs(ar, flavours))
        return along_cut(ar, f, flavours, L, far) + _circle(ar, f, running, far + shift)
    here = region_at(ar, flavours, L)
    total = minkowski_power(ar, f, here.running, L + here.shift)
    for step in _threshold_steps(ar, f, flavours)[here.running.nf - 3 :]:
        total += step
    return total


_circle = cached(gamma2)


@cached
def _threshold_steps(ar: Arithmetic, f: Power, flavours: Flavours) -> list[Estimate]:
    """What each threshold adds to 𝔄 below it, as in Eq. (18)."""
    steps, below = [], regions(ar, flavours)[0]
    for above in regions(ar, flavours)[1:]:
        assert above.start is not None
        upper, lower = (minkowski_power(ar, f, r.running, above.start + r.shift) for r in (above, below))
        steps.append(upper - lower)
        below = above
    return steps


def euclidean(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """𝒜 = ∫ ρ(L') dL'/(1 + e^(L - L')), continued in ν where that diverges."""
    if isinstance(f, Power) and isinstance(flavours, Running) and flavours.loops == 1:
        return one_loop_euclidean(ar, f, flavours.nf, L)
    return dispersion_integral(ar, f, flavours, L)


def last_peak(ar: Arithmetic, f: Function, L: Position, side: int) -> int | None:
    """A point on one side beyond which ρ(L') e^-|L - L'| only falls.

    On the way it may have valleys: ρ of a positive power peaks near zero, and with a negative power ν
    the product peaks again at |L'| = |ν|.
    """
    return side * (8 + 2 * f.growth) if abs(float(L)) < _PEAK_IS_OUT_OF_SIGHT + 2 * ar.bits else None


def dispersion_integral(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """𝒜 by quadrature. Taking 𝔄 at a round point near L out leaves two tails that die like e^-|L - L'|."""
    split, cell = 2 * round(Fraction(L, 2)), math.floor(L)
    poles = [complex(cell, math.pi), complex(cell + 0.5, math.pi), complex(cell + 1, math.pi)]
    singularities = density_singularities(ar, flavours) + poles
    breaks = threshold_logs(ar, flavours)
    scale, x = ar.exp(ar.real(L)), float(L)
    # Rounding L and L' costs the weight as many bits as they have before the point.
    rounding = math.log2(1 + abs(x) / 16)

    def left(panel: Panel) -> Samples:
        values, noise = _density_times_scale(ar, f, flavours, panel)
        weight = min(float(panel.upper) - x, 0) * math.log2(math.e)
        return Samples(
            [v / (s + scale) for v, s in zip(values, _scales(ar, panel), strict=True)],
            noise + weight + rounding,
        )

    def right(panel: Panel) -> Samples:
        values, noise = density(ar, f, flavours, panel)
        weight = -max(float(panel.lower), x) * math.log2(math.e)
        return Samples(
            [v / (s + scale) for v, s in zip(values, _scales(ar, panel), strict=True)],
            noise + weight + rounding,
        )

    below = integrate_outward(ar, left, split, -1, singularities, breaks, last_peak(ar, f, L, -1))
    above = integrate_outward(ar, right, split, 1, singularities, breaks, last_peak(ar, f, L, 1))
    return _step_part(ar, f, flavours, split) + below - above * scale


_step_part = cached(minkowski)


@cached
def _scales(ar: Arithmetic, panel: Panel) -> list[Real]:
    return [ar.exp(L) for L in nodes(ar, panel)]


@cached
def _density_times_scale(ar: Arithmetic, f: Function, flavours: Flavours, panel: Panel) -> Samples:
    """ρ e^L, with the noise of ρ itself."""
    values, noise = density(ar, f, flavours, panel)
    return Samples([v * s for v, s in zip(values, _scales(ar, panel), strict=True)], noise)


IMAGES: dict[str, Image] = {"rho": rho, "minkowski": minkowski, "euclidean": euclidean}
