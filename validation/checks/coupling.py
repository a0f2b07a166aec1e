"""The running coupling, on which every route stands, against routes that do not use its solver."""

from itertools import pairwise
from operator import mul
from typing import Any

from mpmath import mp

from precision_fapt import coupling, lambda_from_alpha_s, landau_point, running_mass
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import gaussian
from precision_fapt.physics.qcd.coefficients import GAMMA
from precision_fapt.suite.findings import Finding, agree, matches
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import (
    LOOPS,
    beta_coefficients,
    c_coefficients,
    changed,
    coefficient,
    finer,
    number,
    on_flint,
    placed,
    run_of,
)

#: Far enough to the right that no logarithm has left its principal branch.
_START = 10
_MOST_STEPS = 400


def _complex(L: Any) -> Any:
    return mp.mpc(*map(mp.mpf, gaussian(L)))


def _taylor(ar: Arithmetic, a: Any, c: list[Any], terms: int) -> list[Any]:
    """The Taylor coefficients of the solution of da/dL = -Σ c_k a^(k+2) through ``a``."""
    series = [a]
    powers: list[list[Any]] = [[] for _ in c]
    for n in range(terms):
        for lower, power in zip([series, *powers], powers, strict=False):
            power.append(sum(map(mul, lower, reversed(series))))
        slope: Any = sum(c_k * power[n] for c_k, power in zip(c, powers, strict=True))
        series.append(ar.midpoint(-slope / (n + 1)))
    return series


def _integrated(ar: Arithmetic, start: Any, coefficients: list[Any], distance: Any, digits: int) -> Any:
    """The solution carried ``distance`` to the left, each step an eighth of the radius of convergence."""
    terms, a, c = int(1.15 * digits) + 8, ar.from_mpmath(start), list(map(ar.from_mpmath, coefficients))
    for _ in range(_MOST_STEPS):
        series = _taylor(ar, a, c, terms)
        step = min(distance, *(mp.root(ar.to_mpmath(abs(a / series[k])), k) / 8 for k in (terms, terms - 1)))
        a, shift, distance = ar.real(0), -ar.from_mpmath(step), distance - step
        for term in reversed(series):
            a = ar.midpoint(a * shift + term)
        if not distance:
            return ar.to_mpmath(a)
    raise ArithmeticError("the solution runs into a singularity on the way")


@check(
    "coupling/differential-equation",
    "(3), (D1), (D3)",
    [
        *grid(loops=LOOPS, L="-4-3i"),
        *grid(loops=[2, 5], L="-1+0.2i"),
        *grid(loops=3, L="L0+1e-2"),
        *grid(loops=3, nf=6, L=["-0.2", "-1-0.2i"]),
        *grid(loops=4, nf=6, L=["-1-0.1i", "-1-0.4i"]),
    ],
    grid(loops=LOOPS, nf=[3, 4, 5, 6], L=["L0+1e-4", "-3-0.05i", "-20+3i", "0.5-9i"]),
)
def solves_its_equation(point: Keywords) -> Finding:
    """The coupling is what Taylor steps of da/dL = -a² p(a) give, coming from the far right."""
    point = placed(point)
    L, c = _complex(point["L"]), c_coefficients(point.get("nf", 3), point["loops"])
    start = coupling(**changed(finer(point, 10), L=mp.mpc(_START, L.imag)))
    with working(on_flint(point)["engine"], mp.prec) as ar:
        stepped = _integrated(ar, start, c, _START - L.real, point["dps"] + 6)
    return agree(coupling(**point), stepped)


@check(
    "coupling/lambda-convention",
    "(3)",
    grid(loops=LOOPS, nf=[3, 5], L=4),
    grid(loops=LOOPS, nf=[4, 6], L=[2, 50]),
)
def lambda_is_ms_bar(point: Keywords) -> Finding:
    """L = 1/a + c1 ln a + O(a), the rest being a plain integral of the β function from 0."""
    a, c = coupling(**finer(point, 3)), [*c_coefficients(point["nf"], point["loops"]), mp.zero]
    rest = [c_k - c[1] * before for before, c_k in pairwise(c[1:])] or [0]
    integral = mp.quad(lambda x: mp.polyval(rest, x, asc=True) / mp.polyval(c, x, asc=True), [0, a])
    return agree(1 / a + c[1] * mp.log(a) + integral, point["L"])


