"""The coefficients of D = 1 + Σ d_n (α_s/π)^n: the known ones, and the large-β0 estimates."""

import math
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.power_series import from_logarithmic_slope, product
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.coefficients import Coefficient, b0
from precision_fapt.physics.qcd.running import Running

#: The non-singlet vector Adler function. d_4 is from Baikov, Chetyrkin and Kühn (2008).
VECTOR = (
    Coefficient("1"),
    Coefficient("365/24 - 11 z3", "-11/12 + 2/3 z3"),
    Coefficient("87029/288 - 1103/4 z3 + 275/6 z5", "-7847/216 + 262/9 z3 - 25/9 z5", "151/162 - 19/27 z3"),
    Coefficient(
        "144939499/20736 - 5693495/864 z3 + 5445/8 z3 z3 + 65945/288 z5 - 7315/48 z7",
        "-13044007/10368 + 12205/12 z3 - 55 z3 z3 + 29675/432 z5 + 665/72 z7",
        "1045381/15552 - 40655/864 z3 + 5/6 z3 z3 - 260/27 z5",
        "-6131/5832 + 203/324 z3 + 5/18 z5",
    ),
)

#: The singlet part of d_3, per (ΣQ)²/(3 ΣQ²).
SINGLET = Coefficient("55/72 - 5/3 z3")
_CHARGES = tuple(Fraction(thirds, 3) for thirds in (2, -1, -1, 2, -1, 2))

#: The scalar Adler function: Chetyrkin, hep-ph/9608318; Baikov, Chetyrkin and Kühn, hep-ph/0511063.
SCALAR = (
    Coefficient("17/3"),
    Coefficient("10801/144 - 39/2 z3", "-65/24 + 2/3 z3"),
    Coefficient(
        "6163613/5184 - 109735/216 z3 + 815/12 z5",
        "-46147/486 + 262/9 z3 - 5/6 z4 - 25/9 z5",
        "15511/11664 - 1/3 z3",
    ),
    Coefficient(
        "10811054729/497664 - 3887351/324 z3 + 458425/432 z3 z3 + 265/18 z4 + 373975/432 z5"
        " - 1375/32 z6 - 178045/768 z7",
        "-1045811915/373248 + 5747185/5184 z3 - 955/16 z3 z3 - 9131/576 z4 + 41215/432 z5"
        " + 2875/288 z6 + 665/72 z7",
        "220313525/2239488 - 11875/432 z3 + 5/6 z3 z3 + 25/96 z4 - 5015/432 z5",
        "-520771/559872 + 65/432 z3 + 1/144 z4 + 5/18 z5",
    ),
)

CHANNELS = {"vector": VECTOR, "scalar": SCALAR}


def known(ar: Arithmetic, channel: str, n: int, nf: int, singlet: bool = False) -> Real:
    """d_n as calculated, for n ≤ 4. The singlet term is known here for the vector d_3 alone."""
    if n > len(CHANNELS[channel]):
        raise InputError(f"the {channel} coefficients are known up to order 4, not {n}")
    value = CHANNELS[channel][n - 1].at(ar, nf)
    if singlet and (channel, n) == ("vector", 3):
        weight = sum(_CHARGES[:nf]) ** 2 / (3 * sum(charge**2 for charge in _CHARGES[:nf]))
        value += ar.real(weight) * SINGLET.at(ar, nf)
    return value


class KnownMoments(NamedTuple):
    """The calculated d̃_n = d_n/d_1."""

    channel: str
    nf: int

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        first = CHANNELS[self.channel][0].rational(self.nf)
        return Estimate.of(ar, known(ar, self.channel, n, self.nf)) / first


def _alternating_poles(ar: Arithmetic, terms: int) -> tuple[list[Real], list[Real]]:
    """The Taylor series of Σ_(p≥1) (-1)^(p+1)/(p + u)² and of Σ_(p≥3) (-1)^(p+1)/(p - u)²."""
    etas = [ar.zeta(j + 2) * ar.real(1 - Fraction(1, 2 ** (j + 1))) for j in range(terms)]
    ultraviolet = [(j + 1) * (-1) ** j * eta for j, eta in enumerate(etas)]
    infrared = [(j + 1) * (eta - 1 + ar.real(Fraction(1, 2 ** (j + 2)))) for j, eta in enumerate(etas)]
    return ultraviolet, infrared


def _in_ms_bar(ar: Arithmetic, borel: list[Real]) -> Real:
    """k! times the last Taylor coefficient of e^(5u/3) B(u)."""
    k = len(borel) - 1
    return sum(
        (b * ar.real(Fraction(5, 3) ** (k - j) * math.perm(k, j)) for j, b in enumerate(borel)), ar.real(0)
    )


def _vector_chain(ar: Arithmetic, n: int) -> Real:
    """The vector d_n over β_0^(n-1) at large n_f.

    It comes from Broadhurst's Borel transform, 32 e^(5u/3)/(3(2 - u)) Σ_k (-1)^k k/(k² - (1 - u)²)².
    """
    poles = [left - right for left, right in zip(*_alternating_poles(ar, n), strict=True)]
    front = [ar.real(Fraction(8, 3) * (1 - Fraction(1, 2 ** (j + 1)))) for j in range(n)]
    return _in_ms_bar(ar, product(front, poles))


def _scalar_chain(ar: Arithmetic, n: int) -> Real:
    """The scalar d_n over β_0^(n-1) at large n_f: that of the correlator, less the part of the running mass.

    It follows Broadhurst, Kataev and Maxwell, hep-ph/0007152.
    """
    ultraviolet, infrared = _alternating_poles(ar, n)
    g = [ar.real(2 - Fraction(1, 2 ** (j + 1))) + 2 * (ultraviolet[j] - infrared[j]) / 3 for j in range(n)]
    # k times the Taylor coefficients of the logarithm of the mass anomalous dimension at large n_f.
    logs = [ar.real(0)]
    for k in range(1, n + 1):
        factors = 2 * Fraction(-2, 3) ** k + (-2) ** k - 2 * (-1) ** k - Fraction(-1, 2) ** k
        logs.append(ar.real(-factors) + (((-2) ** k - 1 - 3 * (-1) ** k) * ar.zeta(k) if k > 1 else 0))
    return 2 * (_in_ms_bar(ar, [ar.real(1), *g]) - from_logarithmic_slope(logs)[n]) / n


def nna(ar: Arithmetic, channel: str, n: int, nf: int) -> Real:
    """d_n by naive non-abelianization: the leading power of n_f, completed to one of β_0."""
    chain = _vector_chain if channel == "vector" else _scalar_chain
    return chain(ar, n) * ar.real((b0(nf) / 4) ** (n - 1))


def inna_factors(c: list[Real], n: int) -> tuple[Real, Real]:
    """The lower and upper ratio of INNA to NNA for n ≤ 5: Appendix C of arXiv:1004.4125.

    Each product of β coefficients of the order of b_0^(n-1) gets the modulus of the NNA term, Eq. (C5);
    the sign of the last one is open.
    """
    if n <= 2:
        return c[0], c[0]
    centre = {3: c[0], 4: 1 + c[1], 5: 1 + c[1] + c[1] ** 2 + c[2]}[n]
    return centre - abs(c[n - 2]), centre + abs(c[n - 2])


def inna(ar: Arithmetic, channel: str, n: int, nf: int) -> list[Real]:
    """The range of d_n by improved naive non-abelianization."""
    return [factor * nna(ar, channel, n, nf) for factor in inna_factors(beta(ar, Running(nf, 4)).c, n)]
