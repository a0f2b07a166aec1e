"""Global couplings against the fixed-n_f ones that they are made of: Sec. II E of arXiv:1004.4125."""

from typing import Any

from mpmath import mp

from precision_fapt import coupling, euclidean, gamma3, matched_lambdas, minkowski, rho
from precision_fapt.physics.qcd.scheme import QUARK_MASSES, Z_MASS
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import LOOPS, changed, finer, number, on_flint, run_of

_LAMBDA3 = "0.3"


def _lambdas(point: Keywords) -> dict[int, Any]:
    return matched_lambdas(loops=point["loops"], lambda3=_LAMBDA3, **finer(run_of(point), 5))


@check("thresholds/continuity", "(17)", grid(loops=LOOPS))
def alpha_s_is_continuous(point: Keywords) -> dict[str, Finding]:
    """With the matched Λ_f, α_s is the same on both sides of each mass; α_s(m_Z²) gives the scheme back."""
    scales = _lambdas(point)

    def alpha_s(Q2: Any, nf: int) -> Any:
        return coupling(Q2=Q2, Lambda=scales[nf], nf=nf, norm="alpha_s", **finer(point, 4))

    found = {
        f"n_f = {nf}": agree(alpha_s(m**2, nf), alpha_s(m**2, nf - 1)) for nf, m in enumerate(QUARK_MASSES, 4)
    }
    again = matched_lambdas(alpha_s_mz=alpha_s(Z_MASS**2, 5), **point)
    return found | {"from m_Z": agree(again[3], number(_LAMBDA3))}


@check(
    "thresholds/density", "(17), (B1), (D19), Fig. 2", grid(loops=[1, 3], nu="1.5"), grid(loops=LOOPS, nu=1)
)
def density_is_piecewise(point: Keywords) -> dict[str, Finding]:
    """In each flavour region the global ρ is that of the fixed n_f with its own Λ_f."""
    scales = _lambdas(point)
    return {
        f"s = {s}": agree(
            rho(s=s, nf="global", lambda3=_LAMBDA3, **point),
            rho(s=s, Lambda=scales[nf], nf=nf, norm="alpha_s", **point),
        )
        for nf, s in enumerate(("0.01", "10", "1000", "100000"), 3)
    }


@check(
    "thresholds/minkowski",
    "(18)",
    grid(loops=LOOPS, nu="24/23", L=-1) + grid(loops=2, nu="2.5", nu1="1.86", L=[4, 9, 15]),
    grid(loops=LOOPS, nu=["0.3", "3"], L=[-20, 0, 4, 9, 15]),
)
def global_minkowski_is_its_integral(point: Keywords) -> Finding:
    """The sum of fixed-n_f couplings in Eq. (18) equals the integral of the global ρ."""
    point |= {"nf": "global", "lambda3": _LAMBDA3}
    return agree(minkowski(**point), -gamma3(**point))


@check(
    "thresholds/euclidean",
    "(19), Fig. 3",
    grid(loops=[1, 2, 4], nu="1.5", L=3),
    grid(loops=LOOPS, nu=1, L=[-4, 14]),
)
def global_euclidean_is_corrected_fixed(point: Keywords) -> Finding:
    """The global 𝒜 is the six-flavour one plus integrals of differences of ρ, taken by mpmath's quad."""
    digits, scales = 15, _lambdas(point)
    shifts = {nf: 2 * mp.log(scales[3] / scale) for nf, scale in scales.items()}
    fixed: Keywords = {
        "loops": point["loops"],
        "nu": point["nu"],
        "norm": "alpha_s",
        **on_flint(changed(run_of(point), dps=digits + 3)),
    }
    edges = [2 * mp.log(mp.mpf(mass) / scales[3]) for mass in QUARK_MASSES]
    panels = {3: [-64, -32, -16, -8, -4, 0, edges[0]], 4: edges[:2], 5: [edges[1], 9, edges[2]]}
    total = euclidean(point["L"] + shifts[6], nf=6, **fixed)
    for nf, points in panels.items():

        def integrand(x: Any, nf: int = nf) -> Any:
            difference = rho(x + shifts[nf], nf=nf, **fixed) - rho(x + shifts[6], nf=6, **fixed)
            return difference / (1 + mp.exp(point["L"] - x))

        with mp.workdps(digits + 3):
            total += mp.quad(integrand, points, method="gauss-legendre")
    return agree(euclidean(nf="global", lambda3=_LAMBDA3, **point), total, digits)
