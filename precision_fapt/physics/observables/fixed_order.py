"""The Adler function, R and the Higgs width as plain series in x = α_s/π at the point, with no analytic image."""

from fractions import Fraction
from functools import partial
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.numerics.precision import despite_cancellation
from precision_fapt.physics.analytic.fopt import circle_moments
from precision_fapt.physics.analytic.functions import norm_factor
from precision_fapt.physics.observables.correlator import Correlator, Renormalised
from precision_fapt.physics.observables.higgs import born_width
from precision_fapt.physics.qcd.masses import Mass, mass_from_invariant, running_mass
from precision_fapt.physics.qcd.points import Scale
from precision_fapt.physics.qcd.running import alpha_s_at
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.series import Moments


class BottomQuark(NamedTuple):
    """What the width needs besides its series: M_H, and m̄ at some scale or else the invariant mass m̂."""

    mh: Fraction
    mass: Mass | Fraction


class FixedOrder(NamedTuple):
    """1 + d_1 Σ d̃_n x^n at a point, in the flavours that are active there.

    In the Minkowski ``space`` it is averaged over the circle and expanded again, which brings the π² terms of FOPT.
    With a ``quark`` the channel is the scalar one, and the Born width with m̄²(M_H) stands in front.
    """

    space: str
    scheme: Scheme
    point: Scale
    d1: Fraction
    moments: Moments
    quark: BottomQuark | None = None

    def _born(self, ar: Arithmetic, quark: BottomQuark) -> Real:
        if isinstance(quark.mass, Mass):
            mass = partial(running_mass, scheme=self.scheme, mass=quark.mass, Q2=self.point.Q2)
        else:
            mass = partial(mass_from_invariant, scheme=self.scheme, mhat=quark.mass, Q2=self.point.Q2)
        return born_width(ar, quark.mh, despite_cancellation(ar, mass))

    def truncated(self, ar: Arithmetic, order: int) -> Estimate:
        """The sum of the terms up to x^order."""
        running, L = self.point.local(ar, self.scheme)
        alpha_s = alpha_s_at(ar, running, ar.real(L))
        d = [self.moments.moment(ar, n) * self.d1 for n in range(1, order + 1)]
        if self.space == "euclidean":
            x = alpha_s / ar.pi
            total = Estimate.of(ar, 0)
            for d_n in reversed(d):
                total = (total + d_n) * x
            return total + 1
        channel = "scalar" if self.quark else "vector"
        adler = Renormalised(Correlator(channel), running, ar.fraction(alpha_s.value.real), Fraction(1))
        x_over_a = norm_factor(ar, "alpha_s/pi", running.nf)
        series = [ar.real(1), *(d_n.value.real * x_over_a**n for n, d_n in enumerate(d, 1))]
        first, *rest = adler.fixed_order(ar, series, circle_moments(ar.pi**2, len(series)))
        total = sum(rest, first)
        return total * Estimate.of(ar, self._born(ar, self.quark), LONG_CHAIN) if self.quark else total
