"""The parts of ``fapt study small-L``: the user's own formula, and our four."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.output.studies import Study
from precision_fapt.quantities.options.parameters import choice, flag

from . import contour_study, fopt_study, formula_study, inputs, truncation_study
from .own import own_task

_OURS = ("formulas", "contours", "fopt", "truncation")
#: The options that our four take.
_SHARED = ("nu", "nf", "loops", "L", "precisions", "engine")


def _our_tasks(
    nu: Any = inputs.NU,
    nf: Any = 3,
    loops: Any = inputs.LOOPS,
    L: Any = None,
    precisions: Any = inputs.PRECISIONS,
    **run: Any,
) -> dict[str, Callable[[], Study]]:
    nu = inputs.power(nu)
    nf = inputs.flavours(nf)
    loops = inputs.loop_orders(loops)
    L = None if L is None else inputs.logarithms(L)
    bits = [f"{bits}b" for bits in inputs.working_bits(precisions)]
    return {
        "formulas": partial(formula_study, nu, L, bits),
        "contours": partial(contour_study, nu, nf, loops, L, **run),
        "fopt": partial(fopt_study, nu, nf, loops),
        "truncation": partial(truncation_study, nu, nf, loops, L, **run),
    }


def tasks(only: Sequence[str] = (), dps: int = 15, **given: Any) -> list[Callable[[], Study]]:
    """The chosen studies, ready to run in any process. Bad input is refused here, before any work.

    With a code of the user's that is its study, and those of ours that ``only`` names.
    """
    chosen = list(dict.fromkeys(choice("own", *_OURS)(name, "--only") for name in only))
    found = []
    if "own" in chosen or {"function", "run"} & given.keys():
        found.append(own_task(**given))
    elif unused := [name for name in given if name not in _SHARED]:
        raise InputError(
            f"{flag(unused[0])} belongs to the study of your own formula; give --function or --run"
        )
    elif not chosen:
        chosen = list(_OURS)
    if names := [name for name in chosen if name != "own"]:
        ours = _our_tasks(dps=dps, **{name: given[name] for name in _SHARED if name in given})
        found += [ours[name] for name in names]
    return found
