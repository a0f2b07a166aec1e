"""Any quantity by its name: one result, a grid, or a convergence table. A notebook shows the last two as tables."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, Never, Unpack

from precision_fapt.library.calls import warn
from precision_fapt.numerics.precision import requested_digits
from precision_fapt.output import convergence as convergence_output
from precision_fapt.output import grids, notebook, values
from precision_fapt.output.conventions import conventions
from precision_fapt.quantities.convergence import ModelledConvergence, convergence_of, series_request
from precision_fapt.quantities.evaluation import Evaluator, Result
from precision_fapt.quantities.grid import Grid, corners_of
from precision_fapt.quantities.options.parameters import Array, OptionKeywords
from precision_fapt.quantities.request import Request, request


class Scan(list[Result]):
    """The results on a grid, as a list that a notebook shows as a table."""

    #: The input that has a column for each of its values, and all the inputs that were scanned.
    _across: str | None = None
    _scanned: Sequence[str] = ()

    def to_frame(self) -> Any:
        """A pandas frame: a column for each input, and ``value`` and ``error`` as mpmath numbers.

        With ``across`` it has the values alone: a column for each value of that input, and the others as its index.
        """
        if self._across and self:
            return notebook.wide_frame(self, self._scanned, self._across)
        return notebook.frame(self, values.trailing_inputs(self._corners()))

    def _corners(self) -> list[Request]:
        return corners_of(self[0].quantity, [result._given for result in self]) if self else []

    def _repr_html_(self) -> str | None:
        if not self:
            return None
        requests = self._corners()
        records = [values.value_record(result) for result in self]
        words = conventions(requests)
        if self._across:
            return notebook.html(grids.wide_table(records, words, self._scanned, grids.Across(self._across)))
        return notebook.html(values.records_table(self[0].quantity, records, words, requests))


@dataclass(frozen=True)
class ConvergenceTable(ModelledConvergence):
    """A convergence table that a notebook can show."""

    _conventions: list[str] = field(repr=False)
    _dps: int = field(repr=False)

    def _repr_html_(self) -> str:
        return notebook.html(convergence_output.table(self, self._conventions, self._dps))


def evaluate(
    quantity: str,
    /,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    certify: bool = False,
    **inputs: Unpack[OptionKeywords[Never]],
) -> Result:
    """Any quantity of ``fapt eval``, with its error and the inputs that were used.

    With ``certify`` the error is proved, on the flint engine; what has no proof raises InputError.

    >>> result = evaluate("minkowski", L=0, nu=3, dps=20)
    >>> result.value, result.error == 0, result.assumed["norm"]
    (mpf('0.0'), True, 'a')
    >>> evaluate("euclidean", L=2, nu="24/23", nf=5, loops=2, dps=20, certify=True)
    <euclidean 0.24772683154761829642 ± 3.5e-21, certified>
    """
    result = Evaluator(quantity, requested_digits(dps), engine, bool(certify))(**inputs)
    warn([request(quantity, result._given)])
    return result


def scan(
    quantity: str,
    /,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    certify: bool = False,
    executor: Executor | None = None,
    across: str | None = None,
    **inputs: Unpack[OptionKeywords[Array]],
) -> Scan:
    """`evaluate` on a grid. An input may be a sequence, ``"1,2,5"``, ``"start:stop:count"`` or that with ``:log``.

    Points that lie close together share their work. Any `concurrent.futures.Executor` may do the work, and
    gives the same digits. L changes fastest. ``across`` names an input that gets a column for each of its
    values, in a notebook and in ``to_frame``; the list is the same.

    >>> scan("euclidean", L="-1:1:3", dps=8)
    [<euclidean 0.58197671 ± 3.3e-9>, <euclidean 0.50000000 ± 1.5e-14>, <euclidean 0.41802329 ± 3.3e-9>]
    """
    grid = Grid(quantity, inputs)
    name = None if across is None else grids.across_name(across, grid)
    results = Scan(grid.map(Evaluator.over(grid, requested_digits(dps), engine, bool(certify)), executor))
    results._across = name
    results._scanned = grid.varying
    warn(grid.corners())
    return results


def convergence(
    quantity: str,
    /,
    *,
    max_order: int | None = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **inputs: Unpack[OptionKeywords[Never]],
) -> ConvergenceTable:
    """The truncated sums of ``sum``, ``higgs-width``, ``adler`` or ``r-ratio`` against the resummed one.

    ``max_order`` is 20 by default, and 4 for calculated ``coefficients``. Past a ``series`` the terms are its model's.

    >>> table = convergence("higgs-width", mh=125, max_order=32, dps=10, engine="flint")
    >>> round(float(table.orders[2].delta.value), 4), table.sign_changes[0], table.useless_from
    (0.0213, 9, 30)
    """
    asked = series_request(quantity, dict(inputs))
    digits = requested_digits(dps)
    table = convergence_of(asked, max_order, digits, engine)
    warn([asked])
    return ConvergenceTable(**vars(table), _conventions=conventions([asked]), _dps=digits)
