"""The faults that a code for an image or a sum may have, and where each of them is defined."""

from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.physics.resummation.models import Mixture
from precision_fapt.physics.resummation.series import Terms


class End(NamedTuple):
    """An end of the integral over ρ(L'): at L' = ``at``, or at L' = L + ``at`` if it follows L."""

    at: Fraction
    follows_L: bool = False


class Phase(Enum):
    """Where a code takes arctan(y/x) for the phase of the coupling, which is π too small where x < 0."""

    #: In the one-loop 𝔄_ν = sin((ν - 1) φ)/(π (ν - 1) R^(ν-1)), with R e^(iφ) = L + iπ.
    CLOSED_FORM = auto()
    #: In ρ_ν = |a|^ν sin(ν φ)/π, which it then integrates.
    DENSITY = auto()


class Faults(NamedTuple):
    """With its defaults, a code that is right."""

    lower_end: End | None = None
    upper_end: End | None = None
    #: The t at which the Borel integral ∫ P(t) dt/(1 - t x) ends.
    borel_end: Fraction | None = None
    #: The t at which the one-loop average over P_ν(t) of Eq. (32) ends. At ν = 0 the two integrals are the same.
    average_end: Fraction | None = None
    #: The thresholds whose terms Eq. (18) lacks, each by the n_f above it.
    lost_terms: tuple[int, ...] = ()
    phase: Phase | None = None

    def combined(self, other: "Faults") -> "Faults":
        """The faults of both. Of two for the same end, the ``other`` holds."""
        own = {name: value for name, value in other._asdict().items() if value is not None}
        own["lost_terms"] = tuple(sorted({*self.lost_terms, *other.lost_terms}))
        return self._replace(**own)

    def shifted(self, shift: Fraction) -> "Faults":
        """The same faults where every L is larger by ``shift``."""
        lower, upper = (
            End(end.at + shift) if end and not end.follows_L else end
            for end in (self.lower_end, self.upper_end)
        )
        return self._replace(lower_end=lower, upper_end=upper)


class ImageSum(NamedTuple):
    """A series of images up to ``order``, or to all orders if that is None. One image is a series of order 0.

    The space of the series may also be "density", for the spectral density itself.
    """

    expansion: Expansion
    order: int | None

    @property
    def is_resummed(self) -> bool:
        return self.order is None and bool(self.expansion.series.d1)

    @property
    def leading_power(self) -> Fraction:
        """The lowest power of the coupling that has a spectral density."""
        series = self.expansion.series
        return series.factor.nu if series.factor.nu and series.d0 else series.factor.nu + 1

    def check(self, faults: Faults) -> None:
        """Raise an InputError for a fault that has no meaning here."""
        if faults == Faults():
            return
        space = self.expansion.series.space
        if self.expansion.point.imag:
            raise InputError("a fault needs a real point")
        if self.is_resummed and self.expansion.moments is not None:
            raise InputError("a fault in a sum to all orders needs a model")
        if faults.lower_end and space != "euclidean":
            raise InputError("only a Euclidean integral has a lower end")
        if faults.upper_end and space == "density":
            raise InputError("ρ is no integral, and has no upper end")
        if faults.lost_terms and (space != "minkowski" or self.expansion.scheme.nf):
            raise InputError("Eq. (18) is that of a Minkowski image with thresholds")
        if max(faults.lost_terms, default=3) > 3 + len(self.expansion.scheme.thresholds):
            raise InputError("a threshold that is switched off has no term")
        if faults.borel_end or faults.average_end:
            self._check_end_in_t(faults)
        if faults.phase:
            self._check_phase(faults)

    def _check_end_in_t(self, faults: Faults) -> None:
        series = self.expansion.series
        if not self.is_resummed:
            raise InputError("only a sum to all orders has an integral over t")
        if not isinstance(series.model, Mixture):
            raise InputError("an end in t needs one of our models")
        if faults.borel_end and any(term.gamma.denominator > 1 for term in series.model.terms):
            raise InputError("an end of the Borel integral needs a model with whole powers of t")
        if faults.average_end:
            self._check_average()
            if faults != Faults(average_end=faults.average_end):
                raise InputError("an end of the average over t cannot go with another fault")

    def _check_average(self) -> None:
        series = self.expansion.series
        if self.expansion.scheme.loops > 1 or not self.expansion.scheme.nf or series.space == "density":
            raise InputError("the average over t is that of one loop at a fixed n_f")
        if series.factor.log or series.factor.nu < 0:
            raise InputError("the average over t needs ν ≥ 0, and no logarithm")

    def _check_phase(self, faults: Faults) -> None:
        series = self.expansion.series
        if series.factor.log or isinstance(self.expansion.moments, Terms):
            raise InputError("a wrong phase is defined for plain powers of the coupling")
        if faults.phase is Phase.DENSITY:
            if self.is_resummed:
                raise InputError("a wrong phase in ρ needs a sum of finite order")
            return
        if series.space != "minkowski" or self.expansion.scheme.loops > 1:
            raise InputError("the closed form with a phase is that of 𝔄 at one loop")
        if faults.upper_end or faults.borel_end:
            raise InputError("a wrong phase in the closed form cannot go with an end of an integral")
        if self.is_resummed:
            self._check_average()
