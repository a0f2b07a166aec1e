"""What the errors of a table look like, where no convention explains them."""

import math
import statistics
import struct
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from precision_fapt.crosscheck.diagnosis.fitting import LEEWAY
from precision_fapt.crosscheck.grading.claims import Claim
from precision_fapt.crosscheck.grading.grades import Grade, Grading, judge, power_of_ten
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES

#: A wrong branch misses by this much at least; rounding and cancellation, which are also worst on the left, by less.
_WRONG_BRANCH = -3
#: The fewest rows whose errors are called smooth or scattered.
_ENOUGH = 8
#: Errors that fall or grow over this many decades have a course, whatever their signs.
_STEEP = 3
_SCATTER = "the errors scatter from row to row"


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
    asked = request("coupling", inputs)
    scheme = asked.get(Scheme)
    point = asked.point
    with working("flint", ROUGH) as ar:
        edge = float(scheme.running(scheme.nf or 3).landau_point(ar))
        return math.inf if point is None or point.imag else float(point.L(ar, scheme)) - edge


def _left_of_landau_point(grading: Grading) -> Diagnosis | None:
    """A hint, if every row right of the Landau point passes and most on the left fail."""
    if any(not grade.passed and _landau_distance(claim) > 0 for claim, grade in grading.rows):
        return None
    left = [grade.passed for claim, grade in grading.rows if _landau_distance(claim) < 0]
    errors = [grade.error for grade in grading.grades if not grade.passed]
    if (
        len(left) == len(grading.grades)
        or 2 * sum(left) >= len(left)
        or statistics.median(errors) < _WRONG_BRANCH
    ):
        return None
    text = "Only rows left of the Landau point fail, and by far: check the branch and the cuts that are taken there."
    return Diagnosis("landau", text)


def _chance_of_single(claim: Claim) -> float:
    """How likely any number is to look as much like a 32-bit float as this value; inf if it is none."""
    assert claim.value is not None
    value = claim.value.real
    room = claim.rounding + abs(claim.value.real) / 10**15
    if (
        not 1e-37 < abs(value) < 1e38
        or abs(Fraction(struct.unpack("f", struct.pack("f", float(value)))[0]) - value) > room
    ):
        return math.inf
    return min(float(2 * room) * 2.0 ** (24 - math.frexp(value)[1]), 1)


def _single_precision(grading: Grading) -> Diagnosis | None:
    """A hint, if the values are 32-bit floats. Errors near 1e-7 alone would have many causes."""
    rows = {claim.text: (claim, grade) for claim, grade in grading.rows if claim.value is not None}.values()
    if len(rows) < 3 or statistics.median(grade.error for _, grade in rows) > -5:
        return None
    if sum(math.log10(_chance_of_single(claim)) for claim, _ in rows) > -4:
        return None
    text = "Every value is a single-precision number (24 bits): look for a REAL or float variable."
    return Diagnosis("single-precision", text)


def is_misplaced(grading: Grading, claim: Claim, grade: Grade) -> bool:
    """Whether a row is one of two equal knots, and passes as the other, or comes ten times nearer."""
    if grade.passed or not claim.side:
        return False
    twin = judge(replace(claim, side=-claim.side), grading.standard)
    return twin.passed or twin.error < grade.error - 1


def _misplaced_knots(grading: Grading) -> Diagnosis | None:
    rows = [(claim, is_misplaced(grading, claim, grade)) for claim, grade in grading.rows]
    if any(first.side < 0 and one and other for (first, one), (_, other) in pairwise(rows)):
        text = "The two rows at a threshold are swapped: the first must hold the lower n_f."
        return Diagnosis("swapped-knots", text)
    if where := ", ".join(grading.claims.where(claim) for claim, is_wrong in rows if is_wrong):
        text = f"Both rows at a threshold hold the same n_f ({where}): the first must hold the lower."
        return Diagnosis("knot-side", text)
    return None


def symptoms(grading: Grading) -> list[Diagnosis]:
    """Faults that show by their pattern, and that no option can undo."""
    kinds = (_left_of_landau_point, _single_precision, _misplaced_knots)
    return [found for kind in kinds if (found := kind(grading))]


