"""For each quantity, the formula that the precision loop is given."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from precision_fapt.analytic import contours, fopt
from precision_fapt.analytic.functions import Function, Power, norm_factor
from precision_fapt.analytic.image import IMAGES, rho
from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import Gaussian, spell
from precision_fapt.numerics.precision import Formula, height
from precision_fapt.observables import tau
from precision_fapt.qcd.beta import Running, has_landau_pole, landau_point
from precision_fapt.qcd.coupling import coupling
from precision_fapt.qcd.masses import mass_factor_at
from precision_fapt.qcd.thresholds import log_lambda_squared
from precision_fapt.quantities import setting
from precision_fapt.quantities.parameters import Inputs

#: How far a caller's function may cancel before its image is taken for zero, in bits.
_UNKNOWN_HEIGHT = 400


def formula(
    inputs: Inputs, compute: Callable[[Arithmetic], Any], twice: bool = False, may_vanish: bool = False
) -> Formula:
    """A formula with what the inputs imply: a caller's function is never taken on trust."""
    own = "f" in inputs or not getattr(inputs.get("model"), "trusted", True)
    may_vanish = may_vanish or own or setting.at_one_loop_pole(inputs)
    size = height(*inputs.values()) + own * _UNKNOWN_HEIGHT
    return Formula(compute, twice or own, may_vanish, size + int(2 * abs(inputs.get("nu", 0))) * may_vanish)


def _is_constant(f: Function, loops: int) -> bool:
    return isinstance(f, Power) and not f.nu and not (f.nu1 and loops > 1)


def check_off_the_cut(ar: Arithmetic, running: Running, L: Fraction) -> None:
    """Refuse a real L at which the coupling has no single value."""
    if running.loops == 1 and not L:
        raise SingularPoint("the one-loop coupling has its pole at L = 0")
    with ar.finer(height(L)) as fine:
        edge = landau_point(fine, running)
        if running.loops > 1 and has_landau_pole(running) and fine.fraction(edge) > L:
            raise SingularPoint(
                f"L = {float(L):.6g} is on the Landau cut, which starts at {float(edge):.6g}; "
                "give L an imaginary part to choose a lip"
            )


def running_coupling(_: str, inputs: Inputs) -> Formula:
    given = inputs.get("L")
    real, imag = (
        (lambda _: given.real, given.imag) if isinstance(given, Gaussian) else (setting.logarithm(inputs), 0)
    )

    def compute(ar: Arithmetic) -> list[Estimate]:
        L = real(ar)
        running, _, shift = setting.region(ar, inputs, L)
        if not imag:
            check_off_the_cut(ar, running, L + shift)
        a = coupling(ar, running, ar.complex(ar.real(L + shift), ar.real(imag)))
        x = a * norm_factor(ar, inputs["norm"], running.nf)
        return [x.real, x.imag] if imag else [x.real]

    return formula(inputs, compute, may_vanish=inputs["loops"] == 1 and bool(imag) and not inputs["L"].real)


def spectral_density(_: str, inputs: Inputs) -> Formula:
    f, L = setting.function(inputs), setting.logarithm(inputs)

    def compute(ar: Arithmetic) -> Estimate:
        running, _, shift = setting.region(ar, inputs, L(ar))
        return Estimate.of(ar, 0) if _is_constant(f, running.loops) else rho(ar, f, running, L(ar) + shift)

    return formula(inputs, compute)


def image(space: str, inputs: Inputs) -> Formula:
    f, flavours, L = setting.function(inputs), setting.flavours(inputs), setting.logarithm(inputs)
    return formula(inputs, lambda ar: IMAGES[space](ar, f, flavours, L(ar)))


def check_cut_converges(inputs: Inputs) -> None:
    """Refuse Γ3 where Γ4 does not die."""
    if inputs["nu"] <= 0:
        raise InputError(
            f"Γ3 is taken to infinity, which needs ν > 0, not ν = {spell(inputs['nu'])}; "
            "minkowski gives the continuation in ν"
        )
    if inputs["nu"] * 10**100 < 1:
        raise PrecisionError("below ν = 1e-100, Γ3 converges too slowly for any digit; minkowski gives -Γ3")


