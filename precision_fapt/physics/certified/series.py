"""𝔄 and 𝒜 at a fixed n_f without quadrature: series in a, with the remainders of statements 8, 9 and 11.

Both rest on the *primitive* F(L) = ∫_L^∞ f dL = ∫_0^a f da/(a² p), which is integrated term by term. 𝔄 is Im F/π on
the cut. 𝒜 is a sum of f over the first poles of the dispersion integral's weight, at L + 2πik, plus the Euler–Maclaurin
rest (π∂/sin π∂) F just beyond the last of them. What that operator adds to F is the *correction*.
"""

import math
from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import acb, arb, arb_poly

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.certified.charts import inverse_couplings
from precision_fapt.physics.certified.constants import (
    RealOrComplex,
    around,
    nan_like,
)
from precision_fapt.physics.certified.derivatives import derivative_at
from precision_fapt.physics.certified.functions import Enclosed, absolute_moment, lower_log, moment

#: Statements 9 and 11 bound p and the brackets for |u| above this.
_LEAST_U = 16
#: Beyond this many poles no more are added, and the sum keeps the error that it has.
_POLE_LIMIT = 50_000
#: The radius in L of the disc of statement 13.
_DISC = 6


class _SeriesInA(NamedTuple):
    """The series of F and of its correction, for f = x^ν Π (1 + κ a)^e Σ weights[n] a^n."""

    #: Each series has this many terms.
    length: int
    #: d̃_n (x/a)^n for a Borel sum, which is cut at the same order; for a power, just a 1 at n = 0.
    weights: dict[int, arb]
    #: F is a^(ν-1) primitive(a), plus residue × (a^μ - 1)/μ. That term is the one whose power μ is nearest to zero.
    primitive: arb_poly
    residue: arb
    mu: Fraction
    #: (π∂/sin π∂ - 1) F is a^ν correction(a).
    correction: arb_poly


@cached
def _series_in_a(ar: Arithmetic, g: Enclosed, length: int, with_correction: bool) -> _SeriesInA:
    """The series for g, with ``length`` terms. Only 𝒜 needs the correction, which is otherwise left at zero."""
    nu = g.power.nu
    c = g.beta.c
    with ar.finer(SPARE):
        weights = (
            {n: moment(g.model, n) * g.x_over_a**n for n in range(1, length)} if g.model else {0: arb(1)}
        )
        borel_sum = arb_poly([weights.get(n, 0) for n in range(max(weights) + 1)])
        f = (arb_poly(g.series(length)) * borel_sum).truncate(length)
        quotient = _divided(f, c, length)
        # Integration divides the j-th term by ν - 1 + j. The one for which that is nearest to zero is kept apart.
        apart = round(1 - nu)
        primitive = arb_poly([arb(0) if j == apart else q / ball(nu - 1 + j) for j, q in enumerate(quotient)])
        correction = _correction(f, arb_poly(c), nu, length) if with_correction else arb_poly()
    residue = quotient[apart] if 0 <= apart < len(quotient) else arb(0)
    return _SeriesInA(length, weights, primitive, residue, nu - 1 + apart, correction)


def _divided(f: arb_poly, c: list[arb], length: int) -> list[arb]:
    """The coefficients of f/p up to this ``length``, where p = Σ c_k a^k and c_0 = 1."""
    quotient = f.coeffs()
    if len(c) > 1:
        quotient += [arb(0)] * (length - f.length())
    for j in range(len(quotient)):
        quotient[j] -= sum(c[k] * quotient[j - k] for k in range(1, min(j + 1, len(c))))
    return quotient


def _in_log_a(polynomial: arb_poly, exponent: Fraction) -> arb_poly:
    """a d/da of a^exponent times the polynomial, over a^exponent."""
    return ball(exponent) * polynomial + polynomial.derivative().left_shift(1)


def _correction(f: arb_poly, p: arb_poly, nu: Fraction, length: int) -> arb_poly:
    """(π∂/sin π∂ - 1) F over a^ν, where -∂F = a^ν f(a) and ∂ = -a² p d/da.

    It uses y/sin y = 1 + Σ (2^k - 2) |B_k| y^k/k!, over the even k = n + 1 > 0, with the Bernoulli numbers B_k.
    """
    correction = arb_poly()
    # After n steps, (-∂)^(n+1) F is a^(ν+n) times this polynomial.
    derivative = f
    # π^(n+1)/(n + 1)!, for odd n.
    factor = arb(1)
    for n in range(1, length):
        derivative = (_in_log_a(derivative, nu + n - 1) * p).truncate(length - n)
        if n % 2:
            factor *= arb.pi() ** 2 / (n * (n + 1))
            correction += (abs(arb.bernoulli(n + 1)) * (2 ** (n + 1) - 2) * factor * derivative).left_shift(n)
    return correction


