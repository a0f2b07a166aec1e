"""Which one-loop formula survives at small L?"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.numerics.arithmetic import PRECISION_LOCK
from precision_fapt.numerics.exact import Number, spell
from precision_fapt.numerics.value import log10
from precision_fapt.output.plots import Curve, Plot
from precision_fapt.output.studies import Study
from precision_fapt.output.tables import Table

from . import inputs
from .approach import rate_of
from .codes import mpmath_code
from .measuring import DOUBLE_BITS, Measurement, Reference, Trial, decades, digit_axes, digits_of
from .one_loop_forms import FORMS, Form
from .sides import sides_of

SMALL_L = [sign * Fraction(1, 10**k) for sign in (1, -1) for k in range(1, 41)]
#: Where the advice for doubles is measured, on both sides of zero.
_ADVICE_SIZES = [Fraction(1, 10**k) for k in (40, 16, 8, 4, 3, 2, 1)] + [
    Fraction(k, 10) for k in (3, 5, 10, 20, 30, 40, 50, 60, 100, 300, 1000)
]
#: A form is good where a double keeps this many digits.
_GOOD = 14


class Outcome(NamedTuple):
    """What one form kept at one point, and the digits that were predicted for it."""

    form: str
    measured: Measurement
    predicted: float

    @property
    def safe(self) -> float:
        """What can be counted on, as rounding may have been kind at this point."""
        return min(self.measured.kept, self.predicted)

    @property
    def loss(self) -> float:
        """The digits of the working precision that are gone, whether by the formula or by its rounded inputs."""
        return self.measured.available - self.measured.kept


def _predicted(form: Form, nu: Fraction, m: Measurement) -> float:
    """The digits that the form's exposure leaves, and no more than the rounding of L and ν does."""
    with PRECISION_LOCK, mp.workprec(m.bits):
        exposure = form.exposure(mp.mpf(m.L), mp.mpf(nu))
    loss = log10(exposure) - decades(m.truth.real or Fraction(1))
    return max(min(m.available - loss, m.possible), 0)


def measure(nu: Fraction, points: list[Fraction], precisions: list[int]) -> list[Outcome]:
    """Each form against a proved value. L and ν count as exact, so their rounding is a loss too."""
    reference = Reference("euclidean", {"nu": nu}, certify=True)
    trials = {name: Trial(mpmath_code(form.function, {"nu": nu}), reference) for name, form in FORMS.items()}
    return [
        Outcome(name, m, _predicted(FORMS[name], nu, m))
        for bits in precisions
        for name, trial in trials.items()
        for m in trial.measure(points, bits)
    ]


def _table(outcomes: list[Outcome]) -> Table:
    rows: dict[tuple[int, Fraction], list[str]] = {}
    for outcome in outcomes:
        m = outcome.measured
        cells = (m.kept, outcome.loss, m.available - outcome.predicted)
        rows.setdefault((m.bits, m.L), []).extend(f"{x:.1f}" for x in cells)
    header = [f"{name} {what}" for name in FORMS for what in ("kept", "lost", "predicted loss")]
    return Table(["bits", "L", *header], [[str(bits), spell(L), *cells] for (bits, L), cells in rows.items()])


def _plots(outcomes: list[Outcome], bits: int) -> Iterator[Plot]:
    """A plot for each sign of L, since the polylogarithm may follow another law on each."""
    for sign, title in ((-1, "left of L = 0"), (1, "right of L = 0")):
        on_side = [x for x in outcomes if x.measured.bits == bits and sign * x.measured.L > 0]
        curves = []
        for k, name in enumerate(FORMS):
            own = sorted((x for x in on_side if x.form == name), key=lambda x: abs(x.measured.L))
            sizes = [decades(x.measured.L) for x in own]
            curves.append(Curve(name, sizes, [x.measured.kept for x in own], points=True, style=k))
            if name == "polylogarithm":
                curves.append(Curve("predicted for it", sizes, [x.predicted for x in own], style=k))
        if on_side:
            yield Plot(
                r"$\log_{10} |L|$",
                f"right digits with {bits} bits",
                curves,
                digit_axes(title, digits_of(bits)),
            )


def _measured_rates(outcomes: list[Outcome]) -> str:
    """The polylogarithm's digits a decade on each side where the table shows a rate, at the highest precision."""
    bits = max(x.measured.bits for x in outcomes)
    own = {x.measured.L: x.measured for x in outcomes if (x.form, x.measured.bits) == ("polylogarithm", bits)}
    rates = [
        f"{rate.per_decade:.1f} {side.name}"
        for side, points in sides_of((L for L in own if abs(L) < 1), Fraction(0)).items()
        if (rate := rate_of(side, [own[L] for L in sorted(points, key=abs, reverse=True)]))
    ]
    return f" With {bits} bits the table shows {' and '.join(rates)}." if rates else ""


