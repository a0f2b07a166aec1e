"""Generating functions and the estimates of coefficients: Sec. III and Appendix C of arXiv:1004.4125."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from mpmath import mp

from precision_fapt import (
    fac_coefficient,
    fit_model,
    generating_function,
    moment,
    nna_coefficient,
    pms_coefficient,
    series_sum,
)
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS
from precision_fapt.physics.qcd.coefficients import Coefficient, b0
from precision_fapt.suite.findings import Finding, agree, holds, matches
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import coefficient, finer, number, run_of, unguarded

_HIGGS = Fraction("2.43"), Fraction("-0.52")
_VECTOR = Fraction("3.555"), Fraction("1.3245")


def _remembered(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Every moment searches the same t for peaks."""
    known = lru_cache(2**13)(lambda t, bits: unguarded(function)(t))
    return lambda t: known(t, mp.prec)


@_remembered
def _higgs_model(t: Any) -> Any:
    c, d = _HIGGS
    return (t / c + d) * mp.exp(-t / c)


@_remembered
def _vector_model(t: Any) -> Any:
    k, e = _VECTOR
    return e * mp.exp(-t / (k * e)) - t / k * mp.exp(-t / k)


@check("models/moments", "(28), (40), (47)", grid(n=[1, 2, 5, 12]))
def moments_are_as_printed(point: Keywords) -> dict[str, Finding]:
    """The d̃_n of Eqs. (40a) and (47a) are the moments of (40b) and (47b), given as a caller's P(t)."""
    n, run = point["n"], run_of(point)
    (c, d), (k, e) = _HIGGS, _VECTOR
    higgs = mp.mpf(c ** (n - 1) * (n + d) / (1 + d)) * mp.gamma(n)
    vector = mp.mpf(k ** (n - 1) * (e ** (n + 1) - n) / (e**2 - 1)) * mp.gamma(n)
    return {
        "(40a)": agree(moment("higgs:2.43,-0.52", n, **run), higgs),
        "(40b)": agree(moment(_higgs_model, n, **run), higgs),
        "(47a)": agree(moment("vector:3.555,1.3245", n, **run), vector),
        "(47b)": agree(moment(_vector_model, n, **run), vector),
    }


@check("models/lipatov", "(34)–(36)")
def mixture_has_the_growth(point: Keywords) -> dict[str, Finding]:
    """The mixture (36) has the moments (35) exactly if γ1 = γ2 = 0, and otherwise only as n grows."""

    def ratio(n: int, first: Fraction, second: Fraction) -> object:
        """Of the moment to Eq. (35), at A1 = A2 = c = 1, with both scaled alike."""
        area = mp.gamma(2 + mp.mpf(first)) + mp.gamma(1 + mp.mpf(second))
        printed = n ** mp.mpf(first) * mp.factorial(n) + n ** mp.mpf(second) * mp.factorial(n - 1)
        return moment([(1, 1 + first, 1), (1, second, 1)], n, **point) * area / printed

    zero, half = Fraction(0), Fraction(1, 2)
    early, late = (abs(mp.mpf(ratio(n, half, half)) - 1) for n in (5, 1000))
    return {
        "γ = 0": agree(ratio(7, zero, zero), 1),
        "γ = 1/2, n = 5": holds(early > 0.01, early, "off by more than 1%"),
        "γ = 1/2, n = 1000": holds(late < 1e-3, late, "off by less than 1/n"),
    }


@check("models/fractional", "(33)", grid(nu=["0.5", "24/23"], t=["0.1", 7]))
def fractional_generating_function(point: Keywords) -> Finding:
    """P_ν by Tricomi's U equals the integral of Eq. (33), for a mixture with a fractional γ."""
    mixture = generating_function([(1, "0.5", 2), (3, 0, 1)], **point)
    own = unguarded(lambda t: mp.sqrt(t) * mp.exp(-t / 2) + 3 * mp.exp(-t))
    return agree(mixture, generating_function(own, **point))


