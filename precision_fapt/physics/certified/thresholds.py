"""Λ of each flavour theory in balls, with each matching."""

from functools import partial

from flint import acb, arb

from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.physics.certified.charts import inverse_coupling
from precision_fapt.physics.certified.constants import Ball, coefficient, constants, horner, norm_factor
from precision_fapt.physics.qcd.crossing import Crossing, solved
from precision_fapt.physics.qcd.scheme import Lambda, Scheme

_HALVINGS = 20


def alpha_s(ar: Arithmetic, scheme: Scheme, nf: int, log_Q2: Ball) -> Ball:
    """α_s of a flavour theory, or NaN if it is not known to be real and positive."""
    u = inverse_coupling(ar, scheme.running(nf), acb(log_Q2 - log_lambda(ar, scheme, nf))).real
    return norm_factor("alpha_s", nf) / u if u > 0 else arb("nan")


def _stepped(ar: Arithmetic, crossing: Crossing, x: Ball) -> Ball:
    """α_s/π after a threshold."""
    log = 2 * ball(crossing.scale / crossing.mass).log()
    series, _ = (crossing.reverse if crossing.is_inverse else crossing).series(partial(coefficient, ar), log)
    if not crossing.is_inverse:
        return x * horner(series, x)
    guess = solved(ar, [c.mid() for c in series], x.mid()) if x.is_finite() else None
    if guess is None:
        return arb("nan")
    # One step of the interval Newton method. It holds a root if it stays inside the ball that it started from.
    slopes, miss = [n * c for n, c in enumerate(series, 1)], x - guess * horner(series, guess)
    around = arb(guess, 4 * (miss / horner(slopes, guess)).abs_upper() + guess * arb(2) ** -ar.bits)
    root = guess + miss / horner(slopes, around)
    return (
        root
        if around.contains(root) and _is_positive(slopes, arb(0), around.upper(), _HALVINGS)
        else arb("nan")
    )


def _is_positive(polynomial: list[Ball], lower: Ball, upper: Ball, halvings: int) -> bool:
    if horner(polynomial, lower.union(upper)) > 0:
        return True
    middle = ((lower + upper) / 2).mid()
    return halvings > 0 and all(
        _is_positive(polynomial, *ends, halvings - 1) for ends in ((lower, middle), (middle, upper))
    )


@cached
def log_lambda(ar: Arithmetic, scheme: Scheme, nf: int) -> Ball:
    """ln Λ²."""
    anchor = scheme.anchor
    assert anchor is not None
    if anchor.nf != nf:
        crossing = scheme.path(anchor.nf, nf)[-1]
        log_Q2 = ball(crossing.scale**2).log()
        start = arb.pi() * _stepped(ar, crossing, alpha_s(ar, scheme, crossing.before, log_Q2) / arb.pi())
    elif isinstance(anchor, Lambda):
        return ball(anchor.value**2).log()
    else:
        log_Q2, start = ball(anchor.Q2).log(), ball(anchor.value)
    known, u = constants(ar, scheme.running(nf)), norm_factor("alpha_s", nf) / start
    # The real coupling comes down from u = ∞ as far as the largest real root, or zero.
    is_physical = u > 0 and all(u > root.real or not root.imag.contains(0) for root in known.roots)
    return log_Q2 - known.log_of_scale(acb(u)).real if is_physical else arb("nan")
