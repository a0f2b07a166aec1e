"""The Higgs width into bb̄: Eqs. (37)–(44) of arXiv:1004.4125."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Real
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


def born_width(ar: Arithmetic, mh: Fraction, mass: Fraction) -> Real:
    """3 G_F M_H m²/(4√2 π), in GeV."""
    return ar.real(3 * FERMI_CONSTANT * mh * mass**2 / 4) / (ar.sqrt(ar.real(2)) * ar.pi)


class Born(NamedTuple):
    """The prefactor of the series for the width: Γ0 = 3 G_F M_H m̂²/(4√2 π), times π^ν0.

    ``mass`` is the invariant mass m̂ of ``nf`` flavours, or a running mass m̄ from which that follows.
    """

    mh: Fraction
    mass: Fraction | Mass
    scheme: Scheme
    nf: int

    def value(self, ar: Arithmetic) -> Estimate:
        if isinstance(self.mass, Mass):
            formula = partial(invariant_mass, scheme=self.scheme, mass=self.mass, nf=self.nf)
            mhat = despite_cancellation(ar, formula)
        else:
            mhat = self.mass
        born = born_width(ar, self.mh, mhat)
        # The mass runs with α_s, the series with α_s/π.
        return Estimate.of(ar, born * ar.power(ar.pi, nu0(self.nf)), SHORT_CHAIN)


def higgs_width(scheme: Scheme, mh: Fraction, mass: Fraction | Mass, coefficients: Coefficients) -> Expansion:
    """The series for Γ(H → bb̄) in GeV, at the Higgs mass ``mh``.

    The mass runs with the scheme's n_f, or with five flavours if the scheme has thresholds. Only with `Active`
    coefficients does it step at them too. Given an m̂, it runs as in Eq. (42) or (D5) of the paper; given an m̄, or
    with `Active` coefficients, it runs by the exact solution of its equation.
    """
    d1, model, moments = coefficients
    nf = scheme.nf or 5
    if isinstance(moments, Active):
        mass_nf = scheme.flavours_at(mass.Q2) if isinstance(mass, Mass) else nf
        moments = replace(moments, mass_nf=mass_nf)
        mass_scheme = scheme
    else:
        mass_scheme = replace(scheme, nf=nf)
    factor: Power
    if isinstance(mass, Mass) or isinstance(moments, Active):
        factor = MassPower(nu0(nf), norm="alpha_s/pi", frozen_nf=nf)
    else:
        factor = Power(nu0(nf), nu1(nf), "alpha_s/pi", frozen_nf=nf)
    series = Series("minkowski", factor, scheme.flavours, model, d1=d1)
    return Expansion(series, scheme, Scale(mh**2), Born(mh, mass, mass_scheme, nf), moments)
