"""The help of `fapt eval` names every option, and its examples and defaults are true."""

import json
import re

import pytest

from precision_fapt.quantities.options.parameters import OPTIONS, flag
from precision_fapt.quantities.table import QUANTITIES


def test_each_option_has_one_subject():
    assert [name for name, option in OPTIONS.items() if option.subject is None] == ["f"]


@pytest.mark.parametrize("quantity", QUANTITIES)
def test_the_help_of_a_quantity(fapt, quantity):
    page = fapt(f"eval {quantity} --help").out.partition("\nOptions:")[0]
    entries = dict(re.findall(r"^  (--\S+) X +(.*?)(?=^  --|^\S|\Z)", page, re.M | re.S))
    assert set(entries) == {flag(name) for name in QUANTITIES[quantity].parameters if name != "f"}

    def values(more=""):
        result = fapt(
            f"eval {quantity} {QUANTITIES[quantity].example} {more} --dps 8 --engine flint --format json"
        )
        assert (result.status, result.err) == (0, "")
        return [row["value"] for row in json.loads(result.out)["results"]]

    stated = {option: re.search(r"\[default:\s+(\S+)\]", text) for option, text in entries.items()}
    left_out = (
        f"{option} {found[1]}"
        for option, found in stated.items()
        if found and option not in QUANTITIES[quantity].example.split()
    )
    assert values(" ".join(left_out)) == values()
