"""Precision studies at small L. Each function returns a `Study`: answers in words, tables and plots."""

from .contours import contour_study
from .fopt import fopt_study
from .formulas import formula_study
from .truncation import truncation_study

__all__ = ["contour_study", "fopt_study", "formula_study", "truncation_study"]
