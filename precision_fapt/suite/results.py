"""The results of a run, and their file."""

import json
import platform
import shlex
from collections import Counter
from dataclasses import asdict, dataclass, fields, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.output.files import read_bytes
from precision_fapt.output.tables import Table
from precision_fapt.suite.findings import VERDICTS, Finding

_FAMILY, _VERSION = "precision-fapt/results/", 1
#: Readers of this schema know six verdicts. A finer one is stored as a ``kind``, beside the verdict that it refines.
_REFINES = {"misread": "pass", "explained": "unreproduced"}
#: The statement under which a table or a figure is listed among the checks, if it cannot be made.
BROKEN_EXHIBIT = "The exhibit can be made."


def counted(count: int, noun: str) -> str:
    """``1 point``, ``2 points``."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


@dataclass(frozen=True)
class Settings:
    """What was asked of a run. The number of jobs changes nothing, so it is not here."""

    dps: int = 30
    engine: str = "mpmath"
    full: bool = False
    only: tuple[str, ...] = ()

    @property
    def options(self) -> str:
        """As on the command line."""
        words = ["--dps", str(self.dps), "--engine", self.engine, *(["--full"] if self.full else [])]
        return shlex.join([*words, *(word for pattern in self.only for word in ("--only", pattern))])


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

    @property
    def engines(self) -> str:
        """Those that any of its findings took."""
        return ", ".join(sorted({engine for finding in self.findings for engine in finding.engines or ()}))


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
        if failed:
            return f"FAIL: our calculation fails {failed} of its {counted(total, 'check')}."
        return f"PASS: our calculation passes its {counted(total, 'check')}."

    @property
    def tallied(self) -> str:
        """The number of findings with each verdict, in words."""
        counts = ", ".join(f"{count} {verdict}" for verdict, count in self.tally.items() if count)
        return f"Findings: {counts}."

    @property
    def engines(self) -> str:
        """The number of findings that each engine computed."""
        counts = Counter(f.engines for c in self.checks for f in c.findings if f.engines is not None)
        parts = (
            f"{count} on {' and '.join(used)}" if used else f"{count} on neither"
            for used, count in sorted(counts.items(), key=lambda item: (not item[0], len(item[0]), -item[1]))
        )
        return f"Findings by engine: {', '.join(parts)}." if counts else "The engines were not recorded."


def library_versions() -> dict[str, str]:
    """The versions that a result may depend on."""
    names = ("precision-fapt", "mpmath", "gmpy2", "python-flint")
    return {name: version(name) for name in names} | {"python": platform.python_version()}


def _verdict_fields(verdict: str) -> dict[str, str]:
    return {"verdict": _REFINES[verdict], "kind": verdict} if verdict in _REFINES else {"verdict": verdict}


def _finding_fields(finding: Finding) -> dict[str, Any]:
    texts = {name: text for name, text in vars(finding).items() if text and name != "engines"}
    engines = {} if finding.engines is None else {"engines": list(finding.engines)}
    return {"point": finding.point} | texts | _verdict_fields(finding.verdict) | engines


def document(results: Results) -> dict[str, Any]:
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


def _verdict(entry: dict[str, Any]) -> str:
    verdict, kind = _text(entry["verdict"]), _text(entry.get("kind", ""))
    return kind if _REFINES.get(kind) == verdict else verdict


def _finding(entry: dict[str, Any]) -> Finding:
    texts: dict[str, Any] = {
        f.name: _text(entry.get(f.name, "")) for f in fields(Finding) if f.name != "engines"
    }
    if not isinstance(engines := entry.get("engines", []), list):
        raise TypeError(f"{engines!r:.30} is not a list of engines")
    finding = replace(
        Finding(**texts),
        verdict=_verdict(entry),
        engines=(*map(_text, engines),) if "engines" in entry else None,
    )
    if finding.verdict not in VERDICTS or (
        finding.digits and not all(x.isdecimal() and len(x) < 9 for x in (finding.digits, finding.required))
    ):
        raise ValueError(f"the finding at {finding.point!r:.40} has no valid verdict or digits")
    return finding


def _outcome(entry: dict[str, Any]) -> Outcome:
    id, paper, statement = (_text(entry[key]) for key in ("id", "paper", "statement"))
    outcome = Outcome(id, paper, statement, [*map(_finding, entry["findings"])])
    if (verdict := _verdict(entry)) not in VERDICTS:
        raise ValueError(f"{outcome.id} has no valid verdict")
    if VERDICTS.index(verdict) > VERDICTS.index(outcome.verdict):
        # Believe the worse of the two.
        outcome.findings.append(Finding(verdict, point="as a whole"))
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
