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
    """A constant that multiplies a whole series, such as the Born width."""

    def value(self, ar: Arithmetic) -> Estimate: ...


class Coefficients(NamedTuple):
    """The coefficients d_n = d_1 d̃_n of an observable. In truncated sums, ``moments`` replaces the model's d̃_n."""

    d1: Fraction
    model: Model
    moments: Moments | Terms | None


class Expansion(NamedTuple):
    """A series at a point, times the prefactor ``front``. In truncated sums, ``moments`` replaces the model's d̃_n."""

    series: Series
    scheme: Scheme
    point: Point
    front: Prefactor | None = None
    moments: Moments | Terms | None = None

    def L(self, ar: Arithmetic) -> Position:
        return self.point.L(ar, self.scheme)

    def prefactor(self, ar: Arithmetic) -> Estimate:
        """The value of ``front``, or 1 if there is none."""
        return self.front.value(ar) if self.front else Estimate.of(ar, 1, 0)

    def truncated(self, ar: Arithmetic, order: int) -> Estimate:
        """The sum of the terms up to ``order``, times the prefactor."""
        L = position(ar, self.scheme, self.point)
        return self.prefactor(ar) * self.series.truncated(ar, L, order, self.moments)

    @property
    def own(self) -> OwnSeries | None:
        """A caller's coefficients, if given. The resummed sum keeps them, and takes the rest from a fitted model."""
        return self.moments if isinstance(self.moments, OwnSeries) else None

    def alternatives(self) -> dict[str, "Expansion"]:
        """This expansion with other, equally plausible models of the high orders, each under its name.

        How far they move the resummed sum is what we quote as the spread of the model.
        """
        if self.own:
            return {name: self._replace(moments=other) for name, other in self.own.alternatives().items()}
        models = DEFORMATIONS.get(self.series.model, {})
        return {
            name: self._replace(series=self.series._replace(model=model)) for name, model in models.items()
        }

    def _all_orders(self, ar: Arithmetic, L: Position | Gaussian) -> Estimate:
        """The resummed sum without the prefactor."""
        if self.own is None:
            return self.series.resummed(ar, L)
        known = len(self.own.coefficients)
        # The model's own d̃_1 is 1, so the caller's goes into d_1.
        d1 = self.series.d1 * self.own.coefficients[0]
        fitted = self.series._replace(model=self.own.model(ar), d0=Fraction(0), d1=d1)
        tail = fitted.resummed(ar, L) - fitted.truncated(ar, L, known)
        return self.series.truncated(ar, L, known, self.own) + tail

    def resummed(self, ar: Arithmetic) -> Estimate:
        """The Borel sum of all orders, times the prefactor."""
        return self.prefactor(ar) * self._all_orders(ar, position(ar, self.scheme, self.point))

    def as_in_paper(self, ar: Arithmetic) -> Estimate:
        """The resummed sum by the paper's own formulas."""
        series = self.series
        L = self.L(ar)
        loops = series.flavours.loops
        factor = series.factor
        if not self.scheme.is_exact:
            raise InputError(
                f"the paper's resummation formulas need the exact solution, not {self.scheme.solution.name}"
            )
        if self.scheme.beta:
            raise InputError("the paper's resummation formulas are not supported with beta; leave out route")
        if series.derivative:
            raise InputError(
                "the paper's resummation formulas have no derivative; leave out route or derivative"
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
        """The numbers of a convergence table, in one flat list.

        First comes the resummed sum, then the term, the partial sum and Δ_N for each N = 0 … ``last``, and then the
        next term of the resummed series.
        """
        series = self.series
        L = self.L(ar)
        prefactor = self.prefactor(ar)
        if not series.d1:
            raise InputError("with d1 = 0 there is no series to tabulate")
        terms = [series.term(ar, L, n, self.moments) for n in range(last + 1)]
        resummed = self._all_orders(ar, L)
        values = [prefactor * resummed]
        for term, partial in zip(terms, accumulate(terms), strict=True):
            values += [prefactor * term, prefactor * partial, (resummed - partial) / resummed]
        return [*values, prefactor * series.term(ar, L, last + 1, self.own)]
