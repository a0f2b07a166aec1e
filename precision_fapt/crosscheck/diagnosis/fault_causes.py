"""The faults of codes that no option states, and the offset or the factor that may be left when none fits."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from precision_fapt.crosscheck.diagnosis.causes import Cause, Situation, Unknown, holding
from precision_fapt.crosscheck.grading.faults import LARGEST_T, QUARKS
from precision_fapt.numerics.exact import MAX_L, spell

#: An upper end is fitted from so far beyond the last row. What it cuts off falls like a power of the end.
_UPPER_STARTS = (4, 40, 400, 10_000)
#: A lower end is fitted from so far before the first row, and an end in t from these. Both fade exponentially.
_LOWER_STARTS = (2, 8, 16)
_T_STARTS = (8, 20, 45)
#: A lower end so far before the first row would not show in a double.
_OUT_OF_SIGHT = 40


def _ends(
    form: str,
    kind: str,
    words: str,
    starts: list[float],
    lowest: float,
    highest: float,
    surprise: float = 0.5,
) -> Iterator[Cause]:
    """One end of an integral, to be fitted from each of the ``starts``."""

    def detail(value: Fraction) -> str:
        return words.format(spell(abs(value) if "L - " in words else value))

    subject = form.partition("=")[0]
    for start in starts:
        # An end that is not there has no usual place, so its number costs all its digits.
        unknown = Unknown(0, start, lowest, highest)
        yield Cause("cut-off", kind, detail, holding(form), subject, surprise, unknown)


def cut_offs(now: Situation) -> Iterator[Cause]:
    """An integral over ρ that ends at a fixed L or at a fixed distance from each row's; or one over t that ends."""
    if now.span is None:
        return
    first, last = now.span
    over_rho = "an integral over ρ that is cut off"
    starts = [max(last, 0) + distance for distance in _UPPER_STARTS]
    yield from _ends(
        "upper-end={:f}", over_rho, "with the integral ending at L = {}", starts, last + 1e-3, MAX_L
    )
    words = "with the integral ending at L + {}, for each L"
    yield from _ends("upper-end=L{:+f}", over_rho, words, [*_UPPER_STARTS], 0.1, MAX_L, surprise=1)
    lowest = min(first, 0) - _OUT_OF_SIGHT
    starts = [first - distance for distance in _LOWER_STARTS]
    yield from _ends("lower-end={:f}", over_rho, "with the integral starting at L = {}", starts, lowest, last)
    words = "with the integral starting at L - {}, for each L"
    starts = [-distance for distance in _LOWER_STARTS]
    yield from _ends("lower-end=L{:+f}", over_rho, words, starts, -_OUT_OF_SIGHT, -0.1, surprise=1)
    if now.request.record.is_series:
        over_t = "an integral over t that is cut off"
        words = "with the Borel integral ending at t = {}"
        yield from _ends("t-end={:f}", over_t, words, [*_T_STARTS], 1, LARGEST_T)
        if now.inputs.get("nu") != 0:
            words = "with the average of Eq. (32) ending at t = {}"
            yield from _ends("average-end={:f}", over_t, words, [*_T_STARTS], 1, LARGEST_T)


def threshold_terms(now: Situation) -> Iterator[Cause | list[Cause]]:
    """A term of Eq. (18) that is left out, or several."""
    if now.span is None or now.inputs.get("nf") != "global":
        return
    kind = "a missing term of Eq. (18)"
    each = [
        Cause(
            "threshold-term",
            kind,
            f"without the {quark} term",
            holding(f"without={quark}-term"),
            f"{quark} term",
        )
        for quark in QUARKS
    ]
    yield from each
    yield from map(list, combinations(each, 2))
    yield each


def phases(now: Situation) -> Iterator[Cause]:
    """arctan(y/x) for the phase, in the one-loop closed form or in ρ."""
    if now.span is not None:
        kind = "a phase that is off by π"
        yield Cause(
            "phase", kind, "with arctan(π/L) in the closed form, also for L < 0", holding("phase=arctan")
        )
        words = "with arctan(y/x) for the phase of the coupling in ρ, also where x < 0"
        yield Cause("phase", kind, words, holding("rho-phase=arctan"), surprise=1.3)


def leftovers(now: Situation) -> Iterator[Cause]:
    """A constant that is added or multiplies. The offset is in units of a typical value."""
    if not now.request.is_coupling:
        yield Cause(
            "offset", "a constant that is added to every value", "", None, "", 3, Unknown(0, 0, -100, 100)
        )
        yield Cause("factor", "a constant factor", "", None, "", 3, Unknown(1, 1, 1e-3, 1e3))
