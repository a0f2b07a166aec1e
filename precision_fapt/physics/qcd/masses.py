"""Running, invariant and pole masses, and Λ from R at the Z: Appendix E of arXiv:1004.4125."""

from enum import Enum, member
from fractions import Fraction
from math import prod
from typing import NamedTuple

from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.guards import has_converged
from precision_fapt.numerics.power_series import from_logarithmic_slope, quotient
from precision_fapt.physics.qcd.beta import beta, beta_f
from precision_fapt.physics.qcd.coefficients import BETA, GAMMA, b0
from precision_fapt.physics.qcd.running import Running, alpha_s_at
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.qcd.thresholds import alpha_s, log_lambda

#: The coefficients of α_s/π and its square in (m̄/m)², Eq. (E1), and in R, Eq. (E2), as printed.
POLE_SERIES = (Fraction(-8, 3), Fraction("-13.234"))
R_SERIES = (Fraction(1), Fraction("1.4097"))


def nu0(nf: int) -> Fraction:
    """The power of α_s in m̄², Eq. (42)."""
    return 2 * GAMMA[0].rational(nf) / b0(nf)


def nu1(nf: int) -> Fraction:
    """The power of 1 + c_1 a in m̄² at two loops, Eq. (D6)."""
    return 2 * GAMMA[1].rational(nf) / BETA[1].rational(nf) - nu0(nf)


def anomalous_dimension(ar: Arithmetic, running: Running) -> list[Real]:
    """The g_k of d ln m/dL = -Σ g_k a^(k+1)."""
    return [GAMMA[k].at(ar, running.nf) / ar.real(b0(running.nf) ** (k + 1)) for k in range(running.loops)]


@cached
def mass_exponents(ar: Arithmetic, running: Running) -> list[Complex]:
    """The e_i of `mass_factor`, which are the residues of g(a)/(a p(a)) at the roots of p."""
    roots = beta(ar, running).roots
    g = anomalous_dimension(ar, running)
    return [
        -sum(g_k * u ** (len(roots) - k) for k, g_k in enumerate(g))
        / (u * prod(u - v for v in roots if v is not u))
        for u in roots
    ]


def mass_factor(ar: Arithmetic, running: Running, a: Complex) -> Complex:
    """m̄/m̂ = α_s^(ν0/2) Π (1 - u_i a)^e_i, the exact solution with `running.loops` terms in γ and β."""
    log: Complex = ar.real(nu0(running.nf) / 2) * ar.log(a / beta_f(ar, running.nf))
    for root, exponent in zip(beta(ar, running).roots, mass_exponents(ar, running), strict=True):
        log += exponent * ar.log(1 - root * a)
    return ar.exp(log)


def expanded_mass_factor(ar: Arithmetic, running: Running, a: Real) -> Real:
    """m̄/m̂ with its series in a cut after `running.loops` terms, as in RunDec's ``mMS2mMS``."""
    series = from_logarithmic_slope(quotient(anomalous_dimension(ar, running), beta(ar, running).c))
    return ar.power(a / beta_f(ar, running.nf), nu0(running.nf) / 2) * ar.polynomial(series)(a)


class MassSolution(Enum):
    """How the mass is obtained from its anomalous dimension."""

    exact = member(mass_factor)
    expanded = member(expanded_mass_factor)


class Mass(NamedTuple):
    """m̄ in GeV at a scale, in the flavour theory that the scheme has there."""

    value: Fraction
    Q2: Fraction
    solution: MassSolution = MassSolution.exact


def _factor(ar: Arithmetic, scheme: Scheme, solution: MassSolution, nf: int, Q2: Fraction) -> Real:
    """m̄/m̂ of a flavour theory."""
    a = alpha_s(ar, scheme, nf, Q2) * beta_f(ar, nf)
    factor = solution.value(ar, scheme.running(nf), a).real
    fixed_point = Running(nf, scheme.loops).largest_coupling(ar)
    if ar.midpoint(factor) <= 0 or (fixed_point is not None and a > fixed_point):
        raise SingularPoint(f"the {solution.name} mass has no positive value at so large a coupling")
    return factor


def carried_mass(
    ar: Arithmetic, scheme: Scheme, start: int, nf: int, solution: MassSolution = MassSolution.exact
) -> Real:
    """m̂ of n_f flavours over that of ``start``. At each threshold on the way, the mass steps as a light one."""
    result = ar.real(1)
    for crossing in scheme.path(start, nf):
        Q2 = crossing.scale**2
        _, step = crossing.steps(ar, alpha_s(ar, scheme, crossing.before, Q2))
        before, after = (_factor(ar, scheme, solution, n, Q2) for n in (crossing.before, crossing.after))
        result *= step * before / after
    return result


def invariant_mass(ar: Arithmetic, scheme: Scheme, mass: Mass, nf: int) -> Real:
    """m̂ of the n_f-flavour theory."""
    start = scheme.flavours_at(mass.Q2)
    own = ar.real(mass.value) / _factor(ar, scheme, mass.solution, start, mass.Q2)
    return own * carried_mass(ar, scheme, start, nf, mass.solution)


def running_mass(ar: Arithmetic, scheme: Scheme, mass: Mass, Q2: Fraction) -> Real:
    """m̄(Q²)."""
    nf = scheme.flavours_at(Q2)
    return invariant_mass(ar, scheme, mass, nf) * _factor(ar, scheme, mass.solution, nf, Q2)


def mass_from_invariant(ar: Arithmetic, scheme: Scheme, mhat: Fraction, Q2: Fraction) -> Real:
    """m̄(Q²) from the m̂ of the scheme's n_f, or of five flavours if it has thresholds."""
    nf = scheme.flavours_at(Q2)
    carried = carried_mass(ar, scheme, scheme.nf or 5, nf)
    return ar.real(mhat) * carried * _factor(ar, scheme, MassSolution.exact, nf, Q2)


def pole_mass(ar: Arithmetic, scheme: Scheme, mass: Fraction, coupling_at_pole: bool) -> Real:
    """Eq. (E1) with the five-flavour coupling, cut after one term at one loop.

    The equation has α_s at the pole mass; the paper's tables take it at m̄.
    """
    running = scheme.running(5)
    pole = ar.real(mass)
    for _ in range(4 * ar.bits):
        a_s = alpha_s_at(ar, running, 2 * ar.log(pole) - log_lambda(ar, scheme, 5)).value.real / ar.pi
        terms = (ar.real(k) * a_s**n for n, k in enumerate(POLE_SERIES[: scheme.loops], 1))
        ratio = 1 + sum(terms, ar.real(0))
        if not ratio > 0:
            raise InputError("Eq. (E1) gives no pole mass at so large a coupling")
        previous, pole = pole, ar.midpoint(ar.real(mass) / ar.sqrt(ratio))
        if not coupling_at_pole or has_converged(ar, pole - previous, pole):
            return pole
    raise PrecisionError("the iteration for the pole mass did not converge")


def alpha_s_from_r(ar: Arithmetic, ratio: Fraction, loops: int) -> Real:
    """α_s(m_Z²) from Eq. (E2), cut after one term at one loop."""
    excess = ar.real(ratio - 1)
    if loops == 1:
        return ar.pi * excess
    return 2 * ar.pi * excess / (1 + ar.sqrt(1 + 4 * ar.real(R_SERIES[1]) * excess))
