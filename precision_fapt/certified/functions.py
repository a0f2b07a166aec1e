"""Powers and one-loop Borel sums in balls, each with a bound of its modulus on a rectangle."""

from dataclasses import dataclass

from flint import acb, arb, ctx

from precision_fapt.analytic.functions import Power
from precision_fapt.certified.coupling import (
    Ball,
    Moduli,
    inverse_coupling,
    moduli,
    norm_factor,
    two_loop_term,
)
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.qcd.running import Running
from precision_fapt.resummation.models import Mixture, Term


def term_area(term: Term, n: int = 1) -> Ball:
    """∫ t^(n-1) × a term of a mixture."""
    order = ball(term.gamma + n)
    return ball(term.weight) * order.gamma() * ball(term.c) ** order


def moment(model: Mixture, n: int) -> Ball:
    """d̃_n."""
    return sum(term_area(term, n) for term in model.terms) / sum(map(term_area, model.terms))


@dataclass(frozen=True)
class Enclosed:
    """x^ν (1 + c_1 a)^ν1 for one running, times x G(x) if there is a model (one loop only)."""

    power: Power
    running: Running
    model: Mixture | None = None

    @property
    def scale(self) -> Ball:
        return norm_factor(self.power.norm, self.running.nf)

    def at(self, points: list[Ball]) -> list[Ball]:
        """The values at points with Im L < 0."""
        scale, nu, nu1, c = self.scale, ball(self.power.nu), ball(self.power.nu1), two_loop_term(self.running)
        values = []
        for L in points:
            u = inverse_coupling(self.running, L)
            exponent = nu * (scale.log() - u.log())
            if self.power.bracket(self.running):
                exponent += nu1 * (c / u).log1p()
            values.append(exponent.exp() * (self._borel(self.model, L) if self.model else 1))
        return values

    def _borel(self, model: Mixture, L: Ball) -> Ball:
        """x G(x) at the centre of L, where it can be made sharp, widened by its slope."""
        goal, extra = ctx.prec, 32
        while True:
            with ctx.workprec(goal + extra):
                total = acb(0)
                for term in model.terms:
                    z = -L.mid() / (self.scale * ball(term.c))
                    total -= term_area(term) * z.exp() * z.expint(acb(ball(1 + term.gamma))) / ball(term.c)
                total /= sum(map(term_area, model.terms))
            if total.rel_accuracy_bits() >= goal or extra > 50 * goal:
                break
            extra *= 3
        spread = arb(0, 2 * L.rad() * self._borel_bound(model, L) / _clearance(L))
        return total + acb(spread, spread)

    def _borel_bound(self, model: Mixture, box: Ball) -> Ball:
        turned = sum(abs(term_area(term)) * arb(2) ** ball((1 + term.gamma) / 2) for term in model.terms)
        return self.scale * turned / abs(sum(map(term_area, model.terms))) / _clearance(box)

    def power_bound(self, bounds: Moduli) -> Ball:
        """The largest |x^ν (1 + c_1 a)^ν1| for these bounds of |1/a|."""
        nu, nu1 = self.power.nu, self.power.nu1
        reach = two_loop_term(self.running) / bounds.least
        bracket = 1 + reach if nu1 > 0 else (1 - reach).max(0.5)
        return (self.scale / (bounds.least if nu > 0 else bounds.most)) ** ball(nu) * bracket ** ball(nu1)

    def bound(self, box: Ball, closed: bool = False) -> Ball | None:
        """The largest modulus on a rectangle, or None if the function may be singular there."""
        bounds = moduli(self.running, box, closed)
        if bounds is None or (self.model and not _clearance(box) > box.rad() / 8):
            return None
        return self.power_bound(bounds) * (self._borel_bound(self.model, box) if self.model else 1)

    def bound_on_cut(self, reach: Ball) -> Ball:
        """The largest modulus on Im L = -π for |Re L| ≤ ``reach``. It grows at most as (reach + 7)^-ν."""
        size = self.power_bound(Moduli(arb.pi(), 2 * reach + 14))
        return size * (self._borel_bound(self.model, acb(0, -arb.pi())) if self.model else 1)

    def power_correction(self, L: Ball) -> Ball:
        """(1/π) Im ∫ of the function along the real axis from L > 0: ∫ x^ν P(1/x) dL."""
        if not self.model:
            return arb(0)
        total = arb(0)
        for weight, gamma, c in self.model.terms:
            order = ball(1 + gamma - self.power.nu)
            total += ball(weight) * ball(c) ** order * (L / (self.scale * ball(c))).gamma_upper(order)
        return self.scale * total / sum(map(term_area, self.model.terms))


def _clearance(box: Ball) -> Ball:
    """A lower bound of the distance to the ray arg L = π/4, along which G's integral is taken."""
    across, along = (box.imag - box.real) / arb(2).sqrt(), box.imag + box.real
    return box.abs_lower() if along < 0 else across.abs_lower()
