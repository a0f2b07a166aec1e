"""The bookkeeping of bits: what each kind of step may lose, and what is too small to keep.

Cancellation is measured where it happens, so these allow for plain rounding alone.
"""

from collections.abc import Sequence

from precision_fapt.numerics.arithmetic import Arithmetic, Complex

#: Bits lost by one or two operations; two of them are the slack of `Arithmetic.mag`.
ROUNDING = 3
#: By a handful of operations, such as a power or the last step of an iteration.
SHORT_CHAIN = 5
#: By a formula of a few lines, or a sum of some dozens of terms.
LONG_CHAIN = 8
#: By a special function or a caller's, which magnifies the rounding of its arguments.
SPECIAL_FUNCTION = 14
#: By a least-squares fit, which squares the condition number.
LEAST_SQUARES = 24
#: A term this far below the rounding is dropped; the rest of a geometric tail fits in the margin.
NEGLIGIBLE = 8
#: Constants get this many more bits, so that their own rounding need not be followed.
SPARE = 32
#: Enough for a first guess, or to lay out panels.
ROUGH = 64
#: The precision at which a choice between fits or branches is made, so that it does not depend on the digits asked for.
CHOICE = 128


def rounding(ar: Arithmetic, values: Sequence[Complex], loss: float) -> float:
    """log2 of the error of numbers that share the last ``loss`` bits of the largest as their doubt."""
    return ar.largest(values) - ar.bits + loss


def floor_beside(ar: Arithmetic, size: float) -> float:
    """log2 of what is negligible beside 2^``size``."""
    return size - ar.bits - NEGLIGIBLE


def has_converged(ar: Arithmetic, step: Complex, x: Complex, loss: float = LONG_CHAIN) -> bool:
    """Whether a step of an iteration is within the rounding of ``x``."""
    return ar.mag(step) < rounding(ar, [x], loss)
