"""Random requests from all over the stated limits."""

from collections import Counter
from dataclasses import replace

import pytest

from precision_fapt.numerics import precision
from precision_fapt.quantities.table import QUANTITIES
from precision_fapt_validation.sweep.draws import DRAWS, Drawn, draw
from precision_fapt_validation.sweep.verdicts import Verdict, outcomes
from precision_fapt_validation.sweep.workers import sweep


@pytest.mark.slow
def test_a_few_dozen_requests_are_right():
    judged = list(sweep(seed=1, indices=range(80), seconds=60, jobs=1))
    assert [(request, outcome) for _, request, outcome, _ in judged if outcome.verdict.is_fault] == []
    counts = Counter(outcome.verdict for _, _, outcome, _ in judged)
    assert counts[Verdict.proved] >= 10
    assert counts[Verdict.agrees] >= 20


def test_every_option_has_a_draw():
    assert set(DRAWS) == {name for quantity in QUANTITIES.values() for name in quantity.parameters}


def test_a_seed_and_an_index_decide_the_request():
    assert draw(3, 7) == draw(3, 7) != draw(3, 8)


@pytest.mark.parametrize("quantity", ["minkowski", "fopt"], ids=["proved", "by flint"])
def test_an_error_that_is_stated_too_small_is_found(quantity, monkeypatch):
    drawn = Drawn(quantity, {"L": 9, "nu": "1.5"}, 12)
    assert not list(outcomes(drawn))[-1].verdict.is_fault
    finished = precision._finished

    def overconfident(*arguments):
        value = finished(*arguments)
        return replace(value, error=value.error / 2**60)

    monkeypatch.setattr(precision, "_finished", overconfident)
    assert list(outcomes(drawn))[-1].verdict is Verdict.wrong


def test_a_request_that_takes_too_long_is_ended_and_is_no_fault():
    verdicts = [outcome.verdict for _, _, outcome, _ in sweep(seed=1, indices=[36, 36], seconds=1e-3, jobs=1)]
    assert verdicts == [Verdict.slow] * 2
