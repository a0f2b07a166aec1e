"""The precision loop: raise the working precision until the estimated error is small enough."""

import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK, Arithmetic, Real, rounded_up
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.estimate import Estimate, log2_sum
from precision_fapt.numerics.exact import MAX_DPS, integer
from precision_fapt.numerics.guards import ROUNDING, SPARE
from precision_fapt.numerics.value import Value, power_of_two

#: Digits beyond the request, so that rounding for print rarely changes the last one.
SPARE_DIGITS = 4
#: The first try allows for this much loss; later ones for the loss that was measured.
_FIRST_GUARD = 24
#: The loop gives up when this many bits are lost beyond those of the request.
_MOST_LOST = 12_000
#: A single step may take more, as an input may have thousands of digits.
_MOST_CANCELLED = 2**18
#: The image of a caller's function is taken for zero this many bits (240 digits) further below the function itself
#: than twice the bits of the request and of its inputs.
_BLACK_BOX_DEPTH = 800


class Formula(NamedTuple):
    """Something to evaluate at whatever precision it takes."""

    #: It returns an `Estimate`, or a list of them.
    compute: Callable[[Arithmetic], Any]
    #: Whether it runs at two precisions, whose difference counts as error. It may then return plain numbers.
    twice: bool = False
    #: The exact rule that says whether its k-th result is zero. Without its word no result is taken for zero.
    is_zero: Callable[[int], bool] = lambda k: False
    #: Whether that was known beforehand, so that ``compute`` returns 0 and needs no proof.
    vanishes: bool = False
    #: No exact rule can see into a caller's function. For a formula with one, log2 of the size of that function.
    black_box_size: Callable[[Arithmetic], float] | None = None
    #: The arguments. The longer their exact numbers are, the more may cancel.
    inputs: tuple[object, ...] = ()
    #: Bits that are expected to cancel. It only saves the first try.
    expected_loss: int = 0


def bits_to_write(*inputs: object) -> int:
    """The bits that it takes to write every exact number among these, however deep in tuples and dataclasses."""
    total = 0
    for x in inputs:
        if isinstance(x, Fraction):
            total += x.numerator.bit_length() + x.denominator.bit_length()
        elif isinstance(x, tuple):
            total += bits_to_write(*x)
        elif is_dataclass(x):
            total += bits_to_write(*(getattr(x, field.name) for field in fields(x)))
    return total


def requested_digits(dps: int | None) -> int:
    """``dps``, checked, or mpmath's current precision."""
    if type(dps) is int and 1 <= dps <= MAX_DPS:
        return dps
    with PRECISION_LOCK:
        return integer(mp.dps if dps is None else dps, "dps", 1, MAX_DPS)


def target_bits(dps: int) -> int:
    """The right bits that a result needs."""
    return math.ceil((dps + SPARE_DIGITS) * math.log2(10))


def first_bits(dps: int, expected_loss: int = 0) -> int:
    """The working precision of the first try."""
    return rounded_up(target_bits(dps) + _FIRST_GUARD + expected_loss, 16)


def to_digits(formula: Formula, dps: int, engine: str = "mpmath") -> Value:
    """The value of a formula to ``dps`` digits, or a PrecisionError."""
    (value,) = all_to_digits(formula, dps, engine)
    return value


def all_to_digits(formula: Formula, dps: int, engine: str = "mpmath") -> list[Value]:
    """Each of the values of a formula to ``dps`` digits, or a PrecisionError."""
    try:
        return _raise_precision(formula, dps, engine)
    except OverflowError:
        raise PrecisionError("a number is too large to be handled: no digit was reached") from None


