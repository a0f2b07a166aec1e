import os
import subprocess
import sys

import pytest

from precision_fapt import evaluate
from precision_fapt.numerics.engines import engines_used

# Each needs a rough helper on mpmath: the roots of β, the area of a model, the choice of a family.
REQUESTS = [
    ("gamma2", {"L": 3, "loops": 4, "nf": 6, "solution": "exact"}),
    ("moment", {"model": "mixture:1,0.37,2", "n": 3}),
    ("sum", {"L": 9, "series": "1,3.1,15.2,111", "space": "minkowski", "norm": "a"}),
]


@pytest.mark.parametrize(("quantity", "inputs"), REQUESTS)
def test_neither_a_helper_nor_a_cache_changes_the_record(quantity, inputs):
    for engine in ("flint", "flint", "mpmath", "mpmath"):
        with engines_used() as used:
            evaluate(quantity, dps=3, engine=engine, **inputs)
        assert used == {engine}


def test_a_proof_is_on_flint_whatever_was_asked():
    with engines_used() as used:
        evaluate("minkowski", L=2, dps=5, engine="mpmath", certify=True)
    assert used == {"flint"}


def test_mpmath_may_be_told_to_do_without_gmpy2(fapt):
    line = "eval adler --Q 2 --loops 3 --alpha-s-mz 0.118 --dps 20"
    run = subprocess.run(
        [sys.executable, "-m", "precision_fapt", *line.split()],
        env=os.environ | {"MPMATH_NOGMPY": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert (run.returncode, run.stdout) == (0, fapt(line).out)
