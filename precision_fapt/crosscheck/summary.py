"""A graded table in words, rows and a plot."""

import heapq
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import Any

from mpmath import mp

from precision_fapt.crosscheck.diagnosis import Diagnosis, spread
from precision_fapt.crosscheck.grading import Grade, Grading, sensitivity, their_value
from precision_fapt.crosscheck.reading import Claim
from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.value import log10
from precision_fapt.options.parameters import PARAMETERS, written
from precision_fapt.output.conventions import conventions
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.tables import Table, assignments, render

_WORST = 5
_AXES = {
    "L": "$L$",
    "Q2": "$Q^2$ (GeV$^2$)",
    "s": "$s$ (GeV$^2$)",
    "mh": "$M_H$ (GeV)",
    "alpha_s": r"$\alpha_s$",
}


def _power_of_ten(exponent: float) -> str:
    if math.isinf(exponent):
        return "0" if exponent < 0 else "inf"
    whole = math.floor(exponent + 0.0022)
    return f"{10 ** (exponent - whole):.1f}e{whole}"


def varying(grading: Grading) -> list[str]:
    """The inputs that differ between rows."""
    first, found = grading.claims.rows[0].inputs, set()
    for claim in grading.claims.rows:
        found |= {
            name for name in claim.inputs.keys() | first.keys() if claim.inputs.get(name) != first.get(name)
        }
    return [name for name in PARAMETERS if name in found]


def _setting(grading: Grading, changing: list[str]) -> list[str]:
    first = grading.claims.rows[0]
    fixed = {name: written(value) for name, value in first.inputs.items() if name not in changing}
    single = all(claim.quantity == first.quantity for claim in grading.claims.rows)
    words = conventions(first.quantity, (claim.inputs for claim in grading.claims.rows)) if single else []
    reference = f"our reference has {grading.standard.dps} digits; errors are relative"
    return [*words, "; ".join(filter(None, (assignments(fixed), reference))), *grading.claims.notes]


def rows_table(grading: Grading, rows: Iterable[tuple[Claim, Grade]] | None = None) -> Table:
    """All rows, or some."""
    changing = varying(grading)
    mixed = len({claim.quantity for claim in grading.claims.rows}) > 1
    lines = [
        (
            claim.where.partition(" ")[2],
            *[claim.quantity] * mixed,
            *(written(claim.inputs.get(name, "")) for name in changing),
            claim.text,
            grade.ours,
            _power_of_ten(grade.error),
            f"{math.floor(10 * grading.right_digits(grade)) / 10:.1f}",
            "pass" if grade.passed else "FAIL",
        )
        for claim, grade in (grading.rows if rows is None else rows)
    ]
    unit = grading.claims.rows[0].where.partition(" ")[0]
    header = [unit, *["quantity"] * mixed, *changing, "theirs", "ours", "error", "digits", "verdict"]
    return Table(header, lines, _setting(grading, changing))


def _worst(grading: Grading) -> Table:
    worst = heapq.nlargest(_WORST, grading.rows, key=lambda row: (not row[1].passed, row[1].error))
    table = rows_table(grading, worst)
    return Table(table.header, table.rows)


def statistics(grading: Grading) -> dict[str, Any]:
    """The counts and errors. Rows without a finite error are counted, and left out of the averages."""
    errors = [grade.error for grade in grading.grades if grade.error < math.inf]
    top = max(errors, default=math.inf)
    rms = (
        top if math.isinf(top) else top + math.log10(sum(100 ** (e - top) for e in errors) / len(errors)) / 2
    )
    return {
        "rows": len(grading.grades),
        "outside_tolerance": grading.failures,
        "without_a_number": len(grading.grades) - len(errors),
        "excused_by_rounding": sum(grade.excused is not None for grade in grading.grades),
        "rtol": spell(grading.standard.rtol),
        "max_error": _power_of_ten(top),
        "rms_error": _power_of_ten(rms),
    }


