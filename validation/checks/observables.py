"""The Higgs width, the vector correlator and τ moments."""

from fractions import Fraction

from mpmath import mp

from precision_fapt import (
    adler,
    compare_schemes,
    coupling,
    euclidean,
    higgs_width,
    known_coefficient,
    lambda_from_alpha_s,
    minkowski,
    moment,
    r_ratio,
    running_mass,
    series_sum,
    tau_moment,
)
from precision_fapt.suite.findings import Finding, agree, holds, matches
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import changed, finer, number, on_flint, run_of

#: δ0 term by term, and summed to 4 and 5: Beneke and Jamin, arXiv:0806.3156, as quoted in
#: github.com/phd-dirk/Thesis.
_BENEKE_JAMIN = {
    "fopt": (("0.1082", "0.0609", "0.0334", "0.0174", "0.0088"), ("0.2200", "0.2288")),
    "cipt": (("0.1479", "0.0297", "0.0122", "0.0086", "0.0038"), ("0.1984", "0.2021")),
}


@check("observables/higgs", "(37)–(39), (41)–(44)", grid(mh=[125, 180]))
def higgs_width_from_its_parts(point: Keywords) -> dict[str, Finding]:
    """The width is Γ0 times the global couplings, and resummed it is the paper's Eq. (43)."""
    mh, nu, run = point["mh"], Fraction(24, 23), finer(run_of(point), 2)
    born = 3 * number("1.1663787e-5") * mh * number("8.53") ** 2 / (4 * mp.sqrt(2) * mp.pi)
    place: Keywords = {"s": mh**2, "nf": "global"}
    d = [1, *(known_coefficient("scalar", n, 5, **run) for n in range(1, 5))]
    terms = mp.fsum(
        d_n / mp.pi**n * minkowski(nu=nu + n, **place, **on_flint(run)) for n, d_n in enumerate(d)
    )
    paper = series_sum(
        nu=nu,
        space="minkowski",
        d1="17/3",
        norm="alpha_s/pi",
        route="paper",
        **place,
        **on_flint(run),
    )
    return {
        "known coefficients": agree(higgs_width(order=4, coefficients="known", **point), born * terms),
        "resummed": agree(higgs_width(**point), born * mp.pi ** mp.mpf(nu) * paper),
    }


@check("observables/higgs-from-mass", "(37)–(39)", grid(loops=[2, 4], dps=15), grid(loops=[1, 3, 5]))
def higgs_width_from_the_running_mass(point: Keywords) -> dict[str, Finding]:
    """From m̄_b and α_s(m_Z), the five-flavour width is Γ0 with m̄²(M_H) times R_S on the circle of CIPT."""
    inputs: Keywords = {"alpha_s_mz": "0.118", "masses": "1.65,4.75,inf"}
    five: Keywords = {"Q": 125, "nf": 5, **inputs, **finer(point, 3)}
    born = (
        3 * number("1.1663787e-5") * 125 * running_mass(mass="4.18", **five) ** 2 / (4 * mp.sqrt(2) * mp.pi)
    )
    sums = compare_schemes("scalar", coupling(norm="alpha_s", **five), **on_flint(finer(point, 2)))["cipt"]
    width = higgs_width(125, mass="4.18", order=4, coefficients="known", **inputs, **point)
    return {"order 4": agree(width, born * sums[4])}


@check("observables/accepted-width", "(37)")
def accepted_higgs_width(point: Keywords) -> Finding:
    """With today's inputs the width is within 1% of the 2.38 MeV of Yellow Report 4, which is not pure QCD."""
    width = 1000 * higgs_width(125, mass="4.18", alpha_s_mz="0.118", loops=4, **changed(point, dps=8))
    inputs = "M_H = 125 GeV, m̄(m̄) = 4.18 GeV, α_s(m_Z) = 0.118 and four loops"
    return holds(abs(width / number("2.38") - 1) < 0.01, width, "2.38 ± 1%", f"MeV for {inputs}")


@check("observables/vector", "(46), (48)–(50)", grid(loops=[1, 2]))
def vector_correlator_from_its_parts(point: Keywords) -> dict[str, Finding]:
    """The truncated Adler function and R are 1 + Σ d̃_n F_n/π^n with the global couplings."""
    weights = {n: moment("vector:3.555,1.3245", n, **finer(run_of(point), 2)) / mp.pi**n for n in (1, 2, 3)}
    return {
        name: agree(
            observable(5, order=3, **point),
            1 + mp.fsum(w * F(Q2=5, nu=n, nf="global", **point) for n, w in weights.items()),
        )
        for name, observable, F in (("D", adler, euclidean), ("R", r_ratio, minkowski))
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
