"""Coefficients, their models, and the sums of series.

A ``model`` is ``"higgs:C,DELTA"``, ``"vector:C,DELTA"``, a list of (weight, γ, c) for a sum of terms
weight × t^γ e^(-t/c), or a smooth function P(t) of an mpf. It is scaled to unit area.
"""

from collections.abc import Mapping
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import MAX_POWER, Number, bounded, integer, positive, rational
from precision_fapt.numerics.precision import Formula, height, requested_digits, settle, settled
from precision_fapt.qcd import adler_coefficients
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.parameters import choice
from precision_fapt.resummation import fits
from precision_fapt.resummation.families import read_model

_channel = choice("vector", "scalar")


def series_sum(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    space: str = "euclidean",
    model: Any = "higgs:2.43,-0.52",
    d0: Number = 1,
    d1: Number = 1,
    order: int | str = "all",
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Any,
) -> Any:
    """The image of x^ν (1 + c1 a)^ν1 (d0 + d1 Σ d̃_n x^n), up to ``order`` or resummed.

    The resummed value is a single Borel integral; ``route="paper"`` takes the paper's own formulas
    instead, at one and two loops. Other ``options`` are as for `euclidean`.

    >>> nstr(series_sum(12, nu="24/23", space="minkowski", nf=5, dps=20), 20)
    '0.087674856709675565842'
    """
    given = {"space": space, "model": model, "d0": d0, "d1": d1, "order": order, "nf": nf, "loops": loops}
    return evaluate("sum", L=L, nu=nu, nu1=nu1, dps=dps, engine=engine, **given, **options).value


def moment(model: Any, n: int, *, dps: int | None = None, engine: str = "mpmath") -> Any:
    """d̃_n = ∫ P(t) t^(n-1) dt, Eq. (28).

    >>> nstr(moment("higgs:2.43,-0.52", 5, dps=10), 6)
    '7810.4'
    """
    source, order = read_model(model), integer(n, "n", 1, MAX_POWER)
    formula = Formula(lambda ar: source.moment(ar, order), twice=not source.trusted)
    return settle(formula, requested_digits(dps), engine).value


def generating_function(
    model: Any, t: Number, nu: Number = 0, *, dps: int | None = None, engine: str = "mpmath"
) -> Any:
    """P(t), or P_ν(t) of Eq. (33) for ν > 0.

    >>> nstr(generating_function(lambda t: mp.exp(-t), 1, nu=1, dps=10), 10)  # E_1(1)
    '0.2193839344'
    """
    source, point, power = read_model(model), positive(t, "t"), bounded(nu, "nu", MAX_POWER)
    if power < 0:
        raise InputError("P_ν of Eq. (33) exists for ν ≥ 0 only")

    def compute(ar: Arithmetic) -> Estimate:
        if power:
            return source.fractional(ar, power, ar.real(point))
        (value,), noise = source.sample(ar, [ar.real(point)])
        return Estimate(ar, value, noise)

    # The terms of P can cancel exactly at a rational t; then they cancel to all digits.
    formula = Formula(compute, twice=True, may_vanish=not power, height=height(point, power) + 400)
    return settle(formula, requested_digits(dps), engine).value


def fit_model(
    family: str, coefficients: Mapping[int, Number], *, dps: int | None = None, engine: str = "mpmath"
) -> tuple[Any, Any]:
    """c and δ of the ``"higgs"`` model (40) or the ``"vector"`` model (47), from {n: d̃_n} with n ≥ 2.

    Two coefficients are met exactly; more are fitted by least squares of the relative misses.
    δ is sought above -1 (Higgs) or above 2^(1/3) (vector); of two solutions, the smaller δ is taken.

    >>> [nstr(x, 4) for x in fit_model("higgs", {2: "7.42", 3: "62.3"}, dps=10)]
    ['2.531', '-0.4824']
    """
    name = choice(*fits.FAMILIES)(family, "family")
    if not isinstance(coefficients, Mapping) or len(coefficients) < 2:
        raise InputError("a fit needs at least two coefficients, as in {2: '7.42', 3: '62.3'}")
    exact = {integer(n, "an order", 2, MAX_POWER): rational(d, f"d̃_{n}") for n, d in coefficients.items()}
    if not all(exact.values()):
        raise InputError("a fit weighs relative misses, so no coefficient may be zero")
    c, delta = settled(
        lambda ar: fits.fit(ar, name, {n: ar.real(d) for n, d in exact.items()}),
        dps,
        engine,
        *exact.values(),
        may_vanish=True,
    )
    return c, delta


def known_coefficient(
    channel: str, n: int, nf: int, *, singlet: bool = False, dps: int | None = None, engine: str = "mpmath"
) -> Any:
    """The calculated d_n, n ≤ 4, of the ``"vector"`` or ``"scalar"`` Adler function in powers of α_s/π.

    ``singlet`` adds the singlet term of the vector d_3.

    >>> nstr(known_coefficient("vector", 4, nf=3, dps=10), 6)
    '49.0757'
    """
    key = _channel(channel, "channel"), integer(n, "n", 1, 4), integer(nf, "nf", 3, 6)
    return settled(lambda ar: adler_coefficients.known(ar, *key, singlet), dps, engine)[0]


def nna_coefficient(channel: str, n: int, nf: int, *, dps: int | None = None, engine: str = "mpmath") -> Any:
    """d_n by naive non-abelianization, from the large-β0 Borel transform.

    >>> nstr(nna_coefficient("vector", 5, nf=4, dps=10), 4)
    '579.1'
    """
    key = _channel(channel, "channel"), integer(n, "n", 1, MAX_POWER), integer(nf, "nf", 3, 6)
    return settled(lambda ar: adler_coefficients.nna(ar, *key), dps, engine)[0]


def inna_range(
    channel: str, n: int, nf: int, *, dps: int | None = None, engine: str = "mpmath"
) -> tuple[Any, Any]:
    """The lower and upper d_n, n ≤ 5, by the improved naive non-abelianization of Appendix C.

    >>> [nstr(x, 3) for x in inna_range("vector", 4, nf=4, dps=10)]
    ['20.4', '48.1']
    """
    key = _channel(channel, "channel"), integer(n, "n", 1, 5), integer(nf, "nf", 3, 6)
    lower, upper = settled(lambda ar: adler_coefficients.inna(ar, *key), dps, engine)
    return lower, upper
