"""Assertions for the test suites of other codes."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

from precision_fapt.crosscheck.diagnosis import summary
from precision_fapt.crosscheck.diagnosis.ladder import diagnose
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.grades import Grading, grade_claims
from precision_fapt.crosscheck.hunting.calls import Calls
from precision_fapt.crosscheck.hunting.functions import python_function
from precision_fapt.crosscheck.hunting.points import called_at, for_a_function
from precision_fapt.crosscheck.hunting.ranges import read_axis
from precision_fapt.crosscheck.hunting.search import MOST_CALLS, search
from precision_fapt.crosscheck.hunting.summary import failing_regions, region_words
from precision_fapt.errors import InputError
from precision_fapt.numerics.engines import check_engine
from precision_fapt.numerics.exact import Number, integer, rational
from precision_fapt.numerics.precision import requested_digits
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.request import check_names, exact_options

__all__ = ["assert_agrees", "hunt"]


def _arguments(quantity: str, grid: Mapping[str, Any], fixed: Mapping[str, Any]) -> list[list[Any]]:
    """The values that the other code gets along each axis: the caller's own numbers, and floats in place of text."""
    if not isinstance(grid, Mapping) or not grid or grid.keys() & fixed.keys():
        raise InputError("the grid must be like {'L': [1, 2]}, and name no parameter that is also fixed")
    grid = {
        name: v if isinstance(v, str) or not hasattr(v, "__iter__") else list(v) for name, v in grid.items()
    }
    exact = Grid(quantity, {**fixed, **grid}).axes
    axes = []
    for name, given in grid.items():
        originals = given if isinstance(given, list) else [given] * len(exact[name])
        pairs = zip(originals, map(for_a_function, exact[name]), strict=True)
        axes.append([plain if isinstance(original, str) else original for original, plain in pairs])
    return axes


def _assert_passes(grading: Grading, *regions: str) -> None:
    """If any row failed, raise an AssertionError with the diagnosis, the lines on ``regions`` and the worst rows."""
    __tracebackhide__ = True
    if grading.failures:
        lines = [
            *summary.verdict(grading, diagnose(grading)),
            *regions,
            *summary.rows_table(grading, [], summary.readable).above,
        ]
        raise AssertionError("\n".join([*lines, "", summary.worst_rows(grading)]))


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

    ``function`` is called at every combination of the values in ``grid``: by name where it has arguments
    of those names, and else in the order of the keys. ``fixed`` holds the other parameters. Our reference
    is taken at exactly the number that the function got. An exception, a NaN or an infinity is a failed row.

    >>> import math
    >>> assert_agrees(lambda L: 1 / L - 1 / math.expm1(L), "euclidean", {"L": "1:10:10"}, nu=1, rtol=1e-14)
    """
    __tracebackhide__ = True
    axes = _arguments(quantity, grid, fixed)
    points = (dict(zip(grid, values, strict=True)) for values in product(*axes))
    program = python_function(function, list(grid))
    question = Question(quantity, exact_options(fixed))
    claims = called_at(program, question, points).claims
    _assert_passes(
        grade_claims(claims, rational(str(rtol), "rtol"), requested_digits(dps), check_engine(engine))
    )


def hunt(
    function: Callable[..., Any],
    quantity: str,
    ranges: Mapping[str, Any],
    *,
    rtol: Number = "1e-8",
    budget: int = 300,
    seed: int = 0,
    timeout: float | None = 10,
    dps: int = 30,
    engine: str = "mpmath",
    **fixed: Any,
) -> None:
    """Search as ``fapt hunt`` does, and fail with its summary if ``function`` is anywhere outside ``rtol``.

    Each of the ``ranges`` is ``"low:high"`` or ``(low, high)``, or a list of choices. ``function`` gets floats, as in
    `assert_agrees`, at most ``budget`` times. The ``timeout`` in seconds holds in the main thread on POSIX.

    >>> import math
    >>> hunt(lambda L: math.atan2(math.pi, L) / math.pi, "minkowski", {"L": (-10, 10)}, rtol=1e-14, budget=50)
    """
    __tracebackhide__ = True
    if not isinstance(ranges, Mapping) or not ranges or ranges.keys() & fixed.keys():
        raise InputError("the ranges must be like {'L': (-7, 9)}, and name no parameter that is also fixed")
    check_names(quantity, {**fixed, **ranges})
    axes = {name: read_axis(name, given) for name, given in ranges.items()}
    question = Question(quantity, exact_options(fixed))
    tolerance = rational(str(rtol), "rtol")
    digits = requested_digits(dps)
    check_engine(engine)
    calls = Calls(python_function(function, list(axes), timeout), question, axes, tolerance, digits, engine)
    grading = search(calls, integer(budget, "budget", 1, MOST_CALLS), seed)
    _assert_passes(grading, *region_words(failing_regions(calls)))
