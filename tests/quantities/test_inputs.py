import pytest
from mpmath import mp

import precision_fapt as pf


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: pf.euclidean(), "give L"),
        (lambda: pf.euclidean(1, Q2=2, Lambda=1), "not both"),
        (lambda: pf.euclidean(Q2=2), "needs a Λ"),
        (lambda: pf.euclidean(1, lambda3="0.3"), "no effect"),
        (lambda: pf.minkowski("1+2i"), "must be real"),
        (lambda: pf.r_ratio(Q2="1+2i"), "must be real"),
        (lambda: pf.alpha_s(Q2="1+2i"), "must be real"),
        (lambda: pf.euclidean("1+3.2i"), "at most π"),
        (lambda: pf.adler(-2), "positive"),
        (lambda: pf.series_sum("1+2i", route="paper"), "real L"),
        (lambda: pf.convergence("adler", Q2="1+2i"), "real L"),
        (lambda: pf.euclidean(1, nf="global", norm="a"), "jumps"),
        (lambda: pf.euclidean(1, nf="global", loops=3), "give lambda3"),
        (lambda: pf.euclidean(1, nf="global", lambda3=2), "Landau point"),
        (lambda: pf.euclidean(1, order=3), "no parameter order"),
        (lambda: pf.euclidean(1, engine="sympy"), "engine"),
        (lambda: pf.euclidean(1, 2, f=abs), "not both"),
        (lambda: pf.gamma2(1, nf="global"), "fixed n_f"),
        (lambda: pf.gamma2(0), "diverges"),
        (lambda: pf.gamma3(1, 0), "ν > 0"),
        (lambda: pf.coupling(-1, loops=2), "Landau cut"),
        (lambda: pf.coupling(0), "pole"),
        (lambda: pf.landau_point(nf=6, loops=3), "no Landau point"),
        (lambda: pf.lambda_from_alpha_s(50, 1, nf=6, loops=3), "fixed point"),
        (lambda: pf.fopt(3), "diverges"),
        (lambda: pf.series_sum(1, loops=3, route="paper"), "two loops"),
        (lambda: pf.series_sum(1, model="vector:3,1"), "δ ≠ 1"),
        (lambda: pf.series_sum(1, model=[(1, -1, 1)]), "γ > -1"),
        (lambda: pf.series_sum(1, model=[(1, 0, 1), (-1, 1, 1)]), "zero area"),
        (lambda: pf.higgs_width(125, coefficients="known"), "order 4"),
        (lambda: pf.higgs_width(125, coefficients="known", order=5), "order 4"),
        (lambda: pf.tau_moment("0.3", order=6), "from 1 to 5"),
        (lambda: pf.fit_model("higgs", {2: 1, 3: 1000}), "no model"),
        (lambda: pf.scan("rho", L="0:1:1001", nu="0:1:1000"), "1,000,000 points"),
        (lambda: pf.convergence("rho", L=1), "convergence table"),
    ],
)
def test_refusals_name_their_cause(call, cause):
    with pytest.raises(pf.InputError, match=cause):
        call()


def test_a_scale_stands_in_for_l(digits):
    with mp.workdps(60):
        assert digits(pf.euclidean(Q2=2, Lambda="0.3", dps=40), pf.euclidean(mp.log(200 / mp.mpf(9)))) > 40
        near = pf.coupling(Q2="0.09" + "0" * 68 + "9", Lambda="0.3", dps=40)
        assert digits(near, mp.mpf("1e69")) > 40


def test_lambda3_is_matched_to_another_flavour(digits):
    five = pf.matched_lambdas(loops=2, lambda3="0.346", dps=40)[5]
    place = {"Q2": 100, "nf": 5, "loops": 2, "dps": 30}
    assert digits(pf.coupling(lambda3="0.346", **place), pf.coupling(Lambda=five, **place)) > 30


def test_the_side_of_a_threshold_is_exact(digits):
    below, on = (pf.rho(s=s, nf="global", dps=10) for s in ("2.7224" + "9" * 90, "2.7225"))
    assert (
        digits(below, pf.rho(s="2.7225", lambda3="0.201", norm="alpha_s", dps=10))
        > 10
        > 3
        > digits(below, on)
    )


def test_a_threshold_of_more_digits_than_python_will_print():
    far, off = (pf.alpha_s(2, masses=f"1.27,4.18,{top}", dps=20) for top in ("1e20000", "inf"))
    assert far == off


def test_a_logarithmic_grid_has_exact_points_of_six_digits():
    points = [result.inputs["L"] for result in pf.scan("minkowski", L="1e-2:1:5:log", dps=5)]
    assert points == ["0.01", "0.0316228", "0.1", "0.316228", "1"]
    for text in ("0:1:5:log", "-1:1:5:log", "1:2:log", "1:2:3:lin", "1:1.000001:5:log"):
        with pytest.raises(pf.InputError):
            pf.scan("minkowski", L=text)
