"""𝒜 at a fixed n_f as a sum over the poles of its weight, at any loop order and at complex L.

    𝒜(L) = -Σ f(L + 2πik), over all k ≠ 0.

In each half plane K terms are added, and the Euler–Maclaurin formula gives the rest. With F(z) = ∫_z^∞ f dL
at z = L - iπ(2K + 1), the rest of the lower half is (i/2π) (π∂/sin π∂) F(z): a^(ν-1) times an asymptotic
series in a, whose coefficients depend on neither L nor K. This also continues the sum to ν ≤ 1.
"""

import math
from itertools import zip_longest
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.guards import LONG_CHAIN, SPARE
from precision_fapt.numerics.mesh import Position
from precision_fapt.numerics.tuning import (
    MOST_POLES_PER_BIT,
    REST_TERMS_PER_BIT,
    REST_TERMS_PER_BIT_AT_ONE_LOOP,
    most_rest_terms,
)
from precision_fapt.physics.analytic.derivative import Derivative
from precision_fapt.physics.analytic.functions import Couplings, Expandable, Power
from precision_fapt.physics.analytic.primitive import Primitive, integrated
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.running import Running

#: The last terms of the series, which stand for its error. Some of them may vanish by chance.
_LAST_TERMS = 4
#: log2 of the least |z| at which the series is used.
_LOG2_LEAST_RADIUS = 3


def _series_length(ar: Arithmetic, f: Expandable, running: Running) -> int:
    """The terms of the series of the rest. More of them mean fewer poles, but cost as their square."""
    if isinstance(f, Power) and running.loops == 1:
        terms = REST_TERMS_PER_BIT_AT_ONE_LOOP * ar.bits
    else:
        terms = min(REST_TERMS_PER_BIT * ar.bits, most_rest_terms(ar.bits))
    return int(terms) + f.growth + 2 * _LAST_TERMS


@cached
def _weights(ar: Arithmetic, count: int) -> list[Real]:
    """The coefficients of ∂^2, ∂^4, … in π∂/sin π∂: twice the alternating ζ function."""
    weights = []
    square = ar.pi**2
    # π^n/n!.
    factor = ar.real(1)
    for n in range(2, 2 * count + 1, 2):
        factor = ar.midpoint(factor * square / (n * (n - 1)))
        weights.append(ar.midpoint(abs(ar.bernoulli(n)) * (2**n - 2) * factor))
    return weights


