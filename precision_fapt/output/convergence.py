"""A convergence table in rows and words. Each accuracy is one against a model's sum, and says so."""

from collections.abc import Iterator, Sequence
from typing import Any

from mpmath import mp

from precision_fapt.numerics.value import decimal, size
from precision_fapt.output.tables import Table, assignments
from precision_fapt.quantities.convergence import ModelledConvergence

DELTA = "delta = Δ_N = 1 - partial sum/resummed"
_MOST_SIGN_CHANGES = 8


def findings(found: ModelledConvergence) -> dict[str, Any]:
    """What the table says, for JSON, with None for what lies beyond its last order."""
    return {
        "best_order": found.best.n,
        "best_accuracy": decimal(found.best.accuracy, 3),
        "plateau": [found.plateau[0], found.plateau[-1]],
        "plateau_level": decimal(found.plateau_level, 3),
        "sign_changes": found.sign_changes,
        "diverges_from": found.diverges_from,
        "above_100_percent_from": found.useless_from,
        "calculated_to": found.calculated_to,
        "model_spread": None if found.model_spread is None else decimal(found.model_spread, 2),
    }


def _percent(fraction: Any, digits: int = 3) -> str:
    return decimal(mp.fmul(fraction, 100, prec=64), digits) + "%"


def _source(found: ModelledConvergence, n: int) -> str:
    """Where the coefficient of order n comes from."""
    if n > found.calculated_to:
        return "model"
    return "calculated" if "coefficients" in found.inputs and "series" not in found.inputs else "given"


def _best_order_lines(found: ModelledConvergence) -> Iterator[str]:
    best = found.best
    if found.model_spread is None:
        spread = "the model's own uncertainty is not known"
    else:
        spread = f"other models move that sum by up to {_percent(found.model_spread, 2)}"
    reached = f"{_percent(best.accuracy)} of the model's sum"
    if best.accuracy > size(best.delta.value):
        reached += " (the size of the next term)"
    if found.diverges_from is None and best.n == found.orders[-1].n:
        yield f"The last order, N = {best.n}, is the best so far, within {reached}; {spread}."
        return
    yield f"Best order: N = {best.n}, within {reached}; {spread}."
    plateau = found.plateau
    if len(plateau) > 2:
        yield f"Plateau: |Δ_N| stays within {_percent(found.plateau_level)} from N = {plateau[0]} to {plateau[-1]}."


def best_order_line(found: ModelledConvergence) -> str:
    """The one finding that is given for each point of a grid."""
    return next(_best_order_lines(found))


def _sign_change_lines(found: ModelledConvergence) -> Iterator[str]:
    shown = [str(n) for n in found.sign_changes[:_MOST_SIGN_CHANGES]]
    if len(found.sign_changes) > _MOST_SIGN_CHANGES:
        shown.append("…")
    if shown:
        yield f"Δ_N changes sign on reaching N = {', '.join(shown)}. A small Δ_N there is chance, not accuracy."


def _divergence_line(found: ModelledConvergence) -> str:
    if found.diverges_from is None:
        return f"Divergence has not set in by N = {found.orders[-1].n}."
    beyond = "" if found.useless_from is None else f", and |Δ_N| passes 100% at N = {found.useless_from}"
    return f"Divergence sets in at N = {found.diverges_from}{beyond}."


def summary(found: ModelledConvergence) -> list[str]:
    """The findings in words."""
    end = found.calculated_to
    return [
        f"The {_source(found, 0)} terms end at N = {end}. Later ones, and the resummed sum, are the model's.",
        *_best_order_lines(found),
        *_sign_change_lines(found),
        _divergence_line(found),
    ]


def table(found: ModelledConvergence, conventions: Sequence[str], dps: int) -> Table:
    """Each order with its term, its partial sum, Δ_N, and where its coefficient comes from."""
    rows = [
        [
            str(order.n),
            *(value.printed(dps)[0] for value in (order.term, order.partial_sum, order.delta)),
            decimal(order.accuracy, min(dps, 3)),
            _source(found, order.n),
        ]
        for order in found.orders
    ]
    resummed = f"resummed = {found.resummed.printed(dps)[0]}; {DELTA}"
    header = ["N", "term", "partial_sum", "delta", "accuracy", "source"]
    return Table(header, rows, [*conventions, assignments(found.inputs), resummed], summary(found))
