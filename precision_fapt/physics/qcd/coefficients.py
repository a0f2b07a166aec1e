"""MS-bar coefficients for SU(3), exact in n_f. docs/conventions.md says how far each is confirmed."""

import re
from collections import defaultdict
from fractions import Fraction
from functools import cache
from math import prod

from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.guards import SPARE
from precision_fapt.numerics.symbolic import ONE, ZERO, Symbolic

_TERM = re.compile(r"([+-]?) *(\d+(?:/\d+)?)((?: (?:z|ln|X)\d)*)")


def _polylog_at_half(ar: Arithmetic, n: int) -> Real:
    """Li_n(1/2) = Σ 1/(2^k k^n), with each term rounded down to a multiple of 1/unit."""
    terms = ar.bits + SPARE
    unit = 2**terms
    return ar.real(Fraction(sum(2 ** (terms - k) // k**n for k in range(1, terms)), unit))


@cached
def constant(ar: Arithmetic, symbol: str) -> Real:
    """``z3`` is ζ(3), ``ln2`` is ln 2, and ``X4`` and ``X5`` are Li_n(1/2) with the logarithms that go with them."""
    if symbol[0] == "z":
        return ar.zeta(int(symbol[1]))
    ln2 = ar.log(ar.real(2))
    if symbol == "X4":
        return _polylog_at_half(ar, 4) + ln2**4 / 24 - ar.zeta(2) * ln2**2 / 4
    if symbol == "X5":
        return _polylog_at_half(ar, 5) - ln2**5 / 120 + ar.zeta(2) * ln2**3 / 12
    return ln2


@cache
def _terms(powers: tuple[str, ...], nf: int) -> dict[tuple[str, ...], Fraction]:
    terms: dict[tuple[str, ...], Fraction] = defaultdict(Fraction)
    for power, text in enumerate(powers):
        for sign, factor, symbols in _TERM.findall(text):
            terms[tuple(symbols.split())] += Fraction(sign + factor) * nf**power
    return dict(terms)


class Coefficient:
    """A polynomial in n_f, one string for each power; `constant` defines the symbols."""

    def __init__(self, *powers: str) -> None:
        self.powers = powers

    def exact(self, nf: int) -> dict[tuple[str, ...], Fraction]:
        """The rational factor of each product of constants: the key (z3, z3) is ζ(3)²."""
        return _terms(self.powers, nf)

    def symbolic(self, nf: int) -> Symbolic:
        """The value as one exact number."""
        terms = self.exact(nf).items()
        return sum(
            (prod(map(Symbolic.constant, symbols), start=ONE) * factor for symbols, factor in terms), ZERO
        )

    def rational(self, nf: int) -> Fraction:
        """The value of a coefficient that holds no ζ."""
        (value,) = self.exact(nf).values()
        return value

    def at(self, ar: Arithmetic, nf: int) -> Real:
        """The value to the working precision."""
        terms = self.exact(nf).items()
        # The terms are up to 2^25 times their sum.
        with ar.finer(SPARE) as fine:
            values = (
                fine.real(factor) * prod(constant(fine, s) for s in symbols) for symbols, factor in terms
            )
            return sum(values, fine.real(0))


#: b_0 … b_4 of d(α_s/4π)/dL = -Σ b_k (α_s/4π)^(k+2), as in CRunDec 3.1.
BETA = (
    Coefficient("11", "-2/3"),
    Coefficient("102", "-38/3"),
    Coefficient("2857/2", "-5033/18", "325/54"),
    Coefficient("149753/6 + 3564 z3", "-1078361/162 - 6508/27 z3", "50065/162 + 6472/81 z3", "1093/729"),
    Coefficient(
        "8157455/16 + 621885/2 z3 - 88209/2 z4 - 288090 z5",
        "-336460813/1944 - 4811164/81 z3 + 33935/6 z4 + 1358995/27 z5",
        "25960913/1944 + 698531/81 z3 - 10526/9 z4 - 381760/81 z5",
        "-630559/5832 - 48722/243 z3 + 1618/27 z4 + 460/9 z5",
        "1205/2916 - 152/81 z3",
    ),
)

#: γ_0 … γ_4 of d ln m/dL = -Σ γ_k (α_s/4π)^(k+1), as in CRunDec 3.1.
GAMMA = (
    Coefficient("4"),
    Coefficient("202/3", "-20/9"),
    Coefficient("1249", "-2216/27 - 160/3 z3", "-140/81"),
    Coefficient(
        "4603055/162 + 135680/27 z3 - 8800 z5",
        "-91723/27 - 34192/9 z3 + 880 z4 + 18400/9 z5",
        "5242/243 + 800/9 z3 - 160/3 z4",
        "-332/243 + 64/27 z3",
    ),
    Coefficient(
        "99512327/162 + 46402466/243 z3 + 96800 z3 z3 - 698126/9 z4 - 231757160/243 z5"
        " + 242000 z6 + 412720 z7",
        "-150736283/1458 - 12538016/81 z3 - 75680/9 z3 z3 + 2038742/27 z4 + 49876180/243 z5"
        " - 638000/9 z6 - 1820000/27 z7",
        "1320742/729 + 2010824/243 z3 + 46400/27 z3 z3 - 166300/27 z4 - 264040/81 z5 + 92000/27 z6",
        "91865/1458 + 12848/81 z3 + 448/9 z4 - 5120/27 z5",
        "-260/243 - 320/243 z3 + 64/27 z4",
    ),
)


@cache
def b0(nf: int) -> Fraction:
    """b_0 = 11 - 2 n_f/3."""
    return BETA[0].rational(nf)


def c1(nf: int) -> Fraction:
    """c_1 = b_1/b_0²."""
    return BETA[1].rational(nf) / b0(nf) ** 2
