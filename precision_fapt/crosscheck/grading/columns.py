"""Which columns of a table are inputs, which are values to be graded, and which are left out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from precision_fapt.crosscheck.grading.headings import Heading, meaning, plain
from precision_fapt.crosscheck.grading.remarks import stated_units
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.crosscheck.tables.cells import Cells
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities import table
from precision_fapt.quantities.options.parameters import OPTIONS, POINTS, Inputs
from precision_fapt.quantities.options.schemes import ANCHORS

#: The parameter whose name a quantity's own values may have.
_OWN_NAME = {
    "alpha-s": "alpha_s",
    "coupling": "alpha_s",
    "running-mass": "mass",
    "lambda": "Lambda",
    "invariant-mass": "mhat",
}
_UNSPOKEN = ("", "_", "certified", "unit", "units")


@dataclass
class Column:
    """A column of numbers, with those that hold its imaginary part and its error."""

    position: int
    label: str
    unit: str
    imaginary: int | None = None
    error: int | None = None
    error_unit: str = ""
    relative: bool = False
    #: The next column, if it is free to hold this one's unit in each row.
    unit_beside: int | None = None
    settings: dict[str, str] = field(default_factory=dict)
    #: Its own quantity, in a table that has several.
    quantity: str | None = None


class Layout(NamedTuple):
    inputs: dict[str, Column]
    values: list[Column]
    #: The position of the column that names each row's quantity.
    quantity: int | None
    notes: list[str]


def _headings(cells: Cells) -> list[Heading]:
    found = [meaning(heading) for heading in cells.header]
    if any(heading.lower().replace("_", "") == "nu2" for heading in cells.header):
        found = [Heading("value", settings={"nu": "1"}) if h.name == "nu1" else h for h in found]
    units = dict(pair for line in cells.preamble for pair in stated_units(line))
    return [
        h._replace(unit=h.unit or units.get(h.name or "") or units.get(plain(text), ""))
        for h, text in zip(found, cells.header, strict=True)
    ]


def _roles(cells: Cells, headings: list[Heading], quantity: str | None, options: Inputs) -> list[str | None]:
    """The name under which each column is used."""
    roles = [heading.name for heading in headings]
    if "quantity" in roles or quantity is None:
        return roles
    known, real = table.quantity(quantity).parameters, [h.name for h in headings if not h.imaginary]
    if "value" not in real and _OWN_NAME.get(quantity, "value") in real:
        roles = ["value" if role == _OWN_NAME[quantity] else role for role in roles]
    # Of several columns that could give the point, L comes before a square, and that before its root.
    points = sorted(POINTS, key=lambda name: OPTIONS[name].dimension == 1)
    point = next((name for name in points if name in roles and name in known), None)
    unused = {*OPTIONS} - {*known} | {*POINTS} - {point}
    # A running α_s or mass beside the value is the other code's output, if the options give the input.
    if (
        point not in (None, "mh")
        and quantity != "lambda"
        and (point == "L" or any(name in options for name in ANCHORS))
    ):
        unused.add("alpha_s")
    return [None if role in unused or (role == "mass" and "mass" in options) else role for role in roles]


def _own_quantities(values: list[Column], headings: list[Heading], quantity: str | None) -> None:
    symbols = {headings[column.position].symbol for column in values} - {""}
    for column in values:
        heading = headings[column.position]
        if heading.name == "alpha_s":
            column.settings["norm"] = "alpha_s"
        if quantity != "coupling" and column.settings.get("norm") == "alpha_s":
            del column.settings["norm"]
        if len(symbols) > 1 and heading.symbol:
            column.quantity = "euclidean" if heading.symbol == "A" else heading.symbol


def layout(cells: Cells, quantity: str | None, options: Inputs) -> Layout:
    """Read the header."""
    headings, notes = _headings(cells), []
    roles = _roles(cells, headings, quantity, options)
    others = [k for k, role in enumerate(roles) if role is None and cells.header[k] not in _UNSPOKEN]
    if not any(role == "value" and not h.imaginary for role, h in zip(roles, headings, strict=True)):
        unknown = [k for k in others if headings[k].name is None] or others
        if len(unknown) != 1:
            raise InputError(
                f"no column is called 'value' among {quoted(', '.join(cells.header))}; rename one, or use --columns"
            )
        roles[unknown[0]] = "value"
        others.remove(unknown[0])
        notes.append(f"The column {quoted(cells.header[unknown[0]])} is taken as the value.")
    inputs: dict[str, Column] = {}
    values: list[Column] = []
    for k, (role, heading) in enumerate(zip(roles, headings, strict=True)):
        column = Column(k, cells.header[k], heading.unit, settings=dict(heading.settings))
        if (quantity if role == "value" else role) in DIMENSIONS and roles[k + 1 : k + 2] == [None]:
            column.unit_beside = k + 1
        if role == "value" and not heading.imaginary:
            values.append(column)
        elif role in OPTIONS and not heading.imaginary and inputs.setdefault(role, column) is not column:
            raise InputError(f"two columns are called {role}")
    _own_quantities(values, headings, quantity)
    if len({(c.quantity, *sorted(c.settings.items())) for c in values}) < len(values):
        raise InputError("two columns are called value, and nothing in their names tells them apart")
    others += _attach_companions(roles, headings, inputs, values)
    if others:
        notes.append(f"Ignored columns: {', '.join(cells.header[k] for k in sorted(others))}.")
    return Layout(inputs, values, roles.index("quantity") if "quantity" in roles else None, notes)


def _attach_companions(
    roles: Sequence[str | None], headings: list[Heading], inputs: Mapping[str, Column], values: list[Column]
) -> list[int]:
    """Give imaginary parts and errors to the column before them. Returns the errors that belong to none."""
    strays = []
    for k, (role, heading) in enumerate(zip(roles, headings, strict=True)):
        before = next((column for column in reversed(values) if column.position < k), values[0])
        if heading.imaginary and role:
            alike = [c for c in values if heading.settings and c.settings == heading.settings]
            owner = next(iter(alike), before) if role == "value" else inputs.get(role)
            if owner is None or owner.imaginary is not None:
                raise InputError(f"column {k + 1} is an imaginary part without a real one")
            owner.imaginary = k
        elif role in ("error", "relative error"):
            follows = all(roles[j] and headings[j].imaginary for j in range(before.position + 1, k))
            if before.error is None and (follows or len(values) == 1):
                before.error, before.error_unit, before.relative = k, heading.unit, role != "error"
            else:
                strays.append(k)
    return strays
