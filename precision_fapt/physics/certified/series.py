"""𝔄 and 𝒜 at a fixed n_f without quadrature: series in a, with the remainders of statements 8, 9 and 11."""

import math
from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import acb, arb, arb_poly

from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.certified.charts import inverse_couplings
from precision_fapt.physics.certified.constants import NAN, Ball, around, constants
from precision_fapt.physics.certified.functions import Enclosed, absolute_moment, lower_log, moment

#: The flow of statement 9 keeps |u| above this.
_INNER = 16
_MOST_POLES = 50_000


class _Expansion(NamedTuple):
    """f is a^ν Π (1 + κ a)^e Σ weights[n] a^n, or nearly so; each series is cut at the order ``length``."""

    length: int
    weights: dict[int, Ball]
    #: ∫_0^a f da/(a² p) is a^(ν-1) primitive(a), plus residue × (a^μ - 1)/μ for the μ that is nearest to zero.
    primitive: Ball
    residue: Ball
    mu: Fraction
    #: (π∂/sin π∂ - 1) of it is a^ν correction(a).
    correction: Ball


@cached
def _expansion(ar: Arithmetic, g: Enclosed, length: int, with_correction: bool) -> _Expansion:
    nu, c = g.power.nu, constants(ar, g.running).c
    with ar.finer(SPARE):
        weights = {n: moment(g.model, n) * g.scale**n for n in range(1, length)} if g.model else {0: arb(1)}
        f = (
            arb_poly(g.series(length)) * arb_poly([weights.get(n, 0) for n in range(max(weights) + 1)])
        ).truncate(length)
        e = [*f.coeffs(), *[arb(0)] * (length - f.length() if len(c) > 1 else 0)]
        for j in range(len(e)):
            e[j] -= sum(c[k] * e[j - k] for k in range(1, min(j + 1, len(c))))
        pole = round(1 - nu)
        primitive = arb_poly([arb(0) if j == pole else e_j / ball(nu - 1 + j) for j, e_j in enumerate(e)])
        # After n steps of -∂, the term is a^(ν+n) times this polynomial.
        correction, term, p, factor = arb_poly(), f, arb_poly(c), arb(1)
        for n in range(1, length if with_correction else 0):
            term = ((ball(nu + n - 1) * term + term.derivative().left_shift(1)) * p).truncate(length - n)
            if n % 2:
                factor *= arb.pi() ** 2 / (n * (n + 1))
                correction += (abs(arb.bernoulli(n + 1)) * (2 ** (n + 1) - 2) * factor * term).left_shift(n)
    residue = e[pole] if 0 <= pole < len(e) else arb(0)
    return _Expansion(length, weights, primitive, residue, nu - 1 + pole, correction)


def _inner_radius(g: Enclosed) -> Ball:
    """A |u| a little beyond every root and every κ."""
    points = [*constants(g.ar, g.running).roots, *(kappa for kappa, _ in g.brackets)]
    return (max([arb(0), *(abs(u).upper() for u in points)]) * 1.125).upper()


def _primitive(g: Enclosed, found: _Expansion, u: Ball) -> Ball:
    """F = ∫ f dL from the point of this u to ∞, but for a real constant."""
    nu, log_a, size = g.power.nu, -lower_log(u), 1 / abs(u)
    value = (ball(nu - 1) * log_a).exp() * found.primitive(1 / u)
    value += found.residue * ((ball(found.mu) * log_a).expm1() / ball(found.mu) if found.mu else log_a)
    if g.running.loops == 1:
        return value
    inner = _inner_radius(g)
    largest = g.bracket_bound(inner) / prod(
        1 - abs(root) / inner for root in constants(g.ar, g.running).roots
    )
    ratio = inner * size
    left = sum(abs(weight) * size**n * ratio ** (found.length - n) for n, weight in found.weights.items())
    error = g.scale ** ball(nu) * size ** ball(nu - 1) * largest * left / (1 - ratio)
    return value + around(error) if ratio < 1 and found.length + nu >= 2 else NAN


def minkowski_power(g: Enclosed, L: Ball) -> Ball:
    """𝔄 of a power."""
    (u,) = inverse_couplings(g.ar, g.running, [acb(L, -arb.pi())])
    if not u.is_finite():
        return arb("nan")
    gain = math.log2(float(abs(u)) / float(_inner_radius(g) + 2**-20))
    needed = (g.ar.bits + 4 * sum(float(abs(e)) for _, e in g.brackets)) / gain
    length = 32 * math.ceil(needed / 32) + g.power.growth + 2
    return _primitive(g, _expansion(g.ar, g, length, False), u).imag / arb.pi()


