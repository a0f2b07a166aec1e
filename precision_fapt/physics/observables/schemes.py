"""R(e⁺e⁻) and its scalar counterpart R_S in FOPT, CIPT and FAPT, order by order: Table II of arXiv:1004.4125."""

from dataclasses import dataclass
from itertools import accumulate

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.numerics.quadrature import Samples, collect
from precision_fapt.physics.analytic.circle import gamma2
from precision_fapt.physics.analytic.cut import gamma3
from precision_fapt.physics.analytic.fopt import circle_moments
from precision_fapt.physics.analytic.functions import Couplings, Function
from precision_fapt.physics.observables.correlator import Renormalised
from precision_fapt.physics.qcd.beta import beta_f
from precision_fapt.physics.qcd.masses import mass_factor

SCHEMES = ("fopt", "cipt", "fapt")


@dataclass(frozen=True)
class _PowerWithMass(Function):
    """a^n, times m̄²/m̂² in the scalar channel."""

    n: int
    scalar: bool

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        masses = _squared_masses(ar, at) if self.scalar else [ar.real(1)] * len(at.a)
        values = (mass * a**self.n for mass, a in zip(masses, at.a, strict=True))
        return collect(ar, values, at.loss + LONG_CHAIN)


@cached
def _squared_masses(ar: Arithmetic, at: Couplings) -> list[Complex]:
    """m̄²/m̂² at each coupling. Every order of the series asks for the same ones."""
    return [mass_factor(ar, at.running, a) ** 2 for a in at.a]


@cached
def partial_sums(ar: Arithmetic, adler: Renormalised, scheme: str) -> list[Estimate]:
    """R summed up to each order, from 0 on, with m̄²(s) divided out of R_S.

    The ``scheme`` is FOPT, CIPT (the circle Γ2) or FAPT (the cut Γ3).
    """
    running = adler.running
    scalar = adler.correlator.channel == "scalar"
    series = adler.series(ar, adler.correlator.orders)
    L = ar.fraction(adler.L(ar))

    def squared_mass(a: Real) -> Real:
        return mass_factor(ar, running, a).real ** 2 if scalar else ar.real(1)

    def image(n: int) -> Estimate:
        if scheme == "cipt":
            return gamma2(ar, _PowerWithMass(n, scalar), running, L)
        if n == 0 and not scalar:
            # The constant has no cut: its whole value sits on Γ4.
            return Estimate.of(ar, 1)
        return -gamma3(ar, _PowerWithMass(n, scalar), running, L)

    squared_mass_at_s = squared_mass(ar.real(adler.alpha_s) * beta_f(ar, running.nf))
    if scheme == "fopt":
        ratio = squared_mass(adler.coupling(ar)) / squared_mass_at_s
        moments = circle_moments(ar.pi**2, len(series))
        terms = [term * ratio for term in adler.fixed_order(ar, series, moments)]
    else:
        terms = [image(n) * (d / squared_mass_at_s) for n, d in enumerate(series)]
    return list(accumulate(terms))
