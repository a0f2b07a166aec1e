"""The options, the progress bar and the printing that the commands share."""

import operator
import os
import sys
import threading
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from functools import partial, wraps
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click

from precision_fapt.cli import help as help_page
from precision_fapt.cli.streams import say
from precision_fapt.errors import InputError
from precision_fapt.execution.cluster import cluster
from precision_fapt.execution.parallel import processes
from precision_fapt.numerics.engines import ENGINES
from precision_fapt.numerics.exact import MAX_DPS, integer
from precision_fapt.output.conventions import assumed
from precision_fapt.output.dat import dat_text
from precision_fapt.output.files import check_writable, replace_files
from precision_fapt.output.plots import Plot, draw
from precision_fapt.output.tables import FORMATS, Table, json_pieces, one_line, pieces
from precision_fapt.quantities.doubts import Doubt, doubts
from precision_fapt.quantities.options.parameters import OPTIONS, flag
from precision_fapt.quantities.request import Request
from precision_fapt.quantities.table import QUANTITIES

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")

_MOST_JOBS = 256
_MOST_JOBS_BY_DEFAULT = 8
#: Characters are written so many at a time, as one large write to a pipe that closes can end without an error.
_WRITTEN_AT_ONCE = 4096


def _repeated(options: Iterable[click.Parameter]) -> Iterator[Doubt]:
    """A warning for each option that is given twice, of which click keeps the last without a word."""
    for option, count in Counter(options).items():
        if count > 1 and not option.multiple:
            name = option.opts[0]
            yield Doubt(
                f"repeated{name[1:].lower()}", f"{name} is given {count} times, and only the last counts"
            )


