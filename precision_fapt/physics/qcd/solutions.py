"""The approximate couplings of other codes. L has the MS-bar Λ throughout.

Each states its formula once, for any kind of number: the engines give its digits, and a diagnosis runs it in doubles.
"""

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Any

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.guards import LONG_CHAIN, ROUNDING, SHORT_CHAIN, has_converged
from precision_fapt.numerics.number_types import N
from precision_fapt.physics.qcd.beta import BetaConstants, beta, beta_f, rough_beta
from precision_fapt.physics.qcd.running import Running, real_coupling

#: The L that belongs to a coupling is sought within e^±this of the Landau point, first by this many halvings.
_WIDEST_LOG_GAP = 32
_HALVINGS = 14


class _Approximate(Running):
    """A coupling that falls steadily along the real axis, from its Landau point on."""

    is_exact = False

    @property
    def has_landau_point(self) -> bool:
        return True


class Explicit(_Approximate, ABC):
    """An approximate coupling that is a formula in L. The L that belongs to a coupling must then be solved for."""

    @abstractmethod
    def coupling_formula(self, constants: BetaConstants[Any, Any], L: N, log: Callable[[N], N]) -> N:
        """a(L), in any numbers that go with these ``constants`` and this ``log``."""

    def log_of_scale(self, ar: Arithmetic, a: Real) -> Real:
        edge = self.landau_point(ar)

        def miss(log_gap: Real) -> Real:
            return ar.log(real_coupling(ar, self, edge + ar.exp(log_gap)).value.real / a)

        # In ln a against ln(L - edge) the curve is nearly straight; halving comes close enough for secants.
        before, here = ar.real(-_WIDEST_LOG_GAP), ar.real(_WIDEST_LOG_GAP)
        for _ in range(_HALVINGS):
            middle = (before + here) / 2
            before, here = (middle, here) if miss(middle) > 0 else (before, middle)
        miss_before = miss(before)
        for _ in range(ar.bits):
            miss_here = miss(here)
            change = ar.midpoint(miss_here - miss_before)
            if change == 0:
                break
            before, here = here, ar.midpoint(here - miss_here * (here - before) / change)
            miss_before = miss_here
            if has_converged(ar, here - before, 1 + abs(here)):
                break
        return edge + ar.exp(here)


def _expansion_terms(c: Sequence[N], t: N) -> Iterator[N]:
    """The coefficients of 1/L, 1/L², … in the coupling, with t = ln L. The n-th needs the c_k of n loops."""
    yield c[0]
    yield -c[1] * t
    yield c[1] ** 2 * (t * t - t - 1) + c[2]
    yield c[1] ** 3 * (((5 - 2 * t) * t + 4) * t - 1) / 2 - 3 * c[1] * c[2] * t + c[3] / 2
    yield (
        c[1] ** 4 * ((((6 * t - 26) * t - 9) * t + 24) * t + 7) / 6
        + 3 * c[1] ** 2 * c[2] * (2 * t * t - t - 1)
        - c[1] * c[3] * (12 * t + 1) / 6
        + (5 * c[2] * c[2] + c[4]) / 3
    )


def expansion(c: Sequence[N], L: N, t: N) -> N:
    """As many terms of the coupling's series in 1/L as there are c_k, with t = ln L."""
    inverse = 1 / L
    *lower, highest = islice(_expansion_terms(c, t), len(c))
    total = highest * inverse
    for term in reversed(lower):
        total = (total + term) * inverse
    return total


@cache
def _zeros_of_expansion(running: Running) -> list[complex]:
    """The zeros below the real axis, by Newton's method in t = ln L from a net of points round the origin."""
    c: Sequence[complex] = rough_beta(running).c
    zeros: list[complex] = []

    def scaled(t: complex) -> complex:
        return expansion(c, cmath.exp(t), t) * cmath.exp(len(c) * t)

    for t in (complex(x / 2, -y / 4) for x in range(-3, 3) for y in range(1, 13)):
        for _ in range(40):
            step = 1e-7 * scaled(t) / (scaled(t + 1e-7) - scaled(t))
            t -= step / max(abs(step), 1)
        zero = cmath.exp(t)
        if abs(step) < 1e-9 and -math.pi < t.imag < 0 and all(abs(zero - known) > 1e-6 for known in zeros):
            zeros.append(zero)
    return zeros


class Expanded(Explicit):
    """The series in 1/L: RunDec's ``AlphasLam``, and LHAPDF's analytic mode."""

    words = "the coupling is expanded in 1/L"

    def coupling_formula(self, constants: BetaConstants[Any, Any], L: N, log: Callable[[N], N]) -> N:
        return expansion(constants.c, L, log(L))

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        c: Sequence[Complex] = beta(ar, self).c
        values = []
        cancelled = 0.0
        for L in points:
            t = ar.log(L)
            values.append(ar.midpoint(expansion(c, L, t)))
            largest_term = (self.loops - 1) * max(ar.mag((abs(t) + 2) / L), 0) - ar.mag(L)
            cancelled = max(cancelled, largest_term - ar.mag(values[-1]))
        return values, cancelled + LONG_CHAIN

    def singularities(self, ar: Arithmetic) -> list[Complex]:
        return [ar.complex(ar.real(z.real), ar.real(z.imag)) for z in [0j, *_zeros_of_expansion(self)]]

    def largest_coupling(self, ar: Arithmetic) -> None:
        return None


