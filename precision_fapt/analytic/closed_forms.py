"""Images of powers without quadrature: 𝔄 at any loop order, and 𝒜 at one loop."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import count

from precision_fapt.analytic.functions import Couplings, Power, norm_factor
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.guards import (
    LONG_CHAIN,
    NEGLIGIBLE,
    ROUNDING,
    SHORT_CHAIN,
    SPARE,
    floor_beside,
)
from precision_fapt.numerics.mesh import Position
from precision_fapt.qcd.beta import beta
from precision_fapt.qcd.running import Running

#: On the line Im L = -π, |a| ≤ 1/π at every loop order; the roots of p lie beyond |a| = 0.75.
_LOG2_LARGEST_A = math.log2(1 / 3)


@cached
def coupling_on_cut(ar: Arithmetic, running: Running, L: Position) -> Couplings:
    """a(L - iπ)."""
    return Couplings(ar, running, [ar.complex(ar.real(L), -ar.pi)])


def _normalised(ar: Arithmetic, f: Power, nf: int, image: Estimate) -> Estimate:
    if f.norm == "a":
        return image
    return image * Estimate.of(ar, ar.power(norm_factor(ar, f.norm, nf), f.nu), SHORT_CHAIN + f.steepness)


def _power_over_exponent(ar: Arithmetic, log_a: Complex, exponent: Fraction) -> Real:
    """Im a^μ/μ, which is regular at μ = 0."""
    mu = ar.real(exponent)
    return ar.exp(mu * log_a.real) * log_a.imag * ar.sinc(mu * log_a.imag)


@cached
def _antiderivative(ar: Arithmetic, f: Power, running: Running) -> tuple[list[Real], list[float], int, Real]:
    """e_k/(ν - 1 + k), where (1 + c_1 a)^ν1/p(a) = Σ e_k a^k, and their sizes.

    The term whose exponent is nearest to zero is left out; its index and its e_k are returned.
    """
    pole, kappa = round(1 - f.nu), f.bracket(running)
    if running.loops == 1:
        only = ar.real(0 if pole == 0 else 1 / (f.nu - 1))
        return [only], [ar.mag(only)], pole, ar.real(int(pole == 0))
    with ar.finer(SPARE + 2 * math.ceil(abs(f.nu1))) as fine:
        c = beta(fine, running).c
        binomial, nu1, slope = fine.real(1), fine.real(f.nu1), fine.real(kappa)
        e: list[Real] = []
        sizes: list[float] = []
        peak = -math.inf
        for k in count():
            e.append(fine.point(binomial - sum(c[j] * e[k - j] for j in range(1, min(k + 1, len(c))))))
            binomial *= slope * (nu1 - k) / (k + 1)
            sizes.append(fine.mag(e[k]) + k * _LOG2_LARGEST_A)
            peak = max(peak, sizes[k])
            if k > 8 + abs(f.nu1) and max(sizes[-8:]) < floor_beside(ar, peak) - NEGLIGIBLE:
                break
        terms = [fine.real(0) if k == pole else e_k / fine.real(f.nu - 1 + k) for k, e_k in enumerate(e)]
    return terms, [ar.mag(term) for term in terms], pole, e[pole] if 0 <= pole < len(e) else ar.real(0)


def minkowski_power(ar: Arithmetic, f: Power, running: Running, L: Position) -> Estimate:
    """𝔄 = (1/π) Im ∫_0^a f da/(a² p) at a = a(L - iπ), term by term in a.

    At one loop this is the single term Im (L + iπ)^(1-ν)/(π (1 - ν)).
    """
    at = coupling_on_cut(ar, running, L)
    a, log_a = at.a[0], ar.log(at.a[0])
    log2_a = float(log_a.real) / math.log(2)
    terms, sizes, pole, residue = _antiderivative(ar, f, running)
    sizes = [size + k * log2_a for k, size in enumerate(sizes)]
    largest = max(*sizes, ar.mag(residue) + pole * log2_a + 2)
    needed = max((k for k, size in enumerate(sizes) if size > floor_beside(ar, largest)), default=0)
    series = ar.polynomial(terms[: needed + 1])(a)
    leading = ar.exp(ar.real(f.nu - 1) * log_a)
    value = (leading * series).imag + residue * _power_over_exponent(ar, log_a, f.nu - 1 + pole)
    error = ar.mag(leading) + largest - ar.bits + at.loss + f.steepness + ROUNDING
    return _normalised(ar, f, running.nf, Estimate(ar, value / ar.pi, error))


@cached
def _sommerfeld(ar: Arithmetic, nu: Fraction) -> tuple[float, Callable[[Complex], Complex]]:
    """The series of 𝒜 - 𝔄 in a², and the radius 1/|a| from which it reaches the precision."""
    radius = 0.74 * ar.bits + 1.2 * abs(nu)
    while True:
        size, order = math.log2((1 + abs(nu)) / radius), 1
        while size > floor_beside(ar, 0) and nu + order < radius:
            size += math.log2((abs(nu + order) + 1) * (abs(nu + order + 1) + 1) / radius**2)
            order += 2
        if size <= floor_beside(ar, 0):
            break
        radius *= 1.03
    terms, factor = [], ar.real(nu)
    for m in range(1, order + 1, 2):
        # 2η(m + 1)/π, with the alternating ζ function from a Bernoulli number.
        eta = abs(ar.bernoulli(m + 1)) * (2 ** (m + 1) - 2) * ar.pi**m / math.factorial(m + 1)
        terms.append(ar.point(eta * factor))
        factor *= ar.real((nu + m) * (nu + m + 1))
    return radius, ar.polynomial(terms)


def one_loop_euclidean(ar: Arithmetic, f: Power, nf: int, L: Position) -> Estimate:
    """𝒜_ν = -2 Re Σ_k (L - 2πik)^-ν: the Hurwitz ζ function, by the Euler–Maclaurin formula.

    Unlike the polylogarithm it cancels neither at small L nor, written so, at ν = 1.
    """
    radius, series = _sommerfeld(ar, f.nu)
    poles = math.ceil(math.sqrt(max(radius**2 - float(L) ** 2, 0)) / math.tau)
    real, nu, turn = ar.real(L), ar.real(f.nu), -2 * ar.pi
    residues = ar.powers([ar.complex(real, k * turn) for k in range(1, poles + 1)], -nu)
    a = 1 / ar.complex(real, (2 * poles + 1) * turn / 2)
    log_a = ar.log(a)
    leading = ar.exp(nu * log_a)
    integral = _power_over_exponent(ar, log_a, f.nu - 1) / ar.pi
    value = integral + (leading * a * series(a * a)).imag - 2 * sum(residues, 0 * a).real
    # The first residue or the integral is the largest part, according to the sign of ν.
    largest = log2_sum(
        ar.mag(leading / a) + 1 - math.log2(max(abs(float(f.nu) - 1), 1)), *map(ar.mag, residues[:1])
    )
    return _normalised(ar, f, nf, Estimate(ar, value, largest - ar.bits + f.steepness + LONG_CHAIN))
