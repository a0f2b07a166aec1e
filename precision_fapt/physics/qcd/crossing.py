"""The steps of α_s and of a light mass at a threshold, which may lie away from the quark's mass."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic, Real, cached
from precision_fapt.numerics.guards import has_converged
from precision_fapt.numerics.power_series import composed, product, quotient
from precision_fapt.physics.qcd.coefficients import BETA, GAMMA, Coefficient
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.rescaling import moved

#: The factors by which α_s and a light mass change, in powers of x = α_s/π before the step.
Steps = tuple[list[Real], list[Real]]
Value = Callable[[Coefficient, int], Real]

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
        return self._replace(before=self.after, after=self.before, is_inverse=False)

    def _downward(self, value: Value, log: Real) -> Steps:
        """From the scale to the mass in the heavy theory, the step there, and back in the light theory."""
        light, one, (_, *constants) = min(self.before, self.after), 0 * log + 1, self.matching.value
        y, k = (
            [one, 0 * one, *(value(c, light) for c in terms[: max(self.loops - 2, 0)])][: self.loops]
            for terms in constants
        )
        if self.scale == self.mass or self.matching is Matching.continuous:
            return y, k
        (beta, gamma), (light_beta, light_gamma) = (
            [[value(c, nf) / 4**n for n, c in enumerate(terms[: self.loops], 1)] for terms in (BETA, GAMMA)]
            for nf in (light + 1, light)
        )
        unit = [one, *[0 * one] * (self.loops - 1)]
        y, k = moved(y, 1, beta, -log), moved(k, 0, beta, -log, gamma)
        y_back, k_back = moved(unit, 1, light_beta, log), moved(unit, 0, light_beta, log, light_gamma)
        return product(y, composed(y_back, y)), product(k, composed(k_back, y))

    def series(self, value: Value, log: Real) -> Steps:
        """``log`` is ln(scale²/mass²). N loops keep N terms, also when they are reverted to go up, as in RunDec."""
        y, k = self._downward(value, log)
        if self.after < self.before:
            return y, k
        upward = unit = [y[0], *[0 * y[0]] * (len(y) - 1)]
        for _ in y:
            upward = quotient(unit, composed(y, upward))
        return upward, quotient(unit, composed(k, upward))

    def steps(self, ar: Arithmetic, alpha_s: Real) -> tuple[Real, Real]:
        """The factors by which α_s and a light mass change, from α_s before the threshold."""
        x, crossing = alpha_s / ar.pi, self.reverse if self.is_inverse else self
        start = solved(ar, _series(ar, crossing)[0], x) if self.is_inverse else x
        if start is not None:
            coupling, mass = (ar.polynomial(series)(start) for series in _series(ar, crossing))
            if ar.midpoint(coupling) > 0 and ar.midpoint(mass) > 0:
                return (1 / coupling, 1 / mass) if self.is_inverse else (coupling, mass)
        cause = "the step up does not rise steadily to it" if start is None else "its series is not positive"
        raise InputError(
            f"α_s = {float(alpha_s):.4g} at the threshold {float(self.scale):.6g} GeV is too large for "
            f"{self.matching.name} matching: {cause}"
        )


def solved(ar: Arithmetic, series: list[Real], goal: Real) -> Real | None:
    """The x at which x × series(x) reaches ``goal`` on its rise from zero, by Newton's method."""
    step_up, slope = ar.polynomial(series), ar.polynomial([n * c for n, c in enumerate(series, 1)])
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
def _series(ar: Arithmetic, crossing: Crossing) -> Steps:
    return crossing.series(
        lambda exact, n: exact.at(ar, n), 2 * ar.log(ar.real(crossing.scale / crossing.mass))
    )
