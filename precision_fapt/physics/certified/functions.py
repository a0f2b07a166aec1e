"""Powers and Borel sums in balls: their values, bounds of their modulus, and their series in a."""

from dataclasses import dataclass
from math import prod

from flint import acb, acb_poly, arb, ctx

from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.analytic.mass_power import MassPower
from precision_fapt.physics.certified.charts import Chart, Disc
from precision_fapt.physics.certified.constants import (
    NAN,
    Ball,
    around,
    coefficient,
    constants,
    horner,
    norm_factor,
)
from precision_fapt.physics.qcd.coefficients import GAMMA, b0
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation.models import Mixture, Term


def _area(term: Term, n: int = 1) -> Ball:
    """∫ t^(n-1) × a term of a mixture."""
    order = ball(term.gamma + n)
    return ball(term.weight) * order.gamma() * ball(term.c) ** order


def moment(model: Mixture, n: int) -> Ball:
    """d̃_n."""
    return sum(_area(term, n) for term in model.terms) / sum(map(_area, model.terms))


def absolute_moment(model: Mixture, n: int) -> Ball:
    """A bound of ∫ |P| t^(n-1) dt."""
    return sum(abs(_area(term, n)) for term in model.terms) / abs(sum(map(_area, model.terms)))


def lower_log(u: Ball) -> Ball:
    """ln u for Im u ≤ 0, also where a ball lies across the real axis; NaN for one above it."""
    if u.imag > 0:
        return NAN
    return u.log() if u.real > 0 or u.imag < 0 else (u * acb(0, 1)).log() - acb(0, arb.pi() / 2)


def _mass_brackets(ar: Arithmetic, running: Running, nf: int) -> list[tuple[Ball, Ball]]:
    """The exponents are twice the residues of γ_m/β at the roots of the p of n_f flavours."""
    roots = constants(ar, Running(nf, running.loops)).roots
    g = [coefficient(ar, GAMMA[k], nf) / ball(b0(nf) ** (k + 1)) for k in range(running.loops)]
    return [
        (
            -u * ball(b0(nf) / b0(running.nf)),
            -2 * horner(g[::-1], u) / prod((u - v for v in roots if v is not u), start=u),
        )
        for u in roots
    ]


@cached
def brackets(ar: Arithmetic, power: Power, running: Running) -> list[tuple[Ball, Ball]]:
    """The κ and e of each factor (1 + κ a)^e beside x^ν."""
    if isinstance(power, MassPower):
        return _mass_brackets(ar, running, power.frozen_nf)
    kappa = power.bracket(running)
    return [(ball(kappa), ball(power.nu1))] if kappa else []