def _cauchy_radius(g: Enclosed) -> arb:
    """The R of statement 8: a |u| a little beyond every root of p and every κ."""
    points = [*g.beta.roots, *(kappa for kappa, _ in g.brackets)]
    return (max([arb(0), *(abs(u).upper() for u in points)]) * 1.125).upper()


def _primitive(g: Enclosed, series: _SeriesInA, u: acb) -> acb:
    """F at the L of this u, but for a real constant, with the remainder of statement 8; NaN if that does not apply."""
    nu = g.power.nu
    log_a = -lower_log(u)
    term_apart = (ball(series.mu) * log_a).expm1() / ball(series.mu) if series.mu else log_a
    value = (ball(nu - 1) * log_a).exp() * series.primitive(1 / u) + series.residue * term_apart
    return value + around(_primitive_error(g, series, u))


def _primitive_error(g: Enclosed, series: _SeriesInA, u: acb) -> arb:
    """Statement 8: an upper bound of what the series of F leaves out at this u; NaN if it does not apply."""
    if g.running.loops == 1:
        # With no brackets and p = 1, the series ends.
        return arb(0)
    nu = g.power.nu
    abs_a = 1 / abs(u)
    R = _cauchy_radius(g)
    M = g.bracket_bound(R) / prod(1 - abs(root) / R for root in g.beta.roots)
    ratio = R * abs_a
    if not (ratio < 1 and series.length + nu >= 2):
        return arb("nan")
    omitted = sum(
        abs(weight) * abs_a**n * ratio ** (series.length - n) for n, weight in series.weights.items()
    )
    return g.x_over_a ** ball(nu) * abs_a ** ball(nu - 1) * M * omitted / (1 - ratio)


def minkowski_power(g: Enclosed, L: arb) -> arb:
    """𝔄 of a power, as Im F/π on the cut."""
    (u,) = inverse_couplings(g.ar, g.running, [acb(L, -arb.pi())])
    if not u.is_finite():
        return arb("nan")
    # This only chooses the length. At one loop R is zero.
    bits_per_term = math.log2(float(abs(u)) / float(_cauchy_radius(g) + 2**-20))
    needed = (g.ar.bits + 4 * sum(float(abs(e)) for _, e in g.brackets)) / bits_per_term
    length = math.ceil(needed) + g.power.growth + 2
    return _primitive(g, _series_in_a(g.ar, g, length, False), u).imag / arb.pi()


def correction_error(g: Enclosed, series: _SeriesInA, u: acb, depth: arb) -> arb:
    """Statements 9 and 11: an upper bound of the error of the correction at this u; NaN if they do not apply.

    Along the horizontal line of L through that point, Im u ≤ -``depth`` must hold. The letters are those of 9.
    """
    if not depth >= _LEAST_U:
        return arb("nan")
    nu = g.power.nu
    abs_u = abs(u)
    S = g.beta.largest_p(_LEAST_U)
    front = 8 * (_LEAST_U / S).exp()
    total = arb(0)
    # Statement 9 applies to each term of a Borel sum on its own.
    for n, weight in series.weights.items():
        m = series.length - n
        power = ball(nu + n)
        theta = 1 - arb(1) / max(m, 2)
        T = (theta * abs_u - 2 * _LEAST_U) / (2 * S)
        lambda_ = 1 + power.min(0) * S / abs_u
        if not (lambda_ > 0 and T > 0):
            return arb("nan")
        from_series = front * m * 2 ** abs(power) * (2 * S / abs_u) ** m * arb.fac_ui(m)
        beyond_T = 2 * (abs_u / depth) ** power.max(0) * (-lambda_ * T).exp() / lambda_
        total += abs(weight) * abs_u**-power * (from_series + beyond_T)
    B = g.bracket_bound(arb(_LEAST_U))
    return total * g.x_over_a ** ball(nu) * B + borel_error(g, series.length, depth)


def borel_error(g: Enclosed, length: int, depth: arb) -> arb:
    """Statement 11: an upper bound of what the terms of a Borel sum from x^``length`` on add to the pole sum's rest.

    ``depth`` is as in `correction_error`. The bound is zero for a power, and NaN if the statement does not apply.
    """
    if g.model is None:
        return arb(0)
    q = g.power.nu + length - 1
    if not (q >= 2 and depth >= _LEAST_U):
        return arb("nan")
    S = g.beta.largest_p(_LEAST_U)
    B = g.bracket_bound(arb(_LEAST_U))
    moment_bound = absolute_moment(g.model, length) * g.x_over_a ** ball(q + 1)
    return arb.pi() * B * moment_bound / (2 - S) / depth ** ball(q)


