"""The coefficients of one β function in balls, and the facts about it on which every proof rests.

The numbers in the docstrings of this package are those of the statements in docs/certification.md.
"""

from itertools import combinations, pairwise
from math import prod
from typing import Any, NamedTuple, TypeAlias

from flint import acb, arb

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.coefficients import BETA, Coefficient, b0
from precision_fapt.physics.qcd.running import Running

Ball: TypeAlias = Any

#: From this |u| = 1/|a| on, p is close to 1.
OUTER = 2.5
#: For Im L ≤ -SAFE, and for Re L ≥ SAFE, the coupling is out there.
SAFE = 3
NAN = acb("nan", "nan")


def around(radius: Ball) -> Ball:
    """A complex ball that holds the disc of this radius about zero."""
    return acb(arb(0, radius), arb(0, radius))


def _symbol(name: str) -> Ball:
    if name[0] == "z":
        return arb(int(name[1])).zeta()
    n, ln2 = int(name[-1]), arb(2).log()
    if name[0] != "X":
        return ln2
    logs = ln2**n / arb.fac_ui(n) - arb(2).zeta() * ln2 ** (n - 2) / arb.fac_ui(n - 2) / 2
    return arb(0.5).polylog(n) + (-1) ** n * logs


@cached
def coefficient(ar: Arithmetic, exact: Coefficient, nf: int) -> Ball:
    """A polynomial in n_f."""
    with ar.finer(SPARE):
        return sum(ball(factor) * prod(map(_symbol, symbols)) for symbols, factor in exact.exact(nf).items())


def norm_factor(norm: str, nf: int) -> Ball:
    """x/a."""
    return arb(1) if norm == "a" else ball(4 / b0(nf)) * (arb.pi() if norm == "alpha_s" else 1)


def horner(coefficients: list[Ball], x: Ball) -> Ball:
    """Σ coefficients[k] x^k."""
    total = 0 * x
    for c in reversed(coefficients):
        total = total * x + c
    return total


class Constants(NamedTuple):
    """p = Σ c_k a^k = Π (1 - u_i a), and L = u + Σ r_i ln(u - u_i)."""

    running: Running
    c: list[Ball]
    roots: list[Ball]
    residues: list[Ball]

    def largest_p(self, least: Ball) -> Ball:
        """A bound of |p| for |u| ≥ ``least``. Two minus it is a lower bound of Re p."""
        return horner([abs(c) for c in self.c], 1 / arb(least))

    def log_of_scale(self, u: Ball) -> Ball:
        """L(u) on principal logarithms."""
        return u + sum(r * (u - root).log() for root, r in zip(self.roots, self.residues, strict=True))

    def rest_bound(self) -> Ball:
        """A bound of h = L - u + c_1 ln u for |u| ≥ OUTER: an upper Riemann sum of |dh/da|, which grows with |a|."""
        c = [*self.c, arb(0), arb(0)]
        slopes = [abs(c[1] * before - c_k) for before, c_k in pairwise(c[1:])]
        steps = [arb(k) / (8 * OUTER) for k in range(1, 9)]
        return sum(horner(slopes, a) / (2 - self.largest_p(1 / a)) for a in steps) * steps[0]


@cached
def constants(ar: Arithmetic, running: Running) -> Constants:
    """With facts 1 and 2 verified."""
    with ar.finer(SPARE) as fine:
        c = [
            coefficient(fine, b, running.nf) / ball(b0(running.nf) ** (k + 1))
            for k, b in enumerate(BETA[: running.loops])
        ]
        q = c[::-1]
        slope = [k * q_k for k, q_k in enumerate(q)][1:]
        # A polynomial of degree d has a root within d |q/q'| of any point.
        guesses = [u.mid() for u in beta(ar, running).roots]
        roots = [u + around(len(guesses) * abs(horner(q, u) / horner(slope, u))) for u in guesses]
        found = Constants(running, c, roots, [prod([u] * len(roots)) / horner(slope, u) for u in roots])
    apart = not any(first.overlaps(second) for first, second in combinations(roots, 2))
    c1 = c[1] if len(c) > 1 else arb(0)
    if not (apart and 0 <= c1 < 0.8 and found.largest_p(OUTER) < 1.7 and found.rest_bound() < 0.5):
        raise PrecisionError(
            f"the facts that a proof needs do not hold for n_f = {running.nf}, {running.loops} loops"
        )
    return found
