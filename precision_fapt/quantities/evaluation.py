"""Values with their inputs and their errors."""

import operator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from flint import acb, arb
from mpmath import mp

from precision_fapt.errors import InputError
from precision_fapt.numerics.engines import check_engine
from precision_fapt.numerics.flint_engine import exact_ball
from precision_fapt.numerics.precision import all_to_digits, requested_digits, to_digits
from precision_fapt.numerics.value import Mpf, Value, joined
from precision_fapt.physics.observables.correlator import Renormalised
from precision_fapt.physics.observables.schemes import SCHEMES
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.dense import AXES, SPARSE, Interpolator, PointDensity
from precision_fapt.quantities.fitted import Fit
from precision_fapt.quantities.formulas.series import model_shift
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.options.parameters import Inputs, written
from precision_fapt.quantities.request import Request, in_order, request


@dataclass(frozen=True)
class Result:
    """A value with its absolute error, which is a proved bound if ``certified``."""

    quantity: str
    dps: int
    certified: bool
    _given: Inputs
    _assumed: Inputs
    #: The real part, then the imaginary part of a complex value.
    _parts: tuple[Value, ...]

    @property
    def inputs(self) -> dict[str, str]:
        """Every input that was used, defaults included, as exact text."""
        return {name: written(value) for name, value in self._inputs.items()}

    @property
    def assumed(self) -> dict[str, str]:
        """Those of the `inputs` that were not given."""
        return {name: written(value) for name, value in self._assumed.items()}

    @property
    def _inputs(self) -> Inputs:
        return in_order(self._given | self._assumed)

    @property
    def value(self) -> Mpf:
        """An mpf, or an mpc at a complex point."""
        return joined(self._parts)

    @property
    def error(self) -> Mpf:
        """An mpf that bounds |value - true value|."""
        errors = [part.error for part in self._parts]
        return errors[0] if len(errors) == 1 else mp.fadd(*errors, prec=30, rounding="u")

    @property
    def ball(self) -> Any:
        """A certified result as a python-flint ``arb`` or ``acb``."""
        if not self.certified:
            raise InputError("only a certified result is a ball; this one has an error estimate")
        parts = [arb(exact_ball(part.value), exact_ball(part.error)) for part in self._parts]
        return parts[0] if len(parts) == 1 else acb(*parts)

    @property
    def fits(self) -> list[Fit]:
        """For a sum of a ``series``: the families that fit it, the better one first."""
        expansion = self._own_series()
        own = expansion.own if expansion else None
        return [Fit.of(family, own.coefficients, self.dps, "mpmath") for family in own.misfits] if own else []

    @property
    def model_uncertainty(self) -> dict[str, Mpf]:
        """How far a resummed ``series`` moves with the other ``family``, and without its ``last_coefficient``.

        Each is there only if its own fit exists, and is right to three digits. Neither is part of `error`.
        """
        expansion = self._own_series()
        return model_shifts(expansion) if expansion and self._inputs["order"] == "all" else {}

    def _own_series(self) -> Expansion | None:
        """The expansion that was summed, if its coefficients were the caller's."""
        return request(self.quantity, self._given).find(Expansion) if "series" in self._given else None

    def __float__(self) -> float:
        if len(self._parts) > 1:
            raise TypeError("this result is complex; use complex()")
        return float(self.value)

    def __complex__(self) -> complex:
        return complex(*(float(part.value) for part in self._parts))

    def __repr__(self) -> str:
        numbers = (" ± ".join(part.printed(self.dps)) for part in self._parts)
        return f"<{self.quantity} {', '.join(numbers)}{', certified' if self.certified else ''}>"


def model_shifts(expansion: Expansion, engine: str = "flint") -> dict[str, Mpf]:
    """How far a resummed sum moves with each of the other models that are as well founded, to three digits."""
    others = expansion.alternatives().items()
    return {name: to_digits(model_shift(expansion, other), 3, engine).value for name, other in others}


class _LastRequest(NamedTuple):
    """What an `Evaluator` keeps from one point to the next."""

    inputs_off_axis: Inputs
    asked: Request
    interpolator: Interpolator


class Evaluator:
    """Results of one quantity. A point that differs from the last one only along an axis is not read afresh."""

    def __init__(
        self, quantity: str, dps: int, engine: str, certify: bool, density: PointDensity = SPARSE
    ) -> None:
        check_engine(engine)
        self.quantity = quantity
        self.dps = dps
        self.engine = "flint" if certify else engine
        self.certify = certify
        self.density = density
        self.last: _LastRequest | None = None

    @classmethod
    def over(cls, grid: Grid, dps: int, engine: str, certify: bool) -> "Evaluator":
        """An evaluator for the points of a grid, which may be close enough to interpolate. A proof never does."""
        axis = next((name for name in AXES if name in grid.axes), "L")
        points = () if certify else grid.axes.get(axis, ())
        return cls(grid.quantity, dps, engine, certify, PointDensity.of(axis, points, dps))

    def __getstate__(self) -> dict[str, Any]:
        # An interpolant holds numbers of this process's engine.
        return vars(self) | {"last": None}

    def __call__(self, **inputs: Any) -> Result:
        axis = self.density.axis
        x = inputs.get(axis)
        off_axis = inputs | {axis: None}
        last = self.last
        has_moved = False
        if last is not None and type(x) is Fraction and _same_objects(off_axis, last.inputs_off_axis):
            has_moved = True
        else:
            asked = request(self.quantity, inputs)
            interpolator = Interpolator(asked, self.density, self.dps, self.engine)
            last = self.last = _LastRequest(off_axis, asked, interpolator)
        asked = last.asked
        if value := last.interpolator(x):
            return Result(self.quantity, self.dps, False, asked.given | {axis: x}, asked.assumed, (value,))
        if has_moved:
            asked = asked.varied({axis: x})
        parts = all_to_digits(asked.proof() if self.certify else asked.formula(), self.dps, self.engine)
        return Result(self.quantity, self.dps, self.certify, asked.given, asked.assumed, tuple(parts))


def _same_objects(first: Inputs, second: Inputs) -> bool:
    """Whether both hold the very same objects, which is quicker to tell than whether they are equal."""
    return first.keys() == second.keys() and all(map(operator.is_, first.values(), second.values()))


def evaluate(
    quantity: str, /, *, dps: int | None = None, engine: str = "mpmath", certify: bool = False, **inputs: Any
) -> Result:
    """One result. Warnings are left to the library and the commands, which give each once."""
    return Evaluator(quantity, requested_digits(dps), engine, bool(certify))(**inputs)


def by_scheme(*, dps: int | None = None, engine: str = "mpmath", **given: Any) -> dict[str, list[Result]]:
    """For FOPT, CIPT and FAPT, the results of ``scheme-sum`` at each order from 0 on."""
    correlator = request("scheme-sum", given | {"scheme": "fopt"}).get(Renormalised).correlator
    orders = range(correlator.orders + 1)
    sums = partial(evaluate, "scheme-sum", dps=dps, engine=engine, **given)
    return {name: [sums(scheme=name, order=n) for n in orders] for name in SCHEMES}
