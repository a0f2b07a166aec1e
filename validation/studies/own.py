"""Where does the user's own formula lose its digits?"""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from statistics import median
from typing import Any, NamedTuple

from precision_fapt.crosscheck.hunting.function_files import FunctionFile
from precision_fapt.crosscheck.hunting.programs import LONGEST_TIMEOUT
from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.numerics.engines import check_engine
from precision_fapt.numerics.exact import Number, bounded, integer, positive, quoted
from precision_fapt.output.studies import Study
from precision_fapt.output.tables import Table, assignments, one_line
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.quantities.options.parameters import Inputs, written
from precision_fapt.quantities.request import request
from precision_fapt.quantities.table import QUANTITIES
from precision_fapt.quantities.table import quantity as record_of

from . import inputs, own_tables, wording
from .approach import Approach
from .codes import OwnCode, check_placeholders, opened
from .cure import Cure, cure, taylor_coefficients
from .measuring import HARMLESS, Measurement, Reference, Trial, digits_of
from .sides import default_sides, landau_point_of, short, sides_of

#: The stated number of digits, unless the code has too few for it.
_DIGITS = 10
_MOST_DIGITS = 1000
_QUESTION = "Where does your formula lose its digits?"


class _Plan(NamedTuple):
    """What was asked for, checked and made exact."""

    function: Callable[..., object] | FunctionFile | None
    command: str | None
    quantity: str
    given: Inputs
    #: The options that were given or assumed.
    inputs: Inputs
    landau_point: Fraction
    points: list[Fraction] | None
    precisions: list[int]
    digits: int | None
    timeout: float
    engine: str


def own_task(
    function: Callable[..., object] | str | None = None,
    quantity: str | None = None,
    *,
    run: str | None = None,
    L: Any = None,
    precisions: Any = inputs.PRECISIONS,
    digits: Number = None,
    timeout: Number = 10,
    engine: str = "flint",
    **options: Any,
) -> Callable[[], Study]:
    """`own_study`, ready to run. Bad input is refused here, before any work."""
    if (function is None) == (run is None):
        raise InputError(
            "the study of your own formula takes either --function FILE.py:NAME or --run COMMAND"
        )
    if not (function is None or isinstance(function, str) or callable(function)):
        raise InputError(f"function must be a function or FILE.py:NAME, not {quoted(function)}")
    if quantity is None:
        raise InputError("say with --quantity what your code computes, such as euclidean or minkowski")
    if "L" not in record_of(quantity).parameters:
        with_L = ", ".join(name for name, record in QUANTITIES.items() if "L" in record.parameters)
        raise InputError(f"{quantity} takes no L, so it has no study at small L; choose from {with_L}")
    check_engine(engine)
    asked = request(quantity, options | {"L": 1})
    given, used = (
        {name: x for name, x in each.items() if name != "L"} for each in (asked.given, asked.inputs)
    )
    if run is not None:
        check_placeholders(run, quantity, used)
    plan = _Plan(
        FunctionFile.of(function) if isinstance(function, str) else function,
        run,
        quantity,
        given,
        used,
        landau_point_of(asked.get(Scheme)),
        None if L is None else inputs.logarithms(L),
        inputs.working_bits(precisions),
        None if digits is None else integer(digits, "--digits", 1, _MOST_DIGITS),
        float(bounded(positive(timeout, "--timeout"), "--timeout", LONGEST_TIMEOUT)),
        engine,
    )
    return partial(_carried_out, plan)


def own_study(
    function: Callable[..., object] | str | None = None,
    quantity: str | None = None,
    *,
    run: str | None = None,
    L: Any = None,
    precisions: Any = inputs.PRECISIONS,
    digits: Number = None,
    timeout: Number = 10,
    engine: str = "flint",
    **options: Any,
) -> Study:
    """The digits that your code for a ``quantity`` keeps near L = 0 and near the Landau point, and the cure.

    The code is a ``function`` of L, or its name as "FILE.py:NAME", or a command to ``run`` such as "./mine {L}". A
    function in mpmath runs at each of the ``precisions``, and any other code as it is. The ``options`` are those of the
    quantity, and reach the parameters of the same name. The answers say where so many ``digits`` hold.

    >>> from math import exp
    >>> study = own_study(lambda L: 1 / L - 1 / (exp(L) - 1), "euclidean", L="1e-6")
    >>> round(float(study.tables["digits"].records()[0]["kept"]))
    4
    """
    how = {"L": L, "precisions": precisions, "digits": digits, "timeout": timeout, "engine": engine}
    return own_task(function, quantity, run=run, **how, **options)()


