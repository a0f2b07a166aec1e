"""𝒜 as the dispersion integral of Eq. (11) of arXiv:1004.4125, by quadrature along the cut."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise

from precision_fapt.numerics.arithmetic import Arithmetic, Complex
from precision_fapt.numerics.caching import cached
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

#: From this |Im L| on, the pole of the weight is so close to the path that its residue is taken out.
_CLOSE_TO_CUT = 2


def dispersion_integral(ar: Arithmetic, f: Function, flavours: Flavours, L: Position) -> Estimate:
    """𝒜 by quadrature. Taking 𝔄 at a round point near L out leaves two tails that die like e^-|L - L'|."""
    split = 2 * round(Fraction(L, 2))
    # The weight has poles at L ± iπ. With these in their place, all L between two whole numbers share their panels.
    poles = tuple(complex(math.floor(L) + share, math.pi) for share in (0, 0.5, 1))
    singularities = [*obstacles(ar, f, flavours), *poles]
    breaks = threshold_logs(ar, flavours)
    # Rounding L and L' costs the weight as many bits as they have before the point.
    weight_loss = math.log2(1 + abs(float(L)) / 16)
    weights_on = _weights(ar, L)

    def tail(side: int) -> Estimate:
        def integrand(panel: Panel) -> Samples:
            rho, noise = density(ar, f, flavours, panel)
            weights, size = weights_on(side, panel)
            return Samples(weights * rho, noise + size + weight_loss)

        return integrate_outward(ar, integrand, split, side, singularities, breaks, last_peak(ar, f, L, side))

    return _shared_minkowski(ar, f, flavours, split, poles) + tail(-1) - tail(1)


#: Neighbouring points of a scan take 𝔄 at the same round point.
_shared_minkowski = cached(minkowski)


@partial(cached, most=1)
def _weights(ar: Arithmetic, L: Position) -> Callable[[int, Panel], tuple[Vector, float]]:
    """A function that gives 1/(1 + e^(side (L' - L))) at the nodes L' of a panel, and log2 of a bound of that.

    All orders of a series at this L share its results.
    """
    Q2 = ar.exp(ar.real(L))

    @cache
    def on(side: int, panel: Panel) -> tuple[Vector, float]:
        distance = float(panel.lower) - float(L) if side > 0 else float(L) - float(panel.upper)
        weights = [(Q2 if side > 0 else s) / (s + Q2) for s in exponentials(ar, panel, 1)]
        return ar.vector(weights), -max(distance, 0) * math.log2(math.e)

    return on


def _in_parts(ar: Arithmetic, integral: Callable[[Integrand], Estimate], integrand: Integrand) -> Estimate:
    """The integral of a complex function, from those of its two parts."""
    known = cache(integrand)
    real = integral(lambda panel: Samples([z.real for z in known(panel).values], known(panel).noise))
    imag = integral(lambda panel: Samples([z.imag for z in known(panel).values], known(panel).noise))
    return Estimate(ar, ar.complex(real.value.real, imag.value.real), log2_sum(real.error, imag.error))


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
    cell = math.floor(L.real)
    z = ar.complex(ar.real(L.real), ar.real(L.imag))
    pole = z - ar.complex(0, ar.pi if L.imag > 0 else -ar.pi)
    is_close = abs(L.imag) > _CLOSE_TO_CUT
    breaks = threshold_logs(ar, flavours)
    singularities = obstacles(ar, f, flavours)
    with_pole = [*singularities, complex(pole)]
    weight_loss = SHORT_CHAIN + math.log2(1 + abs(cell))
    zero = Estimate.of(ar, 0)

    def weighted(side: int, residue: Estimate) -> Integrand:
        """(ρ - residue)/(1 + e^(side (L' - L)))."""

        def integrand(panel: Panel) -> Samples:
            rho, noise = density(ar, f, flavours, panel)
            weights = Vector(ar, [1 / (1 + ar.exp(side * (x - z))) for x in nodes(ar, panel)])
            products = (Vector(ar, rho) - residue.value) * weights
            size = ar.largest(weights)
            rounding = ar.largest(products) - ar.bits + weight_loss + max(size, 0)
            return Samples(products, log2_sum(rounding, size + log2_sum(noise, residue.error)))

        return integrand

    def integral_of_weight(x: Position) -> Estimate:
        """ln(1 + e^(x - L)), in the form in which the exponential is small."""
        exponent = ar.real(x) - z
        bracket = 1 + ar.exp(-exponent if x > L.real else exponent)
        value = ar.log(bracket) + (exponent if x > L.real else 0)
        return Estimate(ar, value, weight_loss + LONG_CHAIN - ar.bits - min(ar.mag(bracket), 0))

    # The stretch round the pole is taken apart from the two tails.
    left, right = cell - 1, cell + 2
    total = _shared_minkowski(ar, f, flavours, right)
    for side, start in ((-1, left), (1, right)):
        tail = partial(
            integrate_outward,
            ar,
            start=start,
            direction=side,
            singularities=with_pole,
            breaks=breaks,
            past=last_peak(ar, f, L.real, side),
        )
        total -= side * _in_parts(ar, tail, weighted(side, zero))
    # Without its residue, the weight's nearest pole is the next one, over 5 away.
    nearby = [*singularities, complex(cell + 0.5, 5)] if is_close else with_pole
    for lower, upper in pairwise(sorted({left, right, *(edge for edge in breaks if left < edge < right)})):
        residue = _continued_density(ar, f, flavours, lower, pole) if is_close else zero
        stretch = partial(integrate, ar, lower=lower, upper=upper, singularities=nearby)
        total += _in_parts(ar, stretch, weighted(-1, residue))
        total += residue * (integral_of_weight(upper) - integral_of_weight(lower))
    return total
