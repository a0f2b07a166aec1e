"""``python -m precision_fapt_validation.sweep`` judges random requests, and exits 1 if one is wrong or crashes."""

import sys
from collections import Counter

import click
from tabulate import tabulate

from .verdicts import Verdict
from .workers import sweep


@click.command()
@click.option("--count", type=click.IntRange(1), default=500, show_default=True, help="The requests.")
@click.option("--first", type=click.IntRange(0), default=0, show_default=True, help="The index of the first.")
@click.option("--seed", default=0, show_default=True)
@click.option(
    "--seconds", default=2.0, show_default=True, help="The processor time for a value, and for its reference."
)
@click.option("--jobs", type=click.IntRange(1), default=2, show_default=True)
@click.option("--verbose", is_flag=True, help="List every request, and not only the faults.")
def main(count: int, first: int, seed: int, seconds: float, jobs: int, verbose: bool) -> None:
    """Hold random requests on the mpmath engine against proved balls, or else against flint."""
    counts = Counter[Verdict]()
    for index, request, (verdict, detail), took in sweep(seed, range(first, first + count), seconds, jobs):
        counts[verdict] += 1
        if verbose or verdict.is_fault:
            print(f"{index}\t{verdict.name}\t{took:.2f} s\t{request}\t{detail}", flush=True)
    print(tabulate([(counts[verdict], verdict.value) for verdict in Verdict], ["requests", "verdict"]))
    sys.exit(any(verdict.is_fault for verdict in counts))


if __name__ == "__main__":
    main()
