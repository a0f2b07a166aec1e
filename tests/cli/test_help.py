"""The help of a command shows the options of the quantity that is named, and its examples and defaults are true."""

import json
import re

import pytest

from precision_fapt.quantities.options.parameters import OPTIONS, flag
from precision_fapt.quantities.table import QUANTITIES, SERIES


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


def options_in_help(fapt, line):
    result = fapt(f"{line} --help")
    assert (result.status, result.err) == (0, "")
    return {name for name in OPTIONS if f"\n  {flag(name)} X" in result.out}


@pytest.mark.parametrize("command", ["compare", "compare table.csv", "hunt", "converge"])
def test_other_commands_show_the_options_of_the_quantity_too(fapt, command):
    absent = {"f", "order", "route"} if command == "converge" else {"f"}
    for quantity in SERIES if command == "converge" else ("alpha-s", "euclidean", "tau-moment"):
        assert options_in_help(fapt, f"{command} {quantity}") == {*QUANTITIES[quantity].parameters} - absent


@pytest.mark.parametrize("command", ["eval", "compare", "hunt", "converge"])
def test_without_a_quantity_the_help_says_how_to_ask(fapt, command):
    assert options_in_help(fapt, command) == options_in_help(fapt, f"{command} nonsense") == set()
    assert f"`fapt {command} QUANTITY --help`" in fapt(f"{command} --help").out


def test_a_command_of_one_quantity_shows_its_options_unasked(fapt):
    assert options_in_help(fapt, "contours") == {*QUANTITIES["gamma2"].parameters} - {"f"}
