"""Some causes with their numbers, fitted to the rows."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy

from precision_fapt.crosscheck.diagnosis import evidence
from precision_fapt.crosscheck.diagnosis.causes import Cause, Unknown
from precision_fapt.crosscheck.diagnosis.doubles import Doubles
from precision_fapt.crosscheck.diagnosis.residuals import REFUSALS, Leftovers, Residuals
from precision_fapt.crosscheck.grading.claims import Question

#: The relative step of a difference quotient.
_STEP = 2.0**-22
_MOST_STEPS = 10
#: A fit ends with a step that gains fewer digits than this.
_LEAST_GAIN = 0.02
#: Beyond this relative miss, an image is fitted by plain least squares.
_FAR_OFF = 0.03
#: No fit is tried from a start that makes the residual of an image so many times larger.
_HOPELESS = 300
#: Rows within this many times their rounding count as explained, since some codes cut where others round.
LEEWAY = 2


def least_squares(slopes: Doubles, residual: Doubles, widths: Doubles) -> Doubles:
    """The step that leaves the least, in units of the widths."""
    slopes = slopes / widths[:, None]
    residual = residual / widths
    if slopes.shape[1] == 1 and (norm := (slopes.T @ slopes).item()):
        return -(residual @ slopes) / norm
    return numpy.linalg.lstsq(slopes, -residual, rcond=1e-13)[0]


def robust_step(slopes: Doubles, residual: Doubles, floor: Doubles) -> Doubles:
    """The step that clears most rows, whatever it does to those that another cause holds."""
    step = numpy.zeros(slopes.shape[1])
    left = residual
    scale = abs(residual).max()
    for _ in range(12):
        step = least_squares(slopes, residual, numpy.sqrt(floor**2 + scale**2 + left**2))
        left = residual + slopes @ step
        noise = 2 * numpy.sort(abs(left))[min(len(step) + len(left) // 4, len(left) - 1)]
        if scale <= 1.5 * max(noise, floor.min()):
            break
        scale = max(scale / 12, noise)
    return step


def _applied(
    table: Residuals, causes: tuple[Cause, ...], values: tuple[float | Fraction, ...]
) -> tuple[Question, Leftovers]:
    """The table's question with these causes, and the numbers of the leftovers among them."""
    question = table.setting.question
    leftovers = {}
    numbers = iter(values)
    for cause in causes:
        if cause.edit is None:
            leftovers[cause.about] = float(next(numbers))
        else:
            question = cause.edit(question, _decimal(next(numbers)) if cause.unknown else None)
    return question, leftovers


def _decimal(number: float | Fraction) -> Fraction:
    """A number of a fit as a decimal that an option can have."""
    return number if isinstance(number, Fraction) else Fraction(repr(float(number)))


