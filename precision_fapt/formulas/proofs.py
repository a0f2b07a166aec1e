"""The formulas whose errors are proved bounds. Each takes the arguments of the formula that it stands beside."""

from collections.abc import Callable
from fractions import Fraction

from flint import acb, arb

from precision_fapt.analytic.functions import Function, Power
from precision_fapt.certified import contours, images
from precision_fapt.certified.coupling import Ball, inverse_coupling, norm_factor
from precision_fapt.certified.functions import moment
from precision_fapt.errors import NoProof
from precision_fapt.formulas.running import check_off_the_cut
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.numerics.flint_engine import ball
from precision_fapt.observables.higgs import FERMI_CONSTANT, Born
from precision_fapt.qcd.points import Logarithm, Point
from precision_fapt.qcd.scheme import Scheme
from precision_fapt.qcd.thresholds import exact_ratio, regions
from precision_fapt.resummation.expansion import Expansion
from precision_fapt.resummation.models import Mixture

#: From the flint engine at some precision to a real or a complex ball.
Enclosure = Callable[[Arithmetic], Ball]


def _covered(scheme: Scheme, f: Function) -> Power:
    if not isinstance(f, Power):
        raise NoProof.of("a caller's own function")
    if not scheme.is_exact:
        raise NoProof.of(f"the {scheme.solution.name} solution")
    if scheme.loops > 2:
        raise NoProof.of(f"a coupling at {scheme.loops} loops")
    if scheme.loops == 2 and (scheme.nf is None or (scheme.anchor and scheme.anchor.nf != scheme.nf)):
        raise NoProof.of("thresholds at two loops")
    return f


def _point(ar: Arithmetic, scheme: Scheme, point: Point) -> Ball:
    if point.imag and not isinstance(point, Logarithm):
        raise NoProof.of("a complex Q2")
    regions(ar, scheme.flavours), point.L(ar, scheme)  # refuses thresholds below the Landau pole
    if isinstance(point, Logarithm):
        return ball(point.real)
    if ratio := exact_ratio(scheme, point.Q2, scheme.nf or 3):
        return ball(ratio - 1).log1p() if 2 * ratio > 1 else ball(ratio).log()
    return ball(point.Q2).log() - images.log_lambda(scheme, scheme.nf or 3)


def _pieces(
    ar: Arithmetic, scheme: Scheme, point: Point, f: Power, model: Mixture | None = None
) -> list[images.Piece]:
    return images.pieces(f, model, scheme.flavours, _point(ar, scheme, point))


def _local(ar: Arithmetic, scheme: Scheme, point: Point, f: Power) -> images.Piece:
    found = _pieces(ar, scheme, point, f)
    piece = found[point.local(ar, scheme)[0].nf - found[0].g.running.nf]
    inside = (piece.lower is None or piece.lower < piece.L) and (piece.upper is None or piece.upper > piece.L)
    return piece if inside or not isinstance(point, Logarithm) else piece._replace(L=arb("nan"))


def running_coupling(scheme: Scheme, point: Point, norm: str) -> Enclosure:
    first = _covered(scheme, Power(Fraction(1)))

    def enclose(ar: Arithmetic) -> Ball:
        g, L, _, _ = _local(ar, scheme, point, first)
        if not point.imag:
            check_off_the_cut(ar, *point.local(ar, scheme))
        u = inverse_coupling(g.running, acb(L, -abs(ball(point.imag))))
        x = norm_factor(norm, g.running.nf) / (u.conjugate() if point.imag > 0 else u)
        return x if point.imag else x.real

    return enclose


def rho(scheme: Scheme, point: Point, f: Function) -> Enclosure:
    power = _covered(scheme, f)
    return lambda ar: images.rho(_local(ar, scheme, point, power))


def _image(image: Callable[..., Ball]) -> Callable[[Scheme, Point, Function], Enclosure]:
    def proof(scheme: Scheme, point: Point, f: Function) -> Enclosure:
        power = _covered(scheme, f)
        if point.imag:
            raise NoProof.of("a complex L")
        return lambda ar: image(ar, _pieces(ar, scheme, point, power))

    return proof


minkowski, euclidean, gamma3 = map(_image, (images.minkowski, images.euclidean, images.gamma3))
gamma2 = _image(lambda ar, pieces: contours.circle(ar, pieces[0].g, pieces[0].L))
gamma4 = _image(lambda ar, pieces: -contours.circle(ar, pieces[0].g, pieces[0].L))


def series_sum(expansion: Expansion, order: int | None, by_paper: bool = False) -> Enclosure:
    (space, factor, _, model, d0, d1), scheme, point, born, known = expansion
    _covered(scheme, factor)
    if not isinstance(model, Mixture):
        raise NoProof.of("a caller's own function")
    if scheme.loops == 2 and order is None:
        raise NoProof.of("a resummed sum at two loops")
    if point.imag:
        raise NoProof.of("a complex L")
    if known or by_paper:
        raise NoProof.of("the paper route" if by_paper else "known coefficients")

    def enclose(ar: Arithmetic) -> Ball:
        def image(power: Power, borel: Mixture | None = None) -> Ball:
            return getattr(images, space)(ar, _pieces(ar, scheme, point, power, borel))

        if order is None:
            tail = image(factor, model)
        else:
            tail = sum(moment(model, n) * image(factor.times_x(n)) for n in range(1, order + 1))
        total = ball(d0) * image(factor) + ball(d1) * tail
        if not isinstance(born, Born):
            return total
        front = ball(3 * FERMI_CONSTANT * born.mh * born.mhat**2 / 4) / (arb(2).sqrt() * arb.pi())
        return front * arb.pi() ** ball(factor.nu) * total

    return enclose
