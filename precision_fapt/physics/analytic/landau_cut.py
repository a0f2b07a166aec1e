"""What the Landau cuts outside the circle contribute: -Γ2 - Γ3, found without either.

It is (1/π) Im ∫ f dL round a keyhole, which runs along the lips of a cut and rounds its branch point,
where f need not be integrable. Only the lower half plane is visited.
"""

import math
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import Samples, integrate, nodes, weighted
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.analytic.functions import Couplings, Function
from precision_fapt.physics.qcd.cuts import branch_points, lip_of_cut
from precision_fapt.physics.qcd.running import Running


def landau_cut(ar: Arithmetic, f: Function, running: Running, L: Position) -> Estimate:
    """A keyhole for each branch point right of L. Of one on the real axis, the lower half is enough."""
    points = branch_points(ar, running)
    # A loop keeps clear of the other cuts.
    room = abs(points[-1][1]) / 2 or Fraction(1, 2)
    total = Estimate.of(ar, 0)
    for real, level in points:
        if running.loops > 1 and ar.mag(ar.real(real - L)) < LONG_CHAIN - ar.bits:
            # The rounding of the branch point must not decide whether its cut counts.
            return Estimate(ar, ar.real(0), math.inf)
        if real <= L:
            continue
        radius = min(room, real - L)
        total += _over(ar, f, _Leg(running, real, level, radius, is_loop=True), -1, 1 if level else 0)
        length = ar.fraction(ar.log(ar.real((real - L) / radius)))
        for side in (-1, 1) if level else (-1,):
            total += side * _over(ar, f, _Leg(running, real, lip_of_cut(ar, level, side), -radius), 0, length)
    return total * _measure(ar)


def _measure(ar: Arithmetic) -> Real:
    """The mirror image turns ∫ f dL/2πi into its imaginary part over π."""
    return 1 / ar.pi


class _Leg(NamedTuple):
    """L = real + i imag + radius × e^t on a lip, or × e^(iπt) on the loop."""

    running: Running
    real: Fraction
    imag: Fraction
    radius: Fraction
    is_loop: bool = False

    def spiral(self, ar: Arithmetic) -> tuple[Complex, Real, Complex]:
        """The centre, the radius, and the factor of t in the exponent."""
        rate = ar.complex(ar.real(0), ar.pi) if self.is_loop else ar.real(1)
        return ar.complex(ar.real(self.real), ar.real(self.imag)), ar.real(self.radius), rate


def _over(ar: Arithmetic, f: Function, leg: _Leg, lower: Position, upper: Position) -> Estimate:
    """Im ∫ f dL between two values of t."""

    def integrand(panel: Panel) -> Samples:
        at, d_L = _couplings(ar, leg, panel)
        values, noise = weighted(ar, f.sample(ar, at), d_L)
        return Samples(ar.vector(values).imag, noise)

    centre, radius, rate = leg.spiral(ar)
    below = leg.running.singularities(ar)
    ratios = [(z - centre) / radius for z in below + [z.conjugate() for z in below]]
    singularities = [complex(ar.log(ratio) / rate) for ratio in ratios if ar.mag(ratio) > -math.inf]
    return integrate(ar, integrand, lower, upper, singularities)


@cached
def _couplings(ar: Arithmetic, leg: _Leg, panel: Panel) -> tuple[Couplings, Vector]:
    """The coupling and dL/dt at the nodes."""
    centre, radius, rate = leg.spiral(ar)
    offsets = [radius * ar.exp(rate * t) for t in nodes(ar, panel)]
    return Couplings(ar, leg.running, [centre + z for z in offsets]), ar.vector(rate * z for z in offsets)
