"""Which columns of a table are inputs, which are values to be graded, and which are left out.

The *role* of a column is the name of an input, "value", "error", "relative error" or "quantity".
It is None for one that is not used.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from precision_fapt.crosscheck.grading.claims import NO_QUANTITY
from precision_fapt.crosscheck.grading.headings import Heading, is_ambiguous, meaning, plain
from precision_fapt.crosscheck.grading.remarks import stated_units
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.crosscheck.tables.cells import Cells
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities import table
from precision_fapt.quantities.options.parameters import OPTIONS, POINTS, Inputs
from precision_fapt.quantities.options.schemes import ANCHORS

#: Columns with these headings are left out without a note.
_SKIPPED_IN_SILENCE = ("", "_", "certified", "unit", "units")


@dataclass
class TableColumn:
    """A column of numbers, with the columns that belong to it. Positions count from 0."""

    position: int
    label: str
    unit: str
    imaginary_position: int | None = None
    error_position: int | None = None
    error_unit: str = ""
    is_error_relative: bool = False
    #: That of the next column, if it is free to hold this one's unit in each row.
    unit_position: int | None = None
    #: The inputs that its heading sets, as ``A2`` sets ν.
    stated: dict[str, str] = field(default_factory=dict)
    #: Its own quantity, in a table that has several.
    quantity: str | None = None


class Layout(NamedTuple):
    """The columns that are used, and sentences on the others."""

    inputs: dict[str, TableColumn]
    values: list[TableColumn]
    #: That of the column which names each row's quantity, if there is one.
    quantity_position: int | None
    notes: list[str]


def _headings(cells: Cells) -> list[Heading]:
    """The meaning of each heading, with any unit that the text above the table gives it."""
    headings = [meaning(text) for text in cells.header]
    if any(text.lower().replace("_", "") == "nu2" for text in cells.header):
        # Beside nu2, nu1 heads the values at ν = 1, and is not the input ν1.
        at_nu_one = Heading("value", stated={"nu": "1"})
        headings = [at_nu_one if heading.name == "nu1" else heading for heading in headings]
    if not (cells.is_ours or any(heading.name == "quantity" for heading in headings)):
        headings = [Heading(None) if is_ambiguous(heading.name) else heading for heading in headings]
    units = dict(pair for line in cells.preamble for pair in stated_units(line))
    return [
        heading._replace(unit=heading.unit or units.get(heading.name or "") or units.get(plain(text), ""))
        for heading, text in zip(headings, cells.header, strict=True)
    ]


def _roles(
    cells: Cells, headings: Sequence[Heading], quantity: str | None, options: Inputs
) -> list[str | None]:
    """The role of each column, as far as the headings tell it."""
    roles = [heading.name for heading in headings]
    if "quantity" in roles or quantity is None or cells.is_ours:
        return roles
    record = table.quantity(quantity)
    taken = record.parameters
    real_names = [heading.name for heading in headings if not heading.imaginary]
    value_heading = record.as_option or "value"
    if "value" not in real_names and value_heading in real_names:
        roles = ["value" if role == value_heading else role for role in roles]
    # Of several columns that could give the point, L comes before a square, and that before its root.
    points = sorted(POINTS, key=lambda name: OPTIONS[name].dimension == 1)
    point = next((name for name in points if name in roles and name in taken), None)
    unused = (set(OPTIONS) - set(taken)) | (set(POINTS) - {point})
    # A running α_s or mass beside the value is the other code's output, if the options give the input.
    is_coupling_given = point == "L" or any(name in options for name in ANCHORS)
    if point not in (None, "mh") and not record.scale_is_that_of_alpha_s and is_coupling_given:
        unused.add("alpha_s")
    if "mass" in options:
        unused.add("mass")
    return [None if role in unused else role for role in roles]


def _column_left_for_values(cells: Cells, headings: Sequence[Heading], unused: list[int]) -> int:
    """The position of the values where no heading names them: only one unused column may be in question."""
    candidates = [k for k in unused if headings[k].name is None] or unused
    if len(candidates) != 1:
        raise InputError(
            f"no column is called 'value' among {quoted(', '.join(cells.header))}; rename one, or use --columns"
        )
    return candidates[0]


def _apply_symbols(values: Sequence[TableColumn], headings: Sequence[Heading], quantity: str | None) -> None:
    """A heading α_s sets the norm of the coupling, and different symbols, as 𝒜 and 𝔄, set each column's quantity."""
    symbols = {headings[column.position].symbol for column in values} - {""}
    record = table.quantity(quantity) if quantity else None
    has_norms = bool(record and record.is_coupling and "norm" in record.parameters)
    for column in values:
        heading = headings[column.position]
        if heading.name == "alpha_s":
            column.stated["norm"] = "alpha_s"
        if not has_norms and column.stated.get("norm") == "alpha_s" and "norm=" not in column.label:
            del column.stated["norm"]
        if len(symbols) > 1 and heading.symbol:
            column.quantity = "euclidean" if heading.symbol == "A" else heading.symbol