def _raise_precision(formula: Formula, dps: int, engine: str) -> list[Value]:
    target = target_bits(dps)
    bits = first_bits(dps, formula.expected_loss)
    # The tries in which a result was not finite, and so did not show how many bits were missing.
    blind = 0
    while True:
        estimates = _twice(formula, engine, bits) if formula.twice else _once(formula, engine, bits)
        zeros = [_as_zero(formula, k, estimate, target, bits) for k, estimate in enumerate(estimates)]
        reached = min(math.inf if zero else _right_bits(e) for e, zero in zip(estimates, zeros, strict=True))
        if reached >= target:
            return [zero or _finished(estimate) for estimate, zero in zip(estimates, zeros, strict=True)]
        if reached == -math.inf:
            blind += 1
        if bits > 2 * target + _MOST_LOST or (
            blind > 2 and bits > 2 * (target + bits_to_write(*formula.inputs))
        ):
            cause = "the result is not finite" if blind > 2 else f"reached {max(int(reached * 0.3), 0)}"
            raise PrecisionError(f"{dps} digits were asked for, but with {bits} working bits {cause}")
        # Precisions come in steps, so that the points of a scan meet in the same caches.
        step = 32 * (1 + bits // 512)
        wanted = bits + target - reached + 8 if reached > 4 else 2 * bits
        bits = math.ceil(wanted / step) * step


def _as_zero(formula: Formula, k: int, estimate: Estimate, target: int, bits: int) -> Value | None:
    """The k-th result as 0, if it is lost in its error and there is a reason for that."""
    if not estimate.mag <= estimate.error + 2 < math.inf:
        return None
    input_bits = bits_to_write(*formula.inputs)
    # Exact arithmetic can be slow, so it waits until the length of the inputs can no longer be the cause.
    is_due = estimate.error == -math.inf or bits >= target + min(input_bits, _MOST_LOST // 2)
    if formula.vanishes or (is_due and formula.is_zero(k)):
        return Value(mp.zero, mp.zero)
    depth = 2 * (target + input_bits) + _BLACK_BOX_DEPTH
    if formula.black_box_size is None or bits < depth:
        return None
    with estimate.ar as ar:
        if estimate.error > formula.black_box_size(ar) - depth:
            return None
    return Value(mp.zero, power_of_two(estimate.error + ROUNDING if estimate.error > -math.inf else -depth))


def _error_bound(estimate: Estimate) -> float:
    """log2 of the error, with room for its own rounding: the exponent of a value may be too long for a double."""
    return estimate.error + 64 * math.ulp(estimate.error) if abs(estimate.error) > 2**40 else estimate.error


def _right_bits(estimate: Estimate) -> float:
    """How many leading bits stand clear of the error; -inf if the value or the error is not finite."""
    size = estimate.mag
    if math.inf in (estimate.error, size):
        return -math.inf
    if size == -math.inf:
        return 0
    if estimate.error == -math.inf:
        return math.inf
    return max(size - 2 - _error_bound(estimate), 0)


def _once(formula: Formula, engine: str, bits: int) -> list[Estimate]:
    """The results of one try, with the errors that the formula states."""
    with working(engine, bits) as ar:
        try:
            results = formula.compute(ar)
        except ZeroDivisionError:
            # A difference was rounded to zero. flint makes that a NaN by itself.
            return [Estimate(ar, ar.real(0), math.inf)]
        return [Estimate.of(ar, x) for x in (results if isinstance(results, list | tuple) else [results])]


def _twice(formula: Formula, engine: str, bits: int) -> list[Estimate]:
    """The results of a try with more bits, to whose errors their distance from those with ``bits`` is added."""
    rough = _once(formula, engine, bits)
    if any(math.inf in (estimate.error, estimate.mag) for estimate in rough):
        return rough
    fine = _once(formula, engine, bits + 32 * (1 + bits // 256))
    with working(engine, bits) as ar:
        return [
            Estimate(ar, better.value, log2_sum(better.error, ar.mag(better.value - worse.value)))
            for worse, better in zip(rough, fine, strict=False)
        ]


def _finished(estimate: Estimate) -> Value:
    error = mp.zero if estimate.error == -math.inf else power_of_two(_error_bound(estimate))
    return Value(estimate.ar.to_mpmath(estimate.value), error)


def despite_cancellation(ar: Arithmetic, compute: Callable[[Arithmetic], Real]) -> Fraction:
    """A real number that is not zero, to the working precision, whatever cancels in it.

    Two runs with spare bits must agree, and the spare bits grow until they do.
    """
    extra = SPARE
    rough = None
    while extra < _MOST_CANCELLED:
        with ar.finer(extra) as fine:
            value = compute(fine)
            size = fine.mag(value)
            if rough is not None and abs(size) < math.inf and fine.mag(value - rough) < size - ar.bits:
                break
        extra *= 2
        rough = value
    else:
        raise PrecisionError("a logarithm could not be told from zero: no digit was reached")
    return ar.fraction(ar.real(1) * value)
