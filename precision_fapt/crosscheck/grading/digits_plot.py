"""The right digits of a graded table, as a plot."""

import math
from dataclasses import replace
from fractions import Fraction

from mpmath import mp

from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.grading.grades import Grading, sensitivity, spread, their_value
from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.value import log10
from precision_fapt.output.notation import AXIS_LABELS
from precision_fapt.output.plots import Curve, Plot


def _allowed_digits(grading: Grading, claim: Claim, axis: str) -> float:
    """What is left after the rounding of the value and of the inputs, which is at least a double's."""
    standard = replace(grading.standard, engine="flint")
    digits = grading.claims.digits or grading.standard.dps
    least = abs(claim.inputs[axis]) * (Fraction(1, 2**53) if digits <= 17 else Fraction(1, 10**digits))
    steps = {**claim.input_rounding, axis: max(claim.input_rounding.get(axis, least), least)}
    with PRECISION_LOCK, mp.workdps(grading.standard.dps + 5):
        ours = standard.reference(claim)
        # A value that is far too large was also rounded more coarsely than a right one would be.
        shrink = min(abs(ours) / (abs(their_value(claim)) or mp.one), 1) or 1
        noise = shrink * mp.mpf(claim.rounding) + sensitivity(standard, claim, ours, steps)
        return min(max(log10(abs(ours) or mp.one) - log10(noise), 0), digits)


def plot_axis(claims: list[Claim]) -> str:
    """The input that a plot is drawn against: the first that varies, if any does."""
    for name in sorted(
        AXIS_LABELS, key=lambda name: len({claim.inputs.get(name) for claim in spread(claims, 50)}) < 2
    ):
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
        AXIS_LABELS[axis],
        "right digits",
        curves,
        {"xscale": "log" if wide else "linear", "ylim": (-0.5, None)},
    )
