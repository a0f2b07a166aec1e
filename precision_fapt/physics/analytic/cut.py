"""FAPT: the cut Γ3 of Eq. (22) of arXiv:1004.4125, by quadrature along itself.

    -Γ3 = ∫_s^∞ ρ(σ) dσ/σ = ∫_L^∞ ρ dL,   ρ = Im f(a(L - iπ))/π.

The two lips are mirror images, so only the line Im L = -π is visited.
"""

import math

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SPECIAL_FUNCTION, rounding
from precision_fapt.numerics.mesh import Panel, Position, round_above
from precision_fapt.numerics.quadrature import (
    Samples,
    exponentials,
    integrate,
    integrate_outward,
    nodes,
    weighted,
)
from precision_fapt.physics.analytic.functions import Couplings, Function
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.qcd.thresholds import FlavourRegion, region_at, regions, threshold_logs

#: Further out, e^-|L| beats any power that is allowed, so the peak of ρ near zero cannot matter.
_PEAK_IS_OUT_OF_SIGHT = 2**16
#: From this L on, ρ falls steadily, and the variable of Γ3 becomes t = ln L.
_TAIL_STARTS = 16
#: From this t on, Im f is far below the rounding of |f|. The tail is followed to twice as far at least.
_THIN_TAIL = 8
#: Beyond this |L|, ρ of a positive power has no more peaks.
_LAST_PEAK = 8


def gamma3(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """Both lips of the cut from s to ∞."""
    far = round_above(L, _TAIL_STARTS, *threshold_logs(ar, flavours))
    return -(along_cut(ar, f, flavours, L, far) + _to_infinity(ar, f, regions(ar, flavours)[-1], far))


def along_cut(
    ar: Arithmetic,
    f: Function,
    flavours: Flavours,
    lower: Position,
    upper: Position,
    poles: tuple[complex, ...] = (),
) -> Estimate:
    """∫ ρ dL, on panels that also keep clear of the ``poles``."""
    singularities = [*obstacles(ar, f, flavours), *poles]
    breaks = threshold_logs(ar, flavours)
    return integrate(ar, lambda panel: density(ar, f, flavours, panel), lower, upper, singularities, breaks)


def _to_infinity(ar: Arithmetic, f: Function, region: FlavourRegion, far: int) -> Estimate:
    """∫ ρ dL from ``far`` to the very end, in the variable t = ln(L/far)."""
    # The tail is followed until e^-νt is below the rounding, and the size of that exponent is lost.
    exponent_loss = SPECIAL_FUNCTION + ar.bits.bit_length()

    def integrand(panel: Panel) -> Samples:
        samples = f.sample(ar, _couplings(ar, region, panel, far))
        values, noise = _jump(ar, weighted(ar, samples, exponentials(ar, panel, far)))
        if panel.lower < _THIN_TAIL or noise == math.inf:
            return Samples(values, noise)
        # Each part of f keeps its own digits, so the noise is that of Im f alone.
        return Samples(values, rounding(ar, values, exponent_loss))

    singularities = [complex(ar.log(z / far)) for z in _singularities(ar, region)]
    return integrate_outward(ar, integrand, 0, 1, singularities, past=2 * _THIN_TAIL)


@cached
def density(ar: Arithmetic, f: Function, flavours: Flavours, panel: Panel) -> Samples:
    """ρ at the nodes of a panel that lies in one flavour region."""
    return _jump(ar, f.sample(ar, _couplings(ar, region_at(ar, flavours, panel.lower), panel)))


def _measure(ar: Arithmetic) -> Real:
    """Between the lips f jumps by 2i Im f, and the contour has 1/2πi."""
    return 1 / ar.pi


def _jump(ar: Arithmetic, f: Samples) -> Samples:
    """ρ = Im f/π, from f on the lower lip."""
    measure = _measure(ar)
    return Samples(ar.vector(f.values).imag * measure, f.noise + ar.mag(measure))


@cached
def _couplings(ar: Arithmetic, region: FlavourRegion, panel: Panel, far: int | None = None) -> Couplings:
    """a(L - iπ) at the nodes L of a panel, or at L = far × e^t for its nodes t."""
    lip = ar.complex(ar.real(region.shift), -ar.pi)
    points = nodes(ar, panel) if far is None else exponentials(ar, panel, far)
    return Couplings(ar, region.running, [lip + L for L in points])


def _singularities(ar: Arithmetic, region: FlavourRegion) -> list[Complex]:
    """The Landau singularities of both half planes, in the variable L of ρ."""
    lip = ar.complex(ar.real(region.shift), -ar.pi)
    below = region.running.singularities(ar)
    return [z - lip for z in below + [z.conjugate() for z in below]]


def density_singularities(ar: Arithmetic, flavours: Flavours) -> list[complex]:
    """Where ρ is singular in the complex plane of its argument."""
    return [complex(z) for region in regions(ar, flavours) for z in _singularities(ar, region)]


def obstacles(ar: Arithmetic, f: Function, flavours: Flavours) -> list[complex]:
    """What the panels along the cut keep clear of: the singularities of ρ, and the peaks of f."""
    peaks = (z - float(region.shift) for region in regions(ar, flavours) for z in f.peaks(ar, region.running))
    return [*density_singularities(ar, flavours), *peaks]


def last_peak(ar: Arithmetic, f: Function, L: Position, side: int) -> int | None:
    """A point on one side beyond which ρ(L') e^-|L - L'| only falls.

    On the way it may have valleys: ρ of a positive power peaks near zero, and with a negative power ν
    the product peaks again at |L'| = |ν|.
    """
    return side * (_LAST_PEAK + 2 * f.growth) if abs(float(L)) < _PEAK_IS_OUT_OF_SIGHT + 2 * ar.bits else None
