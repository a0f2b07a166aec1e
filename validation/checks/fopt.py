"""The matrix T, derived exactly, against what the paper and the literature print."""

import math
from fractions import Fraction
from typing import Any

from flint import fmpq
from mpmath import mp

from precision_fapt import compare_schemes, fopt, fopt_matrix, known_coefficient, minkowski
from precision_fapt.numerics.value import decimal
from precision_fapt.output.tables import Table
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS
from precision_fapt.physics.qcd.coefficients import GAMMA
from precision_fapt.suite.findings import Finding, agree, holds, matches
from precision_fapt.suite.registry import Keywords, check, exhibit, grid

from ..tools import LOOPS, beta_coefficients, coefficient, in_powers_of_nf, number, on_flint, run_of


def symbols() -> list[Any]:
    """π², and β_0 … β_3, as polynomials."""
    pi2, _, *betas = fopt_matrix(0)[0, 0].context().gens()
    return [pi2, *betas[:4]]


def identical(ours: Any, printed: Any) -> Finding:
    """Two exact polynomials."""
    return holds(ours == printed, str(ours), str(printed))


def one_loop_entry(n: int, m: int) -> Any:
    """The coefficient of a_s^(n+2m) in the column of d_n, as at the end of Appendix A."""
    pi2, b0, *_ = symbols()
    return (-pi2 * b0**2) ** m * fmpq(math.comb(n - 1 + 2 * m, 2 * m), 2 * m + 1)


def minkowski_coefficient(channel: str, m: int, nf: int) -> Any:
    """r_m from the exact T and the known d_k, for any n_f from 0."""
    betas = [b / 4 ** (k + 1) for k, b in enumerate(beta_coefficients(nf, 5))]
    values = [mp.pi**2, 0, *betas, *(coefficient(g, nf) / 4 ** (k + 1) for k, g in enumerate(GAMMA))]
    d, T = (
        [1, *(coefficient(d_k, nf) for d_k in CHANNELS[channel])],
        fopt_matrix(m, scalar=channel == "scalar"),
    )
    return mp.fsum(
        d[k]
        * mp.mpf(Fraction(str(factor)))
        * mp.fprod(x ** int(n) for x, n in zip(values, powers, strict=True))
        for k in range(m + 1)
        for powers, factor in T[m, k].terms()
    )


