import json
import re
from dataclasses import replace
from pathlib import Path

from precision_fapt.suite import conclusions, pages
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.registry import load
from precision_fapt.suite.results import read_results
from precision_fapt.suite.runner import Run

load()
PATH = Path(__file__).parents[2] / "reports/results.json"
RESULTS = read_results(PATH)


def changed(id, change):
    checks = [replace(c, findings=change(c.findings)) if c.id == id else c for c in RESULTS.checks]
    return replace(RESULTS, checks=checks)


def test_each_erratum_has_one_cause():
    told = [finding for _, findings in conclusions.causes(RESULTS) for finding in findings]
    assert sorted(map(id, told)) == sorted(
        id(finding) for _, finding in conclusions.audited(RESULTS, "erratum")
    )


def test_the_opening_follows_the_run():
    assert len(conclusions.opening(RESULTS)) == 6 and "19% at one loop" in conclusions.opening(RESULTS)[4]
    lighter = changed(
        "audit/masses",
        lambda found: [replace(f, value="17.06") if f.reference == "8.53" else f for f in found],
    )
    assert "75% at one loop" in conclusions.opening(lighter)[4]


def test_a_failure_comes_first_and_withdraws_its_claim():
    failed = changed("contours/cancellation", lambda found: [*found, Finding("fail", point="<b>")])
    text = " ".join(conclusions.opening(failed))
    assert text.startswith("Trust nothing") and "central claim holds" not in text
    assert "&lt;b&gt;" in pages.html(Run(failed, {}))


def test_the_page_names_the_paper_and_typesets_offline():
    page = pages.html(Run(RESULTS, {}))
    assert "Stefanis" in page and "<mfrac>" in page and "$" not in page
    assert re.findall(r'(?:src|href)="(http[^"]*)', page) == ["https://arxiv.org/abs/1004.4125"]


def test_a_quoted_number_that_is_now_computed_is_no_regression(fapt):
    document = json.loads(PATH.read_text(encoding="utf-8"))
    table = next(check for check in document["checks"] if check["id"] == "audit/table-3")
    for finding in table["findings"]:
        if "PMS" in finding["point"]:
            finding.update(verdict="quoted", value="")
    table["verdict"] = "erratum"
    Path("old.json").write_text(json.dumps(document))
    assert fapt("diff old.json", PATH).status == 0
    assert fapt("diff", PATH, "old.json").status == 1
