"""Every route at every n_f and loop order, in each of its numerical regimes, at few digits."""

from fractions import Fraction

from precision_fapt import (
    alpha_s,
    coupling,
    euclidean,
    evaluate,
    gamma2,
    gamma3,
    landau_cut,
    minkowski,
    rho,
    series_sum,
)
from precision_fapt.qcd.scheme import QUARK_MASSES
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import FLAVOURS, LOOPS, beside_landau_point, changed, finer
from .poles import by_dispersion

_EVERYWHERE = grid(nf=FLAVOURS, loops=LOOPS, dps=8, engine="flint")


@check("regimes/contours", "(24)–(26)", _EVERYWHERE)
def contours_everywhere(point: Keywords) -> dict[str, Finding]:
    """The circle, the cut, the Landau cuts and the series of 𝔄 agree left of, beside and right of the singularities."""
    found, point = {}, changed(point, nu="1.5", nu1="0.5")
    for place in ("-5", "-0.3", "1e-4", "3"):
        L = beside_landau_point(point["nf"], point["loops"], place)
        cut = -gamma3(L, **point)
        found[f"Γ2 at L0 + {place}"] = agree(
            gamma2(L, **finer(point, 4)) + landau_cut(L, **finer(point, 4)), cut
        )
    return found | {
        f"𝔄 at L = {L}": agree(minkowski(L, **point), -gamma3(L, **point)) for L in ("-300", "0", "1e9")
    }


@check("regimes/euclidean", "(11), (27)", _EVERYWHERE)
def dispersion_everywhere(point: Keywords) -> dict[str, Finding]:
    """The sum over poles is the dispersion integral far left, in the complex plane, and for a Borel function."""
    point = changed(point, nu="0.7", nu1="-0.5")
    found = {
        f"L = {L}": agree(euclidean(L, **point), by_dispersion(changed(point, L=L))) for L in ("-60", "1+3i")
    }
    return found | {
        "resummed": agree(series_sum(1, d0=0, **point), by_dispersion(changed(point, L=1), borel=True))
    }


@check("regimes/coupling", "(1)", _EVERYWHERE)
def coupling_everywhere(point: Keywords) -> dict[str, Finding]:
    """The fast solver meets a chain of proved charts on each side of the singularities, beside them and far away."""
    beside = beside_landau_point(point["nf"], point["loops"], "1e-7")
    places = {text: text for text in ("-7-0.1i", "-2+1.5i", "-400-3i", "1e9+1i")} | {"L0 + 1e-7": beside}
    return {
        f"L = {name}": agree(coupling(L, **point), evaluate("coupling", L=L, certify=True, **point).value)
        for name, L in places.items()
    }


@check("regimes/on-a-threshold", "(17)", grid(matching=["continuous", "msbar"], dps=8))
def threshold_belongs_above(point: Keywords) -> dict[str, Finding]:
    """A point on a threshold has the larger n_f: its value is the limit from above, and not that from below."""
    found, point = {}, changed(point, loops=3, alpha_s_mz="0.118")
    functions = {
        "ρ": lambda Q: rho(s=Q**2, nf="global", **point),
        "ρ, proved": lambda Q: evaluate("rho", s=Q**2, nf="global", certify=True, **point).value,
    }
    if point["matching"] != "continuous":
        functions["α_s"] = lambda Q: alpha_s(Q, masses=QUARK_MASSES, **point)
    for name, function in functions.items():
        for nf, mass in enumerate(QUARK_MASSES, 4):
            below, on, above = (function(mass * (1 + Fraction(k, 10**30))) for k in (-1, 0, 1))
            jumps = agree(on, below).verdict == "fail"
            found[f"{name}, n_f = {nf}"] = (
                agree(on, above) if jumps else holds(False, on, "a step just below")
            )
    return found
