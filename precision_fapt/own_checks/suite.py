"""The user's checks as a `Suite`, which the runner takes as it takes ours."""

from functools import lru_cache, partial
from pathlib import Path

from precision_fapt.errors import InputError, PrecisionError, located
from precision_fapt.output.files import read_bytes
from precision_fapt.own_checks import report
from precision_fapt.own_checks.examination import (
    command,
    examine,
    files_of,
    fingerprint,
    fingerprints,
    statement,
)
from precision_fapt.own_checks.findings import findings_of, not_run
from precision_fapt.own_checks.suite_file import OwnCheck, read_suite
from precision_fapt.suite.layout import Paragraph, Part
from precision_fapt.suite.registry import Check, Illustrated, Keywords, Suite, SuiteLoader
from precision_fapt.suite.results import Settings


def _perform(check: OwnCheck, path: Path, point: Keywords) -> Illustrated:
    """Run one check. Whatever stops it is its own failure."""
    settings = Settings(point["dps"], point["engine"], suite=path.name)
    files = fingerprints(files_of(check), path.parent)
    parts: list[Part]
    try:
        examination = examine(check, path.parent, settings)
        findings = findings_of(examination)
        parts = report.parts_of(check.id, examination)
    except (InputError, PrecisionError) as failure:
        reason = f"It could not be run: {failure}."
        findings = not_run(reason)
        parts = [Paragraph(reason)]
    return Illustrated(findings, [*parts, *report.how_to_repeat(command(check, settings), files)])


def _suite_of(content: bytes, path: Path) -> Suite:
    title, checks = read_suite(content)
    return Suite(
        {c.id: Check(c.id, "", statement(c), partial(_perform, c, path), [{}], []) for c in checks},
        {},
        partial(report.page, title or f"Cross-checks of {path.name}", {path.name: fingerprint(content)}),
    )


@lru_cache(maxsize=4)
def _loaded(path: Path, digest: str) -> Suite:
    """The suite whose file has this hash. A worker reads the file for itself."""
    content = read_bytes(path)
    if fingerprint(content) != digest:
        raise InputError("it has changed during the run")
    return _suite_of(content, path)


def suite_loader(name: Path) -> SuiteLoader:
    """What loads the suite in a file. A slip in the file is refused here."""
    # Not resolved: what a link names is relative to the link.
    path = name.absolute()
    if path.exists() and not path.is_file():
        raise InputError(f"{name} is not a regular file")
    loader = partial(_loaded, path, fingerprint(read_bytes(name)))
    try:
        loader()
    except InputError as failure:
        raise located(failure, str(name)) from None
    return loader
