"""The Higgs width, the vector correlator and τ moments.

The ``options`` of the width and the correlator are ``model``, ``coefficients="known"`` or ``"active"`` for a
truncated sum, and the scheme: ``nf``; ``Lambda``, ``lambda3``, ``alpha_s_mz`` or ``alpha_s`` with ``Q_from``;
``masses``, ``matching`` and ``solution``. The defaults are the paper's, with all thresholds.
"""

from collections.abc import Sequence
from typing import Any, Unpack

from precision_fapt.errors import InputError
from precision_fapt.library.calls import elementwise, public, value_of
from precision_fapt.library.keywords import OtherOptions
from precision_fapt.numerics.exact import rational
from precision_fapt.numerics.value import Mpf
from precision_fapt.quantities.evaluation import by_scheme, evaluate
from precision_fapt.quantities.options.parameters import Inputs, Number
from precision_fapt.quantities.request import request

#: The reduced and the enhanced deformation of Table IV.
DEFORMED_MODELS = ("higgs:2.25,-0.51", "higgs:2.62,-0.50")


@public
def higgs_width(
    mh: Number,
    *,
    mhat: Number = None,
    order: int | str = "all",
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """Γ(H → bb̄) in GeV, Eqs. (37)–(44). The defaults are the paper's; for a physical value see the example.

    ``mass`` is the running mass, at ``mass_at`` or at itself; its factor is solved exactly. With the
    invariant mass ``mhat`` the factor is that of Eq. (42), or from two loops on of Eq. (D5).

    >>> nstr(higgs_width(125, order=3, dps=20), 20)
    '0.0024489992881788416491'
    >>> nstr(higgs_width(125, mass="4.18", alpha_s_mz="0.118", loops=4, dps=6), 4)
    '0.002389'
    """
    return value_of(
        "higgs-width", **options, mh=mh, mhat=mhat, order=order, loops=loops, dps=dps, engine=engine
    )


@elementwise(warns_as="higgs-width")
def higgs_width_band(
    mh: Number,
    *,
    mhat_error: Number = 0,
    models: Sequence[Any] = DEFORMED_MODELS,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> tuple[Mpf, Mpf]:
    """The least and the greatest width over the ``models`` and m̂ ± ``mhat_error``: Figs. 5 and 6.

    >>> [nstr(1000 * width, 4) for width in higgs_width_band(125, mhat_error="0.1", dps=6, engine="flint")]
    ['2.393', '2.544']
    """
    given: Inputs = {**options, "mh": mh}
    centre = request("higgs-width", given).inputs.get("mhat")
    error = rational(mhat_error, "mhat_error")
    if centre is None:
        raise InputError("the band of Figs. 5 and 6 takes mhat, not mass")
    widths = [
        evaluate("higgs-width", dps=dps, engine=engine, **given | {"model": model, "mhat": mhat}).value
        for model in models
        for mhat in {centre - error, centre + error}
    ]
    return min(widths), max(widths)


@public
def adler(
    Q2: Number = None,
    *,
    order: int | str = "all",
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The vector Adler function 1 + 𝒜_1/π + … at Q² in GeV², Eqs. (48) and (49).

    >>> nstr(adler(2, dps=15, engine="flint"), 15)
    '1.12240019263407'
    """
    return value_of("adler", **options, Q2=Q2, order=order, loops=loops, dps=dps, engine=engine)


@public
def r_ratio(
    s: Number = None,
    *,
    order: int | str = "all",
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """R = 1 + 𝔄_1/π + … at s in GeV²: the Minkowski image of the same series as `adler`.

    >>> nstr(r_ratio("8315.18", order=1, dps=10), 5)
    '1.039'
    """
    return value_of("r-ratio", **options, s=s, order=order, loops=loops, dps=dps, engine=engine)


@public
def tau_moment(
    alpha_s: Number,
    *,
    scheme: str = "cipt",
    order: int | str = "all",
    loops: int = 1,
    d5: Number = 283,
    weight: Sequence[Number] | None = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """δ0 = Σ d_n (1/2πi) ∮ (dx/x) w(x) a_s^n(-x s0) for n_f = 3, from α_s(s0).

    The ``scheme`` is ``"cipt"``, ``"fopt"`` or ``"fapt"``. ``weight`` holds the coefficients of w in ascending
    powers; it is (1 - x)³ (1 + x) by default. ``xi`` moves the renormalisation scale to ξ√s0, and ``series``
    with ``d1`` replaces the d_n.

    >>> nstr(tau_moment("0.34", scheme="fopt", loops=4, dps=10), 4)
    '0.2288'
    """
    return value_of(
        "tau-moment",
        **options,
        alpha_s=alpha_s,
        scheme=scheme,
        order=order,
        loops=loops,
        d5=d5,
        weight=weight,
        dps=dps,
        engine=engine,
    )


@elementwise()
def compare_schemes(
    channel: str,
    alpha_s: Number,
    *,
    nf: int = 5,
    loops: int = 4,
    series: Sequence[Number] | None = None,
    d1: Number = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> dict[str, list[Mpf]]:
    """R(e⁺e⁻) (``"vector"``) or R_S/m̄²(s) (``"scalar"``) at orders 0 to 4, from α_s(s).

    The keys are ``"fopt"``, ``"cipt"`` (on Γ2) and ``"fapt"`` (on Γ3). With a ``series`` the Adler function
    is 1 + d1 Σ d̃_n (α_s/π)^n, and the orders go as far as it does. ``xi`` moves the renormalisation scale to ξ√s.

    >>> {name: nstr(sums[4], 7) for name, sums in compare_schemes("vector", "0.118", dps=8).items()}
    {'fopt': '1.038713', 'cipt': '1.038726', 'fapt': '1.038726'}
    """
    sums = by_scheme(
        **options,
        channel=channel,
        alpha_s=alpha_s,
        nf=nf,
        loops=loops,
        series=series,
        d1=d1,
        dps=dps,
        engine=engine,
    )
    return {scheme: [result.value for result in results] for scheme, results in sums.items()}
