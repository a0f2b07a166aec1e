"""Why a table disagrees: a slip that explains every row, or a pattern in the failures. Else nothing."""

import math
import statistics
import struct
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, pairwise
from typing import Any, NamedTuple, TypeVar

from mpmath import mp

from precision_fapt.crosscheck import slips
from precision_fapt.crosscheck.grading import Grade, Grading, Standard, judge, sensitivity, their_value
from precision_fapt.crosscheck.reading import Claim
from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.engines import working
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES

T = TypeVar("T")

#: A slip is named only if it predicts this many digits in all, so that chance cannot.
_EVIDENCE = 5
#: Shifts of L are looked for between these; Λ may be off by a factor of e^6.
_SHIFTS = (-12, -8, -5, -3, -2, -1, -0.5, 0, 0.5, 1, 2, 3, 5, 8, 12)
#: A smaller shift is no convention, and would fit any small error over a short range.
_LEAST_SHIFT = 1e-4


class Diagnosis(NamedTuple):
    id: str
    text: str


def spread(items: Sequence[T], count: int) -> list[T]:
    """Up to ``count`` items, evenly from first to last."""
    positions = {k * (len(items) - 1) // (count - 1) for k in range(count)} if items else ()
    return [items[position] for position in sorted(positions)]


def _reference(slip: slips.Slip, standard: Standard, claim: Claim) -> Any:
    return partial(slip.value, standard.value, claim.quantity)


def _explains(
    slip: slips.Slip, rows: list[tuple[Claim, Grade]], standard: Standard, printed: int, fitted: bool = False
) -> bool:
    """Whether every row fits, and enough digits are right that were wrong without the slip.

    A fitted parameter carries rounding of its own, and uses up a row.
    """
    gains = {}
    try:
        for claim, before in (*spread(rows, 5), *rows):
            grade = judge(claim, _reference(slip, standard, claim), standard, leeway=1 + fitted)
            if grade.ours == "none" and slip.id == "plain-coupling":
                continue  # on the Landau cut a code may print anything
            if not grade.passed:
                return False
            right = min(-max(grade.error, grade.excused or -math.inf), printed)
            gains[claim.text] = max(right - max(-before.error, 0), 0)
    except (InputError, PrecisionError, ZeroDivisionError):
        return False
    if fitted and statistics.mean(gains.values()) < 1.5:
        return False
    return sum(gains.values()) - fitted * max(gains.values(), default=0) >= _EVIDENCE


def _shifts(claims: list[Claim], standard: Standard) -> Iterator[Any]:
    """Each δ that fits the last row, refined by least squares on a few rows."""
    rough = standard._replace(dps=10)

    def miss(claim: Claim, delta: Any, by: Standard) -> Any:
        try:
            return (_reference(slips.shift(delta), by, claim)(claim.inputs) - their_value(claim)).real
        except (InputError, PrecisionError):
            return mp.nan

    sample = spread(claims, 6)
    for anchor in spread(claims, 2)[::-1]:
        misses = [(mp.mpf(delta), miss(anchor, mp.mpf(delta), rough)) for delta in _SHIFTS]
        for (left, below), (right, above) in pairwise(misses):
            if not below * above <= 0:
                continue
            for _ in range(6):
                middle = (left + right) / 2
                left, right = (middle, right) if miss(anchor, middle, rough) * below > 0 else (left, middle)
            delta, weights = (left + right) / 2, [_weight(claim, standard) for claim in sample]
            for _ in range(8):
                h = mp.mpf(10) ** (-standard.dps // 2)
                here = [w * miss(claim, delta, standard) for claim, w in zip(sample, weights, strict=True)]
                there = [
                    w * miss(claim, delta + h, standard) for claim, w in zip(sample, weights, strict=True)
                ]
                slopes = [(b - a) / h for a, b in zip(here, there, strict=True)]
                step = mp.fdot(here, slopes) / (mp.fdot(slopes, slopes) or mp.nan)
                if not abs(step) < 0.2:
                    break
                delta -= step
                if abs(step) < h**1.5:
                    yield delta
                    break
            else:
                yield delta


def _weight(claim: Claim, standard: Standard) -> Any:
    """One over what the row may be off by."""
    allowed = mp.mpf(standard.rtol) * abs(their_value(claim)) + mp.mpf(claim.rounding) + mp.eps
    if claim.input_rounding:
        reference = partial(standard.value, claim.quantity)
        allowed += sensitivity(reference, claim.inputs, reference(claim.inputs), claim.input_rounding)
    return 1 / allowed


def _slip(grading: Grading) -> Diagnosis | None:
    rows = [(claim, grade) for claim, grade in grading.rows if claim.value is not None]
    claims = [claim for claim, _ in rows]
    if all(grade.passed for _, grade in rows) or len({claim.quantity for claim in claims}) > 1:
        return None
    standard, printed = grading.standard._replace(engine="flint"), grading.claims.digits or 16
    with PRECISION_LOCK, mp.workdps(standard.dps + 5):
        plain = ((slip, False) for slip in slips.candidates(claims[0].quantity, claims[0].inputs))
        can_fit = len(rows) > 1 and all(
            grade.ours != "none" or not claim.input_rounding for claim, grade in rows
        )
        fits = (
            (slips.shift(x), True)
            for x in (_shifts(claims, standard) if can_fit else ())
            if abs(x) > _LEAST_SHIFT
        )
        for slip, fitted in chain(plain, fits):
            if _explains(slip, rows, standard, printed, fitted):
                which = "every row" + " that has a number" * (len(rows) < len(grading.grades))
                return Diagnosis(slip.id, f"One slip explains {which}. It is {slip.description}.")
    return None


def _landau_distance(claim: Claim) -> float:
    """L - L_0, or +∞ for a row without a real L."""
    inputs = claim.inputs
    if "norm" not in inputs or not isinstance(inputs.get("L", Fraction(0)), Fraction):
        return math.inf
    scheme, point = request(
        "coupling", {k: v for k, v in inputs.items() if k in QUANTITIES["coupling"].parameters}
    ).arguments[:2]
    if not scheme.solution.value.has_lambda:
        return math.inf
    with working("flint", 64) as ar:
        return float(point.L(ar, scheme)) - float(scheme.running(scheme.nf or 3).landau_point(ar))


def _left_of_landau_point(grading: Grading) -> Diagnosis | None:
    """Every row on the right passes, and most on the left fail; one stray row there says nothing."""
    left, right = [], 0
    for claim, grade in grading.rows:
        distance = _landau_distance(claim)
        if distance > 0 and not grade.passed:
            return None
        right += distance > 0
        left += [grade.passed] * (distance < 0)
    if not right or 2 * sum(left) >= len(left):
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


def diagnose(grading: Grading) -> list[Diagnosis]:
    """What can be said about the failures, which may be nothing."""
    if not grading.failures:
        return []
    if slip := _slip(grading):
        return [slip]
    return [found for found in (_left_of_landau_point(grading), _single_precision(grading)) if found]
