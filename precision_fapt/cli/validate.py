"""`fapt validate` and `fapt diff`."""

import atexit
import gc
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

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
    from precision_fapt.suite.diff import Change

#: A terminal gets this many failures or changes; the files get them all.
_SHOWN = 20

_junit_option = click.option(
    "--junit", type=click.Path(path_type=Path), metavar="FILE", help="Write JUnit XML too."
)


def _shortened(table: Table) -> Table:
    rest = len(table.rows) - _SHOWN
    return (
        replace(table, rows=table.rows[:_SHOWN], below=[f"… and {rest} more.", *table.below])
        if rest > 0
        else table
    )


def _check_junit(junit: Path | None, *others: str | Path | None) -> None:
    if junit is not None:
        if any(other and Path(other).resolve() == junit.resolve() for other in others):
            raise InputError(f"--junit would overwrite {junit}, which this command needs")
        check_writable(junit)


def _changes_document(changes: list["Change"]) -> dict[str, Any]:
    from precision_fapt.suite.diff import regressed

    return {"regressed": regressed(changes), "changes": [change._asdict() for change in changes]}


@command(short_help="Run the checks and write the report.")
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
@click.option("--full", is_flag=True, help="Take the wide grids, and leave no side to flint for speed.")
@click.option(
    "--baseline", metavar="FILE", help="Compare with an earlier results.json; a regression exits 1."
)
@_junit_option
@dps_option()
@engine_option()
@jobs_option(all_cores=True)
@format_option
def validate(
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
    """The main job: run the checks, and write report.md, report.html and results.json.

    \b
    Example:
      fapt validate --only contours --dps 50 --out my-report
    """
    from precision_fapt.suite import diff, pages, report, results, runner
    from precision_fapt.suite.junit import junit as junit_xml

    checks = runner.chosen_checks(only)
    if listing:
        rows = [[check.id, str(len(check.points(full))), check.paper, check.statement] for check in checks]
        table = Table(["check", "points", "paper", "statement"], rows)
        emit(form, lambda: table, lambda: {"schema": "precision-fapt/checks/1", "checks": table.records()})
        return 0
    earlier = None if baseline is None else results.read_results(baseline)
    target = out / "results.json"
    written = target, out / "report.md", out / "report.html"
    check_writable(*written)
    _check_junit(junit, baseline, *written)
    # Once here, and not again in each worker that is forked.
    import_module("matplotlib.figure")
    with jobs.workers() as executor:
        # Taking the caches apart, number by number, would hold up the end for a second.
        atexit.register(gc.freeze)
        run = runner.run(results.Settings(dps, engine, full, only), executor, progress)
    changes = [] if earlier is None else diff.compare_runs(earlier, run.results)
    failed = bool(run.results.failed) or diff.regressed(changes)
    # A baseline is replaced only by a whole run that passed.
    kept = (
        baseline not in (None, "-")
        and (failed or bool(only))
        and target.exists()
        and target.samefile(str(baseline))
    )
    name = "results.new.json" if kept else target.name
    replace_files(
        pages.report_files(run, out, name) | ({junit: junit_xml(run.results, changes)} if junit else {})
    )

    lines = [
        f"{run.results.verdict} {run.results.tallied}",
        run.results.engines,
        f"Wrote report.md, report.html and {name} in {out}.",
    ]
    if kept:
        lines.append("The baseline is kept.")
    if only:
        lines.append("These files hold the selected checks alone.")
    summary = report.topics_table(run.results) if form == "table" else report.checks_table(run.results)
    comparison = {} if earlier is None else {"baseline": _changes_document(changes)}
    emit(form, lambda: replace(summary, below=lines), lambda: results.document(run.results) | comparison)
    if run.results.failed:
        say(
            "\n" + render(_shortened(report.failures_table(run.results)), "table").rstrip(),
            aside=form != "table",
        )
    if earlier is not None:
        table = _shortened(diff.changes_table(changes, earlier, run.results))
        say("\n" + render(table, "table").rstrip(), aside=form != "table")
    return int(failed)


@command(short_help="What moved between two results files.")
@click.argument("old")
@click.argument("new")
@_junit_option
@format_option
def diff(old: str, new: str, junit: Path | None, form: str) -> int:
    """What moved between two results.json files, on the digits that both have.

    A moved value, a worse verdict or a vanished check exits 1.

    \b
    Example:
      fapt diff reports/results.json my-report/results.json
    """
    from precision_fapt.suite.diff import changes_table, compare_runs, regressed
    from precision_fapt.suite.junit import junit as junit_xml
    from precision_fapt.suite.results import read_results

    _check_junit(junit, old, new)
    before, after = read_results(old), read_results(new)
    changes = compare_runs(before, after)
    if junit:
        replace_files({junit: junit_xml(after, changes)})
    document = {"schema": "precision-fapt/diff/1", **_changes_document(changes)}
    emit(form, lambda: changes_table(changes, before, after), lambda: document)
    return int(regressed(changes))
