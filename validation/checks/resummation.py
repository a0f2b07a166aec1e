"""The single Borel integral against the paper's own formulas, and against the series itself."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from mpmath import mp

from precision_fapt import euclidean, minkowski, moment, series_sum
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.exact import rational
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation import paper_two_loop
from precision_fapt.physics.resummation.paper_one_loop import one_loop_tail
from precision_fapt.quantities.request import request
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, arithmetic, changed, finer, on_flint, run_of, unguarded

SPACES = ["minkowski", "euclidean"]
VECTOR = "vector:3.555,1.3245"
GLOBAL = {"nf": "global", "norm": "alpha_s/pi"}

#: Integrals inside integrals run with this many bits, and are held to this many digits.
NESTED_BITS, NESTED_DIGITS = 64, 12

FORMS = {"D12": paper_two_loop.w_by_d12, "D17": paper_two_loop.w_by_d17, "D18": paper_two_loop.w_by_d18}


def nested(point: Keywords, tail: Callable[..., Any], *arguments: Any) -> Any:
    """Σ d̃_n F_(n+ν) by one of the paper's nested formulas."""
    expansion, *_ = request("sum", {k: v for k, v in point.items() if k not in ("dps", "engine")}).arguments
    with working(on_flint(point)["engine"], NESTED_BITS) as ar:
        return ar.to_mpmath(tail(ar, expansion.series, expansion.L(ar), *arguments).value)


def borel_tail(point: Keywords) -> Any:
    """The same by the single integral."""
    return series_sum(**changed(point, dps=NESTED_DIGITS + 1), d0=0)


@check(
    "resummation/one-loop",
    "(27), (30)–(33)",
    [
        *grid(space=SPACES, nu=0, model=VECTOR, L=[-2, 4]),
        *grid(space="minkowski", nu="24/23", L=12),
        *grid(space="euclidean", nu="0.5", model="mixture:1,-0.5,2;0.3,1.5,3", L=0),
    ],
    grid(space=SPACES, nu=[0, "0.5", "24/23", 3], L=[-10, 0, "1e-6", 30]),
)
def borel_integral_is_the_convolution(point: Keywords) -> Finding:
    """The single Borel integral equals the average of shifted couplings over P_ν(t)."""
    return agree(series_sum(**point), series_sum(**on_flint(point), route="paper"))


@check(
    "resummation/global-minkowski",
    "(43), (B2), (B3), (B5)–(B7)",
    grid(space="minkowski", nu=0, model=VECTOR, L=[1, 5], **GLOBAL)
    + grid(space="minkowski", nu="24/23", L=12, **GLOBAL),
    grid(space="minkowski", nu=[0, "0.5"], L=[-5, 5, 9, 15], nf="global"),
)
def global_minkowski_sum(point: Keywords) -> Finding:
    """With thresholds, the Borel integral equals the paper's sum over flavour regions."""
    return agree(series_sum(**point), series_sum(**on_flint(point), route="paper"))


@check(
    "resummation/global-euclidean",
    "(B2), (B4)",
    grid(space="euclidean", nu=0, model=VECTOR, L=4, **GLOBAL),
    grid(space="euclidean", nu=[0, "0.5"], L=[-2, 13], nf="global"),
)
def global_euclidean_sum(point: Keywords) -> Finding:
    """The same in the Euclidean space, where the paper's formula is a double integral."""
    return agree(borel_tail(point), nested(point, one_loop_tail), NESTED_DIGITS)


@lru_cache(maxsize=4)
def _image_of_w(
    space: str, nu: Fraction, nu1: Fraction, t: Fraction, L: Fraction, dps: int, engine: str
) -> Any:
    """Of a^(1+ν) (1 + c1 a)^ν1/(1 - t a). Several forms of 𝒲 meet the same one."""
    c1 = Power(nu, rational(1)).bracket(Running(5, 2))

    @unguarded
    def f(a: Any) -> Any:
        powers = [power * mp.ln(base) for power, base in ((nu, a), (nu1, 1 + c1 * a)) if power]
        return a * mp.exp(mp.fsum(powers)) / (1 - t * a)

    image = minkowski if space == "minkowski" else euclidean
    return image(L, f=f, nf=5, loops=2, dps=dps, engine=engine)


