"""CIPT is FAPT: Sec. II F of arXiv:1004.4125."""

from mpmath import mp

from precision_fapt import coupling, gamma2, gamma3, gamma4, landau_cut
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, finer, number, placed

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


@check(
    "contours/cancellation",
    "(10), (21)–(24), (26), Fig. 1",
    RIGHT_OF_LANDAU_POINT,
    grid(loops=LOOPS, nf=[3, 4, 5, 6], nu=["0.01", "1", "2.5", "50"], L=[2, "1e6"])
    + grid(loops=LOOPS, nf=[3, 6], nu=["1", "2.5", "50"], L="L0+1e-12"),
)
def circle_cancels_cut(point: Keywords) -> Finding:
    """Γ2 and Γ3 cancel when the circle encloses the Landau singularities."""
    return agree(gamma2(**placed(point)), -gamma3(**placed(point)))


@check(
    "contours/precisions",
    "(24)",
    grid(dps=100, loops=[1, 2, 4], nu="24/23", L=3) + grid(dps=300, loops=1, nu="24/23", L=3),
    grid(dps=300, loops=[2, 4], nu="24/23", L=3),
)
def cancellation_follows_precision(point: Keywords) -> Finding:
    """The cancellation goes as deep as the digits that are asked for."""
    return agree(gamma2(**point), -gamma3(**point))


@check(
    "contours/gap",
    "(25), (26)",
    LEFT_OF_LANDAU_POINT,
    grid(loops=LOOPS, nf=[3, 6], nu=["0.3", "1", "3.5"], L=["L0-1e-6", -1, -6]),
)
def landau_cut_fills_gap(point: Keywords) -> Finding:
    """Left of the Landau point, Γ2 + Γ3 is minus the integral round the Landau cut."""
    sharp = finer(placed(point), 18 if "L0" in str(point["L"]) else 2)
    return agree(gamma2(**sharp) + landau_cut(**sharp), -gamma3(**placed(point)))


@check("contours/one-loop-gap", "(26)", grid(nu=["0.5", "1", "2.5"], L=["-1e-20", -4]))
def one_loop_gap(point: Keywords) -> Finding:
    """At one loop the gap is |L|^(1-ν) sin π(1-ν)/(π(1-ν))."""
    power, sharp = 1 - number(point["nu"]), finer(point, 12)
    return agree(-gamma3(**sharp) - gamma2(**sharp), abs(number(point["L"])) ** power * mp.sincpi(power))


@check("contours/gamma4", "(25), (26)", grid(loops=LOOPS, nu=["0.3", "2"]))
def closing_circle_dies(point: Keywords) -> dict[str, Finding]:
    """Γ4 dies away, but only like (ln R)^-ν."""
    sizes = {L: -gamma4(L, **point) for L in (10, 10**3, 10**6, 10**9)}
    leading = coupling(10**9, loops=point["loops"], dps=point["dps"]) ** number(point["nu"])
    values = list(sizes.values())
    return {
        "falls": holds(
            values == sorted(values, reverse=True) and values[-1] > 0, values[-1], "monotonic in ln R"
        ),
        "ln R = 1e9": agree(values[-1], leading, digits=15),
    }
