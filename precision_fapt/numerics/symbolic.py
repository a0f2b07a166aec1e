"""Exact numbers that may hold irrational constants, so that a zero can be told from a small value."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from fractions import Fraction
from math import prod
from typing import TypeAlias

from gmpy2 import iroot

#: A product of constants: the name of each, with its power.
Monomial: TypeAlias = frozenset[tuple[Hashable, int]]
Operand: TypeAlias = "Symbolic | Fraction | int"


class Symbolic:
    """A sum of rational multiples of products of named constants, such as 3 - π² ζ(3)/2.

    It is false only if every multiple is zero. Then the number is zero, whatever the constants are.
    """

    def __init__(self, terms: Iterable[tuple[Monomial, Fraction]] = ()) -> None:
        sums: dict[Monomial, Fraction] = defaultdict(Fraction)
        for monomial, multiple in terms:
            sums[monomial] += multiple
        self.terms = {monomial: multiple for monomial, multiple in sums.items() if multiple}

    @classmethod
    def of(cls, x: Operand) -> "Symbolic":
        """A rational number as a symbolic one."""
        return x if isinstance(x, Symbolic) else cls([(frozenset(), Fraction(x))])

    @classmethod
    def constant(cls, name: Hashable, power: int = 1) -> "Symbolic":
        """A power of a number of which nothing is known but its name."""
        return cls([(frozenset([(name, power)] if power else []), Fraction(1))])

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: Operand) -> "Symbolic":
        return Symbolic([*self.terms.items(), *Symbolic.of(other).terms.items()])

    def __mul__(self, other: Operand) -> "Symbolic":
        theirs = Symbolic.of(other).terms.items()
        return Symbolic((_times(left, right), x * y) for left, x in self.terms.items() for right, y in theirs)

    def __neg__(self) -> "Symbolic":
        return self * -1

    def __sub__(self, other: Operand) -> "Symbolic":
        return self + -other

    def __rsub__(self, other: Operand) -> "Symbolic":
        return -self + other

    def __truediv__(self, other: Fraction | int) -> "Symbolic":
        return self * Fraction(1, other)

    def __rtruediv__(self, other: Fraction | int) -> "Symbolic":
        return self**-1 * other

    def __pow__(self, exponent: int) -> "Symbolic":
        """A negative exponent needs a single term."""
        if len(self.terms) == 1 or exponent < 0:
            ((monomial, multiple),) = self.terms.items()
            powers = frozenset((name, power * exponent) for name, power in monomial if exponent)
            return Symbolic([(powers, multiple**exponent)])
        return prod([self] * exponent, start=Symbolic.of(1))

    __radd__ = __add__
    __rmul__ = __mul__


def _times(left: Monomial, right: Monomial) -> Monomial:
    powers = Counter(dict(left))
    powers.update(dict(right))
    return frozenset((name, power) for name, power in powers.items() if power)


ZERO = Symbolic()
ONE = Symbolic.of(1)
PI = Symbolic.constant("π")


def rational_power(base: Fraction, exponent: Fraction) -> Fraction | None:
    """base^exponent of a positive base, or None if that is irrational."""
    if base == 1:
        return base
    if exponent.denominator > max(base.numerator, base.denominator).bit_length():
        return None
    top, is_top_exact = iroot(base.numerator, exponent.denominator)
    bottom, is_bottom_exact = iroot(base.denominator, exponent.denominator)
    return Fraction(int(top), int(bottom)) ** exponent.numerator if is_top_exact and is_bottom_exact else None
