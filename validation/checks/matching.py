"""Decoupling at the thresholds, α_s given at any scale, and masses that run across thresholds."""

from fractions import Fraction
from itertools import pairwise
from typing import Any

from mpmath import mp

from precision_fapt import alpha_s, gamma3, matched_lambdas, minkowski, rho, running_mass
from precision_fapt.numerics.exact import rational
from precision_fapt.physics.qcd.coefficients import GAMMA
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, beta_coefficients, coefficient, finer, number, run_of, stored

_MATCHINGS = ["msbar", "pole"]
_MASSES = (Fraction("1.4"), Fraction("4.5"), Fraction(170))
#: A scale this much below a threshold is on its other side, and is the same to any digits that are shown.
_JUST = 1 - Fraction(1, 10**120)


def _across(point: Keywords, light: int, upward: bool, start: Any, masses: Any = _MASSES) -> tuple[Any, Any]:
    """α_s, and a mass that was 1, on the other side of a threshold."""
    sides = [masses[light - 3], masses[light - 3] * _JUST]
    to, Q_from = sides if upward else sides[::-1]
    given = {"alpha_s": start, "Q_from": Q_from, "masses": masses, "nf": "global", **point}
    return alpha_s(to, **given), running_mass(Q=to, mass=1, **given)


@check("matching/rundec", "", grid(matching=_MATCHINGS, light=[3, 4, 5]))
def steps_as_in_rundec(point: Keywords) -> dict[str, Finding]:
    """The steps of α_s and of a light mass are those of rundec 0.7, at three to five loops and in both directions."""
    light, found = point.pop("light"), {}
    for row in stored("rundec_steps.csv"):
        if (row["matching"], int(row["light"])) == (point["matching"], light):
            ours = _across(point | {"loops": row["loops"], "dps": 18}, light, row["direction"] == "up", "0.5")
            for name, value in zip(("alpha_s", "mass"), ours, strict=True):
                found[f"{name}, {row['loops']} loops, {row['direction']}"] = agree(
                    value, number(row[name]), 14
                )
    return found


@check("matching/there-and-back", "", grid(matching=_MATCHINGS, loops=[3, 4, 5]))
def crossing_twice(point: Keywords) -> dict[str, Finding]:
    """Down and up again returns α_s and the mass, but for terms beyond the order of the matching."""
    point |= {"dps": 50}
    misses = []
    with mp.workdps(60):
        for start in ("1e-4", "1e-5"):
            below, step_down = _across(point, 4, False, start)
            again, step_up = _across(point, 4, True, below)
            misses.append((again / number(start) - 1, step_down * step_up - 1))
    orders = (mp.log10(abs(first / second)) for first, second in zip(*misses, strict=True))
    return {
        name: holds(order > point["loops"] - 0.01, order, f"order {point['loops']} or higher")
        for name, order in zip(("α_s", "mass"), orders, strict=True)
    }


@check("matching/two-masses")
def pole_and_ms_bar_agree(point: Keywords) -> Finding:
    """With M = m (1 + 4α_s/3π), the two three-loop matchings differ at the third order, and not at the second."""
    misses = []
    for start in (Fraction(1, 10**4), Fraction(1, 10**5)):
        given: Keywords = {
            "Q": 4,
            "alpha_s": start,
            "Q_from": 5,
            "loops": 3,
            "dps": 30,
            "engine": point["engine"],
        }
        pole = _MASSES[1] * (1 + 4 * start / (3 * rational(+mp.pi)))
        with mp.workdps(35):
            misses.append(
                alpha_s(masses=[1, pole, 170], matching="pole", **given) / alpha_s(masses=_MASSES, **given)
                - 1
            )
    order = mp.log10(abs(misses[0] / misses[1]))
    return holds(abs(order - 3) < 0.01, order, "order 3")


@check("matching/anchor", "", grid(loops=[1, 3, 5], Q_from=["1.2", 3, 500]))
def alpha_s_at_any_scale(point: Keywords) -> dict[str, Finding]:
    """Without steps, α_s taken at any scale gives the same α_s(m_Z); a threshold that is off is never crossed."""
    Q_from = point.pop("Q_from")
    plain: Keywords = point | {"matching": "continuous"}
    start = alpha_s(Q_from, **finer(plain, 5))
    return {
        "m_Z": agree(alpha_s("91.1876", alpha_s=start, Q_from=Q_from, **plain), number("0.118")),
        "no top": agree(alpha_s(10**4, masses="1.27,4.18,inf", **point), alpha_s(10**4, nf=5, **point)),
    }


@check(
    "matching/running-mass",
    "(42), (D5)",
    grid(matching=_MATCHINGS, loops=[2, 5]),
    grid(matching=_MATCHINGS, loops=LOOPS),
)
def mass_across_thresholds(point: Keywords) -> Finding:
    """From 1.2 to 400 GeV the mass is exp ∫ γ dα/β in each region, by plain quadrature, times its steps."""
    scheme: Keywords = {"masses": _MASSES, "alpha_s": "0.3", "Q_from": 2, "nf": "global"}
    sharp, total = finer(point, 3), mp.one
    for nf, (lower, upper) in enumerate(pairwise([Fraction("1.2"), *_MASSES, Fraction(400)]), 3):
        b, g = beta_coefficients(nf, point["loops"]), [coefficient(x, nf) for x in GAMMA[: point["loops"]]]
        ends = [alpha_s(Q, **scheme, **sharp) for Q in (lower, upper * _JUST)]
        log = mp.quad(
            lambda x, b=b, g=g: mp.polyval(g, x, asc=True) / mp.polyval(b, x, asc=True) / x,
            [end / (4 * mp.pi) for end in ends],
        )
        total *= mp.exp(log) * (_across(sharp, nf, True, ends[1])[1] if nf < 6 else 1)
    return agree(running_mass(Q=400, mass=1, mass_at="1.2", **scheme, **point), total)


@check("matching/density", "(17), (18)", grid(matching=_MATCHINGS, loops=4, nu="1.5"))
def step_in_the_density(point: Keywords) -> dict[str, Finding]:
    """Each region's ρ has the Λ that decoupling gives it, and the global 𝔄 is still the integral of ρ."""
    scheme: Keywords = {"alpha_s_mz": "0.118", "masses": _MASSES, "matching": point.pop("matching")}
    scales = matched_lambdas(loops=4, **scheme, **finer(run_of(point), 5))
    found = {
        f"n_f = {nf}": agree(
            rho(Q=Q, nf="global", **scheme, **point),
            rho(Q=Q, Lambda=scales[nf], nf=nf, norm="alpha_s", **point),
        )
        for nf, Q in ((4, _MASSES[1] * _JUST), (5, _MASSES[1]))
    }
    below = alpha_s(_MASSES[1], nf=4, Lambda=scales[4], loops=4, **run_of(point))
    above = alpha_s(_MASSES[1], nf=5, Lambda=scales[5], loops=4, **finer(run_of(point), 3))
    scheme |= {"L": 1, "nf": "global"}
    return found | {
        "α_s steps": agree(
            below, _across({"loops": 4, "matching": scheme["matching"], **run_of(point)}, 4, False, above)[0]
        ),
        "𝔄": agree(minkowski(**scheme, **point), -gamma3(**scheme, **point)),
    }
