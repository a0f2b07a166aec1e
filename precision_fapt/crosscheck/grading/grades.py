"""Each claim of a table against our value.

A row passes if it is within the tolerance. Beyond that it is *excused*, and passes too, as far as the rounding of its
value, the rounding of its inputs and its stated error explain the miss.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar, NamedTuple, TypeVar

from mpmath import mp, mpc, mpf

from precision_fapt.crosscheck.grading.claims import Claim, Claims, Setting
from precision_fapt.crosscheck.grading.conversions import real_scale
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.errors import InputError, PrecisionError, SingularPoint, located
from precision_fapt.execution.parallel import ordered_map
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.exact import MAX_DPS
from precision_fapt.numerics.precision import SPARE_DIGITS, all_to_digits
from precision_fapt.numerics.value import decimal, joined, log10
from precision_fapt.physics.faults.faults import Faults
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.quantities.dense import Interpolator, PointDensity
from precision_fapt.quantities.faulty import faulty_formula
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.request import Request, request

#: Our reference has this many digits beyond the file's and the tolerance's.
EXTRA_DIGITS = 5
#: The relative error that a few operations in doubles leave.
DOUBLE_ERROR = Fraction(1, 2**50)
OTHER_KNOT = "on a threshold, and right only for the n_f that the other row at this scale should hold"
#: In decades: a row is said to be on the other side of a threshold if it is this much nearer to it.
_CLEARLY_NEARER = 0.5
#: Just above log10(2), to turn bits into enough digits.
_DIGITS_PER_BIT = 0.302
#: Just above log10(10/9.95): a number from 9.95 on is printed as 1.0 of the next decade.
_ROUNDS_UP = 0.0022

#: Passes on the items of an iterator, of which there are so many, and may show how far it has come.
Progress = Callable[[Iterator[Any], int], Iterable[Any]]
_Item = TypeVar("_Item")


def spread(items: Sequence[_Item], count: int) -> list[_Item]:
    """Up to ``count`` of the items, evenly spaced from the first to the last."""
    positions = {k * (len(items) - 1) // (count - 1) for k in range(count)} if items else ()
    return [items[position] for position in sorted(positions)]


def power_of_ten(exponent: float) -> str:
    """10^exponent as text with two digits, such as "3.2e-7"."""
    if math.isinf(exponent):
        return "0" if exponent < 0 else "inf"
    whole = math.floor(exponent + _ROUNDS_UP)
    return f"{10 ** (exponent - whole):.1f}e{whole}"


@dataclass(frozen=True)
class Standard:
    """What a claim is held to: the relative tolerance, and our value to ``dps`` digits on this ``engine``."""

    rtol: Fraction
    dps: int
    engine: str
    #: Whether a row on a threshold may be on either side of it.
    either_side: bool = True

    #: A subclass that keeps the results of `value` sets this, so that every reference comes from there.
    remembers: ClassVar[bool] = False

    def resolved(self, log_error: float) -> float:
        """log10 of a relative error, or -∞ if our reference is too coarse to tell it from none."""
        return log_error if log_error > -self.dps - SPARE_DIGITS else -math.inf

    def _computed(self, asked: Request) -> mpf | mpc:
        return joined(all_to_digits(asked.formula(), self.dps, self.engine))

    def value(self, quantity: str, inputs: Inputs, faults: Faults) -> mpf | mpc:
        """Our value, in powers of GeV and with no conversion, but with the ``faults`` of the other code."""
        asked = request(quantity, inputs)
        if faults == Faults():
            return self._computed(asked)
        return joined(all_to_digits(faulty_formula(asked, faults), self.dps, self.engine))

    def interpolator(self, setting: Setting) -> Interpolator:
        """What gives our values along the axis of a setting where its rows are dense, and None elsewhere."""
        key = (self.dps, self.engine)
        if key not in setting.interpolators:
            density = PointDensity(setting.axis or "L", setting.density)
            setting.interpolators[key] = Interpolator(setting.request, density, self.dps, self.engine)
        return setting.interpolators[key]

    def reference(self, claim: Claim, moved: Inputs | None = None) -> mpf | mpc:
        """What the claim should be, in the table's unit and conventions. ``moved`` replaces some of its inputs."""
        setting = claim.setting
        changes = {setting.axis: claim.point} if setting.axis else {}
        changes |= moved or {}
        if setting.question.conversions or self.remembers:
            inputs = setting.request.inputs | changes
            evaluate = setting.question.converted(partial(self.value, faults=setting.question.faults(inputs)))
            ours = evaluate(setting.quantity, inputs)
        else:
            is_along_axis = changes.keys() == {setting.axis}
            interpolated = self.interpolator(setting)(*changes.values()) if is_along_axis else None
            ours = interpolated.value if interpolated else self._computed(setting.request.varied(changes))
        return ours if setting.unit == 1 else ours / mp.mpf(setting.unit)


