"""α_s along a whole table at once, in doubles. It only steers the search: no digit of it is ever printed."""

import cmath
import math
from collections.abc import Callable
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy

from precision_fapt.numerics.engines import working
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.physics.qcd.beta import rough_beta
from precision_fapt.physics.qcd.coefficients import Coefficient, b0
from precision_fapt.physics.qcd.crossing import Crossing
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Lambda, Scheme
from precision_fapt.physics.qcd.solutions import Anchored, Expanded, Iterative, Pade, anchored, expansion

#: A double or an array of them. NaN stands where there is no value.
Doubles = Any
_UNIT: Doubles = 1.0


def _solved(function: Callable[[complex], complex], goal: float, x: float) -> float:
    """By Newton's method, with the slope from a step along the imaginary axis."""
    for _ in range(30):
        value = function(x + 1e-20j)
        step = (goal - value.real) * 1e-20 / value.imag
        x += step
        if abs(step) <= 1e-9 * abs(x):
            return x
    return math.nan


def _formula(running: Running, L: Doubles) -> Doubles:
    """The expanded or the iterative coupling."""
    beta = rough_beta(running)
    if isinstance(running, Expanded):
        return expansion(beta.c, L, numpy.log(L))
    gap = L - beta.singularities[0].real
    return 1 / (gap + beta.c[1] * numpy.log(1 + gap / beta.c[1]))


@lru_cache(maxsize=256)
def _log_of_scale(running: Running, a: float) -> float:
    beta = rough_beta(running)
    if isinstance(running, Expanded | Iterative):
        return _solved(lambda L: 1 / _formula(running, L), 1 / a, 1 / a)
    if isinstance(running, Pade):
        return 1 / a - beta.c[1] * numpy.log(1 / a + beta.c[1] - beta.c[2] / beta.c[1])
    return 1 / a + sum(r * cmath.log(1 / a - u) for u, r in zip(beta.roots, beta.residues, strict=True)).real


def _coupling(running: Running, L: Doubles) -> Doubles:
    beta = rough_beta(running)
    if isinstance(running, Expanded | Iterative):
        return _formula(running, L)
    if isinstance(running, Pade):
        offset = beta.c[2] / beta.c[1]
        return 1 / (1 / _coupling(Running(running.nf, 2), L - offset) + offset)
    L = numpy.where(beta.singularities[0].real < L, L, math.nan)[()]
    u = L + (beta.c[1] * numpy.log(2 + abs(L)) if beta.roots else 0)
    for _ in range(30):
        miss, p = L - u, 0.0
        for root, residue in zip(beta.roots, beta.residues, strict=True):
            miss = miss - residue * numpy.log(u - root)
        for c in beta.c[:0:-1]:
            p = (p + c) / u
        step = miss.real * (1 + p)
        u = u + step
        if not numpy.count_nonzero(abs(step) > 1e-7 * u):
            break
    return 1 / u


@cache
def _constant(coefficient: Coefficient, nf: int) -> float:
    with working("flint", ROUGH) as ar:
        return float(coefficient.at(ar, nf))


@lru_cache(maxsize=256)
def _series(crossing: Crossing) -> list[float]:
    return crossing.series(_constant, 2 * math.log(crossing.scale))[0]


def _stepped(crossing: Crossing, alpha_s: float) -> float:
    """The scale of the crossing is in units of its mass."""
    series = _series(crossing.reverse if crossing.is_inverse else crossing)

    def step(x: Doubles) -> Doubles:
        return sum(c * x**n for n, c in enumerate(series, 1))

    x = alpha_s / math.pi
    return math.pi * (_solved(step, x, x) if crossing.is_inverse else step(x))


class _Theory(NamedTuple):
    """α_s of one flavour theory, through a point."""

    running: Running
    log_Q2: float
    #: At that point; inf if it is Λ.
    alpha_s: float

    def __call__(self, log_Q2: Doubles) -> Doubles:
        unit, shift = beta_f(self.running.nf), log_Q2 - self.log_Q2
        if isinstance(self.running, Anchored):
            return anchored(rough_beta(self.running).c, unit * self.alpha_s, shift, numpy.log) / unit
        start = 0 if self.alpha_s == math.inf else _log_of_scale(self.running, unit * self.alpha_s)
        return _coupling(self.running, start + shift) / unit


@cache
def beta_f(nf: int) -> float:
    return float(b0(nf)) / (4 * math.pi)


# Most trials change one threshold, and so find the theories before it here.
@lru_cache(maxsize=256)
def _beyond(before: _Theory, log_Q2: float, crossing: Crossing, running: Running) -> _Theory:
    return _Theory(running, log_Q2, _stepped(crossing, float(before(log_Q2))))


@lru_cache(maxsize=256)
def _along(theory: _Theory, log_Q2: bytes) -> Doubles:
    return theory(numpy.frombuffer(log_Q2))


def alpha_s(scheme: Scheme, log_Q2: Doubles, flavours: Doubles) -> Doubles:
    """At each scale, in the theory with that many flavours. Both rise along the table."""
    anchor = scheme.anchor
    assert anchor is not None
    through = (
        (2 * math.log(anchor.value), math.inf)
        if isinstance(anchor, Lambda)
        else (math.log(anchor.Q2), float(anchor.value))
    )
    theories = {anchor.nf: _Theory(scheme.running(anchor.nf), *through)}
    least, most = int(flavours[0]), int(flavours[-1])
    for crossing in (
        *scheme.path(anchor.nf, min(least, anchor.nf)),
        *scheme.path(anchor.nf, max(most, anchor.nf)),
    ):
        scale: Doubles = float(crossing.scale)
        in_masses = crossing._replace(mass=_UNIT, scale=scale / float(crossing.mass))
        theories[crossing.after] = _beyond(
            theories[crossing.before], 2 * math.log(scale), in_masses, scheme.running(crossing.after)
        )
    starts = flavours.searchsorted(range(least, most + 2)).tolist()
    regions = zip(range(least, most + 1), pairwise(starts), strict=True)
    return numpy.concatenate([_along(theories[nf], log_Q2[j:k].tobytes()) for nf, (j, k) in regions])
