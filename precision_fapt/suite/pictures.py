"""The figures that are drawn from the findings of a run."""

import math
from contextlib import suppress

from precision_fapt.output.plots import Curve, Plot, draw
from precision_fapt.suite.conclusions import audited, passed
from precision_fapt.suite.results import Results

#: Smaller differences from a printed number are drawn here.
_FLOOR = 1e-5


def _digits(results: Results, groups: dict[str, tuple[str, ...]], ylabel: str) -> Plot | None:
    curves = []
    for label, ids in groups.items():
        if pairs := sorted({(int(f.required), int(f.digits)) for f in passed(results, *ids) if f.digits}):
            curves.append(Curve(label, [x for x, _ in pairs], [y for _, y in pairs], points=True))
    if not curves:
        return None
    ends = [f(x for curve in curves for x in curve.x) for f in (min, max)]
    ticks = [n for n in (1, 3, 10, 30, 100, 300, 1000) if ends[0] / 2 <= n <= 2 * ends[1]]
    axes = {"scale": "log", "ticks": ticks, "ticklabels": ticks}
    settings = {axis + name: value for axis in "xy" for name, value in axes.items()}
    return Plot(
        "digits asked for", ylabel, [*curves, Curve("as many as asked for", ends, ends, style=4)], settings
    )


def _misses(results: Results) -> Plot | None:
    points: dict[str, list[tuple[int, float]]] = {"pass": [], "erratum": [], "unreproduced": []}
    for k, (_, finding) in enumerate(audited(results, *points)):
        with suppress(ValueError, ZeroDivisionError):
            if math.isfinite(miss := abs(float(finding.value) / float(finding.reference) - 1)):
                points[finding.verdict].append((k, max(miss, _FLOOR)))
    names = {"pass": "reproduced", "erratum": "erratum", "unreproduced": "not reproduced"}
    curves = [
        Curve(names[verdict], [k for k, _ in found], [miss for _, miss in found], points=True, style=style)
        for style, (verdict, found) in enumerate(points.items())
        if found
    ]
    settings = {"yscale": "log", "xticks": []}
    return (
        Plot("printed numbers, in the order of the audit", "relative difference", curves, settings)
        if curves
        else None
    )


def pictures(results: Results) -> dict[str, str]:
    """Each as SVG, if the run has its findings."""
    cancelling = {
        "estimated": ("contours/cancellation", "contours/precisions"),
        "proved": ("certified/cancellation",),
    }
    plots = {
        "run/cancelled": _digits(results, cancelling, r"digits that cancel in $\Gamma_2 + \Gamma_3$"),
        "run/misses": _misses(results),
        "run/agreement": _digits(results, {"two routes to one number": ("",)}, "digits of agreement"),
    }
    return {id: draw([plot]).decode() for id, plot in plots.items() if plot}
