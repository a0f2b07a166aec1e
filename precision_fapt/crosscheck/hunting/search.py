"""The search for the inputs at which another code is worst: survey, close in, and map the failures."""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, zip_longest
from random import Random

from precision_fapt.crosscheck.grading.grades import Grading, Progress
from precision_fapt.crosscheck.hunting.calls import Call, Calls
from precision_fapt.crosscheck.hunting.processes import HUNG
from precision_fapt.crosscheck.hunting.ranges import short, special_values, suspects
from precision_fapt.crosscheck.hunting.regions import regions
from precision_fapt.crosscheck.hunting.space import Arguments, replaced
from precision_fapt.errors import SingularPoint

#: The shares of the budget after which the survey ends, and the closing in. The rest maps the failures.
_SURVEY, _CLOSING_IN = 0.5, 0.75
#: A hang takes long, so it counts as this share of the budget.
_HANG = 1 / 20
_MOST_REGIONS = 6
MOST_CALLS = 10_000


def _suspects(calls: Calls, generator: Random, k: int) -> Iterator[Arguments]:
    """Along one range; its special values are those of the other inputs that were drawn with it."""
    name, span = list(calls.space.axes)[k], calls.space.ranges[k]
    for position in range(200):
        drawn = calls.space.drawn(generator)
        values = suspects(span, special_values(name, span, calls.request(drawn)))
        if position >= len(values):
            return
        yield replaced(drawn, k, values[position])


def _survey(calls: Calls, generator: Random) -> Iterator[Arguments]:
    for along_each in zip_longest(*(_suspects(calls, generator, k) for k in calls.space.ranges)):
        yield from filter(None, along_each)
        yield calls.space.drawn(generator)
    while True:
        yield calls.space.drawn(generator)


def _neighbours(calls: Calls, call: Call) -> Iterator[Call]:
    """The nearest call on each side, along each range."""
    for k in calls.space.ranges:
        for side in (1, -1):
            if beside := [c for c in calls.made if side * (c.arguments[k] - call.arguments[k]) > 0]:
                yield min(beside, key=lambda c: calls.space.distance(c.arguments, call.arguments))


def _closing_in(calls: Calls, generator: Random) -> Iterator[Arguments]:
    """Steps around the largest errors, and halvings where the error jumps between two branches of the code."""
    while True:
        ranked = sorted(calls.made, key=lambda call: -call.badness)
        nearby = ranked[min(int(generator.expovariate(0.4)), len(ranked) - 1)].arguments
        for k, span in calls.space.ranges.items():
            reach = (span.high - span.low) if generator.random() < 0.5 else abs(nearby[k])
            step = generator.choice((1, -1)) * reach * 2 ** -generator.uniform(1, 10)
            if generator.random() < 0.7:
                nearby = replaced(nearby, k, span.clipped(short(nearby[k] + step, 24)))
        yield nearby
        worse = ranked[generator.randrange(min(len(ranked), 30))]
        better = min(_neighbours(calls, worse), key=lambda call: call.badness, default=worse)
        for _ in range(4):
            count = len(calls.made)
            if worse.badness - better.badness < 1.5:
                break
            yield calls.space.between(worse.arguments, better.arguments)
            for middle in calls.made[count:]:
                is_worse = 2 * middle.badness > worse.badness + better.badness
                worse, better = (middle, better) if is_worse else (worse, middle)


def _shortening(calls: Calls, failing: Arguments) -> Iterator[Arguments]:
    """Inputs with shorter decimals that may fail too."""
    ranges = calls.space.ranges
    for k, span in ranges.items():
        passed = [call.arguments[k] for call in calls.made if call.grade.passed and len(ranges) == 1]
        for plainer in span.plainer(failing[k]):
            # Beyond a point that passed lies another region.
            if any(min(failing[k], plainer) <= x <= max(failing[k], plainer) for x in passed):
                continue
            yield (candidate := replaced(failing, k, plainer))
            if any(call.arguments == candidate and not call.grade.passed for call in calls.made):
                failing = candidate
                break


def _mapping(calls: Calls, generator: Random) -> Iterator[Arguments]:
    """The shortest input in each failing region, then its edges. If nothing fails, the search goes on."""
    space, shortened = calls.space, set[Arguments]()
    more = zip(_closing_in(calls, generator), _survey(calls, generator), strict=True)
    while True:
        before = len(calls.made)
        for region in regions(calls)[:_MOST_REGIONS]:
            if (plainest := region.plainest.arguments) not in shortened:
                shortened.add(plainest)
                # The failure may not depend on one of the inputs at all.
                yield from (replaced(plainest, k, end) for k, span in space.ranges.items() for end in span)
                yield from _shortening(calls, plainest)
        for region in regions(calls)[:_MOST_REGIONS]:
            for k in space.ranges:
                ends = region.extent(k)
                for edge in {c.arguments[k]: c for c in region.calls if c.arguments[k] in ends}.values():
                    outside = [call for call in _neighbours(calls, edge) if call.grade.passed]
                    yield from (space.between(edge.arguments, call.arguments) for call in outside[:2])
        if len(calls.made) == before:
            yield from next(more)


def _steps(calls: Calls, generator: Random, budget: int) -> Iterator[None]:
    """One step for each unit of the budget that is spent."""
    spent, seen = 0, set[Arguments]()
    for share, phase in ((_SURVEY, _survey), (_CLOSING_IN, _closing_in), (1, _mapping)):
        for arguments in islice(phase(calls, generator), 20 * budget):
            if arguments not in seen and (call := calls.make(arguments)):
                cost = math.ceil(budget * _HANG) if call.answer.text.startswith(HUNG) else 1
                yield from [None] * min(cost, budget - spent)
                spent += cost
            seen.add(arguments)
            if spent >= share * budget or len(calls.refusals) > 3 * budget:
                break
        if spent >= budget or not calls.made:
            return


def search(calls: Calls, budget: int, seed: int, progress: Progress = lambda items, count: items) -> Grading:
    """Make at most ``budget`` calls, and grade them as one table. The same seed gives the same calls."""
    generator = Random(seed)
    # A request that is wrong everywhere is refused before the code is called.
    with suppress(SingularPoint):
        calls.request(calls.space.drawn(generator)).formula()
    for _ in progress(_steps(calls, generator, budget), budget):
        pass
    return calls.as_table()
