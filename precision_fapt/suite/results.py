"""The results of a run, and their file."""

import json
import platform
from collections import Counter
from dataclasses import asdict, dataclass, fields
from importlib.metadata import version
from pathlib import Path
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.output.files import read_bytes
from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import VERDICTS, Finding

_FAMILY, _VERSION = "precision-fapt/results/", 1


@dataclass(frozen=True)
class Settings:
    """What was asked of a run. The number of jobs changes nothing, so it is not here."""

    dps: int = 30
    engine: str = "mpmath"
    full: bool = False
    only: tuple[str, ...] = ()


@dataclass(frozen=True)
class Outcome:
    """One check with all its findings."""

    id: str
    paper: str
    statement: str
    findings: list[Finding]

    @property
    def verdict(self) -> str:
        """The worst one; quoted numbers count only where there is nothing else."""
        verdicts = {finding.verdict for finding in self.findings}
        return max(verdicts - {"quoted"} or verdicts or {"fail"}, key=VERDICTS.index)

    @property
    def digits(self) -> str:
        """The least agreement, and what was required there; empty if nothing was compared by digits."""
        measured = [finding for finding in self.findings if finding.digits]
        worst = min(measured, key=lambda finding: int(finding.digits), default=None)
        return f"{worst.digits} ({worst.required} required)" if worst else ""


@dataclass(frozen=True)
class Results:
    """A whole run."""

    settings: Settings
    versions: dict[str, str]
    checks: list[Outcome]
    tables: dict[str, Table]

    @property
    def failed(self) -> list[Outcome]:
        return [outcome for outcome in self.checks if outcome.verdict == "fail"]

    @property
    def tally(self) -> dict[str, int]:
        """The number of findings with each verdict."""
        counts = Counter(finding.verdict for outcome in self.checks for finding in outcome.findings)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def verdict(self) -> str:
        total, failed = len(self.checks), len(self.failed)
        return f"FAIL: {failed} of {total} checks fail." if failed else f"PASS: none of {total} checks fails."

    @property
    def headline(self) -> str:
        """The verdict, and the number of findings of each kind."""
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.tally.items() if count)
        return f"{self.verdict} Findings: {counts}."


def library_versions() -> dict[str, str]:
    """The versions that a result may depend on."""
    names = ("precision-fapt", "mpmath", "gmpy2", "python-flint")
    return {name: version(name) for name in names} | {"python": platform.python_version()}


def document(results: Results) -> dict[str, Any]:
    """The content of results.json."""
    checks = [
        {
            "id": outcome.id,
            "paper": outcome.paper,
            "statement": outcome.statement,
            "verdict": outcome.verdict,
            "findings": [
                {"point": f.point} | {k: v for k, v in asdict(f).items() if v} for f in outcome.findings
            ],
        }
        for outcome in results.checks
    ]
    return {
        "schema": f"{_FAMILY}{_VERSION}",
        "versions": results.versions,
        "settings": asdict(results.settings) | {"dps": str(results.settings.dps)},
        "verdict": "fail" if results.failed else "pass",
        "checks": checks,
        "tables": {name: asdict(table) for name, table in results.tables.items()},
    }


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{value!r:.30} is not a string")
    return value


def _finding(entry: dict[str, Any]) -> Finding:
    finding = Finding(**{field.name: _text(entry.get(field.name, "")) for field in fields(Finding)})
    if finding.verdict not in VERDICTS or (
        finding.digits and not all(x.isdecimal() and len(x) < 9 for x in (finding.digits, finding.required))
    ):
        raise ValueError(f"the finding at {finding.point!r:.40} has no valid verdict or digits")
    return finding


def _outcome(entry: dict[str, Any]) -> Outcome:
    id, paper, statement = (_text(entry[key]) for key in ("id", "paper", "statement"))
    outcome = Outcome(id, paper, statement, [*map(_finding, entry["findings"])])
    if entry["verdict"] not in VERDICTS:
        raise ValueError(f"{outcome.id} has no valid verdict")
    if VERDICTS.index(entry["verdict"]) > VERDICTS.index(outcome.verdict):
        # Believe the worse of the two.
        outcome.findings.append(Finding(entry["verdict"], point="as a whole"))
    return outcome


def _table(entry: dict[str, Any]) -> Table:
    table = Table(
        [*map(_text, entry["header"])],
        [[*map(_text, row)] for row in entry["rows"]],
        entry["above"],
        entry["below"],
    )
    if not table.header:
        raise ValueError("a table has no header")
    table.records()
    return table


def read_results(name: str | Path) -> Results:
    """A results file of this or an earlier release."""
    try:
        content = json.loads(read_bytes(name))
    except InputError:
        raise
    except (ValueError, RecursionError) as failure:
        raise InputError(f"{name} is truncated or is not JSON: {failure}") from None
    schema = content.get("schema") if isinstance(content, dict) else None
    number = schema.removeprefix(_FAMILY) if isinstance(schema, str) and schema.startswith(_FAMILY) else ""
    if number != str(_VERSION):
        if number.isdecimal() and number.strip("0"):
            raise InputError(
                f"{name} has the schema {schema}, newer than this release reads; upgrade precision-fapt"
            )
        raise InputError(f"{name} is not a results file of fapt validate: its schema is {schema!r:.50}")
    try:
        given = content["settings"]
        settings = Settings(
            int(given["dps"]), _text(given["engine"]), bool(given["full"]), (*map(_text, given["only"]),)
        )
        tables = {key: _table(table) for key, table in content["tables"].items()}
        return Results(settings, dict(content["versions"]), [*map(_outcome, content["checks"])], tables)
    except KeyError as failure:
        raise InputError(f"{name} is damaged: the field {failure} is missing") from None
    except (TypeError, ValueError, AttributeError) as failure:
        raise InputError(f"{name} is damaged: {failure}") from None
