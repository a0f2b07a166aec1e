"""Figures as plain data, and their drawing. The same data give the same bytes."""

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

#: Okabe and Ito's colours, which survive colour blindness. Line styles differ as well.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9")
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "osD^vPX"
_HATCHES = ("", "///", "\\\\\\")


class Curve(NamedTuple):
    """A line, or ``points`` alone, or a band if it has an ``upper`` edge.

    Curves of the same ``style`` share a colour; by default each has its own.
    """

    label: str
    x: Sequence[Any]
    y: Sequence[Any]
    upper: Sequence[Any] | None = None
    points: bool = False
    style: int | None = None
    #: An arrow head stands on the way to each of these points.
    arrows: Sequence[int] = ()


class Plot(NamedTuple):
    """One pair of axes. ``settings`` go to matplotlib's ``Axes.set``."""

    xlabel: str
    ylabel: str
    curves: Sequence[Curve]
    settings: dict[str, Any] | None = None


def _draw(axes: Any, plot: Plot) -> None:
    for index, curve in enumerate(plot.curves):
        k = index if curve.style is None else curve.style
        x, y = [float(value) for value in curve.x], [float(value) for value in curve.y]
        look = {"color": _COLOURS[k % len(_COLOURS)], "label": curve.label or None}
        if curve.upper is not None:
            upper = [float(value) for value in curve.upper]
            axes.fill_between(x, y, upper, alpha=0.45, hatch=_HATCHES[k % len(_HATCHES)], **look)
        elif curve.points:
            size = 4.5 if len(x) < 200 else 1.5
            axes.plot(x, y, _MARKERS[k % len(_MARKERS)], markersize=size, rasterized=len(x) > 2000, **look)
        else:
            axes.plot(x, y, linestyle=_DASHES[k % len(_DASHES)], linewidth=1.6, **look)
        for j in curve.arrows:
            head = {
                "arrowstyle": "-|>",
                "color": look["color"],
                "mutation_scale": 16,
                "shrinkA": 0,
                "shrinkB": 0,
            }
            tip = (x[j - 1] + x[j]) / 2, (y[j - 1] + y[j]) / 2
            axes.annotate("", tip, (x[j - 1], y[j - 1]), arrowprops=head | {"linewidth": 0})
    axes.set(xlabel=plot.xlabel, ylabel=plot.ylabel, **(plot.settings or {}))
    axes.title.set_fontsize(9)
    if axes.get_xscale() == "linear" and "xticks" not in (plot.settings or {}):
        axes.locator_params(axis="x", integer=all(float(x).is_integer() for c in plot.curves for x in c.x))
    axes.grid(alpha=0.25)
    if any(curve.label for curve in plot.curves):
        axes.legend(fontsize=8, framealpha=0.85)


def draw(plots: Sequence[Plot], form: str = "svg") -> bytes:
    """The plots side by side, two to a row, as an SVG, PNG or PDF file."""
    import matplotlib.style
    from matplotlib.figure import Figure

    columns, rows = min(len(plots), 2), (len(plots) + 1) // 2
    with matplotlib.style.context(["default", {"svg.hashsalt": "fapt", "font.size": 10}]):
        figure = Figure(figsize=(6 if columns == 1 else 9.6, 3.7 * rows), layout="constrained")
        for position, plot in enumerate(plots, 1):
            _draw(figure.add_subplot(rows, columns, position), plot)
        undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}.get(form)
        content = io.BytesIO()
        figure.savefig(content, format=form, dpi=130, metadata=undated)
    return content.getvalue()
