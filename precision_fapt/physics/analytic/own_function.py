"""A caller's own function of the coupling: how it is called, and checks of what we require of it."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from mpmath import mp

from precision_fapt.errors import InputError, NotForMpmath
from precision_fapt.numerics.arithmetic import Arithmetic, Complex
from precision_fapt.numerics.caching import cached
from precision_fapt.numerics.exact import MAX_POWER, quoted
from precision_fapt.numerics.guards import LONG_CHAIN, SPARE
from precision_fapt.numerics.quadrature import Samples
from precision_fapt.physics.analytic.functions import Couplings, Function, whole_powers
from precision_fapt.physics.qcd.running import Running

#: A caller's function runs with this many more bits: a term that it absorbs at one precision, as in
#: log(1 + a^8), it would absorb at the next too, and the two runs would agree.
OWN_GUARD = 1024
#: Poles such as that of a/(1 - t a) may lie anywhere in the range of L, and so count up to L = 2^this.
_FAR = 32
#: The real x at which f is looked at lie beyond that, whatever the norm. They are no round numbers, as a pole may be.
_SMALL_X = [0.7390851 * 2.0**-octave for octave in range(_FAR, 4 * _FAR, 4)]
#: Where f is asked to be analytic, and the step of that test.
_INSIDE, _STEP = 0.0837 + 0.0519j, 2.0**-24


def _call(function: Callable[[Any], Any], x: Any) -> Any:
    try:
        result = function(x)
    except TypeError as failure:
        raise NotForMpmath(
            f"your function (f, or a model) gets mpmath numbers, so write it with mpmath's functions, "
            f"and not with those of NumPy or math: {failure}"
        ) from failure
    if isinstance(result, float | complex) and result:
        raise InputError("the function returned a double; compute it with mpmath, on its argument")
    try:
        return mp.convert(result)
    except (TypeError, ValueError):
        raise NotForMpmath(
            f"your function (f, or a model) must return a number, not {quoted(result)}"
        ) from None


def call_with_mpmath(
    ar: Arithmetic, function: Callable[[Any], Any], points: Sequence[Complex]
) -> list[Complex]:
    """A caller's function, given mpmath numbers on either engine."""
    with mp.workprec(ar.bits + OWN_GUARD):
        return [ar.from_mpmath(_call(function, ar.to_mpmath(point))) for point in points]


def has_imaginary_part(ar: Arithmetic, function: Callable[[Any], Any], x: Any, floor: float) -> bool:
    """Whether Im f(x) exceeds 2^``floor``, and is not just rounding, which would change with the precision."""
    parts = []
    for extra in (0, SPARE):
        with mp.workprec(ar.bits + OWN_GUARD + extra):
            parts.append(_call(function, x).imag)
    return mp.mag(parts[0]) > floor and mp.mag(parts[0] - parts[1]) < mp.mag(parts[0]) - LONG_CHAIN


class OwnFunction(Function):
    """A caller's f(x). It equals nothing else, so no cached value outlives a change to it."""

    growth = MAX_POWER

    def __init__(self, function: Callable[[Any], Any], norm: str = "a") -> None:
        if not callable(function):
            raise InputError("f must be a function of the coupling")
        self.function = function
        self.norm = norm

    def _sample(self, ar: Arithmetic, at: Couplings) -> Samples:
        results = call_with_mpmath(ar, self.function, whole_powers(ar, at, self.norm, 1))
        values = [ar.complex(value.real, value.imag) for value in results]
        size = ar.largest(values)
        # Zeros throughout may be a cancellation, so they are not exact.
        return Samples(values, (size if size > -math.inf else -OWN_GUARD) - ar.bits + at.loss + LONG_CHAIN)

    def regular_from(self, ar: Arithmetic, running: Running) -> int:
        return 2**_FAR


@cached
def check_terms(ar: Arithmetic, f: OwnFunction, image: str) -> None:
    """Refuse an f that is seen to break a term on which this image of it relies. A few dozen values cannot show all."""
    checks = [_check_real, _check_analytic]
    if image in ("minkowski", "euclidean"):
        checks += [_check_growth, _check_poles]
    if image == "euclidean":
        checks.append(_check_left_end)
    with mp.workprec(ar.bits + OWN_GUARD):
        for check in checks:
            # Where f has no value there is nothing to see. If that matters, the integral meets it too.
            with suppress(ArithmeticError, mp.NoConvergence):
                check(ar, f.function)


def _check_real(ar: Arithmetic, f: Callable[[Any], Any]) -> None:
    x = mp.mpc(_SMALL_X[0])
    # A Borel sum has an imaginary part that is below every power, and does no harm.
    if has_imaginary_part(ar, f, x, mp.mag(_call(f, x)) - 2 * MAX_POWER * _FAR):
        raise InputError(
            "f is not real on the real axis; pass its real and imaginary parts apart, each as an f"
        )


def _check_analytic(ar: Arithmetic, f: Callable[[Any], Any]) -> None:
    """By the Cauchy–Riemann equations."""
    right, up, left, down = (_call(f, mp.mpc(_INSIDE) + _STEP * 1j**k) for k in range(4))
    along, across = right - left, (up - down) / 1j
    if abs(along - across) > (abs(along) + abs(across)) / 2**12 + abs(right) / 2**44:
        raise InputError(
            "f is not analytic: it must not take the modulus, a part or the conjugate of its argument"
        )


def _local_power(f: Callable[[Any], Any], x: Any) -> Any:
    """The ν of the power x^ν that changes as |f| does from x to x/16."""
    return mp.log(abs(_call(f, x) / _call(f, x / 16)) or 1, 16)


def _check_growth(ar: Arithmetic, f: Callable[[Any], Any]) -> None:
    if _local_power(f, mp.mpc(_SMALL_X[0])) < -MAX_POWER - 1:
        raise InputError(f"as x goes to 0, f grows faster than x^-{MAX_POWER}, which is the limit")


def _check_left_end(ar: Arithmetic, f: Callable[[Any], Any]) -> None:
    """𝒜 also takes in L → -∞, where x comes to 0 from the left."""
    x = mp.mpc(-1, _SMALL_X[0]) * _SMALL_X[0]
    if abs(_local_power(f, x)) > MAX_POWER + 1:
        raise InputError(
            f"as x goes to 0 from the left, f is steeper than x^±{MAX_POWER}, which is the limit"
        )


def _check_poles(ar: Arithmetic, f: Callable[[Any], Any]) -> None:
    """Where f changes sign, halving the interval leads to a zero or to a pole."""

    def at(x: Any) -> Any:
        return _call(f, mp.mpc(x)).real

    for (upper, above), (lower, below) in pairwise((mp.mpf(x), at(x)) for x in _SMALL_X):
        if above * below >= 0:
            continue
        for _ in range(2 * _FAR):
            middle = (upper + lower) / 2
            upper, lower = (middle, lower) if at(middle) * above > 0 else (upper, middle)
        if abs(at(upper)) > 2**_FAR * max(abs(above), abs(below)):
            raise InputError(
                f"f has a pole at x = {mp.nstr(upper, 3)}; it may have none for 0 < x < 2^-{_FAR}"
            )
