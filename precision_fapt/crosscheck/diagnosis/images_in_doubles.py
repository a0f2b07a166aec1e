"""An image or a sum along a whole table at once, in doubles, and with any of the faults of codes.

It only steers the search: no digit of it is ever printed. One set of Gauss nodes along the cut serves all rows, each
with its own weights, so a table takes about a millisecond. Beyond the last node the rest of the cut equals the
circle there, which converges for any ν.
"""

import math
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy
from numpy.polynomial.legendre import leggauss
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray

from precision_fapt.crosscheck.diagnosis.doubles import Doubles, beta_constants
from precision_fapt.numerics.arithmetic import Arithmetic
from precision_fapt.physics.analytic.functions import Function, Piecewise, Power, norm_factor
from precision_fapt.physics.faults.changes import right_angle_point, summands
from precision_fapt.physics.faults.faults import End, Faults, ImageSum, Phase
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.qcd.solutions import Explicit, Pade
from precision_fapt.physics.qcd.thresholds import regions
from precision_fapt.physics.resummation.borel import Borel
from precision_fapt.physics.resummation.models import Mixture

Complexes: TypeAlias = NDArray[numpy.complexfloating[Any, Any]]

#: ρ is singular π from the real axis, so these nodes give a panel of this width to the last bit.
_NODES, _WEIGHTS = leggauss(14)
_PANEL = 3.0
#: Further out, a panel is this share of its distance from the nearest singularity.
_PANEL_GROWTH = 0.4
#: e^-this is below the rounding of a double.
_NEGLIGIBLE = 40
#: The terms of a series in a. They fall by a half or faster, as |a| ≤ 1/π on the cut.
_TERMS = 50
#: The poles in t lie below the real axis, and P(t) dies to the right: this direction keeps clear of both.
_RAY = numpy.exp(1j * math.pi / 4)


def _half_line() -> tuple[Doubles, Doubles]:
    """Nodes and weights for ∫ r^γ e^(-r) dr times a smooth function: equal steps in s, with r ∝ exp(s - e^-s)."""
    step = 0.14
    s = numpy.arange(-5, 6.7, step)
    r = numpy.exp(s - numpy.exp(-s)) / 10
    return r, step * r * (1 + numpy.exp(-s))


_RADII, _RADIAL_WEIGHTS = _half_line()


def _summed(samples: Doubles, weights: Doubles) -> Doubles:
    """Σ samples × weights along the last axis. A matrix product would start threads, which cost more than they save."""
    return numpy.einsum("...j,j", samples, weights)


def can_evaluate(image: ImageSum) -> bool:
    """Whether `values` knows this kind of sum."""
    if image.expansion.point.imag:
        return False
    is_modelled = image.expansion.moments is None and isinstance(image.expansion.series.model, Mixture)
    return is_modelled or not image.is_resummed


def _coupling(running: Running, L: Doubles) -> Doubles:
    """a(L) on the cut, or far to the right, where no logarithm has left its principal branch."""
    beta = beta_constants(running)
    if running.loops == 1:
        return 1 / L
    c1 = beta.c[1]
    if isinstance(running, Explicit):
        return running.coupling_formula(beta, L, numpy.log)
    if isinstance(running, Pade):
        offset = beta.c[2] / c1
        return 1 / (1 / _coupling(Running(running.nf, 2), L - offset) + offset)
    u = L + c1 * numpy.log(L)
    for _ in range(30):
        miss = L - u - sum(r * numpy.log(u - root) for root, r in zip(beta.roots, beta.residues, strict=True))
        step = miss * polyval(1 / u, beta.c)
        u = u + step
        # The next step would be about the square of this one.
        if not (abs(step) > 1e-7 * abs(u)).any():
            break
    return 1 / u


class _Couplings:
    """The coupling of one flavour theory at some points, kept for every function that is sampled there."""

    def __init__(self, running: Running, L: Complexes) -> None:
        self.running = running
        self.a = _coupling(running, L)
        self.log_a = numpy.log(self.a)


