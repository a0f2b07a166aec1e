"""High-order coefficients against their transcriptions in two public codes.

rhad 1.01 is by Harlander and Steinhauser, hep-ph/0212294; its figures are from r34.f and rhad.f, as kept in
github.com/jenkinsHEP/rhad-pert. qcdevol is by Lepage, github.com/gplepage/qcdevol; its figures are from
ZETA_M_MSB, which cites hep-ph/9708255 and arXiv:1502.04719.
"""

from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt import evaluate, known_coefficient, running_mass
from precision_fapt.suite.findings import Finding, agree
from precision_fapt.suite.registry import Keywords, check, grid

from ..tools import FLAVOURS, finer, in_powers_of_nf, number

#: The n_f^0 and n_f^1 terms of r_4, which rhad has as decimals.
_R4_DECIMALS = ("-156.608110914430590910388569942", "18.7747650298249587374020688647")
#: Thirty rounded digits leave a relative error below 1e-29.
_R4_DIGITS = 29
#: The charges of u, d, s, c, b and t, in thirds.
_CHARGES = (2, -1, -1, 2, -1, 2)
#: The constant B_4 of k_3, from rhad. qcdevol's decimal ends in 5: one digit, beyond its doubles, is wrong.
_B4_DECIMAL = "-1.7628000870737708641"
#: Close together, so that α_s can be large at any one of them.
_MASSES = (Fraction(4), Fraction(5), Fraction(6))
_ALPHA_S = "0.3"
#: Digits that cancel when the term of one order is taken from a sum, and split by powers of n_f.
_CANCELLED = 12


def _sum(*terms: tuple[str, Any]) -> Any:
    """Σ rational × constant."""
    return mp.fsum(number(rational) * constant for rational, constant in terms)


def _vector_r4(nf: int, point: Keywords) -> Any:
    """The last term of R in FOPT, over (α_s/π)^4."""
    series: Keywords = {"channel": "vector", "scheme": "fopt", "alpha_s": _ALPHA_S, "nf": nf, "loops": 4}
    third, fourth = (evaluate("scheme-sum", order=order, **series, **point).value for order in (3, 4))
    return (fourth - third) / (number(_ALPHA_S) / mp.pi) ** 4


@check("constants/rhad-r4", "(5), (46)")
def vector_r4(point: Keywords) -> dict[str, Finding]:
    """The vector r_4 is that of rhad 1.01 in each power of n_f: two as decimals, and two in closed form."""
    ours = in_powers_of_nf([_vector_r4(nf, finer(point, _CANCELLED)) for nf in FLAVOURS], FLAVOURS[0])
    pi2, z3, z5 = mp.pi**2, mp.zeta(3), mp.zeta(5)
    quadratic = _sum(
        ("1045381/15552", 1),
        ("-593/432", pi2),
        ("-40655/864", z3),
        ("11/12", pi2 * z3),
        ("5/6", z3**2),
        ("-260/27", z5),
    )
    cubic = _sum(("-6131/5832", 1), ("11/432", pi2), ("203/324", z3), ("-1/54", pi2 * z3), ("5/18", z5))
    return {
        "n_f^0": agree(ours[0], number(_R4_DECIMALS[0]), _R4_DIGITS),
        "n_f^1": agree(ours[1], number(_R4_DECIMALS[1]), _R4_DIGITS),
        "n_f^2": agree(ours[2], quadratic),
        "n_f^3": agree(ours[3], cubic),
    }


# The charges of three flavours add up to zero, and so leave no singlet term.
@check("constants/rhad-singlet", "(46)", grid(nf=[4, 5, 6]))
def singlet_d3(point: Keywords) -> Finding:
    """The singlet term of the vector d_3 is (55/216 - 5ζ3/9) (ΣQ)²/ΣQ², as in rhad 1.01."""
    charges = _CHARGES[: point["nf"]]
    weight = Fraction(sum(charges) ** 2, sum(charge**2 for charge in charges))
    whole, non_singlet = (
        known_coefficient("vector", 3, singlet=singlet, **finer(point, 3)) for singlet in (True, False)
    )
    return agree(whole - non_singlet, number(weight) * _sum(("55/216", 1), ("-5/9", mp.zeta(3))))


def _b4() -> Any:
    """The constant B_4 of three-loop vacuum diagrams, recalled."""
    ln2 = mp.ln2
    return 16 * mp.polylog(4, 0.5) - 13 * mp.zeta(4) / 2 - 4 * mp.zeta(2) * ln2**2 + 2 * ln2**4 / 3


def _k3(light: int) -> Any:
    z = mp.zeta
    constant = _sum(("2951/2916", 1), ("-407/864", z(3)), ("5/4", z(4)), ("-1/36", _b4()))
    return constant + light * _sum(("1327/11664", 1), ("-2/27", z(3)))


def _k4(light: int) -> Any:
    z = mp.zeta
    ln2 = mp.ln2
    li4, li5 = (mp.polylog(n, 0.5) for n in (4, 5))
    constant = _sum(
        ("131968227029/3292047360", 1),
        ("-1924649/4354560", ln2**4),
        ("59/1620", ln2**5),
        ("1924649/725760", z(2) * ln2**2),
        ("-59/162", z(2) * ln2**3),
        ("-353193131/40642560", z(3)),
        ("1061/576", z(3) ** 2),
        ("16187201/580608", z(4)),
        ("-725/108", z(4) * ln2),
        ("-59015/1728", z(5)),
        ("-3935/432", z(6)),
        ("-1924649/181440", li4),
        ("-118/27", li5),
    )
    linear = _sum(
        ("-2261435/746496", 1),
        ("49/2592", ln2**4),
        ("-1/270", ln2**5),
        ("-49/432", z(2) * ln2**2),
        ("1/27", z(2) * ln2**3),
        ("-1075/1728", z(3)),
        ("-1225/3456", z(4)),
        ("49/72", z(4) * ln2),
        ("497/288", z(5)),
        ("49/108", li4),
        ("4/9", li5),
    )
    quadratic = _sum(("17671/124416", 1), ("-5/864", z(3)), ("-7/96", z(4)))
    return constant + linear * light + quadratic * light**2


def _mass_step(light: int, loops: int, point: Keywords) -> Any:
    """A light mass just below a threshold over that on it, where α_s is `_ALPHA_S`."""
    threshold = _MASSES[light - 3]
    below = threshold * (1 - Fraction(1, 10 ** point["dps"]))
    anchor: Keywords = {"alpha_s": _ALPHA_S, "Q_from": threshold, "mass": 1, "mass_at": threshold}
    return running_mass(
        Q=below, nf="global", masses=_MASSES, matching="msbar", loops=loops, **anchor, **point
    )


@check("constants/qcdevol", "", grid(light=[3, 4, 5]))
def mass_decoupling(point: Keywords) -> dict[str, Finding]:
    """At m(m) a light mass steps down by 1 + Σ k_j (α_s/π)^j, with the k_j of qcdevol and the B_4 of rhad."""
    light = point.pop("light")
    x = number(_ALPHA_S) / mp.pi
    steps = {loops: _mass_step(light, loops, finer(point, _CANCELLED)) for loops in (2, 3, 4, 5)}
    theirs = {2: number("89/432"), 3: _k3(light), 4: _k4(light)}
    found = {f"k{j}": agree((steps[j + 1] - steps[j]) / x**j, k) for j, k in theirs.items()}
    return found | {"B4": agree(_b4(), number(_B4_DECIMAL), 19)}
