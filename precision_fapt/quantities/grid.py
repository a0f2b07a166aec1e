"""Grids of inputs, and work mapped over them."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any, TypeVar

from precision_fapt.errors import InputError, PrecisionError, located
from precision_fapt.numerics.exact import MAX_POINTS, Span
from precision_fapt.numerics.parallel import ordered_map
from precision_fapt.options.parameters import PARAMETERS, Inputs, written
from precision_fapt.quantities.request import check_names, request

T = TypeVar("T")


class Grid:
    """Every combination of the given values, exact and checked; L changes fastest."""

    def __init__(self, quantity: str, given: Mapping[str, Any]) -> None:
        check_names(quantity, given)
        self.quantity = quantity
        self.axes = {name: _axis(name, given[name]) for name in PARAMETERS if given.get(name) is not None}
        if math.prod(map(len, self.axes.values())) > MAX_POINTS:
            raise InputError(f"a grid is limited to {MAX_POINTS:,} points")
        self.varying = [name for name, axis in self.axes.items() if len(axis) > 1]
        request(quantity, next(iter(self)))

    def __len__(self) -> int:
        return math.prod(map(len, self.axes.values()))

    def __iter__(self) -> Iterator[Inputs]:
        return self._points(list(self.axes))

    def _points(self, names: list[str]) -> Iterator[Inputs]:
        if not names:
            yield {}
            return
        for rest in self._points(names[1:]):
            yield from ({names[0]: value, **rest} for value in self.axes[names[0]])

    def map(self, task: Callable[..., T], executor: Executor | None = None) -> Iterator[T]:
        """``task(**point)`` for each point in order. A refusal says at which point it came."""
        return ordered_map(partial(_at_point, task, self.varying), self, len(self), executor)


def _axis(name: str, value: Any) -> Span | list[Any]:
    """The values are made exact here, as an mpf would be rounded on its way to another process."""
    read, _, scans = PARAMETERS[name]
    if scans and isinstance(value, str) and ":" in value:
        span = Span(value, name)
        for point in span.extremes():
            read(point, name)
        return span
    if scans and isinstance(value, str):
        value = value.split(",")
    values = (
        list(value)
        if scans and isinstance(value, Iterable) and getattr(value, "ndim", None) != 0
        else [value]
    )
    if not values:
        raise InputError(f"the grid of {name} is empty")
    return [read(item, name) for item in values]


def _at_point(task: Callable[..., T], varying: list[str], point: Inputs) -> T:
    try:
        return task(**point)
    except (InputError, PrecisionError) as failure:
        where = ", ".join(f"{name} = {written(point[name])[:40]}" for name in varying)
        raise located(failure, where and f"at {where}") from None
