"""Inputs and quantities as the paper writes them, for matplotlib."""

import re
from collections.abc import Mapping, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context

from precision_fapt.numerics.exact import rational
from precision_fapt.output.tables import one_line
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.table import QUANTITIES

_SYMBOLS = {name: f"${option.symbol}$" for name, option in OPTIONS.items() if option.symbol}
_UNITS = ("", "GeV", "GeV$^2$")
_COUPLINGS = {"a": "$a$", "alpha_s": r"$\alpha_s$", "alpha_s/pi": r"$\alpha_s/\pi$"}

#: A longer number is rounded, and any other longer input is cut.
_LONGEST_NUMBER = 12
_LONGEST_TEXT = 32
#: The characters in a line of a title, above the narrowest of our plots.
_TITLE_WIDTH = 52
_REAL = re.compile(r"-?[\d.]+(?:e-?\d+|/\d+)?")


def _unit(name: str) -> str:
    return _UNITS[OPTIONS[name].dimension] if name in OPTIONS else ""


def axis_label(name: str, is_negated: bool = False) -> str:
    """The label of the axis of an input, or of its negative."""
    sign = "$-$" if is_negated else ""
    unit = _unit(name)
    return f"{sign}{_SYMBOLS.get(name, name)}{unit and f' ({unit})'}"


AXIS_LABELS = {name: axis_label(name) for name in _SYMBOLS}


def differentiated(label: str, rows: Sequence[Mapping[str, str]]) -> str:
    """The label of an axis, with the derivative that the inputs of these rows ask for."""
    orders = {row.get("derivative", "0") for row in rows}
    if orders == {"0"}:
        return label
    order = orders.pop() if len(orders) == 1 else "k"
    return f"$d/dL$ {label}" if order == "1" else f"$(d/dL)^{{{order}}}$ {label}"


def quantity_label(quantity: str, rows: Sequence[Mapping[str, str]]) -> str:
    """The label of the axis of a quantity, given the inputs of each point of the plot."""
    record = QUANTITIES[quantity]
    label = record.label or quantity
    norm, *other_norms = {row.get("norm") for row in rows}
    if record.is_coupling and norm and not other_norms:
        label = _COUPLINGS[norm]
    return differentiated(label, rows)


def _relation(text: str) -> str:
    """What follows the symbol of an input: short, and with nothing that matplotlib would take for a formula."""
    if len(text) > _LONGEST_NUMBER and _REAL.fullmatch(text):
        number = rational(text)
        rounded = Context(prec=6, Emax=MAX_EMAX, Emin=MIN_EMIN).divide(number.numerator, number.denominator)
        return f"≈ {rounded:g}"
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - 1] + "…"
    return "= " + one_line(text).replace("$", r"\$")


def _assignment(name: str, text: str) -> str:
    return f"{_SYMBOLS.get(name, name)} {_relation(text)} {_unit(name)}".rstrip()


def assigned(inputs: Mapping[str, str]) -> str:
    """Inputs for a legend, as in ``$\\nu$ = 2, loops = 4``."""
    return ", ".join(_assignment(name, text) for name, text in inputs.items())


def _shown_length(text: str) -> int:
    """About how many characters are drawn for a text, if each symbol takes four."""
    return len(re.sub(r"(?<!\\)\$.*?\$", "xxxx", text))


def title(inputs: Mapping[str, str]) -> str:
    """Inputs for a title. Its lines are broken only between them, and so never inside a formula."""
    lines: list[str] = []
    for name, text in inputs.items():
        assignment = _assignment(name, text)
        if lines and _shown_length(f"{lines[-1]}, {assignment}") <= _TITLE_WIDTH:
            lines[-1] += f", {assignment}"
        else:
            lines.append(assignment)
    return ",\n".join(lines)
