"""The Adler function and the Higgs width as a careful user would write them in mpmath.

They have four loops, α_s(m_Z) = 0.118, the paper's thresholds and its models. Only the coefficients are ours.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from mpmath import mp

from precision_fapt.physics.qcd.coefficients import GAMMA

from ..tools import beta_coefficients, c_coefficients, coefficient

_LOOPS = 4
#: Enough to get every requested digit.
_GUARD = 5


class _Theory:
    """One n_f, with u = 1/a, and with its Λ from α_s/π = ``x`` at ln Q² = ``log``."""

    def __init__(self, nf: int, x: Any, log: Any) -> None:
        self.c, self.scale = c_coefficients(nf, _LOOPS), 4 / beta_coefficients(nf, 1)[0]
        self.roots = mp.polyroots(self.c[::-1], asc=True, extraprec=20)
        self.residues = [
            u ** (_LOOPS - 1) / mp.fprod(u - v for v in self.roots if v != u) for u in self.roots
        ]
        self.log_lambda = log - self.L(self.scale / x).real

    def L(self, u: Any) -> Any:
        return u + mp.fsum(r * mp.ln(u - root) for r, root in zip(self.residues, self.roots, strict=True))

    def x(self, log: Any) -> Any:
        """α_s/π at a complex ln Q², by Newton's method."""
        L = log - self.log_lambda
        u = step = L + self.c[1] * mp.ln(L)
        while abs(step) > mp.sqrt(mp.eps) * abs(u):
            step = (L - self.L(u)) * mp.polyval(self.c, 1 / u, asc=True)
            u += step
        return self.scale / u


def _theories() -> tuple[list[_Theory], list[Any]]:
    """Those of three to six flavours, and ln m² of the thresholds between them."""
    charm, bottom, top = edges = [2 * mp.ln(mp.mpf(mass)) for mass in ("1.65", "4.75", "172.5")]
    five = _Theory(5, mp.mpf("0.118") / mp.pi, 2 * mp.ln(mp.mpf("91.1876")))
    four = _Theory(4, five.x(bottom).real, bottom)
    return [_Theory(3, four.x(charm).real, charm), four, five, _Theory(6, five.x(top).real, top)], edges


def _integral(f: Callable[[Any], Any], weight: Callable[[Any], Any], points: list[Any]) -> Any:
    """∫ ρ × weight d ln σ from the first of the points on, in pieces that end at the others and at the thresholds."""
    theories, edges = _theories()
    total = mp.zero
    for lower, upper in pairwise(sorted({*points, *(e for e in edges if e > points[0]), mp.inf})):
        theory = theories[sum(edge <= lower for edge in edges)]
        total += mp.quad(lambda y, x=theory.x: f(x(mp.mpc(y, -mp.pi))).imag * weight(y), [lower, upper])
    return total / mp.pi


def _borel(x: Any, c: Any, gamma: int) -> Any:
    """x ∫ (t/c)^γ e^(-t/c) dt/(1 - t x), for γ = 0 or 1."""
    z = -1 / (c * x)
    # The step to γ = 1 cancels |z|. It is several times quicker than mpmath's expint all the same.
    with mp.extraprec(max(mp.mag(z), 0) if gamma else 0):
        first = -mp.exp(z) * mp.e1(z)
        return -1 - z * first if gamma else first


def adler(Q: int, dps: int) -> Any:
    """With P ∝ δ e^(-t/cδ) - (t/c) e^(-t/c)."""
    with mp.workdps(dps + _GUARD):
        c, delta, log = mp.mpf("3.555"), mp.mpf("1.3245"), 2 * mp.ln(Q)

        def f(x: Any) -> Any:
            return (delta * _borel(x, c * delta, 0) - _borel(x, c, 1)) / (c * (delta**2 - 1))

        return 1 + _integral(f, lambda y: 1 / (1 + mp.exp(log - y)), [-mp.inf, mp.mpf(-2), log])


def higgs_width(mh: int, dps: int) -> Any:
    """With P ∝ (t/c + δ) e^(-t/c), and m̄(m̄) = 4.18 GeV."""
    with mp.workdps(dps + _GUARD):
        c, delta, mass, five = mp.mpf("2.43"), mp.mpf("-0.52"), mp.mpf("4.18"), _theories()[0][2]
        g = [coefficient(g_k, 5) * (five.scale / 4) ** (k + 1) for k, g_k in enumerate(GAMMA[:_LOOPS])]
        exponents = [
            -mp.polyval(g[::-1], u, asc=True) * r / u**_LOOPS
            for u, r in zip(five.roots, five.residues, strict=True)
        ]

        def log_mass(x: Any) -> Any:
            brackets = (e * mp.ln(1 - u * x / five.scale) for u, e in zip(five.roots, exponents, strict=True))
            return g[0] * mp.ln(x) + mp.fsum(brackets)

        def f(x: Any) -> Any:
            series = (delta * _borel(x, c, 0) + _borel(x, c, 1)) / (c * (1 + delta))
            return mp.exp(2 * (log_mass(x) - start)) * (1 + 17 * series / 3)

        start = log_mass(five.x(2 * mp.ln(mass)).real).real
        born = 3 * mp.mpf("1.1663787e-5") * mh * mass**2 / (4 * mp.sqrt(2) * mp.pi)
        return born * _integral(f, lambda _: 1, [2 * mp.ln(mh)])
