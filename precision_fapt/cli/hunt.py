"""`fapt hunt`."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from precision_fapt.cli.common import (
    Command,
    dps_option,
    emit,
    engine_option,
    format_option,
    parameter_options,
    plot_option,
    progress,
    remarks,
    with_progress,
    write_plot,
)
from precision_fapt.cli.compare import holds_option, out_option, rtol_option
from precision_fapt.cli.streams import say
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import bounded, integer, positive, rational
from precision_fapt.output.files import replace_files
from precision_fapt.quantities.options.parameters import flag, written
from precision_fapt.quantities.request import check_names, exact_options
from precision_fapt.quantities.table import QUANTITIES


def _check_placeholders(passed: Collection[str], given: Mapping[str, str | None]) -> None:
    """Each name that is ``passed`` to the program needs an option, and each range needs such a name."""
    for name in passed:
        if given.get(name) is None:
            raise InputError(f"--run has {{{name}}}, but no option of that name gives it a range or a value")
    for name, text in given.items():
        if name not in passed and text and name != "model" and ":" in text:
            raise InputError(
                f"{flag(name)} is a range, but --run has no {{{name}}} to pass it to the program"
            )
    if not passed:
        raise InputError('--run has no {name} for an input, as in "./mine {L}"')


@click.command(cls=Command, quantities=QUANTITIES, short_help="Search another program for its worst inputs.")
@click.argument("quantity")
@click.option(
    "--run", "command", required=True, metavar="COMMAND", help='The program, as in "./mine {L} {nu}".'
)
@click.option("--budget", default="300", show_default=True, metavar="N", help="The most calls.")
@click.option(
    "--seed", default="0", show_default=True, metavar="N", help="The same seed gives the same search."
)
@click.option(
    "--timeout", default="10", show_default=True, metavar="X", help="Seconds until a call has hung."
)
@rtol_option
@holds_option
@plot_option("the right digits")
@out_option
@parameter_options(*QUANTITIES)
@dps_option(help="The least digits of our reference.")
@engine_option()
@format_option
def hunt(
    quantity: str,
    command: str,
    budget: str,
    seed: str,
    timeout: str,
    rtol: str,
    holds: tuple[str, ...],
    plot: Path | None,
    out: Path | None,
    dps: int,
    engine: str,
    form: str,
    **given: Any,
) -> int:
    """Run a program that prints QUANTITY, and look for the inputs where it is worst.

    Each {name} in the command is an option, given as a range low:high, a list or one value. The program is started
    without a shell. Its answer is the last number on a line of its own or after a label. A crash, a hang or no
    number is a failure. `fapt eval --help` lists the quantities.

    \b
    Example:
      fapt hunt euclidean --run "./mine {L} {nu}" --L -7:9 --nu 0.5:3
    """
    from precision_fapt.crosscheck.diagnosis import summary
    from precision_fapt.crosscheck.diagnosis.ladder import diagnose
    from precision_fapt.crosscheck.grading import digits_plot
    from precision_fapt.crosscheck.grading.claims import Question
    from precision_fapt.crosscheck.grading.conversions import read_conversion
    from precision_fapt.crosscheck.hunting.calls import Calls
    from precision_fapt.crosscheck.hunting.programs import (
        LONGEST_TIMEOUT,
        command_line,
        placeholders,
        words_of,
    )
    from precision_fapt.crosscheck.hunting.ranges import read_axis
    from precision_fapt.crosscheck.hunting.search import MOST_CALLS, search
    from precision_fapt.crosscheck.hunting.summary import (
        failing_regions,
        standard_error,
    )
    from precision_fapt.own_checks.examination import fingerprints, hunted

    check_names(quantity, given)
    passed = placeholders(command)
    _check_placeholders(passed, given)
    ranges = [word for name in passed for word in (flag(name), given[name])]
    axes = {name: read_axis(name, given.pop(name)) for name in passed}
    question = Question(quantity, exact_options(given), tuple(map(read_conversion, holds)))
    seconds = bounded(positive(timeout, "--timeout"), "--timeout", LONGEST_TIMEOUT)
    program = command_line(command, float(seconds))
    calls = Calls(program, question, axes, rational(rtol, "--rtol"), dps, engine)
    grading = search(
        calls, integer(budget, "--budget", 1, MOST_CALLS), integer(seed, "--seed", 0, 2**64), progress
    )
    explanation = with_progress(partial(diagnose, grading))
    regions = failing_regions(calls)
    examination = hunted(calls, grading, explanation, regions)
    lines = examination.lines
    if out is not None:
        from precision_fapt.own_checks.report import report_of_one

        limits = ["--budget", budget, "--seed", seed, "--timeout", timeout]
        how = ["--rtol", rtol, "--dps", str(dps), "--engine", engine]
        words = ["hunt", *question.words(), "--run", command, *ranges, *limits, *how]
        replace_files(
            report_of_one(examination, command, words, fingerprints(words_of(command), Path()), out)
        )
    # CSV and JSON keep the exact inputs.
    shown = written if form == "csv" else summary.readable
    rows = summary.worst(grading, shown) if form == "table" else summary.rows_table(grading, shown=shown)
    above = [
        *summary.rows_table(grading, [], shown).above,
        *(["The worst calls:"] if form == "table" else []),
    ]
    more = {
        "regions": regions,
        "standard_error": standard_error(calls),
        **remarks(grading.claims.requests),
    }
    emit(
        form,
        lambda: replace(rows, above=above, below=lines),
        lambda: summary.document(grading, explanation) | more,
    )
    if form == "csv":
        say("\n".join(lines), aside=True)
    write_plot(plot, lambda: [digits_plot.titled_digits_plot(grading)])
    return 1 if grading.failures else 0
