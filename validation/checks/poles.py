"""𝒜 as a sum over poles against its dispersion integral, at real and complex L. They share only the coupling."""

from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import adler, euclidean, evaluate, matched_lambdas, rho, scan, series_sum
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Gaussian, gaussian, rational
from precision_fapt.numerics.precision import Formula, all_to_digits
from precision_fapt.numerics.value import joined
from precision_fapt.physics.analytic.dispersion import complex_dispersion_integral, dispersion_integral
from precision_fapt.physics.resummation.borel import Borel
from precision_fapt.quantities.request import request
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, changed, finer, number, on_flint


def by_dispersion(point: Keywords, borel: bool = False) -> Any:
    """𝒜 of the power, or of the Borel function of a sum, by quadrature alone."""
    (series, *_), *_ = request(
        "sum", {k: v for k, v in point.items() if k not in ("dps", "engine")}
    ).arguments
    f, L = Borel(series.factor, series.model) if borel else series.factor, gaussian(point["L"])

    def compute(ar: Arithmetic) -> list[Estimate]:
        if not L.imag:
            return [dispersion_integral(ar, f, series.flavours, L.real)]
        value = complex_dispersion_integral(ar, f, series.flavours, L)
        return [value.real, value.imag]

    return joined(all_to_digits(Formula(compute), point["dps"], on_flint(point)["engine"]))


@check(
    "poles/dispersion",
    "(11)",
    [
        *grid(loops=LOOPS[1:], nu="24/23", nf=5, L=-3),
        *grid(loops=[2, 5], nu=["-1.5", "1"], nu1="1.86", L=[300]),
        *grid(loops=[1, 3], nu="2.5", L=["-2+0.7i", "1-3.1i"]),
    ],
    grid(loops=LOOPS, nf=[3, 6], nu=["-7.3", "0.01", "1", "2", "50"], L=[-300, -3, 0, 2, "1e6", "5+3i"]),
)
def poles_give_the_integral(point: Keywords) -> Finding:
    """The sum over poles equals the dispersion integral at every loop order, also at complex L."""
    return agree(euclidean(**point), by_dispersion(point))


@check(
    "poles/borel",
    "(11), (27)",
    [
        {"loops": 1, "L": 2, "nu": "-9.5"},
        {"loops": 4, "L": -1, "nu": "24/23", "nu1": 2, "model": "vector:3.555,1.3245"},
    ],
    grid(loops=LOOPS, nu=[0, "2.5"], L=[-8, 30, "3+2i"], norm=["a", "alpha_s/pi"]),
)
def resummed_sums_too(point: Keywords) -> Finding:
    """So does the sum over poles of a Borel function, whose series in a is only asymptotic."""
    return agree(series_sum(**point, d0=0), by_dispersion(point, borel=True))


@check(
    "poles/cut",
    "(4), (11)",
    [
        *grid(loops=[1, 2, 5], nu="1.5", L=-1),
        *grid(loops=2, nu="1.5", L=[3, "5.3"], nf="global"),
        *grid(loops=3, nu="0.5", L=2, solution="pade"),
    ],
    grid(loops=LOOPS, nu=["-0.5", "3"], L=[-9, 0, 14], nf=[4, 6]),
)
def imaginary_part_on_the_cut(point: Keywords) -> Finding:
    """At Im L = -π, the imaginary part of 𝒜 is πρ; with thresholds too."""
    just_above = Gaussian(rational(point["L"]), Fraction(1, 10 ** (point["dps"] + 4)) - rational(+mp.pi))
    return agree(euclidean(**changed(point, L=just_above)).imag, mp.pi * rho(**point))


@check("poles/complex-scale", "(4), (48)", grid(loops=2, Q2=["2+1i", "-30-0.5i"]))
def adler_function_at_a_complex_scale(point: Keywords) -> Finding:
    """A complex Q² is the L whose imaginary part is its phase, in a resummed sum with thresholds."""
    fast = on_flint(point)
    L = mp.log(number(fast.pop("Q2")) / matched_lambdas(**finer(fast, 9))[3] ** 2)
    general: Keywords = {"nu": 0, "nf": "global", "norm": "alpha_s/pi", "model": "vector:3.555,1.3245"}
    return agree(adler(point["Q2"], **fast), series_sum(L, **general, **fast))


@check("poles/interpolation", "", grid(loops=2, nu=["24/23", "3"], L="-0.5:3.5:1001"))
def dense_scan_is_right(point: Keywords) -> dict[str, Finding]:
    """A dense scan, which interpolates, has the digits of single values."""
    results = scan("euclidean", **on_flint(point))
    return {
        f"L = {result.inputs['L']}": agree(result.value, euclidean(**changed(point, L=result.inputs["L"])))
        for result in results[125::333]
    }


_ALONG_A_SCALE = [
    *grid(quantity="euclidean", axis="Q", span="1.3:2.4:150", nu="1.7", nf=4, Lambda="0.31"),
    *grid(quantity="euclidean", axis="Q2", span="2:6:150", nu="0.6", nf="global", lambda3="0.27"),
    *grid(quantity="r-ratio", axis="s", span="9:30:150", order=3, nf=5, Lambda="0.23"),
]


@check("poles/dense-scales", "(11), (48)", [point | {"loops": 2, "dps": 10} for point in _ALONG_A_SCALE])
def dense_scan_along_a_scale(point: Keywords) -> dict[str, Finding]:
    """A dense scan along Q, Q² or s, which is interpolated in L, has the digits of single values."""
    quantity, axis, span, point = point.pop("quantity"), point.pop("axis"), point.pop("span"), on_flint(point)
    results, found = scan(quantity, **point | {axis: span}), {}
    for k in (3, 76, 148):
        single: Keywords = point | {axis: results[k].inputs[axis]}
        found[f"point {k}"] = agree(results[k].value, evaluate(quantity, **single).value)
    return found
