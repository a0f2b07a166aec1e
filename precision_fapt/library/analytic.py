"""The analytic couplings and the contour integrals.

Among the ``options``, ``Q``, ``Q2`` or ``s`` stands in for L, with ``Lambda``, ``lambda3``, ``alpha_s_mz``, or
``alpha_s`` at ``Q_from``; ``masses`` and ``matching`` set the thresholds for ``nf="global"``; ``solution``
takes an approximate coupling; ``norm`` chooses the variable x; ``log=K`` multiplies the power by ln^K x; ``f``
puts a function of x in its place; and ``derivative=K`` differentiates K times in L.
A list or a NumPy array in place of a number gives one of the same shape.
"""

from typing import Any, Unpack

from precision_fapt.library.calls import public, value_of
from precision_fapt.library.keywords import OtherOptions
from precision_fapt.numerics.exact import MAX_POWER, integer
from precision_fapt.numerics.value import Mpf
from precision_fapt.physics.analytic.fopt import matrix
from precision_fapt.quantities.options.parameters import Number


@public
def rho(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The spectral density ρ = Im f(a(L - iπ))/π of f = x^ν (1 + c1 a)^ν1, on principal powers.

    >>> nstr(rho(-2, nu="1.5", nf=4, loops=3, dps=20), 20)
    '0.015419685786062782449'
    """
    return value_of("rho", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def euclidean(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """𝒜_ν, or ℬ_ν;ν1: ∫ ρ(L') dL'/(1 + e^(L - L')), Eq. (11), continued in ν for ν ≤ 0.

    A function ``f`` gets an mpc, with digits to spare. It must be real on the real axis and analytic
    above it, and is best written with exact constants.

    >>> nstr(euclidean(2, nu="24/23", nf=5, loops=2, dps=20), 20)
    '0.24772683154761829642'
    >>> nstr(euclidean(3, f=lambda a: a / (1 - 2 * a), dps=10), 10)  # 𝒜_1[1], by Eq. (30)
    '0.4180232931'
    """
    return value_of("euclidean", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def minkowski(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """𝔄_ν, or ℬ_ν;ν1: ∫ ρ from L to ∞, Eq. (11), continued in ν for ν ≤ 0.

    >>> nstr(minkowski(12, nf="global", lambda3="0.201", dps=20), 20)
    '0.12476917794793671017'
    """
    return value_of("minkowski", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def gamma2(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The circle, (1/2π) ∫ f(a(L + iφ)) dφ, Eq. (23). Across a Landau cut each side keeps its own lip.

    >>> nstr(gamma2(3, nu="2.5", loops=4, dps=20), 20)
    '0.012256051335800858074'
    """
    return value_of("gamma2", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def gamma3(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """Both lips of the cut from s to ∞, -∫ ρ, Eq. (22), by quadrature all the way. It needs ν > 0.

    >>> nstr(gamma3(3, nu="2.5", loops=4, dps=20), 20)
    '-0.012256051335800858074'
    """
    return value_of("gamma3", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def gamma4(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The closing circle of radius R at L = ln(R/Λ²), Eq. (25). It dies like L^-ν.

    >>> nstr(gamma4("1e6", dps=10), 10)
    '-1.0e-6'
    """
    return value_of("gamma4", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def landau_cut(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The integral round the Landau cuts outside the circle, which is the gap -Γ3 - Γ2.

    >>> nstr(landau_cut(-1, dps=10), 10)  # the residue of the one-loop pole
    '1.0'
    """
    return value_of("landau-cut", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, dps=dps, engine=engine)


@public
def fopt(
    L: Number = None,
    nu: Number = 1,
    nu1: Number = 0,
    *,
    nf: int | str = 3,
    loops: int = 1,
    order: int | str = "all",
    dps: int | None = None,
    engine: str = "mpmath",
    **options: Unpack[OtherOptions],
) -> Mpf:
    """The FOPT column of x^ν, Eq. (6): ``order`` powers of the real coupling, zeros included.

    The whole column sums to 𝔄 where it converges, and is refused elsewhere.

    >>> nstr(fopt(10, order=3, dps=10), 10)  # 1/L - π²/(3 L³)
    '0.09671013187'
    """
    return value_of(
        "fopt", **options, L=L, nu=nu, nu1=nu1, nf=nf, loops=loops, order=order, dps=dps, engine=engine
    )


def fopt_matrix(
    order: int, *, loops: int = 5, scalar: bool = False, fractional: bool = False
) -> dict[tuple[int, int], Any]:
    """The exact T[m, k] of r_m = Σ T[m, k] d_k for 0 ≤ k ≤ m ≤ order: Table I.

    The entries are ``flint.fmpq_mpoly`` in pi2 = π² and the β_i of Eq. (3). ``scalar`` adds the factor m̄²
    with its γ_i, normalised alike, and ``fractional`` a factor a_s^nu.

    >>> print(fopt_matrix(4)[4, 1])
    -5/6*pi2*beta0*beta1
    """
    return matrix(integer(order, "order", 0, MAX_POWER), integer(loops, "loops", 1, 5), scalar, fractional)
