"""Derivatives in L of a function of the coupling. At a fixed n_f they commute with taking an image.

As ∂ = d/dL = -a p(a) θ with θ = a d/da, each derivative of f has the form

    ∂^K f = (1 + κ a)^-K Σ Q_g(a) g(a),

where 1 + κ a is the bracket of f, and the Q_g are polynomials. The g are f itself and the few simpler functions
that θ makes of it, such as those with fewer logarithms.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Generic, NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Polynomial, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import log2_sum
from precision_fapt.numerics.guards import ROUNDING, SPARE
from precision_fapt.numerics.number_types import N
from precision_fapt.numerics.quadrature import Samples
from precision_fapt.physics.analytic.functions import Couplings, Expandable, Function, Power, norm_factor
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.running import Running

#: The highest order.
MAX_DERIVATIVE = 40
#: The polynomials get this many more bits, as terms of both signs may meet in each step.
_GUARD = SPARE + 4 * MAX_DERIVATIVE


class Flow(NamedTuple, Generic[N]):
    """What ∂ needs to know of the coupling, in any kind of number."""

    #: The coefficients of p: 1, c_1, c_2, …
    c: Sequence[N]
    x_over_a: N
    #: The κ and the ν1 of the bracket.
    kappa: Fraction
    nu1: Fraction
    #: It makes such a number of a fraction.
    number: Callable[[Fraction], N]


def _plus(first: list[N], second: list[N], shift: int) -> list[N]:
    """first + a^shift × second, for polynomials in a."""
    zero = 0 * second[0]
    return [x + y for x, y in zip_longest(first, [zero] * shift + second, fillvalue=zero)]


def _times(polynomial: list[N], short: Sequence[N]) -> list[N]:
    """The product with a short polynomial that starts at 1."""
    product = polynomial
    for shift, c in enumerate(short[1:], 1):
        product = _plus(product, [c * q for q in polynomial], shift)
    return product


def next_polynomials(
    polynomials: dict[Expandable, list[N]], order: int, flow: Flow[N]
) -> dict[Expandable, list[N]]:
    """From the Q_g of the derivative of this order, those of the next."""
    number = flow.number
    # These are the polynomials of -a θ Σ Q_g g, with the bracket held fixed.
    raised: dict[Expandable, list[N]] = defaultdict(list)
    for g, Q in polynomials.items():
        exponent, terms = g.slope()
        # From the exponent that is nearest to zero, so that none of them cancels.
        whole = round(exponent)
        nearest = number(whole - exponent)
        raised[g] = _plus(raised[g], [q * (nearest - j) for j, q in enumerate(Q, whole)], 1)
        for weight, other, over_x in terms:
            factor = number(-weight) / flow.x_over_a if over_x else number(-weight)
            raised[other] = _plus(raised[other], [factor * q for q in Q], 0 if over_x else 1)
    if flow.kappa:
        bracket = [number(Fraction(1)), number(flow.kappa)]
        raised = {g: _times(Q, bracket) for g, Q in raised.items()}
        of_bracket = number((order - flow.nu1) * flow.kappa)
        for g, Q in polynomials.items():
            raised[g] = _plus(raised[g], [of_bracket * q for q in Q], 2)
    return {g: _times(Q, flow.c) for g, Q in raised.items()}


def all_polynomials(f: Expandable, order: int, flow: Flow[N]) -> dict[Expandable, list[N]]:
    """The Q_g of ∂^order f."""
    polynomials = {f: [flow.number(Fraction(1))]}
    for lower in range(order):
        polynomials = next_polynomials(polynomials, lower, flow)
    return polynomials


@dataclass(frozen=True)
class Derivative(Function):
    """∂^order of the function ``of``, along the exact solution of the β function."""

    of: Expandable
    order: int
    #: Only a function with a `Slope` has derivatives, and a caller's has none.
    is_trusted = True

    @property
    def lower(self) -> "Expandable | Derivative":
        """The function whose first derivative this is."""
        return derivative(self.of, self.order - 1)

    @property
    def growth(self) -> int:
        return self.of.growth

    @property
    def leading_power(self) -> Fraction:
        return self.of.leading_power + self.order

    @property
    def logarithm(self) -> tuple[int, str]:
        return self.of.logarithm

    @property
    def steepness(self) -> float:
        return log2_sum(self.of.steepness, math.log2(self.order))

    def peaks(self, ar: Arithmetic, running: Running) -> list[complex]:
        return self.of.peaks(ar, running)

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        log2_a = _log2_moduli(ar, at)
        total = ar.vector(0 * a for a in at.a)
        errors = []
        for g, Q, sizes in _summands(ar, self, at.running):
            values, noise = g.sample(ar, at)
            total += ar.vector(map(Q, at.a)) * values
            for value, size_of_a in zip(values, log2_a, strict=True):
                # The terms of Q may cancel, so the largest of them sets the error.
                largest = max((size + j * size_of_a for j, size in sizes), default=-math.inf)
                rounding = ar.mag(value) - ar.bits + at.loss + self.steepness + ROUNDING
                errors.append(largest + log2_sum(noise, rounding))
        error = max(errors) + math.log2(len(errors) / len(at.a))
        power = self.of.plain_power
        if not power.bracket(at.running):
            return Samples(total, error)
        brackets, _ = Power(Fraction(0), Fraction(-self.order)).sample(ar, at)
        return Samples(total * brackets, error + ar.largest(brackets) + ROUNDING)


@cached
def _log2_moduli(ar: Arithmetic, at: Couplings) -> list[float]:
    """log2 |a|, more finely than `Arithmetic.mag` has it, since high powers magnify its error."""
    return [float(ar.log(abs(a))) / math.log(2) for a in at.a]


def derivative(f: Expandable, order: int) -> Expandable | Derivative:
    """∂^order f."""
    return Derivative(f, order) if order else f


@cached
def _polynomials(ar: Arithmetic, f: Expandable, order: int, running: Running) -> dict[Expandable, list[Real]]:
    """The Q_g of ∂^order f. Each order starts from the one before, which a Taylor series needs too."""
    if not order:
        return {g: [weight] for weight, g in f.parts(ar)}
    power = f.plain_power
    x_over_a = norm_factor(ar, power.norm, running.nf)
    flow = Flow(beta(ar, running).c, x_over_a, power.bracket(running), power.nu1, ar.real)
    return next_polynomials(_polynomials(ar, f, order - 1, running), order - 1, flow)


class _Summand(NamedTuple):
    """One Q_g g."""

    g: Expandable
    Q: Polynomial
    #: For each power of a that Q has, log2 of its coefficient times their number.
    sizes: list[tuple[int, float]]


@cached
def _summands(ar: Arithmetic, f: Derivative, running: Running) -> list[_Summand]:
    with ar.finer(_GUARD + f.of.expansion_loss) as fine:
        polynomials = _polynomials(fine, f.of, f.order, running)
    summands = []
    for g, Q in polynomials.items():
        mags = [(j, size) for j, size in enumerate(map(ar.mag, Q)) if size > -math.inf]
        sizes = [(j, size + math.log2(len(mags))) for j, size in mags]
        summands.append(_Summand(g, ar.polynomial(Q), sizes))
    return summands


def at_one_loop(f: Derivative) -> list[tuple[Fraction, Power]]:
    """The one-loop derivative of a power, exactly: (a/x)^order times the sum of these multiples of powers."""
    one = Fraction(1)
    polynomials = all_polynomials(f.of, f.order, Flow([one], one, Fraction(0), Fraction(0), Fraction))
    return [(Q[f.order], g.plain_power.times_x(f.order)) for g, Q in polynomials.items() if Q[f.order]]
