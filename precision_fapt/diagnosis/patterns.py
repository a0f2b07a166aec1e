"""What the errors of a table look like, where no convention explains them."""

import math
import statistics
import struct
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from precision_fapt.grading.claims import Claim
from precision_fapt.grading.grades import Grading, power_of_ten
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES


class Diagnosis(NamedTuple):
    id: str
    text: str


def _landau_distance(claim: Claim) -> float:
    """L - L_0, or +∞ for a row without a real L."""
    inputs = {
        name: value for name, value in claim.inputs.items() if name in QUANTITIES["coupling"].parameters
    }
    if "norm" not in inputs or inputs.get("solution") == "anchored" or claim.setting.question.conversions:
        return math.inf
    scheme, point, _ = request("coupling", inputs).arguments
    with working("flint", ROUGH) as ar:
        edge = float(scheme.running(scheme.nf or 3).landau_point(ar))
        return math.inf if point.imag else float(point.L(ar, scheme)) - edge


def _left_of_landau_point(grading: Grading) -> Diagnosis | None:
    """Every row on the right passes, and most on the left fail; one stray row there says nothing."""
    if any(not grade.passed and _landau_distance(claim) > 0 for claim, grade in grading.rows):
        return None
    left = [grade.passed for claim, grade in grading.rows if _landau_distance(claim) < 0]
    if len(left) == len(grading.grades) or 2 * sum(left) >= len(left):
        return None
    return Diagnosis(
        "landau", "Only rows left of the Landau point fail: check the branch that is taken there."
    )


def _is_single(claim: Claim) -> bool:
    """Whether the value is a 32-bit float, as far as it is printed."""
    assert claim.value is not None
    value = claim.value.real
    if not 1e-37 < abs(value) < 1e38:
        return False
    return (
        abs(Fraction(struct.unpack("f", struct.pack("f", float(value)))[0]) - value)
        <= claim.rounding + abs(value) / 10**15
    )


def _single_precision(grading: Grading) -> Diagnosis | None:
    rows = [(claim, grade) for claim, grade in grading.rows if claim.value is not None]
    errors = sorted(grade.error for _, grade in rows)
    if len(rows) < 3 or all(grade.passed for _, grade in rows) or errors[len(errors) * 9 // 10] > -4.5:
        return None
    # Rounding errors scatter; a small systematic error does not.
    scattered = len({grade.too_large for _, grade in rows}) == 2 and len(rows) > 4
    stored = grading.claims.digits > 9 and all(_is_single(claim) for claim, _ in rows)
    if -8.5 < statistics.median(errors) < -6.3 and (scattered or stored):
        text = (
            "The errors look like single precision (24 bits): look for a REAL or float variable or constant."
        )
        return Diagnosis("single-precision", text)
    return None


def symptoms(grading: Grading) -> list[Diagnosis]:
    """Faults that show by their pattern, and that no option can undo."""
    return [found for found in (_left_of_landau_point(grading), _single_precision(grading)) if found]


def pattern(grading: Grading) -> str:
    """The failures in words, with no cause."""
    rows = [(claim, grade) for claim, grade in grading.rows if grade.error < math.inf]
    axis = rows[0][0].setting.axis if rows else None
    ordered = len(grading.claims.settings) == 1 and all(
        isinstance(claim.point, Fraction) for claim, _ in rows
    )
    if ordered:
        rows.sort(key=lambda row: row[0].point)
    positions = [k for k, (_, grade) in enumerate(rows) if not grade.passed]
    if not positions:
        return ""
    failed = [rows[k][1] for k in positions]
    errors, turns = [g.error for g in failed], sum(a.too_large != b.too_large for a, b in pairwise(failed))
    least, most = power_of_ten(min(errors)), power_of_ten(max(errors))
    size = most if least == most else f"{least} to {most}"
    side = "off on both sides" if turns else "too large" if failed[0].too_large else "too small"
    parts = [f"The failing value{'s are' if failed[1:] else ' is'} {side}, by {size}"]
    if len(failed) > 2 and not turns and max(errors) - min(errors) < 0.05:
        parts.append("that is nearly a constant factor")
    elif ordered and len(failed) > 2 and turns:
        parts.append(f"the error changes sign {'once' if turns == 1 else f'{turns} times'} along {axis}")
    elif ordered and len(failed) > 2 and errors in (sorted(errors), sorted(errors, reverse=True)):
        parts.append(f"the error {'grows' if errors[0] < errors[-1] else 'falls'} with {axis}")
    if ordered and 1 < len(positions) == positions[-1] - positions[0] + 1 < len(rows):
        first, last = (float(rows[k][0].point) for k in (positions[0], positions[-1]))
        parts.append(f"only {axis} from {first:.6g} to {last:.6g} fails")
    return "; ".join(parts) + "."
