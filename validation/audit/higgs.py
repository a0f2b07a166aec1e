"""The numbers of Sec. IV B of arXiv:1004.4125. M_H is in GeV."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from mpmath import mp

from precision_fapt import convergence, higgs_width, minkowski
from precision_fapt.physics.qcd.masses import nu0
from precision_fapt.physics.qcd.scheme import QUARK_MASSES, Z_MASS
from precision_fapt.suite.findings import Finding, erratum, explained, holds, matches, unreproduced
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import rough

MASS_RANGE = (80, 125, 180)
#: In GeV. Sec. IV B gives no Λ3 for its two-loop width; this one is that of α_s(m_Z²) = 0.119.
_LAMBDA3 = "0.387"


@check("audit/higgs-inputs", "(42), (43)")
def scales_of_the_higgs_section(point: Keywords) -> Iterator[dict[str, Finding]]:
    """The power ν0, the coupling at the Z, and the range of L."""

    def logarithm(mass: Any) -> Any:
        return lambda scale: 2 * mp.log(mp.mpf(mass / scale))

    low, top = logarithm(Fraction(80)), QUARK_MASSES[2]
    coupling = partial(minkowski, s=Z_MASS**2, nf="global", **rough(point))
    yield {"Sec. IV B: global 𝔄_1 at m_Z": matches("0.1226", lambda scale: coupling(lambda3=scale), "0.201")}
    yield {
        "Sec. IV B: ν0": matches("1.04", lambda: nu0(5)),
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

    bound, level = {1: ("2.5", "1"), 2: ("2", "0.7")}[point["loops"]]
    printed, fitted = (
        holds(largest < Fraction(bound), largest, f"below {bound}")
        for largest in (max(percent(f"higgs:{c},-0.52", 2)) for c in ("2.4", "2.43"))
    )
    third = percent("higgs:2.43,-0.52", 3)
    return {
        "Sec. IV B: largest Δ2 in %, c = 2.4": printed,
        "Sec. IV B: largest Δ2 in %, c = 2.43": explained(fitted, printed, "take c = 2.4, as the text does"),
        "Sec. IV B: typical Δ3 in %": matches(level, lambda: mp.fsum(third) / len(third)),
    }


@check("audit/higgs-bands", "Fig. 5, Fig. 6")
def uncertainties_of_the_width(point: Keywords) -> Iterator[dict[str, Finding]]:
    """The shifts of the width with the model, the loop order and the mass, in percent at M_H = 125."""
    width = partial(higgs_width, 125, **rough(point))
    central = width()

    def deformed(model: str, recorded: str) -> Finding:
        shift = width(model=model) - central
        unknown = shift - (width(model=model, order=3) - width(order=3))
        whole, part = (100 * abs(x) / central for x in (shift, unknown))
        note = f"the orders from the fourth on give {float(part):.2f} of it"
        return unreproduced(holds(whole < 0.5, whole, "below 0.5"), recorded, note)

    def reductions(lambda3: str) -> list[Finding]:
        """The whole, and what the smaller m̂ leaves of it. As in the paper, a negative one is a rise."""
        ratio = width(loops=2, lambda3=lambda3) / central
        mass_ratio = (Fraction("8.22") / Fraction("8.53")) ** 2
        return [
            matches("5", lambda: 100 * (1 - ratio)),
            matches("-2", lambda: 100 * (1 - ratio / mass_ratio)),
        ]

    at_z: Keywords = {"s": Z_MASS**2, "nf": "global", "loops": 2, "lambda3": _LAMBDA3, "norm": "alpha_s/pi"}
    ratio = 1 + minkowski(**at_z, **rough(point)) + 1.4097 * minkowski(nu=2, **at_z, **rough(point))
    allowed = matches("1.039", lambda: ratio)
    note = f"at two loops take Λ3 = {_LAMBDA3} GeV, for which Eq. (E2) in analytic couplings gives {allowed.value}"
    whole, part = (
        explained(ours, theirs if allowed.verdict == "pass" else allowed, note)
        for ours, theirs in zip(reductions("0.346"), reductions(_LAMBDA3), strict=True)
    )
    yield {
        "Fig. 5: shift by the enhanced model": deformed("higgs:2.62,-0.50", "0.618"),
        "Fig. 5: shift by the reduced model": deformed("higgs:2.25,-0.51", "0.807"),
        "Fig. 6: reduction at two loops": whole,
        "Fig. 6: its part from R_S": part,
    }
    yield {
        "Fig. 6: its part from the mass": matches(
            "7", lambda two, one: 100 * (1 - (two / one) ** 2), "8.22", "8.53"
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
