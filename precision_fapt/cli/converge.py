"""`fapt converge`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli.common import (
    Jobs,
    dps_option,
    emit,
    engine_option,
    format_option,
    jobs_option,
    parameter_options,
    plot_option,
    progress,
    write_plot,
)
from precision_fapt.library.tables import convergence
from precision_fapt.output import own_series, scan_plots, values
from precision_fapt.output.tables import Table, assignments
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import SERIES

_SCHEMA = "precision-fapt/convergence/1"


def _partial_sums_alone(quantity: str, inputs: dict[str, Any], dps: int, engine: str, form: str) -> None:
    """All that a series has if no model fits it; the refusal of the rest follows."""
    own = request(quantity, inputs).arguments[0].own
    if own.has_tail:
        return
    sums = [
        evaluate(quantity, order=n, dps=dps, engine=engine, **inputs)
        for n in range(len(own.coefficients) + 1)
    ]
    stated = {name: text for name, text in sums[0].inputs.items() if name != "order"}
    rows = [[str(n), values.value_record(result)["value"]] for n, result in enumerate(sums)]
    table = Table(["N", "partial_sum"], rows, [assignments(stated)])
    head = {"schema": _SCHEMA, "quantity": quantity, "inputs": stated, "dps": dps}
    emit(form, lambda: table, lambda: head | {"resummed": None, "orders": table.records()})


@click.command(short_help="Truncated against resummed, order by order.")
@click.argument("quantity", metavar="sum|higgs-width|adler|r-ratio")
@parameter_options(*SERIES, without=("order", "route"))
@click.option("--max-order", metavar="N", help="The last order.  [default: 20; 4 with known coefficients]")
@plot_option("the error of each order")
@dps_option()
@engine_option()
@jobs_option()
@format_option
def converge(
    quantity: str,
    max_order: Any,
    plot: Path | None,
    dps: int,
    engine: str,
    jobs: Jobs,
    form: str,
    **given: Any,
) -> None:
    """For each order N the term, the partial sum and Δ_N; then the best order and where divergence sets in.

    All orders share their nodes, so one table takes one process.

    \b
    Example:
      fapt converge higgs-width --mh 125 --max-order 40 --dps 12
    """
    if is_own := given["series"] is not None and quantity in SERIES:
        _partial_sums_alone(quantity, given, dps, engine, form)
    (found,) = progress(
        map(partial(convergence, max_order=max_order, dps=dps, engine=engine, **given), [quantity]), 1
    )
    table, (resummed, error) = values.convergence_table(quantity, found, dps), found.resummed.printed(dps)
    fits, spreads = {}, {}
    if is_own:
        fits = own_series.fits_record(quantity, [found.inputs])
        spreads = own_series.spreads(evaluate(quantity, dps=1, engine=engine, **given))
        table = replace(table, above=[*table.above, *own_series.fits_words(fits), assignments(spreads)])

    def with_conventions() -> Table:
        stated = (
            {"resummed": resummed, **spreads, "quantity": quantity, **found.inputs} if form == "csv" else {}
        )
        return replace(
            table, header=[*table.header, *stated], rows=[[*row, *stated.values()] for row in table.rows]
        )

    head = {"schema": _SCHEMA, "quantity": quantity, "inputs": found.inputs, "dps": dps}
    body = {"resummed": resummed, "error": error, **spreads, **fits, "orders": table.records()}
    emit(form, with_conventions, lambda: head | body | values.convergence_findings(found))
    write_plot(plot, lambda: scan_plots.convergence_plots(found))
