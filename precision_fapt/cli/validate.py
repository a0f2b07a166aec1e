"""`fapt validate` and `fapt diff`. They import `suite` only when they run, so that other commands start sooner."""

import atexit
import gc
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import click

from precision_fapt.cli.common import (
    Jobs,
    command,
    dps_option,
    emit,
    engine_option,
    format_option,
    jobs_option,
    progress,
)
from precision_fapt.cli.streams import say
from precision_fapt.errors import InputError
from precision_fapt.output.files import check_writable, replace_files
from precision_fapt.output.tables import Table, render

if TYPE_CHECKING:
    from precision_fapt.suite.changes import Change
    from precision_fapt.suite.registry import Check, SuiteLoader
    from precision_fapt.suite.results import Results, Run, Settings

#: A terminal gets this many failures or changes; the files get them all.
_MOST_ROWS_SHOWN = 20

_junit_option = click.option(
    "--junit", type=click.Path(path_type=Path), metavar="FILE", help="Write JUnit XML too."
)


def _say_first_rows(table: Table, form: str) -> None:
    """Print the start of a table after the main output; beside it, if that is in a form for programs to read."""
    rest = len(table.rows) - _MOST_ROWS_SHOWN
    if rest > 0:
        table = replace(
            table, rows=table.rows[:_MOST_ROWS_SHOWN], below=[f"… and {rest} more.", *table.below]
        )
    say("\n" + render(table, "table").rstrip(), aside=form != "table")


def _check_junit(junit: Path | None, *others: str | Path | None) -> None:
    """Refuse a JUnit file that cannot be written, or that is one of the other files of the command."""
    if junit is not None:
        if any(other and Path(other).resolve() == junit.resolve() for other in others):
            raise InputError(f"--junit would overwrite {junit}, which this command needs")
        check_writable(junit)


def _changes_document(changes: list["Change"]) -> dict[str, object]:
    """The changes between two runs, as ``--format json`` gives them."""
    from precision_fapt.suite.changes import regressed

    return {"regressed": regressed(changes), "changes": [change._asdict() for change in changes]}


def _emit_list(checks: list["Check"], full: bool, form: str) -> None:
    """Print the checks, for ``--list``."""
    rows = [[check.id, str(len(check.points(full))), check.paper, check.statement] for check in checks]
    table = Table(["check", "points", "paper", "statement"], rows)
    emit(form, lambda: table, lambda: {"schema": "precision-fapt/checks/1", "checks": table.records()})


def _run_on_workers(settings: "Settings", jobs: Jobs, load_suite: "SuiteLoader") -> "Run":
    from precision_fapt.suite.runner import run

    # Once here, and not again in each worker that is forked.
    import_module("matplotlib.figure")
    with jobs.workers() as executor:
        # Taking the caches apart, number by number, would hold up the end for a second.
        atexit.register(gc.freeze)
        return run(settings, executor, progress, load_suite)


def _is_baseline(path: Path, baseline: str | None) -> bool:
    """Whether the path is the file from which the baseline was read."""
    return baseline is not None and baseline != "-" and path.exists() and path.samefile(baseline)


def _summary_of_own_checks(results: "Results", remarks: list[str]) -> Table:
    """A row for each check of the user's, above what is wrong with the first that fail, and the verdict."""
    from precision_fapt.own_checks import report

    lines = []
    for outcome in results.failed[:_MOST_ROWS_SHOWN]:
        lines += [f"{outcome.id}:", *(f"  {line}" for line in outcome.findings[0].note.splitlines()), ""]
    return replace(report.checks_table(results), below=[*lines, report.verdict_sentence(results), *remarks])


def _summary(results: "Results", form: str, remarks: list[str]) -> Table:
    """A row for each topic on a terminal, or else for each check, above the verdict and the remarks."""
    from precision_fapt.suite import summaries

    if results.settings.suite:
        return _summary_of_own_checks(results, remarks)
    table = summaries.topics_table(results) if form == "table" else summaries.checks_table(results)
    verdict = f"{summaries.verdict_sentence(results)} {summaries.findings_sentence(results)}"
    return replace(table, below=[verdict, summaries.engines_sentence(results), *remarks])