@lru_cache(maxsize=64)
def _couplings_at(running: Running, L: bytes) -> _Couplings:
    return _Couplings(running, numpy.frombuffer(L, complex))


def _generating_function(model: Mixture, t: Complexes) -> Complexes:
    """P(t)."""
    terms = [[*map(float, term)] for term in model.terms]
    area = sum(weight * math.gamma(gamma + 1) * c ** (gamma + 1) for weight, gamma, c in terms)
    return sum((weight / area * t**gamma * numpy.exp(-t / c) for weight, gamma, c in terms), 0 * t)


def _width(model: Mixture) -> float:
    """The t over which P falls by about a factor e, in its slowest term."""
    return max(float(term.c) * (1 + float(term.gamma) / 8) for term in model.terms)


def _fractional_weight(model: Mixture, nu: float, t: Complexes) -> Complexes:
    """P_ν(t) = ν ∫ P(t + v) v^(ν-1) (t + v)^-ν dv, of Eq. (33)."""
    if not nu:
        return _generating_function(model, t)
    v = _width(model) * _RADII
    later = t[..., None] + v
    return _summed(_generating_function(model, later) * (v / later) ** nu, nu * _RADIAL_WEIGHTS / _RADII)


@lru_cache(maxsize=64)
def _borel_beyond(model: Mixture, start: float, nu: float, x_over_a: float, at: _Couplings) -> Complexes:
    """∫ P_ν(t) dt/(1 - t x)^(1+ν) from ``start`` on. With both zero, it is the Borel function G(x)."""
    direction = _width(model) * _RAY
    t = start + direction * _RADII
    weights = _fractional_weight(model, nu, t) * direction * _RADIAL_WEIGHTS
    matter = abs(weights) > 1e-18
    brackets = 1 - numpy.outer(x_over_a * at.a, t[matter])
    return _summed(brackets ** -(1 + nu) if nu else 1 / brackets, weights[matter])


def _power(ar: Arithmetic, f: Power, at: _Couplings) -> Complexes:
    log_x = at.log_a + math.log(norm_factor(ar, f.norm, at.running.nf))
    if type(f) is not Power:
        series = [*map(float, f.taylor(ar, at.running, _TERMS))]
        values = numpy.exp(float(f.nu) * at.log_a) * polyval(at.a, series)
    elif slope := f.bracket(at.running):
        values = numpy.exp(float(f.nu) * log_x + float(f.nu1) * numpy.log(1 + float(slope) * at.a))
    else:
        values = numpy.exp(float(f.nu) * log_x)
    return values * log_x**f.log if f.log else values


def _function(ar: Arithmetic, f: Function, at: _Couplings, faults: Faults) -> Complexes:
    """One term of a sum, with the faults that change the function of the coupling itself."""
    if isinstance(f, Piecewise):
        weight, power = f.within(ar, at.running)
        return float(weight) * _power(ar, power, at)
    if isinstance(f, Borel):
        assert isinstance(f.model, Mixture)
        x_over_a = float(norm_factor(ar, f.factor.norm, at.running.nf))
        G = _borel_beyond(f.model, 0, 0, x_over_a, at)
        if end := faults.borel_end or faults.average_end:
            nu = float(f.factor.nu) if faults.average_end else 0
            G = G - _borel_beyond(f.model, float(end), nu, x_over_a, at)
        return _power(ar, f.factor.times_x(1), at) * G
    assert isinstance(f, Power)
    values = _power(ar, f, at)
    if faults.phase is Phase.DENSITY:
        return numpy.where(at.a.real < 0, values * numpy.exp(-1j * math.pi * float(f.nu)), values)
    return values


class _Mesh(NamedTuple):
    """Gauss nodes along the cut, and for each row their weights in its image."""

    nodes: Doubles
    weights: Doubles
    #: The L at which the nodes end.
    far: float


