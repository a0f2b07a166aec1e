"""The convergence table of a request, with how much of it rests on a model."""

from dataclasses import dataclass, field
from functools import cached_property

from mpmath import mp

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_POWER, Number, integer
from precision_fapt.numerics.precision import all_to_digits
from precision_fapt.numerics.value import Mpf, size
from precision_fapt.physics.resummation.convergence import Convergence, tabulated
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.quantities.evaluation import model_shifts
from precision_fapt.quantities.formulas.series import convergence_table
from precision_fapt.quantities.options.parameters import Inputs, written
from precision_fapt.quantities.request import Request, request
from precision_fapt.quantities.table import SERIES

#: The last order whose coefficient has been calculated.
_CALCULATED = 4
#: The last order of a model's table, unless another is asked for.
_USUAL_LAST_ORDER = 20


@dataclass(frozen=True)
class ModelledConvergence(Convergence):
    """A convergence table. Its resummed sum is a model's, and so is each term after ``calculated_to``."""

    calculated_to: int
    #: None for a caller's P(t), which has no alternatives, and may not survive a pickle.
    _expansion: Expansion | None = field(repr=False)
    _spread_engine: str = field(default="flint", repr=False, kw_only=True)

    @cached_property
    def _shifts(self) -> dict[str, Mpf]:
        """How far each other model moves the resummed sum."""
        return model_shifts(self._expansion, self._spread_engine) if self._expansion else {}

    @property
    def model_spread(self) -> Mpf | None:
        """How far other models move the resummed sum, relative to it; None if there is no other to try."""
        shifts = self._shifts.values()
        return size(mp.fdiv(max(shifts), self.resummed.value, prec=64)) if shifts else None


def check_is_series(quantity: str) -> None:
    """Refuse a quantity that has no convergence table."""
    if quantity not in SERIES:
        raise InputError(f"only {', '.join(SERIES)} are series with a convergence table")


def series_request(quantity: str, given: Inputs) -> Request:
    """The request of a convergence table: that of a series, without an order."""
    check_is_series(quantity)
    if given.get("order") is not None or given.get("route") is not None:
        raise InputError("a convergence table takes max_order, and neither order nor route")
    asked = request(quantity, given)
    if asked.find(Expansion) is None:
        raise InputError("a convergence table needs a resummed sum, which the scheme fopt has not")
    return asked._replace(assumed={name: value for name, value in asked.assumed.items() if name != "order"})


def convergence_of(asked: Request, max_order: Number, dps: int, engine: str) -> ModelledConvergence:
    """The table of a `series_request`, from order 0 to ``max_order``."""
    expansion = asked.get(Expansion)
    is_known = expansion.moments is not None and not expansion.own
    default, most = (_CALCULATED, _CALCULATED) if is_known else (_USUAL_LAST_ORDER, MAX_POWER)
    last = integer(default if max_order is None else max_order, "max_order", 1, most)
    values = all_to_digits(asked.completed(convergence_table(expansion, last)), dps, engine)
    table = tabulated({name: written(value) for name, value in asked.inputs.items()}, values)
    if expansion.own:
        calculated = len(expansion.own.coefficients)
    elif is_known:
        calculated = _CALCULATED
    else:
        calculated = 1
    kept = expansion if expansion.series.model.trusted else None
    return ModelledConvergence(table.inputs, table.resummed, table.orders, calculated, kept)
