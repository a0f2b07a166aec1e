"""The right digits of a graded table, as a plot."""

import math
from dataclasses import replace
from fractions import Fraction

from mpmath import mp

from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.grading.grades import EXTRA_DIGITS, Grading, sensitivity, spread, their_value
from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.value import log10
from precision_fapt.output.notation import AXIS_LABELS, title
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.quantities.options.parameters import written
from precision_fapt.quantities.request import in_order

#: The curve of the allowed digits has this many points, as each costs several of our values.
_CURVE_POINTS = 120


def _allowed_digits(grading: Grading, claim: Claim, axis: str) -> float:
    """The most right digits that a row can have, given the rounding of its value and of its inputs.

    The input along the axis counts as rounded at least as a double is, or to the digits of a longer table.
    """
    standard = replace(grading.standard, engine="flint")
    digits = grading.claims.digits or grading.standard.dps
    resolution = Fraction(1, 2**53) if grading.claims.is_double(claim) else Fraction(1, 10**digits)
    least_step = abs(claim.inputs[axis]) * resolution
    steps = {**claim.input_rounding, axis: max(claim.input_rounding.get(axis, least_step), least_step)}
    with PRECISION_LOCK, mp.workdps(grading.standard.dps + EXTRA_DIGITS):
        ours = standard.reference(claim)
        # A value that is far too large was also rounded more coarsely than a right one would be.
        shrink = min(abs(ours) / (abs(their_value(claim)) or mp.one), 1) or 1
        own = (
            mp.mpf(claim.rounding) if grading.claims.digits else abs(their_value(claim)) * mp.mpf(resolution)
        )
        noise = shrink * own + sensitivity(standard, claim, ours, steps)
        return min(max(log10(abs(ours) or mp.one) - log10(noise), 0), digits)


def plot_axis(claims: list[Claim]) -> str:
    """The input that a plot is drawn against: the first that varies, if any does."""
    sample = spread(claims, 50)

    def is_constant(name: str) -> bool:
        return len({claim.inputs.get(name) for claim in sample}) < 2

    for name in sorted(AXIS_LABELS, key=is_constant):
        points = (claim.inputs.get(name) for claim in claims)
        if all(isinstance(x, Fraction) and abs(x) < 1e300 for x in points):
            return name
    raise InputError("a plot needs a real L, Q2 or s of ordinary size in every row")


def _axis_scale(points: list[Fraction]) -> str:
    """Logarithmic for ascending ``points`` that are positive and span more than three decades."""
    return "log" if points[0] > 1e-300 and points[-1] > 1000 * points[0] else "linear"


def digits_plot(grading: Grading, curve_points: int = _CURVE_POINTS) -> Plot:
    """The right digits of each row against L or the scale, with the most that rounding allows, and the tolerance."""
    axis = plot_axis(grading.claims.rows)
    rows = sorted(grading.rows, key=lambda row: row[0].inputs[axis])
    curves = []
    for style, (label, passed) in enumerate([("within tolerance", True), ("outside tolerance", False)]):
        x = [claim.inputs[axis] for claim, grade in rows if grade.passed == passed]
        y = [grading.right_digits(grade) for _, grade in rows if grade.passed == passed]
        if x:
            curves.append(Curve(label, x, y, points=True, style=style))
    sample = spread([claim for claim, grade in rows if grade.error < math.inf], curve_points)
    x = [claim.inputs[axis] for claim in sample]
    y = [_allowed_digits(grading, claim, axis) for claim in sample]
    curves.append(Curve("allowed by rounding and conditioning", x, y, style=4))
    points = [claim.inputs[axis] for claim, _ in rows]
    if grading.standard.rtol:
        demanded = -log10(mp.mpf(grading.standard.rtol))
        curves.append(Curve("tolerance", [points[0], points[-1]], [demanded, demanded], style=2))
    return Plot(
        AXIS_LABELS[axis], "right digits", curves, {"xscale": _axis_scale(points), "ylim": (-0.5, None)}
    )


def titled_digits_plot(grading: Grading) -> Plot:
    """The `digits_plot` for a file of its own, under the quantity and the options that were given."""
    setting = grading.claims.rows[0].setting
    options = {name: written(value) for name, value in in_order(setting.question.options).items()}
    quantities = dict.fromkeys(each.quantity for each in grading.claims.settings)
    lines = [", ".join(quantities), title(options)]
    return digits_plot(grading).with_settings(title="\n".join(filter(None, lines)))