@dataclass(frozen=True, slots=True)
class Grade:
    """The verdict on a row. Errors are relative, and kept as log10 so that none is out of range."""

    #: Our value as text, or "none" where the quantity has no value.
    ours: str
    passed: bool
    error: float = math.inf
    #: Whether their value is larger in size than ours.
    too_large: bool = False
    #: The error that rounding and a stated error allow, if the row passed only by that.
    excused: float | None = None
    note: str = ""
    #: The miss beyond the rounding, in units of the stated error.
    pull: float | None = None


def their_value(claim: Claim) -> mpf | mpc:
    """The claim's number at the current precision."""
    assert claim.value is not None
    return mp.mpc(*map(mp.mpf, claim.value)) if claim.value.imag else mp.mpf(claim.value.real)


def sensitivity(
    standard: Standard,
    claim: Claim,
    ours: mpf | mpc,
    steps: Mapping[str, Fraction],
    moved: Inputs | None = None,
) -> mpf:
    """How far our value, ``ours``, can change when each real input moves by its step, to either side.

    ``moved`` are the replaced inputs at which ``ours`` was taken.
    """
    inputs = claim.inputs
    total = mp.zero
    for name, step in steps.items():
        if not isinstance(inputs.get(name), Fraction):
            continue
        changes = []
        for nearby in (inputs[name] - step, inputs[name] + step):
            with suppress(InputError):  # the step may leave the domain
                changes.append(abs(standard.reference(claim, (moved or {}) | {name: nearby}) - ours))
        # The jump at a threshold must not pass for the effect of rounding.
        on_threshold = OPTIONS[name].is_point and threshold_sides(claim, standard.dps)
        total += min(changes, default=0) if on_threshold else max(changes, default=0)
    return total


def threshold_sides(claim: Claim, dps: int) -> list[Inputs]:
    """The scales at a threshold and just below it, if the row lies on one within the rounding of its scale."""
    inputs = claim.inputs
    name = real_scale(inputs, ("Q", "Q2", "s"))
    if name is None or inputs.get("nf") != "global":
        return []
    # A double cannot hold the mass exactly either.
    room = claim.input_rounding.get(name, 0) + inputs[name] * DOUBLE_ERROR
    sides = []
    for scale in claim.setting.request.get(Scheme).thresholds:
        threshold = scale ** DIMENSIONS[name]
        if abs(threshold - inputs[name]) <= room:
            just_below = threshold * (1 - Fraction(1, 10 ** (dps + EXTRA_DIGITS)))
            sides += [{name: threshold}, {name: just_below}]
    return sides


def _as_text(ours: mpf | mpc, dps: int) -> str:
    real = decimal(ours.real, dps)
    if not ours.imag:
        return real
    return f"{real}{'+' if ours.imag > 0 else ''}{decimal(ours.imag, dps)}i"


def _input_steps(claim: Claim, moved: Inputs | None) -> Mapping[str, Fraction]:
    """A row that was moved onto a threshold has no rounding of its scale left, unless it is a knot beside it."""
    if claim.side or not moved:
        return claim.input_rounding
    return {name: step for name, step in claim.input_rounding.items() if name not in moved}


def _pull(beyond_rounding: mpf, stated: mpf) -> float:
    """The part of a miss that rounding does not explain, in units of the stated error."""
    if beyond_rounding <= 0:
        return 0.0
    return float(beyond_rounding / stated) if stated else math.inf


def _grade_at(claim: Claim, standard: Standard, leeway: int, moved: Inputs | None) -> Grade:
    """The grade against our value at the claim's inputs, of which ``moved`` may replace the scale."""
    try:
        ours = standard.reference(claim, moved)
    except SingularPoint as failure:
        return Grade("none", False, note=str(failure))
    text = _as_text(ours, standard.dps)
    if claim.value is None:
        return Grade(text, False, note="not a finite number")
    theirs = their_value(claim)
    difference = theirs - ours
    miss = abs(difference)
    size = abs(ours) or mp.one
    tolerance = mp.mpf(standard.rtol) * size
    grade = Grade(
        text,
        passed=miss <= tolerance,
        error=standard.resolved(log10(miss / size)),
        too_large=(difference * ours).real > 0,
        note="" if ours else "a true zero, so the error is absolute",
    )
    if grade.passed and claim.error is None:
        return grade
    stated = mp.mpf(claim.error or 0)
    rounding = leeway * mp.mpf(claim.rounding)
    # The effect of rounded inputs costs more of our values, so it is found only if it may decide something.
    if miss > rounding + (tolerance if claim.error is None else stated):
        rounding += leeway * sensitivity(standard, claim, ours, _input_steps(claim, moved), moved)
    if claim.error is not None:
        grade = replace(grade, pull=_pull(miss - rounding, stated))
    if grade.passed or miss > tolerance + rounding + stated:
        return grade
    allowed = rounding + stated
    # An excuse that adds under a tenth to the tolerance is not worth a mention.
    if 10 * allowed < tolerance:
        return replace(grade, passed=True)
    return replace(grade, passed=True, excused=log10(allowed / max(size, abs(theirs))))


