"""The report on other codes: its calls give what it prints, and it refuses a sentence that the numbers deny."""

import re
from pathlib import Path

import pytest

from precision_fapt_validation.peers.model import NotBorneOut
from precision_fapt_validation.peers.of_rundec import RUNDEC
from precision_fapt_validation.peers.survey import namespace, surveyed

PAGE = (Path(__file__).parents[2] / "reports/peers.md").read_text("utf-8")
EXAMPLES = re.findall(r"^```\n(.+)\n +(\S+)\nfapt (.+)\n +(\S+)\n```", PAGE, re.MULTILINE)
STEPS = {function.name: function._replace(cases=function.cases[-9:]) for function in RUNDEC.functions}


def test_each_finding_has_a_call_that_gives_what_is_printed(fapt):
    pytest.importorskip("rundec")
    assert len(EXAMPLES) == len(re.findall(r"^\d+\. ", PAGE, re.MULTILINE)) > 0
    for call, theirs, command, ours in EXAMPLES:
        assert ours in fapt(command, "--engine", "flint").out
        if call.startswith("rd."):
            assert f"{eval(call, namespace(RUNDEC.setup)):#.10g}" == theirs != ours


def test_a_finding_must_explain_every_miss_and_be_needed():
    pytest.importorskip("rundec")
    faulty, right = STEPS["DecMqUpMS"], STEPS["DecMqUpSI"]
    row = surveyed(RUNDEC, faulty)
    assert row.worst.digits < 5 < 14 < row.digits_left
    idle = faulty.findings[0]._replace(undone=lambda theirs: theirs)
    for function, findings in (
        (faulty, []),
        (faulty, [idle]),
        (faulty, [*faulty.findings, idle]),
        (right, [idle]),
    ):
        with pytest.raises(NotBorneOut):
            surveyed(RUNDEC, function._replace(findings=findings))
