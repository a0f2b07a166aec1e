"""How far some rows of a table lie from our values, under any question. Each evaluation is counted."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy
from mpmath import mp

from precision_fapt.crosscheck.diagnosis import doubles, evidence
from precision_fapt.crosscheck.diagnosis.doubles import Doubles
from precision_fapt.crosscheck.grading.claims import Claim, Question, Setting
from precision_fapt.crosscheck.grading.grades import (
    Grading,
    Standard,
    sensitivity,
    spread,
    their_value,
    threshold_sides,
)
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.request import Request

REFUSALS = (InputError, PrecisionError, ArithmeticError, ValueError)
#: What is left of a double after some arithmetic. The search looks no closer.
_DOUBLE = 1e-13
#: No fitted number makes up for a miss that is larger than this, and ten times what it was before.
_GROSS = 0.05
#: The rows that are sampled, and what the evaluation of one costs.
_IN_DOUBLES, _CHEAP, _COSTLY = (240, 1), (16, 1), (6, 8)


@dataclass(frozen=True)
class _Remembering(Standard):
    """Questions that differ only by a factor share their values."""

    remembers = True
    known: dict[Any, Any] = field(default_factory=dict, compare=False)

    def value(self, quantity: str, inputs: Inputs) -> Any:
        if (key := (quantity, *inputs.items())) not in self.known:
            self.known[key] = super().value(quantity, inputs)
        return self.known[key]


def _has_doubles(setting: Setting) -> bool:
    is_coupling = setting.quantity in ("alpha-s", "coupling")
    return is_coupling and setting.axis in DIMENSIONS and not setting.question.conversions


def _is_costly(asked: Request) -> bool:
    """Whether a value takes an integral."""
    return bool(asked.find(Expansion)) or (asked.quantity == "euclidean" and not asked.get(Scheme).nf)


def _log_ratio(theirs: Any, ours: Any) -> float:
    """A phase counts as a miss too, and so does a sign."""
    if not (theirs and ours):
        return float(min(abs(theirs - ours), 1) if theirs else bool(ours))
    log = mp.log(theirs / ours)
    return float(log.real + log.imag if abs(log.imag) < 1 else abs(log))


def _place(claim: Claim, axis: str) -> float:
    return 2 * float(mp.log(claim.point)) / DIMENSIONS[axis] if axis in DIMENSIONS else float(claim.point)


def _per_alpha_s(asked: Request) -> float:
    """Our value over α_s."""
    norm = asked.given.get("norm") or asked.assumed.get("norm")
    if norm == "a":
        return doubles.beta_f(asked.get(Scheme).nf or 3)
    return 1 / math.pi if norm == "alpha_s/pi" else 1


class Residuals:
    """ln(theirs/ours) on a sample of the rows, in the order of their points.

    A row on a threshold counts with its nearer side, even a knot that should hold the other, so that it hides no cause.
    """

    def __init__(self, grading: Grading) -> None:
        settings = grading.claims.settings
        rows = [(claim, grade) for claim, grade in grading.rows if claim.value is not None]
        is_ordered = len(settings) == 1 and all(isinstance(claim.point, Fraction) for claim, _ in rows)
        if is_ordered:
            rows.sort(key=lambda row: row[0].point)
        is_near = sorted(grade.error for _, grade in rows)[len(rows) // 2] < -0.5
        is_real = not any(claim.value and claim.value.imag for claim, _ in rows)
        #: Whether the table is one of α_s, which is evaluated at once.
        self.is_in_doubles = is_ordered and is_near and is_real and _has_doubles(settings[0])
        count, self._cost = (
            _IN_DOUBLES if self.is_in_doubles else _COSTLY if _is_costly(settings[0].request) else _CHEAP
        )
        worst = max(range(len(rows)), key=lambda k: (not rows[k][1].passed, rows[k][1].error))
        self.rows = [rows[k][0] for k in sorted({worst, *spread(range(len(rows)), count)})]
        self.spent = 0
        digits = min(max(grading.claims.digits or 16, 6), 13)
        self._standard = _Remembering(Fraction(0), digits, "flint", grading.standard.either_side)
        axis = settings[0].axis if is_ordered else None
        self.has_scales = axis in DIMENSIONS
        #: Where each row lies: at ln Q², at its input, or else at its rank.
        self.places = numpy.array([_place(claim, axis) if axis else k for k, claim in enumerate(self.rows)])
        if axis and self.is_in_doubles:
            self._theirs = numpy.array([float(their_value(claim)) for claim in self.rows])
            room = [float(claim.input_rounding.get(axis, 0) / claim.point) for claim in self.rows]
            self._room = 2 * numpy.array(room) / DIMENSIONS[axis] + 1e-14
        #: The relative miss that rounding and a stated error explain, in each row.
        self.floor = numpy.array([self._rounding(claim) + _DOUBLE for claim in self.rows])
        self.shapes = evidence.polynomials(self.places, self.floor)

    @property
    def setting(self) -> Setting:
        return self.rows[0].setting

    def _rounding(self, claim: Claim) -> float:
        size = abs(their_value(claim)) or 1
        own = float((mp.mpf(claim.rounding) + mp.mpf(claim.error or 0)) / size)
        with suppress(*REFUSALS):
            if claim.input_rounding:
                ours = self._standard.reference(claim)
                return own + float(
                    sensitivity(self._standard, claim, ours, claim.input_rounding) / (abs(ours) or 1)
                )
        return own

    def _at_once(self, setting: Setting) -> Doubles:
        self.spent += 1
        scheme, theirs = setting.request.get(Scheme), self._theirs / _per_alpha_s(setting.request)
        edges = numpy.array([] if scheme.nf else [2 * math.log(scale) for scale in scheme.thresholds])
        lower, upper = (
            (scheme.nf or 3) + edges.searchsorted(self.places + side * self._room) for side in (-1, 1)
        )
        above = numpy.log(theirs / doubles.alpha_s(scheme, self.places, upper))
        if (lower == upper).all():
            return above
        below = numpy.log(theirs / doubles.alpha_s(scheme, self.places, lower))
        return numpy.where(abs(below) < abs(above), below, above)

    def _one_by_one(self, question: Question, rows: list[Claim]) -> Iterator[float]:
        settings = {setting: setting.under(question) for setting in {claim.setting for claim in rows}}
        for row in rows:
            claim, known = replace(row, setting=settings[row.setting]), len(self._standard.known)
            sides = threshold_sides(claim, self._standard.dps) if self._standard.either_side else []
            try:
                values = [self._standard.reference(claim, side) for side in sides or [{}]]
                miss = min((_log_ratio(their_value(claim), ours) for ours in values), key=abs)
            except SingularPoint:
                miss = math.nan
            self.spent += self._cost * (len(self._standard.known) - known)
            yield miss

    def under(self, question: Question, before: Doubles = None) -> Doubles | None:
        """NaN where we have no value. None if the question is refused, or leaves a row far worse than ``before``."""
        with suppress(*REFUSALS):
            if self.is_in_doubles and _has_doubles(setting := self.setting.under(question)):
                return self._at_once(setting)
            if self.is_in_doubles and before is not None:
                # Row by row is slow beside that, so it must first do the worst row some good.
                worst = numpy.argmax(abs(before))
                if not abs(next(self._one_by_one(question, [self.rows[worst]]))) < abs(before[worst]) / 2:
                    return None
            misses, limit = [], math.inf if before is None else max(10 * abs(before).max(), _GROSS)
            for miss in self._one_by_one(question, self.rows):
                if abs(miss) > limit:
                    return None
                misses.append(miss)
            return numpy.array(misses)
        return None
