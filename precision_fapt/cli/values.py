"""`fapt eval` and `fapt contours`."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli import common
from precision_fapt.cli.grids import Tabulation, across_option
from precision_fapt.output import own_series, scan_plots, values
from precision_fapt.output.conventions import conventions, definition
from precision_fapt.quantities import evaluation
from precision_fapt.quantities.balance import balance
from precision_fapt.quantities.formulas.images import OF_THE_POWER
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.table import QUANTITIES

_QUANTITY_LIST = "\n".join(
    f"  {name:19} {record.definition.removesuffix(OF_THE_POWER)}" for name, record in QUANTITIES.items()
)
#: click keeps the lines of a paragraph that starts with \b.
_EPILOG = f"""\b
Example:
  fapt eval euclidean --L -10:10:21 --nu 24/23 --nf 5 --loops 2 --format csv

\b
Quantities:
{_QUANTITY_LIST}"""


def _value(evaluator: evaluation.Evaluator, /, **inputs: Any) -> values.Record:
    result = evaluator(**inputs)
    return values.value_record(result) | own_series.spreads(result.model_uncertainty)


def _balance(**inputs: Any) -> values.Record:
    return values.balance_record(balance(**inputs))


def _minkowski_words(records: list[values.Record]) -> Iterator[str]:
    """The lines of a heading that say how 𝔄 was obtained."""
    if not all("minkowski_by" in record for record in records):
        yield "minkowski = 𝔄 by its series in a, which takes no contour"
    if any("minkowski_by" in record for record in records):
        yield (
            "minkowski_by contours: an approximate solution has no series in a, so its 𝔄 takes the cut and a larger "
            "circle, and cannot show a factor that is wrong on both"
        )


@common.command("eval", quantities=QUANTITIES, epilog=_EPILOG, short_help="One value or a grid.")
@click.argument("quantity")
@common.parameter_options(*QUANTITIES)
@common.certify_option
@across_option
@common.plot_option("the grid")
@common.computing
def evaluate(
    quantity: str,
    certify: bool,
    across: str | None,
    plot: Path | None,
    dps: int,
    engine: str,
    jobs: common.Jobs,
    form: str,
    **given: Any,
) -> None:
    """One value or a grid of a QUANTITY, with an absolute error.

    A number may be -3, -1e-25 or 24/23, and is exact. A grid is 1,2,5 or start:stop:count, or
    start:stop:count:log for even steps in the logarithm.
    """

    def show(records: list[values.Record]) -> None:
        requests = grid.corners()
        fits = own_series.fits_record(requests)
        words = conventions(requests) + own_series.fits_words(fits)
        head = {"quantity": quantity, "dps": dps, "engine": "flint" if certify else engine, **fits}
        tabulation.emit(quantity, values.VALUES_SCHEMA, words, requests, records, **head)
        common.write_plot(plot, lambda: scan_plots.values_plots(quantity, records, plotted))

    grid = Grid(quantity, given)
    tabulation = Tabulation(grid, dps, form, across)
    if plot:
        plotted = scan_plots.PlotInputs.of(grid)
    tabulation.run(partial(_value, evaluation.Evaluator.over(grid, dps, engine, certify)), jobs, show)


@common.command(short_help="Γ2, Γ3, their sum, and the gap left of the Landau point.")
@common.parameter_options("gamma2")
@common.certify_option
@common.plot_option("the grid")
@common.computing
def contours(
    certify: bool, plot: Path | None, dps: int, engine: str, jobs: common.Jobs, form: str, **given: Any
) -> int:
    """Γ2 and Γ3, each integrated along its own contour, their sum, and the digits that cancel.

    Left of the Landau point the sum is minus the gap, which is integrated round the Landau cut.
    The column minkowski is 𝔄 by a series that takes no contour; an approximate solution has none.
    The exit status is 1 unless Γ2 + gap = -Γ3 = 𝔄.

    \b
    Example:
      fapt contours --L -1,0.5,3 --nu 2.5 --loops 2
    """

    def show(records: list[values.Record]) -> None:
        requests = grid.corners()
        words = [
            *(definition(name, requests) for name in ("gamma2", "gamma3")),
            "sum = Γ2 + Γ3, to within the error; gap = the Landau cut's own integral",
            *_minkowski_words(records),
            "holds: Γ2 + gap = -Γ3 = minkowski, within their errors",
            *conventions(requests)[1:],
        ]
        tabulation.emit("contours", "precision-fapt/contours/1", words, requests, records, dps=dps)
        common.write_plot(plot, lambda: scan_plots.contour_plots(records, plotted))

    grid = Grid("gamma2", given)
    tabulation = Tabulation(grid, dps, form)
    if plot:
        plotted = scan_plots.PlotInputs.of(grid)
    records = tabulation.run(partial(_balance, dps=dps, engine=engine, certify=certify), jobs, show)
    return 0 if all(record["holds"] for record in records) else 1
