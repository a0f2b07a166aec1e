"""``python -m precision_fapt_validation.benchmark [PART …]`` prints the tables of docs/performance.md."""

import platform
import sys
from functools import partial

from precision_fapt import InputError, PrecisionError
from precision_fapt.output.tables import assignments, render
from precision_fapt.suite.results import library_versions

from . import measurements
from .derivatives import derivatives
from .logarithms import logarithms
from .releases import against_release
from .suites import suites

PARTS = measurements.PARTS | {"logarithms": logarithms, "derivatives": derivatives, "suites": suites}


def main(names: list[str]) -> int:
    """Run the named parts, or all; or compare with an earlier version."""
    if len(names) == 2 and names[0] == "against":
        parts = [(against_release.__doc__, partial(against_release, names[1]))]
    elif set(names) <= PARTS.keys():
        parts = [(PARTS[name].__doc__, partial(PARTS[name])) for name in names or PARTS]
    else:
        command = f"python -m {__package__}"
        print(
            f"usage: {command} [{' | '.join(PARTS)}] …\n       {command} against REVISION|PYTHON",
            file=sys.stderr,
        )
        return 0 if {"-h", "--help"} & set(names) else 2
    print(f"{platform.machine()}, {assignments(library_versions())}")
    for caption, part in parts:
        try:
            print(f"\n{caption}\n\n{render(part(), 'markdown')}", end="", flush=True)
        except (InputError, PrecisionError) as failure:
            print(f"benchmark: {failure}", file=sys.stderr)
            return 2 if isinstance(failure, InputError) else 3
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
