"""The report on another code, for a reader who has never heard of us."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from precision_fapt.crosscheck.diagnosis import summary
from precision_fapt.crosscheck.grading.digits_plot import digits_plot
from precision_fapt.errors import InputError, PrecisionError
from precision_fapt.output.plots import draw
from precision_fapt.output.tables import Table, assignments
from precision_fapt.own_checks.examination import Examination, claim_words, fingerprint
from precision_fapt.own_checks.findings import findings_of
from precision_fapt.quantities.doubts import doubts
from precision_fapt.suite import pages
from precision_fapt.suite.layout import Figure, Heading, Listing, Page, Paragraph, Part, Section, Verbatim
from precision_fapt.suite.results import Outcome, Results, Run, Settings, library_versions
from precision_fapt.suite.summaries import counted

_WHAT_THIS_IS = (
    "Each check holds the numbers of a code for analytic QCD against reference values, which precision-fapt {version} "
    "computes to more digits than the code has. The definitions are those of Bakulev, Mikhailov and Stefanis, "
    "arXiv:1004.4125."
)
_HOW_TO_READ = (
    "Right digits are -log10 of the relative error, up to the digits that the code prints, and up to 15 for a double. "
    "A row passes if it is within the tolerance, or if its rounding or a stated error explains the rest."
)
_PLOT = "The right digits of each row. The black line is the most that the rounding of its numbers allows."
_WORST_ROWS = "The worst rows. Theirs is the value of the code that is checked, and ours the reference."
#: The curve of the digits that rounding allows has so many points, each of which costs three of our values.
_CURVE_POINTS = 30


def verdict_sentence(results: Results) -> str:
    """PASS or FAIL, with the number of checks."""
    count, failed = len(results.checks), len(results.failed)
    if count == 1:
        return "FAIL: the check fails." if failed else "PASS: the check passes."
    if failed:
        return f"FAIL: {failed} of {count} checks {'fails' if failed == 1 else 'fail'}."
    return f"PASS: all {counted(count, 'check')} pass."


def checks_table(results: Results) -> Table:
    """A row for each check, with the right digits of its worst row."""
    rows = [
        [
            check.id,
            check.verdict,
            check.findings[0].right_digits or "not run",
            check.findings[0].required,
            check.statement,
        ]
        for check in results.checks
    ]
    return Table(["check", "verdict", "right digits", "asked for", "claim"], rows)


def _sentences(lines: Sequence[str]) -> Iterator[Part]:
    """The closing lines of a command. A ladder, and the output of a program, keep their layout."""
    laid_out: list[str] = []
    for line in [*lines, ""]:
        if line.startswith(" ") or line.partition(". ")[0].isdecimal():
            laid_out.append(line)
            continue
        if laid_out:
            yield Verbatim(laid_out)
            laid_out = []
        lead, colon, words = line.partition(": ")
        if lead.endswith((" under", "Closest", " as")):
            yield from (Paragraph(lead + colon.strip()), Verbatim([words]))
        elif line:
            yield Paragraph(line)


def parts_of(id: str, examination: Examination) -> list[Part]:
    """What the report shows of a check that has been run."""
    grading = examination.grading
    parts = list(_sentences(examination.lines))
    parts += (Paragraph(f"Warning: {doubt.text}.") for doubt in doubts(grading.claims.requests))
    # Some tables have no real input to draw against.
    with suppress(InputError, PrecisionError):
        svg = draw([digits_plot(grading, _CURVE_POINTS)]).decode()
        # An id may hold anything, and a file name may not.
        parts.append(Figure(f"check-{fingerprint(id.encode(errors='replace'))[:12]}", svg, caption=_PLOT))
    worst = summary.worst(grading, summary.readable)
    worst_rows = [[*row[:-1], row[-1].lower()] for row in worst.rows]
    conventions = summary.rows_table(grading, [], summary.readable).above
    return [
        *parts,
        Listing(Table(worst.header, worst_rows), caption=_WORST_ROWS),
        Heading("Conventions", is_minor=True),
        Verbatim(conventions),
    ]


def how_to_repeat(command: str, files: Mapping[str, str]) -> list[Part]:
    """The command of a check, and its files with their hashes."""
    parts: list[Part] = [Heading("To repeat it", is_minor=True), Verbatim([command])]
    if files:
        parts.append(Listing(Table(["file", "SHA-256"], [*files.items()])))
    return parts


def _of_check(outcome: Outcome, parts: Sequence[Part]) -> Iterator[Part]:
    yield Heading(f"{outcome.id}: {outcome.verdict.upper()}")
    yield Paragraph(f"The claim: {outcome.statement}.")
    yield from parts or [Paragraph(outcome.findings[0].note)]


def page(title: str, suite_file: Mapping[str, str], run: Run) -> Page:
    """The whole report. ``suite_file`` has the name and the hash of the file of the suite, if there is one."""
    results = run.results
    versions = results.versions
    sections = [Section("Summary", "", [Listing(checks_table(results)), Paragraph(_HOW_TO_READ)])]
    headline = verdict_sentence(results)
    if run.changes is not None:
        (verdict,) = run.changes.below
        headline = f"{headline} {verdict}"
        listing = Listing(run.changes) if run.changes.rows else Paragraph(verdict)
        sections.append(Section("Since the baseline", "", [listing]))
    details = [
        part for outcome in results.checks for part in _of_check(outcome, run.parts.get(outcome.id, ()))
    ]
    sections.append(Section("The checks", "", details))
    made_by = [f"The suite is {name}, with the SHA-256 {digest}." for name, digest in suite_file.items()]
    if suite_file:
        made_by.append(
            f"This report is that of fapt validate {results.settings.options}, run in the folder of the suite."
        )
    made_by.append(f"Versions: {assignments(versions)}.")
    opening = [_WHAT_THIS_IS.format(version=versions["precision-fapt"])]
    return Page(
        title, headline, bool(results.failed) or run.has_regressed, opening, sections, " ".join(made_by)
    )


def report_of_one(
    examination: Examination, code: str, command: Sequence[str], files: Mapping[str, str], folder: Path
) -> dict[Path, str | bytes]:
    """The files of a report on the one check of `fapt compare` or `fapt hunt`, whose id is its quantity."""
    grading = examination.grading
    id = grading.claims.rows[0].quantity
    statement = claim_words(code, grading.claims.settings[0].question, "", grading.standard.rtol)
    outcome = Outcome(id, "", statement, findings_of(examination))
    settings = Settings(grading.standard.dps, grading.standard.engine, suite=f"fapt {command[0]}")
    results = Results(settings, library_versions(), [outcome], {})
    parts = [*parts_of(id, examination), *how_to_repeat(f"fapt {shlex.join(command)}", files)]
    layout = page(f"Cross-check of {code}", {}, Run(results, {}, {id: parts}))
    return pages.report_files(layout, results, folder, "results.json")
