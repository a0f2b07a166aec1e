"""One difference between two runs, and which kinds of them are regressions."""

from typing import NamedTuple

#: These make a regression; the other kinds of change are only listed.
REGRESSIONS = ("moved", "worse verdict", "gone", "lost digits")


class Change(NamedTuple):
    """``old`` and ``new`` are values, verdicts or digits, as its kind says."""

    kind: str
    check: str
    point: str = ""
    old: str = ""
    new: str = ""
    detail: str = ""


def regressed(changes: list[Change]) -> bool:
    """Whether a value moved, a verdict got worse, a check vanished, or another code lost digits."""
    return any(change.kind in REGRESSIONS for change in changes)
