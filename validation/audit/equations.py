"""From every numbered equation, table and figure of arXiv:1004.4125 to its checks."""

import re

from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import Finding, holds
from precision_fapt.suite.registry import CHECKS, Keywords, check, exhibit

_LAST = {"": 50, "A": 6, "B": 7, "C": 7, "D": 24, "E": 2}
ITEMS = [
    *(f"({part}{n})" for part, last in _LAST.items() for n in range(1, last + 1)),
    *(f"Table {n}" for n in ("I", "II", "III", "IV", "V", "VI", "VII")),
    *(f"Fig. {n}" for n in range(1, 8)),
]

_STEP = "a step in the derivation of (D12), whose result is checked"
NEEDS_NO_CHECK = {
    "(D8)": _STEP,
    "(D9)": "defines an auxiliary function for the derivation of (D12)",
    "(D10)": _STEP,
    "(D11)": "a substitution in the derivation of (D12)",
}


def _cited(paper: str) -> set[str]:
    """The items in text such as ``(10), (21)–(24), Fig. 1``."""
    items: set[str] = set()
    for citation in filter(None, re.split(r",\s*", paper)):
        first, _, last = citation.partition("–")
        items.update(ITEMS[ITEMS.index(first) : ITEMS.index(last or first) + 1])
    return items


def checks_of() -> dict[str, list[str]]:
    """The ids of the checks that cite each item."""
    cited = {
        id: _cited(entry.paper)
        for id, entry in CHECKS.items()
        if entry.function.__module__.startswith(_PACKAGE)
    }
    return {item: [id for id, items in cited.items() if item in items] for item in ITEMS}


_PACKAGE = __name__.partition(".")[0]


@check("coverage/paper")
def nothing_is_left_out(point: Keywords) -> Finding:
    """Every numbered equation, table and figure has a check, or a reason why it needs none."""
    missing = [item for item, ids in checks_of().items() if not ids and item not in NEEDS_NO_CHECK]
    return holds(not missing, ", ".join(missing) or "none missing")


@exhibit("coverage/map", "audit", "From the paper to the checks")
def equation_map(point: Keywords) -> Table:
    """Each numbered equation, table and figure, with its checks or the reason why it needs none."""
    rows = [
        [item, ", ".join(ids) or f"none: {NEEDS_NO_CHECK.get(item, 'missing')}"]
        for item, ids in checks_of().items()
    ]
    return Table(["in the paper", "checks"], rows)
