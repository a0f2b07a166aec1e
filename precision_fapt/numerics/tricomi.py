"""Tricomi's U(a, b, x) by quadrature, for the large a and b at which mpmath's series are slow or give up.

Its Laplace integral is Γ(a) x^a U = ∫ e^-y y^a (1 + y/x)^(b-a-1) d(ln y). The integrand is positive, and has one peak.
"""

import math
from fractions import Fraction

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.guards import LONG_CHAIN, SHORT_CHAIN, SPARE
from precision_fapt.numerics.mesh import Panel
from precision_fapt.numerics.quadrature import Samples, integrate_outward, nodes


def tricomi_by_quadrature(ar: Arithmetic, a: Fraction, b: Fraction, x: Real) -> Real:
    """U(a, b, x) to the working precision, for a > 0 and x > 0."""
    with ar.finer(2 * SPARE) as fine:
        power = fine.real(a)
        bracket_power = fine.real(b - a - 1)
        # The peak is the positive root of y² - (b - 1 - x) y - a x, in the form that does not cancel.
        half_sum = (fine.real(b - 1) - x) / 2
        root = fine.sqrt(half_sum**2 + power * x)
        log_peak = fine.log(half_sum + root if half_sum > 0 else power * x / (root - half_sum))

        def integrand(panel: Panel) -> Samples:
            """In ln y, counted from the peak."""
            values = []
            noise = -math.inf
            for shift in nodes(fine, panel):
                y = fine.exp(log_peak + shift)
                terms = (-y, power * (log_peak + shift), bracket_power * fine.log(1 + y / x))
                values.append(fine.exp(sum(terms, fine.real(0))))
                loss = max(fine.largest(terms), fine.mag(bracket_power), 0) + SHORT_CHAIN
                noise = max(noise, fine.mag(values[-1]) - fine.bits + loss)
            return Samples(values, noise)

        # The panels keep clear of y = -x, are narrow at the peak, and again where e^-y starts to fall.
        obstacles = [
            complex(fine.log(x) - log_peak, math.pi),
            complex(0, 4 / math.sqrt(a + b + 4)),
            complex(fine.log(fine.real(b + 1)) - log_peak, 1),
        ]
        left, right = (integrate_outward(fine, integrand, 0, side, obstacles) for side in (-1, 1))
        integral = left + right
        if not integral.error < integral.mag - ar.bits - LONG_CHAIN:
            raise PrecisionError("the integral for Tricomi's U did not converge; try the flint engine")
        return integral.value.real / (fine.gamma(power) * fine.power(x, a))
