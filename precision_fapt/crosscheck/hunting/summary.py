"""Where a hunted code fails, in words and records."""

from typing import Any

from precision_fapt.crosscheck.grading.grades import power_of_ten
from precision_fapt.crosscheck.hunting.calls import Calls
from precision_fapt.crosscheck.hunting.regions import regions
from precision_fapt.numerics.exact import rational
from precision_fapt.output.tables import assignments
from precision_fapt.quantities.options.parameters import written

#: The closing lines describe this many regions.
_WORST = 5


def _decimal(x: Any) -> str:
    return written(rational(x) if isinstance(x, float) else x)


def failing_regions(calls: Calls) -> list[dict[str, Any]]:
    """Each with its extent, its largest error, and the shortest input that shows it."""
    names = {k: name for k, (name, axis) in enumerate(calls.space.axes.items()) if len(axis) > 1}
    return [
        {
            "calls": len(region.calls),
            "extent": {name: [*map(_decimal, region.extent(k))] for k, name in names.items()},
            "max_error": power_of_ten(region.worst.grade.error),
            "shortest": {name: _decimal(region.plainest.arguments[k]) for k, name in names.items()},
            "theirs": region.plainest.claim.text,
            "ours": region.plainest.grade.ours,
            "line": region.plainest.answer.line or None,
        }
        for region in regions(calls)
    ]


def region_words(regions: list[dict[str, Any]]) -> list[str]:
    """The same as closing lines."""

    def span(name: str, ends: list[str]) -> str:
        low, high = (f"{float(end):.9g}" if len(end) > 11 else end for end in ends)
        return f"{name} = {low}" if low == high else f"{name} from {low} to {high}"

    def sentences(region: dict[str, Any]) -> str:
        extent = ", ".join(span(*pair) for pair in region["extent"].items()) or "these inputs"
        count = "1 call" if region["calls"] == 1 else f"{region['calls']} calls"
        source = (
            "" if region["line"] in (None, region["theirs"]) else f" The line read was {region['line']!r}."
        )
        return (
            f"Fails for {extent} ({count}, error up to {region['max_error']}). Shortest input: "
            f"{assignments(region['shortest'])}, which gives {region['theirs']} for {region['ours']}.{source}"
        )

    lines = [sentences(region) for region in regions[:_WORST]]
    if len(regions) > _WORST:
        lines.append(f"And {len(regions) - _WORST} more regions; --format json lists them.")
    return lines


def standard_error(calls: Calls) -> dict[str, Any] | None:
    """The last lines of the first call that gave no number and left a message."""
    call = next((call for call in calls.made if call.answer.errors), None)
    if call is None:
        return None
    inputs = {name: _decimal(x) for name, x in calls.space.named(call.arguments).items()}
    return {"call": call.claim.number, "inputs": inputs, "lines": list(call.answer.errors)}


def error_words(message: dict[str, Any] | None) -> list[str]:
    """The same as closing lines."""
    if message is None:
        return []
    lead = f"The standard error of call {message['call']} ({assignments(message['inputs'])}) ended with:"
    return [lead, *(f"  {line}" for line in message["lines"])]