def _law(nu: Fraction) -> str:
    """What the polylogarithm loses as L goes to 0, on both sides."""
    causes = "ν by cancellation, and 1 by the rounding of e^-L"
    rate = f"ν + 1 = {float(nu + 1):.4g}"
    # The first term of the series, ζ(1 - ν), is then a trivial zero.
    if nu > 1 and nu % 2 == 1:
        causes = "ν by cancellation, 1 by the rounding of e^-L, and 1 because 𝒜_ν itself vanishes like L"
        rate = f"ν + 2 = {nu + 2}"
    if nu.denominator == 2:
        return (
            f"Right of L = 0 the polylogarithm loses {rate} digits a decade of L: {causes}. Left of it nothing "
            "cancels, since L^-ν has no real part for this ν. On both sides it has no value once e^-L rounds to 1."
        )
    return f"Towards L = 0, from either side, the polylogarithm loses {rate} digits a decade of L: {causes}."


def _in_doubles(doubles: list[Outcome], name: str) -> str:
    """The stretches of |L| on which a form is good for both signs."""

    def is_good(size: Fraction) -> bool:
        return min(x.safe for x in doubles if x.form == name and abs(x.measured.L) == size) >= _GOOD

    stretches = [list(sizes) for good, sizes in groupby(_ADVICE_SIZES, is_good) if good]
    spans = (f"{spell(s[0])} ≤ |L| ≤ {spell(s[-1])}" if s[1:] else f"|L| = {spell(s[0])}" for s in stretches)
    if not stretches:
        return f"In doubles it is not sure to keep {_GOOD} at any L that was tried."
    return f"In doubles it keeps {_GOOD} for {' and '.join(spans)}."


def _about_a_form(name: str, outcomes: list[Outcome], doubles: list[Outcome]) -> str:
    own = [x for x in outcomes if x.form == name]
    if not any(x.measured.answer.value for x in [*own, *doubles] if x.form == name):
        return f"The {name} form has no value for this ν."
    optimism = max(0, *(x.predicted - x.measured.kept for x in own))
    return (
        f"The {name} form loses up to {max(x.loss for x in own):.1f} digits here, at most {optimism:.1f} more than "
        f"predicted. {_in_doubles(doubles, name)}"
    )


def _advice(doubles: list[Outcome]) -> str:
    """The better of two ways to cover every L: the Hurwitz ζ, or the series with the polylogarithm beyond."""

    def worst(switch: Fraction) -> float:
        # The switch itself counts for both, as each form is used right up to it.
        inside = [x.safe for x in doubles if x.form == "series" and abs(x.measured.L) <= switch]
        outside = [x.safe for x in doubles if x.form == "polylogarithm" and abs(x.measured.L) >= switch]
        return min(inside + outside)

    switch = max((size for size in _ADVICE_SIZES if size < 6), key=lambda size: round(worst(size), 1))
    pair = f"the series for |L| ≤ {spell(switch)} and the polylogarithm beyond"
    hurwitz = min(x.safe for x in doubles if x.form == "Hurwitz")
    basis = "measured or predicted in the table doubles"
    if round(hurwitz, 1) > round(worst(switch), 1):
        return (
            f"Advice for doubles: take the complex Hurwitz ζ, which keeps {hurwitz:.1f} digits at worst, {basis}. "
            f"Of {pair}, only {worst(switch):.1f} are sure."
        )
    has_value = any(x.measured.answer.value for x in doubles if x.form == "Hurwitz")
    other = f"is sure of {hurwitz:.1f}" if has_value else "has a pole at this ν"
    return (
        f"Advice for doubles: take {pair}, which keeps {worst(switch):.1f} digits at worst, {basis}. "
        f"A complex Hurwitz ζ alone {other}."
    )


def _about_zeros(doubles: Sequence[Outcome]) -> Iterator[str]:
    """A warning, if 𝒜_ν passes through zero between the points of the table."""
    values = sorted({x.measured.L: x.measured.truth.real for x in doubles}.items())
    if any(a * b < 0 and left * right > 0 for (left, a), (right, b) in pairwise(values)):
        yield "For this ν, 𝒜_ν has zeros between the points of the table. Close to one, every form keeps fewer digits."


def formula_study(nu: Number = inputs.NU, L: Any = None, precisions: Any = inputs.PRECISIONS) -> Study:
    """The right digits that each one-loop form of 𝒜_ν keeps with no guard digits, by default at ±1e-1 … ±1e-40.

    >>> study = formula_study(L="1e-5", precisions="53b")
    >>> study.tables["digits"].records()[0]["polylogarithm predicted loss"]
    '10.6'
    """
    exact = inputs.power(nu)
    bits = inputs.working_bits(precisions)
    outcomes = measure(exact, SMALL_L if L is None else inputs.logarithms(L), bits)
    doubles = measure(exact, [sign * size for sign in (1, -1) for size in _ADVICE_SIZES], [DOUBLE_BITS])
    answers = [
        _law(exact) + _measured_rates(outcomes),
        *(_about_a_form(name, outcomes, doubles) for name in FORMS),
        _advice(doubles),
        *_about_zeros(doubles),
    ]
    plots = [plot for precision in bits for plot in _plots(outcomes, precision)]
    plots += _plots([x for x in doubles if abs(x.measured.L) > 1e-5], DOUBLE_BITS)
    return Study(
        "formulas",
        "Which formula survives?",
        {"nu": spell(exact), "loops": "1", "bits": ",".join(map(str, bits))},
        answers,
        {"digits": _table(outcomes), "doubles": _table(doubles)},
        plots,
    )
