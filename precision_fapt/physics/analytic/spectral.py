"""The spectral density ρ of a function of the coupling, and its integral 𝔄: Eq. (11) of arXiv:1004.4125."""

from itertools import pairwise

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.mesh import Position, round_above
from precision_fapt.physics.analytic.antiderivative import minkowski_power
from precision_fapt.physics.analytic.circle import gamma2
from precision_fapt.physics.analytic.cut import along_cut
from precision_fapt.physics.analytic.derivative import Derivative
from precision_fapt.physics.analytic.functions import Expandable, Function, Piecewise, coupling_on_cut
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.qcd.thresholds import FlavourRegion, region_at, regions, threshold_logs


def rho(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """ρ = Im f(a(L - iπ))/π."""
    running, _, shift = region_at(ar, flavours, L)
    (value,), noise = f.sample(ar, coupling_on_cut(ar, running, L + shift))
    return Estimate(ar, value.imag / ar.pi, noise)


def minkowski(
    ar: Arithmetic, f: Function, flavours: Flavours, L: Position, poles: tuple[complex, ...] = ()
) -> Estimate:
    """𝔄 = ∫_L^∞ ρ, continued in ν where that diverges.

    With the ``poles`` of a weight, a quadrature takes the same panels as that of ρ times the weight.
    """
    if isinstance(f, Derivative):
        return -rho(ar, f.lower, flavours, L)
    has_series = isinstance(f, Piecewise) or (isinstance(f, Expandable) and f.is_convergent)
    if not (has_series and flavours.is_exact):
        # Beyond `far` the rest of the cut equals the circle there, which converges for any ν.
        running, _, shift = regions(ar, flavours)[-1]
        far = round_above(L, f.regular_from(ar, running) - shift, *threshold_logs(ar, flavours))
        return along_cut(ar, f, flavours, L, far, poles) + _circle(ar, f, running, far + shift)
    here = region_at(ar, flavours, L)
    total = _by_series(ar, f, here.running, L + here.shift)
    for below, above in pairwise(regions(ar, flavours)):
        if above.running.nf > here.running.nf:
            total += _threshold_step(ar, f, below, above)
    return total


#: The points of a scan share their far circle.
_circle = cached(gamma2)


def _by_series(ar: Arithmetic, f: Function, running: Running, L: Position) -> Estimate:
    """𝔄 in one flavour theory, term by term in a."""
    if isinstance(f, Piecewise):
        weight, power = f.within(ar, running)
        return minkowski_power(ar, power, running, L) * weight
    assert isinstance(f, Expandable)
    return minkowski_power(ar, f, running, L)


@cached
def _threshold_step(ar: Arithmetic, f: Function, below: FlavourRegion, above: FlavourRegion) -> Estimate:
    """What a threshold adds to 𝔄 below it, as in Eq. (18)."""
    assert above.start is not None
    upper, lower = (_by_series(ar, f, r.running, above.start + r.shift) for r in (above, below))
    return upper - lower
