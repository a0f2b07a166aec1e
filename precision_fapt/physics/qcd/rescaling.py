"""A power series in the coupling, moved to another scale: exp(t ∂_L), cut at the order of the series.

Moved thresholds, the renormalisation scale and FOPT are all this one operation. It serves numbers, balls and exact
polynomials alike.
"""

from collections.abc import Sequence
from itertools import repeat
from operator import add, mul

from precision_fapt.numerics.number_types import Algebraic, N


def averaged(
    series: Sequence[N],
    nu: Algebraic,
    slopes: Sequence[Algebraic],
    moments: Sequence[Algebraic],
    mass: Sequence[Algebraic] = (),
) -> list[N]:
    """Σ_j moments[j] ∂_L^j/j! applied to M Σ series[k] a^(ν+k), as a series of the same form and length.

    Here ∂_L a = -Σ slopes[i] a^(i+2), and M is a power of a running mass with ∂_L ln M = -Σ mass[i] a^(i+1).
    """
    return averaged_near(series, nu, slopes, moments, 0, mass)[0]


def averaged_near(
    series: Sequence[N],
    nu: Algebraic,
    slopes: Sequence[Algebraic],
    moments: Sequence[Algebraic],
    order: int,
    mass: Sequence[Algebraic] = (),
) -> list[list[N]]:
    """`averaged` for the power ν + ε: a series for each power of ε, up to this ``order``."""
    length = len(series)
    zero = series[0] * 0
    exponents = [nu + k for k in range(length)]
    # These are (-∂_L)^j of the series.
    derivatives = [list(series), *([zero] * length for _ in range(order))]
    totals = [[term * moments[0] for term in row] for row in derivatives]
    factor = zero + 1
    for j in range(1, length):
        factor = factor / -j
        # The highest power of ε first, as it takes in the one below it. Each step brings at most one.
        for n in reversed(range(min(order, j) + 1)):
            previous = derivatives[n][j - 1 : -1]
            derivative = [zero] * length
            raised = list(map(mul, previous, exponents[j - 1 :]))
            raised = list(map(add, raised, derivatives[n - 1][j - 1 :])) if n else raised
            for i, slope in enumerate(slopes):
                change = map(mul, raised, repeat(slope))
                if mass:
                    change = map(add, change, map(mul, previous, repeat(mass[i])))
                derivative[j + i :] = map(add, derivative[j + i :], change) if i else change
            derivatives[n] = derivative
            # Not !=, which is false for a ball that merely contains zero.
            if moments[j] == 0:
                continue
            totals[n][j:] = map(add, totals[n][j:], map(mul, derivative[j:], repeat(factor * moments[j])))
    return totals


def moved(
    series: Sequence[N], nu: Algebraic, slopes: Sequence[Algebraic], t: N, mass: Sequence[Algebraic] = ()
) -> list[N]:
    """The series at L + t, in the coupling and the mass at L."""
    moments = [0 * t + 1]
    for _ in series[1:]:
        moments.append(moments[-1] * t)
    return averaged(series, nu, slopes, moments, mass)
