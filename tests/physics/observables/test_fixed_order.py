"""The scheme fopt of the observables. `validate` holds its values against their parts."""

import pytest
from mpmath import mp

import precision_fapt as pf

AT_TWO_GEV = {"nf": 3, "loops": 4, "alpha_s": "0.3", "Q_from": 2, "scheme": "fopt", "dps": 20}


def test_a_series_or_a_model_may_stand_in_for_the_calculated_coefficients():
    with mp.workdps(30):
        x = mp.mpf("0.3") / mp.pi
        assert mp.almosteq(pf.adler(4, series="1,2", d1=3, **AT_TWO_GEV), 1 + 3 * x + 6 * x**2, 1e-19)
        assert mp.almosteq(pf.adler(4, model="mixture:1,0,2", order=2, **AT_TWO_GEV), 1 + x + 2 * x**2, 1e-19)
        third = -(mp.pi**2) * (mp.mpf(9) / 4) ** 2 / 3
        assert mp.almosteq(pf.r_ratio(4, series="1,0,0", **AT_TWO_GEV), 1 + x + third * x**3, 1e-19)


def test_the_invariant_mass_gives_the_width_of_its_running_mass():
    scheme = {"alpha_s_mz": "0.118", "loops": 4, "dps": 25}
    mhat = pf.invariant_mass("4.18", **scheme)
    widths = [
        pf.higgs_width(125, nf=5, scheme="fopt", **scheme, **mass)
        for mass in ({"mhat": mhat}, {"mass": "4.18"})
    ]
    with mp.workdps(30):
        assert mp.almosteq(*widths, rel_eps=1e-23, abs_eps=0)


def test_fapt_stays_the_default():
    assert pf.adler(4, order=2, scheme="fapt", dps=10) == pf.adler(4, order=2, dps=10)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("eval adler --Q 2 --scheme cipt", "fapt and fopt"),
        ("eval adler --Q 0.1 --scheme fopt", "Landau point"),
        ("eval adler --Q2 1+1i --scheme fopt", "real"),
        ("eval r-ratio --Q 2 --scheme fopt --order 5", "stop at order 4"),
        ("eval r-ratio --Q 2 --scheme fopt --coefficients model", "give an order"),
        ("eval higgs-width --mh 125 --scheme fopt --certify", "fopt"),
        ("converge adler --Q 2 --scheme fopt", "resummed sum"),
    ],
)
def test_what_fixed_order_has_not_is_refused(fapt, arguments, said):
    result = fapt(arguments)
    assert (result.status in (2, 3), said in result.err) == (True, True)


def test_the_papers_model_may_be_asked_for_by_its_name(fapt):
    result = fapt("eval adler --Q 30 --scheme fopt --coefficients model --order 2")
    assert (result.status, result.err, "with the d̃_n of the model" in result.out) == (0, "", True)
