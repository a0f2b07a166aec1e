"""Taylor steps of z y' = (z + γ) y - weight, which the Borel function of one term of a mixture obeys.

Over a step h from z, the terms t_k = h^k y^(k)(z)/k! follow from the equation, with q = h/z:

    t_1 = (h + γq) t_0 - weight × q,
    (k + 1) t_(k+1) = (h + (γ - k) q) t_k + q h t_(k-1).

Then y(z + wh) = Σ t_k w^k, so one step gives y at several points on its way. Both engines run the steps here.
Only the Borel route may use this kernel: the paper's route checks it.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from operator import add
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, ctx, fmpz_poly

from precision_fapt.numerics.kernels.fixed_point import (
    Whole,
    binary_size,
    divided,
    to_mpc,
    to_whole,
    to_whole_pair,
)
from precision_fapt.numerics.kernels.polynomials import at_complex
from precision_fapt.numerics.number_types import Complex, Real


class Terms(NamedTuple):
    """The real and the imaginary parts of t_0, t_1, …"""

    real: list[Whole]
    imag: list[Whole]


class Stepper:
    """Carries one solution y from a point z to the next, in units of 2^-places."""

    def __init__(self, gamma: Fraction, weight: Real, places: int, idle_places: int) -> None:
        """A series ends where its terms reach the last ``idle_places``."""
        self._gamma = gamma
        self._weight = to_whole(weight, places)
        self._places = places
        self._negligible = 1 << idle_places

    def start(self, z: Complex, y: Complex) -> None:
        """Begin anew, from the value y at z."""
        self._z = to_whole_pair(z, self._places)
        self._y = to_whole_pair(y, self._places)

    @property
    def mag(self) -> int:
        """An upper bound of log2 |y| at the present point."""
        real, imag = self._y
        return int((abs(real) + abs(imag)).bit_length()) - self._places

    def step_to(self, end: Complex, fewest_terms: float) -> Terms:
        """Move on to z = ``end``. The terms may dip before ``fewest_terms``, so the series does not end earlier."""
        places = self._places
        negligible = self._negligible
        z_x, z_y = self._z
        self._z = to_whole_pair(end, places)
        h_x, h_y = self._z[0] - z_x, self._z[1] - z_y
        q_x, q_y = divided(h_x, h_y, z_x, z_y, places)
        # A = h + (γ - k) q multiplies t_k, and B = q h multiplies t_(k-1).
        top, bottom = self._gamma.as_integer_ratio()
        A_x, A_y = h_x + q_x * top // bottom, h_y + q_y * top // bottom
        B_x = (q_x * h_x - q_y * h_y) >> places
        B_y = (q_x * h_y + q_y * h_x) >> places
        last_x, last_y = self._y
        t_x = (A_x * last_x - A_y * last_y - self._weight * q_x) >> places
        t_y = (A_x * last_y + A_y * last_x - self._weight * q_y) >> places
        real, imag = [last_x, t_x], [last_y, t_y]
        k = 1
        while abs(t_x) > negligible or abs(t_y) + abs(last_x) + abs(last_y) > negligible or k < fewest_terms:
            A_x, A_y = A_x - q_x, A_y - q_y
            k += 1
            next_x = ((A_x * t_x - A_y * t_y + B_x * last_x - B_y * last_y) >> places) // k
            next_y = ((A_x * t_y + A_y * t_x + B_x * last_y + B_y * last_x) >> places) // k
            last_x, last_y = t_x, t_y
            t_x, t_y = next_x, next_y
            real.append(t_x)
            imag.append(t_y)
        self._y = sum(real), sum(imag)
        return Terms(real, imag)


def sum_along_step(steps: Sequence[Terms], places: int, points: Sequence[Complex]) -> list[Complex]:
    """The sum of several solutions at each of the points after the first.

    The steps began at the first point and ended at the last, which is the farthest. Any multiple of z will do.
    """
    terms = Terms(_added(step.real for step in steps), _added(step.imag for step in steps))
    evaluate = _on_flint if isinstance(points[0], acb) else _on_mpmath
    return list(evaluate(terms, places, points))


def _added(series: Iterable[list[Whole]]) -> list[Whole]:
    total, *shorter = sorted(series, key=len, reverse=True)
    for terms in shorter:
        total = [*map(add, total, terms), *total[len(terms) :]]
    return total


def _depths_of_terms(real: list[Whole], imag: list[Whole]) -> list[float]:
    """For each term but the constant, from the highest down: the -log2 |w| from which it and all above are below 1."""
    powers = range(len(real) - 1, 0, -1)
    depths = (max(x.bit_length(), y.bit_length()) / k for x, y, k in zip(real, imag, powers, strict=False))
    return list(accumulate(depths, max))


def _on_mpmath(terms: Terms, places: int, points: Sequence[Complex]) -> Iterator[Complex]:
    point_places = places - int(max(binary_size(points[0].real), binary_size(points[0].imag)))
    (x_0, y_0), *later = (to_whole_pair(z, point_places) for z in points)
    *on_the_way, h = ((x - x_0, y - y_0) for x, y in later)
    real, imag = terms.real[::-1], terms.imag[::-1]
    limits = _depths_of_terms(real, imag) if on_the_way else []
    for offset in on_the_way:
        x, y = divided(*offset, *h, places)
        log2_w = (x * x + y * y).bit_length() / 2 - places
        # A point near the start of the step needs fewer terms.
        skipped = bisect_right(limits, -log2_w)
        real_x, real_y = at_complex(real[skipped:], x, y, places)
        imag_x, imag_y = at_complex(imag[skipped:], x, y, places)
        yield to_mpc(real_x - imag_y, real_y + imag_x, places)
    yield to_mpc(sum(real), sum(imag), places)


def _on_flint(terms: Terms, places: int, points: Sequence[Any]) -> list[Complex]:
    start, *later = (z.mid() for z in points)
    with ctx.workprec(places):
        real, imag = (acb_poly(fmpz_poly(list(map(int, part)))) for part in terms)
        polynomial = (real + imag * acb(0, 1)) * arb((1, -places))
        per_step = 1 / (later[-1] - start)
        return [polynomial(((z - start) * per_step).mid()) for z in later]
