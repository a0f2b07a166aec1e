"""The help of a command: its options by subject, or those of one quantity with their defaults and an example."""

import shlex
from contextlib import suppress

import click

from precision_fapt.errors import InputError
from precision_fapt.quantities.options.parameters import OPTIONS, flag, options_about, written
from precision_fapt.quantities.options.record import Subject
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES


def defaults(quantity: str) -> dict[str, str]:
    """What the example assumes for each option if that is left out."""
    names, words = {flag(name): name for name in OPTIONS}, shlex.split(QUANTITIES[quantity].example)
    given = {
        names[option]: value.partition(":")[0] if option == "--L" else value
        for option, value in zip(words[::2], words[1::2], strict=True)
    }
    found = {
        name: written(option.default) for name, option in OPTIONS.items() if option.default_may_be_unstated
    }
    for name in QUANTITIES[quantity].parameters:
        with suppress(InputError, KeyError):
            found[name] = written(request(quantity, given | {name: None}).assumed[name])
    return found


def write_options(
    command: click.Command, ctx: click.Context, page: click.HelpFormatter, quantity: str | None
) -> None:
    """The command's own options last. With a ``quantity``, only those that it takes."""
    options = [option for option in command.get_params(ctx) if isinstance(option, click.Option)]
    records = {option.name: record for option in options if (record := option.get_help_record(ctx))}
    taken, shown = (QUANTITIES[quantity].parameters, defaults(quantity)) if quantity else (OPTIONS, {})
    for subject in Subject:
        rows = [
            (records[name][0], records[name][1] + (f"  [default: {shown[name]}]" if name in shown else ""))
            for name in options_about(subject)
            if name in records and name in taken
        ]
        if rows:
            with page.section(subject.value):
                page.write_dl(rows)
    with page.section("Options"):
        page.write_dl([record for name, record in records.items() if name not in OPTIONS])


def write_quantity(page: click.HelpFormatter, quantity: str) -> None:
    """What stands above the options of one quantity."""
    page.write_paragraph()
    with page.indentation():
        page.write_text(f"{quantity}: {QUANTITIES[quantity].definition}")
        page.write_paragraph()
        page.write_text(
            "The defaults below are those that the example takes if an option is left out. Some depend on other "
            "options; the heading of a result states those that it took."
        )
        page.write(f"\n  Example:\n    fapt eval {quantity} {QUANTITIES[quantity].example} --dps 12\n")
