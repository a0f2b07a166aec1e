"""An Adler function as a series in the coupling of one flavour theory, at any renormalisation scale."""

from fractions import Fraction
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.physics.analytic.functions import norm_factor
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS, known
from precision_fapt.physics.qcd.beta import beta, beta_f
from precision_fapt.physics.qcd.masses import anomalous_dimension
from precision_fapt.physics.qcd.rescaling import averaged, moved
from precision_fapt.physics.qcd.running import Running, alpha_s_at, log_at


class Correlator(NamedTuple):
    """The Adler function 1 + Σ d_n (α_s/π)^n of the vector or the scalar channel; in the latter m̄² multiplies it."""

    channel: str
    #: A caller's d_1, d_2, …, in place of the calculated ones.
    own: tuple[Fraction, ...] = ()
    #: Estimates of the d_n that come next.
    estimates: tuple[Fraction, ...] = ()

    @property
    def orders(self) -> int:
        """The highest n for which there is a d_n."""
        return len(self.own or CHANNELS[self.channel]) + len(self.estimates)

    def coefficient(self, ar: Arithmetic, n: int, nf: int) -> Real:
        """d_n, for n from 1 to `orders`."""
        given = len(self.own or CHANNELS[self.channel])
        if n > given and self.estimates:
            return ar.real(self.estimates[n - given - 1])
        return ar.real(self.own[n - 1]) if self.own else known(ar, self.channel, n, nf)


class Renormalised(NamedTuple):
    """A correlator expanded in the coupling and the mass at μ² = ξ²s. ``alpha_s`` is given at the physical scale s."""

    correlator: Correlator
    running: Running
    alpha_s: Fraction
    xi: Fraction

    def _log_xi_squared(self, ar: Arithmetic) -> Real:
        # At more bits, so that a ξ close to 1 keeps the digits of its logarithm.
        with ar.finer(self.xi.denominator.bit_length()) as fine:
            return 2 * fine.log(fine.real(self.xi))

    def L(self, ar: Arithmetic) -> Real:
        """ln(ξ²s/Λ²)."""
        return log_at(ar, self.running, ar.real(self.alpha_s)) + self._log_xi_squared(ar)

    def coupling(self, ar: Arithmetic) -> Real:
        """The normalised coupling a(ξ²s)."""
        alpha_s = (
            ar.real(self.alpha_s) if self.xi == 1 else alpha_s_at(ar, self.running, self.L(ar)).value.real
        )
        return alpha_s * beta_f(ar, self.running.nf)

    def _mass_slopes(self, ar: Arithmetic) -> list[Real]:
        """The coefficients of -∂_L ln m̄² in powers of a; none in the vector channel, which has no mass factor."""
        if self.correlator.channel != "scalar":
            return []
        return [2 * g for g in anomalous_dimension(ar, self.running)]

    def series(self, ar: Arithmetic, order: int) -> list[Real]:
        """The coefficients of the Adler function in powers of a(ξ²Q²), from the constant up to ``order``."""
        nf = self.running.nf
        x_over_a = norm_factor(ar, "alpha_s/pi", nf)
        d = [ar.real(1), *(self.correlator.coefficient(ar, n, nf) * x_over_a**n for n in range(1, order + 1))]
        if self.xi == 1:
            return d
        return moved(d, 0, beta(ar, self.running).c, -self._log_xi_squared(ar), self._mass_slopes(ar))

    def fixed_order(
        self, ar: Arithmetic, series: list[Real], moments: list[Real], largest_weight: Fraction | int = 1
    ) -> list[Estimate]:
        """The terms of FOPT, order by order, for the average of w(φ) times the ``series`` over the circle.

        ``moments[j]`` is the average of w(φ) (iφ)^j, and ``largest_weight`` is a bound on |w|.
        """
        a = self.coupling(ar)
        slopes = beta(ar, self.running).c
        mass = self._mass_slopes(ar)
        terms = averaged(series, 0, slopes, moments, mass)
        # The same sums with every sign alike, and with φ at its largest, show how much may have cancelled.
        sizes = moved([abs(d) for d in series], 0, [-abs(c) for c in slopes], ar.pi, [-abs(g) for g in mass])
        rounding = ar.mag(ar.real(largest_weight)) - ar.bits + LONG_CHAIN
        return [
            Estimate(ar, term * a**n, ar.mag(size * a**n) + rounding)
            for n, (term, size) in enumerate(zip(terms, sizes, strict=True))
        ]
