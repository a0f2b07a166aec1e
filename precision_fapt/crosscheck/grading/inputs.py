"""The exact inputs that a file gives, in its cells and in its remarks."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from precision_fapt.crosscheck.grading import rounding, units
from precision_fapt.crosscheck.grading.lines import Line
from precision_fapt.crosscheck.grading.remarks import Statement, statements
from precision_fapt.crosscheck.tables.cells import Cells
from precision_fapt.crosscheck.tables.numerals import Numeral, numeral
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities.options.parameters import OPTIONS, flag, written

#: Inputs that another code may have had to more digits than it printed.
MEASURED = {name for name, parameter in OPTIONS.items() if parameter.is_measured}


def size_of(name: str, entry: Numeral | str, size: Fraction) -> Fraction:
    """That of the unit in a cell, which overrules the ``size`` of its column's."""
    return units.size(entry.unit, name) if isinstance(entry, Numeral) and entry.unit else size


def exact_input(name: str, entry: Numeral | str, size: Fraction) -> Any:
    """The value of a cell in a column whose unit has this ``size``."""
    size = size_of(name, entry, size)
    if isinstance(entry, str):
        value = OPTIONS[name].read(entry, name)
        return tuple(mass * size for mass in value) if name == "masses" else value
    if entry.imag:
        return OPTIONS[name].read(Gaussian(entry.value * size, entry.imag * size), name)
    return OPTIONS[name].read(entry.value if size == 1 else entry.value * size, name)


def stated_input(statement: Statement, is_exact: bool) -> tuple[Any, Fraction]:
    """The exact value, and how far it may have been rounded."""
    name, text, unit = statement
    if name not in OPTIONS:
        raise InputError(f"{name} is no parameter")
    if not text:
        raise InputError(f"the file gives no usable {name}; give {flag(name)}")
    number, size = numeral(text) if OPTIONS[name].scans else None, units.size(unit, name)
    half = rounding.of_inputs([number])(number) if number and name in MEASURED and not is_exact else 0
    return exact_input(name, number or text, size), half * size


def check_option_agrees(name: str, entry: Numeral | str, size: Fraction, given: Any) -> None:
    """An option may give more digits than the file, but must not contradict it."""
    exact = exact_input(name, entry, size)
    if exact != given and not (
        isinstance(entry, Numeral)
        and name in MEASURED
        and isinstance(exact, Fraction)
        and abs(exact - given.real) <= rounding.of_values([entry])(entry) * size_of(name, entry, size)
    ):
        raise InputError(f"{name} is {written(exact)} here, but {flag(name)} is {written(given)}")


class Statements:
    """What the file states above its table, and between the blocks of its rows."""

    def __init__(self, cells: Cells, lines: Sequence[Line]) -> None:
        blocks = {line.block for line in lines}
        # A parameter that changes from block to block is stated, also where its words are prose.
        in_blocks = {statement.name for block in blocks for statement in block}
        self._title = {name: Statement(name, text) for name, text in cells.stated.items()}
        for found, pure in map(statements, cells.preamble):
            for statement in found:
                with suppress(InputError):
                    stated_input(statement, is_exact=True)
                    if pure or statement.name in in_blocks:
                        self._title[statement.name] = statement
        distinct = {statement for block in blocks for statement in self.above(block).values()}
        #: The parameters that differ between blocks.
        self.varying = {name for name, count in Counter(s.name for s in distinct).items() if count > 1}

    def above(self, block: Sequence[Statement]) -> dict[str, Statement]:
        """Those in force in a block."""
        return self._title | {statement.name: statement for statement in block}
