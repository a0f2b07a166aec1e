"""The fapt command: parse, call, print. Each command imports what it needs when it runs."""

import gc
import sys
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor

import click

from precision_fapt import __version__
from precision_fapt.cli import streams
from precision_fapt.cli.compare import compare
from precision_fapt.cli.converge import converge
from precision_fapt.cli.hunt import hunt
from precision_fapt.cli.schemes import schemes
from precision_fapt.cli.study import study
from precision_fapt.cli.validate import diff, validate
from precision_fapt.cli.values import contours, evaluate
from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.output.tables import one_line

# Exit statuses. The last two are those of a shell for SIGINT and SIGPIPE.
_BAD_INPUT = 2
_NOT_REACHED = 3
_INTERRUPTED = 130
_PIPE_CLOSED = 141


@click.group(
    commands=[validate, evaluate, contours, converge, schemes, compare, hunt, diff, study],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="fapt")
def fapt() -> None:
    """FOPT, CIPT and FAPT (arXiv:1004.4125) at any precision.

    Exit status: 0 success; 1 a check or a comparison failed; 2 bad input; 3 the precision was not reached.

    \b
    Example:
      fapt eval euclidean --L 2 --nu 24/23 --nf 5 --loops 2 --dps 50
    """


def _complain(message: str, status: int) -> int:
    streams.say(f"fapt: {one_line(message)}", aside=True)
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and turn every refusal into one line and an exit status."""
    # A long table makes millions of small objects and no cycles; looking for those would take a fifth of the time.
    gc.set_threshold(50_000)
    try:
        streams.prepare()
        # Not click's own main, which makes a closed pipe look like a failed check.
        with fapt.make_context("fapt", list(sys.argv[1:] if arguments is None else arguments)) as context:
            status = fapt.invoke(context)
        sys.stdout.flush()
        return int(status or 0)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as usage:
        usage.show()
        return _BAD_INPUT
    except click.ClickException as failure:
        return _complain(" ".join(failure.format_message().split()), _BAD_INPUT)
    except InputError as failure:
        return _complain(str(failure), _BAD_INPUT)
    except PrecisionError as failure:
        return _complain(f"precision not reached: {failure}", _NOT_REACHED)
    except (MemoryError, BrokenExecutor):
        return _complain(
            "precision not reached: the work ran out of memory, or its workers were lost", _NOT_REACHED
        )
    except KeyboardInterrupt:
        return _complain("interrupted", _INTERRUPTED)
    except BrokenPipeError:
        streams.drop_output()
        return _PIPE_CLOSED
    except OSError as failure:
        streams.drop_output()
        return _complain(f"{failure.filename or 'the output'}: {failure.strerror}", _BAD_INPUT)
