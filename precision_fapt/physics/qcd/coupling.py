"""The running coupling a(L) at complex L, solved exactly.

It is continued from L = +∞ along horizontal lines, so that each singularity has its cut to the left.
On the real cut it takes the value of the lower lip, where Im a ≥ 0.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from operator import sub
from typing import Any

from precision_fapt.numerics.arithmetic import Arithmetic, Complex
from precision_fapt.numerics.batch import Batch
from precision_fapt.numerics.guards import (
    LONG_CHAIN,
    ROUNDING,
    SHORT_CHAIN,
    SPARE,
    SPECIAL_FUNCTION,
    floor_beside,
)
from precision_fapt.physics.qcd.beta import Beta, BetaFunction, beta, beta_in_doubles
from precision_fapt.physics.qcd.continuation import Branch, continued, newton, principal, reach

#: Closer to a singularity than this, the rounding of L is magnified.
_CLOSE = 2
#: Closer to a singularity than this, doubles cannot follow the coupling.
_NEAR = 1e-4
#: Below this line lie the cut and the poles of 𝒜; there u is far from every root and every cut.
_BELOW_ALL = -3
#: Beyond this, doubles lose the imaginary part of L.
_DOUBLES_END = 1e15
#: Newton's method in doubles gets this many bits of u.
_GUESSED = 48
#: Closer to a fixed point than this, the unknown is ln(u - u_i).
_ABSORBED = math.log(0.01)


def couplings(ar: Arithmetic, running: BetaFunction, points: list[Complex]) -> tuple[list[Complex], float]:
    """a at points with Im L ≤ 0, and the most bits that any of them lost."""
    if running.loops == 1:
        return [1 / L for L in points], ROUNDING
    solver = _Solver(ar, beta(ar, running), beta_in_doubles(ar, running))
    rough = [complex(L) for L in points]
    if all(z.imag < _BELOW_ALL and abs(z) < _DOUBLES_END for z in rough):
        return solver.deep(points, rough), solver.loss
    return solver.anywhere(list(map(ar.midpoint, points))), solver.loss


class _Solver:
    """Finds u = 1/a, and notes the worst conditioning that it met."""

    def __init__(self, ar: Arithmetic, constants: Beta, rough: Beta) -> None:
        self.ar, self.beta, self.rough = ar, constants, rough
        terms = zip(constants.roots, constants.residues, rough.roots, strict=True)
        self.terms = [(root, r) if z.imag else (root.real, r.real) for root, r, z in terms]
        self.descending = constants.c[::-1]
        self.half = ar.real(0.5)
        self.loss: float = SHORT_CHAIN
        self.last: tuple[complex, bool, Branch] | None = None

    def anywhere(self, points: list[Complex]) -> list[Complex]:
        """a at any points. Neighbours whose logarithms turn alike get their digits together."""
        ar, found = self.ar, []
        for half_turns, group in groupby(((L, self._start(L)) for L in points), self._turns_of):
            goals, starts = map(list, zip(*group, strict=True))
            if half_turns is None:
                found += [1 / u for u in starts]
                continue
            guesses = [branch.u for branch in starts]
            rooms = [math.log2(min([abs(u - root) for root in (0, *self.rough.roots)])) for u in guesses]
            found += (1 / self._polished(ar.batch(goals), ar.batch(guesses), half_turns, rooms)).numbers()
        return list(map(ar.midpoint, found))

    def _turns_of(self, started: tuple[Complex, Complex | Branch]) -> list[int] | None:
        return self._half_turns(started[1]) if isinstance(started[1], Branch) else None

    def _start(self, L: Complex) -> Complex | Branch:
        """The branch in doubles; or u itself, where they will not do."""
        z = complex(L)
        if not abs(z) < _DOUBLES_END:
            return self._far(L)
        fixed_point = self.rough.fixed_point
        inner = fixed_point is not None and self._above(L, self.beta.singularities[-1])
        if fixed_point is not None and inner and (u := self._absorbed(L, fixed_point)) is not None:
            return u
        distance, nearest = min((abs(z - point), k) for k, point in enumerate(self.rough.singularities))
        if distance < _NEAR:
            return self._near_singularity(L, self.beta.singularities[nearest], inner)
        if distance < _CLOSE:
            self.loss = max(self.loss, SHORT_CHAIN + math.log2(_CLOSE**2 / distance))
        return self._branch(z, inner)

    def _branch(self, z: complex, inner: bool) -> Branch:
        """From the last point, if that is one step away and on the same side of every cut."""
        last = self.last
        if last and last[1] == inner and abs(z - last[0]) < min(reach(self.rough, last[2].u), 1):
            branch = newton(self.rough, z, last[2])
        else:
            branch = continued(self.rough, z, inner)
        self.last = z, inner, branch
        return branch

    def deep(self, points: list[Complex], rough: list[complex]) -> list[Complex]:
        """a at points where the logarithms are principal, and where the steps that it takes are known."""
        ar, L, u = self.ar, self.ar.batch(points), self.ar.batch(list(principal(self.rough, rough)))
        right, unturned = _GUESSED, [0] * len(self.terms)
        while right < ar.bits:
            step, slope = self._step(u, L - self._log_of_scale(u, unturned))
            u, right = u + step, 3 * right
            if right < ar.bits <= 5 * right // 3 - LONG_CHAIN:
                u, right = u + (L - self._log_of_scale(u, unturned)) * slope, ar.bits
        return (1 / u).points().numbers()

    def _step(self, u: Any, miss: Any) -> tuple[Any, Any]:
        """A third-order Taylor step of a batch, over ``miss`` in L; and du/dL after it to second order."""
        a, (highest, below, *rest) = 1 / u, self.descending
        # du/dL = p(a), and d²u/dL² = -a p tilt, with tilt = a p'.
        p = (tilt := a * highest) + below
        for coefficient in rest:
            p, tilt = p * a + coefficient, (tilt + p) * a
        bend = miss * p * a * tilt
        return miss * (p - bend * self.half), p - bend

    def _far(self, L: Complex) -> Complex:
        """Iterate a form without large complex logarithms, whose rounding would swamp Im u."""
        ar, u = self.ar, L
        if ar.mag(L) > ar.bits + SPARE + math.log2(ar.mag(L)):
            # Every other term is of the order of ln L/L.
            return L + self.beta.c[1] * ar.log(L)
        for _ in range(int(ar.bits // (ar.mag(L) - LONG_CHAIN)) + 2):
            u = L + self.beta.c[1] * ar.log(u) - sum(r * ar.log(1 - root / u) for root, r in self.terms)
        return u

    def _above(self, L: Complex, point: Complex) -> bool:
        return self.ar.midpoint(L.imag - point.imag) > 0

    def _lifted(self, z: complex) -> Complex:
        return self.ar.complex(z.real, z.imag)

    @staticmethod
    def _half_turns(branch: Branch) -> list[int]:
        return [round(phase / math.pi) for phase in branch.phases]

    def _log_of_scale(self, u: Any, half_turns: Sequence[int]) -> Any:
        """L(u) of a batch, each logarithm turned so that its cut lies opposite to its argument."""
        ar, L = self.ar, u
        for (root, residue), turns in zip(self.terms, half_turns, strict=True):
            log = ((u - root) * -1 if turns % 2 else u - root).log()
            L += (log + ar.complex(0, turns * ar.pi) if turns else log) * residue
        return L

    def _polished(self, L: Any, u: Any, half_turns: list[int], rooms: list[float]) -> Any:
        """Third-order Taylor steps; each 2^room is the distance from a u to the nearest of 0 and the roots."""
        for _ in range(60):
            step = self._step(u, L - self._log_of_scale(u, half_turns))[0].points()
            u, progress = (u + step).points(), max(map(sub, step.mags(), rooms))
            if progress == math.inf:
                break
            if 3 * progress + SHORT_CHAIN < self.loss - self.ar.bits:
                return u
        self.loss = math.inf
        return u

    def _near_singularity(self, L: Complex, point: Complex, inner: bool) -> Complex:
        """There L - L_s ∝ u^loops: come in along a ray, with steps that are exact for a pure power."""
        ar, gap = self.ar, L - point
        self.loss = max(self.loss, LONG_CHAIN + 1 - ar.mag(gap))
        if self.loss > ar.bits - SPECIAL_FUNCTION:
            self.loss = math.inf
            return self._lifted(1j)
        outside = complex(point) + _NEAR * complex(gap / abs(gap))
        branch = self._branch(outside, inner)
        u, half_turns = self._lifted(branch.u), self._half_turns(branch)
        for _ in range(30):
            ratio = gap / (self._log_of_scale(Batch([u], ar), half_turns).numbers()[0] - point)
            u = ar.midpoint(u * ar.power(ratio, Fraction(1, len(self.beta.c))))
            if ar.mag(ratio - 1) < -4:
                break
        # Here u is too small for a fixed binary point.
        return self._polished(Batch([L], ar), Batch([u], ar), half_turns, [ar.mag(u) - 2]).numbers()[0]

    def _absorbed(self, L: Complex, k: int) -> Complex | None:
        """u if it has all but reached the k-th root, by Newton's method in w = ln(u - u_k)."""
        ar, (root, residue) = self.ar, self.terms[k]
        others = self.terms[:k] + self.terms[k + 1 :]

        def smooth_part(u: Complex) -> Complex:
            return u + sum(r * ar.log(u - other) for other, r in others)

        w = (L - smooth_part(root + 0 * L)) / residue
        if complex(w).real > _ABSORBED + math.log(abs(self.rough.residues[k])):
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
