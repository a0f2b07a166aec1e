"""The images of a function, the contours and FOPT."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from precision_fapt.analytic import circle, cut, fopt, image, spectral
from precision_fapt.analytic.functions import Function, Power
from precision_fapt.analytic.landau_cut import landau_cut as round_landau_cut
from precision_fapt.analytic.symmetry import vanishes_at_pole
from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.precision import Formula, height
from precision_fapt.qcd.cuts import check_circle_exists
from precision_fapt.qcd.points import Logarithm, Point, position
from precision_fapt.qcd.running import Running
from precision_fapt.qcd.scheme import Scheme
from precision_fapt.qcd.thresholds import regions

#: Left of this L, singularities on the other sheets come close to the circle, and they are not on the map.
_NEAR_LANDAU_CUTS = 3
#: Bits that cancel among the powers of ln x.
_LOSS_PER_LOGARITHM = 4


def at_one_loop_pole(scheme: Scheme, point: Point) -> bool:
    """Whether L = 0 at one loop, where symmetry can make a value vanish."""
    return scheme.loops == 1 and point.is_at_lambda(scheme)


def _vanishes(image: str, scheme: Scheme, point: Point, f: Function) -> bool:
    return at_one_loop_pole(scheme, point) and vanishes_at_pole(image, f, scheme.flavours)


def _in_parts(compute: Callable[[Arithmetic], Estimate], ar: Arithmetic) -> list[Estimate]:
    value = compute(ar)
    # A value that is real although L is not is a constant.
    return [value.real, value.imag if ar.is_complex(value.value) else Estimate.of(ar, 0)]


def _zero(check: Callable[[Arithmetic], object]) -> Formula:
    """A value that vanishes by symmetry. Its inputs must still pass the check that any other value makes."""

    def compute(ar: Arithmetic) -> int:
        check(ar)
        return 0

    return Formula(compute, vanishes=True)


def formula_of(
    scheme: Scheme, point: Point, f: Function, compute: Callable[[Arithmetic], Any], image: str = ""
) -> Formula:
    """The formula of an ``image`` of f, or of a sum of several."""
    loss = _LOSS_PER_LOGARITHM * f.log if isinstance(f, Power) else 0

    def checked(ar: Arithmetic) -> Any:
        # The image of a constant needs no coupling, but the thresholds must be ones that can be matched.
        regions(ar, scheme.flavours)
        return compute(ar)

    if not point.imag:
        if image and _vanishes(image, scheme, point, f):
            return _zero(lambda ar: point.L(ar, scheme))
        # 𝒜[ln a] is zero at the pole, where -ζ(1 - ν)/Γ(ν) is stationary in ν.
        return Formula(checked, may_vanish=bool(loss) and at_one_loop_pole(scheme, point), expected_loss=loss)
    # A whole power at one loop is even or odd about L = 0, and a polynomial for ν < 0: one part may vanish.
    is_whole = scheme.loops == 1 and isinstance(f, Power) and f.is_whole and scheme.nf is not None
    may_vanish = is_whole and (f.growth > 0 or point.is_at_lambda(scheme))
    steps = abs(int(f.nu)) if isinstance(f, Power) and may_vanish else 0
    return Formula(
        partial(_in_parts, checked),
        expected_loss=loss,
        may_vanish=may_vanish,
        height=steps * (height(point) + steps.bit_length()),
    )


def _is_constant(f: Function, loops: int) -> bool:
    return isinstance(f, Power) and f.is_constant(loops)


def rho(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        running, L = point.local(ar, scheme)
        return spectral.rho(ar, f, running, L)

    # A point at Λ_3 lies below every threshold.
    lowest = replace(scheme, nf=scheme.nf or 3)
    if _is_constant(f, scheme.loops) or _vanishes("rho", lowest, point, f):
        return _zero(lambda ar: point.local(ar, scheme))
    return formula_of(lowest, point, f, compute)


def minkowski(scheme: Scheme, point: Point, f: Function) -> Formula:
    return formula_of(
        scheme,
        point,
        f,
        lambda ar: spectral.minkowski(ar, f, scheme.flavours, point.L(ar, scheme)),
        "minkowski",
    )


def euclidean(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        L = position(ar, scheme, point)
        return (
            Estimate.of(ar, 1)
            if _is_constant(f, scheme.loops)
            else image.euclidean(ar, f, scheme.flavours, L)
        )

    return formula_of(scheme, point, f, compute, "euclidean")


def gamma3(scheme: Scheme, point: Point, f: Function) -> Formula:
    if isinstance(f, Power) and f.nu <= 0:
        raise InputError(
            f"Γ3 is taken to infinity, which needs ν > 0, not ν = {spell(f.nu)}; "
            "minkowski gives the continuation in ν"
        )
    if isinstance(f, Power) and f.nu * 10**100 < 1:
        raise PrecisionError("below ν = 1e-100, Γ3 converges too slowly for any digit; minkowski gives -Γ3")
    return formula_of(
        scheme, point, f, lambda ar: cut.gamma3(ar, f, scheme.flavours, point.L(ar, scheme)), "minkowski"
    )


def _on_circle(ar: Arithmetic, scheme: Scheme, running: Running, point: Point) -> Fraction:
    """L, if there is a circle through it."""
    check_circle_exists(ar, running, L := point.L(ar, scheme))
    return L


def _circular(
    name: str, contour: Callable[..., Estimate], scheme: Scheme, point: Point, f: Function
) -> Formula:
    running = scheme.fixed(name)
    if at_one_loop_pole(scheme, point) and isinstance(f, Power) and f.nu >= 1:
        raise SingularPoint(
            "at L = 0 the circle runs through the one-loop Landau pole, and diverges for ν ≥ 1"
        )

    def compute(ar: Arithmetic) -> Estimate:
        return contour(ar, f, running, _on_circle(ar, scheme, running, point))

    far = isinstance(point, Logarithm) and point.real >= _NEAR_LANDAU_CUTS
    return formula_of(scheme, point, f, compute, "circle")._replace(twice=not far)


def gamma2(scheme: Scheme, point: Point, f: Function) -> Formula:
    return _circular("gamma2", circle.gamma2, scheme, point, f)


def gamma4(scheme: Scheme, point: Point, f: Function) -> Formula:
    return _circular("gamma4", circle.gamma4, scheme, point, f)


def landau_cut(scheme: Scheme, point: Point, f: Function) -> Formula:
    formula = _circular("landau-cut", round_landau_cut, scheme, point, f)
    # A whole power has only a pole at one loop, and only the first has a residue.
    has_no_cut = scheme.loops == 1 and isinstance(f, Power) and f.is_whole and f.nu != 1
    if has_no_cut or _is_constant(f, scheme.loops):
        return _zero(lambda ar: _on_circle(ar, scheme, scheme.fixed("landau-cut"), point))
    # With a logarithm, symmetry in ν about 1 makes it vanish at L = -1.
    return formula._replace(may_vanish=scheme.loops == 1 and isinstance(f, Power) and bool(f.log))


def check_fopt_exists(exact: bool) -> None:
    """Refuse an approximate coupling, which does not obey the equation by which FOPT is derived."""
    if not exact:
        raise InputError("FOPT re-expands by the β function itself, and so needs the exact solution")


def fopt_column(scheme: Scheme, point: Point, f: Power, terms: int | None) -> Formula:
    running = scheme.fixed("fopt")
    check_fopt_exists(running.is_exact)
    if terms == 0:
        raise InputError("the order of a FOPT column is its number of terms, at least 1")
    return Formula(
        lambda ar: fopt.fopt(ar, f, running, point.L(ar, scheme), terms), twice=True, may_vanish=bool(f.log)
    )
