"""The table of quantities. One entry puts a quantity into the library, `fapt eval` and `fapt compare`."""

import difflib
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.numerics.precision import Formula
from precision_fapt.observables.tau import D5_ESTIMATE, KINEMATIC_WEIGHT
from precision_fapt.quantities import formulas, setting
from precision_fapt.quantities.parameters import PARAMETERS, Inputs
from precision_fapt.resummation.families import HIGGS_MODEL, VECTOR_MODEL

#: The default of a parameter that has none. A default of None leaves it out.
REQUIRED = object()


class Quantity(NamedTuple):
    """``formula(name, inputs)`` evaluates it; ``complete`` fills in defaults that depend on other inputs."""

    definition: str
    defaults: Mapping[str, Any]
    formula: Callable[[str, Inputs], Formula]
    complete: Callable[[Inputs], None] = lambda inputs: None


_RUNNING = {"nf": 3, "loops": 1}
_THRESHOLDS = dict.fromkeys(("lambda3", "alpha_s_mz", "masses"))
_POINT = {**dict.fromkeys(("L", "Q2", "s", "norm", "Lambda")), **_RUNNING, **_THRESHOLDS}
_POWER = {**_POINT, "nu": Fraction(1), "nu1": Fraction(0)}
_FUNCTION = {**_POWER, "f": None}
_OBSERVABLE = {"loops": 1, "order": "all", "coefficients": "model", **_THRESHOLDS}
_SUM = {"space": "euclidean", "model": HIGGS_MODEL, "d0": Fraction(1), "d1": Fraction(1), "order": "all"}
_OF_F = ", f = x^ν (1 + c1 a)^ν1"


def _at_point(
    definition: str, defaults: Mapping[str, Any], formula: Callable[[str, Inputs], Formula]
) -> Quantity:
    return Quantity(definition, defaults, formula, setting.complete_point)


def _observable(definition: str, **defaults: Any) -> Quantity:
    return Quantity(definition, {**defaults, **_OBSERVABLE}, formulas.series, setting.complete_observable)


QUANTITIES = {
    "coupling": _at_point("the running coupling x(L), solved exactly", _POINT, formulas.running_coupling),
    "rho": _at_point("ρ = Im f(L - iπ)/π" + _OF_F, _FUNCTION, formulas.spectral_density),
    "euclidean": _at_point("𝒜 = ∫ ρ dL'/(1 + e^(L-L'))" + _OF_F, _FUNCTION, formulas.image),
    "minkowski": _at_point("𝔄 = ∫ ρ dL' from L to ∞" + _OF_F, _FUNCTION, formulas.image),
    "gamma2": _at_point("Γ2 = (1/2π) ∫ f(L + iφ) dφ, the circle" + _OF_F, _FUNCTION, formulas.circle),
    "gamma3": _at_point("Γ3 = -∫ ρ dL', the cut from s to ∞" + _OF_F, _FUNCTION, formulas.cut),
    "gamma4": _at_point("Γ4, the closing circle at L = ln(R/Λ²)" + _OF_F, _FUNCTION, formulas.circle),
    "landau-cut": _at_point(
        "the Landau cut outside the circle, -Γ3 - Γ2" + _OF_F, _FUNCTION, formulas.circle
    ),
    "fopt": _at_point(
        "the FOPT column of f, from x^ν to x^(ν+order-1)" + _OF_F,
        {**_POWER, "order": "all"},
        formulas.fopt_column,
    ),
    "sum": _at_point(
        "the image of x^ν (1 + c1 a)^ν1 (d0 + d1 Σ d̃_n x^n)",
        {**_POWER, **_SUM, "route": None},
        formulas.series,
    ),
    "higgs-width": _observable("Γ(H → bb̄) in GeV, in global FAPT", mh=REQUIRED, mhat=None, model=HIGGS_MODEL),
    "adler": _observable("the vector Adler function 1 + …, in global APT", Q2=REQUIRED, model=VECTOR_MODEL),
    "r-ratio": _observable("R(s) = 1 + …, in global APT", s=REQUIRED, model=VECTOR_MODEL),
    "tau-moment": Quantity(
        "δ0 at n_f = 3, with α_s taken at s0",
        {
            "alpha_s": REQUIRED,
            "scheme": "cipt",
            "order": "all",
            "loops": 1,
            "d5": D5_ESTIMATE,
            "weight": KINEMATIC_WEIGHT,
        },
        formulas.tau_moment,
    ),
    "landau-point": Quantity("the L at which the real coupling blows up", _RUNNING, formulas.landau),
    "lambda": Quantity(
        "the MS-bar Λ in GeV, from α_s at Q2",
        {"alpha_s": REQUIRED, "Q2": REQUIRED, **_RUNNING},
        formulas.lambda_qcd,
    ),
    "running-mass": Quantity(
        "m̄(Q2) in GeV, from the mass and α_s at Q2_from",
        {**dict.fromkeys(("Q2", "mass", "alpha_s", "Q2_from"), REQUIRED), **_RUNNING},
        formulas.running_mass,
    ),
}

#: Those with a truncated and a resummed form.
SERIES = tuple(name for name, entry in QUANTITIES.items() if entry.formula is formulas.series)


def quantity(name: str) -> Quantity:
    """The entry, or an InputError that suggests one."""
    if not isinstance(name, str) or name not in QUANTITIES:
        close = difflib.get_close_matches(str(name).lower(), QUANTITIES, 1)
        advice = f"did you mean {close[0]}?" if close else f"choose from {', '.join(QUANTITIES)}"
        raise InputError(f"unknown quantity {quoted(name)}; {advice}")
    return QUANTITIES[name]


def check_names(name: str, given: Mapping[str, Any]) -> None:
    """Refuse inputs that the quantity does not have."""
    defaults = quantity(name).defaults
    for key, value in given.items():
        if key not in defaults and value is not None:
            raise InputError(
                f"{name} has no parameter {key}; it takes {', '.join(k for k in defaults if k != 'f')}"
            )


def resolve(name: str, given: Mapping[str, Any]) -> Inputs:
    """The exact inputs, checked and with their defaults, in the order of `PARAMETERS`."""
    check_names(name, given)
    entry, inputs = QUANTITIES[name], {}
    for key, default in entry.defaults.items():
        if given.get(key) is not None:
            inputs[key] = PARAMETERS[key].read(given[key], key)
        elif default is REQUIRED:
            raise InputError(f"{name} needs {key}")
        elif default is not None:
            inputs[key] = default
    entry.complete(inputs)
    return {key: inputs[key] for key in PARAMETERS if key in inputs}
