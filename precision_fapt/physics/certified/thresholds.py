"""α_s and Λ of each flavour theory in balls, matched across the thresholds.

docs/certification.md has the argument, under "Thresholds".
"""

from functools import partial

from flint import acb, arb

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.flint_engine import as_ball, as_number, ball
from precision_fapt.physics.certified.charts import inverse_coupling
from precision_fapt.physics.certified.constants import beta_in_balls, coefficient, horner, norm_factor
from precision_fapt.physics.qcd.crossing import Crossing, solved
from precision_fapt.physics.qcd.scheme import Lambda, Scheme

#: An interval is halved at most this many times to show that a polynomial is positive on it.
_MOST_HALVINGS = 20


def alpha_s(ar: Arithmetic, scheme: Scheme, nf: int, log_Q2: arb) -> arb:
    """α_s of the theory with ``nf`` flavours, or NaN if it is not known to be real and positive."""
    u = inverse_coupling(ar, scheme.running(nf), acb(log_Q2 - log_lambda(ar, scheme, nf))).real
    return norm_factor("alpha_s", nf) / u if u > 0 else arb("nan")


def _matched(ar: Arithmetic, crossing: Crossing, x: arb) -> arb:
    """α_s/π after a threshold, from its value x before."""
    log = 2 * ball(crossing.scale / crossing.mass).log()
    direct = crossing.reverse if crossing.is_inverse else crossing
    series, _ = direct.series(partial(coefficient, ar), log)
    return _inverted(ar, series, x) if crossing.is_inverse else x * horner(series, x)


def _inverted(ar: Arithmetic, series: list[arb], x: arb) -> arb:
    """The y at which y × series(y) reaches x on its rise from zero, or NaN if that is not proved."""
    found = solved(ar, list(map(as_number, series)), as_number(x)) if x.is_finite() else None
    if found is None:
        return arb("nan")
    guess: arb = as_ball(found)
    derivative = [n * c for n, c in enumerate(series, 1)]
    miss = x - guess * horner(series, guess)
    # One step of the interval Newton method. It holds a root if it stays inside the ball that it started from.
    start = arb(guess, 4 * (miss / horner(derivative, guess)).abs_upper() + guess * arb(2) ** -ar.bits)
    root = guess + miss / horner(derivative, start)
    if start.contains(root) and _is_positive(derivative, arb(0), start.upper(), _MOST_HALVINGS):
        return root
    return arb("nan")


def _is_positive(polynomial: list[arb], lower: arb, upper: arb, halvings: int) -> bool:
    """Whether the polynomial is proved positive from ``lower`` to ``upper``, with at most so many ``halvings``."""
    if horner(polynomial, lower.union(upper)) > 0:
        return True
    middle = ((lower + upper) / 2).mid()
    return (
        halvings > 0
        and _is_positive(polynomial, lower, middle, halvings - 1)
        and _is_positive(polynomial, middle, upper, halvings - 1)
    )


@cached
def log_lambda(ar: Arithmetic, scheme: Scheme, nf: int) -> arb:
    """ln Λ² of the theory with ``nf`` flavours, matched threshold by threshold from the scheme's given Λ or α_s."""
    anchor = scheme.anchor
    assert anchor is not None
    if anchor.nf != nf:
        crossing = scheme.path(anchor.nf, nf)[-1]
        log_Q2 = ball(crossing.scale**2).log()
        before = alpha_s(ar, scheme, crossing.before, log_Q2)
        coupling = arb.pi() * _matched(ar, crossing, before / arb.pi())
    elif isinstance(anchor, Lambda):
        return ball(anchor.value**2).log()
    else:
        log_Q2 = ball(anchor.Q2).log()
        coupling = ball(anchor.value)
    beta = beta_in_balls(ar, scheme.running(nf))
    u = norm_factor("alpha_s", nf) / coupling
    # The real coupling comes down from u = ∞ as far as the largest real root, or zero.
    is_physical = u > 0 and all(u > root.real or not root.imag.contains(0) for root in beta.roots)
    return log_Q2 - beta.log_of_scale(acb(u)).real if is_physical else arb("nan")
