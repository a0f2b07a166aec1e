"""What happens to the digits of a code on one side of L = 0 or of the Landau point."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from statistics import linear_regression
from typing import NamedTuple

from .codes import OwnCode
from .measuring import HARMLESS, Measurement, Trial, bits_for, decades, right_digits
from .sides import Side, round_numbers, scattered

#: Whether more precision helps is tried with twice the highest that was asked for, and with these bits at least.
_LEAST_DOUBLED = 128
#: It has helped if it gains this many digits.
_CLEAR_GAIN = 5
#: The least rate, in digits a decade, that counts as a steady loss or gain.
LEAST_RATE = 0.25
#: So many of the farthest points show what a formula does where nothing cancels yet.
OUTERMOST = 5
#: A distance is tested at so many points, up to this factor nearer and farther.
_SAMPLES = 24
_SPREAD = Fraction(13, 10)
#: The very worst rounding may be so many digits worse than the worst of a dozen points.
_UNSEEN = 0.3
#: The working precision is given for the ranges down to these distances.
_DEPTHS = [Fraction(1, 10**k) for k in (2, 4, 8)]


class Rate(NamedTuple):
    """The digits that are lost with each decade on the approach, between two distances. A gain is negative."""

    per_decade: float
    near: Fraction
    far: Fraction


class Need(NamedTuple):
    """The working precision, in digits, for the range from a distance outward."""

    distance: Fraction
    digits: int


def _straight_line(digits: Sequence[tuple[Fraction, float]]) -> Rate | None:
    """The rate of pairs of a distance and its digits, if they lie along a line as well as rounding allows."""
    x = [decades(distance) for distance, _ in digits]
    y = [kept for _, kept in digits]
    if len(set(x)) < 4 or max(x) - min(x) < 0.9:
        return None
    slope, offset = linear_regression(x, y)
    misses = sorted(abs(kept - slope * position - offset) for position, kept in zip(x, y, strict=True))
    if misses[len(misses) * 4 // 5] > 1:
        return None
    return Rate(slope, digits[-1][0], digits[0][0])


def _from_the_best(digits: list[tuple[Fraction, float]]) -> list[tuple[Fraction, float]]:
    """The points from the best one on, if the digits first rise and then fall: a truncated series that also cancels."""
    kept = [count for _, count in digits]
    best_so_far = list(accumulate(kept, max))
    fallen = next((k for k, best in enumerate(best_so_far) if kept[k] < best - HARMLESS), None)
    if fallen is None or best_so_far[fallen] < kept[0] + HARMLESS:
        return digits
    return digits[kept.index(best_so_far[fallen]) :]


def rate_of(side: Side, measured: Iterable[Measurement]) -> Rate | None:
    """The rate of the points, from far to near, that have lost digits and still have some.

    If they follow no line, as in a code with several formulas, it is the rate of those up to the worst one. Failing
    that, the lucky ones are left out too: a difference that rounds to exactly 0.5 may be right for several decades.
    """
    digits = _from_the_best([(side.distance(m.L), m.kept) for m in measured if m.lost > 1 and m.kept > 0.5])
    worst = min(range(len(digits)), key=lambda k: digits[k][1], default=0)
    falling = digits[: worst + 1]
    worst_so_far = accumulate((kept for _, kept in falling), min)
    unlucky = [point for point, least in zip(falling, worst_so_far, strict=True) if point[1] < least + 0.5]
    return _straight_line(digits) or _straight_line(falling) or _straight_line(unlucky)


def _gone(m: Measurement) -> float:
    """The digits of the working precision that are seen to be gone; a short print may hide them."""
    is_hidden = m.shown < m.possible and m.lost < 1
    return 0 if is_hidden else m.available - m.kept


def _filled(chosen: Sequence[Fraction], side: Side, bits: int) -> list[Fraction]:
    """The chosen points, with the side's own in the gaps between them, from far to near."""
    taken = {side.distance(L) for L in chosen}
    points = {*chosen, *(L for L in side.ladder(bits) if side.distance(L) not in taken)}
    return sorted(points, key=lambda L: abs(L - side.centre), reverse=True)


