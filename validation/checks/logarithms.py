"""Powers times logarithms of the coupling, which are the derivatives of the plain ones in ν."""

from mpmath import mp

from precision_fapt import euclidean, evaluate, gamma2, gamma3, minkowski
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, meets_difference_quotient, run_of

_SOME = [
    *grid(quantity=["minkowski", "euclidean"], L=-2, nu=1, log=3, loops=[1, 5]),
    *grid(quantity=["rho", "minkowski"], L=4, nu="0.7", nu1="0.4", log=2, loops=2, nf="global"),
    *grid(quantity="euclidean", L="1+2i", nu="-1.5", log=1, loops=3, norm="alpha_s/pi"),
    *grid(quantity="fopt", L=9, nu=0, log=2, loops=4, order=6),
    *grid(quantity="landau-cut", L=-2, nu=1, log=1, loops=1),
    *grid(quantity="sum", L=6, nu="0.5", log=1, loops=1),
    # ln x - ln a depends on the flavours, and each route adds it on its own. A whole ν has a term apart.
    *grid(quantity=["minkowski", "euclidean"], L="1.7", nu=["0.7", 1], log=2, loops=2, nf=5, norm="alpha_s"),
    *grid(quantity=["gamma2", "fopt"], L=12, nu="1.3", log=2, loops=2, nf=4, norm="alpha_s/pi", dps=10),
    *grid(quantity="sum", L="1.7", nu="-0.4", log=2, nf=4, norm="alpha_s/pi", space="euclidean", dps=10),
]
_MORE = [
    *grid(
        quantity=["minkowski", "euclidean"], L=[-9, 0, 70], nu=[0, "1.000001", "2.5"], log=[1, 4], loops=LOOPS
    ),
    *grid(quantity=["euclidean", "gamma3", "sum"], L=5, nu="1.3", log=1, loops=2, nf="global"),
    *grid(quantity=["gamma2", "gamma4", "fopt"], L=30, nu="1.3", log=2, loops=[1, 4]),
]


@check("logarithms/difference-quotient", "", _SOME, _MORE)
def derivative_in_the_power(point: Keywords) -> Finding:
    """The image of x^ν ln^K x is the K-th central difference quotient in ν of that of x^ν, at raised precision."""
    quantity, K = point.pop("quantity"), point.pop("log")
    return meets_difference_quotient(evaluate(quantity, log=K, **point).value, quantity, "nu", K, point)


@check(
    "logarithms/contours",
    "(24)",
    grid(L=3, nu="1.5", log=2, loops=3),
    grid(L=2, nu=1, log=[1, 9], loops=LOOPS),
)
def contours_with_logarithms(point: Keywords) -> dict[str, Finding]:
    """With a logarithm too, the circle and the cut, each by quadrature, give the 𝔄 of the series in a."""
    return {
        "Γ2": agree(gamma2(**point), minkowski(**point)),
        "-Γ3": agree(-gamma3(**point), minkowski(**point)),
    }


@check("logarithms/one-loop", "")
def closed_forms_with_a_logarithm(point: Keywords) -> dict[str, Finding]:
    """At one loop 𝔄 of ln a is 1 + Im[(L - iπ) ln(L - iπ)]/π, and 𝒜(0) of a ln a is (γ - ln 2π)/2."""
    z = mp.mpc(3, -mp.pi)
    return {
        "𝔄": agree(minkowski(3, nu=0, log=1, **run_of(point)), 1 + (z * mp.log(z)).imag / mp.pi),
        "𝒜": agree(euclidean(0, log=1, **run_of(point)), (mp.euler - mp.log(2 * mp.pi)) / 2),
    }
