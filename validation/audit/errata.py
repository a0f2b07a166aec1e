"""The formulas of arXiv:1004.4125 that cannot be copied as they stand: each fails so, and holds as amended."""

from typing import Any

from mpmath import mp

from precision_fapt import coupling, fopt_matrix, minkowski, moment, series_sum
from precision_fapt.physics.resummation.paper_two_loop import w_by_d12
from precision_fapt.suite.findings import GLUE_DIGITS, Finding, agree, erratum, misread
from precision_fapt.suite.registry import Keywords, check

from ..checks.fopt import identical, symbols
from ..checks.resummation import VECTOR, two_loop_w
from ..tools import on_flint

_DIGITS = 10


def _run(point: Keywords) -> Keywords:
    return {"dps": _DIGITS + 2, "engine": point["engine"]}


def _equal(ours: Any, other: Any) -> Finding:
    """To the same digits in every run: a misprint of a few percent would pass for right at one digit."""
    with mp.workdps(_DIGITS + GLUE_DIGITS):
        return agree(ours, other)


@check("errata/eq-6", "(6)")
def no_factor_in_the_column(point: Keywords) -> dict[str, Finding]:
    """The one-loop column sums to 𝔄_n without the factor 1/4^n."""
    n, L, beta0 = 2, 30, mp.mpf(9) / 4
    a_s = coupling(L, norm="alpha_s/pi", **_run(point))
    step = -((a_s * mp.pi * beta0) ** 2)
    column = a_s**n * mp.fsum(mp.binomial(n - 1 + 2 * m, 2 * m) * step**m / (2 * m + 1) for m in range(12))
    image = minkowski(L, n, norm="alpha_s/pi", **_run(point))
    found = erratum(_equal(column / 4**n, image), _equal(column, image), "the factor 1/4^n is spurious")
    return {"Eq. (6)": found}


@check("errata/eq-14d", "(14)")
def one_power_of_the_coupling(point: Keywords) -> dict[str, Finding]:
    """The correction to 𝔄_4 stands at a_s^6, not at a_s^8."""
    pi2, b0, *_ = symbols()
    T, printed = fopt_matrix(8, loops=5), -10 * pi2 * b0**2 / 3
    note = "read (a_s π β0)² for (a_s² π β0)²"
    return {"Eq. (14d)": erratum(identical(T[8, 4], printed), identical(T[6, 4], printed), note)}


@check("errata/eq-a5", "(A5)")
def the_expansion_alternates(point: Keywords) -> dict[str, Finding]:
    """The expansion of a_s^n(Q²) about μ² needs (-1)^m."""
    n, a = 3, coupling(20, **_run(point))
    exact = coupling(21, **_run(point)) ** n
    printed, corrected = (
        a**n * mp.fsum(mp.binomial(n - 1 + m, m) * (s * a) ** m for m in range(20)) for s in (1, -1)
    )
    return {"Eq. (A5)": erratum(_equal(printed, exact), _equal(corrected, exact), "(-1)^m is missing")}


@check("errata/eq-b2", "(B2), (B7)")
def a_series_in_alpha_s_over_pi(point: Keywords) -> dict[str, Finding]:
    """(B2) and (B7) are right for a series in α_s; Eqs. (41) and (48), in α_s/π, need them rescaled."""
    found, note = {}, "for Eqs. (41) and (48), read d1/π for d1 and t/(π β_f) for t/β_f"
    for name, nu, model in (("Eq. (B2)", 0, VECTOR), ("Eq. (B7)", 1, "higgs:2.43,-0.52")):
        place = {
            "L": 12,
            "nu": nu,
            "model": model,
            "space": "minkowski",
            "nf": "global",
            **on_flint(_run(point)),
        }
        meant = series_sum(**place, norm="alpha_s/pi") * mp.pi**nu
        printed = series_sum(**place, norm="alpha_s", route="paper")
        rescaled = series_sum(**place, norm="alpha_s/pi", route="paper") * mp.pi**nu
        as_it_stands = _equal(printed, series_sum(**place, norm="alpha_s"))
        mistaken = misread(_equal(printed, meant), _equal(rescaled, meant), note)
        found[name] = mistaken if as_it_stands.verdict == "pass" else as_it_stands
    return found


@check("errata/eq-d14", "(D14)")
def sign_of_the_nu_term(point: Keywords) -> dict[str, Finding]:
    """The term c1 ν/(t z) has the wrong sign; shown before the average over t, at L = 9 and t = 2.3."""
    place: Keywords = {"space": "minkowski", "nu": "24/23", "L": 9, "t": "2.3", **_run(point)}
    printed, corrected = (_equal(*two_loop_w(place, w_by_d12, sign)) for sign in (-1, 1))
    return {"Eq. (D14)": erratum(printed, corrected, "read - c1 ν/(t z) for + c1 ν/(t z)")}


@check("errata/eq-d16", "(D16)")
def weight_of_the_series(point: Keywords) -> dict[str, Finding]:
    """The series that (D17) resums has the weights ⟨⟨t^n⟩⟩; shown at L = 400, where 10 terms suffice."""
    place: Keywords = {"L": 400, "nu1": "1.86", "nf": 5, "loops": 2, **_run(point)}
    terms: list[Any] = [
        moment("higgs:2.43,-0.52", n + 1, **_run(point)) * minkowski(nu=n + 2, **place) for n in range(10)
    ]
    resummed = series_sum(nu=1, d0=0, space="minkowski", **place)
    printed = mp.fsum((-1) ** n * term / mp.factorial(n) for n, term in enumerate(terms))
    note = "read ⟨⟨t^n⟩⟩ for ⟨⟨(-t)^n⟩⟩/n!"
    return {"Eq. (D16)": erratum(_equal(printed, resummed), _equal(mp.fsum(terms), resummed), note)}
