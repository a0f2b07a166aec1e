"""The numbers of Sec. IV B of arXiv:1004.4125. M_H is in GeV."""

from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import convergence, higgs_width, higgs_width_band, minkowski
from precision_fapt.qcd.masses import nu0
from precision_fapt.qcd.scheme import QUARK_MASSES, Z_MASS
from precision_fapt.suite.findings import Finding, erratum, holds, matches, unreproduced
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import rough

MASS_RANGE = (80, 125, 180)


@check("audit/higgs-inputs", "(42), (43)")
def scales_of_the_higgs_section(point: Keywords) -> dict[str, Finding]:
    """The power ν0, the coupling at the Z, and the range of L."""

    def logarithm(mass: Any) -> Any:
        return lambda scale: 2 * mp.log(mp.mpf(mass / scale))

    low, top = logarithm(Fraction(80)), QUARK_MASSES[2]
    return {
        "Sec. IV B: ν0": matches("1.04", lambda: nu0(5)),
        "Sec. IV B: global 𝔄_1 at m_Z": matches(
            "0.1226",
            lambda scale: minkowski(s=Z_MASS**2, nf="global", lambda3=scale, **rough(point)),
            "0.201",
        ),
        "Sec. IV B: L at M_H = 80": erratum(
            matches("11.7", low, "0.201"), matches("12.0", low, "0.201"), "read 12.0"
        ),
        "Sec. IV B: L at M_H = 180": matches("13.6", logarithm(Fraction(180)), "0.201"),
        "Sec. IV B: L < L6 up to M_H = 180": erratum(
            holds(top > 180, top, "m_t above 180"),
            holds(top > 170, top, "m_t above 170"),
            "it holds below the top mass only; above it Eq. (B7) is needed, not (43)",
        ),
    }


@check("audit/higgs-truncation", "(44), (45), Fig. 4, Fig. 6", grid(loops=[1, 2]))
def truncation_errors(point: Keywords) -> dict[str, Finding]:
    """How close the truncated width comes to the resummed one, for M_H from 80 to 180."""

    def percent(model: str, n: int) -> list[Any]:
        tables = (
            convergence("higgs-width", mh=mh, model=model, max_order=3, **point | rough(point))
            for mh in MASS_RANGE
        )
        return [100 * table.orders[n].delta.value for table in tables]

    bound, recorded, level = {1: ("2.5", "2.550", "1"), 2: ("2", "2.047", "0.7")}[point["loops"]]
    printed, fitted = (max(percent(f"higgs:{c},-0.52", 2)) for c in ("2.4", "2.43"))
    third = percent("higgs:2.43,-0.52", 3)
    note = "exceeded at 80 only; with the c = 2.4 that the text prints it holds"
    return {
        "Sec. IV B: largest Δ2 in %, c = 2.4": holds(printed < Fraction(bound), printed, f"below {bound}"),
        "Sec. IV B: largest Δ2 in %, c = 2.43": unreproduced(
            holds(fitted < Fraction(bound), fitted, f"below {bound}"), recorded, note
        ),
        "Sec. IV B: typical Δ3 in %": matches(level, lambda: mp.fsum(third) / len(third)),
    }


@check("audit/higgs-bands", "Fig. 5, Fig. 6")
def uncertainties_of_the_width(point: Keywords) -> dict[str, Finding]:
    """The shifts of the width with the model, the loop order and the mass, in percent at M_H = 125."""
    run = rough(point)
    central, two_loops = (higgs_width(125, loops=loops, **run) for loops in (1, 2))
    reduced, enhanced = (100 * abs(edge / central - 1) for edge in higgs_width_band(125, **run))
    mass_ratio = (Fraction("8.22") / Fraction("8.53")) ** 2

    matched = "with Λ3 = 184 MeV at one loop it is 6.2"
    return {
        "Fig. 5: shift by the enhanced model": unreproduced(
            holds(enhanced < 0.5, enhanced, "below 0.5"), "0.618"
        ),
        "Fig. 5: shift by the reduced model": unreproduced(
            holds(reduced < 0.5, reduced, "below 0.5"), "0.807"
        ),
        "Fig. 6: reduction at two loops": unreproduced(
            matches("5", lambda: 100 * (1 - two_loops / central)), "7.976", matched
        ),
        "Fig. 6: its part from the mass": matches(
            "7", lambda two, one: 100 * (1 - (two / one) ** 2), "8.22", "8.53"
        ),
        "Fig. 6: its part from R_S": unreproduced(
            matches("-2", lambda: 100 * (1 - two_loops / central / mass_ratio)), "0.90"
        ),
        "Fig. 6: error of m̂ in GeV, in proportion to that of m̄": matches(
            "0.13", lambda error, mass, mhat: error * mhat / mass, "0.07", "4.35", "8.22"
        ),
        "Sec. IV B: the two m̄ differ by": matches(
            "4", lambda low, high: 100 * (1 - low / high), "4.19", "4.35"
        ),
        "Sec. IV B: their squares differ by": matches(
            "7", lambda low, high: 100 * (1 - (low / high) ** 2), "4.19", "4.35"
        ),
        "Sec. VI: uncertainty of m̄": matches("2", lambda error, mass: 100 * error / mass, "0.07", "4.35"),
    }
