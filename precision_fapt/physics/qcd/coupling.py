"""The running coupling a(L) at complex L, solved exactly.

The unknown is u = 1/a in L = u + Σ r_i ln(u - u_i), with the roots u_i and the residues r_i of `beta`. It is continued
from L = +∞ along horizontal lines, so that each singularity has its cut to the left. On the real cut it takes the value
of the lower lip, where Im a ≥ 0. Doubles find the branch, in `continuation`, and third-order steps give the digits.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from operator import sub
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex
from precision_fapt.numerics.guards import (
    LONG_CHAIN,
    ROUNDING,
    SHORT_CHAIN,
    SPARE,
    SPECIAL_FUNCTION,
    floor_beside,
)
from precision_fapt.numerics.vector import Vector
from precision_fapt.physics.qcd.beta import BetaFunction, beta, beta_in_doubles
from precision_fapt.physics.qcd.continuation import (
    BELOW_ALL_CUTS,
    Branch,
    continued,
    newton,
    principal,
    reach,
)

#: Closer to a singularity than this, the rounding of L is magnified.
_CLOSE = 2
#: Closer to a singularity than this, doubles cannot follow the coupling.
_TOO_CLOSE_FOR_DOUBLES = 1e-4
#: Beyond this |L|, doubles lose the imaginary part of L.
_TOO_FAR_FOR_DOUBLES = 1e15
#: Newton's method in doubles gets this many bits of u.
_GUESSED_BITS = 48
#: Closer to a fixed point than e^this times its residue, the unknown is ln(u - u_i).
_LOG_AT_FIXED_POINT = math.log(0.01)
#: An iteration that triples its digits has failed if it takes more steps than this.
_MOST_STEPS = 60
#: On the way in to a singularity, L is near enough for Taylor steps once it is right to this many bits.
_APPROACHED_BITS = 4


def couplings(ar: Arithmetic, running: BetaFunction, points: list[Complex]) -> tuple[list[Complex], float]:
    """a at points with Im L ≤ 0, and the most bits that any of them lost."""
    if running.loops == 1:
        return [1 / L for L in points], ROUNDING
    solver = _Solver(ar, running)
    doubles = [complex(L) for L in points]
    if all(L.imag < BELOW_ALL_CUTS and abs(L) < _TOO_FAR_FOR_DOUBLES for L in doubles):
        return solver.deep(points, doubles), solver.loss
    return solver.anywhere(list(map(ar.midpoint, points))), solver.loss


class _Visited(NamedTuple):
    """The last point at which the branch was found, and from which the next may be one step away."""

    L: complex
    is_above_complex_cut: bool
    branch: Branch


class _Solver:
    """Finds u = 1/a, and notes in ``loss`` the most bits that any point lost."""

    def __init__(self, ar: Arithmetic, running: BetaFunction) -> None:
        self.ar = ar
        self.beta = beta(ar, running)
        self.doubles = beta_in_doubles(ar, running)
        terms = zip(self.beta.roots, self.beta.residues, self.doubles.roots, strict=True)
        #: Each root with its residue, as real numbers where they are real.
        self.terms = [(root, r) if double.imag else (root.real, r.real) for root, r, double in terms]
        self.half = ar.real(0.5)
        self.loss: float = SHORT_CHAIN
        self.last: _Visited | None = None

    def deep(self, points: list[Complex], doubles: list[complex]) -> list[Complex]:
        """a at points below all cuts. There every logarithm is principal, and the steps that it takes are known."""
        ar = self.ar
        L = ar.moderate_vector(points)
        u = ar.moderate_vector(principal(self.doubles, doubles))
        unturned = [0] * len(self.terms)
        right_bits = _GUESSED_BITS
        while right_bits < ar.bits:
            step, slope = self._taylor_step(u, L - self._log_of_scale(u, unturned))
            u += step
            right_bits *= 3
            # The slope has two thirds as many right bits as u, so a cheap first-order step may now be enough.
            if right_bits < ar.bits <= 5 * right_bits // 3 - LONG_CHAIN:
                u += (L - self._log_of_scale(u, unturned)) * slope
                break
        return (1 / u).midpoints().numbers()

    def anywhere(self, points: list[Complex]) -> list[Complex]:
        """a at any points. Neighbours whose logarithms are on the same sheets get their digits together."""
        ar = self.ar
        found: list[Complex] = []
        starts = ((L, self._start(L)) for L in points)
        for half_turns, group in groupby(starts, lambda start: _half_turns(start[1])):
            goals, guesses = [], []
            for L, start in group:
                if isinstance(start, Branch):
                    goals.append(L)
                    guesses.append(start.u)
                else:
                    found.append(1 / start)
            if guesses:
                rooms = [
                    math.log2(min([abs(u - root) for root in (0, *self.doubles.roots)])) for u in guesses
                ]
                u = self._refined(ar.moderate_vector(goals), ar.moderate_vector(guesses), half_turns, rooms)
                found += (1 / u).numbers()
        return list(map(ar.midpoint, found))

    def _start(self, L: Complex) -> Complex | Branch:
        """The branch in doubles; or, where doubles will not do, u itself with all its digits."""
        double = complex(L)
        if not abs(double) < _TOO_FAR_FOR_DOUBLES:
            return self._far_out(L)
        fixed_point = self.doubles.fixed_point
        is_above = fixed_point is not None and self.ar.midpoint(L.imag - self.beta.singularities[-1].imag) > 0
        if fixed_point is not None and is_above:
            u = self._at_fixed_point(L, fixed_point)
            if u is not None:
                return u
        distance, nearest = min(
            (abs(double - point), k) for k, point in enumerate(self.doubles.singularities)
        )
        if distance < _TOO_CLOSE_FOR_DOUBLES:
            return self._near_singularity(L, self.beta.singularities[nearest], is_above)
        if distance < _CLOSE:
            self.loss = max(self.loss, SHORT_CHAIN + math.log2(_CLOSE**2 / distance))
        return self._branch(double, is_above)

    def _branch(self, L: complex, is_above_complex_cut: bool) -> Branch:
        """The branch at L: from the last point if that is one step away on the same side of every cut, else from ∞."""
        last = self.last
        if (
            last
            and last.is_above_complex_cut == is_above_complex_cut
            and abs(L - last.L) < min(reach(self.doubles, last.branch.u), 1)
        ):
            branch = newton(self.doubles, L, last.branch)
        else:
            branch = continued(self.doubles, L, is_above_complex_cut)
        self.last = _Visited(L, is_above_complex_cut, branch)
        return branch

    def _log_of_scale(self, u: Vector, half_turns: Sequence[int]) -> Vector:
        """L(u). Each logarithm is turned by its multiple of π, so that its cut lies opposite to its argument."""
        ar = self.ar
        L = u
        for (root, residue), turns in zip(self.terms, half_turns, strict=True):
            log = (-(u - root) if turns % 2 else u - root).log()
            if turns:
                log += ar.complex(0, turns * ar.pi)
            L += log * residue
        return L

    def _taylor_step(self, u: Vector, miss: Vector) -> tuple[Vector, Vector]:
        """The change of u over ``miss`` in L, to third order in its error; and du/dL after that step.

        du/dL = p(a), and so d²u/dL² = -a² p(a) p'(a).
        """
        a = 1 / u
        highest, second, *lower = reversed(self.beta.c)
        # Horner's rule for p and for a p' together.
        a_dp = a * highest
        p = a_dp + second
        for c in lower:
            a_dp = (a_dp + p) * a
            p = p * a + c
        slope_falls_by = miss * p * a * a_dp
        return miss * (p - slope_falls_by * self.half), p - slope_falls_by

    def _refined(self, L: Vector, u: Vector, half_turns: list[int], rooms: list[float]) -> Vector:
        """u to the working precision. Each 2^room is the distance from a u to the nearest of 0 and the roots."""
        for _ in range(_MOST_STEPS):
            step, _ = self._taylor_step(u, L - self._log_of_scale(u, half_turns))
            step = step.midpoints()
            u = (u + step).midpoints()
            log2_step = max(map(sub, step.mags(), rooms))
            if log2_step == math.inf:
                break
            # The error that is left is the cube of the step.
            if 3 * log2_step + SHORT_CHAIN < self.loss - self.ar.bits:
                return u
        self.loss = math.inf
        return u

    def _far_out(self, L: Complex) -> Complex:
        """u at a huge L, by iterating a form without large complex logarithms, whose rounding would swamp Im u."""
        ar = self.ar
        c1 = self.beta.c[1]
        if ar.mag(L) > ar.bits + SPARE + math.log2(ar.mag(L)):
            # Every other term is of the order of ln L/L.
            return L + c1 * ar.log(L)
        u = L
        for _ in range(int(ar.bits // (ar.mag(L) - LONG_CHAIN)) + 2):
            u = L + c1 * ar.log(u) - sum(r * ar.log(1 - root / u) for root, r in self.terms)
        return u

    def _near_singularity(self, L: Complex, singularity: Complex, is_above_complex_cut: bool) -> Complex:
        """u where L - singularity ∝ u^loops: come in along a ray, with steps that are exact for a pure power."""
        ar = self.ar
        gap = L - singularity
        self.loss = max(self.loss, LONG_CHAIN + 1 - ar.mag(gap))
        if self.loss > ar.bits - SPECIAL_FUNCTION:
            # No digit is left, so any number will do.
            self.loss = math.inf
            return ar.complex(0, 1)
        outside = complex(singularity) + _TOO_CLOSE_FOR_DOUBLES * complex(gap / abs(gap))
        branch = self._branch(outside, is_above_complex_cut)
        half_turns = _half_turns(branch)
        u = ar.complex(branch.u.real, branch.u.imag)
        # Here u is too small for a moderate vector.
        for _ in range(_MOST_STEPS // 2):
            ratio = gap / (self._log_of_scale(Vector(ar, [u]), half_turns)[0] - singularity)
            u = ar.midpoint(u * ar.power(ratio, Fraction(1, len(self.beta.c))))
            if ar.mag(ratio - 1) < -_APPROACHED_BITS:
                break
        return self._refined(Vector(ar, [L]), Vector(ar, [u]), half_turns, [ar.mag(u) - 2])[0]

    def _at_fixed_point(self, L: Complex, k: int) -> Complex | None:
        """u if it has all but reached the k-th root, by Newton's method in w = ln(u - u_k); else None."""
        ar = self.ar
        root, residue = self.terms[k]
        others = self.terms[:k] + self.terms[k + 1 :]

        def smooth_part(u: Complex) -> Complex:
            return u + sum(r * ar.log(u - other) for other, r in others)

        w = (L - smooth_part(ar.complex(root.real, root.imag))) / residue
        if complex(w).real > _LOG_AT_FIXED_POINT + math.log(abs(self.doubles.residues[k])):
            return None
        self.loss = max(self.loss, LONG_CHAIN + ROUNDING)
        for _ in range(ar.bits.bit_length()):
            offset = ar.exp(w)
            u = root + offset
            slope = residue + offset * (1 + sum(r / (u - other) for other, r in others))
            step = (L - smooth_part(u) - residue * w) / slope
            w = ar.midpoint(w + step)
            if ar.mag(offset) + 2 * ar.mag(step) < floor_beside(ar, 0):
                break
        return root + ar.exp(w)


def _half_turns(start: Complex | Branch) -> list[int]:
    """The multiple of π that is nearest to the argument of each u - u_i. A finished u needs none."""
    return [round(phase / math.pi) for phase in start.phases] if isinstance(start, Branch) else []
