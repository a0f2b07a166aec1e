"""Some causes with their numbers, fitted to the rows."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy

from precision_fapt.diagnosis import evidence
from precision_fapt.diagnosis.doubles import Doubles
from precision_fapt.diagnosis.kinds import Cause, Unknown
from precision_fapt.diagnosis.residuals import Residuals
from precision_fapt.grading.claims import Question

#: The relative step of a difference quotient.
_STEP = 2.0**-22
_MOST_STEPS = 10
#: Rows within this many times their rounding count as explained, since some codes cut where others round.
LEEWAY = 2


def _robust_step(slopes: Doubles, residual: Doubles, floor: Doubles) -> Doubles:
    """The step that clears most rows, whatever it does to those that another cause holds."""
    step, left, scale = numpy.zeros(slopes.shape[1]), residual, abs(residual).max()
    for _ in range(12):
        widths = numpy.sqrt(floor**2 + scale**2 + left**2)
        step = numpy.linalg.lstsq(slopes / widths[:, None], -residual / widths, rcond=1e-13)[0]
        left = residual + slopes @ step
        noise = 2 * numpy.sort(abs(left))[min(len(step) + len(left) // 4, len(left) - 1)]
        if scale <= 1.5 * max(noise, floor.min()):
            break
        scale = max(scale / 12, noise)
    return step


def _minimax_step(slopes: Doubles, residual: Doubles, floor: Doubles) -> Doubles:
    """The step that brings every row nearest to its rounding, by Lawson's iteration."""
    weights = numpy.ones(len(floor))
    for _ in range(40):
        scale = numpy.sqrt(weights) / floor
        step = numpy.linalg.lstsq(slopes * scale[:, None], -residual * scale, rcond=1e-13)[0]
        if (pulls := abs(residual + slopes @ step) / floor).max() < 0.9:
            break
        weights = weights * pulls / pulls.max() + 1e-12
    return step


