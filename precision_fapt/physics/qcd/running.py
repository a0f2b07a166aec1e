"""The coupling of one flavour theory, and the way between α_s and Λ. `solutions` has the approximate ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from precision_fapt.errors import InputError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.number_types import N
from precision_fapt.physics.qcd.beta import (
    BetaConstants,
    BetaFunction,
    beta,
    beta_f,
    beta_in_doubles,
    rough_beta,
)
from precision_fapt.physics.qcd.coupling import couplings


@dataclass(frozen=True)
class Running(BetaFunction):
    """The exact solution of a β function."""

    is_exact: ClassVar[bool] = True
    has_lambda: ClassVar[bool] = True
    loop_orders: ClassVar[range] = range(1, 6)
    words: ClassVar[str] = "the β function is solved exactly"

    def couplings(self, ar: Arithmetic, points: list[Complex]) -> tuple[list[Complex], float]:
        """a at points with Im L ≤ 0, and the most bits that any of them lost."""
        return couplings(ar, self, points)

    def singularities(self, ar: Arithmetic) -> list[Complex]:
        """The branch points of a^ν with Im L ≤ 0. The first is the Landau point, if it is real."""
        return beta(ar, self).singularities

    @property
    def has_landau_point(self) -> bool:
        """Whether the real coupling ends. It does not for n_f = 6 at three loops."""
        return not rough_beta(self).singularities[0].imag

    def landau_point(self, ar: Arithmetic) -> Real:
        """The L at which the real coupling ends; where it does not, the real part of the first singularity."""
        return self.singularities(ar)[0].real

    def largest_coupling(self, ar: Arithmetic) -> Real | None:
        """The bound of the real coupling, if it has one."""
        constants = beta(ar, self)
        if constants.fixed_point is None or not beta_in_doubles(ar, self).singularities[0].imag:
            return None
        return 1 / constants.roots[constants.fixed_point].real

    def scale_formula(self, constants: BetaConstants[Any, Any], a: N, log: Callable[[N], N]) -> N:
        """L(a) for a real a, in any numbers that go with these ``constants`` and this ``log``."""
        logs = (r * log(1 / a - u) for u, r in zip(constants.roots, constants.residues, strict=True))
        return 1 / a + sum(term.real for term in logs)

    def log_of_scale(self, ar: Arithmetic, a: Real) -> Real:
        """The L at which the real coupling is ``a``."""
        return self.scale_formula(beta(ar, self), a, ar.log)


def coupling(ar: Arithmetic, running: Running, L: Complex) -> Estimate:
    """a(L) for a complex L, with the error that the rounding of L explains."""
    if ar.midpoint(L.imag) > 0:
        below = coupling(ar, running, L.conjugate())
        return Estimate(ar, below.value.conjugate(), below.error)
    (a,), loss = running.couplings(ar, [L])
    return Estimate.of(ar, a, loss)


def real_coupling(ar: Arithmetic, running: Running, L: Real) -> Estimate:
    """a(L) for a real L right of the Landau point."""
    return coupling(ar, running, ar.complex(L, ar.real(0))).real


def alpha_s_at(ar: Arithmetic, running: Running, L: Real) -> Estimate:
    """The real α_s, or an InputError left of the Landau point."""
    if not ar.midpoint(L - running.landau_point(ar)) > 0 and running.has_landau_point:
        raise SingularPoint(
            f"α_s is not real at L = {float(L):.6g}: the Landau point for n_f = {running.nf} "
            f"is at L = {float(running.landau_point(ar)):.6g}"
        )
    return real_coupling(ar, running, L) / beta_f(ar, running.nf)


def log_at(ar: Arithmetic, running: Running, alpha_s: Real) -> Real:
    """The L at which the coupling is ``alpha_s``, or an InputError if it never is."""
    a = alpha_s * beta_f(ar, running.nf)
    largest = running.largest_coupling(ar)
    if largest is not None and not ar.midpoint(a - largest) < 0:
        end = "end of the real coupling" if running.has_landau_point else "infrared fixed point"
        limit = math.ceil(1000 * float(largest / beta_f(ar, running.nf))) / 1000
        raise InputError(
            f"α_s = {float(alpha_s):.6g} lies beyond the {end} of n_f = {running.nf}, which is below {limit}"
        )
    return running.log_of_scale(ar, a)
