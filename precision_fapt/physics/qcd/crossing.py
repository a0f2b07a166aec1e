"""The steps of α_s and of a light mass at a threshold, which may lie away from the quark's mass."""

from collections.abc import Callable
from fractions import Fraction
from typing import Generic, NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.guards import has_converged
from precision_fapt.numerics.number_types import N
from precision_fapt.numerics.power_series import composed, product, quotient
from precision_fapt.physics.qcd.coefficients import BETA, GAMMA, Coefficient
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.rescaling import moved


class Steps(NamedTuple, Generic[N]):
    """The factors by which α_s and a light mass change, as series in x = α_s/π before the threshold."""

    coupling: list[N]
    mass: list[N]


#: A step that is inverted must rise steadily from α_s = 0 on, which is looked at in this many places.
_LOOKS = 32


class Crossing(NamedTuple):
    """A threshold on the way from one flavour theory to the next."""

    before: int
    after: int
    #: The quark's mass and the scale of the step, in GeV.
    mass: Fraction
    scale: Fraction
    matching: Matching
    loops: int
    #: Whether this step down is the exact inverse of the step up, and not a series of its own.
    is_inverse: bool = False

    @property
    def reverse(self) -> "Crossing":
        """The same threshold, crossed the other way."""
        return self._replace(before=self.after, after=self.before, is_inverse=False)

    def _downward(self, value: Callable[[Coefficient, int], N], log: N) -> Steps[N]:
        """The step down: from the scale to the mass in the heavy theory, across, and back in the light theory."""
        light = min(self.before, self.after)
        zero = 0 * log
        one = zero + 1

        def at_the_mass(constants: tuple[Coefficient, ...]) -> list[N]:
            higher = [value(c, light) for c in constants[: max(self.loops - 2, 0)]]
            return [one, zero, *higher][: self.loops]

        def in_powers_of_x(coefficients: tuple[Coefficient, ...], nf: int) -> list[N]:
            return [value(c, nf) / 4**n for n, c in enumerate(coefficients[: self.loops], 1)]

        y = at_the_mass(self.matching.value.coupling)
        k = at_the_mass(self.matching.value.mass)
        if self.scale == self.mass or self.matching is Matching.continuous:
            return Steps(y, k)
        heavy_beta = in_powers_of_x(BETA, light + 1)
        y = moved(y, 1, heavy_beta, -log)
        k = moved(k, 0, heavy_beta, -log, in_powers_of_x(GAMMA, light + 1))
        unit = [one, *[zero] * (self.loops - 1)]
        light_beta = in_powers_of_x(BETA, light)
        y_back = moved(unit, 1, light_beta, log)
        k_back = moved(unit, 0, light_beta, log, in_powers_of_x(GAMMA, light))
        return Steps(product(y, composed(y_back, y)), product(k, composed(k_back, y)))

    def series(self, value: Callable[[Coefficient, int], N], log: N) -> Steps[N]:
        """The series of this step, in any kind of number: ``value`` gives a coefficient at an n_f as one.

        ``log`` is ln(scale²/mass²). N loops keep N terms, also when they are reverted to go up, as in RunDec.
        """
        down = self._downward(value, log)
        if self.after < self.before:
            return down
        y, k = down
        upward = unit = [y[0], *[0 * y[0]] * (len(y) - 1)]
        # Each round of the reversion gains one order.
        for _ in y:
            upward = quotient(unit, composed(y, upward))
        return Steps(upward, quotient(unit, composed(k, upward)))

    def steps(self, ar: Arithmetic, alpha_s: Real) -> tuple[Real, Real]:
        """The factors by which α_s and a light mass change, from α_s before the threshold."""
        series = _series(ar, self.reverse if self.is_inverse else self)
        before = alpha_s / ar.pi
        # The inverse of a step up has its series in the x after the threshold.
        x = solved(ar, series.coupling, before) if self.is_inverse else before
        if x is not None:
            coupling = ar.polynomial(series.coupling)(x)
            mass = ar.polynomial(series.mass)(x)
            if ar.midpoint(coupling) > 0 and ar.midpoint(mass) > 0:
                return (1 / coupling, 1 / mass) if self.is_inverse else (coupling, mass)
        cause = "the step up does not rise steadily to it" if x is None else "its series is not positive"
        raise InputError(
            f"α_s = {float(alpha_s):.4g} at the threshold {float(self.scale):.6g} GeV is too large for "
            f"{self.matching.name} matching: {cause}"
        )


def solved(ar: Arithmetic, series: list[Real], goal: Real) -> Real | None:
    """The x at which x × series(x) reaches ``goal`` on its rise from zero, by Newton's method; or None."""
    step_up = ar.polynomial(series)
    slope = ar.polynomial([n * c for n, c in enumerate(series, 1)])
    x = goal
    for _ in range(100):
        if not (ar.midpoint(x) > 0 and ar.midpoint(slope(x)) > 0):
            break
        change = ar.midpoint((goal - x * step_up(x)) / slope(x))
        x = ar.midpoint(x + change)
        if has_converged(ar, change * change, x * x):
            x = ar.midpoint(x + (goal - x * step_up(x)) / slope(x))
            return x if all(ar.midpoint(slope(x * k / _LOOKS)) > 0 for k in range(_LOOKS)) else None
    return None


@cached
def _series(ar: Arithmetic, crossing: Crossing) -> Steps[Real]:
    return crossing.series(
        lambda exact, n: exact.at(ar, n), 2 * ar.log(ar.real(crossing.scale / crossing.mass))
    )
