"""`fapt compare`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli import common
from precision_fapt.cli.streams import say
from precision_fapt.numerics.exact import rational
from precision_fapt.output.files import check_writable, read_bytes, replace_files
from precision_fapt.quantities.request import check_names, exact_options
from precision_fapt.quantities.table import QUANTITIES

rtol_option = click.option(
    "--rtol", default="1e-8", show_default=True, metavar="X", help="The relative tolerance."
)
holds_option = click.option(
    "--holds",
    multiple=True,
    metavar="NAME=FORM",
    help="What a column really holds: Q2=Q, L=L_W, value=value[MeV].",
)


def _report_folder(_: click.Context, __: click.Parameter, folder: Path | None) -> Path | None:
    """Refuse a folder for --out that could not be written, before the work starts."""
    if folder is not None:
        check_writable(*(folder / name for name in ("results.json", "report.md", "report.html")))
    return folder


out_option = click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    callback=_report_folder,
    help="Write a report too: report.html, report.md and results.json.",
)


def _command_line(file: str, question: Sequence[str], how: Mapping[str, str | None]) -> list[str]:
    """The words that compare the same file with another ``question``. Of ``how``, defaults are left out."""
    # A name that starts with a dash would be taken for an option.
    path = f"./{file}" if file.startswith("-") and file != "-" else file
    defaults = {option.opts[0]: option.default for option in compare.params}
    words = ["compare", path, *question]
    for name, text in how.items():
        if text is not None and text != defaults[name]:
            words += [name, text]
    return words


@common.command(quantities=QUANTITIES, short_help="Grade another code's table.")
@click.argument("file")
@click.argument("quantity", required=False)
@rtol_option
@click.option("--columns", metavar="L,value", help="The columns of a file without a header; _ skips one.")
@holds_option
@common.plot_option("the right digits")
@out_option
@common.parameter_options(*QUANTITIES)
@common.dps_option(help="The least digits of our reference; it always has more than the file.")
@common.engine_option()
@common.jobs_option()
@common.format_option
def compare(
    file: str,
    quantity: str | None,
    rtol: str,
    columns: str | None,
    holds: tuple[str, ...],
    plot: Path | None,
    out: Path | None,
    dps: int,
    engine: str,
    jobs: common.Jobs,
    form: str,
    **given: Any,
) -> int:
    """Grade the table in FILE (- for standard input) as values of QUANTITY, and name the cause if it differs.

    Parameters come from the options or from columns. A table from fapt eval or an LHAPDF .info file
    needs neither. `fapt eval --help` lists the quantities.

    \b
    Example:
      fapt compare table.m euclidean --columns L,value --nu 24/23 --nf 5 --loops 2
    """
    from precision_fapt.crosscheck.diagnosis import summary
    from precision_fapt.crosscheck.diagnosis.ladder import diagnose
    from precision_fapt.crosscheck.grading import digits_plot
    from precision_fapt.crosscheck.grading.claims import Question
    from precision_fapt.crosscheck.grading.conversions import read_conversion
    from precision_fapt.crosscheck.grading.grades import grade_claims
    from precision_fapt.crosscheck.grading.headerless import claims_in

    tolerance = rational(rtol, "--rtol")
    if quantity is not None:
        check_names(quantity, given)
    question = Question(quantity, exact_options(given), tuple(map(read_conversion, holds)))
    content = read_bytes(file)
    name = "standard input" if file == "-" else file
    claims = claims_in(content, name, columns, question, tolerance, engine)
    if plot is not None:
        digits_plot.plot_axis(claims.rows)
    with jobs.workers(len(claims.rows)) as executor:
        grading = grade_claims(claims, tolerance, dps, engine, executor, common.progress)
    explanation = common.with_progress(partial(diagnose, grading))
    how = {"--columns": columns, "--rtol": rtol, "--dps": str(dps), "--engine": engine}
    closest = explanation.closest and _command_line(file, explanation.closest.words(), how)
    lines = summary.verdict(grading, explanation, closest)
    if out is not None:
        from precision_fapt.own_checks.examination import Examination, fingerprint
        from precision_fapt.own_checks.report import report_of_one

        command = _command_line(file, question.words(), how)
        examination = Examination(grading, explanation, lines)
        replace_files(report_of_one(examination, name, command, {name: fingerprint(content)}, out))
    # Below a long table the worst rows are shown again.
    repeated = form == "table" and len(claims.rows) > summary.SMALL
    below = [*summary.worst_rows(grading).splitlines(), "", *lines] if repeated else lines
    remarked = common.remarks(claims.requests)
    common.emit(
        form,
        lambda: replace(summary.rows_table(grading), below=below),
        lambda: summary.document(grading, explanation, closest) | remarked,
    )
    if form == "csv":
        say("\n".join(lines), aside=True)
    common.write_plot(plot, lambda: [digits_plot.titled_digits_plot(grading)])
    return 1 if grading.failures else 0
