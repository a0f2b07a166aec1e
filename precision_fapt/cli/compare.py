"""`fapt compare`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli.common import (
    dps_option,
    emit,
    engine_option,
    format_option,
    jobs_option,
    parameter_options,
    progress,
)
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import rational
from precision_fapt.numerics.parallel import processes
from precision_fapt.output.files import check_writable, read_bytes, replace_files
from precision_fapt.output.plots import draw
from precision_fapt.quantities.request import check_names
from precision_fapt.quantities.table import QUANTITIES


@click.command(short_help="Grade another code's table.")
@click.argument("file")
@click.argument("quantity", required=False)
@click.option("--rtol", default="1e-8", show_default=True, metavar="X", help="The relative tolerance.")
@click.option("--columns", metavar="L,value", help="The columns of a file without a header; _ skips one.")
@click.option(
    "--plot",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Draw the right digits: .png, .svg or .pdf.",
)
@parameter_options(*QUANTITIES)
@dps_option(help="The least digits of our reference; it always has more than the file.")
@engine_option()
@jobs_option()
@format_option
def compare(
    file: str,
    quantity: str | None,
    rtol: str,
    columns: str | None,
    plot: Path | None,
    dps: int,
    engine: str,
    jobs: int,
    form: str,
    **given: Any,
) -> int:
    """Grade the table in FILE (- for standard input) as values of QUANTITY, and name the slip if there is one.

    Parameters come from the options or from columns. A table from fapt eval needs neither.

    \b
    Example:
      fapt compare table.m euclidean --columns L,value --nu 24/23 --nf 5 --loops 2
    """
    from precision_fapt.crosscheck import summary
    from precision_fapt.crosscheck.diagnosis import diagnose
    from precision_fapt.crosscheck.grading import grade_claims
    from precision_fapt.crosscheck.reading import read_claims
    from precision_fapt.quantities.request import exact_options

    tolerance, names = (
        rational(rtol, "--rtol"),
        None if columns is None else [n.strip() for n in columns.split(",")],
    )
    if quantity is not None:
        check_names(quantity, given)
    if plot is not None:
        if plot.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise InputError(f"--plot must end in .png, .svg or .pdf, not {plot.name!r}")
        check_writable(plot)
    given, content = exact_options(given), read_bytes(file)
    try:
        claims = read_claims(content, quantity, given, names)
    except InputError as failure:
        raise InputError(f"{'standard input' if file == '-' else file}: {failure}") from None
    if plot is not None:
        summary.plot_axis(claims.rows)
    with processes(jobs) as executor:
        grading = grade_claims(claims, tolerance, dps, engine, executor, progress)
    diagnoses = diagnose(grading)
    lines = summary.verdict(grading, diagnoses)
    below = (
        [*summary.worst_rows(grading).splitlines(), "", *lines]
        if form == "table" and len(claims.rows) > 1
        else lines
    )
    emit(
        form,
        lambda: replace(summary.rows_table(grading), below=below),
        lambda: summary.document(grading, diagnoses),
    )
    if form == "csv":
        click.echo("\n".join(lines), err=True)
    if plot is not None:
        replace_files({plot: draw([summary.digits_plot(grading)], plot.suffix.lower()[1:])})
    return int(grading.failures > 0)
