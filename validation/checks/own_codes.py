"""What it takes to state another code: its own coefficients of the β function, and plain fixed order."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import (
    adler,
    alpha_s,
    compare_schemes,
    coupling,
    euclidean,
    gamma3,
    higgs_width,
    invariant_mass,
    known_coefficient,
    minkowski,
    r_ratio,
    rho,
    running_mass,
    series_sum,
)
from precision_fapt.physics.qcd.coefficients import BETA, b0
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import finer, number, on_flint, run_of

#: A rounded c1; a double and a fourfold root; an infrared fixed point; and the scheme of 't Hooft at four loops.
_BETAS = ["0.74", "1,1/4", "2,3/2,1/2,1/16", "0.79,-0.97", "0.79,0,0"]


@check("beta/definition", "(A1)", grid(beta=_BETAS))
def coupling_solves_the_given_equation(point: Keywords) -> dict[str, Finding]:
    """With given coefficients, L = 1/a + c1 ln a + O(a) and da/dL = -a² p(a): a quadrature in a leads back to L."""
    c = [1, *map(number, point["beta"].split(",")), 0]

    def log_of_scale(a: complex) -> complex:
        # 1/(t² p) - 1/t² + c1/t, with the poles at t = 0 cancelled by hand.
        regular = [c[1] * c[k + 1] - c[k + 2] for k in range(len(c) - 2)]
        integral = mp.quad(lambda t: mp.polyval(regular, t, asc=True) / mp.polyval(c, t, asc=True), [0, a])
        return 1 / a + c[1] * mp.log(a) - integral

    points = {"real": mp.mpf(2), "on the cut": mp.mpc(-1, -3.25)}
    return {name: agree(log_of_scale(coupling(L, **finer(point, 2))), L) for name, L in points.items()}


@check("beta/ms-bar", "(A1)", grid(nf=[3, 6], loops=3), grid(nf=[4, 5], loops=[2, 3]))
def given_ms_bar_coefficients_change_nothing(point: Keywords) -> dict[str, Finding]:
    """Given as ``beta``, the MS-bar coefficients take another solver to the same values."""
    nf = point["nf"]
    beta = [BETA[k].rational(nf) / b0(nf) ** (k + 1) for k in range(1, point["loops"])]
    power: Keywords = {"nu": "24/23", "nu1": "1.86"}
    cases: dict[str, tuple[Callable[..., Any], int, Keywords]] = {
        "α_s": (alpha_s, 3, {"alpha_s": "0.2", "Q_from": 5}),
        "ρ": (rho, -1, power),
        "𝔄": (minkowski, -1, power),
        "𝒜": (euclidean, -1, power),
    }
    return {
        name: agree(function(at, beta=beta, **inputs, **point), function(at, **inputs, **on_flint(point)))
        for name, (function, at, inputs) in cases.items()
    }


@check("beta/routes", "(11), (22)", grid(beta=_BETAS[1:4], dps=12), grid(beta=_BETAS))
def routes_agree_with_given_coefficients(point: Keywords) -> dict[str, Finding]:
    """With given coefficients too, the series of 𝔄 and the poles of 𝒜 agree with quadratures along the cut."""
    run = on_flint(point)
    one_term: Keywords = {"nu": 0, "d0": 0, "model": "mixture:1,0,1e-40"}
    return {
        "𝔄": agree(minkowski(-1, nu="1.5", **point), -gamma3(-1, nu="1.5", **run)),
        "𝒜": agree(euclidean(-1, nu=2, **point), euclidean(-1, f=_square, **run)),
        "sum": agree(series_sum(-1, space="minkowski", **one_term, **run), minkowski(-1, **run), digits=12),
    }


def _square(a: complex) -> complex:
    return a * a


@check("fixed-order/observables", "(37), (46)", grid(Q=[3, 125], loops=4), grid(Q=[1.2, 300], loops=[2, 5]))
def fixed_order_from_its_parts(point: Keywords) -> dict[str, Finding]:
    """In FOPT the observables are the plain series of the active flavours, with α_s and m̄ at the point."""
    Q = Fraction(str(point["Q"]))
    scheme: Keywords = {"loops": point["loops"], "alpha_s_mz": "0.118", "masses": "1.27,4.18,162.5"}
    scheme["matching"] = "msbar"
    run = run_of(point)
    fine = finer(run, 3)
    nf = 3 + sum(Fraction(mass) <= Q for mass in scheme["masses"].split(","))
    at_point = alpha_s(Q, **scheme, **fine)
    d = [1, *(known_coefficient("vector", n, nf, **fine) for n in range(1, 5))]
    vector, scalar = (
        compare_schemes(channel, at_point, nf=nf, loops=point["loops"], **on_flint(fine))["fopt"][-1]
        for channel in ("vector", "scalar")
    )
    mass = running_mass(Q=Q, mass="4.18", nf="global", **scheme, **fine)
    mhat = invariant_mass("4.18", **scheme, **fine)
    born = 3 * number("1.1663787e-5") * number(Q) * mass**2 / (4 * mp.sqrt(2) * mp.pi)
    return {
        "Adler": agree(
            adler(Q**2, scheme="fopt", **scheme, **run), mp.polyval(d, at_point / mp.pi, asc=True)
        ),
        "R": agree(r_ratio(Q**2, scheme="fopt", **scheme, **run), vector),
        "width": agree(higgs_width(Q, mass="4.18", scheme="fopt", **scheme, **run), born * scalar),
        "width from m̂": agree(higgs_width(Q, mhat=mhat, scheme="fopt", **scheme, **run), born * scalar),
    }
