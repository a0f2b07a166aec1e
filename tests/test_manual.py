"""The examples in the docstrings, the README and docs/ run, and the manual keeps up with the code."""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from mpmath import mp, nstr

import precision_fapt
import precision_fapt_validation
from precision_fapt.quantities.options.parameters import OPTIONS, flag
from precision_fapt.quantities.table import QUANTITIES

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
EXAMPLE = ROOT / "docs/own-code"
PAGES["the worked example"] = EXAMPLE / "README.md"
MODULES = [
    module.name
    for package in (precision_fapt, precision_fapt_validation)
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    if ">>>" in Path(importlib.util.find_spec(module.name).origin).read_text(encoding="utf-8")
]


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL))


@pytest.mark.parametrize("name", MODULES)
def test_docstring_examples(name):
    failed, attempted = doctest.testmod(importlib.import_module(name), extraglobs={"mp": mp, "nstr": nstr})
    assert failed == 0 < attempted


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert failed == 0 < attempted


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_command_examples(page, tmp_path):
    """``$ cat FILE`` shows an input, so its text is written to that file."""
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    before, *examples = re.split(r"^\$ ", blocks(page, "console"), flags=re.MULTILINE)
    assert examples and not before
    if PAGES[page].parent == EXAMPLE:
        shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("report"))
    for example in examples:
        command, _, expected = example.partition("\n")
        if command.startswith("cat "):
            (tmp_path / command.removeprefix("cat ")).write_text(expected, encoding="utf-8")
            continue
        run = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )
        assert doctest.OutputChecker().check_output(expected, run.stdout + run.stderr, doctest.ELLIPSIS), (
            run.stdout + run.stderr
        )


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", text(page))
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []


def test_the_report_of_the_worked_example_is_that_of_its_files(fapt):
    assert fapt("validate --out new --suite", EXAMPLE / "suite.toml").status == 1

    def lasting_lines(path):
        """The last digits of a double, and the versions, may differ."""
        lines = path.read_text(encoding="utf-8").partition(" Versions:")[0].splitlines()
        return [line for line in lines if not re.search(r"\| pass \||\| fail \||Maximum error|- Each", line)]

    assert lasting_lines(Path("new/report.md")) == lasting_lines(EXAMPLE / "report/report.md")


def test_the_readme_cites_this_version():
    assert f"computed with precision-fapt {precision_fapt.__version__}." in text("README.md")


def test_the_manual_names_every_public_thing():
    assert [name for name in precision_fapt.__all__ if f"`{name}" not in text("library.md")] == []
    named = [*QUANTITIES, *(flag(name) for name in OPTIONS if name != "f")]
    assert [name for name in named if f"`{name}" not in text("commands.md")] == []


#: A package imports only from itself and from those before it.
LAYERS = [
    "numerics",
    "physics.qcd",
    "physics.analytic",
    "physics.resummation",
    "physics.observables",
    "physics.certified",
    "physics.faults",
    "execution",
    "quantities.options",
    "quantities.formulas",
    "quantities",
    "output",
    "crosscheck.tables",
    "crosscheck.grading",
    "crosscheck.diagnosis",
    "crosscheck.hunting",
    "suite",
    "own_checks",
    "library",
    "cli",
]


def layer(module):
    return next(k for k, name in enumerate(LAYERS) if f"{module}.".startswith(f"precision_fapt.{name}."))


def test_imports_point_one_way():
    paths = [path for path in ROOT.glob("precision_fapt/*/**/*.py") if path.name != "__init__.py"]
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in paths}
    assert {layer(module) for module in modules} == set(range(len(LAYERS)))
    for module, path in modules.items():
        used = re.findall(r"from (precision_fapt\.(?!errors)[\w.]+) import", path.read_text(encoding="utf-8"))
        assert [name for name in used if layer(name) > layer(module)] == [], module


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"][
        "packages"
    ]
    folders = [
        path.parent for top in ("precision_fapt", "validation") for path in ROOT.glob(f"{top}/**/__init__.py")
    ]
    names = (".".join(folder.relative_to(ROOT).parts) for folder in folders)
    assert sorted(listed) == sorted(
        re.sub("^validation", "precision_fapt_validation", name) for name in names
    )
