"""What the study of the user's own formula says, each sentence from measurements that its tables hold."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from statistics import median

from mpmath import mp

from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.value import decimal
from precision_fapt.output.tables import one_line
from precision_fapt.quantities.options import domains
from precision_fapt.suite.summaries import counted

from .approach import LEAST_RATE, OUTERMOST, Approach, Need, Rate
from .codes import OwnCode
from .cure import Cure
from .measuring import HARMLESS, Measurement, decades
from .sides import Side, short

#: An error that stays between these digits is of the size of a double's rounding.
_LIKE_A_DOUBLE = (13, 18.5)
#: What a code said is cut to this length.
_WIDTH = 160


def listed(items: Iterable[str]) -> str:
    """Items as in "a, b and c"."""
    return domains.listed(items, "and")


def between(numbers: Iterable[float]) -> str:
    """The least and the greatest, as in "3.1 to 16.0"."""
    ordered = sorted(numbers)
    least, greatest = f"{ordered[0]:.1f}", f"{ordered[-1]:.1f}"
    return least if least == greatest else f"{least} to {greatest}"


def _by_precision(clauses: Mapping[int, str], code: OwnCode) -> str:
    """A clause for each precision. Those with the same clause are named together."""
    precisions: dict[str, list[str]] = {}
    for bits, clause in clauses.items():
        precisions.setdefault(clause, []).append(str(bits))
    return "; ".join(
        f"{clause} with {listed(bits)} bits" if code.is_mpmath else clause
        for clause, bits in precisions.items()
    )


def _span_of(approach: Approach, measured: Sequence[Measurement]) -> str:
    distances = [approach.distance(m) for m in measured]
    return approach.side.span(min(distances), max(distances))


def said(measurement: Measurement) -> str:
    """What a code said in place of a number."""
    text = one_line("; ".join([measurement.answer.text, *measurement.answer.errors[-1:]]))
    return text if len(text) <= _WIDTH else f"{text[:_WIDTH]}…"


def _kept(measured: Sequence[Measurement], code: OwnCode) -> str:
    """The digits that are kept at each precision."""
    kept = {bits: [m.kept for m in measured if m.bits == bits] for bits in code.precisions}
    return _by_precision({bits: f"{between(own)} digits" for bits, own in kept.items() if own}, code)


def about_the_answers(measured: Sequence[Measurement]) -> Iterator[str]:
    """What bears on every figure: the code's own precision, its print, an imaginary part, a true value of 0."""
    yield from dict.fromkeys(m.answer.remark for m in measured if m.answer.remark)
    if cut := [m for m in measured if m.shown < m.available - 1 and m.lost < 1]:
        yield (
            f"What it prints can show only {between(max(m.shown, 0) for m in cut)} digits at {len(cut)} of the "
            f"{len(measured)} points. That limit is not counted as the formula's loss; print more to see more."
        )
    shares = [
        decades(m.answer.value.imag) - decades(m.truth.real)
        for m in measured
        if m.answer.value and m.answer.value.imag and m.truth.real and not m.truth.imag
    ]
    if shares:
        yield (
            f"It returns an imaginary part in {len(shares)} of {len(measured)} calls, of up to 1e{max(shares):.0f} "
            "times the true value, which is real. The digits are those of the real part."
        )
    if zeros := {m.L for m in measured if not any(m.truth)}:
        where = f"L = {spell(*zeros)}" if len(zeros) == 1 else f"{len(zeros)} points"
        yield f"The true value is exactly 0 at {where}. There the right decimal places are counted as digits."


def without_value(
    approaches: Sequence[Approach], at_zero_too: bool, reasons: Mapping[Fraction, str]
) -> Iterator[str]:
    """Where we have no value ourselves, and why at one such point."""
    points = [Fraction(0)] if at_zero_too else []
    places = ["at L = 0 itself"] if at_zero_too else []
    for approach in approaches:
        if distances := [approach.side.distance(L) for L in approach.refused]:
            points += approach.refused
            places.append(f"{approach.side.name} ({approach.side.span(min(distances), max(distances))})")
    if points:
        # What follows the reason is advice for `fapt eval`.
        reason = reasons[points[0]].partition(";")[0]
        yield f"We have no value {listed(places)}, so the code was not tried there: {reason}."


