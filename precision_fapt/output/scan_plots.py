"""The plots of `fapt eval`, `contours`, `converge` and `schemes`."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.errors import InputError
from precision_fapt.numerics.value import size
from precision_fapt.output.notation import assigned, axis_label, differentiated, quantity_label, title
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.values import fixed_inputs
from precision_fapt.quantities.convergence import ModelledConvergence
from precision_fapt.quantities.formulas.images import GAMMA2, GAMMA3
from precision_fapt.quantities.grid import Grid

#: Positive numbers that span this factor get a logarithmic axis.
_WIDE = 200
#: A line through no more points than these also marks them.
_FEW = 12

Records = Sequence[Mapping[str, Any]]


class PlotInputs(NamedTuple):
    """The input that a plot runs along, and those that its title and its legend may name."""

    axis: str
    given: Collection[str]
    is_logarithmic: bool = False

    @classmethod
    def of(cls, grid: Grid, but: Collection[str] = ()) -> "PlotInputs":
        """Along the real input with the most values, ``but`` for some."""
        real = (name for name in grid.varying if all(isinstance(x, Fraction | int) for x in grid.axes[name]))
        names = [name for name in real if name not in but]
        if not names:
            raise InputError("--plot needs a grid of a real input, such as --L -5:10:61")
        axis = max(names, key=lambda name: len(grid.axes[name]))
        return cls(axis, list(grid.axes), axis in grid.logarithmic)

    def named(self, inputs: Mapping[str, str]) -> dict[str, str]:
        """Those of the inputs that were given."""
        return {name: text for name, text in inputs.items() if name in self.given}


def _inputs_of(records: Records) -> list[Mapping[str, str]]:
    return [record["inputs"] for record in records]


def _number(text: Any) -> Any:
    """A field of a record as an mpf, since it may be too large or too small for a double."""
    return mp.convert(text)


def _scale(values: Sequence[Any]) -> str:
    """The kind of axis that suits these values."""
    return "log" if min(values) > 0 and max(values) > _WIDE * min(values) else "linear"


def _with_marks(line: Curve) -> list[Curve]:
    """The line, and its points if they are few."""
    marks = line._replace(label="", points=True)
    return [line, marks] if len(line.x) <= _FEW else [line]


def scan_plot(ylabel: str, records: Records, inputs: PlotInputs, columns: Mapping[str, str]) -> Plot:
    """A plot with a curve for each field of ``columns`` and each value of the inputs other than the axis.

    ``columns`` gives each field its label. A negative logarithmic grid of L is drawn against -L.
    """
    axis = inputs.axis
    fixed = fixed_inputs(records)
    sign = -1 if inputs.is_logarithmic and Fraction(records[0]["inputs"][axis]) < 0 else 1
    groups = defaultdict(list)
    for record in sorted(records, key=lambda record: Fraction(record["inputs"][axis])):
        named = inputs.named(record["inputs"]).items()
        groups[tuple((name, text) for name, text in named if name != axis and name not in fixed)].append(
            record
        )
    lines = [
        Curve(
            ", ".join(filter(None, (name, assigned(dict(others))))),
            [sign * _number(r["inputs"][axis]) for r in rows],
            [_number(r.get(field, 0)) for r in rows],
        )
        for others, rows in groups.items()
        for field, name in columns.items()
    ]
    usual_scale = "linear" if axis == "L" else _scale([x for line in lines for x in line.x])
    settings = {
        "title": title(inputs.named(fixed)),
        "xscale": "log" if inputs.is_logarithmic else usual_scale,
        "yscale": _scale([y for line in lines for y in line.y]),
    }
    curves = [curve for k, line in enumerate(lines) for curve in _with_marks(line._replace(style=k))]
    return Plot(axis_label(axis, is_negated=sign < 0), ylabel, curves, settings)


def values_plots(quantity: str, records: Records, inputs: PlotInputs) -> list[Plot]:
    """The plot of `fapt eval`: the value, or its real and its imaginary part."""
    is_complex = any("imag" in record for record in records)
    columns = {"value": "Re", "imag": "Im"} if is_complex else {"value": ""}
    return [scan_plot(quantity_label(quantity, _inputs_of(records)), records, inputs, columns)]


def contour_plots(records: Records, inputs: PlotInputs) -> list[Plot]:
    """The three integrals, and the digits that cancel."""
    integrals = {record.name: record.label for record in (GAMMA2, GAMMA3)} | {"gap": "Landau cut"}
    return [
        scan_plot(differentiated("integral", _inputs_of(records)), records, inputs, integrals),
        scan_plot(r"digits that cancel in $\Gamma_2 + \Gamma_3$", records, inputs, {"digits_cancelled": ""}),
    ]


def scheme_plots(records: Records, inputs: PlotInputs, scalar: bool) -> list[Plot]:
    """The three schemes against the order; or along a grid, at the last order. A grid of ξ makes bands."""
    last_order = records[-1]["inputs"]["order"]
    shown = [r for r in records if inputs.axis == "order" or r["inputs"]["order"] == last_order]
    columns = {name: name.upper() for name in ("fopt", "cipt", "fapt")}
    label = r"$R_S/\overline{m}^2$" if scalar else "$R$"
    if len({record["inputs"]["xi"] for record in records}) == 1:
        return [scan_plot(label, shown, inputs, columns)]
    # At order 0 the vector channel has no scale, and its value 1 would dwarf the bands.
    return _scale_bands(label, [r for r in shown if r["inputs"]["order"] != "0"], inputs, columns)


def _scale_bands(label: str, records: Records, inputs: PlotInputs, columns: Mapping[str, str]) -> list[Plot]:
    """Two plots: the band between the least and the greatest value on the grid of ξ, and its width."""
    groups = defaultdict(list)
    for record in records:
        groups[tuple((name, text) for name, text in record["inputs"].items() if name != "xi")].append(record)

    def plot(name: str, of: Callable[[list[Fraction]], Fraction]) -> Plot:
        rows = [
            {"inputs": dict(others)} | {field: of([Fraction(r[field]) for r in group]) for field in columns}
            for others, group in groups.items()
        ]
        return scan_plot(name, rows, inputs, columns)

    low, high = (plot(label, edge) for edge in (min, max))
    bands = [
        curve._replace(upper=top.y)
        for curve, top in zip(low.curves, high.curves, strict=True)
        if not curve.points
    ]
    ratios = sorted(float(Fraction(record["inputs"]["xi"])) for record in records)
    width = plot(
        rf"width of the band, ${ratios[0]:.3g} \leq \xi \leq {ratios[-1]:.3g}$", lambda y: max(y) - min(y)
    )
    return [low._replace(curves=bands), width]


def convergence_plots(table: ModelledConvergence, inputs: PlotInputs) -> list[Plot]:
    """The error of each truncation, with the terms of the model set apart, and its spread."""
    orders = [order.n for order in table.orders]
    end = table.calculated_to + 1
    misses = [size(order.delta.value) for order in table.orders]
    curves = [
        Curve(
            rf"$|\Delta_N|$, calculated or given terms ($N \leq {end - 1}$)",
            orders[:end],
            misses[:end],
            points=True,
        ),
        Curve(r"$|\Delta_N|$, with the model's terms", orders[end:], misses[end:], points=True),
        Curve(
            r"accuracy: $|\Delta_N|$, or the next term if larger",
            orders,
            [order.accuracy for order in table.orders],
        ),
    ]
    if table.model_spread:
        curves.append(Curve("spread of the models", [0, orders[-1]], [table.model_spread] * 2))
    settings = {"yscale": "log", "title": title(inputs.named(table.inputs))}
    return [
        Plot("$N$", "relative to the model's resummed sum", [curve for curve in curves if curve.x], settings)
    ]


def _truncation_errors(records: Records, inputs: PlotInputs) -> Plot:
    """Δ_N in per cent; or its size on a logarithmic axis, where one order would dwarf another."""
    peaks: dict[str, Any] = defaultdict(int)
    for record in records:
        order = record["inputs"]["order"]
        peaks[order] = max(peaks[order], abs(_number(record["delta"])))
    if inputs.axis != "order" and _scale(list(peaks.values())) == "linear":
        per_cent = [{**record, "delta": 100 * _number(record["delta"])} for record in records]
        return scan_plot(r"$\Delta_N$ (%), against the model's sum", per_cent, inputs, {"delta": ""})
    sizes = [{**record, "delta": abs(_number(record["delta"]))} for record in records]
    plot = scan_plot(r"$|\Delta_N|$, against the model's sum", sizes, inputs, {"delta": ""})
    return plot.with_settings(yscale="log")


def convergence_grid_plots(quantity: str, records: Records, inputs: PlotInputs) -> list[Plot]:
    """Along a grid, Δ_N and the sums for each order from 1 on, as in Figs. 4 and 7 of arXiv:1004.4125."""
    if inputs.axis == "order":
        return [_truncation_errors(records, inputs)]
    truncated = [record for record in records if record["inputs"]["order"] != "0"]
    resummed = [
        {"inputs": record["inputs"] | {"order": "∞"}, "partial_sum": record["resummed"]}
        for record in records
        if record["inputs"]["order"] == "0"
    ]
    label = quantity_label(quantity, _inputs_of(records))
    # The resummed sums come last, so that each order has the same colour in both plots.
    sums = scan_plot(label, [*truncated, *resummed], inputs, {"partial_sum": ""})
    near = [_number(record["partial_sum"]) for record in records if abs(_number(record["delta"])) < 1]
    if near and any(abs(_number(record["delta"])) > 1 for record in truncated):
        # The orders that have diverged would flatten all the others.
        near += [_number(record["partial_sum"]) for record in resummed]
        sums = sums.with_settings(yscale="linear", ylim=(min(near), max(near)))
    return [_truncation_errors(truncated, inputs), sums]
