from dataclasses import replace
from pathlib import Path

import pytest

from precision_fapt.output.tables import markdown_text
from precision_fapt.suite import pages
from precision_fapt.suite.findings import Finding
from precision_fapt.suite.registry import load
from precision_fapt.suite.results import Run, read_results
from precision_fapt_validation.report import conclusions, layout

load()
PATH = Path(__file__).parents[2] / "reports/results.json"
RESULTS = read_results(PATH)


@pytest.fixture(autouse=True)
def no_drawing(monkeypatch):
    """These tests read the words, and drawing would take most of their time."""
    monkeypatch.setattr(layout, "draw", lambda panels: b"<svg/>")


def changed(id, change):
    checks = [replace(c, findings=change(c.findings)) if c.id == id else c for c in RESULTS.checks]
    return replace(RESULTS, checks=checks)


def test_the_opening_follows_the_run():
    fewer = changed("contours/gap", lambda found: found[:1])
    assert "confirmed at 1 point." in conclusions.opening(fewer)[1]


def test_the_opening_is_said_once():
    page = pages.markdown(layout.page(Run(RESULTS, {})))
    assert [page.count(markdown_text(sentence)) for sentence in conclusions.opening(RESULTS)][:4] == [1] * 4


@pytest.mark.parametrize("id", ["contours/cancellation", "certified/cancellation"])
def test_a_failure_comes_first_and_withdraws_its_claim(id):
    failed = changed(id, lambda found: [*found, Finding("fail", point="<b>")])
    assert f"Trust nothing here that rests on {id}." in conclusions.headline(failed)
    assert "central claim holds" in " ".join(conclusions.opening(RESULTS))
    assert "central claim holds" not in " ".join(conclusions.opening(failed))
    assert "&lt;b&gt;" in pages.html(layout.page(Run(failed, {}))).decode()


def test_any_one_check_makes_a_report_that_claims_no_more():
    for outcome in RESULTS.checks:
        alone = replace(RESULTS, checks=[outcome], tables={})
        page = pages.markdown(layout.page(Run(alone, {})))
        assert "passes its 1 check." in page
        assert ("That is computed" in page) == (
            outcome.id in ("contours/cancellation", "contours/precisions")
        )
        assert ("this run examines" in page) == outcome.id.startswith(conclusions.AUDITS)
