"""The forms of `--holds` that state a fault of the other code."""

import re

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_L, bounded, positive
from precision_fapt.physics.faults.faults import End, Faults, Phase

QUARKS = ("charm", "bottom", "top")
_PHASES = {"phase=arctan": Phase.CLOSED_FORM, "rho-phase=arctan": Phase.DENSITY}
#: Any model is zero to thousands of digits there.
LARGEST_T = 10**4


def _end(text: str, name: str) -> End:
    """From ``200``, or from ``L+100``."""
    end = End(bounded(text.removeprefix("L"), name, MAX_L), follows_L=text.startswith("L"))
    if end.follows_L and (end.at > 0) != (name == "upper-end"):
        raise InputError(f"{name} is on the wrong side of L")
    return end


def read_fault(text: str) -> Faults | None:
    """The fault that a text without spaces states; None if it has no such form."""
    name, _, value = text.partition("=")
    if name == "lower-end":
        return Faults(lower_end=_end(value, name))
    if name == "upper-end":
        return Faults(upper_end=_end(value, name))
    if name in ("t-end", "average-end"):
        t = bounded(positive(value, name), name, LARGEST_T)
        return Faults(borel_end=t) if name == "t-end" else Faults(average_end=t)
    if quark := re.fullmatch(f"without=({'|'.join(QUARKS)})-term", text):
        return Faults(lost_terms=(4 + QUARKS.index(quark[1]),))
    return Faults(phase=_PHASES[text]) if text in _PHASES else None
