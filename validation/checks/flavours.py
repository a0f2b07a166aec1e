"""The observables at a fixed n_f, and with coefficients that follow the flavours."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from mpmath import mp

from precision_fapt import (
    adler,
    alpha_s,
    evaluate,
    gamma2,
    higgs_width,
    known_coefficient,
    matched_lambdas,
    r_ratio,
    rho,
    running_mass,
)
from precision_fapt.physics.qcd.coefficients import BETA, GAMMA
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import FLAVOURS, LOOPS, coefficient, finer, number, on_flint, run_of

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


@check("flavours/mass-below-b", "(37)", grid(loops=4, order=2, dps=15), grid(loops=LOOPS, order=4))
def mass_given_with_four_flavours(point: Keywords) -> Finding:
    """With active coefficients, a mass given below the b threshold gives the width of that mass run to 10 GeV."""
    running: Keywords = _SCHEME | finer(run_of(point), 3) | {"loops": point["loops"], "nf": "global"}
    above = running_mass(Q=10, mass="4.5", mass_at=3, **running)
    ours: Keywords = _SCHEME | point | {"coefficients": "active"}
    return agree(
        higgs_width(125, mass="4.5", mass_at=3, **ours), higgs_width(125, mass=above, mass_at=10, **ours)
    )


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


def _five_flavour_factor(loops: int, terms: int) -> Callable[[Any], Any]:
    """m̄²/m̂² as a function of α_s, from ``terms`` terms of γ_m/β in partial fractions."""
    beta, gamma = ([coefficient(c, 5) for c in series[: min(loops, terms)]] for series in (BETA, GAMMA))
    poles = [
        (
            root,
            2
            * mp.polyval(gamma, root, asc=True)
            / (root * mp.polyval(beta, root, derivative=True, asc=True)[1]),
        )
        for root in mp.polyroots(beta, asc=True, extraprec=mp.prec)
    ]
    nu0 = 2 * gamma[0] / beta[0]
    return lambda x: x**nu0 * mp.fprod((1 - x / (4 * mp.pi * root)) ** residue for root, residue in poles)


@check("flavours/frozen-mass", "(37), (42), (D5)", grid(given=["mass", "mhat"], loops=4, dps=10))
def five_flavour_mass_in_other_regions(point: Keywords) -> dict[str, Finding]:
    """Above the top and below the b, the default width is the circle over the five-flavour mass factor, by hand."""
    given, fine = point.pop("given"), on_flint(finer(point, 4))
    factor, Lambda = (
        _five_flavour_factor(point["loops"], 5 if given == "mass" else 2),
        matched_lambdas(**_SCHEME, **fine),
    )
    mass: Keywords = {"mass": "2.9", "mass_at": 70} if given == "mass" else {"mhat": "7.6"}
    mhat_squared = (
        number("2.9") ** 2 / factor(alpha_s(70, **_SCHEME, **fine)).real
        if given == "mass"
        else number("7.6") ** 2
    )

    def ours(mh: int) -> Any:
        return higgs_width(mh, order=1, **mass, **_SCHEME, **finer(point, 2)) / _born(mh)

    def circle(mh: int, nf: int) -> Any:
        def f(x: Any) -> Any:
            return factor(x) * (1 + 17 * x / (3 * mp.pi))

        return mhat_squared * gamma2(Q=mh, nf=nf, Lambda=Lambda[nf], f=f, norm="alpha_s", **fine)

    return {
        "six flavours": agree(ours(400), circle(400, 6)),
        "four flavours": agree(ours(2) - ours(4), circle(2, 4) - circle(4, 4)),
    }


_PROVED = [
    *grid(quantity="higgs-width", mh=300, mass="3.1", mass_at=40, nf=["global", 4], coefficients="known"),
    *grid(quantity="higgs-width", mh=110, mhat="7.7", series="1.3,4.1,19", d1="2.2"),
    *grid(quantity=["adler", "r-ratio"], Q=7, nf=5, coefficients="known", d1="1.4"),
]


@check(
    "certified/observables", "(37), (48)", [point | {"loops": 3, "order": 3, "dps": 15} for point in _PROVED]
)
def proved_observables(point: Keywords) -> Finding:
    """The proved observables, with a running mass, calculated coefficients or a series, are the estimated ones."""
    quantity = point.pop("quantity")
    estimated, proved = (
        evaluate(quantity, certify=proof, **_SCHEME, **point).value for proof in (False, True)
    )
    return agree(estimated, proved)