@check(
    "models/fits",
    "(40), (47)",
    grid(model=["higgs:2.43,-0.52", "vector:3.555,1.3245"], orders=["2,3", "2,4", "2,3,4,5"]),
)
def fit_finds_the_model(point: Keywords) -> dict[str, Finding]:
    """A fit to a model's own coefficients gives its parameters back."""
    family, _, parameters = point["model"].partition(":")
    moments = {
        int(n): moment(point["model"], int(n), **finer(run_of(point), 8)) for n in point["orders"].split(",")
    }
    fitted = fit_model(family, moments, **run_of(point))
    return {
        name: agree(x, number(text))
        for name, x, text in zip("cδ", fitted, parameters.split(","), strict=True)
    }


@check("models/large-beta0", "(C1)–(C3)", grid(channel=list(CHANNELS), n=[1, 2, 3, 4]))
def nna_has_the_leading_power(point: Keywords) -> Finding:
    """The Borel transforms give the leading power of n_f in each known coefficient."""
    leading = coefficient(Coefficient(CHANNELS[point["channel"]][point["n"] - 1].powers[-1]), 0)
    return agree(nna_coefficient(nf=4, **point), leading * mp.mpf(-3 * b0(4) / 2) ** (point["n"] - 1))


@check("models/published-chain")
def vector_chain_as_published(point: Keywords) -> dict[str, Finding]:
    """The vector chain v_4 … v_8 is as in Beneke's review, Phys. Rept. 317."""
    printed = dict(enumerate(("30.740", "-34.534", "759.74", "-3691.4", "42251"), 4))
    return {
        f"v{k}": matches(
            text, lambda k=k: nna_coefficient("vector", k + 1, 3, dps=12, engine=point["engine"]) / 2.25**k
        )
        for k, text in printed.items()
    }


@check("models/own-series", "(28), (40)", grid(space=["euclidean", "minkowski"], dps=12, engine="flint"))
def own_series_gives_its_model_back(point: Keywords) -> Finding:
    """The first coefficients of a model, given as a series and completed by a fit, have that model's sum."""
    series = [3 * moment("higgs:2,0.5", n, dps=30, engine=point["engine"]) for n in range(1, 5)]
    return agree(series_sum(4, series=series, **point), series_sum(4, model="higgs:2,0.5", d1=3, **point))


@check("models/own-function", "(27), (28)", grid(space="minkowski", dps=6, engine="flint"))
def own_model_has_the_sum_of_its_mixture(point: Keywords) -> Finding:
    """A caller's P(t), whose Borel function takes quadrature, has the resummed sum of the same P as a mixture."""
    return agree(
        series_sum(4, model=lambda t: t * mp.exp(-t), **point), series_sum(4, model=[(1, 1, 1)], **point)
    )


@check("models/least-squares", "(40), (47)", grid(family=["higgs", "vector"], dps=15, engine="flint"))
def fit_is_a_minimum(point: Keywords) -> Finding:
    """A small step from a fit, in any direction, makes the model's moments miss the coefficients by more."""
    family, targets, step = point.pop("family"), {2: 3, 3: 15, 4: 110}, mp.mpf("1e-6")
    c, delta = fit_model(family, targets, **point)

    def squares(i: int, j: int) -> Any:
        model = f"{family}:{c + i * step},{delta + j * step}"
        return mp.fsum((moment(model, n, **point) / d - 1) ** 2 for n, d in targets.items())

    rise = min(squares(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j) - squares(0, 0)
    return holds(rise > 0, "it rises" if rise > 0 else "it falls", "it rises")


@check("models/invariants", "Table III")
def fifth_coefficient_from_invariants(point: Keywords) -> dict[str, Finding]:
    """PMS and FAC for the scalar d̃_5 are what a separate calculation for this project gave, to its eight digits."""
    return {
        name: agree(estimate("scalar", 5, 5, **point) * 3 / 17, mp.mpf(value), 8)
        for name, estimate, value in (
            ("PMS", pms_coefficient, "7073.3025"),
            ("FAC", fac_coefficient, "7105.8833"),
        )
    }
