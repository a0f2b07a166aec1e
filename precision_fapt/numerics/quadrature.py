"""Adaptive Gauss–Legendre quadrature with a relative error estimate.

A panel is sampled at n Gauss nodes, and at a probe just inside each end. The polynomial through the
nodes misses the probes by about the n-th Legendre coefficient of the integrand, and the rule's error
is about the 2n-th. docs/methods.md says why that step is safe.
"""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, Real
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.guards import LONG_CHAIN
from precision_fapt.numerics.mesh import BERNSTEIN, Panel, Position, march

#: A power of x is a steep exponential in ln x. This point counts as a singularity, to keep the first panels narrow.
_STEEP_START = 1 + 1.5j
#: A rule has this many pairs of nodes more than its ellipse asks for.
_SPARE_NODE_PAIRS = 3
#: The samples at one end of a panel that show whether the integrand still matters there.
_END_SAMPLES = 3


class Samples(NamedTuple):
    """An integrand at the `nodes` of a panel, each value right to 2^``noise``."""

    values: Sequence[Complex]
    noise: float


Integrand: TypeAlias = Callable[[Panel], Samples]
#: A panel, and whether its variable is the logarithm.
Stretch: TypeAlias = tuple[bool, Panel]


class _Rule(NamedTuple):
    """A Gauss rule on [0, 1], with a probe of weight zero at each end."""

    nodes: list[Real]
    weights: list[Real]
    #: From samples to the integral over [0, 1], and the miss at each probe.
    apply: Callable[[Sequence[Complex]], list[Real]]


class _Piece(NamedTuple):
    """The integral over one panel."""

    panel: Panel
    value: Real
    #: log2 of its errors: from the rounding of the samples, and from the rule.
    noise: float
    truncation: float
    #: How many halvings in a row have helped neither half.
    stalls: int = 0


def _fall(rho: float) -> float:
    """The most bits by which a Legendre coefficient that was not seen is taken to lie below the one before."""
    return math.log2(min(rho, BERNSTEIN))