def check_circle_converges(inputs: Inputs) -> None:
    """Refuse a circle through a pole that is not integrable."""
    if setting.at_one_loop_pole(inputs) and inputs["nu"] >= 1 and "f" not in inputs:
        raise SingularPoint(
            "at L = 0 the circle runs through the one-loop Landau pole, and diverges for ν ≥ 1"
        )


def cut(_: str, inputs: Inputs) -> Formula:
    check_cut_converges(inputs)
    f, flavours, L = setting.function(inputs), setting.flavours(inputs), setting.logarithm(inputs)
    return formula(inputs, lambda ar: contours.gamma3(ar, f, flavours, L(ar)))


def circle(name: str, inputs: Inputs) -> Formula:
    f, running, L = setting.function(inputs), setting.running(inputs, name), setting.logarithm(inputs)
    check_circle_converges(inputs)
    contour = {"gamma2": contours.gamma2, "gamma4": contours.gamma4, "landau-cut": contours.landau_cut}[name]
    # Near the Landau cuts, singularities on the other sheets come close, and they are not on the map.
    near = inputs.get("L", 0) < 3
    pole_only = name == "landau-cut" and (running.loops == 1 or _is_constant(f, running.loops))
    return formula(inputs, lambda ar: contour(ar, f, running, L(ar)), near, may_vanish=pole_only)


def fopt_column(name: str, inputs: Inputs) -> Formula:
    f, running, L = setting.power(inputs), setting.running(inputs, name), setting.logarithm(inputs)
    if inputs["order"] == 0:
        raise InputError("the order of a FOPT column is its number of terms, at least 1")
    terms = None if inputs["order"] == "all" else inputs["order"]
    return formula(inputs, lambda ar: fopt.fopt(ar, f, running, L(ar), terms), twice=True)


def series(name: str, inputs: Inputs) -> Formula:
    expansion, order = setting.expansion(name, inputs), inputs["order"]
    if order != "all":
        return formula(inputs, lambda ar: expansion.truncated(ar, order))
    if inputs.get("coefficients") == "known":
        raise InputError("the known coefficients stop at order 4; give an order, or use the model's")
    if inputs.get("route") == "paper":
        return formula(inputs, expansion.as_in_paper, twice=inputs["loops"] > 1)
    return formula(inputs, expansion.resummed)


def tau_moment(_: str, inputs: Inputs) -> Formula:
    order = 5 if inputs["order"] == "all" else inputs["order"]
    if not 1 <= order <= 5:
        raise InputError(f"the order of a τ moment must be from 1 to 5, not {order}")
    moment = tau.cipt_moment if inputs["scheme"] == "cipt" else tau.fopt_moment

    def compute(ar: Arithmetic) -> Estimate:
        adler = tau.adler_series(ar, order, inputs["d5"])
        return moment(ar, inputs["alpha_s"], inputs["loops"], adler, inputs["weight"])

    # A weight without a constant term can cancel the low orders of FOPT exactly.
    return formula(inputs, compute, twice=True, may_vanish=inputs["scheme"] == "fopt")


def landau(name: str, inputs: Inputs) -> Formula:
    running = setting.running(inputs, name)
    if not has_landau_pole(running):
        raise InputError(
            "for n_f = 6 at three loops the real coupling has no Landau point, but a fixed point"
        )
    return formula(inputs, lambda ar: Estimate.of(ar, landau_point(ar, running)))


def lambda_qcd(name: str, inputs: Inputs) -> Formula:
    running, alpha_s = setting.running(inputs, name), inputs["alpha_s"]
    return formula(
        inputs, lambda ar: ar.exp(log_lambda_squared(ar, running, ar.real(alpha_s), inputs["Q2"]) / 2), True
    )


def running_mass(name: str, inputs: Inputs) -> Formula:
    running = setting.running(inputs, name)

    def compute(ar: Arithmetic) -> Any:
        origin = log_lambda_squared(ar, running, ar.real(inputs["alpha_s"]), inputs["Q2_from"])
        end, start = (
            mass_factor_at(ar, running, ar.log(ar.real(inputs[q])) - origin) for q in ("Q2", "Q2_from")
        )
        return ar.real(inputs["mass"]) * end / start

    return formula(inputs, compute, twice=True)
