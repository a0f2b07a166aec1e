"""Nothing is assumed in silence, and no value depends on how it was asked for."""

import csv
import json
import random

import numpy
import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.library.calls import value_of
from precision_fapt.quantities.options.parameters import OPTIONS, flag
from precision_fapt.quantities.table import QUANTITIES

RUN = {"dps": 6, "engine": "flint"}
BJORKEN = "1,3.25,13.85,102.4"
AT_Z = {"alpha_s": "0.118", "Q_from": "91.1876"}
IMAGE = {"Q": "9", **AT_Z, "loops": "3", "nu": "1.5"}
#: Requests that leave as much as they can to be assumed.
REQUESTS = [
    ("alpha-s", {"Q": "2"}),
    ("alpha-s", {"Q2": "4", "lambda3": "0.3"}),
    ("coupling", {"Q": "9", "alpha_s_mz": "0.118", "loops": "3"}),
    ("coupling", {"L": "9", "nf": "global"}),
    *((name, IMAGE) for name in ("rho", "euclidean", "minkowski", "gamma2", "gamma3", "gamma4")),
    ("rho", {"s": "9", "Lambda": "0.3"}),
    ("landau-cut", {"L": "-1", "loops": "2"}),
    ("fopt", {"L": "9", "order": "3"}),
    ("sum", {"L": "9", "space": "minkowski", "order": "2"}),
    ("sum", {"L": "9", "space": "minkowski", "series": BJORKEN}),
    ("higgs-width", {"mh": "125", "order": "2"}),
    ("higgs-width", {"mh": "125", "mass": "4.18", "alpha_s_mz": "0.118", "loops": "4", "order": "2"}),
    (
        "higgs-width",
        {"mh": "125", "mass": "4.18", **AT_Z, "loops": "3", "order": "2", "coefficients": "known"},
    ),
    ("adler", {"Q": "2", "order": "2"}),
    ("r-ratio", {"Q": "91", "order": "3", "coefficients": "known"}),
    ("r-ratio", {"Q": "3", "series": BJORKEN}),
    ("tau-moment", {"alpha_s": "0.3", "loops": "2", "order": "2"}),
    ("scheme-sum", {"alpha_s": "0.2", "scheme": "fopt", "channel": "scalar", "series": "1,2"}),
    ("landau-point", {"loops": "2"}),
    ("lambda", {"alpha_s": "0.2", "Q": "10", "loops": "3"}),
    ("lambda", {"alpha_s_mz": "0.118", "loops": "3"}),
    ("lambda-from-r", {"ratio": "1.039"}),
    ("running-mass", {"Q": "50", "mass": "4.18", "alpha_s": "0.22", "Q2_from": "17.47", "loops": "3"}),
    ("running-mass", {"Q": "50", "mass": "4.18", "Lambda": "0.2", "Q_from": "4", "loops": "2"}),
    ("running-mass", {"Q": "50", "mass": "4.18", "nf": "global"}),
    ("invariant-mass", {"mass": "4.18", **AT_Z, "loops": "3"}),
    ("invariant-mass", {"mass": "4.18"}),
    ("pole-mass", {"mass": "4.18"}),
    ("coefficient", {"channel": "vector", "n": "3"}),
    ("coefficient", {"series": BJORKEN, "estimate": "pms"}),
    ("moment", {"model": "higgs:2,1", "n": "3"}),
    ("generating-function", {"model": "higgs:2,1", "t": "3"}),
    ("fit", {"family": "higgs", "series": BJORKEN, "parameter": "c"}),
]
#: Two values of each option that scans.
SCANS = {
    **dict.fromkeys(("L", "Q2", "Q", "s", "t", "Q_from", "Q2_from", "mass_at"), ("7", "30")),
    **dict.fromkeys(("nu", "nu1", "d0", "d1", "d5", "xi"), ("0.5", "2")),
    **dict.fromkeys(("n", "nf", "coefficient_nf"), ("3", "4")),
    **dict.fromkeys(("loops", "order", "log", "derivative"), ("1", "2")),
    **dict.fromkeys(("Lambda", "lambda3"), ("0.2", "0.3")),
    **dict.fromkeys(("alpha_s", "alpha_s_mz"), ("0.11", "0.12")),
    **dict.fromkeys(("through_thresholds", "coupling_at_pole", "singlet"), ("yes", "no")),
    **dict.fromkeys(("solution", "mass_solution"), ("exact", "expanded")),
    "ratio": ("1.03", "1.04"),
    "mh": ("100", "200"),
    "mass": ("4.10", "4.18"),
    "mhat": ("8", "9"),
    "space": ("euclidean", "minkowski"),
    "norm": ("alpha_s", "alpha_s/pi"),
    "downward": ("series", "inverse"),
    "matching": ("msbar", "pole"),
    "coefficients": ("model", "known"),
    "route": ("borel", "paper"),
    "scheme": ("fopt", "cipt"),
    "channel": ("vector", "scalar"),
    "estimate": ("nna", "pms"),
    "family": ("higgs", "vector"),
    "parameter": ("c", "delta"),
}
pytestmark = pytest.mark.filterwarnings("ignore::precision_fapt.DoubtfulInput")


