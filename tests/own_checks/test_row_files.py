"""`fapt diff` on two files of values, or two comparisons."""

import json
import math
from pathlib import Path

import pytest

RELEASED = Path(__file__).parents[1] / "data/format-1"
AS_RELEASED = "euclidean --L 2,-1 --nu 24/23 --nf 5 --loops 1,2"


def kinds(result):
    return [(change["kind"], change["point"]) for change in json.loads(result.out)["changes"]]


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("old", ["values.json", "values.csv"])
def test_released_values_are_matched_by_their_inputs(fapt, old, form):
    text = fapt(f"eval {AS_RELEASED} --dps 20 --format {form}").out
    Path("new").write_text(text)
    same = fapt("diff", RELEASED / old, "new")
    assert (same.status, "Rows in both: 4." in same.out) == (0, True)
    Path("new").write_text(text.replace("0.247726831547", "0.247726831548"))
    moved = fapt("diff --format json", RELEASED / old, "new")
    assert (moved.status, kinds(moved)) == (1, [("moved", "L = 2, loops = 2")])


def test_a_row_that_is_gone_and_an_imaginary_part(fapt):
    Path("old").write_text(fapt("eval coupling --L 1+1i,2 --dps 5 --format json").out)
    Path("new").write_text(Path("old").read_text().replace('"-0.50000"', '"-0.50100"').replace('"2"', '"3"'))
    assert kinds(fapt("diff old new --format json")) == [
        ("moved", "L = 1+1i"),
        ("gone", "L = 2"),
        ("added", "L = 3"),
    ]


def test_a_released_comparison_is_held_against_a_new_one(fapt):
    for digits, status in ((30, 0), (12, 1)):
        Path("table").write_text(fapt(f"eval {AS_RELEASED} --dps {digits} --format csv").out)
        Path("new").write_text(fapt("compare table --format json").out)
        assert fapt("diff", RELEASED / "comparison.json", "new").status == status


def test_two_comparisons_say_where_digits_were_lost(fapt):
    for name, error in (("old", 0), ("new", 1e-11)):
        rows = (f"{L} {math.atan2(math.pi, L) / math.pi * (1 + error * (L == 3))!r}\n" for L in range(9))
        Path("table").write_text("L value\n" + "".join(rows))
        Path(name).write_text(fapt("compare table minkowski --format json").out)
    assert kinds(fapt("diff old new --format json")) == [("lost digits", "L = 3")]
    assert fapt("diff new old").status == 0


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ((RELEASED / "comparison.json").read_text(), "give two files of one kind"),
        ((RELEASED / "results.json").read_text(), "give two files of one kind"),
        (
            (RELEASED / "values.json").read_text().replace('"nf": "5"', '"nf": "4"'),
            "no row with the same inputs",
        ),
        ((RELEASED / "values.json").read_text().replace("values/1", "values/2"), "newer than this release"),
        ('{"schema": "precision-fapt/values/1", "results": [3], "quantity": "rho"}', "damaged"),
        ("quantity,L\nrho,1\n", "damaged"),
    ],
    ids=lambda value: value[-25:],
)
def test_files_that_cannot_be_compared_get_one_line(fapt, text, said):
    Path("new").write_text(text)
    result = fapt("diff", RELEASED / "values.json", "new")
    assert (result.status, result.err.count("\n"), said in result.err) == (2, 1, True)


@pytest.mark.parametrize("layout", ["--format dat", "--format csv --across nu"])
def test_a_layout_that_diff_does_not_read_is_not_called_damaged(fapt, layout):
    Path("values").write_text(fapt(f"eval rho --L 1,2 --nu 1,2 --dps 5 {layout}").out)
    result = fapt("diff values values")
    assert result.status == 2 and "CSV without --across" in result.err
