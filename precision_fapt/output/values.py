"""The tables and documents of `fapt eval`, `contours` and `schemes`."""

from collections.abc import Mapping, Sequence
from typing import Any

from mpmath import mp

from precision_fapt.numerics.value import read, upper_bound
from precision_fapt.output.tables import Table, assignments
from precision_fapt.quantities.balance import Balance
from precision_fapt.quantities.evaluation import Result, by_scheme
from precision_fapt.quantities.request import Request

VALUES_SCHEMA = "precision-fapt/values/1"

#: One entry of the ``results`` in JSON, and one row of a table.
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
    record: Record = {
        "inputs": balance.circle.inputs,
        "gamma2": value_record(balance.circle)["value"],
        "gamma3": value_record(balance.cut)["value"],
        "sum": total,
        "error": error,
        "digits_cancelled": str(balance.digits_cancelled),
        "gap": value_record(balance.gap)["value"],
        "holds": balance.holds,
    }
    if balance.circle.certified:
        record["certified"] = True
    record["minkowski"] = value_record(balance.minkowski)["value"]
    if not balance.has_series:
        record["minkowski_by"] = "contours"
    return record


def scheme_records(**given: Any) -> list[Record]:
    """The entries of `fapt schemes` at one point: one for each order."""
    sums = by_scheme(**given)
    return [
        {"inputs": {name: text for name, text in results[0].inputs.items() if name != "scheme"}}
        | {name: value_record(result)["value"] for name, result in zip(sums, results, strict=True)}
        for results in zip(*sums.values(), strict=True)
    ]


def cell(value: Any) -> str:
    """A field of a record as text."""
    return value if isinstance(value, str) else str(value).lower()


def fixed_inputs(records: Sequence[Mapping[str, Any]]) -> dict[str, str]:
    """The inputs that are the same in every record."""
    first = records[0]["inputs"]
    return {name: text for name, text in first.items() if all(r["inputs"].get(name) == text for r in records)}


def trailing_inputs(requests: Sequence[Request]) -> list[str]:
    """The inputs whose CSV columns follow the results: those that are trailing in every request that has them."""
    names = dict.fromkeys(name for asked in requests for name in asked.assumed if name in asked.trailing)
    return [name for name in names if all(name in r.trailing or name not in r.inputs for r in requests)]


def records_table(
    quantity: str,
    records: Sequence[Record],
    above: Sequence[str],
    requests: Sequence[Request],
    form: str = "table",
) -> Table:
    """For people, the inputs that do not vary stand above the table. In CSV each row has them all."""
    rows = [record["inputs"] for record in records]
    names = list(dict.fromkeys(name for row in rows for name in row))
    outputs = list(dict.fromkeys(name for record in records for name in record if name != "inputs"))
    trailing = trailing_inputs(requests)
    if form == "csv":
        header = ["quantity", *(name for name in names if name not in trailing), *outputs]
        header += [name for name in trailing if name in names]
        fixed = {}
    else:
        # A convention that has no effect on some rows is no reason for a column.
        texts = {
            name: {row.get(name) for row in rows if name in row or name not in trailing} for name in names
        }
        fixed = {name: texts[name].pop() for name in names if len(texts[name]) == 1}
        header = [*(name for name in names if name not in fixed), *outputs]
    cells = ({"quantity": quantity} | record["inputs"] | record for record in records)
    return Table(
        header, [[cell(row.get(name, "")) for name in header] for row in cells], [*above, assignments(fixed)]
    )
