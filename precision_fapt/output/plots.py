"""Figures as plain data, and their drawing. The same data give the same bytes."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from mpmath import mp

#: Okabe and Ito's colours, which survive colour blindness. Line styles differ as well.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9")
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "osD^vPX"
_HATCHES = ("", "///", "\\\\\\")
#: From this many points on, their marks are small.
_MANY_POINTS = 200
#: More points than these are drawn as pixels, which keeps an SVG or a PDF small.
_MOST_VECTOR_POINTS = 2000
#: The entries of a legend that fit in a plot, and beside it.
_MOST_LABELS_INSIDE = 12
_MOST_LABELS = 21
#: A logarithmic axis is short if its ends differ by less than this factor.
_SHORT_AXIS = 100
#: matplotlib works in doubles, and needs room beyond the numbers for its margins and ticks.
_SMALLEST, _LARGEST = 1e-150, 1e150
#: The fields of a curve that each axis shows.
_FIELDS = {"x": ("x",), "y": ("y", "upper")}


class Curve(NamedTuple):
    """A line, or ``points`` alone, or a band if it has an ``upper`` edge.

    Curves of the same ``style`` share a colour; by default each has its own.
    A number beyond the range of doubles must be an mpf.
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

    def with_settings(self, **settings: Any) -> "Plot":
        """The same plot with more settings."""
        return self._replace(settings=(self.settings or {}) | settings)


def _size(number: Any) -> Any:
    """|number| as a double, unless it is an mpf, which may not fit into one."""
    return abs(number if isinstance(number, mp.mpf) else float(number))


def _are_out_of_range(numbers: Sequence[Any], scale: str) -> bool:
    """Whether an axis cannot show these numbers. A linear one shows a tiny number truly, as 0, beside a larger one."""
    sizes = [size for size in map(_size, numbers) if 0 < size < math.inf]
    if not sizes:
        return False
    smallest = min(sizes) if scale == "log" else max(sizes)
    return bool(smallest < _SMALLEST or max(sizes) > _LARGEST)


def _columns(curve: Curve, axis: str) -> dict[str, Any]:
    """The numbers of a curve that an axis shows, by their field."""
    return {field: getattr(curve, field) for field in _FIELDS[axis] if getattr(curve, field) is not None}


def _in_logarithms(curve: Curve, axis: str) -> Curve:
    columns = _columns(curve, axis)
    for field, numbers in columns.items():
        columns[field] = [float(mp.log10(_size(number))) for number in numbers]
    return curve._replace(**columns)


def _within_range(plot: Plot, axis: str) -> Plot:
    """The plot itself; or, if its numbers on the ``axis`` are too large or too small, one of their logarithms."""
    settings = dict(plot.settings or {})
    columns = (column for curve in plot.curves for column in _columns(curve, axis).values())
    numbers = [number for column in columns for number in column]
    scale = settings.pop(f"{axis}scale", "linear")
    limits = [limit for limit in settings.pop(f"{axis}lim", ()) if limit is not None]
    if not (_are_out_of_range(numbers, scale) or _are_out_of_range(limits, scale)):
        return plot
    curves = [_in_logarithms(curve, axis) for curve in plot.curves]
    shown = getattr(plot, f"{axis}label")
    label = rf"$\log_{{10}}$ | {shown} |" + ("\nzeros are left out" if 0 in numbers else "")
    labels: dict[str, Any] = {f"{axis}label": label}
    return plot._replace(curves=curves, settings=settings, **labels)


def _draw_arrow_head(axes: Any, start: tuple[float, float], end: tuple[float, float], colour: str) -> None:
    """Halfway from one point of a curve to the next."""
    tip = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
    head = {
        "arrowstyle": "-|>",
        "color": colour,
        "mutation_scale": 16,
        "shrinkA": 0,
        "shrinkB": 0,
        "linewidth": 0,
    }
    axes.annotate("", tip, start, arrowprops=head)


