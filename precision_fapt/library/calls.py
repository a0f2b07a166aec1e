"""What every public function does: it passes on what the caller gave and no more, takes arrays, and warns once."""

import inspect
import sys
import warnings
from collections.abc import Callable, Iterable
from functools import partial, wraps
from typing import Any

from precision_fapt.errors import DoubtfulInput
from precision_fapt.library.arrays import broadcast, rows
from precision_fapt.library.keywords import OfNumbers, P, R
from precision_fapt.numerics.precision import requested_digits
from precision_fapt.numerics.value import Mpf
from precision_fapt.quantities.dense import AXES, PointDensity
from precision_fapt.quantities.doubts import doubts
from precision_fapt.quantities.evaluation import Evaluator
from precision_fapt.quantities.grid import corners_of
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.request import Request, check_names, exact_options


def _shared(*, dps: int | None = None, engine: str = "mpmath", **options: Any) -> None:
    """How every public signature ends. `keywords` has the types of the options."""


def warn(requests: Iterable[Request]) -> None:
    """Each doubt once, at the caller's own line."""
    for doubt in doubts(requests):
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("precision_fapt."):
            frame, level = frame.f_back, level + 1
        warnings.warn(doubt.text, DoubtfulInput, stacklevel=level)


def _values(
    quantity: str, /, *, dps: int | None = None, engine: str = "mpmath", certify: bool = False, **given: Any
) -> Any:
    """Points that lie close together share their work, as in a scan."""
    check_names(quantity, given)
    (columns, shaped), digits = broadcast(given), requested_digits(dps)
    shared = exact_options({name: value for name, value in given.items() if name not in columns})
    points = [shared | exact_options(element) for element in rows({}, columns)]
    axis = next(iter(columns)) if len(columns) == 1 and columns.keys() <= AXES.keys() else None
    along = [point.get(axis) for point in points] if axis and not certify else []
    evaluator = Evaluator(quantity, digits, engine, bool(certify), PointDensity.of(axis, along, digits))
    results = [evaluator(**point).value for point in points]
    warn(corners_of(quantity, points))
    return shaped(results)


def _elementwise(function: Callable[..., Any], quantity: str, /, **given: Any) -> Any:
    columns, shaped = broadcast(given)
    points = rows(given, columns)
    results = [function(**point) for point in points]
    if quantity:
        warn(corners_of(quantity, [exact_options({k: x[k] for k in x.keys() & OPTIONS}) for x in points]))
    return shaped(results)


def _public(compute: Callable[..., Any], model: Callable[..., None], declared: Callable[..., None]) -> Any:
    """The defaults of a signature are there to be read. A request assumes its own, and so knows that it did."""
    parameters = [p for part in (model, _shared) for p in inspect.signature(part).parameters.values()]
    signature = inspect.Signature(parameters)

    @wraps(declared, assigned=("__module__", "__name__", "__qualname__", "__doc__"))
    def function(*numbers: Any, **options: Any) -> Any:
        given = signature.bind(*numbers, **options).arguments
        return compute(**given.pop("options", {}), **given)

    function.__signature__ = signature  # type: ignore[attr-defined]
    return function


def evaluates(quantity: str, **fixed: Any) -> Callable[[Callable[P, None]], OfNumbers[P, Mpf]]:
    """Make a signature and a docstring into the function that gives a quantity."""
    return lambda declared: _public(partial(_values, quantity, **fixed), declared, declared)


def like(model: Callable[P, None], quantity: str) -> Callable[[Callable[[], None]], OfNumbers[P, Mpf]]:
    """The same with the signature of another."""
    return partial(_public, partial(_values, quantity), model)


def composed(compute: Callable[..., R], quantity: str = "") -> Callable[[Callable[P, None]], OfNumbers[P, R]]:
    """The same where a result is made of several values. It draws the warnings of the ``quantity``."""
    return lambda declared: _public(partial(_elementwise, compute, quantity), declared, declared)