def _panel_edges(breaks: list[float], obstacles: Doubles) -> Doubles:
    """From the first break to the last, in panels that are narrow near the ``obstacles``."""
    edges = [breaks[0]]
    for _, goal in pairwise(breaks):
        while edges[-1] < goal:
            distance = float(abs(obstacles - edges[-1]).min())
            edges.append(min(edges[-1] + max(_PANEL, _PANEL_GROWTH * distance), goal))
    return numpy.array(edges)


def _ends(end: End, L: Doubles) -> Doubles:
    return float(end.at) + (L if end.follows_L else 0 * L)


@lru_cache(maxsize=32)
def _mesh(
    space: str, rows: bytes, faults: Faults, jumps: tuple[float, ...], peaks: tuple[float, ...], far: float
) -> _Mesh:
    """ρ may jump at the ``jumps``, is singular near 0 and the ``peaks``, and is regular right of ``far``."""
    L = numpy.frombuffer(rows)
    is_euclidean = space == "euclidean"
    lowest = L if not is_euclidean else 0 * L + min(L.min(), 0) - _NEGLIGIBLE
    if faults.lower_end:
        lowest = _ends(faults.lower_end, L)
    far = max(far, L.max() + _NEGLIGIBLE, *jumps)
    highest = _ends(faults.upper_end, L) if faults.upper_end else 0 * L + far
    inner = [jump for jump in jumps if lowest.min() < jump < highest.max()]
    breaks = sorted({*lowest.tolist(), *highest.tolist(), *inner})
    edges = _panel_edges(breaks, numpy.array([0, *peaks, *(L if is_euclidean else ())]))
    half_widths = numpy.diff(edges)[:, None] / 2
    nodes = (edges[:-1, None] + half_widths * (1 + _NODES)).ravel()
    weights = ((lowest[:, None] < nodes) & (nodes < highest[:, None])) * (half_widths * _WEIGHTS).ravel()
    if is_euclidean:
        weights /= 1 + numpy.exp(numpy.minimum(L[:, None] - nodes, 700))
    return _Mesh(nodes, weights, far)


class _Region(NamedTuple):
    """From L = ``start`` on, the coupling is that of ``running`` at L + ``shift``."""

    running: Running
    start: float
    shift: float


