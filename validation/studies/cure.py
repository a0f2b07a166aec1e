"""The Taylor polynomial at L = 0 that replaces a formula where it cancels, and the digits that the two keep."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.numerics.exact import rational
from precision_fapt.numerics.value import decimal

from .codes import mpmath_code
from .measuring import DOUBLE_BITS, HARMLESS, Reference, Trial, decades, digits_of
from .sides import FARTHEST, NEAREST, default_sides, round_numbers, scattered

_HIGHEST_DERIVATIVE = 40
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
    #: The signs of L for which the code has right digits beyond the switch. For another only the polynomial counts.
    signs: list[int]

    @property
    def reach(self) -> tuple[Fraction, Fraction]:
        """The least and the greatest L for which ``kept`` was measured."""
        left, right = (FARTHEST if sign in self.signs else self.switch for sign in (-1, 1))
        return -left, right

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def lines(self) -> list[str]:
        """The polynomial in Horner's form: for Python and C alike, or with mpf beyond the precision of a double."""
        first, *others = (
            text if self.bits <= DOUBLE_BITS else f'mpf("{text}")' for text in self.coefficients
        )
        *lines, last = [f"({first}", *(f" + L*({number}" for number in others)]
        return [*lines, last + ")" * len(self.coefficients)]


def taylor_coefficients(reference: Reference, bits: int) -> list[Fraction]:
    """The coefficients at L = 0, as far as we have derivatives. An InputError says why we have none."""
    dps = int(digits_of(max(bits, DOUBLE_BITS))) + 5
    lowest = reference.options.get("derivative", 0)
    return [
        reference.computed(dps, L=0, derivative=lowest + k).real / math.factorial(k)
        for k in range(_HIGHEST_DERIVATIVE - lowest + 1)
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


def cure(trial: Trial, taylor: Sequence[Fraction], bits: int) -> Cure | None:
    """The switch and the degree that keep the most digits, measured over |L| ≤ 3; None if nothing is gained."""
    sides = default_sides(trial.reference.landau_point)
    everywhere = [m for side in sides for m in trial.measure(side.ladder(bits), bits)]
    # Many a formula is written for L > 0 alone.
    signs = [sign for sign in (-1, 1) if all(m.kept >= 1 for m in everywhere if sign * m.L >= _SWITCHES[-1])]
    alone = [m for m in everywhere if (1 if m.L > 0 else -1) in signs]
    if not alone:
        return None
    coefficients = [_literal(coefficient, bits) for coefficient in taylor]
    longest = _trial_of(coefficients, trial.reference)

    promised: dict[Fraction, float] = {}
    for switch in reversed(_SWITCHES):
        beyond = min((m.kept for m in alone if abs(m.L) >= switch), default=0)
        if beyond < max(promised.values(), default=0) - _WORTH:
            break
        promised[switch] = min(beyond, longest.fewest_kept([switch, -switch], bits))
    switch = min(size for size, kept in promised.items() if kept >= max(promised.values()) - _WORTH)
    wanted = min(promised[switch] + HARMLESS, digits_of(bits))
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
    if kept < min(m.kept for m in alone) + 1:
        return None
    return Cure(bits, switch, coefficients, math.floor(10 * kept) / 10, signs)
