"""Two-loop FAPT in doubles, with five flavours."""

import cmath
import math
from itertools import pairwise

from numpy.polynomial.legendre import leggauss

C1 = 348 / 529
NODES, WEIGHTS = leggauss(24)


def coupling(L):
    """a(L), from L = 1/a - c1 ln(1/a + c1) by Newton's method."""
    u = L + C1 * cmath.log(L)
    for _ in range(20):
        u -= (u - C1 * cmath.log(u + C1) - L) * (u + C1) / u
    return 1 / u


def rho(L, nu):
    return (coupling(complex(L, -math.pi)) ** nu).imag / math.pi


def integral(f, edges):
    panels = ((low, (high - low) / 2) for low, high in pairwise(edges))
    return sum(h * w * f(low + h * (1 + x)) for low, h in panels for x, w in zip(NODES, WEIGHTS, strict=True))


def minkowski(L, nu):
    # rho falls only as a power of L, so the tail is taken too, in t = ln(L/100).
    tail = integral(lambda t: rho(100 * math.exp(t), nu) * 100 * math.exp(t), range(0, 40, 2))
    return integral(lambda x: rho(x, nu), [L + (100 - L) * (k / 20) ** 2 for k in range(21)]) + tail