def words(inputs):
    return [word for name, text in inputs.items() for word in (flag(name), text)]


def test_every_quantity_and_every_option_is_tried():
    assert {quantity for quantity, _ in REQUESTS} == set(QUANTITIES)
    assert set(SCANS) == {name for name, parameter in OPTIONS.items() if parameter.scans}


def test_the_first_mass_does_not_set_the_scale_of_the_second():
    today = {"alpha_s_mz": "0.118", "loops": 4, "order": 4, **RUN}
    assert mp.nstr(pf.higgs_width(125, mass=["4.10", "4.18"], **today)[1], 5) == "0.0023813"


@pytest.mark.parametrize(("quantity", "given"), REQUESTS)
def test_lists_arrays_grids_and_single_calls_agree_in_any_order(quantity, given):
    generator, tried = random.Random(f"{quantity}{given}"), set()
    for name in sorted(SCANS.keys() & set(QUANTITIES[quantity].parameters)):
        values = generator.sample(SCANS[name], 2)
        try:
            single = [pf.evaluate(quantity, **given | {name: x}, **RUN).value for x in values]
        except pf.InputError:
            continue  # this option does not go with the others
        tried.add(name)
        assert value_of(quantity, **given | {name: values[::-1]}, **RUN) == single[::-1]
        assert list(value_of(quantity, **given | {name: numpy.array(values)}, **RUN)) == single
        assert [result.value for result in pf.scan(quantity, **given | {name: values}, **RUN)] == single
    assert tried


@pytest.mark.parametrize(("quantity", "given"), REQUESTS)
def test_the_printed_inputs_give_the_same_value_and_leave_nothing_to_assume(fapt, quantity, given):
    def run(inputs, form):
        result = fapt(f"eval {quantity} --dps 6 --engine flint --format {form}", *words(inputs))
        assert result.status == 0
        return result.out

    first = json.loads(run(given, "json"))
    inputs = first["results"][0]["inputs"]
    again = json.loads(run(inputs, "json"))
    assert set(first["assumed"]) == inputs.keys() - given.keys()
    assert (again["results"], again["assumed"], again["warnings"]) == (first["results"], [], [])
    assert inputs.items() <= next(csv.DictReader(run(given, "csv").splitlines())).items()
    for form in ("table", "markdown", "latex"):
        text = run(given, form)
        assert [name for name in inputs if f"{name} = {inputs[name]}" not in text] == []
        assert ", ".join(first["assumed"]) in text


@pytest.mark.parametrize(
    ("line", "stated"),
    [
        (
            "eval higgs-width --mh 125 --mass 4.18 --alpha-s 0.118 --Q-from 91.1876 --loops 4 --order 1",
            {"mass_at": "91.1876", "d1": "17/3"},
        ),
        ("eval r-ratio --Q 91.1876 --order 2", {"coefficient_nf": "4"}),
        ("schemes scalar --series 1,2 --alpha-s 0.2", {"d1": "1"}),
        ("converge higgs-width --mh 125 --max-order 1", {"d1": "17/3", "coefficient_nf": "5"}),
        ("contours --L 3 --loops 2", {"solution": "exact"}),
    ],
)
def test_what_went_unsaid_is_said(fapt, line, stated):
    line += " --dps 5 --engine flint"
    assert stated.items() <= next(csv.DictReader(fapt(f"{line} --format csv").out.splitlines())).items()
    assert all(f"{name} = {text}" in fapt(line).out for name, text in stated.items())


