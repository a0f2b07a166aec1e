"""Precision studies at small L. Each function returns a `Study`: answers in words, tables and plots."""

from .contours import contour_study
from .fopt import fopt_study
from .formulas import formula_study
from .own import own_study
from .truncation import truncation_study

__all__ = ["contour_study", "fopt_study", "formula_study", "own_study", "truncation_study"]
