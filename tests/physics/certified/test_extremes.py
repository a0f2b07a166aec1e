"""Exact inputs that a double cannot hold, or cannot tell from a limit."""

from fractions import Fraction

import pytest
from mpmath import mp

import precision_fapt as pf

TINY, CHARM = Fraction(1, 10**400), Fraction("1.65")
CANCELLING = [(1, 0, 1), (Fraction(1, 10**23) - 1, 0, 1)]


@pytest.mark.parametrize("certify", [False, True])
@pytest.mark.parametrize(
    ("quantity", "inputs", "limit"),
    [
        # As γ → -1 or c → 0, P shrinks to t = 0, and only d̃_1 is left.
        ("sum", {"loops": 3, "model": "mixture:1,-0.99999999999999999,1"}, {"loops": 3, "order": 1}),
        ("sum", {"model": [(1, TINY - 1, 1)]}, {"order": 1}),
        ("sum", {"model": [(1, 0, TINY)]}, {"order": 1}),
        # Two terms that all but cancel leave a plain exponential.
        ("sum", {"model": CANCELLING}, {"model": "mixture:1,0,1"}),
        (
            "sum",
            {"space": "minkowski", "model": CANCELLING},
            {"space": "minkowski", "model": "mixture:1,0,1"},
        ),
        ("sum", {"space": "minkowski", "model": [(1, 0, TINY)]}, {"space": "minkowski", "order": 1}),
        ("minkowski", {"nf": "global", "lambda3": CHARM - TINY}, {"nf": "global", "lambda3": "1.649999999"}),
        ("minkowski", {"nu": 1 + TINY, "loops": 2}, {"loops": 2}),
        ("euclidean", {"nu": 1 + TINY, "loops": 2}, {"loops": 2}),
        ("euclidean", {"nu": -TINY}, {"nu": 0}),
        ("gamma2", {"nu": TINY, "loops": 2}, {"nu": 0}),
    ],
)
def test_a_hair_from_a_limit(quantity, inputs, limit, certify, digits):
    found = pf.evaluate(quantity, L=2, dps=5, certify=certify, **inputs)
    assert digits(found.value, pf.evaluate(quantity, L=2, dps=10, **limit).value) > 5


@pytest.mark.parametrize("log", [0, 2])
@pytest.mark.parametrize("engine", ["mpmath", "flint"])
def test_a_circle_through_the_pole_that_barely_converges(log, engine, digits):
    inputs = {"L": 0, "nu": 1 - Fraction(1, 10**20), "log": log, "dps": 8, "engine": engine}
    # At one loop and L = 0 no Landau cut lies outside the circle.
    assert digits(pf.evaluate("gamma2", **inputs).value, pf.evaluate("minkowski", **inputs).value) > 8


@pytest.mark.parametrize("certify", [False, True])
def test_a_tiny_power_is_no_constant(certify, digits):
    found = pf.evaluate("rho", L=0, nu=TINY, dps=5, certify=certify)
    assert digits(found.value, mp.mpf("0.5e-400")) > 5


def test_rounding_does_not_say_that_fopt_diverges():
    # At one loop the column converges for L > π.
    with pytest.raises(pf.PrecisionError, match="edge of convergence"):
        pf.evaluate("fopt", L="3.14159265358979323846264338328", dps=4)


@pytest.mark.parametrize(
    ("quantity", "inputs"), [("gamma2", {"L": TINY, "nu": "0.5"}), ("gamma3", {"L": "1e9", "nu": 200})]
)
def test_a_proof_whose_panels_must_be_narrow(quantity, inputs, digits):
    proved = pf.evaluate(quantity, dps=3, certify=True, **inputs)
    assert digits(abs(proved.value), pf.evaluate("minkowski", dps=10, **inputs).value) > 3


@pytest.mark.parametrize("L", ["-100+0.05i", "-100-2i", "-6-0.5i", "-2+1e-60i", "1+2i"])
@pytest.mark.parametrize(("nf", "loops"), [(6, 3), (5, 4)])
def test_a_branch_that_is_found_with_few_bits_gives_many_digits(L, nf, loops, digits):
    inputs = {"L": L, "nf": nf, "loops": loops, "dps": 150}
    proved, estimated = (pf.evaluate("coupling", certify=how, **inputs).value for how in (True, False))
    assert min(digits(proved.real, estimated.real), digits(proved.imag, estimated.imag)) > 150
