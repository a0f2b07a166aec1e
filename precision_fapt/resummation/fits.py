"""Fits of the models (40) and (47) of arXiv:1004.4125 to given d̃_n."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
from precision_fapt.numerics.guards import LEAST_SQUARES, SHORT_CHAIN


class Family(NamedTuple):
    """d̃_n = c^(n-1) (n - 1)! shape(n, δ), for δ above ``lowest``."""

    shape: Callable[[int, Any], Any]
    slope: Callable[[int, Any], Any]
    lowest: float

    def moment(self, n: int, c: Real, delta: Real) -> Real:
        return c ** (n - 1) * math.factorial(n - 1) * self.shape(n, delta)


FAMILIES = {
    "higgs": Family(lambda n, d: (n + d) / (1 + d), lambda n, d: (1 - n) / (1 + d) ** 2, -1),
    # Below δ³ = 2 the model's d̃_2 is negative, down to δ = 1.
    "vector": Family(
        lambda n, d: (d ** (n + 1) - n) / (d**2 - 1),
        lambda n, d: ((n + 1) * d**n * (d**2 - 1) - 2 * d * (d ** (n + 1) - n)) / (d**2 - 1) ** 2,
        2 ** (1 / 3),
    ),
}


def _first_guess(ar: Arithmetic, family: Family, targets: Mapping[int, Real]) -> tuple[Real, Real]:
    """The smallest δ, with its c, that meets the two lowest orders; failing that, the nearest to all of them."""
    (m, first), (n, second) = sorted(targets.items())[:2]
    signs, tried = [], []
    for step in range(-768, 512):
        delta = ar.real(family.lowest + math.exp(step / 64))
        ratio = first / (math.factorial(m - 1) * family.shape(m, delta))
        if ratio > 0:
            tried.append((c := ar.exp(ar.log(ratio) / (m - 1)), delta))
            signs.append(family.moment(n, c, delta) > second)
            if signs[-1] != signs[0]:
                return c, delta
    if len(targets) > 2 and tried:
        return min(tried[::8], key=lambda guess: float(_squares(family, targets, *guess)))
    raise InputError(f"no model with δ > {family.lowest:.3g} has these values of d̃_{m} and d̃_{n}")


def _squares(family: Family, targets: Mapping[int, Real], c: Real, delta: Real) -> Real:
    misses = [family.moment(n, c, delta) / target - 1 for n, target in targets.items()]
    return sum(miss * miss for miss in misses)


def misfit(ar: Arithmetic, name: str, exact: Mapping[int, Fraction]) -> Real:
    """The root mean square of the relative misses of the fit."""
    best, targets = fit(ar, name, exact), {n: ar.real(d) for n, d in exact.items()}
    return (
        ar.sqrt(ar.point(_squares(FAMILIES[name], targets, *best)) / len(exact))
        if len(exact) > 2
        else ar.real(0)
    )


def fit(ar: Arithmetic, name: str, exact: Mapping[int, Fraction]) -> tuple[Real, Real]:
    """c and δ: exact for two coefficients, least squares of the relative misses for more."""
    return _fit(ar, name, tuple(exact.items()))


@cached
def _fit(ar: Arithmetic, name: str, exact: tuple[tuple[int, Fraction], ...]) -> tuple[Real, Real]:
    family, targets = FAMILIES[name], {n: ar.real(d) for n, d in exact}
    c, delta = _first_guess(ar, family, targets)
    for _ in range(100 + 2 * ar.bits):
        rows = []
        for n, target in targets.items():
            scale = c ** (n - 1) * math.factorial(n - 1) / target
            value = scale * family.shape(n, delta)
            rows.append(((n - 1) * value / c, scale * family.slope(n, delta), 1 - value))
        cc, cd, dd, cr, dr = (
            sum(row[i] * row[j] for row in rows) for i, j in ((0, 0), (0, 1), (1, 1), (0, 2), (1, 2))
        )
        determinant = ar.point(cc * dd - cd * cd)
        steps = (cr * dd - dr * cd) / determinant, (dr * cc - cr * cd) / determinant
        c, delta = ar.point(c + steps[0]), ar.point(delta + steps[1])
        if not (c > 0 and delta > family.lowest):
            break
        if max(ar.mag(steps[0] / c), ar.mag(steps[1])) < LEAST_SQUARES - SHORT_CHAIN - ar.bits:
            return c, delta
    raise PrecisionError("the fit did not converge: the coefficients are far from this family of models")
