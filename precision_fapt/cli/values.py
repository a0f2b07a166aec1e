"""`fapt eval`, `fapt contours` and `fapt converge`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import click

from precision_fapt.cli.common import (
    Jobs,
    certify_option,
    dps_option,
    emit,
    engine_option,
    format_option,
    jobs_option,
    parameter_options,
    progress,
)
from precision_fapt.output import values
from precision_fapt.output.conventions import conventions
from precision_fapt.output.tables import Table
from precision_fapt.quantities import evaluation
from precision_fapt.quantities.balance import balance
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.table import QUANTITIES, SERIES

_QUANTITY_LIST = "\b\nQuantities:\n" + "\n".join(
    f"  {name:19} {entry.definition.partition(', f =')[0]}" for name, entry in QUANTITIES.items()
)


def _value(evaluator: evaluation.Evaluator, /, **inputs: Any) -> values.Record:
    return values.value_record(evaluator(**inputs))


def _balance(**inputs: Any) -> values.Record:
    return values.balance_record(balance(**inputs))


def _tabulate(
    grid: Grid, task: Callable[..., values.Record], jobs: Jobs, show: Callable[[list[values.Record]], None]
) -> list[values.Record]:
    """Work through a grid. What is finished is shown even if the rest is refused or interrupted."""
    records: list[values.Record] = []
    try:
        with jobs.workers(len(grid)) as executor:
            for record in progress(grid.map(task, executor), len(grid)):
                records.append(record)
    finally:
        if records:
            show(records)
    return records


@click.command("eval", epilog=_QUANTITY_LIST, short_help="One value or a grid.")
@click.argument("quantity")
@parameter_options(*QUANTITIES)
@certify_option
@dps_option()
@engine_option()
@jobs_option()
@format_option
def evaluate(
    quantity: str, certify: bool, dps: int, engine: str, jobs: Jobs, form: str, **given: Any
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
        words = conventions(quantity, [record["inputs"] for record in records])
        head = {
            "quantity": quantity,
            "conventions": words,
            "dps": dps,
            "engine": "flint" if certify else engine,
        }
        emit(
            form,
            lambda: values.records_table(quantity, records, words, form),
            lambda: {"schema": values.VALUES_SCHEMA, **head, "results": records},
        )

    grid = Grid(quantity, given)
    _tabulate(grid, partial(_value, evaluation.Evaluator.over(grid, dps, engine, certify)), jobs, show)


@click.command(short_help="Γ2, Γ3, their sum, and the gap left of the Landau point.")
@parameter_options("gamma2")
@certify_option
@dps_option()
@engine_option()
@jobs_option()
@format_option
def contours(certify: bool, dps: int, engine: str, jobs: Jobs, form: str, **given: Any) -> int:
    """Γ2 and Γ3, each integrated along its own contour, their sum, and the digits that cancel.

    Left of the Landau point the sum is minus the gap, which is integrated round the Landau cut.
    The exit status is 1 if the three do not balance.

    \b
    Example:
      fapt contours --L -1,0.5,3 --nu 2.5 --loops 2
    """

    def show(records: list[values.Record]) -> None:
        inputs = [record["inputs"] for record in records]
        words = [
            *(conventions(name)[0] for name in ("gamma2", "gamma3")),
            "sum = Γ2 + Γ3, to within the error; gap = the Landau cut's own integral",
            *conventions("gamma2", inputs)[1:],
        ]
        emit(
            form,
            lambda: values.records_table("contours", records, words, form),
            lambda: {
                "schema": "precision-fapt/contours/1",
                "conventions": words,
                "dps": dps,
                "results": records,
            },
        )

    records = _tabulate(
        Grid("gamma2", given), partial(_balance, dps=dps, engine=engine, certify=certify), jobs, show
    )
    return int(not all(record["holds"] for record in records))


@click.command(short_help="Truncated against resummed, order by order.")
@click.argument("quantity", metavar="sum|higgs-width|adler|r-ratio")
@parameter_options(*SERIES, without=("order", "route"))
@click.option("--max-order", metavar="N", help="The last order.  [default: 20; 4 with known coefficients]")
@dps_option()
@engine_option()
@jobs_option()
@format_option
def converge(quantity: str, dps: int, engine: str, jobs: Jobs, form: str, **given: Any) -> None:
    """For each order N the term, the partial sum and Δ_N; then the best order and where divergence sets in.

    All orders share their nodes, so one table takes one process.

    \b
    Example:
      fapt converge higgs-width --mh 125 --max-order 40 --dps 12
    """
    (found,) = progress(map(partial(evaluation.convergence, dps=dps, engine=engine, **given), [quantity]), 1)
    table, (resummed, error) = values.convergence_table(quantity, found, dps), found.resummed.printed(dps)

    def with_conventions() -> Table:
        stated = {"resummed": resummed, "quantity": quantity, **found.inputs} if form == "csv" else {}
        return replace(
            table, header=[*table.header, *stated], rows=[[*row, *stated.values()] for row in table.rows]
        )

    head = {
        "schema": "precision-fapt/convergence/1",
        "quantity": quantity,
        "inputs": found.inputs,
        "dps": dps,
    }
    body = {
        "resummed": resummed,
        "error": error,
        "orders": table.records(),
        **values.convergence_findings(found),
    }
    emit(form, with_conventions, lambda: head | body)
