"""The results of a run, and the writing and reading of results.json."""

import json
import platform
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from precision_fapt.errors import InputError
from precision_fapt.output.files import read_bytes
from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import VERDICTS, Finding
from precision_fapt.suite.layout import Part

#: An object of a JSON file as it was read, in which anything may stand.
_Unchecked: TypeAlias = dict[str, Any]

_SCHEMA_PREFIX = "precision-fapt/results/"
_SCHEMA_VERSION = 1
#: A count of digits that is longer than this comes from a damaged file.
_LONGEST_COUNT = 8
_RIGHT_DIGITS = re.compile(r"(\d{1,8}\.\d)?", re.ASCII)
#: Readers of this schema know six verdicts. A finer one is stored as a ``kind``, beside the verdict that it refines.
_REFINES = {"misread": "pass", "explained": "unreproduced"}
#: The statement under which a table or a figure is listed among the checks, if it cannot be made.
BROKEN_EXHIBIT = "The exhibit can be made."


@dataclass(frozen=True)
class Settings:
    """What was asked of a run. The number of jobs changes nothing, so it is not here."""

    dps: int = 30
    engine: str = "mpmath"
    full: bool = False
    only: tuple[str, ...] = ()
    #: What was checked, if it is not our own calculation: the name of a suite file, or of the command that did it.
    suite: str = ""

    @property
    def options(self) -> str:
        """The options of ``fapt validate`` that ask for these settings."""
        words = ["--suite", self.suite] if self.suite else []
        words += ["--dps", str(self.dps), "--engine", self.engine]
        if self.full:
            words.append("--full")
        for pattern in self.only:
            words += ["--only", pattern]
        return shlex.join(words)


@dataclass(frozen=True)
class Outcome:
    """One check with all its findings."""

    id: str
    paper: str
    statement: str
    findings: list[Finding]

    @property
    def verdict(self) -> str:
        """The worst verdict of its findings, or fail if it has none. Quotations count only if there is nothing else."""
        verdicts = {finding.verdict for finding in self.findings}
        if verdicts == {"quoted"}:
            return "quoted"
        return max(verdicts - {"quoted"}, key=VERDICTS.index, default="fail")

    @property
    def digits(self) -> str:
        """The least agreement, and what was required there; empty if nothing was compared by digits."""
        measured = [finding for finding in self.findings if finding.digits]
        worst = min(measured, key=lambda finding: int(finding.digits), default=None)
        return f"{worst.digits} ({worst.required} required)" if worst else ""

    @property
    def engines(self) -> str:
        """The engines that computed any of its findings."""
        return ", ".join(sorted({engine for finding in self.findings for engine in finding.engines or ()}))


@dataclass(frozen=True)
class Results:
    """What a results file holds: the outcome of each check, and the tables that the exhibits made, by their ids."""

    settings: Settings
    versions: dict[str, str]
    checks: list[Outcome]
    tables: dict[str, Table]

    @property
    def failed(self) -> list[Outcome]:
        return [outcome for outcome in self.checks if outcome.verdict == "fail"]

    @property
    def findings(self) -> list[Finding]:
        """The findings of all the checks."""
        return [finding for outcome in self.checks for finding in outcome.findings]


class Run(NamedTuple):
    """The results, and what a report shows beyond them, which no results file holds."""

    results: Results
    #: What the exhibits drew, as SVG by their ids.
    figures: dict[str, str]
    #: What checks have made to be shown with their findings, by their ids.
    parts: Mapping[str, Sequence[Part]] = {}
    #: What has changed since a baseline, if there is one.
    changes: Table | None = None
    has_regressed: bool = False


def library_versions() -> dict[str, str]:
    """The versions that a result may depend on."""
    names = ("precision-fapt", "mpmath", "gmpy2", "python-flint")
    return {name: version(name) for name in names} | {"python": platform.python_version()}


def _verdict_fields(verdict: str) -> dict[str, str]:
    """A verdict as the file stores it."""
    return {"verdict": _REFINES[verdict], "kind": verdict} if verdict in _REFINES else {"verdict": verdict}


def _finding_fields(finding: Finding) -> dict[str, object]:
    """A finding as the file stores it: its point first, and no other text that is empty."""
    texts = {name: text for name, text in vars(finding).items() if text and name != "engines"}
    engines = {} if finding.engines is None else {"engines": list(finding.engines)}
    return {"point": finding.point, **texts, **_verdict_fields(finding.verdict), **engines}


