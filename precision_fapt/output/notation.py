"""Inputs and quantities as the paper writes them, for matplotlib."""

from collections.abc import Mapping

from precision_fapt.quantities.options.parameters import OPTIONS

_SYMBOLS = {name: parameter.symbol for name, parameter in OPTIONS.items() if parameter.symbol}
_UNITS = ("", " (GeV)", " (GeV$^2$)")

AXIS_LABELS = {name: f"${symbol}${_UNITS[OPTIONS[name].dimension]}" for name, symbol in _SYMBOLS.items()}

_QUANTITIES = {
    "alpha-s": r"$\alpha_s$",
    "rho": r"$\rho_\nu$",
    "euclidean": r"$\mathcal{A}_\nu$",
    "minkowski": r"$\mathfrak{A}_\nu$",
    **{f"gamma{k}": rf"$\Gamma_{k}$" for k in (2, 3, 4)},
    "higgs-width": r"$\Gamma_{H \to b\bar{b}}$ (GeV)",
    "adler": "$D_V$",
    "r-ratio": "$R$",
    "tau-moment": r"$\delta_0$",
    "lambda": r"$\Lambda$ (GeV)",
    "running-mass": r"$\overline{m}$ (GeV)",
    "invariant-mass": r"$\hat{m}$ (GeV)",
    "coefficient": "$d_n$",
    "moment": r"$\tilde{d}_n$",
    "generating-function": "$P$",
}
_COUPLINGS = {"a": "$a$", "alpha_s": r"$\alpha_s$", "alpha_s/pi": r"$\alpha_s/\pi$"}


def quantity_label(quantity: str, fixed: Mapping[str, str]) -> str:
    """Of the vertical axis."""
    return (
        _COUPLINGS.get(fixed.get("norm", ""), "$x$")
        if quantity == "coupling"
        else _QUANTITIES.get(quantity, quantity)
    )


def assigned(inputs: Mapping[str, str]) -> str:
    """``$\\nu$ = 2, loops = 4``."""
    return ", ".join(
        f"{f'${_SYMBOLS[name]}$' if name in _SYMBOLS else name} = {text}" for name, text in inputs.items()
    )
