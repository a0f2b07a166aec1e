"""The flavour regions between the thresholds, in balls."""

from typing import Generic, NamedTuple

from flint import arb

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.certified.constants import RealOrComplex
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.thresholds import log_lambda
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.resummation.models import Mixture


class RegionInBalls(NamedTuple, Generic[RealOrComplex]):
    """The stretch of scales with one n_f. Each position is in that region's own variable, ln(Q²/Λ_f²)."""

    #: The function whose image is wanted, with this region's running.
    g: Enclosed
    #: The point at which it is wanted, which may lie outside the region.
    L: RealOrComplex
    #: The thresholds at its two ends; None is an infinite end.
    lower: arb | None
    upper: arb | None


def pieces(
    ar: Arithmetic, power: Power, model: Mixture | None, flavours: Flavours, L: RealOrComplex
) -> list[RegionInBalls[RealOrComplex]]:
    """The flavour regions from the lowest scale up; just one at a fixed n_f. With thresholds, L is ln(Q²/Λ_3²)."""
    if isinstance(flavours, Running):
        return [RegionInBalls(Enclosed(ar, power, flavours, model), L, None, None)]
    log_lambdas = {nf: log_lambda(ar, flavours, nf) for nf in range(3, 4 + len(flavours.masses))}
    thresholds: list[arb] = [ball(scale**2).log() for scale in flavours.thresholds]
    edges = [None, *thresholds, None]
    regions: list[RegionInBalls[RealOrComplex]] = []
    for nf, own_log_lambda in log_lambdas.items():
        g = Enclosed(ar, power, flavours.running(nf), model)
        point = L + log_lambdas[3] - own_log_lambda if nf > 3 else L
        lower, upper = (None if edge is None else edge - own_log_lambda for edge in edges[nf - 3 : nf - 1])
        regions.append(RegionInBalls(g, point, lower, upper))
    return regions
