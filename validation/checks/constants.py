"""Every coefficient and constant, for each n_f: by an identity, by an outside value, and to its last digit by a pin."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from typing import Any, TypeAlias

from mpmath import mp

from precision_fapt import coupling, invariant_mass, known_coefficient
from precision_fapt.physics.observables.higgs import FERMI_CONSTANT, PAPER_MHAT
from precision_fapt.physics.observables.tau import D5_ESTIMATE
from precision_fapt.physics.qcd import scheme
from precision_fapt.physics.qcd.adler_coefficients import SCALAR, SINGLET, VECTOR
from precision_fapt.physics.qcd.coefficients import BETA, GAMMA, Coefficient
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.masses import POLE_SERIES, R_SERIES
from precision_fapt.physics.resummation.families import HIGGS_MODEL, VECTOR_MODEL
from precision_fapt.suite.findings import Finding, agree, holds, pinned
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import FLAVOURS, arithmetic, coefficient, run_of, stored

#: The Bjorken sum rule, 1 + Σ e_k (α_s/π)^k. Recalled, after Baikov, Chetyrkin and Kühn, arXiv:1001.3606.
BJORKEN = (
    Coefficient("-1"),
    Coefficient("-55/12", "1/3"),
    Coefficient("-13841/216 - 44/9 z3 + 55/2 z5", "10339/1296 + 61/54 z3 - 5/3 z5", "-115/648"),
    Coefficient(
        "-17865665/20736 + 8213/48 z3 - 363/8 z3 z3 + 343175/864 z5 - 2695/16 z7",
        "10134475/62208 - 32743/2592 z3 + 11/2 z3 z3 - 53215/1296 z5 + 245/24 z7",
        "-169523/20736 + 103/432 z3 - 1/6 z3 z3 + 5/12 z5",
        "605/5832",
    ),
)

#: A polynomial in n_f and the ζ values: (power of n_f, symbols) to its factor.
Polynomial: TypeAlias = dict[tuple[int, tuple[str, ...]], Fraction]


def _polynomial(exact: Coefficient) -> Polynomial:
    terms = (Coefficient(text).exact(1) for text in exact.powers)
    return {(power, symbols): factor for power, term in enumerate(terms) for symbols, factor in term.items()}


def _add_product(total: Polynomial, first: Polynomial, second: Polynomial, factor: Fraction) -> None:
    for ((m, left), x), ((n, right), y) in product(first.items(), second.items()):
        total[m + n, tuple(sorted(left + right))] += factor * x * y


def _divided_by_b0(rest: Polynomial) -> Polynomial:
    """The quotient; the remainder is left in ``rest``."""
    b0 = _polynomial(BETA[0])
    quotient: Polynomial = {}
    for power in range(len(BJORKEN), 0, -1):
        step = {(power - 1, symbols): x / b0[1, ()] for (n, symbols), x in rest.items() if n == power}
        _add_product(rest, step, b0, Fraction(-1))
        quotient |= step
    return quotient


@check("constants/crewther", "(46)")
def crewther_relation(point: Keywords) -> dict[str, Finding]:
    """The vector Adler function times the Bjorken sum rule is 1 plus a multiple of β(a)/a, exactly, for every n_f."""
    d, e = (list(map(_polynomial, (Coefficient("1"), *series))) for series in (VECTOR, BJORKEN))
    found = {}
    quotients: list[Polynomial] = []
    for order in range(1, 5):
        rest: Polynomial = defaultdict(Fraction)
        for k in range(order + 1):
            _add_product(rest, d[k], e[order - k], Fraction(1))
        for k, quotient in enumerate(reversed(quotients), 1):
            _add_product(rest, quotient, _polynomial(BETA[k]), Fraction(-1, 4**k))
        quotients.append(_divided_by_b0(rest))
        left = sum(map(bool, rest.values()))
        found[f"a^{order}"] = holds(not left, f"{left} terms remain", "0 terms remain")
    return found


@check("constants/rundec", "(1), (42)", grid(nf=FLAVOURS))
def running_against_rundec(point: Keywords) -> dict[str, Finding]:
    """β and γ_m at five loops, through two closed forms of rundec at a coupling where every term counts."""
    (row,) = (row for row in stored("rundec_running.csv") if int(row["nf"]) == point["nf"])
    high, low = (
        invariant_mass(1, alpha_s=alpha_s, Q_from=1, loops=5, mass_solution="expanded", **point)
        for alpha_s in ("0.1", "0.7")
    )
    alpha_s = coupling(Q=2, Lambda=1, loops=5, solution="expanded", norm="alpha_s", **point)
    return {
        "β": agree(alpha_s, mp.mpf(row["alpha_s"]), 13),
        "γ_m": agree(high / low, mp.mpf(row["mass"]), 13),
    }


@check("constants/adlerpy", "(46)", grid(nf=FLAVOURS))
def vector_d4(point: Keywords) -> Finding:
    """The vector d_4 has the decimals of adlerpy 0.1.3."""
    theirs = ("135.79162363984509", "-34.440227260541445", "1.8752514772549715", "-0.010092783354352401")
    total = mp.fsum(mp.mpf(text) * point["nf"] ** k for k, text in enumerate(theirs))
    return agree(known_coefficient("vector", 4, **point), total, 12)


@check("constants/physical", "(37), (40), (47), (E1), (E2)")
def physical_constants(point: Keywords) -> dict[str, Finding]:
    """Each physical constant and default is the number in its source."""
    ours: dict[str, Any] = {
        "G_F": [FERMI_CONSTANT],
        "m_Z": [scheme.Z_MASS],
        "α_s(m_Z)": [scheme.PDG_ALPHA_S],
        "m(m) of c, b and t": scheme.PDG_MASSES,
        "the paper's thresholds": scheme.QUARK_MASSES,
        "the paper's Λ3": scheme.PAPER_LAMBDA3.values(),
        "the paper's m̂": PAPER_MHAT.values(),
        "the pole-mass series": POLE_SERIES,
        "the series of R": R_SERIES,
        "the estimate of d5": [D5_ESTIMATE],
        "the Higgs model": HIGGS_MODEL.name.partition(":")[2].split(","),
        "the vector model": VECTOR_MODEL.name.partition(":")[2].split(","),
    }
    found = {}
    for row in stored("physical_constants.csv"):
        values = list(map(Fraction, ours.pop(row["name"])))
        shown = " ".join(f"{float(value):.10g}" for value in values)
        found[row["name"]] = holds(
            values == list(map(Fraction, row["value"].split())), shown, row["value"], row["source"]
        )
    return found


def _named() -> dict[str, Coefficient]:
    series = {"b": (BETA, 0), "γ": (GAMMA, 0), "d": (VECTOR, 1), "s": (SCALAR, 1)}
    for matching in (Matching.msbar, Matching.pole):
        series[f"{matching.name} y"], series[f"{matching.name} k"] = (
            (terms, 2) for terms in matching.value[1:]
        )
    return {f"{name}{k}": c for name, (terms, first) in series.items() for k, c in enumerate(terms, first)}


def pinned_values(point: Keywords) -> dict[str, list[Any]]:
    """Each coefficient at n_f = 3 … 6, as the engine has it."""
    with arithmetic(point) as ar:
        found = {name: [mp.mpf(ar.fraction(c.at(ar, nf))) for nf in FLAVOURS] for name, c in _named().items()}
    d3 = [known_coefficient("vector", 3, nf, singlet=True, **run_of(point)) for nf in FLAVOURS]
    return found | {"d3 with the singlet term": d3, "singlet": [coefficient(SINGLET, nf) for nf in FLAVOURS]}


@check("constants/pins")
def last_digits(point: Keywords) -> dict[str, Finding]:
    """Every coefficient, at n_f = 3 to 6, is what it has been. This guards the digits that no outside value reaches."""
    pins = {row.pop("name"): row.values() for row in stored("pins.csv")}
    return {name: pinned(values, list(pins[name])) for name, values in pinned_values(point).items()}
