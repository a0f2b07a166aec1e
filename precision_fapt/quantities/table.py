"""The table of quantities. One entry puts a quantity into the library, `fapt eval` and `fapt compare`."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.numerics.precision import Formula
from precision_fapt.quantities.formulas import images, proofs, running, series
from precision_fapt.quantities.options import functions, schemes
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.options.reading import Reader, optional, required


@dataclass(frozen=True)
class Quantity:
    """Each reader makes one argument of the formula, and of the proof if there is one."""

    definition: str
    readers: tuple[Reader[object], ...]
    formula: Callable[..., Formula]
    proof: Callable[..., proofs.Enclosure] | None = None
    #: Its unit, as a power of GeV.
    dimension: int = 0

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        """The options that it takes."""
        names = {name for reader in self.readers for name in reader.names}
        return tuple(filter(names.__contains__, OPTIONS))


_OF_F = ", f = x^ν (1 + c1 a)^ν1"
_IMAGE = (schemes.scheme, schemes.real_point, functions.function)


def _series(definition: str, first: Reader[object], *others: Reader[object], dimension: int = 0) -> Quantity:
    return Quantity(
        definition, (first, functions.order, *others), series.series_sum, proofs.series_sum, dimension
    )


QUANTITIES = {
    "alpha-s": Quantity(
        "the strong coupling α_s(Q)",
        (schemes.pdg_scheme, schemes.scale),
        running.alpha_s,
        proofs.running_coupling,
    ),
    "coupling": Quantity(
        "the running coupling x(L)",
        (schemes.coupling_scheme, schemes.any_point, functions.norm),
        running.running_coupling,
        proofs.running_coupling,
    ),
    "rho": Quantity("ρ = Im f(L - iπ)/π" + _OF_F, _IMAGE, images.rho, proofs.rho),
    "euclidean": Quantity(
        "𝒜 = ∫ ρ dL'/(1 + e^(L-L'))" + _OF_F,
        (schemes.scheme, schemes.euclidean_point, functions.function),
        images.euclidean,
        proofs.euclidean,
    ),
    "minkowski": Quantity("𝔄 = ∫ ρ dL' from L to ∞" + _OF_F, _IMAGE, images.minkowski, proofs.minkowski),
    "gamma2": Quantity(
        "Γ2 = (1/2π) ∫ f(L + iφ) dφ, the circle" + _OF_F, _IMAGE, images.gamma2, proofs.gamma2
    ),
    "gamma3": Quantity("Γ3 = -∫ ρ dL', the cut from s to ∞" + _OF_F, _IMAGE, images.gamma3, proofs.gamma3),
    "gamma4": Quantity(
        "Γ4, the closing circle at L = ln(R/Λ²)" + _OF_F, _IMAGE, images.gamma4, proofs.gamma4
    ),
    "landau-cut": Quantity(
        "the Landau cut outside the circle, -Γ3 - Γ2" + _OF_F, _IMAGE, images.landau_cut, proofs.landau_cut
    ),
    "fopt": Quantity(
        "the FOPT column of f, from x^ν to x^(ν+order-1)" + _OF_F,
        (schemes.scheme, schemes.real_point, functions.power, functions.order),
        images.fopt_column,
    ),
    "sum": _series(
        "the image of x^ν (1 + c1 a)^ν1 (d0 + d1 Σ d̃_n x^n)", functions.general_sum, functions.by_paper
    ),
    "higgs-width": _series("Γ(H → bb̄) in GeV, in FAPT", functions.width, dimension=1),
    "adler": _series("the vector Adler function 1 + …, in APT", functions.adler),
    "r-ratio": _series("R(s) = 1 + …, in APT", functions.r_ratio),
    "tau-moment": Quantity(
        "δ0 at n_f = 3, with α_s taken at s0",
        (
            functions.tau_correlator,
            optional("scheme", str, "cipt"),
            functions.order,
            optional("weight", tuple),
        ),
        series.tau_moment,
    ),
    "scheme-sum": Quantity(
        "the timelike form of an Adler function in FOPT, CIPT or FAPT, from α_s(s)",
        (functions.timelike_correlator, required("scheme", str), functions.order),
        series.scheme_sum,
    ),
    "landau-point": Quantity(
        "the L at which the real coupling blows up", (schemes.running,), running.landau_point
    ),
    "lambda": Quantity(
        "the MS-bar Λ of n_f flavours in GeV",
        (schemes.lambda_scheme, schemes.fixed_flavours),
        running.lambda_qcd,
        dimension=1,
    ),
    "lambda-from-r": Quantity(
        "Λ of five flavours in GeV, from R at the Z by Eq. (E2)",
        (required("ratio", Fraction), optional("loops", int)),
        running.lambda_from_r,
        dimension=1,
    ),
    "running-mass": Quantity(
        "m̄(Q) in GeV", (schemes.mass_scheme, schemes.scale, schemes.mass), running.running_mass, dimension=1
    ),
    "invariant-mass": Quantity(
        "m̂ of n_f flavours in GeV; Eqs. (42) and (D5) at one and two loops",
        (schemes.invariant_scheme, schemes.mass, schemes.fixed_flavours),
        running.invariant_mass,
        dimension=1,
    ),
    "pole-mass": Quantity(
        "the b quark's pole mass in GeV from m̄(m̄), Eq. (E1)",
        (schemes.bottom_scheme, required("mass", Fraction), optional("coupling_at_pole", bool)),
        running.pole_mass,
        dimension=1,
    ),
    "coefficient": Quantity(
        "d_n of an Adler function in powers of α_s/π",
        (
            functions.correlator,
            functions.coefficient_order,
            schemes.fixed_flavours,
            optional("estimate", str),
            optional("singlet", bool),
        ),
        series.coefficient,
    ),
    "moment": Quantity(
        "d̃_n = ∫ P(t) t^(n-1) dt of a model", (required("model", object), required("n", int)), series.moment
    ),
    "generating-function": Quantity(
        "P(t) of a model, or P_ν(t) of Eq. (33)",
        (required("model", object), required("t", Fraction), optional("nu", Fraction, Fraction(0))),
        series.generating_function,
    ),
    "fit": Quantity(
        "c, δ, the misfit or the next coefficient of a model fitted to a series",
        (required("family", str), required("series", tuple), required("parameter", str)),
        series.fitted_parameter,
    ),
}

#: Those with a truncated and a resummed form.
SERIES = tuple(name for name, entry in QUANTITIES.items() if entry.formula is series.series_sum)
_SCHEMES = {"cipt": "gamma2", "fapt": "minkowski, or euclidean", "apt": "minkowski, or euclidean"}


def quantity(name: str) -> Quantity:
    """The entry, or an InputError that suggests one."""
    if not isinstance(name, str) or name not in QUANTITIES:
        if (scheme := str(name).lower()) in _SCHEMES:
            raise InputError(
                f"{scheme.upper()} is the quantity {_SCHEMES[scheme]}; fapt schemes compares the schemes"
            )
        close = difflib.get_close_matches(str(name).lower(), QUANTITIES, 1)
        advice = f"did you mean {close[0]}?" if close else f"choose from {', '.join(QUANTITIES)}"
        raise InputError(f"unknown quantity {quoted(name)}; {advice}")
    return QUANTITIES[name]
