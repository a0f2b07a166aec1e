from fractions import Fraction

import pytest
from mpmath import mp

import precision_fapt as pf


@pytest.mark.parametrize("space", ["minkowski", "euclidean"])
def test_a_callers_generating_function_is_resummed(space, digits):
    place = {"L": 5, "nu": "24/23", "space": space, "engine": "flint"}
    own = pf.series_sum(model=lambda t: mp.sqrt(t) * mp.exp(-t / 2), dps=8, **place)
    assert digits(own, pf.series_sum(model=[(1, "0.5", 2)], dps=12, **place)) > 8


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
def test_the_papers_one_loop_route_on_both_engines(engine, digits):
    place = {"L": -1, "nu": "0.5", "space": "minkowski", "dps": 12, "engine": engine}
    assert digits(pf.series_sum(route="paper", **place), pf.series_sum(**place)) > 12


def test_the_papers_two_loop_route_keeps_the_contract(digits):
    place = {"L": 6, "nu": "0.5", "nu1": "0.7", "space": "minkowski", "loops": 2, "engine": "flint"}
    assert digits(pf.series_sum(route="paper", dps=8, **place), pf.series_sum(dps=15, **place)) > 8


def test_a_negative_power_is_resummed_by_continuation(digits):
    """Taking d̃_1 x out leaves x times a series with the generating function t P(t)."""
    place = {"L": 2, "space": "minkowski", "loops": 3, "dps": 25, "engine": "flint"}
    whole = pf.series_sum(nu="-2.5", d0=0, model=[(1, 0, 2)], **place)
    assert digits(whole, pf.series_sum(nu="-1.5", d1=2, model=[(1, 1, 2)], **place)) > 24


def test_a_model_close_to_zero_area_keeps_its_digits(digits):
    place = {"L": 4, "space": "minkowski", "model": "vector:2,1.00000000000000000001", "dps": 15}
    assert digits(pf.series_sum(**place), pf.evaluate("sum", certify=True, **place).value) > 15


def test_a_vanishing_moment_is_exactly_zero():
    assert pf.moment("higgs:3,-2", 2, dps=20) == 0
    assert pf.convergence("sum", L=5, model="higgs:3,-2", max_order=3, dps=5).orders[2].term.value == 0


def test_moments_at_high_order(digits):
    with mp.workdps(50):
        expected = mp.mpf(Fraction("2.43") ** 999 * (1000 - Fraction("0.52")) / Fraction("0.48")) * mp.gamma(
            1000
        )
    assert digits(pf.moment("higgs:2.43,-0.52", 1000, dps=40), expected) > 40


def test_the_higgs_table_shows_plateau_and_divergence():
    table = pf.convergence("higgs-width", mh=125, max_order=40, dps=8)
    assert (table.plateau, table.diverges_from, table.useless_from) == (range(7, 19), 19, 30)
    assert table.best.accuracy > 3 * abs(table.orders[9].delta.value)


def test_a_plateau_runs_over_the_crest_of_delta():
    assert (
        pf.convergence("higgs-width", mh=125, loops=2, max_order=24, dps=5, engine="flint").diverges_from > 18
    )


def test_a_short_table_claims_no_divergence():
    table = pf.convergence("higgs-width", mh=125, coefficients="known", dps=5, engine="flint")
    assert (table.best.n, table.diverges_from, table.useless_from) == (4, None, None)


def test_a_tiny_delta_has_its_digits(digits):
    """Far out, Δ_N is the next term to a part in L."""
    table = pf.convergence("sum", L="1e9", space="minkowski", max_order=6, dps=10, engine="flint")
    assert digits(table.orders[5].delta.value, table.orders[6].term.value / table.resummed.value) > 7


@pytest.mark.parametrize(
    "model",
    [
        pytest.param("mixture:1,1000,0.0231", marks=pytest.mark.slow),
        "mixture:1,0,0.1;1e-600,300,0.9",
        "mixture:1,0,2;1e30,0,1e-30",
    ],
)
@pytest.mark.parametrize("route", ["borel", "paper"])
def test_no_peak_of_a_mixture_is_missed(model, route, digits):
    place = {"L": 5, "nu": 0, "space": "minkowski", "model": model, "dps": 8}
    assert (
        digits(
            pf.series_sum(route=route, engine="flint", **place),
            pf.evaluate("sum", certify=True, **place).value,
        )
        > 8
    )


def test_no_peak_of_a_callers_generating_function_is_missed(digits):
    assert (
        digits(pf.moment(lambda t: mp.exp(-t) + t**400 * mp.exp(-t) / mp.factorial(400), 2, dps=15), 201) > 15
    )
    with mp.workdps(30):
        expected = (1 + 200 * mp.sqrt(mp.pi)) / (1 + mp.sqrt(mp.pi))
    assert digits(pf.moment(lambda t: mp.exp(-t) + mp.exp(-((t - 200) ** 2)), 2, dps=15), expected) > 15


def test_exact_zeros_with_a_fractional_gamma_and_in_a_fit():
    assert pf.moment([(1, "0.5", 1), ("-2/5", "1.5", 1)], 2, dps=15) == 0
    with pytest.raises(pf.InputError, match="zero area"):
        pf.moment([(1, "0.5", 1), ("-2/3", "1.5", 1)], 2)
    assert [mp.nstr(x, 15) for x in pf.fit_model("higgs", {2: 4, 3: 24}, dps=15)] == ["2.0", "0.0"]


@pytest.mark.parametrize(
    ("nu", "model", "true"),
    [(0, "mixture:1,300.5,0.1", "1.97379307199806864209"), ("-300.5", "mixture:1,0.5,0.1", "3.2871884e+316")],
)
def test_a_term_of_a_large_fractional_order(nu, model, true):
    dps = len(true.partition("e")[0]) - 1
    assert mp.nstr(pf.series_sum(-8, nu, space="minkowski", model=model, dps=dps), dps) == true


@pytest.mark.parametrize(
    ("weight", "dps", "options"),
    [
        pytest.param("1e-2199", 60, {"space": "minkowski"}, marks=pytest.mark.slow),
        ("1e-2185", 20, {"space": "minkowski"}),
        pytest.param("1e-2187", 20, {"space": "euclidean", "nf": "global"}, marks=pytest.mark.slow),
    ],
)
def test_a_weak_narrow_peak_of_a_model_does_not_hide(weight, dps, options):
    """The sum is linear in P, and a peak that stands alone cannot hide."""
    options = {"L": 2, "nu": 0, **options}
    both = pf.evaluate("sum", model=f"mixture:1,0,1;{weight},1000,0.4", dps=dps, **options)
    smooth, peak = (
        pf.evaluate("sum", model=model, dps=dps + 15, engine="flint", **options).value
        for model in ("mixture:1,0,1", "mixture:1,1000,0.4")
    )
    with mp.workdps(dps + 30):
        area = mp.mpf(weight) * mp.factorial(1000) * mp.mpf("0.4") ** 1001
        assert abs(both.value - (smooth + area * peak) / (1 + area)) <= both.error
