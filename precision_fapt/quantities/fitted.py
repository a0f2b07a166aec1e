"""A fitted model as a caller sees it."""

from functools import cached_property
from typing import Any

from mpmath import mp

from precision_fapt.errors import SingularPoint
from precision_fapt.numerics.precision import to_digits
from precision_fapt.numerics.value import Value
from precision_fapt.quantities.request import request


class Fit(tuple[Any, Any]):
    """The pair (c, δ) of a ``family``, which serves as a ``model``."""

    family: str
    #: The series, the digits and the engine.
    _asked: tuple[Any, int, str]

    @classmethod
    def of(cls, family: str, series: Any, dps: int, engine: str) -> "Fit":
        """The member of the family that fits the series d̃_1, d̃_2, …"""
        stated = request("fit", {"family": family, "series": series, "parameter": "c"}).inputs
        return cls._from(stated["family"], stated["series"], dps, engine)

    @classmethod
    def _from(cls, family: str, series: Any, dps: int, engine: str) -> "Fit":
        fit = cls(_parameter(name, family, series, dps, engine).value for name in ("c", "delta"))
        fit.family = family
        fit._asked = (series, dps, engine)
        return fit

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickled mpf comes back rounded.
        return self._from, (self.family, *self._asked)

    @cached_property
    def misfit(self) -> Any:
        """The root mean square of its relative misses."""
        return _parameter("misfit", self.family, *self._asked).value

    @cached_property
    def next_coefficient(self) -> Any:
        """The coefficient that it predicts after the last one that was given."""
        return _parameter("next", self.family, *self._asked).value


def _parameter(name: str, family: str, series: Any, dps: int, engine: str) -> Value:
    """One number of the fit. δ is infinite if the best fit is the limit of the family."""
    asked = request("fit", {"family": family, "series": series, "parameter": name})
    try:
        return to_digits(asked.formula(), dps, engine)
    except SingularPoint:
        return Value(mp.inf, mp.zero)
