"""`fapt validate` must notice each of these faults."""

import json
import subprocess
import sys

import pytest

PRELUDE = """
import math, sys, types
from mpmath import mp
from precision_fapt.physics.analytic import circle, cut, primitive
from precision_fapt.cli import main
from precision_fapt.numerics import precision, quadrature
from precision_fapt.numerics.value import Value
from precision_fapt.physics.qcd import beta, coupling
"""
RUN = "sys.exit(main(sys.argv[1:]))"

FAULTS = {
    "none": ("", set()),
    "wrong sign of c1": (
        "right = beta._coefficients\n"
        "beta._coefficients = lambda *x: [-c if k == 1 else c for k, c in enumerate(right(*x))]",
        {"coupling/lambert-w", "coupling/differential-equation", "coupling/published"},
    ),
    "wrong branch": (
        "coupling._half_turns = lambda start: [2 * (phase < -2) for phase in getattr(start, 'phases', [])]",
        {"coupling/lambert-w", "coupling/differential-equation"},
    ),
    "cut-off tail on Γ3": (
        "cut.integrate_outward = lambda ar, f, start, way, poles, past: quadrature.integrate(ar, f, 0, 32, poles)",
        {"contours/cancellation"},
    ),
    "a value passed through a double": (
        "right = precision._finished\n"
        "precision._finished = lambda *x: Value(mp.mpf(float(right(*x).value)), right(*x).error)",
        {"coupling/lambert-w"},
    ),
    "a NaN": (
        "precision._finished = lambda *x: Value(mp.nan, mp.zero)",
        {"contours/cancellation", "coupling/lambert-w"},
    ),
}

FAULTS_IN_LOGARITHMS = {
    "none": ("", set()),
    "three flavours in the logarithm of the norm": (
        "right = primitive.norm_factor\nprimitive.norm_factor = lambda ar, norm, nf: right(ar, norm, 3)",
        {"logarithms/difference-quotient"},
    ),
    "no factorial from the second logarithm on, through the pole": (
        "circle.math = types.SimpleNamespace(**vars(math) | {'perm': math.comb})",
        {"at-lambda/circle"},
    ),
}


def assert_noticed(fault, expected, only, folder):
    command = f"validate --jobs 1 --dps 20 --engine flint {only}"
    run = subprocess.run(
        [sys.executable, "-c", f"{PRELUDE}{fault}\n{RUN}", *command.split()],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=300,
    )
    checks = json.loads((folder / "reports/results.json").read_text())["checks"]
    assert (run.returncode, run.stderr) == (int(bool(expected)), "")
    assert expected <= {check["id"] for check in checks if check["verdict"] == "fail"}


@pytest.mark.parametrize(
    "name",
    [name if name in ("none", "a NaN") else pytest.param(name, marks=pytest.mark.slow) for name in FAULTS],
)
def test_validate_fails_on_a_planted_fault(name, tmp_path):
    assert_noticed(*FAULTS[name], "--only s/cancellation --only coupling/", tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("name", FAULTS_IN_LOGARITHMS)
def test_validate_fails_on_a_fault_in_the_logarithms(name, tmp_path):
    assert_noticed(
        *FAULTS_IN_LOGARITHMS[name], "--only logarithms/difference --only at-lambda/circle", tmp_path
    )
