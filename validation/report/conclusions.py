"""The sentences that open the report, and the entries of the audit.

Each number comes from the results, and a sentence whose checks did not pass is left out.
"""

from collections import Counter
from typing import NamedTuple

from precision_fapt.suite.findings import Finding
from precision_fapt.suite.results import Results
from precision_fapt.suite.summaries import counted
from precision_fapt_validation.audit.causes import CAUSES, AuditCause

#: The ids of the checks that make up the audit start so.
AUDITS = ("audit/", "errata/")
#: The checks that Γ2 and Γ3 cancel.
COMPUTED_CANCELLATION = ("contours/cancellation", "contours/precisions")
PROVED_CANCELLATION = ("certified/cancellation",)
#: The verdicts by which something that the paper prints can differ from ours, the gravest first, and their meanings.
KINDS = {
    "erratum": "wrong as printed",
    "misread": "right, but easy to misread",
    "explained": "different for a reason that we can show",
    "unreproduced": "different for no reason that we can show",
}
#: The headline names at most this many checks that fail.
_MOST_FAILURES_NAMED = 5


class Entry(NamedTuple):
    """The findings of the audit that have one cause, and so one of the `KINDS`."""

    number: int
    kind: str
    cause: AuditCause
    findings: list[Finding]


def findings_of(results: Results, *ids: str) -> list[Finding]:
    """The findings of the checks with these ids, as far as the run has them."""
    return [finding for outcome in results.checks if outcome.id in ids for finding in outcome.findings]


def _passed(results: Results, *ids: str) -> list[Finding]:
    """The findings of the checks with these ids; none if one of them failed."""
    findings = findings_of(results, *ids)
    return [] if any(finding.verdict == "fail" for finding in findings) else findings


def audited(results: Results, *verdicts: str) -> list[tuple[str, Finding]]:
    """The findings of the audit that have one of these verdicts, each after the id of its check."""
    audits = (outcome for outcome in results.checks if outcome.id.startswith(AUDITS))
    return [(outcome.id, f) for outcome in audits for f in outcome.findings if f.verdict in verdicts]


def entries(results: Results) -> list[Entry]:
    """The entries of the audit, numbered kind by kind, and within a kind the gravest first."""
    found: list[Entry] = []
    for kind in KINDS:
        of_kind = audited(results, kind)
        for cause in CAUSES:
            findings = [finding for id, finding in of_kind if cause.covers(id, finding)]
            if findings:
                found.append(Entry(len(found) + 1, kind, cause, findings))
    return found


def _points_and_digits(findings: list[Finding]) -> str:
    """How many findings there are, and how many digits were required: ``9 points with 30 to 300 digits``."""
    required = [int(finding.required) for finding in findings]
    least, most = min(required), max(required)
    digits = f"{least} to {most} digits" if least < most else counted(least, "digit")
    return f"{counted(len(findings), 'point')} with {digits}"


def _on_cancellation(results: Results) -> list[str]:
    """Sentences on whether Γ2 and Γ3 cancel, and on where CIPT and FAPT differ all the same."""
    sentences = []
    if _passed(results, *COMPUTED_CANCELLATION, *PROVED_CANCELLATION):
        evidence = []
        if computed := findings_of(results, *COMPUTED_CANCELLATION):
            evidence.append(f"computed at {_points_and_digits(computed)}")
        if proved := findings_of(results, *PROVED_CANCELLATION):
            evidence.append(f"proved at {_points_and_digits(proved)}")
        sentences.append(
            "The paper's central claim holds: contour-improved perturbation theory (CIPT) equals the analytic one "
            f"(FAPT). That is {', and '.join(evidence)}."
        )
    if small_circles := _passed(results, "contours/gap"):
        sentences.append(
            "The circle of CIPT must enclose the Landau singularities. For a smaller one CIPT and FAPT differ by "
            f"the integral round the Landau cut, as confirmed at {counted(len(small_circles), 'point')}."
        )
    if _passed(results, "tau/landau-cut"):
        sentences.append("The claim is one about R(s): in a weighted moment, as of τ decay, the two differ.")
    return sentences


def _on_resummation(results: Results) -> list[str]:
    """At most one item, on whether the paper's resummation holds and how near a truncated sum comes to it."""
    sentences = []
    of_paper = [check.id for check in results.checks if check.id.startswith("resummation/") and check.paper]
    if findings := _passed(results, *of_paper):
        sentences.append(
            f"The paper's resummation, with two misprints in its Appendix D corrected, holds at each of "
            f"{counted(len(findings), 'point')}."
        )
    table = results.tables.get("convergence/higgs-one-loop")
    if table and _passed(results, "convergence/higgs"):
        percent_by_order = [100 * float(row["accuracy"]) for row in table.records()]
        sentences.append(
            f"At M_H = 125 GeV the one-loop Higgs series is within about {percent_by_order[3]:.1g}% of its model's "
            f"sum at third order, and {min(percent_by_order):.1g}% at best, before it diverges."
        )
    return [" ".join(sentences)] if sentences else []


def _on_the_audit(results: Results) -> list[str]:
    """At most one item, which counts the printed numbers and formulas that are reproduced, and those that are not."""
    counts = Counter(finding.verdict for _, finding in audited(results, "pass", *KINDS))
    if not counts or audited(results, "fail"):
        return []
    text = (
        f"Of the paper's printed numbers and formulas, this run examines {counts.total()} and reproduces "
        f"{counts['pass']}."
    )
    others = "; ".join(f"{counts[kind]} {words}" for kind, words in KINDS.items() if counts[kind])
    return [f"{text} The rest: {others}." if others else text]


def gravest(results: Results) -> list[str]:
    """Sentences on the erratum that matters most, and on the Higgs width that is free of it."""
    sentences = []
    table = results.tables.get("audit/masses/widths")
    if table and _passed(results, "audit/masses"):
        row = table.records()[0]
        sentences.append(
            f"The gravest erratum: {CAUSES[0].title}. At M_H = 125 GeV, with the paper's {row['inputs']}, the "
            f"width should be {row['corrected width']} MeV, and not {row['its width']}."
        )
    for finding in _passed(results, "observables/accepted-width"):
        sentences.append(
            f"With today's inputs, the width of H → bb̄ is {float(finding.value):.2f} {finding.note}; "
            f"{finding.reference.split()[0]} MeV is the accepted value."
        )
    return sentences


def headline(results: Results) -> str:
    """The verdict on our own calculation, which a newcomer must not take for one on the paper."""
    checks = counted(len(results.checks), "selected check" if results.settings.only else "check")
    if not results.failed:
        return (
            f"Our own calculation passes its {checks}. That does not mean that the paper is free of errors."
        )
    ids = [outcome.id for outcome in results.failed]
    named = ", ".join(ids[:_MOST_FAILURES_NAMED])
    if len(ids) > _MOST_FAILURES_NAMED:
        named += ", …"
    return f"Our own calculation fails {len(ids)} of its {checks}. Trust nothing here that rests on {named}."


def opening(results: Results) -> list[str]:
    """The conclusions that are listed on the first screen of the report."""
    return [*_on_cancellation(results), *_on_resummation(results), *_on_the_audit(results), *gravest(results)]
