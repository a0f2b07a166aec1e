"""What a run found. Each number comes from the results, and a sentence whose checks did not pass is left out."""

from collections import Counter
from typing import NamedTuple

from precision_fapt.suite.findings import KINDS, Finding
from precision_fapt.suite.registry import CAUSES, AuditCause
from precision_fapt.suite.results import Results, counted

AUDITS = ("audit/", "errata/")
#: The opening names this many checks that fail.
_NAMED = 5


class Entry(NamedTuple):
    """The findings of the audit that have one cause, and so one of the `KINDS`."""

    number: int
    kind: str
    cause: AuditCause
    findings: list[Finding]


def _sound(found: list[Finding]) -> list[Finding]:
    return [] if any(finding.verdict == "fail" for finding in found) else found


def passed(results: Results, *ids: str) -> list[Finding]:
    """The findings of these checks; none if one of them failed."""
    return _sound([f for outcome in results.checks if outcome.id in ids for f in outcome.findings])


def audited(results: Results, *verdicts: str) -> list[tuple[str, Finding]]:
    """The paper's printed numbers and formulas, each with the id of its check."""
    audits = (outcome for outcome in results.checks if outcome.id.startswith(AUDITS))
    return [(outcome.id, f) for outcome in audits for f in outcome.findings if f.verdict in verdicts]


def entries(results: Results) -> list[Entry]:
    """Kind by kind, the gravest first."""
    found: list[Entry] = []
    for kind in KINDS:
        of_kind = audited(results, kind)
        for cause in CAUSES:
            if findings := [f for id, f in of_kind if cause.covers(f"{id}: {f.point}")]:
                found.append(Entry(len(found) + 1, kind, cause, findings))
    return found


def _digits(findings: list[Finding]) -> str:
    least, most = (extreme(int(finding.required) for finding in findings) for extreme in (min, max))
    return f"{least} to {most} digits" if least < most else counted(least, "digit")


def cancellation(results: Results) -> list[str]:
    """Of Γ2 and Γ3."""
    claim = "contour-improved perturbation theory (CIPT) equals the analytic one (FAPT)"
    ids = ("contours/cancellation", "contours/precisions"), ("certified/cancellation",)
    evidence = [
        f"{verb} at {counted(len(found), 'point')} with {_digits(found)}"
        for verb, found in zip(
            ("computed", "proved"), (passed(results, *group) for group in ids), strict=True
        )
        if found and passed(results, *ids[0], *ids[1])
    ]
    sentences = (
        [f"The paper's central claim holds: {claim}. That is {', and '.join(evidence)}."] if evidence else []
    )
    if left := passed(results, "contours/gap"):
        sentences.append(
            "The circle of CIPT must enclose the Landau singularities. For a smaller one CIPT and FAPT differ by "
            f"the integral round the Landau cut, as confirmed at {counted(len(left), 'point')}."
        )
    if passed(results, "tau/landau-cut"):
        sentences.append("The claim is one about R(s): in a weighted moment, as of τ decay, the two differ.")
    return sentences


def resummation(results: Results) -> list[str]:
    """Of the resummed and the truncated sums."""
    sentences = []
    of_paper = (c.id for c in results.checks if c.id.startswith("resummation/") and c.paper)
    if found := passed(results, *of_paper):
        sentences.append(
            f"The paper's resummation, with two misprints in its Appendix D corrected, holds at each of "
            f"{counted(len(found), 'point')}."
        )
    if passed(results, "convergence/higgs") and (table := results.tables.get("convergence/higgs-one-loop")):
        sizes = [100 * float(row["accuracy"]) for row in table.records()]
        sentences.append(
            f"At M_H = 125 GeV the one-loop Higgs series is within about {sizes[3]:.1g}% of its model's sum at "
            f"third order, and {min(sizes):.1g}% at best, before it diverges."
        )
    return [" ".join(sentences)] if sentences else []


def audit(results: Results) -> list[str]:
    """Of the printed numbers and formulas."""
    counts = Counter(finding.verdict for _, finding in audited(results, "pass", *KINDS))
    if not counts or audited(results, "fail"):
        return []
    others = "; ".join(f"{counts[kind]} {words}" for kind, words in KINDS.items() if counts[kind])
    return [
        f"Of the paper's printed numbers and formulas, this run examines {counts.total()} and reproduces "
        f"{counts['pass']}" + (f". The rest: {others}." if others else ".")
    ]


def gravest(results: Results) -> list[str]:
    """The erratum that matters most, and the width that is free of it."""
    sentences = []
    if passed(results, "audit/masses") and (table := results.tables.get("audit/masses/widths")):
        row = table.records()[0]
        sentences.append(
            f"The gravest erratum: {CAUSES[0].title}. At M_H = 125 GeV, with the paper's {row['inputs']}, the "
            f"width should be {row['corrected width']} MeV, and not {row['its width']}."
        )
    for finding in passed(results, "observables/accepted-width"):
        sentences.append(
            f"With today's inputs, the width of H → bb̄ is {float(finding.value):.2f} {finding.note}; "
            f"{finding.reference.split()[0]} MeV is the accepted value."
        )
    return sentences


def banner(results: Results) -> str:
    """The verdict on our own calculation, which a newcomer must not take for one on the paper."""
    checks = counted(len(results.checks), "selected check" if results.settings.only else "check")
    if not results.failed:
        return (
            f"Our own calculation passes its {checks}. That does not mean that the paper is free of errors."
        )
    names = [outcome.id for outcome in results.failed]
    shown = ", ".join(names if len(names) <= _NAMED else [*names[:_NAMED], "…"])
    return (
        f"Our own calculation fails {len(names)} of its {checks}. Trust nothing here that rests on {shown}."
    )


def opening(results: Results) -> list[str]:
    """The first screen."""
    return [*cancellation(results), *resummation(results), *audit(results), *gravest(results)]
