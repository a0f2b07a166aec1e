"""The renormalisation scale, FAPT moments, logarithms and flavours: known values, refusals, and tables."""

import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.cli import main
from precision_fapt.quantities.options.parameters import flag

RUN = {"dps": 12, "engine": "flint"}
TODAY = {"alpha_s_mz": "0.118", "loops": 4, "order": 4, **RUN}


def test_r_at_the_z_has_the_textbook_value():
    values = [pf.r_ratio(Q="91.1876", nf=5, coefficients=kind, **TODAY) for kind in ("known", "active")]
    assert [mp.nstr(value, 7) for value in values] == ["1.038726"] * 2


def test_the_three_tau_moments_differ():
    moments = pf.tau_moment("0.33", scheme=["fopt", "cipt", "fapt"], loops=4, order=3, **RUN)
    assert [mp.nstr(moment, 4) for moment in moments] == ["0.193", "0.1825", "0.1363"]


@pytest.mark.parametrize("scheme", ["fopt", "cipt", "fapt"])
def test_an_own_series_replaces_the_calculated_one(scheme):
    known = [pf.known_coefficient("vector", n, 3, dps=20) for n in (1, 2, 3)]
    given = {"scheme": scheme, "loops": 3, "xi": "1.5", **RUN}
    own = pf.tau_moment("0.3", series=known, d1=2, **given)
    assert abs(own / pf.tau_moment("0.3", order=3, **given) - 2) < 1e-11


def test_fapt_has_a_value_where_the_moved_coupling_has_none():
    given = {"channel": "vector", "alpha_s": "0.4", "nf": 3, "xi": "0.1", **RUN}
    assert mp.isfinite(pf.evaluate("scheme-sum", scheme="fapt", **given).value)
    with pytest.raises(pf.InputError, match="Landau point"):
        pf.evaluate("scheme-sum", scheme="fopt", **given)


def test_above_the_top_the_active_width_is_that_of_six_flavours():
    given = {"masses": "1.27,4.18,162.5", "matching": "msbar", "coefficients": "active", **TODAY}
    scheme = {name: value for name, value in given.items() if name not in ("order", "coefficients")}
    mass = pf.running_mass(Q=500, mass="4.18", nf="global", **scheme)
    six = pf.higgs_width(500, mass=mass, mass_at=500, nf=6, **given)
    assert abs(pf.higgs_width(500, mass="4.18", **given) / six - 1) < 1e-11


def test_a_width_at_a_fixed_nf_is_proved():
    given = {"mh": 125, "mass": "4.18", "nf": 6, "coefficients": "active", **TODAY}
    assert abs(pf.higgs_width(certify=True, **given) / pf.higgs_width(**given) - 1) < 1e-11


def test_logarithms_that_vanish_by_symmetry():
    assert pf.landau_cut(-1, log=1, **RUN) == 0
    assert pf.fopt(1, log=1, order=1, **RUN) == 0
    assert pf.euclidean(0, nu=0, log=1, **RUN) == pf.series_sum(0, nu=0, log=1, order=0, **RUN) == 0


def test_a_logarithm_beside_a_whole_power_keeps_its_digits():
    for function in (pf.minkowski, pf.euclidean):
        near, on = (
            function(2, nu=nu, log=5, loops=3, dps=30, engine="flint") for nu in ("1." + "0" * 40 + "1", 1)
        )
        assert abs(near - on) < abs(on) * 1e-29


@pytest.mark.parametrize(
    ("quantity", "given", "cause"),
    [
        *(("rho", {"L": 1, "log": K}, "log must be a whole number from 0 to 20") for K in (-1, "1.5", 21)),
        ("euclidean", {"L": 1, "log": 1, "certify": True}, "logarithm"),
        ("euclidean", {"L": 1, "log": 1, "f": mp.sqrt}, "f or log"),
        ("sum", {"L": 4, "log": 1, "route": "paper"}, "no logarithms"),
        ("tau-moment", {"alpha_s": "0.3", "xi": 0}, "xi must be"),
        ("tau-moment", {"alpha_s": "0.3", "series": "1,2", "d5": 1}, "series or d5"),
        ("tau-moment", {"alpha_s": "0.3", "series": "1,2", "order": 3}, "from 1 to 2"),
        ("adler", {"Q": 2, "nf": 4}, "needs a Λ"),
        ("adler", {"Q": 2, "coefficients": "active"}, "stop at order 4"),
        ("adler", {"Q": 2, "coefficients": "active", "order": 2, "coefficient_nf": 4}, "follow the flavours"),
        ("adler", {"Q": 2, "coefficients": "active", "order": 2, "certify": True}, "follow the flavours"),
        ("higgs-width", {"mh": 125, "nf": 6, "Lambda": "0.1"}, "no value for n_f = 6"),
    ],
)
def test_refusals(quantity, given, cause):
    with pytest.raises(pf.InputError, match=cause):
        pf.evaluate(quantity, **given)


@pytest.mark.parametrize(
    ("quantity", "heading", "name", "values", "given"),
    [
        ("tau-moment", "ξ", "xi", ["0.5", "1", "2"], {"alpha_s": "0.3", "scheme": "fapt", "loops": 2}),
        ("minkowski", "log", "log", ["1", "2", "3"], {"L": 2}),
        (
            "r-ratio",
            "nf",
            "nf",
            ["3", "4", "5"],
            {"Q": 9, "Lambda": "0.2", "coefficients": "active", "order": 3},
        ),
    ],
)
def test_a_table_may_vary_them(tmp_path, quantity, heading, name, values, given):
    rows = [f"{x},{mp.nstr(pf.evaluate(quantity, **given, **{name: x}, **RUN).value, 10)}" for x in values]
    (tmp_path / "table.csv").write_text("\n".join([f"{heading},value", *rows]), encoding="utf-8")
    options = [word for option, value in given.items() for word in (flag(option), str(value))]
    assert main(["compare", str(tmp_path / "table.csv"), quantity, *options]) == 0
