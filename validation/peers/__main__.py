"""``python -m precision_fapt_validation.peers`` prints reports/peers.md, or fails if a sentence of it is untrue."""

import math
import os
import sys
from collections.abc import Iterator
from importlib.metadata import version

from precision_fapt import InputError
from precision_fapt.crosscheck.grading.grades import power_of_ten
from precision_fapt.errors import needs_extra

from . import survey
from .model import MASSES, Z_MASS, Code, Finding, NotBorneOut, require
from .of_eko import eko
from .of_hoppet import HOPPET
from .of_rundec import RUNDEC
from .survey import Surveyed, words

_METHOD = f"""## How this page is made

`python -m precision_fapt_validation.peers` writes it, with the extra `peers` installed. Scales are in GeV. Unless
a call says otherwise, α_s({Z_MASS}) = 0.118, and the quark masses are {MASSES.replace(",", ", ")}.

Each function is compared with our value under its own convention, which the tables give as our options. A range
of scales is searched as `fapt hunt` does, with {survey.BUDGET} calls for each case. A call misses if its relative
error is above {survey.RTOL}.

A finding is a cause that we read in the code's source, and then tested by undoing it: by replacing that one
function or constant, or, in rundec's compiled code, by taking out the error that it must cause. With its findings
undone, a function must miss nowhere; with any one of them left in, it must still miss. Otherwise the page is not
written. The one exception is an approximation that stays one, whose finding gives its own figures.

"Named" says whether `fapt compare` finds the convention unaided, from {survey.TABLE_ROWS} values at the highest
loop order, when it is told to expect the exact solution with no steps at the thresholds. It is tried where those
values are right, and the convention makes a difference."""


def _title(code: Code) -> str:
    return f"{'HOPPET' if code is HOPPET else code.name} {version(code.name)}"


def _digits(digits: float) -> str:
    return f"{math.floor(10 * digits) / 10:.1f}"


def _summary(code: Code, rows: list[Surveyed]) -> Iterator[str]:
    def digits(*names: str) -> int:
        """At worst, but for what the findings explain."""
        named = [row for row in rows if row.function.name in names]
        require(len(named) == len(names), f"{code.name} has the rows {names}")
        return math.floor(min(row.digits_left or row.worst.digits for row in named))

    def size(finding: Finding) -> str:
        """An approximation has an error of its own, which is not the finding's."""
        if finding.undone is None:
            return ""
        return f"; the largest error that we met is {power_of_ten(survey.largest_error(code, finding, rows))}"

    yield f"**{_title(code)}.** {code.praise(digits)}"
    yield "\n".join(f"{k}. {finding.title}{size(finding)}." for k, finding in enumerate(code.findings, 1))


def _finding(code: Code, number: int, finding: Finding) -> Iterator[str]:
    function, (arguments, call) = survey.example(code, finding)
    name = function.varied[0]
    ours = words({name: arguments[name]} | survey.options(function, arguments))
    yield f"**{number}. {finding.title}.** {finding.text}"
    yield (
        f"```\n{function.call(**arguments)}\n    {float(call.answer.text):#.10g}\n"
        f"fapt eval {function.quantity} {' '.join(ours)} --dps 10\n    {float(call.grade.ours):#.10g}\n```"
    )


def _cells(code: Code, row: Surveyed) -> list[str]:
    function = row.function
    is_tried = function.convention and ":" in function.varied[1] and row.median > 6 and row.worst.digits > 5
    return [
        function.name,
        f"`{' '.join(words(function.convention))}`" if function.convention else "",
        {True: "yes", False: "no", None: ""}[survey.is_diagnosed(code, function)] if is_tried else "",
        _digits(row.median),
        _digits(row.worst.digits),
        f"`{function.call(**row.worst.arguments)}`",
        ", ".join(str(k) for k, finding in enumerate(code.findings, 1) if finding in function.findings),
        "" if row.digits_left is None else _digits(row.digits_left),
    ]


def _details(code: Code, rows: list[Surveyed]) -> Iterator[str]:
    yield f"## {_title(code)}"
    yield (
        "The calls below follow these lines. Each numbered finding is a cause of error that we read in the source. "
        "Under it stand a call and its value, and then ours."
    )
    yield f"```python\n{code.setup}\n```"
    for number, finding in enumerate(code.findings, 1):
        yield from _finding(code, number, finding)
    yield f"{code.scope} The numbers in the table are right digits."
    header = [
        "function",
        "convention",
        "named",
        "median",
        "worst",
        "worst call",
        "findings",
        "worst with them undone",
    ]
    lines = [header, ["---"] * len(header), *(_cells(code, row) for row in rows)]
    yield "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _page(codes: list[Code]) -> Iterator[str]:
    surveys = [(code, [survey.surveyed(code, f) for f in code.functions]) for code in codes]
    yield "# Other codes, seen through precision-fapt"
    yield (
        "We compared the running of α_s and of quark masses in three public codes with ours. Each is right in "
        "most of what we tried. Where one is not, we found the cause in its source; the sections below give it, "
        "with a call that shows it."
    )
    for code, rows in surveys:
        yield from _summary(code, rows)
    for code, rows in surveys:
        yield from _details(code, rows)
    yield _METHOD


def main() -> int:
    """Print the page."""
    # Compiled by numba, eko's functions could not be replaced.
    os.environ["NUMBA_DISABLE_JIT"] = "1"
    # HOPPET's banner and rundec's warnings go past sys.stdout, some of them only at the exit.
    with os.fdopen(os.dup(1), "w", encoding="utf-8") as page:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        try:
            with needs_extra("peers", "the report on other codes"):
                codes = [RUNDEC, eko(), HOPPET]
                for code in codes:
                    survey.namespace(code.setup)
            print("\n\n".join(_page(codes)), file=page)
        except InputError as failure:
            print(failure, file=sys.stderr)
            return 2
        except NotBorneOut as failure:
            print(f"This is no longer borne out: {failure}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
