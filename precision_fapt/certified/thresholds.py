"""Λ of each flavour theory in balls, with each matching."""

from flint import acb, arb

from precision_fapt.certified.charts import inverse_coupling
from precision_fapt.certified.constants import Ball, coefficient, constants, horner, norm_factor
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.qcd.scheme import Lambda, Scheme


def alpha_s(ar: Arithmetic, scheme: Scheme, nf: int, log_Q2: Ball) -> Ball:
    """α_s of a flavour theory, or NaN if it is not known to be real and positive."""
    u = inverse_coupling(ar, scheme.running(nf), acb(log_Q2 - log_lambda(ar, scheme, nf))).real
    return norm_factor("alpha_s", nf) / u if u > 0 else arb("nan")


@cached
def log_lambda(ar: Arithmetic, scheme: Scheme, nf: int) -> Ball:
    """ln Λ²."""
    anchor = scheme.anchor
    assert anchor is not None
    if anchor.nf != nf:
        crossing = scheme.path(anchor.nf, nf)[-1]
        log_Q2 = ball(crossing.scale**2).log()
        start = alpha_s(ar, scheme, crossing.before, log_Q2)
        step, _ = crossing.series(lambda exact, n: coefficient(ar, exact, n), arb(1))
        start *= horner(step, start / arb.pi())
    elif isinstance(anchor, Lambda):
        return ball(anchor.value**2).log()
    else:
        log_Q2, start = ball(anchor.Q2).log(), ball(anchor.value)
    known, u = constants(ar, scheme.running(nf)), norm_factor("alpha_s", nf) / start
    # The real coupling comes down from u = ∞ as far as the largest real root, or zero.
    is_physical = u > 0 and all(u > root.real or not root.imag.contains(0) for root in known.roots)
    return log_Q2 - known.log_of_scale(acb(u)).real if is_physical else arb("nan")
