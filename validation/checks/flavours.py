"""The observables at a fixed n_f, and with coefficients that follow the flavours."""

from fractions import Fraction
from itertools import pairwise
from typing import Any

from mpmath import mp

from precision_fapt import (
    adler,
    alpha_s,
    evaluate,
    higgs_width,
    known_coefficient,
    matched_lambdas,
    r_ratio,
    rho,
    running_mass,
)
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import FLAVOURS, LOOPS, finer, number, on_flint, run_of

_MASSES = (Fraction("1.3"), Fraction("4.2"), Fraction(170))
_SCHEME: Keywords = {"alpha_s_mz": "0.118", "masses": _MASSES, "matching": "msbar"}


def _by_circle(channel: str, Q: Any, theory: Keywords, order: int) -> Any:
    """R, or R_S/m̄², of one flavour theory in CIPT."""
    given: Keywords = {"nf": theory["nf"], "loops": theory["loops"], "order": order, **run_of(theory)}
    return evaluate("scheme-sum", channel=channel, scheme="cipt", alpha_s=alpha_s(Q, **theory), **given).value


def _born(mh: int) -> Any:
    return 3 * number("1.1663787e-5") * mh / (4 * mp.sqrt(2) * mp.pi)


@check("flavours/fixed", "(24), (37), (48)", grid(nf=[4, 6], loops=4), grid(nf=FLAVOURS, loops=LOOPS))
def observables_at_a_fixed_nf(point: Keywords) -> dict[str, Finding]:
    """At a fixed n_f, R and the width are the sums of CIPT on the circle, with m̄ from the running mass."""
    ours: Keywords = point | {"Lambda": "0.2", "coefficients": "active", "order": 4}
    theory: Keywords = on_flint(finer(point, 3)) | {"Lambda": "0.2"}
    width = _born(125) * running_mass(Q=125, mass=4, **theory) ** 2 * _by_circle("scalar", 125, theory, 4)
    return {
        "R": agree(r_ratio(Q=30, **ours), _by_circle("vector", 30, theory, 4)),
        "width": agree(higgs_width(125, mass=4, **ours), width),
    }


@check("flavours/active", "(18), (37), (48)", grid(loops=4, order=3), grid(loops=LOOPS, order=[1, 4]))
def coefficients_of_each_region(point: Keywords) -> dict[str, Finding]:
    """With active coefficients, each region adds the difference of its own theory's circles at its two ends."""
    order, fine = point.pop("order"), on_flint(finer(point, 5))
    Lambda = matched_lambdas(**_SCHEME, **fine)
    scheme: Keywords = _SCHEME | fine | {"nf": "global"}
    ours: Keywords = _SCHEME | point | {"coefficients": "active", "order": order}

    def by_regions(channel: str, ends: list[Any]) -> Any:
        total = 0
        for nf, (lower, upper) in enumerate(pairwise([*ends, None]), 7 - len(ends)):
            theory: Keywords = fine | {"nf": nf, "Lambda": Lambda[nf]}
            for Q, sign in ((lower, 1), (upper, -1)) if upper else ((lower, 1),):
                start = running_mass(Q=lower, mass="4.2", **scheme)
                mass = running_mass(Q=Q, mass=start, mass_at=lower, **theory) if channel == "scalar" else 1
                total += sign * mass**2 * _by_circle(channel, Q, theory, order)
        return total

    return {
        "R": agree(r_ratio(Q=3, **ours), by_regions("vector", [3, *_MASSES[1:]])),
        "width": agree(
            higgs_width(125, mass="4.2", **ours), _born(125) * by_regions("scalar", [125, _MASSES[2]])
        ),
    }


@check("flavours/adler", "(11), (48)", grid(Q=[3], loops=3, dps=15), grid(Q=[1, 30, 500], loops=[1, 5]))
def active_adler_function_on_the_cut(point: Keywords) -> Finding:
    """On the cut, the Adler function with active coefficients has the ρ of the series of that region's n_f."""
    Q = point.pop("Q")
    nf, fine = 3 + sum(mass < Q for mass in _MASSES), finer(point, 3)
    terms = (
        known_coefficient("vector", n, nf, **run_of(fine))
        * rho(Q=Q, nu=n, nf="global", norm="alpha_s/pi", **_SCHEME, **fine)
        for n in (1, 2)
    )
    beside = adler(
        f"-{Q * Q}-1e-{fine['dps'] + 5}i", coefficients="active", order=2, **_SCHEME, **on_flint(fine)
    )
    return agree(beside.imag / mp.pi, mp.fsum(terms))
