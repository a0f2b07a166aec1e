"""The one-loop 𝒜_ν in four forms, at a fixed precision and with no guard digits.

Each special function is correctly rounded for the rounded argument that it is given, as in an ideal
library. What is lost is therefore the formula's fault, and no library can do better.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple

from flint import acb, ctx
from mpmath import mp

from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import rational
from precision_fapt.numerics.flint_engine import ball, exact_ball, midpoint
from precision_fapt.physics.analytic.dispersion import dispersion_integral
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.running import Running

#: The series is given up where it needs more terms than this.
_MOST_TERMS = 3000


class Evaluation(NamedTuple):
    """A value, and the size of what had to cancel, or was moved by rounding, per unit of rounding."""

    value: Any
    exposure: Any


def _ideal(function: Callable[[], Any]) -> Any:
    """A function of balls, correctly rounded to mpmath's precision; NaN where it has no value."""
    for extra in (40, 400, 4000):
        with ctx.workprec(mp.prec + extra):
            value = function()
        if value.is_finite() and (value.is_exact() or value.rel_accuracy_bits() > mp.prec + 8):
            return +midpoint(value)
    return mp.nan


def polylogarithm(L: Any, nu: Fraction) -> Evaluation:
    """L^-ν - Li_(1-ν)(e^-L)/Γ(ν). Rounding e^-L moves L by one unit of rounding, however small L is."""
    if not L:
        return Evaluation(mp.nan, mp.inf)
    z = mp.exp(-L)
    pole = _ideal(lambda: acb(exact_ball(L)) ** -ball(nu))
    remainder = _ideal(lambda: acb(exact_ball(z)).polylog(acb(ball(1 - nu)))) / _ideal(
        lambda: ball(nu).gamma()
    )
    # Only the real parts survive, and those of L^-ν and its slope carry cos πν for L < 0.
    size = abs(pole.real)
    return Evaluation(
        (pole - remainder).real, size * (1 + mp.mpf(nu) / abs(L)) + abs(remainder.real if z != 1 else 0)
    )


def hurwitz(L: Any, nu: Fraction) -> Evaluation:
    """-2 Re[(2πi)^-ν ζ(ν, 1 + L/2πi)], which has a pole in its imaginary part at ν = 1."""
    turn = 2j * mp.pi
    argument = 1 + L / turn
    front = _ideal(lambda: exact_ball(turn) ** -ball(nu))
    zeta = _ideal(lambda: acb(ball(nu)).zeta(exact_ball(argument)))
    return Evaluation(
        -2 * (front * zeta).real, 2 * (abs(front.real * zeta.real) + abs(front.imag * zeta.imag))
    )


@lru_cache(maxsize=_MOST_TERMS)
def _zeta(argument: Fraction, bits: int) -> Any:
    return _ideal(lambda: ball(argument).zeta())


def series(L: Any, nu: Fraction) -> Evaluation:
    """-(1/Γ(ν)) Σ ζ(1 - ν - r) (-L)^r/r!, for |L| < 2π."""
    if L and mp.log(2 * mp.pi / abs(L), 2) * _MOST_TERMS < 2 * mp.prec:
        return Evaluation(mp.nan, mp.inf)
    total, exposure, power, last = mp.zero, mp.zero, mp.one, mp.inf
    for r in count():
        term = _zeta(1 - nu - r, mp.prec) * power
        total, exposure, power = total + term, exposure + abs(term), power * -L / (r + 1)
        if abs(term) + last <= mp.eps * exposure or r == _MOST_TERMS:
            break
        last = abs(term)
    gamma = _ideal(lambda: ball(nu).gamma())
    return Evaluation(-total / gamma, exposure / gamma)


def dispersion(L: Any, nu: Fraction) -> Evaluation:
    """The defining integral in the variable L, by Gauss quadrature, with 𝔄 taken out in closed form."""
    with working("mpmath", mp.prec) as ar:
        value = dispersion_integral(ar, Power(nu), Running(3, 1), rational(L)).value
    return Evaluation(+value, abs(value) + abs(mp.mpc(L, mp.pi)) ** -mp.mpf(nu))


FORMS = {"polylogarithm": polylogarithm, "Hurwitz": hurwitz, "series": series, "dispersion": dispersion}
