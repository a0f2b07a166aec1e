"""Coefficients, their models, and the sums of series.

A ``model`` is ``"higgs:C,DELTA"``, ``"vector:C,DELTA"``, a list of (weight, γ, c) for a sum of terms
weight × t^γ e^(-t/c), or a smooth function P(t) of an mpf. It is scaled to unit area.
"""

from collections.abc import Mapping, Sequence
from typing import Any, Unpack

from precision_fapt.library.calls import elementwise, public, value_of
from precision_fapt.library.keywords import OtherOptions
from precision_fapt.numerics.precision import requested_digits
from precision_fapt.numerics.value import Mpf
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.fitted import Fit
from precision_fapt.quantities.options.parameters import Inputs, ModelInput, Number


@public
def series_sum(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    space: str = "euclidean",
    model: ModelInput = "higgs:2.43,-0.52",
    d0: Number = 1,
    d1: Number = 1,
    order: int | str = "all",
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The image of x^ν (1 + c1 a)^ν1 (d0 + d1 Σ d̃_n x^n), up to ``order`` or resummed.

    The ``model`` is the Higgs model by default. With ``series=[1, d̃_2, …]`` the coefficients are yours, and the
    resummed sum has the tail of a model that is fitted to them. It is a single Borel integral;
    ``route="paper"`` takes the paper's own formulas instead, at one and two loops.
    Other ``options`` are as for `euclidean`.

    >>> nstr(series_sum(12, nu="24/23", space="minkowski", nf=5, dps=20), 20)
    '0.087674856709675565842'
    """
    return value_of(
        "sum",
        **options,
        L=L,
        nu=nu,
        nu1=nu1,
        space=space,
        model=model,
        d0=d0,
        d1=d1,
        order=order,
        nf=nf,
        loops=loops,
        dps=dps,
        engine=engine,
    )


@public
def moment(
    model: ModelInput,
    n: int,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """d̃_n = ∫ P(t) t^(n-1) dt, Eq. (28).

    >>> nstr(moment("higgs:2.43,-0.52", 5, dps=10), 6)
    '7810.4'
    """
    return value_of("moment", **options, model=model, n=n, dps=dps, engine=engine)


@public
def generating_function(
    model: ModelInput,
    t: Number,
    nu: Number = 0,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """P(t), or P_ν(t) of Eq. (33) for ν > 0.

    >>> nstr(generating_function(lambda t: mp.exp(-t), 1, nu=1, dps=10), 10)  # E_1(1)
    '0.2193839344'
    """
    return value_of("generating-function", **options, model=model, t=t, nu=nu, dps=dps, engine=engine)


def fit_model(
    family: str,
    coefficients: Mapping[int, Number] | Sequence[Number],
    *,
    dps: int | None = None,
    engine: str = "mpmath",
) -> Fit:
    """c and δ of the ``"higgs"`` model (40) or the ``"vector"`` model (47), from [1, d̃_2, …] or {n: d̃_n}.

    The result unpacks as (c, δ), serves as a ``model``, and has a ``misfit`` and a ``next_coefficient``.

    Two coefficients are met exactly; more are fitted by least squares of the relative misses.
    δ is sought above -1 (Higgs) or above 2^(1/3) (vector); of two solutions, the smaller δ is taken.
    It is inf if no member does as well as the limit of both families, P = e^(-t/c)/c.

    >>> [nstr(x, 4) for x in fit_model("higgs", {2: "7.42", 3: "62.3"}, dps=10)]
    ['2.531', '-0.4824']
    """
    return Fit.of(family, coefficients, requested_digits(dps), engine)


@public
def known_coefficient(
    channel: str,
    n: int,
    nf: int,
    *,
    singlet: bool = False,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The calculated d_n, n ≤ 4, of the ``"vector"`` or ``"scalar"`` Adler function in powers of α_s/π.

    ``singlet`` adds the singlet term of the vector d_3.

    >>> nstr(known_coefficient("vector", 4, nf=3, dps=10), 6)
    '49.0757'
    """
    return value_of(
        "coefficient", **options, channel=channel, n=n, nf=nf, singlet=singlet, dps=dps, engine=engine
    )


@public
def nna_coefficient(
    channel: str,
    n: int,
    nf: int,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """d_n by naive non-abelianization, from the large-β0 Borel transform.

    >>> nstr(nna_coefficient("vector", 5, nf=4, dps=10), 4)
    '579.1'
    """
    given: Inputs = {"estimate": "nna", **options}
    return value_of("coefficient", **given, channel=channel, n=n, nf=nf, dps=dps, engine=engine)


@elementwise()
def inna_range(
    channel: str,
    n: int,
    nf: int,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> tuple[Mpf, Mpf]:
    """The lower and upper d_n, n ≤ 5, by the improved naive non-abelianization of Appendix C.

    >>> [nstr(x, 3) for x in inna_range("vector", 4, nf=4, dps=10)]
    ['20.4', '48.1']
    """
    lower, upper = (
        evaluate(
            "coefficient", estimate=end, **options, channel=channel, n=n, nf=nf, dps=dps, engine=engine
        ).value
        for end in ("inna-lower", "inna-upper")
    )
    return lower, upper


def _from_earlier_coefficients(estimate: str, series: str | Sequence[Number], **given: Any) -> Mpf:
    """The estimate by PMS or FAC. The ``series`` is the name of a channel, or the coefficients themselves."""
    is_channel = isinstance(series, str) and series.isalpha()
    given["channel" if is_channel else "series"] = series
    return evaluate("coefficient", estimate=estimate, **given).value


@elementwise()
def pms_coefficient(
    series: str | Sequence[Number],
    n: int,
    nf: int,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """d_n, 3 ≤ n ≤ 5, by the principle of minimal sensitivity, from the coefficients before it.

    ``series`` is ``"vector"``, ``"scalar"``, or your own d_1, d_2, … in powers of α_s/π. It is taken for RG invariant.

    >>> nstr(pms_coefficient("scalar", 4, nf=5, dps=10) * 3 / 17, 5)  # Table III
    '547.15'
    """
    return _from_earlier_coefficients("pms", **options, series=series, n=n, nf=nf, dps=dps, engine=engine)


@elementwise()
def fac_coefficient(
    series: str | Sequence[Number],
    n: int,
    nf: int,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """d_n, 3 ≤ n ≤ 5, by fastest apparent convergence. The arguments are those of `pms_coefficient`.

    >>> nstr(fac_coefficient("vector", 5, nf=4, dps=10), 5)  # Table V
    '151.66'
    """
    return _from_earlier_coefficients("fac", **options, series=series, n=n, nf=nf, dps=dps, engine=engine)
