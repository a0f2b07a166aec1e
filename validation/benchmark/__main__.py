"""``python -m precision_fapt_validation.benchmark [PART …]`` prints the tables of docs/performance.md."""

import platform
import sys

from precision_fapt import PrecisionError
from precision_fapt.output.tables import assignments, render
from precision_fapt.suite.results import library_versions

from .measurements import PARTS


def main(names: list[str]) -> int:
    """Run the named parts, or all."""
    if set(names) - PARTS.keys():
        print(f"usage: python -m {__package__} [{' | '.join(PARTS)}] …", file=sys.stderr)
        return 0 if {"-h", "--help"} & set(names) else 2
    print(f"{platform.machine()}, {assignments(library_versions())}")
    for name in names or PARTS:
        try:
            print(f"\n{PARTS[name].__doc__}\n\n{render(PARTS[name](), 'markdown')}", end="", flush=True)
        except PrecisionError as failure:
            print(f"benchmark: {failure}", file=sys.stderr)
            return 3
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
