"""The Taylor polynomial at L = 0 that replaces a formula where it cancels, and the digits that the two keep."""

import math
from collections.abc import Sequence
from fractions import Fraction
from statistics import median
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.numerics.exact import rational
from precision_fapt.numerics.value import decimal
from precision_fapt.physics.analytic.derivative import MAX_DERIVATIVE

from .codes import OwnCode, mpmath_code
from .measuring import DOUBLE_BITS, HARMLESS, Measurement, Reference, Trial, decades, digits_of
from .sides import FARTHEST, NEAREST, default_sides, round_numbers, scattered

_SWITCHES = sorted([*round_numbers(NEAREST, Fraction(2)), Fraction(3, 2)])
#: So many points are tried just inside the switch and just outside it, for each sign of L.
_SAMPLES = 30
#: A smaller switch, with its shorter polynomial, is worth this many digits.
_WORTH = 0.3


class Cure(NamedTuple):
    """A polynomial for |L| < ``switch``, and the digits that it and the code beyond keep at worst."""

    bits: int
    switch: Fraction
    #: Those of L^0, L^1, …, with the digits that the precision needs.
    coefficients: list[str]
    kept: float
    #: The signs of L for which the code is of use beyond the switch. For another only the polynomial counts.
    signs: list[int]
    #: How the code writes a number that has more digits than a double.
    long_number: str

    @property
    def reach(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest L for which ``kept`` was measured."""
        left, right = (FARTHEST if sign in self.signs else self.switch for sign in (-1, 1))
        return -left, right

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def lines(self) -> list[str]:
        """The polynomial in Horner's form: for Python and C alike, as long as a double holds its coefficients."""
        first, *others = (
            text if self.bits <= DOUBLE_BITS else self.long_number.format(text) for text in self.coefficients
        )
        *lines, last = [f"({first}", *(f" + L*({number}" for number in others)]
        return [*lines, last + ")" * len(self.coefficients)]


def taylor_coefficients(reference: Reference, bits: int) -> list[Fraction]:
    """The coefficients at L = 0, as far as we have derivatives. An InputError says why we have none."""
    dps = int(digits_of(max(bits, DOUBLE_BITS))) + 5
    lowest = reference.options.get("derivative", 0)
    return [
        reference.computed(dps, L=0, derivative=lowest + k).real / math.factorial(k)
        for k in range(MAX_DERIVATIVE - lowest + 1)
    ]


def _literal(coefficient: Fraction, bits: int) -> str:
    """Text that reads back as the nearest number of this precision, or as the nearest double if that has more."""
    if bits <= DOUBLE_BITS:
        return repr(float(coefficient))
    return decimal(mp.mpf(coefficient, prec=bits + 16), math.ceil(digits_of(bits)) + 1)


def _trial_of(coefficients: Sequence[str], reference: Reference) -> Trial:
    """The polynomial as it is printed, as a code. With 53 bits mpmath rounds as doubles do."""

    def polynomial(L: Any) -> Any:
        total = mp.zero
        for text in reversed(coefficients):
            total = mp.mpf(text) + L * total
        return total

    return Trial(mpmath_code(polynomial, {}), reference)


def _signed(sizes: Sequence[Fraction], signs: Sequence[int]) -> list[Fraction]:
    return [sign * size for size in sizes for sign in signs]


def _degree(coefficients: Sequence[str], switch: Fraction, digits: float) -> int:
    """The least degree whose neglected terms stay so many digits below the polynomial, at L = ±switch."""
    terms = [rational(text) * switch**k for k, text in enumerate(coefficients)]
    even, odd = sum(terms[::2], Fraction(0)), sum(terms[1::2], Fraction(0))
    bound = decades(min(abs(even + odd), abs(even - odd))) - digits
    return next(n for n in range(len(terms)) if decades(sum(map(abs, terms[n + 1 :]), Fraction(0))) <= bound)


def _holds_far_out(measured: Sequence[Measurement]) -> bool:
    """Whether a code is of use beyond every switch. One that is for the other sign of L, or truncated, is not."""
    far_out = [m.kept for m in measured if abs(m.L) >= _SWITCHES[-1]]
    nearer = [m.kept for m in measured if Fraction(1, 100) <= abs(m.L) < 1]
    return min(far_out, default=0) >= 1 and max(far_out) > median(nearer or [0]) - HARMLESS


def _best_switch(longest: Trial, alone: Sequence[Measurement], bits: int) -> tuple[Fraction, float]:
    """The switch between the longest polynomial and the code, and the digits that it promises."""
    if not alone:
        # With nothing to switch to, the polynomial serves as far as it keeps its digits.
        reached = ((size, longest.fewest_kept([size, -size], bits)) for size in reversed(_SWITCHES))
        return next((pair for pair in reached if pair[1] > digits_of(bits) - HARMLESS), (NEAREST, 0))
    promised: dict[Fraction, float] = {}
    for switch in reversed(_SWITCHES):
        beyond = min((m.kept for m in alone if abs(m.L) >= switch), default=0)
        if beyond < max(promised.values(), default=0) - _WORTH:
            break
        promised[switch] = min(beyond, longest.fewest_kept([switch, -switch], bits))
    return min(pair for pair in promised.items() if pair[1] >= max(promised.values()) - _WORTH)


def cure(trial: Trial, code: OwnCode, taylor: Sequence[Fraction], bits: int) -> Cure | None:
    """The switch and the degree that keep the most digits, measured over |L| ≤ 3; None if nothing is gained."""
    sides = default_sides(trial.reference.landau_point)
    everywhere = [m for side in sides for m in trial.measure(side.ladder(bits), bits)]
    by_sign = {sign: [m for m in everywhere if sign * m.L > 0] for sign in (-1, 1)}
    signs = [sign for sign, own in by_sign.items() if _holds_far_out(own)]
    alone = [m for sign in signs for m in by_sign[sign]]
    coefficients = [_literal(coefficient, bits) for coefficient in taylor]
    switch, promised = _best_switch(_trial_of(coefficients, trial.reference), alone, bits)
    wanted = min(promised + HARMLESS, digits_of(bits))
    coefficients = coefficients[: _degree(coefficients, switch, wanted) + 1]

    just_inside = [switch, *scattered(switch * 4 / 5, switch, _SAMPLES)]
    beyond_switch = [
        switch,
        *scattered(switch, switch * 6 / 5, _SAMPLES),
        *scattered(switch, FARTHEST, _SAMPLES // 2),
    ]
    inside = [Fraction(0), *(m.L for m in everywhere if abs(m.L) < switch), *_signed(just_inside, (-1, 1))]
    outside = [*(m.L for m in alone if abs(m.L) >= switch), *_signed(beyond_switch, signs)]
    polynomial = _trial_of(coefficients, trial.reference)
    kept = min(polynomial.fewest_kept(inside, bits), trial.fewest_kept(outside, bits))
    if kept < min(m.kept for m in alone or everywhere) + 1:
        return None
    return Cure(bits, switch, coefficients, math.floor(10 * kept) / 10, signs, code.long_number)
