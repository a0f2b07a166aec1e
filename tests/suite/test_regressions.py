import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from precision_fapt.suite import registry
from precision_fapt.suite.findings import holds

QUICK = "validate --jobs 1 --only images/elementary --only coupling/lambert"
RESULTS = Path("reports/results.json")


def edited(change, name="old.json"):
    document = json.loads(RESULTS.read_text())
    change(document)
    Path(name).write_text(json.dumps(document))
    return name


def move_a_digit(document):
    finding = document["checks"][0]["findings"][1]
    finding["value"] = (
        finding["value"][:20] + str((int(finding["value"][20]) + 5) % 10) + finding["value"][21:]
    )


def test_the_bytes_do_not_depend_on_the_jobs(fapt):
    only = "--only contours/one-loop --only figure-1 --only convergence/adler --only audit/table-4 --dps 12"
    assert [fapt(f"validate {only} --jobs {jobs} --out run{jobs}").status for jobs in (1, 2)] == [0, 0]
    first, second = ({p.name: p.read_bytes() for p in Path(out).rglob("*.*")} for out in ("run1", "run2"))
    assert first == second
    assert sorted(first) == [
        "agreement.svg",
        "figure-1.svg",
        "overview.svg",
        "report.html",
        "report.md",
        "results.json",
    ]


def test_other_precisions_and_engines_compare_on_common_digits(fapt):
    fapt(QUICK)
    for other in ("--dps 12 --engine flint", "--dps 60"):
        result = fapt(f"{QUICK} {other} --out other --baseline {RESULTS}")
        assert (result.status, "nothing moved" in result.out) == (0, True)


@pytest.mark.parametrize(
    ("change", "kind", "status"),
    [
        (move_a_digit, "moved", 1),
        (lambda d: d["checks"].pop(), "gone", 1),
        (lambda d: d["checks"][0]["findings"].pop(), "gone", 1),
        (lambda d: d["checks"][0]["findings"][0].update(verdict="unreproduced"), "worse verdict", 1),
        (lambda d: d["checks"][0].update(verdict="fail"), "worse verdict", 1),
        (lambda d: d["checks"][0]["findings"][0].update(digits="31"), "lost accuracy", 0),
        (lambda d: d["checks"].append(d["checks"][0] | {"id": "coupling/lambert-2"}), "added", 0),
    ],
)
def test_each_kind_of_change(fapt, change, kind, status):
    fapt(QUICK)
    result = fapt(f"diff {RESULTS} {edited(change)} --format json")
    assert (result.status, [c["kind"] for c in json.loads(result.out)["changes"]]) == (status, [kind])


def test_a_move_is_counted_in_digits(fapt):
    fapt(QUICK)
    assert "agrees to 18 of 30 digits" in fapt(f"diff {edited(move_a_digit)} {RESULTS}").out


def test_only_makes_no_check_vanish_and_keeps_the_baseline(fapt):
    fapt(QUICK)
    before = RESULTS.read_bytes()
    assert fapt(f"validate --jobs 1 --only images/elementary --baseline {RESULTS}").status == 0
    assert RESULTS.read_bytes() == before


def test_a_failing_run_does_not_replace_its_baseline(fapt):
    fapt(QUICK)
    before = Path(edited(move_a_digit, RESULTS)).read_bytes()
    assert fapt(f"{QUICK} --baseline {RESULTS} --junit junit.xml").status == 1
    assert RESULTS.read_bytes() == before != Path("reports/results.new.json").read_bytes()
    cases = list(ElementTree.parse("junit.xml").iter("testcase"))
    assert sorted(case.get("name") for case in cases) == ["coupling/lambert-w", "images/elementary"]
    assert [len(case) for case in cases] == [1, 0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.update(schema="precision-fapt/results/2"), "newer"),
        (lambda d: d.update(schema="precision-fapt/values/1"), "not a results file"),
        (lambda d: d.pop("checks"), "damaged"),
        (lambda d: d["checks"][0]["findings"][0].pop("required"), "damaged"),
        (lambda d: d["checks"][0]["findings"][0].update(value=0.5), "damaged"),
    ],
)
def test_an_unreadable_baseline_is_refused_before_any_work(fapt, change, message):
    fapt(QUICK)
    result = fapt(f"{QUICK} --out untouched --baseline {edited(change)}")
    assert (result.status, message in result.err, Path("untouched").exists()) == (2, True, False)


def test_a_truncated_file(fapt):
    fapt(QUICK)
    Path("cut.json").write_bytes(RESULTS.read_bytes()[:900])
    assert "truncated" in fapt(f"diff cut.json {RESULTS}").err


def test_a_check_that_raises_fails_first_and_its_text_stays_text(fapt, monkeypatch):
    registry.load()
    monkeypatch.setitem(
        registry.CHECKS,
        "mine/raises",
        registry.Check("mine/raises", "", "", lambda _: int("<script>\0"), [{}], []),
    )
    monkeypatch.setitem(
        registry.CHECKS, "mine/holds", registry.Check("mine/holds", "", "", lambda _: holds(True), [{}], [])
    )
    assert fapt("validate --jobs 1 --only mine/ --junit junit.xml").status == 1
    page = Path("reports/report.html").read_text()
    assert "<script>" not in page and page.index("&lt;script&gt;") < page.index("mine/holds")
    assert ElementTree.parse("junit.xml").find("testsuite").get("failures") == "1"


def test_comparing_nothing_is_no_pass(fapt):
    fapt(QUICK)
    assert fapt(f"validate --jobs 1 --only audit/table-1 --out other --baseline {RESULTS}").status == 2


@pytest.mark.parametrize(
    "change", [lambda d: d["tables"].clear(), lambda d: d["tables"]["convergence/adler"]["rows"].pop()]
)
def test_a_table_that_shrinks_is_a_regression(fapt, change):
    fapt(f"{QUICK} --only convergence/adler --dps 5 --engine flint")
    assert fapt(f"diff {RESULTS} {edited(change)}").status == 1


def test_junit_overwrites_no_results(fapt):
    fapt(QUICK)
    for line in (f"{QUICK} --junit {RESULTS}", f"diff {RESULTS} {RESULTS} --junit {RESULTS}"):
        assert fapt(line).status == 2
    assert json.loads(RESULTS.read_text())["verdict"] == "pass"
