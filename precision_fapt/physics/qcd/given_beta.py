"""The coupling of a β function whose coefficients c_1, c_2, … are the caller's, solved exactly.

The solver of `coupling` rests on where the MS-bar roots u_i lie, and these may lie anywhere, or coincide. So this one
keeps to where their places do not matter: the real axis, and |u| ≥ 3 with u = 1/a, outside them all. There

    L(u) = u - c_1 ln u + Σ r_i ln(1 - u_i/u)

has principal logarithms. If the arc |u| = 3 stays clear of the cut and of the far circle in the plane of L, then
|a| < 1/3 on both, which is all that the images need. `_check_clear_of_the_cut` refuses any other coefficients.
"""

import cmath
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import LONG_CHAIN, ROUGH, SHORT_CHAIN, SPARE
from precision_fapt.physics.qcd.beta import Beta, BetaConstants, beta
from precision_fapt.physics.qcd.running import Running

#: The radius of the arc in u, and the room that the roots must leave for a series in a to converge on it.
_ARC = 3
LARGEST_ROOT = 2.6
#: In the plane of L, the arc must stay above this line and left of this one.
_LOWEST_IMAG = -3.1
_LARGEST_REAL = 6
#: The arc is smooth, and is looked at in so many steps.
_ARC_STEPS = 64
#: A residue this large belongs to roots that all but coincide.
_CROWDED = 1e6
_MOST_NEWTON_STEPS = 60


@dataclass(frozen=True)
class GivenBeta(Running):
    """The exact solution with p(a) = 1 + Σ given[k] a^(k+1). The flavours only set b_0, and so α_s/a."""

    given: tuple[Fraction, ...]

    @property
    def c1(self) -> Fraction:
        return self.given[0]

    def constants(self, ar: Arithmetic) -> Beta:
        _check_clear_of_the_cut(self.given)
        return _constants(ar, self.given)

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        constants = beta(ar, self)
        values: list[Complex] = []
        loss: float = SHORT_CHAIN
        with ar.finer(_cancelled_bits(ar, constants)) as fine:
            for L in map(ar.midpoint, points):
                if L.imag == 0:
                    a = 1 / _on_real_axis(fine, constants, L.real, ar.bits + LONG_CHAIN)
                    # An error in L moves ln a by a p(a) times as much.
                    loss = max(loss, LONG_CHAIN + ar.mag((abs(L) + 1) * a * _p(constants, a)))
                    values.append(fine.midpoint(fine.complex(a, 0)))
                else:
                    values.append(
                        fine.midpoint(1 / _outside_the_arc(fine, constants, L, ar.bits + LONG_CHAIN))
                    )
        return values, loss

    def log_of_scale(self, ar: Arithmetic, a: Real) -> Real:
        constants = beta(ar, self)
        with ar.finer(_cancelled_bits(ar, constants)) as fine:
            return _log_of_scale(fine, constants, fine.complex(1 / fine.midpoint(a), 0)).real


def _cancelled_bits(ar: Arithmetic, constants: Beta) -> int:
    """The extra bits that L(u) takes: roots that lie close together have large residues, whose terms cancel."""
    return SPARE + int(max([0, *map(ar.mag, constants.residues)]))


def _p(constants: Beta, a: Complex) -> Complex:
    """p(a), which is also du/dL."""
    total = 0 * a
    for c in reversed(constants.c):
        total = total * a + c
    return total


def _log_of_scale(ar: Arithmetic, constants: Beta, u: Complex) -> Complex:
    """L(u), outside all roots, or on the real axis right of them."""
    terms = zip(constants.roots, constants.residues, strict=True)
    return ar.midpoint(u - constants.c[1] * ar.log(u) + sum(r * ar.log(1 - root / u) for root, r in terms))


def _outside_the_arc(ar: Arithmetic, constants: Beta, L: Complex, bits: int) -> Complex:
    """u to so many ``bits`` at a complex L below or right of the arc, by Newton's method."""
    if not (L.imag < _LOWEST_IMAG or L.real > _LARGEST_REAL):
        raise InputError(
            f"with beta, a complex coupling needs |Im L| ≥ π or Re L > {_LARGEST_REAL}, clear of its Landau cuts"
        )
    u = L + constants.c[1] * ar.log(L)
    for _ in range(_MOST_NEWTON_STEPS):
        step = (L - _log_of_scale(ar, constants, u)) * _p(constants, 1 / u)
        u = ar.midpoint(u + step)
        # The error that is left is the square of the step.
        if 2 * (ar.mag(step) - ar.mag(u)) < -bits and abs(u) > _ARC:
            return u
    raise PrecisionError(f"the coupling with this beta could not be found at L = {complex(L):.6g}")


