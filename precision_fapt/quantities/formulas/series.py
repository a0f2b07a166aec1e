"""Sums of series in the coupling: truncated, resummed, and the one against the other."""

from collections.abc import Callable
from functools import partial

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.precision import Formula
from precision_fapt.numerics.tuning import LOSS_IN_DELTA, LOSS_PER_ORDER
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.physics.resummation.families import HIGGS_MODEL
from precision_fapt.physics.resummation.models import Model
from precision_fapt.physics.resummation.own_series import OwnSeries
from precision_fapt.physics.resummation.series import Series
from precision_fapt.quantities.formulas import proofs, zeros
from precision_fapt.quantities.formulas.images import formula_of
from precision_fapt.quantities.formulas.record import Quantity, reads
from precision_fapt.quantities.options import functions, schemes
from precision_fapt.quantities.options.reading import GivenOptions, reader


def model_and_moments(options: GivenOptions, default: Model) -> tuple[Model, OwnSeries | None]:
    """The model of a sum, and the caller's series if there is one to stand in for its d̃_n."""
    if options.which("series", "model") == "series":
        own = OwnSeries(functions.whole_series(options), options.get("family"))
        if options.get_or_default("order") == "all" and own.has_tail:
            own = own._replace(family=options.assume("family", own.chosen, trailing=True))
        return default, own
    if options.get("family"):
        raise InputError("family has no effect without series")
    return options.assume("model", default), None


@reader(
    *schemes.any_point.names,
    *schemes.scheme.names,
    *functions.power.names,
    *functions.derivative_order.names,
    "space",
    "model",
    "series",
    "family",
    "d0",
    "d1",
)
def _general_sum(options: GivenOptions) -> Expansion:
    scheme = schemes.scheme.read(options)
    model, moments = model_and_moments(options, HIGGS_MODEL)
    space = options.assume("space")
    factor = functions.power.read(options)
    derivative = functions.derivative_order.read(options)
    if derivative and not model.trusted:
        raise InputError("derivative is not supported for a function of your own as the model")
    d0, d1 = options.assume("d0"), options.assume("d1")
    series = Series(space, factor, scheme.flavours, model, d0, d1, derivative)
    point = schemes.euclidean_point if space == "euclidean" else schemes.real_point
    return Expansion(series, scheme, point.read(options), moments=moments)


@reader("route")
def _by_paper(options: GivenOptions) -> bool:
    return options.get_or_default("route") == "paper"


def series_sum(expansion: Expansion, order: int | None, by_paper: bool = False) -> Formula:
    """The sum up to ``order``, or with None the resummed one: by one Borel integral, or ``by_paper``'s formulas."""
    own = expansion.own
    compute: Callable[[Arithmetic], Estimate] = expansion.resummed
    twice = False
    if order is not None:
        if own and order > len(own.coefficients):
            raise InputError(f"the series stops at order {len(own.coefficients)}, not {order}")
        compute = partial(expansion.truncated, order=order)
    elif own and by_paper:
        raise InputError("the paper's resummation formulas take a model, not a series")
    elif own and own.chosen:
        twice = True
    elif expansion.moments is not None:
        raise InputError("the calculated coefficients stop at order 4; give an order, or use the model's")
    elif by_paper and expansion.point.imag:
        raise InputError("the paper's resummation formulas need a real L")
    elif by_paper:
        compute = expansion.as_in_paper
        twice = expansion.scheme.loops > 1

    def is_zero(part: int) -> bool:
        has_tail = order is None and expansion.series.d1
        return not has_tail and zeros.terms_cancel(expansion, range((order or 0) + 1), part)

    formula = formula_of(expansion.scheme, expansion.point, expansion.series.factor, compute)
    return formula._replace(twice=twice, is_zero=is_zero)


SUM = Quantity(
    "sum",
    "the image of x^ν (1 + c1 a)^ν1 (d0 + d1 Σ d̃_n x^n)",
    reads(_general_sum, functions.order, _by_paper),
    series_sum,
    proofs.series_sum,
    example="--L 8 --nu 0 --model higgs:2.43,-0.52",
    is_series=True,
)


def model_shift(expansion: Expansion, other: Expansion) -> Formula:
    """How far apart two resummed sums are, whose higher coefficients come from different models."""

    def compute(ar: Arithmetic) -> Estimate:
        shift = other.resummed(ar) - expansion.resummed(ar)
        return Estimate(ar, abs(shift.value), shift.error)

    return Formula(
        compute, twice=True, is_zero=lambda _: zeros.has_same_tail(expansion, other), inputs=(expansion,)
    )


def convergence_table(expansion: Expansion, last: int) -> Formula:
    """The numbers of `Expansion.table`, up to the order ``last``."""
    if expansion.point.imag:
        raise InputError("a convergence table needs a real L or Q2")

    def is_zero(k: int) -> bool:
        # After the resummed sum come the term, the partial sum and Δ of each order.
        n, column = divmod(k - 1, 3)
        if k == 0 or column == 2:
            return False
        # The table ends with the next term, which is the model's unless the caller gave it.
        source = expansion if n <= last else expansion._replace(moments=expansion.own)
        first = n if column == 0 else 0
        return zeros.terms_cancel(source, range(first, n + 1))

    formula = formula_of(
        expansion.scheme, expansion.point, expansion.series.factor, partial(expansion.table, last=last)
    )
    loss = LOSS_IN_DELTA + int(LOSS_PER_ORDER[expansion.series.space] * last)
    return formula._replace(
        expected_loss=loss, twice=bool(expansion.own and expansion.own.chosen), is_zero=is_zero
    )