class Iterative(Explicit):
    """The two-loop coupling of the APT papers: 1/a = L_W + c1 ln(1 + L_W/c1), with L_W = L + c1 ln c1."""

    loop_orders = range(2, 3)
    words = "the coupling is the first iteration of the two-loop equation"

    def coupling_formula(self, constants: BetaConstants[Any, Any], L: N, log: Callable[[N], N]) -> N:
        c1 = constants.c[1]
        L_W = L - constants.singularities[0].real
        return 1 / (L_W + c1 * log(1 + L_W / c1))

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        constants = beta(ar, self)
        values = [ar.midpoint(self.coupling_formula(constants, L, ar.log)) for L in points]
        singularities = self.singularities(ar)
        nearest = min(ar.mag(L - singularity) for L in points for singularity in singularities)
        return values, SHORT_CHAIN + max(-nearest, 0)

    def singularities(self, ar: Arithmetic) -> list[Complex]:
        (pole,) = beta(ar, self).singularities
        return [pole, pole - beta(ar, self).c[1]]


class Pade(_Approximate):
    """Magradze's L = u - c1 ln(u + c1 - c2/c1), hep-ph/0010070: the two-loop curve, with L and u moved by c2/c1."""

    loop_orders = range(3, 4)
    words = "the three-loop β function is replaced by its Padé approximant"

    def _offset(self, ar: Arithmetic) -> Real:
        _, c1, c2 = beta(ar, self).c
        return ar.midpoint(c2 / c1)

    def scale_formula(self, constants: BetaConstants[Any, Any], a: N, log: Callable[[N], N]) -> N:
        _, c1, c2 = constants.c
        return 1 / a - c1 * log(1 / a + c1 - c2 / c1)

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        offset = self._offset(ar)
        two_loops, loss = Running(self.nf, 2).couplings(ar, [L - offset for L in points])
        brackets = [1 + offset * a for a in two_loops]
        cancelled = max(-min(map(ar.mag, brackets)), 0)
        values = [ar.midpoint(a / bracket) for a, bracket in zip(two_loops, brackets, strict=True)]
        return values, loss + cancelled + ROUNDING

    def singularities(self, ar: Arithmetic) -> list[Complex]:
        offset = self._offset(ar)
        branch_point = Running(self.nf, 2).singularities(ar)[0] + offset
        if offset > 0:
            return [branch_point]
        c1 = beta(ar, self).c[1]
        return [ar.complex(-c1 * ar.log(c1 - offset), 0), branch_point]

    def largest_coupling(self, ar: Arithmetic) -> Real | None:
        return 1 / self._offset(ar) if self._offset(ar) > 0 else None


def anchored(c: Sequence[N], a0: N, t: N, log: Callable[[N], N]) -> N:
    """The coupling at t = ln(Q²/Q0²), expanded about its value a0 at Q0, to as many loops as there are c_k."""
    denominator = 1 + a0 * t
    one_loop = a0 / denominator
    log_denominator = log(denominator)
    if len(c) == 1:
        return one_loop
    two_loops = one_loop * (1 - c[1] * one_loop * log_denominator)
    if len(c) == 2:
        return two_loops
    return one_loop * (
        1 + (c[2] - c[1] ** 2) * one_loop * (one_loop - a0) + c[1] * two_loops * log(two_loops / a0)
    )


class Anchored(Running):
    """eko's "expanded" mode, and the α_s of NNPDF sets. It has no Λ, and so no L."""

    is_exact = False
    has_lambda = False
    loop_orders = range(1, 4)
    words = "each flavour region is expanded about the point at which it is entered"

    def evolved(self, ar: Arithmetic, alpha_s: Real, ratio: Fraction) -> Real:
        """α_s at ``ratio`` times the Q² at which it is ``alpha_s``."""

        def positive(x: Real) -> Real:
            if not ar.midpoint(x) > 0:
                raise SingularPoint(f"the anchored α_s of n_f = {self.nf} is not positive at so low a scale")
            return x

        unit = beta_f(ar, self.nf)
        a = anchored(beta(ar, self).c, alpha_s * unit, ar.log(ar.real(ratio)), lambda x: ar.log(positive(x)))
        return positive(a) / unit


class Solution(Enum):
    """How the coupling is obtained from the β function."""

    exact = Running
    expanded = Expanded
    anchored = Anchored
    iterative = Iterative
    pade = Pade

    def running(self, nf: int, loops: int) -> Running:
        """The coupling of one flavour theory, or an InputError."""
        first, last = min(self.value.loop_orders), max(self.value.loop_orders)
        if not first <= loops <= last:
            orders = f"{first} to {last}" if first < last else str(first)
            raise InputError(f"the {self.name} solution exists at {orders} loops only, not at {loops}")
        # At one loop 1/L is exact.
        return Running(nf, 1) if loops == 1 and self.value.has_lambda else self.value(nf, loops)
