"""From the inputs of a row to its settings: one for each column of values."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from precision_fapt.crosscheck.grading import rounding, units
from precision_fapt.crosscheck.grading.claims import AXES, Question, Setting
from precision_fapt.crosscheck.grading.columns import Column, Layout
from precision_fapt.crosscheck.grading.inputs import (
    MEASURED,
    Statements,
    check_option_agrees,
    exact_input,
    size_of,
    stated_input,
)
from precision_fapt.crosscheck.grading.lines import Line
from precision_fapt.crosscheck.grading.remarks import Statement
from precision_fapt.crosscheck.tables.cells import Cells
from precision_fapt.crosscheck.tables.numerals import Numeral, numeral
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import quoted
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs
from precision_fapt.quantities.options.schemes import ANCHORS

#: How far printing may have moved each input.
Slack = dict[str, Fraction]


def _is_supplied(name: str, options: Inputs) -> bool:
    """Whether the options give what a file has left open."""
    return name in options or (name in ANCHORS and not options.keys().isdisjoint(ANCHORS))


class Settings:
    """Rows that differ only along the axis share their settings, and the rounding of the inputs in them."""

    def __init__(self, cells: Cells, layout: Layout, lines: Sequence[Line], question: Question) -> None:
        self._layout, self._question, self._quantity = layout, question, cells.quantity
        self._statements = Statements(cells, lines)
        self.is_exact = cells.is_ours or layout.quantity is not None
        self._axis = next(
            (name for name in AXES if name in layout.inputs and name not in question.options), None
        )
        self._position = list(layout.inputs).index(self._axis) if self._axis else len(layout.inputs)
        self._sizes = {name: units.size(column.unit, name) for name, column in layout.inputs.items()}
        self._roundings = {
            name: rounding.of_inputs([x for line in lines if isinstance(x := line.inputs[k], Numeral)])
            for k, name in enumerate(layout.inputs)
        }
        self._known: dict[Any, tuple[list[Setting], Slack]] = {}
        self._slacks: dict[tuple[int, int, str], Slack] = {}

    def of(self, line: Line) -> tuple[list[Setting], Any, Slack]:
        """A row's settings, its point on the axis, and the rounding of its inputs."""
        axis, k = self._axis, self._position
        entry = line.inputs[k] if axis else None
        value_units = [number and number.unit for _, number in line.values]
        key = (
            line.block,
            line.quantity,
            *value_units,
            entry is None,
            *line.inputs[:k],
            *line.inputs[k + 1 :],
        )
        if (known := self._known.get(key)) is None:
            known = self._known[key] = self._made(line)
        settings, slack = known
        if axis is None or entry is None:
            return settings, None, slack
        if isinstance(entry, Numeral) and not self.is_exact and (half := self._roundings[axis](entry)):
            # Shared too, since a table may have a million rows.
            if (pair := (id(slack), id(half), entry.unit)) not in self._slacks:
                self._slacks[pair] = slack | {axis: half * size_of(axis, entry, self._sizes[axis])}
            slack = self._slacks[pair]
        return settings, exact_input(axis, entry, self._sizes[axis]), slack

    def _made(self, line: Line) -> tuple[list[Setting], Slack]:
        cells, slack = self._in_cells(line)
        settings = []
        for column, (_, number) in zip(self._layout.values, line.values, strict=True):
            if number and number.unit:
                column = replace(column, unit=number.unit)
            stated, stated_slack = self._in_words(line, column, cells)
            slack |= stated_slack
            settings.append(self._setting(line, column, cells, stated))
        used = settings[0].request.inputs
        return settings, {name: half for name, half in slack.items() if half and name in used}

    def _in_cells(self, line: Line) -> tuple[Inputs, Slack]:
        inputs: Inputs = {}
        slack: Slack = {}
        options = self._question.options
        for (name, size), entry in zip(self._sizes.items(), line.inputs, strict=True):
            if entry is not None and name in options:
                check_option_agrees(name, entry, size, options[name])
            elif entry is not None:
                inputs[name] = exact_input(name, entry, size)
                if (
                    isinstance(entry, Numeral)
                    and name in MEASURED
                    and name != self._axis
                    and not self.is_exact
                ):
                    slack[name] = self._roundings[name](entry) * size_of(name, entry, size)
        return inputs, slack

    def _in_words(self, line: Line, column: Column, cells: Inputs) -> tuple[Inputs, Slack]:
        """The inputs in the remarks above a row, and in the heading of a column."""
        inputs: Inputs = {}
        slack: Slack = {}
        options, wide = self._question.options, len(self._layout.values) > 1
        in_heading = {name: Statement(name, text) for name, text in column.settings.items()}
        for name, statement in (self._statements.above(line.block) | in_heading).items():
            if name in options and (name in self._statements.varying or (wide and name in in_heading)):
                entry = numeral(statement.text) or statement.text
                check_option_agrees(name, entry, units.size(statement.unit, name), options[name])
            elif (
                name in OPTIONS and name not in cells and (statement.text or not _is_supplied(name, options))
            ):
                inputs[name], half = stated_input(statement, self.is_exact)
                if name not in options:
                    slack[name] = half
        return inputs, slack

    def _setting(self, line: Line, column: Column, cells: Inputs, stated: Inputs) -> Setting:
        asked, own = self._question.quantity, column.quantity or line.quantity or self._quantity
        if column.quantity is None and own and asked not in (None, own):
            if self.is_exact:
                raise InputError(f"the file holds {quoted(own)}, not {asked}")
            own = None
        label = column.label if len(self._layout.values) > 1 else ""
        setting = Setting(
            self._question, cells, self._axis if self._axis in cells else None, stated, own, label
        )
        unit = units.size(column.unit, setting.quantity)
        if column.error_unit and units.size(column.error_unit, setting.quantity) != unit:
            raise InputError("the errors have another unit than the values; give both the same")
        return replace(setting, unit=unit)
