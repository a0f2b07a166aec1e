"""z e^z E_(1+γ)(z), which is the Borel function G of one term t^γ e^(-t/c) at z = -1/(c x).

It is wanted at many neighbouring points. g = e^z E_(1+γ) obeys z g' = (z + γ) g - 1, so a Taylor step leads
from each to the next, and the engine's exponential integral only starts the chain.
"""

import cmath
import math
from fractions import Fraction
from itertools import count
from typing import Any, NamedTuple

from precision_fapt.numerics.arithmetic import Arithmetic, Complex, cached
from precision_fapt.numerics.guards import SPARE, floor_beside

#: The most that one step may cover: as a share of the distance to z = 0, and in the exponent of e^z z^γ.
_WIDEST, _STEEPEST = 0.25, 8
#: A Taylor series ends at terms of this many units in the last place.
_LAST_TERM = 2**10


class _Link(NamedTuple):
    """z and g in fixed point, and the error of g as a share of what is allowed."""

    rough: complex
    z: tuple[Any, Any]
    g: tuple[Any, Any]
    error: float


def term_borel(ar: Arithmetic, gamma: Fraction, points: list[Complex]) -> list[Complex]:
    """Each value is right to its last few bits."""
    rough, power = [complex(z) for z in points], float(gamma)
    sizes = [ar.mag(z) for z in points]
    if len(points) > 1 and all(rough) and _growth(rough[0], rough[-1], power) > 0:
        # An error is a multiple of e^z z^γ, so go the way in which that falls.
        return term_borel(ar, gamma, points[::-1])[::-1]
    # |g| is at least about 1/(|z| + γ), and a small z needs its own digits.
    places = ar.bits + SPARE + int(min(max(map(abs, sizes)), SPARE)) + math.ceil(power + 2).bit_length()
    values, link = [], None
    for z, near, size in zip(points, rough, sizes, strict=True):
        if (length := _asymptotic_terms(ar, power, size - 2)) is not None:
            # Here the asymptotic series is quick, and keeps the digits of a tiny imaginary part.
            values.append(_asymptotic_series(ar, gamma, length)(1 / z))
        elif abs(size) > SPARE:
            values.append(z * _afresh(ar, gamma, z))
        else:
            here = ar.fixed(z.real, places), ar.fixed(z.imag, places)
            if link and (error := _error_after(link, near, here, power)) < 1:
                link = _Link(near, here, _step(link, here, gamma, places), error)
            else:
                g = _afresh(ar, gamma, z)
                link = _Link(
                    near, here, (ar.fixed(g.real, places), ar.fixed(g.imag, places)), 2.0 ** (8 - SPARE)
                )
            values.append(z * ar.complex(ar.floating(link.g[0], places), ar.floating(link.g[1], places)))
    return values


def _afresh(ar: Arithmetic, gamma: Fraction, z: Complex) -> Complex:
    with ar.finer(SPARE) as fine:
        return fine.exp(z) * fine.expint(1 + gamma, z)


def _growth(start: complex, end: complex, gamma: float) -> float:
    """ln of the factor by which |e^z z^γ| grows."""
    return end.real - start.real + gamma * (cmath.log(end).real - cmath.log(start).real)


def _error_after(link: _Link, z: complex, exact: tuple[Any, Any], gamma: float) -> float:
    """The error that a step to z would leave; infinite if it is too long, or leaves the upper half plane."""
    width = abs(z / link.rough - 1)
    exponent = abs(z - link.rough) + abs(gamma) * width
    if width > _WIDEST or exponent > _STEEPEST or min(link.z[1], exact[1]) <= 0:
        return math.inf
    # |g| itself falls no faster than 1/|z|, or than e^z z^γ where that is its larger part.
    growth = _growth(link.rough, z, gamma) + max(math.log(abs(z / link.rough)), 0)
    return link.error * math.exp(max(growth, 0)) + 2 * _LAST_TERM * math.exp(exponent) * 2.0**-SPARE


def _step(link: _Link, z: tuple[Any, Any], gamma: Fraction, places: int) -> tuple[Any, Any]:
    """g at z = z_0 + h. With q = h/z_0, its Taylor terms obey (k + 1) t_(k+1) = (h + (γ - k) q) t_k + q h t_(k-1)."""
    (x, y), (px, py) = link.z, link.g
    hx, hy, norm = z[0] - x, z[1] - y, x * x + y * y
    qx, qy = (hx * x + hy * y << places) // norm, (hy * x - hx * y << places) // norm
    ax, ay = hx + qx * gamma.numerator // gamma.denominator, hy + qy * gamma.numerator // gamma.denominator
    bx, by = qx * hx - qy * hy >> places, qx * hy + qy * hx >> places
    # The first step also has the -1 of the equation.
    tx, ty = (ax * px - ay * py >> places) - qx, (ax * py + ay * px >> places) - qy
    gx, gy, k = px + tx, py + ty, 1
    while abs(tx) > _LAST_TERM or abs(ty) + abs(px) + abs(py) > _LAST_TERM:
        ax, ay, k = ax - qx, ay - qy, k + 1
        tx, ty, px, py = (
            (ax * tx - ay * ty + bx * px - by * py >> places) // k,
            (ax * ty + ay * tx + bx * py + by * px >> places) // k,
            tx,
            ty,
        )
        gx, gy = gx + tx, gy + ty
    return gx, gy


@cached
def _asymptotic_terms(ar: Arithmetic, gamma: float, log2_z: float) -> int | None:
    """How many terms of Σ (γ + 1)_k/(-z)^k reach the precision, if they do while each is below half the last."""
    size = 0.0
    for k in count(1):
        if (ratio := math.log2(gamma + k) - log2_z) > -1:
            break
        if (size := size + ratio) < floor_beside(ar, -log2_z):
            return k + 2
    return None


@cached
def _asymptotic_series(ar: Arithmetic, gamma: Fraction, length: int) -> Any:
    """That series, as a function of 1/z."""
    terms = [ar.real(1)]
    for k in range(1, length):
        terms.append(ar.point(-terms[-1] * ar.real(gamma + k)))
    return ar.polynomial(terms)
