"""The functions of the coupling that have proofs: their values, bounds of their modulus, and their series in a.

Each is a power f = x^ν Π (1 + κ a)^e, where x is a positive multiple of a, or such a power times the Borel sum
x G(x) = Σ d̃_n x^n of a model. The factors (1 + κ a)^e are its *brackets*. docs/certification.md derives the bounds,
under "The function" and "Resummed sums".
"""

from dataclasses import dataclass
from math import prod
from typing import NamedTuple

from flint import acb, acb_poly, arb, ctx

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.analytic.mass_power import MassPower
from precision_fapt.physics.certified.charts import Chart, Disc
from precision_fapt.physics.certified.constants import (
    NAN,
    BetaInBalls,
    around,
    beta_in_balls,
    coefficient,
    horner,
    norm_factor,
)
from precision_fapt.physics.qcd.coefficients import GAMMA, b0
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation.models import Mixture, Term

#: The extra bits for an exponential integral are tripled until it is precise, or they pass this multiple of the goal.
_MOST_EXTRA_BITS_PER_BIT = 50


def _area(term: Term, n: int = 1) -> arb:
    """∫ t^(n-1) × weight × t^γ e^(-t/c) dt, for one term of a mixture."""
    order = ball(term.gamma + n)
    return ball(term.weight) * order.gamma() * ball(term.c) ** order


def _total_area(model: Mixture) -> arb:
    """The area under the mixture's terms, by which they are divided to give P."""
    return sum(map(_area, model.terms), arb(0))


def moment(model: Mixture, n: int) -> arb:
    """d̃_n = ∫ P t^(n-1) dt."""
    return sum(_area(term, n) for term in model.terms) / _total_area(model)


def absolute_moment(model: Mixture, n: int) -> arb:
    """An upper bound of ∫ |P| t^(n-1) dt: the moment with every term of P taken positive."""
    return sum(abs(_area(term, n)) for term in model.terms) / abs(_total_area(model))


def lower_log(u: acb) -> acb:
    """ln u with -π ≤ arg u ≤ 0, also where the ball lies across the real axis; NaN for one above it."""
    if u.imag > 0:
        return NAN
    if u.real > 0 or u.imag < 0:
        return u.log()
    # A quarter turn takes the ball off the cut of the principal logarithm.
    return (u * acb(0, 1)).log() - acb(0, arb.pi() / 2)


class Bracket(NamedTuple):
    """The factor (1 + κ a)^e."""

    kappa: arb | acb
    e: arb | acb


def _mass_brackets(ar: Arithmetic, running: Running, nf: int) -> list[Bracket]:
    """The brackets of a squared mass that runs with ``nf`` flavours, in the coupling a of ``running``.

    There is one for each root of that theory's p, and its exponent is twice the residue of γ_m/β there.
    """
    roots = beta_in_balls(ar, Running(nf, running.loops)).roots
    gamma = [coefficient(ar, GAMMA[k], nf) / ball(b0(nf) ** (k + 1)) for k in range(running.loops)]
    return [
        Bracket(
            kappa=-u * ball(b0(nf) / b0(running.nf)),
            e=-2 * horner(gamma[::-1], u) / prod((u - v for v in roots if v is not u), start=u),
        )
        for u in roots
    ]


def _brackets(ar: Arithmetic, power: Power, running: Running) -> list[Bracket]:
    if isinstance(power, MassPower):
        return _mass_brackets(ar, running, power.frozen_nf)
    kappa = power.bracket(running)
    return [Bracket(ball(kappa), ball(power.nu1))] if kappa else []


