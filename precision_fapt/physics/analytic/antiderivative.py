"""𝔄 of a power, or of a convergent series, without quadrature, at any loop order.

    𝔄 = (1/π) Im ∫_0^a f da/(a² p),   at a = a(L - iπ).

With f/p = Σ e_k a^(ν+k) ln^K x this goes term by term. The term whose exponent μ = ν - 1 + k is nearest to zero stands
apart, as a^μ/μ has a pole at μ = 0 while its imaginary part has none.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Polynomial, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import (
    NEGLIGIBLE,
    ROUNDING,
    SPARE,
    floor_beside,
)
from precision_fapt.numerics.mesh import Position
from precision_fapt.physics.analytic.functions import Expandable, Power, coupling_on_cut, norm_factor
from precision_fapt.physics.qcd.beta import beta, beta_in_doubles
from precision_fapt.physics.qcd.running import Running

#: On the line Im L = -π, |a| ≤ 1/π at every loop order; the roots of p lie beyond |a| = 0.75.
_LOG2_LARGEST_A = math.log2(1 / 3)
#: The series ends when this many terms in a row are negligible.
_NEGLIGIBLE_RUN = 8


def _power_over_exponent(ar: Arithmetic, log_a: Complex, mu: Real) -> Real:
    """Im a^μ/μ, which is regular at μ = 0."""
    return ar.exp(mu * log_a.real) * log_a.imag * ar.sinc(mu * log_a.imag)


def _with_logarithm(ar: Arithmetic, log_a: Complex, log_x: Complex, exponent: Fraction, K: int) -> Real:
    """Im ∫ a^μ ln^K x da/a, by parts. Each step cancels as many bits as μ is small."""
    if not exponent:
        return (log_x ** (K + 1)).imag / (K + 1)
    cancelled = K * math.ceil(K / abs(exponent)).bit_length()
    with ar.finer(cancelled + SPARE) as fine:
        mu = fine.real(exponent)
        log_a = fine.midpoint(log_a)
        log_x = fine.complex(fine.midpoint(log_x).real, log_a.imag)
        power = fine.exp(mu * log_a)
        integral = _power_over_exponent(fine, log_a, mu)
        for k in range(1, K + 1):
            integral = ((power * log_x**k).imag - k * integral) / mu
        return fine.midpoint(integral)


class _Antiderivative(NamedTuple):
    """factor × [a^exponent Σ series(a) ln^k x + residue × the integral of the term with the index ``pole``]."""

    factor: Real
    exponent: Real
    #: From the highest power of ln x down.
    series: list[Polynomial]
    #: log2 of the coefficient of each power of a.
    sizes: list[float]
    pole: int
    #: The exponent of that term, which is the nearest to zero.
    mu: Real
    residue: Real


@cached
def _integrand(ar: Arithmetic, f: Expandable, running: Running, least: int) -> tuple[list[Real], int]:
    """More than ``least`` of the e_k, and the last k that matters on the cut."""
    # The nearest root of p sets the bits that each term gains, so this many are nearly always enough.
    gain = -_LOG2_LARGEST_A - math.log2(max(map(abs, beta_in_doubles(ar, running).roots), default=1))
    count = int((ar.bits + 2 * NEGLIGIBLE) / gain) + 2 * _NEGLIGIBLE_RUN + f.expansion_loss + least
    with ar.finer(SPARE + f.expansion_loss) as fine:
        p = fine.series(beta(fine, running).c)
        while True:
            e = f.taylor(fine, running, count)
            e = e if running.loops == 1 else fine.series(e).over(p, count).coefficients()
            sizes = [fine.mag(e_k) + k * _LOG2_LARGEST_A for k, e_k in enumerate(e)]
            floor = floor_beside(ar, max(sizes)) - NEGLIGIBLE
            if len(e) < count or max(sizes[-_NEGLIGIBLE_RUN:]) < floor:
                return e, max((k for k, size in enumerate(sizes) if size > floor), default=0)
            count += count // 2


@cached
def _antiderivative(ar: Arithmetic, f: Expandable, running: Running) -> _Antiderivative:
    """∫ f da/(a² p), for any a on the cut. The powers of ln x go by parts."""
    pole = round(1 - f.leading_power)
    # Up to a factor, all powers of x have the same series.
    shared = replace(f, nu=Fraction(0), log=0) if isinstance(f, Power) else f
    e, last = _integrand(ar, shared, running, f.growth)
    with ar.finer(SPARE + f.expansion_loss) as fine:
        factor = f.taylor(fine, running, 1)[0] if isinstance(f, Power) else fine.real(1)
        # From the exponent that is nearest to zero, so that none of them cancels.
        nearest = fine.real(f.leading_power - 1 + pole)
        exponents = [
            nearest + (k - pole) if k != pole else fine.real(1)
            for k in range(min(max(last, pole) + 1, len(e)))
        ]
        rows = [[fine.real(0) if k == pole else e[k] / mu for k, mu in enumerate(exponents)]]
        for power in range(f.logarithm[0], 0, -1):
            rows.append([-power * term / mu for term, mu in zip(rows[-1], exponents, strict=True)])
    residue = e[pole] if 0 <= pole < len(e) else ar.real(0)
    sizes = list(map(max, zip(*[map(ar.mag, row) for row in rows], strict=True)))
    return _Antiderivative(
        factor, ar.real(f.leading_power - 1), list(map(ar.polynomial, rows)), sizes, pole, nearest, residue
    )


def minkowski_power(ar: Arithmetic, f: Expandable, running: Running, L: Position) -> Estimate:
    """𝔄 in one flavour theory. For a power at one loop it is the single term Im (L + iπ)^(1-ν)/(π (1 - ν))."""
    at = coupling_on_cut(ar, running, L)
    (a,) = at.a
    log_a = ar.log(a)
    log2_a = float(log_a.real) / math.log(2)
    F = _antiderivative(ar, f, running)
    largest_term = max(
        *[size + k * log2_a for k, size in enumerate(F.sizes)], ar.mag(F.residue) + F.pole * log2_a + 2
    )
    leading = ar.exp(log_a * F.exponent)
    highest, *lower = F.series
    regular = highest(a)
    K, norm = f.logarithm
    if K:
        log_x = log_a + ar.log(norm_factor(ar, norm, running.nf))
        for series in lower:
            regular = regular * log_x + series(a)
        largest_term += K * math.log2(abs(complex(log_x)) + 1)
        apart = _with_logarithm(ar, log_a, log_x, f.leading_power - 1 + F.pole, K)
    else:
        apart = _power_over_exponent(ar, log_a, F.mu)
    value = (leading * regular).imag + F.residue * apart
    error = ar.mag(leading * F.factor) + largest_term - ar.bits + at.loss + f.steepness + ROUNDING
    return Estimate(ar, value * F.factor / ar.pi, error)
