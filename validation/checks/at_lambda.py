"""At and beside Q = Λ at one loop, where the coupling has its pole and symmetry makes many images vanish.

Every reference is a closed form in plain mpmath. Powers are of α_s with four flavours, so that its factor shows.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import coupling, evaluate, gamma2, landau_cut, running_mass, scan, series_sum
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import meets, number, on_flint

_FOUR: Keywords = {"nf": 4, "norm": "alpha_s"}
_B0 = Fraction(25, 3)
_LAMBDA = Fraction("0.35")
_POWERS = [-3, -2, -1, 1, 2, 3, 4, "1.5"]


def _unit() -> Any:
    """α_s/a."""
    return 4 * mp.pi / number(_B0)


def _rho(nu: Any) -> Any:
    return (_unit() / mp.pi) ** nu * mp.sinpi(nu / 2) / mp.pi


def _minkowski(nu: Any) -> Any:
    """(α_s/πa)^ν cos(πν/2)/(1 - ν), in a form that holds at ν = 1 too. For ν < 1 it is also the circle."""
    return (_unit() / mp.pi) ** nu * mp.sincpi((1 - nu) / 2) * mp.pi / 2


def _euclidean(nu: Any) -> Any:
    return -(_unit() ** nu) * mp.zeta(1 - nu) * mp.rgamma(nu)


_AT_THE_POLE: dict[str, Callable[[Any], Any]] = {
    "rho": _rho,
    "minkowski": _minkowski,
    "euclidean": _euclidean,
}


@check("at-lambda/powers", "(11), (23)", grid(nu=_POWERS))
def images_at_the_pole(point: Keywords) -> dict[str, Finding]:
    """At L = 0, and at Q = Λ, each one-loop image has its closed form, and is zero exactly where that is."""
    nu = number(point["nu"])
    forms = _AT_THE_POLE | ({"gamma2": _minkowski} if nu < 1 else {})
    places: dict[str, Keywords] = {"L = 0": {"L": 0}, "Q = Λ": {"Q": _LAMBDA, "Lambda": _LAMBDA}}
    return {
        f"{quantity} at {name}": agree(evaluate(quantity, **place, **_FOUR, **point).value, form(nu))
        for quantity, form in forms.items()
        for name, place in places.items()
    }


@check("at-lambda/landau-cut", "(25), (26)", grid(nu=[-2, 0, 1, 2, 3, "1.5"]))
def landau_cut_of_whole_powers(point: Keywords) -> Finding:
    """At one loop the Landau cut of a^ν is |L|^(1-ν) sin(πν)/(π(1 - ν)): of the whole powers only a has one."""
    nu = number(point["nu"])
    closed = _unit() ** nu * number("1.7") ** (1 - nu) * mp.sincpi(1 - nu)
    return agree(landau_cut("-1.7", **_FOUR, **point), closed)


@check("at-lambda/circle", "(23)", grid(nu=["0.6", "0.9999999"], log=[0, 1, 2, 3]))
def circle_through_the_pole(point: Keywords) -> Finding:
    """Through the pole Γ2 of a^ν is cos(πν/2)/(π^ν (1 - ν)), and with ln^K it is the K-th derivative of that in ν."""
    closed = mp.diff(_minkowski, number(point["nu"]), point["log"])
    return agree(gamma2(0, **_FOUR, **on_flint(point)), closed)


@check("at-lambda/proved-circle", "(23)", grid(nu=["-1.3", "0.6"]))
def proved_circle_through_the_pole(point: Keywords) -> Finding:
    """The proved circle through the pole meets the quadrature along it."""
    return meets(*(evaluate("gamma2", L=0, certify=proof, **_FOUR, **point) for proof in (False, True)))


@check("at-lambda/sums", "(27)", grid(space=["euclidean", "minkowski"]))
def truncated_sum_at_the_pole(point: Keywords) -> Finding:
    """At L = 0 a truncated sum of whole powers, every other of which vanishes, is the sum of their closed forms."""
    image = _AT_THE_POLE[point["space"]]
    # The d̃_n of P(t) = e^(-t/c)/c.
    terms = (number("0.7") ** (n - 1) * mp.factorial(n - 1) * image(mp.mpf(2 + n)) for n in range(1, 5))
    closed = number("0.4") * image(mp.mpf(2)) + number("1.9") * mp.fsum(terms)
    series: Keywords = {"nu": 2, "d0": "0.4", "d1": "1.9", "model": "mixture:1,0,0.7", "order": 4}
    return agree(series_sum(0, **series, **_FOUR, **point), closed)


@check("at-lambda/cancelling-sum", "(27)", grid(excess=[0, "1e-400"]))
def terms_that_cancel(point: Keywords) -> Finding:
    """𝒜_1(0) = 1/2 and 𝒜_2(0) = 1/12 can cancel in a sum: it is zero if they do, and not if they nearly do."""
    excess = Fraction(point.pop("excess"))
    ours = series_sum(0, nu=1, d0=excess - Fraction("0.3"), d1="1.8", order=1, **on_flint(point))
    return agree(ours, number(excess / 2))


@check("at-lambda/scales", "(1), (42)")
def scales_at_and_beside_lambda(point: Keywords) -> dict[str, Finding]:
    """On the circle |Q²| = Λ² the coupling is 1/(i arg Q²), and a mass runs as L^(-γ0/b0) however close Q is to Λ."""
    # Λ² (3 + 4i)/5.
    on_circle = coupling(Q2="0.0735+0.098i", Lambda=_LAMBDA, **_FOUR, **point)
    gap = Fraction(1, 10**60)
    mass = running_mass(Q=_LAMBDA * (1 + gap), mass="1.3", mass_at=2, nf=4, Lambda=_LAMBDA, loops=1, **point)
    ratio = mp.log(2 / number(_LAMBDA)) / mp.log1p(number(gap))
    return {
        "coupling": agree(on_circle, _unit() / mp.mpc(0, mp.atan2(4, 3))),
        "mass": agree(mass, number("1.3") * ratio ** number(4 / _B0)),
    }


@check("at-lambda/dense-scan", "(11)", grid(dps=10))
def dense_scan_beside_a_zero(point: Keywords) -> dict[str, Finding]:
    """A dense scan keeps its digits beside the zero of 𝒜_3 at L = 0, where an interpolant has none."""
    places = [Fraction(1, 10**30), *(Fraction(k, 30) for k in range(1, 120))]
    results = scan("euclidean", L=places, nu=3, **_FOUR, **point)

    def closed(place: Fraction) -> Any:
        # Four powers of L cancel.
        with mp.extradps(4 * 30):
            L = number(place)
            return _unit() ** 3 * (1 / L**3 - mp.cosh(L / 2) / (8 * mp.sinh(L / 2) ** 3))

    return {f"point {k}": agree(results[k].value, closed(places[k])) for k in (0, 50)}
