"""CIPT is FAPT: Sec. II F of arXiv:1004.4125."""

from dataclasses import replace
from typing import Any

from mpmath import mp

from precision_fapt import coupling, gamma2, gamma3, gamma4, landau_cut, minkowski
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, finer, number, placed, run_of

RIGHT_OF_LANDAU_POINT = [
    *grid(loops=LOOPS, nu="24/23", L=["L0+1e-6", 3]),
    *grid(loops=[1, 2, 4], nu="2.5", L=12),
    *grid(loops=3, nf=6, nu="0.3", L=1),
    *grid(loops=2, nf=5, nu="24/23", nu1="1.86", L=12),
    *grid(loops=4, nf=4, nu="0.01", L=2),
]
LEFT_OF_LANDAU_POINT = [
    *grid(loops=LOOPS, nu="1.5", L=-2),
    *grid(loops=[1, 2, 4], nu="0.5", L=0),
    *grid(loops=3, nf=6, nu="2.5", L=-1),
]


def all_three(circle: Any, point: Keywords) -> Finding:
    """The circle, -Γ3 and 𝔄, judged by the worst pair. The contours alone would not show a factor on both."""
    cut, series = -gamma3(**point), minkowski(**point)
    pairs = agree(circle, cut), agree(series, cut), agree(series, circle)
    worst = min(pairs, key=lambda found: (found.verdict == "pass", int(found.digits)))
    return replace(pairs[0], verdict=worst.verdict, digits=worst.digits, note=f"𝔄 = {pairs[1].value}")


@check(
    "contours/cancellation",
    "(10), (21)–(24), (26), Fig. 1",
    RIGHT_OF_LANDAU_POINT,
    grid(loops=LOOPS, nf=[3, 4, 5, 6], nu=["0.01", "1", "2.5", "50"], L=[2, "1e6"])
    + grid(loops=LOOPS, nf=[3, 6], nu=["1", "2.5", "50"], L="L0+1e-12"),
)
def circle_cancels_cut(point: Keywords) -> Finding:
    """When the circle encloses the Landau singularities, Γ2 = -Γ3 = 𝔄, which is found without a contour."""
    return all_three(gamma2(**placed(point)), placed(point))


@check(
    "contours/precisions",
    "(24)",
    grid(dps=100, loops=[1, 2, 4], nu="24/23", L=3) + grid(dps=300, loops=1, nu="24/23", L=3),
    grid(dps=300, loops=[2, 4], nu="24/23", L=3),
)
def cancellation_follows_precision(point: Keywords) -> Finding:
    """The cancellation goes as deep as the digits that are asked for."""
    return all_three(gamma2(**point), point)


@check(
    "contours/gap",
    "(25), (26)",
    LEFT_OF_LANDAU_POINT,
    grid(loops=LOOPS, nf=[3, 6], nu=["0.3", "1", "3.5"], L=["L0-1e-6", -1, -6]),
)
def landau_cut_fills_gap(point: Keywords) -> Finding:
    """Left of the Landau point, Γ2 plus the integral round the Landau cut is -Γ3, and 𝔄."""
    sharp = finer(placed(point), 18 if "L0" in str(point["L"]) else 2)
    return all_three(gamma2(**sharp) + landau_cut(**sharp), placed(point))


@check("contours/one-loop-gap", "(26)", grid(nu=["0.5", "1", "2.5"], L=["-1e-20", -4]))
def one_loop_gap(point: Keywords) -> Finding:
    """At one loop the gap is |L|^(1-ν) sin π(1-ν)/(π(1-ν))."""
    power, sharp = 1 - number(point["nu"]), finer(point, 12)
    return agree(-gamma3(**sharp) - gamma2(**sharp), abs(number(point["L"])) ** power * mp.sincpi(power))


@check("contours/gamma4", "(25), (26)", grid(loops=LOOPS, nu=["0.3", "2"]))
def closing_circle_dies(point: Keywords) -> dict[str, Finding]:
    """Γ4 dies away, but only like (ln R)^-ν."""
    sizes = {L: -gamma4(L, **point) for L in (10, 10**3, 10**6, 10**9)}
    leading = coupling(10**9, loops=point["loops"], **run_of(point)) ** number(point["nu"])
    values = list(sizes.values())
    return {
        "falls": holds(
            values == sorted(values, reverse=True) and values[-1] > 0, values[-1], "monotonic in ln R"
        ),
        "ln R = 1e9": agree(values[-1], leading, digits=15),
    }