def correction_error(g: Enclosed, found: _Expansion, u: Ball, depth: Ball) -> Ball:
    """Statement 9, at a point with this u, on a line along which Im u ≤ -``depth``; NaN if it does not apply."""
    nu, size, speed = g.power.nu, abs(u), constants(g.ar, g.running).largest_p(_INNER)
    if not depth >= _INNER:
        return arb("nan")
    total, front = arb(0), 8 * (_INNER / speed).exp()
    for n, weight in found.weights.items():
        m, mu = found.length - n, ball(nu + n)
        near = front * m * 2 ** abs(mu) * (2 * speed / size) ** m * arb.fac_ui(m)
        reach = ((1 - arb(1) / max(m, 2)) * size - 2 * _INNER) / (2 * speed)
        rate = 1 + mu.min(0) * speed / size
        far = 2 * (size / depth) ** mu.max(0) * (-rate * reach).exp() / rate
        total += abs(weight) * size**-mu * (near + far) if rate > 0 and reach > 0 else arb("nan")
    return total * g.scale ** ball(nu) * g.bracket_bound(arb(_INNER)) + borel_error(g, found.length, depth)


def borel_error(g: Enclosed, length: int, depth: Ball) -> Ball:
    """Statement 11: what the terms of a Borel sum from x^``length`` on add along that line."""
    if g.model is None:
        return arb(0)
    order, speed = g.power.nu + length - 1, constants(g.ar, g.running).largest_p(_INNER)
    if not (order >= 2 and depth >= _INNER):
        return arb("nan")
    moment_bound = absolute_moment(g.model, length) * g.scale ** ball(order + 1)
    return arb.pi() * g.bracket_bound(arb(_INNER)) * moment_bound / (2 - speed) / depth ** ball(order)


def _length(g: Enclosed) -> int:
    return int(min(0.6 * g.ar.bits, max(12 * math.sqrt(g.ar.bits), g.ar.bits / 5))) + g.power.growth + 4


def poles_needed(g: Enclosed) -> float:
    """Roughly. A model whose coefficients grow fast needs many."""
    length = _length(g)
    growth = max([1, *(float(ball(term.c) * g.scale) for term in (g.model.terms if g.model else ()))])
    depth = 2.2 * growth * length / math.e * 2 ** ((g.ar.bits + 16) / length)
    return (depth + 4 * _INNER + 2 * g.power.growth) / math.tau


def pole_sum(g: Enclosed, L: Ball) -> Ball:
    """𝒜, for a real L or a complex one with |Im L| < π + 1/8."""
    ar, nu, pi = g.ar, g.power.nu, arb.pi()
    found, count = _expansion(ar, g, _length(g), True), int(poles_needed(g))
    halves, cancelled = [], g.model.cancellation if g.model else 0
    for point in (L, L.conjugate()) if isinstance(L, acb) else (acb(L),):
        first = abs(g.at(inverse_couplings(ar, g.running, [point - acb(0, 2 * pi)]))[0])
        if not first.is_finite():
            # The terms of a model may cancel beyond these bits, and then no number of poles will do.
            return NAN if isinstance(L, acb) else arb("nan")
        while True:
            z = point - acb(0, (2 * count + 1) * pi)
            (u,) = inverse_couplings(ar, g.running, [z])
            error = correction_error(g, found, u, -z.imag - 0.5)
            goal = max(ar.mag(first), ar.mag(abs(g.at([u])[0] * u))) - ar.bits + cancelled
            if count > _MOST_POLES or not u.is_finite() or ar.mag(error) < goal:
                break
            count += count // 4
        poles = inverse_couplings(ar, g.running, [point - acb(0, 2 * k * pi) for k in range(1, count + 1)])
        rest = (
            _primitive(g, found, u)
            + (-ball(nu) * lower_log(u)).exp() * found.correction(1 / u)
            + around(error)
        )
        halves.append(rest / acb(0, 2 * pi) - sum(g.at(poles)))
    total = halves[0] + halves[-1].conjugate()
    return total if isinstance(L, acb) else total.real
