"""`fapt validate` must notice each of these faults."""

import json
import subprocess
import sys

import pytest

PRELUDE = """
import math, sys
from mpmath import mp
from precision_fapt.analytic import cut
from precision_fapt.cli import main
from precision_fapt.numerics import precision, quadrature
from precision_fapt.numerics.value import Value
from precision_fapt.qcd import beta, coupling
"""
RUN = "sys.exit(main('validate --jobs 1 --dps 20 --engine flint --only s/cancellation --only coupling/'.split()))"

FAULTS = {
    "none": ("", set()),
    "wrong sign of c1": (
        "right = beta._coefficients\n"
        "beta._coefficients = lambda *x: [-c if k == 1 else c for k, c in enumerate(right(*x))]",
        {"coupling/lambert-w", "coupling/differential-equation", "coupling/published"},
    ),
    "wrong branch": (
        "coupling._Solver._half_turns = staticmethod(lambda b: [2 * (phase < -2) for phase in b.phases])",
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


@pytest.mark.parametrize("name", FAULTS)
def test_validate_fails_on_a_planted_fault(name, tmp_path):
    fault, expected = FAULTS[name]
    run = subprocess.run(
        [sys.executable, "-c", f"{PRELUDE}{fault}\n{RUN}"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=300,
    )
    checks = json.loads((tmp_path / "reports/results.json").read_text())["checks"]
    assert (run.returncode, run.stderr) == (int(bool(expected)), "")
    assert expected <= {check["id"] for check in checks if check["verdict"] == "fail"}
