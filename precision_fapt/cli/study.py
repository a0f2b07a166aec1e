"""`fapt study`."""

import operator
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli import common
from precision_fapt.cli.streams import say
from precision_fapt.errors import InputError
from precision_fapt.execution.parallel import ordered_map
from precision_fapt.output.files import check_writable, replace_files
from precision_fapt.output.studies import study_document, study_files
from precision_fapt.output.tables import Table
from precision_fapt.quantities.options.parameters import OPTIONS, flag
from precision_fapt.quantities.table import QUANTITIES


def _other_options(command: Callable[..., None]) -> Callable[..., None]:
    """The other options of the quantities that take an L. The help leaves them to that of `fapt eval`."""
    names = {name for record in QUANTITIES.values() if "L" in record.parameters for name in record.parameters}
    for name in sorted(names - {"nu", "nf", "loops", "f"}):
        if not OPTIONS[name].is_point:
            command = click.option(flag(name), name, hidden=True)(command)
    return command


@common.command(short_help="Precision studies at small L.")
@click.argument("name", metavar="small-L")
@click.option(
    "--out", type=click.Path(path_type=Path), default="reports/small-L", show_default=True, help="The folder."
)
@click.option("--function", metavar="FILE.py:NAME", help="Your own formula, as a Python function of L.")
@click.option("--run", metavar="COMMAND", help='Your own formula, as a program such as "./mine {L} {nu}".')
@click.option("--quantity", metavar="NAME", help="What your code computes, such as euclidean.")
@click.option("--digits", metavar="N", help="The digits that you need of it.  [default: 10, if it has room]")
@click.option("--timeout", metavar="X", help="Seconds until a call of it has hung.  [default: 10]")
@click.option(
    "--only", multiple=True, metavar="PART", help="Of ours: formulas, contours, fopt or truncation."
)
@click.option("--nu", metavar="X", help="The power ν.  [default: 24/23; for your code, 1]")
@click.option("--nf", metavar="N", help="3 to 6; for your code, also global.  [default: 3]")
@click.option(
    "--loops",
    metavar="N,N",
    help="The loop orders; truncation takes the first.  [default: 1,2,3,4,5; for your code, 1]",
)
@click.option("--L", "L", metavar="GRID", help="The L, for all parts but fopt.  [default: each its own]")
@click.option(
    "--precisions",
    metavar="LIST",
    help="The working precisions of the formulas: digits, or bits with a b.  [default: 53b,30,100]",
)
@_other_options
@common.dps_option("15", help="Significant digits in our four studies.")
@common.engine_option("flint")
@common.jobs_option(all_cores=True)
@common.format_option
def study(name: str, out: Path, jobs: common.Jobs, form: str, **given: Any) -> None:
    """Questions near L = 0 and the Landau point, answered by measurement, as words, tables, plots and JSON.

    With --function or --run: where does your own formula lose its digits, and what cures that? A function in mpmath
    runs at each of the precisions, and any other code as it is. Every option of `fapt eval QUANTITY --help` is taken.

    Without them, our four: Which one-loop formula keeps its digits? Where does CIPT stop being FAPT? Where does FOPT
    stop converging? How good can truncation be?

    \b
    Example:
      fapt study small-L --function mine.py:A --quantity euclidean --nu 2
      fapt study small-L --nu 2.5 --only formulas --precisions 24b,53b
    """
    from importlib.metadata import entry_points

    entry = next(
        (e for e in entry_points(group="precision_fapt.studies") if e.name.lower() == name.lower()), None
    )
    if entry is None:
        raise InputError(f"unknown study {name!r}; choose small-L")
    tasks = entry.load()(**{key: value for key, value in given.items() if value})
    check_writable(out / "study.json", out / "study.md")
    with jobs.workers(len(tasks)) as executor:
        finished = ordered_map(operator.call, tasks, len(tasks), executor, batch=1)
        parts = list(common.progress(finished, len(tasks)))

    replace_files(study_files(parts, out))
    if form == "table":
        for part in parts:
            say("\n".join([part.question, *(f"  {line}" for line in part.answers), ""]))
            if part.listing:
                say("\n".join([*part.listing, ""]))
        say(f"Wrote study.md, study.json, the tables and the plots in {out}.")
    else:
        rows = [[part.id, answer] for part in parts for answer in part.answers]
        rows += [[part.id, " ".join(map(str.strip, part.listing))] for part in parts if part.listing]
        common.emit(form, lambda: Table(["study", "finding"], rows), lambda: study_document(parts))
