"""The vector correlator: Eqs. (46)–(49) of arXiv:1004.4125."""

from fractions import Fraction

from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.qcd.points import Scale
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Coefficients, Expansion
from precision_fapt.physics.resummation.series import Series


def vector_correlator(space: str, scheme: Scheme, point: Scale, coefficients: Coefficients) -> Expansion:
    """The series 1 + d_1 Σ d̃_n (α_s/π)^n for the Adler function (Euclidean ``space``) or R(s) (Minkowski)."""
    d1, model, moments = coefficients
    series = Series(space, Power(Fraction(0), norm="alpha_s/pi"), scheme.flavours, model, d1=d1)
    return Expansion(series, scheme, point, moments=moments)
