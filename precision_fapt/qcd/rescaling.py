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
    length = len(series)
    derivative, total = list(series), [moments[0] * term for term in series]
    for j in range(1, length):
        previous, derivative = derivative, [0 * term for term in series]
        for k in range(j - 1, length - 1):
            scaled = previous[k] / j
            for i, slope in enumerate(slopes[: length - k - 1]):
                derivative[k + 1 + i] -= scaled * ((nu + k) * slope + (mass[i] if mass else 0))
        total = [term + moments[j] * change for term, change in zip(total, derivative, strict=True)]
    return total


def moved(
    series: Sequence[Any], nu: Any, slopes: Sequence[Any], t: Any, mass: Sequence[Any] = ()
) -> list[Any]:
    """The series at L + t, in the coupling and the mass at L."""
    moments = [0 * t + 1]
    for _ in series[1:]:
        moments.append(moments[-1] * t)
    return averaged(series, nu, slopes, moments, mass)
