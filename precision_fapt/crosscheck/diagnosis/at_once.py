"""Our values for many rows at once, in doubles: from the rows and a question to `doubles` or `images_in_doubles`."""

import math
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy

from precision_fapt.crosscheck.diagnosis import doubles, images_in_doubles
from precision_fapt.crosscheck.diagnosis.doubles import Doubles
from precision_fapt.crosscheck.grading.claims import Claim, Question, Setting
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.quantities.faulty import as_image_sum
from precision_fapt.quantities.options.parameters import POINTS, Inputs
from precision_fapt.quantities.request import Request, request

#: The rounding of ln Q² in doubles.
_ROUNDING_OF_PLACE = 1e-14


def is_alpha_s(setting: Setting) -> bool:
    """Whether the rows are the coupling along a scale, as they stand."""
    is_plain = setting.axis in DIMENSIONS and not setting.question.conversions
    return is_plain and setting.request.is_coupling


def alpha_s(
    setting: Setting, rows: Sequence[Claim], log_Q2: Doubles, steps: Mapping[int, float]
) -> tuple[Doubles, Doubles]:
    """The coupling in the norm of the setting. A row on a threshold has the upper n_f in the first, else the lower."""
    assert setting.axis is not None
    scheme = setting.request.get(Scheme)
    norm = setting.request.inputs.get("norm")
    per_alpha_s = {"a": doubles.beta_f(scheme.nf or 3), "alpha_s/pi": 1 / math.pi}.get(norm or "", 1)
    edges = numpy.array([] if scheme.nf else [2 * math.log(scale) for scale in scheme.thresholds])
    # Only the rounding of a row beside a threshold matters.
    room = numpy.full(len(rows), _ROUNDING_OF_PLACE)
    for k in {k + side for k in log_Q2.searchsorted(edges) for side in (-2, -1, 0, 1)} & {*range(len(rows))}:
        room[k] += (
            2 * (rows[k].input_rounding.get(setting.axis, 0) / rows[k].point) / DIMENSIONS[setting.axis]
        )
    lower, upper = ((scheme.nf or 3) + edges.searchsorted(log_Q2 + side * room) for side in (-1, 1))
    above = per_alpha_s * doubles.alpha_s(scheme, log_Q2, upper, steps)
    if (lower == upper).all():
        return above, above
    return above, per_alpha_s * doubles.alpha_s(scheme, log_Q2, lower, steps)


class ImageValues(NamedTuple):
    """What the rows of an image or a sum should hold, their L, and how many settings they have."""

    values: Doubles
    L: Doubles
    settings: int


class _Wanted(NamedTuple):
    """The request for the first of some rows, the point of each, and the factor on our value there."""

    request: Request
    points: list[Any]
    factors: list[float]


def _wanted(setting: Setting, rows: Sequence[Claim], point: str) -> _Wanted | None:
    """What the rows of a setting ask for after their conversions; None if that is another quantity."""
    inputs = setting.request.inputs
    points = [row.point if setting.axis else inputs[point] for row in rows]
    if all(conversion.faults for conversion in setting.question.conversions):
        return _Wanted(setting.request, points, [1.0] * len(rows))
    asked: list[tuple[str, Inputs]] = []

    def note(quantity: str, inputs: Inputs) -> int:
        asked.append((quantity, inputs))
        return 1

    convert = setting.question.converted(note)
    factors = [float(convert(setting.quantity, inputs | {point: x}).real) for x in points]
    if any(quantity != setting.quantity for quantity, _ in asked):
        return None
    return _Wanted(request(*asked[0]), [each[point] for _, each in asked], factors)


def _of_one_setting(setting: Setting, rows: Sequence[Claim]) -> tuple[Doubles, Doubles] | None:
    """The values and the L of rows that differ only in their point."""
    point = next((name for name in POINTS if name in setting.request.given), None)
    if point is None or setting.axis not in (None, point):
        return None
    wanted = _wanted(setting, rows, point)
    if wanted is None or any(x.imag for x in wanted.points):
        return None
    image = as_image_sum(wanted.request)
    if image is None or not images_in_doubles.can_evaluate(image):
        return None
    faults = setting.question.faults(setting.request.inputs)
    # Both refuse what cannot be asked.
    wanted.request.formula()
    image.check(faults)
    L = points = numpy.array([float(x.real) for x in wanted.points])
    factors = numpy.array(wanted.factors) / float(setting.unit)
    with unrecorded(), working("flint", ROUGH) as ar:
        if point != "L":
            ratios = points / float(wanted.request.given[point])
            L = float(image.expansion.L(ar)) + 2 * numpy.log(ratios) / DIMENSIONS[point]
            # The Higgs mass also stands in front of its series.
            factors *= ratios if point == "mh" else 1
        factors *= float(image.expansion.prefactor(ar).value.real)
        return factors * images_in_doubles.values(ar, image, L, faults), L


def image(rows: Sequence[Claim], question: Question) -> ImageValues | None:
    """The values under a question; None if they are not those of an image or a sum that is known in doubles."""
    parts = []
    for setting, group in groupby(rows, lambda claim: claim.setting):
        part = _of_one_setting(setting.under(question), list(group))
        if part is None:
            return None
        parts.append(part)
    values, L = map(numpy.concatenate, zip(*parts, strict=True))
    return ImageValues(values, L, len(parts))