def at_zero(measured: Sequence[Measurement], code: OwnCode) -> Iterator[str]:
    """What the code gives at L = 0 itself."""
    if any(m.answer.value for m in measured):
        yield f"At L = 0 itself it keeps {_kept(measured, code)}."
    elif measured:
        yield f"At L = 0 itself it gives no number: {said(measured[0])}."


def _failures(approach: Approach) -> Iterator[str]:
    """Where the code gives no number, and what it gives at the farthest such point."""
    failed = {bits: [m for m in own if not m.answer.value] for bits, own in approach.measured.items()}
    places = {
        bits: f"at {counted(len(own), 'point')} of {_span_of(approach, own)}"
        for bits, own in failed.items()
        if own
    }
    if places:
        # The highest precision is the first to be tried.
        first, *others = (said(m) for own in reversed(failed.values()) for m in own)
        is_alike = set(others) <= {first}
        example = f": {first}" if is_alike else f". At the farthest: {first}"
        yield f"It gives no number, and so 0 digits, {_by_precision(places, approach.code)}{example}."
    if [m.has_hung for m in approach.highest[-2:]] == [True, True]:
        yield "After two calls in a row that hung, no nearer point was tried."


def _rate(rate: Rate, side: Side) -> str:
    where = side.span(rate.near, rate.far)
    if abs(rate.per_decade) < LEAST_RATE:
        return f"loses about as much in every decade of {where}"
    verb = "loses" if rate.per_decade > 0 else "gains"
    return f"{verb} about {abs(rate.per_decade):.1f} digits a decade on the approach, measured over {where}"


def _rates(approach: Approach) -> Iterator[str]:
    """The rate at the highest precision that shows one, and at each lower one at which it is clearly another."""
    different: dict[int, Rate] = {}
    for bits, rate in reversed(approach.rates.items()):
        if all(abs(rate.per_decade - other.per_decade) > 0.5 for other in different.values()):
            different[bits] = rate
    for bits, rate in sorted(different.items()):
        yield f"{f'With {bits} bits it' if approach.code.is_mpmath else 'It'} {_rate(rate, approach.side)}."
    if not different and any(m.kept >= 1 for m in approach.every):
        yield "These points give no figure for the loss a decade."


def _cause_at_one_precision(approach: Approach) -> str:
    """What can be said of a code whose precision cannot be raised."""
    numbers = [m for m in approach.every if m.answer.value]
    best = min(numbers, key=lambda m: m.lost)
    if all(m.kept < 1 for m in numbers) and approach.side.farthest >= 1:
        return "No digit is right even far out, which points to a wrong formula or to other conventions."
    if approach.cancels(best.bits):
        seen = "A loss that grows so is the mark of cancellation"
    elif best.lost > HARMLESS:
        seen = f"It loses {best.lost:.1f} digits even at its best point"
    else:
        seen = f"It loses up to {approach.worst_loss:.1f} digits"
    return f"{seen}. One precision cannot show whether more would cure it; the same formula in mpmath would."


def _far_out(approach: Approach) -> Iterator[str]:
    """The faults that show where nothing cancels yet: a constant factor, or the error of a truncated series."""
    outermost = approach.highest[:OUTERMOST]
    where = _span_of(approach, outermost)
    if approach.factor is not None:
        yield f"At {where} it is {decimal(mp.mpf(approach.factor), 6)} times our value: look for a sign or a norm."
    # Of a function in mpmath, a higher precision tells more.
    elif not approach.code.is_mpmath and approach.looks_truncated:
        yield (
            f"Over {where} its error shrinks on the approach, from {outermost[0].kept:.1f} "
            f"right digits to {outermost[-1].kept:.1f}, as that of a truncated series does."
        )


