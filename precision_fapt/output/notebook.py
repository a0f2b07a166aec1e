"""Tables for a notebook: as HTML, and as a pandas frame."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from html import escape
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.output.tables import Table
from precision_fapt.quantities.evaluation import Result
from precision_fapt.quantities.options.parameters import written

#: The rows that are shown at each end of a long table.
_ENDS = 30


def html(table: Table) -> str:
    """The table with the lines above and below it."""
    from tabulate import tabulate

    if len(table.rows) > 2 * _ENDS:
        rows = [*table.rows[:_ENDS], ["…"] * len(table.header), *table.rows[-_ENDS:]]
        table = replace(table, rows=rows, below=[f"{len(table.rows):,} rows", *table.below])
    above, below = (f"<p>{'<br>'.join(map(escape, lines))}</p>" for lines in (table.above, table.below))
    return f"{above}{tabulate(table.rows, table.header, 'html', disable_numparse=True)}{below}"


def _plain(value: Any) -> Any:
    """An exact input as a Python number that pandas can plot, or else as text."""
    if isinstance(value, Gaussian):
        return complex(*value)
    if isinstance(value, Fraction):
        return float(value)
    return value if isinstance(value, int) else written(value)


def _pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise InputError("a frame needs pandas: pip install pandas") from None
    return pandas


def frame(results: Sequence[Result], trailing: Sequence[str]) -> Any:
    """A pandas frame with a column for each input, the value and the error. The ``trailing`` inputs come last."""
    table = _pandas().DataFrame(
        {name: _plain(value) for name, value in result._inputs.items()}
        | {"value": result.value, "error": result.error}
        for result in results
    )
    return table[sorted(table.columns, key=lambda name: name in trailing)]


def wide_frame(results: Sequence[Result], scanned: Sequence[str], across: str) -> Any:
    """A pandas frame of values, with a column for each value of ``across``, indexed by the other ``scanned`` inputs."""
    down = [name for name in scanned if name != across]
    columns: dict[Any, dict[Any, Any]] = defaultdict(dict)
    # The inputs stay exact until the end, as two may be the same double.
    for result in results:
        inputs = result._inputs
        columns[inputs[across]][tuple(inputs[name] for name in down)] = result.value
    points = list(next(iter(columns.values())))
    pandas = _pandas()
    rows = [[column[point] for column in columns.values()] for point in points]
    table = pandas.DataFrame(rows, columns=pandas.Index(map(_plain, columns), name=across))
    index = [pandas.Index([_plain(point[k]) for point in points], name=name) for k, name in enumerate(down)]
    return table.set_index(index) if index else table