@dataclass(frozen=True)
class Enclosed:
    """A function of the coupling of one running, in balls: x^ν Π (1 + κ a)^e, times x G(x) if there is a model."""

    ar: Arithmetic
    power: Power
    running: Running
    model: Mixture | None = None

    @property
    def x_over_a(self) -> arb:
        """The k of docs/certification.md."""
        return norm_factor(self.power.norm, self.running.nf)

    @property
    def brackets(self) -> list[Bracket]:
        return _brackets(self.ar, self.power, self.running)

    @property
    def beta(self) -> BetaInBalls:
        return beta_in_balls(self.ar, self.running)

    def at(self, inverses: list[acb]) -> list[acb]:
        """The function's value at each u = 1/a of ``inverses``, which must have Im u ≤ 0."""
        log_x_over_a = self.x_over_a.log()
        nu = ball(self.power.nu)
        brackets = self.brackets
        values = []
        for u in inverses:
            exponent = nu * (log_x_over_a - lower_log(u))
            for kappa, e in brackets:
                exponent += e * (kappa / u).log1p()
            power = exponent.exp()
            values.append(power * self._borel(self.model, u) if self.model else power)
        return values

    def _borel(self, model: Mixture, u: acb) -> acb:
        """x G(x) for Im u < 0.

        It is computed at the centre of u, where more bits make it as precise as needed, and then widened by a bound
        of its derivative times the radius of u.
        """
        if not u.mid().imag < 0:
            return acb("nan")
        goal = ctx.prec
        extra = SPARE
        while True:
            with ctx.workprec(goal + extra):
                total = acb(0)
                for term, area in zip(model.terms, areas(self.ar, model, extra), strict=True):
                    z = -u.mid() / (self.x_over_a * ball(term.c))
                    total -= area * z.exp() * z.expint(acb(ball(1 + term.gamma))) / ball(term.c)
            if total.rel_accuracy_bits() >= goal or extra > _MOST_EXTRA_BITS_PER_BIT * goal:
                break
            extra *= 3
        distance = _distance_to_ray(Disc(u.mid(), 2 * u.rad()))
        return total + around(2 * u.rad() * self.x_over_a * _area_on_ray(self.ar, model) / distance**2)

    def bracket_bound(self, least: arb) -> arb:
        """An upper bound of |Π (1 + κ a)^e| for |u| ≥ ``least``; not finite unless that exceeds every |κ|.

        It holds for complex κ and e too, since |Log(1 + κ a)| ≤ -ln(1 - |κ a|).
        """
        factors = (((1 - abs(kappa) / least).log() * -abs(e)).exp() for kappa, e in self.brackets)
        return prod(factors, start=arb(1))

    def power_bound(self, least: arb, most: arb) -> arb:
        """The largest |x^ν| for ``least`` ≤ |u| ≤ ``most``."""
        return (self.x_over_a / (least if self.power.nu > 0 else most)) ** ball(self.power.nu)

    def bound(self, disc: Disc) -> arb | None:
        """An upper bound of the modulus on a disc of u; None if the disc is too near a singularity for a good one."""
        least, most = disc.least, disc.most
        size = self.power_bound(least, most)
        if all(2 * abs(kappa) < least for kappa, _ in self.brackets):
            size *= self.bracket_bound(least)
        else:
            # Each bracket is ((u + κ)/u)^e.
            for kappa, e in self.brackets:
                shifted = Disc(disc.centre + kappa, disc.radius)
                # With a complex exponent the modulus would depend on the sheet.
                if not (isinstance(e, arb) and shifted.least > shifted.most / 8):
                    return None
                size *= (shifted.most / least if e > 0 else shifted.least / most) ** e
        if self.model is None:
            return size
        distance = _distance_to_ray(disc)
        if not distance > disc.radius / 8:
            return None
        return size * self.x_over_a * _area_on_ray(self.ar, self.model) / distance

    def bound_near(self, chart: Chart | None, L: acb, radius: arb) -> arb | None:
        """An upper bound of the modulus on a disc of L; None if the chart does not cover it, or `bound` has none."""
        disc = chart.image(L, radius) if chart else None
        return None if disc is None else self.bound(disc)

    def bound_below(self, least: arb, most: arb) -> arb:
        """An upper bound of the modulus for Im u ≤ -``least`` and |u| ≤ ``most``."""
        size = self.power_bound(least, most) * self.bracket_bound(least)
        if self.model is None:
            return size
        # x G = k ∫ P dt/(u - k t), with k = x/a, and |u - k t| ≥ |Im u|.
        return size * self.x_over_a * absolute_moment(self.model, 1) / least

    def series(self, length: int) -> list[arb]:
        """The first ``length`` Taylor coefficients in a of the power over a^ν, without the Borel sum."""
        total = acb_poly([self.x_over_a ** ball(self.power.nu)])
        for kappa, e in self.brackets:
            binomial = [acb(1)]
            for k in range(length - 1):
                binomial.append(binomial[-1] * kappa * (e - k) / (k + 1))
            total = (total * acb_poly(binomial)).truncate(length)
        # Complex brackets come in conjugate pairs.
        return [c.real for c in total.coeffs()]

    def real_axis_tail(self, u: arb, least_p: arb) -> arb:
        """Statement 12: a ball round zero that holds (1/π) Im ∫ dL of the function, along the real axis from u on.

        There only G has an imaginary part, which is π P(1/x)/x. ``least_p`` is a lower bound of p on that stretch.
        """
        if self.model is None:
            return arb(0)
        total = arb(0)
        for weight, gamma, c in self.model.terms:
            order = ball(1 + gamma - self.power.nu)
            start = (u / (self.x_over_a * ball(c))).lower()
            total += abs(ball(weight)) * ball(c) ** order * start.gamma_upper(order)
        return arb(0, self.x_over_a * total * self.bracket_bound(u) / least_p / abs(_total_area(self.model)))


@cached
def areas(ar: Arithmetic, model: Mixture, extra: int) -> list[arb]:
    """Each term's share of the unit area of P, with ``extra`` more bits."""
    with ar.finer(extra):
        return [_area(term) / _total_area(model) for term in model.terms]


@cached
def _area_on_ray(ar: Arithmetic, model: Mixture) -> arb:
    """An upper bound of ∫ |P| |dt| along the ray arg t = π/4, where each term's area is 2^((1 + γ)/2) times larger."""
    pairs = zip(model.terms, areas(ar, model, 0), strict=True)
    return sum((abs(area) * arb(2) ** ball((1 + term.gamma) / 2) for term, area in pairs), arb(0))


def _distance_to_ray(disc: Disc) -> arb:
    """A lower bound of the distance from the disc to the ray arg u = π/4, along which G's integral is taken."""
    u = disc.centre
    distance = abs(u) if u.imag + u.real < 0 else abs(u.imag - u.real) / arb(2).sqrt()
    return (distance - disc.radius).lower().max(0)
