"""Which check holds each route to another, and the checks of those routes that have none elsewhere."""

from fnmatch import fnmatchcase

from mpmath import mp

from precision_fapt import (
    alpha_s,
    euclidean,
    evaluate,
    gamma2,
    inna_range,
    lambda_from_r_ratio,
    minkowski,
    nna_coefficient,
    pole_mass,
)
from precision_fapt.physics.qcd.coefficients import BETA
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import CHECKS, Keywords, check, grid

from ..tools import coefficient, finer, number, on_flint, run_of
from .every_route import ROUTES

#: Patterns of "quantity: route". A test confirms that the checks of a route run all of its code.
CHECKED_BY = {
    "coupling/differential-equation": ["coupling: complex"],
    "matching/rundec": ["alpha-s: exact", "alpha-s: series", "lambda: *"],
    "matching/inverse": ["alpha-s: inverse"],
    "matching/running-mass": ["running-mass: exact", "invariant-mass: exact"],
    "solutions/rate": ["coupling: iterative", "coupling: pade", "alpha-s: expanded"],
    "solutions/lambda": ["alpha-s: expanded"],
    "solutions/anchored": ["alpha-s: anchored"],
    "matching/anchor": ["alpha-s: anchored", "alpha-s: expanded"],
    "solutions/mass": ["*-mass: expanded"],
    "solutions/cancellation": ["minkowski: contours"],
    "coupling/landau-point": ["landau-point: *"],
    "poles/cut": ["rho: *", "euclidean: dispersion integral, *"],
    "poles/dispersion": ["euclidean: pole sum", "euclidean: pole sum, complex"],
    "poles/interpolation": ["*: dense scan", "sum: Borel, dense scan"],
    "poles/dense-scales": ["euclidean: dense scan along a scale"],
    "poles/complex-scale": ["adler: resummed"],
    "thresholds/euclidean": [
        "euclidean: dispersion integral",
        "adler: resummed",
        "adler: truncated",
        "adler: active",
    ],
    "thresholds/minkowski": ["minkowski: thresholds", "gamma3: thresholds"],
    "contours/cancellation": ["minkowski: series in a", "gamma2: circle", "gamma3: fixed n_f"],
    "contours/gap": ["landau-cut: *", "gamma2: beside a singularity"],
    "contours/gamma4": ["gamma4: *"],
    "images/own-function": ["minkowski: own function"],
    "logarithms/difference-quotient": ["*, logarithm", "fopt: truncated"],
    "derivatives/difference-quotient": ["*derivative"],
    "fopt/columns-sum": ["fopt: whole column"],
    "fopt/schemes": ["scheme-sum: *"],
    "scales/by-hand": ["scheme-sum: *", "tau-moment: *"],
    "tau/weights": ["tau-moment: fopt", "tau-moment: cipt"],
    "tau/fapt-circle": ["tau-moment: fapt"],
    "resummation/asymptotic": ["sum: truncated"],
    "resummation/one-loop": ["sum: Borel, *", "sum: paper, *"],
    "resummation/global-minkowski": ["sum: paper, Eq. (B7)", "r-ratio: resummed", "r-ratio: fixed n_f"],
    "resummation/global-euclidean": ["sum: paper, Eq. (B2b)"],
    "resummation/two-loop": ["sum: paper, Eq. (D1?)"],
    "resummation/two-loop-global": ["sum: paper, Eq. (D24)*"],
    "models/own-function": ["sum: own model"],
    "models/own-series-by-hand": ["sum: own series"],
    "models/moments": ["moment: *", "generating-function: P"],
    "models/fractional": ["generating-function: P_ν*"],
    "models/fits": ["fit: *"],
    "models/large-beta0": ["coefficient: nna*"],
    "constants/adlerpy": ["coefficient: known"],
    "models/invariants": ["coefficient: pms", "coefficient: fac"],
    "observables/higgs": ["higgs-width: resummed", "higgs-width: truncated"],
    "observables/vector": [
        "adler: truncated",
        "r-ratio: resummed",
        "r-ratio: truncated",
        "r-ratio: active",
        "r-ratio: fixed n_f",
    ],
    "flavours/frozen-mass": ["higgs-width: running mass", "higgs-width: above the top"],
    "flavours/fixed": ["r-ratio: fixed n_f"],
    "flavours/active": ["*: active"],
    "flavours/adler": ["adler: active"],
    "beta/definition": ["coupling: given beta*"],
    "fixed-order/observables": ["higgs-width: fopt", "adler: fopt", "r-ratio: fopt"],
    "routes/corners": ["euclidean: own function", "gamma2: bent circle", "sum: Borel, steep power"],
    "routes/equations": ["pole-mass: *", "lambda-from-r: *", "coefficient: inna-*"],
}


