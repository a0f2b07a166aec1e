"""Every route at every n_f and loop order, in each of its numerical regimes, at few digits."""

from collections.abc import Iterator
from fractions import Fraction

from precision_fapt import (
    euclidean,
    evaluate,
    gamma2,
    gamma3,
    landau_cut,
    minkowski,
    series_sum,
)
from precision_fapt.physics.qcd.scheme import QUARK_MASSES
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import FLAVOURS, LOOPS, beside_landau_point, changed, finer, meets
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
        f"L = {name}": meets(
            *(evaluate("coupling", L=L, certify=proved, **point) for proved in (False, True))
        )
        for name, L in places.items()
    }


@check("regimes/on-a-threshold", "(17)", grid(matching=["continuous", "msbar"], dps=8))
def threshold_belongs_above(point: Keywords) -> Iterator[dict[str, Finding]]:
    """A point on a threshold has the larger n_f: its value is the limit from above, and not that from below."""
    point = changed(point, loops=3, alpha_s_mz="0.118")
    quantities: dict[str, tuple[str, Keywords]] = {
        "ρ": ("rho", {"nf": "global"}),
        "ρ, proved": ("rho", {"nf": "global", "certify": True}),
    }
    if point["matching"] != "continuous":
        quantities["α_s"] = "alpha-s", {"masses": QUARK_MASSES}
    for name, (quantity, options) in quantities.items():
        for nf, mass in enumerate(QUARK_MASSES, 4):
            scales = (mass * (1 + Fraction(k, 10**60)) for k in (-1, 0, 1))
            below, on, above = (evaluate(quantity, Q=Q, **options, **point) for Q in scales)
            jumps = agree(on.value, below.value).verdict == "fail"
            yield {
                f"{name}, n_f = {nf}": meets(on, above)
                if jumps
                else holds(False, on.value, "a step just below")
            }
