"""Moments of the τ spectral function, in which CIPT and FAPT part."""

from collections.abc import Callable, Sequence
from typing import Any

from mpmath import mp

from precision_fapt import (
    coupling,
    known_coefficient,
    lambda_from_alpha_s,
    landau_point,
    minkowski,
    series_sum,
    tau_moment,
)
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.suite.findings import Finding, agree, matches
from precision_fapt.suite.registry import Keywords, check, exhibit, grid

from ..tools import LOOPS, changed, finer, number, on_flint, run_of

#: δ0 term by term, and summed to 4 and 5: Beneke and Jamin, arXiv:0806.3156, as quoted in
#: github.com/phd-dirk/Thesis.
_BENEKE_JAMIN = {
    "fopt": (("0.1082", "0.0609", "0.0334", "0.0174", "0.0088"), ("0.2200", "0.2288")),
    "cipt": (("0.1479", "0.0297", "0.0122", "0.0086", "0.0038"), ("0.1984", "0.2021")),
}


@check("tau/beneke-jamin", "(10)", grid(scheme=list(_BENEKE_JAMIN)))
def tau_moments_as_published(point: Keywords) -> dict[str, Finding]:
    """δ0 at α_s = 0.34 and four loops is that of arXiv:0806.3156, order by order."""
    sums = [0, *(tau_moment("0.34", order=n, loops=4, **changed(point, dps=10)) for n in range(1, 6))]
    terms, totals = _BENEKE_JAMIN[point["scheme"]]
    found = {f"term {n}": matches(text, lambda n=n: sums[n] - sums[n - 1]) for n, text in enumerate(terms, 1)}
    return found | {f"sum to {n}": matches(text, lambda n=n: sums[n]) for n, text in enumerate(totals, 4)}


@check("tau/fesr", "(10)")
def tau_moment_of_fesr(point: Keywords) -> Finding:
    """The five-loop CIPT moment is that of the C++ code github.com/phd-dirk/FESR."""
    sharp: Keywords = {"loops": 5, "dps": 20, "engine": point["engine"]}
    scale = lambda_from_alpha_s("0.31927", "3.1570893124", **sharp)
    alpha_s = coupling(Q2="2.6", Lambda=scale, norm="alpha_s", **sharp)
    return agree(1.5 * (1 + tau_moment(alpha_s, order=2, **sharp)), number("1.7643779920232532"), digits=14)


@check("tau/weights", "(10)", grid(loops=[1, 5]))
def tau_weights(point: Keywords) -> dict[str, Finding]:
    """The weight 1 gives the couplings 𝔄_n; with any weight, FOPT and CIPT meet as α_s → 0."""
    run = finer(point, 3)
    place: Keywords = {"Q2": 1, "Lambda": lambda_from_alpha_s("0.3", 1, **run), "norm": "alpha_s/pi"}
    couplings = (
        known_coefficient("vector", n, 3, **run_of(run)) * minkowski(nu=n, **place, **run) for n in (1, 2, 3)
    )
    weak = {
        scheme: tau_moment("1e-4", scheme=scheme, weight=[1, 3, "-0.5", 0, 2], **point)
        for scheme in ("fopt", "cipt")
    }
    return {
        "w = 1": agree(tau_moment("0.3", order=3, weight=[1], **point), mp.fsum(couplings)),
        "α_s = 1e-4": agree(weak["fopt"], weak["cipt"], digits=17),
    }


#: The digits of the quadratures below, which have a fixed number of nodes.
_DIGITS = 14
_WEIGHTS = {"kinematic": (1, -2, 0, 2, -1), "2 - x + 3x²": (2, -1, 3)}
_SERIES = (1, "1.6", 6)


def _gauss(function: Callable[[Any], Any], path: Sequence[Any]) -> Any:
    with mp.workdps(_DIGITS + 6):
        return mp.quad(function, path, method="gauss-legendre", maxdegree=4)


