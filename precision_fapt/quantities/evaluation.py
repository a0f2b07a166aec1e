"""One value, a grid of values, or a convergence table, with the inputs and the errors."""

import operator
from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import acb, arb
from mpmath import mp

from precision_fapt.errors import InputError
from precision_fapt.formulas.series import convergence_table
from precision_fapt.numerics.engines import check_engine
from precision_fapt.numerics.exact import MAX_POWER, integer
from precision_fapt.numerics.flint_engine import exact_ball
from precision_fapt.numerics.precision import requested_digits, settle_all
from precision_fapt.numerics.value import Value, joined
from precision_fapt.options.parameters import Inputs, written
from precision_fapt.quantities.dense import AXES, SPARSE, Crowding, Interpolator
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.request import Request, request
from precision_fapt.quantities.table import SERIES
from precision_fapt.resummation.convergence import Convergence, tabulated


@dataclass(frozen=True)
class Result:
    """A value with its absolute error, which is a proved bound if ``certified``."""

    quantity: str
    dps: int
    certified: bool
    _inputs: Inputs
    #: The real part, then the imaginary part of a complex value.
    _parts: tuple[Value, ...]

    @property
    def inputs(self) -> dict[str, str]:
        """Every input that was used, defaults included, as exact text."""
        return {name: written(value) for name, value in self._inputs.items()}

    @property
    def value(self) -> Any:
        """An mpf, or an mpc for the coupling at a complex L."""
        return joined(self._parts)

    @property
    def error(self) -> Any:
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

    def __repr__(self) -> str:
        numbers = (" ± ".join(part.printed(self.dps)) for part in self._parts)
        return f"<{self.quantity} {', '.join(numbers)}{', certified' if self.certified else ''}>"


class Evaluator:
    """Results of one quantity. A point that differs from the last one only along an axis is not read afresh."""

    def __init__(
        self, quantity: str, dps: int, engine: str, certify: bool, crowding: Crowding = SPARSE
    ) -> None:
        self.quantity, self.dps, self.certify, self.crowding = quantity, dps, certify, crowding
        self.engine = "flint" if certify else engine
        check_engine(engine)
        self.last: tuple[Inputs, Request, Interpolator] | None = None

    @classmethod
    def over(cls, grid: Grid, dps: int, engine: str, certify: bool) -> "Evaluator":
        """For the points of a grid, which may be close enough to interpolate."""
        axis = next((name for name in AXES if name in grid.axes), "L")
        return cls(
            grid.quantity,
            dps,
            engine,
            certify,
            Crowding.of(axis, () if certify else grid.axes.get(axis, ()), dps),
        )

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"last": None}

    def __call__(self, **inputs: Any) -> Result:
        axis, last = self.crowding.axis, self.last
        x, shared = inputs.get(axis), inputs | {axis: None}
        if is_new := last is None or type(x) is not Fraction or not _same(shared, last[0]):
            asked = request(self.quantity, inputs)
            last = self.last = shared, asked, Interpolator(asked, self.crowding, self.dps, self.engine)
        assert last is not None
        _, asked, interpolated = last
        if value := interpolated(x):
            return Result(self.quantity, self.dps, False, asked.inputs | {axis: x}, (value,))
        asked = asked if is_new else asked.varied({axis: x})
        parts = settle_all(asked.proof() if self.certify else asked.formula(), self.dps, self.engine)
        return Result(self.quantity, self.dps, self.certify, asked.inputs, tuple(parts))


def _same(first: Inputs, second: Inputs) -> bool:
    return first.keys() == second.keys() and all(map(operator.is_, first.values(), second.values()))


def evaluate(
    quantity: str, /, *, dps: int | None = None, engine: str = "mpmath", certify: bool = False, **inputs: Any
) -> Result:
    """Any quantity of ``fapt eval``, with its error and the inputs that were used.

    With ``certify`` the error is proved, on the flint engine; what has no proof raises InputError.

    >>> result = evaluate("minkowski", L=0, nu=3, dps=20)
    >>> result.value, result.error < 1e-40, result.inputs["norm"]
    (mpf('0.0'), True, 'a')
    >>> evaluate("euclidean", L=2, nu="24/23", nf=5, loops=2, dps=20, certify=True)
    <euclidean 0.24772683154761829642 ± 3.5e-21, certified>
    """
    return Evaluator(quantity, requested_digits(dps), engine, bool(certify))(**inputs)


def scan(
    quantity: str,
    /,
    *,
    dps: int | None = None,
    engine: str = "mpmath",
    certify: bool = False,
    executor: Executor | None = None,
    **inputs: Any,
) -> list[Result]:
    """`evaluate` on a grid. An input may be a sequence, ``"1,2,5"`` or ``"start:stop:count"``.

    Points that lie close together share their work. Any `concurrent.futures.Executor` may do the work, and
    gives the same digits. L changes fastest.

    >>> scan("euclidean", L="-1:1:3", dps=8)
    [<euclidean 0.58197671 ± 3.3e-9>, <euclidean 0.50000000 ± 1.5e-14>, <euclidean 0.41802329 ± 3.3e-9>]
    """
    grid = Grid(quantity, inputs)
    return list(grid.map(Evaluator.over(grid, requested_digits(dps), engine, bool(certify)), executor))


def convergence(
    quantity: str,
    /,
    *,
    max_order: int | None = None,
    dps: int | None = None,
    engine: str = "mpmath",
    **inputs: Any,
) -> Convergence:
    """The truncated sums of ``sum``, ``higgs-width``, ``adler`` or ``r-ratio`` against the resummed one.

    ``max_order`` is 20 by default, and 4 with ``coefficients="known"``.

    >>> table = convergence("higgs-width", mh=125, max_order=32, dps=10, engine="flint")
    >>> round(float(table.orders[2].delta.value), 4), table.sign_changes[0], table.useless_from
    (0.0213, 9, 30)
    """
    if quantity not in SERIES:
        raise InputError(f"only {', '.join(SERIES)} are series with a convergence table")
    if inputs.get("order") is not None or inputs.get("route") is not None:
        raise InputError("a convergence table takes max_order, and neither order nor route")
    asked = request(quantity, inputs)
    expansion = asked.arguments[0]
    known = expansion.moments is not None
    last = integer(
        (4 if known else 20) if max_order is None else max_order, "max_order", 1, 4 if known else MAX_POWER
    )
    formula = asked.completed(convergence_table(expansion, last))
    stated = {name: written(value) for name, value in asked.inputs.items() if name != "order"}
    return tabulated(stated, settle_all(formula, requested_digits(dps), engine))
