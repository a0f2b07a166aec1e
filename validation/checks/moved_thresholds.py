"""Thresholds away from the masses, and the step down that inverts the step up."""

from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import alpha_s, evaluate, matched_lambdas, rho, running_mass
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, finer, number, run_of

_MATCHINGS = ["msbar", "pole"]
_MASSES = (Fraction("1.4"), Fraction("4.5"), Fraction(170))
#: A scale this much below a threshold is on its other side, and is the same to any digits that are shown.
_JUST = 1 - Fraction(1, 10**120)


def _run(point: Keywords, ratio: Any, start: Any, Q_from: Any, Q: Any) -> tuple[Any, Any]:
    """α_s, and a mass that was 1, with the bottom threshold moved."""
    given = {
        "alpha_s": start,
        "Q_from": Q_from,
        "masses": _MASSES,
        "threshold_ratios": (1, ratio, 1),
        **point,
    }
    return alpha_s(Q, **given), running_mass(Q=Q, mass=1, mass_at=Q_from, nf="global", **given)


@check("matching/moved-step", "", grid(ratio=["0.5", 2]))
def step_away_from_the_pole_mass(point: Keywords) -> Finding:
    """At three loops α₊ = α₋ [1 + x ℓ/6 + x² (ℓ²/36 + 19ℓ/24 + 7/24)], with x = α₋/π and ℓ = ln(μ²/M²)."""
    ratio = Fraction(point.pop("ratio"))
    x, log, scale = number("0.25") / mp.pi, 2 * mp.log(number(ratio)), ratio * _MASSES[1]
    ours, _ = _run(point | {"loops": 3, "matching": "pole"}, ratio, "0.25", scale * _JUST, scale)
    return agree(ours, mp.pi * x * (1 + x * log / 6 + x**2 * (2 * log**2 + 57 * log + 21) / 72))


@check("matching/moved-order", "", grid(matching=_MATCHINGS, loops=LOOPS))
def where_the_threshold_lies_matters_less_with_each_loop(point: Keywords) -> dict[str, Finding]:
    """With N loops, moving a threshold changes α_s and a mass on its far side by a share of order α_s^N."""
    point |= {"dps": 40}
    found = {}
    for way, ends in (("down", (20, 2)), ("up", (2, 20))):
        with mp.workdps(50):
            shifts = [
                [
                    a / b - 1
                    for a, b in zip(*(_run(point, ratio, start, *ends) for ratio in (2, 1)), strict=True)
                ]
                for start in ("1e-4", "1e-5")
            ]
        for name, first, second in zip(("α_s", "mass"), *shifts, strict=True):
            order = mp.log10(abs(first / second))
            found[f"{name}, {way}"] = holds(
                order > point["loops"] - 0.02, order, f"order {point['loops']} or higher"
            )
    return found


@check(
    "matching/inverse", "", grid(matching=_MATCHINGS, loops=[2, 5]), grid(matching=_MATCHINGS, loops=LOOPS)
)
def down_and_up_again(point: Keywords) -> dict[str, Finding]:
    """With the inverse step, running down through a threshold and up again returns α_s and the mass exactly."""
    below, step_down = _run(finer(point, 3) | {"downward": "inverse"}, "1.5", "0.2", 20, 2)
    again, step_up = _run(finer(point, 3), "1.5", below, 2, 20)
    return {"α_s": agree(again, number("0.2")), "mass": agree(step_down * step_up, 1)}


@check("matching/moved-images", "(17), (18)", grid(matching="pole", loops=3, downward=["series", "inverse"]))
def images_with_moved_thresholds(point: Keywords) -> dict[str, Finding]:
    """Between a mass and its moved threshold ρ is still the light theory's, and 𝔄 agrees with its proved value."""
    scheme: Keywords = point | {"alpha_s_mz": "0.118", "masses": _MASSES, "threshold_ratios": "2,1.5,1"}
    Lambda = matched_lambdas(**finer(scheme, 5))[4]
    light = rho(Q=6, Lambda=Lambda, nf=4, loops=3, norm="alpha_s", **run_of(point))
    estimated, proved = (evaluate("minkowski", Q=1, nf="global", certify=c, **scheme) for c in (False, True))
    return {"ρ": agree(rho(Q=6, nf="global", **scheme), light), "𝔄": agree(estimated.value, proved.value)}
