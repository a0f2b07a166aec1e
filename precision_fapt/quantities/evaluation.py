"""One value, a grid of values, or a convergence table, with the inputs and the errors."""

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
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
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.request import request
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
    digits, asked, engine = requested_digits(dps), request(quantity, inputs), check_engine(engine)
    formula, engine = (asked.proof(), "flint") if certify else (asked.formula(), engine)
    return Result(quantity, digits, bool(certify), asked.inputs, tuple(settle_all(formula, digits, engine)))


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

    The points share their quadrature nodes. Any `concurrent.futures.Executor` may do the work, and
    gives the same digits. L changes fastest.

    >>> scan("euclidean", L="-1:1:3", dps=8)
    [<euclidean 0.58197671 ± 3.3e-9>, <euclidean 0.50000000 ± 2.4e-16>, <euclidean 0.41802329 ± 3.3e-9>]
    """
    task = partial(evaluate, quantity, dps=requested_digits(dps), engine=engine, certify=certify)
    return list(Grid(quantity, inputs).map(task, executor))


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
