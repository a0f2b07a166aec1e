import json
from dataclasses import replace
from pathlib import Path

import pytest

from precision_fapt.suite import diff
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.results import read_results

PATH = Path(__file__).parents[2] / "reports/results.json"
RESULTS = read_results(PATH)


def changed(id, change):
    checks = [replace(c, findings=change(c.findings)) if c.id == id else c for c in RESULTS.checks]
    return replace(RESULTS, checks=checks)


def test_a_check_that_no_longer_raises_is_no_regression():
    def raising(found):
        return [Finding("fail", note="raised ValueError: x", point=found[0].point.rpartition(", ")[0])]

    broken = changed("images/elementary", raising)
    assert not diff.regressed(diff.compare_runs(broken, RESULTS))
    assert diff.regressed(diff.compare_runs(RESULTS, broken))


@pytest.mark.parametrize(("value", "has_moved"), [("9.16786e-13", False), ("9.16786e-6", True)])
def test_only_a_residue_of_rounding_is_the_same_as_zero(value, has_moved):
    before, after = (changed("audit/bounds", lambda _, x=x: [Finding("pass", x, "10")]) for x in (value, "0"))
    assert diff.regressed(diff.compare_runs(before, after)) == has_moved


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
