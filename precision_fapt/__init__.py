"""FOPT, CIPT and FAPT (Bakulev, Mikhailov and Stefanis, arXiv:1004.4125) at any precision.

Every function returns mpmath numbers whose relative error is below 10^-dps, or raises PrecisionError.
Inputs are exact: "0.1" is a tenth and "24/23" a ratio, while a float means its binary value.

The names below and `precision_fapt.testing` are the public interface; the subpackages are not.
"""

from precision_fapt.errors import DoubtfulInput, InputError, PrecisionError
from precision_fapt.library.analytic import (
    euclidean,
    fopt,
    fopt_matrix,
    gamma2,
    gamma3,
    gamma4,
    landau_cut,
    minkowski,
    rho,
)
from precision_fapt.library.observables import (
    adler,
    compare_schemes,
    higgs_width,
    higgs_width_band,
    r_ratio,
    tau_moment,
)
from precision_fapt.library.running import (
    alpha_s,
    coupling,
    invariant_mass,
    lambda_from_alpha_s,
    lambda_from_r_ratio,
    landau_point,
    matched_lambdas,
    pole_mass,
    running_mass,
)
from precision_fapt.library.series import (
    fac_coefficient,
    fit_model,
    generating_function,
    inna_range,
    known_coefficient,
    moment,
    nna_coefficient,
    pms_coefficient,
    series_sum,
)
from precision_fapt.library.tables import convergence, evaluate, scan
from precision_fapt.quantities.evaluation import Result

__version__ = "0.4.0"

__all__ = [
    "DoubtfulInput",
    "InputError",
    "PrecisionError",
    "Result",
    "adler",
    "alpha_s",
    "compare_schemes",
    "convergence",
    "coupling",
    "euclidean",
    "evaluate",
    "fac_coefficient",
    "fit_model",
    "fopt",
    "fopt_matrix",
    "gamma2",
    "gamma3",
    "gamma4",
    "generating_function",
    "higgs_width",
    "higgs_width_band",
    "inna_range",
    "invariant_mass",
    "known_coefficient",
    "lambda_from_alpha_s",
    "lambda_from_r_ratio",
    "landau_cut",
    "landau_point",
    "matched_lambdas",
    "minkowski",
    "moment",
    "nna_coefficient",
    "pms_coefficient",
    "pole_mass",
    "r_ratio",
    "rho",
    "running_mass",
    "scan",
    "series_sum",
    "tau_moment",
]
