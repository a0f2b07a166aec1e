"""The search for the inputs at which another code is worst."""

import math
import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import zip_longest
from typing import Any, NamedTuple

from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.grading import rounding
from precision_fapt.grading.claims import AXES, Claim, Claims, Question, Setting
from precision_fapt.grading.grades import Grade, Grading, Progress, judge, standard_for
from precision_fapt.hunting.programs import HUNG, Program
from precision_fapt.hunting.ranges import Axis, Range, exactly, landmarks, short, suspects
from precision_fapt.tables.numerals import Numeral

Point = tuple[Any, ...]

#: The shares of the budget after which the survey ends, and the closing in. The rest maps the failures.
_SURVEY, _CLOSING_IN = 0.5, 0.75
#: A hang takes long, so it counts as this share of the budget.
_HANG = 1 / 20
#: A code in doubles is not blamed for what this change of its inputs would do, as at a pole or a zero.
_BACKWARD_ERROR = Fraction(1, 2**50)
_MOST_REGIONS = 6
MOST_CALLS = 10_000


class Probe(NamedTuple):
    """One call of the other code."""

    point: Point
    claim: Claim
    grade: Grade
    printed: Numeral | None

    @property
    def badness(self) -> float:
        """log10 of the error. What rounding explains must not attract the search."""
        return min(max(self.grade.error, -17), 3) if self.grade.excused is None else -17


class Region(NamedTuple):
    """Failed probes whose bounding box holds none that passed."""

    probes: list[Probe]

    def extent(self, k: int) -> tuple[Any, Any]:
        values = [probe.point[k] for probe in self.probes]
        return min(values), max(values)

    @property
    def worst(self) -> Probe:
        return max(self.probes, key=lambda probe: probe.grade.error)

    @property
    def plainest(self) -> Probe:
        """The one whose inputs have the shortest decimals."""
        return min(
            self.probes,
            key=lambda p: (
                sum(Fraction(x).denominator.bit_length() for x in p.point if isinstance(x, float)),
                -p.badness,
            ),
        )


