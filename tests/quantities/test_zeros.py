"""A true zero is returned as 0, and what misses one by a hair gets its digits."""

from fractions import Fraction
from itertools import product

import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.numerics.engines import working
from precision_fapt.physics.analytic import circle, image, spectral
from precision_fapt.physics.analytic.functions import NORMS, Power
from precision_fapt.physics.analytic.landau_cut import landau_cut
from precision_fapt.physics.analytic.zeros import image_vanishes
from precision_fapt.physics.qcd.running import Running

pytestmark = pytest.mark.filterwarnings("ignore::precision_fapt.DoubtfulInput")

HAIR = Fraction(1, 10**90)
AT_ALPHA_S = {"Q": 2, "Q_from": 2, "norm": "alpha_s", "loops": 3}
FOPT = {"alpha_s": "0.3", "scheme": "fopt"}

#: A quantity, and its inputs as a function of a miss that is zero at its zero.
ZEROS = [
    ("rho", lambda x: {"L": x, "nu": 2}),
    ("rho", lambda x: {"L": x, "nu": -4, "nf": "global"}),
    ("rho", lambda x: {"L": 3, "nu": x, "loops": 3}),
    ("minkowski", lambda x: {"Q": 1 + x, "Lambda": 1, "nu": 3}),
    ("euclidean", lambda x: {"L": x, "nu": 0, "log": 1}),
    ("euclidean", lambda x: {"L": x, "nu": -1}),
    ("gamma2", lambda x: {"L": x, "nu": -1}),
    ("gamma3", lambda x: {"L": x, "nu": 3}),
    ("landau-cut", lambda x: {"L": -2, "nu": 2 + x}),
    ("landau-cut", lambda x: {"L": -1 + x, "log": 3}),
    ("landau-cut", lambda x: {"L": Fraction(-4, 7) + x, "log": 1, "nf": 6, "norm": "alpha_s/pi"}),
    ("landau-cut", lambda x: {"L": -x or 1, "nu": "0.5"}),
    ("fopt", lambda x: {"L": 1 + x, "log": 3, "order": 3}),
    ("fopt", lambda x: {"L": 1, "nu": Fraction(-1, 2) + x, "log": 1, "order": 4}),
    ("fopt", lambda x: AT_ALPHA_S | {"alpha_s": 1 + x, "log": 2, "order": 2}),
    ("sum", lambda x: {"L": 2, "d0": x, "d1": 0}),
    ("sum", lambda x: {"L": 0, "nu": 1, "d0": 1 + x, "d1": -6, "order": 2}),
    ("sum", lambda x: {"L": 0, "nu": 0, "d1": x - 1, "series": "1,6", "order": 2}),
    ("sum", lambda x: {"L": 0, "nu": 0, "d1": x - 1, "model": "mixture:1,0.5,4", "order": 3}),
    ("sum", lambda x: {"L": x - 1, "nu": -1, "order": 1, "space": "minkowski"}),
    ("sum", lambda x: {"L": 0, "nu": 2, "norm": "alpha_s", "space": "minkowski", "d0": x, "order": 1}),
    (
        "adler",
        lambda x: {
            "Q": 1,
            "Lambda": 1,
            "nf": 3,
            "coefficients": "known",
            "d1": x - Fraction(9, 2),
            "order": 1,
        },
    ),
    ("tau-moment", lambda x: FOPT | {"weight": [0, 1, -2 - x], "order": 2}),
    ("tau-moment", lambda x: FOPT | {"weight": [x, 1], "order": 1, "xi": 2, "loops": 4}),
    ("tau-moment", lambda x: {"alpha_s": "0.3", "weight": [0, x]}),
    ("tau-moment", lambda x: {"alpha_s": "0.3", "scheme": "fapt", "series": [x, 1], "order": 1}),
    ("coefficient", lambda x: {"series": [1, Fraction(-16, 9) + x], "n": 3, "estimate": "fac"}),
    ("moment", lambda x: {"model": [(1, 0, 3), (Fraction(-1, 6) + x, 1, 3)], "n": 2}),
    ("moment", lambda x: {"model": [(8 + x, "-0.5", 1), (-1, "-0.5", 4)], "n": 2}),
    ("generating-function", lambda x: {"model": "higgs:2,-0.5", "t": 1 + x}),
    ("generating-function", lambda x: {"model": "mixture:1,0.5,1;-2,0,1", "t": 4 + x}),
    ("fit", lambda x: {"family": "higgs", "series": [1, 2 + x, 6], "parameter": "delta"}),
    ("fit", lambda x: {"family": "higgs", "series": [1, 3, 16, 120 + x], "parameter": "misfit"}),
    ("fit", lambda x: {"family": "vector", "series": [3, 6, 26, 168 + x], "parameter": "misfit"}),
]


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
@pytest.mark.parametrize(("quantity", "inputs"), ZEROS)
def test_a_zero_is_exact_and_a_near_miss_has_digits(quantity, inputs, engine, digits):
    zero = pf.evaluate(quantity, dps=5, engine=engine, **inputs(Fraction(0)))
    assert zero.value == zero.error == 0
    near, sharp = (pf.evaluate(quantity, dps=dps, engine=engine, **inputs(HAIR)).value for dps in (5, 100))
    assert digits(near, sharp) > 5


