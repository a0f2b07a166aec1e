"""One flavour region's share of an image, as the paper's global formulas need it."""

import math

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import Samples, exponentials, integrate, integrate_outward
from precision_fapt.physics.analytic.antiderivative import minkowski_power
from precision_fapt.physics.analytic.cut import density, density_singularities, last_peak
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.qcd.thresholds import FlavourRegion, regions


def spans(ar: Arithmetic, flavours: Flavours) -> list[tuple[FlavourRegion, Position | None, Position | None]]:
    """Each region with its two ends, L_f and L_(f+1); None is infinite."""
    found = regions(ar, flavours)
    ends = [region.start for region in found[1:]]
    return [(region, region.start, end) for region, end in zip(found, [*ends, None], strict=True)]


def euclidean_between(
    ar: Arithmetic, f: Power, running: Running, L: Position, lower: Position | None, upper: Position | None
) -> Estimate:
    """∫ ρ(L') dL'/(1 + e^(L - L')) from ``lower`` to ``upper``, at a fixed n_f."""
    singularities = [
        *density_singularities(ar, running),
        *(complex(math.floor(L) + k, math.pi) for k in (0, 1)),
    ]
    scale = ar.exp(ar.real(L))

    def integrand(sign: int, panel: Panel) -> Samples:
        """ρ times the weight (+1), or times 1 minus the weight (-1)."""
        values, noise = density(ar, f, running, panel)
        weighted = ar.vector(values) * [
            (s if sign > 0 else scale) / (scale + s) for s in exponentials(ar, panel, 1)
        ]
        distance = float(L - panel.upper if sign > 0 else panel.lower - L)
        return Samples(weighted, noise - max(distance, 0) * math.log2(math.e))

    if upper is None:
        # Beyond the split the weight is nearly 1, which gives 𝔄, and the rest dies like e^(L - L').
        split = 2 * math.ceil(L / 2) if lower is None else max(lower, 2 * math.ceil(L / 2))
        rest = integrate_outward(
            ar, lambda panel: integrand(-1, panel), split, 1, singularities, past=last_peak(ar, f, L, 1)
        )
        return (
            euclidean_between(ar, f, running, L, lower, split) + minkowski_power(ar, f, running, split) - rest
        )
    if lower is None:
        return integrate_outward(
            ar,
            lambda panel: integrand(1, panel),
            upper,
            -1,
            singularities,
            past=min(L, last_peak(ar, f, L, -1) or L),
        )
    return integrate(ar, lambda panel: integrand(1, panel), lower, upper, singularities)
