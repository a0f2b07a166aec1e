"""The conventions of other codes, against rundec as it runs. Its integrator keeps about eight digits."""

from fractions import Fraction

import pytest
import rundec

import precision_fapt as pf

LOOPS = [1, 2, 3, 4, 5]
MASSES = (1.4, 4.7, 168.0)
KINDS = {"msbar": "SI", "pole": "OS"}


def through_thresholds(alpha_s, mass, start, end, loops, kind, expanded_mass):
    """α_s and a light mass, region by region."""
    crundec, up = rundec.CRunDec(), end > start
    nf = 3 + sum(m <= start for m in MASSES)
    stops = sorted((m for m in MASSES if min(start, end) < m < max(start, end)), reverse=not up)
    for stop in [*stops, end]:
        there = crundec.AlphasExact(alpha_s, start, stop, nf, loops)
        if expanded_mass:
            mass = crundec.mMS2mMS(mass, alpha_s, there, nf, loops)
        else:
            mass = crundec.AsmMSrunexact(mass, alpha_s, start, stop, nf, loops).mMSexact
        alpha_s, start = there, stop
        if stop != end:
            name, light = ("Up" if up else "Down") + kind, nf if up else nf - 1
            mass = getattr(crundec, f"DecMq{name}")(mass, alpha_s, stop, stop, light, loops)
            alpha_s = getattr(crundec, f"DecAs{name}")(alpha_s, stop, stop, light, loops)
            nf += 1 if up else -1
    return alpha_s, mass


@pytest.mark.parametrize("loops", LOOPS)
@pytest.mark.parametrize("matching", KINDS)
@pytest.mark.parametrize(("alpha_s", "start", "end"), [(0.44, 1.0, 2000.0), (0.08, 2000.0, 1.0)])
@pytest.mark.parametrize("mass_solution", ["exact", "expanded"])
def test_alpha_s_and_a_mass_across_every_threshold(
    loops, matching, alpha_s, start, end, mass_solution, digits
):
    theirs = through_thresholds(alpha_s, 0.1, start, end, loops, KINDS[matching], mass_solution == "expanded")
    scheme = {"alpha_s": alpha_s, "Q_from": start, "masses": MASSES, "matching": matching, "loops": loops}
    assert digits(pf.alpha_s(end, **scheme), theirs[0]) > 7
    ours = pf.running_mass(
        Q=end, mass=0.1, nf="global", mass_solution=mass_solution, engine="flint", **scheme
    )
    assert digits(ours, theirs[1]) > 7


@pytest.mark.parametrize("loops", LOOPS)
@pytest.mark.parametrize("nf", [3, 4, 5, 6])
def test_the_expanded_coupling(loops, nf, digits):
    ours = pf.alpha_s(2.5, Lambda=0.3, nf=nf, loops=loops, solution="expanded", dps=20)
    assert digits(ours, rundec.CRunDec().AlphasLam(0.3, 2.5, nf, loops)) > 14


@pytest.mark.parametrize("loops", LOOPS)
@pytest.mark.parametrize("matching", KINDS)
@pytest.mark.parametrize("light", [3, 4, 5])
@pytest.mark.parametrize("ratio", [0.625, 2.0])
@pytest.mark.parametrize("direction", ["Up", "Down"])
def test_steps_away_from_the_mass(loops, matching, light, ratio, direction, digits):
    m, name = MASSES[light - 3], direction + KINDS[matching]
    sides = [Fraction(m) * Fraction(ratio) * side for side in (1 - Fraction(1, 10**30), 1)]
    start, end = sides if direction == "Up" else sides[::-1]
    scheme = {"masses": MASSES, "threshold_ratios": [ratio] * 3, "matching": matching, "loops": loops}
    scheme |= {"alpha_s": 0.25, "Q_from": start, "nf": "global", "dps": 18, "engine": "flint"}
    crundec, where = rundec.CRunDec(), (0.25, m, m * ratio, light, loops)
    assert digits(pf.alpha_s(end, **scheme), getattr(crundec, f"DecAs{name}")(*where)) > 14
    ours = pf.running_mass(Q=end, mass=1, mass_at=start, **scheme)
    assert digits(ours, getattr(crundec, f"DecMq{name}")(1.0, *where)) > 14