def _on_real_axis(ar: Arithmetic, constants: Beta, L: Real, bits: int) -> Real:
    """u to so many ``bits`` at a real L.

    The unknown is w = ln(u - end), where the end is 0 at a Landau point, and else the fixed point. L rises with w, so
    bisection finds it, and Newton's method then gives the digits.
    """
    if constants.fixed_point is not None:
        end = constants.roots[constants.fixed_point].real
    elif constants.singularities[0].real <= L:
        end = ar.real(0)
    else:
        raise SingularPoint(f"with beta, a real L must lie right of the Landau point, not at {float(L):.6g}")
    # Any closer to the end, and no digit would change.
    lower = ar.real(-bits * math.log(2))
    upper = ar.midpoint(ar.log(2 * abs(L) + 10 * _ARC))
    w = upper
    for _ in range(2 * bits):
        u = ar.midpoint(end + ar.exp(w))
        miss = ar.midpoint(L - _log_of_scale(ar, constants, ar.complex(u, 0)).real)
        lower, upper = (w, upper) if miss > 0 else (lower, w)
        step = ar.midpoint(miss * _p(constants, 1 / u).real / ar.exp(w))
        if 2 * ar.mag(step) < -bits - SPARE:
            return ar.midpoint(end + ar.exp(w + step))
        is_near = upper - lower < 1 and lower < w + step < upper
        w = ar.midpoint(w + step if is_near else (lower + upper) / 2)
        if ar.mag(upper - lower) < -bits:
            break
    return u


def _roots(ar: Arithmetic, c: list[Real], bits: int) -> list[Complex]:
    """The roots of q to so many ``bits``, by Weierstrass's iteration. Close ones take a round for each bit."""
    roots = [ar.complex(z.real, z.imag) for z in ((0.4 + 0.9j) ** k for k in range(1, len(c)))]
    for _ in range(4 * bits + 1000):
        moved = -math.inf
        for k, u in enumerate(roots):
            q = sum((c_k * u**power for power, c_k in enumerate(reversed(c))), 0 * u)
            step = math.prod((1 / (u - v) for j, v in enumerate(roots) if j != k), start=q)
            roots[k] = ar.midpoint(u - step)
            moved = max(moved, ar.mag(ar.midpoint(step)) - ar.mag(u))
        if moved < -bits:
            return [ar.complex(u.real, 0) if ar.mag(u.imag) < ar.mag(u) - bits else u for u in roots]
    raise PrecisionError("the zeros of the β function with this beta could not be found")


def _branch_points(ar: Arithmetic, roots: list[Complex], residues: list[Complex]) -> list[Complex]:
    """The L at u = 0, reached along each ray of the lower half plane between two roots; the first from u = +∞."""
    angles = {cmath.phase(complex(u)) for u in roots}
    edges = [0, *sorted((angle for angle in angles if -math.pi < angle < 0), reverse=True), -math.pi]
    points = []
    for ray in (ar.complex(0, (one + other) / 2) for one, other in pairwise(edges)):
        logs = (r * (ar.log(-u * ar.exp(-ray)) + ray) for u, r in zip(roots, residues, strict=True))
        points.append(ar.midpoint(sum(logs, ar.complex(0, 0))))
    first, *others = points
    return [first, *(L for L in others if _LOWEST_IMAG < L.imag < 0 and abs(L.real) < _CROWDED)]


def _constants(ar: Arithmetic, given: tuple[Fraction, ...]) -> Beta:
    """The constants, with twice the bits of ``ar``.

    The last coefficient is moved by less than its rounding. That parts equal roots, whose residues then stay below
    2^bits, so one formula serves for all.
    """
    degree = max((k for k, c_k in enumerate(given, 1) if c_k), default=0)
    with ar.finer(ar.bits + SPARE) as fine:
        c = [fine.midpoint(fine.real(c_k)) for c_k in (Fraction(1), *given)]
        parted = [*c[:degree], c[degree] * fine.real(1 + Fraction(1, 2**ar.bits))]
        roots = _roots(fine, parted, ar.bits)
        residues = [fine.midpoint(u**degree / math.prod(u - v for v in roots if v is not u)) for u in roots]
        singularities = _branch_points(fine, roots, residues)
        positive = [k for k, u in enumerate(roots) if u.imag == 0 and u.real > 0]
        fixed_point = max(positive, key=lambda k: fine.fraction(roots[k].real), default=None)
        if fixed_point is None:
            singularities[0] = fine.complex(singularities[0].real, 0)
    return BetaConstants(c, roots, residues, fixed_point, singularities)


@lru_cache(maxsize=256)
def _check_clear_of_the_cut(given: tuple[Fraction, ...]) -> None:
    """Refuse coefficients for which the routes would not hold."""
    with unrecorded(), working("mpmath", ROUGH) as ar:
        constants = _constants(ar, given)
        roots = list(map(complex, constants.roots))
        # The bracket 1 + c_1 a has its zero at u = -c_1.
        largest = max([abs(float(given[0])), *map(abs, roots)])
        if largest > LARGEST_ROOT:
            raise InputError(
                f"beta is too large: the β function or 1 + c1 a vanishes at |a| = {1 / largest:.3g}, "
                f"and the images need none below {1 / LARGEST_ROOT:.3g}"
            )
        for u, residue in zip(roots, constants.residues, strict=True):
            if u.real > 0 and abs(u.imag) < 1 / _CROWDED and abs(residue) > _CROWDED:
                raise InputError(f"with this beta the β function has a double zero at a = {1 / u.real:.3g}")
        with ar.finer(_cancelled_bits(ar, constants)) as fine:
            arc = (cmath.rect(_ARC, -math.pi * k / _ARC_STEPS) for k in range(1, _ARC_STEPS + 1))
            images = [complex(_log_of_scale(fine, constants, fine.complex(u.real, u.imag))) for u in arc]
    if any(L.imag <= _LOWEST_IMAG or L.real >= _LARGEST_REAL for L in images):
        raise InputError("with this beta |a| exceeds 1/3 on the cut, where the images need it to be smaller")
