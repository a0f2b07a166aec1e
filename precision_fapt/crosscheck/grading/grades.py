"""Each claim against our value."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar, NamedTuple, TypeVar

from mpmath import mp

from precision_fapt.crosscheck.grading.claims import Claim, Claims, Setting
from precision_fapt.crosscheck.grading.conversions import ValueSource
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.errors import InputError, PrecisionError, SingularPoint, located
from precision_fapt.execution.parallel import ordered_map
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.exact import MAX_DPS
from precision_fapt.numerics.precision import SPARE_DIGITS, all_to_digits
from precision_fapt.numerics.value import decimal, joined, log10
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.quantities.dense import Interpolator, PointDensity
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.request import Request, request

#: Our reference has this many digits beyond the file's and the tolerance's.
_MARGIN = 5
OTHER_KNOT = "on a threshold, and right only for the n_f that its twin knot should hold"

Progress = Callable[[Iterator[Any], int], Iterable[Any]]
_Item = TypeVar("_Item")


def spread(items: Sequence[_Item], count: int) -> list[_Item]:
    """Up to ``count`` items, evenly from first to last."""
    positions = {k * (len(items) - 1) // (count - 1) for k in range(count)} if items else ()
    return [items[position] for position in sorted(positions)]


def power_of_ten(exponent: float) -> str:
    """Two digits of 10^exponent."""
    if math.isinf(exponent):
        return "0" if exponent < 0 else "inf"
    whole = math.floor(exponent + 0.0022)
    return f"{10 ** (exponent - whole):.1f}e{whole}"


@dataclass(frozen=True)
class Standard:
    """The tolerance, and how our side is computed."""

    rtol: Fraction
    dps: int
    engine: str
    #: Whether a row on a threshold may be on either side of it.
    either_side: bool = True

    remembers: ClassVar[bool] = False

    def resolved(self, error: float) -> float:
        """log10 of a relative error. One that is below the accuracy of our reference is none."""
        return error if error > -self.dps - SPARE_DIGITS else -math.inf

    def settled(self, asked: Request) -> Any:
        """Our mpf or mpc."""
        return joined(all_to_digits(asked.formula(), self.dps, self.engine))

    def value(self, quantity: str, inputs: Inputs) -> Any:
        return self.settled(request(quantity, inputs))

    def interpolator(self, setting: Setting) -> Interpolator:
        if (key := (self.dps, self.engine)) not in setting.interpolators:
            density = PointDensity(setting.axis or "L", setting.density)
            setting.interpolators[key] = Interpolator(setting.request, density, *key)
        return setting.interpolators[key]

    def reference(self, claim: Claim, moved: Inputs | None = None) -> Any:
        """What the claim should be, in its own unit, with some inputs ``moved``."""
        setting = claim.setting
        changes = ({setting.axis: claim.point} if setting.axis else {}) | (moved or {})
        if setting.question.conversions or self.remembers:
            evaluate: ValueSource = self.value
            for conversion in setting.question.conversions:
                evaluate = conversion.applied(evaluate)
            ours = evaluate(setting.quantity, setting.request.inputs | changes)
        elif changes.keys() == {setting.axis} and (value := self.interpolator(setting)(*changes.values())):
            ours = value.value
        else:
            ours = self.settled(setting.request.varied(changes))
        return ours if setting.unit == 1 else ours / mp.mpf(setting.unit)


@dataclass(frozen=True, slots=True)
class Grade:
    """The verdict on a row. Errors are relative, and kept as log10 so that none is out of range."""

    ours: str
    passed: bool
    error: float = math.inf
    #: Whether the error is above the true value rather than below.
    too_large: bool = False
    #: What rounding and a stated error excused, if the row needed that.
    excused: float | None = None
    note: str = ""
    #: The miss beyond the rounding, in units of the stated error.
    pull: float | None = None


def their_value(claim: Claim) -> Any:
    """The claim's number at the current precision."""
    assert claim.value is not None
    return mp.mpc(*map(mp.mpf, claim.value)) if claim.value.imag else mp.mpf(claim.value.real)


def sensitivity(
    standard: Standard, claim: Claim, ours: Any, steps: Mapping[str, Fraction], moved: Inputs | None = None
) -> Any:
    """How far the value can move when each input moves by its step."""
    total, inputs = mp.zero, claim.inputs
    for name, step in steps.items():
        moves = []
        for sign in (-1, 1) if isinstance(inputs.get(name), Fraction) else ():
            try:
                moves.append(
                    abs(standard.reference(claim, (moved or {}) | {name: inputs[name] + sign * step}) - ours)
                )
            except InputError:
                continue  # the step left the domain
        # The step at a threshold must not pass for the effect of rounding.
        on_threshold = OPTIONS[name].is_point and threshold_sides(claim, standard.dps)
        total += (min if on_threshold else max)(moves, default=0)
    return total


def threshold_sides(claim: Claim, dps: int) -> list[Inputs]:
    """The upper and the lower side of the threshold that a row lies on, as far as its scale is printed."""
    inputs = claim.inputs
    name = next((name for name in ("Q", "Q2", "s") if isinstance(inputs.get(name), Fraction)), None)
    if name is None or inputs.get("nf") != "global":
        return []
    # A double cannot hold the mass either.
    room = claim.input_rounding.get(name, 0) + inputs[name] / 2**50
    edges = (scale ** DIMENSIONS[name] for scale in claim.setting.request.get(Scheme).thresholds)
    return [
        {name: edge * side}
        for edge in edges
        if abs(edge - inputs[name]) <= room
        for side in (1, 1 - Fraction(1, 10 ** (dps + _MARGIN)))
    ]


