import pytest
from mpmath import mp

from precision_fapt.suite.findings import GLUE_DIGITS, agree, erratum, holds, matches, quoted, unreproduced
from precision_fapt.suite.results import Outcome


@pytest.fixture(autouse=True)
def thirty_digits():
    with mp.workdps(30 + GLUE_DIGITS):
        yield


@pytest.mark.parametrize(
    ("ours", "other", "verdict"),
    [
        ("1", "1." + "0" * 30 + "5", "pass"),
        ("1", "1." + "0" * 29 + "2", "fail"),
        ("1e-90", "2e-90", "fail"),
        ("nan", "nan", "fail"),
        ("inf", "inf", "fail"),
        ("0", "1e-90", "fail"),
    ],
)
def test_agreement_is_relative_and_finite(ours, other, verdict):
    assert agree(mp.mpf(ours), mp.mpf(other)).verdict == verdict


def test_a_printed_number_is_judged_by_its_rounding_and_that_of_its_inputs():
    assert [matches(text, lambda: mp.pi).verdict for text in ("3.14", "3.140")] == ["pass", "fail"]
    assert [matches("6.30", lambda x: x * x, text).verdict for text in ("2.5", "2.50")] == ["pass", "fail"]


def test_an_erratum_must_fail_as_printed_and_hold_as_corrected():
    good, bad, broken = agree(1, 1), agree(1, 2), agree(mp.nan, 1)
    verdicts = [erratum(a, b, "").verdict for a, b in ((bad, good), (good, good), (bad, bad), (broken, good))]
    assert verdicts == ["erratum", "fail", "fail", "fail"]


def test_an_unreproduced_value_must_not_move():
    assert [unreproduced(holds(False, x), "0.62").verdict for x in (0.618, 0.63, mp.nan)] == [
        "unreproduced",
        "fail",
        "fail",
    ]


def test_neither_a_quotation_nor_nothing_is_a_pass():
    assert [Outcome("", "", "", findings).verdict for findings in ([quoted("1", "")], [])] == [
        "quoted",
        "fail",
    ]
