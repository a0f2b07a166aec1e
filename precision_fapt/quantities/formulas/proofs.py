"""The formulas whose errors are proved bounds. Each takes the arguments of the formula that it stands beside."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flint import acb, arb

from precision_fapt.errors import NoProof
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.physics.analytic.derivative import Derivative
from precision_fapt.physics.analytic.functions import Function, Power
from precision_fapt.physics.certified import circle, cut, images
from precision_fapt.physics.certified.charts import inverse_coupling
from precision_fapt.physics.certified.constants import NAN, coefficient, norm_factor
from precision_fapt.physics.certified.derivatives import as_powers, derivative_at
from precision_fapt.physics.certified.functions import Enclosed, moment
from precision_fapt.physics.certified.landau_cut import landau_cut as round_landau_cut
from precision_fapt.physics.certified.regions import RegionInBalls, pieces
from precision_fapt.physics.certified.thresholds import alpha_s, log_lambda
from precision_fapt.physics.observables.active import Active
from precision_fapt.physics.observables.higgs import FERMI_CONSTANT, Born
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS, KnownMoments
from precision_fapt.physics.qcd.masses import Mass
from precision_fapt.physics.qcd.points import Logarithm, Point, Scale
from precision_fapt.physics.qcd.scheme import Scheme
from precision_fapt.physics.qcd.thresholds import exact_ratio
from precision_fapt.physics.resummation.expansion import Expansion
from precision_fapt.physics.resummation.models import Mixture
from precision_fapt.quantities.formulas.record import Ball, Enclosure

_Proof: TypeAlias = Callable[[Scheme, Point, Function], Enclosure]


class _Integral(NamedTuple):
    """The ball of an integral through the flavour regions; and in a single region, that of a derivative of it."""

    value: Callable[[list[RegionInBalls[Ball]]], Ball]
    derivative: Callable[[RegionInBalls[Ball], int], Ball]


_IMAGE_IN_SPACE = {
    "minkowski": _Integral(images.minkowski, images.minkowski_derivative),
    "euclidean": _Integral(images.euclidean, images.euclidean_derivative),
}


def _covered(scheme: Scheme, f: Function) -> tuple[Power, int]:
    """f as a power and the order of its derivative; NoProof if the proofs do not reach it or this solution."""
    f, order = (f.of, f.order) if isinstance(f, Derivative) else (f, 0)
    if not isinstance(f, Power):
        raise NoProof.of("a caller's own function")
    if f.log:
        raise NoProof.of("a logarithm of the coupling (log)")
    if not scheme.is_exact:
        raise NoProof.of(f"the {scheme.solution.name} solution")
    if scheme.beta:
        raise NoProof.of("coefficients of the β function of your own (beta)")
    return f, order


def _logarithm(ar: Arithmetic, scheme: Scheme, point: Point) -> Ball:
    """L, as a complex ball only if it is complex."""
    if isinstance(point, Logarithm):
        return acb(ball(point.real), ball(point.imag)) if point.imag else ball(point.real)
    if point.imag:
        return acb(ball(point.Q2), ball(point.imag)).log() - log_lambda(ar, scheme, scheme.nf or 3)
    if ratio := exact_ratio(scheme, point.Q2, scheme.nf or 3):
        return ball(ratio - 1).log1p() if 2 * ratio > 1 else ball(ratio).log()
    return ball(point.Q2).log() - log_lambda(ar, scheme, scheme.nf or 3)


def _pieces(
    ar: Arithmetic, scheme: Scheme, point: Point, f: Power, model: Mixture | None = None
) -> list[RegionInBalls[Ball]]:
    """The flavour regions of the scheme, each with f on balls and the point in its own L."""
    return pieces(ar, f, model, scheme.flavours, _logarithm(ar, scheme, point))


def _local(ar: Arithmetic, scheme: Scheme, point: Point, f: Power) -> RegionInBalls[Ball]:
    """The region that holds the point; a scale says exactly which it is."""
    if isinstance(point, Scale):
        fixed = replace(scheme, nf=point.local(ar, scheme)[0].nf)
        return _pieces(ar, fixed, point, f)[0]
    regions = _pieces(ar, scheme, point, f)
    for piece in regions:
        is_above_lower = piece.lower is None or piece.lower < piece.L.real
        is_below_upper = piece.upper is None or piece.upper > piece.L.real
        if is_above_lower and is_below_upper:
            return piece
    # The ball of L overlaps a threshold, and more bits may part them.
    return regions[0]._replace(L=arb("nan"))


def running_coupling(scheme: Scheme, point: Point, norm: str, derivative: int) -> Enclosure:
    first, _ = _covered(scheme, Power(Fraction(1)))

    def enclose(ar: Arithmetic) -> Ball:
        g, L, _, _ = _local(ar, scheme, point, first)
        u = inverse_coupling(ar, g.running, L.conjugate() if point.imag > 0 else acb(L))
        a = derivative_at(g, derivative, [u])[0] if derivative else 1 / u
        x = norm_factor(norm, g.running.nf) * (a.conjugate() if point.imag > 0 else a)
        return x if point.imag else x.real

    return enclose


def alpha_s_at_scale(scheme: Scheme, point: Scale) -> Enclosure:
    return running_coupling(scheme, point, "alpha_s", 0)


def rho(scheme: Scheme, point: Point, f: Function) -> Enclosure:
    power, order = _covered(scheme, f)
    return lambda ar: images.rho(_local(ar, scheme, point, power), order)


def _integrated(
    ar: Arithmetic,
    integral: _Integral,
    scheme: Scheme,
    point: Point,
    f: Power,
    order: int,
    model: Mixture | None = None,
) -> Ball:
    """The ball of ∂^order of an integral of the power f, or with a ``model`` of its Borel function."""
    if f.is_constant(scheme.loops) and not model:
        constant = 0 if order else 1
        return acb(constant) if point.imag else arb(constant)
    regions = _pieces(ar, scheme, point, f, model)
    if not all(piece.L.is_finite() for piece in regions):
        return NAN if point.imag else arb("nan")
    if len(regions) > 1 and abs(regions[0].L.imag) > arb.pi():
        raise NoProof.of("an Im L beyond π with thresholds")
    return integral.derivative(regions[0], order) if order else integral.value(regions)


def _through_regions(integral: _Integral) -> _Proof:
    """The proof of an integral that may cross thresholds."""

    def proof(scheme: Scheme, point: Point, f: Function) -> Enclosure:
        power, order = _covered(scheme, f)
        return lambda ar: _integrated(ar, integral, scheme, point, power, order)

    return proof


def _power_by_power(contour: Callable[..., Ball], g: Enclosed, L: Ball, order: int) -> Ball:
    """The contour integral of a derivative of a power, from those of the powers that it is made of."""
    return sum((weight * contour(power, L) for weight, power in as_powers(g, order)), arb(0))


def _derivative_of_gamma3(region: RegionInBalls[Ball], order: int) -> Ball:
    return -_power_by_power(cut.cut_to_infinity, region.g, region.L, order)


def _circular(contour: Callable[..., Ball], sign: int = 1) -> _Proof:
    """The proof of a contour integral in one flavour theory."""

    def proof(scheme: Scheme, point: Point, f: Function) -> Enclosure:
        power, order = _covered(scheme, f)

        def enclose(ar: Arithmetic) -> Ball:
            g, L, _, _ = _pieces(ar, scheme, point, power)[0]
            return sign * _power_by_power(contour, g, L, order)

        return enclose

    return proof


minkowski = _through_regions(_IMAGE_IN_SPACE["minkowski"])
euclidean = _through_regions(_IMAGE_IN_SPACE["euclidean"])
gamma3 = _through_regions(_Integral(cut.gamma3, _derivative_of_gamma3))
gamma2 = _circular(circle.gamma2)
gamma4 = _circular(circle.gamma2, sign=-1)
landau_cut = _circular(round_landau_cut)


def _known_moment(ar: Arithmetic, known: KnownMoments, n: int) -> Ball:
    """The calculated d̃_n = d_n/d_1."""
    first, wanted = (coefficient(ar, CHANNELS[known.channel][k], known.nf) for k in (0, n - 1))
    return wanted / first


def _born(ar: Arithmetic, born: Born, power: Power) -> Ball:
    """The factor in front of the series of the Higgs width."""
    mass = born.mass
    if isinstance(mass, Mass):
        coupling = alpha_s(ar, born.scheme, born.nf, ball(mass.Q2).log())
        g = Enclosed(ar, power, born.scheme.running(born.nf))
        square = ball(mass.value**2) / g.at([acb(norm_factor("alpha_s", born.nf) / coupling)])[0].real
    else:
        square = ball(mass**2) * arb.pi() ** ball(power.nu)
    return ball(3 * FERMI_CONSTANT * born.mh / 4) * square / (arb(2).sqrt() * arb.pi())


def series_sum(expansion: Expansion, order: int | None, by_paper: bool = False) -> Enclosure:
    (space, factor, _, model, d0, d1, derivative), scheme, point, born, known = expansion
    _covered(scheme, factor)
    if not isinstance(model, Mixture):
        raise NoProof.of("a caller's own function as the model")
    if isinstance(known, Active):
        raise NoProof.of("coefficients that follow the flavours; give a fixed n_f")
    if by_paper:
        raise NoProof.of("the paper route")
    if expansion.own and order is None:
        raise NoProof.of("a fitted model; give its parameters as the model, or give an order")

    def enclose(ar: Arithmetic) -> Ball:
        def image(power: Power, borel: Mixture | None = None) -> Ball:
            return _integrated(ar, _IMAGE_IN_SPACE[space], scheme, point, power, derivative, borel)

        def d_tilde(n: int) -> Ball:
            if expansion.own:
                return ball(expansion.own.coefficients[n - 1])
            return _known_moment(ar, known, n) if isinstance(known, KnownMoments) else moment(model, n)

        total = ball(d0) * image(factor)
        if order is None and d1:
            total += ball(d1) * image(factor, model)
        total += sum(ball(d1) * d_tilde(n) * image(factor.times_x(n)) for n in range(1, (order or 0) + 1))
        if isinstance(born, Born):
            total *= _born(ar, born, factor)
        return acb(total) if point.imag else total

    return enclose