def _draw_curve(axes: Any, curve: Curve, style: int) -> None:
    x = [float(value) for value in curve.x]
    y = [float(value) for value in curve.y]
    colour = _COLOURS[style % len(_COLOURS)]
    look = {"color": colour, "label": curve.label or None}
    if curve.upper is not None:
        upper = [float(value) for value in curve.upper]
        axes.fill_between(x, y, upper, alpha=0.45, hatch=_HATCHES[style % len(_HATCHES)], **look)
    elif curve.points:
        size = 4.5 if len(x) < _MANY_POINTS else 1.5
        marker = _MARKERS[style % len(_MARKERS)]
        axes.plot(x, y, marker, markersize=size, rasterized=len(x) > _MOST_VECTOR_POINTS, **look)
    else:
        axes.plot(x, y, linestyle=_DASHES[style % len(_DASHES)], linewidth=1.6, **look)
    for j in curve.arrows:
        _draw_arrow_head(axes, (x[j - 1], y[j - 1]), (x[j], y[j]), colour)


def _draw_legend(axes: Any) -> None:
    """A short legend stands in the plot and a long one beside it. A very long one names only some of the curves."""
    handles, labels = axes.get_legend_handles_labels()
    if len(labels) <= _MOST_LABELS_INSIDE:
        axes.legend(fontsize=8, framealpha=0.85)
        return
    step = math.ceil(len(labels) / _MOST_LABELS)
    legend = axes.legend(
        handles[::step],
        labels[::step],
        title=f"1 in {step} curves" if step > 1 else None,
        title_fontsize=6,
        fontsize=6,
        loc="center left",
        bbox_to_anchor=(1, 0.5),
    )
    figure = axes.figure
    figure.set_figwidth(figure.get_figwidth() + legend.get_window_extent().width / figure.dpi)


def _number_a_short_logarithmic_axis(axes: Any) -> None:
    """Within a decade or so, matplotlib's own labels, such as 3×10⁰, run into each other."""
    from matplotlib.ticker import AutoLocator, LogLocator, NullFormatter

    left, right = axes.get_xlim()
    if right < _SHORT_AXIS * left:
        has_a_decade = right > 10 * left
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)) if has_a_decade else AutoLocator())
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter(NullFormatter())


def _draw(axes: Any, plot: Plot) -> None:
    for axis in _FIELDS:
        plot = _within_range(plot, axis)
    for index, curve in enumerate(plot.curves):
        _draw_curve(axes, curve, index if curve.style is None else curve.style)
    settings = dict(plot.settings or {})
    if "ylim" in settings:
        settings["ylim"] = [limit if limit is None else float(limit) for limit in settings["ylim"]]
    axes.set(xlabel=plot.xlabel, ylabel=plot.ylabel, **settings)
    axes.title.set_fontsize(9)
    if axes.get_xscale() == "linear" and "xticks" not in settings:
        axes.locator_params(axis="x", integer=all(float(x).is_integer() for c in plot.curves for x in c.x))
    if axes.get_xscale() == "log":
        _number_a_short_logarithmic_axis(axes)
    axes.grid(alpha=0.25)
    if any(curve.label for curve in plot.curves):
        _draw_legend(axes)


def _with_short_coordinates(svg: bytes) -> bytes:
    """Positions to a hundredth of a point. matplotlib writes six decimals, which only lengthen the file."""

    def shortened(attribute: re.Match[bytes]) -> bytes:
        return re.sub(rb"(\.\d\d)\d+", rb"\1", attribute[0])

    return re.sub(rb' [xyd]="[-\d.\sMLCQz]*"', shortened, svg)


def draw(plots: Sequence[Plot], form: str = "svg") -> bytes:
    """The plots side by side, two to a row, as an SVG, PNG or PDF file."""
    import matplotlib.style
    from matplotlib.figure import Figure

    columns = min(len(plots), 2)
    rows = (len(plots) + 1) // 2
    with matplotlib.style.context(["default", {"svg.hashsalt": "fapt", "font.size": 10}]):
        figure = Figure(figsize=(6 if columns == 1 else 9.6, 3.7 * rows), layout="constrained")
        for position, plot in enumerate(plots, 1):
            _draw(figure.add_subplot(rows, columns, position), plot)
        undated = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}.get(form)
        content = io.BytesIO()
        figure.savefig(content, format=form, dpi=130, metadata=undated)
    return _with_short_coordinates(content.getvalue()) if form == "svg" else content.getvalue()
