"""CIPT: the circle Γ2 of Eq. (23) of arXiv:1004.4125, by quadrature along itself.

    Γ2 = (1/2πi) ∮ f dσ/σ = (1/π) Re ∫ f(a(L + iφ)) dφ,   φ from -π to 0.

The upper half of the circle is the mirror image of the lower, so only that is visited.
"""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, exact_pi
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SPARE
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import (
    Samples,
    exponentials,
    integrate,
    integrate_outward,
    nodes,
    weighted,
)
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.analytic.functions import Couplings, Function, Power
from precision_fapt.physics.qcd.cuts import branch_points, lip_of_cut
from precision_fapt.physics.qcd.running import Running

#: Bits that may cancel on the circle before it is bent.
_STEEP = 128
#: With ν this close to 1, a circle through the one-loop pole gets its value from angles that are too small to sample.
_BARELY_INTEGRABLE = 2**-20


def gamma2(ar: Arithmetic, f: Function, running: Running, L: Position) -> Estimate:
    """The circle |σ| = s. Where it crosses a Landau cut, each side keeps the values of its own lip."""
    points = branch_points(ar, running)
    pi = exact_pi(ar)
    distance = L - max(points)[0]
    if distance > 1:
        return _over(ar, f, _Arc(running, L, 0, 1), -pi, 0)
    if isinstance(f, Power) and _cancels_beside(f, running, distance):
        # Bending away from the peak changes nothing, as f is analytic right of the singularities.
        return _over(ar, f, _Arc(running, L, -pi, pi, outward=1), 0, 1)
    total = Estimate.of(ar, 0)
    for lower, upper in pairwise(sorted({-pi, Fraction(0), *(level for _, level in points)})):
        half = (upper - lower) / 2
        total += _away_from(ar, f, running, L, lower, half) - _away_from(ar, f, running, L, upper, -half)
    return total


def gamma4(ar: Arithmetic, f: Function, running: Running, L: Position) -> Estimate:
    """The closing circle of radius R, with L = ln(R/Λ²). Its sense is opposite to that of Γ2."""
    return -gamma2(ar, f, running, L)


class _Arc(NamedTuple):
    """The angles φ = start + turn × t, or with e^t in place of t, on the circle at L."""

    running: Running
    L: Position
    start: Position
    turn: Position
    is_logarithmic: bool = False
    #: How far Re L moves out on the way.
    outward: int = 0

    def line(self, ar: Arithmetic) -> tuple[Complex, Complex]:
        """L + iφ at the start, and its step."""
        origin = ar.complex(ar.real(self.L), ar.real(self.start))
        return origin, ar.complex(ar.real(self.outward), ar.real(self.turn))


def _measure(ar: Arithmetic) -> Real:
    """dσ/2πiσ is dφ/2π, and the two halves count alike."""
    return 1 / ar.pi


def _over(ar: Arithmetic, f: Function, arc: _Arc, lower: Position | None, upper: Position) -> Estimate:
    """(1/π) Re ∫ f dφ from t = ``lower``, which may be -∞, to ``upper``."""

    def integrand(panel: Panel) -> Samples:
        at, d_phi = _couplings(ar, arc, panel)
        values, noise = weighted(ar, f.sample(ar, at), d_phi)
        return Samples(ar.vector(values).real, noise)

    if lower is None:
        return integrate_outward(ar, integrand, upper, -1, _singularities(ar, arc)) * _measure(ar)
    return integrate(ar, integrand, lower, upper, _singularities(ar, arc)) * _measure(ar)


@cached
def _couplings(ar: Arithmetic, arc: _Arc, panel: Panel) -> tuple[Couplings, Vector]:
    """The coupling and dφ/dt at the nodes."""
    origin, step = arc.line(ar)
    rate = step / ar.complex(0, 1) if arc.outward else step.imag
    shares = exponentials(ar, panel, 1) if arc.is_logarithmic else nodes(ar, panel)
    d_phi = ar.vector(shares) * rate if arc.is_logarithmic else ar.vector([rate] * len(shares))
    return Couplings(ar, arc.running, [origin + step * share for share in shares]), d_phi


def _singularities(ar: Arithmetic, arc: _Arc) -> list[complex]:
    """The Landau singularities of both half planes, as values of t."""
    origin, step = arc.line(ar)
    below = arc.running.singularities(ar)
    shares = [(z - origin) / step for z in below + [z.conjugate() for z in below]]
    if arc.is_logarithmic:
        return [complex(ar.log(share)) for share in shares if ar.mag(share) > -math.inf]
    return [complex(share) for share in shares]


def _cancels_beside(f: Power, running: Running, distance: Position) -> bool:
    """Whether a circle that passes a singularity at this distance would lose more than `_STEEP` bits to its peak."""
    # About log2 of 1/distance.
    nearness = distance.denominator.bit_length() - distance.numerator.bit_length()
    steepness = float(f.nu + f.nu1 if running.loops > 1 else f.nu) / running.loops - 1
    return distance > 0 and running.is_exact and steepness * nearness > _STEEP


def _from_pole(ar: Arithmetic, f: Power, running: Running, turn: Fraction) -> Estimate:
    """The arc from φ = 0 to ``turn``, at one loop and L = 0. There x ∝ 1/φ, and it is done by parts."""
    at = Couplings(ar, running, [ar.complex(ar.real(0), ar.real(turn))])
    total = Estimate.of(ar, 0)
    for j in range(f.log + 1):
        (value,), noise = replace(f, log=f.log - j).sample(ar, at)
        total += Estimate(ar, value.real, noise) * (turn * math.perm(f.log, j) / (1 - f.nu) ** (j + 1))
    return total * _measure(ar)


def _away_from(
    ar: Arithmetic, f: Function, running: Running, L: Position, level: Fraction, turn: Fraction
) -> Estimate:
    """The arc from φ = level to level + turn. A singularity near its start is passed in the logarithm of the angle."""
    plain = _Arc(running, L, lip_of_cut(ar, level, 1 if turn > 0 else -1), turn)
    distance = min((abs(L - real) for real, imag in branch_points(ar, running) if imag == level), default=1)
    if 4 * distance >= abs(turn):
        return _over(ar, f, plain, 0, 1)
    logarithmic = plain._replace(is_logarithmic=True)
    if not distance and not level and running.loops == 1:
        if isinstance(f, Power) and 1 - f.nu < _BARELY_INTEGRABLE:
            return _from_pole(ar, f, running, turn)
        return _over(ar, f, logarithmic, None, 0)
    distance = max(distance, Fraction(1, 2**ar.bits)) if running.loops > 1 else distance
    # The rounding of this end is harmless only because the plain piece ends on the same point.
    start = ar.fraction(ar.log(ar.real(distance / abs(turn)))) // 1
    with ar.finer(SPARE) as fine:
        joint = turn * fine.fraction(fine.exp(fine.real(start)))
    return _over(ar, f, plain._replace(turn=joint), 0, 1) + _over(ar, f, logarithmic, start, 0)
