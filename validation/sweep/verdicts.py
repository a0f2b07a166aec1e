"""A value of the mpmath engine, with its stated error, against a proved ball or a sharper value of flint."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum
from typing import Any, NamedTuple

from mpmath import mp

import precision_fapt
from precision_fapt import InputError, PrecisionError, Result
from precision_fapt.numerics.value import Value, size
from precision_fapt.output.conventions import conventions
from precision_fapt.output.values import value_record
from precision_fapt.quantities.evaluation import evaluate
from precision_fapt.quantities.request import request

from .draws import Drawn, OwnPower, OwnTerm

#: The further digits of a proof, so that its ball is narrower than the error that it is to test.
_PROOF_DIGITS = 12
#: The further digits of flint, where there is no proof.
_FLINT_DIGITS = 25


class Verdict(Enum):
    """What became of a request."""

    proved = "right, by the proved ball"
    agrees = f"right, by flint with {_FLINT_DIGITS} more digits"
    no_value = "refused, as there is no such value"
    not_reached = "refused, as the digits were not reached"
    no_reference = "not judged, as flint gave no value"
    slow = "not judged, as the time ran out"
    wrong = "WRONG"
    crashed = "CRASHED"

    @property
    def is_fault(self) -> bool:
        return self in (Verdict.wrong, Verdict.crashed)


class Outcome(NamedTuple):
    """A verdict, and the values or the message behind it."""

    verdict: Verdict
    detail: str = ""


def _without_functions(inputs: dict[str, Any]) -> dict[str, Any]:
    """The same request, with a caller's function stated by options."""
    plain = dict(inputs)
    if isinstance(plain.get("f"), OwnPower):
        plain["nu"] = plain.pop("f").nu
    if isinstance(model := plain.get("model"), OwnTerm):
        plain["model"] = f"mixture:1,{model.gamma},{model.c}"
    return plain


def _holds(ours: Value, reference: Value, dps: int) -> bool:
    """Whether the stated error covers the reference, and is below the digits. Only a zero may be given as zero."""
    if not ours.value:
        return reference.is_zero
    return (ours - reference).is_zero and ours.error <= size(ours.value) * mp.mpf(10) ** -dps


def _judged(ours: Result, reference: Result) -> Outcome:
    pairs = zip(ours._parts, reference._parts, strict=True)
    if not all(_holds(part, sharp, ours.dps) for part, sharp in pairs):
        return Outcome(Verdict.wrong, f"{ours!r} ± {mp.nstr(ours.error, 2)} against {reference!r}")
    return Outcome(Verdict.proved if reference.certified else Verdict.agrees)


def _as_a_user_gets_it(drawn: Drawn) -> Result:
    """The value. Its warnings, its heading and its text are made too, as an extreme input may break those."""
    with warnings.catch_warnings(action="ignore", category=precision_fapt.DoubtfulInput):
        result = precision_fapt.evaluate(drawn.quantity, dps=drawn.dps, **drawn.inputs)
    conventions([request(drawn.quantity, drawn.inputs)])
    value_record(result)
    return result


def _outcomes(drawn: Drawn) -> Iterator[Outcome]:
    quantity, inputs, dps = drawn
    try:
        ours = _as_a_user_gets_it(drawn)
    except InputError as refusal:
        yield Outcome(Verdict.no_value, str(refusal))
        return
    except PrecisionError as refusal:
        yield Outcome(Verdict.not_reached, str(refusal))
        return
    yield Outcome(Verdict.slow, "in the reference")
    plain = _without_functions(inputs)
    with suppress(InputError, PrecisionError):
        yield _judged(ours, evaluate(quantity, dps=dps + _PROOF_DIGITS, certify=True, **plain))
        return
    try:
        yield _judged(ours, evaluate(quantity, dps=dps + _FLINT_DIGITS, engine="flint", **plain))
    except (InputError, PrecisionError) as refusal:
        yield Outcome(Verdict.no_reference, str(refusal))


def outcomes(drawn: Drawn) -> Iterator[Outcome]:
    """What is known of a request after each step. The last counts, also if the next step is never finished."""
    try:
        yield from _outcomes(drawn)
    except Exception as failure:
        yield Outcome(Verdict.crashed, repr(failure))
