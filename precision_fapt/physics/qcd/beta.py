"""The truncated β function, its roots, and the Landau singularities.

With u = 1/a and the roots u_i of q(u) = u^(n-1) p(1/u), n loops give L = u + Σ r_i ln(u - u_i).
The coupling is singular wherever this sum passes through u = 0.
"""

from dataclasses import dataclass
from functools import cache
from math import prod
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real, cached
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import ROUGH, SPARE
from precision_fapt.physics.qcd.coefficients import BETA, b0

#: The constants are computed with a multiple of this many bits.
_SHARED = 128


@dataclass(frozen=True)
class BetaFunction:
    """da/dL = -a² p(a) with ``nf`` flavours and ``loops`` terms in p."""

    nf: int
    loops: int


class Beta(NamedTuple):
    """The constants of one `BetaFunction`."""

    #: 1, c_1, c_2, …
    c: list[Real]
    roots: list[Complex]
    residues: list[Complex]
    #: The root that attracts the coupling as L → -∞, if any: n_f = 6 has one from three loops on.
    fixed_point: int | None
    #: The branch points with Im L ≤ 0, from the real axis downward. Each has its cut to the left.
    singularities: list[Complex]


def beta_f(ar: Arithmetic, nf: int) -> Real:
    """β_f = b_0/4π, so that a = β_f α_s."""
    return ar.real(b0(nf) / 4) / ar.pi


def _coefficients(ar: Arithmetic, running: BetaFunction) -> list[Real]:
    return [BETA[k].at(ar, running.nf) / ar.real(b0(running.nf) ** (k + 1)) for k in range(running.loops)]


@cache
def _rough_roots(*c: float) -> list[complex]:
    """By Weierstrass's iteration in doubles. The roots are simple and of order one, so it takes a dozen rounds."""
    roots = [(0.4 + 0.9j) ** k for k in range(1, len(c))]
    for _ in range(20):
        for k, u in enumerate(roots):
            q = sum(c_k * u**power for power, c_k in enumerate(reversed(c)))
            roots[k] -= q / prod(u - v for j, v in enumerate(roots) if j != k)
    return [u if abs(u.imag) > 1e-12 else complex(u.real) for u in roots]


def _polished(ar: Arithmetic, c: list[Real], rough: complex) -> Complex:
    u = ar.complex(ar.real(rough.real), ar.real(rough.imag))
    # A double has 40 right bits at least, and each step doubles them.
    for _ in range((ar.bits // 40).bit_length()):
        q = slope = 0 * u
        for coefficient in c:
            q, slope = q * u + coefficient, slope * u + q
        u = ar.midpoint(u - q / slope)
    return u


@cached
def beta(ar: Arithmetic, running: BetaFunction) -> Beta:
    """The constants, with a few bits to spare."""
    # Neighbouring precisions share them.
    with ar.working(-(-(ar.bits + SPARE) // _SHARED) * _SHARED) as fine:
        return _beta(fine, running)


@cached
def _beta(ar: Arithmetic, running: BetaFunction) -> Beta:
    c = _coefficients(ar, running)
    rough = _rough_roots(*map(float, c))
    roots = [_polished(ar, c, u) for u in rough]
    residues = [ar.midpoint(u ** len(roots) / prod(u - v for v in roots if v is not u)) for u in roots]
    attracting = (
        k for k, u in enumerate(rough) if u.real > 0 and u.imag <= 0 and float(residues[k].real) > 0
    )
    fixed_point = next(attracting, None)
    zero = ar.real(0)
    # The logarithm of a positive root gives +iπ; the lower half plane has -iπ.
    landau = sum((r * ar.log(-u) for u, r in zip(roots, residues, strict=True)), ar.complex(zero, zero))
    singularities = [] if any(u.real > 0 == u.imag for u in rough) else [ar.complex(landau.real, zero)]
    if fixed_point is not None:
        singularities.append(landau - ar.complex(zero, 2 * ar.pi) * residues[fixed_point])
    return Beta(c, roots, residues, fixed_point, [ar.midpoint(z) for z in singularities])


@cached
def beta_in_doubles(ar: Arithmetic, running: BetaFunction) -> Beta:
    """For first guesses, and for laying out panels."""
    c, roots, residues, fixed_point, singularities = beta(ar, running)
    roots, residues, singularities = (
        list(map(complex, numbers)) for numbers in (roots, residues, singularities)
    )
    return Beta(list(map(float, c)), roots, residues, fixed_point, singularities)


@cache
def rough_beta(running: BetaFunction) -> Beta:
    """The same where no engine is at work."""
    with unrecorded(), working("mpmath", ROUGH) as ar:
        return beta_in_doubles(ar, running)
