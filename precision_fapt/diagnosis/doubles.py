"""α_s along a whole table at once, in doubles. It only steers the search: no digit of it is ever printed."""

import cmath
import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy

from precision_fapt.numerics.engines import working
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.qcd.beta import rough_beta
from precision_fapt.qcd.coefficients import Coefficient, b0
from precision_fapt.qcd.crossing import Crossing
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Lambda, Scheme
from precision_fapt.qcd.solutions import Anchored, Expanded, anchored, expansion

#: A double or an array of them. NaN stands where there is no value.
Doubles = Any
SOLUTIONS = (Running, Expanded, Anchored)


def _solved(function: Callable[[Doubles], Doubles], goal: Doubles, x: Doubles) -> Doubles:
    """By Newton's method, with the slope from a step along the imaginary axis."""
    for _ in range(30):
        value = function(x + 1e-20j)
        step = (goal - value.real) * 1e-20 / value.imag
        x = x + step
        if not numpy.any(abs(step) > 1e-9 * abs(x)):
            break
    return numpy.where(abs(step) <= 1e-9 * abs(x), x, math.nan)[()]


def _log_of_scale(running: Running, a: float) -> float:
    beta = rough_beta(running)
    if isinstance(running, Expanded):
        return _solved(lambda L: 1 / expansion(beta.c, L, cmath.log(L)), 1 / a, 1 / a)
    return 1 / a + sum(r * cmath.log(1 / a - u) for u, r in zip(beta.roots, beta.residues, strict=True)).real


def _coupling(running: Running, L: Doubles) -> Doubles:
    beta = rough_beta(running)
    if isinstance(running, Expanded):
        return expansion(beta.c, L, numpy.log(L))
    L = numpy.where(beta.singularities[0].real < L, L, math.nan)
    u, roots, residues = L + 1, numpy.array(beta.roots, complex), numpy.array(beta.residues)
    for _ in range(30):
        gaps = numpy.subtract.outer(u, roots)
        step = (L - u - (numpy.log(gaps) @ residues).real) * gaps.prod(-1).real / u ** len(roots)
        u = u + step
        if not (abs(step) > 1e-9 * u).any():
            break
    return 1 / u


@cache
def _constant(coefficient: Coefficient, nf: int) -> float:
    with working("flint", ROUGH) as ar:
        return float(coefficient.at(ar, nf))


@lru_cache(maxsize=256)
def _series(crossing: Crossing) -> list[float]:
    return crossing.series(_constant, 2 * math.log(crossing.scale / crossing.mass))[0]


def _stepped(crossing: Crossing, alpha_s: float) -> float:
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
        beta_f, shift = _beta_f(self.running.nf), log_Q2 - self.log_Q2
        if isinstance(self.running, Anchored):
            return anchored(rough_beta(self.running).c, beta_f * self.alpha_s, shift, numpy.log) / beta_f
        start = 0 if self.alpha_s == math.inf else _log_of_scale(self.running, beta_f * self.alpha_s)
        return _coupling(self.running, start + shift) / beta_f


@cache
def _beta_f(nf: int) -> float:
    return float(b0(nf)) / (4 * math.pi)


# Most trials change one threshold, and so find the theories before it here.
@lru_cache(maxsize=256)
def _beyond(before: _Theory, crossing: Crossing, running: Running) -> _Theory:
    log_Q2 = 2 * math.log(crossing.scale)
    return _Theory(running, log_Q2, float(_stepped(crossing, float(before(log_Q2)))))


@lru_cache(maxsize=256)
def _along(theory: _Theory, log_Q2: bytes) -> Doubles:
    return theory(numpy.frombuffer(log_Q2))


def alpha_s(scheme: Scheme, log_Q2: Doubles, flavours: Doubles) -> Doubles:
    """At each scale, in the theory with that many flavours."""
    anchor, values = scheme.anchor, numpy.empty(len(log_Q2))
    assert anchor is not None
    through = (
        (2 * math.log(anchor.value), math.inf)
        if isinstance(anchor, Lambda)
        else (math.log(anchor.Q2), float(anchor.value))
    )
    theories = {anchor.nf: _Theory(scheme.running(anchor.nf), *through)}
    for end in (flavours.min(), flavours.max()):
        for crossing in scheme.path(anchor.nf, int(end)):
            theories[crossing.after] = _beyond(
                theories[crossing.before], crossing, scheme.running(crossing.after)
            )
    for nf in set(flavours.tolist()):
        values[flavours == nf] = _along(theories[nf], log_Q2[flavours == nf].tobytes())
    return values
