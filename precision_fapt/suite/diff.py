"""What changed between two runs. Numbers are compared on the digits that both have."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import RAISED, VERDICTS, Finding
from precision_fapt.suite.registry import selected
from precision_fapt.suite.results import BROKEN_EXHIBIT, Outcome, Results

_NUMBER = r"[+-]?\d+(?:\.\d+)?(?:e[+-]?\d{1,15})?"
_REAL_OR_COMPLEX = re.compile(rf"({_NUMBER})(?:({_NUMBER})i)?", re.ASCII)

#: The audit works with this many digits, so a difference that much smaller than its terms is rounding.
_RESIDUE_DIGITS = 10

#: These make a regression; the other kinds of change are only listed.
REGRESSIONS = ("moved", "worse verdict", "gone")


class Change(NamedTuple):
    """One difference."""

    kind: str
    check: str
    point: str = ""
    old: str = ""
    new: str = ""
    detail: str = ""


def _numbers(text: str) -> list[Decimal] | None:
    match = _REAL_OR_COMPLEX.fullmatch(text)
    return [Decimal(part or 0) for part in match.groups()] if match else None


def _movement(old: str, new: str) -> str | None:
    """How a value moved, or None if the rounding of the two texts explains the difference."""
    before, after = _numbers(old), _numbers(new)
    if old == new or (before is None and after is None):
        return None
    if before is None or after is None:
        return "a number on one side only"
    with localcontext(prec=len(old) + len(new) + 10, Emax=MAX_EMAX, Emin=MIN_EMIN):
        for a, b in zip(before, after, strict=True):
            units = [Decimal(1).scaleb(int(x.as_tuple().exponent)) for x in (a, b) if x]
            counted = old.isdecimal() and new.isdecimal() and len(old) == len(new)
            if a != b and (
                counted or not (a and b) or abs(a - b) > sum(units, Decimal(0)) * Decimal("0.501")
            ):
                common = min(len(x.as_tuple().digits) for x in (a, b) if x)
                kept = min(max(max(abs(a), abs(b)).adjusted() - abs(a - b).adjusted(), 0), common - 1)
                return f"agrees to {kept} of {common} digits; the last {common - kept} moved"
    return None


def _is_residue(old: Finding, new: Finding) -> bool:
    """Whether one run has zero, and the other a value too small to show beside the number that it is held against."""
    sides = [_numbers(text) for text in (old.value, new.value, new.reference)]
    if not all(sides):
        return False
    first, second, scale = (max(map(Decimal.copy_abs, side or ())) for side in sides)
    if bool(first) == bool(second) or not scale:
        return False
    residue = first or second
    return residue.adjusted() < scale.adjusted() - _RESIDUE_DIGITS


def _finding_changes(id: str, old: Finding, new: Finding, same_settings: bool) -> Iterator[Change]:
    if old.verdict == "quoted" and new.verdict not in ("quoted", "fail"):
        # Nothing was computed before, so nothing can have got worse.
        yield Change("better verdict", id, new.point, old.verdict, new.verdict, new.note)
        return
    if old.verdict != new.verdict:
        # A number that is no longer compared with another is no longer checked; a mended pin is as it was.
        unchecked = new.verdict == "quoted" or (new.verdict == "pinned" and old.verdict != "fail")
        worse = unchecked or VERDICTS.index(new.verdict) > VERDICTS.index(old.verdict)
        yield Change(
            "worse verdict" if worse else "better verdict", id, new.point, old.verdict, new.verdict, new.note
        )
    values = [] if _is_residue(old, new) else [(old.value, new.value)]
    for before, after in (*values, (old.reference, new.reference)):
        if before and (movement := _movement(before, after)):
            yield Change("moved", id, new.point, before, after, movement)
            break
    if old.digits and new.digits:
        # Beyond the required digits, agreement depends on the engine and the precision.
        floor = int(old.digits) - 2 if same_settings else 0
        floor = max(floor, min(int(old.digits), int(old.required), int(new.required)))
        if int(new.digits) < floor:
            yield Change("lost accuracy", id, new.point, old.digits, new.digits, "digits of agreement")


def _check_changes(old: Outcome, new: Outcome, before: Results, after: Results) -> Iterator[Change]:
    earlier, later = ({finding.point: finding for finding in outcome.findings} for outcome in (old, new))
    same = replace(before.settings, only=()) == replace(after.settings, only=())
    for point, finding in earlier.items():
        if point in later:
            yield from _finding_changes(new.id, finding, later[point], same)
        elif finding.note.startswith(RAISED) and any(name.startswith(point) for name in later):
            yield Change("better verdict", new.id, point, "fail", detail="it no longer raises")
        elif after.settings.full or not before.settings.full:
            yield Change("gone", new.id, point, finding.verdict)
    for point, finding in later.items():
        if point not in earlier and finding.verdict == "fail":
            yield Change("worse verdict", new.id, point, old.verdict, "fail", finding.note)
        elif point not in earlier and (before.settings.full or not after.settings.full):
            yield Change("added", new.id, point, new=finding.verdict)


def _table_changes(id: str, old: Table, new: Table) -> Iterator[Change]:
    later = {record[new.header[0]]: record for record in new.records()}
    for record in old.records():
        key = record[old.header[0]]
        where = f"{old.header[0]} = {key}"
        if not record.keys() <= later.get(key, {}).keys():
            yield Change("gone", id, where)
            continue
        for column, cell in record.items():
            if movement := _movement(cell, later[key][column]):
                yield Change("moved", id, f"{where}, {column}", cell, later[key][column], movement)


def compare_runs(before: Results, after: Results) -> list[Change]:
    """The changes, regressions first. What ``--only`` or the lack of ``--full`` left out is not gone."""
    earlier, later = ({outcome.id: outcome for outcome in results.checks} for results in (before, after))
    changes: list[Change] = []
    for id, outcome in earlier.items():
        if id in later:
            changes += _check_changes(outcome, later[id], before, after)
        elif selected(id, after.settings.only):
            mended = outcome.statement == BROKEN_EXHIBIT
            changes.append(Change("better verdict" if mended else "gone", id, old=outcome.verdict))
    for id, outcome in later.items():
        if id not in earlier and (outcome.verdict == "fail" or selected(id, before.settings.only)):
            changes.append(
                Change("worse verdict" if outcome.verdict == "fail" else "added", id, new=outcome.verdict)
            )
    for id, table in before.tables.items():
        if id in after.tables:
            changes += _table_changes(id, table, after.tables[id])
        elif selected(id, after.settings.only):
            changes.append(Change("gone", id))
    if not earlier.keys() & later.keys() and not regressed(changes):
        raise InputError("the two runs have no check in common, so nothing was compared")
    return sorted(changes, key=lambda change: change.kind not in REGRESSIONS)


def regressed(changes: list[Change]) -> bool:
    """Whether a value moved, a verdict got worse, or a check vanished."""
    return any(change.kind in REGRESSIONS for change in changes)


def changes_table(changes: list[Change], before: Results, after: Results) -> Table:
    """The changes, with what the two runs were."""
    runs = [results.settings.options for results in (before, after)]
    common = len({outcome.id for outcome in before.checks} & {outcome.id for outcome in after.checks})
    kinds = [change.kind for change in changes]
    counts = ", ".join(f"{kinds.count(kind)} {kind}" for kind in dict.fromkeys(kinds))
    verdict = (
        f"REGRESSION: {counts}." if regressed(changes) else f"No regression: {counts or 'nothing moved'}."
    )
    return Table(
        Change._fields, changes, [f"Old: {runs[0]}. New: {runs[1]}. Checks in both: {common}."], [verdict]
    )
