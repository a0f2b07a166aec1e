"""The inputs of a row, gathered from its cells, the remarks above it, the headings and the options."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading import rounding, units
from precision_fapt.crosscheck.grading.claims import AXES, Question, Setting
from precision_fapt.crosscheck.grading.columns import Layout, TableColumn
from precision_fapt.crosscheck.grading.inputs import (
    MEASURED,
    Statements,
    check_option_agrees,
    exact_input,
    stated_input,
    unit_size,
)
from precision_fapt.crosscheck.grading.remarks import Statement
from precision_fapt.crosscheck.grading.rows import ParsedRow
from precision_fapt.crosscheck.tables.cells import Cells
from precision_fapt.crosscheck.tables.numerals import Numeral, numeral
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.options.schemes import ANCHORS

#: How far printing may have moved each input.
InputRounding = dict[str, Fraction]


class RowInputs(NamedTuple):
    """The inputs of one row: a setting for each column of values, and its point on the axis."""

    settings: list[Setting]
    point: Any
    rounding: InputRounding


def _is_supplied(name: str, options: Inputs) -> bool:
    """Whether the options give an input, so that the file need not. Any Λ or α_s stands for any other."""
    return name in options or (name in ANCHORS and not options.keys().isdisjoint(ANCHORS))


class InputReader:
    """Reads the inputs of each row of a table. Rows that differ only along the axis share all that they can."""

    def __init__(self, cells: Cells, layout: Layout, rows: Sequence[ParsedRow], question: Question) -> None:
        self._layout = layout
        self._question = question
        self._own_quantity = cells.quantity
        self._used_options = cells.used_options
        self._statements = Statements(cells, rows)
        #: Whether the table is one of ours, whose inputs are not rounded.
        self.is_exact = cells.is_ours or layout.quantity_position is not None
        axes = (name for name in AXES if name in layout.inputs and name not in question.options)
        self._axis = next(axes, None)
        #: Where the axis is among the inputs of a row; past their end if there is none.
        self._axis_index = list(layout.inputs).index(self._axis) if self._axis else len(layout.inputs)
        self._units = {name: units.size(column.unit, name) for name, column in layout.inputs.items()}
        self._roundings = {}
        for k, name in enumerate(layout.inputs):
            column = (row.inputs[k] for row in rows)
            self._roundings[name] = rounding.of_inputs([cell for cell in column if isinstance(cell, Numeral)])
        # A table may have a million rows, so those that are alike share these objects.
        self._shared_settings: dict[Hashable, tuple[list[Setting], InputRounding]] = {}
        self._shared_roundings: dict[Hashable, InputRounding] = {}

    def of(self, row: ParsedRow) -> RowInputs:
        """The inputs of a row, and their rounding."""
        axis = self._axis
        k = self._axis_index
        cell = row.inputs[k] if axis else None
        value_units = [value.number and value.number.unit for value in row.values]
        all_but_axis = (
            row.block,
            row.quantity,
            *value_units,
            cell is None,
            *row.inputs[:k],
            *row.inputs[k + 1 :],
        )
        shared = self._shared_settings.get(all_but_axis)
        if shared is None:
            shared = self._shared_settings[all_but_axis] = self._new_settings(row)
        settings, steps = shared
        if axis is None or cell is None:
            return RowInputs(settings, None, steps)
        if isinstance(cell, Numeral) and not self.is_exact:
            steps = self._with_rounding_of_axis(steps, axis, cell)
        return RowInputs(settings, exact_input(axis, cell, self._units[axis]), steps)

    def _with_rounding_of_axis(self, steps: InputRounding, axis: str, cell: Numeral) -> InputRounding:
        step = self._roundings[axis](cell)
        if not step:
            return steps
        # Both objects are kept elsewhere, and a fraction is slow to hash.
        key = (id(steps), id(step), cell.unit)
        if key not in self._shared_roundings:
            self._shared_roundings[key] = steps | {axis: step * unit_size(axis, cell, self._units[axis])}
        return self._shared_roundings[key]

    def _new_settings(self, row: ParsedRow) -> tuple[list[Setting], InputRounding]:
        """A setting for each value of a row, and the rounding of the inputs other than the axis."""
        in_cells, steps = self._inputs_in_cells(row)
        settings = []
        for column, value in zip(self._layout.values, row.values, strict=True):
            if value.number and value.number.unit:
                column = replace(column, unit=value.number.unit)
            stated, stated_steps = self._inputs_in_words(row, column, in_cells)
            steps |= stated_steps
            settings.append(self._setting(row, column, in_cells, stated))
        used = settings[0].request.inputs
        return settings, {name: step for name, step in steps.items() if step and name in used}

    def _inputs_in_cells(self, row: ParsedRow) -> tuple[Inputs, InputRounding]:
        """The inputs in the cells of a row that no option gives, and their rounding."""
        inputs: Inputs = {}
        steps: InputRounding = {}
        options = self._question.options
        for (name, unit), cell in zip(self._units.items(), row.inputs, strict=True):
            if cell is None:
                continue
            if name in options:
                check_option_agrees(name, cell, unit, options[name])
                continue
            inputs[name] = exact_input(name, cell, unit)
            if isinstance(cell, Numeral) and name in MEASURED and name != self._axis and not self.is_exact:
                steps[name] = self._roundings[name](cell) * unit_size(name, cell, unit)
        return inputs, steps

    def _inputs_in_words(
        self, row: ParsedRow, column: TableColumn, in_cells: Inputs
    ) -> tuple[Inputs, InputRounding]:
        """The inputs in the remarks above a row and in the heading of a column, and their rounding."""
        inputs: Inputs = {}
        steps: InputRounding = {}
        options = self._question.options
        in_heading = {name: Statement(name, text) for name, text in column.stated.items()}
        has_other_columns = len(self._layout.values) > 1
        for name, statement in (self._statements.in_force(row.block) | in_heading).items():
            # An option may overrule a statement about the whole table, but not one that tells its parts apart.
            tells_apart = name in self._statements.varying or (has_other_columns and name in in_heading)
            if name in options and tells_apart:
                cell = numeral(statement.text) or statement.text
                check_option_agrees(name, cell, units.size(statement.unit, name), options[name])
            elif name in OPTIONS and name not in in_cells:
                try:
                    inputs[name], step = stated_input(statement, self.is_exact)
                except InputError:
                    if _is_supplied(name, options):
                        continue
                    raise
                if name not in options:
                    steps[name] = step
        return inputs, steps

    def _setting(self, row: ParsedRow, column: TableColumn, in_cells: Inputs, stated: Inputs) -> Setting:
        asked = self._question.quantity
        own = column.quantity or row.quantity or self._own_quantity
        if column.quantity is None and own and asked not in (None, own):
            if self.is_exact:
                raise InputError(f"the file holds {quoted(own)}, not {asked}")
            own = None
        axis = self._axis if self._axis in in_cells else None
        label = column.label if len(self._layout.values) > 1 else ""
        setting = Setting(self._question, in_cells, axis, stated, own, label, used_options=self._used_options)
        unit = units.size(column.unit, setting.quantity)
        if column.error_unit and units.size(column.error_unit, setting.quantity) != unit:
            raise InputError("the errors have another unit than the values; give both the same")
        return replace(setting, unit=unit)