@dataclass(frozen=True)
class Hypothesis:
    """``values`` has a number for each cause with an unknown, and ``slopes`` a column."""

    table: Residuals
    causes: tuple[Cause, ...]
    values: tuple[float | Fraction, ...]
    residual: Doubles
    slopes: Doubles

    @classmethod
    def of(
        cls,
        table: Residuals,
        causes: tuple[Cause, ...],
        values: tuple[float | Fraction, ...],
        before: Doubles = None,
    ) -> "Hypothesis | None":
        """None if it cannot be asked. Only the plain coupling may lack some values, on the Landau cut."""
        found = cls(table, causes, values, None, numpy.empty((len(table.rows), 0)))
        if not all(
            u.lowest - 1e-12 <= x <= u.highest + 1e-12 for u, x in zip(found.unknowns, values, strict=True)
        ):
            return None
        if (residual := table.under(found.question, before)) is None:
            return None
        is_plain = any(cause.id == "plain-coupling" for cause in causes) and not values
        is_plain = is_plain and 2 * numpy.isnan(residual).sum() < len(residual)
        return replace(
            found, residual=numpy.nan_to_num(residual, nan=0 if is_plain else 1, posinf=1, neginf=-1)
        )

    @cached_property
    def unknowns(self) -> list[Unknown]:
        return [cause.unknown for cause in self.causes if cause.unknown]

    @cached_property
    def numbers(self) -> list[Fraction | None]:
        """One for each cause."""
        values = iter(self.values)
        return [Fraction(next(values)) if cause.unknown else None for cause in self.causes]

    @property
    def question(self) -> Question:
        question = self.table.setting.question
        for cause, number in zip(self.causes, self.numbers, strict=True):
            question = cause.edit(question, number)
        return question

    @cached_property
    def size(self) -> float:
        return float(numpy.linalg.norm(self.residual))

    @property
    def is_within_rounding(self) -> bool:
        return bool((abs(self.residual) <= LEEWAY * self.table.floor).all())

    @cached_property
    def row_digits(self) -> Doubles:
        return evidence.row_digits(self.residual, self.table.floor, len(self.values))

    def at(self, values: Doubles) -> "Hypothesis | None":
        found = Hypothesis.of(self.table, self.causes, tuple(values))
        return found and replace(found, slopes=self.slopes)

    def slope(self, k: int) -> Doubles:
        unknown = self.unknowns[k]
        step = math.copysign(
            _STEP * (abs(unknown.usual) or 1), unknown.lowest + unknown.highest - 2 * self.values[k]
        )
        beside = self.at([x + step if j == k else x for j, x in enumerate(self.values)])
        return (beside.residual - self.residual) / step if beside else 0 * self.residual

    def with_slopes(self) -> "Hypothesis":
        columns = [self.slope(k) for k in range(len(self.values))]
        return replace(self, slopes=numpy.column_stack(columns)) if columns else self

    def loosened(self) -> "Hypothesis":
        """With its numbers free to be fitted again."""
        return replace(self, values=tuple(map(float, self.values))).with_slopes()

    def predicted(self) -> "Hypothesis":
        """Where one step of the fit should lead. It takes no evaluation."""
        if not self.values:
            return self
        values = numpy.array(self.values, float)
        step = (
            numpy.clip(
                values + _robust_step(self.slopes, self.residual, self.table.floor),
                *numpy.transpose([(u.lowest, u.highest) for u in self.unknowns]),
            )
            - values
        )
        return replace(self, values=tuple(values + step), residual=self.residual + self.slopes @ step)

    def fitted(self) -> "Hypothesis":
        """By Gauss and Newton. A step must clear rows or halve what is left, and is shortened until it does."""
        here = self
        for count in range(_MOST_STEPS if self.values else 0):
            here = here.with_slopes() if count else here
            start, goal = numpy.array(here.values, float), here.predicted()
            if (abs(goal.residual - here.residual) < self.table.floor / 8).all():
                break
            tries = filter(None, (here.at(start + share * (goal.values - start)) for share in (1, 1 / 4)))
            better = next((h for h in tries if h._misfit < here._misfit or 2 * h.size < here.size), None)
            if better is None:
                break
            here, gain = better, here._misfit - better._misfit
            if 0 < gain < 0.02 * len(here.residual):
                break
        return here

    @cached_property
    def _misfit(self) -> float:
        """What the fit lowers: the digits of the rows, smoothed so that it goes on within the rounding."""
        return float(numpy.log10(1 + (self.residual / self.table.floor) ** 2).sum()) / 2

    @cached_property
    def doubts(self) -> Doubles:
        """How far each number may be off. What is left above the rounding may be smooth, and not average out."""
        widths = numpy.hypot(self.table.floor, self.residual)
        doubts = numpy.linalg.norm(numpy.linalg.pinv(self.slopes / widths[:, None]), axis=1)
        return doubts * (2 if self.is_within_rounding else 2 * math.sqrt(len(widths)))

    @cached_property
    def lengths(self) -> list[int]:
        """The significant digits of each number."""
        pairs = zip(self.values, self.doubts if self.values else (), strict=True)
        return [evidence.length(float(x), 0 if isinstance(x, Fraction) else doubt) for x, doubt in pairs]

    @cached_property
    def stating_digits(self) -> float:
        numbers = zip(self.values, self.lengths, self.unknowns, strict=True)
        return sum(c.surprise for c in self.causes) + sum(
            evidence.number_digits(float(x), n, u.usual) for x, n, u in numbers
        )

    def _make_up(self, values: list[Any], free: list[int]) -> "Hypothesis | None":
        """At these values, with the ``free`` ones fitted to what that does."""
        moved = self.residual + self.slopes @ [float(x - y) for x, y in zip(values, self.values, strict=True)]
        fit = _minimax_step if self.is_within_rounding else _robust_step
        steps = (
            dict(zip(free, fit(self.slopes[:, free], moved, self.table.floor), strict=True)) if free else {}
        )
        return self.at([x + steps[j] if j in steps else x for j, x in enumerate(values)])

    def _is_as_good(self, other: "Hypothesis", k: int, is_last: bool) -> bool:
        """Within the rounding every row must stay there; above it, the rows of this number may do twice as badly."""
        before, after = (abs(h.residual / self.table.floor) for h in (self, other))
        if self.is_within_rounding:
            return bool(
                after.max() <= max(1 if is_last else 1.1, 1.3 * before.max() if before.max() > 1 else 0)
            )
        rows = abs(self.slopes[:, k]) >= abs(self.slopes[:, k]).max() / 100
        return bool(numpy.linalg.norm(after[rows]) <= 2 * numpy.linalg.norm(before[rows]))

    def shortened(self) -> "Hypothesis":
        """With each number as the shortest decimal that does as well, the others making up for it."""
        free = list(range(len(self.values)))
        best = (self._make_up(list(self.values), free) if free and self.is_within_rounding else None) or self
        while free:
            rest = replace(best, values=tuple(best.values[j] for j in free), slopes=self.slopes[:, free])
            k, shortest = min(zip(free, rest.lengths, strict=True), key=lambda pair: pair[1])
            free.remove(k)
            for digits in range(shortest, 18):
                values = [
                    *best.values[:k],
                    evidence.rounded(float(best.values[k]), digits),
                    *best.values[k + 1 :],
                ]
                if (other := best._make_up(values, free)) and (
                    digits > 15 or best._is_as_good(other, k, not free)
                ):
                    best = other
                    break
        return best
