"""The cells of another code's table as claims: a quantity, its exact inputs, and the value that the code gives."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from typing import Any

from precision_fapt.errors import InputError, located
from precision_fapt.grading import rounding, units
from precision_fapt.grading.claims import AXES, Claim, Claims, Question, Setting
from precision_fapt.grading.columns import Layout, layout
from precision_fapt.grading.lines import LEFT_OUT, Line, check_marks, read_lines
from precision_fapt.grading.remarks import Statement, statements
from precision_fapt.numerics.exact import Gaussian, quoted
from precision_fapt.options.parameters import PARAMETERS, Inputs, flag, written
from precision_fapt.options.schemes import ANCHORS
from precision_fapt.tables.cells import Cells
from precision_fapt.tables.numerals import Numeral, numeral

#: Inputs that another code may have had to more digits than it printed.
_MEASURED = ("L", "Q2", "Q", "s", "mh", "nu", "nu1", "alpha_s", "alpha_s_mz", "Lambda", "lambda3")
_LEFT_OUT_NOTE = "Cells of a wide table that hold a dash are not graded."
_NO_SLACK: Mapping[str, Fraction] = {}


def _exact(name: str, entry: Numeral | str, size: Fraction) -> Any:
    if isinstance(entry, str):
        value = PARAMETERS[name].read(entry, name)
        return tuple(mass * size for mass in value) if name == "masses" else value
    if entry.imag:
        return PARAMETERS[name].read(Gaussian(entry.value * size, entry.imag * size), name)
    return PARAMETERS[name].read(entry.value if size == 1 else entry.value * size, name)


class _Reader:
    """Turns lines into claims. Rows that differ only along the axis share one `Setting`."""

    def __init__(
        self, cells: Cells, found: Layout, lines: list[Line], question: Question, notes: list[str]
    ) -> None:
        self.cells, self.layout, self.question, self.notes = cells, found, question, notes
        self.names = list(found.inputs)
        self.axis = next(
            (name for name in AXES if name in found.inputs and name not in question.options), None
        )
        self.sizes = [units.size(column.unit, name) for name, column in found.inputs.items()]
        self.is_exact = cells.is_ours or found.quantity is not None
        columns = (
            [x for line in lines if isinstance(x := line.inputs[k], Numeral)] for k in range(len(self.names))
        )
        self.input_roundings = [rounding.of_inputs(column) for column in columns]
        values = [[x for line in lines if (x := line.values[k][1])] for k in range(len(found.values))]
        self.value_roundings = [rounding.of_values(column) for column in values]
        self.digits = rounding.most_digits(chain(*values))
        # A parameter that changes from block to block is stated, also where its words are prose.
        self.changing = {statement.name for block in {line.block for line in lines} for statement in block}
        self.title = self._title()
        self.blocks = {
            s
            for block in {line.block for line in lines}
            for s in (self.title | {s.name: s for s in block}).values()
        }
        self.settings: dict[Any, tuple[list[Setting], dict[str, Fraction]]] = {}
        self.slacks: dict[Any, Mapping[str, Fraction]] = {}

    def _title(self) -> dict[str, Statement]:
        stated = {name: Statement(name, text) for name, text in self.cells.stated.items()}
        for found, pure in map(statements, self.cells.preamble):
            for statement in found:
                with suppress(InputError):
                    self._stated(statement)
                    if pure or statement.name in self.changing:
                        stated[statement.name] = statement
        return stated

    def _stated(self, statement: Statement) -> tuple[Any, Fraction]:
        """The exact value, and how far it may have been rounded."""
        name, text, unit = statement
        if name not in PARAMETERS:
            raise InputError(f"{name} is no parameter")
        if not text:
            raise InputError(f"the file gives no {name}; give {flag(name)}")
        number, size = numeral(text) if PARAMETERS[name].scans else None, units.size(unit, name)
        half = (
            rounding.of_inputs([number])(number) if number and name in _MEASURED and not self.is_exact else 0
        )
        return _exact(name, number or text, size), half * size

    def _sharpened(self, name: str, entry: Numeral | str, size: Fraction) -> None:
        """An option may give more digits than the file, but must not contradict it."""
        exact, given = _exact(name, entry, size), self.question.options[name]
        measured = isinstance(entry, Numeral) and name in _MEASURED and isinstance(exact, Fraction)
        if exact != given and not (
            isinstance(entry, Numeral)
            and measured
            and abs(exact - given.real) <= rounding.of_values([entry])(entry) * size
        ):
            raise InputError(f"{name} is {written(exact)} here, but {flag(name)} is {written(given)}")

    def _settings(self, line: Line) -> tuple[list[Setting], dict[str, Fraction]]:
        cells: Inputs = {}
        slack: dict[str, Fraction] = {}
        options = self.question.options
        for name, entry, size, rounded in zip(
            self.names, line.inputs, self.sizes, self.input_roundings, strict=True
        ):
            if entry is not None and name in options:
                self._sharpened(name, entry, size)
            elif entry is not None:
                cells[name] = _exact(name, entry, size)
                if (
                    isinstance(entry, Numeral)
                    and name in _MEASURED
                    and name != self.axis
                    and not self.is_exact
                ):
                    slack[name] = rounded(entry) * size
        wide, settings = len(self.layout.values) > 1, []
        for column in self.layout.values:
            stated = {}
            said = (
                self.title
                | {s.name: s for s in line.block}
                | {k: Statement(k, v) for k, v in column.settings.items()}
            )
            for name, statement in said.items():
                varies = sum(s.name == name for s in self.blocks) > 1 or (wide and name in column.settings)
                if name in options and varies:
                    self._sharpened(
                        name, numeral(statement.text) or statement.text, units.size(statement.unit, name)
                    )
                elif (
                    name in PARAMETERS
                    and name not in cells
                    and (statement.text or not options.keys() & set(ANCHORS))
                ):
                    stated[name], half = self._stated(statement)
                    slack |= {name: half} if name not in options else {}
            own = column.quantity or line.quantity or self.cells.quantity
            if column.quantity is None and own and self.question.quantity not in (None, own):
                if self.is_exact:
                    raise InputError(f"the file holds {quoted(own)}, not {self.question.quantity}")
                own = None
            setting = Setting(
                self.question,
                cells,
                self.axis if self.axis in cells else None,
                stated,
                own,
                column.label * wide,
            )
            unit = units.size(column.unit, setting.quantity)
            if column.error_unit and units.size(column.error_unit, setting.quantity) != unit:
                raise InputError("the errors have another unit than the values; give both the same")
            settings.append(replace(setting, unit=unit))
        used = settings[0].request.inputs
        return settings, {name: half for name, half in slack.items() if half and name in used}

    def claims(self, line: Line) -> Iterator[Claim]:
        k = self.names.index(self.axis) if self.axis else len(self.names)
        entry = line.inputs[k] if self.axis else None
        key = (line.block, line.quantity, entry is None, *line.inputs[:k], *line.inputs[k + 1 :])
        if (known := self.settings.get(key)) is None:
            known = self.settings[key] = self._settings(line)
        settings, shared = known
        point, slack = None, shared or _NO_SLACK
        if self.axis and entry is not None:
            point = _exact(self.axis, entry, self.sizes[k])
            if isinstance(entry, Numeral) and not self.is_exact and (half := self.input_roundings[k](entry)):
                pair = id(shared), id(half)
                slack = self.slacks.get(pair) or self.slacks.setdefault(
                    pair, shared | {self.axis: half * self.sizes[k]}
                )
        for setting, (text, value), rounded in zip(settings, line.values, self.value_roundings, strict=True):
            if value is not None:
                half = rounded(value)
                yield Claim(
                    line.number,
                    setting,
                    point,
                    text,
                    Gaussian(value.value, value.imag),
                    2 * half if value.imag else half,
                    slack,
                    value.error,
                )
            elif text in LEFT_OUT and len(settings) > 1:
                self.notes += [_LEFT_OUT_NOTE] * (_LEFT_OUT_NOTE not in self.notes)
            else:
                yield Claim(line.number, setting, point, text, None, input_rounding=_NO_SLACK)


def _check_inputs_are_inputs(cells: Cells, found: Layout, lines: list[Line], quantity: str | None) -> None:
    """A column of α_s or of a mass that runs along with the scale may as well be an output."""
    if cells.named_by_user or cells.is_ours or found.quantity is not None or quantity == "lambda":
        return
    columns = dict(zip(found.inputs, zip(*(line.inputs for line in lines), strict=True), strict=True))
    scale = next((columns[name] for name in ("Q2", "Q", "s", "mh") if name in columns), ())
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
                if PARAMETERS[name].read(text, name) != inputs[name]:
                    differing.append(f"{flag(name)} {text}")
    return [f"Text above the table is not read as input; it suggests {' '.join(differing)}."] * bool(
        differing
    )


def claims_of(cells: Cells, question: Question) -> Claims:
    """Parameters come from the columns, from the options, and from what the file states."""
    rows = iter(cells.rows)
    if (first := next(rows, None)) is None:
        raise InputError("the table has no rows")
    cells = cells._replace(rows=chain([first], rows))
    quantity = question.quantity or cells.quantity
    found = layout(cells, quantity, question.options)
    notes = [*cells.notes, *found.notes]
    if not (lines := list(read_lines(cells, found, notes))):
        raise InputError("the table has no rows")
    check_marks(lines, cells.unit)
    _check_inputs_are_inputs(cells, found, lines, quantity)
    reader = _Reader(cells, found, lines, question, notes)
    claims: list[Claim] = []
    lines.reverse()
    while lines:
        line = lines.pop()
        try:
            claims += reader.claims(line)
        except InputError as failure:
            raise located(failure, f"{cells.unit} {line.number}") from None
    if not claims:
        raise InputError("the table has no values")
    return Claims(
        claims, reader.digits, notes + _unused_statements(cells, claims), cells.unit, reader.is_exact
    )
