"""Enclosures of the derivatives in L of a function of the coupling: the polynomials of its flow, in balls."""

from dataclasses import replace
from fractions import Fraction

from flint import acb, arb, arb_poly

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.physics.analytic.derivative import Flow, all_polynomials
from precision_fapt.physics.certified.functions import Enclosed, areas
from precision_fapt.physics.resummation.borel import Borel


@cached
def _summands(ar: Arithmetic, g: Enclosed, order: int) -> list[tuple[arb_poly, Enclosed]]:
    """∂^order g as Σ Q(a) h(a): each polynomial Q, and its function h, which has the lowered bracket."""
    power = g.power
    flow = Flow(g.beta.c, g.x_over_a, power.bracket(g.running), power.nu1, ball)
    lowered = replace(
        g, power=replace(power, nu1=power.nu1 - order if flow.kappa else Fraction(0)), model=None
    )
    if g.model is None:
        return [(arb_poly(all_polynomials(power, order, flow)[power]), lowered)]
    summands = []
    for term, share in zip(g.model.terms, areas(ar, g.model, 0), strict=True):
        alone = g.model.alone(term)
        for h, Q in all_polynomials(Borel(power, alone), order, flow).items():
            summands.append(
                (arb_poly(Q) * share, replace(lowered, model=alone if isinstance(h, Borel) else None))
            )
    return summands


def derivative_at(g: Enclosed, order: int, inverses: list[acb]) -> list[acb]:
    """∂^order g at each u = 1/a of ``inverses``, which must have Im u ≤ 0."""
    if not order:
        return g.at(inverses)
    totals = [acb(0)] * len(inverses)
    for Q, h in _summands(g.ar, g, order):
        totals = [
            total + Q(1 / u) * value for total, u, value in zip(totals, inverses, h.at(inverses), strict=True)
        ]
    return totals


def as_powers(g: Enclosed, order: int) -> list[tuple[arb, Enclosed]]:
    """∂^order of a power, as a sum of multiples of powers."""
    if not order:
        return [(arb(1), g)]
    ((Q, h),) = _summands(g.ar, g, order)
    terms = [(j, q) for j, q in enumerate(Q.coeffs()) if not q.is_zero()]
    return [(q / g.x_over_a**j, replace(h, power=h.power.times_x(j))) for j, q in terms]
