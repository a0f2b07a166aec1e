"""The four parts of ``fapt study small-L``."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from precision_fapt.output.studies import Study
from precision_fapt.quantities.options.parameters import choice

from . import (
    contour_study,
    fopt_study,
    formula_study,
    inputs,
    truncation_study,
)
from .formulas import PRECISIONS, working_bits


def tasks(
    only: Sequence[str] = (),
    nu: Any = inputs.NU,
    nf: Any = 3,
    loops: Any = inputs.LOOPS,
    L: Any = None,
    precisions: Any = PRECISIONS,
    **run: Any,
) -> list[Callable[[], Study]]:
    """The chosen studies, ready to run in any process. Bad input is refused here, before any work."""
    nu, nf, loops = inputs.power(nu), inputs.flavours(nf), inputs.loop_orders(loops)
    L, bits = None if L is None else inputs.logarithms(L), [f"{bits}b" for bits in working_bits(precisions)]
    parts: dict[str, Callable[[], Study]] = {
        "formulas": partial(formula_study, nu, L, bits),
        "contours": partial(contour_study, nu, nf, loops, L, **run),
        "fopt": partial(fopt_study, nu, nf, loops),
        "truncation": partial(truncation_study, nu, nf, loops, L, **run),
    }
    return [parts[name] for name in dict.fromkeys(choice(*parts)(name, "--only") for name in only or parts)]
