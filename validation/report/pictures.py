"""The figures that are drawn from the results of a run. Each function gives the panels of one, or none without data."""

import math
import re
from collections.abc import Sequence

from precision_fapt.output.plots import Curve, Plot
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.registry import EXHIBITS
from precision_fapt.suite.results import Results
from precision_fapt_validation.report.conclusions import (
    COMPUTED_CANCELLATION,
    KINDS,
    PROVED_CANCELLATION,
    Entry,
    entries,
    findings_of,
)

#: The last order at which the coefficients of the Adler functions have been calculated.
LAST_KNOWN_ORDER = 4
#: Styles of a `Curve` for the lines that guide the eye.
_BLACK_SOLID = 4
_BLACK_DOTTED = 11


def _log_axis(axis: str, ticks: Sequence[float]) -> dict[str, object]:
    """The settings that make the axis "x" or "y" logarithmic.

    Its labels are plain decimals, as matplotlib takes longer to typeset powers of ten than to draw the rest.
    """
    return {f"{axis}scale": "log", f"{axis}ticks": ticks, f"{axis}ticklabels": [f"{x:g}" for x in ticks]}


def _reached_against_required(findings_by_label: dict[str, list[Finding]], ylabel: str) -> list[Plot]:
    """The digits to which the two sides of each finding agree, against the digits that were required."""
    curves = []
    for label, findings in findings_by_label.items():
        # On a logarithmic axis, no digit at all is drawn as half of one.
        pairs = sorted({(int(f.required), int(f.digits) or 0.5) for f in findings if f.digits})
        if pairs:
            curves.append(Curve(label, [x for x, _ in pairs], [y for _, y in pairs], points=True))
    if not curves:
        return []
    required = [x for curve in curves for x in curve.x]
    least, most = min(required), max(required)
    ticks = [n for n in (1, 3, 10, 30, 100, 300, 1000) if least / 2 <= n <= 2 * most]
    diagonal = Curve("as many as required", [least, most], [least, most], style=_BLACK_SOLID)
    return [
        Plot("digits required", ylabel, [*curves, diagonal], _log_axis("x", ticks) | _log_axis("y", ticks))
    ]


def cancelled_digits(results: Results) -> list[Plot]:
    """How many digits cancel in Γ2 + Γ3, against the digits that were required."""
    findings = {
        "computed": findings_of(results, *COMPUTED_CANCELLATION),
        "proved": findings_of(results, *PROVED_CANCELLATION),
    }
    return _reached_against_required(findings, "digits that cancel in Γ2 + Γ3")


def agreement(results: Results) -> list[Plot]:
    """For every finding of the run, the digits of agreement against those that were required."""
    return _reached_against_required({"two routes to one number": results.findings}, "digits of agreement")


def _percent_apart(finding: Finding) -> float:
    """The difference of the two sides, in percent of the larger; NaN unless both are numbers or bounds other than 0."""
    try:
        ours, other = (float(text.split()[-1]) for text in (finding.value, finding.reference))
    except (ValueError, IndexError):
        return math.nan
    return 100 * abs(ours - other) / max(abs(ours), abs(other)) if ours and other else math.nan


def _label(entry: Entry) -> str:
    """The number of an entry, and the first place in the paper that it names."""
    first_place = re.split(",| and Fig", entry.cause.where)[0]
    return f"{entry.number}. {first_place}"


def _panel_of_differences(chosen: list[Entry]) -> list[Plot]:
    """A row for each entry whose sides are numbers, with a point at the difference of each of its findings."""
    rows = [entry for entry in chosen if any(_percent_apart(f) > 0 for f in entry.findings)]
    if not rows:
        return []
    curves = []
    for style, (kind, words) in enumerate(KINDS.items()):
        pairs = [
            (_percent_apart(f), -k) for k, row in enumerate(rows) if row.kind == kind for f in row.findings
        ]
        if pairs:
            curves.append(
                Curve(words, [x for x, _ in pairs], [y for _, y in pairs], points=True, style=style)
            )
    settings = _log_axis("x", (0.01, 0.1, 1, 10, 100)) | {
        "yticks": [-k for k in range(len(rows))],
        "yticklabels": [_label(row) for row in rows],
        # Room for the legend.
        "ylim": (-len(rows) - len(curves) + 0.2, 0.6),
        "xlim": (0.01, 300),
    }
    return [Plot("difference (%)", "", curves, settings)]


def differences_from_the_paper(results: Results) -> list[Plot]:
    """How far ours is from the paper in each entry of the audit: one panel for the errata, and one for the rest."""
    audit = entries(results)
    errata = [entry for entry in audit if entry.kind == "erratum"]
    others = [entry for entry in audit if entry.kind != "erratum"]
    return _panel_of_differences(errata) + _panel_of_differences(others)


def truncation_errors(results: Results) -> list[Plot]:
    """The relative error of a truncated sum against its order, with a curve for each table of convergence."""
    curves = [
        Curve(
            EXHIBITS[id].title,
            [int(row["N"]) for row in table.records()],
            [100 * abs(float(row["delta"])) for row in table.records()],
        )
        for id, table in results.tables.items()
        if id in EXHIBITS and {"N", "delta"} <= {*table.header}
    ]
    if not curves:
        return []
    limits = 1e-3, 1e5
    boundary = Curve(
        f"the model's predictions begin at N = {LAST_KNOWN_ORDER + 1}",
        [LAST_KNOWN_ORDER + 0.5] * 2,
        limits,
        style=_BLACK_DOTTED,
    )
    settings = _log_axis("y", [10.0**k for k in range(-3, 6)]) | {"ylim": limits, "xlim": (0, 35)}
    return [Plot("order N", "|1 - truncated/resummed| (%)", [*curves, boundary], settings)]
