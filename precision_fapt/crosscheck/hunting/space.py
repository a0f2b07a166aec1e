"""The inputs that a hunt may give to a program."""

import random
from collections.abc import Mapping
from typing import Any

from precision_fapt.crosscheck.hunting.ranges import Axis, Range

#: What the program is given in one call: a value on each axis.
Arguments = tuple[Any, ...]
#: Another choice on an axis is farther away than the other end of a range, which is at 1.
_OTHER_CHOICE = 2


def replaced(arguments: Arguments, k: int, value: object) -> Arguments:
    """The arguments with another value for the k-th."""
    return (*arguments[:k], value, *arguments[k + 1 :])


class Space:
    """Named axes, each a range of doubles or a few choices."""

    def __init__(self, axes: Mapping[str, Axis]) -> None:
        self.axes = dict(axes)
        #: The ranges, by their position among the arguments.
        self.ranges = {k: axis for k, axis in enumerate(axes.values()) if isinstance(axis, Range)}

    def named(self, arguments: Arguments) -> dict[str, Any]:
        return dict(zip(self.axes, arguments, strict=True))

    def drawn(self, generator: random.Random) -> Arguments:
        """A random point."""
        return tuple(
            axis.drawn(generator) if isinstance(axis, Range) else generator.choice(axis)
            for axis in self.axes.values()
        )

    def distance(self, first: Arguments, second: Arguments) -> float:
        """The sum of the distances along the axes."""
        pairs = enumerate(zip(first, second, strict=True))
        return sum(
            self.ranges[k].distance(x, y) if k in self.ranges else _OTHER_CHOICE
            for k, (x, y) in pairs
            if x != y
        )

    def between(self, first: Arguments, second: Arguments) -> Arguments:
        """The middle of two points on each range, with the choices of the first."""
        return tuple(
            self.ranges[k].between(x, second[k]) if k in self.ranges else x for k, x in enumerate(first)
        )
