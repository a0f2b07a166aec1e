"""R(e⁺e⁻) and R_S in FOPT, CIPT and FAPT, order by order: Table II of arXiv:1004.4125."""

from dataclasses import dataclass
from itertools import accumulate

from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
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
class _Term(Function):
    """a^n, times m̄²/m̂² in the scalar channel."""

    n: int
    scalar: bool

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        masses = _squared_masses(ar, at) if self.scalar else [1] * len(at.a)
        return collect(
            ar, (mass * a**self.n for mass, a in zip(masses, at.a, strict=True)), at.loss + LONG_CHAIN
        )


@cached
def _squared_masses(ar: Arithmetic, at: Couplings) -> list[Real]:
    return [mass_factor(ar, at.running, a) ** 2 for a in at.a]


@cached
def partial_sums(ar: Arithmetic, adler: Renormalised, scheme: str) -> list[Estimate]:
    """FOPT, CIPT (on Γ2) or FAPT (on Γ3) for each order from 0, with m̄²(s) divided out of R_S."""
    correlator, running, alpha_s, _ = adler
    scalar, series = correlator.channel == "scalar", adler.series(ar, correlator.orders)
    L = ar.fraction(adler.L(ar))

    def squared_mass(a: Real) -> Real:
        return mass_factor(ar, running, a).real ** 2 if scalar else ar.real(1)

    def image(n: int) -> Estimate:
        if scheme == "cipt":
            return gamma2(ar, _Term(n, scalar), running, L)
        # The constant has no cut: its whole value sits on Γ4.
        return -gamma3(ar, _Term(n, scalar), running, L) if n or scalar else Estimate.of(ar, 1)

    unit = squared_mass(ar.real(alpha_s) * beta_f(ar, running.nf))
    if scheme == "fopt":
        ratio = squared_mass(adler.coupling(ar)) / unit
        terms = [
            term * ratio for term in adler.fixed_order(ar, series, circle_moments(ar.pi**2, len(series)))
        ]
    else:
        terms = [image(n) * (d / unit) for n, d in enumerate(series)]
    return list(accumulate(terms))
