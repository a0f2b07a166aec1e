"""Many values at once: a grid, and a convergence table. A notebook shows each as a table."""

from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.formulas.series import convergence_table
from precision_fapt.numerics.exact import MAX_POWER, integer
from precision_fapt.numerics.precision import requested_digits, settle_all
from precision_fapt.options.parameters import written
from precision_fapt.output import notebook, values
from precision_fapt.output.conventions import conventions
from precision_fapt.quantities.evaluation import Evaluator, Result
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import SERIES
from precision_fapt.resummation.convergence import Convergence, tabulated


class Scan(list[Result]):
    """A list of results."""

    def to_frame(self) -> Any:
        """A pandas frame: a column for each input, and ``value`` and ``error`` as mpmath numbers."""
        return notebook.frame(self)

    def _repr_html_(self) -> str | None:
        if not self:
            return None
        quantity, records = self[0].quantity, [values.value_record(result) for result in self]
        return notebook.html(values.records_table(quantity, records, conventions(quantity), "table"))


@dataclass(frozen=True)
class ConvergenceTable(Convergence):
    """One that can show itself."""

    _quantity: str = field(repr=False)
    _dps: int = field(repr=False)

    def _repr_html_(self) -> str:
        return notebook.html(values.convergence_table(self._quantity, self, self._dps))


def scan(
    quantity: str,
    /,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    certify: bool = False,
    executor: Executor | None = None,
    **inputs: Any,
) -> Scan:
    """`evaluate` on a grid. An input may be a sequence, ``"1,2,5"`` or ``"start:stop:count"``.

    Points that lie close together share their work. Any `concurrent.futures.Executor` may do the work, and
    gives the same digits. L changes fastest.

    >>> scan("euclidean", L="-1:1:3", dps=8)
    [<euclidean 0.58197671 ± 3.3e-9>, <euclidean 0.50000000 ± 1.5e-14>, <euclidean 0.41802329 ± 3.3e-9>]
    """
    grid = Grid(quantity, inputs)
    return Scan(grid.map(Evaluator.over(grid, requested_digits(dps), engine, bool(certify)), executor))


def convergence(
    quantity: str,
    /,
    *,
    max_order: int | None = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **inputs: Any,
) -> Convergence:
    """The truncated sums of ``sum``, ``higgs-width``, ``adler`` or ``r-ratio`` against the resummed one.

    ``max_order`` is 20 by default, and 4 with ``coefficients="known"``. Beyond a ``series`` the terms are its model's.

    >>> table = convergence("higgs-width", mh=125, max_order=32, dps=10, engine="flint")
    >>> round(float(table.orders[2].delta.value), 4), table.sign_changes[0], table.useless_from
    (0.0213, 9, 30)
    """
    if quantity not in SERIES:
        raise InputError(f"only {', '.join(SERIES)} are series with a convergence table")
    if inputs.get("order") is not None or inputs.get("route") is not None:
        raise InputError("a convergence table takes max_order, and neither order nor route")
    asked = request(quantity, inputs)
    expansion = asked.arguments[0]
    known = expansion.moments is not None and not expansion.own
    last = integer(
        (4 if known else 20) if max_order is None else max_order, "max_order", 1, 4 if known else MAX_POWER
    )
    formula = asked.completed(convergence_table(expansion, last))
    stated = {name: written(value) for name, value in asked.inputs.items() if name != "order"}
    table = tabulated(stated, settle_all(formula, digits := requested_digits(dps), engine))
    return ConvergenceTable(**vars(table), _quantity=quantity, _dps=digits)
