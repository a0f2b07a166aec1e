"""Where a hunted code fails, in words and records."""

from typing import Any

from precision_fapt.grading.grades import power_of_ten
from precision_fapt.hunting.calls import Calls
from precision_fapt.hunting.regions import regions
from precision_fapt.numerics.exact import rational
from precision_fapt.options.parameters import written
from precision_fapt.output.tables import assignments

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
        }
        for region in regions(calls)
    ]


def region_words(regions: list[dict[str, Any]]) -> list[str]:
    """The same as closing lines."""

    def span(name: str, ends: list[str]) -> str:
        low, high = (f"{float(end):.9g}" if len(end) > 11 else end for end in ends)
        return f"{name} = {low}" if low == high else f"{name} from {low} to {high}"

    lines = [
        f"Fails for {', '.join(span(*pair) for pair in region['extent'].items()) or 'these inputs'} "
        f"({region['calls']} call{'s' * (region['calls'] > 1)}, error up to {region['max_error']}). "
        f"Shortest input: {assignments(region['shortest'])}, which gives {region['theirs']} for {region['ours']}."
        for region in regions[:_WORST]
    ]
    return lines + [f"And {len(regions) - _WORST} more regions; --format json lists them."] * (
        len(regions) > _WORST
    )