@dataclass(frozen=True)
class Hypothesis:
    """Some causes, and the residual that they leave. Each with an unknown has one of the ``values`` and ``slopes``."""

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
        unknowns = [cause.unknown for cause in causes if cause.unknown]
        if not all(u.lowest - 1e-12 <= x <= u.highest + 1e-12 for u, x in zip(unknowns, values, strict=True)):
            return None
        try:
            residual = table.under(*_applied(table, causes, values), before)
        except REFUSALS:
            return None
        if residual is None:
            return None
        if not numpy.isfinite(residual).all():
            is_plain = any(cause.id == "plain-coupling" for cause in causes) and not values
            is_excused = is_plain and 2 * numpy.isnan(residual).sum() < len(residual)
            residual = numpy.nan_to_num(residual, nan=0 if is_excused else 1, posinf=1, neginf=-1)
        return cls(table, causes, values, residual, numpy.empty((len(residual), 0)))

    def plus(self, cause: Cause) -> "Hypothesis | None":
        """With one more cause, which is not fitted yet. None if that does nothing."""
        table = self.table
        causes = (*self.causes, cause)
        if cause.unknown is None:
            found = Hypothesis.of(table, causes, self.values, self.residual)
            if found is None or (abs(found.residual - self.residual) <= table.floor / 8).all():
                return None
            return replace(found, slopes=self.slopes)
        found = Hypothesis.of(table, causes, (*self.values, cause.unknown.start))
        if found is None or (table.span and found.size > _HOPELESS * self.size):
            return None
        slope = found.slope(len(self.values))
        if not slope.any():
            return None
        return replace(found, slopes=numpy.column_stack([self.slopes, slope]))

    def without(self, causes: list[Cause]) -> "Hypothesis | None":
        """The other causes, with their numbers as they are."""
        pairs = [(c, x) for c, x in zip(self.causes, self.numbers, strict=True) if c not in causes]
        return Hypothesis.of(
            self.table, tuple(c for c, _ in pairs), tuple(x for _, x in pairs if x is not None)
        )

    @cached_property
    def identity(self) -> frozenset[tuple[object, ...]]:
        """The same for the same causes in any order, and for fits from other starts that meet."""
        values = iter(self.values)
        return frozenset(
            (c.kind, c.subject, c.unknown.lowest, f"{float(next(values)):.3g}")
            if c.unknown
            else (c.words(None),)
            for c in self.causes
        )

    @cached_property
    def unknowns(self) -> list[Unknown]:
        return [cause.unknown for cause in self.causes if cause.unknown]

    @cached_property
    def numbers(self) -> list[Fraction | None]:
        """The number of each cause, or None for one that has none."""
        values = iter(self.values)
        return [Fraction(next(values)) if cause.unknown else None for cause in self.causes]

    @property
    def question(self) -> Question:
        return _applied(self.table, self.causes, self.values)[0]

    @cached_property
    def size(self) -> float:
        """The norm of the residual."""
        return float(numpy.linalg.norm(self.residual))

    @cached_property
    def miss(self) -> float:
        """The largest residual, bar one stray row among many."""
        return float(numpy.sort(abs(self.residual))[-2 if len(self.residual) > 4 else -1])

    @cached_property
    def is_within_rounding(self) -> bool:
        return bool((abs(self.residual) <= LEEWAY * self.table.floor).all())

    @cached_property
    def row_digits(self) -> Doubles:
        return evidence.row_digits(self.residual, self.table.floor, len(self.values))

    def at(self, values: Doubles) -> "Hypothesis | None":
        """The same causes with other numbers, and with the slopes as they were."""
        found = Hypothesis.of(self.table, self.causes, tuple(values))
        return found and replace(found, slopes=self.slopes)

    def slope(self, k: int) -> Doubles:
        """How the residual changes with the k-th number."""
        unknown = self.unknowns[k]
        size = abs(unknown.usual) or max(abs(float(self.values[k])), 1)
        # Towards the middle of its range.
        step = math.copysign(_STEP * size, unknown.lowest + unknown.highest - 2 * self.values[k])
        beside = self.at([x + step if j == k else x for j, x in enumerate(self.values)])
        return (beside.residual - self.residual) / step if beside else 0 * self.residual

    def with_slopes(self) -> "Hypothesis":
        columns = [self.slope(k) for k in range(len(self.values))]
        return replace(self, slopes=numpy.column_stack(columns)) if columns else self

    def loosened(self) -> "Hypothesis":
        """With its numbers free to be fitted again."""
        return replace(self, values=tuple(map(float, self.values))).with_slopes()

    def bounded(self, values: Doubles) -> Doubles:
        """Each number moved into its range."""
        return numpy.array(
            [min(max(x, u.lowest), u.highest) for x, u in zip(values, self.unknowns, strict=True)]
        )

    @property
    def _is_far_off(self) -> bool:
        """Whether an image misses by so much that clearing single rows would only lead a fit astray."""
        return bool(self.table.span) and self.miss > _FAR_OFF

    def predicted(self) -> "Hypothesis":
        """Where one step of the fit should lead. It takes no evaluation."""
        if not self.values:
            return self
        values = numpy.array(self.values, float)
        if self._is_far_off:
            step = least_squares(self.slopes, self.residual, numpy.ones(len(self.residual)))
        else:
            step = robust_step(self.slopes, self.residual, self.table.floor)
        step = self.bounded(values + step) - values
        return replace(self, values=tuple(values + step), residual=self.residual + self.slopes @ step)

    def _gain(self, other: "Hypothesis") -> float:
        """The digits that the typical row gains at other numbers; not positive if those are no better."""
        in_size = math.log10(self.size / (other.size or 1e-300))
        if self._is_far_off or 2 * other.size < self.size:
            return in_size
        return (self._misfit - other._misfit) / len(self.residual)

    def fitted(self) -> "Hypothesis":
        """By the method of Gauss and Newton. A step must gain something, and is shortened if it does not."""
        here = self
        for count in range(_MOST_STEPS if self.values else 0):
            here = here.with_slopes() if count else here
            start = numpy.array(here.values, float)
            goal = here.predicted()
            if (abs(goal.residual - here.residual) < self.table.floor / 8).all():
                break
            tries = filter(None, (here.at(start + share * (goal.values - start)) for share in (1, 1 / 4)))
            better = next((other for other in tries if here._gain(other) > 0), None)
            if better is None:
                break
            gain = here._gain(better)
            here = better
            if gain < _LEAST_GAIN:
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
        factor = 2.0
        if not self.is_within_rounding:
            # The fit clears some rows of their noise too, so it is judged from the others.
            widths, factor = (
                numpy.hypot(widths, self.miss),
                2 * math.sqrt(len(widths)),
            )
        return factor * numpy.linalg.norm(numpy.linalg.pinv(self.slopes / widths[:, None]), axis=1)

    @cached_property
    def lengths(self) -> list[int]:
        """The significant digits of each number."""
        pairs = zip(self.values, self.doubts if self.values else (), strict=True)
        return [evidence.length(float(x), 0 if isinstance(x, Fraction) else doubt) for x, doubt in pairs]

    @property
    def are_strikingly_short(self) -> list[bool]:
        return [*map(evidence.is_strikingly_short, map(float, self.values), self.lengths, self.doubts)]

    @cached_property
    def stating_digits(self) -> float:
        """What it takes to state the causes and their numbers."""
        numbers = zip(self.values, self.lengths, self.unknowns, strict=True)
        return sum(c.surprise for c in self.causes) + sum(
            evidence.number_digits(float(x), n, u.usual) for x, n, u in numbers
        )

    @cached_property
    def digits_by_row(self) -> float:
        """What it takes to state it, and each row that it leaves. So a cause shows while others still hold the rest."""
        return self.stating_digits + float(self.row_digits.sum())

    @cached_property
    def digits_as_curve(self) -> float:
        """What it takes to state it, and the residual as a curve, which is cheap where it is smooth."""
        return self.stating_digits + evidence.curve_digits(
            self.residual / self.table.floor, self.table.shapes
        )
