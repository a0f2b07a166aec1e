"""The branches of the resummed sums and their models that usual inputs do not take."""

import math
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import evaluate, generating_function, series_sum
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import meets, number, on_flint, run_of, unguarded

_SERIES: Keywords = {"L": "2.3", "nf": 4, "norm": "alpha_s", "d0": "0.4", "d1": "1.9"}
_EXTREME = [
    # The terms with negative powers are taken out of the Borel integral. With δ = -10 the next moment is zero.
    *grid(space="minkowski", nu="-8.5", model=["higgs:0.7,0.4", "higgs:0.7,-10"], dps=8),
    # Coefficients that grow too fast for the sum over poles, and then for the steps of the Borel function.
    *grid(space="euclidean", nu="1.3", model=["mixture:1,0.5,300", "mixture:1,0.5,1e11"], dps=8),
]


@check("resummation/extremes", "(27), (28)", _EXTREME)
def extreme_sum_meets_its_ball(point: Keywords) -> Finding:
    """A sum with a steep negative power, or with coefficients that grow very fast, meets its proved ball."""
    return meets(
        evaluate("sum", **_SERIES, **on_flint(point)), evaluate("sum", certify=True, **_SERIES, **point)
    )


@check("resummation/no-series", "(27)", grid(space=["euclidean", "minkowski"]))
def sum_without_a_series(point: Keywords) -> Finding:
    """With d_1 = 0 the resummed sum is d_0 times the image of its power."""
    power: Keywords = {"L": "2.3", "nu": "1.3", "nf": 4, "norm": "alpha_s", "loops": 2, **run_of(point)}
    ours = series_sum(space=point["space"], d0="0.4", d1=0, **power)
    return agree(ours, number("0.4") * evaluate(point["space"], **power).value)


@unguarded
def _own_model(t: Any) -> Any:
    """Its area is 3/4."""
    return 3 * t * mp.exp(-2 * t)


@check("models/own-function-in-the-paper", "(28), (30), (31)", grid(dps=6))
def own_model_in_the_papers_formula(point: Keywords) -> dict[str, Finding]:
    """A caller's P(t) is scaled to unit area, and the paper's average over it is the Borel sum of that mixture."""
    t = number("0.7")
    series: Keywords = {"space": "minkowski", "nu": 0, **_SERIES, **on_flint(point)}
    return {
        "P": agree(generating_function(_own_model, "0.7", **on_flint(point)), 4 * t * mp.exp(-2 * t)),
        "sum": agree(
            series_sum(model=_own_model, route="paper", **series),
            series_sum(model="mixture:1,1,0.5", **series),
        ),
    }


def _coefficient(shape: str, n: int) -> Fraction:
    """3 d̃_n with c = 1.7: of either family with δ = 1.6, or of the plain exponential that is their limit."""
    delta = Fraction("1.6")
    factors = {
        "higgs": (n + delta) / (1 + delta),
        "vector": (delta ** (n + 1) - n) / (delta**2 - 1),
        "exponential": Fraction(1),
    }
    return 3 * Fraction("1.7") ** (n - 1) * math.factorial(n - 1) * factors[shape]


@check("models/next-coefficient", "(40), (47)", grid(shape=["higgs", "vector", "exponential"]))
def fit_predicts_the_next_coefficient(point: Keywords) -> Finding:
    """From four coefficients of a model, a fit predicts its fifth."""
    shape = point.pop("shape")
    family = "higgs" if shape == "exponential" else shape
    series = [_coefficient(shape, n) for n in range(1, 5)]
    ours = evaluate("fit", family=family, series=series, parameter="next", **on_flint(point))
    return agree(ours.value, number(_coefficient(shape, 5)))


def _misfit(series: list[Any], c: Any, delta: Any) -> Any:
    """The root mean square of the relative misses of the vector family, Eq. (47), in doubles or in mpmath."""
    misses = [
        c ** (n - 1) * math.factorial(n - 1) * (delta ** (n + 1) - n) / (delta**2 - 1) / d - 1
        for n, d in enumerate(series[1:], 2)
    ]
    return (sum(miss**2 for miss in misses) / len(misses)) ** 0.5


@check("models/poor-fit", "(47)", grid(series="1,6.5,34.9,161", dps=10))
def poor_fit_is_the_best(point: Keywords) -> dict[str, Finding]:
    """Beside a false minimum, a fit has the misfit that it states, and no model on a grid is better."""
    series = list(map(number, point["series"].split(",")))
    c, delta, misfit = (
        evaluate("fit", family="vector", parameter=name, **on_flint(point)).value
        for name in ("c", "delta", "misfit")
    )
    doubles = list(map(float, series))
    least = min(
        _misfit(doubles, 1.05**i, 2 ** (1 / 3) + 1.2**j) for i in range(-100, 60) for j in range(-30, 20)
    )
    return {
        "stated": agree(misfit, _misfit(series, c, delta)),
        "least": holds(misfit <= least, misfit, f"at most {least:.6f}"),
    }
