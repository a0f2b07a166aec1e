"""The no-π theorem notices a slip in each of the terms of s4 that the manual says it confirms."""

import re

import pytest

from precision_fapt.physics.qcd.adler_coefficients import SCALAR
from precision_fapt.physics.qcd.coefficients import Coefficient
from precision_fapt.suite import runner
from precision_fapt.suite.results import Settings
from precision_fapt_validation.checks import no_pi

S4 = SCALAR[3].powers
EVEN = [term for text in S4 for term in re.findall(r"\d+/\d+ z[46]", text)]


def test_there_are_six():
    assert len(set(EVEN)) == 6


@pytest.mark.parametrize("term", EVEN)
def test_a_wrong_even_term_fails(term, monkeypatch):
    wrong = Coefficient(*(text.replace(term, f"1{term}") for text in S4))
    monkeypatch.setattr(no_pi, "SCALAR", (*SCALAR[:3], wrong))
    (finding,) = runner.perform(Settings(), ("constants/no-pi", {"nf": 4}))
    assert (finding.verdict, finding.note) == ("fail", "")
    assert term[-2:] in finding.value
