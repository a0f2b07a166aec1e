"""Terms of an observable whose coefficient, and mass factor, are those of the flavours that are active."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.precision import despite_cancellation
from precision_fapt.physics.analytic.functions import Piecewise, Power
from precision_fapt.physics.analytic.mass_power import MassPower
from precision_fapt.physics.qcd.adler_coefficients import KnownMoments
from precision_fapt.physics.qcd.masses import carried_mass, nu0
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.series import Terms


@dataclass(frozen=True)
class Active(Piecewise, Terms):
    """The term d̃_n x^n, x = α_s/π, with the calculated d̃_n of whichever n_f is active at the scale.

    Given a ``mass_nf``, as in the scalar channel, it is multiplied by m̄² over the five-flavour m̂².
    """

    channel: str
    scheme: Scheme
    #: The n_f at which the mass is given. From there it is matched across each threshold, up and down.
    mass_nf: int | None = None
    n: int = 0

    def term(self, n: int) -> "Active":
        return replace(self, n=n)

    def within(self, ar: Arithmetic, running: Running) -> tuple[Real, Power]:
        nf = running.nf
        weight = KnownMoments(self.channel, nf).moment(ar, self.n).value.real if self.n else ar.real(1)
        if self.mass_nf is None:
            return weight, Power(Fraction(self.n), norm="alpha_s/pi")
        mhat = _relative_mhat(ar, self.scheme, self.mass_nf, nf)
        five_flavour_mhat = _relative_mhat(ar, self.scheme, self.mass_nf, 5)
        ratio = mhat / five_flavour_mhat
        # The mass runs with α_s, the series with α_s/π.
        weight *= ar.real(ratio**2) * ar.power(ar.pi, nu0(nf) - nu0(5))
        return weight, MassPower(nu0(nf) + self.n, norm="alpha_s/pi", frozen_nf=nf)


@cached
def _relative_mhat(ar: Arithmetic, scheme: Scheme, start: int, nf: int) -> Fraction:
    """The invariant mass m̂ of ``nf`` flavours over that of ``start`` flavours."""
    return despite_cancellation(ar, partial(carried_mass, scheme=scheme, start=start, nf=nf))
