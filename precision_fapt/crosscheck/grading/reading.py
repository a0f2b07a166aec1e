"""The cells of another code's table as claims: a quantity, its exact inputs, and the value that the code gives."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain

from precision_fapt.crosscheck.grading import rounding
from precision_fapt.crosscheck.grading.claims import Claim, Claims, Question
from precision_fapt.crosscheck.grading.columns import Layout, layout
from precision_fapt.crosscheck.grading.lhapdf import EQUAL_KNOTS, mark_equal_knots
from precision_fapt.crosscheck.grading.lines import LEFT_OUT, Line, check_marks, check_units, read_lines
from precision_fapt.crosscheck.grading.remarks import statements
from precision_fapt.crosscheck.grading.settings import Settings
from precision_fapt.crosscheck.tables.cells import NO_ROWS, Cells
from precision_fapt.errors import InputError, located
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities.options.parameters import OPTIONS, POINTS, flag

_LEFT_OUT_NOTE = "Cells of a wide table that hold a dash are not graded."
_NO_SLACK: Mapping[str, Fraction] = {}


def _claims(line: Line, settings: Settings, roundings: Sequence[rounding.Rounding]) -> Iterator[Claim]:
    """One for each value in a row, unless a dash leaves it out."""
    chosen, point, slack = settings.of(line)
    for setting, (text, number), rounded in zip(chosen, line.values, roundings, strict=True):
        if number is not None:
            value, half = Gaussian(number.value, number.imag), rounded(number)
            yield Claim(
                line.number,
                setting,
                point,
                text,
                value,
                2 * half if number.imag else half,
                slack,
                number.error,
            )
        elif text not in LEFT_OUT or len(chosen) == 1:
            yield Claim(line.number, setting, point, text, None, input_rounding=_NO_SLACK)


def _check_inputs_are_inputs(cells: Cells, found: Layout, lines: list[Line], quantity: str | None) -> None:
    """A column of α_s or of a mass that runs along with the scale may as well be an output."""
    if cells.named_by_user or cells.is_ours or found.quantity is not None or quantity == "lambda":
        return
    columns = dict(zip(found.inputs, zip(*(line.inputs for line in lines), strict=True), strict=True))
    scale = next((columns[name] for name in POINTS if name in columns and name != "L"), ())
    for name in {"alpha_s", "mass"} & columns.keys():
        if 1 < len(set(scale)) == len(set(columns[name])) == len(set(zip(scale, columns[name], strict=True))):
            raise InputError(
                f"the column {name} changes with the scale, so it may be an input or an output; give {flag(name)} "
                "if it is an output, or else name it in --columns"
            )


def _unused_statements(cells: Cells, claims: list[Claim]) -> list[str]:
    """Words in a title are no input, but those that contradict the inputs deserve a mention."""
    differing, inputs = [], claims[0].inputs
    for name, text, _ in (statement for line in cells.preamble for statement in statements(line)[0]):
        if name in ("nu", "nu1", "nf", "loops", "norm") and name in inputs:
            with suppress(InputError):
                if OPTIONS[name].read(text, name) != inputs[name]:
                    differing.append(f"{flag(name)} {text}")
    return (
        [f"Text above the table is not read as input; it suggests {' '.join(differing)}."]
        if differing
        else []
    )


def claims_of(cells: Cells, question: Question) -> Claims:
    """Parameters come from the columns, from the options, and from what the file states."""
    rows = iter(cells.rows)
    if (first := next(rows, None)) is None:
        raise InputError(NO_ROWS)
    cells = cells._replace(rows=chain([first], rows))
    quantity = question.quantity or cells.quantity
    found = layout(cells, quantity, question.options)
    notes = [*cells.notes, *found.notes]
    if not (lines := list(read_lines(cells, found, notes))):
        raise InputError(NO_ROWS)
    check_marks(lines, cells.unit)
    check_units(lines, found, cells.unit)
    _check_inputs_are_inputs(cells, found, lines, quantity)
    settings = Settings(cells, found, lines, question)
    columns = [[x for line in lines if (x := line.values[k][1])] for k in range(len(found.values))]
    roundings, digits = [*map(rounding.of_values, columns)], rounding.most_digits(chain(*columns))
    cell_count = len(lines) * len(columns)
    # Each line is freed once it is read, since a table may have a million.
    del columns
    claims: list[Claim] = []
    lines.reverse()
    while lines:
        line = lines.pop()
        try:
            claims += _claims(line, settings, roundings)
        except InputError as failure:
            raise located(failure, f"{cells.unit} {line.number}") from None
    if not claims:
        raise InputError("the table has no values")
    if cells.entries is not None and mark_equal_knots(claims):
        notes.append(EQUAL_KNOTS)
    if len(claims) < cell_count:
        notes.append(_LEFT_OUT_NOTE)
    return Claims(claims, digits, notes + _unused_statements(cells, claims), cells.unit, settings.is_exact)