@dataclass(frozen=True)
class Enclosed:
    """x^ν Π (1 + κ a)^e for one running, times x G(x) if there is a model."""

    ar: Arithmetic
    power: Power
    running: Running
    model: Mixture | None = None

    @property
    def scale(self) -> Ball:
        return norm_factor(self.power.norm, self.running.nf)

    @property
    def brackets(self) -> list[tuple[Ball, Ball]]:
        return brackets(self.ar, self.power, self.running)

    def at(self, inverses: list[Ball]) -> list[Ball]:
        """The values at u = 1/a with Im u ≤ 0."""
        log_scale, nu, factors, values = self.scale.log(), ball(self.power.nu), self.brackets, []
        for u in inverses:
            exponent = nu * (log_scale - lower_log(u))
            for kappa, e in factors:
                exponent += e * (kappa / u).log1p()
            values.append(exponent.exp() * self._borel(self.model, u) if self.model else exponent.exp())
        return values

    def _borel(self, model: Mixture, u: Ball) -> Ball:
        """x G(x) at the centre of u, where it can be made sharp, widened by its slope."""
        goal, extra = ctx.prec, SPARE
        if not u.mid().imag < 0:
            return acb("nan")
        while True:
            with ctx.workprec(goal + extra):
                total, areas = acb(0), _areas(self.ar, model, extra)
                for term, area in zip(model.terms, areas, strict=True):
                    z = -u.mid() / (self.scale * ball(term.c))
                    total -= area * z.exp() * z.expint(acb(ball(1 + term.gamma))) / ball(term.c)
            if total.rel_accuracy_bits() >= goal or extra > 50 * goal:
                break
            extra *= 3
        clearance = _clearance(Disc(u.mid(), 2 * u.rad()))
        return total + around(2 * u.rad() * self.scale * _turned(self.ar, model) / clearance**2)

    def bracket_bound(self, least: Ball) -> Ball:
        """A bound of |Π (1 + κ a)^e| for |u| ≥ ``least``, also for complex κ and e; NaN if that is within a |κ|."""
        return prod(((1 - abs(kappa) / least).log() * -abs(e)).exp() for kappa, e in self.brackets) * arb(1)

    def power_bound(self, least: Ball, most: Ball) -> Ball:
        """The largest |x^ν| for |u| between these."""
        return (self.scale / (least if self.power.nu > 0 else most)) ** ball(self.power.nu)

    def bound(self, disc: Disc) -> Ball | None:
        """The largest modulus on a disc, or None if the function may be singular there."""
        least, most = disc.least, disc.most
        size = self.power_bound(least, most)
        if all(2 * abs(kappa) < least for kappa, _ in self.brackets):
            size *= self.bracket_bound(least)
        else:
            for kappa, e in self.brackets:
                shifted = Disc(disc.centre + kappa, disc.radius)
                # With a complex exponent the modulus would depend on the sheet.
                if not (isinstance(e, arb) and shifted.least > shifted.most / 8):
                    return None
                size *= (shifted.most / least if e > 0 else shifted.least / most) ** e
        if self.model is None:
            return size
        clearance = _clearance(disc)
        return (
            size * self.scale * _turned(self.ar, self.model) / clearance
            if clearance > disc.radius / 8
            else None
        )

    def bound_near(self, chart: Chart | None, L: Ball, radius: Ball) -> Ball | None:
        """The largest modulus on a disc of L, or None if the chart does not cover it."""
        disc = chart.image(L, radius) if chart else None
        return None if disc is None else self.bound(disc)

    def bound_below(self, least: Ball, most: Ball) -> Ball:
        """The largest modulus for Im u ≤ -``least`` and |u| ≤ ``most``."""
        size = self.power_bound(least, most) * self.bracket_bound(least)
        return size * self.scale * absolute_moment(self.model, 1) / least if self.model else size

    def series(self, length: int) -> list[Ball]:
        """The power without its a^ν, as a series in a."""
        total = acb_poly([self.scale ** ball(self.power.nu)])
        for kappa, e in self.brackets:
            binomial = [acb(1)]
            for k in range(length - 1):
                binomial.append(binomial[-1] * kappa * (e - k) / (k + 1))
            total = (total * acb_poly(binomial)).truncate(length)
        return [c.real for c in total.coeffs()]

    def beyond(self, u: Ball, least_p: Ball) -> Ball:
        """Statement 12: (1/π) Im ∫ f dL along the real axis from this u on, which is ∫ x^ν (…) P(1/x) dL."""
        if self.model is None:
            return arb(0)
        total = arb(0)
        for weight, gamma, c in self.model.terms:
            order = ball(1 + gamma - self.power.nu)
            total += (
                abs(ball(weight)) * ball(c) ** order * (u / (self.scale * ball(c))).lower().gamma_upper(order)
            )
        return arb(
            0, self.scale * total * self.bracket_bound(u) / least_p / abs(sum(map(_area, self.model.terms)))
        )


@cached
def _areas(ar: Arithmetic, model: Mixture, extra: int) -> list[Ball]:
    with ar.finer(extra):
        return [_area(term) / sum(map(_area, model.terms)) for term in model.terms]


@cached
def _turned(ar: Arithmetic, model: Mixture) -> Ball:
    """A bound of ∫ |P| |dt| along the ray arg t = π/4."""
    pairs = zip(model.terms, _areas(ar, model, 0), strict=True)
    return sum(abs(area) * arb(2) ** ball((1 + term.gamma) / 2) for term, area in pairs)


def _clearance(disc: Disc) -> Ball:
    """A lower bound of the distance to the ray arg u = π/4, along which G's integral is taken."""
    u = disc.centre
    distance = abs(u) if u.imag + u.real < 0 else abs(u.imag - u.real) / arb(2).sqrt()
    return (distance - disc.radius).lower().max(0)