def _moment_and_its_parts(
    point: Keywords,
) -> tuple[Callable[[str], Any], Callable[[Any], Any], Any, Keywords]:
    """δ0 by scheme, w(x), L at s0, and the keywords of the coupling."""
    weight, run = _WEIGHTS[point["weight"]], on_flint(point)["engine"]
    given: Keywords = {"loops": point["loops"], "dps": _DIGITS + 4, "engine": run}
    L = -2 * mp.log(lambda_from_alpha_s(point["alpha_s"], 1, **given))
    ours: Keywords = given | {"weight": weight, "series": _SERIES, "engine": point["engine"]}
    return (
        lambda scheme: tau_moment(point["alpha_s"], scheme=scheme, **ours),
        lambda x: mp.polyval(weight, x, asc=True),
        L,
        given | {"norm": "alpha_s/pi"},
    )


_SOME = [
    *grid(alpha_s="0.33", weight="kinematic", loops=4),
    *grid(alpha_s="0.6", weight="2 - x + 3x²", loops=1),
]
_MORE = grid(alpha_s=["0.2", "0.45"], weight=list(_WEIGHTS), loops=LOOPS)


@check("tau/fapt-circle", "(10), (11)", _SOME, _MORE)
def fapt_moment_on_the_circle(point: Keywords) -> Finding:
    """The FAPT moment, an integral along the cut, is the circle over the complex 𝒜, which is a sum over poles."""
    moment, w, L, given = _moment_and_its_parts(point)

    def integrand(phi: Any) -> Any:
        adler = series_sum(mp.mpc(L, phi), nu=0, d0=0, series=_SERIES, order=len(_SERIES), **given)
        return (w(-mp.expj(phi)) * adler).real

    return agree(moment("fapt"), _gauss(integrand, [0, mp.pi]) / mp.pi, digits=_DIGITS)


@check("tau/landau-cut", "(10), (24)", _SOME, _MORE)
def cipt_less_fapt(point: Keywords) -> Finding:
    """With a weight, CIPT - FAPT is the integral of [w(x) - w(0)] D round the Landau cuts inside the circle."""
    moment, w, L, given = _moment_and_its_parts(point)

    def integrand(z: Any) -> Any:
        x = coupling(z, **given)
        return (w(-mp.exp(z - L)) - w(0)) * x * mp.polyval([number(d) for d in _SERIES], x, asc=True)

    # The lower half of a loop that passes below every branch point, and closes right of them.
    end = landau_point(loops=point["loops"], dps=5, engine=given["engine"]) + 1.5
    path = [*(end - step - 2.5j for step in (44, 20, 8, 3, 0)), end]
    return agree(moment("cipt") - moment("fapt"), _gauss(integrand, path).imag / mp.pi, digits=_DIGITS - 2)


@exhibit("tau/three-schemes", "weights", "δ0 in the three schemes")
def three_schemes(point: Keywords) -> list[Plot]:
    """With the kinematic weight, three flavours, four loops and the calculated terms up to third order. At the τ's
    mass α_s is about 0.33. The right panel has the same points against L = ln(s0/Λ²); FOPT soon leaves its frame."""
    run: Keywords = on_flint(point) | {"dps": 5, "loops": 4}
    couplings = [
        "0.1",
        "0.15",
        "0.2",
        "0.25",
        "0.3",
        "0.35",
        "0.4",
        "0.5",
        "0.6",
        "0.7",
        "0.8",
        "1",
        "1.3",
        "1.6",
    ]
    logs = [-2 * mp.log(lambda_from_alpha_s(alpha_s, 1, **run)) for alpha_s in couplings]
    moments = {
        name.upper(): tau_moment(couplings, scheme=name, order=3, **run) for name in ("fopt", "cipt", "fapt")
    }
    return [
        Plot(label, r"$\delta_0$", [Curve(name, x, y) for name, y in moments.items()], {"ylim": (0, 0.6)})
        for label, x in ((r"$\alpha_s(s_0)$", [number(alpha_s) for alpha_s in couplings]), ("$L$", logs))
    ]