class Approach:
    """The measurements of one side at each precision, and what they show."""

    def __init__(self, trial: Trial, code: OwnCode, side: Side, chosen: Sequence[Fraction] | None) -> None:
        """The user may have ``chosen`` the points of the table."""
        self.trial = trial
        self.code = code
        self.side = side
        #: For each precision, from far to near.
        self.measured: dict[int, list[Measurement]] = {bits: [] for bits in code.precisions}
        # Our values for the highest precision serve the others too.
        for bits in reversed(code.precisions):
            self.measured[bits] = trial.measure(_filled(chosen or [], side, bits), bits)
        self.every = [m for own in self.measured.values() for m in own]
        self.highest = self.measured[code.precisions[-1]]
        wanted = set(chosen or side.ladder(code.precisions[-1]))
        #: The rows of the table.
        self.listed = [m for m in self.every if m.L in wanted]
        #: The points that would be rows too, if we had a value there.
        self.refused = sorted(wanted & trial.reference.refusals.keys())

    def distance(self, measurement: Measurement) -> Fraction:
        return self.side.distance(measurement.L)

    @cached_property
    def worst_loss(self) -> float:
        """The most digits that the formula loses where it gives a number."""
        return max((m.lost for m in self.every if m.answer.value), default=0)

    @cached_property
    def rates(self) -> dict[int, Rate]:
        """The rate at each precision at which the formula loses digits, and follows one."""
        lossy = {bits: own for bits, own in self.measured.items() if any(m.lost > HARMLESS for m in own)}
        return {bits: rate for bits, own in lossy.items() if (rate := rate_of(self.side, own))}

    @cached_property
    def input_rate(self) -> float:
        """The digits a decade that the rounding of L costs any formula."""
        costly = [(self.distance(m), m.possible) for m in self.highest if 0 < m.possible < m.available - 1]
        rate = _straight_line(costly)
        return max(rate.per_decade, 0) if rate else 0

    def cancels(self, bits: int) -> bool:
        """Whether the formula loses more and more on the approach, by its own fault."""
        return bits in self.rates and self.rates[bits].per_decade > self.input_rate + LEAST_RATE

    def worsens(self, bits: int) -> bool:
        """Whether the formula loses clearly more on the approach than far out, at a steady rate or not."""
        losses = [m.lost for m in self.measured[bits]]
        far_out = losses[0] if losses and self.side.farthest >= 1 else 0
        return self.cancels(bits) or max(losses, default=0) > far_out + HARMLESS

    @cached_property
    def factor(self) -> Fraction | None:
        """What the code is off by, if that is the same at the farthest points and leaves it few digits."""
        outermost = [m for m in self.highest[:OUTERMOST] if m.kept < HARMLESS + 1 and m.truth.real]
        ratios = [m.answer.value.real / m.truth.real for m in outermost if m.answer.value]
        if len(ratios) < OUTERMOST or max(ratios) - min(ratios) >= abs(ratios[0]) / 10**6:
            return None
        return ratios[0]

    @cached_property
    def looks_truncated(self) -> bool:
        """Whether the error is large at the farthest point, and falls with each of the next few."""
        outermost = self.highest[:OUTERMOST]
        if len(outermost) < OUTERMOST or not all(m.answer.value for m in outermost):
            return False
        is_large = outermost[0].lost > max(2 * HARMLESS, outermost[-1].lost + 0.5)
        return is_large and all(b.right > a.right or b.lost < HARMLESS for a, b in pairwise(outermost))

    @cached_property
    def zeros(self) -> list[tuple[Fraction, Fraction]]:
        """The pairs of distances between which the quantity changes its sign."""
        pairs = pairwise(self.highest)
        return [(self.distance(b), self.distance(a)) for a, b in pairs if a.truth.real * b.truth.real < 0]

    @property
    def doubled(self) -> int:
        """The bits with which it is tried whether more precision helps."""
        return max(2 * self.code.precisions[-1], _LEAST_DOUBLED)

    @cached_property
    def _with_more_precision(self) -> dict[Fraction, Measurement]:
        """The points that lose digits at the highest precision, once more at a higher one."""
        if not self.code.is_mpmath:
            return {}
        lossy = [m.L for m in self.highest if m.lost > HARMLESS]
        return {m.L: m for m in self.trial.measure(lossy, self.doubled)}

    @cached_property
    def incurable(self) -> list[Measurement]:
        """The points at the highest precision whose error stays when the precision is raised."""
        found = []
        has_run_out = False
        for m in self.highest:
            finer = self._with_more_precision.get(m.L)
            if finer is None or m.answer.value is None or finer.answer.value is None:
                continue
            if m.right >= 1:
                stays = finer.right < m.right + _CLEAR_GAIN
                has_run_out = not stays and m.right < m.available / 2
            else:
                # Where rounding has taken every digit, the same wrong number may come out twice, such as 0.
                stays = not has_run_out and right_digits(m.answer.value, finer.answer.value) > 3
            if stays:
                found.append(m)
        return found

    @cached_property
    def is_helped_by_precision(self) -> bool:
        """Whether a point that loses digits at one precision clearly gains some at a higher one."""
        best = {m.L: m.right for m in [*self.highest, *self._with_more_precision.values()]}
        return any(m.lost > HARMLESS and best.get(m.L, 0) > m.kept + _CLEAR_GAIN for m in self.every)

    def _around(self, distance: Fraction, nearest: Fraction = Fraction(0)) -> list[Fraction]:
        """Many points of the side, a little nearer and a little farther than a distance, down to ``nearest``."""
        low = max(distance / _SPREAD, self.side.nearest, nearest)
        high = min(distance * _SPREAD, self.side.farthest)
        return [self.side.at(x) for x in scattered(low, high, _SAMPLES)]

    def ranges(self, digits: int, bits: int) -> list[tuple[Fraction, Fraction]]:
        """The ranges of distance, from near to far, in which so many digits hold.

        A few points may keep them by luck. So an end is moved inward until many points around it keep them too.
        """
        measured = self.measured[bits][::-1]

        def holds_around(end: Fraction) -> bool:
            # A point between failures may be right by luck, however many digits it has.
            is_plain = end == self.side.farthest or min(m.kept for m in measured) >= digits
            close = [m.kept for m in measured if end / 10 <= self.distance(m) <= end * 10]
            is_far_above = is_plain and min(close, default=0) >= digits + HARMLESS
            # Where the digits are running out, a point that is not tried may be worse than all that are.
            is_running_out = not is_plain and end != self.side.nearest
            needed = digits + _UNSEEN if is_running_out else digits
            # One at a time, since the first that fails settles it.
            return is_far_above or all(
                self.trial.fewest_kept([L], bits) >= needed for L in self._around(end)[::-1]
            )

        found = []
        for holds, run in groupby(range(len(measured)), lambda k: measured[k].kept >= digits):
            if holds and (ends := _firm_ends(self._possible_ends(measured, list(run)), holds_around)):
                found.append(ends)
        return found

    def _possible_ends(self, measured: list[Measurement], run: list[int]) -> list[Fraction]:
        """The round distances between the neighbours of a run of points; where it has none, its own end too."""
        near = self.distance(measured[max(run[0] - 1, 0)])
        far = self.distance(measured[min(run[-1] + 1, len(measured) - 1)])
        ends = {x for x in round_numbers(near, far) if near < x < far}
        if run[0] == 0:
            ends.add(near)
        if run[-1] == len(measured) - 1:
            ends.add(far)
        return sorted(ends)

    def _losses(self, digits: int) -> dict[Fraction, float]:
        """The digits of the working precision that go at each distance, as far in as that can be seen and made up."""
        hopeless = {m.L for m in self.incurable if m.kept < digits}
        # Rounding shows best at the lowest precision that has some digits left.
        telling = {m.L: m for m in reversed(self.every) if m.kept >= HARMLESS}
        losses = {}
        for L in (m.L for m in self.highest):
            if L in hopeless or L not in telling:
                break
            losses[self.side.distance(L)] = _gone(telling[L])
        return losses

    def needs(self, digits: int) -> list[Need]:
        """The working precisions that give so many digits, from the far end of the side down to a few distances.

        A function in mpmath is run at each. For another code it follows from the loss that was seen.
        """
        losses = self._losses(digits)
        if max(losses.values(), default=0) <= HARMLESS:
            return []
        deepest = min(losses)
        if deepest > self.side.nearest:
            deepest = round_numbers(deepest, 10 * deepest)[0]
        depths: dict[int, Fraction] = {}
        for depth in [*(x for x in _DEPTHS if deepest < x < max(losses)), deepest]:
            within = [distance for distance in losses if distance >= depth] or [max(losses)]
            worst = max(within, key=losses.__getitem__)
            if losses[worst] <= HARMLESS:
                continue
            points = [L for distance in sorted({depth, worst}) for L in self._around(distance, depth)[::2]]
            if self.code.is_mpmath:
                enough = self._enough(digits, math.ceil(digits + losses[worst]), points)
            else:
                measured = self.trial.measure(points, self.code.precisions[0])
                # A crash says nothing about rounding.
                seen = [_gone(m) for m in measured if m.answer.value]
                enough = math.ceil(digits + max([losses[worst], *seen]) + _UNSEEN)
            if enough:
                # A deeper range has all the needs of those before it.
                depths[max([enough, *depths])] = depth
        return [Need(depth, enough) for enough, depth in depths.items()]

    def _enough(self, digits: int, guess: int, points: Sequence[Fraction]) -> int | None:
        """The first working precision, from a guess on, with which so many digits hold at these points."""
        for _ in range(4):
            missing = digits + _UNSEEN - self.trial.fewest_kept(points, bits_for(guess))
            if missing <= 0:
                return guess
            guess += math.ceil(missing)
        return None


def _firm_ends(ends: list[Fraction], is_firm: Callable[[Fraction], bool]) -> tuple[Fraction, Fraction] | None:
    """The first and the last of the possible ends of a range that pass a test."""
    near = next(filter(is_firm, ends), None)
    return None if near is None else (near, next(filter(is_firm, reversed(ends))))
