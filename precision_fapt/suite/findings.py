"""What a check finds at one point, and the ways of judging it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Any

from mpmath import mp

from precision_fapt.numerics.value import decimal, log10

#: From best to worst. A pinned or a quoted number is shown, and is no pass.
VERDICTS = ("pass", "pinned", "quoted", "misread", "explained", "erratum", "unreproduced", "fail")
#: The ways in which something that the paper prints can stand out.
KINDS = {
    "erratum": "wrong as printed",
    "misread": "right, but easy to misread",
    "explained": "different for a reason that we can show",
    "unreproduced": "different for no reason that we can show",
}

#: Checks do their own arithmetic with this many digits beyond those that they test.
GLUE_DIGITS = 25
#: Values carry at least this many digits beyond the request; deeper agreement is chance.
_CARRIED = 11
#: Our side of a printed number is shown to this many digits.
_AUDIT_DIGITS = 6
_NOT_FINITE = "a value is not finite"
#: So starts the note of the one finding that stands for all those of a point whose check raised.
RAISED = "raised "


@dataclass(frozen=True)
class Finding:
    """All text, so that it passes between processes and into files unchanged."""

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
    #: Those that computed its two sides, as the runner saw it. The files of 0.1 and 0.2 do not say.
    engines: tuple[str, ...] | None = None

    def at(self, point: str) -> "Finding":
        return replace(self, point=", ".join(filter(None, (point, self.point))))


def _shown(number: Any, digits: int) -> str:
    if not mp.isfinite(number):
        return str(number)
    if mp.im(number):
        imag = decimal(mp.im(number), digits)
        return f"{decimal(mp.re(number), digits)}{'' if imag[0] == '-' else '+'}{imag}i"
    return decimal(mp.re(number), digits)


def agree(ours: Any, other: Any, digits: int | None = None, note: str = "") -> Finding:
    """Two routes to one number, to the digits of the run or to fewer ``digits``."""
    asked = mp.dps - GLUE_DIGITS
    required = asked if digits is None else min(digits, asked)
    ours, other = mp.convert(ours), mp.convert(other)
    shown = _shown(ours, required), _shown(other, required)
    if not (mp.isfinite(ours) and mp.isfinite(other)):
        return Finding("fail", *shown, "0", str(required), _NOT_FINITE)
    reached = log10(max(abs(ours), abs(other)) or mp.one) - log10(abs(ours - other))
    verdict = "pass" if reached >= required else "fail"
    return Finding(verdict, *shown, str(int(min(max(reached, 0), asked + _CARRIED))), str(required), note)


def holds(condition: bool, ours: Any = "", claim: str = "", note: str = "") -> Finding:
    """A statement that is true or false, with the number behind it."""
    if not isinstance(ours, str):
        if not mp.isfinite(ours):
            return Finding("fail", str(ours), claim, note=_NOT_FINITE)
        ours = _shown(mp.convert(ours), _AUDIT_DIGITS)
    return Finding("pass" if condition else "fail", ours, claim, note=note)


def rounding(printed: str) -> Fraction:
    """Half a unit of the last printed digit."""
    exponent = Decimal(printed).as_tuple().exponent
    assert isinstance(exponent, int)
    return Fraction(10) ** exponent / 2


def matches(printed: str, compute: Callable[..., Any], *inputs: str) -> Finding:
    """A printed number against ``compute(*inputs)``, within its rounding and that of its printed inputs."""
    ours = mp.convert(compute(*map(Fraction, inputs)))
    corners = product(*((Fraction(x) - rounding(x), Fraction(x) + rounding(x)) for x in inputs))
    values = [ours]
    if inputs and abs(ours - Fraction(printed)) > rounding(printed):
        values += [mp.convert(compute(*corner)) for corner in corners]
    inside = min(values) - rounding(printed) <= Fraction(printed) <= max(values) + rounding(printed)
    span = f"the rounding of the inputs allows {_shown(min(values), 5)} to {_shown(max(values), 5)}"
    return holds(inside, ours, printed, span if len(values) > 1 else "")


def _reread(verdict: str, plainly: Finding, reread: Finding, note: str) -> Finding:
    """Something printed must fail as we first take it, and hold as the ``note`` takes it."""
    if plainly.verdict != "fail":
        return replace(plainly, verdict="fail", note=f"it now holds as it stands; was: {note}")
    if plainly.note == _NOT_FINITE:
        return plainly
    if reread.verdict != "pass":
        return replace(reread, verdict="fail", note=f"it fails on the other reading too; was: {note}")
    evidence = "; ".join(filter(None, (note, f"on that reading we get {reread.value}", reread.note)))
    return Finding(verdict, plainly.value, plainly.reference, note=evidence)


def erratum(as_printed: Finding, corrected: Finding, note: str) -> Finding:
    """The printed form must fail and the corrected one must hold."""
    return _reread("erratum", as_printed, corrected, note)


def misread(mistaken: Finding, as_meant: Finding, note: str) -> Finding:
    """What is printed is right. It must fail on a tempting reading, and hold on the paper's own."""
    return _reread("misread", mistaken, as_meant, note)


def explained(ours: Finding, theirs: Finding, note: str) -> Finding:
    """A printed number must differ with our inputs, and appear with others that are as good."""
    return _reread("explained", ours, theirs, note)


def unreproduced(finding: Finding, recorded: str, note: str = "") -> Finding:
    """A disagreement of unknown cause. It fails only if our value leaves the ``recorded`` one."""
    if not abs(mp.mpf(finding.value) - Fraction(recorded)) <= rounding(recorded):
        return replace(finding, verdict="fail", note=f"our value has moved from {recorded}")
    return finding if finding.verdict == "pass" else replace(finding, verdict="unreproduced", note=note)


def quoted(printed: str, source: str) -> Finding:
    """A number that the paper takes from others, and that nothing here computes."""
    return Finding("quoted", reference=printed, note=source)


def pinned(ours: Sequence[Any], pins: Sequence[str]) -> Finding:
    """Numbers against our own record of them. That shows a change, and confirms nothing."""
    for value, pin in zip(ours, pins, strict=True):
        if (found := agree(value, mp.mpf(pin), len(Decimal(pin).as_tuple().digits) - 1)).verdict == "fail":
            return replace(found, note="the value has left its pin")
    return Finding("pinned", found.value, found.reference, note="a record of our own, not a confirmation")