def verdict(grading: Grading, diagnoses: list[Diagnosis]) -> list[str]:
    """The closing lines."""
    facts = statistics(grading)
    lines = [f"Maximum error {facts['max_error']}, RMS error {facts['rms_error']}."]
    for singular in (False, True):
        noted = [(c, g) for c, g in grading.rows if g.note and (g.ours == "none") == singular]
        for note in dict.fromkeys(grade.note for _, grade in noted[: 1 if singular else None]):
            first, *rest = (claim.where for claim, grade in noted if singular or grade.note == note)
            lines.append(f"{first.capitalize()}{f' and {len(rest)} more' * bool(rest)}: {note}.")
    if excuses := [grade.excused for grade in grading.grades if grade.excused is not None]:
        lines.append(
            f"The file's printed digits set the limit, not rtol, in {len(excuses)} of {facts['rows']} rows: "
            f"rounding allows up to {_power_of_ten(max(excuses))}."
        )
    lines.append(f"{grading.failures} of {facts['rows']} outside tolerance (rtol {facts['rtol']}).")
    return lines + [diagnosis.text for diagnosis in diagnoses]


def worst_rows(grading: Grading) -> str:
    """The worst rows as aligned text."""
    return "Worst rows:\n" + render(_worst(grading), "table")


def document(grading: Grading, diagnoses: list[Diagnosis]) -> dict[str, Any]:
    """The JSON form."""
    table = rows_table(grading)
    return {
        "schema": "precision-fapt/comparison/1",
        "conventions": table.above,
        **statistics(grading),
        "diagnoses": [diagnosis._asdict() for diagnosis in diagnoses],
        "worst": _worst(grading).records(),
        "results": table.records(),
    }


def _allowed_digits(grading: Grading, claim: Claim, axis: str) -> float:
    """What is left after the rounding of the value and of the inputs, which is at least a double's."""
    reference = partial(grading.standard._replace(engine="flint").value, claim.quantity)
    digits = grading.claims.digits or grading.standard.dps
    least = abs(claim.inputs[axis]) * (Fraction(1, 2**53) if digits <= 17 else Fraction(1, 10**digits))
    steps = claim.input_rounding | {axis: max(claim.input_rounding.get(axis, least), least)}
    with PRECISION_LOCK, mp.workdps(grading.standard.dps + 5):
        ours = reference(claim.inputs)
        # A value that is far too large was also rounded more coarsely than a right one would be.
        shrink = min(abs(ours) / (abs(their_value(claim)) or mp.one), 1) or 1
        noise = shrink * mp.mpf(claim.rounding) + sensitivity(reference, claim.inputs, ours, steps)
        return min(max(log10(abs(ours) or mp.one) - log10(noise), 0), digits)


def plot_axis(claims: list[Claim]) -> str:
    """The input that a plot is drawn against."""
    for name in _AXES:
        if all(isinstance(x := claim.inputs.get(name), Fraction) and abs(x) < 1e300 for claim in claims):
            return name
    raise InputError("a plot needs a real L, Q2 or s of ordinary size in every row")


def digits_plot(grading: Grading) -> Plot:
    """Right digits against L, with what the conditioning allows."""
    claims = grading.claims.rows
    axis = plot_axis(claims)
    rows = sorted(grading.rows, key=lambda row: row[0].inputs[axis])
    curves = []
    for label, passed in (("within tolerance", True), ("outside tolerance", False)):
        if chosen := [(c.inputs[axis], grading.right_digits(g)) for c, g in rows if g.passed == passed]:
            curves.append(
                Curve(label, [x for x, _ in chosen], [y for _, y in chosen], points=True, style=1 - passed)
            )
    sample = spread([claim for claim, grade in rows if grade.error < math.inf], 120)
    allowed = [_allowed_digits(grading, claim, axis) for claim in sample]
    curves.append(
        Curve("allowed by rounding and conditioning", [c.inputs[axis] for c in sample], allowed, style=4)
    )
    if grading.standard.rtol:
        ends = [rows[k][0].inputs[axis] for k in (0, -1)]
        curves.append(Curve("tolerance", ends, [-log10(mp.mpf(grading.standard.rtol))] * 2, style=2))
    sizes = [abs(claim.inputs[axis]) for claim in claims if claim.inputs[axis]]
    wide = rows[0][0].inputs[axis] > 1e-300 and max(sizes) > 1000 * min(sizes)
    return Plot(
        _AXES[axis], "right digits", curves, {"xscale": "log" if wide else "linear", "ylim": (-0.5, None)}
    )
