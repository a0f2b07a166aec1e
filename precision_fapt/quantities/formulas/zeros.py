"""The exact rules for zeros. Each writes a value as a `Symbolic`, which is zero only if all its terms cancel.

Whatever has no closed form stands in it as a constant of its own, and so cancels nothing but itself.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from mpmath import mp

from precision_fapt.numerics.symbolic import ONE, PI, ZERO, Symbolic
from precision_fapt.physics.analytic.derivative import Derivative, at_one_loop
from precision_fapt.physics.analytic.fopt import circle_moments
from precision_fapt.physics.analytic.functions import Function, Power, exact_norm_factor
from precision_fapt.physics.analytic.zeros import image_vanishes
from precision_fapt.physics.observables.correlator import Renormalised
from precision_fapt.physics.observables.tau import weight_moments
from precision_fapt.physics.qcd.adler_coefficients import CHANNELS
from precision_fapt.physics.qcd.coefficients import BETA, GAMMA, Coefficient, b0
from precision_fapt.physics.qcd.points import Point, Scale
from precision_fapt.physics.qcd.rescaling import averaged, averaged_near, moved
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.scheme import AlphaS, Scheme
from precision_fapt.physics.resummation import fits
from precision_fapt.physics.resummation.expansion import Expansion

#: The real and the imaginary part.
Parts = tuple[Symbolic, Symbolic]

#: The first terms of a FOPT column vanish with ln x, one for each power of it. This many more may cancel by chance.
_CHANCE_TERMS = 8


def _power(real: Symbolic, imag: Symbolic, exponent: int) -> Parts:
    """(real + i imag)^exponent."""
    x, y = ONE, ZERO
    for _ in range(exponent):
        x, y = x * real - y * imag, x * imag + y * real
    return x, y


def _one_loop_image(space: str, nu: int, L: Fraction, imag: Symbolic, unknown: Parts) -> Parts:
    """𝒜 or 𝔄 of a^ν at one loop and L + i imag. A part that has no closed form is taken from ``unknown``."""
    if nu < 0 and space == "euclidean":
        return _power(ONE * L, imag, -nu)
    if nu < 0:
        return _power(ONE * L, PI, 1 - nu)[1] * PI**-1 / (1 - nu), ZERO
    if L:
        return unknown
    # But for the 1/2 of ν = 1, an image is even or odd about L = 0, as a^ν is.
    if nu % 2:
        return (ONE / 2 if nu == 1 else ZERO), unknown[1]
    if imag:
        return unknown[0], ZERO
    if space == "euclidean":
        return ONE * Fraction(*map(int, mp.bernfrac(nu))) / math.factorial(nu), ZERO
    return PI**-nu * (-1) ** (nu // 2) / (1 - nu), ZERO


def _phase(point: Point) -> Symbolic:
    """Im L."""
    return Symbolic.constant("arg Q²") if isinstance(point, Scale) and point.imag else ONE * point.imag


def coupling_vanishes(scheme: Scheme, point: Point, derivative: int, part: int) -> bool:
    """Whether the real (0) or imaginary (1) part of the coupling or its derivative is zero: at one loop, of L^-n."""
    L = point.rational_L(scheme)
    return scheme.loops == 1 and L is not None and not _power(ONE * L, _phase(point), derivative + 1)[part]


def _one_loop_derivative(image: str, scheme: Scheme, point: Point, f: Derivative) -> Parts:
    """An image of the derivative of a power, from those of the higher powers that it is made of."""
    unit = exact_norm_factor(f.of.plain_power.norm, scheme.nf or 3) ** -f.order
    real = imag = ZERO
    for weight, power in at_one_loop(f):
        parts = exact_image(image, scheme, point, power)
        real += parts[0] * weight
        imag += parts[1] * weight
    return real * unit, imag * unit


def exact_image(image: str, scheme: Scheme, point: Point, f: Function) -> Parts:
    """An image of f, or a contour integral, as far as it is known exactly."""
    L = point.rational_L(scheme)
    if not point.imag and image_vanishes(image, f, scheme.flavours, L):
        return ZERO, ZERO
    if isinstance(f, Derivative) and isinstance(f.of, Power):
        if scheme.loops == 1:
            return _one_loop_derivative(image, scheme, point, f)
        if f.of.is_constant(scheme.loops):
            return ZERO, ZERO
    unknown_imag = Symbolic.constant(("Im", f)) if point.imag else ZERO
    unknown = (Symbolic.constant(("Re", f)), unknown_imag)
    if image not in ("euclidean", "minkowski") or not isinstance(f, Power):
        return unknown
    if f.is_constant(scheme.loops):
        return ONE, ZERO
    has_thresholds = scheme.nf is None and bool(scheme.masses)
    if scheme.loops > 1 or has_thresholds or not f.is_whole or L is None:
        return unknown
    real, imag = _one_loop_image(image, int(f.nu), L, _phase(point), unknown)
    factor = exact_norm_factor(f.norm, scheme.nf or 3) ** int(f.nu)
    return real * factor, imag * factor


def _coefficient(expansion: Expansion, n: int) -> Symbolic:
    """d_0, or d_1 d̃_n. Where the d̃_n are a model's, all are multiplied by its area."""
    series = expansion.series
    own = expansion.own
    if expansion.moments is None:
        return series.model.exact_moment(n or 1) * (series.d1 if n else series.d0)
    if not n:
        return ONE * series.d0
    if own and n <= len(own.coefficients):
        return ONE * series.d1 * own.coefficients[n - 1]
    return (ONE if n == 1 else Symbolic.constant(("coefficient", n))) * series.d1


