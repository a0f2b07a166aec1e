"""The constants that only buy speed. Any other sensible value gives the same digits."""

import math
from typing import NamedTuple

FEW_TERMS = 8
MOST_ABSOLUTE_BITS = 1024
WIDEST_WHOLE_VECTOR = 1024
EXTRA_BITS_STEP = 32
USUAL_TAYLOR_STEP = 0.15
ELLIPSES = (8, 4, 3.3)
SHARED_BETA_BITS = 128
MOST_POLES_PER_BIT = 2


class _RestTerms(NamedTuple):
    power: float
    model: float
    negative_power: float
    more_at_one_loop: float


REST_TERMS_PER_BIT = _RestTerms(0.3, 0.42, 0.6, 0.1)


def most_rest_terms(bits: int) -> float:
    return max(12 * math.sqrt(bits), bits / 5)


LOG2_SMALL_COUPLING = math.log2(1 / 5)
