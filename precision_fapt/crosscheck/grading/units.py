"""Units of energy, and the dimension of each input and quantity."""

import re
from fractions import Fraction
from functools import lru_cache

from precision_fapt.crosscheck.tables.numerals import NO_UNIT, UNIT
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.table import QUANTITIES

_POWERS_OF_TEN = {"ev": -9, "kev": -6, "mev": -3, "gev": 0, "tev": 3}

#: The power of GeV of each input and quantity that is no pure number.
DIMENSIONS = {name: entry.dimension for name, entry in (OPTIONS | QUANTITIES).items() if entry.dimension}


# A table may have a unit in each of a million cells.
@lru_cache(maxsize=256)
def size(unit: str, name: str) -> Fraction:
    """A unit of the input or quantity ``name``, in powers of GeV. One that is not understood is refused.

    >>> size("MeV^2", "Q2")
    Fraction(1, 1000000)
    """
    dimension = DIMENSIONS.get(name, 0)
    if not unit or (unit.strip().lower() in NO_UNIT and not dimension):
        return Fraction(1)
    if not re.fullmatch(UNIT, unit.strip()):
        raise InputError(
            f"the unit {quoted(unit)} of {name} is not understood; convert the column, and rename it"
        )
    bare = re.sub(r"/c\^?[24]$|/c|[()^*\s]", "", unit).replace("²", "2")
    power = 2 if bare.endswith("2") else 1
    if power != dimension:
        right = ("a pure number", "in GeV", "in GeV²")[dimension]
        raise InputError(f"{name} is {right}, so its unit cannot be {quoted(unit)}")
    if bare.startswith("meV"):
        raise InputError(
            f"the unit {quoted(unit)} of {name} is millielectronvolts; write MeV if that is meant"
        )
    return Fraction(10) ** (_POWERS_OF_TEN[bare.lower().removesuffix("2")] * dimension)
