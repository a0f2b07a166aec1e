"""The Higgs width into bb̄: Eqs. (37)–(44) of arXiv:1004.4125."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import SHORT_CHAIN
from precision_fapt.numerics.precision import despite_cancellation
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.analytic.mass_power import MassPower
from precision_fapt.physics.observables.active import Active
from precision_fapt.physics.qcd.masses import Mass, invariant_mass, nu0, nu1
from precision_fapt.physics.qcd.points import Scale
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Coefficients, Expansion
from precision_fapt.physics.resummation.series import Series

#: In GeV⁻².
FERMI_CONSTANT = Fraction("1.1663787e-5")

#: The paper's m̂ in GeV, for each loop order that it treats.
PAPER_MHAT = {1: Fraction("8.53"), 2: Fraction("8.22")}


class Born(NamedTuple):
    """The width's factor Γ0, with the m̂ of ``nf`` flavours for the mass. That is given, or follows from m̄."""

    mh: Fraction
    mass: Fraction | Mass
    scheme: Scheme
    nf: int

    def value(self, ar: Arithmetic) -> Estimate:
        if isinstance(mass := self.mass, Mass):
            mass = despite_cancellation(
                ar, partial(invariant_mass, scheme=self.scheme, mass=mass, nf=self.nf)
            )
        born = ar.real(3 * FERMI_CONSTANT * self.mh * mass**2 / 4) / (ar.sqrt(ar.real(2)) * ar.pi)
        # The mass runs with α_s, the series with α_s/π.
        return Estimate.of(ar, born * ar.power(ar.pi, nu0(self.nf)), SHORT_CHAIN)


def higgs_width(scheme: Scheme, mh: Fraction, mass: Fraction | Mass, coefficients: Coefficients) -> Expansion:
    """Γ in GeV. The mass factor is that of a fixed n_f, or else of five flavours unless the coefficients are active.

    For an m̂ that is the factor of Eq. (42) or (D5). For an m̄, or through the thresholds, it is solved exactly.
    """
    (d1, model, moments), nf, theory = coefficients, scheme.nf or 5, replace(scheme, nf=scheme.nf or 5)
    if isinstance(moments, Active):
        start = scheme.flavours_at(mass.Q2) if isinstance(mass, Mass) else nf
        moments, theory = replace(moments, mass_nf=start), scheme
    exact, as_in_paper = (
        MassPower(nu0(nf), norm="alpha_s/pi", frozen_nf=nf),
        Power(nu0(nf), nu1(nf), "alpha_s/pi", frozen_nf=nf),
    )
    factor = exact if isinstance(mass, Mass) or isinstance(moments, Active) else as_in_paper
    series = Series("minkowski", factor, scheme.flavours, model, d1=d1)
    return Expansion(series, scheme, Scale(mh**2), Born(mh, mass, theory, nf), moments)