def _pole_sum_length(g: Enclosed) -> int:
    """How many terms the pole sum's series get. More terms need fewer poles, so this balances the cost of the two."""
    bits = g.ar.bits
    return int(min(0.6 * bits, max(12 * math.sqrt(bits), bits / 5))) + g.power.growth + 4


def poles_needed(g: Enclosed) -> float:
    """An estimate of how many poles bring the error of the rest below the rounding. No proof rests on it."""
    length = _pole_sum_length(g)
    terms = g.model.terms if g.model else ()
    # The error is about length! (2 growth/|u|)^length, so a model whose coefficients grow fast needs many poles.
    growth = max([1, *(float(ball(term.c) * g.x_over_a) for term in terms)])
    depth = 2.2 * growth * length / math.e * 2 ** ((g.ar.bits + 16) / length)
    return (depth + 4 * _LEAST_U + 2 * g.power.growth) / math.tau


class _Cutoff(NamedTuple):
    """Where the sum over poles gives way to its rest."""

    poles: int
    #: The inverse coupling at π below the last pole; and there, the depth and the result of `correction_error`.
    u: acb
    depth: arb
    error: arb


def _cutoff(g: Enclosed, series: _SeriesInA, L: acb, poles: int, first_term: arb) -> _Cutoff:
    """Add to this number of ``poles`` until the error of the rest is below the rounding of the sum's larger parts."""
    ar = g.ar
    cancelled = g.model.cancellation if g.model else 0
    while True:
        z = L - acb(0, (2 * poles + 1) * arb.pi())
        (u,) = inverse_couplings(ar, g.running, [z])
        # By fact 2, Im u < Im z + 1/2 along the line through z.
        depth = -z.imag - 0.5
        error = correction_error(g, series, u, depth)
        size_of_rest = abs(g.at([u])[0] * u)
        goal = max(ar.mag(first_term), ar.mag(size_of_rest)) - ar.bits + cancelled
        if poles > _POLE_LIMIT or not u.is_finite() or ar.mag(error) < goal:
            return _Cutoff(poles, u, depth, error)
        poles += poles // 4


def _rest(g: Enclosed, series: _SeriesInA, cutoff: _Cutoff) -> acb:
    """F and its correction, beyond the last pole."""
    u = cutoff.u
    correction = (-ball(g.power.nu) * lower_log(u)).exp() * series.correction(1 / u)
    return _primitive(g, series, u) + correction + around(cutoff.error)


def _derivative_of_rest(g: Enclosed, series: _SeriesInA, cutoff: _Cutoff, order: int) -> acb:
    """Statement 13: ∂^order of `_rest`, for an order from 1 on."""
    u = cutoff.u
    nu = g.power.nu
    minus_p = -arb_poly(g.beta.c)
    # After n steps, the derivative of the series is a^(ν-1+n) times this polynomial.
    derivative = series.primitive + series.correction.left_shift(1)
    for n in range(order):
        in_log_a = _in_log_a(derivative, nu - 1 + n)
        if n == 0 and not series.residue.is_zero():
            in_log_a += arb_poly([series.residue]).left_shift(int(series.mu + 1 - nu))
        derivative = in_log_a * minus_p
    value = (-ball(nu - 1 + order) * lower_log(u)).exp() * derivative(1 / u)
    on_disc = u + around(_DISC * g.beta.largest_p(_LEAST_U))
    depth = cutoff.depth - _DISC
    error = _primitive_error(g, series, on_disc) + correction_error(g, series, on_disc, depth)
    return value + around(error * arb.fac_ui(order) / _DISC**order)


def pole_sum(g: Enclosed, L: RealOrComplex, order: int = 0) -> RealOrComplex:
    """𝒜, or its derivative of this ``order``, as a sum over poles. L is real, or has |Im L| < π + 1/8."""
    ar = g.ar
    pi = arb.pi()
    series = _series_in_a(ar, g, _pole_sum_length(g), True)
    poles = int(poles_needed(g))
    # The poles above L give the conjugate of what those below its conjugate give.
    points = [L, L.conjugate()] if isinstance(L, acb) else [acb(L)]
    halves = []
    for point in points:
        first_term = abs(g.at(inverse_couplings(ar, g.running, [point - acb(0, 2 * pi)]))[0])
        if not first_term.is_finite():
            # The terms of a model may cancel beyond these bits, and then no number of poles will do.
            return nan_like(L)
        cutoff = _cutoff(g, series, point, poles, first_term)
        poles = cutoff.poles
        at_poles = inverse_couplings(ar, g.running, [point - acb(0, 2 * k * pi) for k in range(1, poles + 1)])
        rest = _derivative_of_rest(g, series, cutoff, order) if order else _rest(g, series, cutoff)
        halves.append(rest / acb(0, 2 * pi) - sum(derivative_at(g, order, at_poles)))
    total = halves[0] + halves[-1].conjugate()
    if isinstance(L, acb):
        return total
    return total.real
