"""The list of quantities. One that stands here is in `evaluate`, `scan`, `fapt eval`, `compare` and `hunt`."""

import difflib
from typing import Any, TypeAlias

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities.formulas import coefficients, images, observables, running, series, timelike
from precision_fapt.quantities.formulas.record import Quantity

#: The record of a quantity, whatever its arguments.
AnyQuantity: TypeAlias = Quantity[*tuple[Any, ...]]

_IN_ORDER: list[AnyQuantity] = [
    running.ALPHA_S,
    running.COUPLING,
    images.RHO,
    images.EUCLIDEAN,
    images.MINKOWSKI,
    images.GAMMA2,
    images.GAMMA3,
    images.GAMMA4,
    images.LANDAU_CUT,
    images.FOPT,
    series.SUM,
    observables.HIGGS_WIDTH,
    observables.ADLER,
    observables.R_RATIO,
    timelike.TAU_MOMENT,
    timelike.SCHEME_SUM,
    running.LANDAU_POINT,
    running.LAMBDA,
    running.LAMBDA_FROM_R,
    running.RUNNING_MASS,
    running.INVARIANT_MASS,
    running.POLE_MASS,
    coefficients.COEFFICIENT,
    coefficients.MOMENT,
    coefficients.GENERATING_FUNCTION,
    coefficients.FIT,
]
QUANTITIES = {record.name: record for record in _IN_ORDER}

#: The names of those with a truncated and a resummed form.
SERIES = tuple(name for name, record in QUANTITIES.items() if record.is_series)
#: What to ask for in place of the name of a scheme.
_MEANT_BY_SCHEME = {"cipt": "gamma2", "fapt": "minkowski, or euclidean", "apt": "minkowski, or euclidean"}


def quantity(name: str) -> AnyQuantity:
    """The record of this name, or an InputError that suggests another."""
    if isinstance(name, str) and name in QUANTITIES:
        return QUANTITIES[name]
    typed = str(name).lower()
    if typed in _MEANT_BY_SCHEME:
        raise InputError(
            f"{typed.upper()} is the quantity {_MEANT_BY_SCHEME[typed]}; fapt schemes compares the schemes"
        )
    close = difflib.get_close_matches(typed, QUANTITIES, 1)
    advice = f"did you mean {close[0]}?" if close else f"choose from {', '.join(QUANTITIES)}"
    raise InputError(f"unknown quantity {quoted(name)}; {advice}")
