"""The Higgs width into bb̄: Eqs. (37)–(44) of arXiv:1004.4125."""

from fractions import Fraction
from typing import NamedTuple

from precision_fapt.analytic.functions import Power
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SHORT_CHAIN
from precision_fapt.qcd.adler_coefficients import SCALAR, KnownMoments
from precision_fapt.qcd.masses import nu0, nu1
from precision_fapt.qcd.points import Scale
from precision_fapt.qcd.scheme import Scheme
from precision_fapt.resummation.expansion import Expansion
from precision_fapt.resummation.models import Model
from precision_fapt.resummation.series import Series

#: In GeV⁻².
FERMI_CONSTANT = Fraction("1.1663787e-5")

#: The paper's m̂ in GeV, for each loop order that it treats.
PAPER_MHAT = {1: Fraction("8.53"), 2: Fraction("8.22")}


class Born(NamedTuple):
    """The width's factor Γ0, with m̂ for the mass."""

    mh: Fraction
    mhat: Fraction

    def value(self, ar: Arithmetic) -> Estimate:
        born = ar.real(3 * FERMI_CONSTANT * self.mh * self.mhat**2 / 4) / (ar.sqrt(ar.real(2)) * ar.pi)
        # The mass runs with α_s, the series with α_s/π.
        return Estimate.of(ar, born * ar.power(ar.pi, nu0(5)), SHORT_CHAIN)


def higgs_width(scheme: Scheme, mh: Fraction, mhat: Fraction, model: Model, use_known: bool) -> Expansion:
    """Γ in GeV. The mass factor is that of Eq. (42) or (D5) at n_f = 5, in every flavour region."""
    factor = Power(nu0(5), nu1(5), "alpha_s/pi", frozen_nf=5)
    series = Series("minkowski", factor, scheme, model, d1=SCALAR[0].rational(5))
    return Expansion(
        series, scheme, Scale(mh**2), Born(mh, mhat), KnownMoments("scalar", 5) if use_known else None
    )
