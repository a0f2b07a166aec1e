import json
import math
import pickle
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.physics.resummation.fits import FAMILIES

BJORKEN = ["1", "3.25", "13.85", "102.4"]
PLACE = {"L": 3, "nu": "0.5", "loops": 2, "dps": 25, "engine": "flint"}


@pytest.mark.parametrize("space", ["euclidean", "minkowski"])
def test_the_sum_is_the_given_terms_and_the_tail_of_the_fit(space, digits):
    image, fit = getattr(pf, space), pf.fit_model("higgs", BJORKEN, dps=40)
    with mp.workdps(40):
        terms = mp.fsum(mp.mpf(d) * image(**PLACE | {"nu": n + 0.5}) for n, d in enumerate([1, *BJORKEN]))
        whole, head = (pf.series_sum(model=fit, space=space, order=order, **PLACE) for order in ("all", 4))
        assert digits(pf.series_sum(series=BJORKEN, space=space, order=4, **PLACE), terms) > 25
        assert digits(pf.series_sum(series=BJORKEN, space=space, **PLACE), terms + whole - head) > 25


def test_the_coefficients_of_a_model_give_that_model_back(digits):
    c, delta = Fraction(2), Fraction(1, 2)
    series = [3 * c ** (n - 1) * int(mp.factorial(n - 1)) * (n + delta) / (1 + delta) for n in range(1, 5)]
    result = pf.evaluate("sum", series=series, **PLACE)
    assert digits(result.value, pf.series_sum(model="higgs:2,0.5", d1=3, **PLACE)) > 25
    assert (result.fits[0].misfit, result.model_uncertainty["last_coefficient"]) == (0, 0)


def test_the_spreads_are_differences_of_sums(digits):
    result = pf.evaluate("sum", series=BJORKEN, **PLACE)
    rivals = {"family": {"series": BJORKEN, "family": "vector"}, "last_coefficient": {"series": BJORKEN[:3]}}
    for name, rival in rivals.items():
        assert digits(result.model_uncertainty[name], abs(pf.series_sum(**rival, **PLACE) - result.value)) > 3


def test_the_better_family_is_taken():
    series = [pf.moment("vector:3.555,1.3245", n) for n in range(1, 6)]
    assert pf.evaluate("adler", Q=2, series=series, dps=5, engine="flint").fits[0].family == "vector"


def test_a_fit_is_a_pair_and_keeps_its_digits_in_a_pickle():
    fit = pf.fit_model("higgs", BJORKEN, dps=40)
    again = pickle.loads(pickle.dumps(fit))
    assert isinstance(fit, tuple) and again == (fit[0], fit[1]) and again.family == "higgs"


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"series": "1,-2,6,-24"}, "alternates"),
        ({"series": "1,3,2,900,5"}, "within 30%"),
        ({"series": "1,1,3"}, "exactly, as a fit to three"),
        ({"series": "1,3"}, "three coefficients"),
        ({"series": "1,0,3"}, "zero"),
        ({"series": "1,_,3", "order": 1}, "skip"),
        ({"series": BJORKEN, "order": 5}, "stops at order 4"),
        ({"series": BJORKEN, "model": "higgs:2,1"}, "not both"),
        ({"series": BJORKEN, "certify": True}, "fitted model"),
        ({"family": "higgs"}, "no effect"),
    ],
)
def test_refusals(inputs, cause):
    with pytest.raises(pf.InputError, match=cause):
        pf.evaluate("sum", L=3, **inputs)


def test_an_alternating_series_has_proved_truncated_sums(digits):
    found = pf.evaluate("sum", series="1,-2", order=2, certify=True, **PLACE).value
    with mp.workdps(30):
        images = pf.euclidean(**PLACE | {"nu": ["0.5", "1.5", "2.5"]})
        assert digits(found, images[0] + images[1] - 2 * images[2]) > 24


def test_its_own_table_passes_compare(fapt):
    Path("table.csv").write_text(
        fapt("eval sum --series 1,3.25,13.85,102.4 --L 1,2 --dps 9 --format csv").out
    )
    assert fapt("compare table.csv sum").status == 0


def test_the_uncertainty_has_its_own_fields(fapt):
    document = json.loads(fapt("converge sum --series 1,3.25,13.85,102.4 --L 4 --dps 9 --format json").out)
    assert float(document["error"]) < 1e-9 < float(document["model_spread_family"])
    assert document["family"] == "higgs" and list(document["fits"]) == ["higgs", "vector"]


@pytest.mark.parametrize(
    ("function", "channel", "n", "nf", "expected"),
    [
        (pf.pms_coefficient, "scalar", 3, 5, "64.767904"),
        (pf.fac_coefficient, "scalar", 3, 5, "64.370456"),
        (pf.pms_coefficient, "scalar", 5, 5, "7073.3025"),
        (pf.fac_coefficient, "scalar", 5, 5, "7105.8833"),
        (pf.fac_coefficient, "vector", 4, 4, "8.386789"),
    ],
)
def test_pms_and_fac(function, channel, n, nf, expected, digits):
    known = [pf.known_coefficient(channel, k, nf) for k in range(1, n)]
    assert digits(function(channel, n, nf) / known[0], expected) > 7
    assert digits(function(known, n, nf), function(channel, n, nf)) > 13


@pytest.mark.parametrize("family", ["higgs", "vector"])
@pytest.mark.parametrize(
    "series", [BJORKEN, [1, 1, 1, 1], [1, 2, 6, 24], [1, "1.52", "2.76", "27.4"], [1, 2, 9, 50]]
)
def test_no_member_of_the_family_fits_better(family, series):
    def shape(n, d):
        return (n + d) / (1 + d) if family == "higgs" else (d ** (n + 1) - n) / (d * d - 1)

    c, delta = numpy.meshgrid(
        numpy.geomspace(1e-3, 30, 900), FAMILIES[family].lowest + numpy.geomspace(1e-3, 1e3, 900)
    )
    misses = [
        c ** (n - 1) * math.factorial(n - 1) * shape(n, delta) / float(d) - 1
        for n, d in enumerate(series[1:], 2)
    ]
    searched = numpy.sqrt(numpy.mean(numpy.square(misses), axis=0)).min()
    fit = pf.fit_model(family, series)
    own = [pf.moment(fit, n) / mp.mpf(d) - 1 for n, d in enumerate(series[1:], 2)]
    assert abs(mp.norm(own) / mp.sqrt(3) - fit.misfit) < 1e-12 and fit.misfit <= searched


def test_plain_factorial_growth_is_the_limit_of_both_families(digits):
    series = [1, 3, 18, 162]
    assert [tuple(pf.fit_model(family, series)) for family in FAMILIES] == [(3, mp.inf)] * 2
    for model in ("mixture:1,0,3", "higgs:3,inf", pf.fit_model("vector", series)):
        assert digits(pf.series_sum(series=series, **PLACE), pf.series_sum(model=model, **PLACE)) > 24


@pytest.mark.parametrize("dps", [3, 30])
def test_a_near_miss_of_the_limit_is_not_called_the_limit(dps):
    # Its δ is about 3e10.
    with pytest.raises(pf.InputError, match=r"no model with δ from -0\.9999939 to 2934 has"):
        pf.evaluate("fit", family="higgs", series="1,2,7.99999999999999999999", parameter="delta", dps=dps)
