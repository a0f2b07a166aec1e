"""A caller's own coefficients, and the model whose tail completes them."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, cached
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import CHOICE
from precision_fapt.physics.resummation import fits
from precision_fapt.physics.resummation.families import member
from precision_fapt.physics.resummation.models import Mixture

#: A family whose root-mean-square relative miss is larger says nothing about the tail.
WORST_MISFIT = 0.3
#: Misfits that agree to this many decimals are a tie.
_TIE = 20


class OwnSeries(NamedTuple):
    """d̃_1, d̃_2, …, and the family of models for the rest; by default the one that fits better."""

    coefficients: tuple[Fraction, ...]
    family: str | None = None

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        """The given d̃_n, and beyond them the model's."""
        if n <= len(self.coefficients):
            return Estimate.of(ar, self.coefficients[n - 1])
        return self.coefficients[0] * self.model(ar).moment(ar, n)

    @property
    def targets(self) -> dict[int, Fraction]:
        """What the model has to meet; its own d̃_1 is 1."""
        return {n: d / self.coefficients[0] for n, d in enumerate(self.coefficients[1:], 2)}

    @property
    def misfits(self) -> Mapping[str, float]:
        """Of the families that fit, the better one first."""
        return _misfits(self.coefficients)

    @property
    def standard(self) -> str:
        """How well a family has to fit, in words."""
        return (
            f"within {WORST_MISFIT:.0%}"
            if len(self.coefficients) > 3
            else "exactly, as a fit to three coefficients must"
        )

    @property
    def has_tail(self) -> bool:
        return self.family in self.misfits if self.family else bool(self.misfits)

    @property
    def chosen(self) -> str:
        """The family of the tail, or an InputError that says why there is none."""
        if self.has_tail:
            return self.family or next(iter(self.misfits))
        if len(self.coefficients) < 3 or not all(self.coefficients):
            cause = "a fit needs three coefficients or more, and none that is zero"
        else:
            which = (
                f"the {self.family} family of models does not fit"
                if self.family
                else "neither family of models fits"
            )
            alternates = all(target * (-1) ** n < 0 for n, target in self.targets.items())
            cause = f"{which} it" + (", as it alternates" if alternates else f" {self.standard}")
        raise InputError(f"this series has truncated sums (give an order), but no resummed one: {cause}")

    def model(self, ar: Arithmetic) -> Mixture:
        """The fit, to the working precision."""
        return _model(ar, self)

    def alternatives(self) -> dict[str, "OwnSeries"]:
        """What the tail could as well have been: from the other family, and without the last coefficient."""
        other = next((name for name in self.misfits if name != self.chosen), None)
        found = {"family": self._replace(family=other)} if other else {}
        shorter = OwnSeries(self.coefficients[:-1])
        if shorter.misfits:
            found["last_coefficient"] = shorter._replace(
                family=self.chosen if self.chosen in shorter.misfits else None
            )
        return found


@lru_cache(maxsize=64)
def _misfits(coefficients: tuple[Fraction, ...]) -> dict[str, float]:
    found = {}
    with unrecorded(), working("mpmath", CHOICE) as ar:
        for family in fits.FAMILIES if len(coefficients) > 2 and all(coefficients) else ():
            with suppress(InputError, PrecisionError, ZeroDivisionError):
                found[family] = round(
                    float(fits.fit(ar, family, OwnSeries(coefficients).targets).misfit), _TIE
                )
    return {
        family: found[family]
        for family in sorted(found, key=found.__getitem__)
        if found[family] <= WORST_MISFIT
    }


@cached
def _model(ar: Arithmetic, series: OwnSeries) -> Mixture:
    c, delta, _ = fits.fit(ar, series.chosen, series.targets)
    return member(series.chosen, ar.fraction(c), None if delta is None else ar.fraction(delta))
