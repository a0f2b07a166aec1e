"""The values that an option may have, and how a caller's text or number becomes one of them, exactly.

Each reading function takes the caller's value and the option's name, and raises an InputError that names the option.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import (
    MAX_L,
    MAX_POWER,
    Gaussian,
    Number,
    bounded,
    gaussian,
    integer,
    positive,
    quoted,
    rational,
    spell,
)
from precision_fapt.physics.resummation.families import read_model

#: A range of whole numbers lists them as choices if it has no more than these.
_MOST_CHOICES = 25
#: Smaller coefficients of the β function have roots that take too long to tell apart.
_LEAST_BETA = Fraction(1, 10**30)


class Kind(Enum):
    """What sort of value an option has."""

    CONTINUOUS = auto()
    #: A word, yes or no, or a whole number.
    DISCRETE = auto()
    LIST_OF_NUMBERS = auto()
    #: A function of the coupling, or the P(t) of a model.
    FUNCTION = auto()


class Domain(NamedTuple):
    """The values of an option."""

    kind: Kind
    #: From the caller's value and the option's name to the exact value.
    read: Callable[[Any, str], Any]
    #: Every exact value, if there are few enough to try them all.
    choices: tuple[str | int | bool, ...] = ()


def written(value: object) -> str:
    """An exact input as text that reads back as the same input."""
    if isinstance(value, Fraction | Gaussian):
        return spell(value)
    if isinstance(value, tuple):
        return ",".join("_" if item is None else written(item) for item in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return getattr(value, "__name__", None) or str(value)


def listed(words: Iterable[str], conjunction: str = "or") -> str:
    """``a, b or c``."""
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def choice(*words: str) -> Callable[[object, str], str]:
    """The function that reads one of these words, in either case."""

    def read(value: object, name: str) -> str:
        if not isinstance(value, str) or value.strip().lower() not in words:
            raise InputError(f"{name} must be {listed(words)}, not {quoted(value)}")
        return value.strip().lower()

    return read


def one_of(*words: str) -> Domain:
    """One of these words."""
    return Domain(Kind.DISCRETE, choice(*words), words)


def whole(lowest: int, highest: int) -> Domain:
    """A whole number in a closed range."""
    numbers = range(lowest, highest + 1)
    choices = tuple(numbers) if len(numbers) <= _MOST_CHOICES else ()
    return Domain(Kind.DISCRETE, partial(integer, lowest=lowest, highest=highest), choices)


def whole_or(word: str, lowest: int, highest: int) -> Domain:
    """A whole number in a closed range, or else this word."""

    def read(value: Number, name: str) -> int | str:
        if isinstance(value, str) and value.strip().lower() == word:
            return word
        return integer(value, f"{name}, unless it is '{word}',", lowest, highest)

    numbers = whole(lowest, highest).choices
    return Domain(Kind.DISCRETE, read, (*numbers, word) if numbers else ())


def _yes_or_no(value: object, name: str) -> bool:
    if isinstance(value, str):
        return choice("yes", "no", "true", "false")(value, name) in ("yes", "true")
    return bool(value)


def _logarithm(value: Number, name: str) -> Fraction | Gaussian:
    if isinstance(value, Fraction):
        return bounded(value, name, MAX_L)
    real, imag = (bounded(part, name, MAX_L) for part in gaussian(value, name))
    return Gaussian(real, imag) if imag else real


def _positive_or_complex(value: Number, name: str) -> Fraction | Gaussian:
    if isinstance(value, Fraction):
        return positive(value, name)
    number = gaussian(value, name)
    return number if number.imag else positive(number.real, name)


def _alpha_s(value: Number, name: str) -> Fraction:
    alpha_s = positive(value, name)
    # Below the lower end, L is beyond its own limit.
    if not Fraction(1, MAX_L) <= alpha_s <= MAX_POWER:
        raise InputError(f"{name} must be from 1e-9 to {MAX_POWER:,}, not {quoted(value)}")
    return alpha_s


def _scale_ratio(value: Number, name: str) -> Fraction:
    ratio = positive(value, name)
    if not Fraction(1, MAX_POWER) <= ratio <= MAX_POWER:
        raise InputError(f"{name} must be from {1 / MAX_POWER} to {MAX_POWER:,}, not {quoted(value)}")
    return ratio


@dataclass(frozen=True)
class Root:
    """A scale that is known exactly by its square."""

    square: Fraction

    @classmethod
    def of(cls, square: Fraction) -> "Root | Fraction":
        """The square root, as a plain number where that is exact."""
        root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
        return root if root**2 == square else cls(square)

    def __str__(self) -> str:
        return f"sqrt({spell(self.square)})"


def _positive_or_root(value: Number, name: str) -> Root | Fraction:
    root = re.fullmatch(r"sqrt\((.*)\)", str(value)) if isinstance(value, Root | str) else None
    return Root.of(positive(root[1], name)) if root else positive(value, name)


def _items(value: object, name: str) -> list[Number]:
    """The entries of a sequence, or of a text with commas."""
    items = value.split(",") if isinstance(value, str) else value
    if not isinstance(items, Iterable):
        raise InputError(f"{name} must be a list of numbers, not {quoted(value)}")
    return list(items)


def _is_infinite(value: Number) -> bool:
    if isinstance(value, Fraction | int):
        # Python refuses to write one of over 4,300 digits as text.
        return False
    return str(value).strip().lower().lstrip("+") in ("inf", "infinity", "∞")


def _quark_masses(value: object, name: str) -> tuple[Fraction | float, ...]:
    masses = tuple(math.inf if _is_infinite(item) else rational(item, name) for item in _items(value, name))
    if len(masses) != 3 or not all(a < b or b == math.inf for a, b in pairwise((0, *masses))):
        raise InputError(
            f"{name} must be m_c,m_b,m_t in GeV, positive and ascending, with inf for the last ones to switch "
            f"them off, not {quoted(written(masses))}"
        )
    return masses


def _ratio_for_each_quark(value: object, name: str) -> tuple[Fraction, ...]:
    ratios = tuple(rational(item, name) for item in _items(value, name))
    if len(ratios) != 3 or min(ratios) <= 0:
        raise InputError(
            f"{name} must be three positive numbers, for c, b and t, not {quoted(written(ratios))}"
        )
    return ratios


def _coefficients(value: object, name: str) -> tuple[Fraction | None, ...]:
    """d̃_1, d̃_2, … from a list, or from a mapping by order. ``_`` or None is one that is not known."""
    if isinstance(value, Mapping):
        known = {integer(n, "an order", 1, MAX_POWER): d for n, d in value.items()}
        value = [known.get(n, 1 if n == 1 else None) for n in range(1, max(known, default=0) + 1)]
    items = _items(value, name)
    if not 1 <= len(items) <= MAX_POWER:
        raise InputError(f"{name} must have 1 to {MAX_POWER:,} coefficients")
    return tuple(None if d is None or (isinstance(d, str) and d == "_") else rational(d, name) for d in items)


def _polynomial(value: object, name: str) -> tuple[Fraction, ...]:
    coefficients = tuple(rational(item, name) for item in _items(value, name))
    if not 1 <= len(coefficients) <= MAX_POWER + 1:
        raise InputError(f"{name} must be a polynomial of degree 0 to {MAX_POWER:,}")
    return coefficients


def _beta_coefficients(value: object, name: str) -> tuple[Fraction, ...]:
    """c_1, c_2, …, or c_1 alone as a plain number."""
    items = _items(value, name) if isinstance(value, Iterable) else [value]
    coefficients = tuple(rational(item, name) for item in items)
    if not 1 <= len(coefficients) <= 4:
        raise InputError(f"{name} must be c1,c2,…: one to four numbers, for two to five loops")
    if any(c and not _LEAST_BETA <= abs(c) <= MAX_POWER for c in coefficients):
        raise InputError(f"each number of {name} must be 0, or from 1e-30 to {MAX_POWER:,} in size")
    return coefficients


def _python_function(value: object, name: str) -> object:
    if not callable(value):
        raise InputError(f"{name} must be a Python function of the coupling, not {quoted(value)}")
    return value


YES_OR_NO = Domain(Kind.DISCRETE, _yes_or_no, (True, False))

REAL = Domain(Kind.CONTINUOUS, rational)
POSITIVE = Domain(Kind.CONTINUOUS, positive)
POSITIVE_OR_COMPLEX = Domain(Kind.CONTINUOUS, _positive_or_complex)
POSITIVE_OR_ROOT = Domain(Kind.CONTINUOUS, _positive_or_root)
LOGARITHM = Domain(Kind.CONTINUOUS, _logarithm)
EXPONENT = Domain(Kind.CONTINUOUS, partial(bounded, limit=MAX_POWER))
ALPHA_S = Domain(Kind.CONTINUOUS, _alpha_s)
SCALE_RATIO = Domain(Kind.CONTINUOUS, _scale_ratio)

THREE_MASSES = Domain(Kind.LIST_OF_NUMBERS, _quark_masses)
THREE_RATIOS = Domain(Kind.LIST_OF_NUMBERS, _ratio_for_each_quark)
COEFFICIENTS = Domain(Kind.LIST_OF_NUMBERS, _coefficients)
BETA_COEFFICIENTS = Domain(Kind.LIST_OF_NUMBERS, _beta_coefficients)
POLYNOMIAL = Domain(Kind.LIST_OF_NUMBERS, _polynomial)

PYTHON_FUNCTION = Domain(Kind.FUNCTION, _python_function)
MODEL = Domain(Kind.FUNCTION, read_model)
