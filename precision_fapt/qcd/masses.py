"""Running, invariant and pole masses, and Λ from R at the Z: Appendix E of arXiv:1004.4125."""

from fractions import Fraction
from math import prod

from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.guards import (
    has_converged,
)
from precision_fapt.qcd.beta import Running, beta, beta_f
from precision_fapt.qcd.coefficients import BETA, GAMMA, b0
from precision_fapt.qcd.thresholds import Thresholds, alpha_s_at, flavours_at, log_lambdas

#: The coefficients of α_s/π and its square in (m̄/m)², Eq. (E1), and in R, Eq. (E2), as printed.
POLE_SERIES = (Fraction(-8, 3), Fraction("-13.234"))
R_SERIES = (Fraction(1), Fraction("1.4097"))


def nu0(nf: int) -> Fraction:
    """The power of α_s in m̄², Eq. (42)."""
    return 2 * GAMMA[0].rational(nf) / b0(nf)


def nu1(nf: int) -> Fraction:
    """The power of 1 + c_1 a in m̄² at two loops, Eq. (D6)."""
    return 2 * GAMMA[1].rational(nf) / BETA[1].rational(nf) - nu0(nf)


@cached
def anomalous_dimension(ar: Arithmetic, running: Running) -> list[Real]:
    """The g_k of d ln m/dL = -Σ g_k a^(k+1)."""
    return [GAMMA[k].at(ar, running.nf) / ar.real(b0(running.nf) ** (k + 1)) for k in range(running.loops)]


@cached
def _exponents(ar: Arithmetic, running: Running) -> list[Complex]:
    """The residues of g(a)/(a p(a)) at the roots of p."""
    roots, g = beta(ar, running).roots, anomalous_dimension(ar, running)
    return [
        -sum(g_k * u ** (len(roots) - k) for k, g_k in enumerate(g))
        / (u * prod(u - v for v in roots if v is not u))
        for u in roots
    ]


def mass_factor(ar: Arithmetic, running: Running, a: Complex) -> Complex:
    """m̄/m̂ = α_s^(ν0/2) Π (1 - u_i a)^e_i, the exact solution with `running.loops` terms in γ and β."""
    log = ar.real(nu0(running.nf) / 2) * ar.log(a / beta_f(ar, running.nf))
    for root, exponent in zip(beta(ar, running).roots, _exponents(ar, running), strict=True):
        log += exponent * ar.log(1 - root * a)
    return ar.exp(log)


def mass_factor_at(ar: Arithmetic, running: Running, L: Real) -> Real:
    """m̄/m̂ at a real L."""
    return mass_factor(ar, running, alpha_s_at(ar, running, L).value * beta_f(ar, running.nf)).real


def invariant_mass(ar: Arithmetic, scheme: Thresholds, mass: Fraction, nf: int, continuous: bool) -> Real:
    """m̂ of the n_f-flavour theory from m̄(m̄) = ``mass``.

    Either that theory is used at m̄ itself, or the mass runs to it, ``continuous`` at each threshold.
    """

    def factor(flavours: int, scale: Fraction) -> Real:
        L = ar.log(ar.real(scale**2)) - log_lambdas(ar, scheme)[flavours]
        return mass_factor_at(ar, Running(flavours, scheme.loops), L)

    here = flavours_at(scheme, mass**2) if continuous else nf
    result = ar.real(mass) / factor(here, mass)
    while here != nf:
        there = here + (1 if nf > here else -1)
        threshold = scheme.masses[min(here, there) - 3]
        result *= factor(here, threshold) / factor(there, threshold)
        here = there
    return result


def pole_mass(ar: Arithmetic, scheme: Thresholds, mass: Fraction, coupling_at_pole: bool) -> Real:
    """Eq. (E1) with the five-flavour coupling, cut after one term at one loop.

    The equation has α_s at the pole mass; the paper's tables take it at m̄.
    """
    running, pole = Running(5, scheme.loops), ar.real(mass)
    for _ in range(4 * ar.bits):
        a_s = alpha_s_at(ar, running, 2 * ar.log(pole) - log_lambdas(ar, scheme)[5]).value / ar.pi
        ratio = 1 + sum(ar.real(k) * a_s ** (n + 1) for n, k in enumerate(POLE_SERIES[: scheme.loops]))
        if not ratio > 0:
            raise InputError("Eq. (E1) gives no pole mass at so large a coupling")
        previous, pole = pole, ar.point(ar.real(mass) / ar.sqrt(ratio))
        if not coupling_at_pole or has_converged(ar, pole - previous, pole):
            return pole
    raise PrecisionError("the iteration for the pole mass did not converge")


def alpha_s_from_r(ar: Arithmetic, ratio: Fraction, loops: int) -> Real:
    """α_s(m_Z²) from Eq. (E2), cut after one term at one loop."""
    excess = ar.real(ratio - 1)
    if loops == 1:
        return ar.pi * excess
    return 2 * ar.pi * excess / (1 + ar.sqrt(1 + 4 * ar.real(R_SERIES[1]) * excess))
