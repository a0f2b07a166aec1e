"""Grids of inputs, and work mapped over them.

The *corners* of a grid are the few points at which each input has its least or its greatest value, or one of its
choices. They show every convention, assumption and doubtful input that the grid has, however large it is.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

from precision_fapt.errors import InputError, PrecisionError, located
from precision_fapt.execution.parallel import ordered_map
from precision_fapt.numerics.exact import MAX_POINTS, Gaussian, Span, logarithmic_points
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs, written
from precision_fapt.quantities.request import Request, check_names, request

T = TypeVar("T")


class Grid:
    """Every combination of the given values, exact and checked; L changes fastest."""

    def __init__(self, quantity: str, given: Mapping[str, Any]) -> None:
        check_names(quantity, given)
        self.quantity = quantity
        self.axes = {name: _axis(name, given[name]) for name in OPTIONS if given.get(name) is not None}
        if math.prod(map(len, self.axes.values())) > MAX_POINTS:
            raise InputError(f"a grid is limited to {MAX_POINTS:,} points")
        self.varying = [name for name, axis in self.axes.items() if len(axis) > 1]
        #: The inputs that were given as ``start:stop:count:log``.
        self.logarithmic = [name for name in self.varying if _is_logarithmic(given[name])]
        request(quantity, next(iter(self)))

    def __len__(self) -> int:
        return math.prod(map(len, self.axes.values()))

    def __iter__(self) -> Iterator[Inputs]:
        return _points(self.axes, list(self.axes))

    def corners(self) -> list[Request]:
        return corners(self.quantity, self.axes)

    def map(self, task: Callable[..., T], executor: Executor | None = None) -> Iterator[T]:
        """``task(**point)`` for each point in order. A refusal says at which point it came."""
        return ordered_map(partial(_at_point, task, self.varying), self, len(self), executor)


def _points(axes: Mapping[str, Iterable[Any]], names: list[str]) -> Iterator[Inputs]:
    """Every combination of the values of these axes, the first of which changes fastest."""
    if not names:
        yield {}
        return
    for rest in _points(axes, names[1:]):
        yield from ({names[0]: value, **rest} for value in axes[names[0]])


def _rank(x: Fraction | Gaussian) -> Fraction:
    """A real number itself, and the size of a complex one."""
    return abs(x.real) + abs(x.imag) if isinstance(x, Gaussian) else x


def _ends(axis: Iterable[Any], name: str) -> list[Any]:
    """The values of an axis at the corners: each word or whole number, and the least and the greatest other number."""
    if isinstance(axis, Span):
        ends = [OPTIONS[name].read(x, name) for x in axis.extremes()]
        axis = ends if isinstance(ends[0], Fraction) else map(int, axis)
    numbers: list[Any] = []
    choices: list[Any] = []
    for x in axis:
        (numbers if isinstance(x, Fraction | Gaussian) else choices).append(x)
    if numbers:
        choices += [min(numbers, key=_rank), max(numbers, key=_rank)]
    return list(dict.fromkeys(choices)) if OPTIONS[name].scans else choices[:1]


def corners(quantity: str, axes: Mapping[str, Iterable[Any]]) -> list[Request]:
    """The requests at the corners of the grid with these axes."""
    found = []
    for point in _points({name: _ends(axis, name) for name, axis in axes.items()}, list(axes)):
        # A refusal comes where the point is evaluated.
        with suppress(InputError):
            found.append(request(quantity, point))
    return found


def corners_of(quantity: str, points: list[Inputs]) -> list[Request]:
    """The requests at the corners of the least grid that holds these exact points."""
    names = {name for point in points for name in point}
    return corners(quantity, {name: [point[name] for point in points if name in point] for name in names})


def _is_logarithmic(value: object) -> bool:
    return isinstance(value, str) and value.strip().endswith(":log")


def _axis(name: str, value: Any) -> Span | list[Any]:
    """The values of one option, from ``start:stop:count`` with or without ``:log``, ``1,2,5``, or numbers.

    They are made exact here, as an mpf would be rounded on its way to another process.
    """
    read = OPTIONS[name].read
    if not OPTIONS[name].scans:
        return [read(value, name)]
    if _is_logarithmic(value):
        value = logarithmic_points(value, name)
    if isinstance(value, str) and ":" in value:
        span = Span(value, name)
        for point in span.extremes():
            read(point, name)
        return span
    if isinstance(value, str):
        value = value.split(",")
    is_sequence = hasattr(value, "__iter__") and getattr(value, "ndim", None) != 0
    values = list(value) if is_sequence else [value]
    if not values:
        raise InputError(f"the grid of {name} is empty")
    return [read(item, name) for item in values]


def _at_point(task: Callable[..., T], varying: list[str], point: Inputs) -> T:
    """Run the task, and add to a refusal the inputs that tell this point from the others."""
    try:
        return task(**point)
    except (InputError, PrecisionError) as failure:
        where = ", ".join(f"{name} = {written(point[name])[:40]}" for name in varying)
        raise located(failure, where and f"at {where}") from None