class Command(click.Command):
    """A command that says its warnings once it has ended, and whose help has the options by subject.

    If it takes one of several ``quantities``, its help shows the options of the one that is named, and no others.
    """

    def __init__(self, *arguments: Any, quantities: Collection[str] = (), **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.quantities = quantities

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given, _, as_typed = self.make_parser(ctx).parse_args(list(args))
        # Who asks `compare` for help need not name a file before the quantity.
        words = (str(given.get("quantity")), str(given.get("file")))
        ctx.meta["quantity"] = next((QUANTITIES[word] for word in words if word in self.quantities), None)
        ctx.meta["doubts"] = list(_repeated(as_typed))
        return super().parse_args(ctx, args)

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        quantity = ctx.meta.get("quantity")
        self.format_usage(ctx, formatter)
        self.format_help_text(ctx, formatter)
        if quantity:
            help_page.write_quantity(formatter, quantity)
            help_page.write_by_subject(ctx, formatter, quantity)
        elif self.quantities:
            self.format_epilog(ctx, formatter)
            help_page.write_how_to_ask(ctx, formatter)
        else:
            help_page.write_by_subject(ctx, formatter, None)
        help_page.write_own_options(ctx, formatter)

    def invoke(self, ctx: click.Context) -> Any:
        status = super().invoke(ctx)
        for doubt in ctx.meta["doubts"]:
            say(f"fapt: warning: {one_line(doubt.text)}", aside=True)
        return status


command = partial(click.command, cls=Command)


def warn(doubt: Doubt) -> None:
    """Keep a warning until the command has ended."""
    click.get_current_context().meta["doubts"].append(doubt)


def remarks(requests: Sequence[Request]) -> dict[str, Any]:
    """What was assumed and what is doubtful, for JSON. The warnings are also said once the command has ended."""
    meta = click.get_current_context().meta
    meta["doubts"] = list(dict.fromkeys([*meta["doubts"], *doubts(requests)]))
    return {"assumed": assumed(requests), "warnings": [doubt._asdict() for doubt in meta["doubts"]]}


def _whole(highest: int) -> Callable[[click.Context, click.Parameter, str | None], int | None]:
    """A callback for click that reads a whole number from 1 to ``highest``."""
    return lambda _, option, text: None if text is None else integer(text, option.opts[0], 1, highest)


def dps_option(default: str | None = "30", help: str = "Significant digits.") -> Callable[[F], F]:
    return click.option(
        "--dps", default=default, metavar="N", callback=_whole(MAX_DPS), show_default=True, help=help
    )


def engine_option(default: str = "mpmath") -> Callable[[F], F]:
    return click.option(
        "--engine",
        type=click.Choice(list(ENGINES)),
        default=default,
        show_default=True,
        help="The same digits; flint is faster.",
    )


class Jobs(NamedTuple):
    """Who does the work: local processes, or a cluster."""

    local: int
    scheduler: str | None

    def workers(self, tasks: int = _MOST_JOBS) -> AbstractContextManager[Executor | None]:
        """The executor for this many tasks, or None if this process does them all."""
        return processes(min(self.local, tasks)) if self.scheduler is None else cluster(self.scheduler)


def jobs_option(all_cores: bool = False) -> Callable[[F], F]:
    """--jobs and --scheduler, which reach the command as one `Jobs`."""
    default = min(os.cpu_count() or 1, _MOST_JOBS_BY_DEFAULT) if all_cores else 1
    in_words = f"the cores, up to {_MOST_JOBS_BY_DEFAULT}" if all_cores else "1"
    help = f"Processes; the digits are the same for any number.  [default: {in_words}]"

    def decorate(function: Any) -> Any:
        @click.option("--jobs", default=str(default), metavar="N", callback=_whole(_MOST_JOBS), help=help)
        @click.option("--scheduler", metavar="ADDRESS", help="A Dask scheduler, in place of local processes.")
        @wraps(function)
        def with_jobs(jobs: int, scheduler: str | None, **rest: Any) -> Any:
            return function(jobs=Jobs(jobs, scheduler), **rest)

        return with_jobs

    return decorate


def _format_option(*forms: str) -> Callable[[F], F]:
    return click.option("--format", "form", type=click.Choice(forms), default="table", show_default=True)


def format_option(function: F) -> F:
    """--format for a command whose rows are verdicts or words, which dat cannot hold."""
    return _format_option(*FORMATS)(function)


def computing(function: F) -> F:
    """The options that say how values are computed and printed."""
    return dps_option()(engine_option()(jobs_option()(_format_option(*FORMATS, "dat")(function))))


certify_option = click.option("--certify", is_flag=True, help="Return a proved enclosure, or refuse.")


def _plot_file(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    """Refuse a file for --plot that could not be written, before the work starts."""
    if path is not None:
        if path.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise InputError(f"--plot must end in .png, .svg or .pdf, not {path.name!r}")
        check_writable(path)
    return path


def plot_option(what: str) -> Callable[[F], F]:
    help = f"Draw {what}: .png, .svg or .pdf."
    return click.option(
        "--plot", type=click.Path(path_type=Path), metavar="FILE", callback=_plot_file, help=help
    )


def write_plot(path: Path | None, plots: Callable[[], Sequence[Plot]]) -> None:
    """Draw the plots into the file of --plot, if one was named."""
    if path is not None:
        replace_files({path: draw(plots(), path.suffix.lower()[1:])})


def parameter_options(*quantities: str, without: Iterable[str] = ()) -> Callable[[F], F]:
    """An option for each parameter of these quantities. Its text is read later, and exactly."""
    names = {name for quantity in quantities for name in QUANTITIES[quantity].parameters} - {"f", *without}

    def decorate(function: F) -> F:
        for name in reversed([name for name in OPTIONS if name in names]):
            function = click.option(flag(name), name, metavar="X", help=OPTIONS[name].help_line)(function)
        return function

    return decorate


def progress(items: Iterator[T], count: int) -> Iterable[T]:
    """The same items, with a progress bar on a terminal once the work has taken a second."""
    if not sys.stderr.isatty():
        return items
    if count == 1:
        return _with_clock(items)
    from tqdm import tqdm

    return tqdm(items, total=count, delay=1, leave=False, unit="point")


def with_progress(work: Callable[[], T]) -> T:
    """The result of a single piece of work, with its time on a terminal meanwhile."""
    (result,) = progress(map(operator.call, [work]), 1)
    return result


def _with_clock(items: Iterator[T]) -> list[T]:
    """A single piece of work has no steps to count, so its bar shows the time alone."""
    done = threading.Event()

    def tick() -> None:
        if not done.wait(1):
            from tqdm import tqdm

            with tqdm(bar_format="working [{elapsed}]", leave=False) as bar:
                while not done.wait(0.5):
                    bar.refresh()

    clock = threading.Thread(target=tick, daemon=True)
    clock.start()
    try:
        return list(items)
    finally:
        done.set()
        clock.join()


def emit(form: str, table: Callable[[], Table], document: Callable[[], Any]) -> None:
    """Print the table, or the document for JSON."""
    texts: Iterable[str]
    if form == "json":
        texts = json_pieces(document())
    elif form == "dat":
        texts = [dat_text(table())]
    else:
        texts = pieces(table(), form)
    for text in texts:
        for start in range(0, len(text), _WRITTEN_AT_ONCE):
            sys.stdout.write(text[start : start + _WRITTEN_AT_ONCE])
