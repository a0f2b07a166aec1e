"""`fapt converge`."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli import common
from precision_fapt.output import convergence, own_series, scan_plots, values
from precision_fapt.output.conventions import conventions
from precision_fapt.output.tables import Table, assignments
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.convergence import convergence_of, series_request
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.options.parameters import written
from precision_fapt.quantities.request import Request
from precision_fapt.quantities.table import SERIES


def _show(
    form: str, asked: Request, dps: int, table: Table, whole: dict[str, Any], findings: dict[str, Any]
) -> None:
    """Print a convergence table. ``whole`` holds the numbers that belong to no one order, such as the resummed sum.

    In CSV each row has those, and the inputs. JSON also gets the ``findings``.
    """
    inputs = {name: written(value) for name, value in asked.inputs.items()}
    head = {
        "schema": "precision-fapt/convergence/1",
        "quantity": asked.quantity,
        "inputs": inputs,
        "dps": dps,
    }
    head |= {"conventions": conventions([asked]), **common.remarks([asked])}
    document = head | whole | {"orders": table.records()} | findings
    if form == "csv":
        shared = (
            whole | {"quantity": asked.quantity} | inputs | {"model_spread": findings.get("model_spread")}
        )
        rows = [row | shared for row in table.records()]
        header = sorted(rows[0], key=lambda name: name in (*asked.trailing, "source", "model_spread"))
        table = Table(header, [[row[name] or "" for name in header] for row in rows])
    common.emit(form, lambda: table, lambda: document)


def _partial_sums(asked: Request, orders: int, dps: int, engine: str) -> Table:
    """The truncated sums from order 0 to ``orders``, with no resummed sum to set them against."""
    sums = [
        evaluate(asked.quantity, order=n, dps=dps, engine=engine, **asked.given) for n in range(orders + 1)
    ]
    rows = [[str(n), values.value_record(result)["value"]] for n, result in enumerate(sums)]
    inputs = {name: written(value) for name, value in asked.inputs.items()}
    return Table(["N", "partial_sum"], rows, [*conventions([asked]), assignments(inputs)])


@common.command(quantities=SERIES, short_help="Truncated against resummed, order by order.")
@click.argument("quantity", metavar="|".join(SERIES))
@common.parameter_options(*SERIES, without=("order", "route"))
@click.option("--max-order", metavar="N", help="The last order.  [default: 20; 4 with known coefficients]")
@common.plot_option("the error of each order")
@common.computing
def converge(
    quantity: str,
    max_order: Any,
    plot: Path | None,
    dps: int,
    engine: str,
    jobs: common.Jobs,
    form: str,
    **given: Any,
) -> None:
    """For each order N the term, the partial sum and Δ_N; then the best order and where divergence sets in.

    All orders share their nodes, so one table takes one process.

    \b
    Example:
      fapt converge higgs-width --mh 125 --max-order 40 --dps 12
    """
    asked = series_request(quantity, given)
    own = asked.get(Expansion).own
    if own and not own.has_tail:
        # No model fits this series. Its partial sums are shown, and the rest is then refused.
        partial_sums = _partial_sums(asked, len(own.coefficients), dps, engine)
        _show(form, asked, dps, partial_sums, {"resummed": None}, {})
    found = common.with_progress(partial(convergence_of, asked, max_order, dps, engine))
    table = convergence.table(found, conventions([asked]), dps)
    resummed, error = found.resummed.printed(dps)
    fits = own_series.fits_record([asked])
    spreads = own_series.spreads(found._shifts if own else {})
    above = [*table.above, *own_series.fits_words(fits)]
    if spreads:
        above.append(assignments(spreads))
    table = replace(table, above=above)
    findings = {"error": error, **fits, **convergence.findings(found)}
    _show(form, asked, dps, table, {"resummed": resummed, **spreads}, findings)
    common.write_plot(plot, lambda: scan_plots.convergence_plots(found))
