"""The approximate couplings of other codes. L has the MS-bar Λ throughout."""

import cmath
import math
from collections.abc import Callable, Sequence
from enum import Enum
from fractions import Fraction
from functools import cache

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.guards import LONG_CHAIN, ROUNDING, SHORT_CHAIN, has_converged
from precision_fapt.physics.qcd.beta import beta, beta_f, rough_beta
from precision_fapt.physics.qcd.running import Running, real_coupling


class _Approximate(Running):
    """A formula for a(L) that falls steadily along the real axis, from the Landau point on."""

    is_exact = False

    @property
    def has_landau_point(self) -> bool:
        return True

    def log_of_scale(self, ar: Arithmetic, a: Real) -> Real:
        edge = self.landau_point(ar)

        def miss(log_gap: Real) -> Real:
            return ar.log(real_coupling(ar, self, edge + ar.exp(log_gap)).value / a)

        # In ln a against ln(L - L0) the curve is nearly straight; halving comes close enough for secants.
        before, here = ar.real(-32), ar.real(32)
        for _ in range(14):
            middle = (before + here) / 2
            before, here = (middle, here) if miss(middle) > 0 else (before, middle)
        missed = miss(before)
        for _ in range(ar.bits):
            misses = miss(here)
            if (change := ar.midpoint(misses - missed)) == 0:
                break
            before, missed, here = here, misses, ar.midpoint(here - misses * (here - before) / change)
            if has_converged(ar, here - before, 1 + abs(here)):
                break
        return edge + ar.exp(here)


def expansion(c: Sequence[Real], L: Complex, t: Complex) -> Complex:
    """As many terms of the series in 1/L as there are c_k, with t = ln L."""
    c1, c2, c3, c4 = (c[k] if k < len(c) else 0 for k in range(1, 5))
    terms = (
        lambda: 1,
        lambda: -c1 * t,
        lambda: c1**2 * (t * t - t - 1) + c2,
        lambda: c1**3 * (((5 - 2 * t) * t + 4) * t - 1) / 2 - 3 * c1 * c2 * t + c3 / 2,
        lambda: (
            c1**4 * ((((6 * t - 26) * t - 9) * t + 24) * t + 7) / 6
            + 3 * c1**2 * c2 * (2 * t * t - t - 1)
            - c1 * c3 * (12 * t + 1) / 6
            + (5 * c2 * c2 + c4) / 3
        ),
    )
    total, step = 0, 1 / L
    for term in reversed(terms[: len(c)]):
        total = (total + term()) * step
    return total


@cache
def _zeros_of_expansion(running: Running) -> list[complex]:
    """By Newton's method in t = ln L, from a net of points round the origin."""
    c = rough_beta(running).c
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


class Expanded(_Approximate):
    """RunDec's ``AlphasLam``, and LHAPDF's analytic mode."""

    words = "the coupling is expanded in 1/L"

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        c, values, loss = beta(ar, self).c, [], 0.0
        for L in points:
            t = ar.log(L)
            values.append(ar.midpoint(expansion(c, L, t)))
            largest_term = (self.loops - 1) * max(ar.mag((abs(t) + 2) / L), 0) - ar.mag(L)
            loss = max(loss, largest_term - ar.mag(values[-1]))
        return values, loss + LONG_CHAIN

    def singularities(self, ar: Arithmetic) -> list[Complex]:
        return [ar.complex(ar.real(z.real), ar.real(z.imag)) for z in [0j, *_zeros_of_expansion(self)]]

    def largest_coupling(self, ar: Arithmetic) -> None:
        return None


class Iterative(_Approximate):
    """The two-loop coupling of the APT papers: 1/a = L_W + c1 ln(1 + L_W/c1), with L_W = L + c1 ln c1."""

    loop_orders = range(2, 3)
    words = "the coupling is the first iteration of the two-loop equation"

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        c1, edge = beta(ar, self).c[1], self.landau_point(ar)
        gaps = [L - edge for L in points]
        nearest = min(ar.mag(gap + offset) for gap in gaps for offset in (0, c1))
        return [ar.midpoint(1 / (gap + c1 * ar.log(1 + gap / c1))) for gap in gaps], SHORT_CHAIN + max(
            -nearest, 0
        )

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

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        offset = self._offset(ar)
        two_loops, loss = Running(self.nf, 2).couplings(ar, [L - offset for L in points])
        brackets = [1 + offset * a for a in two_loops]
        cancelled = max(-min(map(ar.mag, brackets)), 0)
        return [
            ar.midpoint(a / b) for a, b in zip(two_loops, brackets, strict=True)
        ], loss + cancelled + ROUNDING

    def singularities(self, ar: Arithmetic) -> list[Complex]:
        offset, c1 = self._offset(ar), beta(ar, self).c[1]
        branch_point = Running(self.nf, 2).singularities(ar)[0] + offset
        return [branch_point] if offset > 0 else [ar.complex(-c1 * ar.log(c1 - offset), 0 * c1), branch_point]

    def largest_coupling(self, ar: Arithmetic) -> Real | None:
        return 1 / self._offset(ar) if self._offset(ar) > 0 else None

    def log_of_scale(self, ar: Arithmetic, a: Real) -> Real:
        c1 = beta(ar, self).c[1]
        return 1 / a - c1 * ar.log(1 / a + c1 - self._offset(ar))


def anchored(c: Sequence[Real], a0: Real, t: Real, log: Callable[[Real], Real]) -> Real:
    """The coupling at t = ln(Q²/Q0²), expanded about its value a0 at Q0."""
    a1, log_D = a0 / (1 + a0 * t), log(1 + a0 * t)
    if len(c) == 1:
        return a1
    a2 = a1 * (1 - c[1] * a1 * log_D)
    return a2 if len(c) == 2 else a1 * (1 + (c[2] - c[1] ** 2) * a1 * (a1 - a0) + c[1] * a2 * log(a2 / a0))


class Anchored(Running):
    """eko's "expanded" mode, and the α_s of NNPDF sets. It has no Λ, and so no L."""

    is_exact = False
    has_lambda = False
    loop_orders = range(1, 4)
    words = "each flavour region is expanded about the point at which it is entered"

    def evolved(self, ar: Arithmetic, alpha_s: Real, ratio: Fraction) -> Real:
        def positive(x: Real) -> Real:
            if not ar.midpoint(x) > 0:
                raise SingularPoint(f"the anchored α_s of n_f = {self.nf} is not positive at so low a scale")
            return x

        scale = beta_f(ar, self.nf)
        return (
            positive(
                anchored(
                    beta(ar, self).c, alpha_s * scale, ar.log(ar.real(ratio)), lambda x: ar.log(positive(x))
                )
            )
            / scale
        )


class Solution(Enum):
    """How the coupling is obtained from the β function."""

    exact = Running
    expanded = Expanded
    anchored = Anchored
    iterative = Iterative
    pade = Pade

    def running(self, nf: int, loops: int) -> Running:
        """The coupling of one flavour theory, or an InputError."""
        first, last = self.value.loop_orders[0], self.value.loop_orders[-1]
        if not first <= loops <= last:
            orders = f"{first} to {last}" if first < last else str(first)
            raise InputError(f"the {self.name} solution exists at {orders} loops only, not at {loops}")
        # At one loop 1/L is exact.
        return Running(nf, 1) if loops == 1 and self.value.has_lambda else self.value(nf, loops)
