"""`fapt converge`."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click

from precision_fapt.cli import common
from precision_fapt.cli.grids import Tabulation, across_option
from precision_fapt.output import convergence, own_series, scan_plots, values
from precision_fapt.output.conventions import conventions
from precision_fapt.output.tables import Table, assignments
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.convergence import (
    ModelledConvergence,
    check_is_series,
    convergence_of,
    series_request,
)
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.options.parameters import OPTIONS, written
from precision_fapt.quantities.request import Request
from precision_fapt.quantities.table import SERIES

_MODELS_SUM = "the resummed sum is a model's, and so is each term whose source is model"


class _AtPoint(NamedTuple):
    """The convergence table of one point, as text."""

    inputs: dict[str, str]
    #: The inputs whose CSV columns follow the results.
    trailing: frozenset[str]
    table: Table
    #: The numbers that belong to no one order, such as the resummed sum.
    whole: dict[str, Any]
    #: What JSON gets besides.
    findings: dict[str, Any]
    best_order_line: str = ""

    def results(self) -> dict[str, Any]:
        """Its part of a JSON document."""
        return self.whole | {"orders": self.table.records()} | self.findings

    def records(self) -> list[values.Record]:
        """A record for each order."""
        return [
            {"inputs": self.inputs | {"order": row.pop("N")}} | row | self.whole
            for row in self.table.records()
        ]


def _written_inputs(asked: Request) -> dict[str, str]:
    return {name: written(value) for name, value in asked.inputs.items()}


def _as_text(asked: Request, found: ModelledConvergence, dps: int) -> _AtPoint:
    table = convergence.table(found, conventions([asked]), dps)
    resummed, error = found.resummed.printed(dps)
    fits = own_series.fits_record([asked])
    spreads = own_series.spreads(found._shifts if asked.get(Expansion).own else {})
    above = [*table.above, *own_series.fits_words(fits)]
    if spreads:
        above.append(assignments(spreads))
    return _AtPoint(
        _written_inputs(asked),
        asked.trailing,
        replace(table, above=above),
        {"resummed": resummed, **spreads},
        {"error": error, **fits, **convergence.findings(found)},
        convergence.best_order_line(found),
    )


def _at_point(quantity: str, max_order: Any, dps: int, engine: str, /, **given: Any) -> _AtPoint:
    asked = series_request(quantity, given)
    return _as_text(asked, convergence_of(asked, max_order, dps, engine), dps)


def _partial_sums(asked: Request, orders: int, dps: int, engine: str) -> _AtPoint:
    """The truncated sums from order 0 to ``orders``, with no resummed sum to set them against."""
    sums = [
        evaluate(asked.quantity, order=n, dps=dps, engine=engine, **asked.given) for n in range(orders + 1)
    ]
    rows = [[str(n), values.value_record(result)["value"]] for n, result in enumerate(sums)]
    inputs = _written_inputs(asked)
    table = Table(["N", "partial_sum"], rows, [*conventions([asked]), assignments(inputs)])
    return _AtPoint(inputs, asked.trailing, table, {"resummed": None}, {})


def _csv_table(quantity: str, points: Sequence[_AtPoint]) -> Table:
    """A row for each order at each point, with all the inputs and the numbers that the orders share."""
    rows = []
    last = {"source", "model_spread"}
    for point in points:
        spread = {"model_spread": point.findings.get("model_spread")}
        shared = point.whole | {"quantity": quantity} | point.inputs | spread
        rows += [row | shared for row in point.table.records()]
        last |= point.trailing
    header = sorted(dict.fromkeys(name for row in rows for name in row), key=last.__contains__)
    return Table(header, [[row.get(name) or "" for name in header] for row in rows])


def _show_point(form: str, asked: Request, dps: int, point: _AtPoint) -> None:
    head = {
        "schema": "precision-fapt/convergence/1",
        "quantity": asked.quantity,
        "inputs": point.inputs,
        "dps": dps,
        "conventions": conventions([asked]),
        **common.remarks([asked]),
    }
    table = _csv_table(asked.quantity, [point]) if form == "csv" else point.table
    common.emit(form, lambda: table, lambda: head | point.results())


def _one_point(asked: Request, max_order: Any, dps: int, engine: str, form: str, plot: Path | None) -> None:
    """The table of one point with its findings in words, and the plot of its errors against the order."""
    own = asked.get(Expansion).own
    if own and not own.has_tail:
        # No model fits this series. Its partial sums are shown, and the rest is then refused.
        _show_point(form, asked, dps, _partial_sums(asked, len(own.coefficients), dps, engine))
    found = common.with_progress(partial(convergence_of, asked, max_order, dps, engine))
    _show_point(form, asked, dps, _as_text(asked, found, dps))
    plotted = scan_plots.PlotInputs("order", asked.given)
    common.write_plot(plot, lambda: scan_plots.convergence_plots(found, plotted))


def _grid_table(tabulation: Tabulation, points: Sequence[_AtPoint], words: Sequence[str]) -> Table:
    """The orders of all points, above the best order of each."""
    grid = tabulation.grid
    if tabulation.form == "csv" and not tabulation.across:
        return _csv_table(grid.quantity, points)
    table = tabulation.table(grid.quantity, [record for point in points for record in point.records()], words)
    below = []
    for point in points:
        where = assignments({name: point.inputs[name] for name in grid.varying})
        below.append(f"{where and f'{where}: '}{point.best_order_line}")
    # The order is N, as in the table of one point.
    header = [re.sub(r"\border\b", "N", name) for name in table.header]
    return replace(table, header=header, below=[*below, *table.below])


def _plot_inputs(grid: Grid) -> scan_plots.PlotInputs:
    """Along a continuous input if one varies, and else along the order."""
    given = [*grid.axes, "order"]
    discrete = [name for name in grid.varying if not OPTIONS[name].is_continuous]
    if discrete == grid.varying:
        return scan_plots.PlotInputs("order", given)
    return scan_plots.PlotInputs.of(grid, but=discrete)._replace(given=given)


@common.command(quantities=SERIES, short_help="Truncated against resummed, order by order.")
@click.argument("quantity", metavar="|".join(SERIES))
@common.parameter_options(*SERIES, without=("order", "route"))
@click.option("--max-order", metavar="N", help="The last order.  [default: 20; 4 with known coefficients]")
@across_option
@common.plot_option("the error of each order")
@common.computing
def converge(
    quantity: str,
    max_order: Any,
    across: str | None,
    plot: Path | None,
    dps: int,
    engine: str,
    jobs: common.Jobs,
    form: str,
    **given: Any,
) -> None:
    """For each order N the term, the partial sum and Δ_N; then the best order and where divergence sets in.

    On a grid each point takes one process, --across N gives each Δ_N a column, and --plot draws Δ_N and the sums
    along the grid.

    \b
    Example:
      fapt converge higgs-width --mh 125 --max-order 40 --dps 12
      fapt converge higgs-width --mh 80:180:11 --max-order 4 --dps 6 --across N --plot fig4.png
    """

    def show(points: list[_AtPoint]) -> None:
        words = [*conventions(requests), *own_series.fits_words(own_series.fits_record(requests))]
        head = {"schema": "precision-fapt/convergence-grid/1", "quantity": quantity, "dps": dps}
        head |= {"conventions": words, **common.remarks(requests)}
        common.emit(
            form,
            lambda: _grid_table(tabulation, points, [*words, convergence.DELTA, _MODELS_SUM]),
            lambda: head | {"results": [{"inputs": point.inputs} | point.results() for point in points]},
        )
        records = [record for point in points for record in point.records()]
        common.write_plot(plot, lambda: scan_plots.convergence_grid_plots(quantity, records, plotted))

    check_is_series(quantity)
    grid = Grid(quantity, given)
    tabulation = Tabulation(grid, dps, form, "order" if across == "N" else across, ["order"], ("delta",))
    requests = [series_request(quantity, corner.given) for corner in grid.corners()]
    if len(grid) == 1 and (across is None or form == "json"):
        _one_point(requests[0], max_order, dps, engine, form, plot)
        return
    if plot:
        plotted = _plot_inputs(grid)
    tabulation.run(partial(_at_point, quantity, max_order, dps, engine), jobs, show)
