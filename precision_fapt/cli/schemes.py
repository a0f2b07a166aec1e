"""`fapt schemes`."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli import common
from precision_fapt.cli.grids import Tabulation, across_option
from precision_fapt.errors import InputError
from precision_fapt.output import scan_plots, values
from precision_fapt.output.conventions import conventions
from precision_fapt.physics.observables.schemes import SCHEMES
from precision_fapt.quantities.grid import Grid

_WORDS = (
    "alpha_s is α_s(s); the Adler function is cut after (α_s/π)^order",
    "fopt is re-expanded in the real coupling; cipt is the circle Γ2; fapt is the cut, -Γ3",
    "cipt and fapt are one number, unless the circle crosses a Landau cut",
)


def _records(scheme: str, order: int, **given: Any) -> list[values.Record]:
    """The rows of one point, for all schemes and orders. The grid has a ``scheme`` and an ``order`` only to be read."""
    return values.scheme_records(**given)


@common.command(short_help="FOPT, CIPT and FAPT side by side.")
@click.argument("channel", metavar="[vector|scalar]", required=False)
@common.parameter_options("scheme-sum", without=("channel", "scheme", "order"))
@across_option
@common.plot_option("the three against the order or --alpha-s, as bands over a grid of --xi")
@common.computing
def schemes(
    across: str | None, plot: Path | None, dps: int, engine: str, jobs: common.Jobs, form: str, **given: Any
) -> None:
    """R(e⁺e⁻) or R_S in the three schemes, order by order, from α_s(s). The defaults are --nf 5 --loops 4.

    With --series the Adler function is 1 + d1 Σ d̃_n (α_s/π)^n with your coefficients, times m̄² for `scalar`.

    \b
    Example:
      fapt schemes vector --alpha-s 0.118 --dps 8
      fapt schemes vector --alpha-s 0.118 --xi 0.5:2:7 --dps 8 --plot scale.png
    """
    if given["alpha_s"] is None or not (given["channel"] or given["series"]):
        raise InputError("schemes needs --alpha-s, and vector, scalar or --series")
    grid = Grid("scheme-sum", given | {"scheme": "fopt", "order": 0})
    if across and across.strip().lstrip("-") == "scheme":
        raise InputError("each scheme has its column without --across")
    tabulation = Tabulation(grid, dps, form, across, own=["order"], fields=tuple(SCHEMES))
    plotted = scan_plots.PlotInputs("order", list(grid.axes))
    if plot and "alpha_s" in grid.varying:
        # A grid of ξ is drawn as a band.
        plotted = scan_plots.PlotInputs.of(grid, but=["xi"])

    def show(tables: list[list[values.Record]]) -> None:
        records = [record for table in tables for record in table]
        requests = grid.corners()
        words = [*_WORDS, *conventions(requests)[1:]]
        tabulation.emit("schemes", "precision-fapt/schemes/1", words, requests, records, dps=dps)
        common.write_plot(
            plot, lambda: scan_plots.scheme_plots(records, plotted, given["channel"] == "scalar")
        )

    tabulation.run(partial(_records, dps=dps, engine=engine), jobs, show)