class _Sum:
    """The function of the coupling whose image is wanted, with all its terms and faults."""

    def __init__(self, ar: Arithmetic, image: ImageSum, faults: Faults) -> None:
        self.ar = ar
        self.image = image
        self.faults = faults
        self.series = image.expansion.series
        self.terms = [(float(coefficient.value.real), f) for coefficient, f in summands(ar, image)]
        self.regions = [
            _Region(running, -math.inf if start is None else float(start), float(shift))
            for running, start, shift in regions(ar, self.series.flavours)
        ]

    def at(self, running: Running, L: Complexes) -> Complexes:
        couplings = _couplings_at(running, L.tobytes())
        terms = (weight * _function(self.ar, f, couplings, self.faults) for weight, f in self.terms if weight)
        return sum(terms, 0 * L)

    def _x_over_a(self, region: _Region) -> float:
        return float(norm_factor(self.ar, self.series.factor.norm, region.running.nf))

    def _in_regions(self, regions: list[_Region], L: Doubles, circle: Complexes) -> Complexes:
        """The function at L - iπ for ascending L, and then at points of the last region."""
        starts = L.searchsorted([region.start for region in regions[1:]])
        parts = numpy.split(L - 1j * math.pi, starts)
        parts[-1] = numpy.append(parts[-1], circle)
        return numpy.concatenate(
            [self.at(region.running, z + region.shift) for region, z in zip(regions, parts, strict=True)]
        )

    def density(self, L: Doubles) -> Doubles:
        order = L.argsort()
        values = self._in_regions(self.regions, L[order], numpy.empty(0, complex))
        return values.imag[order.argsort()] / math.pi

    def integral(self, regions: list[_Region], L: Doubles, ends: Faults) -> Doubles:
        """𝒜 or 𝔄 at each L, with the integral over ρ cut off at the ``ends``."""
        jumps = [region.start for region in regions[1:]]
        if self.faults.phase is Phase.DENSITY:
            jumps.append(float(right_angle_point(self.ar, regions[0].running)))
        far, peaks = self._reach_of_model(regions)
        mesh = _mesh(self.series.space, L.tobytes(), ends, tuple(jumps), peaks, far)
        circle = mesh.far - 0.5j * math.pi * (1 + _NODES)
        on_cut, on_circle = numpy.split(self._in_regions(regions, mesh.nodes, circle), [len(mesh.nodes)])
        rest = self._constant if ends.upper_end else on_circle.real @ _WEIGHTS / 2
        return _summed(mesh.weights, on_cut.imag) / math.pi + rest

    @property
    def _constant(self) -> float:
        """The part of the image that comes from no ρ: d_0 at ν = 0."""
        factor = self.series.factor
        return 0 if factor.nu or factor.log else float(self.series.d0)

    def _reach_of_model(self, regions: list[_Region]) -> tuple[float, tuple[float, ...]]:
        """The L beyond which the Borel function has no cut that matters, and those of its branch points."""
        if not self.image.is_resummed:
            return 0, ()
        assert isinstance(self.series.model, Mixture)
        reach = _NEGLIGIBLE * _width(self.series.model) * self._x_over_a(regions[-1])
        # A power of two, so that models that are nearly the same share their nodes.
        far = 2.0 ** math.ceil(math.log2(reach))
        end = self.faults.borel_end or self.faults.average_end
        if not end:
            return far, ()
        peaks = []
        for region in regions:
            u = float(end) * self._x_over_a(region)
            c1 = beta_constants(region.running).c[1] if region.running.loops > 1 else 0
            peaks.append(3 * round((u - c1 * math.log1p(u) - region.shift) / 3))
        return far, tuple(peaks)

    def threshold_term(self, nf: int) -> float:
        """The term of Eq. (18) for the threshold below ``nf`` flavours."""
        below, above = self.regions[nf - 4 : nf - 2]
        threshold = numpy.array([above.start])
        upper, lower = (self.integral([region], threshold, Faults()).item() for region in (above, below))
        return upper - lower

    def gained_by_closed_forms(self, L: Doubles) -> Doubles:
        """What the one-loop 𝔄 gains by a wrong phase."""
        x_over_a = self._x_over_a(self.regions[0])

        def gain(nu: Fraction, L: Doubles) -> Doubles:
            wave = (math.pi + 1j * L) ** float(1 - nu)
            return numpy.where(L < 0, -wave.real * numpy.sinc(float(nu - 1) / 2) * x_over_a ** float(nu), 0)

        powers = [(weight, f.nu) for weight, f in self.terms if isinstance(f, Power) and f.nu]
        gained = sum((weight * gain(nu, L) for weight, nu in powers), 0 * L)
        if not self.image.is_resummed:
            return gained
        model = self.series.model
        nu = self.series.factor.nu
        assert isinstance(model, Mixture)
        t = numpy.maximum(L[:, None] / x_over_a, 0) + _width(model) * _RADII
        shifted = numpy.minimum(L[:, None], 0) - x_over_a * _width(model) * _RADII
        integrand = _fractional_weight(model, float(nu), t) * gain(nu + 1, shifted)
        return gained + float(self.series.d1) * _width(model) * integrand.real @ _RADIAL_WEIGHTS


def values(ar: Arithmetic, image: ImageSum, L: Doubles, faults: Faults) -> Doubles:
    """The sum at each L, without its prefactor. The constants come from ``ar``, which needs the bits of a double."""
    function = _Sum(ar, image, faults)
    if function.series.space == "density":
        return function.density(L)
    total = function.integral(function.regions, L, Faults(faults.lower_end, faults.upper_end))
    for nf in faults.lost_terms:
        total -= numpy.where(function.regions[nf - 3].start > L, function.threshold_term(nf), 0)
    if faults.phase is Phase.CLOSED_FORM:
        total += function.gained_by_closed_forms(L)
    return total