@cached
def _rest(ar: Arithmetic, f: Expandable | Derivative, running: Running) -> Primitive:
    """(π∂/sin π∂) F, as a series in a."""
    if isinstance(f, Derivative):
        return _rest(ar, f.lower, running).differentiated(ar, f, beta(ar, running).c)
    length = _series_length(ar, f, running)
    K, _ = f.logarithm
    with ar.finer(SPARE + f.expansion_loss) as fine:
        p = fine.series(beta(fine, running).c)
        weights = _weights(fine, length // 2)
        series = fine.series(f.taylor(fine, running, length))
        integrand = series.over(p, length).coefficients()
        empty = series.times(p, 0)
        # -∂ raises a^μ ln^k x to (μ ln^k x + k ln^(k-1) x) a^(μ+1) p(a). These are the series of (-∂)^n F,
        # from the K-th power of ln x down. Their first term goes with a^(ν-1+n).
        derivative = [series, *[empty] * K]
        correction = [empty] * (K + 1)
        # From the exponent that is nearest to zero, so that none of them cancels.
        whole = round(f.leading_power)
        nearest = fine.real(f.leading_power - whole)
        for n in range(2, length):
            exponent = nearest + (whole + n - 2)
            for j in reversed(range(K + 1)):
                raised = derivative[j].times_exponents(exponent)
                if j:
                    raised = raised.plus(derivative[j - 1], fine.real(K + 1 - j), 0)
                derivative[j] = raised.times(p, length - n)
                if n % 2 == 0:
                    correction[j] = correction[j].plus(derivative[j], weights[n // 2 - 1], n)
        zero = fine.real(0)
        rows = [
            [x + y for _, x, y in zip_longest(range(length), row, more.coefficients(), fillvalue=zero)]
            for row, more in zip(integrated(fine, f, integrand), correction, strict=True)
        ]
    return Primitive(ar, f, running.nf, rows, integrand)


@cached
def _radius(ar: Arithmetic, f: Expandable | Derivative, running: Running, nearest: int) -> float:
    """The |z| from which the series errs by less than the rounding, with the first pole at |L| < 2^``nearest``.

    It is infinite if that would take too many poles.
    """
    sizes = _rest(ar, f, running).sizes
    terms = list(enumerate(sizes))
    leading: list[tuple[float, float]] = [*terms[: _LAST_TERMS + f.growth]]
    nu = float(f.leading_power)
    if nu > 1:
        # The first pole, as if it were a term of the series.
        leading.append((1 - nu, sizes[0] - nu * nearest))
    # For each of the last terms, the radius at which it is below the rounding of one of the leading ones.
    log2_radii = [
        min([(size - top + ar.bits - LONG_CHAIN) / (k - j) for j, top in leading])
        for k, size in terms[-_LAST_TERMS:]
        if size > -math.inf
    ]
    log2_radius = max([_LOG2_LEAST_RADIUS, *log2_radii])
    is_near = log2_radius < math.log2(math.tau * MOST_POLES_PER_BIT * ar.bits + 4 * f.growth)
    return 2**log2_radius if is_near else math.inf


@cached
def _poles(ar: Arithmetic, running: Running, real: Position, imag: Position, count: int) -> Couplings:
    """The coupling at the first poles below L, and at z."""
    L = ar.complex(ar.real(real), ar.real(imag))
    return Couplings(ar, running, [L - depth for depth in _depths(ar, count)])


@cached
def _depths(ar: Arithmetic, count: int) -> list[Complex]:
    """2πi, 4πi, … for the poles, and then iπ(2K + 1) for z."""
    zero = ar.real(0)
    pi = ar.pi
    return [ar.complex(zero, ar.midpoint(k * pi)) for k in (*range(2, 2 * count + 1, 2), 2 * count + 1)]


class _HalfPlane(NamedTuple):
    """The poles below L and their rest, but for the term of the rest that only both half planes make finite."""

    value: Complex
    #: ln a at z.
    log_a: Complex
    #: log2 of the error.
    error: float


def _half_plane(ar: Arithmetic, f: Expandable | Derivative, at: Couplings) -> _HalfPlane:
    """From the coupling at the poles and, last, at z."""
    rest = _rest(ar, f, at.running)
    values, noise = f.sample(ar, at)
    a = at.a[-1]
    log_a = ar.log(a)
    log2_a = float(log_a.real) / math.log(2)
    regular, size = rest.regular(ar, a, log_a)
    value = regular / ar.complex(0, 2 * ar.pi) - ar.vector(values[:-1]).total()
    rounding = rest.largest(log2_a) - ar.bits + at.loss + f.steepness + LONG_CHAIN
    truncation = rest.largest(log2_a, len(rest.sizes) - _LAST_TERMS) + 2
    return _HalfPlane(
        value, log_a, log2_sum(noise + math.log2(len(values)), size + max(rounding, truncation))
    )


def pole_sum(
    ar: Arithmetic, f: Expandable | Derivative, running: Running, L: Position | Gaussian
) -> Estimate | None:
    """𝒜 for |Im L| ≤ π, or None if the series of f grows so fast that it would take too many poles."""
    real, imag = L if isinstance(L, Gaussian) else (L, 0)
    x = float(real)
    radius = _radius(ar, f, running, math.ceil(math.log2(abs(x) + 4 * math.pi)))
    if radius == math.inf:
        return None
    depth = math.sqrt(max(radius**2 - x * x, 0)) + abs(float(imag))
    # An even count, so that the terms of a series meet on the same poles more often.
    count = 2 * math.ceil((depth / math.pi - 1) / 4)
    if imag:
        # However far L is, z must stay as far below the Landau cuts as the cut of ρ is.
        count = max(count, 2)
    lower = _half_plane(ar, f, _poles(ar, running, real, imag, count))
    # The upper half plane is the mirror image of the lower one at L*.
    mirror = _half_plane(ar, f, _poles(ar, running, real, -imag, count)) if imag else lower
    jump = _rest(ar, f, running).jump(ar, lower.log_a, mirror.log_a.conjugate())
    value = lower.value + mirror.value.conjugate() + jump
    error = log2_sum(lower.error, mirror.error) if imag else lower.error
    return Estimate(ar, value if imag else value.real, error + 1)
