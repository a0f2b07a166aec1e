"""The tables, the listing and the plots of the study of the user's own formula."""

from collections.abc import Iterable, Sequence

from precision_fapt.numerics.exact import spell
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.tables import Table

from . import wording
from .approach import Approach
from .cure import Cure
from .measuring import HARMLESS, Measurement, decades, digit_axes, digits_of
from .sides import short

#: The style of a solid black line.
_BLACK = 4
_ALLOWED = "what the rounded inputs allow"


def digits_table(measured: Iterable[Measurement]) -> Table:
    """A row for each call of the code."""
    rows = [
        [
            str(m.bits),
            spell(m.L),
            *(f"{x:.1f}" for x in (m.kept, m.lost, m.available - m.possible)),
            "" if m.answer.value else wording.said(m),
        ]
        for m in sorted(measured, key=lambda m: (m.bits, m.L))
    ]
    return Table(["bits", "L", "kept", "lost by the formula", "lost by the inputs", "failure"], rows)


def cure_tables(cures: Sequence[Cure]) -> dict[str, Table]:
    """A row for each cure, and one for each of its coefficients."""
    summaries = [
        [
            str(c.bits),
            spell(c.switch),
            str(c.degree),
            f"{c.kept:.1f}",
            *map(spell, c.reach),
            "".join(c.lines()),
        ]
        for c in cures
    ]
    terms = [[str(c.bits), str(power), text] for c in cures for power, text in enumerate(c.coefficients)]
    return {
        "cure": Table(["bits", "switch", "degree", "kept", "from L", "to L", "polynomial"], summaries),
        "taylor": Table(["bits", "power", "coefficient"], terms),
    }


def listing(cures: Sequence[Cure]) -> list[str]:
    """The polynomial of the lowest precision, under a line that says what it is."""
    if not cures:
        return []
    others = "; the table cure has the others" if len(cures) > 1 else ""
    return [
        f"The polynomial for {cures[0].bits} bits and |L| < {spell(cures[0].switch)}{others}:",
        *cures[0].lines(),
    ]


def _plot(approach: Approach, digits: int) -> Plot:
    """The digits against the distance, with the stated number, and what the rounding of L leaves if that is less."""
    curves = []
    for k, bits in enumerate(approach.measured):
        own = [m for m in approach.listed if m.bits == bits]
        x = [decades(approach.distance(m)) for m in own]
        curves.append(Curve(f"{bits} bits", x, [m.kept for m in own], points=True, style=k))
        if any(m.possible < m.available - HARMLESS for m in own):
            label = "" if any(curve.label == _ALLOWED for curve in curves) else _ALLOWED
            curves.append(Curve(label, x, [m.possible for m in own], style=_BLACK))
    ends = [decades(approach.side.nearest), decades(approach.side.farthest)]
    curves.append(Curve(f"{digits} digits", ends, [digits, digits], style=_BLACK + 1))
    top = max(digits, digits_of(approach.code.precisions[-1]))
    distance = "L - L_0" if approach.side.centre else "L"
    return Plot(rf"$\log_{{10}} |{distance}|$", "right digits", curves, digit_axes(approach.side.name, top))


def rates_table(approaches: Iterable[Approach]) -> Table:
    """The digits that are lost a decade, for each side and precision that shows a rate."""
    rows = [
        [approach.side.name, str(bits), f"{rate.per_decade:.2f}", short(rate.near), short(rate.far)]
        for approach in approaches
        for bits, rate in approach.rates.items()
    ]
    return Table(["side", "bits", "lost a decade", "nearest", "farthest"], rows)


def plots(approaches: Sequence[Approach], at_zero: Sequence[Measurement], digits: int) -> list[Plot]:
    """A plot for each side; if there is none, the digits at L = 0 itself."""
    if approaches:
        return [_plot(approach, digits) for approach in approaches]
    curve = Curve("L = 0", [m.bits for m in at_zero], [m.kept for m in at_zero], points=True)
    return [Plot("bits", "right digits", [curve])]
