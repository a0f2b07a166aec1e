"""The closed forms against the defining integrals: Eqs. (11), (15) and (16) of arXiv:1004.4125."""

import shlex
from fractions import Fraction
from functools import cache
from typing import Any

from mpmath import mp

from precision_fapt import coupling, euclidean, evaluate, gamma3, minkowski, rho
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, beta_coefficients, c_coefficients, finer, number, run_of, stored
from .poles import by_dispersion

_ALL_L = [-300, -3, "-1e-50", 0, "1e-50", 2, "1e6"]


@check(
    "images/minkowski",
    "(11)",
    grid(loops=LOOPS, nu=["0.5", "2.5"], L=[-7, 0])
    + grid(loops=2, nf=5, nu="24/23", nu1="1.86", L=[-3, "1e6"]),
    grid(loops=LOOPS, nf=[3, 6], nu=["0.01", "1", "1.0000000000000000000000001", "12.5"], L=_ALL_L),
)
def minkowski_is_its_integral(point: Keywords) -> Finding:
    """The antiderivative in a, which gives 𝔄, equals the integral of ρ to infinity."""
    return agree(minkowski(**point), -gamma3(**point))


@check(
    "images/euclidean",
    "(11)",
    grid(nu=["-1.5", "0.5", "1", "24/23", "4"], L=[-3, 0, "1e-50", 8]),
    grid(nu=["-7.3", "0.01", "0.9999999999999999999999999", "2", "50"], L=_ALL_L),
)
def one_loop_euclidean_is_its_integral(point: Keywords) -> Finding:
    """At one loop the sum over poles, which gives 𝒜, equals the dispersion integral."""
    return agree(euclidean(**point), by_dispersion(point))


@cache
def _zeta(s: Any, bits: int) -> Any:
    """Every L has the same coefficients."""
    return mp.zeta(s)


@check("images/one-loop-forms", "(11)", grid(nu=["0.5", "24/23", "3.7"], L=["-2", "-0.01", "0.5", "3"]))
def one_loop_forms_agree(point: Keywords) -> dict[str, Finding]:
    """The polylogarithm, the Hurwitz ζ function and the series in L all give 𝒜_ν."""
    L, nu, ours = number(point["L"]), number(point["nu"]), euclidean(**point)
    turn = 2j * mp.pi
    terms = int(mp.dps / mp.log10(2 * mp.pi / abs(L))) + 10
    series = mp.fsum(_zeta(1 - nu - r, mp.prec) * (-L) ** r / mp.factorial(r) for r in range(terms))
    return {
        "polylogarithm": agree(ours, mp.re(L**-nu - mp.polylog(1 - nu, mp.exp(-L)) / mp.gamma(nu))),
        "Hurwitz": agree(ours, -2 * mp.re(turn**-nu * mp.zeta(nu, 1 + L / turn))),
        "series": agree(ours, -series / mp.gamma(nu)),
    }


@check("images/elementary", "(15), (16)", grid(nf=4, L=[-3, "0.001", 5]))
def elementary_forms(point: Keywords) -> dict[str, Finding]:
    """The one-loop couplings of the first power, as printed, and 𝒜_-1 = L."""
    L, beta_f = number(point["L"]), beta_coefficients(4, 1)[0] / (4 * mp.pi)
    return {
        "a": agree(coupling(**point), 1 / L),
        "𝒜": agree(euclidean(**point), 1 / L - 1 / mp.expm1(L)),
        "𝔄": agree(minkowski(**point), mp.acos(L / mp.hypot(L, mp.pi)) / mp.pi),
        "ρ": agree(rho(**point), 1 / (L**2 + mp.pi**2)),
        "ρ of α_s": agree(rho(**point, norm="alpha_s"), 1 / (beta_f * (L**2 + mp.pi**2))),
        "𝒜 of α_s^2.5": agree(
            euclidean(**point, nu="2.5", norm="alpha_s"), euclidean(**point, nu="2.5") / beta_f**2.5
        ),
        "𝒜_-1": agree(euclidean(**point, nu=-1), L),
    }


@check(
    "images/hypergeometric", "(11)", grid(loops=2, nu=["-1.5", "24/23", "3.5"], nu1=[0, "1.86"], L=[-5, 4])
)
def two_loop_minkowski_is_hypergeometric(point: Keywords) -> Finding:
    """At two loops ℬ = Im[a^(ν-1) 2F1(1 - ν1, ν - 1; ν; -c1 a)]/(π (ν - 1)), for negative ν too."""
    nu, nu1, c1 = number(point["nu"]), number(point["nu1"]), c_coefficients(3, 2)[1]
    a = coupling(mp.mpc(point["L"], -mp.pi), loops=2, **finer(run_of(point), 5))
    return agree(
        minkowski(**point),
        mp.im(a ** (nu - 1) * mp.hyp2f1(1 - nu1, nu - 1, nu, -c1 * a)) / (mp.pi * (nu - 1)),
    )


@check("images/partial-fractions", "(11)", grid(loops=[3, 4, 5], L=[-5, 4]))
def first_power_by_partial_fractions(point: Keywords) -> Finding:
    """𝔄_1 = (1/π) Im[ln a + Σ ln(1 - a/x_i)/(x_i p'(x_i))] over the roots of p."""
    c = c_coefficients(3, point["loops"])
    a = coupling(mp.mpc(point["L"], -mp.pi), loops=point["loops"], **finer(run_of(point), 5))
    roots = mp.polyroots(c, asc=True, maxsteps=200, extraprec=mp.prec)
    logs = (mp.log(1 - a / x) / (x * mp.polyval(c, x, derivative=True, asc=True)[1]) for x in roots)
    return agree(minkowski(**point), mp.im(mp.log(a) + mp.fsum(logs)) / mp.pi)


@check("images/own-function", "(D7)", grid(L=3, t=["2", "20"]))
def image_of_a_pole(point: Keywords) -> Finding:
    """At one loop the image of a/(1 - t a), given as a caller's function, is 𝔄_1[L - t]."""
    t = Fraction(point["t"])
    ours = minkowski(point["L"], f=lambda a: a / (1 - t * a), **run_of(point))
    return agree(ours, minkowski(point["L"] - t, **run_of(point)))


REFERENCE_VALUES = {row["fapt eval arguments"]: row["value"] for row in stored("reference_values.csv")}


@check("images/reference-values", "(11), (37), (41), (48)", grid(eval=list(REFERENCE_VALUES)))
def conventions_are_pinned(point: Keywords) -> Finding:
    """Values that were computed to 36 digits for this project, by a separate method, pin the conventions."""
    quantity, *words = shlex.split(point["eval"])
    inputs: Keywords = {
        option.removeprefix("--").replace("-", "_"): value
        for option, value in zip(words[::2], words[1::2], strict=True)
    }
    ours = evaluate(quantity, **inputs, **finer(run_of(point), 1)).value
    return agree(ours, number(REFERENCE_VALUES[point["eval"]]), digits=34)
