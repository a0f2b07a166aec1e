"""Another value of an option. Each option of the quantity is tried as its record says."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

from precision_fapt.crosscheck.diagnosis.causes import (
    Cause,
    Situation,
    Unknown,
    setting_options,
    with_options,
)
from precision_fapt.crosscheck.diagnosis.wording import in_their_terms, ms_bar_coefficients
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import spell
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.families import HIGGS_MODEL, VECTOR_MODEL, read_model
from precision_fapt.physics.resummation.models import Mixture
from precision_fapt.quantities.options.parameters import OPTIONS, written
from precision_fapt.quantities.options.record import Option, Slip

#: Of a list of numbers, so many are tried.
_MOST_ENTRIES = 6
#: What parts the numbers in the text of a model.
_IN_A_MODEL = re.compile(r"([:,;])")


def _completed(slip: Slip, name: str) -> Slip:
    """The slip with the defaults that follow from the option's name."""
    return slip._replace(
        kind=slip.kind or f"another {name}",
        words=slip.words or f"at {name} = {{}}",
        id=slip.id or name.replace("_", "-"),
        subject=slip.subject or name,
    )


def _accepts(option: Option, value: int) -> bool:
    with suppress(InputError):
        option.read(value, "")
        return True
    return False


def _other_values(option: Option, slip: Slip, ours: Any) -> list[Any]:
    """The choices of an option; of whole numbers, those within its reach of ours."""
    centre = ours if type(ours) is int else 0
    near = range(centre - int(slip.reach), centre + int(slip.reach) + 1)
    if not option.choices:
        values = [option.default, *(n for n in near if _accepts(option, n))]
    elif type(ours) is int:
        values = [choice for choice in option.choices if choice in near]
    else:
        values = list(option.choices)
    return [value for value in values if value not in (ours, None)]


def _choice(name: str, slip: Slip, value: Any) -> Cause:
    words = slip.words.format(written(value))
    return Cause(slip.id, slip.kind, words, setting_options(**{name: value}), slip.subject, slip.surprise)


def _unknown(ours: Fraction, reach: float, is_positive: bool) -> Unknown:
    usual = float(ours)
    if is_positive:
        return Unknown(usual, usual, usual / reach, usual * reach)
    return Unknown(usual, usual, usual - reach, usual + reach)


def _number(name: str, slip: Slip, ours: Fraction) -> Cause:
    def detail(value: Fraction) -> str:
        if slip.id == "shift":
            return f"{slip.words.format(spell(value))}, which is {float(value / ours):.6g} times ours"
        return slip.words.format(in_their_terms(value, ours))

    def edit(question: Question, value: Fraction) -> Question:
        return with_options(question, **{name: value})

    unknown = _unknown(ours, slip.reach, is_positive=not _accepts(OPTIONS[name], -1))
    return Cause(slip.id, slip.kind, detail, edit, slip.subject, slip.surprise, unknown)


def _entries(
    name: str, slip: Slip, ours: tuple[Fraction | None, ...], said: Callable[[int, Fraction, Fraction], str]
) -> Iterator[Cause]:
    """A cause for each number of a list. ``said`` words the n-th, from its value and ours."""

    def detail(n: int, entry: Fraction, value: Fraction) -> str:
        return slip.words.format(said(n, value, entry), n=n)

    def edit(n: int, question: Question, value: Fraction) -> Question:
        entries = question.options.get(name, ours)
        return with_options(question, **{name: (*entries[: n - 1], value, *entries[n:])})

    for n, entry in enumerate(ours[:_MOST_ENTRIES], 1):
        if entry is not None:
            unknown = _unknown(entry, slip.reach, is_positive=False)
            yield Cause(
                slip.id,
                slip.kind,
                partial(detail, n, entry),
                partial(edit, n),
                f"{name} {n}",
                slip.surprise,
                unknown,
            )


def _beta(now: Situation, slip: Slip) -> Iterator[Cause]:
    scheme = now.request.get(Scheme)
    if nf := scheme.nf:
        ours = scheme.beta or ms_bar_coefficients(nf, scheme.loops)
        yield from _entries("beta", slip, ours, lambda k, value, c_k: in_their_terms(value, c_k, (k, nf)))


def _model(slip: Slip, ours: Mixture) -> Iterator[Cause | list[Cause]]:
    """The paper's two models; and other parameters of this one, each alone and all together."""
    yield from (_choice("model", slip, model) for model in (HIGGS_MODEL, VECTOR_MODEL) if model != ours)
    # The numbers stand at the even positions, from 2 on. Of a mixture, every third is a c.
    parts = _IN_A_MODEL.split(ours.name)
    symbols = dict.fromkeys(range(6, len(parts), 6), "c") if parts[0] == "mixture" else {2: "c", 4: "δ"}

    def detail(position: int, value: Fraction) -> str:
        return f"with the model's {symbols[position]} = {in_their_terms(value, Fraction(parts[position]))}"

    def edit(position: int, question: Question, value: Fraction) -> Question:
        texts = _IN_A_MODEL.split(str(question.options.get("model", ours)))
        texts[position : position + 1] = [spell(value)]
        return with_options(question, model=read_model("".join(texts)))

    causes = []
    for position, symbol in list(symbols.items())[:_MOST_ENTRIES]:
        unknown = _unknown(Fraction(parts[position]), slip.reach, is_positive=symbol == "c")
        words = partial(detail, position)
        change = partial(edit, position)
        causes.append(Cause(slip.id, slip.kind, words, change, f"model {position}", slip.surprise, unknown))
    yield from causes
    if len(causes) == 2:
        yield causes


def other_options(now: Situation) -> Iterator[Cause | list[Cause]]:
    """Another value of each option that the rows leave open."""
    inputs = now.inputs
    free = now.free
    for name in now.request.record.parameters:
        option = OPTIONS[name]
        if name not in free or option.slip is None or option.is_point:
            continue
        slip = _completed(option.slip, name)
        ours = inputs.get(name, option.default)
        if name == "beta":
            yield from _beta(now, slip)
        elif isinstance(ours, Mixture):
            yield from _model(slip, ours)
        elif option.is_list and name in inputs:
            yield from _entries(name, slip, ours, lambda _, value, entry: in_their_terms(value, entry))
        elif option.is_continuous:
            if name in inputs and isinstance(ours, Fraction):
                yield _number(name, slip, ours)
        elif option.scans:
            yield from (_choice(name, slip, value) for value in _other_values(option, slip, ours))


def first_term_alone(now: Situation) -> Iterator[list[Cause]]:
    """d0 = 0 at order 1. Neither shows without the other, and both together would pass for ν + 1 at order 0."""
    if {"d0", "order"} <= now.free:
        changes = {"d0": Fraction(0), "order": 1}
        slips = {name: OPTIONS[name].slip for name in changes}
        yield [_choice(name, _completed(slip, name), changes[name]) for name, slip in slips.items() if slip]
