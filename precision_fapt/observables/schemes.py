"""R(e⁺e⁻) and R_S in FOPT, CIPT and FAPT, order by order: Table II of arXiv:1004.4125."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from precision_fapt.analytic.circle import gamma2
from precision_fapt.analytic.cut import gamma3
from precision_fapt.analytic.fopt import circle_moments
from precision_fapt.analytic.functions import Couplings, Function, norm_factor
from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.numerics.quadrature import Samples, collect
from precision_fapt.qcd.adler_coefficients import CHANNELS, known
from precision_fapt.qcd.beta import beta, beta_f
from precision_fapt.qcd.masses import anomalous_dimension, mass_factor
from precision_fapt.qcd.rescaling import averaged
from precision_fapt.qcd.running import Running, log_at

SCHEMES = ("fopt", "cipt", "fapt")


class Correlator(NamedTuple):
    """1 + Σ d_n (α_s/π)^n, with the calculated d_n or a caller's ``own``. In the scalar channel m̄² multiplies it."""

    channel: str
    own: tuple[Fraction, ...] = ()

    @property
    def orders(self) -> int:
        return len(self.own or CHANNELS[self.channel])

    def coefficient(self, ar: Arithmetic, n: int, nf: int) -> Real:
        return ar.real(self.own[n - 1]) if self.own else known(ar, self.channel, n, nf)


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


def _adler_series(ar: Arithmetic, correlator: Correlator, nf: int) -> list[Real]:
    step = norm_factor(ar, "alpha_s/pi", nf)
    return [
        ar.real(1),
        *(correlator.coefficient(ar, n, nf) * step**n for n in range(1, correlator.orders + 1)),
    ]


def minkowski_series(ar: Arithmetic, correlator: Correlator, running: Running) -> list[Real]:
    """R in ascending powers of a; times (b_0/4)^n these are the r_n."""
    mass = [2 * g for g in anomalous_dimension(ar, running) if correlator.channel == "scalar"]
    moments = circle_moments(ar.pi**2, correlator.orders + 1)
    return averaged(_adler_series(ar, correlator, running.nf), 0, beta(ar, running).c, moments, mass)


@cached
def three_schemes(
    ar: Arithmetic, correlator: Correlator, running: Running, alpha_s: Fraction
) -> dict[str, list[Estimate]]:
    """FOPT, CIPT (on Γ2) and FAPT (on Γ3) for each order from 0, with m̄²(s) divided out of R_S."""
    scalar, a = correlator.channel == "scalar", ar.real(alpha_s) * beta_f(ar, running.nf)
    L = ar.fraction(log_at(ar, running, ar.real(alpha_s)))
    unit = mass_factor(ar, running, a).real ** 2 if scalar else 1
    fixed = [
        Estimate.of(ar, r * a**n, LONG_CHAIN) for n, r in enumerate(minkowski_series(ar, correlator, running))
    ]
    circle, cut = [], []
    for n, d in enumerate(_adler_series(ar, correlator, running.nf)):
        f = _Term(n, scalar)
        circle.append(gamma2(ar, f, running, L) * (d / unit))
        # The constant has no cut: its whole value sits on Γ4.
        cut.append(gamma3(ar, f, running, L) * (-d / unit) if n or scalar else Estimate.of(ar, 1))
    return {name: list(accumulate(terms)) for name, terms in zip(SCHEMES, (fixed, circle, cut), strict=True)}
