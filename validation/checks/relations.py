"""The dispersion relations, the recurrences and the infrared limits."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import coupling, euclidean, minkowski, rho, scan
from precision_fapt.numerics.exact import rational
from precision_fapt.physics.analytic import image
from precision_fapt.physics.analytic.fopt import columns, radius
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.running import Running
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import (
    LOOPS,
    arithmetic,
    beta_coefficients,
    c_coefficients,
    changed,
    finer,
    number,
    on_flint,
    run_of,
    slope,
)

_SPACES: dict[str, Callable[..., Any]] = {"rho": rho, "minkowski": minkowski, "euclidean": euclidean}


@check(
    "dispersion/d-from-r",
    "(4)",
    [*grid(loops=1, nu="-1.5", L=-2), *grid(loops=2, nu="24/23", L=0), *grid(loops=[3, 5], nu="2.5", L=-2)],
    grid(loops=LOOPS, nu=["-0.5", "0.5", "4"], L=[-10, 0, 10]),
)
def euclidean_from_minkowski(point: Keywords) -> Finding:
    """𝒜(L) = ∫ 𝔄(L') dL'/(4 cosh²((L - L')/2)), by the trapezoidal rule."""
    depth = (point["dps"] + 5) * 2.31
    step, L = Fraction(int(1024 * 17 / depth), 1024), rational(point["L"])
    count = int((depth + 12) / step)
    steps = [k * step for k in range(-count, count)]
    images = scan("minkowski", **on_flint(changed(point, L=[L + y for y in steps])))
    terms = (found.value / mp.cosh(mp.mpf(y) / 2) ** 2 for y, found in zip(steps, images, strict=True))
    return agree(euclidean(**point), mp.mpf(step) / 4 * mp.fsum(terms))


@check(
    "dispersion/r-from-d",
    "(4)",
    [*grid(loops=1, nu="0.5", L=[-3, 0]), *grid(loops=2, nu="24/23", L=8), *grid(loops=4, nu="2.5", L=15)],
    grid(loops=LOOPS, nu=["-0.5", "2.5"], L=[-8, 2]) + grid(loops=2, nu="24/23", L=0),
)
def minkowski_from_euclidean(point: Keywords) -> Finding:
    """𝔄(L) is the average of 𝒜(L + iφ) round the circle, taken term by term in the Taylor series of 𝒜."""
    f, running, L = Power(rational(point["nu"])), Running(3, point["loops"]), rational(point["L"])
    nearest = abs(coupling(mp.mpc(L, -2 * mp.pi), loops=running.loops, dps=5, engine=point["engine"]))
    with arithmetic(on_flint(point)) as ar:
        gain = mp.log10(ar.to_mpmath(radius(ar, running)) / nearest)
        (coefficients,) = columns(ar, f, running, int((point["dps"] + 8) / gain))
        terms = (c * image.euclidean(ar, f.times_x(k), running, L).value for k, c in enumerate(coefficients))
        average = ar.to_mpmath(sum(terms, ar.real(0)))
    return agree(minkowski(**point), average)


@check(
    "recurrences/first-derivative",
    "(29), (D4)",
    grid(space=list(_SPACES), loops=[1, 2], nu=["1", "24/23"], L=[-2, 3])
    + grid(space=list(_SPACES), loops=[3, 4, 5], nu="0.5", L=0),
    grid(space=list(_SPACES), loops=LOOPS, nu=["-1.5", "6.3"], L=[-20, "0.5", 40]),
)
def derivative_raises_the_power(point: Keywords) -> Finding:
    """-(1/ν) dF_ν/dL = F_(ν+1) + c1 F_(ν+2) + …, for ρ, 𝔄 and 𝒜 alike."""
    F, nu = _SPACES[point.pop("space")], rational(point["nu"])
    c = c_coefficients(3, point["loops"])
    higher = (c_k * F(**changed(finer(point, 3), nu=nu + 1 + k)) for k, c_k in enumerate(c))
    return agree(-slope(F, point) / mp.mpf(nu), mp.fsum(higher))


@check("recurrences/nth-derivative", "(29)", grid(n=[2, 5], L=[-2, "0.5", 4]))
def one_loop_powers_are_derivatives(point: Keywords) -> dict[str, Finding]:
    """At one loop F_(n+1) = (-d/dL)^n F_1/n!, with F_1 from Eq. (16)."""
    n, L = point.pop("n"), number(point["L"])
    first = {
        "rho": lambda x: 1 / (x**2 + mp.pi**2),
        "minkowski": lambda x: mp.atan2(mp.pi, x) / mp.pi,
        "euclidean": lambda x: 1 / x - 1 / mp.expm1(x),
    }
    return {
        space: agree(F(**point, nu=n + 1), (-1) ** n * mp.diff(first[space], L, n) / mp.factorial(n))
        for space, F in _SPACES.items()
    }


@check("limits/infrared", "(11)", grid(space=["minkowski", "euclidean"], loops=LOOPS))
def infrared_limits(point: Keywords) -> dict[str, Finding]:
    """As L → -∞ the first power tends to 1 and the second to 0, at every loop order; the zeroth is 1."""
    F, L, c1 = _SPACES[point.pop("space")], -(10**9), [*c_coefficients(3, point["loops"]), 0][1]
    return {
        "ν = 1": agree(F(L, **point), 1 + (1 + c1) / mp.mpf(L), digits=15),
        "ν = 2": agree(F(L, nu=2, **point), (1 + c1) / mp.mpf(L) ** 2, digits=6),
        "ν = 0": agree(F(-3, nu=0, **point), 1),
    }


@check("limits/global-infrared", "(18), (19)", grid(space=["minkowski", "euclidean"]))
def global_infrared_limit(point: Keywords) -> Finding:
    """With thresholds, 𝒜 and 𝔄 freeze at the same value: 1/β_3 plus what the thresholds add."""
    three = minkowski(-(10**9), norm="alpha_s", **run_of(point))
    added = minkowski(0, nf="global", **run_of(point)) - minkowski(0, norm="alpha_s", **run_of(point))
    limit = 4 * mp.pi / beta_coefficients(3, 1)[0]
    frozen = _SPACES[point["space"]](-(10**9), nf="global", **run_of(point))
    return agree(frozen - (three - limit), limit + added, digits=24)
