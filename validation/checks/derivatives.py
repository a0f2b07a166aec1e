"""Derivatives in L, against routes that know nothing of the polynomials by which they are computed."""

from fractions import Fraction

from mpmath import mp

from precision_fapt import euclidean, evaluate, minkowski
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, changed, meets, meets_difference_quotient, number, on_flint, slope

_IMAGES = ["rho", "minkowski", "euclidean"]
_SPACES = ["euclidean", "minkowski"]
_POWER: Keywords = {"nu": "1.3", "nu1": "0.6", "nf": 4, "norm": "alpha_s"}
_SUM: Keywords = {"quantity": "sum", "model": "mixture:1,0.5,1.2;-0.3,1,0.7", "d0": "0.4", **_POWER}

_SOME = [
    *grid(quantity="coupling", L=[3, "-1+2i"], derivative=3, loops=4, norm="alpha_s"),
    *grid(quantity=_IMAGES, L="-0.7", derivative=3, loops=[1, 3], **_POWER),
    *grid(quantity="euclidean", L="1+2i", nu=[-1, 1], log=[0, 2], derivative=2, loops=2, norm="alpha_s/pi"),
    *grid(quantity="euclidean", L=1, derivative=2, beta="0.7,0.3"),
    *grid(quantity=["gamma2", "gamma3", "landau-cut"], L=-1, derivative=2, loops=2, dps=8, **_POWER),
    *grid(L=2, space=_SPACES, log=[0, 1], derivative=2, loops=2, dps=8, **_SUM),
]
_MORE = [
    *grid(
        quantity=_IMAGES, L=[-30, 0, 70], nu=[-2, "1e-9", 1, "7.5"], derivative=[1, 4], loops=LOOPS, dps=12
    ),
    *grid(L=2, order=3, space=_SPACES, derivative=3, loops=[1, 5], **_SUM),
]


@check("derivatives/difference-quotient", "", _SOME, _MORE)
def derivative_in_L(point: Keywords) -> Finding:
    """The K-th derivative in L is the K-th central difference quotient of the values, at raised precision."""
    quantity, K = point.pop("quantity"), point.pop("derivative")
    return meets_difference_quotient(evaluate(quantity, derivative=K, **point).value, quantity, "L", K, point)


@check(
    "derivatives/highest-order", "", grid(L="0.3", loops=[2, 5], **_POWER), grid(L=-9, loops=LOOPS, **_POWER)
)
def fortieth_derivative(point: Keywords) -> Finding:
    """The 40th derivative of 𝒜 is the difference quotient of the 39th."""
    return agree(euclidean(derivative=40, **point), slope(euclidean, on_flint(changed(point, derivative=39))))


@check("derivatives/one-loop", "", grid(nu=["24/23", "-2.5"], derivative=[1, 17, 40]))
def taylor_coefficients_at_one_loop(point: Keywords) -> dict[str, Finding]:
    """At one loop the K-th derivative of 𝒜_ν at L = 0 is (-1)^(K+1) ζ(1 - ν - K)/Γ(ν); that of 𝔄_ν is elementary."""
    nu, K = number(point["nu"]), point["derivative"]
    of_cut = mp.ff(-nu, K - 1) * mp.mpc(2, mp.pi) ** (1 - nu - K)
    return {
        "𝒜": agree(euclidean(0, **point), (-1) ** (K + 1) * mp.zeta(1 - nu - K) / mp.gamma(nu)),
        "𝔄": agree(minkowski(2, **point), of_cut.imag / mp.pi),
    }


@check("derivatives/taylor-series", "", grid(loops=[2, 4]), grid(loops=[1, 3, 5]))
def taylor_series_at_zero(point: Keywords) -> Finding:
    """The derivatives of 𝒜 at L = 0, up to the 20th, add up to its value at L = 0.05, to 30 digits."""
    step = Fraction(1, 20)
    run = changed(point, nu="1.5", dps=min(point["dps"], 30))
    terms = (euclidean(0, derivative=K, **run) * number(step) ** K / mp.factorial(K) for K in range(21))
    return agree(mp.fsum(terms), euclidean(step, **run), run["dps"])


@check(
    "certified/derivatives",
    "",
    [
        *grid(quantity=["coupling"], L=[3, "-1+2i"], derivative=5, loops=3, norm="alpha_s"),
        *grid(quantity=_IMAGES, L="-0.7", derivative=[1, 12], loops=[1, 3], **_POWER),
        *grid(quantity="euclidean", L="1+2i", nu=[-1, 1], derivative=3, loops=2),
        *grid(quantity=["gamma2", "gamma3", "landau-cut"], L=-1, derivative=1, loops=2, dps=8, **_POWER),
        *grid(L=2, space=_SPACES, derivative=3, loops=2, dps=12, **_SUM),
    ],
    [
        *grid(quantity=_IMAGES, L=[-30, 0, 70], nu=[-2, 1, "7.5"], derivative=40, loops=LOOPS),
        *grid(L=0, space=_SPACES, derivative=40, loops=[1, 5], **_SUM),
    ],
)
def derivatives_are_proved(point: Keywords) -> Finding:
    """A derivative lies in its proved ball, which is as narrow as the digits that were asked for."""
    quantity = point.pop("quantity")
    return meets(evaluate(quantity, **point), evaluate(quantity, certify=True, **point))
