"""What changed in a check of another code. Its values may move; what counts is how many of their digits are right."""

from collections.abc import Iterator, Sequence

from precision_fapt.suite.changes import Change
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.results import Outcome

#: The point of the first finding of such a check, which has its verdict and its fewest right digits.
WHOLE = "all rows"
#: To lose more digits than these is a regression. From the second number on, a change is listed.
_TOLERATED = 2
_LISTED = 1
#: A row may be right by luck, so it is held to the worst of itself and so many neighbours on each side.
_NEIGHBOURS = 2


def _sure_digits(rows: Sequence[Finding]) -> dict[str, float]:
    """For each row that has a number, the digits that are no luck."""
    measured = [row for row in rows if row.right_digits]
    digits = [float(row.right_digits) for row in measured]
    return {
        row.point: min(digits[max(k - _NEIGHBOURS, 0) : k + _NEIGHBOURS + 1])
        for k, row in enumerate(measured)
    }


def _and_more(count: int) -> str:
    return f"and {count - 1} more {'row' if count == 2 else 'rows'} too" if count > 1 else ""


def _fallen(sure: dict[str, float], rows: Sequence[Finding], least: float) -> list[Finding]:
    """The rows that lie more than so many digits below the sure ones of the other run, the lowest first."""
    falls = [
        (round(sure[r.point] - float(r.right_digits), 1), r)
        for r in rows
        if r.point in sure and r.right_digits
    ]
    return [row for fall, row in sorted(falls, key=lambda pair: -pair[0]) if fall > least]


def _digit_changes(id: str, old: Sequence[Finding], new: Sequence[Finding]) -> Iterator[Change]:
    before = {row.point: row.right_digits for row in old}
    after = {row.point: row.right_digits for row in new}
    sure_before = _sure_digits(old)
    lost = _fallen(sure_before, new, _TOLERATED)
    kinds = {
        "lost digits" if lost else "lost accuracy": lost or _fallen(sure_before, new, _LISTED),
        "gained digits": _fallen(_sure_digits(new), old, _LISTED),
    }
    for kind, rows in kinds.items():
        if rows:
            point = rows[0].point
            more = _and_more(len(rows))
            yield Change(
                kind,
                id,
                point,
                before[point],
                after[point],
                f"right digits, {more}" if more else "right digits",
            )


def changes_of_a_code(old: Outcome, new: Outcome) -> Iterator[Change]:
    """At most one change of each kind, at the row where it is largest."""
    id = new.id
    old_rows, new_rows = ([row for row in each.findings if row.point != WHOLE] for each in (old, new))
    earlier = {row.point: row for row in old_rows}
    later = {row.point: row for row in new_rows}
    broken = [row for row in new_rows if row.verdict == "fail" and row.point in earlier]
    broken = [row for row in broken if earlier[row.point].verdict != "fail"]
    if broken:
        yield Change("worse verdict", id, broken[0].point, "pass", "fail", _and_more(len(broken)))
    elif old.verdict != new.verdict:
        kind = "worse verdict" if new.verdict == "fail" else "better verdict"
        yield Change(kind, id, "", old.verdict, new.verdict)
    if not (old_rows and new_rows):
        # A hunt has no rows, as its points follow the answers; nor has a check that could not be run.
        yield from _digit_changes(id, old.findings[:1], new.findings[:1])
        return
    yield from _digit_changes(id, old_rows, new_rows)
    for kind, rows, others in (("gone", old_rows, later), ("added", new_rows, earlier)):
        if unmatched := [row.point for row in rows if row.point not in others]:
            yield Change(kind, id, unmatched[0], detail=_and_more(len(unmatched)))
