"""The parts of the report that set the paper's printed numbers and formulas beside ours."""

import re
from typing import NamedTuple

from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.layout import (
    Definitions,
    Heading,
    Listing,
    Paragraph,
    Part,
    Typeset,
    folded_if_long,
)
from precision_fapt.suite.results import Results
from precision_fapt.suite.summaries import counted
from precision_fapt_validation.report.conclusions import KINDS, Entry, audited, entries


class _Wording(NamedTuple):
    """How the entries of one kind are told."""

    #: What an entry calls our side, and its last line.
    ours: str
    effect: str
    #: What must hold for a finding to be listed.
    criterion: str


_WORDINGS = {
    "erratum": _Wording("right", "effect", "Each fails as printed, and holds as corrected."),
    "misread": _Wording(
        "meant", "effect", "Each holds as the paper means it, and fails on a reading that suggests itself."
    ),
    "explained": _Wording(
        "reason", "remark", "Each differs with our inputs, and appears with others that we name."
    ),
    "unreproduced": _Wording(
        "tried", "remark", "The fault may be ours, or lie in an input that we do not know."
    ),
}
_DECIMAL = re.compile(r"[-\d.]+")


def _numbers_table(findings: list[Finding]) -> Table:
    """Printed numbers beside ours."""
    rows = [[f.point, f.reference, f.value, f.note, f.engine_names] for f in findings]
    return Table(["where", "printed", "ours", "note", "engines"], rows)


def _formula_table(findings: list[Finding]) -> Table:
    """What a printed formula gives, beside ours. Here the paper's side is the value, and ours is the reference."""
    rows = [[f.point, f.value, f.reference, f.note, f.engine_names] for f in findings]
    return Table(["where", "copied, it gives", "ours", "note", "engines"], rows)


def _entry_parts(entry: Entry) -> list[Part]:
    """The heading of an entry, its explanation, and its findings, which are folded unless they are plain numbers."""
    number, kind, cause, findings = entry
    wording = _WORDINGS[kind]
    lines = {
        "where": cause.where,
        "printed": cause.printed,
        wording.ours: cause.ours,
        wording.effect: cause.effect(findings),
    }
    table = _formula_table(findings) if cause.is_formula else _numbers_table(findings)
    is_plain = not cause.is_formula and all(_DECIMAL.fullmatch(f.value) for f in findings)
    return [
        Heading(f"{number}. {cause.title[0].upper()}{cause.title[1:]}", is_minor=True),
        Definitions({name: Typeset(line) for name, line in lines.items()}),
        Listing(table, fold="" if is_plain else "the test"),
    ]


def _parts_of_kind(results: Results, kind: str) -> list[Part]:
    """A heading for one of the `KINDS`, and its entries; nothing if no finding is of that kind."""
    findings = [finding for _, finding in audited(results, kind)]
    if not findings:
        return []
    parts: list[Part] = [
        Heading(KINDS[kind].capitalize()),
        Paragraph(f"{counted(len(findings), 'printed item')}. {_WORDINGS[kind].criterion}"),
    ]
    own_entries = [entry for entry in entries(results) if entry.kind == kind]
    # Another package's audit may give no causes.
    without_cause = [f for f in findings if not any(f in entry.findings for entry in own_entries)]
    if without_cause:
        parts.append(Listing(_numbers_table(without_cause)))
    for entry in own_entries:
        parts += _entry_parts(entry)
    return parts


def audit_parts(results: Results) -> list[Part]:
    """What differs from the paper, kind by kind; then what is reproduced, and what is only quoted."""
    parts = [part for kind in KINDS for part in _parts_of_kind(results, kind)]
    if reproduced := [finding for _, finding in audited(results, "pass")]:
        parts.append(folded_if_long(_numbers_table(reproduced), "Reproduced"))
    if quoted := [finding for _, finding in audited(results, "quoted")]:
        caption = "Nothing here computes these; the note says where each is from."
        parts.append(folded_if_long(_numbers_table(quoted), "Quoted", caption))
    return parts
