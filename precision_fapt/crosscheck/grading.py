"""Each claim against our value."""

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.crosscheck.reading import Claim, Claims
from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.exact import MAX_DPS
from precision_fapt.numerics.parallel import ordered_map
from precision_fapt.numerics.precision import settle_all
from precision_fapt.numerics.value import decimal, joined, log10
from precision_fapt.options.parameters import Inputs
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES

#: Our reference has this many digits beyond the file's and the tolerance's.
_MARGIN = 5

Reference = Callable[[Inputs], Any]


class Standard(NamedTuple):
    """The tolerance, and how our side is computed."""

    rtol: Fraction
    dps: int
    engine: str

    def value(self, quantity: str, inputs: Inputs) -> Any:
        """Our mpf or mpc."""
        return joined(
            settle_all(
                request(
                    quantity, {k: v for k, v in inputs.items() if k in QUANTITIES[quantity].parameters}
                ).formula(),
                self.dps,
                self.engine,
            )
        )


@dataclass(frozen=True, slots=True)
class Grade:
    """The verdict on a row. Errors are relative, and kept as log10 so that none is out of range."""

    ours: str
    passed: bool
    error: float = math.inf
    #: Whether the error is above the true value rather than below.
    too_large: bool = False
    #: What rounding excused, if the row needed that.
    excused: float | None = None
    note: str = ""


def their_value(claim: Claim) -> Any:
    """The claim's number at the current precision."""
    assert claim.value is not None
    return mp.mpc(*map(mp.mpf, claim.value)) if claim.value.imag else mp.mpf(claim.value.real)


def sensitivity(reference: Reference, inputs: Inputs, ours: Any, steps: dict[str, Fraction]) -> Any:
    """How far the value can move when each input moves by its step."""
    total = mp.zero
    for name, step in steps.items():
        moves = [mp.zero]
        for sign in (-1, 1):
            try:
                moves.append(abs(reference({**inputs, name: inputs[name] + sign * step}) - ours))
            except InputError:
                continue  # the step left the domain
        total += max(moves)
    return total


def judge(claim: Claim, reference: Reference, standard: Standard, leeway: int = 1) -> Grade:
    """Grade a claim against any reference. A true zero is held to ``rtol`` as an absolute error."""
    with PRECISION_LOCK, mp.workdps(standard.dps + _MARGIN):
        try:
            ours = reference(claim.inputs)
        except SingularPoint as failure:
            return Grade("none", False, note=str(failure))
        text = decimal(ours.real, standard.dps)
        if ours.imag:
            text += f"{'+' * (ours.imag > 0)}{decimal(ours.imag, standard.dps)}i"
        if claim.value is None:
            return Grade(text, False, note="not a finite number")
        difference, scale = their_value(claim) - ours, abs(ours) or mp.one
        miss, tolerance = abs(difference), leeway * mp.mpf(standard.rtol) * scale
        note = "" if ours else "a true zero, so the error is absolute"
        grade = Grade(text, miss <= tolerance, log10(miss / scale), (difference * ours).real > 0, note=note)
        if grade.passed:
            return grade
        excuse = leeway * mp.mpf(claim.rounding)
        if miss > tolerance + excuse:
            excuse += leeway * sensitivity(reference, claim.inputs, ours, claim.input_rounding)
        return (
            replace(grade, passed=True, excused=log10(excuse / scale))
            if miss <= tolerance + excuse
            else grade
        )


def _grade(standard: Standard, claim: Claim) -> Grade:
    try:
        return judge(claim, partial(standard.value, claim.quantity), standard)
    except (InputError, PrecisionError) as failure:
        raise type(failure)(f"{claim.where}: {failure}") from None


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


def grade_claims(
    claims: Claims,
    rtol: Fraction,
    dps: int,
    engine: str,
    executor: Executor | None = None,
    progress: Callable[[Iterator[Any], int], Iterable[Any]] = lambda items, count: items,
) -> Grading:
    """Our reference has at least ``dps`` digits, and more than the file and the tolerance."""
    if not 0 <= rtol < 1:
        raise InputError("rtol must be at least 0 and below 1")
    demanded = (rtol.denominator.bit_length() - rtol.numerator.bit_length()) * 0.302 if rtol else 0
    digits = max(dps, claims.digits + _MARGIN, math.ceil(demanded) + _MARGIN)
    if digits > MAX_DPS + _MARGIN:
        raise InputError(f"the table or the tolerance needs more than the limit of {MAX_DPS:,} digits")
    standard, count = Standard(rtol, digits, engine), len(claims.rows)
    grades = progress(ordered_map(partial(_grade, standard), claims.rows, count, executor), count)
    return Grading(claims, list(grades), standard)