@check("coupling/lambert-w", "(D2), (D3)", grid(nf=[3, 6], loops=2, L=["L0+1e-12", "5", "-300-3i", "1e6-1i"]))
def two_loops_is_lambert_w(point: Keywords) -> Finding:
    """At two loops a = -1/(c1 (1 + W)), with c1 from the colour factors of Eq. (D2)."""
    point, flavours = placed(point), mp.mpf(point["nf"]) / 2
    c1 = (34 * mp.mpf(9) / 3 - (4 * mp.mpf(4) / 3 + 20) * flavours) / (11 - 4 * flavours / 3) ** 2
    L = _complex(point["L"])
    w = (
        mp.lambertw(-mp.exp(-L / c1 - 1) / c1, 1)
        if L.imag
        else mp.lambertw(-mp.exp(-L.real / c1 - 1) / c1, -1)
    )
    return agree(coupling(**point), -1 / (c1 * (1 + w)))


@check(
    "coupling/landau-point", "Fig. 1", grid(loops=[2, 3, 4, 5], nf=[3, 5]), grid(loops=[2, 4, 5], nf=[4, 6])
)
def landau_point_is_where_a_diverges(point: Keywords) -> Finding:
    """From a = 1/4 the coupling reaches infinity after ∫ da/(a² p)."""
    c = c_coefficients(point["nf"], point["loops"])
    alpha_s = mp.pi / beta_coefficients(point["nf"], 1)[0]
    L = -2 * mp.log(lambda_from_alpha_s(alpha_s, 1, **finer(point, 3)))
    to_infinity = mp.quad(lambda u: u ** (len(c) - 1) / mp.polyval(c[::-1], u, asc=True), [0, 0.5, 1, 2, 4])
    return agree(landau_point(**point), L - to_infinity)


@check("coupling/lambda-round-trip", "", grid(loops=LOOPS, nf=[3, 6]))
def lambda_gives_alpha_s_back(point: Keywords) -> Finding:
    """Λ from α_s at a scale gives that α_s at that scale."""
    scale = lambda_from_alpha_s("0.3", "3.157", **finer(point, 3))
    return agree(coupling(Q2="3.157", Lambda=scale, norm="alpha_s", **point), number("0.3"))


@check("coupling/published")
def coupling_of_other_codes(point: Keywords) -> dict[str, Finding]:
    """The five-loop values of github.com/phd-dirk/FESR, and those of rundec 0.7, to their accuracy."""
    sharp: Keywords = {"dps": 20, "engine": point["engine"]}
    scale = lambda_from_alpha_s(mp.pi * number("0.1028"), "3.1", loops=5, **sharp)
    found = {}
    for Q2, value in (("3", "0.10379258455665125"), ("3+1.5i", "0.09858208182028837-0.01286649420615981i")):
        ours = coupling(mp.log(_complex(Q2) / scale**2), loops=5, norm="alpha_s/pi", **sharp)
        found[f"FESR, Q2 = {Q2}"] = agree(ours, _complex(value), digits=13)
    for loops, value in ((2, "0.17787428191368884"), (4, "0.1782307305378867")):
        scale = lambda_from_alpha_s("0.118", number("91.1876") ** 2, nf=5, loops=loops, **sharp)
        ours = coupling(Q2=100, Lambda=scale, nf=5, loops=loops, norm="alpha_s", **sharp)
        found[f"rundec, {loops} loops"] = agree(ours, number(value), digits=8)
    for loops, value in enumerate(("0.186126278568", "0.810445848555", "1.14493925147", "1.27648414363"), 2):
        found[f"Landau point, {loops} loops"] = matches(value, lambda n=loops: landau_point(loops=n, **sharp))
    return found


@check("coupling/running-mass", "(42), (D5), (D6)", grid(loops=LOOPS, nf=5), grid(loops=LOOPS, nf=[3, 4, 6]))
def mass_solves_its_equation(point: Keywords) -> Finding:
    """m̄ runs as exp ∫ γ dα/β, taken by plain quadrature."""
    nf, loops = point["nf"], point["loops"]
    b = beta_coefficients(nf, loops)
    g = [coefficient(term, nf) for term in GAMMA[:loops]]
    scale = lambda_from_alpha_s("0.22", 20, **finer(point, 4))
    ends = [number("0.22"), coupling(Q2=10**4, Lambda=scale, norm="alpha_s", **finer(point, 4))]
    log = mp.quad(
        lambda x: mp.polyval(g, x, asc=True) / mp.polyval(b, x, asc=True) / x, [x / (4 * mp.pi) for x in ends]
    )
    ours = running_mass(10**4, mass=4, alpha_s="0.22", Q2_from=20, nf=nf, loops=loops, **run_of(point))
    return agree(ours, 4 * mp.exp(log))
