"""A power series in the coupling, moved to another scale: exp(t ∂_L), cut at the order of the series.

Moved thresholds, the renormalisation scale and FOPT are all this one operation. It serves numbers, balls and exact
polynomials alike.
"""

from collections.abc import Sequence
from typing import Any


def averaged(
    series: Sequence[Any], nu: Any, slopes: Sequence[Any], moments: Sequence[Any], mass: Sequence[Any] = ()
) -> list[Any]:
    """Σ_j moments[j] ∂_L^j/j! applied to M Σ series[k] a^(ν+k), as a series of the same form and length.

    Here ∂_L a = -Σ slopes[i] a^(i+2), and M is a power of a running mass with ∂_L ln M = -Σ mass[i] a^(i+1).
    """
    return averaged_near(series, nu, slopes, moments, 0, mass)[0]


def averaged_near(
    series: Sequence[Any],
    nu: Any,
    slopes: Sequence[Any],
    moments: Sequence[Any],
    order: int,
    mass: Sequence[Any] = (),
) -> list[list[Any]]:
    """The same for the power ν + ε: a series for each power of ε, up to this ``order``."""
    length, zero = len(series), series[0] * 0
    exponents = [nu + k for k in range(length)]
    derivatives = [list(series), *([zero] * length for _ in range(order))]
    totals = [[term * moments[0] for term in row] for row in derivatives]
    for j in range(1, length):
        # The highest power of ε first, as it takes in the one below it. Each step brings at most one.
        for n in reversed(range(min(order, j) + 1)):
            previous, derivative = derivatives[n], [zero] * length
            for k in range(j - 1, length - 1):
                raised = previous[k] * exponents[k]
                raised = (raised + derivatives[n - 1][k] if n else raised) / j
                for i, slope in enumerate(slopes[: length - k - 1]):
                    derivative[k + 1 + i] -= (
                        raised * slope + previous[k] * mass[i] / j if mass else raised * slope
                    )
            derivatives[n] = derivative
            totals[n][j:] = [x + y * moments[j] for x, y in zip(totals[n][j:], derivative[j:], strict=True)]
    return totals


def moved(
    series: Sequence[Any], nu: Any, slopes: Sequence[Any], t: Any, mass: Sequence[Any] = ()
) -> list[Any]:
    """The series at L + t, in the coupling and the mass at L."""
    moments = [0 * t + 1]
    for _ in series[1:]:
        moments.append(moments[-1] * t)
    return averaged(series, nu, slopes, moments, mass)
