"""Another code's table as claims: a quantity, its exact inputs, and the value that the code gives."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.crosscheck import rounding
from precision_fapt.crosscheck.decoding import decode
from precision_fapt.crosscheck.delimited import delimited
from precision_fapt.crosscheck.numerals import Numeral, is_not_finite, numeral
from precision_fapt.crosscheck.structured import structured
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_POINTS, Gaussian, quoted
from precision_fapt.options.parameters import PARAMETERS, Inputs, flag, written
from precision_fapt.quantities import table
from precision_fapt.quantities.request import exact_options, request

_HEADINGS = {
    **{
        name.lower().replace("_", ""): name
        for name in (*PARAMETERS, "value", "imag", "quantity")
        if name != "f"
    },
    "ν": "nu",
    "ν1": "nu1",
    "loop": "loops",
    "nloops": "loops",
    "values": "value",
}
_TEXTS = (
    "space",
    "norm",
    "masses",
    "model",
    "coefficients",
    "route",
    "scheme",
    "weight",
    "series",
    "quantity",
)
#: Inputs that another code may have had to more digits than it printed.
_MEASURED = ("L", "Q2", "Q", "s", "mh", "nu", "nu1", "alpha_s", "Lambda", "lambda3")


@dataclass(frozen=True, slots=True)
class Claim:
    """One row. ``value`` is None where the code gave no finite number."""

    where: str
    quantity: str
    inputs: Inputs
    text: str
    value: Gaussian | None
    #: How far printing may have moved the value, and each input.
    rounding: Fraction = Fraction(0)
    input_rounding: dict[str, Fraction] = field(default_factory=dict)


class Claims(NamedTuple):
    """A whole table, with the most digits that a value has, and remarks on how it was read."""

    rows: list[Claim]
    digits: int
    notes: list[str]


def _meaning(heading: str) -> str | None:
    bare = re.sub(r"\s*[(\[].*[)\]]$", "", heading.strip()).replace("²", "2")
    return _HEADINGS.get(re.sub(r"[\s_^*\-\"']", "", bare).lower())


def _columns(header: Sequence[str], quantity: str | None, notes: list[str]) -> dict[str, int]:
    """The position of each column that is used."""
    names = [_meaning(heading) for heading in header]
    if quantity and "quantity" not in names:
        known = (*table.quantity(quantity).parameters, "value", "imag")
        names = [name if name in known else None for name in names]
    if "L" in names:
        names = [None if name in ("Q2", "s") else name for name in names]
    others = [
        k for k, name in enumerate(names) if name is None and header[k] not in ("", "_", "error", "certified")
    ]
    if "value" not in names:
        if len(others) != 1:
            raise InputError(
                f"no column is called 'value' among {quoted(', '.join(header))}; rename one, or use --columns"
            )
        names[others[0]] = "value"
        notes.append(f"The column {quoted(header[others.pop()])} is taken as the value.")
    if twice := next((name for name in names if name and names.count(name) > 1), None):
        raise InputError(f"two columns are called {twice}")
    if others:
        notes.append(f"Ignored columns: {', '.join(header[k] for k in others)}.")
    return {name: k for k, name in enumerate(names) if name}


def _entries(row: Sequence[str], columns: Mapping[str, int], width: int, delimiter: str) -> dict[str, Any]:
    """The cells by name; numbers as Numerals."""
    # Between spaces, a last column that is not used may hold several words.
    if any(row[width:]) and (delimiter != " " or width - 1 in columns.values()):
        hint = "; is a comma both decimal mark and separator?" * (delimiter == ",")
        raise InputError(f"{len(row)} fields where the table has {width}{hint}")
    if len(row) < width and not (
        len(row) > max(columns.values()) or len(row) == columns["value"] == width - 1
    ):
        raise InputError(f"{len(row)} field{'s' * (len(row) != 1)} where the table has {width}")
    entries: dict[str, Any] = {}
    for name, position in columns.items():
        cell = row[position] if position < len(row) else ""
        number = None if name in _TEXTS else numeral(cell)
        if number is None and name in ("value", "imag") and not is_not_finite(cell):
            raise InputError(f"the value {quoted(cell)} is not a number")
        if name == "value":
            entries["text"] = cell
        if cell or name == "value":
            entries[name] = number or (None if name in ("value", "imag") else cell)
        elif "quantity" not in columns:
            # Only in a table of several quantities may a row have no use for a column.
            raise InputError(f"the column {name} is empty")
    return entries


def _check_marks(rows: list[tuple[str, dict[str, Any]]]) -> None:
    first: dict[str, str] = {}
    for where, entries in rows:
        for entry in entries.values():
            if isinstance(entry, Numeral) and entry.mark:
                first.setdefault(entry.mark, where)
        if len(first) > 1:
            raise InputError(
                f"{where}: the file has decimal points ({first['.']}) and decimal commas ({first[',']}), "
                "so one may group thousands; use one mark"
            )


def _claim(
    where: str,
    entries: dict[str, Any],
    quantity: str | None,
    options: Inputs,
    roundings: Mapping[str, rounding.Rounding],
) -> Claim:
    # `fapt eval` names the quantity in its tables, and writes their inputs exactly.
    from_eval, own = "quantity" in entries, entries.pop("quantity", quantity)
    if own is None:
        raise InputError("name the quantity, as the file does not")
    own = own.strip().lower()
    if quantity not in (None, own):
        raise InputError(f"the file holds {quoted(own)}, not {quantity}")
    text, value, imag = entries.pop("text"), entries.pop("value"), entries.pop("imag", Numeral(Fraction(0)))
    given = dict(options)
    slack: dict[str, Fraction] = {}
    for name, entry in entries.items():
        is_number = isinstance(entry, Numeral)
        exact = PARAMETERS[name].read(
            Gaussian(entry.value, entry.imag)
            if is_number and entry.imag
            else entry.value
            if is_number
            else entry,
            name,
        )
        measured = is_number and name in _MEASURED and isinstance(exact, Fraction)
        if name not in options:
            given[name] = exact
            if measured and not from_eval and (half := roundings[name](entry)):
                slack[name] = half
        elif exact != options[name] and not (
            measured and abs(exact - options[name]) <= rounding.of_values([entry])(entry)
        ):
            raise InputError(f"{name} is {written(exact)} here, but {flag(name)} is {written(options[name])}")
    inputs = request(own, given).inputs
    if value is None or imag is None:
        return Claim(where, own, inputs, text, None)
    half = roundings["value"](value) + (roundings["value"](imag) if imag.value else 0)
    return Claim(where, own, inputs, text, Gaussian(value.value, value.imag + imag.value), half, slack)


def _unused_statements(preamble: str, inputs: Inputs) -> list[str]:
    """A title is no input, but one that contradicts the inputs deserves a word."""
    differing = []
    for heading, text in re.findall(r"(\w+) *= *([^\s,;]+)(?=[,;]|\s*$|\s+\w+ *=)", preamble, re.MULTILINE):
        name = _meaning(heading)
        if name in ("nu", "nu1", "nf", "loops", "norm") and name in inputs:
            with suppress(InputError):
                if PARAMETERS[name].read(text, name) != inputs[name]:
                    differing.append(f"{flag(name)} {text}")
    return [f"Text above the table is not read as input; it suggests {' '.join(differing)}."] * bool(
        differing
    )


def read_claims(
    content: bytes, quantity: str | None, options: Mapping[str, Any], names: Sequence[str] | None = None
) -> Claims:
    """Read a table. Parameters come from its columns and from the ``options``."""
    fixed = exact_options(options)
    text = decode(content)
    header, found, unit, delimiter, preamble = structured(text, names) or delimited(text, names, _meaning)
    notes: list[str] = []
    columns: dict[str, int] = {}
    rows: list[tuple[str, dict[str, Any]]] = []
    width = 0
    for number, row in found:
        if not rows:
            columns, width = _columns(header, quantity, notes), max(len(header), len(row) if names else 0)
            notes += [f"Ignored columns: those after the first {len(header)}."] * any(
                row[len(header) : width]
            )
        if len(rows) == MAX_POINTS:
            raise InputError(f"a table is limited to {MAX_POINTS:,} rows")
        try:
            rows.append((f"{unit} {number}", _entries(row, columns, width, delimiter)))
        except InputError as failure:
            raise InputError(f"{unit} {number}: {failure}") from None
    if not rows:
        raise InputError("the table has no rows")
    _check_marks(rows)
    numbers = {name: [e[name] for _, e in rows if isinstance(e.get(name), Numeral)] for name in columns}
    roundings = {
        n: (rounding.of_inputs if n in PARAMETERS else rounding.of_values)(c) for n, c in numbers.items()
    }
    digits, claims = rounding.most_digits(numbers["value"]), []
    numbers.clear()
    rows.reverse()
    while rows:
        where, entries = rows.pop()
        try:
            claims.append(_claim(where, entries, quantity, fixed, roundings))
        except InputError as failure:
            raise InputError(f"{where}: {failure}") from None
    return Claims(claims, digits, notes + _unused_statements(preamble, claims[0].inputs))
