"""Coefficients, their models, and the sums of series.

A ``model`` is ``"higgs:C,DELTA"``, ``"vector:C,DELTA"``, a list of (weight, γ, c) for a sum of terms
weight × t^γ e^(-t/c), or a smooth function P(t) of an mpf. It is scaled to unit area.
"""

from collections.abc import Mapping
from typing import Any

from precision_fapt.numerics.exact import Number
from precision_fapt.quantities.evaluation import evaluate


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
    return evaluate("moment", model=model, n=n, dps=dps, engine=engine).value


def generating_function(
    model: Any, t: Number, nu: Number = 0, *, dps: int | None = None, engine: str = "mpmath"
) -> Any:
    """P(t), or P_ν(t) of Eq. (33) for ν > 0.

    >>> nstr(generating_function(lambda t: mp.exp(-t), 1, nu=1, dps=10), 10)  # E_1(1)
    '0.2193839344'
    """
    return evaluate("generating-function", model=model, t=t, nu=nu, dps=dps, engine=engine).value


def fit_model(
    family: str, coefficients: Mapping[int, Number], *, dps: int | None = None, engine: str = "mpmath"
) -> tuple[Any, Any]:
    """c and δ of the ``"higgs"`` model (40) or the ``"vector"`` model (47), from {n: d̃_n} with n ≥ 2.

    Two coefficients are met exactly; more are fitted by least squares of the relative misses.
    δ is sought above -1 (Higgs) or above 2^(1/3) (vector); of two solutions, the smaller δ is taken.

    >>> [nstr(x, 4) for x in fit_model("higgs", {2: "7.42", 3: "62.3"}, dps=10)]
    ['2.531', '-0.4824']
    """
    c, delta = (
        evaluate("fit", family=family, series=coefficients, parameter=name, dps=dps, engine=engine).value
        for name in ("c", "delta")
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
    return evaluate(
        "coefficient", channel=channel, n=n, nf=nf, singlet=bool(singlet), dps=dps, engine=engine
    ).value


def nna_coefficient(channel: str, n: int, nf: int, *, dps: int | None = None, engine: str = "mpmath") -> Any:
    """d_n by naive non-abelianization, from the large-β0 Borel transform.

    >>> nstr(nna_coefficient("vector", 5, nf=4, dps=10), 4)
    '579.1'
    """
    return evaluate("coefficient", channel=channel, n=n, nf=nf, estimate="nna", dps=dps, engine=engine).value


def inna_range(
    channel: str, n: int, nf: int, *, dps: int | None = None, engine: str = "mpmath"
) -> tuple[Any, Any]:
    """The lower and upper d_n, n ≤ 5, by the improved naive non-abelianization of Appendix C.

    >>> [nstr(x, 3) for x in inna_range("vector", 4, nf=4, dps=10)]
    ['20.4', '48.1']
    """
    lower, upper = (
        evaluate("coefficient", channel=channel, n=n, nf=nf, estimate=bound, dps=dps, engine=engine).value
        for bound in ("inna-lower", "inna-upper")
    )
    return lower, upper
