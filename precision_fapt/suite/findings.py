"""What a check finds at one point, and the ways of judging it.

A number may be given as anything that ``mp.convert`` takes. A printed number is one from a publication. It is given as
text, as its last digit tells how it was rounded.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product

from mpmath import mp

from precision_fapt.numerics.value import decimal, log10

#: From best to worst. A pinned or a quoted number is shown, and is no pass.
VERDICTS = ("pass", "pinned", "quoted", "misread", "explained", "erratum", "unreproduced", "fail")

#: Checks do their own arithmetic with this many digits beyond those that they test.
GLUE_DIGITS = 25
#: Values carry at least this many digits beyond the request; deeper agreement is chance.
_CARRIED_DIGITS = 11
#: The number behind a statement that is true or false is shown to this many digits.
_SHOWN_DIGITS = 6
_NOT_FINITE = "a value is not finite"
#: If a check raises an exception at a point, one finding stands for all those of the point. Its note starts so.
RAISED = "raised "


def joined(separator: str, *texts: str) -> str:
    """The texts that are not empty, with the separator between them."""
    return separator.join(text for text in texts if text)


@dataclass(frozen=True)
class Finding:
    """The result of one comparison. It is all text, so that it passes between processes and into files unchanged."""

    #: One of the `VERDICTS`.
    verdict: str
    #: Our number, with right digits only.
    value: str = ""
    #: The other route's number, or the printed one.
    reference: str = ""
    #: The digits to which the two agree, and those that were required.
    digits: str = ""
    required: str = ""
    note: str = ""
    #: What tells this finding from the others of its check.
    point: str = ""
    #: The engines that computed its two sides, as the runner saw it. None in the files of 0.1 and 0.2.
    engines: tuple[str, ...] | None = None
    #: In a check of another code, whose number is the ``value``: its right digits, to a tenth.
    right_digits: str = ""

    @property
    def engine_names(self) -> str:
        """Its engines, as a table shows them."""
        return ", ".join(self.engines or ())

    def at(self, point: str) -> "Finding":
        """A copy whose point has this text put before it."""
        return replace(self, point=joined(", ", point, self.point))


def _shown(number: object, digits: int) -> str:
    """A real or complex number of mpmath as text, rounded to so many digits."""
    if not mp.isfinite(number):
        return str(number)
    real = decimal(mp.re(number), digits)
    if not mp.im(number):
        return real
    imag = decimal(mp.im(number), digits)
    return f"{real}{imag}i" if imag.startswith("-") else f"{real}+{imag}i"


def agree(ours: object, other: object, digits: int | None = None, note: str = "") -> Finding:
    """Pass if two numbers agree to the digits that the run asks for, or to ``digits`` if those are fewer."""
    asked = mp.dps - GLUE_DIGITS
    required = asked if digits is None else min(digits, asked)
    value, reference = mp.convert(ours), mp.convert(other)
    sides = _shown(value, required), _shown(reference, required)
    if not (mp.isfinite(value) and mp.isfinite(reference)):
        return Finding("fail", *sides, digits="0", required=str(required), note=_NOT_FINITE)
    size = max(abs(value), abs(reference)) or mp.one
    reached = log10(size) - log10(abs(value - reference))
    verdict = "pass" if reached >= required else "fail"
    stated = int(min(max(reached, 0), asked + _CARRIED_DIGITS))
    return Finding(verdict, *sides, digits=str(stated), required=str(required), note=note)


def holds(condition: bool, ours: object = "", claim: str = "", note: str = "") -> Finding:
    """Pass if the condition is true. ``ours`` is the number or text behind it, and ``claim`` what is said of that."""
    if not isinstance(ours, str):
        if not mp.isfinite(ours):
            return Finding("fail", str(ours), claim, note=_NOT_FINITE)
        ours = _shown(mp.convert(ours), _SHOWN_DIGITS)
    return Finding("pass" if condition else "fail", ours, claim, note=note)


def rounding(printed: str) -> Fraction:
    """Half a unit of the last printed digit."""
    exponent = Decimal(printed).as_tuple().exponent
    assert isinstance(exponent, int)
    return Fraction(10) ** exponent / 2


def matches(printed: str, compute: Callable[..., object], *inputs: str) -> Finding:
    """Pass if a printed number is ``compute(*inputs)``, within its rounding and that of its printed inputs."""
    ours = mp.convert(compute(*map(Fraction, inputs)))
    values = [ours]
    note = ""
    if inputs and abs(ours - Fraction(printed)) > rounding(printed):
        ranges = [(Fraction(x) - rounding(x), Fraction(x) + rounding(x)) for x in inputs]
        values += [mp.convert(compute(*corner)) for corner in product(*ranges)]
        note = f"the rounding of the inputs allows {_shown(min(values), 5)} to {_shown(max(values), 5)}"
    is_inside = min(values) - rounding(printed) <= Fraction(printed) <= max(values) + rounding(printed)
    return holds(is_inside, ours, printed, note)


def _on_second_reading(verdict: str, first: Finding, second: Finding, note: str) -> Finding:
    """The verdict, if something printed fails on the first reading and holds on the second; else a failure.

    The ``note`` says what the second reading is.
    """
    if first.verdict != "fail":
        return replace(first, verdict="fail", note=f"it now holds as it stands; was: {note}")
    if first.note == _NOT_FINITE:
        return first
    if second.verdict != "pass":
        return replace(second, verdict="fail", note=f"it fails on the other reading too; was: {note}")
    evidence = joined("; ", note, f"on that reading we get {second.value}", second.note)
    return Finding(verdict, first.value, first.reference, note=evidence)


def erratum(as_printed: Finding, corrected: Finding, note: str) -> Finding:
    """Something printed is wrong: the printed form must fail, and the corrected one must hold."""
    return _on_second_reading("erratum", as_printed, corrected, note)


def misread(mistaken: Finding, as_meant: Finding, note: str) -> Finding:
    """Something printed is right but misleading: it must fail on a tempting reading, and hold on its authors' own."""
    return _on_second_reading("misread", mistaken, as_meant, note)


def explained(ours: Finding, theirs: Finding, note: str) -> Finding:
    """A printed number must differ with our inputs, and appear with others that are as good."""
    return _on_second_reading("explained", ours, theirs, note)


def unreproduced(finding: Finding, recorded: str, note: str = "") -> Finding:
    """A disagreement of unknown cause. It fails only if our value leaves the ``recorded`` one."""
    if not abs(mp.mpf(finding.value) - Fraction(recorded)) <= rounding(recorded):
        return replace(finding, verdict="fail", note=f"our value has moved from {recorded}")
    return finding if finding.verdict == "pass" else replace(finding, verdict="unreproduced", note=note)


def quoted(printed: str, source: str) -> Finding:
    """A printed number that its authors take from others, and that nothing here computes."""
    return Finding("quoted", reference=printed, note=source)


def pinned(ours: Sequence[object], pins: Sequence[str]) -> Finding:
    """Compare numbers with our own record of them, their pins. That shows a change, and confirms nothing.

    The finding shows the first number that has left its pin, or else the last number.
    """
    for value, pin in zip(ours, pins, strict=True):
        digits_of_pin = len(Decimal(pin).as_tuple().digits)
        found = agree(value, mp.mpf(pin), digits_of_pin - 1)
        if found.verdict == "fail":
            return replace(found, note="the value has left its pin")
    return Finding("pinned", found.value, found.reference, note="a record of our own, not a confirmation")
