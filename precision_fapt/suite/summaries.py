"""Tables and sentences that sum up the results of any suite, for the terminal and for its report."""

from collections import Counter

from precision_fapt.output.tables import Table, assignments
from precision_fapt.suite.findings import VERDICTS
from precision_fapt.suite.results import Outcome, Results


def counted(count: int, noun: str) -> str:
    """The count with its noun: ``1 point``, ``2 points``."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


_PINNED = "A pinned number equals our own record of it, which is no confirmation."


def verdict_sentence(results: Results) -> str:
    """PASS or FAIL, with the number of checks."""
    checks = counted(len(results.checks), "check")
    if results.failed:
        return f"FAIL: our calculation fails {len(results.failed)} of its {checks}."
    return f"PASS: our calculation passes its {checks}."


def findings_sentence(results: Results) -> str:
    """How many findings have each verdict."""
    counts = Counter(finding.verdict for finding in results.findings)
    parts = (f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
    sentence = f"Findings, which are the single comparisons in the checks: {', '.join(parts)}."
    return f"{sentence} {_PINNED}" if counts["pinned"] else sentence


def engines_sentence(results: Results) -> str:
    """How many findings were computed on each engine alone, on both, and on neither."""
    counts = Counter(finding.engines for finding in results.findings if finding.engines is not None)
    if not counts:
        return "The engines were not recorded."
    in_order = sorted(counts, key=lambda engines: (not engines, len(engines), -counts[engines]))
    parts = (f"{counts[engines]} on {' and '.join(engines) or 'neither'}" for engines in in_order)
    return f"Findings by engine: {', '.join(parts)}."


def provenance_sentence(results: Results) -> str:
    """The command that made the results, and the versions that it ran on."""
    return f"Made by fapt validate {results.settings.options}, with {assignments(results.versions)}."


def checks_table(results: Results) -> Table:
    """A row for each check."""
    rows = [
        [
            check.id,
            check.verdict,
            str(len(check.findings)),
            check.digits,
            check.paper,
            check.statement,
            check.engines,
        ]
        for check in results.checks
    ]
    return Table(["check", "verdict", "points", "digits of agreement", "paper", "statement", "engines"], rows)


def topics_table(results: Results) -> Table:
    """A row for each topic, which is the part of a check's id before the first slash."""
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
    """A row for each finding that failed."""
    rows = [
        [outcome.id, f.point, f.value, f.reference, f.digits, f.note, f.engine_names]
        for outcome in results.failed
        for f in outcome.findings
        if f.verdict == "fail"
    ]
    return Table(["check", "point", "ours", "reference", "digits", "note", "engines"], rows)
