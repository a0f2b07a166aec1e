"""The regions of its inputs in which a code fails."""

from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.crosscheck.hunting.calls import Call, Calls
from precision_fapt.crosscheck.hunting.space import Arguments, Space

#: A box in the space of inputs: its ends on each range, and its choices on each other axis.
_Box = list[set[Any]]


class FailingRegion(NamedTuple):
    """Failed calls whose bounding box holds none that passed."""

    calls: list[Call]

    def extent(self, k: int) -> tuple[Any, Any]:
        """The least and the greatest value of the k-th argument."""
        values = [call.arguments[k] for call in self.calls]
        return min(values), max(values)

    @property
    def worst(self) -> Call:
        return max(self.calls, key=lambda call: call.grade.error)

    @property
    def plainest(self) -> Call:
        """The call whose inputs have the shortest decimals, and of several such the worst."""

        def bits(call: Call) -> int:
            return sum(Fraction(x).denominator.bit_length() for x in call.arguments if isinstance(x, float))

        return min(self.calls, key=lambda call: (bits(call), -call.badness))


def _is_inside(space: Space, arguments: Arguments, box: _Box) -> bool:
    for k, (x, side) in enumerate(zip(arguments, box, strict=True)):
        is_within = min(side) <= x <= max(side) if k in space.ranges else x in side
        if not is_within:
            return False
    return True


def _grown(space: Space, box: _Box, arguments: Arguments) -> _Box:
    """The smallest box that holds another box and a point."""
    sides = (side | {x} for x, side in zip(arguments, box, strict=True))
    return [{min(side), max(side)} if k in space.ranges else side for k, side in enumerate(sides)]


def regions(calls: Calls) -> list[FailingRegion]:
    """The regions in which the code has failed so far, the worst first.

    Each failed call joins the first region that can grow to hold it without taking in a call that passed.
    """
    space = calls.space
    passed = [call.arguments for call in calls.made if call.grade.passed]
    failed = [call for call in calls.made if not call.grade.passed]
    found: list[FailingRegion] = []
    boxes: list[_Box] = []
    for call in sorted(failed, key=lambda call: -call.grade.error):
        for k, box in enumerate(boxes):
            grown = _grown(space, box, call.arguments)
            if _is_inside(space, call.arguments, box) or not any(_is_inside(space, x, grown) for x in passed):
                boxes[k] = grown
                found[k].calls.append(call)
                break
        else:
            boxes.append([{x} for x in call.arguments])
            found.append(FailingRegion([call]))
    return found
