"""The keys of an .info file mean what they do in LHAPDF, and an option stands in for any of them."""

import json
from math import log, pi
from pathlib import Path

import pytest

import precision_fapt as pf

SCALES = [1.2, 2, 3, 6, 30, 300]
KEYS = {
    "MCharm": 1.4,
    "MBottom": 4.75,
    "MTop": 170,
    "NumFlavors": 5,
    "AlphaS_MZ": 0.118,
    "AlphaS_OrderQCD": 2,
}
LAMBDAS = {"AlphaS_Type": "analytic", "AlphaS_Lambda3": 0.35, "AlphaS_Lambda4": 0.3, "AlphaS_Lambda5": 0.2}


def alpha_s(**changes):
    scheme = {"loops": 3, "matching": "pole", "masses": "1.4,4.75,inf", "engine": "flint"}
    return [float(x) for x in pf.alpha_s(SCALES, **scheme | changes)]


def two_loop_expansion(Q, nf, Lambda):
    b0, b1 = 11 - 2 * nf / 3, 102 - 38 * nf / 3
    L = log(Q**2 / Lambda**2)
    return 4 * pi / (b0 * L) * (1 - b1 * log(L) / (b0**2 * L))


@pytest.fixture
def compare(fapt):
    def run(values, options="", scales=SCALES, **changes):
        entries = KEYS | changes | {"AlphaS_Qs": scales, "AlphaS_Vals": values}
        lines = (f"{key}: {value}\n" for key, value in entries.items() if value is not None)
        Path("set.info").write_text("".join(lines))
        return fapt(f"compare set.info --engine flint --rtol 1e-12 {options}")

    return run


def test_the_reference_overrules_the_value_at_the_z_mass(compare):
    reference = {"AlphaS_Reference": 0.18, "AlphaS_MassReference": 10}
    result = compare(alpha_s(alpha_s="0.18", Q_from=10), **reference)
    assert (result.status, "overrules AlphaS_MZ" in result.out) == (0, True)
    assert compare(alpha_s(), AlphaS_Reference=0.18).status == 0


def test_ode_has_msbar_masses_and_a_step_that_cannot_be_stated(compare):
    result = compare(alpha_s(matching="msbar"), AlphaS_Type="ode", AlphaS_OrderQCD=3)
    assert (result.status, "one order more" in result.out, "no matching" in result.out) == (0, True, False)
    assert "give --loops" in compare(alpha_s(), AlphaS_Type="ode", AlphaS_OrderQCD=0).err


@pytest.mark.parametrize(
    ("prefix", "effect"),
    [
        ("Threshold", {"threshold_ratios": "1.5,1,1"}),
        ("AlphaS_Threshold", {"threshold_ratios": "1.5,1,1"}),
        ("AlphaS_M", {"masses": "2.1,4.75,inf"}),
    ],
)
def test_a_solver_honours_some_keys_only_for_all_six_quarks(compare, prefix, effect):
    ode = {"AlphaS_Type": "ode", "AlphaS_OrderQCD": 3}
    heavy = {f"{prefix}Charm": 2.1, f"{prefix}Bottom": 4.75, f"{prefix}Top": 170}
    light = {f"{prefix}{quark}": 0 for quark in ("Down", "Up", "Strange")}
    ignored = compare(alpha_s(matching="msbar"), **ode, **heavy)
    assert (ignored.status, f"six quarks: {prefix}Charm" in ignored.out) == (0, True)
    assert compare(alpha_s(matching="msbar", **effect), **ode, **heavy, **light).status == 0
    assert compare(alpha_s(**effect), **heavy).status == 0


@pytest.mark.parametrize(
    ("keys", "options", "flavours", "lambdas"),
    [
        ({}, "", "334455", "334455"),
        ({"AlphaS_Lambda3": None}, "", "444455", "444455"),
        ({"AlphaS_Lambda4": None}, "", "334455", "333355"),
        ({"NumFlavors": 4}, "", "334444", "334444"),
        ({"NumFlavors": 4, "FlavorScheme": "fixed"}, "", "444444", "444444"),
        ({}, "--nf 5", "555555", "555555"),
        ({"MCharm": None}, "--masses 1.3,4.75,inf", "344455", "344455"),
    ],
)
def test_analytic_has_a_lambda_for_each_flavour(compare, keys, options, flavours, lambdas):
    scales = [1.2, 1.4, 1.4, 4.75, 30, 300]
    rows = zip(scales, flavours, lambdas, strict=True)
    values = [two_loop_expansion(Q, int(nf), LAMBDAS[f"AlphaS_Lambda{k}"]) for Q, nf, k in rows]
    assert compare(values, options, scales, **LAMBDAS | keys).status == 0


def test_a_cause_in_an_analytic_table_is_rerun_as_it_was_found(compare, fapt):
    values = [4 * pi / (23 / 3 * log(Q**2 / 0.2**2)) for Q in (6, 10, 30, 300)]
    found = compare(values, "--masses 1.4,4.75,inf --format json", [6, 10, 30, 300], **LAMBDAS)
    document = json.loads(found.out)
    assert [cause["id"] for cause in document["causes"]] == ["loops"]
    assert fapt("", *document["rerun"]).status == 0


def test_analytic_without_a_lambda_is_continuous(compare):
    result = compare(alpha_s(loops=2, solution="expanded", matching="continuous"), AlphaS_Type="analytic")
    assert (result.status, "taken to be continuous" in result.out) == (0, True)


@pytest.mark.parametrize(
    ("keys", "option", "said"),
    [
        ({"MCharm": None}, "--masses 1.4,4.75,inf", "has no MCharm; give --masses"),
        ({"MBottom": "heavy"}, "--masses 1.4,4.75,inf", "MBottom"),
        ({"MCharm": 5}, "--masses 1.4,4.75,inf", "ascending"),
        ({"NumFlavors": 9}, "--masses 1.4,4.75,inf", "NumFlavors"),
        ({"AlphaS_MZ": "unknown"}, "--alpha-s-mz 0.118", "unknown"),
        ({"MZ": "unknown"}, "--alpha-s-mz 0.118", "give --alpha-s-mz"),
    ],
)
def test_an_option_supplies_a_key_that_is_missing_or_broken(compare, keys, option, said):
    refused = compare(alpha_s(), **keys)
    assert (refused.status, said in refused.err) == (2, True)
    assert compare(alpha_s(), option, **keys).status == 0


def test_a_supplied_mass_leaves_the_other_thresholds_where_they_are(compare):
    values = alpha_s(threshold_ratios="1,2,1")
    assert compare(values, "--masses 1.4,4.75,inf", MCharm=None, ThresholdBottom=9.5).status == 0
