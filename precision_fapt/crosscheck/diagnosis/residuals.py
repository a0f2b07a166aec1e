"""How far some rows of a table lie from our values, under any question. Each evaluation is counted."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeAlias

import numpy
from mpmath import mp

from precision_fapt.crosscheck.diagnosis import at_once, evidence
from precision_fapt.crosscheck.diagnosis.doubles import Doubles
from precision_fapt.crosscheck.grading.claims import Claim, Question, Setting
from precision_fapt.crosscheck.grading.faults import QUARKS
from precision_fapt.crosscheck.grading.grades import (
    Grade,
    Grading,
    Standard,
    sensitivity,
    spread,
    their_value,
    threshold_sides,
)
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.physics.faults.faults import Faults
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.request import Request

REFUSALS = (InputError, PrecisionError, ArithmeticError, ValueError)
#: The numbers of the leftovers, by their subjects: "offset", "factor", or the quark of a step.
Leftovers: TypeAlias = Mapping[str, float]

#: What is left of a double after some arithmetic. The search looks no closer.
_DOUBLE = 1e-13
#: Our doubles steer the search only if they are this close to our true values.
_CLOSE_ENOUGH = 1e-7
#: No fitted number makes up for a miss that is larger than this, and ten times what it was before.
_GROSS = 0.05
#: The rows that are sampled: of α_s; of an image or a sum; of one whose rows have many settings; of anything else.
_ROWS_OF_ALPHA_S = 240
_ROWS_OF_IMAGE = 24
_SCATTERED_ROWS = 12
_FEW_SETTINGS = 6
_ROWS = 16
#: Where a value takes an integral and is not known in doubles, so few rows are sampled, and each counts as so many.
_COSTLY_ROWS = 6
_COST_OF_INTEGRAL = 8
#: An image may pass through zero. Below this share of its typical size, misses are absolute.
_NEAR_ZERO = 0.05


@dataclass(frozen=True)
class _Remembering(Standard):
    """Questions that differ only by a factor share their values."""

    remembers = True
    known: dict[Any, Any] = field(default_factory=dict, compare=False)

    def value(self, quantity: str, inputs: Inputs, faults: Faults) -> Any:
        key = (quantity, faults, *inputs.items())
        if key not in self.known:
            self.known[key] = super().value(quantity, inputs, faults)
        return self.known[key]


def _takes_an_integral(asked: Request) -> bool:
    return bool(asked.find(Expansion)) or (
        asked.record.space == "euclidean" and asked.inputs["nf"] == "global"
    )


def _log_ratio(theirs: Any, ours: Any) -> float:
    """ln(theirs/ours). A phase counts as a miss too, and so does a sign."""
    if not (theirs and ours):
        return float(min(abs(theirs - ours), 1) if theirs else bool(ours))
    log = mp.log(theirs / ours)
    return float(log.real + log.imag if abs(log.imag) < 1 else abs(log))


def place(claim: Claim, axis: str) -> float:
    """Where a row lies: at ln Q² if the axis is a scale, and else at its input."""
    return 2 * float(mp.log(claim.point)) / DIMENSIONS[axis] if axis in DIMENSIONS else float(claim.point)


def _sampled(rows: Sequence[tuple[Claim, Grade]], count: int) -> list[tuple[Claim, Grade]]:
    """So many evenly spaced rows, and the worst."""
    worst = max(range(len(rows)), key=lambda k: (not rows[k][1].passed, rows[k][1].error))
    return [rows[k] for k in sorted({worst, *spread(range(len(rows)), count)})]


class Residuals:
    """ln(theirs/ours) on a sample of the rows, in the order of their settings and points.

    A row on a threshold counts with its nearer side, even a knot that should hold the other, so that it hides no cause.
    """

    def __init__(self, grading: Grading) -> None:
        settings = grading.claims.settings
        rows = [(claim, grade) for claim, grade in grading.rows if claim.value is not None]
        has_real_points = all(isinstance(claim.point, Fraction) for claim, _ in rows)
        if has_real_points:
            rank = {setting: k for k, setting in enumerate(settings)}
            rows.sort(key=lambda row: (rank[row[0].setting], row[0].point))
        axis = settings[0].axis if has_real_points and len(settings) == 1 else None
        is_real = not any(claim.value and claim.value.imag for claim, _ in rows)
        is_near = sorted(grade.error for _, grade in rows)[len(rows) // 2] < -0.5

        self.spent = 0
        digits = min(max(grading.claims.digits or 16, 6), 13)
        self._standard = _Remembering(Fraction(0), digits, "flint", grading.standard.either_side)
        self._cost_of_row = _COST_OF_INTEGRAL if _takes_an_integral(settings[0].request) else 1
        #: Whether the table is one of α_s, which is evaluated at once.
        self.is_alpha_s = bool(axis) and is_near and is_real and at_once.is_alpha_s(settings[0])
        #: The least and the greatest L, if it is one of an image or a sum, which is evaluated at once too.
        self.span: tuple[float, float] | None = None
        noise = self._try_as_image(rows, len(settings)) if is_real else None
        if noise is None:
            few = _ROWS if self._cost_of_row == 1 else _COSTLY_ROWS
            self.rows = [claim for claim, _ in _sampled(rows, _ROWS_OF_ALPHA_S if self.is_alpha_s else few)]

        self.has_scales = axis in DIMENSIONS
        #: Where each row lies along the axis, or else its rank.
        self.places = numpy.array([place(claim, axis) if axis else k for k, claim in enumerate(self.rows)])
        self._typical = sorted(abs(their_value(claim)) for claim in self.rows)[len(self.rows) // 2] or mp.one
        #: The relative miss that rounding and a stated error explain, in each row.
        self.floor = numpy.array([self._rounding(claim) + _DOUBLE for claim in self.rows])
        if self.is_alpha_s or self.span:
            self._theirs = numpy.array([float(their_value(claim)) for claim in self.rows])
        if noise is not None:
            self._near_zero = _NEAR_ZERO * float(self._typical)
            sizes = numpy.where(self._theirs, abs(self._theirs), 1)
            self.floor = (self.floor * sizes + noise) / numpy.hypot(
                self._theirs, self._near_zero
            ) + _DOUBLE / 2
        self.shapes = evidence.polynomials(self.places, self.floor)

    def _try_as_image(self, rows: Sequence[tuple[Claim, Grade]], settings: int) -> float | None:
        """Take the rows as those of an image, if our doubles give it well. Returns by how much those may be off."""
        sample = _sampled(rows, _ROWS_OF_IMAGE if settings <= _FEW_SETTINGS else _SCATTERED_ROWS)
        claims = [claim for claim, _ in sample]
        with suppress(*REFUSALS):
            found = at_once.image(claims, claims[0].setting.question)
            if found is None:
                return None
            # The text of our value has five digits more than the table, and may have fewer than a double.
            true = numpy.array([float(grade.ours) for _, grade in sample])
            cut = abs(true) * 10.0 ** (1 - len(sample[0][1].ours.partition("e")[0].lstrip("-0.")))
            off = float(numpy.maximum(abs(found.values - true) - 10 * cut, 0).max())
            if off <= _CLOSE_ENOUGH * numpy.median(abs(true)):
                self.rows = claims
                self.span = (float(found.L.min()), float(found.L.max()))
                return 2 * off
        return None

    @property
    def setting(self) -> Setting:
        return self.rows[0].setting

    def _rounding(self, claim: Claim) -> float:
        """The relative miss that the rounding of a row's value and inputs, and its stated error, explain."""
        size = abs(their_value(claim)) or 1
        own = float((mp.mpf(claim.rounding) + mp.mpf(claim.error or 0)) / size)
        with suppress(*REFUSALS):
            if claim.input_rounding:
                ours = self._standard.reference(claim)
                moved = sensitivity(self._standard, claim, ours, claim.input_rounding)
                return own + float(moved / (abs(ours) or 1))
        return own

    def _of_image(self, theirs: Doubles, ours: Doubles) -> Doubles:
        """ln(theirs/ours), but smooth through a zero of either."""
        return numpy.arcsinh(theirs / self._near_zero) - numpy.arcsinh(ours / self._near_zero)

    def _at_once(self, question: Question, leftovers: Leftovers) -> Doubles | None:
        """The residuals from doubles; None for a question that has none."""
        if self.is_alpha_s and at_once.is_alpha_s(setting := self.setting.under(question)):
            self.spent += 1
            steps = {nf: leftovers[quark] for nf, quark in enumerate(QUARKS, 4) if quark in leftovers}
            sides = at_once.alpha_s(setting, self.rows, self.places, steps)
            above, below = (numpy.log(self._theirs / ours) for ours in sides)
            return numpy.where(abs(below) < abs(above), below, above)
        if self.span and (found := at_once.image(self.rows, question)):
            self.spent += 2 + found.settings // 2
            ours = found.values * leftovers.get("factor", 1) + leftovers.get("offset", 0) * float(
                self._typical
            )
            return self._of_image(self._theirs, ours)
        return None

    def _one_by_one(self, question: Question, rows: list[Claim], leftovers: Leftovers) -> Iterator[float]:
        settings = {setting: setting.under(question) for setting in {claim.setting for claim in rows}}
        factor = leftovers.get("factor", 1)
        offset = leftovers.get("offset", 0) * self._typical
        for row in rows:
            claim = replace(row, setting=settings[row.setting])
            known = len(self._standard.known)
            sides = threshold_sides(claim, self._standard.dps) if self._standard.either_side else []
            theirs = their_value(claim)
            try:
                values = [self._standard.reference(claim, side) * factor + offset for side in sides or [{}]]
                if self.span:
                    miss = min((self._of_image(float(theirs), float(ours.real)) for ours in values), key=abs)
                else:
                    miss = min((_log_ratio(theirs, ours) for ours in values), key=abs)
            except SingularPoint:
                miss = math.nan
            cost = _COST_OF_INTEGRAL if _takes_an_integral(claim.setting.request) else 1
            self.spent += cost * (len(self._standard.known) - known)
            yield miss

    def under(self, question: Question, leftovers: Leftovers, before: Doubles = None) -> Doubles | None:
        """NaN where we have no value. None if the question is refused, or leaves a row far worse than ``before``."""
        with suppress(*REFUSALS):
            if (residual := self._at_once(question, leftovers)) is not None:
                return residual
            if (self.is_alpha_s or self.span) and before is not None:
                # Row by row is slow beside that, so it must first do the worst row some good.
                worst = numpy.argmax(abs(before))
                miss = next(self._one_by_one(question, [self.rows[worst]], leftovers))
                if not (abs(miss) < abs(before[worst]) / 2 or (self.span and math.isnan(miss))):
                    return None
            limit = math.inf if before is None else max(10 * abs(before).max(), _GROSS)
            misses = []
            for miss in self._one_by_one(question, self.rows, leftovers):
                if abs(miss) > limit:
                    return None
                misses.append(miss)
            return numpy.array(misses)
        return None
