"""The right digits of a code at a point and a precision. Our own formulas and the user's are measured alike."""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from precision_fapt.crosscheck.grading import rounding
from precision_fapt.crosscheck.hunting.answers import Answer
from precision_fapt.crosscheck.hunting.processes import HUNG
from precision_fapt.crosscheck.tables.numerals import Numeral
from precision_fapt.errors import PrecisionError, SingularPoint
from precision_fapt.numerics.exact import Gaussian, gaussian
from precision_fapt.quantities.evaluation import evaluate

DOUBLE_BITS = 53
#: A loss of so many digits is the usual price of a few operations, and not worth a word.
HARMLESS = 2
#: Our value has this many digits more than the code can have.
_SPARE_DIGITS = 8
#: After so many calls in a row that hung, the rest of their points are not tried.
_MOST_HANGS = 2

#: A code: from L and the bits of its working precision to its answer.
Code: TypeAlias = Callable[[Fraction, int], Answer]


def digits_of(bits: int) -> float:
    """The decimal digits that so many bits hold."""
    return bits * math.log10(2)


def bits_for(digits: int) -> int:
    """The bits that hold so many decimal digits."""
    return math.ceil(digits * math.log2(10))


def digit_axes(title: str, most: float) -> dict[str, Any]:
    """The settings of a plot of right digits. It starts at 0, or a loss of a tenth would look like a large one."""
    return {"title": title, "ylim": (-0.04 * most, 1.06 * most)}


def decades(x: Fraction) -> float:
    """log10 |x|, for a number of any size."""
    return math.log10(abs(x.numerator)) - math.log10(x.denominator) if x else -math.inf


def right_digits(value: Gaussian, truth: Gaussian) -> float:
    """-log10 of the relative error, which may be negative. Where the truth is 0 it counts decimal places.

    Of a complex value for a real quantity, the real part counts.
    """
    error = max(abs(value.real - truth.real), abs(value.imag - truth.imag) if truth.imag else Fraction(0))
    return _size(truth) - decades(error)


def _size(truth: Gaussian) -> float:
    """log10 of what an error is measured against."""
    return decades(max(map(abs, truth))) if any(truth) else 0


class Reference:
    """Our values of a quantity, as a function of L."""

    def __init__(
        self,
        quantity: str,
        options: Mapping[str, Any],
        landau_point: Fraction = Fraction(0),
        **run: Any,
    ) -> None:
        """``run`` is the ``engine``, or ``certify``."""
        self.quantity = quantity
        self.options = dict(options)
        self.landau_point = landau_point
        self._run = run
        self._known: dict[Fraction, tuple[int, Gaussian]] = {}
        self._conditions: dict[Fraction, float] = {}
        #: Why there is no value, at each L where there is none.
        self.refusals: dict[Fraction, str] = {}

    def computed(self, dps: int, **inputs: Any) -> Gaussian:
        """The value with these inputs added or changed."""
        return gaussian(evaluate(self.quantity, dps=dps, **self._run, **self.options | inputs).value)

    def value(self, L: Fraction, bits: int = DOUBLE_BITS) -> Gaussian | None:
        """The value at exactly this L, with more digits than these bits hold; None if there is none."""
        if L not in self.refusals and (L not in self._known or self._known[L][0] < bits):
            try:
                self._known[L] = bits, self.computed(int(digits_of(bits)) + _SPARE_DIGITS, L=L)
            except (SingularPoint, PrecisionError) as refusal:
                self.refusals[L] = str(refusal)
        return None if L in self.refusals else self._known[L][1]

    def condition(self, L: Fraction) -> float:
        """The digits that any formula loses at this L, because L and ν are rounded before it sees them."""
        if L not in self._conditions:
            nu = self.options.get("nu", Fraction(0))
            # A step in L must stay clear of the Landau point.
            nearness = decades(L) - decades(L - self.landau_point) if L not in (0, self.landau_point) else 0
            self._conditions[L] = max(
                self._magnification(L, "L", L, 3 + math.ceil(max(nearness, 0))),
                self._magnification(L, "nu", nu, 5),
                0,
            )
        return self._conditions[L]

    def _magnification(self, L: Fraction, name: str, x: Fraction, places: int) -> float:
        """log10 |d ln f/d ln x|, from a relative step of 10^-places; 0 if x is a short binary number."""
        truth = self.value(L)
        if truth is None or (x.denominator.bit_count() == 1 and x.numerator.bit_length() <= 16):
            return 0
        try:
            moved = self.computed(places + 3, **{"L": L, name: x - x / 10**places})
        except (SingularPoint, PrecisionError):
            return 0
        return places - right_digits(moved, truth)


