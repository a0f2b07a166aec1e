"""Which quantities have a proved enclosure, and its formula. Everything else is refused by name."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from flint import acb, arb

from precision_fapt.analytic.functions import Power
from precision_fapt.certified import contours, images
from precision_fapt.certified.coupling import Ball, inverse_coupling, norm_factor
from precision_fapt.certified.functions import moment
from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.numerics.precision import Formula
from precision_fapt.observables.correlators import FERMI_CONSTANT
from precision_fapt.qcd.beta import Running
from precision_fapt.qcd.thresholds import Flavours, regions
from precision_fapt.quantities import setting
from precision_fapt.quantities.formulas import check_off_the_cut
from precision_fapt.quantities.parameters import Inputs
from precision_fapt.quantities.table import SERIES
from precision_fapt.resummation.models import Mixture

_IMAGES = {"minkowski": images.minkowski, "euclidean": images.euclidean, "gamma3": images.gamma3}


def _uncovered(name: str, inputs: Inputs) -> str | None:
    if name not in (*SERIES, *_IMAGES, "coupling", "rho", "gamma2", "gamma4"):
        return name
    if "f" in inputs or not isinstance(inputs.get("model"), Mixture | None):
        return "a caller's own function"
    if inputs["loops"] > 2:
        return f"{name} at {inputs['loops']} loops"
    if inputs["loops"] == 2 and "masses" in inputs:
        return f"{name} with thresholds at two loops"
    if inputs["loops"] == 2 and inputs.get("order") == "all":
        return f"the resummed {name} at two loops"
    if inputs.get("coefficients") == "known" or inputs.get("route") == "paper":
        return f"{name} with {'the paper route' if inputs.get('route') == 'paper' else 'known coefficients'}"
    return None


def proof(name: str, inputs: Inputs, estimated: Formula) -> Formula:
    """The formula whose errors are proved bounds. It runs on the flint engine."""
    if what := _uncovered(name, inputs):
        raise InputError(f"there is no proved enclosure for {what}; evaluate it without certify")
    if "masses" in inputs:
        with working("flint", 64) as ar:
            regions(ar, setting.thresholds(inputs))  # refuses thresholds below the Landau pole

    def compute(ar: Arithmetic) -> list[Estimate]:
        value = _series(ar, name, inputs) if name in SERIES else _single(ar, name, inputs)
        parts = [value.real, value.imag] if isinstance(inputs.get("L"), Gaussian) else [value.real]
        return [Estimate(ar, part, ar.mag(part.rad())) for part in parts]

    return replace(estimated, compute=compute, twice=False)


def _point(inputs: Inputs) -> Ball:
    if "L" in inputs:
        return ball(inputs["L"].real)
    if "nf" in inputs and (ratio := setting.scale_ratio(inputs)):
        return ball(ratio - 1).log1p() if 2 * ratio > 1 else ball(ratio).log()
    nf = inputs["nf"] if inputs.get("nf", "global") != "global" else 3
    Q2 = setting.physical_scale(inputs) or inputs["mh"] ** 2
    return ball(Q2).log() - images.log_lambdas(setting.thresholds(inputs))[nf]


def _piece_at_point(ar: Arithmetic, inputs: Inputs, power: Power) -> images.Piece:
    found = images.pieces(power, None, setting.flavours(inputs), _point(inputs))
    if len(found) == 1:
        return found[0]
    if setting.physical_scale(inputs):
        return found[setting.region(ar, inputs, ar.fraction(found[0].L)).running.nf - 3]
    for piece in found:
        if (piece.lower is None or piece.lower < piece.L) and (piece.upper is None or piece.upper > piece.L):
            return piece
    return found[0]._replace(L=arb("nan"))


def _coupling(ar: Arithmetic, inputs: Inputs) -> Ball:
    g, L, _, _ = _piece_at_point(ar, inputs, Power(Fraction(1)))
    imag = Fraction(inputs.get("L", 0).imag)
    if not imag and isinstance(setting.flavours(inputs), Running):
        check_off_the_cut(ar, g.running, setting.logarithm(inputs)(ar))
    u = inverse_coupling(g.running, acb(L, -abs(ball(imag)) if imag else 0))
    return norm_factor(inputs["norm"], g.running.nf) / (u.conjugate() if imag > 0 else u)


def _single(ar: Arithmetic, name: str, inputs: Inputs) -> Ball:
    if name == "coupling":
        return _coupling(ar, inputs)
    power = setting.power(inputs)
    if name in _IMAGES:
        return _IMAGES[name](ar, images.pieces(power, None, setting.flavours(inputs), _point(inputs)))
    piece = _piece_at_point(ar, inputs, power)
    if name == "rho":
        return images.rho(piece)
    return contours.circle(ar, piece.g, piece.L) * (1 if name == "gamma2" else -1)


def _series(ar: Arithmetic, name: str, inputs: Inputs) -> Ball:
    space, factor, flavours, _, d0, d1 = setting.expansion(name, inputs).series
    image = _image_of(ar, space, flavours, _point(inputs))
    model, order = inputs["model"], inputs["order"]
    if order == "all":
        tail = image(factor, model)
    else:
        tail = sum(moment(model, n) * image(factor.times_x(n), None) for n in range(1, order + 1))
    total = ball(d0) * image(factor, None) + ball(d1) * tail
    if name != "higgs-width":
        return total
    born = ball(3 * FERMI_CONSTANT * inputs["mh"] * inputs["mhat"] ** 2 / 4) / (arb(2).sqrt() * arb.pi())
    return born * arb.pi() ** ball(factor.nu) * total


def _image_of(
    ar: Arithmetic, space: str, flavours: Flavours, L: Ball
) -> Callable[[Power, Mixture | None], Ball]:
    return lambda power, model: _IMAGES[space](ar, images.pieces(power, model, flavours, L))
