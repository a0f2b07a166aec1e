"""The help of a command: its options by subject, or those of one quantity with their defaults and an example."""

import shlex
from collections.abc import Collection, Mapping
from contextlib import suppress

import click

from precision_fapt.errors import InputError
from precision_fapt.quantities.options.parameters import OPTIONS, flag, options_about, written
from precision_fapt.quantities.options.record import Subject
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import AnyQuantity


def _example_inputs(quantity: AnyQuantity) -> dict[str, str]:
    """The options of its example by name. A range of L is cut to its first point."""
    names = {flag(name): name for name in OPTIONS}
    words = shlex.split(quantity.example)
    given = {names[option]: text for option, text in zip(words[::2], words[1::2], strict=True)}
    if "L" in given:
        given["L"] = given["L"].partition(":")[0]
    return given


def _defaults(quantity: AnyQuantity) -> dict[str, str]:
    """What its example takes for each option if that is left out."""
    given = _example_inputs(quantity)
    found = {name: written(x.default) for name, x in OPTIONS.items() if x.default_may_be_unstated}
    for name in quantity.parameters:
        with suppress(InputError, KeyError):
            found[name] = written(request(quantity.name, given | {name: None}).assumed[name])
    return found


def _suffix(name: str, defaults: Mapping[str, str]) -> str:
    """What follows the help of an option: its default, or else an example unless the help lists its choices."""
    if name in defaults:
        return f"  [default: {defaults[name]}]"
    return "" if OPTIONS[name].choices else f"  [example: {OPTIONS[name].example}]"


def _help_rows(ctx: click.Context) -> dict[str | None, tuple[str, str]]:
    """For each option of the command, how it is typed and what it does."""
    options = [option for option in ctx.command.get_params(ctx) if isinstance(option, click.Option)]
    return {option.name: row for option in options if (row := option.get_help_record(ctx))}


def write_by_subject(ctx: click.Context, page: click.HelpFormatter, quantity: AnyQuantity | None) -> None:
    """The options of the physics that the command has. With a ``quantity``, only those that it takes."""
    rows = _help_rows(ctx)
    taken: Collection[str] = quantity.parameters if quantity else OPTIONS
    defaults = _defaults(quantity) if quantity else {}
    for subject in Subject:
        names = [name for name in options_about(subject) if name in rows and name in taken]
        if names:
            with page.section(subject.value):
                page.write_dl([(rows[name][0], rows[name][1] + _suffix(name, defaults)) for name in names])


def write_own_options(ctx: click.Context, page: click.HelpFormatter) -> None:
    """The options that belong to the command, and to no quantity."""
    with page.section("Options"):
        page.write_dl([row for name, row in _help_rows(ctx).items() if name not in OPTIONS])


def write_how_to_ask(ctx: click.Context, page: click.HelpFormatter) -> None:
    """In place of the options of all quantities."""
    page.write_paragraph()
    with page.indentation():
        page.write_text(
            f"`{ctx.command_path} QUANTITY --help` shows the options of a quantity, with their defaults."
        )


def write_quantity(page: click.HelpFormatter, quantity: AnyQuantity) -> None:
    """What stands above the options of one quantity: its definition, and the example that their defaults are of."""
    page.write_paragraph()
    with page.indentation():
        page.write_text(f"{quantity.name}: {quantity.definition}")
        page.write_paragraph()
        page.write_text(
            "The defaults below are those that this example takes if an option is left out. Some depend on other "
            "options; the heading of a result states those that it took."
        )
        page.write(f"\n  Example:\n    fapt eval {quantity.name} {quantity.example} --dps 12\n")
