"""What has no proof is what the manual says, and what has no value is refused with or without one."""

import ast
import re
import sys
from pathlib import Path

import pytest

import precision_fapt as pf
from precision_fapt.cli import main
from precision_fapt.errors import NoProof
from precision_fapt.quantities.table import QUANTITIES

PAGE = (Path(__file__).parents[3] / "docs/certification.md").read_text(encoding="utf-8")


def places_that_refuse():
    for path in Path(pf.__file__).parent.rglob("*.py"):
        if "NoProof" in (text := path.read_text(encoding="utf-8")):
            for node in ast.walk(ast.parse(text)):
                if isinstance(node, ast.Raise) and "NoProof" in ast.unparse(node):
                    yield str(path), node.lineno


def test_the_manual_has_an_example_of_every_refusal(monkeypatch, capsys):
    reached, refusal = set(), NoProof.of

    def recorded(what):
        caller = sys._getframe(1)
        reached.add((caller.f_code.co_filename, caller.f_lineno))
        return refusal(what)

    monkeypatch.setattr(NoProof, "of", recorded)
    for example in re.findall(r"`([^`]*)` \|$", PAGE.split("## What is refused")[1].split("##")[0], re.M):
        if example.startswith("evaluate("):
            with pytest.raises(NoProof):
                eval(example, {"evaluate": pf.evaluate})
        else:
            command = ["eval", *example.split(), "--dps", "1", "--engine", "flint"]
            assert main(command) == 0, example
            capsys.readouterr()
            assert main([*command, "--certify"]) == 2, example
            assert re.fullmatch("fapt: .*no proved enclosure for .*\n", capsys.readouterr().err), example
    assert reached == set(places_that_refuse())


@pytest.mark.parametrize(
    ("quantity", "inputs", "name"),
    [
        ("euclidean", {"L": 1, "loops": 3, "solution": "pade"}, "the pade solution"),
        ("euclidean", {"L": 1, "f": abs}, "own function"),
        ("sum", {"L": 1, "route": "paper"}, "paper route"),
        ("gamma2", {"L": -3, "nf": 6, "loops": 3}, "complex Landau cuts of n_f = 6"),
        ("fopt", {"L": 9}, "fopt"),
        ("tau-moment", {"alpha_s": "0.3"}, "tau-moment"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(quantity, inputs, name):
    with pytest.raises(pf.InputError, match=f"no proved enclosure for.*{name}"):
        pf.evaluate(quantity, certify=True, **inputs)


def test_the_manual_lists_what_is_proved():
    for row, proved in (("proved", True), ("estimated only", False)):
        listed = re.findall("`(.*?)`", re.search(rf"^\| {row} \|.*", PAGE, re.M)[0])
        assert listed == [name for name, quantity in QUANTITIES.items() if bool(quantity.proof) == proved]


@pytest.mark.parametrize("certify", [False, True])
@pytest.mark.parametrize(
    ("quantity", "inputs"),
    [
        ("rho", {"L": 0, "nu": 2, "nf": "global"}),
        ("rho", {"Q": 5, "nu": 2, "nf": "global"}),
        ("rho", {"L": 1, "nu": 0, "nf": "global"}),
        ("euclidean", {"L": 1, "nu": 0, "nf": "global"}),
        ("euclidean", {"L": "1+i", "nu": 0, "nf": "global"}),
        ("sum", {"L": 1, "nu": 0, "order": 0, "nf": "global"}),
        ("adler", {"Q": 3, "order": 0}),
        ("landau-cut", {"Q": 3, "nu": 2, "nf": 5}),
    ],
)
def test_a_value_that_is_known_at_once_still_needs_a_coupling(quantity, inputs, certify):
    with pytest.raises(pf.InputError, match="not above the Landau point"):
        pf.evaluate(quantity, lambda3=5, certify=certify, **inputs)
    assert pf.evaluate(quantity, lambda3="0.3", certify=certify, dps=3, **inputs).error < 1e-3


def test_a_constant_still_needs_its_circle():
    with pytest.raises(pf.InputError, match="the circle needs L >"):
        pf.evaluate("landau-cut", L=-3, nu=0, loops=3, solution="pade")
