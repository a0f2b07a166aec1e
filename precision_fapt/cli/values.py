"""`fapt eval` and `fapt contours`."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli.common import (
    Jobs,
    certify_option,
    command,
    dps_option,
    emit_records,
    engine_option,
    format_option,
    jobs_option,
    parameter_options,
    plot_option,
    tabulate_grid,
    write_plot,
)
from precision_fapt.output import own_series, scan_plots, values
from precision_fapt.output.conventions import conventions
from precision_fapt.quantities import evaluation
from precision_fapt.quantities.balance import balance
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.table import QUANTITIES

_QUANTITY_LIST = "\b\nQuantities:\n" + "\n".join(
    f"  {name:19} {entry.definition.partition(', f =')[0]}" for name, entry in QUANTITIES.items()
)


def _value(evaluator: evaluation.Evaluator, /, **inputs: Any) -> values.Record:
    result = evaluator(**inputs)
    return values.value_record(result) | own_series.spreads(result.model_uncertainty)


def _balance(**inputs: Any) -> values.Record:
    return values.balance_record(balance(**inputs))


@command("eval", epilog=_QUANTITY_LIST, short_help="One value or a grid.")
@click.argument("quantity")
@parameter_options(*QUANTITIES)
@certify_option
@plot_option("the grid")
@dps_option()
@engine_option()
@jobs_option()
@format_option
def evaluate(
    quantity: str,
    certify: bool,
    plot: Path | None,
    dps: int,
    engine: str,
    jobs: Jobs,
    form: str,
    **given: Any,
) -> None:
    """One value or a grid of a QUANTITY, with an absolute error.

    A number may be -3, -1e-25 or 24/23, and is exact. A grid is 1,2,5 or start:stop:count.
    The defaults are --nf 3 --loops 1 --nu 1 --nu1 0 --order all, the paper's for the observables,
    and the PDG's for alpha-s.

    \b
    Example:
      fapt eval euclidean --L -10:10:21 --nu 24/23 --nf 5 --loops 2 --format csv
    """

    def show(records: list[values.Record]) -> None:
        requests = grid.corners()
        fits = own_series.fits_record(requests)
        words = conventions(requests) + own_series.fits_words(fits)
        head = {"quantity": quantity, "dps": dps, "engine": "flint" if certify else engine, **fits}
        emit_records(form, quantity, values.VALUES_SCHEMA, words, requests, records, **head)
        write_plot(plot, lambda: scan_plots.values_plots(quantity, records, axis))

    grid = Grid(quantity, given)
    axis = scan_plots.scanned_input(grid) if plot else ""
    tabulate_grid(grid, partial(_value, evaluation.Evaluator.over(grid, dps, engine, certify)), jobs, show)


@command(short_help="Γ2, Γ3, their sum, and the gap left of the Landau point.")
@parameter_options("gamma2")
@certify_option
@plot_option("the grid")
@dps_option()
@engine_option()
@jobs_option()
@format_option
def contours(
    certify: bool, plot: Path | None, dps: int, engine: str, jobs: Jobs, form: str, **given: Any
) -> int:
    """Γ2 and Γ3, each integrated along its own contour, their sum, and the digits that cancel.

    Left of the Landau point the sum is minus the gap, which is integrated round the Landau cut.
    The exit status is 1 if the three do not balance.

    \b
    Example:
      fapt contours --L -1,0.5,3 --nu 2.5 --loops 2
    """

    def show(records: list[values.Record]) -> None:
        requests = grid.corners()
        words = [
            *(f"{name}: {QUANTITIES[name].definition}" for name in ("gamma2", "gamma3")),
            "sum = Γ2 + Γ3, to within the error; gap = the Landau cut's own integral",
            *conventions(requests)[1:],
        ]
        emit_records(form, "contours", "precision-fapt/contours/1", words, requests, records, dps=dps)
        write_plot(plot, lambda: scan_plots.contour_plots(records, axis))

    grid = Grid("gamma2", given)
    axis = scan_plots.scanned_input(grid) if plot else ""
    records = tabulate_grid(grid, partial(_balance, dps=dps, engine=engine, certify=certify), jobs, show)
    return int(not all(record["holds"] for record in records))
