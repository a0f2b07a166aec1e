"""Routes that check each other share what docs/methods.md says that they share, and nothing else."""

import json
import re
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest
from mpmath import mp

import precision_fapt
from precision_fapt import evaluate
from precision_fapt.numerics import arithmetic, precision
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.physics.analytic import circle, cut, landau_cut
from precision_fapt.physics.analytic.dispersion import complex_dispersion_integral, dispersion_integral
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.analytic.poles import pole_sum
from precision_fapt.physics.certified import circle as proved_circle
from precision_fapt.physics.certified import cut as proved_cut
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation.borel import Borel
from precision_fapt.physics.resummation.families import read_model
from precision_fapt.quantities.balance import balance
from precision_fapt_validation.checks import images, thresholds

PACKAGE = Path(precision_fapt.__file__).parent
MANUAL = (Path(__file__).parents[3] / "docs/methods.md").read_text(encoding="utf-8")
QUICK = {"dps": 1, "engine": "flint"}


def table(first_heading):
    """The rows of the table whose first columns have these headings."""
    lines = MANUAL[MANUAL.index(f"| {first_heading} |") :].partition("\n\n")[0].splitlines()
    return [line.strip("| ").split(" | ") for line in lines[2:]]


def files(cell):
    return re.findall(r"`([^`]+)`", cell)


ROWS = [code.partition("but not") for _, code in table("common to all")]
COMMON = tuple(name for code, _, _ in ROWS for name in files(code))
EXCEPTED = [name for _, _, code in ROWS for name in files(code)]
PAIRS = [
    (route, other, set(files(shared)))
    for route, others, shared in table("route | is checked against")
    for other in others.split("; ")
]


def is_common(file):
    return file.startswith(COMMON) and file not in EXCEPTED


def forget():
    """A cached result would hide the code behind it."""
    arithmetic._instance.cache_clear()


def values(quantity, *points, **inputs):
    return [lambda point=point: evaluate(quantity, **QUICK | inputs | point) for point in points]


def direct(route, f, *points):
    def run(L):
        with working("flint", 48) as ar:
            route(ar, f, Running(4, 2), L)

    return [lambda L=L: run(L) for L in points]


def other_side(module, check, ours, **point):
    """A check of `fapt validate`, with the calls of its first side answered by a constant."""
    right = getattr(module, ours)

    def first_side(*arguments, **inputs):
        is_ours = inputs.get("nf") == "global" or module is images
        return mp.one if is_ours else right(*arguments, **inputs)

    def run():
        with patch.object(module, ours, first_side), mp.workdps(28):
            check(QUICK | point)

    return [run]


def sums(space, nf, route):
    """Without the d_0 term, which is a plain image on either route."""
    inputs = {"L": 4, "d0": 0, "model": "mixture:1,0,0.01"}
    runs = values("sum", {"loops": 1}, {"loops": 2}, space=space, nf=nf, route=route, **inputs)
    # Nested integrals are slow, and any bits will do: one try, with the guard bits alone.
    return list(map(patch.multiple(precision, target_bits=lambda dps: 0, _twice=precision._once), runs))


RIGHT, LEFT = {"L": 3, "nu": "1.5", "loops": 2}, {"L": -1, "nu": "0.5", "nu1": 1, "loops": 4}
GLOBAL, COMPLEX = RIGHT | {"nf": "global"}, RIGHT | {"L": "1+3i"}
COMPLEX_CUTS, PEAK, PADE = (
    {"L": -1, "nf": 6, "loops": 3},
    {"L": "1e-30", "nu": 9},
    {"loops": 3, "solution": "pade"},
)
BOREL = Borel(Power(Fraction(1, 2)), read_model("mixture:1,0,2"))
ONE_LOOP_POLE = {"L": 0, "nu": "0.5"}

ROUTES = {
    "Γ2": values("gamma2", RIGHT, LEFT, COMPLEX_CUTS, PEAK, ONE_LOOP_POLE, RIGHT | PADE),
    "Γ3": values("gamma3", RIGHT, LEFT, GLOBAL, RIGHT | PADE),
    "the Landau cut": values("landau-cut", LEFT, COMPLEX_CUTS),
    "𝔄": values("minkowski", RIGHT, LEFT, GLOBAL, ONE_LOOP_POLE),
    "𝔄 by contours": values("minkowski", RIGHT | PADE, {"L": 3, "f": lambda a: a * a}),
    "ρ": values("rho", RIGHT, GLOBAL),
    "FOPT": values("fopt", RIGHT | {"L": 9}),
    "the pole sum": values("euclidean", RIGHT, LEFT, COMPLEX),
    "the dispersion integral": [
        *values("euclidean", GLOBAL, COMPLEX | {"nf": "global"}, RIGHT | PADE),
        *direct(dispersion_integral, Power(Fraction(3, 2)), 2),
    ],
    "the pole sum of a Borel sum": direct(pole_sum, BOREL, 2),
    "its dispersion integral": [
        *direct(dispersion_integral, BOREL, 2),
        *direct(complex_dispersion_integral, BOREL, Gaussian(Fraction(2), Fraction(3))),
    ],
    "the closed forms of 𝔄": [
        *other_side(images, images.two_loop_minkowski_is_hypergeometric, "minkowski", **RIGHT, nu1=1),
        *other_side(images, images.first_power_by_partial_fractions, "minkowski", L=3, loops=3),
    ],
    "the closed forms of 𝒜": other_side(images, images.one_loop_forms_agree, "euclidean", L=1, nu="0.5"),
    "the pole sum plus differences of ρ": other_side(
        thresholds, thresholds.global_euclidean_is_corrected_fixed, "euclidean", L=3, nu="1.5", loops=1
    ),
    "the Minkowski Borel sum": sums("minkowski", 4, "borel") + sums("minkowski", "global", "borel"),
    "the paper's Minkowski sum": sums("minkowski", 4, "paper") + sums("minkowski", "global", "paper"),
    "the Euclidean Borel sum": sums("euclidean", 4, "borel"),
    "the paper's Euclidean sum": sums("euclidean", 4, "paper"),
    "the Euclidean Borel sum with thresholds": sums("euclidean", "global", "borel"),
    "the paper's Euclidean sum with thresholds": sums("euclidean", "global", "paper"),
    "proved Γ2": values("gamma2", RIGHT, LEFT, ONE_LOOP_POLE, certify=True),
    "proved Γ3": values("gamma3", RIGHT, LEFT, GLOBAL, certify=True),
    "the proved Landau cut": values("landau-cut", LEFT, certify=True),
    "proved 𝔄": values("minkowski", RIGHT, LEFT, GLOBAL, certify=True),
}
ROUTES["any proved image or contour"] = [
    *(run for name, runs in ROUTES.items() if "proved" in name for run in runs),
    *values("euclidean", RIGHT, GLOBAL, certify=True),
    *values("rho", RIGHT, certify=True),
]
ROUTES["any estimated one"] = [
    run
    for name in ("Γ2", "Γ3", "the Landau cut", "𝔄", "ρ", "the pole sum", "the dispersion integral")
    for run in ROUTES[name]
]