def document(results: Results) -> dict[str, object]:
    """The content of results.json."""
    checks = [
        {
            "id": outcome.id,
            "paper": outcome.paper,
            "statement": outcome.statement,
            **_verdict_fields(outcome.verdict),
            "findings": [*map(_finding_fields, outcome.findings)],
        }
        for outcome in results.checks
    ]
    settings = {name: value for name, value in asdict(results.settings).items() if value != ""}
    return {
        "schema": f"{_SCHEMA_PREFIX}{_SCHEMA_VERSION}",
        "versions": results.versions,
        "settings": settings | {"dps": str(results.settings.dps)},
        "verdict": "fail" if results.failed else "pass",
        "checks": checks,
        "tables": {name: asdict(table) for name, table in results.tables.items()},
    }


def _text(value: object) -> str:
    """The value, which must be a string."""
    if not isinstance(value, str):
        raise TypeError(f"{value!r:.30} is not a string")
    return value


def _read_verdict(entry: _Unchecked) -> str:
    """The verdict of a check or a finding: its ``kind`` if that refines the stored verdict."""
    verdict = _text(entry["verdict"])
    kind = _text(entry.get("kind", ""))
    return kind if _REFINES.get(kind) == verdict else verdict


def _read_engines(entry: _Unchecked) -> tuple[str, ...] | None:
    if "engines" not in entry:
        return None
    if not isinstance(entry["engines"], list):
        raise TypeError(f"{entry['engines']!r:.30} is not a list of engines")
    return tuple(map(_text, entry["engines"]))


def _read_finding(entry: _Unchecked) -> Finding:
    texts = {f.name: _text(entry.get(f.name, "")) for f in fields(Finding) if f.name != "engines"}
    finding = replace(Finding(**texts, engines=_read_engines(entry)), verdict=_read_verdict(entry))
    counts = (finding.digits, finding.required) if finding.digits else ()
    are_counts = all(text.isdecimal() and len(text) <= _LONGEST_COUNT for text in counts)
    if finding.verdict not in VERDICTS or not are_counts or not _RIGHT_DIGITS.fullmatch(finding.right_digits):
        raise ValueError(f"the finding at {finding.point!r:.40} has no valid verdict or digits")
    return finding


def _read_outcome(entry: _Unchecked) -> Outcome:
    id, paper, statement = (_text(entry[key]) for key in ("id", "paper", "statement"))
    outcome = Outcome(id, paper, statement, [*map(_read_finding, entry["findings"])])
    verdict = _read_verdict(entry)
    if verdict not in VERDICTS:
        raise ValueError(f"{outcome.id} has no valid verdict")
    if VERDICTS.index(verdict) > VERDICTS.index(outcome.verdict):
        # The file gives the check a worse verdict than any of its findings, and the worse one is believed.
        outcome.findings.append(Finding(verdict, point="as a whole"))
    return outcome


def _read_table(entry: _Unchecked) -> Table:
    table = Table(
        [*map(_text, entry["header"])],
        [[*map(_text, row)] for row in entry["rows"]],
        entry["above"],
        entry["below"],
    )
    if not table.header:
        raise ValueError("a table has no header")
    # This raises if a row is longer or shorter than the header.
    table.records()
    return table


def _read_settings(entry: _Unchecked) -> Settings:
    only = tuple(map(_text, entry["only"]))
    suite = _text(entry.get("suite", ""))
    return Settings(int(entry["dps"]), _text(entry["engine"]), bool(entry["full"]), only, suite)


def _check_schema(schema: object, name: str | Path) -> None:
    """Refuse the file of this name, unless its schema is the one that this release writes."""
    if isinstance(schema, str) and schema.startswith(_SCHEMA_PREFIX):
        number = schema.removeprefix(_SCHEMA_PREFIX)
        if number == str(_SCHEMA_VERSION):
            return
        if number.isdecimal() and number.strip("0"):
            raise InputError(
                f"{name} has the schema {schema}, newer than this release reads; upgrade precision-fapt"
            )
    raise InputError(f"{name} is not a results file of fapt validate: its schema is {schema!r:.50}")


def parsed_json(content: bytes, name: str | Path) -> Any:
    """The document in the file of this name."""
    try:
        return json.loads(content)
    except (ValueError, RecursionError) as failure:
        raise InputError(f"{name} is truncated or is not JSON: {failure}") from None


def read_results(name: str | Path) -> Results:
    """Read a results file of this or an earlier release. Any other file is an `InputError`."""
    return results_of(parsed_json(read_bytes(name), name), name)


def results_of(content: Any, name: str | Path) -> Results:
    """The results in the document of a file."""
    _check_schema(content.get("schema") if isinstance(content, dict) else None, name)
    try:
        settings = _read_settings(content["settings"])
        tables = {id: _read_table(table) for id, table in content["tables"].items()}
        return Results(settings, dict(content["versions"]), [*map(_read_outcome, content["checks"])], tables)
    except KeyError as failure:
        raise InputError(f"{name} is damaged: the field {failure} is missing") from None
    except (TypeError, ValueError, AttributeError) as failure:
        raise InputError(f"{name} is damaged: {failure}") from None