def _judged(claim: Claim, standard: Standard, leeway: int, moved: Inputs | None) -> Grade:
    try:
        ours = standard.reference(claim, moved)
    except SingularPoint as failure:
        return Grade("none", False, note=str(failure))
    text = decimal(ours.real, standard.dps)
    if ours.imag:
        text += f"{'+' * (ours.imag > 0)}{decimal(ours.imag, standard.dps)}i"
    if claim.value is None:
        return Grade(text, False, note="not a finite number")
    difference, scale = their_value(claim) - ours, abs(ours) or mp.one
    miss, tolerance = abs(difference), mp.mpf(standard.rtol) * scale
    note = "" if ours else "a true zero, so the error is absolute"
    grade = Grade(
        text,
        miss <= tolerance,
        standard.resolved(log10(miss / scale)),
        (difference * ours).real > 0,
        note=note,
    )
    if grade.passed and claim.error is None:
        return grade
    stated, rounding = mp.mpf(claim.error or 0), leeway * mp.mpf(claim.rounding)
    if miss > rounding + stated + (tolerance if claim.error is None else 0):
        # A row that was moved onto a threshold has no rounding of its scale left, unless it is a knot beside it.
        steps = {
            name: step
            for name, step in claim.input_rounding.items()
            if claim.side or name not in (moved or ())
        }
        rounding += leeway * sensitivity(standard, claim, ours, steps, moved)
    if claim.error is not None:
        beyond = max(miss - rounding, 0)
        grade = replace(grade, pull=float(beyond / stated) if stated else math.inf if beyond else 0.0)
    if grade.passed or miss > tolerance + rounding + stated:
        return grade
    if 10 * (rounding + stated) < tolerance:
        return replace(grade, passed=True)
    return replace(
        grade, passed=True, excused=log10((rounding + stated) / max(scale, abs(their_value(claim))))
    )


def _plainly_right(claim: Claim, standard: Standard) -> Grade | None:
    """The grade of a real number that is within the tolerance, in exact integers: most rows of a long table."""
    setting, theirs = claim.setting, claim.value
    if not setting.density or theirs is None or theirs.imag or claim.error is not None:
        return None
    if (
        setting.question.conversions
        or setting.unit != 1
        or not (ours := standard.interpolator(setting)(claim.point))
    ):
        return None
    top, bottom = map(int, ours.value.as_integer_ratio())
    scale = top * theirs.real.denominator
    difference = theirs.real.numerator * bottom - scale
    if abs(difference) * standard.rtol.denominator > abs(scale) * standard.rtol.numerator:
        return None
    error = math.log10(abs(difference)) - math.log10(abs(scale)) if difference else -math.inf
    return Grade(
        decimal(ours.value, standard.dps), True, standard.resolved(error), (difference > 0) == (top > 0)
    )


def judge(claim: Claim, standard: Standard, leeway: int = 1) -> Grade:
    """Grade a claim; ``leeway`` multiplies its rounding. A true zero is held to ``rtol`` as an absolute error."""
    with PRECISION_LOCK, mp.workdps(standard.dps + _MARGIN):
        grade = _judged(claim, standard, leeway, None)
        if not standard.either_side or (grade.passed and grade.excused is None and not claim.side):
            return grade
        sides = [_judged(claim, standard, leeway, side) for side in threshold_sides(claim, standard.dps)]
        if sides and claim.side:
            own, other = sides[:2] if claim.side > 0 else sides[1::-1]
            is_swapped = other.passed and not own.passed
            return replace(own, note=OTHER_KNOT) if is_swapped else own
        best = min(sides, key=lambda side: (not side.passed, side.error), default=grade)
        if best.error < grade.error - 0.5:
            return replace(
                best, note=f"on a threshold, and {'right for' if best.passed else 'nearer to'} its other side"
            )
        return best if best.passed else grade


def _grade(standard: Standard, unit: str, claim: Claim) -> Grade:
    try:
        return _plainly_right(claim, standard) or judge(claim, standard)
    except (InputError, PrecisionError) as failure:
        raise located(failure, f"{unit} {claim.number}") from None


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
        """No more than the file has."""
        return min(max(-grade.error, 0.0), self.claims.digits or self.standard.dps)


def standard_for(claims: Claims, rtol: Fraction, dps: int, engine: str) -> Standard:
    """Our reference has at least ``dps`` digits, and more than the file and the tolerance."""
    if not 0 <= rtol < 1:
        raise InputError("rtol must be at least 0 and below 1")
    demanded = (rtol.denominator.bit_length() - rtol.numerator.bit_length()) * 0.302 if rtol else 0
    digits = max(dps, claims.digits + _MARGIN, math.ceil(demanded) + _MARGIN)
    if digits > MAX_DPS + _MARGIN:
        raise InputError(f"the table or the tolerance needs more than the limit of {MAX_DPS:,} digits")
    return Standard(rtol, digits, engine, not claims.is_ours)


def grade_claims(
    claims: Claims,
    rtol: Fraction,
    dps: int,
    engine: str,
    executor: Executor | None = None,
    progress: Progress = lambda items, count: items,
) -> Grading:
    """Every row."""
    standard, count = standard_for(claims, rtol, dps, engine), len(claims.rows)
    points = defaultdict(list)
    for claim in claims.rows:
        points[claim.setting].append(claim.point)
    for setting, along in points.items():
        setting.density.update(PointDensity.of(setting.axis, along, standard.dps).counts)
        setting.interpolators.clear()
    grades = progress(
        ordered_map(partial(_grade, standard, claims.unit), claims.rows, count, executor), count
    )
    return Grading(claims, list(grades), standard)
