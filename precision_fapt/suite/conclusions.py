"""What a run found. Each number comes from the results, and a sentence whose checks did not pass is left out."""

from collections import Counter

from precision_fapt.suite.findings import Finding
from precision_fapt.suite.registry import CAUSES, Cause
from precision_fapt.suite.results import Results

AUDITS = ("audit/", "errata/")


def passed(results: Results, *prefixes: str) -> list[Finding]:
    """The findings of the checks whose ids start so; none if one of them failed."""
    found = [f for outcome in results.checks if outcome.id.startswith(prefixes) for f in outcome.findings]
    return [] if any(finding.verdict == "fail" for finding in found) else found


def audited(results: Results, *verdicts: str) -> list[tuple[str, Finding]]:
    """The paper's printed numbers and formulas, each with the id of its check."""
    audits = (outcome for outcome in results.checks if outcome.id.startswith(AUDITS))
    return [(outcome.id, f) for outcome in audits for f in outcome.findings if f.verdict in verdicts]


def causes(results: Results) -> list[tuple[Cause, list[Finding]]]:
    """The errata by cause, the gravest first."""
    errata = audited(results, "erratum")
    grouped = ((cause, [f for id, f in errata if cause.covers(f"{id}: {f.point}")]) for cause in CAUSES)
    return [(cause, findings) for cause, findings in grouped if findings]


def cancellation(results: Results) -> list[str]:
    """Of Γ2 and Γ3."""
    sentences = []
    if right := passed(results, "contours/cancellation", "contours/precisions"):
        asked = sorted(int(finding.required) for finding in right)
        digits = f"{asked[0]} to {asked[-1]}" if asked[0] < asked[-1] else str(asked[0])
        proved = passed(results, "certified/cancellation")
        sentences.append(
            f"The central claim holds: contour-improved perturbation theory (CIPT) equals the analytic one (FAPT) "
            f"to all the {digits} digits asked for, at each of {len(right)} points"
            + f", and that is proved at {len(proved)}" * bool(proved)
            + "."
        )
    if left := passed(results, "contours/gap"):
        sentences.append(
            "It needs a circle that encloses the Landau singularities; for a smaller one the two differ by the "
            f"integral round the Landau cut, as {len(left)} points confirm."
        )
    return sentences


def resummation(results: Results) -> list[str]:
    """Of the resummed and the truncated sums."""
    if not (found := passed(results, "resummation/")):
        return []
    sentence = f"With their misprints corrected, the resummation formulas pass all {len(found)} of our tests"
    if passed(results, "convergence/higgs") and (table := results.tables.get("convergence/higgs-one-loop")):
        sizes = [100 * float(row["accuracy"]) for row in table.records()]
        sentence += (
            f"; the one-loop Higgs series comes within {sizes[3]:.1g}% of its sum at third order, and within "
            f"{min(sizes):.1g}% at order {sizes.index(min(sizes))} before it diverges"
        )
    return [sentence + "."]


def audit(results: Results) -> list[str]:
    """Of the printed numbers and formulas."""
    if not passed(results, *AUDITS):
        return []
    counts = Counter(finding.verdict for _, finding in audited(results, "pass", "erratum", "unreproduced"))
    return [
        f"Of {counts.total()} printed numbers and formulas, we reproduce {counts['pass']}; "
        f"{counts['erratum']} are wrong, from {len(causes(results))} causes, and "
        f"{counts['unreproduced']} differ from ours for no reason that we can show."
    ]


def gravest(results: Results) -> list[str]:
    """The erratum that matters most, and the width that is free of it."""
    sentences = [
        f"What matters most: {cause.title}. {cause.effect(findings)}"
        for cause, findings in causes(results)
        if cause is CAUSES[0]
    ]
    for finding in passed(results, "observables/accepted-width"):
        accepted = finding.reference.split()[0]
        sentences.append(
            f"With today's inputs we get a width of {float(finding.value):.2f} MeV; {accepted} is accepted."
        )
    return sentences


def opening(results: Results) -> list[str]:
    """The first screen."""
    failed = ", ".join(outcome.id for outcome in results.failed[:5]) + ", …" * (len(results.failed) > 5)
    warning = [f"Trust nothing here that rests on the checks that fail: {failed}."] if failed else []
    return [*warning, *cancellation(results), *resummation(results), *audit(results), *gravest(results)]
