"""The one-loop 𝒜_ν in four forms: functions of an mpf L and ν, as a user would write them, with no guard digits.

Each special function is correctly rounded for the rounded argument that it is given, as in an ideal
library. What is lost is therefore the formula's fault, and no library can do better.

Each form has an *exposure*, which predicts its error: the size of what has to cancel or is moved by rounding, in units
of one rounding. It is infinite where the form has no value.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq
from mpmath import mp

from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import rational
from precision_fapt.numerics.flint_engine import ball, exact_ball, midpoint
from precision_fapt.physics.analytic.dispersion import dispersion_integral
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.running import Running

#: The series is given up where it needs more terms than this.
_MOST_TERMS = 3000


class Form(NamedTuple):
    """A formula, and its exposure. Both take L and ν at the working precision."""

    function: Callable[[Any, Any], Any]
    exposure: Callable[[Any, Any], Any]


def _ideal(function: Callable[[], Any]) -> Any:
    """A function of balls, correctly rounded to mpmath's precision; NaN where it has no value."""
    for extra in (40, 400, 4000):
        with ctx.workprec(mp.prec + extra):
            value = function()
        if value.is_finite() and (value.is_exact() or value.rel_accuracy_bits() > mp.prec + 8):
            return +midpoint(value)
    return mp.nan


def _gamma(nu: Any) -> Any:
    return _ideal(lambda: exact_ball(nu).gamma())


def _pole(L: Any, nu: Any) -> Any:
    """The real part of L^-ν, which left of zero has the factor cos πν."""
    turns = fmpq(*rational(nu if L < 0 else 0).as_integer_ratio())
    return _ideal(lambda: exact_ball(abs(L)) ** -exact_ball(nu) * arb.cos_pi_fmpq(turns))


def polylogarithm(L: Any, nu: Any) -> Any:
    """The real part of L^-ν - Li_(1-ν)(e^-L)/Γ(ν)."""
    z = mp.exp(-L)
    if z == 1:
        return mp.nan
    remainder = _ideal(lambda: acb(exact_ball(z)).polylog(acb(1 - exact_ball(nu))).real)
    return _pole(L, nu) - remainder / _gamma(nu)


def _polylogarithm_exposure(L: Any, nu: Any) -> Any:
    """Two terms of the size of the pole cancel; and rounding e^-L moves L by one rounding, however small L is."""
    if mp.exp(-L) == 1:
        return mp.inf
    return abs(_pole(L, nu)) * (2 + nu / abs(L))


def _hurwitz_factors(L: Any, nu: Any) -> tuple[Any, Any]:
    turn = 2j * mp.pi
    argument = 1 + L / turn
    front = _ideal(lambda: exact_ball(turn) ** -exact_ball(nu))
    return front, _ideal(lambda: acb(exact_ball(nu)).zeta(exact_ball(argument)))


def hurwitz(L: Any, nu: Any) -> Any:
    """-2 Re[(2πi)^-ν ζ(ν, 1 + L/2πi)], which has a pole in its imaginary part at ν = 1."""
    front, zeta = _hurwitz_factors(L, nu)
    return -2 * (front * zeta).real


def _hurwitz_exposure(L: Any, nu: Any) -> Any:
    """The two products of the real part may cancel, and the power ν magnifies the rounding of π."""
    front, zeta = _hurwitz_factors(L, nu)
    size = 2 * (abs(front.real * zeta.real) + abs(front.imag * zeta.imag))
    return mp.inf if mp.isnan(size) else size * max(nu, 1)


@lru_cache(maxsize=_MOST_TERMS)
def _zeta(argument: Fraction, bits: int) -> Any:
    return _ideal(lambda: ball(argument).zeta())


def _series_terms(L: Any, nu: Any) -> Iterator[Any]:
    """ζ(1 - ν - r) (-L)^r/r!, until two in a row no longer count; a NaN if that would take too long."""
    if L and mp.log(2 * mp.pi / abs(L), 2) * _MOST_TERMS < 2 * mp.prec:
        yield mp.nan
        return
    first_argument = 1 - rational(nu)
    power = mp.one
    size = mp.zero
    last = mp.inf
    for r in range(_MOST_TERMS):
        term = _zeta(first_argument - r, mp.prec) * power
        yield term
        size += abs(term)
        if abs(term) + last <= mp.eps * size:
            return
        last = abs(term)
        power = power * -L / (r + 1)
    yield mp.nan


def series(L: Any, nu: Any) -> Any:
    """-(1/Γ(ν)) Σ ζ(1 - ν - r) (-L)^r/r!, for |L| < 2π."""
    return -sum(_series_terms(L, nu)) / _gamma(nu)


def _series_exposure(L: Any, nu: Any) -> Any:
    """The terms may cancel, and the r-th has been rounded r times."""
    size = sum(abs(term) * mp.sqrt(r + 1) for r, term in enumerate(_series_terms(L, nu)))
    return mp.inf if mp.isnan(size) else size / _gamma(nu)


def dispersion(L: Any, nu: Any) -> Any:
    """The defining integral in the variable L, by Gauss quadrature, with 𝔄 taken out in closed form."""
    with working("mpmath", mp.prec) as ar:
        value = dispersion_integral(ar, Power(rational(nu)), Running(3, 1), rational(L)).value
    return +value


def _dispersion_exposure(L: Any, nu: Any) -> Any:
    """The density oscillates. The kernel damps what it is at L = 0, where it is largest, by e^-|L|."""
    return abs(mp.mpc(L, mp.pi)) ** -nu + mp.exp(-abs(L)) * mp.pi**-nu


FORMS = {
    "polylogarithm": Form(polylogarithm, _polylogarithm_exposure),
    "Hurwitz": Form(hurwitz, _hurwitz_exposure),
    "series": Form(series, _series_exposure),
    "dispersion": Form(dispersion, _dispersion_exposure),
}
