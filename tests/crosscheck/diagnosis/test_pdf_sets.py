"""Made-up .info files with the habits of public PDF sets."""

import json
from pathlib import Path

import numpy
import pytest

import precision_fapt as pf

SCALES = numpy.geomspace(1.15, 4e4, 36) ** 1.01
KEYS = {
    "AlphaS_OrderQCD": 2,
    "AlphaS_MZ": 0.118,
    "MCharm": 1.38,
    "MBottom": 4.6,
    "MTop": 171,
    "NumFlavors": 5,
}


def alpha_s(scales, **changes):
    scheme = {"loops": 3, "matching": "pole", "masses": "1.38,4.6,inf", "dps": 16, "engine": "flint"}
    return numpy.array(pf.alpha_s([f"{Q:.15g}" for Q in scales], **scheme | changes), float)


@pytest.fixture
def compare(fapt):
    def run(scales, values, digits=6, padding="", **keys):
        def listed(numbers):
            return f"[{', '.join(f'{x:.{digits - 1}e}'.replace('e', f'{padding}e') for x in numbers)}]"

        entries = {
            "AlphaS_Type": "ipol",
            **KEYS,
            **keys,
            "AlphaS_Qs": listed(scales),
            "AlphaS_Vals": listed(values),
        }
        Path("set.info").write_text("".join(f"{key}: {value}\n" for key, value in entries.items()))
        return json.loads(fapt("compare set.info --engine flint --format json").out)

    return run


def ids(entries):
    return [entry["id"] for entry in entries]


@pytest.mark.parametrize("padding", ["", "0"])
def test_a_rounded_z_mass_shows_in_six_digits(compare, padding):
    found = compare(SCALES, alpha_s(SCALES, alpha_s="0.118", Q_from="91.19"), padding=padding)
    assert ids(found["causes"]) == ["anchor-scale"] and "91.19" in found["rerun"]


@pytest.mark.parametrize(("digits", "noise"), [(6, 3e-5), (15, 1e-5)])
def test_a_trace_of_noise_does_not_lengthen_a_number(compare, digits, noise):
    values = alpha_s(SCALES, threshold_ratios="1.7,1,1")
    found = compare(SCALES, values * (1 - noise * (values - 0.118) ** 2), digits)
    assert ids(found["causes"]) == ["threshold-ratio"] and "1.7,1,1" in found["closest"]


def test_a_stray_row_hides_no_smaller_cause(compare):
    values = alpha_s(SCALES, downward="inverse")
    values[20] *= 1.002
    assert ids(compare(SCALES, values, 10)["causes"]) == ["downward"]


@pytest.mark.parametrize(("sides", "hint"), [((1, 1), "knot-side"), ((1, -1), "swapped-knots")])
@pytest.mark.parametrize("noise", [0, 1e-6])
def test_knots_on_the_wrong_side_are_told_apart_from_a_cause(compare, sides, hint, noise):
    scales = numpy.sort([*SCALES, 4.6, 4.6])
    evaluated = scales.copy()
    evaluated[scales == 4.6] += 1e-12 * numpy.array(sides)
    values = alpha_s(evaluated, solution="anchored")
    found = compare(scales, values * (1 + noise * numpy.sin(numpy.log(scales)) * (scales > 5)), 12)
    assert (ids(found["causes"]), ids(found["diagnoses"])) == (["solution"], [hint])
    assert bool(found["pattern"]) == bool(noise) and "e-3" not in (found["pattern"] or "")


def test_digits_that_are_cut_off_get_no_cause(compare):
    values = alpha_s(SCALES[:14].round(2))
    found = compare(SCALES[:14].round(2), numpy.floor(values * 1e7) / 1e7, 7)
    assert found["causes"] == [] and "too small" in found["pattern"] and "twice" in found["pattern"]


def test_a_set_that_is_only_said_to_be_fixed_has_its_own_masses(compare):
    found = compare(SCALES, alpha_s(SCALES), 9, FlavorScheme="fixed")
    assert ids(found["causes"]) == ["nf"] and found["rerun"]


def test_a_lambda_that_is_not_matched_gets_no_cause(compare):
    """Each flavour region has its own rounded Λ, which no option of ours can state."""
    regions = [(SCALES < 4.6, 4, "0.335"), (SCALES >= 4.6, 5, "0.2262")]
    expanded = {"loops": 2, "solution": "expanded", "masses": None, "matching": None}
    values = numpy.concatenate(
        [alpha_s(SCALES[rows], nf=nf, Lambda=x, **expanded) for rows, nf, x in regions]
    )
    found = compare(SCALES[1:], values[1:], 7, AlphaS_OrderQCD=1)
    assert not {"quark-mass", "threshold-ratio"} & set(ids(found["causes"]))
