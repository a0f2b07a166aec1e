"""The exact inputs that a file gives, in its cells and in its remarks."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from precision_fapt.crosscheck.grading import rounding, units
from precision_fapt.crosscheck.grading.headings import is_ambiguous
from precision_fapt.crosscheck.grading.remarks import Statement, read_remark
from precision_fapt.crosscheck.grading.rows import ParsedRow
from precision_fapt.crosscheck.tables.cells import Cells
from precision_fapt.crosscheck.tables.numerals import Numeral, numeral
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities.options.parameters import OPTIONS, flag, written

#: Inputs that another code may have had to more digits than it printed.
MEASURED = {name for name, parameter in OPTIONS.items() if parameter.is_measured}


def unit_size(name: str, cell: Numeral | str, column_unit: Fraction) -> Fraction:
    """The unit of an input's cell, in powers of GeV: its own if it has one, and else that of its column."""
    return units.size(cell.unit, name) if isinstance(cell, Numeral) and cell.unit else column_unit


def exact_input(name: str, cell: Numeral | str, column_unit: Fraction) -> Any:
    """The checked, exact value of the input ``name`` that a cell gives, in powers of GeV."""
    read = OPTIONS[name].read
    size = unit_size(name, cell, column_unit)
    if isinstance(cell, str):
        value = read(cell, name)
        return tuple(mass * size for mass in value) if name == "masses" else value
    if cell.imag:
        return read(Gaussian(cell.value * size, cell.imag * size), name)
    return read(cell.value if size == 1 else cell.value * size, name)


def stated_input(statement: Statement, is_exact: bool) -> tuple[Any, Fraction]:
    """The exact value that a statement gives, and how far it may have been rounded unless it ``is_exact``."""
    name, text, unit = statement
    if name not in OPTIONS:
        raise InputError(f"{name} is no parameter")
    if not text:
        raise InputError(f"the file gives no usable {name}; give {flag(name)}")
    number = numeral(text) if OPTIONS[name].scans else None
    size = units.size(unit, name)
    step = Fraction(0)
    if number and name in MEASURED and not is_exact:
        step = rounding.of_inputs([number])(number)
    return exact_input(name, number or text, size), step * size


def check_option_agrees(name: str, cell: Numeral | str, column_unit: Fraction, given: Any) -> None:
    """Refuse an option that contradicts the file. It may give more digits of a measured input."""
    exact = exact_input(name, cell, column_unit)
    if exact == given:
        return
    if isinstance(cell, Numeral) and name in MEASURED and isinstance(exact, Fraction):
        room = rounding.of_values([cell])(cell) * unit_size(name, cell, column_unit)
        if abs(exact - given.real) <= room:
            return
    raise InputError(f"{name} is {written(exact)} here, but {flag(name)} is {written(given)}")


class Statements:
    """What the file states above its table, and between the blocks of its rows."""

    def __init__(self, cells: Cells, rows: Sequence[ParsedRow]) -> None:
        self._is_ours = cells.is_ours
        blocks = {row.block for row in rows}
        # A parameter that changes from block to block is stated, also where its words are prose.
        in_blocks = {statement.name for block in blocks for statement in block}
        self._above_table = {name: Statement(name, text) for name, text in cells.stated.items()}
        for remark in map(read_remark, cells.preamble):
            for statement in remark.statements:
                with suppress(InputError):
                    stated_input(statement, is_exact=True)  # one that cannot be read is passed over
                    if not remark.has_prose or statement.name in in_blocks:
                        self._above_table[statement.name] = statement
        distinct = {statement for block in blocks for statement in self.in_force(block).values()}
        counts = Counter(statement.name for statement in distinct)
        #: The parameters that differ between blocks.
        self.varying = {name for name, count in counts.items() if count > 1}

    def in_force(self, block: Sequence[Statement]) -> dict[str, Statement]:
        """The statement of each parameter for the rows below those of this ``block``."""
        stated = self._above_table | {statement.name: statement for statement in block}
        return {name: each for name, each in stated.items() if self._is_ours or not is_ambiguous(name)}
