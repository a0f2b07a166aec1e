"""α_s along a whole table at once, in doubles. It only steers the search: no digit of it is ever printed.

The formulas are those of `physics.qcd`, which run on any numbers. Only their inversion and the caching are done here.
"""

import cmath
import math
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy
from numpy.polynomial.polynomial import polyval

from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.physics.qcd.beta import BetaConstants, BetaInDoubles, rough_beta
from precision_fapt.physics.qcd.coefficients import Coefficient, b0
from precision_fapt.physics.qcd.crossing import Crossing
from precision_fapt.physics.qcd.given_beta import LARGEST_ROOT, GivenBeta
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Lambda, Scheme
from precision_fapt.physics.qcd.solutions import Anchored, Explicit, anchored

#: A double or an array of them. NaN stands where there is no value.
Doubles = Any
_UNIT: Doubles = 1.0
_MOST_STEPS = 60
_TINY = 1e-20


@lru_cache(maxsize=64)
def beta_constants(running: Running) -> BetaInDoubles:
    """The constants of a β function. A fit tries hundreds of given ones, whose roots NumPy finds at once."""
    if not isinstance(running, GivenBeta):
        return rough_beta(running)
    c = [1.0, *map(float, running.given)]
    roots = [*map(complex, numpy.roots(numpy.trim_zeros(c)))]
    if max(map(abs, [c[1], *roots])) > LARGEST_ROOT:
        raise ValueError("no route takes such coefficients")
    residues = [u ** len(roots) / math.prod(u - v for v in roots if v is not u) for u in roots]
    landau = sum((r * cmath.log(-u) for u, r in zip(roots, residues, strict=True)), 0j)
    return BetaConstants(c, roots, residues, None, [landau])


def _solved(function: Callable[[complex], complex], goal: float, x: float) -> float:
    """The real argument near x at which the function is ``goal``, or NaN.

    It takes Newton's method, with the slope from a tiny step along the imaginary axis, in which nothing cancels.
    """
    for _ in range(_MOST_STEPS):
        value = function(complex(x, _TINY))
        step = (goal - value.real) * _TINY / value.imag
        x += step
        if abs(step) <= 1e-9 * abs(x):
            return x
    return math.nan


@lru_cache(maxsize=256)
def _log_of_scale(running: Running, a: float) -> float:
    """The L at which the coupling is ``a``."""
    constants = beta_constants(running)
    if isinstance(running, Explicit):
        return _solved(lambda L: 1 / running.coupling_formula(constants, L, numpy.log), 1 / a, 1 / a)
    return running.scale_formula(constants, a, numpy.log)


def _coupling(running: Running, L: Doubles) -> Doubles:
    """a at each L: by the solution's own formula, or by inverting its formula for L."""
    constants = beta_constants(running)
    if isinstance(running, Explicit):
        return running.coupling_formula(constants, L, numpy.log)
    L = numpy.where(landau_point(running) < L, L, math.nan)[()]
    u = L + constants.c[1] * numpy.log(2 + abs(L)) if constants.roots else L
    # du/dL is p(a) for the exact solution, and Newton's method then squares the error. For another it is only close.
    last_step = 1e-7 if running.is_exact else 1e-14
    for _ in range(_MOST_STEPS):
        a = 1 / u
        step = (L - running.scale_formula(constants, a, numpy.log)) * polyval(a, constants.c)
        u = u + step
        if not numpy.count_nonzero(abs(step) > last_step * u):
            break
    return 1 / u


@lru_cache(maxsize=64)
def landau_point(running: Running) -> float:
    """The L at which the real coupling ends."""
    if isinstance(running, GivenBeta):
        return beta_constants(running).singularities[0].real
    with unrecorded(), working("flint", ROUGH) as ar:
        return float(running.landau_point(ar))


@cache
def _constant(coefficient: Coefficient, nf: int) -> float:
    with working("flint", ROUGH) as ar:
        return float(coefficient.at(ar, nf))


@lru_cache(maxsize=256)
def _series(crossing: Crossing) -> list[float]:
    return crossing.series(_constant, 2 * math.log(crossing.scale)).coupling


def _stepped(crossing: Crossing, alpha_s: float) -> float:
    """α_s after a threshold, from that before it. The scale of the crossing is in units of its mass."""
    series = _series(crossing.reverse if crossing.is_inverse else crossing)

    def step(x: Doubles) -> Doubles:
        return sum(c * x**n for n, c in enumerate(series, 1))

    x = alpha_s / math.pi
    return math.pi * (_solved(step, x, x) if crossing.is_inverse else step(x))


class _Theory(NamedTuple):
    """α_s of one flavour theory, through a point."""

    running: Running
    log_Q2: float
    #: α_s at that point; inf if the point is Λ.
    alpha_s: float

    def __call__(self, log_Q2: Doubles) -> Doubles:
        unit = beta_f(self.running.nf)
        shift = log_Q2 - self.log_Q2
        if isinstance(self.running, Anchored):
            return anchored(beta_constants(self.running).c, unit * self.alpha_s, shift, numpy.log) / unit
        start = 0 if self.alpha_s == math.inf else _log_of_scale(self.running, unit * self.alpha_s)
        return _coupling(self.running, start + shift) / unit


@cache
def beta_f(nf: int) -> float:
    return float(b0(nf)) / (4 * math.pi)


# Most trials change one threshold, and so find the theories before it here.
@lru_cache(maxsize=256)
def _beyond(before: _Theory, log_Q2: float, crossing: Crossing, running: Running, fault: float) -> _Theory:
    """The flavour theory beyond a threshold at this scale. Its step is too large by the share ``fault``."""
    return _Theory(running, log_Q2, _stepped(crossing, float(before(log_Q2))) * (1 + fault))


@lru_cache(maxsize=256)
def _along(theory: _Theory, log_Q2: bytes) -> Doubles:
    """α_s at many scales, which come as bytes since an array cannot be the key of a cache."""
    return theory(numpy.frombuffer(log_Q2))


def alpha_s(scheme: Scheme, log_Q2: Doubles, flavours: Doubles, faults: Mapping[int, float]) -> Doubles:
    """α_s at each scale, in the theory with that many flavours. Scales and flavours both rise along the table.

    ``faults`` has the share by which a step is wrong, under the n_f above its threshold.
    """
    anchor = scheme.anchor
    assert anchor is not None
    through = (
        (2 * math.log(anchor.value), math.inf)
        if isinstance(anchor, Lambda)
        else (math.log(anchor.Q2), float(anchor.value))
    )
    theories = {anchor.nf: _Theory(scheme.running(anchor.nf), *through)}
    least = int(flavours[0])
    most = int(flavours[-1])
    for crossing in (
        *scheme.path(anchor.nf, min(least, anchor.nf)),
        *scheme.path(anchor.nf, max(most, anchor.nf)),
    ):
        scale: Doubles = float(crossing.scale)
        in_masses = crossing._replace(mass=_UNIT, scale=scale / float(crossing.mass))
        fault = faults.get(max(crossing.before, crossing.after), 0)
        theories[crossing.after] = _beyond(
            theories[crossing.before], 2 * math.log(scale), in_masses, scheme.running(crossing.after), fault
        )
    starts = flavours.searchsorted(range(least, most + 2)).tolist()
    regions = zip(range(least, most + 1), pairwise(starts), strict=True)
    return numpy.concatenate([_along(theories[nf], log_Q2[j:k].tobytes()) for nf, (j, k) in regions])
