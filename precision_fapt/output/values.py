"""The tables and documents of `fapt eval`, `contours`, `converge` and `schemes`."""

from collections.abc import Sequence
from typing import Any

from mpmath import mp

from precision_fapt.numerics.value import decimal, read, size, upper_bound
from precision_fapt.observables.schemes import SCHEMES
from precision_fapt.options.parameters import written
from precision_fapt.output.conventions import conventions
from precision_fapt.output.tables import Table, assignments
from precision_fapt.quantities.balance import Balance
from precision_fapt.quantities.evaluation import Result, evaluate
from precision_fapt.quantities.request import request
from precision_fapt.resummation.convergence import Convergence

VALUES_SCHEMA = "precision-fapt/values/1"

Record = dict[str, Any]


def value_record(result: Result) -> Record:
    """One entry of ``results``. The error is that of the printed text."""
    (value, error), *imaginary = (part.printed(result.dps) for part in result._parts)
    record: Record = {"inputs": result.inputs, "value": value, "error": error}
    for imag, imag_error in imaginary:
        record |= {
            "imag": imag,
            "error": upper_bound(mp.fadd(read(error, 53), read(imag_error, 53), prec=53)),
        }
    return record | {"certified": True} if result.certified else record


def balance_record(balance: Balance) -> Record:
    """One entry of the ``results`` of `fapt contours`."""
    dps = balance.circle.dps
    total, error = balance.total.printed(dps)
    record = {
        "inputs": balance.circle.inputs,
        "gamma2": value_record(balance.circle)["value"],
        "gamma3": value_record(balance.cut)["value"],
        "sum": total,
        "error": error,
        "digits_cancelled": str(balance.digits_cancelled),
        "gap": value_record(balance.gap)["value"],
        "holds": balance.holds,
    }
    return record | {"certified": True} if balance.circle.certified else record


def scheme_records(*, dps: int, engine: str, **inputs: Any) -> list[Record]:
    """The entries of `fapt schemes` at one point: one for each order."""
    asked = request("scheme-sum", inputs)
    stated = {name: written(value) for name, value in asked.inputs.items() if name != "scheme"}

    def total(scheme: str, order: int) -> str:
        point: dict[str, Any] = inputs | {"scheme": scheme, "order": order}
        return value_record(evaluate("scheme-sum", dps=dps, engine=engine, **point))["value"]

    orders = range(asked.arguments[0].orders + 1)
    return [
        {"inputs": stated | {"order": str(n)}} | {name: total(name, n) for name in SCHEMES} for n in orders
    ]


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else str(value).lower()


def records_table(quantity: str, records: Sequence[Record], above: Sequence[str], form: str) -> Table:
    """For people, the inputs that do not vary stand above the table. In CSV each row has them all."""
    names = list(dict.fromkeys(name for record in records for name in record["inputs"]))
    outputs = list(dict.fromkeys(name for record in records for name in record if name != "inputs"))
    first = records[0]["inputs"]
    varying = [n for n in names if form == "csv" or any(r["inputs"].get(n) != first.get(n) for r in records)]
    fixed = {name: first[name] for name in names if name not in varying}
    label = {"quantity": quantity} if form == "csv" else {}
    rows = [
        [*label.values(), *(r["inputs"].get(n, "") for n in varying), *(_cell(r.get(n, "")) for n in outputs)]
        for r in records
    ]
    return Table([*label, *varying, *outputs], rows, [*above, assignments(fixed)])


def convergence_findings(table: Convergence) -> Record:
    """What a convergence table says, with None for what lies beyond its last order."""
    return {
        "best_order": table.best.n,
        "best_accuracy": decimal(table.best.accuracy, 3),
        "plateau": [table.plateau[0], table.plateau[-1]],
        "plateau_level": decimal(table.plateau_level, 3),
        "sign_changes": table.sign_changes,
        "diverges_from": table.diverges_from,
        "above_100_percent_from": table.useless_from,
    }


def _percent(fraction: Any) -> str:
    return decimal(mp.fmul(fraction, 100, prec=64), 3) + "%"


def convergence_summary(table: Convergence) -> list[str]:
    """The findings in words."""
    best, plateau, last = table.best, table.plateau, table.orders[-1].n
    if table.diverges_from is None and best.n == last:
        lines = [
            f"Still improving at the last order, N = {last}, where the accuracy is {_percent(best.accuracy)}."
        ]
    else:
        floor = ", which is the size of the next term" * (best.accuracy > size(best.delta.value))
        lines = [f"Best order: N = {best.n}, accurate to {_percent(best.accuracy)}{floor}."]
        if len(plateau) > 2:
            level = _percent(table.plateau_level)
            lines.append(f"Plateau: |Δ_N| stays within {level} from N = {plateau[0]} to {plateau[-1]}.")
    if table.sign_changes:
        shown = ", ".join(map(str, table.sign_changes[:8])) + ", …" * (len(table.sign_changes) > 8)
        lines.append(f"Δ_N changes sign on reaching N = {shown}. A small Δ_N there is chance, not accuracy.")
    if table.diverges_from is None:
        return [*lines, f"Divergence has not set in by N = {last}; the series is asymptotic, so it will."]
    beyond = "" if table.useless_from is None else f", and |Δ_N| passes 100% at N = {table.useless_from}"
    return [*lines, f"Divergence sets in at N = {table.diverges_from}{beyond}."]


def convergence_table(quantity: str, table: Convergence, dps: int) -> Table:
    """Each order with its term, its partial sum and Δ_N."""
    rows = [
        [
            str(order.n),
            *(value.printed(dps)[0] for value in (order.term, order.partial_sum, order.delta)),
            decimal(order.accuracy, min(dps, 3)),
        ]
        for order in table.orders
    ]
    above = [
        *conventions(quantity, [table.inputs]),
        assignments(table.inputs),
        f"resummed = {table.resummed.printed(dps)[0]}; delta = Δ_N = 1 - partial sum/resummed",
    ]
    return Table(["N", "term", "partial_sum", "delta", "accuracy"], rows, above, convergence_summary(table))