class Measurement(NamedTuple):
    """One call of a code, against our value."""

    bits: int
    L: Fraction
    answer: Answer
    truth: Gaussian
    #: The digits that the rounding of the inputs leaves to any formula.
    possible: float
    #: The digits that a program's print can show; infinite for a function.
    shown: float

    @property
    def available(self) -> float:
        """The digits of the working precision."""
        return digits_of(self.bits)

    @property
    def right(self) -> float:
        """The right digits, negative if the error is larger than the value."""
        value = self.answer.value
        return -math.inf if value is None else min(right_digits(value, self.truth), self.available)

    @property
    def kept(self) -> float:
        """The right digits, and 0 if there is none, or no number."""
        return max(self.right, 0)

    @property
    def lost(self) -> float:
        """The digits that are lost by the formula's own fault."""
        return max(min(self.possible, self.shown) - self.kept, 0)

    @property
    def has_hung(self) -> bool:
        return self.answer.text.startswith(HUNG)


def _digits_shown(answer: Answer, truth: Gaussian, rounding_of: rounding.Rounding) -> float:
    """The digits that a program's print has room for. A wrong number that is far too large has as many as any."""
    if answer.printed is None:
        return math.inf
    return max(_size(truth), decades(answer.printed.value)) - decades(rounding_of(answer.printed))


class Trial:
    """A code, our values to hold it against, and all that has been measured so far."""

    def __init__(self, code: Code, reference: Reference) -> None:
        self._code = code
        self.reference = reference
        self._hangs: dict[Fraction, Answer] = {}
        self._column: list[Numeral] = []
        self.made: dict[tuple[int, Fraction], Measurement] = {}

    def measure(self, points: Iterable[Fraction], bits: int) -> list[Measurement]:
        """The code at each of the points where we have a value, until it hangs twice in a row."""
        answers = self._answers(points, bits)
        self._column += [
            answer.printed for L, answer in answers.items() if answer.printed and (bits, L) not in self.made
        ]
        # Only a whole column shows how a program prints, as it may drop zeros.
        rounding_of = rounding.of_values(self._column)
        for L, answer in answers.items():
            if (bits, L) not in self.made:
                truth = self.reference.value(L, bits)
                assert truth is not None
                possible = max(digits_of(bits) - self.reference.condition(L), 0)
                shown = _digits_shown(answer, truth, rounding_of)
                self.made[bits, L] = Measurement(bits, L, answer, truth, possible, shown)
        return [self.made[bits, L] for L in answers]

    def _answers(self, points: Iterable[Fraction], bits: int) -> dict[Fraction, Answer]:
        answers = {}
        hangs_in_a_row = 0
        for L in points:
            if hangs_in_a_row == _MOST_HANGS:
                break
            if self.reference.value(L, bits) is None:
                continue
            if (bits, L) in self.made:
                answers[L] = self.made[bits, L].answer
            elif L in self._hangs:
                # Waiting again at each precision would take minutes.
                answers[L] = self._hangs[L]
            else:
                answers[L] = self._code(L, bits)
            if answers[L].text.startswith(HUNG):
                self._hangs[L] = answers[L]._replace(
                    text=f"{HUNG} at another precision, and was not tried again"
                )
                hangs_in_a_row += 1
            else:
                hangs_in_a_row = 0
        return answers

    def fewest_kept(self, points: Iterable[Fraction], bits: int) -> float:
        """The right digits at the worst of the points."""
        return min((m.kept for m in self.measure(points, bits)), default=math.inf)
