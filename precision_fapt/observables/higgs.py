"""The Higgs width into bb̄: Eqs. (37)–(44) of arXiv:1004.4125."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from precision_fapt.analytic.functions import Power
from precision_fapt.analytic.mass_power import MassPower
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SHORT_CHAIN
from precision_fapt.numerics.precision import sharpened
from precision_fapt.qcd.masses import Mass, invariant_mass, nu0, nu1
from precision_fapt.qcd.points import Scale
from precision_fapt.qcd.scheme import Scheme
from precision_fapt.resummation.expansion import Coefficients, Expansion
from precision_fapt.resummation.series import Series

#: In GeV⁻².
FERMI_CONSTANT = Fraction("1.1663787e-5")

#: The paper's m̂ in GeV, for each loop order that it treats.
PAPER_MHAT = {1: Fraction("8.53"), 2: Fraction("8.22")}


class Born(NamedTuple):
    """The width's factor Γ0, with m̂ for the mass. That is given, or follows from m̄ in the five-flavour theory."""

    mh: Fraction
    mass: Fraction | Mass
    scheme: Scheme

    def value(self, ar: Arithmetic) -> Estimate:
        if isinstance(mass := self.mass, Mass):
            mass = sharpened(ar, partial(invariant_mass, scheme=replace(self.scheme, nf=5), mass=mass, nf=5))
        born = ar.real(3 * FERMI_CONSTANT * self.mh * mass**2 / 4) / (ar.sqrt(ar.real(2)) * ar.pi)
        # The mass runs with α_s, the series with α_s/π.
        return Estimate.of(ar, born * ar.power(ar.pi, nu0(5)), SHORT_CHAIN)


def higgs_width(scheme: Scheme, mh: Fraction, mass: Fraction | Mass, coefficients: Coefficients) -> Expansion:
    """Γ in GeV, with the mass factor of n_f = 5 in every flavour region.

    For an m̂ that is the factor of Eq. (42) or (D5). For an m̄ it is solved exactly at the loop order.
    """
    d1, model, moments = coefficients
    exact, as_in_paper = (
        MassPower(nu0(5), norm="alpha_s/pi"),
        Power(nu0(5), nu1(5), "alpha_s/pi", frozen_nf=5),
    )
    series = Series("minkowski", exact if isinstance(mass, Mass) else as_in_paper, scheme, model, d1=d1)
    return Expansion(series, scheme, Scale(mh**2), Born(mh, mass, scheme), moments)
