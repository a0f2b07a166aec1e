"""The figures that are drawn from the findings of a run."""

import math
import re
from collections.abc import Sequence

from precision_fapt.output.plots import Curve, Plot, draw
from precision_fapt.suite.conclusions import Entry, entries
from precision_fapt.suite.findings import KINDS, Finding
from precision_fapt.suite.registry import EXHIBITS
from precision_fapt.suite.results import Results

#: The last order at which the coefficients of the Adler functions have been calculated.
LAST_KNOWN = 4


def _log_axis(axis: str, ticks: Sequence[float]) -> dict[str, object]:
    """With plain labels: matplotlib takes longer to typeset powers of ten than to draw the rest."""
    return {f"{axis}scale": "log", f"{axis}ticks": ticks, f"{axis}ticklabels": [f"{x:g}" for x in ticks]}


def _digits(groups: dict[str, list[Finding]], ylabel: str) -> list[Plot]:
    curves = []
    for label, findings in groups.items():
        # On a logarithmic axis, no digit at all is drawn as half of one.
        if pairs := sorted({(int(f.required), int(f.digits) or 0.5) for f in findings if f.digits}):
            curves.append(Curve(label, [x for x, _ in pairs], [y for _, y in pairs], points=True))
    if not curves:
        return []
    ends = [f(x for curve in curves for x in curve.x) for f in (min, max)]
    ticks = [n for n in (1, 3, 10, 30, 100, 300, 1000) if ends[0] / 2 <= n <= 2 * ends[1]]
    line = Curve("as many as required", ends, ends, style=4)
    return [Plot("digits required", ylabel, [*curves, line], _log_axis("x", ticks) | _log_axis("y", ticks))]


def _miss(finding: Finding) -> float:
    """In percent of the larger side; NaN unless both are numbers or bounds, and neither is zero."""
    try:
        ours, other = (float(text.split()[-1]) for text in (finding.value, finding.reference))
    except (ValueError, IndexError):
        return math.nan
    return 100 * abs(ours - other) / max(abs(ours), abs(other)) if ours and other else math.nan


def _misses(chosen: list[Entry]) -> list[Plot]:
    rows = [entry for entry in chosen if any(_miss(f) > 0 for f in entry.findings)]
    curves = []
    for style, (kind, words) in enumerate(KINDS.items()):
        if found := [(_miss(f), -k) for k, row in enumerate(rows) if row.kind == kind for f in row.findings]:
            curves.append(
                Curve(words, [x for x, _ in found], [y for _, y in found], points=True, style=style)
            )
    settings = _log_axis("x", (0.01, 0.1, 1, 10, 100)) | {
        "yticks": [-k for k in range(len(rows))],
        "yticklabels": [f"{row.number}. {re.split(',| and Fig', row.cause.where)[0]}" for row in rows],
        # Room for the legend.
        "ylim": (-len(rows) - len(curves) + 0.2, 0.6),
        "xlim": (0.01, 300),
    }
    return [Plot("difference (%)", "", curves, settings)] if rows else []


def _overview(results: Results) -> list[Plot]:
    curves = [
        Curve(
            EXHIBITS[id].title,
            [int(row["N"]) for row in table.records()],
            [100 * abs(float(row["delta"])) for row in table.records()],
        )
        for id, table in results.tables.items()
        if id in EXHIBITS and {"N", "delta"} <= {*table.header}
    ]
    limits = 1e-3, 1e5
    start = Curve(
        f"the model's predictions begin at N = {LAST_KNOWN + 1}", [LAST_KNOWN + 0.5] * 2, limits, style=11
    )
    settings = _log_axis("y", [10.0**k for k in range(-3, 6)]) | {"ylim": limits, "xlim": (0, 35)}
    return [Plot("order N", "|1 - truncated/resummed| (%)", [*curves, start], settings)] if curves else []


def pictures(results: Results) -> dict[str, str]:
    """Each as SVG, if the run has its findings."""

    def findings(*ids: str) -> list[Finding]:
        return [f for outcome in results.checks if not ids or outcome.id in ids for f in outcome.findings]

    cancelling = {
        "computed": findings("contours/cancellation", "contours/precisions"),
        "proved": findings("certified/cancellation"),
    }
    audit = entries(results)
    plots = {
        "run/cancelled": _digits(cancelling, "digits that cancel in Γ2 + Γ3"),
        "run/overview": _overview(results),
        "run/misses": _misses([entry for entry in audit if entry.kind == "erratum"])
        + _misses([entry for entry in audit if entry.kind != "erratum"]),
        "run/agreement": _digits({"two routes to one number": findings()}, "digits of agreement"),
    }
    return {id: draw(panels).decode() for id, panels in plots.items() if panels}
