"""Files that a release wrote must open in every later one. The samples are never regenerated."""

import json
from pathlib import Path

import pytest

from precision_fapt.output.tables import as_json
from precision_fapt.suite.results import document, read_results

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests/data/format-1"


def test_stored_results_open_whole():
    text = (STORED / "results.json").read_text()
    assert json.loads(as_json(document(read_results(STORED / "results.json")))) == json.loads(text)


def test_stored_results_serve_as_a_baseline(fapt):
    result = fapt("validate --jobs 1 --only images/elementary --baseline", STORED / "results.json")
    assert (result.status, "Checks in both: 1." in result.out) == (0, True)


@pytest.mark.parametrize("name", ["values.csv", "values.json"])
def test_stored_tables_read_back(fapt, name):
    assert "0 of 4 outside tolerance" in fapt("compare --rtol 1e-29", STORED / name).out


def shape(value):
    """The keys of a JSON document, all the way down."""
    if isinstance(value, dict):
        return {(key, *rest) for key, item in value.items() for rest in {(), *shape(item)}}
    return set().union(*map(shape, value)) if isinstance(value, list) else set()


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("values", "eval euclidean --L -1,2 --nu 24/23 --nf 5 --loops 1,2 --certify"),
        ("contours", "contours --L -1 --nu 0.5 --dps 8"),
        ("convergence", "converge sum --L 5 --space minkowski --max-order 2 --dps 8"),
        ("schemes", "schemes --series 1,2 --alpha-s 0.2 --dps 8"),
        ("comparison", "compare values.csv"),
    ],
)
def test_todays_json_has_every_stored_field(fapt, monkeypatch, name, line):
    monkeypatch.chdir(STORED)
    stored, today = (
        json.loads(Path(f"{name}.json").read_text()),
        json.loads(fapt(f"{line} --format json").out),
    )
    assert stored["schema"] == today["schema"]
    assert shape(stored) <= shape(today)


@pytest.mark.parametrize("name", ["euclidean", "minkowski", "coupling"])
def test_the_committed_reference_tables_are_current(fapt, name):
    assert fapt("compare --rtol 1e-49 --engine flint", ROOT / f"reports/reference/{name}.csv").status == 0


def test_the_committed_reports_are_whole_and_small():
    results = read_results(ROOT / "reports/results.json")
    assert not results.failed and not results.settings.only
    assert sum(path.stat().st_size for path in (ROOT / "reports").rglob("*")) < 3_000_000
