"""What the report says, and in which order. `precision_fapt.suite.pages` gives it its two forms."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from precision_fapt.output.tables import Table, assignments
from precision_fapt.suite import conclusions
from precision_fapt.suite.findings import KINDS, Finding
from precision_fapt.suite.pictures import LAST_KNOWN
from precision_fapt.suite.registry import EXHIBITS
from precision_fapt.suite.results import Outcome, Results, counted
from precision_fapt.suite.runner import Run

_CANCELLATION = {
    "contours/cancellation": "Right of the Landau point",
    "contours/precisions": "At 100 and 300 digits",
    "certified/cancellation": "Proved",
    "contours/gap": "Left of the Landau point",
}
_CIPT = (
    "CIPT integrates the coupling round a circle, Γ2, and FAPT along its cut, Γ3. By Eq. (24) the two must cancel. "
    "Below, L = ln(s/Λ²), L0 is the Landau point, and n_f = 3 unless stated."
)
_WEIGHTS = (
    "The paper shows that CIPT equals FAPT for R(s), whose circle has the weight 1. A τ moment δ0 has a polynomial "
    "w(x) on the circle. The Landau cut inside then no longer drops out, and the two schemes differ by the integral "
    "round it. This limits the paper's claim to the case that it treats; it is no erratum."
)
_SERIES = (
    f"The coefficients are those of the paper's models, which follow the calculated ones up to N = {LAST_KNOWN} and "
    "predict the rest. A Higgs width here has the paper's m̂, which is that of three flavours, and so is too low; "
    "the relative errors do not depend on it."
)
_AUDIT = (
    "A printed number counts as reproduced if ours lies within its rounding and that of its printed inputs. Where "
    "it does not, we have looked for a reading under which it holds. These are our findings, not the authors'."
)
_CHECKS = (
    "A check passes if its two sides agree. Its engines are those that computed them: mpmath, or the faster flint, "
    "which also does the proofs. Exact algebra, a closed form and a stored number need neither."
)
#: For each kind: what an entry calls our side, and what must hold for it to be listed.
_ENTRIES = {
    "erratum": ("right", "Each fails as printed, and holds as corrected."),
    "misread": ("meant", "Each holds as the paper means it, and fails on a reading that suggests itself."),
    "explained": ("reason", "Each differs with our inputs, and appears with others that we name."),
    "unreproduced": ("tried", "The fault may be ours, or lie in an input that we do not know."),
}
_DECIMAL = re.compile(r"[-\d.]+")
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
    #: Whether it stands under the heading of the block before it.
    is_entry: bool = False


class Section(NamedTuple):
    title: str
    introduction: str
    blocks: list[Block]


def _folded(title: str, caption: str, table: Table) -> Block:
    return Block(title, caption, table, fold=f"{len(table.rows)} rows" if len(table.rows) > _SHORT else "")


def checks_table(results: Results) -> Table:
    """A line for each check."""
    rows = [
        [c.id, c.verdict, str(len(c.findings)), c.digits, c.paper, c.statement, c.engines]
        for c in results.checks
    ]
    return Table(["check", "verdict", "points", "digits of agreement", "paper", "statement", "engines"], rows)


def topics_table(results: Results) -> Table:
    """A line for each topic: the part of the ids before the slash."""
    topics: dict[str, list[Outcome]] = {}
    for outcome in results.checks:
        topics.setdefault(outcome.id.partition("/")[0], []).append(outcome)
    rows = []
    for topic, outcomes in topics.items():
        whole = Outcome(topic, "", "", [finding for outcome in outcomes for finding in outcome.findings])
        rows.append(
            [topic, str(len(outcomes)), str(len(whole.findings)), whole.verdict, whole.digits, whole.engines]
        )
    return Table(
        ["topic", "checks", "findings", "worst verdict", "least agreement in digits", "engines"], rows
    )


def failures_table(results: Results) -> Table:
    """Every failed finding."""
    rows = [
        [outcome.id, f.point, f.value, f.reference, f.digits, f.note, _engines(f)]
        for outcome in results.failed
        for f in outcome.findings
        if f.verdict == "fail"
    ]
    return Table(["check", "point", "ours", "reference", "digits", "note", "engines"], rows)


def _cancellation(outcome: Outcome) -> Block:
    circle = "Γ2 + Landau cut" if outcome.id == "contours/gap" else "Γ2"
    third = "Γ2 + Γ3" if outcome.id == "certified/cancellation" else "without a contour"
    rows = [
        [
            f.point,
            _cut(f.value),
            f.note if f.verdict == "fail" else _cut(f.note),
            f.digits,
            f.verdict,
            _engines(f),
        ]
        for f in outcome.findings
    ]
    return _folded(
        _CANCELLATION[outcome.id],
        outcome.statement,
        Table(["point", circle, third, "digits that agree", "verdict", "engines"], rows),
    )


def _engines(finding: Finding) -> str:
    return ", ".join(finding.engines or ())


def _cut(number: str) -> str:
    """Long numbers stand whole in results.json."""
    mantissa, e, exponent = number.partition("e")
    return number if len(mantissa) <= 24 else f"{mantissa[:22]}…{e}{exponent}"


def _printed_table(findings: list[Finding], is_formula: bool = False) -> Table:
    """A formula is judged by what it gives, so there the paper's side is the value and ours the reference."""
    sides = ["copied, it gives", "ours"] if is_formula else ["printed", "ours"]
    rows = [
        [f.point, *((f.value, f.reference) if is_formula else (f.reference, f.value)), f.note, _engines(f)]
        for f in findings
    ]
    return Table(["where", *sides, "note", "engines"], rows)