@pytest.mark.parametrize(
    ("line", "released"),
    [
        ("eval euclidean --L 1 --loops 2", "quantity,L,nu,nu1,nf,loops,norm,value,error"),
        ("eval rho --L 1 --loops 2 --solution exact", "quantity,L,nu,nu1,nf,loops,norm,solution,value,error"),
        ("eval alpha-s --Q 2", "quantity,Q,nf,loops,alpha_s_mz,masses,matching,solution,value,error"),
        (
            "eval adler --Q 2 --order 1",
            "quantity,Q,loops,lambda3,masses,model,order,coefficients,value,error",
        ),
        (
            "schemes --series 1,2 --alpha-s 0.2",
            "quantity,alpha_s,nf,loops,order,channel,series,fopt,cipt,fapt",
        ),
        (
            "converge sum --L 9 --max-order 1",
            "N,term,partial_sum,delta,accuracy,resummed,quantity,L,space,nu,nu1,nf,loops,norm,model,d0,d1",
        ),
    ],
)
def test_released_columns_keep_their_places(fapt, line, released):
    assert fapt(f"{line} --dps 5 --format csv").out.startswith(released)


def test_the_coefficients_may_be_those_of_other_flavours(digits):
    place = {"Q": 91, "nf": "global", "norm": "alpha_s/pi", "dps": 20}
    with mp.workdps(20):
        terms = [pf.known_coefficient("vector", n, 5) * pf.minkowski(nu=n, **place) for n in (1, 2, 3)]
        assert (
            digits(pf.r_ratio(Q=91, coefficients="known", coefficient_nf=5, order=3), 1 + mp.fsum(terms)) > 19
        )
    with pytest.raises(pf.InputError, match="4 flavours"):
        pf.r_ratio(Q=91, coefficient_nf=5)


@pytest.mark.parametrize(
    ("function", "many", "others"),
    [
        (pf.tau_moment, {"alpha_s": ["0.3", "0.33"]}, {"loops": 2}),
        (pf.compare_schemes, {"alpha_s": ["0.1", "0.2"]}, {"channel": "vector", "loops": 1}),
        (pf.higgs_width_band, {"mhat_error": ["0", "0.1"]}, {"mh": 125, "order": 2}),
        (pf.landau_point, {"loops": [2, 3]}, {}),
        (pf.lambda_from_alpha_s, {"alpha_s": ["0.2", "0.3"]}, {"Q2": 4}),
        (pf.lambda_from_r_ratio, {"ratio": ["1.03", "1.04"]}, {}),
        (pf.matched_lambdas, {"lambda3": ["0.2", "0.3"]}, {}),
        (pf.running_mass, {"mass": [4, 5]}, {"Q2": 100, "Lambda": "0.2"}),
        (pf.invariant_mass, {"mass": [4, 5]}, {}),
        (pf.pole_mass, {"mass": [4, 5]}, {}),
        (pf.moment, {"n": [2, 3]}, {"model": [(1, 0, 2)]}),
        (pf.generating_function, {"t": [2, 3]}, {"model": "higgs:2,1"}),
        (pf.known_coefficient, {"n": [2, 3]}, {"channel": "vector", "nf": 3}),
        (pf.nna_coefficient, {"nf": [3, 4]}, {"channel": "vector", "n": 3}),
        (pf.inna_range, {"n": [3, 4]}, {"channel": "vector", "nf": 3}),
        (pf.pms_coefficient, {"n": [3, 4]}, {"series": [1, 2, 3], "nf": 3}),
        (pf.fac_coefficient, {"n": [3, 4]}, {"series": "vector", "nf": 3}),
    ],
)
def test_every_function_of_numbers_takes_lists_and_arrays(function, many, others):
    ((name, values),) = many.items()
    single = [function(**{name: x}, **others, **RUN) for x in values]
    assert function(**many, **others, **RUN) == single
    assert function(**{name: numpy.array([values])}, **others, **RUN).tolist() == [single]


@pytest.mark.parametrize("call", [lambda: pf.euclidean(1, f=numpy.log1p), lambda: pf.moment(numpy.exp, 2)])
def test_a_numpy_function_is_told_what_it_gets(call):
    with pytest.raises(pf.InputError, match="gets mpmath numbers"):
        call()
