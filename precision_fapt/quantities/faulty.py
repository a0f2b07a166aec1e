"""A request for an image or a sum, as a code with some faults would answer it."""

import math
from fractions import Fraction

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.numerics.precision import Formula
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.faults.changes import change
from precision_fapt.physics.faults.faults import Faults, ImageSum
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.physics.resummation.families import HIGGS_MODEL
from precision_fapt.physics.resummation.series import Series
from precision_fapt.quantities.request import Request


def as_image_sum(asked: Request) -> ImageSum | None:
    """The request as a series of images of powers; None if it is none."""
    inputs = asked.given | asked.assumed
    if inputs.get("derivative"):
        return None
    if expansion := asked.find(Expansion):
        return ImageSum(expansion, None if inputs["order"] == "all" else inputs["order"])
    quantity = asked.record
    power = asked.find(Power)
    if not (quantity.image and power and asked.point):
        return None
    scheme = asked.get(Scheme)
    # At order 0 no model is ever asked.
    series = Series(quantity.image, power, scheme.flavours, HIGGS_MODEL, d0=Fraction(quantity.image_sign))
    return ImageSum(Expansion(series, scheme, asked.point), 0)


def faulty_formula(asked: Request, faults: Faults) -> Formula:
    """The formula of what such a code should print, or an InputError if it cannot have these faults."""
    image = as_image_sum(asked)
    if image is None:
        raise InputError("only an image of a power, or a sum of them, can have such a fault")
    image.check(faults)
    right = asked.formula()

    def compute(ar: Arithmetic) -> Estimate:
        return change(ar, image, faults) + right.compute(ar)

    def is_zero(part: int) -> bool:
        with unrecorded(), working("flint", ROUGH) as ar:
            is_unchanged = change(ar, image, faults).error == -math.inf
        return is_unchanged and (right.vanishes or right.is_zero(part))

    return right._replace(compute=compute, vanishes=False, is_zero=is_zero, inputs=(*right.inputs, faults))
