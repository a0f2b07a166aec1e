"""The flavour regions in balls."""

from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.certified.constants import Ball
from precision_fapt.physics.certified.functions import Enclosed
from precision_fapt.physics.certified.thresholds import log_lambda
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.resummation.models import Mixture


class Piece(NamedTuple):
    """A flavour region in its own variable ln(Q²/Λ_f²): the function, the point, and the ends if finite."""

    g: Enclosed
    L: Ball
    lower: Ball | None
    upper: Ball | None


def pieces(ar: Arithmetic, power: Power, model: Mixture | None, flavours: Flavours, L: Ball) -> list[Piece]:
    """The regions, ascending."""
    if isinstance(flavours, Running):
        return [Piece(Enclosed(ar, power, flavours, model), L, None, None)]
    logs = {nf: log_lambda(ar, flavours, nf) for nf in range(3, 4 + len(flavours.masses))}
    edges = [None, *(ball(scale**2).log() for scale in flavours.thresholds), None]
    return [
        Piece(
            Enclosed(ar, power, flavours.running(nf), model),
            L + logs[3] - logs[nf] if nf > 3 else L,
            *(None if edge is None else edge - logs[nf] for edge in edges[nf - 3 : nf - 1]),
        )
        for nf in logs
    ]
