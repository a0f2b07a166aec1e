"""Each quantity, by each of its routes, on both engines. Elsewhere a costly route may be left to flint."""

from collections.abc import Iterator
from typing import Any

from mpmath import mp

from precision_fapt import evaluate, scan
from precision_fapt.numerics.engines import engines_used, working
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import unguarded

_DIGITS = 5
#: The paper's sums are integrals inside integrals. They run once, with this many bits.
_NESTED_BITS = 28

_POWER = {"L": "2.5", "nu": "1.3", "loops": 2}
_THRESHOLDS = {"nf": "global", "masses": "1.65,inf,inf"}
_SUM = {"L": 3, "nu": 0, "model": "mixture:1,0,0.5", "d0": 0}
_MINKOWSKI = _SUM | {"space": "minkowski"}
_PAPER = {"route": "paper"}
_ACTIVE = {"coefficients": "active", "order": 2}
_DENSE = {"L": "0.1:1.9:99"}
_MASS = {"mass": "4.2", "alpha_s": "0.22", "Q_from": 5, "loops": 3}


@unguarded
def _own_f(a: Any) -> Any:
    return a / (1 + a)


@unguarded
def _own_model(t: Any) -> Any:
    return t * mp.exp(-t)


def _by(option: str, words: str, **inputs: Any) -> dict[str, Keywords]:
    return {word: inputs | {option: word} for word in words.split()}


def _series(**inputs: Any) -> dict[str, Keywords]:
    return {"resummed": inputs, "truncated": inputs | {"order": 2}}


