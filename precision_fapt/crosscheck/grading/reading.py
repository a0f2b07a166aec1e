"""The cells of another code's table as claims: a quantity, its exact inputs, and the value that the code gives."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain

from precision_fapt.crosscheck.grading import rounding
from precision_fapt.crosscheck.grading.claims import Claim, Claims, Question
from precision_fapt.crosscheck.grading.columns import Layout, layout_of
from precision_fapt.crosscheck.grading.lhapdf import EQUAL_KNOTS, mark_equal_knots, with_scheme
from precision_fapt.crosscheck.grading.remarks import read_remark
from precision_fapt.crosscheck.grading.rows import (
    LEFT_OUT,
    ParsedRow,
    check_decimal_marks,
    check_units,
    parsed_rows,
)
from precision_fapt.crosscheck.grading.settings import InputReader
from precision_fapt.crosscheck.tables.cells import NO_ROWS, Cells
from precision_fapt.errors import InputError, located
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities import table
from precision_fapt.quantities.options.parameters import OPTIONS, POINTS, Inputs, flag

_LEFT_OUT_NOTE = "Cells of a wide table that hold a dash are not graded."
_NO_ROUNDING: Mapping[str, Fraction] = {}


def _claims(row: ParsedRow, reader: InputReader, roundings: Sequence[rounding.Rounding]) -> Iterator[Claim]:
    """A claim for each value in a row, unless a dash leaves it out. ``roundings`` has one for each column of values."""
    settings, point, input_rounding = reader.of(row)
    for setting, (text, number), rounding_of in zip(settings, row.values, roundings, strict=True):
        if number is not None:
            value = Gaussian(number.value, number.imag)
            # Both parts of a complex number are rounded.
            step = 2 * rounding_of(number) if number.imag else rounding_of(number)
            yield Claim(row.number, setting, point, text, value, step, input_rounding, number.error)
        elif text not in LEFT_OUT or len(settings) == 1:
            yield Claim(row.number, setting, point, text, None, input_rounding=_NO_ROUNDING)


def _check_inputs_are_inputs(
    cells: Cells, layout: Layout, rows: Sequence[ParsedRow], quantity: str | None
) -> None:
    """Refuse a column of α_s or of a mass that runs along with the scale, since it may as well be an output."""
    if cells.named_by_user or cells.is_ours or layout.quantity_position is not None:
        return
    if quantity and table.quantity(quantity).scale_is_that_of_alpha_s:
        return
    columns = {name: [row.inputs[k] for row in rows] for k, name in enumerate(layout.inputs)}
    scales = next((columns[name] for name in POINTS if name in columns and name != "L"), [])
    for name in {"alpha_s", "mass"} & columns.keys():
        count = len(set(scales))
        # Each scale has one value of its own.
        if count > 1 and count == len(set(columns[name])) == len(
            set(zip(scales, columns[name], strict=True))
        ):
            raise InputError(
                f"the column {name} changes with the scale, so it may be an input or an output; give {flag(name)} "
                "if it is an output, or else name it in --columns"
            )


def _notes_on_unused_statements(cells: Cells, inputs: Inputs) -> list[str]:
    """Words in a title are no input, but those that contradict the ``inputs`` deserve a mention."""
    differing = []
    for line in cells.preamble:
        for name, text, _ in read_remark(line).statements:
            if name in ("nu", "nu1", "nf", "loops", "norm") and name in inputs:
                with suppress(InputError):
                    if OPTIONS[name].read(text, name) != inputs[name]:
                        differing.append(f"{flag(name)} {text}")
    if not differing:
        return []
    return [f"Text above the table is not read as input; it suggests {' '.join(differing)}."]


def _printing(rows: Sequence[ParsedRow], is_ours: bool) -> tuple[list[rounding.Rounding], int]:
    """How each column of values was rounded, and the digits of the longest value."""
    columns = []
    for k in range(len(rows[0].values)):
        numbers = (row.values[k].number for row in rows)
        column = [number for number in numbers if number is not None]
        if is_ours and column and column[0].error is None:
            # Another code's whole numbers are taken for exact, but ours are rounded as if they had a point.
            column[0] = column[0]._replace(mark=".")
        columns.append(column)
    return [rounding.of_values(column) for column in columns], rounding.most_digits(chain(*columns))


def _with_a_row(cells: Cells) -> Cells:
    """The same cells, once it is known that they have a row."""
    rows = iter(cells.rows)
    first = next(rows, None)
    if first is None:
        raise InputError(NO_ROWS)
    return cells._replace(rows=chain([first], rows))


def claims_of(cells: Cells, question: Question) -> Claims:
    """What a table claims. The inputs come from its columns, from the options, and from what the file states."""
    if cells.entries is not None:
        cells = with_scheme(cells, cells.entries, question.options)
    cells = _with_a_row(cells)
    quantity = question.quantity or cells.quantity
    layout = layout_of(cells, quantity, question.options)
    notes = [*cells.notes, *layout.notes]
    rows = list(parsed_rows(cells, layout, notes))
    if not rows:
        raise InputError(NO_ROWS)
    check_decimal_marks(rows, cells.row_word)
    check_units(rows, layout, cells.row_word)
    _check_inputs_are_inputs(cells, layout, rows, quantity)
    reader = InputReader(cells, layout, rows, question)
    roundings, digits = _printing(rows, cells.is_ours)
    value_count = len(rows) * len(layout.values)
    claims: list[Claim] = []
    # Each row is freed once it is read, since a table may have a million.
    rows.reverse()
    while rows:
        row = rows.pop()
        try:
            claims += _claims(row, reader, roundings)
        except InputError as failure:
            raise located(failure, f"{cells.row_word} {row.number}") from None
    if not claims:
        raise InputError("the table has no values")
    if cells.entries is not None and mark_equal_knots(claims):
        notes.append(EQUAL_KNOTS)
    if len(claims) < value_count:
        notes.append(_LEFT_OUT_NOTE)
    if not cells.is_ours:
        notes += _notes_on_unused_statements(cells, claims[0].inputs)
    return Claims(claims, digits, notes, cells.row_word, reader.is_exact)
