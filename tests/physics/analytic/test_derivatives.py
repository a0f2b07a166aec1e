import json
from fractions import Fraction
from pathlib import Path

import pytest
from mpmath import mp, nstr

from precision_fapt import InputError, convergence, euclidean, evaluate, series_sum

ENGINES = [{"engine": "mpmath"}, {"engine": "flint"}, {"certify": True}]


@pytest.mark.parametrize("how", ENGINES)
def test_a_value_by_plain_quadrature(how):
    result = evaluate("euclidean", L=0, nu="1.5", loops=2, derivative=3, dps=36, **how)
    assert nstr(result.value, 36) == "0.00369492662864810695289314916867180806"


@pytest.mark.parametrize("how", ENGINES)
def test_the_taylor_series_of_the_first_coupling_has_the_bernoulli_numbers(how, digits):
    for K in (1, 2, 9, 39, 40):
        value = evaluate("euclidean", L=0, derivative=K, dps=20, **how).value
        truth = -Fraction(*map(int, mp.bernfrac(K + 1))) / (K + 1)
        assert digits(value, truth) > 20 if truth else value == 0


@pytest.mark.parametrize("how", ENGINES)
@pytest.mark.parametrize(
    ("quantity", "inputs"),
    [
        ("euclidean", {"L": 2, "nu": 0, "loops": 3}),
        ("euclidean", {"L": 2, "nu": -1}),
        ("minkowski", {"L": 2, "nu": -1}),
        ("rho", {"L": 0, "nu": 2}),
        ("gamma2", {"L": 2, "nu": 0, "loops": 2}),
        ("landau-cut", {"L": -2}),
        ("sum", {"L": 0, "nu": 0, "order": 1, "norm": "alpha_s"}),
    ],
)
def test_a_second_derivative_that_vanishes_is_exactly_zero(quantity, inputs, how):
    assert evaluate(quantity, derivative=2, dps=10, **inputs, **how).value == 0


def test_zeros_of_one_part_and_with_a_logarithm():
    assert evaluate("coupling", L="1+1i", derivative=1, dps=10).value == mp.mpc(0, 0.5)
    assert euclidean(0, nu=0, log=1, derivative=3, dps=10) == 0


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
@pytest.mark.parametrize("near", [0, -1, 1])
def test_a_power_beside_a_whole_number_keeps_its_digits(near, engine, digits):
    nu = near + Fraction(1, 10**70)
    with mp.workdps(120):
        truth = -mp.zeta(1 - mp.mpf(nu) - 4) / mp.gamma(mp.mpf(nu))
    assert digits(euclidean(0, nu, derivative=4, dps=15, engine=engine), truth) > 15


def test_a_convergence_table_is_that_of_the_derivative(digits):
    inputs = {"L": 9, "derivative": 1, "dps": 10, "engine": "flint"}
    table = convergence("sum", max_order=2, **inputs)
    assert digits(table.resummed.value, series_sum(**inputs)) > 9
    assert digits(table.orders[0].term.value, -euclidean(9, 2, dps=10)) > 9


@pytest.mark.parametrize(
    ("quantity", "inputs", "cause"),
    [
        ("euclidean", {"L": 1, "nf": "global"}, "fixed n_f"),
        ("coupling", {"L": 5, "nf": "global"}, "fixed n_f"),
        ("sum", {"L": 1, "nf": "global"}, "fixed n_f"),
        ("rho", {"L": 1, "loops": 2, "solution": "iterative"}, "exact solution.*iterative"),
        ("rho", {"L": 1, "f": mp.sqrt}, "function f of your own"),
        ("sum", {"L": 1, "model": lambda t: mp.exp(-t)}, "your own as the model"),
        ("sum", {"L": 3, "route": "paper"}, "paper's resummation"),
        ("fopt", {"L": 9}, "no parameter derivative"),
        ("adler", {"Q": 2}, "no parameter derivative"),
        ("gamma2", {"L": 0, "nu": "0.5"}, "Landau pole"),
        ("gamma3", {"L": 1, "nu": 0}, "needs ν > 0"),
        ("rho", {"L": 1, "log": 1, "certify": True}, "logarithm"),
        ("rho", {"L": 1, "derivative": 41}, "from 0 to 40"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(quantity, inputs, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(quantity, **{"derivative": 1} | inputs)


def test_the_derivative_of_order_zero_is_the_value_with_thresholds_too():
    assert euclidean(1, nf="global", derivative=0, dps=8) == euclidean(1, nf="global", dps=8)


@pytest.mark.parametrize("request_", ["euclidean --L 1:3:4", "coupling --Q 2:9:4 --lambda 0.3"])
def test_a_table_of_another_order_is_diagnosed(fapt, request_):
    rows = json.loads(fapt(f"eval {request_} --loops 2 --derivative 2 --dps 10 --format json").out)["results"]
    quantity, flag, _, *anchor = request_.split()
    point = flag.removeprefix("--")
    Path("t.csv").write_text(
        f"{point},value\n" + "".join(f"{r['inputs'][point]},{r['value']}\n" for r in rows)
    )
    result = fapt(f"compare t.csv {quantity} {' '.join(anchor)} --loops 2 --derivative 1 --format json")
    assert [cause["id"] for cause in json.loads(result.out)["causes"]] == ["derivative"]


@pytest.mark.parametrize("dps", [3, 28])
@pytest.mark.parametrize("nu", [5, 7, 11])
def test_logarithms_whose_leading_terms_cancel_keep_their_digits(nu, dps):
    """At one loop ν1 changes no value, but the bits of the series, and so what is left where its terms cancel."""
    inputs = {"L": "-8.5", "nu": nu, "log": 5, "derivative": 3}
    result = evaluate("euclidean", nu1="-9.4", dps=dps, **inputs)
    truth = euclidean(dps=60, engine="flint", **inputs)
    assert abs(mp.fsub(result.value, truth, exact=True)) <= result.error
