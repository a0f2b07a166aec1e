"""What each fault adds to an image or a sum, to any precision."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.arithmetic import Arithmetic, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.guards import LONG_CHAIN, SHORT_CHAIN, SPARE, has_converged
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import (
    Samples,
    collect,
    exponentials,
    integrate,
    integrate_from_zero,
    integrate_outward,
    nodes,
)
from precision_fapt.physics.analytic.cut import along_cut, density, last_peak, obstacles
from precision_fapt.physics.analytic.functions import Couplings, Function, Power, norm_factor
from precision_fapt.physics.analytic.image import IMAGES
from precision_fapt.physics.analytic.spectral import minkowski, rho
from precision_fapt.physics.faults.faults import End, Faults, ImageSum, Phase
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import Flavours
from precision_fapt.physics.qcd.thresholds import regions, threshold_logs
from precision_fapt.physics.resummation.borel import Borel
from precision_fapt.physics.resummation.models import Mixture, Term
from precision_fapt.physics.resummation.series import Series, Terms


class Summand(NamedTuple):
    """A coefficient times the image of a function."""

    coefficient: Estimate
    f: Function


@dataclass(frozen=True)
class _BorelBeyond(Borel):
    """f x ∫ P(t) dt/(1 - t x) from t = T on, for P ∝ t^γ e^(-t/c), over the area of P beyond T.

    Its ``model`` is P(T + s). As 1 - (T + s) x = (1 - T x)(1 - s y) with y = x/(1 - T x), it is f y G(y) of that model.
    """

    T: Fraction

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        values, noise = self.factor.sample(ar, at)
        a_over_x = 1 / norm_factor(ar, self.factor.norm, at.running.nf)
        y = [ar.midpoint(1 / (a_over_x / a - ar.real(self.T))) for a in at.a]
        G, noise_of_G = self.model.borel(ar, y)
        cancelled = at.loss + math.log2(2 + self.T)
        noise_of_G = log2_sum(noise_of_G, ar.largest(G) - ar.bits + cancelled)
        error = log2_sum(noise + ar.largest(G), noise_of_G + ar.largest(values)) + ar.largest(y)
        return Samples(ar.vector(G) * values * y, error + 1)

    @property
    def is_trusted(self) -> bool:
        # Its series in a is not that of `Borel`, so no route may sum it term by term.
        return False

    def regular_from(self, ar: Arithmetic, running: Running) -> int:
        # One more than x/a, as 1/a grows a little more slowly than L.
        x_over_a = math.ceil(float(norm_factor(ar, self.factor.norm, running.nf))) + 1
        return super().regular_from(ar, running) + math.ceil(self.T * x_over_a)

    def peaks(self, ar: Arithmetic, running: Running) -> list[complex]:
        # The branch point at 1/x = T lies π from the cut, near L = 1/a - c1 ln(1/a) and so at or left of 1/a.
        inverse = float(self.T) * float(norm_factor(ar, self.factor.norm, running.nf))
        reach = 0 if running.loops == 1 else math.ceil(2 * math.log(2 + inverse))
        return [complex(inverse - k, math.pi) for k in range(-2, reach + 1, 2)]


@dataclass(frozen=True)
class _WrongPhase(Function):
    """What a power gains if the phase of the coupling is π too small: f (e^(-iπν) - 1)."""

    power: Power

    @property
    def growth(self) -> int:
        return self.power.growth

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        values, noise = self.power.sample(ar, at)
        turn = ar.exp(ar.complex(0, -ar.pi * ar.real(self.power.nu % 2))) - 1
        return Samples(ar.vector(values) * turn, noise + SHORT_CHAIN)


def summands(ar: Arithmetic, image: ImageSum) -> Iterator[Summand]:
    """The terms of a sum, with all orders beyond the zeroth as one if it is resummed."""
    series = image.expansion.series
    moments = image.expansion.moments
    for n in range((image.order or 0) + 1):
        coefficient = Estimate.of(ar, series.d1 if n else series.d0)
        if isinstance(moments, Terms):
            yield Summand(coefficient, moments.term(n))
        elif n:
            yield Summand(coefficient * (moments or series.model).moment(ar, n), series.factor.times_x(n))
        else:
            yield Summand(coefficient, series.factor)
    if image.is_resummed:
        yield Summand(Estimate.of(ar, series.d1), Borel(series.factor, series.model))


def _beyond_borel_end(ar: Arithmetic, series: Series, T: Fraction) -> Iterator[Summand]:
    """Minus the part of the Borel sum that comes from t > T, for each term of the model."""
    assert isinstance(series.model, Mixture)
    area = sum(
        t.weight * math.factorial(int(t.gamma)) * t.c ** (int(t.gamma) + 1) for t in series.model.terms
    )
    for weight, gamma, c in series.model.terms:
        powers = range(int(gamma) + 1)
        binomial = [Term(math.comb(int(gamma), k) * T ** (int(gamma) - k), Fraction(k), c) for k in powers]
        moved_area = sum(binomial[k].weight * math.factorial(k) * c ** (k + 1) for k in powers)
        share = Estimate.of(ar, ar.exp(ar.real(-T / c)), SHORT_CHAIN + math.log2(1 + T / c))
        moved = Mixture(tuple(binomial), "the model beyond its end")
        yield Summand(
            share * (-series.d1 * weight * moved_area / area), _BorelBeyond(series.factor, moved, T)
        )


def _weighted(
    ar: Arithmetic, f: Function, flavours: Flavours, L: Position, side: int
) -> Callable[[Panel], Samples]:
    """The integrand ρ(L')/(1 + e^(side (L' - L))). With side -1 it is that of 𝒜."""
    scale = ar.exp(ar.real(L))

    def integrand(panel: Panel) -> Samples:
        values, noise = density(ar, f, flavours, panel)
        weights = [(scale if side > 0 else s) / (s + scale) for s in exponentials(ar, panel, 1)]
        rounding = math.log2(2 + abs(float(L)) + abs(float(panel.lower)))
        return Samples(ar.vector(values) * weights, noise + ar.largest(weights) + rounding)

    return integrand


def _euclidean_tail(
    ar: Arithmetic, f: Function, flavours: Flavours, L: Position, start: Position, side: int
) -> Estimate:
    """∫ ρ(L') dL'/(1 + e^(side (L' - L))) from ``start`` outward to that side, where the weight dies."""
    singularities = [*obstacles(ar, f, flavours), complex(L, math.pi)]
    past = side * max(side * L, side * (last_peak(ar, f, L, side) or L))
    integrand = _weighted(ar, f, flavours, L, side)
    return integrate_outward(ar, integrand, start, side, singularities, threshold_logs(ar, flavours), past)


@cached
def _density_beyond(ar: Arithmetic, f: Function, flavours: Flavours, end: Position) -> Estimate:
    """∫ ρ dL' from ``end`` to ∞. That is 𝔄, but for the 1 that 𝔄 keeps at ν = 0, which comes from no ρ."""
    if not isinstance(f, Power) or f.nu or f.log:
        return minkowski(ar, f, flavours, end)
    return Estimate.of(ar, 0) if f.is_constant(flavours.loops) else minkowski(ar, f, flavours, end) - 1


def _place(end: End, L: Position) -> Position:
    return end.at + L if end.follows_L else end.at


def _lost_at_the_ends(
    ar: Arithmetic, space: str, f: Function, flavours: Flavours, L: Position, faults: Faults
) -> Estimate:
    """The parts of the integral over ρ that lie beyond its ends."""
    lost = Estimate.of(ar, 0)
    if faults.upper_end:
        end = _place(faults.upper_end, L)
        if space == "minkowski" and end <= L:
            raise InputError("the integral of 𝔄 must end above its L")
        lost += _density_beyond(ar, f, flavours, end)
        # So far out the weight of 𝒜 is 1 to the last bit.
        if space == "euclidean" and end - L < 2 * ar.bits:
            lost -= _euclidean_tail(ar, f, flavours, L, end, 1)
    if faults.lower_end:
        lost += _euclidean_tail(ar, f, flavours, L, _place(faults.lower_end, L), -1)
    return lost


@cached
def _threshold_term(ar: Arithmetic, f: Function, flavours: Flavours, nf: int) -> Estimate:
    """The term of Eq. (18) for the threshold below ``nf`` flavours: the step between the two 𝔄 there."""
    below, above = regions(ar, flavours)[nf - 4 : nf - 2]
    assert above.start is not None
    upper, lower = (_density_beyond(ar, f, r.running, above.start + r.shift) for r in (above, below))
    return upper - lower


@cached
def right_angle_point(ar: Arithmetic, running: Running) -> Fraction:
    """The L left of which a(L - iπ) has a negative real part, by the secant method."""
    if running.loops == 1:
        return Fraction(0)
    with ar.finer(SPARE) as fine:

        def real_part(L: Real) -> Real:
            (a,), _ = running.couplings(fine, [fine.complex(L, -fine.pi)])
            return fine.midpoint((1 / a).real)

        before, here = fine.real(0), fine.real(-1)
        while not has_converged(fine, here - before, 1 + abs(here)):
            slope = (real_part(here) - real_part(before)) / (here - before)
            before, here = here, fine.midpoint(here - real_part(here) / slope)
        return fine.fraction(here)


def _gained_by_phase_of_density(
    ar: Arithmetic, space: str, power: Power, flavours: Flavours, L: Position, faults: Faults
) -> Estimate:
    """The image of the change of ρ left of the right angle. With thresholds that lies among three flavours."""
    running = regions(ar, flavours)[0].running
    edge = right_angle_point(ar, running)
    f = _WrongPhase(power)
    if power.nu % 2 == 0 or (space != "euclidean" and edge <= L):
        return Estimate.of(ar, 0)
    if space == "density":
        return rho(ar, f, running, L)
    if faults.upper_end:
        edge = min(edge, Fraction(_place(faults.upper_end, L)))
    if space == "minkowski":
        return along_cut(ar, f, running, L, edge)
    if not faults.lower_end:
        return _euclidean_tail(ar, f, running, L, edge, -1)
    singularities = [*obstacles(ar, f, running), complex(L, math.pi)]
    lowest = min(Fraction(_place(faults.lower_end, L)), edge)
    return integrate(ar, _weighted(ar, f, running, L, -1), lowest, edge, singularities)


def _gained_by_closed_form(ar: Arithmetic, power: Power, nf: int, L: Real) -> Estimate:
    """What the one-loop 𝔄 gains at L < 0 with φ - π for φ: -Re (π + iL)^(1-ν) sinc(π (ν - 1)/2), in the norm a."""
    exponent = ar.real(1 - power.nu)
    wave = ar.exp(ar.log(ar.complex(ar.pi, L)) * exponent)
    scaled = wave * ar.power(norm_factor(ar, power.norm, nf), power.nu)
    sinc = Estimate(ar, ar.sinc(ar.pi * exponent / 2), SHORT_CHAIN - ar.bits)
    return -Estimate.of(ar, scaled, LONG_CHAIN + power.steepness).real * sinc


@cached
def _weights_of_average(ar: Arithmetic, series: Series, t: Fraction) -> Estimate:
    """P_ν(t) of Eq. (33). Every row asks for the same t."""
    if series.factor.nu:
        return series.model.fractional(ar, series.factor.nu, ar.real(t))
    (P,), noise = series.model.sample(ar, [ar.real(t)])
    return Estimate(ar, P, noise)


def _average_from(
    ar: Arithmetic, series: Series, L: Position, start: Fraction, function: Callable[[Fraction], Estimate]
) -> Estimate:
    """d_1 ∫ P_ν(t) function(L - t x/a) dt from ``start`` on: a part of the paper's one-loop average, Eq. (32)."""
    x_over_a = _x_over_a(ar, series)

    def sample(points: list[Real]) -> Samples:
        exact = map(ar.fraction, points)
        return collect(ar, (_weights_of_average(ar, series, t) * function(L - t * x_over_a) for t in exact))

    singularities = [complex(L, math.pi) / float(x_over_a), *series.model.peaks(ar)]
    nearest, reach = series.model.extent(ar)
    if not start:
        return series.d1 * integrate_from_zero(ar, sample, None, singularities, (nearest, reach))
    # Beyond its reach P is below the rounding of its own area.
    end = max(Fraction(reach), start)
    part = integrate(ar, lambda panel: sample(nodes(ar, panel)), start, end, [*singularities, 0j])
    return series.d1 * part


def _x_over_a(ar: Arithmetic, series: Series) -> Fraction:
    return ar.fraction(norm_factor(ar, series.factor.norm, regions(ar, series.flavours)[0].running.nf))


def _gained_by_closed_forms(ar: Arithmetic, image: ImageSum, L: Position) -> Estimate:
    series = image.expansion.series
    nf = image.expansion.scheme.nf or 3
    gained = Estimate.of(ar, 0)
    for coefficient, f in summands(ar, image):
        if isinstance(f, Power) and L < 0 and not f.is_constant(1):
            gained += coefficient * _gained_by_closed_form(ar, f, nf, ar.real(L))
    if image.is_resummed:
        power = series.factor.times_x(1)
        start = max(L / _x_over_a(ar, series), Fraction(0))
        gained += _average_from(
            ar, series, L, start, lambda shifted: _gained_by_closed_form(ar, power, nf, ar.real(shifted))
        )
    return gained


def change(ar: Arithmetic, image: ImageSum, faults: Faults) -> Estimate:
    """What the faults add to our value. `ImageSum.check` must have passed them."""
    expansion = image.expansion
    series = expansion.series
    space, flavours = series.space, series.flavours
    L = expansion.L(ar)
    total = Estimate.of(ar, 0)
    terms = list(summands(ar, image))
    for lost in _beyond_borel_end(ar, series, faults.borel_end) if faults.borel_end else ():
        total += lost.coefficient * IMAGES[space](ar, lost.f, flavours, L)
        terms.append(lost)
    for coefficient, f in terms:
        if isinstance(f, Power) and f.is_constant(flavours.loops):
            continue
        total -= coefficient * _lost_at_the_ends(ar, space, f, flavours, L, faults)
        for nf in faults.lost_terms:
            if threshold_logs(ar, flavours)[nf - 4] > L:
                total -= coefficient * _threshold_term(ar, f, flavours, nf)
        if faults.phase is Phase.DENSITY:
            assert isinstance(f, Power)
            total += coefficient * _gained_by_phase_of_density(ar, space, f, flavours, L, faults)
    if faults.phase is Phase.CLOSED_FORM:
        total += _gained_by_closed_forms(ar, image, L)
    if faults.average_end:
        power = series.factor.times_x(1)
        total -= _average_from(
            ar, series, L, faults.average_end, lambda shifted: IMAGES[space](ar, power, flavours, shifted)
        )
    return expansion.prefactor(ar) * total
