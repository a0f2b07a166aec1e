"""What the commands that take a grid share: working through it, and printing its records."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import click

from precision_fapt.cli import common
from precision_fapt.output import grids
from precision_fapt.output.tables import Table
from precision_fapt.output.values import Record, records_table
from precision_fapt.quantities.decimals import round_to_decimals
from precision_fapt.quantities.doubts import Doubt
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.request import Request

T = TypeVar("T")

across_option = click.option("--across", metavar="NAME", help="A column for each value of this input.")


class Tabulation:
    """A grid, and the form in which it is printed. For dat the grid is made decimal, before any value is computed.

    At each point the command itself scans the inputs in ``own``, such as the order. A wide table shows the ``fields``.
    """

    def __init__(
        self,
        grid: Grid,
        dps: int,
        form: str,
        across: str | None = None,
        own: Sequence[str] = (),
        fields: tuple[str, ...] = ("value",),
    ) -> None:
        self.grid = grid
        self.form = form
        self.scanned = [*grid.varying, *own]
        name = None if across is None else grids.across_name(across, grid, own)
        self.across = None if name is None else grids.Across(name, fields)
        if self.across and form == "json":
            common.warn(Doubt("across", "--across has no effect on JSON, which has an entry for each value"))
        in_columns = [other for other in grid.varying if other != name]
        self._rounded = round_to_decimals(grid, in_columns, dps) if form == "dat" else {}
        self._finished = 0

    def run(self, task: Callable[..., T], jobs: common.Jobs, show: Callable[[list[T]], None]) -> list[T]:
        """Work through the grid. What is finished is shown even if the rest is refused or interrupted."""
        results: list[T] = []
        try:
            with jobs.workers(len(self.grid)) as executor:
                for result in common.progress(self.grid.map(task, executor), len(self.grid)):
                    results.append(result)
        finally:
            self._finished = len(results)
            if results:
                show(results)
        return results

    def table(self, quantity: str, records: Sequence[Record], words: Sequence[str]) -> Table:
        """The records by their scanned inputs, under the ``words`` of their heading."""
        if self.across is None:
            table = grids.long_table(records, words, self.scanned)
        else:
            table = grids.wide_table(records, words, self.scanned, self.across)
            if self.form == "csv":
                return grids.with_fixed_inputs(table, quantity, records, [*self.scanned, self.across.name])
        above = [*table.above]
        for name, digits in self._rounded.items():
            above.append(
                f"{name} is rounded to {digits} digits, and each row is computed at the {name} that it shows"
            )
        is_whole = self._finished == len(self.grid)
        below = (
            [] if is_whole else [f"The grid stopped after {self._finished:,} of {len(self.grid):,} points."]
        )
        return replace(table, above=above, below=below)

    def emit(
        self,
        quantity: str,
        schema: str,
        words: Sequence[str],
        requests: Sequence[Request],
        records: list[Record],
        /,
        **head: Any,
    ) -> None:
        """Print the records under the ``words`` of their heading. JSON also gets the ``head``."""

        def table() -> Table:
            if self.across or self.form == "dat":
                return self.table(quantity, records, words)
            return records_table(quantity, records, words, requests, self.form)

        head |= {"conventions": words, **common.remarks(requests), "results": records}
        common.emit(self.form, table, lambda: {"schema": schema, **head})