@check("fopt/one-loop-columns", "(A6)", grid(n=[1, 2, 5]))
def one_loop_columns(point: Keywords) -> Finding:
    """At one loop T has the entries of Appendix A, to order 24."""
    T, n = fopt_matrix(24, loops=1), point["n"]
    wrong = [
        m for m in range(n, 25) if str(T[m, n]) != str(0 if (m - n) % 2 else one_loop_entry(n, (m - n) // 2))
    ]
    return holds(not wrong, f"differs at {wrong}" if wrong else "all equal")


@check("fopt/appendix-a", "(A1)–(A4)", grid(delta=["0.25", "0.6"]))
def powers_of_the_scale(point: Keywords) -> dict[str, Finding]:
    """The integrals of Appendix A hold, and sin πδ/(πδ) generates the averages of the logarithms."""
    delta, step = number(point["delta"]), mp.mpf(6) / mp.dps
    count = int(2.4 * mp.dps / step / min(delta, 1 - delta))
    ratio, power = mp.exp(step), mp.exp((1 - delta) * step)
    terms = [(power**k, 1 + ratio**k) for k in range(-count, count)]
    first, second = (step * mp.fsum(top / bottom**n for top, bottom in terms) for n in (1, 2))
    logarithms = mp.fsum(
        delta ** (2 * k) / mp.factorial(2 * k) * (-(mp.pi**2)) ** k / (2 * k + 1) for k in range(mp.dps)
    )
    return {
        "(A1a)": agree(first, mp.pi / mp.sinpi(delta)),
        "(A1b)": agree(second, 1 / mp.sincpi(delta)),
        "(A2), (A3), (A4)": agree(logarithms * second, 1),
    }


@check("fopt/scalar-coefficients", "(5), (38)", grid(nf=[3, 5]))
def scalar_r_from_s(point: Keywords) -> dict[str, Finding]:
    """With the mass anomalous dimension, T turns the s_k into the r_k of hep-ph/9608318."""
    n, pi2, z = mp.mpf(point["nf"]), mp.pi**2, mp.zeta
    q = number
    r2 = q("10801/144") - q("19/12") * pi2 - q("39/2") * z(3) + (q("-65/24") + pi2 / 18 + q("2/3") * z(3)) * n
    r3 = q("6163613/5184") - q("3535/72") * pi2 - q("109735/216") * z(3) + q("815/12") * z(5)
    r3 += (q("-46147/486") + q("277/72") * pi2 + q("262/9") * z(3) - q("5/6") * z(4) - q("25/9") * z(5)) * n
    r3 += (q("15511/11664") - q("11/162") * pi2 - z(3) / 3) * n**2
    published = (q("17/3"), r2, r3)
    return {
        f"r{m}": agree(minkowski_coefficient("scalar", m, point["nf"]), r) for m, r in enumerate(published, 1)
    }


@check("fopt/published-coefficients", "(5), (38)")
def published_decimals(point: Keywords) -> dict[str, Finding]:
    """r_4 is as in HDECAY, the r_k at n_f = 5 as published, and the vector d_4 as in FESR and adlerpy."""
    r4 = in_powers_of_nf([minkowski_coefficient("scalar", 4, nf) for nf in range(4)])
    found = {
        f"r4, n_f^{k}": matches(printed, lambda k=k: r4[k])
        for k, printed in enumerate(("39.34", "-220.9", "9.685", "-0.0205"))
    }
    for m, printed in enumerate(("5.6667", "29.147", "41.758", "-825.7"), 1):
        found[f"r{m}, n_f = 5"] = matches(printed, lambda m=m: minkowski_coefficient("scalar", m, 5))
    z, q = mp.zeta, number
    d4 = (
        q("78631453/20736")
        - q("1704247/432") * z(3)
        + q("4185/8") * z(3) ** 2
        + q("34165/96") * z(5)
        - q("1995/16") * z(7)
    )
    adlerpy = ("135.79162363984509", "-34.440227260541445", "1.8752514772549715", "-0.010092783354352401")
    return found | {
        "d4, n_f = 3": agree(known_coefficient("vector", 4, 3, **point), d4),
        "d4, n_f = 5": agree(
            known_coefficient("vector", 4, 5, **point), mp.polyval([*map(q, adlerpy)], 5, asc=True), 11
        ),
    }


@check(
    "fopt/columns-sum",
    "(6), (12)–(14)",
    grid(loops=LOOPS, nu="24/23", L=20)
    + grid(loops=2, nu="2.5", nu1="1.86", L=12)
    + grid(loops=1, nu=2, L=-9),
    grid(loops=LOOPS, nf=[3, 6], nu=["-0.5", "1", "3.5"], L=[8, 100]),
)
def column_sums_to_minkowski(point: Keywords) -> Finding:
    """Where a column of T converges, its sum is 𝔄."""
    return agree(fopt(**on_flint(point)), minkowski(**point))


_SCHEMES = {"vector": ("0.118", "R(e⁺e⁻)"), "scalar": ("0.113", "R_S/m̄²")}


@check("fopt/schemes", "(1), (2), (5), (12), (20), (21), Table II", grid(channel=list(_SCHEMES)))
def schemes_side_by_side(point: Keywords) -> dict[str, Finding]:
    """At each order CIPT equals FAPT, and FOPT is Σ r_m a_s^m, which differs from both."""
    channel = point["channel"]
    alpha_s = _SCHEMES[channel][0]
    sums = compare_schemes(channel, alpha_s, **run_of(point))
    found = {f"order {n}": agree(sums["cipt"][n], sums["fapt"][n]) for n in range(1, 5)}
    rows = mp.fsum(minkowski_coefficient(channel, m, 5) * (number(alpha_s) / mp.pi) ** m for m in range(5))
    gap = min(
        abs(fixed / analytic - 1) for fixed, analytic in zip(sums["fopt"][1:], sums["fapt"][1:], strict=True)
    )
    return found | {
        "FOPT": agree(sums["fopt"][4], rows),
        "FOPT differs": holds(gap > 1e-7, gap, "above 1e-7"),
    }


@exhibit("fopt/three-schemes", "cancellation", "FOPT, CIPT and FAPT")
def schemes_table(point: Keywords) -> Table:
    """Order by order, with n_f = 5 and four-loop running."""
    rows, digits = [], min(point["dps"], 12)
    for channel, (alpha_s, name) in _SCHEMES.items():
        sums = compare_schemes(channel, alpha_s, dps=digits, engine=point["engine"])
        rows += [
            [f"{name}, order {n}", f"α_s = {alpha_s}", *(decimal(s[n], digits) for s in sums.values())]
            for n in range(5)
        ]
    return Table(["sum", "at", "FOPT", "CIPT on Γ2", "FAPT on Γ3"], rows)
