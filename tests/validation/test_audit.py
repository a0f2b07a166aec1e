"""The audit, as the report and docs/errata.md tell it, against a fresh run."""

import json
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from precision_fapt import higgs_width, minkowski
from precision_fapt.suite import diff, pages
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.junit import junit
from precision_fapt.suite.results import Run, Settings, document, read_results
from precision_fapt.suite.runner import run
from precision_fapt_validation.report import conclusions, layout
from precision_fapt_validation.report.conclusions import KINDS

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/errata.md").read_text(encoding="utf-8")
FAST = {"dps": 6, "engine": "flint"}


@pytest.fixture(scope="module")
def results():
    """At one digit, where a misprint of a few percent must still be one."""
    return run(Settings(dps=1, engine="flint", only=conclusions.AUDITS)).results


def changed(results, id, change):
    checks = [replace(c, findings=change(c.findings)) if c.id == id else c for c in results.checks]
    return replace(results, checks=checks)


def test_each_finding_that_stands_out_has_one_cause_and_each_cause_one_kind(results):
    entries = conclusions.entries(results)
    told = [finding for entry in entries for finding in entry.findings]
    assert not results.failed
    assert sorted(map(id, told)) == sorted(id(finding) for _, finding in conclusions.audited(results, *KINDS))
    assert [entry.cause for entry in entries] == conclusions.CAUSES


def test_the_manual_has_the_counts_and_the_entries_of_the_run(results):
    entries = conclusions.entries(results)
    total, reproduced = (len(conclusions.audited(results, "pass", *kinds)) for kinds in (KINDS, ()))
    assert f"examines {total} printed numbers and formulas, and reproduces {reproduced} " in PAGE
    for kind, words in KINDS.items():
        own = [entry for entry in entries if entry.kind == kind]
        counts = f"| {len(conclusions.audited(results, kind))} | {len(own)} |"
        assert re.search(rf"^\| \[{words}\]\S+ {re.escape(counts)}$", PAGE, re.MULTILINE)
        section = PAGE.partition(f"\n## {words.capitalize()}\n")[2].partition("\n## ")[0]
        rows = re.findall(r"^\| (\d+) \| (.*?) \|", section, re.MULTILINE)
        assert rows == [(str(entry.number), entry.cause.where) for entry in own]


def test_each_corrected_width_follows_from_the_inputs_beside_it(results):
    rows = list(results.tables["audit/masses/widths"].records())
    assert rows
    for row in rows:
        assert f"| {' | '.join(row.values())} |" in PAGE
        mass, lambda3 = re.findall(r"= ([\d.]+)", row["inputs"])
        loops = 1 if "one loop" in row["inputs"] else 2
        width = higgs_width(125, mass=mass, lambda3=Fraction(lambda3) / 1000, loops=loops, **FAST)
        assert f"{1000 * float(width):.2f}" == row["corrected width"]
    assert "Λ3 = 201 MeV at one loop, the width should be 2.95 MeV" in conclusions.gravest(results)[0]


def test_the_ranges_of_lambda_that_the_manual_gives():
    def is_allowed(scale):
        at_z = {"Q": "91.1876", "nf": "global", "loops": 2, "lambda3": scale, "norm": "alpha_s/pi", **FAST}
        return round(float(1 + minkowski(**at_z) + 1.4097 * minkowski(nu=2, **at_z)), 3) == 1.039

    def is_as_printed(scale):
        ratio = float(higgs_width(125, loops=2, lambda3=scale, **FAST) / higgs_width(125, **FAST))
        return [round(100 * (1 - x)) for x in (ratio, ratio * (8.53 / 8.22) ** 2)] == [5, -2]

    for holds, words in ((is_allowed, "allows"), (is_as_printed, "appear from")):
        low, high = map(int, re.search(rf"{words} (\d+) to (\d+) MeV", PAGE).groups())
        assert [holds(Fraction(x, 1000)) for x in (low - 1, low, high, high + 1)] == [
            False,
            True,
            True,
            False,
        ]


def test_the_file_keeps_to_the_released_verdicts_and_reads_back(results, tmp_path):
    content = document(results)
    stored = {(f["verdict"], f.get("kind")) for check in content["checks"] for f in check["findings"]}
    plain = {(verdict, None) for verdict in ("pass", "quoted", "erratum", "unreproduced")}
    assert stored == plain | {("pass", "misread"), ("unreproduced", "explained")}
    (tmp_path / "results.json").write_text(json.dumps(content))
    assert read_results(tmp_path / "results.json").checks == results.checks


def test_a_verdict_that_is_softened_is_no_regression_and_the_reverse_is(results):
    harsh = results
    for check in results.checks:
        harsh = changed(
            harsh,
            check.id,
            lambda found: [
                replace(f, verdict="erratum") if f.verdict in ("misread", "explained") else f for f in found
            ],
        )
    softened = diff.compare_runs(harsh, results)
    assert {change.kind for change in softened} == {"better verdict"}
    assert {change.kind for change in diff.compare_runs(results, harsh)} == {"worse verdict"}
    suite = ElementTree.fromstring(junit(results, softened)).find("testsuite")
    assert (
        suite.get("failures") == "0"
        and suite.find("testcase[@name='errata/eq-b2']/system-out").text == "misread"
    )


def test_a_failure_withdraws_what_rests_on_it(results):
    failed = changed(results, "audit/masses", lambda found: [*found, Finding("fail")])
    assert len(conclusions.opening(results)) == 2 and conclusions.opening(failed) == []


def test_the_page_names_the_paper_and_typesets_offline(results):
    page = pages.html(layout.page(Run(results, {}))).decode()
    assert "Stefanis" in page and "<mfrac>" in page and "$" not in page
    assert re.findall(r'(?:src|href)="(http[^"]*)', page) == ["https://arxiv.org/abs/1004.4125"]