def _quick_pass(claim: Claim, standard: Standard) -> Grade | None:
    """The grade of most rows of a long table, found in whole numbers; None for a row that needs `judge`.

    These are the real values within the tolerance, with no stated error, unit or conversion, where we interpolate.
    """
    setting = claim.setting
    theirs = claim.value
    if not setting.density or setting.question.conversions or setting.unit != 1:
        return None
    if theirs is None or theirs.imag or claim.error is not None:
        return None
    ours = standard.interpolator(setting)(claim.point)
    if not ours:
        return None
    # Both values over their common denominator.
    numerator, denominator = map(int, ours.value.as_integer_ratio())
    our_numerator = numerator * theirs.real.denominator
    difference = theirs.real.numerator * denominator - our_numerator
    if abs(difference) * standard.rtol.denominator > abs(our_numerator) * standard.rtol.numerator:
        return None
    error = math.log10(abs(difference)) - math.log10(abs(our_numerator)) if difference else -math.inf
    too_large = (difference > 0) == (numerator > 0)
    return Grade(decimal(ours.value, standard.dps), True, standard.resolved(error), too_large)


def _grade_of_knot(side: int, upper: Grade, lower: Grade) -> Grade:
    """The grade of a row that must hold one ``side`` of a threshold, from its grades for both."""
    own, other = (upper, lower) if side > 0 else (lower, upper)
    return replace(own, note=OTHER_KNOT) if other.passed and not own.passed else own


def judge(claim: Claim, standard: Standard, leeway: int = 1) -> Grade:
    """Grade a claim; ``leeway`` multiplies its rounding. A true zero is held to ``rtol`` as an absolute error."""
    with PRECISION_LOCK, mp.workdps(standard.dps + EXTRA_DIGITS):
        grade = _grade_at(claim, standard, leeway, None)
        needs_no_excuse = grade.passed and grade.excused is None
        if not standard.either_side or (needs_no_excuse and not claim.side):
            return grade
        sides = [_grade_at(claim, standard, leeway, side) for side in threshold_sides(claim, standard.dps)]
        if sides and claim.side:
            return _grade_of_knot(claim.side, upper=sides[0], lower=sides[1])
        best = min(sides, key=lambda side: (not side.passed, side.error), default=grade)
        if best.error < grade.error - _CLEARLY_NEARER:
            how = "right for" if best.passed else "nearer to"
            return replace(best, note=f"on a threshold, and {how} its other side")
        return best if best.passed else grade


def _grade_row(standard: Standard, row_word: str, claim: Claim) -> Grade:
    """A refusal names the row, as in "line 7", where "line" is the ``row_word``."""
    try:
        return _quick_pass(claim, standard) or judge(claim, standard)
    except (InputError, PrecisionError) as failure:
        raise located(failure, f"{row_word} {claim.number}") from None


class Grading(NamedTuple):
    """A graded table."""

    claims: Claims
    grades: list[Grade]
    standard: Standard

    @property
    def rows(self) -> Iterator[tuple[Claim, Grade]]:
        return zip(self.claims.rows, self.grades, strict=True)

    @property
    def failures(self) -> int:
        return sum(not grade.passed for grade in self.grades)

    def right_digits(self, grade: Grade) -> float:
        """The digits in which a row agrees with us, but no more than the file has."""
        return min(max(-grade.error, 0.0), self.claims.digits or self.standard.dps)


def standard_for(claims: Claims, rtol: Fraction, dps: int, engine: str) -> Standard:
    """The standard for a table: our reference has at least ``dps`` digits, and more than the file and the tolerance."""
    if not 0 <= rtol < 1:
        raise InputError("rtol must be at least 0 and below 1")
    tolerance_bits = rtol.denominator.bit_length() - rtol.numerator.bit_length() if rtol else 0
    tolerance_digits = math.ceil(tolerance_bits * _DIGITS_PER_BIT)
    digits = max(dps, claims.digits + EXTRA_DIGITS, tolerance_digits + EXTRA_DIGITS)
    if digits > MAX_DPS + EXTRA_DIGITS:
        raise InputError(f"the table or the tolerance needs more than the limit of {MAX_DPS:,} digits")
    return Standard(rtol, digits, engine, either_side=not claims.is_ours)


def _note_density(claims: Claims, dps: int) -> None:
    """Tell each setting where its rows are so dense that our values are best interpolated."""
    points = defaultdict(list)
    for claim in claims.rows:
        points[claim.setting].append(claim.point)
    for setting, along in points.items():
        setting.density.update(PointDensity.of(setting.axis, along, dps).counts)
        setting.interpolators.clear()


def grade_claims(
    claims: Claims,
    rtol: Fraction,
    dps: int,
    engine: str,
    executor: Executor | None = None,
    progress: Progress = lambda items, count: items,
) -> Grading:
    """Grade every row of a table, on the ``executor`` if there is one."""
    standard = standard_for(claims, rtol, dps, engine)
    _note_density(claims, standard.dps)
    count = len(claims.rows)
    grades = ordered_map(partial(_grade_row, standard, claims.unit), claims.rows, count, executor)
    return Grading(claims, list(progress(grades, count)), standard)
