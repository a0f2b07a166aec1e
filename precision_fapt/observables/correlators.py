"""The Higgs width into bb̄, Eqs. (37)–(44), and the vector correlator, Eqs. (46)–(49), of arXiv:1004.4125."""

from fractions import Fraction
from typing import NamedTuple

from precision_fapt.analytic.functions import Power
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import (
    SHORT_CHAIN,
)
from precision_fapt.qcd.adler_coefficients import CHANNELS, SCALAR, known
from precision_fapt.qcd.masses import nu0, nu1
from precision_fapt.qcd.thresholds import Thresholds, log_scale
from precision_fapt.resummation.expansion import Expansion
from precision_fapt.resummation.models import Model
from precision_fapt.resummation.series import Series

#: In GeV⁻².
FERMI_CONSTANT = Fraction("1.1663787e-5")

#: The paper's Λ_3 and m̂, in GeV, for each loop order that it treats.
PAPER_LAMBDA3 = {1: Fraction("0.201"), 2: Fraction("0.346")}
PAPER_MHAT = {1: Fraction("8.53"), 2: Fraction("8.22")}


class KnownMoments(NamedTuple):
    """The calculated d̃_n = d_n/d_1."""

    channel: str
    nf: int

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        first = CHANNELS[self.channel][0].rational(self.nf)
        return Estimate.of(ar, known(ar, self.channel, n, self.nf)) / first


def higgs_width(mh: Fraction, mhat: Fraction, model: Model, scheme: Thresholds, use_known: bool) -> Expansion:
    """Γ in GeV. The mass factor is that of Eq. (42) or (D5) at n_f = 5, in every flavour region."""
    factor = Power(nu0(5), nu1(5), "alpha_s/pi", frozen_nf=5)

    def prefactor(ar: Arithmetic) -> Estimate:
        born = ar.real(3 * FERMI_CONSTANT * mh * mhat**2 / 4) / (ar.sqrt(ar.real(2)) * ar.pi)
        # The mass runs with α_s, the series with α_s/π.
        return Estimate.of(ar, born * ar.power(ar.pi, nu0(5)), SHORT_CHAIN)

    return Expansion(
        Series("minkowski", factor, scheme, model, d1=SCALAR[0].rational(5)),
        lambda ar: log_scale(ar, scheme, mh**2),
        prefactor,
        KnownMoments("scalar", 5) if use_known else None,
    )


def vector_correlator(
    space: str, Q2: Fraction, model: Model, scheme: Thresholds, use_known: bool
) -> Expansion:
    """The Adler function (Euclidean) or R(s) (Minkowski), which start at 1."""
    return Expansion(
        Series(space, Power(Fraction(0), norm="alpha_s/pi"), scheme, model),
        lambda ar: log_scale(ar, scheme, Q2),
        moments=KnownMoments("vector", 4) if use_known else None,
    )
