"""Another convention for the values or for the axis: a factor, a unit, the other space, another logarithm."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product

from precision_fapt.crosscheck.diagnosis.causes import Cause, Situation, Unknown, holding, setting_options
from precision_fapt.crosscheck.grading.claims import Question
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.physics.analytic.functions import NORMS

#: The factors whose ν-th power a code may have or lack, and how ``--holds`` spells each.
_FACTORS = {
    "β_f": "beta",
    "π": "pi",
    "(2π)": "2pi",
    "(4π)": "4pi",
    "(π β_f)": "pibeta",
    "(4π β_f)": "4pibeta",
    "4": "4",
}
#: What one norm is divided by to give a later one.
_BETWEEN_NORMS = {("a", "alpha_s"): "β_f", ("a", "alpha_s/pi"): "(π β_f)", ("alpha_s", "alpha_s/pi"): "π"}
_NOT_OURS = {"euclidean": "but Minkowski, not Euclidean", "minkowski": "but Euclidean, not Minkowski"}
#: A shift of L is fitted from each of these, as an image need not be monotonic.
_SHIFTS = (0, 1.5, -1.5, 4, -4)
_LARGEST_SHIFT = 12


def normalisation(now: Situation) -> Iterator[Cause]:
    """A sign, another norm, or a power of one of the usual factors."""
    record = now.request.record
    ours = now.inputs.get("norm")
    another = partial(Cause, "normalisation", "another normalisation")
    covered = set()
    for norm in NORMS if ours and "norm" in now.free else ():
        if norm != ours and record.is_series:
            yield another(f"for a series in {norm}", setting_options(norm=norm))
        elif ours and norm != ours:
            between = _BETWEEN_NORMS.get((ours, norm))
            factor = f"divided by {between}^ν" if between else f"times {_BETWEEN_NORMS[norm, ours]}^ν"
            covered.add(factor)
            yield another(f"{factor}, for {norm}", setting_options(norm=norm))
    if not now.may_hold_a_factor:
        return
    yield Cause("sign", "a sign", "times minus one", holding("value=-value"))
    operations = {"divided by": "/", "times": "*"} if ours or record.is_coupling else {}
    for (name, text), (how, operator) in product(_FACTORS.items(), operations.items()):
        if (factor := f"{how} {name}^ν") not in covered:
            yield another(factor, holding(f"value=value{operator}{text}^nu"), surprise=2.5)


def units(now: Situation) -> Iterator[Cause]:
    """Another unit of the values or of the scale, or a scale in place of its square."""
    if now.request.record.dimension and now.setting.unit == 1:
        for name in ("MeV", "keV", "TeV"):
            yield Cause("unit", "another unit", f"in {name}", holding(f"value=value[{name}]"))
    axis = now.setting.axis
    # An observable may hardly change with the scale, but the coupling does.
    if axis not in DIMENSIONS or (now.request.is_coupling and not now.may_hold_a_factor):
        return
    is_square = DIMENSIONS[axis] == 2
    if axis != "mh":
        held, words = ("Q", "its root") if is_square else ("Q2", "its square")
        yield Cause("ln-Q", "Q for Q²", f"where the column {axis} holds {words}", holding(f"{axis}={held}"))
    for name in ("MeV^2", "TeV^2") if is_square else ("MeV", "TeV"):
        yield Cause("input-unit", "another unit", f"with {axis} in {name}", holding(f"{axis}={axis}[{name}]"))


def space(now: Situation) -> Iterator[Cause]:
    """The image in the other space, or no image at all."""
    record = now.request.record

    def as_the_other(question: Question, _: None) -> Question:
        return question._replace(quantity=record.in_other_space)

    if "space" in now.free:
        ours = now.inputs["space"]
        (other,) = _NOT_OURS.keys() - {ours}
        yield Cause("space", "the other space", _NOT_OURS[ours], setting_options(space=other))
    elif record.in_other_space and not now.setting.own_quantity:
        yield Cause("space", "the other space", _NOT_OURS[record.space], as_the_other)
    if {"nu", "norm"} <= now.inputs.keys() and not record.is_series:
        detail = "for its power, and not for the analytic image"
        yield Cause("plain-coupling", "the plain coupling", detail, holding("value=coupling^nu"), "space")


def _shift_words(value: Fraction) -> str:
    moved = f"L {'+' if value > 0 else '-'} {abs(float(value)):.6g}"
    return f"at {moved}, as if Λ were {math.exp(-value / 2):.6g} times ours"


def _shifted(question: Question, value: Fraction) -> Question:
    return holding("L=L{:+f}")(question, -value)


def logarithm(now: Situation) -> Iterator[Cause]:
    """L halved, doubled or shifted."""
    inputs = now.inputs
    if not inputs.keys() & {"L", "Lambda", "lambda3"}:
        return
    if "norm" in inputs:
        yield Cause("ln-Q", "ln Q for ln Q²", "at L/2", holding("L=2L"))
        yield Cause("ln-Q", "ln Q for ln Q²", "at 2L", holding("L=L/2"))
    yield Cause(
        "lambert", "the Lambert Λ", "with L_W = L + c1 ln c1 in place of L", holding("L=L_W"), "anchor"
    )
    kind = "a constant shift of L, from another Λ convention"
    for start in _SHIFTS if "L" in inputs else ():
        unknown = Unknown(0, start, -_LARGEST_SHIFT, _LARGEST_SHIFT)
        yield Cause("shift", kind, _shift_words, _shifted, "anchor", 0, unknown)