def _entry(entry: conclusions.Entry) -> Block:
    number, kind, cause, findings = entry
    terms = [
        ("where", cause.where),
        ("printed", cause.printed),
        (_ENTRIES[kind][0], cause.ours),
        ("effect" if kind in ("erratum", "misread") else "remark", cause.effect(findings)),
    ]
    table = _printed_table(findings, cause.is_formula)
    title = f"{number}. {cause.title[0].upper()}{cause.title[1:]}"
    is_plain = not cause.is_formula and all(_DECIMAL.fullmatch(f.value) for f in findings)
    return Block(title, "", table, fold="" if is_plain else "the test", terms=terms, is_entry=True)


def _audit(run: Run) -> list[Block]:
    blocks, entries = [], conclusions.entries(run.results)
    for kind, words in KINDS.items():
        if not (findings := [f for _, f in conclusions.audited(run.results, kind)]):
            continue
        own = [entry for entry in entries if entry.kind == kind]
        # Another package's audit may give no causes.
        loose = [f for f in findings if not any(f in entry.findings for entry in own)]
        count = counted(len(findings), "finding")
        blocks.append(
            Block(
                words.capitalize(), f"{count}. {_ENTRIES[kind][1]}", _printed_table(loose) if loose else None
            )
        )
        blocks += map(_entry, own)
    for title, caption, verdict in (
        ("Reproduced", "", "pass"),
        ("Quoted", "Nothing here computes these; the note says where each is from.", "quoted"),
    ):
        if findings := [f for _, f in conclusions.audited(run.results, verdict)]:
            blocks.append(_folded(title, caption, _printed_table(findings)))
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
    return f"Made by fapt validate {results.settings.options}, with {assignments(results.versions)}."


def sections(run: Run) -> list[Section]:
    """Failures first; then the cancellation, the convergence, the audit, the figures and every check."""
    results = run.results
    by_id = {outcome.id: outcome for outcome in results.checks}
    counting = "Agreement is counted up to eleven digits beyond the request."
    dips = "The error falls, levels off and then grows. A dip is a change of sign, not accuracy."
    misses = (
        "How far the two sides of each entry below differ, in percent of the larger, where both are numbers."
    )
    line = (
        "A point below the line fails. Some checks require fewer digits than the run asks for, and some more."
    )
    pins = "A pinned number equals our own record of it, which is no confirmation."
    verdicts = f"{results.tallied} {pins} {results.engines}"
    drawn_on = results.settings.engine if results.settings.full else "flint"
    found = [
        Section("Failures", "", [Block("", "", failures_table(results))] if results.failed else []),
        Section(
            "CIPT against FAPT",
            _CIPT,
            _exhibits(run, "cancellation", "figures")
            + _picture(run, "run/cancelled", "The digits that cancel", counting)
            + [_cancellation(by_id[id]) for id in _CANCELLATION if id in by_id]
            + _exhibits(run, "cancellation", "tables"),
        ),
        Section("Where CIPT and FAPT part", _WEIGHTS, _exhibits(run, "weights", "figures")),
        Section(
            "Truncated against resummed",
            _SERIES,
            _picture(run, "run/overview", "Overview", dips)
            + _exhibits(run, "convergence", "figures")
            + _exhibits(run, "convergence", "tables"),
        ),
        Section(
            "Audit of the paper",
            _AUDIT,
            _picture(run, "run/misses", "", misses) + _audit(run) + _exhibits(run, "audit", "tables"),
        ),
        Section(
            "The paper's figures",
            f"These are redrawn from our numbers, computed on {drawn_on}.",
            _exhibits(run, "figures", "figures"),
        ),
        Section(
            "All checks",
            _CHECKS,
            [*_picture(run, "run/agreement", "", line), _folded("", verdicts, checks_table(results))],
        ),
    ]
    return [section for section in found if section.blocks]
