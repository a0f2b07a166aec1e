"""The truncated β function, its roots, and the Landau singularities.

With u = 1/a and the roots u_i of q(u) = u^(n-1) p(1/u), n loops give L = u + Σ r_i ln(u - u_i).
The coupling is singular wherever this sum passes through u = 0.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, rounded_up
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import ROUGH, SPARE
from precision_fapt.numerics.tuning import SHARED_BETA_BITS
from precision_fapt.physics.qcd.coefficients import BETA, b0, c1

#: A root in doubles has this many right bits at least.
_DOUBLE_BITS = 40

R = TypeVar("R")
C = TypeVar("C")


@dataclass(frozen=True)
class BetaFunction:
    """da/dL = -a² p(a) with ``nf`` flavours and ``loops`` terms in p."""

    nf: int
    loops: int

    @property
    def c1(self) -> Fraction:
        """The two-loop coefficient of p."""
        return c1(self.nf)

    def constants(self, ar: Arithmetic) -> "Beta":
        """Its coefficients and roots, computed afresh. `beta` keeps them."""
        return _ms_bar_constants(ar, self)


class BetaConstants(NamedTuple, Generic[R, C]):
    """The constants of one `BetaFunction`, as real numbers of the type R and complex ones of the type C."""

    #: 1, c_1, c_2, …
    c: list[R]
    #: The u_i and the r_i.
    roots: list[C]
    residues: list[C]
    #: The root that attracts the coupling as L → -∞, if any: n_f = 6 has one from three loops on.
    fixed_point: int | None
    #: The branch points with Im L ≤ 0, from the real axis downward. Each has its cut to the left.
    singularities: list[C]


Beta: TypeAlias = BetaConstants[Real, Complex]
BetaInDoubles: TypeAlias = BetaConstants[float, complex]


def beta_f(ar: Arithmetic, nf: int) -> Real:
    """β_f = b_0/4π, so that a = β_f α_s."""
    return ar.real(b0(nf) / 4) / ar.pi


def _coefficients(ar: Arithmetic, running: BetaFunction) -> list[Real]:
    return [BETA[k].at(ar, running.nf) / ar.real(b0(running.nf) ** (k + 1)) for k in range(running.loops)]


def _rough_roots(c: list[float]) -> list[complex]:
    """The roots of q, by Weierstrass's iteration in doubles. They are simple, so it takes a dozen rounds."""
    roots = [(0.4 + 0.9j) ** k for k in range(1, len(c))]
    for _ in range(20):
        for k, u in enumerate(roots):
            q = sum(c_k * u**power for power, c_k in enumerate(reversed(c)))
            roots[k] -= q / prod(u - v for j, v in enumerate(roots) if j != k)
    return [u if abs(u.imag) > 1e-12 else complex(u.real) for u in roots]


def _polished(ar: Arithmetic, c: list[Real], rough: complex) -> Complex:
    """A root of q to the working precision, by Newton's method, each step of which doubles the bits."""
    u = ar.complex(ar.real(rough.real), ar.real(rough.imag))
    for _ in range((ar.bits // _DOUBLE_BITS).bit_length()):
        q = slope = 0 * u
        for coefficient in c:
            q, slope = q * u + coefficient, slope * u + q
        u = ar.midpoint(u - q / slope)
    return u


@cached
def beta(ar: Arithmetic, running: BetaFunction) -> Beta:
    """The constants of a β function, with a few bits to spare. Neighbouring precisions share them."""
    with ar.working(rounded_up(ar.bits + SPARE, SHARED_BETA_BITS)) as fine:
        return _beta(fine, running)


@cached
def _beta(ar: Arithmetic, running: BetaFunction) -> Beta:
    return running.constants(ar)


def _ms_bar_constants(ar: Arithmetic, running: BetaFunction) -> Beta:
    c = _coefficients(ar, running)
    rough = _rough_roots(list(map(float, c)))
    # A root above the real axis is the conjugate of one below.
    below = {k: _polished(ar, c, u) for k, u in enumerate(rough) if u.imag <= 0}
    mirrors = [min(below, key=lambda k: abs(rough[k] - u.conjugate())) for u in rough]
    roots = [below[k] if k in below else below[mirror].conjugate() for k, mirror in enumerate(mirrors)]
    residues = [ar.midpoint(u ** len(roots) / prod(u - v for v in roots if v is not u)) for u in roots]
    attracting = (
        k for k, u in enumerate(rough) if u.real > 0 and u.imag <= 0 and float(residues[k].real) > 0
    )
    fixed_point = next(attracting, None)
    zero = ar.real(0)
    # The logarithm of a positive root gives +iπ; the lower half plane has -iπ.
    landau = sum((r * ar.log(-u) for u, r in zip(roots, residues, strict=True)), ar.complex(zero, zero))
    has_positive_root = any(u.real > 0 and not u.imag for u in rough)
    singularities = [] if has_positive_root else [ar.complex(landau.real, zero)]
    if fixed_point is not None:
        singularities.append(landau - ar.complex(zero, 2 * ar.pi) * residues[fixed_point])
    return BetaConstants(c, roots, residues, fixed_point, [ar.midpoint(z) for z in singularities])


@cached
def beta_in_doubles(ar: Arithmetic, running: BetaFunction) -> BetaInDoubles:
    """The constants as doubles: for first guesses, and for laying out panels."""
    exact = beta(ar, running)
    return BetaConstants(
        list(map(float, exact.c)),
        list(map(complex, exact.roots)),
        list(map(complex, exact.residues)),
        exact.fixed_point,
        list(map(complex, exact.singularities)),
    )


@lru_cache(maxsize=256)
def rough_beta(running: BetaFunction) -> BetaInDoubles:
    """The constants as doubles, for a caller that has no engine at work."""
    with unrecorded(), working("mpmath", ROUGH) as ar:
        return beta_in_doubles(ar, running)