def _steady_decades(failed: list[Grade]) -> float:
    """The decades by which the errors grow along the rows, or fall if it is negative; 0 unless they do so steadily."""
    steps = [later.error - earlier.error for earlier, later in pairwise(failed)]
    total = math.fsum(steps)
    return total if abs(total) > _STEEP and abs(total) > 0.7 * math.fsum(map(abs, steps)) else 0


def _texture(grades: list[Grade]) -> str:
    """Whether errors are smooth or scatter, by how far a row lies from the mean of its neighbours."""
    if len(grades) < _ENOUGH or 3 * sum(not grade.passed for grade in grades) < len(grades):
        return ""
    if _steady_decades([grade for grade in grades if not grade.passed]):
        return ""
    top = max(grade.error for grade in grades)
    errors = [10 ** (grade.error - top) * (1 if grade.too_large else -1) for grade in grades]
    bends = [abs(b - (a + c) / 2) for a, b, c in zip(errors, errors[1:], errors[2:], strict=False)]
    if math.fsum(bends) < 0.3 * math.fsum(map(abs, errors)):
        return "the errors are smooth"
    # A few rows that stand out make large bends too, and so do jumps between smooth stretches.
    if 5 * sum(bend < abs(error) / 10 for bend, error in zip(bends, errors[1:], strict=False)) >= len(bends):
        return ""
    return _SCATTER if statistics.median(bends) > 0.6 * statistics.median(map(abs, errors)) else ""


def _course(failed: list[Grade], axis: str | None, texture: str) -> str:
    """How the errors change along the ``axis``, if the rows have one."""
    errors = [g.error for g in failed]
    turns = sum(a.too_large != b.too_large for a, b in pairwise(failed))
    if len(failed) < 3:
        return ""
    if not turns and max(errors) - min(errors) < 0.05:
        return "that is nearly a constant factor"
    if axis and (decades := _steady_decades(failed)):
        return (
            f"the error {'grows' if decades > 0 else 'falls'} with {axis}, over {abs(int(decades))} decades"
        )
    if axis and turns and texture != _SCATTER:
        return f"the error changes sign {'once' if turns == 1 else f'{turns} times'} along {axis}"
    if axis and errors in (sorted(errors), sorted(errors, reverse=True)):
        return f"the error {'grows' if errors[0] < errors[-1] else 'falls'} with {axis}"
    return ""


def _size(failed: list[Grade]) -> str:
    least, most = (power_of_ten(end(grade.error for grade in failed)) for end in (min, max))
    sides = {"too large" if grade.too_large else "too small" for grade in failed}
    subject = "The failing values are" if failed[1:] else "The failing value is"
    side = sides.pop() if len(sides) == 1 else "off on both sides"
    return f"{subject} {side}, by {most if least == most else f'{least} to {most}'}"


def pattern(grading: Grading) -> str:
    """The failures in words, with no cause. A knot on the wrong side has words of its own."""
    rows = [(c, g) for c, g in grading.rows if g.error < math.inf and not is_misplaced(grading, c, g)]
    is_ordered = len(grading.claims.settings) == 1 and all(isinstance(c.point, Fraction) for c, _ in rows)
    axis = grading.claims.settings[0].axis if is_ordered else None
    if axis:
        rows.sort(key=lambda row: row[0].point)
    if not (positions := [k for k, (_, grade) in enumerate(rows) if not grade.passed]):
        return ""
    failed = [rows[k][1] for k in positions]
    if all(judge(rows[k][0], grading.standard, LEEWAY).passed for k in positions):
        return f"{_size(failed)}; no row misses by more than twice what is allowed for its rounding."
    texture = _texture([grade for _, grade in rows]) if axis else ""
    parts = [_size(failed), texture, _course(failed, axis, texture)]
    if axis and 1 < len(positions) == positions[-1] - positions[0] + 1 < len(rows):
        first, last = (float(rows[k][0].point) for k in (positions[0], positions[-1]))
        parts.append(f"only {axis} from {first:.6g} to {last:.6g} fails")
    return "; ".join(filter(None, parts)) + "."