def two_loop_w(point: Keywords, form: Callable[..., Any], *arguments: Any) -> tuple[Any, Any]:
    """𝒲 at one t by a formula of Appendix D, and as the image of its sum."""
    nu, nu1, t, L = (rational(point.get(name, 0)) for name in ("nu", "nu1", "t", "L"))
    fast = on_flint(point)
    with arithmetic(fast, 6) as ar:
        F = paper_two_loop.shifted(ar, point["space"], Power(nu, nu1), Running(5, 2), L)
        printed = ar.to_mpmath(form(ar, F, ar.real(t), *arguments).value)
    return printed, _image_of_w(point["space"], nu, nu1, t, L, **run_of(fast))


@check(
    "resummation/two-loop-kernel",
    "(D7), (D12), (D13), (D17), (D18)",
    [
        *grid(form="D12", space=SPACES, nu=[0, "24/23"], L=9, t="2.3"),
        *grid(form=["D17", "D18"], space="minkowski", nu="24/23", nu1="1.86", L=2, t="7"),
        *grid(form="D18", space="minkowski", nu="0.5", nu1="-0.5", L=2, t="7"),
    ],
    grid(form=list(FORMS), space=SPACES, nu=["0.3", 2], L=[-3, 15], t=["0.1", "20"]),
)
def two_loop_kernel(point: Keywords) -> Finding:
    """With τ(t) = t - c1 ln(1 + t/c1), each form of 𝒲 equals the image of a^(1+ν)/(1 - t a)."""
    return agree(*two_loop_w(point, FORMS[point["form"]]))


@check(
    "resummation/two-loop",
    "(D14)–(D18)",
    [
        *grid(form="D12", space="euclidean", nu=0, nf=4, model=VECTOR, L=4),
        *grid(form="D12", space="minkowski", nu="24/23", nf=5, L=0),
        *grid(form=["D17", "D18"], space="minkowski", nu="24/23", nu1="1.86", nf=5, L=12),
    ],
    grid(form=["D17", "D18"], space=SPACES, nu="0.5", nu1="-0.3", L=[-3, 6]),
)
def two_loop_sum(point: Keywords) -> Finding:
    """The Borel integral equals the paper's double integrals, with the sign of (D14) corrected."""
    form, point = FORMS[point.pop("form")], point | {"loops": 2}
    return agree(borel_tail(point), nested(point, paper_two_loop.two_loop_tail, form), NESTED_DIGITS)


@check(
    "resummation/two-loop-global",
    "(D20)–(D24)",
    grid(space="euclidean", nu=0, model=VECTOR, L=3, **GLOBAL)
    + grid(space="minkowski", nu="24/23", nu1="1.86", L=12, **GLOBAL),
    grid(space=SPACES, nu="0.5", L=[0, 7], **GLOBAL),
)
def two_loop_global_sum(point: Keywords) -> Finding:
    """The same with thresholds, where the paper's formula is a triple integral."""
    point |= {"loops": 2}
    return agree(borel_tail(point), nested(point, paper_two_loop.two_loop_tail), NESTED_DIGITS)


@check(
    "resummation/asymptotic",
    "(27), (D16)",
    grid(space="minkowski", loops=LOOPS, nu="24/23") + grid(space="euclidean", loops=4, nu=0),
)
def series_is_asymptotic_to_the_sum(point: Keywords) -> Finding:
    """At large L the truncated series meets the resummed sum, at three to five loops too."""
    order = point["dps"] // 2 + 4
    with unrecorded():
        first_left_out = moment("higgs:2.43,-0.52", order + 1, dps=5)
    L = int(3 * (first_left_out * 10 ** (point["dps"] + 2)) ** (mp.one / order))
    ratio = series_sum(L, d0=0, order=order, **finer(point, 1)) / series_sum(
        L, d0=0, **on_flint(finer(point, 1))
    )
    return agree(ratio, 1)
