"""The Gauss–Legendre rule with any number of nodes. mpmath's own rules come only with 3·2^k.

The nodes are the roots of P_n, found by Newton's method. P_n comes from j P_j = (2j - 1) x P_(j-1) - (j - 1) P_(j-2),
its slope from (1 - x²) P_n' = n (P_(n-1) - x P_n), and the weight is 2/((1 - x²) P_n'²).
"""

import math

from gmpy2 import mpz
from mpmath import mp

from precision_fapt.numerics.kernels.fixed_point import Whole
from precision_fapt.numerics.number_types import Real

_DOUBLE_PLACES = 52
#: One step from a root in doubles gives this many bits.
_FIRST_STEP_BITS = 96


def gauss_rule(n: int, bits: int) -> list[tuple[Real, Real]]:
    """The nodes in (0, 1), descending, with their weights, for an even n."""
    places = bits + 16 + 3 * n.bit_length()
    rule = []
    for k in range(n // 2):
        x, slope = _root_and_slope(n, k, places)
        weight = mp.ldexp(2, 4 * places) / ((4**places - x * x) * slope**2)
        rule.append((mp.ldexp(mp.mpf(x), -places), weight))
    return rule


def _root_in_doubles(n: int, k: int) -> float:
    x = math.cos(math.pi * (k + 0.75) / (n + 0.5)) * (1 - 1 / (8 * n * n))
    step = 1.0
    while abs(step) * n > 1e-8:
        before, P = 1.0, x
        for j in range(2, n + 1):
            before, P = P, ((2 * j - 1) * x * P - (j - 1) * before) / j
        step = P * (1 - x * x) / (n * (before - x * P))
        x -= step
    return x


def _root_and_slope(n: int, k: int, final_places: int) -> tuple[Whole, Whole]:
    """The k-th root of P_n, and P_n' there."""
    # A step doubles the bits, less those of P''/P', which is up to n².
    precisions = [final_places]
    while precisions[-1] > _FIRST_STEP_BITS:
        precisions.append(precisions[-1] // 2 + 2 * n.bit_length())
    places = _DOUBLE_PLACES
    x = mpz(int(_root_in_doubles(n, k) * 2**places))
    for next_places in reversed(precisions):
        x = (x << next_places) >> places
        places = next_places
        before, P = 1 << places, x
        for j in range(2, n + 1):
            before, P = P, ((2 * j - 1) * ((x * P) >> places) - (j - 1) * before) // j
        one_minus_square = 4**places - x * x
        slope = ((n * ((before << places) - x * P)) << places) // one_minus_square
        x -= (P << places) // slope
    # The slope is still that before the last step. By Legendre's equation, P'' = 2x P'/(1 - x²) at a root.
    return x, slope - ((2 * x * P) << places) // one_minus_square
