"""Paths in the lower half of the L plane, and the integral (1/π) Im ∫ f(a) dL along them."""

import math
from fractions import Fraction
from typing import Literal

from precision_fapt.analytic.functions import Couplings, Function
from precision_fapt.numerics.arithmetic import Arithmetic, Complex, cached
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.mesh import Panel, Position
from precision_fapt.numerics.quadrature import Samples, integrate, integrate_outward, nodes, weighted
from precision_fapt.qcd.running import Running

Shape = Literal["straight", "stretched", "arc"]
Pair = tuple[Position, Position]


class Path:
    """L(t) = origin + step × (t, e^t or e^(iπt), according to the shape); step is real or imaginary."""

    def __init__(self, ar: Arithmetic, running: Running, origin: Pair, step: Pair, shape: Shape) -> None:
        self.running, self.shape, self.level = running, shape, not step[1]
        self.origin, self.step = (ar.complex(*map(ar.real, pair)) for pair in (origin, step))
        self.rate = ar.complex(ar.real(0), ar.pi) if shape == "arc" else 1
        points = running.singularities(ar)
        ratios = [(z - self.origin) / self.step for z in points + [z.conjugate() for z in points]]
        #: The Landau singularities, as values of t.
        self.singularities = [
            complex(ratio if shape == "straight" else ar.log(ratio) / self.rate)
            for ratio in ratios
            if ar.mag(ratio) > -math.inf or shape == "straight"
        ]


@cached
def path(ar: Arithmetic, running: Running, origin: Pair, step: Pair, shape: Shape = "straight") -> Path:
    """The same object for the same path, so that its couplings are found again."""
    return Path(ar, running, origin, step, shape)


@cached
def exact_pi(ar: Arithmetic) -> Fraction:
    """π to the working precision."""
    return ar.fraction(ar.pi)


@cached
def cut_line(ar: Arithmetic, running: Running, shift: Position) -> Path:
    """L = t + shift - iπ: the lip of the physical cut."""
    return Path(ar, running, (shift, -exact_pi(ar)), (1, 0), "straight")


@cached
def _travel(ar: Arithmetic, way: Path, panel: Panel) -> tuple[Couplings, list[Complex]]:
    """The coupling and (dL/dt)/π at the nodes."""
    if way.shape == "straight":
        offsets = [way.step * t for t in nodes(ar, panel)]
        speeds = [way.step / ar.pi] * len(offsets)
    else:
        offsets = [way.step * ar.exp(way.rate * t) for t in nodes(ar, panel)]
        speeds = [offset * way.rate / ar.pi for offset in offsets]
    return Couplings(ar, way.running, [way.origin + offset for offset in offsets]), speeds


def flux(ar: Arithmetic, f: Function, way: Path, panel: Panel) -> Samples:
    """(1/π) Im[f dL/dt]; on the cut line this is ρ."""
    at, speeds = _travel(ar, way, panel)
    values, noise = f.sample(ar, at)
    if way.shape != "straight":
        values, noise = weighted(ar, Samples(values, noise), speeds)
        return Samples([value.imag for value in values], noise)
    real, imag = speeds[0].real, speeds[0].imag
    parts = [value.imag * real for value in values] if way.level else [value.real * imag for value in values]
    return Samples(parts, noise + ar.mag(speeds[0]))


def along(ar: Arithmetic, f: Function, way: Path, lower: Position | None, upper: Position) -> Estimate:
    """(1/π) Im ∫ f dL from t = ``lower``, which may be -∞, to ``upper``."""

    def integrand(panel: Panel) -> Samples:
        return flux(ar, f, way, panel)

    if lower is None:
        return integrate_outward(ar, integrand, upper, -1, way.singularities)
    return integrate(ar, integrand, lower, upper, way.singularities)