def terms_cancel(expansion: Expansion, orders: range, part: int = 0) -> bool:
    """Whether these terms of a series add up to zero, in their real (0) or imaginary (1) part."""
    series = expansion.series
    total = ZERO
    for n in orders:
        if coefficient := _coefficient(expansion, n):
            f = series.differentiated(series.factor.times_x(n))
            image = exact_image(series.space, expansion.scheme, expansion.point, f)
            total += coefficient * image[part]
    return not total


def has_same_tail(expansion: Expansion, other: Expansion) -> bool:
    """Whether two resummed sums are the same: because d_1 = 0, or because both fits give the very same model."""
    own, other_own = expansion.own, other.own
    if not (own and other_own and expansion.series.d1):
        return not expansion.series.d1
    if own.chosen == other_own.chosen:
        return fits.is_met(own.chosen, own.targets)
    # The two families meet only in their limit.
    return fits.is_met_at(own.chosen, own.targets, None)


def in_powers_of_a(coefficients: Sequence[Coefficient], running: Running) -> list[Symbolic]:
    """The coefficients of β or of γ_m, for a series in a."""
    terms = enumerate(coefficients[: running.loops], 1)
    return [coefficient.symbolic(running.nf) / b0(running.nf) ** k for k, coefficient in terms]


def _exact_coupling(scheme: Scheme, point: Point) -> Symbolic | None:
    """a at a real point, if it is known exactly."""
    anchor = scheme.anchor
    if scheme.loops == 1 and (L := point.rational_L(scheme)):
        return ONE / L
    if isinstance(anchor, AlphaS) and anchor.nf == scheme.nf and point == Scale(anchor.Q2):
        return exact_norm_factor("alpha_s", anchor.nf) ** -1 * anchor.value
    return None


def column_vanishes(scheme: Scheme, point: Point, f: Power, terms: int | None) -> bool:
    """Whether the first ``terms`` entries of a FOPT column add up to zero."""
    running = scheme.fixed_flavour_running("fopt")
    a = _exact_coupling(scheme, point)
    if a is None or terms is None or terms > f.log + _CHANCE_TERMS:
        return False
    # The binomial series of (1 + c_1 a)^ν1.
    bracket = [ONE]
    for k in range(1, terms):
        bracket.append(bracket[-1] * f.bracket(running) * (f.nu1 - k + 1) / k)
    rows = averaged_near(bracket, f.nu, in_powers_of_a(BETA, running), circle_moments(PI**2, terms), f.log)
    # Unless x is 1, each power of ln x must vanish by itself.
    if not a * exact_norm_factor(f.norm, running.nf) - 1:
        rows = rows[-1:]
    return not any(sum(entry * a**k for k, entry in enumerate(row)) for row in rows)


def adler_series(adler: Renormalised, order: int) -> list[Symbolic]:
    """1, d_1, d_2, … up to this order, in powers of a(Q²)."""
    correlator = adler.correlator
    nf = adler.running.nf
    given = correlator.own or [d.symbolic(nf) for d in CHANNELS[correlator.channel]]
    step = exact_norm_factor("alpha_s/pi", nf)
    return [step**n * d for n, d in enumerate([1, *given, *correlator.estimates][: order + 1])]


def fixed_order_vanishes(adler: Renormalised, series: list[Symbolic], weight: Sequence[Fraction]) -> bool:
    """Whether a series in a, averaged over the circle with a weight and expanded again, adds up to zero."""
    running = adler.running
    slopes = in_powers_of_a(BETA, running)
    mass = [2 * g for g in in_powers_of_a(GAMMA, running) if adler.correlator.channel == "scalar"]
    a = exact_norm_factor("alpha_s", running.nf) ** -1 * adler.alpha_s
    if adler.xi != 1:
        a = Symbolic.constant("a(ξ²s)")
        series = moved(series, 0, slopes, -Symbolic.constant("ln ξ²"), mass)
    terms = averaged(series, 0, slopes, weight_moments(PI**2, weight, len(series)), mass)
    return not sum(term * a**n for n, term in enumerate(terms))
