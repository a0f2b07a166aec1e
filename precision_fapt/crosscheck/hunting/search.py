"""The search for the inputs at which another code is worst: survey, close in, and map the failures.

Each of the three phases is an endless generator of points. A point is called before the next is asked for, so that
a phase finds the result in ``calls.made``.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, zip_longest
from random import Random

from precision_fapt.crosscheck.grading.grades import Grading, Progress
from precision_fapt.crosscheck.hunting.calls import Call, Calls
from precision_fapt.crosscheck.hunting.processes import HUNG
from precision_fapt.crosscheck.hunting.ranges import short, special_values, suspects
from precision_fapt.crosscheck.hunting.regions import FailingRegion, regions
from precision_fapt.crosscheck.hunting.space import Arguments, replaced
from precision_fapt.errors import SingularPoint

#: The shares of the budget after which the survey ends, and the closing in. The rest maps the failures.
_SURVEY, _CLOSING_IN = 0.5, 0.75
#: A hang takes long, so it counts as this share of the budget.
_HANG = 1 / 20
#: The worst so many regions are mapped.
_MOST_REGIONS = 6
MOST_CALLS = 10_000
#: At most so many points along one range are taken near its special values.
_MOST_SUSPECTS = 200
#: In decades: errors of two neighbouring calls that differ by this much are a jump.
_JUMP = 1.5
#: A jump is looked for beside one of the worst so many calls, and halved so many times.
_JUMP_CANDIDATES, _HALVINGS = 30, 4
#: In budgets: a phase ends after so many points, repeated ones too, or so many at which we have no value.
_MOST_POINTS, _MOST_REFUSALS = 20, 3


def _suspects(calls: Calls, generator: Random, k: int) -> Iterator[Arguments]:
    """Points whose k-th argument is at or near a special value. That depends on the others, which are random."""
    name = list(calls.space.axes)[k]
    span = calls.space.ranges[k]
    for position in range(_MOST_SUSPECTS):
        drawn = calls.space.drawn(generator)
        values = suspects(span, special_values(name, span, calls.request(drawn)))
        if position >= len(values):
            return
        yield replaced(drawn, k, values[position])


def _survey(calls: Calls, generator: Random) -> Iterator[Arguments]:
    """The suspect points of each range in turn, with random ones between them and after them."""
    for along_each in zip_longest(*(_suspects(calls, generator, k) for k in calls.space.ranges)):
        yield from filter(None, along_each)
        yield calls.space.drawn(generator)
    while True:
        yield calls.space.drawn(generator)


def _neighbours(calls: Calls, call: Call) -> Iterator[Call]:
    """The nearest call on each side of a call, along each range."""
    for k in calls.space.ranges:
        above = [other for other in calls.made if other.arguments[k] > call.arguments[k]]
        below = [other for other in calls.made if other.arguments[k] < call.arguments[k]]
        for side in filter(None, (above, below)):
            yield min(side, key=lambda other: calls.space.distance(other.arguments, call.arguments))


def _nudged(calls: Calls, generator: Random, arguments: Arguments) -> Arguments:
    """A random point nearby. Most arguments move, by 1/2 to 1/1000 of their range or of their own size."""
    for k, span in calls.space.ranges.items():
        reach = (span.high - span.low) if generator.random() < 0.5 else abs(arguments[k])
        step = generator.choice((1, -1)) * reach * 2 ** -generator.uniform(1, 10)
        if generator.random() < 0.7:
            arguments = replaced(arguments, k, span.clipped(short(arguments[k] + step, bits=24)))
    return arguments


def _halving(calls: Calls, worse: Call) -> Iterator[Arguments]:
    """Midpoints towards where the error jumps, between a call and its best neighbour, if it does."""
    better = min(_neighbours(calls, worse), key=lambda call: call.badness, default=worse)
    for _ in range(_HALVINGS):
        if worse.badness - better.badness < _JUMP:
            return
        count = len(calls.made)
        yield calls.space.between(worse.arguments, better.arguments)
        # There is no new call if the point was tried before, or has no value.
        for middle in calls.made[count:]:
            if 2 * middle.badness > worse.badness + better.badness:
                worse = middle
            else:
                better = middle


def _closing_in(calls: Calls, generator: Random) -> Iterator[Arguments]:
    """Steps around the largest errors, and halvings where the error jumps between two branches of the code."""
    while True:
        ranked = sorted(calls.made, key=lambda call: -call.badness)
        # A third of the steps start from the worst call, and ever fewer from each one after it.
        rank = min(int(generator.expovariate(0.4)), len(ranked) - 1)
        yield _nudged(calls, generator, ranked[rank].arguments)
        yield from _halving(calls, ranked[generator.randrange(min(len(ranked), _JUMP_CANDIDATES))])


def _shortening(calls: Calls, failing: Arguments) -> Iterator[Arguments]:
    """Points near a failing one, with shorter decimals, until one fails too; for each range in turn."""
    ranges = calls.space.ranges
    for k, span in ranges.items():
        # With a single range, another region lies beyond a point that passed.
        passed = [call.arguments[k] for call in calls.made if call.grade.passed] if len(ranges) == 1 else []
        for plainer in span.plainer(failing[k]):
            if any(min(failing[k], plainer) <= x <= max(failing[k], plainer) for x in passed):
                continue
            candidate = replaced(failing, k, plainer)
            yield candidate
            if any(call.arguments == candidate and not call.grade.passed for call in calls.made):
                failing = candidate
                break


def _across_edges(calls: Calls, region: FailingRegion) -> Iterator[Arguments]:
    """Midpoints between the outermost calls of a region and their neighbours that passed."""
    for k in calls.space.ranges:
        ends = region.extent(k)
        one_at_each_end = {call.arguments[k]: call for call in region.calls if call.arguments[k] in ends}
        for edge in one_at_each_end.values():
            outside = [call for call in _neighbours(calls, edge) if call.grade.passed]
            yield from (calls.space.between(edge.arguments, call.arguments) for call in outside[:2])


def _mapping(calls: Calls, generator: Random) -> Iterator[Arguments]:
    """The shortest input in each failing region, then its edges. If nothing fails, the search goes on."""
    shortened: set[Arguments] = set()
    earlier_phases = zip(_closing_in(calls, generator), _survey(calls, generator), strict=True)
    while True:
        count = len(calls.made)
        for region in regions(calls)[:_MOST_REGIONS]:
            plainest = region.plainest.arguments
            if plainest not in shortened:
                shortened.add(plainest)
                # The failure may not depend on one of the inputs at all.
                yield from (
                    replaced(plainest, k, end) for k, span in calls.space.ranges.items() for end in span
                )
                yield from _shortening(calls, plainest)
        for region in regions(calls)[:_MOST_REGIONS]:
            yield from _across_edges(calls, region)
        if len(calls.made) == count:
            yield from next(earlier_phases)


def _steps(calls: Calls, generator: Random, budget: int) -> Iterator[None]:
    """Run the three phases. It yields once for each unit of the budget that is spent, for a bar of progress."""
    spent = 0
    tried: set[Arguments] = set()
    for share, phase in ((_SURVEY, _survey), (_CLOSING_IN, _closing_in), (1, _mapping)):
        for arguments in islice(phase(calls, generator), _MOST_POINTS * budget):
            call = None if arguments in tried else calls.make(arguments)
            tried.add(arguments)
            if call:
                cost = math.ceil(budget * _HANG) if call.answer.text.startswith(HUNG) else 1
                yield from [None] * min(cost, budget - spent)
                spent += cost
            if spent >= share * budget or len(calls.refusals) > _MOST_REFUSALS * budget:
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
