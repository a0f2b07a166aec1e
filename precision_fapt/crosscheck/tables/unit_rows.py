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
#: What may stand before the units: the sign of a comment, and a label.
_LEAD = re.compile(r"^(?:[#!%]+|//)? *(?:units?: *)?", re.IGNORECASE)


def units_in(row: Sequence[str]) -> list[str] | None:
    """The unit in each cell, or None if the row holds anything else, or nothing."""
    units = []
    # A row of dashes is no row of units, but one with [-] or "none" is.
    says_no_unit = False
    for cell in row:
        cell = re.sub(r"[\\${}]|\bin ", "", cell).strip()
        bracketed = _BRACKETED.fullmatch(cell)
        unit = bracketed[bracketed.lastindex or 0].strip() if bracketed else cell
        if unit.lower() in NO_UNIT:
            says_no_unit = says_no_unit or bool(bracketed) or unit.isalpha()
            units.append("")
        elif re.fullmatch(UNIT, unit) or (bracketed and not is_numeral(unit) and not is_not_finite(unit)):
            units.append(unit)
        else:
            return None
    return units if says_no_unit or any(units) else None


def units_of_line(line: str, delimiter: str) -> list[str] | None:
    """As `units_in`, for the text of a line. That may be a comment, as the header above it may."""
    return units_in(split(_LEAD.sub("", line), delimiter))


def units_under(header: str, headings: Sequence[str], line: str, delimiter: str) -> list[str] | None:
    """The unit of each of the ``headings`` in the ``line`` below the ``header``; None if that is no row of units.

    Between spaces, where an empty cell leaves no trace, a unit belongs to the heading that is nearest above it.
    """
    units = units_of_line(line, delimiter)
    if units is None or any(units[len(headings) :]):
        return None
    if delimiter != " " or len(units) >= len(headings):
        return units
    units = [unit for unit in units if unit]
    heading_spans = _spans(header, headings)
    placed = [""] * len(headings)
    for unit, (start, end) in zip(units, _spans(line, units), strict=True):
        gaps = [max(left - end, start - right) for left, right in heading_spans]
        placed[gaps.index(min(gaps))] += unit
    return placed


def _spans(line: str, words: Sequence[str]) -> list[tuple[int, int]]:
    """Where each of the words starts and ends in a line."""
    spans = []
    end = 0
    for word in words:
        start = max(line.find(word, end), end)
        end = start + len(word)
        spans.append((start, end))
    return spans


def with_units(headings: Sequence[str], units: Sequence[str]) -> list[str]:
    """The headings, each with its unit in brackets."""
    padded = [*units, *[""] * len(headings)]
    return [
        f"{heading} [{unit}]" if unit and unit not in heading else heading
        for heading, unit in zip(headings, padded, strict=False)
    ]
