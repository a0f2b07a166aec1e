"""An assertion for the test suites of other codes."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

from precision_fapt.crosscheck import summary
from precision_fapt.crosscheck.diagnosis import diagnose
from precision_fapt.crosscheck.grading import grade_claims
from precision_fapt.crosscheck.reading import Claim, Claims
from precision_fapt.errors import InputError
from precision_fapt.numerics.engines import check_engine
from precision_fapt.numerics.exact import Number, gaussian, rational
from precision_fapt.numerics.precision import requested_digits
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.request import request

__all__ = ["assert_agrees"]


def _arguments(quantity: str, grid: Mapping[str, Any], fixed: Mapping[str, Any]) -> list[list[Any]]:
    """The values that the other code gets along each axis. Text becomes floats, which any code takes."""
    if not isinstance(grid, Mapping) or not grid or grid.keys() & fixed.keys():
        raise InputError("the grid must be like {'L': [1, 2]}, and name no parameter that is also fixed")
    grid = {
        name: v if isinstance(v, str) or not hasattr(v, "__iter__") else list(v) for name, v in grid.items()
    }
    exact, axes = Grid(quantity, {**fixed, **grid}).axes, []
    for name, given in grid.items():
        originals = given if isinstance(given, list) else [given] * len(exact[name])
        plain = (
            x if isinstance(x, int | str) else complex(*x) if isinstance(x, tuple) else float(x)
            for x in exact[name]
        )
        axes.append(
            [
                x if isinstance(original, str) else original
                for original, x in zip(originals, plain, strict=True)
            ]
        )
    return axes


def _claim(
    function: Callable[..., Any], number: int, quantity: str, point: dict[str, Any], fixed: Mapping[str, Any]
) -> Claim:
    where, inputs = f"point {number}", request(quantity, {**fixed, **point}).inputs
    try:
        result = function(*point.values())
    except Exception as failure:
        return Claim(where, quantity, inputs, f"raised {failure!r}", None)
    try:
        return Claim(where, quantity, inputs, str(result), gaussian(result))
    except InputError:
        return Claim(where, quantity, inputs, str(result), None)


def assert_agrees(
    function: Callable[..., Any],
    quantity: str,
    grid: Mapping[str, Any],
    *,
    rtol: Number = "1e-8",
    dps: int = 30,
    engine: str = "mpmath",
    **fixed: Any,
) -> None:
    """Fail with the summary of ``fapt compare`` unless ``function`` gives the quantity to ``rtol``.

    ``function`` is called at every combination of the values in ``grid``, with one positional argument
    for each of its keys. ``fixed`` holds the other parameters. Our reference is taken at exactly the
    number that the function got. An exception, a NaN or an infinity is a failed row.

    >>> import math
    >>> assert_agrees(lambda L: 1 / L - 1 / math.expm1(L), "euclidean", {"L": "1:10:10"}, nu=1, rtol=1e-14)
    """
    __tracebackhide__ = True
    axes = _arguments(quantity, grid, fixed)
    points = (dict(zip(grid, values, strict=True)) for values in product(*axes))
    rows = [_claim(function, number, quantity, point, fixed) for number, point in enumerate(points, 1)]
    grading = grade_claims(
        Claims(rows, 0, []), rational(str(rtol), "rtol"), requested_digits(dps), check_engine(engine)
    )
    if grading.failures:
        lines = [*summary.verdict(grading, diagnose(grading)), *summary.rows_table(grading, []).above]
        raise AssertionError("\n".join([*lines, "", summary.worst_rows(grading)]))
