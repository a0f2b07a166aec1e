"""An option is one record, and so is a quantity."""

import ast
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import precision_fapt
from precision_fapt.quantities.options.parameters import OPTIONS, written
from precision_fapt.quantities.table import QUANTITIES


@pytest.mark.parametrize("name", [name for name, option in OPTIONS.items() if option.subject])
def test_the_record_of_an_option_agrees_with_its_reader(name):
    option = OPTIONS[name]
    example = option.read(option.example, name)
    assert example != option.default
    assert isinstance(example, Fraction) == option.is_continuous
    assert (type(example) is tuple) == option.is_list
    for value in option.choices if option.default is None else (option.default, *option.choices):
        again = option.read(written(value), name)
        assert (again, type(again)) == (value, type(value))
    assert not option.choices or example in option.choices
    assert not option.meanings or tuple(option.meanings) == option.choices
    assert "{" not in option.help_line


def test_words_and_small_ranges_have_choices():
    assert OPTIONS["nf"].choices == (3, 4, 5, 6, "global")
    assert OPTIONS["log"].choices == tuple(range(21))
    others = {name for name, x in OPTIONS.items() if not (x.choices or x.is_continuous or x.is_list)}
    assert others == {"n", "order", "derivative", "f", "model"}


def test_the_traits_of_a_quantity_name_things_that_exist():
    for record in QUANTITIES.values():
        assert not record.as_option or record.as_option in OPTIONS
        if record.space or record.in_other_space:
            other = QUANTITIES[record.in_other_space]
            assert other.in_other_space == record.name
            assert {record.space, other.space} == set(OPTIONS["space"].choices)


PACKAGE = Path(precision_fapt.__file__).parent
#: The physics knows no quantities. It has kinds of image, some of which are spelt as quantities are.
NOT_SCANNED = ["physics"]
#: "euclidean" is also a space, and "fopt" a scheme.
ALSO_CHOICES = QUANTITIES.keys() & {choice for option in OPTIONS.values() for choice in option.choices}


def constants(nodes):
    return [node.value for node in nodes if isinstance(node, ast.Constant)]


def decides_by_name(node):
    """Whether this is a comparison with the name of a quantity, or a dict whose keys are such names."""
    if isinstance(node, ast.Compare | ast.MatchValue):
        parts = [part for side in ast.iter_child_nodes(node) for part in getattr(side, "elts", [side])]
        names = QUANTITIES.keys() & constants(parts)
        return bool(names if "quantity" in ast.unparse(node) else names - ALSO_CHOICES)
    keys = set(constants(node.keys)) if isinstance(node, ast.Dict) else set()
    return 2 * len(keys & QUANTITIES.keys()) > len(keys) and bool(keys & QUANTITIES.keys() - ALSO_CHOICES)


def lines_that_decide_by_name(source):
    return [node.lineno for node in ast.walk(ast.parse(source)) if decides_by_name(node)]


@pytest.mark.parametrize(
    "line",
    [
        'asked.quantity == "euclidean"',
        'name not in ("alpha-s", "coupling")',
        '{"adler": 1, "minkowski": 2}[name]',
        'match name:\n case "rho": pass',
    ],
)
def test_the_scan_for_names_finds_one(line):
    assert lines_that_decide_by_name(line)


def test_nothing_tests_the_name_of_a_quantity():
    paths = [path for path in PACKAGE.rglob("*.py") if path.relative_to(PACKAGE).parts[0] not in NOT_SCANNED]
    assert len(paths) > 50
    found = {
        path.name: lines
        for path in paths
        if (lines := lines_that_decide_by_name(path.read_text(encoding="utf-8")))
    }
    assert found == {}


TOY = """
from fractions import Fraction

from precision_fapt import evaluate
from precision_fapt.numerics.precision import Formula
from precision_fapt.quantities.formulas.record import Quantity, reads
from precision_fapt.quantities.options import domains
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.options.reading import optional, required
from precision_fapt.quantities.options.record import Option, Subject
from precision_fapt.quantities.table import QUANTITIES

OPTIONS["colours"] = Option(
    domains.whole(2, 5), Subject.COUPLING, "N_c: {choices}", example="2", default=3, heading="this is not QCD"
)
QUANTITIES["toy"] = Quantity(
    "toy",
    "t over N_c",
    reads(required("t", Fraction), optional("colours", int)),
    lambda t, colours: Formula(lambda ar: ar.real(t) / colours, twice=True),
    example="--t 1",
    heading=lambda inputs, t, colours: [f"the group is SU({colours})"],
)

from precision_fapt.cli import main

result = evaluate("toy", t=1, dps=5)
print(result, result.assumed)
for line in ("eval toy --t 1", "eval toy --t 1 --colours 4", "eval toy --help", "eval --help"):
    print("====")
    assert main([*line.split(), "--dps", "5"]) == 0
"""


def test_a_new_quantity_and_a_new_option_are_one_record_each():
    """In a process of its own, as the commands take their options from the records when they are imported."""
    run = subprocess.run(
        [sys.executable, "-c", TOY],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"PYTHONUTF8": "1"},
    )
    assert (run.returncode, run.stderr) == (0, "")
    value, by_default, varied, own_help, general_help = (
        " ".join(x.split()) for x in run.stdout.split("====")
    )
    assert value.startswith("<toy 0.33333 ± ") and value.endswith("{'colours': '3'}")
    assert by_default.startswith(
        "toy: t over N_c the group is SU(3) assumed, as they were not given: colours"
    )
    assert varied.startswith("toy: t over N_c the group is SU(4) this is not QCD t = 1, colours = 4")
    assert "0.25000" in varied
    assert "fapt eval toy --t 1" in own_help
    assert "The coupling: --colours X N_c: 2, 3, 4 or 5 [default: 3]" in own_help
    assert "toy t over N_c" in general_help