class Hunt:
    """A seeded search within a budget of calls."""

    def __init__(
        self,
        program: Program,
        question: Question,
        axes: Mapping[str, Axis],
        rtol: Fraction,
        dps: int,
        engine: str,
        seed: int,
    ) -> None:
        self.program, self.question, self.axes, self.generator = (
            program,
            question,
            dict(axes),
            random.Random(seed),
        )
        self.standard = standard_for(Claims([], 0, []), rtol, dps, engine)
        self.ranges = {k: axis for k, axis in enumerate(axes.values()) if isinstance(axis, Range)}
        self.axis = next((name for name in AXES if isinstance(axes.get(name), Range)), None)
        self.probes: list[Probe] = []
        self.seen: set[Point] = set()
        self.settings: dict[Point, Setting] = {}
        self.calls, self.skipped, self.refusal = 0, 0, ""

    def _unanswered(self, point: Point) -> Claim:
        inputs = exactly(dict(zip(self.axes, point, strict=True)))
        shared = tuple(value for name, value in inputs.items() if name != self.axis)
        setting = self.settings.setdefault(shared, Setting(self.question, inputs, self.axis))
        steps = {
            name: abs(x) * _BACKWARD_ERROR
            for name, x in inputs.items()
            if isinstance(self.axes[name], Range) and x
        }
        return Claim(self.calls + 1, setting, inputs.get(self.axis or ""), "", None, input_rounding=steps)

    def _graded(self, point: Point, claim: Claim, printed: Numeral | None, column: list[Numeral]) -> Probe:
        if printed is not None:
            claim = replace(claim, rounding=rounding.of_values(column)(printed) * (2 if printed.imag else 1))
            self.standard = replace(self.standard, dps=min(max(self.standard.dps, printed.digits + 5), 1000))
        return Probe(point, claim, judge(claim, self.standard), printed)

    def _column(self) -> list[Numeral]:
        return [probe.printed for probe in self.probes if probe.printed]

    def call(self, point: Point) -> Probe | None:
        """The code is not asked where the quantity has no value, or where we cannot reach it."""
        self.seen.add(point)
        claim = self._unanswered(point)
        try:
            replace(self.standard, dps=3, engine="flint").reference(claim)
            text, value, printed = self.program(dict(zip(self.axes, point, strict=True)))
            self.calls += 1
            column = [*self._column()[-50:], *filter(None, [printed])]
            probe = self._graded(point, replace(claim, text=text, value=value), printed, column)
        except (SingularPoint, PrecisionError) as failure:
            self.skipped, self.refusal = self.skipped + 1, str(failure)
            return None
        self.probes.append(probe)
        return probe

    def _drawn(self) -> list[Any]:
        return [
            a.drawn(self.generator) if isinstance(a, Range) else self.generator.choice(a)
            for a in self.axes.values()
        ]

    def _suspects(self, k: int, name: str, span: Range) -> Iterator[Point]:
        """Along one axis; a landmark is that of the other inputs that were drawn with it."""
        for position in range(200):
            point = self._drawn()
            asked = self._unanswered(tuple(point)).setting.request
            points = suspects(span, landmarks(name, span, asked))
            if position >= len(points):
                return
            yield (*point[:k], points[position], *point[k + 1 :])

    def _survey(self) -> Iterator[Point]:
        along = [self._suspects(k, list(self.axes)[k], span) for k, span in self.ranges.items()]
        for points in zip_longest(*along):
            yield from filter(None, points)
            yield tuple(self._drawn())
        while True:
            yield tuple(self._drawn())

    def _distance(self, first: Point, second: Point) -> float:
        pairs = enumerate(zip(first, second, strict=True))
        return sum(self.ranges[k].distance(x, y) if k in self.ranges else 2 * (x != y) for k, (x, y) in pairs)

    def _between(self, first: Point, second: Point) -> Point:
        return tuple(
            self.ranges[k].between(x, second[k]) if k in self.ranges else x for k, x in enumerate(first)
        )

    def _neighbours(self, probe: Probe) -> list[Probe]:
        """The nearest probe on each side, along each range."""
        found = []
        for k in self.ranges:
            for side in (1, -1):
                beside = [other for other in self.probes if side * (other.point[k] - probe.point[k]) > 0]
                found += (
                    [min(beside, key=lambda other: self._distance(other.point, probe.point))]
                    if beside
                    else []
                )
        return found

    def _closing_in(self) -> Iterator[Point]:
        """Steps around the largest errors, and halvings where the error jumps between two branches of the code."""
        while True:
            ranked = sorted(self.probes, key=lambda probe: -probe.badness)
            centre = ranked[min(int(self.generator.expovariate(0.4)), len(ranked) - 1)]
            point = list(centre.point)
            for k, span in self.ranges.items():
                reach = (span.high - span.low) if self.generator.random() < 0.5 else abs(point[k])
                step = self.generator.choice((1, -1)) * reach * 2 ** -self.generator.uniform(1, 10)
                point[k] = (
                    span.clipped(short(point[k] + step, 24)) if self.generator.random() < 0.7 else point[k]
                )
            yield tuple(point)
            start = ranked[self.generator.randrange(min(len(ranked), 30))]
            better = min(self._neighbours(start), key=lambda probe: probe.badness, default=start)
            for _ in range(4):
                count = len(self.probes)
                if start.badness - better.badness < 1.5:
                    break
                yield self._between(start.point, better.point)
                for middle in self.probes[count:]:
                    is_worse = 2 * middle.badness > start.badness + better.badness
                    start, better = (middle, better) if is_worse else (start, middle)

    def _is_inside(self, point: Point, box: list[set[Any]]) -> bool:
        pairs = enumerate(zip(point, box, strict=True))
        return all(min(side) <= x <= max(side) if k in self.ranges else x in side for k, (x, side) in pairs)

    def regions(self) -> list[Region]:
        """Where the code fails, the worst first."""
        found: list[tuple[list[set[Any]], Region]] = []
        passed = [probe.point for probe in self.probes if probe.grade.passed]
        for probe in sorted((p for p in self.probes if not p.grade.passed), key=lambda p: -p.grade.error):
            for box, region in found:
                grown = [side | {x} for x, side in zip(probe.point, box, strict=True)]
                if self._is_inside(probe.point, box) or not any(
                    self._is_inside(point, grown) for point in passed
                ):
                    box[:] = [
                        {min(side), max(side)} if k in self.ranges else side for k, side in enumerate(grown)
                    ]
                    region.probes.append(probe)
                    break
            else:
                found.append(([{x} for x in probe.point], Region([probe])))
        return [region for _, region in found]

    def _shortening(self, probe: Probe) -> Iterator[Point]:
        point = probe.point
        for k, span in self.ranges.items():
            failed = {p.point for p in self.probes if not p.grade.passed}
            plainer = [(*point[:k], x, *point[k + 1 :]) for x in span.plainer(point[k])]
            passed = [p.point[k] for p in self.probes if p.grade.passed and len(self.ranges) == 1]
            for candidate in plainer:
                # Beyond a point that passed lies another region.
                if any(min(point[k], candidate[k]) <= x <= max(point[k], candidate[k]) for x in passed):
                    continue
                yield candidate
                if candidate in failed or (
                    self.probes[-1].point == candidate and not self.probes[-1].grade.passed
                ):
                    point = candidate
                    break

    def _mapping(self) -> Iterator[Point]:
        """The shortest input in each failing region, then its edges. If nothing fails, the search goes on."""
        shortened: set[Point] = set()
        more = zip(self._closing_in(), self._survey(), strict=True)
        while True:
            before = len(self.probes)
            for region in self.regions()[:_MOST_REGIONS]:
                if region.plainest.point not in shortened:
                    shortened.add(region.plainest.point)
                    point = region.plainest.point
                    # The failure may not depend on one of the inputs at all.
                    yield from (
                        (*point[:k], end, *point[k + 1 :]) for k, span in self.ranges.items() for end in span
                    )
                    yield from self._shortening(region.plainest)
            for region in self.regions()[:_MOST_REGIONS]:
                for k in self.ranges:
                    ends = region.extent(k)
                    for edge in {p.point[k]: p for p in region.probes if p.point[k] in ends}.values():
                        outside = [p for p in self._neighbours(edge) if p.grade.passed]
                        yield from (self._between(edge.point, p.point) for p in outside[:2])
            if len(self.probes) == before:
                yield from next(more)

    def _steps(self, budget: int) -> Iterator[None]:
        """One step for each unit of the budget that is spent."""
        spent = 0
        for share, phase in ((_SURVEY, self._survey), (_CLOSING_IN, self._closing_in), (1, self._mapping)):
            if not self.probes and phase != self._survey:
                return
            for _, point in zip(range(20 * budget), phase(), strict=False):
                if point not in self.seen and (probe := self.call(point)):
                    cost = math.ceil(budget * _HANG) if probe.claim.text.startswith(HUNG) else 1
                    yield from [None] * min(cost, budget - spent)
                    spent += cost
                if spent >= share * budget or self.skipped > 3 * budget:
                    break
            if spent >= budget:
                return

    def run(self, budget: int, progress: Progress = lambda items, count: items) -> Grading:
        """Search, and grade every call as one table."""
        with suppress(SingularPoint):
            self._unanswered(tuple(self._drawn())).setting.request.formula()
        for _ in progress(self._steps(budget), budget):
            pass
        if not self.probes:
            raise InputError(f"the quantity has no value at any point that was tried: {self.refusal}")
        # How finely a number was printed shows only in the whole column.
        column = self._column()
        self.probes = [
            self._graded(p.point, p.claim, p.printed, column) if p.printed else p for p in self.probes
        ]
        notes = [f"At {self.skipped} more points we have no value, and the code was not called."] * bool(
            self.skipped
        )
        claims = Claims([probe.claim for probe in self.probes], rounding.most_digits(column), notes, "call")
        return Grading(claims, [probe.grade for probe in self.probes], self.standard)
