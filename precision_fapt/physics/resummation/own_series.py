"""A caller's own coefficients d̃_n, and the fitted model that gives their *tail*: all the later ones."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import CHOICE
from precision_fapt.physics.resummation import fits
from precision_fapt.physics.resummation.families import member
from precision_fapt.physics.resummation.models import Mixture

#: A family whose root-mean-square relative miss is larger says nothing about the tail.
WORST_MISFIT = 0.3
#: Misfits that agree to this many decimals are a tie.
_TIE_DECIMALS = 20


class OwnSeries(NamedTuple):
    """The given d̃_1, d̃_2, …, and the family of models for the tail; by default the one that fits better."""

    coefficients: tuple[Fraction, ...]
    family: str | None = None

    def moment(self, ar: Arithmetic, n: int) -> Estimate:
        """The given d̃_n, and beyond them the model's."""
        if n <= len(self.coefficients):
            return Estimate.of(ar, self.coefficients[n - 1])
        return self.coefficients[0] * self.model(ar).moment(ar, n)

    @property
    def targets(self) -> dict[int, Fraction]:
        """d̃_n/d̃_1 for each n ≥ 2. The model is fitted to these, as its own d̃_1 is 1."""
        return {n: d / self.coefficients[0] for n, d in enumerate(self.coefficients[1:], 2)}

    @property
    def misfits(self) -> Mapping[str, float]:
        """The root-mean-square relative miss of each family that fits, by its name; the better one comes first."""
        return _misfits(self.coefficients)

    @property
    def standard(self) -> str:
        """How well a family has to fit, in words."""
        if len(self.coefficients) > 3:
            return f"within {WORST_MISFIT:.0%}"
        return "exactly, as a fit to three coefficients must"

    @property
    def has_tail(self) -> bool:
        """Whether the family that was asked for fits, or any family if none was."""
        return self.family in self.misfits if self.family else bool(self.misfits)

    @property
    def chosen(self) -> str:
        """The family of the tail, or an InputError that says why there is none."""
        if self.has_tail:
            return self.family or next(iter(self.misfits))
        cause = self._why_no_tail()
        raise InputError(f"this series has truncated sums (give an order), but no resummed one: {cause}")

    def _why_no_tail(self) -> str:
        if not _can_be_fitted(self.coefficients):
            return "a fit needs three coefficients or more, and none that is zero"
        if self.family:
            failure = f"the {self.family} family of models does not fit it"
        else:
            failure = "neither family of models fits it"
        alternates = all(target * (-1) ** n < 0 for n, target in self.targets.items())
        return f"{failure}, as it alternates" if alternates else f"{failure} {self.standard}"

    def model(self, ar: Arithmetic) -> Mixture:
        """The model of the chosen family, with c and δ fitted to the working precision."""
        return _model(ar, self)

    def alternatives(self) -> dict[str, "OwnSeries"]:
        """The series with other plausible tails: from the other family, and from a fit without the last coefficient."""
        other = next((name for name in self.misfits if name != self.chosen), None)
        found = {"family": self._replace(family=other)} if other else {}
        shorter = OwnSeries(self.coefficients[:-1])
        if shorter.misfits:
            family = self.chosen if self.chosen in shorter.misfits else None
            found["last_coefficient"] = shorter._replace(family=family)
        return found


def _can_be_fitted(coefficients: tuple[Fraction, ...]) -> bool:
    """d̃_1 sets the scale, and c and δ need two more. A relative miss has no meaning for a zero."""
    return len(coefficients) >= 3 and all(coefficients)


@lru_cache(maxsize=64)
def _misfits(coefficients: tuple[Fraction, ...]) -> dict[str, float]:
    """`OwnSeries.misfits`. They have one engine and precision, so that every request chooses the same family."""
    if not _can_be_fitted(coefficients):
        return {}
    targets = OwnSeries(coefficients).targets
    misfits = {}
    with unrecorded(), working("mpmath", CHOICE) as ar:
        for family in fits.FAMILIES:
            with suppress(InputError, PrecisionError, ZeroDivisionError):
                misfit = float(fits.fit(ar, family, targets).misfit)
                misfits[family] = round(misfit, _TIE_DECIMALS)
    best_first = sorted(misfits, key=lambda family: misfits[family])
    return {family: misfits[family] for family in best_first if misfits[family] <= WORST_MISFIT}


@cached
def _model(ar: Arithmetic, series: OwnSeries) -> Mixture:
    c, delta, _ = fits.fit(ar, series.chosen, series.targets)
    return member(series.chosen, ar.fraction(c), None if delta is None else ar.fraction(delta))
