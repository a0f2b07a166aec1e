"""What the report says, and in which order. `precision_fapt.suite.pages` gives it its two forms."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from precision_fapt.output.tables import Table, assignments
from precision_fapt.suite import conclusions
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.registry import EXHIBITS, Cause
from precision_fapt.suite.results import Outcome, Results
from precision_fapt.suite.runner import Run

_CANCELLATION = {
    "contours/cancellation": "Right of the Landau point",
    "contours/precisions": "At 100 and 300 digits",
    "certified/cancellation": "Proved",
    "contours/gap": "Left of the Landau point",
}
_LEGEND = (
    "A printed number counts as reproduced if ours lies within its rounding and that of its printed inputs. An "
    "erratum fails as printed and holds as corrected. These are our findings, not the authors'."
)
_MHAT = "The Higgs widths here have the paper's m̂, and so are low for its inputs: see the first erratum."
#: A table with more rows is folded.
_SHORT = 6


class Block(NamedTuple):
    """A table or a figure with its caption."""

    title: str
    caption: str
    table: Table | None = None
    figure: str | None = None
    #: The words to click on, if the table is folded.
    fold: str = ""
    #: Named lines of our own text, with LaTeX between dollars.
    terms: Sequence[tuple[str, str]] = ()


class Section(NamedTuple):
    title: str
    conclusion: str
    blocks: list[Block]


def _folded(title: str, caption: str, table: Table) -> Block:
    return Block(title, caption, table, fold=f"{len(table.rows)} rows" if len(table.rows) > _SHORT else "")


def checks_table(results: Results) -> Table:
    """A line for each check."""
    rows = [[c.id, c.verdict, str(len(c.findings)), c.digits, c.paper, c.statement] for c in results.checks]
    return Table(["check", "verdict", "points", "digits of agreement", "paper", "statement"], rows)


def topics_table(results: Results) -> Table:
    """A line for each topic: the part of the ids before the slash."""
    topics: dict[str, list[Outcome]] = {}
    for outcome in results.checks:
        topics.setdefault(outcome.id.partition("/")[0], []).append(outcome)
    rows = []
    for topic, outcomes in topics.items():
        whole = Outcome(topic, "", "", [finding for outcome in outcomes for finding in outcome.findings])
        rows.append([topic, str(len(outcomes)), str(len(whole.findings)), whole.verdict, whole.digits])
    return Table(["topic", "checks", "points", "worst verdict", "least agreement in digits"], rows)


def failures_table(results: Results) -> Table:
    """Every failed finding."""
    rows = [
        [outcome.id, f.point, f.value, f.reference, f.digits, f.note]
        for outcome in results.failed
        for f in outcome.findings
        if f.verdict == "fail"
    ]
    return Table(["check", "point", "ours", "reference", "digits", "note"], rows)


def _cancellation(outcome: Outcome) -> Block:
    circle = "Γ2 + Landau cut = -Γ3" if outcome.id == "contours/gap" else "Γ2 = -Γ3"
    third = "Γ2 + Γ3" if outcome.id == "certified/cancellation" else "minkowski, without a contour"
    rows = [[f.point, _cut(f.value), _cut(f.note), f.digits, f.verdict] for f in outcome.findings]
    return _folded(
        _CANCELLATION[outcome.id],
        outcome.statement,
        Table(["point", circle, third, "digits that agree", "verdict"], rows),
    )


def _cut(number: str) -> str:
    """Long numbers stand whole in results.json."""
    mantissa, e, exponent = number.partition("e")
    return number if len(mantissa) <= 35 else f"{mantissa[:32]}…{e}{exponent}"


def _erratum(number: int, cause: Cause, findings: list[Finding]) -> Block:
    if cause.is_formula:
        table = Table(
            ["where", "as printed it gives", "right"], [[f.point, f.value, f.reference] for f in findings]
        )
    else:
        table = Table(["where", "printed", "right"], [[f.point, f.reference, f.value] for f in findings])
    terms = [
        ("where", cause.where),
        ("printed", cause.printed),
        ("right", cause.right),
        ("effect", cause.effect(findings)),
    ]
    is_plain = not cause.is_formula and all(re.fullmatch(r"[-\d.]+", f.reference) for f in findings)
    return Block(
        f"Erratum {number}: {cause.title}", "", table, fold="" if is_plain else "the test", terms=terms
    )


def _audit(results: Results) -> list[Block]:
    blocks = [_erratum(number, *found) for number, found in enumerate(conclusions.causes(results), 1)]
    for title, caption, verdict in (
        ("Not reproduced", "Here we differ from the paper, and cannot show why.", "unreproduced"),
        ("Reproduced", "", "pass"),
        ("Quoted", "The paper has these from others, and nothing here computes them.", "quoted"),
    ):
        if rows := [
            [f.point, f.reference, f.value, f.note] for _, f in conclusions.audited(results, verdict)
        ]:
            blocks.append(_folded(title, caption, Table(["where", "printed", "ours", "note"], rows)))
    return blocks


def _exhibits(run: Run, section: str, kind: str) -> list[Block]:
    chosen = [exhibit for exhibit in EXHIBITS.values() if exhibit.section == section]
    if kind == "figures":
        return [Block(e.title, e.caption, figure=e.id) for e in chosen if e.id in run.figures]
    return [
        _folded(e.title, e.caption, run.results.tables[e.id]) for e in chosen if e.id in run.results.tables
    ]


def _picture(run: Run, id: str, title: str, caption: str) -> list[Block]:
    return [Block(title, caption, figure=id)] if id in run.figures else []


def description(results: Results) -> str:
    """What was run, and on what."""
    dps, engine, full, only = (getattr(results.settings, name) for name in ("dps", "engine", "full", "only"))
    scope = f"Only {', '.join(only)}, on" if only else "On"
    grids = "wide" if full else "default"
    return f"{scope} the {grids} grids, at {dps} digits with {engine}. {assignments(results.versions)}."


def sections(run: Run) -> list[Section]:
    """Failures first; then the cancellation, the convergence, the audit, the figures and every check."""
    results = run.results
    by_id = {outcome.id: outcome for outcome in results.checks}
    separately = (
        "The circle Γ2 of CIPT and the cut Γ3 of FAPT are integrated separately, each along itself, and must cancel by "
        "Eq. (24). Agreement is counted up to eleven digits beyond the request. Below, L = ln(s/Λ²), L0 is the Landau "
        "point, and n_f = 3 unless stated."
    )
    kinds = (
        "A point on or above the line passes. Nested integrals and other people's values are asked for fewer digits. "
        "A pinned number equals our own record of it, which is no confirmation."
    )
    found = [
        Section(
            "Failures", results.verdict, [Block("", "", failures_table(results))] if results.failed else []
        ),
        Section(
            "CIPT against FAPT",
            " ".join(conclusions.cancellation(results)),
            _exhibits(run, "cancellation", "figures")
            + _picture(run, "run/cancelled", "The digits that cancel", separately)
            + [_cancellation(by_id[id]) for id in _CANCELLATION if id in by_id]
            + _exhibits(run, "cancellation", "tables"),
        ),
        Section(
            "Truncated against resummed",
            " ".join([*conclusions.resummation(results), _MHAT]),
            _exhibits(run, "convergence", "figures") + _exhibits(run, "convergence", "tables"),
        ),
        Section(
            "Audit of the paper",
            " ".join(conclusions.audit(results)),
            _picture(run, "run/misses", "", _LEGEND) + _audit(results) + _exhibits(run, "audit", "tables"),
        ),
        Section(
            "The paper's figures",
            f"These are redrawn from our numbers. {_MHAT}",
            _exhibits(run, "figures", "figures"),
        ),
        Section(
            "All checks",
            results.headline,
            [*_picture(run, "run/agreement", "", kinds), _folded("", "", checks_table(results))],
        ),
    ]
    return [section for section in found if section.blocks]
