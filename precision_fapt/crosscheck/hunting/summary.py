"""Where a hunted code fails, in words and records."""

from contextlib import suppress
from typing import TypedDict

from precision_fapt.crosscheck.diagnosis.summary import readable
from precision_fapt.crosscheck.grading.grades import power_of_ten
from precision_fapt.crosscheck.hunting.calls import Calls
from precision_fapt.crosscheck.hunting.regions import FailingRegion, regions
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import rational
from precision_fapt.output.tables import assignments
from precision_fapt.quantities.options.parameters import written

#: The closing lines describe this many regions.
_WORST = 5


class RegionRecord(TypedDict):
    """A failing region, as the JSON has it. Inputs are exact decimals, by their names."""

    calls: int
    #: The least and the greatest value of each input that varies.
    extent: dict[str, list[str]]
    max_error: str
    #: The inputs of the call with the shortest decimals, its value and ours, and the line that was read.
    shortest: dict[str, str]
    theirs: str
    ours: str
    line: str | None


class ErrorRecord(TypedDict):
    """The end of the standard error of one call, as the JSON has it."""

    call: int
    inputs: dict[str, str]
    lines: list[str]


def _decimal(x: object) -> str:
    """An input as exact text."""
    return written(rational(x) if isinstance(x, float) else x)


def _record(region: FailingRegion, varying: dict[int, str]) -> RegionRecord:
    plainest = region.plainest
    return {
        "calls": len(region.calls),
        "extent": {name: [_decimal(end) for end in region.extent(k)] for k, name in varying.items()},
        "max_error": power_of_ten(region.worst.grade.error),
        "shortest": {name: _decimal(plainest.arguments[k]) for k, name in varying.items()},
        "theirs": plainest.claim.text,
        "ours": plainest.grade.ours,
        "line": plainest.answer.line or None,
    }


def failing_regions(calls: Calls) -> list[RegionRecord]:
    """Each region in which the code fails, the worst first."""
    varying = {k: name for k, (name, axis) in enumerate(calls.space.axes.items()) if len(axis) > 1}
    return [_record(region, varying) for region in regions(calls)]


def _for_the_eye(inputs: dict[str, str]) -> str:
    """Exact inputs as assignments, with each double in its shortest text."""
    shown = dict(inputs)
    for name, text in inputs.items():
        with suppress(InputError):
            shown[name] = readable(rational(text))
    return assignments(shown)


def _extent_words(name: str, ends: list[str]) -> str:
    """As in "L from -0.5 to 2". Long ends are cut to nine digits."""
    low, high = (f"{float(end):.9g}" if len(end) > 11 else end for end in ends)
    return f"{name} = {low}" if low == high else f"{name} from {low} to {high}"


def _region_line(region: RegionRecord) -> str:
    extent = ", ".join(_extent_words(name, ends) for name, ends in region["extent"].items()) or "these inputs"
    count = "1 call" if region["calls"] == 1 else f"{region['calls']} calls"
    source = "" if region["line"] in (None, region["theirs"]) else f" The line read was {region['line']!r}."
    return (
        f"Fails for {extent} ({count}, error up to {region['max_error']}). Shortest input: "
        f"{_for_the_eye(region['shortest'])}, which gives {region['theirs']} for {region['ours']}.{source}"
    )


def region_words(regions: list[RegionRecord]) -> list[str]:
    """A line on each of the worst regions, for the end of the output."""
    lines = [_region_line(region) for region in regions[:_WORST]]
    if len(regions) > _WORST:
        lines.append(f"And {len(regions) - _WORST} more regions; --format json lists them.")
    return lines


def standard_error(calls: Calls) -> ErrorRecord | None:
    """The last lines of the first call that gave no number and left a message."""
    call = next((call for call in calls.made if call.answer.errors), None)
    if call is None:
        return None
    inputs = {name: _decimal(x) for name, x in calls.space.named(call.arguments).items()}
    return {"call": call.claim.number, "inputs": inputs, "lines": list(call.answer.errors)}


def error_words(message: ErrorRecord | None) -> list[str]:
    """The lines that show a call's standard error, for the end of the output."""
    if message is None:
        return []
    lead = f"The standard error of call {message['call']} ({_for_the_eye(message['inputs'])}) ended with:"
    return [lead, *(f"  {line}" for line in message["lines"])]
