"""The regions of its inputs in which a code fails."""

from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.crosscheck.hunting.calls import Call, Calls
from precision_fapt.crosscheck.hunting.space import Arguments, Space

#: The ends on each range, and the choices on each other axis.
_Box = list[set[Any]]


class FailingRegion(NamedTuple):
    """Failed calls whose bounding box holds none that passed."""

    calls: list[Call]

    def extent(self, k: int) -> tuple[Any, Any]:
        values = [call.arguments[k] for call in self.calls]
        return min(values), max(values)

    @property
    def worst(self) -> Call:
        return max(self.calls, key=lambda call: call.grade.error)

    @property
    def plainest(self) -> Call:
        """The one whose inputs have the shortest decimals."""

        def bits(call: Call) -> int:
            return sum(Fraction(x).denominator.bit_length() for x in call.arguments if isinstance(x, float))

        return min(self.calls, key=lambda call: (bits(call), -call.badness))


def _is_inside(space: Space, arguments: Arguments, box: _Box) -> bool:
    pairs = enumerate(zip(arguments, box, strict=True))
    return all(min(side) <= x <= max(side) if k in space.ranges else x in side for k, (x, side) in pairs)


def regions(calls: Calls) -> list[FailingRegion]:
    """Where the code fails, the worst first."""
    space, found = calls.space, list[tuple[_Box, FailingRegion]]()
    passed = [call.arguments for call in calls.made if call.grade.passed]
    for call in sorted((c for c in calls.made if not c.grade.passed), key=lambda c: -c.grade.error):
        for box, region in found:
            grown = [side | {x} for x, side in zip(call.arguments, box, strict=True)]
            if _is_inside(space, call.arguments, box) or not any(_is_inside(space, x, grown) for x in passed):
                box[:] = [
                    {min(side), max(side)} if k in space.ranges else side for k, side in enumerate(grown)
                ]
                region.calls.append(call)
                break
        else:
            found.append(([{x} for x in call.arguments], FailingRegion([call])))
    return [region for _, region in found]
