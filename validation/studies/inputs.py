"""The inputs that the studies share."""

from fractions import Fraction
from typing import Any

from precision_fapt import InputError
from precision_fapt.numerics.exact import MAX_POWER, Number, bounded, integer
from precision_fapt.quantities.grid import Grid

from .measuring import bits_for

NU = "24/23"
LOOPS = (1, 2, 3, 4, 5)
PRECISIONS = ("53b", "30", "100")


def power(nu: Number) -> Fraction:
    """ν, which Γ3 and the one-loop forms need positive."""
    exact = bounded(nu, "nu", MAX_POWER)
    if exact <= 0:
        raise InputError("the studies need ν > 0")
    return exact


def flavours(nf: Number) -> int:
    """A fixed n_f."""
    return integer(nf, "nf", 3, 6)


def loop_orders(loops: Any) -> list[int]:
    """One loop order, or a grid of them."""
    return [int(point["loops"]) for point in Grid("landau-point", {"loops": loops})]


def logarithms(L: Any) -> list[Fraction]:
    """A grid of real L."""
    points = [point["L"] for point in Grid("rho", {"L": L})]
    if not all(isinstance(point, Fraction) for point in points):
        raise InputError("the studies need real L")
    return points


def working_bits(precisions: Any) -> list[int]:
    """The bits of one precision or of a list, each of which is in digits, or in bits if followed by a b."""
    if isinstance(precisions, str | int):
        precisions = str(precisions).split(",")
    texts = [str(precision).strip() for precision in precisions]
    if not texts:
        raise InputError("the list of precisions is empty")
    bits = (
        integer(text[:-1], "a precision in bits", 16, 3400)
        if text.endswith("b")
        else bits_for(integer(text, "a precision in digits", 5, 1000))
        for text in texts
    )
    return list(dict.fromkeys(bits))
