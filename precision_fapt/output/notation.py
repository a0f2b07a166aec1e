"""Inputs and quantities as the paper writes them, for matplotlib."""

from collections.abc import Mapping

from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.table import QUANTITIES

_SYMBOLS = {name: f"${option.symbol}$" for name, option in OPTIONS.items() if option.symbol}
_UNITS = ("", " (GeV)", " (GeV$^2$)")

AXIS_LABELS = {name: symbol + _UNITS[OPTIONS[name].dimension] for name, symbol in _SYMBOLS.items()}

_COUPLINGS = {"a": "$a$", "alpha_s": r"$\alpha_s$", "alpha_s/pi": r"$\alpha_s/\pi$"}


def quantity_label(quantity: str, fixed: Mapping[str, str]) -> str:
    """The label of the axis of a quantity, given the inputs that are the same all over the plot."""
    record = QUANTITIES[quantity]
    if record.is_coupling and "norm" in fixed:
        return _COUPLINGS[fixed["norm"]]
    return record.label or quantity


def assigned(inputs: Mapping[str, str]) -> str:
    """Inputs for a title or a legend, as in ``$\\nu$ = 2, loops = 4``."""
    return ", ".join(f"{_SYMBOLS.get(name, name)} = {text}" for name, text in inputs.items())