def _cause(approach: Approach) -> Iterator[str]:
    """Whether more precision cures the loss."""
    incurable = approach.incurable
    if not approach.code.is_mpmath:
        yield _cause_at_one_precision(approach)
    elif incurable:
        yield (
            f"More precision {'cures only a part of' if approach.is_helped_by_precision else 'does not cure'} this. "
            f"For {_span_of(approach, incurable)} it keeps {between(m.kept for m in incurable)} digits with "
            f"{incurable[0].bits} bits, and hardly more with {approach.doubled}: "
            "a truncation, a wrong formula, or a number of fixed precision inside."
        )
        outermost = [m.kept for m in incurable[:OUTERMOST]]
        low, high = _LIKE_A_DOUBLE
        if (
            len(outermost) == OUTERMOST
            and low < median(outermost) < high
            and max(outermost) - min(outermost) < 3.5
        ):
            yield (
                f"It levels off near {median(outermost):.0f} digits at the farthest of these points, as a hidden "
                "double would: look for math, NumPy, float() or a constant such as 0.1 or 1/3."
            )
    elif approach.is_helped_by_precision:
        yield "This is rounding, which more precision cures."
    else:
        yield f"The cause is not clear, even with {approach.doubled} bits; try higher precisions."


def _losses(approach: Approach) -> Iterator[str]:
    """How many digits are lost, and whose fault that is."""
    numbers = [m for m in approach.every if m.answer.value]
    unavoidable = max((m.available - m.possible for m in numbers), default=0)
    if unavoidable > HARMLESS:
        steady = f", {approach.input_rate:.1f} a decade" if approach.input_rate >= LEAST_RATE else ""
        yield (
            f"Rounding the inputs to the working precision costs up to {unavoidable:.1f} digits here{steady}. "
            "No formula can avoid that, and it is not counted as this one's loss."
        )
    if approach.worst_loss > HARMLESS:
        yield from _rates(approach)
        yield from _far_out(approach)
        yield from _cause(approach)
    elif numbers:
        where = "Where it gives a number, the" if len(numbers) < len(approach.every) else "The"
        yield f"{where} formula loses nothing to speak of: {approach.worst_loss:.1f} digits at most."


def _ranges(
    approach: Approach, digits: int, ranges: dict[int, list[tuple[Fraction, Fraction]]]
) -> Iterator[str]:
    """Where so many digits hold."""
    clauses = {
        bits: f"for {listed(approach.side.span(*ends) for ends in own)}" if own else "in no range"
        for bits, own in ranges.items()
    }
    yield f"{digits} digits hold {_by_precision(clauses, approach.code)}."
    for near, far in approach.zeros:
        yield f"The quantity changes sign within {approach.side.span(near, far)}; close to that, no formula keeps them."


def _needs(approach: Approach, digits: int, needs: Sequence[Need]) -> Iterator[str]:
    if needs:
        each = listed(f"{need.digits} digits down to {short(need.distance)}" for need in needs)
        if approach.code.is_mpmath:
            yield f"To keep {digits}, work with {each} in {approach.side.symbol}."
        else:
            yield f"If it is rounding, keeping {digits} takes about {each} in {approach.side.symbol}."


def about_a_side(
    approach: Approach, digits: int, ranges: dict[int, list[tuple[Fraction, Fraction]]], needs: Sequence[Need]
) -> list[str]:
    """Three answers: the digits that are kept, why the others are lost, and where the stated number holds."""
    name = approach.side.name[0].upper() + approach.side.name[1:]
    kept = f"At {_span_of(approach, approach.every)} it keeps {_kept(approach.every, approach.code)}."
    paragraphs = (
        [kept, *_failures(approach)],
        list(_losses(approach)),
        [*_ranges(approach, digits, ranges), *_needs(approach, digits, needs)],
    )
    return [f"{name}: {' '.join(sentences)}" for sentences in paragraphs if sentences]


def about_a_cure(cure: Cure, code: OwnCode) -> str:
    """What the polynomial and the code keep together."""
    precision = f" with {cure.bits} bits" if code.is_mpmath else ""
    polynomial = f"for |L| < {spell(cure.switch)} take the Taylor polynomial of degree {cure.degree}"
    least, greatest = map(spell, cure.reach)
    kept = f"{cure.kept:.1f} digits at the worst point that was tried from L = {least} to {greatest}"
    if not cure.signs:
        return (
            f"The cure{precision}: {polynomial}. It keeps {kept}. Beyond that your formula has another fault."
        )
    return f"The cure{precision}: {polynomial}, and your formula beyond. The two together keep {kept}."
