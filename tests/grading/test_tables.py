"""Small tables of every kind that people bring. cases.txt says what each must give."""

import json
import shlex
from pathlib import Path

import pytest

TABLES = Path(__file__).parents[1] / "data/tables"
CASES = [shlex.split(line, comments=True) for line in (TABLES / "cases.txt").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("case", [case for case in CASES if case], ids=lambda case: case[1])
def test_the_verdict_is_true(fapt, case):
    outcome, name, *arguments = case
    result = fapt("compare --format json", TABLES / name, *arguments)
    assert result.status in {"passes": [0], "not-blamed": [0, 2]}.get(outcome, [1]), result.err
    if result.status == 1:
        found = json.loads(result.out)
        assert (
            bool(found["rerun"])
            == bool(found["diagnoses"])
            == (outcome == "explained")
            != bool(found["pattern"])
        )
        assert outcome == "unexplained" or fapt("", *found["rerun"]).status == 0


def test_the_last_line_claims_only_what_was_tested(fapt):
    out = fapt("compare", TABLES / "one-digit.csv", "euclidean", "--rtol", "1e-12").out
    assert "agrees to the one digit that it has" in out.splitlines()[-1]
    assert "1e-12" not in out.splitlines()[-1] and "Worst rows" not in out
