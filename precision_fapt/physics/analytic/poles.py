"""𝒜 at a fixed n_f as a sum over the poles of its weight, at any loop order and at complex L.

    𝒜(L) = -Σ f(L + 2πik), over all k ≠ 0.

In each half plane K terms are added, and the Euler–Maclaurin formula gives the rest. With F(z) = ∫_z^∞ f dL
at z = L - iπ(2K + 1), the rest of the lower half is (i/2π) (π∂/sin π∂) F(z): a^(ν-1) times an asymptotic
series in a, whose coefficients depend on neither L nor K. This also continues the sum to ν ≤ 1.
"""

import math
from itertools import zip_longest

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.guards import LONG_CHAIN, SPARE
from precision_fapt.numerics.mesh import Position
from precision_fapt.physics.analytic.functions import Couplings, Expandable, Power
from precision_fapt.physics.analytic.primitive import Primitive, integrated
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.running import Running

#: The last terms of the series, which stand for its error. Some of them may vanish by chance.
_LAST = 4
#: Beyond this many poles for each bit, the dispersion integral is the quicker way.
_MOST_POLES = 2


def _last(rest: Primitive, log2_a: float) -> float:
    return rest.largest(log2_a, len(rest.sizes) - _LAST)


def _length(ar: Arithmetic, f: Expandable, running: Running) -> int:
    """More terms mean fewer poles, but cost as their square, except for a power at one loop."""
    is_power = isinstance(f, Power)
    is_cheap = is_power and running.loops == 1
    # A negative power cancels the more, the farther the last pole is. A model makes each pole dear.
    share = 0.6 if f.growth else 0.3 if is_power and not is_cheap else 0.42
    balanced = min(share * ar.bits, max(12 * math.sqrt(ar.bits), ar.bits / 5))
    return int((share + 0.1) * ar.bits if is_cheap else balanced) + f.growth + 2 * _LAST


@cached
def _weights(ar: Arithmetic, count: int) -> list[Real]:
    """The coefficients of ∂^2, ∂^4, … in π∂/sin π∂: twice the alternating ζ function."""
    weights, factor, square = [], ar.real(1), ar.pi**2
    for n in range(2, 2 * count + 1, 2):
        factor = ar.midpoint(factor * square / (n * (n - 1)))
        weights.append(ar.midpoint(abs(ar.bernoulli(n)) * (2**n - 2) * factor))
    return weights


@cached
def _rest(ar: Arithmetic, f: Expandable, running: Running) -> Primitive:
    """(π∂/sin π∂) F."""
    length, (K, _) = _length(ar, f, running), f.logarithm
    with ar.finer(SPARE + f.expansion_loss) as fine:
        p, zero, weights = fine.series(beta(fine, running).c), fine.real(0), _weights(fine, length // 2)
        series = fine.series(f.taylor(fine, running, length))
        integrand, nothing = series.over(p, length).coefficients(), series.times(p, 0)
        # -∂ raises a^μ ln^k x to (μ ln^k x + k ln^(k-1) x) a^(μ+1) p(a). These are the series of (-∂)^n F,
        # from the K-th power of ln x down. Their first term goes with a^(ν-1+n).
        derivative, correction = [series, *[nothing] * K], [nothing] * (K + 1)
        # From the exponent that is nearest to zero, so that none of them cancels.
        whole = round(f.leading_power)
        nearest = fine.real(f.leading_power - whole)
        for n in range(2, length):
            exponent = nearest + (whole + n - 2)
            for j in reversed(range(K + 1)):
                raised = derivative[j].times_exponents(exponent)
                raised = raised.plus(derivative[j - 1], fine.real(K + 1 - j), 0) if j else raised
                derivative[j] = raised.times(p, length - n)
                if not n % 2:
                    correction[j] = correction[j].plus(derivative[j], weights[n // 2 - 1], n)
        rows = [
            [x + y for _, x, y in zip_longest(range(length), row, more.coefficients(), fillvalue=zero)]
            for row, more in zip(integrated(fine, f, integrand), correction, strict=True)
        ]
    return Primitive(ar, f, running.nf, rows, integrand)


@cached
def _radius(ar: Arithmetic, f: Expandable, running: Running, nearest: int) -> float:
    """The |z| from which the series errs by less than the rounding, with the first pole at |L| < 2^``nearest``."""
    terms = list(enumerate(sizes := _rest(ar, f, running).sizes))
    leading: list[tuple[float, float]] = [*terms[: _LAST + f.growth]]
    if (nu := float(f.leading_power)) > 1:
        # The first pole, as if it were a term of the series.
        leading.append((1 - nu, sizes[0] - nu * nearest))
    log2_radii = [
        min([(size - top + ar.bits - LONG_CHAIN) / (k - j) for j, top in leading])
        for k, size in terms[-_LAST:]
        if size > -math.inf
    ]
    log2_radius = max([3, *log2_radii])
    is_near = log2_radius < math.log2(math.tau * _MOST_POLES * ar.bits + 4 * f.growth)
    return 2**log2_radius if is_near else math.inf


@cached
def _poles(ar: Arithmetic, running: Running, real: Position, imag: Position, count: int) -> Couplings:
    """The coupling at the first poles below L, and at z."""
    L = ar.complex(ar.real(real), ar.real(imag))
    return Couplings(ar, running, [L - depth for depth in _depths(ar, count)])


@cached
def _depths(ar: Arithmetic, count: int) -> list[Complex]:
    zero, pi = ar.real(0), ar.pi
    return [ar.complex(zero, ar.midpoint(k * pi)) for k in (*range(2, 2 * count + 1, 2), 2 * count + 1)]


def pole_sum(ar: Arithmetic, f: Expandable, running: Running, L: Position | Gaussian) -> Estimate | None:
    """𝒜 for |Im L| ≤ π, or None if the series of f grows so fast that it would take too many poles."""
    real, imag = L if isinstance(L, Gaussian) else (L, 0)
    x, rest = float(real), _rest(ar, f, running)
    radius = _radius(ar, f, running, math.ceil(math.log2(abs(x) + 4 * math.pi)))
    if radius == math.inf:
        return None
    # An even count, so that the terms of a series meet on the same poles more often.
    depth = math.sqrt(max(radius**2 - x * x, 0)) + abs(float(imag))
    count = 2 * math.ceil((depth / math.pi - 1) / 4)
    if imag:
        # However far L is, z must stay as far below the Landau cuts as the cut of ρ is.
        count = max(count, 2)
    halves, logs, errors = [], [], []
    for side in (imag, -imag) if imag else (0,):
        at = _poles(ar, running, real, side, count)
        values, noise = f.sample(ar, at)
        a, log_a = at.a[-1], ar.log(at.a[-1])
        (regular, size), log2_a = rest.regular(ar, a, log_a), float(log_a.real) / math.log(2)
        halves.append(regular / ar.complex(0, 2 * ar.pi) - ar.vector(values[:-1]).total())
        logs.append(log_a)
        rounding = rest.largest(log2_a) - ar.bits + at.loss + f.steepness + LONG_CHAIN
        errors += [noise + math.log2(count + 1), size + max(rounding, _last(rest, log2_a) + 2)]
    value = halves[0] + halves[-1].conjugate() + rest.jump(ar, logs[0], logs[-1].conjugate())
    return Estimate(ar, value if imag else value.real, log2_sum(*errors) + 1)