@cache
def trace(run, last_try_only):
    """The functions of the product that a call runs, each as its file and its name."""
    seen = set()

    def note(frame, event, argument):
        # A proof is preceded by a rough estimate, which only refuses what has no value.
        if last_try_only and frame.f_code is precision._once.__code__:
            seen.clear()
            forget()
        seen.add(frame.f_code)

    forget()
    tracer = sys.gettrace()
    sys.settrace(note)
    try:
        run()
    finally:
        sys.settrace(tracer)
    ours = (code for code in seen if Path(code.co_filename).is_relative_to(PACKAGE))
    return {(Path(code.co_filename).relative_to(PACKAGE).as_posix(), code.co_qualname) for code in ours}


def functions(route):
    return set().union(*(trace(run, "proved" in route) for run in ROUTES[route]))


@pytest.mark.parametrize(("route", "other", "stated"), PAIRS, ids=[f"{a} and {b}" for a, b, _ in PAIRS])
def test_a_pair_shares_what_the_manual_says(route, other, stated):
    first, second = functions(route), functions(other)
    shared = sorted((file, name) for file, name in first & second if not is_common(file))
    assert {file for file, _ in shared} == stated, shared
    assert any(not is_common(file) for file, _ in first - second)


def test_the_manual_names_every_route_and_only_code_that_exists():
    assert {name for pair in PAIRS for name in pair[:2]} == set(ROUTES)
    assert [name for name in (*COMMON, *EXCEPTED) if not (PACKAGE / name).exists()] == []


@pytest.fixture
def double(monkeypatch):
    """Make a function return twice its value, and leave no wrong value in a cache."""

    def plant(module, name):
        right = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *arguments: 2 * right(*arguments))
        forget()

    yield plant
    forget()


@pytest.mark.parametrize(
    ("certify", "L", "doubled"),
    [
        (False, 3, [(circle, "_measure")]),
        (False, 3, [(cut, "_measure")]),
        (False, 3, [(circle, "_measure"), (cut, "_measure")]),
        (False, -1, [(landau_cut, "_measure")]),
        (False, -1, [(circle, "_measure"), (cut, "_measure"), (landau_cut, "_measure")]),
        (True, 3, [(proved_circle, "over")]),
        (True, 3, [(proved_cut, "_measure")]),
        (True, 3, [(proved_circle, "over"), (proved_cut, "_measure")]),
    ],
)
def test_a_doubled_measure_does_not_hold(double, certify, L, doubled):
    inputs = {"L": L, "nu": "2.5", "loops": 2, "dps": 8, "engine": "flint", "certify": certify}
    assert balance(**inputs).holds
    for module, name in doubled:
        double(module, name)
    found = balance(**inputs)
    assert not found.holds
    # With every measure doubled the contours still cancel, and only 𝔄 shows the fault.
    assert found.cancels == (len(doubled) > 1)


def test_the_command_fails_with_both_measures_doubled(double, fapt):
    double(circle, "_measure")
    double(cut, "_measure")
    result = fapt("contours --L 3 --nu 2.5 --dps 8 --jobs 1 --format json")
    (row,) = json.loads(result.out)["results"]
    assert (result.status, row["sum"], row["holds"]) == (1, "0", False)
    assert float(row["gamma2"]) / float(row["minkowski"]) == pytest.approx(2)


def test_the_command_says_where_minkowski_takes_contours(fapt):
    line = "contours --L 3 --loops 3 --dps 8 --engine flint"
    assert ",gap,holds,certified,minkowski" in fapt(f"{line} --certify --format csv").out
    exact, pade = (fapt(f"{line} --solution {solution}").out for solution in ("exact", "pade"))
    assert "takes no contour" in exact and "minkowski_by" not in exact
    assert "takes no contour" not in pade and pade.endswith("contours\n")
