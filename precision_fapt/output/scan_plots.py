"""The plots of `fapt eval`, `contours`, `converge` and `schemes`."""

import textwrap
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.value import size
from precision_fapt.output.notation import AXIS_LABELS, assigned, quantity_label
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.quantities.convergence import ModelledConvergence
from precision_fapt.quantities.formulas.images import GAMMA2, GAMMA3
from precision_fapt.quantities.grid import Grid

#: Positive numbers that span this factor get a logarithmic axis.
_WIDE = 200
#: A line through no more points than these also marks them.
_FEW = 12
#: An input of more characters is left out of a title.
_LONGEST_INPUT = 30

Records = Sequence[Mapping[str, Any]]


def scanned_input(grid: Grid, but: str = "") -> str:
    """The input to plot along: of the real ones, ``but`` for one, that with the most values."""
    real = (name for name in grid.varying if all(isinstance(x, Fraction | int) for x in grid.axes[name]))
    names = [name for name in real if name != but]
    if not names:
        raise InputError("--plot needs a grid of a real input, such as --L -5:10:61")
    return max(names, key=lambda name: len(grid.axes[name]))


def _scale(values: Sequence[float]) -> str:
    """The kind of axis that suits these values."""
    return "log" if min(values) > 0 and max(values) > _WIDE * min(values) else "linear"


def _title(inputs: Mapping[str, str]) -> str:
    short = {name: text for name, text in inputs.items() if len(text) <= _LONGEST_INPUT}
    return "\n".join(textwrap.wrap(assigned(short).replace(" = ", "\xa0=\xa0"), 85))


def _with_marks(line: Curve) -> list[Curve]:
    """The line, and its points if they are few."""
    marks = line._replace(label="", points=True)
    return [line, marks] if len(line.x) <= _FEW else [line]


def _fixed_inputs(records: Records) -> dict[str, str]:
    """The inputs that are the same in every record."""
    first = records[0]["inputs"]
    return {name: text for name, text in first.items() if all(r["inputs"].get(name) == text for r in records)}


def scan_plot(ylabel: str, records: Records, axis: str, columns: Mapping[str, str]) -> Plot:
    """A plot along the input ``axis``, with a curve for each field of ``columns`` and each value of the other inputs.

    ``columns`` gives each field its label.
    """
    fixed = _fixed_inputs(records)
    groups = defaultdict(list)
    for record in sorted(records, key=lambda record: Fraction(record["inputs"][axis])):
        others = {name: text for name, text in record["inputs"].items() if name != axis and name not in fixed}
        groups[assigned(others)].append(record)
    lines = [
        Curve(
            ", ".join(filter(None, (name, label))),
            [float(Fraction(r["inputs"][axis])) for r in rows],
            [float(r.get(field, 0)) for r in rows],
        )
        for label, rows in groups.items()
        for field, name in columns.items()
    ]
    settings = {
        "title": _title(fixed),
        "xscale": "linear" if axis == "L" else _scale([x for line in lines for x in line.x]),
        "yscale": _scale([y for line in lines for y in line.y]),
    }
    curves = [curve for k, line in enumerate(lines) for curve in _with_marks(line._replace(style=k))]
    return Plot(AXIS_LABELS.get(axis, axis), ylabel, curves, settings)


def values_plots(quantity: str, records: Records, axis: str) -> list[Plot]:
    """The plot of `fapt eval`: the value, or its real and its imaginary part."""
    is_complex = any("imag" in record for record in records)
    columns = {"value": "Re", "imag": "Im"} if is_complex else {"value": ""}
    return [scan_plot(quantity_label(quantity, _fixed_inputs(records)), records, axis, columns)]


def contour_plots(records: Records, axis: str) -> list[Plot]:
    """The three integrals, and the digits that cancel."""
    integrals = {record.name: record.label for record in (GAMMA2, GAMMA3)} | {"gap": "Landau cut"}
    return [
        scan_plot("integral", records, axis, integrals),
        scan_plot(r"digits that cancel in $\Gamma_2 + \Gamma_3$", records, axis, {"digits_cancelled": ""}),
    ]


def scheme_plots(records: Records, axis: str, scalar: bool) -> list[Plot]:
    """The three schemes against the order; or along a grid, at the last order. A grid of ξ makes bands."""
    last_order = records[-1]["inputs"]["order"]
    shown = [r for r in records if axis == "order" or r["inputs"]["order"] == last_order]
    columns = {name: name.upper() for name in ("fopt", "cipt", "fapt")}
    label = r"$R_S/\overline{m}^2$" if scalar else "$R$"
    if len({record["inputs"]["xi"] for record in records}) == 1:
        return [scan_plot(label, shown, axis, columns)]
    # At order 0 the vector channel has no scale, and its value 1 would dwarf the bands.
    return _scale_bands(label, [r for r in shown if r["inputs"]["order"] != "0"], axis, columns)


def _scale_bands(label: str, records: Records, axis: str, columns: Mapping[str, str]) -> list[Plot]:
    """Two plots: the band between the least and the greatest value on the grid of ξ, and its width."""
    groups = defaultdict(list)
    for record in records:
        groups[tuple((name, text) for name, text in record["inputs"].items() if name != "xi")].append(record)

    def plot(name: str, of: Callable[[list[Fraction]], Fraction]) -> Plot:
        rows = [
            {"inputs": dict(inputs)} | {field: of([Fraction(r[field]) for r in group]) for field in columns}
            for inputs, group in groups.items()
        ]
        return scan_plot(name, rows, axis, columns)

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


def convergence_plots(table: ModelledConvergence) -> list[Plot]:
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
    settings = {"yscale": "log", "title": _title(table.inputs)}
    return [
        Plot("$N$", "relative to the model's resummed sum", [curve for curve in curves if curve.x], settings)
    ]
