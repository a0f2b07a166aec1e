"""𝒜 as the dispersion integral of Eq. (11) of arXiv:1004.4125, by quadrature along the cut."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, cached
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.guards import LONG_CHAIN, SHORT_CHAIN
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import (
    Integrand,
    Samples,
    exponentials,
    integrate,
    integrate_outward,
    nodes,
)
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.analytic.cut import density, last_peak, obstacles
from precision_fapt.physics.analytic.functions import Couplings, Function
from precision_fapt.physics.analytic.spectral import minkowski
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.qcd.thresholds import region_at, threshold_logs


def dispersion_integral(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """𝒜 by quadrature. Taking 𝔄 at a round point near L out leaves two tails that die like e^-|L - L'|."""
    split, cell = 2 * round(Fraction(L, 2)), math.floor(L)
    poles = complex(cell, math.pi), complex(cell + 0.5, math.pi), complex(cell + 1, math.pi)
    singularities = [*obstacles(ar, f, flavours), *poles]
    breaks = threshold_logs(ar, flavours)
    # Rounding L and L' costs the weight as many bits as they have before the point.
    rounding, weights_on = math.log2(1 + abs(float(L)) / 16), _weights(ar, L)

    def tail(side: int) -> Estimate:
        def integrand(panel: Panel) -> Samples:
            (values, noise), (weights, size) = density(ar, f, flavours, panel), weights_on(side, panel)
            return Samples(weights * values, noise + size + rounding)

        return integrate_outward(ar, integrand, split, side, singularities, breaks, last_peak(ar, f, L, side))

    return _step_part(ar, f, flavours, split, poles) + tail(-1) - tail(1)


_step_part = cached(minkowski)


@partial(cached, most=1)
def _weights(ar: Arithmetic, L: Position) -> Callable[[int, Panel], tuple[Vector, float]]:
    """1/(1 + e^(side (L' - L))) at the nodes L', which all orders of a series share, and log2 of a bound."""
    scale, x = ar.exp(ar.real(L)), float(L)

    @cache
    def on(side: int, panel: Panel) -> tuple[Vector, float]:
        distance = float(panel.lower) - x if side > 0 else x - float(panel.upper)
        weights = [(scale if side > 0 else s) / (s + scale) for s in exponentials(ar, panel, 1)]
        return ar.vector(weights), -max(distance, 0) * math.log2(math.e)

    return on


def _in_parts(ar: Arithmetic, integral: Callable[[Integrand], Estimate], integrand: Integrand) -> Estimate:
    """The integral of a complex function, from those of its two parts."""
    known = cache(integrand)
    real = integral(lambda panel: Samples([z.real for z in known(panel).values], known(panel).noise))
    imag = integral(lambda panel: Samples([z.imag for z in known(panel).values], known(panel).noise))
    return Estimate(ar, ar.complex(real.value, imag.value), log2_sum(real.error, imag.error))


def _continued_density(
    ar: Arithmetic, f: Function, flavours: Flavours, inside: Position, z: Complex
) -> Estimate:
    """ρ of the flavour region that holds ``inside``, at a complex point close to the real axis."""
    running, _, shift = region_at(ar, flavours, inside)
    below = ar.complex(ar.real(shift), -ar.pi)
    (lower, upper), noise = f.sample(ar, Couplings(ar, running, [z + below, z.conjugate() + below]))
    return Estimate(ar, (lower - upper.conjugate()) / ar.complex(0, 2 * ar.pi), noise)


def complex_dispersion_integral(ar: Arithmetic, f: Function, flavours: Flavours, L: Gaussian) -> Estimate:
    """𝒜 for |Im L| ≤ π. Towards the cut a pole of the weight comes down to the path; its residue is taken out."""
    cell, z = math.floor(L.real), ar.complex(ar.real(L.real), ar.real(L.imag))
    pole = z - ar.complex(0, ar.pi if L.imag > 0 else -ar.pi)
    is_close, breaks = abs(L.imag) > 2, threshold_logs(ar, flavours)
    singularities = obstacles(ar, f, flavours)
    rounding = SHORT_CHAIN + math.log2(1 + abs(cell))

    def weighted(side: int, removed: Estimate) -> Integrand:
        def integrand(panel: Panel) -> Samples:
            values, noise = density(ar, f, flavours, panel)
            weights = [1 / (1 + ar.exp(side * (x - z))) for x in nodes(ar, panel)]
            size = ar.largest(weights)
            products = [
                (value - removed.value) * weight for value, weight in zip(values, weights, strict=True)
            ]
            own = ar.largest(products) - ar.bits + rounding + max(size, 0)
            return Samples(products, log2_sum(own, size + log2_sum(noise, removed.error)))

        return integrand

    def primitive(x: Position) -> Estimate:
        """ln(1 + e^(x - L)), whose slope is the weight."""
        exponent = ar.real(x) - z
        bracket = 1 + ar.exp(-exponent if x > L.real else exponent)
        return Estimate(
            ar,
            ar.log(bracket) + (exponent if x > L.real else 0),
            rounding + LONG_CHAIN - ar.bits - min(ar.mag(bracket), 0),
        )

    zero, ends, poles = Estimate.of(ar, 0), (cell - 1, cell + 2), [*singularities, complex(pole)]
    total = _step_part(ar, f, flavours, ends[1])
    for side, start in zip((-1, 1), ends, strict=True):
        tail = partial(
            integrate_outward,
            ar,
            start=start,
            direction=side,
            singularities=poles,
            breaks=breaks,
            past=last_peak(ar, f, L.real, side),
        )
        total -= side * _in_parts(ar, tail, weighted(side, zero))
    for lower, upper in pairwise(sorted({*ends, *(edge for edge in breaks if ends[0] < edge < ends[1])})):
        residue = _continued_density(ar, f, flavours, lower, pole) if is_close else zero
        nearby = [*singularities, complex(cell + 0.5, 5)] if is_close else poles
        total += _in_parts(
            ar,
            partial(integrate, ar, lower=lower, upper=upper, singularities=nearby),
            weighted(-1, residue),
        )
        total += residue * (primitive(upper) - primitive(lower))
    return total