@cached
def _rule(ar: Arithmetic, rho: float) -> _Rule:
    """The rule that reaches the working precision on a panel whose ellipse has this ρ."""
    bits_per_node = math.log2(rho) + _fall(rho)
    half = ar.legendre(2 * (int(ar.bits / bits_per_node) // 2 + _SPARE_NODE_PAIRS))
    gauss = [(-x, weight) for x, weight in half] + half[::-1]
    probe = 1 - ar.real(Fraction(1, 2 ** (ar.bits // 2)))
    # The polynomial through the nodes, at the probe, in its barycentric form.
    barycentric = [(-1) ** j * ar.sqrt((1 - x * x) * w) / (probe - x) for j, (x, w) in enumerate(gauss)]
    zero = ar.real(0)
    total = sum(barycentric, zero)
    miss = [zero, *(term / total for term in barycentric), ar.real(-1)]
    weights = [zero, *(weight / 2 for _, weight in gauss), zero]
    points = [-probe, *(x for x, _ in gauss), probe]
    return _Rule(
        [ar.midpoint((1 + x) / 2) for x in points], weights, ar.linear_map([weights, miss, miss[::-1]])
    )


def nodes(ar: Arithmetic, panel: Panel) -> list[Real]:
    """The ascending points at which an integrand is sampled."""
    lower = ar.real(panel.lower)
    width = ar.real(panel.upper - panel.lower)
    return [ar.midpoint(lower + width * x) for x in _rule(ar, panel.rho).nodes]


def weights(ar: Arithmetic, panel: Panel) -> list[Real]:
    """The weight of each of the `nodes`."""
    return [weight * ar.real(panel.upper - panel.lower) for weight in _rule(ar, panel.rho).weights]


def collect(ar: Arithmetic, results: Iterable[Estimate | Complex], loss: float = LONG_CHAIN) -> Samples:
    """Samples from Estimates, or from numbers whose last ``loss`` bits are in doubt."""
    estimates = [Estimate.of(ar, result, loss) for result in results]
    return Samples([estimate.value for estimate in estimates], max(e.error for e in estimates))


def weighted(ar: Arithmetic, samples: Samples, weights: Sequence[Complex]) -> Samples:
    """Samples times weights. The noise keeps its proportion to the largest value."""
    values = ar.vector(samples.values)
    products = values * weights
    before, after = ar.largest(values), ar.largest(products)
    if math.isinf(before) or math.isinf(after):
        return Samples(products, samples.noise + ar.largest(weights) if before < math.inf else before)
    return Samples(products, after + max(samples.noise - before, -ar.bits) + 1)


def _piece(ar: Arithmetic, panel: Panel, samples: Samples) -> _Piece:
    """The integral of real samples over a panel, with its errors."""
    values = ar.vector(samples.values)
    noise = samples.noise
    mean, *misses = _rule(ar, panel.rho).apply(values)
    width = ar.real(panel.upper - panel.lower)
    miss = max(map(ar.mag, misses))
    span = ar.mag(width)
    if math.inf in (miss, noise):
        return _Piece(panel, mean, math.inf, -math.inf)
    if miss <= noise + LONG_CHAIN:
        # The probes see nothing but rounding.
        return _Piece(panel, mean * width, span + max(noise, miss - 2), -math.inf)
    # The coefficients fall from n to 2n as they did from 0 to n, but no faster than the mesh ensures.
    decay = max(miss - ar.mag(values.spread()) + 3, -(len(values) - 2) * _fall(panel.rho))
    return _Piece(panel, mean * width, span + noise, span + miss + min(decay, 0))


def _refined(ar: Arithmetic, integrand: Integrand, pieces: list[_Piece], *errors: float) -> Estimate:
    """The sum of the pieces, each halved until its truncation matters less than the rounding in the largest one.

    ``errors`` are log2 of any others that count.
    """
    floor = first_floor = max(piece.noise for piece in pieces)
    done: list[_Piece] = []
    budget = 2000 + 20 * ar.bits
    for _ in range(budget):
        if not pieces:
            error = log2_sum(*errors, *(e for piece in done for e in (piece.noise, piece.truncation)))
            return Estimate(ar, sum((piece.value for piece in done), ar.real(0)), error)
        piece = pieces.pop()
        if piece.truncation <= floor:
            done.append(piece)
            continue
        width = ar.mag(ar.real(piece.panel.upper - piece.panel.lower))
        if width < -ar.bits / 2 and piece.noise - width > first_floor + ar.bits / 4:
            # A jump can be cornered by halving; this only grows.
            raise PrecisionError("a singularity lies on the path of integration: no digit was reached")
        halves = [_piece(ar, half, integrand(half)) for half in piece.panel.halves()]
        floor = max(floor, *(half.noise for half in halves))
        if min(half.truncation for half in halves) > max(floor, piece.truncation - LONG_CHAIN):
            # Noise doubles the panels at each halving, so it is soon plain that they cannot all be done.
            if 2**piece.stalls > budget:
                break
            halves = [half._replace(stalls=piece.stalls + 1) for half in halves]
        pieces += halves
    raise PrecisionError(
        f"the integrand is too rough for quadrature with {ar.bits} bits, as when a function of your own "
        "computes in doubles (with math, cmath or NumPy): no digit is certain"
    )


def integrate(
    ar: Arithmetic,
    integrand: Integrand,
    lower: Position,
    upper: Position,
    singularities: Sequence[complex] = (),
    breaks: Sequence[Position] = (),
) -> Estimate:
    """∫ from ``lower`` to ``upper``. The integrand may jump at the ``breaks``."""
    if lower == upper:
        return Estimate.of(ar, 0)
    if lower > upper:
        return -integrate(ar, integrand, upper, lower, singularities, breaks)
    panels = march(lower, 1, singularities, upper, breaks)
    return _refined(ar, integrand, [_piece(ar, panel, integrand(panel)) for panel in panels])


def integrate_outward(
    ar: Arithmetic,
    integrand: Integrand,
    start: Position,
    direction: int,
    singularities: Sequence[complex] = (),
    breaks: Sequence[Position] = (),
    past: Position | None = None,
) -> Estimate:
    """∫ over the half line to the right (+1) or left (-1) of ``start``, for exponential decay.

    It ends where the integrand is falling and what is left is below the rounding, but not before
    ``past``. What is left counts as error.
    """
    pieces: list[_Piece] = []
    floor = -math.inf
    for panel in march(start, direction, singularities, breaks=breaks):
        samples = integrand(panel)
        pieces.append(_piece(ar, panel, samples))
        floor = max(floor, pieces[-1].noise)
        edge = panel.upper if direction > 0 else panel.lower
        if past is not None and direction * edge < direction * past and floor < math.inf:
            continue
        left = ar.largest(samples.values[:_END_SAMPLES])
        right = ar.largest(samples.values[-_END_SAMPLES:])
        inner, outer = (left, right) if direction > 0 else (right, left)
        # The rest is taken to be as long as the way so far.
        rest = outer + ar.mag(ar.real(direction * (edge - start) + 1))
        if floor == math.inf or (rest <= floor and outer <= inner):
            break
    return _refined(ar, integrand, pieces, rest if floor < math.inf else floor)


def integrate_from_zero(
    ar: Arithmetic,
    sample: Callable[[list[Real]], Samples],
    upper: Position | None,
    singularities: Sequence[complex] = (),
    extent: tuple[int, int] | None = None,
    log: list[Stretch] | None = None,
) -> Estimate:
    """∫ from 0 to ``upper`` or ∞ of a function with a power or a logarithm at 0.

    If it may have several peaks, they must lie between e^extent[0] and extent[1]. Each panel that is tried is added to
    the ``log``. Below 1 the variable is ln t.
    """
    nearest, farthest = extent or (None, None)
    tried = [] if log is None else log
    join = 1 if upper is None else min(upper, 1)

    def stretched(panel: Panel) -> Samples:
        tried.append((True, panel))
        points = exponentials(ar, panel, join)
        return weighted(ar, sample(points), points)

    def plain(panel: Panel) -> Samples:
        tried.append((False, panel))
        return sample(nodes(ar, panel))

    images = [cmath.log(z / float(join)) for z in singularities if z]
    head = integrate_outward(ar, stretched, 0, -1, [*images, _STEEP_START], past=nearest)
    if upper is None:
        return head + integrate_outward(ar, plain, 1, 1, [0, *singularities], past=farthest)
    return head + integrate(ar, plain, join, upper, [0, *singularities])


@cached
def exponentials(ar: Arithmetic, panel: Panel, scale: Position) -> list[Real]:
    """scale × e^t at the `nodes` t."""
    if scale == 1:
        return [ar.midpoint(ar.exp(t)) for t in nodes(ar, panel)]
    factor = ar.real(scale)
    return [ar.midpoint(factor * power) for power in exponentials(ar, panel, 1)]
