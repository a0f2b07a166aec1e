"""What changed between two runs. Numbers are compared on the digits that both have."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext

from precision_fapt.errors import InputError
from precision_fapt.output.tables import Table
from precision_fapt.suite.changes import REGRESSIONS, Change, regressed
from precision_fapt.suite.findings import RAISED, VERDICTS, Finding
from precision_fapt.suite.registry import selected
from precision_fapt.suite.results import BROKEN_EXHIBIT, Outcome, Results, Settings
from precision_fapt.suite.right_digits import changes_of_a_code

_NUMBER = r"[+-]?\d+(?:\.\d+)?(?:e[+-]?\d{1,15})?"
_REAL_OR_COMPLEX = re.compile(rf"({_NUMBER})(?:({_NUMBER})i)?", re.ASCII)

#: A value that is this many orders smaller than the number that it is held against is rounding, and the same as zero.
_NEGLIGIBLE_ORDERS = 10
#: Rounding moves a number by half a unit of its last digit, and by a little more if it was rounded twice.
_HALF_UNIT = Decimal("0.501")
#: Between two runs with the same settings, an agreement may fall by this many digits without being listed.
_TOLERATED_LOSS = 2


def _parts(text: str) -> list[Decimal] | None:
    """The real and the imaginary part of a number, or None if the text is no number."""
    match = _REAL_OR_COMPLEX.fullmatch(text)
    return [Decimal(part or 0) for part in match.groups()] if match else None


def _differ_by_rounding(a: Decimal, b: Decimal) -> bool:
    """Whether two decimals can be roundings of one number. A zero is exact, and so is the rounding of nothing else."""
    if not (a and b):
        return False
    unit_of_a, unit_of_b = (Decimal(1).scaleb(int(x.as_tuple().exponent)) for x in (a, b))
    return abs(a - b) <= (unit_of_a + unit_of_b) * _HALF_UNIT


def _digits_moved(a: Decimal, b: Decimal) -> str:
    """In words, how many of the digits that two different decimals both have are the same."""
    common = min(len(x.as_tuple().digits) for x in (a, b) if x)
    orders = max(abs(a), abs(b)).adjusted() - abs(a - b).adjusted()
    kept = min(max(orders, 0), common - 1)
    return f"agrees to {kept} of {common} digits; the last {common - kept} moved"


def _movement(old: str, new: str) -> str | None:
    """In words, how a value moved; None if rounding explains the difference, or neither text is a number."""
    before, after = _parts(old), _parts(new)
    if old == new or (before is None and after is None):
        return None
    if before is None or after is None:
        return "a number on one side only"
    # Whole numbers of one length are taken for counts, which are not rounded.
    are_counts = old.isdecimal() and new.isdecimal() and len(old) == len(new)
    with localcontext(prec=len(old) + len(new) + 10, Emax=MAX_EMAX, Emin=MIN_EMIN):
        for a, b in zip(before, after, strict=True):
            if a != b and (are_counts or not _differ_by_rounding(a, b)):
                return _digits_moved(a, b)
    return None


def _size(text: str) -> Decimal | None:
    """The larger of the absolute real and imaginary parts, or None if the text is no number."""
    parts = _parts(text)
    return None if parts is None else max(part.copy_abs() for part in parts)


def _is_zero_against_negligible(old: Finding, new: Finding) -> bool:
    """Whether one run has zero, and the other a value too small to show beside the number that it is held against."""
    before, after = _size(old.value), _size(new.value)
    scale = _size(new.reference)
    if before is None or after is None or not scale or (before == 0) == (after == 0):
        return False
    return max(before, after).adjusted() < scale.adjusted() - _NEGLIGIBLE_ORDERS


def _is_worse(old: str, new: str) -> bool:
    """Whether a change between two verdicts is for the worse."""
    # A number that is no longer compared with another is no longer checked; a mended pin is as it was.
    is_unchecked = new == "quoted" or (new == "pinned" and old != "fail")
    return is_unchecked or VERDICTS.index(new) > VERDICTS.index(old)


def _has_lost_accuracy(old: Finding, new: Finding, same_settings: bool) -> bool:
    """Whether the two sides of a finding agree to markedly fewer digits than they did."""
    if not (old.digits and new.digits):
        return False
    # Beyond the required digits, agreement depends on the engine and the precision.
    expected = min(int(old.digits), int(old.required), int(new.required))
    if same_settings:
        expected = max(expected, int(old.digits) - _TOLERATED_LOSS)
    return int(new.digits) < expected


def _finding_changes(id: str, old: Finding, new: Finding, same_settings: bool) -> Iterator[Change]:
    """What changed at one point of a check: its verdict, one of its two sides, or their agreement."""
    if old.verdict == "quoted" and new.verdict not in ("quoted", "fail"):
        # Nothing was computed before, so nothing can have got worse.
        yield Change("better verdict", id, new.point, old.verdict, new.verdict, new.note)
        return
    if old.verdict != new.verdict:
        kind = "worse verdict" if _is_worse(old.verdict, new.verdict) else "better verdict"
        yield Change(kind, id, new.point, old.verdict, new.verdict, new.note)
    values = [] if _is_zero_against_negligible(old, new) else [(old.value, new.value)]
    for before, after in (*values, (old.reference, new.reference)):
        movement = _movement(before, after) if before else None
        if movement:
            yield Change("moved", id, new.point, before, after, movement)
            break
    if _has_lost_accuracy(old, new, same_settings):
        yield Change("lost accuracy", id, new.point, old.digits, new.digits, "digits of agreement")


def _check_changes(old: Outcome, new: Outcome, before: Settings, after: Settings) -> Iterator[Change]:
    """What changed in a check that both runs have. Points that only ``--full`` takes are neither gone nor added."""
    earlier = {finding.point: finding for finding in old.findings}
    later = {finding.point: finding for finding in new.findings}
    same_settings = replace(before, only=()) == replace(after, only=())
    for point, finding in earlier.items():
        if point in later:
            yield from _finding_changes(new.id, finding, later[point], same_settings)
        elif finding.note.startswith(RAISED) and any(name.startswith(point) for name in later):
            yield Change("better verdict", new.id, point, "fail", detail="it no longer raises")
        elif after.full or not before.full:
            yield Change("gone", new.id, point, finding.verdict)
    for point, finding in later.items():
        if point in earlier:
            continue
        if finding.verdict == "fail":
            yield Change("worse verdict", new.id, point, old.verdict, "fail", finding.note)
        elif before.full or not after.full:
            yield Change("added", new.id, point, new=finding.verdict)


def _table_changes(id: str, old: Table, new: Table) -> Iterator[Change]:
    """The cells that moved and the rows that are gone. Rows are matched by their first cell."""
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
    earlier = {outcome.id: outcome for outcome in before.checks}
    later = {outcome.id: outcome for outcome in after.checks}
    changes: list[Change] = []
    for id, outcome in earlier.items():
        if id in later and before.settings.suite and after.settings.suite:
            changes += changes_of_a_code(outcome, later[id])
        elif id in later:
            changes += _check_changes(outcome, later[id], before.settings, after.settings)
        elif selected(id, after.settings.only):
            # An exhibit stands among the checks only as long as it cannot be made.
            is_mended = outcome.statement == BROKEN_EXHIBIT
            changes.append(Change("better verdict" if is_mended else "gone", id, old=outcome.verdict))
    for id, outcome in later.items():
        if id in earlier:
            continue
        if outcome.verdict == "fail":
            changes.append(Change("worse verdict", id, new="fail"))
        elif selected(id, before.settings.only):
            changes.append(Change("added", id, new=outcome.verdict))
    for id, table in before.tables.items():
        if id in after.tables:
            changes += _table_changes(id, table, after.tables[id])
        elif selected(id, after.settings.only):
            changes.append(Change("gone", id))
    if earlier.keys().isdisjoint(later) and not regressed(changes):
        raise InputError("the two runs have no check in common, so nothing was compared")
    return sorted(changes, key=lambda change: change.kind not in REGRESSIONS)


def two_runs(before: Results, after: Results) -> str:
    """The options of two runs, and how much they have in common."""
    common = len({outcome.id for outcome in before.checks} & {outcome.id for outcome in after.checks})
    return f"Old: {before.settings.options}. New: {after.settings.options}. Checks in both: {common}."


def changes_table(changes: list[Change], runs: str) -> Table:
    """A row for each change, below the words on the two ``runs`` and above the verdict."""
    counts = ", ".join(
        f"{count} {kind}" for kind, count in Counter(change.kind for change in changes).items()
    )
    verdict = (
        f"REGRESSION: {counts}." if regressed(changes) else f"No regression: {counts or 'nothing moved'}."
    )
    return Table(Change._fields, changes, above=[runs], below=[verdict])