def checks_of_routes() -> dict[tuple[str, str], list[str]]:
    """The checks that exist and are named for each quantity and route."""
    return {
        (quantity, route): [
            id
            for id, patterns in CHECKED_BY.items()
            if id in CHECKS and any(fnmatchcase(f"{quantity}: {route}", pattern) for pattern in patterns)
        ]
        for quantity, routes in ROUTES.items()
        for route in routes
    }


@check("coverage/routes")
def every_route_has_a_check(point: Keywords) -> Finding:
    """Each route to each quantity has a check against another route, a closed form or an outside value."""
    routes = checks_of_routes()
    missing = [": ".join(route) for route, ids in routes.items() if not ids]
    return holds(not missing, ", ".join(missing) or "none missing", note=f"of {len(routes)} routes")


@check("routes/corners", "(11), (24), (27)", grid(loops=2, dps=12))
def routes_for_corners(point: Keywords) -> dict[str, Finding]:
    """A caller's function is the same power; a circle bent round a peak is 𝔄; a steep sum is its proved value."""
    power: Keywords = {"nf": 4, "norm": "alpha_s", **on_flint(point)}
    peak: Keywords = power | {"L": "1e-12", "nu": "7.5", "loops": 1}
    steep: Keywords = power | {"L": "2.3", "nu": "-8.5", "d0": "0.4", "d1": "1.9", "model": "higgs:0.7,0.4"}
    return {
        "own function": agree(
            euclidean("1.7", f=lambda x: 3 * x * mp.sqrt(x), **power), 3 * euclidean("1.7", "1.5", **power)
        ),
        "bent circle": agree(gamma2(**peak), minkowski(**peak)),
        "steep power, proved": agree(
            evaluate("sum", **steep).value, evaluate("sum", certify=True, **steep).value
        ),
    }


@check("routes/equations", "(C5), (E1), (E2)")
def results_obey_their_equations(point: Keywords) -> dict[str, Finding]:
    """The pole mass and the Λ from R, put back into their equations, solve them; INNA is NNA times its factors."""
    fine = finer(run_of(point), 3)
    five: Keywords = {"alpha_s_mz": "0.121", "loops": 2, **fine}
    found = {}
    for name, at_pole in (("α_s at the pole", True), ("α_s at m̄", False)):
        pole = pole_mass("4.3", coupling_at_pole=at_pole, **five)
        x = alpha_s(pole if at_pole else "4.3", nf=5, **five) / mp.pi
        found[name] = agree((number("4.3") / pole) ** 2, 1 - 8 * x / 3 - number("13.234") * x**2)
    x = (
        alpha_s("91.1876", nf=5, loops=2, Lambda=lambda_from_r_ratio("1.043", loops=2, **fine), **fine)
        / mp.pi
    )
    found["Λ from R"] = agree(1 + x + number("1.4097") * x**2, number("1.043"))
    _, c1, c2, c3 = (coefficient(b, 4) / coefficient(BETA[0], 4) ** k for k, b in enumerate(BETA[:4], 1))
    for n, centre, width in ((3, 1, c1), (4, 1 + c1, c2), (5, 1 + c1 + c1**2 + c2, c3)):
        ends, nna = inna_range("scalar", n, 4, **fine), nna_coefficient("scalar", n, 4, **fine)
        for side, end, sign in zip(("lower", "upper"), ends, (-1, 1), strict=True):
            found[f"INNA, n = {n}, {side}"] = agree(end, (centre + sign * width) * nna)
    return found
