"""The precision loop: raise the working precision until the estimated error is small enough."""

import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.errors import PrecisionError
from precision_fapt.numerics.arithmetic import PRECISION_LOCK, Arithmetic, Real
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


class Formula(NamedTuple):
    """Something to evaluate at whatever precision it takes.

    ``compute`` returns an `Estimate` or a list of them. With ``twice`` it runs at two precisions and
    the difference counts as error; it may then return plain numbers. ``height`` is the size in bits of
    the exact inputs, which limits how close to zero a non-zero result can come. Only with
    ``may_vanish`` is a result that keeps sinking below its error taken for zero.
    """

    compute: Callable[[Arithmetic], Any]
    twice: bool = False
    may_vanish: bool = False
    height: int = 0
    #: The arguments, whose exact numbers add to the height.
    inputs: tuple[object, ...] = ()
    #: Whether ``compute`` returns an exact zero that follows from a symmetry, and so needs no proof.
    vanishes: bool = False
    #: Bits that are expected to cancel. It only saves the first try.
    expected_loss: int = 0


def height(*inputs: object) -> int:
    """The bits that it takes to write every exact number among these, however deep in tuples and dataclasses."""
    total = 0
    for x in inputs:
        if isinstance(x, Fraction):
            total += x.numerator.bit_length() + x.denominator.bit_length()
        elif isinstance(x, tuple):
            total += height(*x)
        elif is_dataclass(x):
            total += height(*(getattr(x, field.name) for field in fields(x)))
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
    return -(-(target_bits(dps) + _FIRST_GUARD + expected_loss) // 16) * 16


def settle(formula: Formula, dps: int, engine: str = "mpmath") -> Value:
    """The value of a formula to ``dps`` digits, or a PrecisionError."""
    (value,) = settle_all(formula, dps, engine)
    return value


def settle_all(formula: Formula, dps: int, engine: str = "mpmath") -> list[Value]:
    """Each of the values of a formula to ``dps`` digits, or a PrecisionError."""
    target, bits = target_bits(dps), first_bits(dps, formula.expected_loss)
    depth = 2 * (target + formula.height + (height(*formula.inputs) if formula.may_vanish else 0))
    blind = 0
    while True:
        estimates = _twice(formula, engine, bits) if formula.twice else _once(formula, engine, bits)
        zeros = [
            formula.may_vanish and bits >= depth and estimate.mag <= estimate.error + 2 <= -depth
            for estimate in estimates
        ]
        reached = min(math.inf if zero else _right_bits(e) for e, zero in zip(estimates, zeros, strict=True))
        if reached >= target:
            return [_finished(estimate, zero) for estimate, zero in zip(estimates, zeros, strict=True)]
        blind += reached == -math.inf and any(math.inf in (e.error, e.mag) for e in estimates)
        if bits > 2 * target + _MOST_LOST or (blind > 2 and bits > depth + 2 * height(*formula.inputs)):
            cause = "the result is not finite" if blind > 2 else f"reached {max(int(reached * 0.3), 0)}"
            raise PrecisionError(f"{dps} digits were asked for, but with {bits} working bits {cause}")
        # Precisions come in steps, so that the points of a scan meet in the same caches.
        step = 32 * (1 + bits // 512)
        wanted = bits + target - reached + 8 if reached > 4 else 2 * bits
        bits = math.ceil(wanted / step) * step


def _right_bits(estimate: Estimate) -> float:
    if math.inf in (estimate.error, size := estimate.mag):
        return -math.inf
    if estimate.error == -math.inf:
        return math.inf
    return max(size - 2 - estimate.error, 0)


def _once(formula: Formula, engine: str, bits: int) -> list[Estimate]:
    with working(engine, bits) as ar:
        try:
            results = formula.compute(ar)
        except ZeroDivisionError:
            # A difference was rounded to zero. flint makes that a NaN by itself.
            return [Estimate(ar, ar.real(0), math.inf)]
        except OverflowError:
            raise PrecisionError("a number is too large to be handled: no digit was reached") from None
        return [_estimate(ar, x) for x in (results if isinstance(results, list | tuple) else [results])]


def _estimate(ar: Arithmetic, result: Any) -> Estimate:
    estimate = Estimate.of(ar, result)
    if estimate.error == -math.inf and not isinstance(result, Estimate | int | Fraction):
        return Estimate(ar, estimate.value, -ar.bits)
    return estimate


def _twice(formula: Formula, engine: str, bits: int) -> list[Estimate]:
    rough = _once(formula, engine, bits)
    if any(math.inf in (estimate.error, estimate.mag) for estimate in rough):
        return rough
    fine = _once(formula, engine, bits + 32 * (1 + bits // 256))
    with working(engine, bits) as ar:
        return [
            Estimate(ar, better.value, log2_sum(better.error, ar.mag(better.value - worse.value)))
            for worse, better in zip(rough, fine, strict=False)
        ]


def _finished(estimate: Estimate, zero: bool) -> Value:
    if estimate.error == -math.inf:
        return Value(estimate.ar.to_mpmath(estimate.value), mp.zero)
    if zero:
        return Value(mp.zero, power_of_two(estimate.error + ROUNDING))
    return Value(estimate.ar.to_mpmath(estimate.value), power_of_two(estimate.error))


def sharpened(ar: Arithmetic, compute: Callable[[Arithmetic], Real]) -> Fraction:
    """A real number that is not zero, to the working precision, whatever cancels in it.

    Two runs with spare bits must agree, and the spare bits grow until they do.
    """
    extra, rough = SPARE, None
    while extra < _MOST_CANCELLED:
        with ar.finer(extra) as fine:
            value = compute(fine)
            size = fine.mag(value)
            if rough is not None and abs(size) < math.inf and fine.mag(value - rough) < size - ar.bits:
                break
        extra, rough = 2 * extra, value
    else:
        raise PrecisionError("a logarithm could not be told from zero: no digit was reached")
    return ar.fraction(ar.real(1) * value)
