"""The images of a function f of the coupling (its spectral density ρ, and integrals of that), the contours and FOPT."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from precision_fapt.errors import InputError, PrecisionError, SingularPoint
from precision_fapt.numerics.arithmetic import Arithmetic, Real, exact_pi
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.numerics.precision import Formula, despite_cancellation
from precision_fapt.numerics.tuning import LOSS_PER_LOGARITHM
from precision_fapt.physics.analytic import circle, cut, fopt, image, spectral
from precision_fapt.physics.analytic.derivative import Derivative
from precision_fapt.physics.analytic.functions import Couplings, Function, Power
from precision_fapt.physics.analytic.landau_cut import landau_cut as round_landau_cut
from precision_fapt.physics.analytic.own_function import OwnFunction, check_terms
from precision_fapt.physics.analytic.zeros import image_vanishes
from precision_fapt.physics.qcd.cuts import branch_points, check_circle_exists
from precision_fapt.physics.qcd.points import Logarithm, Point, position
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.qcd.thresholds import regions
from precision_fapt.quantities.formulas import proofs
from precision_fapt.quantities.formulas.record import Quantity, reads
from precision_fapt.quantities.formulas.zeros import column_vanishes, exact_image
from precision_fapt.quantities.options import functions, schemes

#: Left of this L, singularities on the other sheets come close to the circle, and they are not on the map.
_NEAR_LANDAU_CUTS = 3
#: How a definition says what f is, unless it is a caller's own.
OF_THE_POWER = ", f = x^ν (1 + c1 a)^ν1"

_AT_REAL_POINT = reads(schemes.scheme, schemes.real_point, functions.function)
_IMAGE_EXAMPLE = "--L -5:5:11 --nu 24/23 --nf 5 --loops 2"
_CONTOUR_EXAMPLE = "--L 3 --nu 2.5 --loops 2"


def _in_parts(compute: Callable[[Arithmetic], Estimate], ar: Arithmetic) -> list[Estimate]:
    """The real and the imaginary part of a value."""
    value = compute(ar)
    # A value that is real although L is not is a constant.
    return [value.real, value.imag if ar.is_complex(value.value) else Estimate.of(ar, 0)]


def formula_of(scheme: Scheme, point: Point, f: Function, compute: Callable[[Arithmetic], Any]) -> Formula:
    """The formula of an image of f, or of a sum of several. At a complex point it has two results."""

    def checked(ar: Arithmetic) -> Any:
        # The image of a constant needs no coupling, but the thresholds must be ones that can be matched.
        regions(ar, scheme.flavours)
        return compute(ar)

    loss = LOSS_PER_LOGARITHM * f.log if isinstance(f, Power) else 0
    return Formula(partial(_in_parts, checked) if point.imag else checked, expected_loss=loss)


def size_near(ar: Arithmetic, scheme: Scheme, point: Point, f: Function) -> float:
    """log2 of the least |f| beside L and at the first pole of 𝒜. Unless it cancels, an image is no smaller."""
    L = point.L(ar, scheme)
    beside = max(min(abs(L), Fraction(1)), abs(point.phase(ar))) or 1
    if scheme.beta:
        # That coupling is known only from the cut on.
        beside = exact_pi(ar)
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
    """The formula of one image, with the exact zeros that `image_vanishes` knows for this kind of ``image``.

    ``check`` refuses inputs at which there is no value. Those of an exact zero must pass it too.
    """

    def zero(ar: Arithmetic) -> int:
        point.L(ar, scheme)
        check(ar)
        return 0

    def with_own_function_checked(ar: Arithmetic) -> Estimate:
        if isinstance(f, OwnFunction):
            check_terms(ar, f, image)
        return compute(ar)

    if not point.imag and image_vanishes(image, f, scheme.flavours, point.rational_L(scheme)):
        return Formula(zero, vanishes=True)
    formula = formula_of(scheme, point, f, with_own_function_checked)
    return formula._replace(is_zero=lambda part: not exact_image(image, scheme, point, f)[part])


def rho(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        running, L = point.local(ar, scheme)
        return spectral.rho(ar, f, running, L)

    # A point at Λ_3 lies below every threshold.
    lowest = replace(scheme, nf=scheme.nf or 3)
    return _image_formula("rho", lowest, point, f, compute, lambda ar: point.local(ar, scheme))


RHO = Quantity(
    "rho",
    "ρ = Im f(L - iπ)/π" + OF_THE_POWER,
    _AT_REAL_POINT,
    rho,
    proofs.rho,
    example=_IMAGE_EXAMPLE,
    label=r"$\rho_\nu$",
    image="density",
    column_symbols="rho",
)


def minkowski(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        return spectral.minkowski(ar, f, scheme.flavours, point.L(ar, scheme))

    return _image_formula("minkowski", scheme, point, f, compute)


MINKOWSKI = Quantity(
    "minkowski",
    "𝔄 = ∫ ρ dL' from L to ∞" + OF_THE_POWER,
    _AT_REAL_POINT,
    minkowski,
    proofs.minkowski,
    example=_IMAGE_EXAMPLE,
    label=r"$\mathfrak{A}_\nu$",
    image="minkowski",
    space="minkowski",
    in_other_space="euclidean",
    column_symbols="𝔄|frakA|Afrak|U|[Mm]inkowski",
)


def euclidean(scheme: Scheme, point: Point, f: Function) -> Formula:
    def compute(ar: Arithmetic) -> Estimate:
        L = position(ar, scheme, point)
        if isinstance(f, Power) and f.is_constant(scheme.loops):
            return Estimate.of(ar, 1)
        return image.euclidean(ar, f, scheme.flavours, L)

    return _image_formula("euclidean", scheme, point, f, compute)


EUCLIDEAN = Quantity(
    "euclidean",
    "𝒜 = ∫ ρ dL'/(1 + e^(L-L'))" + OF_THE_POWER,
    reads(schemes.scheme, schemes.euclidean_point, functions.function),
    euclidean,
    proofs.euclidean,
    example=_IMAGE_EXAMPLE,
    label=r"$\mathcal{A}_\nu$",
    image="euclidean",
    space="euclidean",
    in_other_space="minkowski",
    column_symbols="𝒜|calA|Acal|[Ee]uclidean",
)


def gamma3(scheme: Scheme, point: Point, f: Function) -> Formula:
    power = f.of if isinstance(f, Derivative) else f
    if isinstance(power, Power) and power.nu <= 0:
        raise InputError(
            f"Γ3 is taken to infinity, which needs ν > 0, not ν = {spell(power.nu)}; "
            "minkowski gives the continuation in ν"
        )
    if isinstance(f, Power) and f.nu * 10**100 < 1:
        raise PrecisionError("below ν = 1e-100, Γ3 converges too slowly for any digit; minkowski gives -Γ3")

    def compute(ar: Arithmetic) -> Estimate:
        return cut.gamma3(ar, f, scheme.flavours, point.L(ar, scheme))

    return _image_formula("minkowski", scheme, point, f, compute)


GAMMA3 = Quantity(
    "gamma3",
    "Γ3 = -∫ ρ dL', the cut from s to ∞" + OF_THE_POWER,
    _AT_REAL_POINT,
    gamma3,
    proofs.gamma3,
    example=_CONTOUR_EXAMPLE,
    label=r"$\Gamma_3$",
    image="minkowski",
    image_sign=-1,
    column_symbols="gamma3",
)


def _circular(
    name: str, image: str, contour: Callable[..., Estimate], scheme: Scheme, point: Point, f: Function
) -> Formula:
    """The formula of the circle, or of the Landau cut outside it. ``image`` chooses the rule for its zeros."""
    running = scheme.fixed_flavour_running(name)
    is_through_pole = scheme.loops == 1 and point.rational_L(scheme) == 0
    if is_through_pole and isinstance(f, Derivative):
        raise SingularPoint(
            "at L = 0 the circle runs through the one-loop Landau pole; no derivative is given there"
        )
    if is_through_pole and isinstance(f, Power) and f.nu >= 1:
        raise SingularPoint(
            "at L = 0 the circle runs through the one-loop Landau pole, and diverges for ν ≥ 1"
        )

    def check(ar: Arithmetic) -> None:
        check_circle_exists(ar, running, point.L(ar, scheme))

    def compute(ar: Arithmetic) -> Estimate:
        check(ar)
        return contour(ar, f, running, point.L(ar, scheme))

    formula = _image_formula(image, scheme, point, f, compute, check)
    far = isinstance(point, Logarithm) and point.real >= _NEAR_LANDAU_CUTS
    return formula._replace(twice=not (far or formula.vanishes))


def gamma2(scheme: Scheme, point: Point, f: Function) -> Formula:
    return _circular("gamma2", "circle", circle.gamma2, scheme, point, f)


GAMMA2 = Quantity(
    "gamma2",
    "Γ2 = (1/2π) ∫ f(L + iφ) dφ, the circle" + OF_THE_POWER,
    _AT_REAL_POINT,
    gamma2,
    proofs.gamma2,
    example=_CONTOUR_EXAMPLE,
    label=r"$\Gamma_2$",
    column_symbols="gamma2",
)


def gamma4(scheme: Scheme, point: Point, f: Function) -> Formula:
    return _circular("gamma4", "circle", circle.gamma4, scheme, point, f)


GAMMA4 = Quantity(
    "gamma4",
    "Γ4, the closing circle at L = ln(R/Λ²)" + OF_THE_POWER,
    _AT_REAL_POINT,
    gamma4,
    proofs.gamma4,
    example=_CONTOUR_EXAMPLE,
    label=r"$\Gamma_4$",
    column_symbols="gamma4",
)


def _encloses_landau_cuts(scheme: Scheme, point: Point) -> bool:
    """Whether no branch point lies right of L, however close to it one is."""
    running = scheme.fixed_flavour_running("landau-cut")

    def beyond_last_branch_point(ar: Arithmetic) -> Real:
        return ar.real(point.L(ar, scheme) - max(branch_points(ar, running))[0])

    with unrecorded(), working("mpmath", ROUGH) as ar:
        if scheme.loops == 1:
            return point.L(ar, scheme) >= 0
        return despite_cancellation(ar, beyond_last_branch_point) >= 0


def landau_cut(scheme: Scheme, point: Point, f: Function) -> Formula:
    formula = _circular("landau-cut", "landau-cut", round_landau_cut, scheme, point, f)
    return formula._replace(is_zero=lambda _: _encloses_landau_cuts(scheme, point))


LANDAU_CUT = Quantity(
    "landau-cut",
    "the Landau cut outside the circle, -Γ3 - Γ2" + OF_THE_POWER,
    _AT_REAL_POINT,
    landau_cut,
    proofs.landau_cut,
    example="--L -1 --nu 1.5 --loops 2",
)


def check_fopt_exists(exact: bool) -> None:
    """Refuse an approximate coupling, which does not obey the equation by which FOPT is derived."""
    if not exact:
        raise InputError("FOPT re-expands by the β function itself, and so needs the exact solution")


def fopt_column(scheme: Scheme, point: Point, f: Power, terms: int | None) -> Formula:
    """The first ``terms`` entries of the FOPT column of f, or with None all of them."""
    running = scheme.fixed_flavour_running("fopt")
    check_fopt_exists(running.is_exact)
    if terms == 0:
        raise InputError("the order of a FOPT column is its number of terms, at least 1")
    return Formula(
        lambda ar: fopt.fopt(ar, f, running, point.L(ar, scheme), terms),
        twice=True,
        is_zero=lambda _: column_vanishes(scheme, point, f, terms),
    )


FOPT = Quantity(
    "fopt",
    "the FOPT column of f, from x^ν to x^(ν+order-1)" + OF_THE_POWER,
    reads(schemes.scheme, schemes.real_point, functions.power, functions.order),
    fopt_column,
    example="--L 10 --order 5",
)
