"""Which solution of L = u + Σ r_i ln(u - u_i) is meant: follow it from L = +∞, in doubles.

Only the branch and a first guess come from here. `precision_fapt.physics.qcd.coupling` supplies the digits.
"""

import cmath
import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from precision_fapt.errors import PrecisionError
from precision_fapt.physics.qcd.beta import BetaInDoubles

#: Below this line, and right of this point, no logarithm has left its principal branch.
BELOW_ALL_CUTS = -3.0
_RIGHT_OF_ALL_CUTS = 6.0
_MOST_STEPS = 5000
_MOST_NEWTON_STEPS = 30
#: After a second-order step of this relative size, u has all the bits of a double; and after a third-order one of that.
_LAST_NEWTON_STEP = 1e-8
_LAST_HALLEY_STEP = 2e-6


class Branch(NamedTuple):
    """u = 1/a, and the continued arguments of the u - u_i."""

    u: complex
    phases: list[float]


def principal(beta: BetaInDoubles, points: list[complex]) -> Iterator[complex]:
    """u far below the real axis, where no logarithm has left its principal branch."""
    terms = tuple(zip(beta.roots, beta.residues, strict=True))
    for L in points:
        u = L + beta.c[1] * cmath.log(L)
        miss = L
        while abs(miss) > _LAST_NEWTON_STEP * abs(u):
            miss = L - u
            du_dL = 1 + 0j
            for root, residue in terms:
                miss -= residue * cmath.log(u - root)
                du_dL *= 1 - root / u
            u += miss * du_dL
        yield u


def continued(beta: BetaInDoubles, L: complex, above_complex_cut: bool) -> Branch:
    """The branch at Im L ≤ 0, reached without crossing a cut: from below, or from the right between two cuts."""
    if L.imag <= BELOW_ALL_CUTS or L.real >= _RIGHT_OF_ALL_CUTS:
        route = [L]
    elif above_complex_cut:
        level = beta.singularities[-1].imag / 2
        route = [complex(_RIGHT_OF_ALL_CUTS, level), complex(L.real, level), L]
    else:
        route = [complex(L.real, BELOW_ALL_CUTS), L]
    here = route[0]
    u = here + beta.c[1] * cmath.log(here)
    branch = newton(beta, here, Branch(u, [cmath.phase(u - root) for root in beta.roots]))
    steps = count()
    for goal in route[1:]:
        while here != goal:
            if next(steps) > _MOST_STEPS:
                raise PrecisionError(f"the coupling could not be continued past L = {here:.6g}")
            step = reach(beta, branch.u)
            here = goal if abs(goal - here) <= step else here + step * (goal - here) / abs(goal - here)
            branch = newton(beta, here, branch)
    return branch


def reach(beta: BetaInDoubles, u: complex) -> float:
    """How far L can move in one step from the point with this u, well short of any singularity."""
    gaps = [abs(u - root) for root in beta.roots]
    return min(abs(u) / len(beta.c), *gaps) / 2 * math.prod(abs(u) / gap for gap in gaps)


def newton(beta: BetaInDoubles, L: complex, branch: Branch) -> Branch:
    """The same branch at an L that is within its `reach`."""
    u = branch.u
    phases = list(branch.phases)
    terms = list(enumerate(zip(beta.roots, beta.residues, strict=True)))
    for _ in range(_MOST_NEWTON_STEPS):
        miss = L - u
        dL_du = 1 + 0j
        # -u L''/L'.
        bend = 0j
        for k, (root, residue) in terms:
            gap = u - root
            log = cmath.log(gap)
            if abs(log.imag - phases[k]) > math.pi:
                log += 1j * math.tau * round((phases[k] - log.imag) / math.tau)
            phases[k] = log.imag
            miss -= residue * log
            dL_du = dL_du * u / gap
            bend += root / gap
        step = miss / dL_du
        # Once it is close, a third-order step saves a round.
        correction = step * bend / (2 * u)
        u += step * (1 + correction) if abs(correction) < 0.1 else step
        if abs(step) * (1 + abs(bend)) < _LAST_HALLEY_STEP * abs(u) or abs(step) < _LAST_NEWTON_STEP * abs(u):
            return Branch(u, phases)
    raise PrecisionError(f"the coupling could not be continued to L = {L:.6g}")
