"""``python -m precision_fapt_validation.peers`` prints reports/peers.md."""

import statistics
import sys
from collections.abc import Iterator
from fractions import Fraction
from importlib.metadata import version

from precision_fapt import InputError, alpha_s
from precision_fapt.diagnosis.ladder import diagnose
from precision_fapt.errors import needs_extra
from precision_fapt.grading.claims import Claim, Claims, Question, Setting
from precision_fapt.grading.grades import Grading, grade_claims
from precision_fapt.hunting.calls import Calls
from precision_fapt.hunting.functions import python_function
from precision_fapt.hunting.ranges import read_axis
from precision_fapt.hunting.search import search
from precision_fapt.hunting.summary import failing_regions
from precision_fapt.output.tables import Table, markdown_rows
from precision_fapt.quantities.request import exact_options

from .codes import Peer, of_eko, of_rundec

_RTOL, _BUDGET, _ORDINARY = Fraction(1, 10**6), 200, 9
_INTRODUCTION = f"""# Other codes, seen through precision-fapt

Nothing tells the product what to expect. Each function is first graded at {_ORDINARY} ordinary points against the
exact solution with no steps at the thresholds; if it differs, the diagnosis names its convention. Under that
convention it is then searched by `hunt` ({_BUDGET} calls, seed 0, rtol {float(_RTOL):g}). The digits are the
median over those calls, and the worst. Scales are in GeV, from 1 (eko: 1.25) to 10,000, with α_s(m_Z) = 0.118.
Steps are taken at 4.75 GeV with four light flavours, for α_s from 0.1 to 0.4.
"""


def _hunted(peer: Peer, question: Question) -> tuple[Calls, Grading]:
    axes = {name: read_axis(name, given) for name, given in peer.ranges.items()}
    calls = Calls(python_function(peer.function, list(axes)), question, axes, _RTOL, 20, "flint")
    return calls, search(calls, _BUDGET, 0)


def _ordinary(peer: Peer, question: Question) -> Grading:
    """At points that are spread evenly over the logarithm of the range."""
    ((name, text),) = peer.ranges.items()
    low, high = map(float, text.split(":"))
    points = [low * (high / low) ** ((k + 0.5) / _ORDINARY) for k in range(_ORDINARY)]
    setting, program = Setting(question, {name: Fraction(low)}, name), python_function(peer.function, [name])
    claims = [Claim(k, setting, Fraction(x), *program({name: x})[:2]) for k, x in enumerate(points)]
    return grade_claims(Claims(claims, 0, []), _RTOL, 20, "flint")


def _convention(peer: Peer, asked: Question) -> tuple[Question, bool]:
    """The one that explains the function, and True; or else the matching that comes closest."""
    grading = _ordinary(peer, asked)
    if found := diagnose(grading).question if grading.failures else asked:
        return found, True
    others = [asked._replace(options=asked.options | {"matching": name}) for name in ("msbar", "pole")]
    candidates = [asked, *(others if "masses" in asked.options else ())]
    return min(
        candidates, key=lambda other: sum(grade.error for grade in _ordinary(peer, other).grades)
    ), False


def _row(peer: Peer) -> list[str]:
    asked = Question(peer.quantity, exact_options(peer.fixed))
    question, found = _convention(peer, asked)
    calls, grading = _hunted(peer, question)
    changed = ", ".join(
        f"{name} {value}" for name, value in question.options.items() if asked.options.get(name) != value
    )
    convention = changed or "exact"
    worst = max(calls.made, key=lambda call: call.grade.error)
    digits = (statistics.median(grade.error for grade in grading.grades), worst.grade.error)
    regions = [
        " and ".join(
            f"{name} from {float(low):.6g} to {float(high):.6g}"
            for name, (low, high) in region["extent"].items()
        )
        for region in failing_regions(calls)
    ]
    return [
        peer.name,
        convention if found else f"none explains it; graded as {convention}",
        *(f"{min(max(-error, 0), 16):.1f}" for error in digits),
        ", ".join(f"{name} = {x:.9g}" for name, x in zip(peer.ranges, worst.arguments, strict=True)),
        "; ".join(regions[:3]) + "; …" * (len(regions) > 3) or "nowhere",
    ]


def _eko_against_exact() -> str:
    misses = {
        peer.fixed["loops"]: abs(
            peer.function(Q=10.0) / float(alpha_s(10, nf=5, loops=peer.fixed["loops"])) - 1
        )
        for peer in of_eko()
        if "expanded" in peer.name
    }
    listed = ", ".join(f"{miss:.1e} at {loops} loops" for loops, miss in misses.items())
    return f"At 10 GeV, eko's expanded coupling misses the exact one of the same order by {listed}."


def _page() -> Iterator[str]:
    yield _INTRODUCTION.strip()
    header = ["function", "convention", "digits", "worst", "at", "outside rtol"]
    for name, peers in (("rundec", of_rundec), ("eko", of_eko)):
        yield f"## {name} {version(name)}"
        yield markdown_rows(Table(header, [_row(peer) for peer in peers()]))
    yield _eko_against_exact()


def main() -> int:
    """Print the page."""
    try:
        with needs_extra("peers", "the report on other codes"):
            import eko  # noqa: F401
            import rundec  # noqa: F401
    except InputError as failure:
        print(failure, file=sys.stderr)
        return 2
    print("\n\n".join(_page()))
    return 0


if __name__ == "__main__":
    sys.exit(main())