#: For each quantity, the inputs that take it down each of its routes.
ROUTES: dict[str, dict[str, Keywords]] = {
    "alpha-s": _by("solution", "exact expanded anchored", Q=3, loops=3)
    | _by("downward", "series inverse", Q=1, loops=4),
    "coupling": {
        "complex": {"L": "-1+2i", "loops": 3},
        "iterative": {"L": 3, "loops": 2, "solution": "iterative"},
        "pade": {"L": 3, "loops": 3, "solution": "pade"},
        "derivative": {"L": "-1+2i", "loops": 3, "derivative": 2},
        "given beta": {"L": 3, "beta": "0.7,0.3"},
        "given beta, complex": {"L": "-1-4i", "beta": "0.7,0.3"},
    },
    "rho": {"fixed n_f": _POWER, "thresholds": _POWER | _THRESHOLDS},
    "euclidean": {
        "pole sum": _POWER,
        "pole sum, logarithm": _POWER | {"log": 2},
        "pole sum, derivative": _POWER | {"derivative": 2},
        "pole sum, complex": _POWER | {"L": "1+2i"},
        "dispersion integral": {"L": "2.5", **_THRESHOLDS},
        "dispersion integral, complex": {"L": "1+2i", **_THRESHOLDS},
        "dispersion integral, beside the cut": {"L": "1+3.1i", **_THRESHOLDS},
        "own function": {"L": "2.5", "f": _own_f},
        "dense scan": _POWER | _DENSE,
        "dense scan along a scale": {"Q": "1.3:2.4:99", "Lambda": "0.3"},
    },
    "minkowski": {
        "series in a": _POWER,
        "series in a, logarithm": _POWER | {"log": 2},
        "density, derivative": _POWER | {"derivative": 2},
        "thresholds": _POWER | _THRESHOLDS,
        "contours": _POWER | {"solution": "expanded"},
        "own function": {"L": "2.5", "f": _own_f},
    },
    "gamma2": {
        "circle": _POWER,
        "beside a singularity": {"L": "1e-3", "nu": "1.3"},
        "bent circle": {"L": "1e-12", "nu": "7.5"},
    },
    "gamma3": {"fixed n_f": _POWER | {"nu1": "0.7"}, "thresholds": _POWER | _THRESHOLDS},
    "gamma4": {"circle": _POWER},
    "landau-cut": {"one loop": {"L": -1, "nu": "1.3"}, "two loops": _POWER | {"L": -1}},
    "fopt": {"whole column": _POWER | {"L": 12}, "truncated": _POWER | {"order": 4, "log": 1}},
    "sum": {
        "truncated": _SUM | {"order": 2},
        "Borel, Euclidean": _SUM | {"route": "borel", "space": "euclidean"},
        "Borel, Minkowski": _MINKOWSKI,
        "Borel, steep power": _SUM | {"nu": "-8.5"},
        "Borel, dense scan": _SUM | _DENSE,
        "derivative": _SUM | {"derivative": 2},
        "own model": _MINKOWSKI | {"model": _own_model},
        "own series": {"L": 9, "series": "1,3,15", "family": "higgs"},
        "paper, Eq. (30)": _SUM | _PAPER,
        "paper, Eq. (32)": _MINKOWSKI | _PAPER | {"nu": 1},
        "paper, Eq. (B2b)": _SUM | _PAPER | _THRESHOLDS,
        "paper, Eq. (B7)": _MINKOWSKI | _PAPER | _THRESHOLDS | {"nu": 1},
        "paper, Eq. (D14)": _SUM | _PAPER | {"loops": 2, "nu": 1},
        "paper, Eq. (D18)": _MINKOWSKI | _PAPER | {"loops": 2, "nu": 1, "nu1": 1},
        "paper, Eq. (D24)": _SUM | _PAPER | _THRESHOLDS | {"loops": 2},
        "paper, Eq. (D24), Minkowski": _MINKOWSKI | _PAPER | _THRESHOLDS | {"loops": 2, "L": 5},
    },
    "higgs-width": _series(mh=125)
    | {
        "running mass": {"mh": 125, "mass": "4.2", "order": 1, "loops": 2},
        "above the top": {"mh": 400, "mass": "4.2", "order": 1, "loops": 2},
        "active": {"mh": 125, **_ACTIVE},
        "fopt": {"mh": 125, "mass": "4.2", "scheme": "fopt", "loops": 2},
    },
    "adler": _series(Q2=3) | {"active": {"Q2": 3, **_ACTIVE}, "fopt": {"Q2": 3, "scheme": "fopt"}},
    "r-ratio": _series(s=3)
    | {"active": {"s": 3, **_ACTIVE}, "fixed n_f": {"s": 3, "nf": 4, "Lambda": "0.2"}}
    | {"fopt": {"s": 3, "scheme": "fopt"}},
    "tau-moment": _by("scheme", "fopt cipt fapt", alpha_s="0.3", loops=2, xi=2),
    "scheme-sum": _by("scheme", "fopt cipt fapt", channel="scalar", alpha_s="0.2", loops=2, xi=2),
    "landau-point": {"closed form": {"loops": 3}},
    "lambda": {"matched": {"alpha_s_mz": "0.118", "nf": 4, "loops": 3}},
    "lambda-from-r": {"Eq. (E2)": {"ratio": "1.04", "loops": 2}},
    "running-mass": _by("mass_solution", "exact expanded", Q=200, **_MASS),
    "invariant-mass": _by("mass_solution", "exact expanded", **_MASS),
    "pole-mass": _by("coupling_at_pole", "yes no", mass="4.2", loops=2),
    "coefficient": _by("estimate", "known nna inna-lower inna-upper pms fac", channel="scalar", n=4)
    | {"nna, vector": {"estimate": "nna", "channel": "vector", "n": 4}},
    "moment": {"mixture": {"model": "higgs:2,1", "n": 3}, "own model": {"model": _own_model, "n": 3}},
    "generating-function": {
        "P": {"model": "higgs:2,1", "t": 3},
        "P_ν": {"model": "higgs:2,1", "t": 3, "nu": "0.5"},
        "P_ν of an own model": {"model": _own_model, "t": 3, "nu": "0.5"},
    },
    "fit": _by("family", "higgs vector", series="1,3,15,110", parameter="c"),
}


def _value(quantity: str, inputs: Keywords, engine: str) -> Any:
    if inputs.get("route") == "paper":
        with working(engine, _NESTED_BITS) as ar:
            return ar.to_mpmath(request(quantity, inputs).formula().compute(ar).value)
    if ":" in str(inputs.get("L") or inputs.get("Q")):
        return scan(quantity, dps=_DIGITS + 1, engine=engine, **inputs)[7].value
    return evaluate(quantity, dps=_DIGITS + 1, engine=engine, **inputs).value


@check("engines/every-route", "", grid(quantity=list(QUANTITIES)))
def every_route_runs_on_mpmath(point: Keywords) -> Iterator[dict[str, Finding]]:
    """Each quantity of fapt eval, by each of its routes, runs on mpmath alone, and has the digits of flint."""
    if (quantity := point["quantity"]) not in ROUTES:
        yield {"": holds(False, note=f"ROUTES in {__name__} has no inputs for it")}
    for route, inputs in ROUTES.get(quantity, {}).items():
        with engines_used() as used:
            ours = _value(quantity, inputs, "mpmath")
        other = _value(quantity, inputs, "flint")
        alone = used == {"mpmath"}
        yield {
            route: agree(ours, other, _DIGITS)
            if alone
            else holds(False, ours, note="it did not keep to mpmath")
        }
