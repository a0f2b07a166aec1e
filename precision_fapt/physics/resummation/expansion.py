"""A series at a point, with its prefactor: what `fapt eval` sums and `fapt converge` tabulates."""

from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple, Protocol

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.mesh import Position
from precision_fapt.physics.qcd.points import Point, position
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.families import DEFORMATIONS
from precision_fapt.physics.resummation.models import Model
from precision_fapt.physics.resummation.own_series import OwnSeries
from precision_fapt.physics.resummation.paper_one_loop import one_loop_tail
from precision_fapt.physics.resummation.paper_two_loop import two_loop_tail
from precision_fapt.physics.resummation.series import Moments, Series, Terms


class Prefactor(Protocol):
    """What multiplies a series."""

    def value(self, ar: Arithmetic) -> Estimate: ...


class Coefficients(NamedTuple):
    """d_1 and the d̃_n of an observable. ``moments`` replaces the model's in truncated sums."""

    d1: Fraction
    model: Model
    moments: Moments | Terms | None


class Expansion(NamedTuple):
    """A series at a point. ``moments`` replaces the model's d̃_n in truncated sums."""

    series: Series
    scheme: Scheme
    point: Point
    front: Prefactor | None = None
    moments: Moments | Terms | None = None

    def L(self, ar: Arithmetic) -> Position:
        return self.point.L(ar, self.scheme)

    def prefactor(self, ar: Arithmetic) -> Estimate:
        return self.front.value(ar) if self.front else Estimate.of(ar, 1, 0)

    def truncated(self, ar: Arithmetic, order: int) -> Estimate:
        return self.prefactor(ar) * self.series.truncated(
            ar, position(ar, self.scheme, self.point), order, self.moments
        )

    @property
    def own(self) -> OwnSeries | None:
        """A caller's coefficients. They keep their place in the resummed sum, and a fitted model gives the rest."""
        return self.moments if isinstance(self.moments, OwnSeries) else None

    def alternatives(self) -> dict[str, "Expansion"]:
        """The same with other tails that are as well founded. How far they move the sum is the model's spread."""
        if self.own:
            return {name: self._replace(moments=other) for name, other in self.own.alternatives().items()}
        models = DEFORMATIONS.get(self.series.model, {})
        return {
            name: self._replace(series=self.series._replace(model=model)) for name, model in models.items()
        }

    def _all_orders(self, ar: Arithmetic, L: Position | Gaussian) -> Estimate:
        if self.own is None:
            return self.series.resummed(ar, L)
        first, known = self.own.coefficients[0], len(self.own.coefficients)
        fitted = self.series._replace(model=self.own.model(ar), d0=Fraction(0), d1=self.series.d1 * first)
        tail = fitted.resummed(ar, L) - fitted.truncated(ar, L, known)
        return self.series.truncated(ar, L, known, self.own) + tail

    def resummed(self, ar: Arithmetic) -> Estimate:
        return self.prefactor(ar) * self._all_orders(ar, position(ar, self.scheme, self.point))

    def as_in_paper(self, ar: Arithmetic) -> Estimate:
        """The resummed sum by the paper's own formulas."""
        series, L = self.series, self.L(ar)
        loops, factor = series.flavours.loops, series.factor
        if not self.scheme.is_exact:
            raise InputError(
                f"the paper's resummation formulas need the exact solution, not {self.scheme.solution.name}"
            )
        if factor.log:
            raise InputError("the paper's resummation formulas have no logarithms; leave out route or log")
        if loops > 2:
            raise InputError("the paper's resummation formulas stop at two loops")
        if factor.nu + (factor.nu1 if loops == 2 else 0) < 0:
            raise InputError("the paper's resummation formulas need ν + ν1 ≥ 0")
        tail = one_loop_tail if loops == 1 else two_loop_tail
        return self.prefactor(ar) * (series.term(ar, L, 0) + series.d1 * tail(ar, series, L))

    def table(self, ar: Arithmetic, last: int) -> list[Estimate]:
        """The resummed sum; the term, the partial sum and Δ_N for N = 0 … ``last``; the model's next term."""
        series, L, prefactor = self.series, self.L(ar), self.prefactor(ar)
        if not series.d1:
            raise InputError("with d1 = 0 there is no series to tabulate")
        terms = [series.term(ar, L, n, self.moments) for n in range(last + 1)]
        resummed = self._all_orders(ar, L)
        values = [prefactor * resummed]
        for term, partial in zip(terms, accumulate(terms), strict=True):
            values += [prefactor * term, prefactor * partial, (resummed - partial) / resummed]
        return [*values, prefactor * series.term(ar, L, last + 1, self.own)]
