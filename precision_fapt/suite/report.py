"""What the report says, and in which order. `precision_fapt.suite.pages` gives it its two forms."""

from typing import NamedTuple

from precision_fapt.output.tables import Table, assignments
from precision_fapt.suite.registry import EXHIBITS
from precision_fapt.suite.results import Outcome, Results
from precision_fapt.suite.runner import Run

_CANCELLATION = {
    "contours/cancellation": "Right of the Landau point",
    "contours/precisions": "At 100 and 300 digits",
    "certified/cancellation": "Proved",
    "contours/gap": "Left of the Landau point",
}
_LEGEND = (
    "A printed number passes if ours lies within its rounding and that of its printed inputs. An erratum "
    "fails as printed and holds as corrected. Unreproduced means that we differ and do not know why. "
    "A quoted number comes from others and is not computed here."
)


class Block(NamedTuple):
    """A table or a figure with its caption. A folded one is opened by a click."""

    title: str
    caption: str
    table: Table | None = None
    figure: str | None = None
    folded: bool = False


class Section(NamedTuple):
    title: str
    introduction: str
    blocks: list[Block]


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
    circle = "Γ2 + Landau cut" if outcome.id == "contours/gap" else "Γ2"
    proved = outcome.id.startswith("certified")
    rows = [
        [f.point, f.verdict, f.digits, _cut(f.value), f.note if proved else _cut(f.reference)]
        for f in outcome.findings
    ]
    table = Table(["point", "verdict", "digits that cancel", circle, "Γ2 + Γ3" if proved else "-Γ3"], rows)
    return Block(_CANCELLATION[outcome.id], outcome.statement, table, folded=len(rows) > 16)


def _cut(number: str) -> str:
    """Long numbers stand whole in results.json."""
    mantissa, e, exponent = number.partition("e")
    return number if len(mantissa) <= 35 else f"{mantissa[:32]}…{e}{exponent}"


def _audit(results: Results) -> list[Block]:
    audits = [outcome for outcome in results.checks if outcome.id.startswith(("audit/", "errata/"))]
    blocks = []
    for title, verdicts in (
        ("Errata", ("erratum",)),
        ("Not reproduced", ("unreproduced",)),
        ("Reproduced", ("pass",)),
        ("Quoted", ("quoted",)),
        ("Failed", ("fail",)),
    ):
        rows = [
            [f.point or outcome.paper, f.reference, f.value, f.verdict, f.note]
            for outcome in audits
            for f in outcome.findings
            if f.verdict in verdicts
        ]
        if rows:
            table = Table(
                ["where", "printed, or the other side", "ours, from the paper as printed", "verdict", "note"],
                rows,
            )
            blocks.append(
                Block(f"{title} ({len(rows)})", "", table, folded=title in ("Reproduced", "Quoted"))
            )
    return blocks


def _exhibits(run: Run, section: str) -> list[Block]:
    blocks = []
    for id, exhibit in EXHIBITS.items():
        table = run.results.tables.get(id)
        if exhibit.section == section and (table or id in run.figures):
            folded = table is not None and len(table.rows) > 12
            blocks.append(Block(exhibit.title, exhibit.caption, table, None if table else id, folded))
    return blocks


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
    found = [
        Section("Failures", "", [Block("", "", failures_table(results))] if results.failed else []),
        Section(
            "Γ2 cancels Γ3",
            "Eq. (24) of arXiv:1004.4125. The circle and the cut are integrated separately, each along itself. "
            "L0 is the Landau point, and n_f = 3 unless stated.",
            [_cancellation(by_id[id]) for id in _CANCELLATION if id in by_id]
            + _exhibits(run, "cancellation"),
        ),
        Section(
            "Truncated against resummed",
            "The series are asymptotic: Δ_N = 1 - truncated/resummed falls, levels off, and then grows without bound.",
            _exhibits(run, "convergence"),
        ),
        Section("Audit of the paper", _LEGEND, _audit(results) + _exhibits(run, "audit")),
        Section("Figures", "The paper's figures, redrawn from our numbers.", _exhibits(run, "figures")),
        Section(
            "All checks",
            "The digits are those of the worst point. The nested resummation formulas run at fewer digits, as stated.",
            [Block("", "", checks_table(results))],
        ),
    ]
    return [section for section in found if section.blocks]
