"""The Higgs width and the vector correlator."""

from fractions import Fraction

from mpmath import mp

from precision_fapt import (
    adler,
    compare_schemes,
    coupling,
    euclidean,
    higgs_width,
    known_coefficient,
    minkowski,
    moment,
    r_ratio,
    running_mass,
    series_sum,
)
from precision_fapt.suite.findings import Finding, agree, holds
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import changed, finer, number, on_flint, run_of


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
