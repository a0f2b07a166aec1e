"""Which one-loop formula survives at small L?"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt import evaluate
from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.exact import Number, integer, spell
from precision_fapt.numerics.value import log10
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.studies import Study
from precision_fapt.output.tables import Table

from . import inputs
from .one_loop_forms import FORMS

PRECISIONS = ("53b", "30", "100")
SMALL_L = [sign * Fraction(1, 10**k) for sign in (1, -1) for k in range(1, 41)]
#: Where the advice for doubles is measured, on both sides of zero.
_ADVICE_SIZES = [Fraction(1, 10**k) for k in (40, 16, 8, 4, 3, 2, 1)] + [
    Fraction(k, 10) for k in (3, 5, 10, 20, 30, 40, 50, 60, 100, 300, 1000)
]
#: A form is good where a double keeps this many digits.
_GOOD = 14


class Measurement(NamedTuple):
    """The right digits of one form at one point."""

    form: str
    bits: int
    L: Fraction
    kept: float
    predicted: float

    @property
    def safe(self) -> float:
        """What can be counted on, as rounding may have been kind at this point."""
        return min(self.kept, self.predicted)

    @property
    def available(self) -> float:
        return self.bits * math.log10(2)


def working_bits(precisions: Any) -> list[int]:
    """Digits, or bits if followed by a b."""
    texts = [str(p).strip() for p in (precisions.split(",") if isinstance(precisions, str) else precisions)]
    bits = (
        integer(text[:-1], "a precision in bits", 16, 3400)
        if text.endswith("b")
        else math.ceil(integer(text, "a precision in digits", 5, 1000) * math.log2(10))
        for text in texts
    )
    return list(dict.fromkeys(bits))


def measure(nu: Fraction, points: list[Fraction], precisions: list[int]) -> list[Measurement]:
    """Each form against a certified ball. L and ν count as exact, so their rounding is a loss too."""
    found, digits = [], int(max(precisions) * 0.302) + 8
    truths = {L: evaluate("euclidean", L=L, nu=nu, dps=digits, certify=True).value for L in points}
    for bits in precisions:
        for name, form in FORMS.items():
            for L, truth in truths.items():
                with PRECISION_LOCK, mp.workprec(bits):
                    value, exposure = form(mp.mpf(L), nu)
                    error, scale = value - truth, log10(truth or mp.one)
                available = bits * math.log10(2)
                kept, predicted = scale - log10(error), available - max(log10(exposure) - scale, 0)
                found.append(
                    Measurement(name, bits, L, *(min(max(x, 0), available) for x in (kept, predicted)))
                )
    return found


def _table(measurements: list[Measurement]) -> Table:
    rows: dict[tuple[int, Fraction], list[str]] = {}
    for m in measurements:
        rows.setdefault((m.bits, m.L), []).extend(
            f"{x:.1f}" for x in (m.kept, m.available - m.kept, m.available - m.predicted)
        )
    header = [f"{name} {what}" for name in FORMS for what in ("kept", "lost", "predicted loss")]
    return Table(["bits", "L", *header], [[str(bits), spell(L), *cells] for (bits, L), cells in rows.items()])


def _plot(measurements: list[Measurement], bits: int) -> Plot:
    curves = []
    for k, name in enumerate(FORMS):
        own = [m for m in measurements if (m.form, m.bits) == (name, bits) and m.L]
        sizes = [log10(mp.mpf(m.L)) for m in own]
        curves.append(Curve(name, sizes, [m.kept for m in own], points=True, style=k))
        if name == "polylogarithm":
            line = sorted(
                (x, m.predicted)
                for x, m in zip(sizes, own, strict=True)
                if m.L > 0 or max(n.L for n in own) < 0
            )
            curves.append(Curve("predicted for it", [x for x, _ in line], [y for _, y in line], style=k))
    return Plot(r"$\log_{10} |L|$, both signs", f"right digits with {bits} bits", curves)


def _good_ranges(doubles: list[Measurement], name: str) -> str:
    """The stretches of |L| on which a form is good for both signs."""
    stretches: list[list[Fraction]] = [[]]
    for size in _ADVICE_SIZES:
        if min(m.safe for m in doubles if m.form == name and abs(m.L) == size) >= _GOOD:
            stretches[-1].append(size)
        elif stretches[-1]:
            stretches.append([])
    return (
        " and ".join(f"{spell(s[0])} ≤ |L| ≤ {spell(s[-1])}" for s in stretches if s) or "no L that was tried"
    )


def _advice(doubles: list[Measurement]) -> str:
    """The switch from the series to the polylogarithm that keeps the most digits."""

    def worst(switch: Fraction) -> float:
        return min(m.safe for m in doubles if m.form == ("series" if abs(m.L) <= switch else "polylogarithm"))

    switch = max((size for size in _ADVICE_SIZES if size < 6), key=lambda size: round(worst(size), 1))
    hurwitz = min(m.safe for m in doubles if m.form == "Hurwitz")
    if hurwitz > worst(switch):
        return (
            f"Advice for doubles: take the complex Hurwitz ζ, which keeps {hurwitz:.1f} digits at worst. "
            f"The series and the polylogarithm together keep only {worst(switch):.1f}."
        )
    return (
        f"Advice for doubles: take the series for |L| ≤ {spell(switch)} and the polylogarithm beyond, which keeps "
        f"{worst(switch):.1f} digits at worst. A complex Hurwitz ζ alone keeps {hurwitz:.1f}, but not at ν = 1."
    )


def formula_study(nu: Number = inputs.NU, L: Any = None, precisions: Any = PRECISIONS) -> Study:
    """The right digits that each one-loop form of 𝒜_ν keeps with no guard digits, by default at ±1e-1 … ±1e-40.

    >>> study = formula_study(L="1e-5", precisions="53b")
    >>> study.tables["digits"].records()[0]["polylogarithm predicted loss"]
    '10.6'
    """
    exact, points, bits = (
        inputs.power(nu),
        SMALL_L if L is None else inputs.logarithms(L),
        working_bits(precisions),
    )
    measured = measure(exact, points, bits)
    doubles = measure(exact, [sign * size for sign in (1, -1) for size in _ADVICE_SIZES], [53])
    answers = []
    for name in FORMS:
        own = [m for m in measured if m.form == name]
        optimism = max(m.predicted - m.kept for m in own)
        lost = max(m.available - m.kept for m in own)
        answers.append(
            f"The {name} form loses up to {lost:.1f} digits here, at most {max(optimism, 0):.1f} more than "
            f"predicted. In doubles it keeps {_GOOD} for {_good_ranges(doubles, name)}."
        )
    law = (
        f"The polylogarithm loses ν + 1 = {float(exact + 1):.3g} digits a decade of L: "
        "ν by cancellation, and 1 by the rounding of e^-L."
    )
    return Study(
        "formulas",
        "Which formula survives?",
        {"nu": spell(exact), "loops": "1", "bits": ",".join(map(str, bits))},
        [law, *answers, _advice(doubles)],
        {"digits": _table(measured), "doubles": _table(doubles)},
        [_plot(measured, precision) for precision in bits]
        + [_plot([m for m in doubles if abs(m.L) > 1e-5], 53)],
    )
