"""Tables whose rows are named by the inputs that were scanned, and by no others: long, or wide as a paper prints them.

An input that was assumed, and that changes along with a scanned one, is stated above the table.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.output.tables import LEFT_OUT, Table, assignments
from precision_fapt.output.values import Record, cell, fixed_inputs
from precision_fapt.quantities.grid import Grid
from precision_fapt.quantities.options.parameters import OPTIONS, flag

#: An assumed input with more values than these is not listed.
_MOST_CASES = 12
_COMPLEX_PARTS = {"value": "Re", "imag": "Im"}


class Across(NamedTuple):
    """What a wide table shows: these ``fields`` of the records, in columns for each value of the input ``name``."""

    name: str
    fields: tuple[str, ...] = ("value",)

    def heading(self, field: str, text: str) -> str:
        """As in ``nu=2``; or ``Im(nu=2)`` and ``fopt(nu=2)``, for anything but a real value."""
        assignment = f"{self.name}={text}"
        if self.fields == ("value",):
            return assignment
        return f"{_COMPLEX_PARTS.get(field, field)}({assignment})"


def across_name(typed: str, grid: Grid, own: Collection[str] = ()) -> str:
    """The input that --across names, by its flag or its keyword. The command itself scans those in ``own``."""
    word = str(typed).strip().lstrip("-")
    name = next((name for name in OPTIONS if word in (name, flag(name).lstrip("-"))), word)
    if name in own or (name in grid.axes and OPTIONS[name].scans):
        return name
    if name not in OPTIONS:
        cause = f"{quoted(typed)} is no input"
    elif name in grid.axes:
        cause = f"{flag(name)} takes no grid"
    else:
        cause = f"{flag(name)} is not given"
    varying = ", ".join(dict.fromkeys([*grid.varying, *own]))
    raise InputError(f"--across needs an input with several values{varying and f' ({varying})'}, but {cause}")


def _cases(name: str, records: Sequence[Record], causes: Sequence[str]) -> dict[tuple[str, ...], set[Any]]:
    """The values that an input has at each combination of the ``causes``; None where it has no effect."""
    cases = defaultdict(set)
    for record in records:
        inputs = record["inputs"]
        cases[tuple(inputs[cause] for cause in causes)].add(inputs.get(name))
    return cases


def _assumption_line(name: str, records: Sequence[Record], scanned: Sequence[str]) -> str:
    """What an assumed input is, by the fewest of the ``scanned`` ones that decide it."""
    causes = list(scanned)
    for candidate in scanned:
        others = [cause for cause in causes if cause != candidate]
        if all(len(texts) == 1 for texts in _cases(name, records, others).values()):
            causes = others
    cases = _cases(name, records, causes)
    if len(cases) > _MOST_CASES:
        return f"{name} changes with {' and '.join(causes)}; --format json has each value"
    stated = (
        f"{text} at {assignments(dict(zip(causes, point, strict=True)))}"
        for point, (text,) in cases.items()
        if text is not None
    )
    return f"{name} is {'; '.join(stated)}"


def _unscanned(records: Sequence[Record], scanned: Sequence[str]) -> dict[str, str]:
    """The inputs that are the same in every record, without those of a grid that stopped at its first value."""
    return {name: text for name, text in fixed_inputs(records).items() if name not in scanned}


def _lines_above(records: Sequence[Record], scanned: Sequence[str]) -> Iterator[str]:
    """All that the records say besides their scanned inputs and their numbers."""
    fixed = _unscanned(records, scanned)
    yield assignments(fixed)
    for name in dict.fromkeys(name for record in records for name in record["inputs"]):
        if name not in fixed and name not in scanned:
            yield _assumption_line(name, records, scanned)
    if records[0].get("certified"):
        yield "certified: each error is a proved bound"


def _field(record: Mapping[str, Any], field: str) -> str:
    """The cell for one result of a record. A real value has the imaginary part 0."""
    return cell(record.get(field, "0" if field == "imag" else ""))


def long_table(records: Sequence[Record], above: Sequence[str], scanned: Sequence[str]) -> Table:
    """A row for each record: its scanned inputs, then its results."""
    fields = [
        name
        for name in dict.fromkeys(name for r in records for name in r)
        if name not in ("inputs", "certified")
    ]
    if "imag" in fields:
        fields.remove("imag")
        fields.insert(fields.index("value") + 1, "imag")
    rows = [
        [*(record["inputs"][name] for name in scanned), *(_field(record, field) for field in fields)]
        for record in records
    ]
    return Table([*scanned, *fields], rows, [*above, *_lines_above(records, scanned)])


def wide_table(
    records: Sequence[Record], above: Sequence[str], scanned: Sequence[str], across: Across
) -> Table:
    """A column for each value of one input, and a row for each combination of the other scanned ones."""
    if any("imag" in record for record in records):
        across = across._replace(fields=tuple(_COMPLEX_PARTS))
    down = [name for name in scanned if name != across.name]
    cells: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)
    for record in records:
        inputs = record["inputs"]
        row = cells[tuple(inputs[name] for name in down)]
        for field in across.fields:
            row[across.heading(field, inputs[across.name])] = _field(record, field)
    headings = list(dict.fromkeys(heading for row in cells.values() for heading in row))
    rows = [[*point, *(row.get(heading, LEFT_OUT) for heading in headings)] for point, row in cells.items()]
    lines = [*above, *_lines_above(records, [*down, across.name])]
    lines.append("each error is less than one unit of the last digit")
    if any(field.startswith("model_spread") for record in records for field in record):
        lines.append("each model_spread is in the table without --across")
    return Table([*down, *headings], rows, lines)


def with_fixed_inputs(
    table: Table, quantity: str, records: Sequence[Record], scanned: Sequence[str]
) -> Table:
    """A wide table for CSV, which has no lines above it: each row starts with the quantity and the fixed inputs."""
    fixed = {"quantity": quantity} | _unscanned(records, scanned)
    return Table([*fixed, *table.header], [[*fixed.values(), *row] for row in table.rows])
