"""What an explanation costs, in decimal digits: those that state it, and those that state what it leaves.

A cause earns its place only if it saves more digits than it takes. A smooth residual is cheap to state, so a cause that
merely bends one a little saves nothing, however many rows there are.
"""

import math
from fractions import Fraction

import numpy

from precision_fapt.crosscheck.diagnosis.doubles import Doubles
from precision_fapt.numerics.exact import rational

#: A residual is stated by this many polynomials, and by its scatter about them, which counts as this many more.
_SMOOTH = 8
_SCATTER = 4
#: No coefficient is expected to be smaller than this share of the one before it.
_DECAY = 1 / 8


def row_digits(residual: Doubles, floor: Doubles, fitted: int = 0) -> Doubles:
    """How far each row is above its rounding. Each fitted number can clear any one row, which does not count."""
    digits = numpy.log10(numpy.maximum(abs(residual) / floor, 1))
    return numpy.maximum(digits, numpy.sort(digits)[min(fitted, len(digits) - 1)])


def polynomials(places: Doubles, floor: Doubles) -> Doubles:
    """The smooth shapes of a residual, in units of the rounding, as orthonormal columns."""
    x = 2 * (places - places.min()) / (numpy.ptp(places) or 1) - 1
    shapes = numpy.polynomial.legendre.legvander(x, min(_SMOOTH, len(set(places))) - 1)
    return numpy.linalg.qr(shapes / floor[:, None])[0]


def _smooth_digits(pulls: Doubles, shapes: Doubles) -> float:
    """The digits that state the ``pulls``, or misses over the rounding, by smooth shapes and a scatter."""
    coefficients = shapes.T @ pulls
    spare = len(pulls) - shapes.shape[1]
    scatter = max(numpy.linalg.norm(pulls - shapes @ coefficients) / math.sqrt(spare), 1) if spare else 1
    total = min(spare, _SCATTER) * math.log10(scatter)
    size = 0.0
    for k in range(len(coefficients)):
        size = max(_DECAY * size, *abs(coefficients[k : k + 2]), scatter)
        total += math.log10(size)
    return total


def curve_digits(pulls: Doubles, shapes: Doubles) -> float:
    """The digits that state a residual as a curve. One stray row may be stated apart, so that it hides nothing."""
    whole = _smooth_digits(pulls, shapes)
    if len(pulls) < 2 * _SMOOTH:
        return whole
    misses = pulls - shapes @ (shapes.T @ pulls)
    freedom = numpy.maximum(1 - (shapes**2).sum(axis=1), 1e-9)
    stray = numpy.argmax(misses**2 / freedom)
    mended = pulls.copy()
    by = misses[stray] / freedom[stray]
    mended[stray] -= by
    return min(whole, _smooth_digits(mended, shapes) + math.log10(len(pulls) * (2 + 2 * abs(by))))


def rounded(value: float, digits: int) -> Fraction:
    """The nearest decimal with so many significant digits."""
    return rational(f"{value:.{digits - 1}e}")


def length(value: float, doubt: float) -> int:
    """The significant digits of the shortest decimal within ``doubt`` of a number."""
    return next(
        (digits for digits in range(1, 16) if abs(float(f"{value:.{digits - 1}e}") - value) <= doubt), 16
    )


def last_place(value: float, digits: int) -> float:
    """The unit of the last of so many significant digits."""
    return 10.0 ** (math.floor(math.log10(abs(value) or 1)) + 1 - digits)


def is_strikingly_short(value: float, digits: int, doubt: float) -> bool:
    """Whether it would be a rare chance for any number, known so well, to end after so few digits."""
    return last_place(value, digits) > 100 * doubt


def number_digits(value: float, digits: int, usual: float) -> float:
    """log10 of how many numbers are as short and as near to the usual one, and a little for its length.

    The usual one may also have been rounded, as m_Z is to 91.19 GeV, and there are few ways to do that.
    """
    if rounded(value, digits) == rounded(usual, digits) != rounded(usual, 15):
        return math.log10(2)
    return math.log10(2 + 2 * abs(value - usual) / last_place(value, digits)) + digits / 4