@command(short_help="Run the checks and write the report.")
@click.option(
    "--suite",
    "suite_file",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Run the checks of your own code in this TOML file, in place of ours. It runs the programs that it names.",
)
@click.option(
    "--out", type=click.Path(path_type=Path), default="reports", show_default=True, help="The folder."
)
@click.option(
    "--only",
    multiple=True,
    metavar="PATTERN",
    help="Checks, tables and figures whose id contains this; * is a wildcard.",
)
@click.option("--list", "listing", is_flag=True, help="List the checks, and run none.")
@click.option(
    "--full", is_flag=True, help="Take many more points, and run the costly checks on --engine too."
)
@click.option(
    "--baseline", metavar="FILE", help="Compare with an earlier results.json; a regression exits 1."
)
@_junit_option
@dps_option()
@engine_option()
@jobs_option(all_cores=True)
@format_option
def validate(
    suite_file: Path | None,
    out: Path,
    only: tuple[str, ...],
    listing: bool,
    full: bool,
    baseline: str | None,
    junit: Path | None,
    dps: int,
    engine: str,
    jobs: Jobs,
    form: str,
) -> int:
    """Run the checks, and write report.md, report.html and results.json.

    \b
    Example:
      fapt validate --only contours --dps 50 --out my-report
      fapt validate --suite suite.toml --out new --baseline old/results.json
    """
    from precision_fapt.suite import diff, pages, registry, results, runner, summaries
    from precision_fapt.suite.changes import regressed
    from precision_fapt.suite.junit import junit as junit_xml

    load_suite: SuiteLoader = registry.installed
    if suite_file is not None:
        from precision_fapt.own_checks.suite import suite_loader

        if full:
            raise InputError("--full has no effect on a suite of your own")
        load_suite = suite_loader(suite_file)
    checks = runner.chosen_checks(only, load_suite)
    if listing:
        _emit_list(checks, full, form)
        return 0
    earlier = None if baseline is None else results.read_results(baseline)
    results_file = out / "results.json"
    written = results_file, out / "report.md", out / "report.html"
    check_writable(*written)
    _check_junit(junit, baseline, suite_file, *written)
    settings = results.Settings(dps, engine, full, only, suite_file.name if suite_file else "")
    if earlier is not None and bool(earlier.settings.suite) != bool(settings.suite):
        whose = "another code" if earlier.settings.suite else "our own calculation"
        raise InputError(f"the baseline holds checks of {whose}, and this run does not")

    run = _run_on_workers(settings, jobs, load_suite)
    changes = [] if earlier is None else diff.compare_runs(earlier, run.results)
    has_failed = bool(run.results.failed) or regressed(changes)
    if earlier is not None:
        table = diff.changes_table(changes, diff.two_runs(earlier, run.results))
        run = run._replace(changes=table, has_regressed=regressed(changes))

    # A baseline is replaced only by a whole run that passed.
    keeps_baseline = (has_failed or bool(only)) and _is_baseline(results_file, baseline)
    results_name = "results.new.json" if keeps_baseline else results_file.name
    files = pages.report_files(load_suite().layout(run), run.results, out, results_name)
    if junit:
        files[junit] = junit_xml(run.results, changes)
    replace_files(files)

    remarks = [f"Wrote report.md, report.html and {results_name} in {out}."]
    if keeps_baseline:
        remarks.append("The baseline is kept.")
    if only:
        remarks.append("These files hold the selected checks alone.")
    comparison = {} if earlier is None else {"baseline": _changes_document(changes)}
    emit(
        form, lambda: _summary(run.results, form, remarks), lambda: results.document(run.results) | comparison
    )
    if run.results.failed and not settings.suite:
        _say_first_rows(summaries.failures_table(run.results), form)
    if run.changes is not None:
        _say_first_rows(run.changes, form)
    return 1 if has_failed else 0


@command(short_help="What moved between two files of results, values or comparisons.")
@click.argument("old")
@click.argument("new")
@_junit_option
@format_option
def diff(old: str, new: str, junit: Path | None, form: str) -> int:
    """What moved between two results.json files, two files of fapt eval, or two JSON files of compare or hunt.

    Values are compared on the digits that both have, and rows are matched by their inputs. A moved value, a worse
    verdict, a vanished check or row, or more than two digits that your code has lost, exits 1.

    \b
    Example:
      fapt diff reports/results.json my-report/results.json
    """
    from precision_fapt.own_checks.row_files import read_pair
    from precision_fapt.suite.changes import regressed
    from precision_fapt.suite.diff import changes_table, compare_runs, two_runs
    from precision_fapt.suite.junit import junit as junit_xml

    _check_junit(junit, old, new)
    before, after, words = read_pair(old, new)
    changes = compare_runs(before, after)
    if junit:
        replace_files({junit: junit_xml(after, changes)})
    document = {"schema": "precision-fapt/diff/1", **_changes_document(changes)}
    emit(form, lambda: changes_table(changes, words or two_runs(before, after)), lambda: document)
    return 1 if regressed(changes) else 0