def _carried_out(plan: _Plan) -> Study:
    reference = Reference(plan.quantity, plan.given, plan.landau_point, engine=plan.engine)
    with opened(plan.function, plan.command, reference, plan.inputs, plan.precisions, plan.timeout) as code:
        return _study(plan, code, Trial(code.call, reference))


def _approaches(plan: _Plan, code: OwnCode, trial: Trial) -> list[Approach]:
    if plan.points is None:
        return [Approach(trial, code, side, None) for side in default_sides(plan.landau_point)]
    return [Approach(trial, code, *side) for side in sides_of(plan.points, plan.landau_point).items()]


def _stated_digits(measured: Sequence[Measurement]) -> int:
    """The usual number, or fewer if the lowest precision or the print leaves too little room for it."""
    shown = [m.shown for m in measured if m.answer.value] or [math.inf]
    room = min(min(m.available for m in measured), median(shown))
    return max(min(_DIGITS, math.floor(room - HARMLESS)), 1)


def _opening(plan: _Plan, code: OwnCode) -> Iterator[str]:
    """What was run, and against what."""
    bits = wording.listed(map(str, code.precisions))
    digits = wording.listed(f"{digits_of(bits):.1f}" for bits in code.precisions)
    options = assignments({name: written(value) for name, value in plan.inputs.items()})
    yield f"{one_line(code.name)} {code.how}: {bits} bits, or {digits} digits."
    yield f"It is held against {plan.quantity} with {options}."
    if plan.landau_point:
        yield f"The Landau point is L0 = {float(plan.landau_point):.15g}."


def _cures(trial: Trial, code: OwnCode, approaches: Sequence[Approach]) -> tuple[list[Cure], list[str]]:
    """The cure at each precision at which the formula cancels, and the answers about them."""
    precisions = [bits for bits in code.precisions if any(approach.worsens(bits) for approach in approaches)]
    if not precisions:
        return [], []
    try:
        taylor = taylor_coefficients(trial.reference, precisions[-1])
    except (InputError, PrecisionError) as refusal:
        why_not = (
            f"There is no Taylor polynomial to offer, as we have no derivatives at L = 0 here: {refusal}."
        )
    else:
        if cures := [found for bits in precisions if (found := cure(trial, code, taylor, bits))]:
            return cures, [wording.about_a_cure(found, code) for found in cures]
        why_not = "A Taylor polynomial at L = 0 was tried, and would not mend the worst points."
    is_expected = any(approach.cancels(bits) for approach in approaches for bits in precisions)
    return [], [why_not] if is_expected else []


def _study(plan: _Plan, code: OwnCode, trial: Trial) -> Study:
    every_approach = _approaches(plan, code, trial)
    approaches = [approach for approach in every_approach if approach.listed]
    zero = [Fraction(0)] if plan.points is None or 0 in plan.points else []
    at_zero = [m for bits in code.precisions for m in trial.measure(zero, bits)]
    listed = [*at_zero, *(m for approach in approaches for m in approach.listed)]
    if not listed:
        reason = [*trial.reference.refusals.values()][-1]
        raise InputError(f"{plan.quantity} has no value at any point that was tried: {reason}")
    digits = plan.digits or _stated_digits(listed)

    answers = [" ".join(_opening(plan, code)), *wording.about_the_answers(listed)]
    answers += wording.without_value(every_approach, bool(zero and not at_zero), trial.reference.refusals)
    range_rows: list[list[str]] = []
    need_rows: list[list[str]] = []
    for approach in approaches:
        ranges = {bits: approach.ranges(digits, bits) for bits in code.precisions}
        needs = approach.needs(digits)
        answers += wording.about_a_side(approach, digits, ranges, needs)
        side = approach.side.name
        range_rows += [[side, str(bits), *map(short, ends)] for bits in ranges for ends in ranges[bits]]
        need_rows += [[side, short(need.distance), str(need.digits)] for need in needs]
    cures, about_cures = _cures(trial, code, approaches)
    answers += [*wording.at_zero(at_zero, code), *about_cures]

    in_table = {(m.bits, m.L) for m in listed}
    tables = {
        "digits": own_tables.digits_table(listed),
        "rates": own_tables.rates_table(approaches),
        "ranges": Table(["side", "bits", "nearest", "farthest"], range_rows),
        "precision": Table(["side", "nearest", "working digits"], need_rows),
        **own_tables.cure_tables(cures),
        "samples": own_tables.digits_table(m for key, m in trial.made.items() if key not in in_table),
    }
    stated = {"code": code.name, "quantity": plan.quantity}
    stated |= {name: written(value) for name, value in plan.inputs.items()}
    stated |= {"bits": ",".join(map(str, code.precisions)), "digits": str(digits)}
    plots = own_tables.plots(approaches, at_zero, digits)
    return Study("own", _QUESTION, stated, answers, tables, plots, own_tables.listing(cures))
