import csv
import json
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

from precision_fapt.numerics.exact import gaussian
from precision_fapt_validation.checks.images import REFERENCE_VALUES


@pytest.mark.parametrize("arguments", REFERENCE_VALUES)
def test_the_reference_values_to_thirty_digits(fapt, arguments):
    (row,) = json.loads(fapt("eval --format json", *shlex.split(arguments)).out)["results"]
    truth = gaussian(REFERENCE_VALUES[arguments])
    size = abs(truth.real) + abs(truth.imag)
    miss = abs(Fraction(row["value"]) - truth.real) + abs(Fraction(row.get("imag", 0)) - truth.imag)
    assert miss <= Fraction(row["error"]) + size / 10**35
    assert Fraction(row["error"]) < size * Fraction("6e-30")


def test_json_has_the_promised_shape(fapt):
    document = json.loads(fapt("eval coupling --L 1-2i --dps 4 --certify --format json").out)
    (row,) = document["results"]
    assert document["schema"] == "precision-fapt/values/1"
    assert (row["value"], row["imag"], row["certified"]) == ("0.2000", "0.4000", True)
    assert row["inputs"] == {"L": "1-2i", "nf": "3", "loops": "1", "norm": "a"}


def test_a_grid_is_exact_and_the_same_with_more_jobs(fapt):
    one, two = (
        fapt(f"eval euclidean --L 0:1:4 --loops 1,2 --dps 12 --format csv --jobs {jobs}").out
        for jobs in (1, 2)
    )
    assert one == two
    assert [row["L"] for row in csv.DictReader(one.splitlines())] == ["0", "1/3", "2/3", "1"] * 2


@pytest.mark.parametrize("form", ["table", "csv", "json", "markdown", "latex"])
@pytest.mark.parametrize(
    "command", ["eval gamma2", "contours", "converge sum --max-order 2 --space minkowski"]
)
def test_every_format_states_its_conventions(fapt, command, form):
    result = fapt(f"{command} --L 3 --norm alpha_s/pi --dps 6 --engine flint --format {form}")
    assert (result.status, result.err) == (0, "")
    assert "alpha_s/pi" in result.out and "loops" in result.out


@pytest.mark.parametrize("extra", ["", "--certify"])
def test_contours_show_the_cancellation_and_the_gap(fapt, extra):
    left, right = json.loads(fapt(f"contours --L -2,3 --format json {extra}").out)["results"]
    assert (Fraction(left["gap"]), Fraction(left["sum"]), left["holds"]) == (1, -1, True)
    assert (right["sum"], right["gap"], int(right["digits_cancelled"]) > 30) == ("0", "0", True)


def test_converge_says_where_the_series_diverges(fapt):
    out = fapt("converge higgs-width --mh 125 --max-order 40").out
    assert "from N = 7 to 18" in out and "passes 100% at N = 30" in out


@pytest.mark.parametrize(
    "command", ["", "validate", "eval", "contours", "converge", "compare", "hunt", "diff", "study"]
)
def test_help_has_an_example(fapt, command):
    result = fapt(f"{command} --help")
    assert result.status == 0
    assert f"fapt {command}" in result.out.partition("Example:")[2]


def test_the_list_of_checks_writes_nothing(fapt):
    assert "contours/cancellation" in fapt("validate --list").out
    assert not list(Path().iterdir())


@pytest.mark.parametrize("jobs", [1, 2])
def test_rows_before_a_refusal_are_not_lost(fapt, jobs):
    result = fapt(f"eval coupling --L 2,1,0,-1 --format csv --jobs {jobs}")
    assert (result.status, len(result.out.splitlines())) == (2, 3)
    assert "at L = 0" in result.err