def _used_columns(
    cells: Cells, roles: Sequence[str | None], headings: Sequence[Heading], quantity: str | None
) -> tuple[dict[str, TableColumn], list[TableColumn]]:
    """The columns of the inputs by their names, and those of the values."""
    inputs: dict[str, TableColumn] = {}
    values: list[TableColumn] = []
    for k, (role, heading) in enumerate(zip(roles, headings, strict=True)):
        if heading.imaginary:
            continue
        column = TableColumn(k, cells.header[k], heading.unit, stated=dict(heading.stated))
        has_dimension = (quantity if role == "value" else role) in DIMENSIONS
        if has_dimension and k + 1 < len(roles) and roles[k + 1] is None:
            column.unit_position = k + 1
        if role == "value":
            values.append(column)
        elif role in inputs:
            raise InputError(f"two columns are called {role}")
        elif role in OPTIONS:
            inputs[role] = column
    _apply_symbols(values, headings, quantity)
    if len({(column.quantity, *sorted(column.stated.items())) for column in values}) < len(values):
        raise InputError("two columns are called value, and nothing in their names tells them apart")
    return inputs, values


def _attach_parts_and_errors(
    roles: Sequence[str | None],
    headings: Sequence[Heading],
    inputs: Mapping[str, TableColumn],
    values: Sequence[TableColumn],
) -> list[int]:
    """Tell each column where its imaginary part and its error are. Returns the errors that belong to none."""
    strays = []
    for k, (role, heading) in enumerate(zip(roles, headings, strict=True)):
        before = next((column for column in reversed(values) if column.position < k), values[0])
        if heading.imaginary and role:
            alike = (column for column in values if heading.stated and column.stated == heading.stated)
            owner = next(alike, before) if role == "value" else inputs.get(role)
            if owner is None or owner.imaginary_position is not None:
                raise InputError(f"column {k + 1} is an imaginary part without a real one")
            owner.imaginary_position = k
        elif role in ("error", "relative error"):
            is_next = all(roles[j] and headings[j].imaginary for j in range(before.position + 1, k))
            if before.error_position is None and (is_next or len(values) == 1):
                before.error_position = k
                before.error_unit = heading.unit
                before.is_error_relative = role == "relative error"
            else:
                strays.append(k)
    return strays


def layout_of(cells: Cells, quantity: str | None, options: Inputs) -> Layout:
    """What each column holds, for a table of this ``quantity`` under the user's ``options``."""
    headings = _headings(cells)
    roles = _roles(cells, headings, quantity, options)
    unused = [
        k for k, role in enumerate(roles) if role is None and cells.header[k] not in _SKIPPED_IN_SILENCE
    ]
    notes = []
    if not any(
        role == "value" and not heading.imaginary for role, heading in zip(roles, headings, strict=True)
    ):
        if quantity is None and "quantity" not in roles:
            raise InputError(NO_QUANTITY)
        position = _column_left_for_values(cells, headings, unused)
        roles[position] = "value"
        unused.remove(position)
        notes.append(f"The column {quoted(cells.header[position])} is taken as the value.")
    inputs, values = _used_columns(cells, roles, headings, quantity)
    unused += _attach_parts_and_errors(roles, headings, inputs, values)
    if unused:
        notes.append(f"Ignored columns: {', '.join(cells.header[k] for k in sorted(unused))}.")
    quantity_position = roles.index("quantity") if "quantity" in roles else None
    return Layout(inputs, values, quantity_position, notes)
