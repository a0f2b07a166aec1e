"""Appendix E of arXiv:1004.4125: Λ in MeV, and masses in GeV."""

from fractions import Fraction
from functools import partial
from typing import Any

from precision_fapt import (
    higgs_width,
    invariant_mass,
    known_coefficient,
    lambda_from_r_ratio,
    matched_lambdas,
    pole_mass,
)
from precision_fapt.numerics.value import decimal
from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import Finding, erratum, explained, matches, quoted
from precision_fapt.suite.registry import Keywords, check, exhibit, grid

from ..tools import rough

#: For each loop order: Λ3 and Λ5; then m̄, the pole mass and m̂ of each table.
_PRINTED = {
    1: ("184", "115", {"VI": ("4.21", "4.69", "8.22"), "VII": ("4.35", "4.84", "8.53")}),
    2: ("346", "195", {"VI": ("4.19", "4.84", "7.89"), "VII": ("4.34", "5.00", "8.22")}),
}


@check("audit/masses", "Table VI, Table VII, (E1), (E2), (D5)", grid(loops=[1, 2]))
def tables_of_masses(point: Keywords) -> dict[str, Finding]:
    """Λ from R at the Z, and the pole and invariant masses from m̄."""
    run = point | rough(point)
    lambda3, lambda5, tables = _PRINTED[point["loops"]]

    def with_scale(function: Any, mass: Fraction, scale: Fraction, **options: Any) -> Any:
        return function(mass, lambda3=scale / 1000, **options, **run)

    found = {
        "Tables VI, VII: Λ5 from R": matches(
            lambda5, lambda ratio: 1000 * lambda_from_r_ratio(ratio, **run), "1.039"
        ),
        "Tables VI, VII: Λ5 from Λ3": matches(
            lambda5, lambda x: 1000 * matched_lambdas(lambda3=x / 1000, **run)[5], lambda3
        ),
    }
    for table, (mass, pole, invariant) in tables.items():
        found[f"Table {table}: m̄"] = quoted(
            mass, "Kühn and Steinhauser" if table == "VI" else "Penin and Steinhauser"
        )
        found[f"Table {table}: pole mass"] = explained(
            matches(pole, partial(with_scale, pole_mass), mass, lambda3),
            matches(pole, partial(with_scale, pole_mass, coupling_at_pole=False), mass, lambda3),
            "take α_s at m̄, where Eq. (E1) has the pole mass",
        )
        found[f"Table {table}: m̂"] = erratum(
            matches(invariant, partial(with_scale, invariant_mass), mass, lambda3),
            matches(
                invariant, partial(with_scale, invariant_mass, nf=3, through_thresholds=True), mass, lambda3
            ),
            "the table holds the invariant mass of three flavours, where Eqs. (42) and (D5) need that of five",
        )
    return found


@exhibit("audit/masses/widths", "audit", "The Higgs width with either m̂")
def widths(point: Keywords) -> Table:
    """Resummed, in MeV at M_H = 125 GeV. A row has one Λ3 throughout, and m̄ and the printed m̂ (GeV) of Table VII."""
    rows = []
    for source, loops, lambda3 in (("Sec. IV B", 1, "201"), ("Table VII", 1, "184"), ("Table VII", 2, "346")):
        mass, _, printed = _PRINTED[loops][2]["VII"]
        run = {"loops": loops, "lambda3": Fraction(lambda3) / 1000, **rough(point)}
        five = invariant_mass(mass, **run)
        low, right = (1000 * higgs_width(125, mhat=mhat, **run) for mhat in (printed, five))
        numbers = [decimal(x, 3) for x in (low, five, right)]
        inputs = f"m̄ = {mass} GeV and Λ3 = {lambda3} MeV at {'one loop' if loops == 1 else 'two loops'}"
        rows.append([inputs, source, printed, *numbers, decimal(100 * (1 - low / right), 2)])
    names = ["printed m̂", "its width", "five-flavour m̂", "corrected width", "low by, in %"]
    return Table(["inputs", "Λ3 from", *names], rows)


@check("audit/appendix-e", "(E1), (E2)")
def constants_of_appendix_e(point: Keywords) -> dict[str, Finding]:
    """The coefficients and the inputs of Appendix E."""
    r2 = partial(known_coefficient, "vector", 2, **rough(point))
    slope = r2(4) - r2(5)

    def cut(x: Any) -> Fraction:
        return Fraction(int(x * 10**4), 10**4)

    others = {
        "Eq. (E1): coefficient": "-13.234",
        "Appendix E: R at the Z": "1.039",
        "Sec. IV B: m̄ of Kühn and Steinhauser": "4.19 ± 0.05",
        "Sec. IV B: m̄ of Penin and Steinhauser": "4.35 ± 0.07",
        "Appendix E: recent m̄": "4.163 ± 0.016, 4.164 ± 0.025",
    }
    return {
        "Eq. (E2): r2": explained(
            matches("1.4097", partial(r2, 5)),
            matches("1.4097", lambda: cut(r2(4) + 4 * slope) - 5 * cut(slope)),
            "cut each coefficient of r2 = 1.98571 - 0.115295 n_f after four decimals",
        ),
        **{where: quoted(text, "an input from the literature") for where, text in others.items()},
    }
