"""The images of a function, the contours and FOPT."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.numerics.precision import Formula, despite_cancellation
from precision_fapt.physics.analytic import circle, cut, fopt, image, spectral
from precision_fapt.physics.analytic.functions import Couplings, Function, Power
from precision_fapt.physics.analytic.landau_cut import landau_cut as round_landau_cut
from precision_fapt.physics.analytic.own_function import OwnFunction, check_terms
from precision_fapt.physics.analytic.zeros import image_vanishes
from precision_fapt.physics.qcd.cuts import branch_points, check_circle_exists
from precision_fapt.physics.qcd.points import Logarithm, Point, position
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.qcd.thresholds import regions
from precision_fapt.quantities.formulas.zeros import column_vanishes, exact_image

#: Left of this L, singularities on the other sheets come close to the circle, and they are not on the map.
_NEAR_LANDAU_CUTS = 3
#: Bits that cancel among the powers of ln x.
_LOSS_PER_LOGARITHM = 4


def _in_parts(compute: Callable[[Arithmetic], Estimate], ar: Arithmetic) -> list[Estimate]:
    value = compute(ar)
    # A value that is real although L is not is a constant.
    return [value.real, value.imag if ar.is_complex(value.value) else Estimate.of(ar, 0)]


def formula_of(scheme: Scheme, point: Point, f: Function, compute: Callable[[Arithmetic], Any]) -> Formula:
    """The formula of an image of f, or of a sum of several. At a complex point it has two results."""

    def checked(ar: Arithmetic) -> Any:
        # The image of a constant needs no coupling, but the thresholds must be ones that can be matched.
        regions(ar, scheme.flavours)
        return compute(ar)

    loss = _LOSS_PER_LOGARITHM * f.log if isinstance(f, Power) else 0
    return Formula(partial(_in_parts, checked) if point.imag else checked, expected_loss=loss)


def size_near(ar: Arithmetic, scheme: Scheme, point: Point, f: Function) -> float:
    """log2 of the least |f| beside L and at the first pole of 𝒜. Unless it cancels, an image is no smaller."""
    L = point.L(ar, scheme)
    beside = max(min(abs(L), Fraction(1)), abs(point.phase(ar))) or 1
    points = [ar.complex(ar.real(L), -depth) for depth in (ar.real(beside), 2 * ar.pi)]
    values, _ = f.sample(ar, Couplings(ar, scheme.running(scheme.nf or 3), points))
    return min((size for z in values if (size := ar.mag(z)) > -math.inf), default=0)


def _image_formula(
    image: str,
    scheme: Scheme,
    point: Point,
    f: Function,
    compute: Callable[[Arithmetic], Estimate],
    check: Callable[[Arithmetic], object] = lambda ar: None,
) -> Formula:
    """The formula of one image, with its exact zeros. The inputs of a zero must still pass the ``check``."""

    def zero(ar: Arithmetic) -> int:
        point.L(ar, scheme)
        check(ar)
        return 0

    def on_its_terms(ar: Arithmetic) -> Estimate:
        if isinstance(f, OwnFunction):
            check_terms(ar, f, image)
        return compute(ar)

    if not point.imag and image_vanishes(image, f, scheme.flavours, point.rational_L(scheme)):
        return Formula(zero, vanishes=True)
    formula = formula_of(scheme, point, f, on_its_terms)
    return formula._replace(is_zero=lambda part: not exact_image(image, scheme, point, f)[part])


def rho(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        running, L = point.local(ar, scheme)
        return spectral.rho(ar, f, running, L)

    # A point at Λ_3 lies below every threshold.
    lowest = replace(scheme, nf=scheme.nf or 3)
    return _image_formula("rho", lowest, point, f, compute, lambda ar: point.local(ar, scheme))


def minkowski(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        return spectral.minkowski(ar, f, scheme.flavours, point.L(ar, scheme))

    return _image_formula("minkowski", scheme, point, f, compute)


def euclidean(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        L = position(ar, scheme, point)
        if isinstance(f, Power) and f.is_constant(scheme.loops):
            return Estimate.of(ar, 1)
        return image.euclidean(ar, f, scheme.flavours, L)

    return _image_formula("euclidean", scheme, point, f, compute)


def gamma3(scheme: Scheme, point: Point, f: Function) -> Formula:
    if isinstance(f, Power) and f.nu <= 0:
        raise InputError(
            f"Γ3 is taken to infinity, which needs ν > 0, not ν = {spell(f.nu)}; "
            "minkowski gives the continuation in ν"
        )
    if isinstance(f, Power) and f.nu * 10**100 < 1:
        raise PrecisionError("below ν = 1e-100, Γ3 converges too slowly for any digit; minkowski gives -Γ3")

    def compute(ar: Arithmetic) -> Estimate:
        return cut.gamma3(ar, f, scheme.flavours, point.L(ar, scheme))

    return _image_formula("minkowski", scheme, point, f, compute)


def _circular(
    name: str, contour: Callable[..., Estimate], scheme: Scheme, point: Point, f: Function
) -> Formula:
    running = scheme.fixed_flavour_running(name)
    if scheme.loops == 1 and point.rational_L(scheme) == 0 and isinstance(f, Power) and f.nu >= 1:
        raise SingularPoint(
            "at L = 0 the circle runs through the one-loop Landau pole, and diverges for ν ≥ 1"
        )

    def check(ar: Arithmetic) -> None:
        check_circle_exists(ar, running, point.L(ar, scheme))

    def compute(ar: Arithmetic) -> Estimate:
        check(ar)
        return contour(ar, f, running, point.L(ar, scheme))

    formula = _image_formula(name if name == "landau-cut" else "circle", scheme, point, f, compute, check)
    far = isinstance(point, Logarithm) and point.real >= _NEAR_LANDAU_CUTS
    return formula._replace(twice=not (far or formula.vanishes))


def gamma2(scheme: Scheme, point: Point, f: Function) -> Formula:
    return _circular("gamma2", circle.gamma2, scheme, point, f)


def gamma4(scheme: Scheme, point: Point, f: Function) -> Formula:
    return _circular("gamma4", circle.gamma4, scheme, point, f)


def _encloses_landau_cuts(scheme: Scheme, point: Point) -> bool:
    """Whether no branch point lies right of L, however close to it one is."""
    running = scheme.fixed_flavour_running("landau-cut")

    def room(ar: Arithmetic) -> Real:
        return ar.real(point.L(ar, scheme) - max(branch_points(ar, running))[0])

    with unrecorded(), working("mpmath", ROUGH) as ar:
        return (point.L(ar, scheme) if scheme.loops == 1 else despite_cancellation(ar, room)) >= 0


def landau_cut(scheme: Scheme, point: Point, f: Function) -> Formula:
    formula = _circular("landau-cut", round_landau_cut, scheme, point, f)
    return formula._replace(is_zero=lambda _: _encloses_landau_cuts(scheme, point))


def check_fopt_exists(exact: bool) -> None:
    """Refuse an approximate coupling, which does not obey the equation by which FOPT is derived."""
    if not exact:
        raise InputError("FOPT re-expands by the β function itself, and so needs the exact solution")


def fopt_column(scheme: Scheme, point: Point, f: Power, terms: int | None) -> Formula:
    running = scheme.fixed_flavour_running("fopt")
    check_fopt_exists(running.is_exact)
    if terms == 0:
        raise InputError("the order of a FOPT column is its number of terms, at least 1")
    return Formula(
        lambda ar: fopt.fopt(ar, f, running, point.L(ar, scheme), terms),
        twice=True,
        is_zero=lambda _: column_vanishes(scheme, point, f, terms),
    )
