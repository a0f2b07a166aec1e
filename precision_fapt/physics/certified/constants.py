"""The β function in balls, the two facts about it on which every proof rests, and small tools for balls."""

from itertools import combinations, pairwise
from math import prod
from typing import NamedTuple, TypeVar

from flint import acb, arb

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.flint_engine import as_ball, ball
from precision_fapt.numerics.guards import SPARE
from precision_fapt.physics.qcd.beta import beta
from precision_fapt.physics.qcd.coefficients import BETA, Coefficient, b0
from precision_fapt.physics.qcd.running import Running

#: A real or a complex ball, the same kind throughout one signature.
RealOrComplex = TypeVar("RealOrComplex", arb, acb)

#: Facts 1 and 2 hold for |u| ≥ OUTER, where p is close to 1.
OUTER = 2.5
#: The *safe zone* is Im L ≤ -SAFE together with Re L ≥ SAFE. There |u| > OUTER, by statement 3.
SAFE = 3
NAN = acb("nan", "nan")


def around(radius: arb) -> acb:
    """A complex ball that holds the disc of this radius about zero."""
    return acb(arb(0, radius), arb(0, radius))


def widened(x: RealOrComplex, error: arb) -> RealOrComplex:
    """x ± error. A real ball stays real."""
    if isinstance(x, acb):
        return x + around(error)
    return x + arb(0, error)


def nan_like(x: RealOrComplex) -> RealOrComplex:
    """NaN, as a real ball if x is real and else as a complex one."""
    if isinstance(x, acb):
        return NAN
    return arb("nan")


def _symbol(name: str) -> arb:
    """The value of a constant in a `Coefficient`: ``z3`` is ζ(3), ``ln2`` is ln 2, and ``X4`` holds Li_4(1/2)."""
    if name[0] == "z":
        return arb(int(name[1])).zeta()
    ln2 = arb(2).log()
    if name[0] != "X":
        return ln2
    n = int(name[-1])
    logs = ln2**n / arb.fac_ui(n) - arb(2).zeta() * ln2 ** (n - 2) / arb.fac_ui(n - 2) / 2
    return arb(0.5).polylog(n) + (-1) ** n * logs


def coefficient(ar: Arithmetic, exact: Coefficient, nf: int) -> arb:
    """A ball round a perturbative coefficient at this n_f."""
    with ar.finer(SPARE):
        terms = (ball(factor) * prod(map(_symbol, symbols)) for symbols, factor in exact.exact(nf).items())
        return sum(terms, arb(0))


def norm_factor(norm: str, nf: int) -> arb:
    """x/a, where x is the coupling in this normalisation: a, α_s or α_s/π."""
    if norm == "a":
        return arb(1)
    return ball(4 / b0(nf)) * (arb.pi() if norm == "alpha_s" else 1)


def horner(coefficients: list[arb], x: RealOrComplex) -> RealOrComplex:
    """Σ coefficients[k] x^k."""
    total = 0 * x
    for c in reversed(coefficients):
        total = total * x + c
    return total


class BetaInBalls(NamedTuple):
    """One β function: p = Σ c_k a^k = Π (1 - u_i a), whose solution is L = u + Σ r_i ln(u - u_i)."""

    c: list[arb]
    #: The u_i.
    roots: list[acb]
    #: The r_i.
    residues: list[acb]

    def largest_p(self, least: arb | float) -> arb:
        """An upper bound of |p| for |u| ≥ ``least``: Σ |c_k a^k|. As c_0 = 1, two minus it is a lower bound of Re p."""
        return horner([abs(c) for c in self.c], 1 / arb(least))

    def log_of_scale(self, u: acb) -> acb:
        """The L at which the inverse coupling is u, with the principal branch of each logarithm."""
        return u + sum(r * (u - root).log() for root, r in zip(self.roots, self.residues, strict=True))

    def h_bound(self) -> arb:
        """An upper bound of |h| for |u| ≥ OUTER, where h = L - u + c_1 ln u vanishes at a = 0.

        It is an upper Riemann sum, in eight steps, over a bound of |dh/da| that grows with |a|.
        """
        c = [*self.c, arb(0), arb(0)]
        numerator = [abs(c[1] * before - c_k) for before, c_k in pairwise(c[1:])]
        right_ends = [arb(k) / (8 * OUTER) for k in range(1, 9)]
        width = right_ends[0]
        return sum(horner(numerator, a) / (2 - self.largest_p(1 / a)) for a in right_ends) * width


@cached
def beta_in_balls(ar: Arithmetic, running: Running) -> BetaInBalls:
    """The β function of this n_f and loop order, once facts 1 and 2 are verified for it."""
    with ar.finer(SPARE) as fine:
        c = [
            coefficient(fine, b, running.nf) / ball(b0(running.nf) ** (k + 1))
            for k, b in enumerate(BETA[: running.loops])
        ]
        # q(u) = Π (u - u_i), and its derivative.
        q = c[::-1]
        q_prime = [k * q_k for k, q_k in enumerate(q)][1:]
        guesses = [as_ball(u) for u in beta(ar, running).roots]
        degree = len(guesses)
        # A polynomial of degree d has a root within d |q/q'| of any point.
        roots = [u + around(degree * abs(horner(q, u) / horner(q_prime, u))) for u in guesses]
        residues = [prod([u] * degree) / horner(q_prime, u) for u in roots]
    found = BetaInBalls(c, roots, residues)
    are_simple = not any(first.overlaps(second) for first, second in combinations(roots, 2))
    c1 = c[1] if len(c) > 1 else arb(0)
    if not (are_simple and 0 <= c1 < 0.8 and found.largest_p(OUTER) < 1.7 and found.h_bound() < 0.5):
        raise PrecisionError(
            f"the facts that a proof needs do not hold for n_f = {running.nf}, {running.loops} loops"
        )
    return found
