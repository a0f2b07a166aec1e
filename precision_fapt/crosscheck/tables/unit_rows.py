"""A row of units under a header. They become part of the headings.

Q,alpha_s
[TeV],-
"""

import re
from collections.abc import Sequence

from precision_fapt.crosscheck.tables.fields import split
from precision_fapt.crosscheck.tables.numerals import NO_UNIT, UNIT, is_not_finite, is_numeral

#: Brackets make any word a unit, so that one which we do not know is refused and not overlooked.
_BRACKETED = re.compile(r"\[(.*)\]|\((.*)\)")
_LEAD = re.compile(r"^(?:[#!%]+|//)? *(?:units?: *)?", re.IGNORECASE)


def units_in(row: Sequence[str]) -> list[str] | None:
    """The unit in each cell, or None if the row holds anything else, or nothing."""
    units, is_marked = [], False
    for cell in row:
        cell = re.sub(r"[\\${}]|\bin ", "", cell).strip()
        bracketed = _BRACKETED.fullmatch(cell)
        unit = bracketed[bracketed.lastindex or 0].strip() if bracketed else cell
        if unit.lower() in NO_UNIT:
            unit, is_marked = "", is_marked or bool(bracketed) or unit.isalpha()
        elif not (
            re.fullmatch(UNIT, unit) or (bracketed and not is_numeral(unit) and not is_not_finite(unit))
        ):
            return None
        units.append(unit)
    return units if is_marked or any(units) else None


def units_of_line(line: str, delimiter: str) -> list[str] | None:
    """The line may be a comment, as the header above it may."""
    return units_in(split(_LEAD.sub("", line), delimiter))


def units_under(header: str, headings: Sequence[str], line: str, delimiter: str) -> list[str] | None:
    """The unit of each heading. Between spaces, where an empty cell leaves no trace, it is the one beneath."""
    units = units_of_line(line, delimiter)
    if units is None or any(units[len(headings) :]):
        return None
    if delimiter != " " or len(units) >= len(headings):
        return units
    spans, placed = _spans(header, headings), [""] * len(headings)
    for unit, (start, end) in zip(filter(None, units), _spans(line, [*filter(None, units)]), strict=True):
        gaps = [max(left - end, start - right) for left, right in spans]
        placed[gaps.index(min(gaps))] += unit
    return placed


def _spans(line: str, words: Sequence[str]) -> list[tuple[int, int]]:
    spans = [(0, 0)]
    for word in words:
        start = max(line.find(word, spans[-1][1]), spans[-1][1])
        spans.append((start, start + len(word)))
    return spans[1:]


def with_units(headings: Sequence[str], units: Sequence[str]) -> list[str]:
    padded = [*units, *[""] * len(headings)]
    return [
        f"{heading} [{unit}]" if unit and unit not in heading else heading
        for heading, unit in zip(headings, padded, strict=False)
    ]