@pytest.mark.parametrize(
    ("quantity", "inputs", "part"),
    [
        ("coupling", {"L": "2i"}, "real"),
        ("euclidean", {"L": "2i", "nu": 3}, "real"),
        ("euclidean", {"Q2": "0.6+0.8i", "Lambda": 1, "nu": 2}, "imag"),
        ("euclidean", {"L": "0.3+0.3i", "nu": -2}, "real"),
        ("euclidean", {"L": "1+i", "nu": 0, "loops": 2}, "imag"),
        ("sum", {"L": "2i", "nu": 0, "d1": -2, "order": 1}, "real"),
    ],
)
@pytest.mark.parametrize("certify", [False, True])
def test_one_part_of_a_complex_value_may_vanish(quantity, inputs, part, certify):
    value = pf.evaluate(quantity, dps=8, certify=certify, **inputs).value
    assert getattr(value, part) == 0 != value


@pytest.mark.parametrize(
    ("quantity", "inputs", "true"),
    [
        ("landau-cut", {"L": -20, "nu": 30, "log": 1, "dps": 5}, "-6.4229e-40"),
        ("fopt", {"L": "1.001", "log": 20, "order": 1, "dps": 10}, "9.890648916e-61"),
        (
            "tau-moment",
            FOPT | {"order": 2, "weight": [0, 1, -2 - Fraction(1, 10**60)], "dps": 10},
            "1.025876984e-62",
        ),
        (
            "tau-moment",
            FOPT | {"order": 2, "weight": [HAIR, 1, -2 - Fraction(1, 10**60)], "dps": 10},
            "1.025876984e-62",
        ),
    ],
)
def test_a_small_value_is_no_zero(quantity, inputs, true):
    assert mp.nstr(pf.evaluate(quantity, **inputs).value, inputs["dps"]) == true


@pytest.mark.parametrize("loops", [2, 4])
def test_the_side_of_the_landau_point_is_not_decided_by_rounding(loops):
    edge = Fraction(*pf.landau_point(loops=loops, dps=80).as_integer_ratio())
    left, right = (
        pf.landau_cut(edge + Fraction(side, 10**70), "0.5", loops=loops, dps=3, engine="flint")
        for side in (-1, 1)
    )
    assert right == 0 != left


ROUTES = {
    "rho": spectral.rho,
    "minkowski": spectral.minkowski,
    "euclidean": image.euclidean,
    "circle": circle.gamma2,
    "landau-cut": landau_cut,
}


@pytest.mark.parametrize("name", ROUTES)
def test_the_rule_for_images_names_the_zeros_that_their_routes_find_and_no_other(name):
    points = (-1, Fraction(-12, 25), -2) if name == "landau-cut" else (0,)
    powers = range(-3, 1) if name == "circle" else range(-3, 5)
    found = 0
    with working("flint", 96) as ar:
        for L, nu, log, norm in product(points, powers, range(4), NORMS):
            f = Power(Fraction(nu), norm=norm, log=log)
            value = ROUTES[name](ar, f, Running(4, 1), L)
            is_zero = value.mag <= value.error + 2
            assert image_vanishes(name, f, Running(4, 1), L) == is_zero, (L, f)
            found += is_zero
    assert found


def test_a_series_that_is_a_model_has_no_uncertainty_from_its_last_coefficient():
    sums = (
        pf.evaluate("sum", L=9, series=[1, 3, 16, 120 + x], norm="a", dps=5) for x in (0, Fraction(1, 10**30))
    )
    exact, near = (found.model_uncertainty["last_coefficient"] for found in sums)
    assert exact == 0 < near < 1e-30


def test_a_mixture_whose_areas_cancel_through_a_root_is_refused():
    with pytest.raises(pf.InputError, match="zero area"):
        pf.moment("mixture:2,-0.5,1;-1,-0.5,4", 2)


@pytest.mark.slow
def test_the_zero_of_a_callers_function_is_far_below_the_function_and_states_its_error():
    zero = pf.evaluate("minkowski", L=0, f=lambda a: a**3 / 10**500, dps=3, engine="flint")
    assert zero.value == 0 < zero.error < mp.mpf("1e-740")
    assert pf.moment(lambda t: (t - 2) * mp.exp(-t), 2, dps=3, engine="flint") == 0


@pytest.mark.slow
def test_the_small_image_of_a_callers_function_is_no_zero(digits):
    ours = pf.landau_cut(-1000, f=lambda a: a**100 * mp.log(a), dps=3, engine="flint")
    with mp.workdps(20):
        assert digits(ours, -(mp.mpf(1000) ** -99) / 99) > 3
