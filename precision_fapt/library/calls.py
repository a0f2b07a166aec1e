"""What every public function does: it passes on what the caller gave and no more, takes arrays, and warns once."""

import inspect
import sys
import warnings
from collections.abc import Callable, Iterable
from functools import partial, wraps
from typing import Any

from precision_fapt.errors import DoubtfulInput
from precision_fapt.library.arrays import broadcast, rows
from precision_fapt.library.keywords import P, PublicFunction, R
from precision_fapt.numerics.precision import requested_digits
from precision_fapt.quantities.dense import AXES, PointDensity
from precision_fapt.quantities.doubts import doubts
from precision_fapt.quantities.evaluation import Evaluator
from precision_fapt.quantities.grid import corners_of
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.request import Request, check_names, exact_options


def warn(requests: Iterable[Request]) -> None:
    """Issue each doubt about these requests once, at the caller's own line."""
    for doubt in doubts(requests):
        frame = sys._getframe()
        level = 1
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("precision_fapt."):
            frame = frame.f_back
            level += 1
        warnings.warn(doubt.text, DoubtfulInput, stacklevel=level)


def value_of(
    quantity: str, /, *, dps: int | None = None, engine: str = "mpmath", certify: bool = False, **given: Any
) -> Any:
    """The value of a quantity; or, if a list or an array is among the inputs, its values in that shape.

    Points that lie close together share their work, as in a scan.
    """
    check_names(quantity, given)
    columns, in_their_shape = broadcast(given)
    digits = requested_digits(dps)
    shared = exact_options({name: value for name, value in given.items() if name not in columns})
    points = [shared | exact_options(element) for element in rows({}, columns)]

    axis = next((name for name in AXES if columns.keys() == {name}), None)
    along = [point.get(axis) for point in points] if axis and not certify else []
    evaluator = Evaluator(quantity, digits, engine, bool(certify), PointDensity.of(axis, along, digits))
    values = [evaluator(**point).value for point in points]
    warn(corners_of(quantity, points))
    return in_their_shape(values)


def _by_name(function: Callable[..., Any], run: Callable[..., Any]) -> Callable[..., Any]:
    """A function with the signature of ``function``, which hands all its arguments to ``run`` by name.

    An option that the caller left out is handed on as None, which means "not given".
    """
    signature = inspect.signature(function)
    left_out = dict.fromkeys(name for name in signature.parameters if name in OPTIONS)

    @wraps(function)
    def call(*numbers: Any, **options: Any) -> Any:
        given = signature.bind(*numbers, **options).arguments
        others = given.pop("options", {})
        return run(**others, **left_out | given)

    return call


def public(function: Callable[P, R]) -> PublicFunction[P, R]:
    """Let a function tell an option that was given from one that was left out, which reaches its body as None.

    The request then takes the default that the signature shows, and knows that it assumed it: ``loops=1`` settles
    a warning that leaving it out draws. A test holds the two defaults equal.
    """
    return _by_name(function, function)


def elementwise(warns_as: str = "") -> Callable[[Callable[P, R]], PublicFunction[P, R]]:
    """As `public`, for a body that takes single numbers only: it runs for each element of a list or an array.

    The function draws the warnings of the quantity ``warns_as``.
    """
    return lambda function: _by_name(function, partial(_for_each_element, function, warns_as))


def _for_each_element(function: Callable[..., Any], warns_as: str, /, **given: Any) -> Any:
    columns, in_their_shape = broadcast(given)
    points = rows(given, columns)
    results = [function(**point) for point in points]
    if warns_as:
        warn(corners_of(warns_as, [_options_among(point) for point in points]))
    return in_their_shape(results)


def _options_among(arguments: Inputs) -> Inputs:
    """The exact options, without ``dps`` and the like."""
    return exact_options({name: value for name, value in arguments.items() if name in OPTIONS})
