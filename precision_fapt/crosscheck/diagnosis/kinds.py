"""The kinds of cause. Each is one entry: the changes to the question that it allows, which the user can make too."""

import math
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from precision_fapt.crosscheck.grading.claims import Question, Setting
from precision_fapt.crosscheck.grading.conversions import read_conversion
from precision_fapt.crosscheck.grading.units import DIMENSIONS
from precision_fapt.numerics.exact import spell
from precision_fapt.physics.analytic.functions import NORMS
from precision_fapt.physics.qcd.decoupling import Matching
from precision_fapt.physics.qcd.scheme import PDG_MASSES, Z_MASS, AlphaS, Scheme
from precision_fapt.physics.qcd.solutions import Solution
from precision_fapt.quantities.options.parameters import Inputs
from precision_fapt.quantities.options.schemes import THRESHOLDS
from precision_fapt.quantities.table import QUANTITIES

Edit = Callable[[Question, Any], Question]
Gaps = Callable[[float], list[tuple[float, float]]]


class Unknown(NamedTuple):
    """A number that is fitted, from ``start``. It is ``usual`` where there is no such cause."""

    usual: float
    start: float
    lowest: float
    highest: float
    #: If it sets a threshold: that scale in GeV, over the number.
    threshold_unit: float | None = None


class Cause(NamedTuple):
    """It reads as "``kind``: the values are ours ``detail``". The last two take the fitted number, if it has one."""

    id: str
    kind: str
    detail: str | Callable[[Fraction], str]
    edit: Edit
    #: Causes of one subject exclude each other. By default that is the id.
    subject: str = ""
    #: -log10 of how often such a cause is met.
    surprise: float = 1
    unknown: Unknown | None = None

    def words(self, value: Fraction | None) -> str:
        return self.detail if isinstance(self.detail, str) else self.detail(value or Fraction(0))


class Situation(NamedTuple):
    """The rows as they are asked so far."""

    setting: Setting
    inputs: Inputs
    #: The options that the rows do not fix themselves.
    free: set[str]
    #: The subjects of the causes so far.
    taken: set[str]
    #: The largest relative miss that is left.
    miss: float
    #: Where the residual suggests that a threshold lies in place of this scale: between two rows each, in GeV.
    gaps: Gaps | None
    #: Where another explanation has put the thresholds, in GeV.
    hints: Sequence[float]

    @classmethod
    def of(
        cls, setting: Setting, taken: set[str], miss: float, gaps: Gaps | None, hints: Sequence[float]
    ) -> "Situation":
        free = set(QUANTITIES[setting.quantity].parameters) - setting.cells.keys()
        return cls(setting, setting.request.inputs, free, taken, miss, gaps, hints)

    @property
    def may_hold_a_factor(self) -> bool:
        """Each of ours is far from one, unless ν is small."""
        return self.miss > 0.1 * min(abs(self.inputs.get("nu", 1)), 1)


_FACTORS = {
    "β_f": "beta",
    "π": "pi",
    "(2π)": "2pi",
    "(4π)": "4pi",
    "(π β_f)": "pibeta",
    "(4π β_f)": "4pibeta",
    "4": "4",
}
#: What one norm is divided by to give a later one.
_BETWEEN_NORMS = {("a", "alpha_s"): "β_f", ("a", "alpha_s/pi"): "(π β_f)", ("alpha_s", "alpha_s/pi"): "π"}
_OTHER_SPACE = {"euclidean": "minkowski", "minkowski": "euclidean", "adler": "r-ratio", "r-ratio": "adler"}
QUARKS = ("charm", "bottom", "top")
#: An option that may hold another number: the id, its symbol, and by what factor it may differ.
_NUMBERS = {
    "mhat": ("mhat", "m̂", 8),
    "mass": ("mass", "mass", 2),
    "alpha_s_mz": ("alpha-s", "α_s(m_Z)", 2),
    "alpha_s": ("alpha-s", "α_s", 4),
    "Lambda": ("shift", "Λ", 400),
    "lambda3": ("shift", "Λ3", 400),
}


def _with(question: Question, **changes: Any) -> Question:
    """None takes an option away."""
    return question._replace(options={k: v for k, v in (question.options | changes).items() if v is not None})


def _options(**changes: Any) -> Edit:
    return lambda question, _: _with(question, **changes)


def _converted(text: str) -> Edit:
    conversion = read_conversion(text)
    return lambda question, _: question._replace(conversions=(*question.conversions, conversion))


def sign(now: Situation) -> Iterator[Cause]:
    if now.may_hold_a_factor:
        yield Cause("sign", "a sign", "times minus one", _converted("value=-value"))


def normalisation(now: Situation) -> Iterator[Cause]:
    quantity, ours = now.setting.quantity, now.inputs.get("norm", "")
    another, covered = partial(Cause, "normalisation", "another normalisation"), set()
    for norm in NORMS if "norm" in now.free else ():
        if norm != ours and quantity == "sum":
            yield another(f"for a series in {norm}", _options(norm=norm))
        elif norm != ours:
            between = _BETWEEN_NORMS.get((ours, norm))
            factor = f"divided by {between}^ν" if between else f"times {_BETWEEN_NORMS[norm, ours]}^ν"
            covered.add(factor)
            yield another(f"{factor}, for {norm}", _options(norm=norm))
    if now.may_hold_a_factor and (ours or quantity == "alpha-s"):
        for (name, text), (how, operator) in product(_FACTORS.items(), (("divided by", "/"), ("times", "*"))):
            if (factor := f"{how} {name}^ν") not in covered:
                yield another(factor, _converted(f"value=value{operator}{text}^nu"), surprise=2.5)


def unit(now: Situation) -> Iterator[Cause]:
    for name in ("MeV", "keV", "TeV") if now.setting.quantity in DIMENSIONS and now.setting.unit == 1 else ():
        yield Cause("unit", "another unit", f"in {name}", _converted(f"value=value[{name}]"))


def space(now: Situation) -> Iterator[Cause]:
    ours = now.inputs.get("space", now.setting.quantity)
    if ours in _OTHER_SPACE and (
        "space" in now.free or not (now.setting.own_quantity or "space" in now.inputs)
    ):
        detail = f"but {'Minkowski, not Euclidean' if ours in ('euclidean', 'adler') else 'Euclidean, not Minkowski'}"
        other = _OTHER_SPACE[ours]
        edit = (
            _options(space=other)
            if "space" in now.free
            else lambda question, _: question._replace(quantity=other)
        )
        yield Cause("space", "the other space", detail, edit)


def plain_coupling(now: Situation) -> Iterator[Cause]:
    if {"nu", "norm"} <= now.inputs.keys() and now.setting.quantity != "sum":
        detail = "for its power, and not for the analytic image"
        yield Cause("plain-coupling", "the plain coupling", detail, _converted("value=coupling^nu"), "space")


def logarithm(now: Situation) -> Iterator[Cause]:
    if now.inputs.keys() & {"L", "Lambda", "lambda3"}:
        for detail, text in (("at L/2", "L=2L"), ("at 2L", "L=L/2")) if "norm" in now.inputs else ():
            yield Cause("ln-Q", "ln Q for ln Q²", detail, _converted(text))
        yield Cause(
            "lambert", "the Lambert Λ", "with L_W = L + c1 ln c1 in place of L", _converted("L=L_W"), "anchor"
        )


def scale_column(now: Situation) -> Iterator[Cause]:
    # An observable may hardly change with the scale, but the coupling does.
    could_show = now.may_hold_a_factor or now.setting.quantity not in ("alpha-s", "coupling")
    if (axis := now.setting.axis) in DIMENSIONS and could_show:
        is_square = DIMENSIONS[axis] == 2
        if axis != "mh":
            held, words = ("Q", "its root") if is_square else ("Q2", "its square")
            yield Cause(
                "ln-Q", "Q for Q²", f"where the column {axis} holds {words}", _converted(f"{axis}={held}")
            )
        for name in ("MeV^2", "TeV^2") if is_square else ("MeV", "TeV"):
            yield Cause(
                "input-unit", "another unit", f"with {axis} in {name}", _converted(f"{axis}={axis}[{name}]")
            )


def flavours(now: Situation) -> Iterator[Cause]:
    if "nf" in now.free and not any(subject.startswith(QUARKS) for subject in now.taken):
        ours = now.inputs["nf"]
        kept = {"norm": now.inputs["norm"]} if ours == "global" and "norm" in now.free else {}
        for nf in {3, 4, 5, 6} - {ours}:
            yield Cause(
                "nf", "another number of flavours", f"at n_f = {nf}", _options(nf=nf, **kept), surprise=1.3
            )
        if ours != "global" and "masses" in now.free and "L" not in now.inputs:
            yield Cause("nf", "thresholds", "with n_f following the scale", _options(nf="global"))


def loop_order(now: Situation) -> Iterator[Cause]:
    for loops in {1, 2, 3, 4, 5} - {now.inputs["loops"]} if "loops" in now.free else ():
        yield Cause("loops", "another loop order", f"at loops = {loops}", _options(loops=loops))


def conventions(now: Situation) -> Iterator[Cause]:
    for name, kind, choices in (
        ("solution", "another solution of the β function", Solution.__members__),
        ("matching", "another matching at the thresholds", Matching.__members__),
        ("mass_solution", "another solution for the mass", ("exact", "expanded")),
        ("downward", "the other downward step", ("series", "inverse")),
    ):
        for choice in choices if name in now.free and name in now.inputs else ():
            if choice != now.inputs[name]:
                detail = f"with the {choice} {'step down' if name == 'downward' else name.replace('_', ' ')}"
                yield Cause(name.replace("_", "-"), kind, detail, _options(**{name: choice}), surprise=0.7)


def _one_quark(name: str, k: int, stated: Inputs) -> Edit:
    """Sets one entry of a list of three; a mass of inf also switches off the quarks above it."""

    def edit(question: Question, value: Any) -> Question:
        entries = list(question.options.get(name) or stated.get(name, (Fraction(1),) * 3))
        entries[k:] = [value, *entries[k + 1 :]] if value else [math.inf] * (3 - k)
        return _with(question, **{name: tuple(entries)})

    return edit


def _with_mass(quark: str, value: Fraction) -> str:
    return f"with m_{quark[0]} = {spell(value)} GeV"


def _with_ratio(quark: str, value: Fraction) -> str:
    return f"with the threshold at {spell(value)} m_{quark[0]}"


def _other_places(now: Situation, k: int, stated: Inputs) -> Iterator[Cause]:
    """Another mass of a quark that is on, or its threshold away from that."""
    quark, m, ratio = QUARKS[k], float(now.inputs["masses"][k]), float(now.inputs["threshold_ratios"][k])
    words, edit = partial(_with_mass, quark), _one_quark("masses", k, stated)
    # Beside each start, as a row may lie right on it.
    for start in (
        1.003 * m,
        *(side * hint / ratio for hint in now.hints[k : k + 1] for side in (0.997, 1.003)),
    ):
        yield Cause(
            "quark-mass",
            f"another {quark} mass",
            words,
            edit,
            quark,
            0.3,
            Unknown(m, start, m / 2, 2 * m, ratio),
        )
    words, edit = partial(_with_ratio, quark), _one_quark("threshold_ratios", k, stated)
    gaps = now.gaps(ratio * m) if now.gaps and "threshold_ratios" in now.free else []
    # Λ beyond a threshold need not be monotonic in its ratio, so a second look enters each gap from both sides.
    for (lower, upper), share in product(gaps, (0.15, 0.85) if now.hints else (0.5,)):
        unknown = Unknown(ratio, lower * (upper / lower) ** share / m, lower / m, upper / m, m)
        yield Cause(
            "threshold-ratio", f"a moved {quark} threshold", words, edit, f"{quark} ratio", 0.6, unknown
        )


def thresholds(now: Situation) -> Iterator[Cause]:
    """A threshold that is off or on against the question, or at another place."""
    if "masses" not in now.free or "masses" not in now.inputs:
        return
    # What the file states or the request assumes, and not what another cause has made of it.
    stated = now.setting.under(_with(now.setting.question, masses=None, threshold_ratios=None)).request.inputs
    for k, (quark, mass) in enumerate(zip(QUARKS, now.inputs["masses"], strict=False)):
        edit = _one_quark("masses", k, stated)
        if mass > 1e5:
            usual, words = float(PDG_MASSES[k]), partial(_with_mass, quark)
            unknown = Unknown(usual, usual, usual / 2, usual * 6)
            yield Cause("threshold-on", f"a {quark} threshold that is on", words, edit, quark, 0, unknown)
            return
        above = " or ".join(QUARKS[k:])
        yield Cause("thresholds", "a threshold that is off", f"with no {above} threshold", edit, quark, 0.5)
        # At a fixed n_f a threshold only sets Λ, which is the anchor's business.
        if not now.setting.request.get(Scheme).nf:
            yield from _other_places(now, k, stated)


def flavour_of_the_anchor(now: Situation) -> Iterator[Cause]:
    kind, inputs = "another flavour for α_s(m_Z)", now.inputs
    if {"alpha_s_mz", "nf"} <= now.free and "alpha_s_mz" in inputs and inputs["nf"] != "global":
        edit = _anchored_at(now, **dict.fromkeys(THRESHOLDS))
        yield Cause(
            "flavour",
            kind,
            "with α_s(m_Z) as that of the fixed n_f",
            lambda question, _: edit(question, Z_MASS),
        )
    scheme = now.setting.request.find(Scheme)
    if (
        {"alpha_s", "alpha_s_mz"} <= now.free
        and "alpha_s" in inputs
        and scheme
        and scheme.nf not in (None, 5)
        and scheme.anchor
        and scheme.anchor[2:] == (Z_MASS**2,)
    ):

        def as_five(question: Question, _: None) -> Question:
            value = question.options.get("alpha_s", inputs["alpha_s"])
            return _with(
                question,
                alpha_s_mz=value,
                alpha_s=None,
                Q_from=None,
                Q2_from=None,
                mass_at=inputs.get("mass_at"),
            )

        yield Cause("flavour", kind, "with α_s(m_Z) as that of five flavours", as_five)


def _anchored_at(now: Situation, **more: Any) -> Edit:
    """The same α_s at another scale. A mass stays where it is."""

    def edit(question: Question, scale: Fraction) -> Question:
        inputs = now.inputs | question.options
        kept = {"mass_at": inputs["mass_at"]} if "mass_at" in inputs else {}
        value = question.options.get("alpha_s") or inputs.get("alpha_s_mz") or inputs["alpha_s"]
        return _with(question, alpha_s_mz=None, alpha_s=value, Q2_from=None, Q_from=scale, **kept, **more)

    return edit


def anchor_scale(now: Situation) -> Iterator[Cause]:
    """As when α_s(m_Z) belongs to 91.19 GeV."""
    scheme = now.setting.request.find(Scheme)
    if (
        scheme
        and isinstance(anchor := scheme.anchor, AlphaS)
        and scheme.nf in (None, anchor.nf)
        and {"alpha_s", "Q_from"} <= now.free
        and now.setting.quantity != "lambda"
    ):
        scale, edit = (
            math.sqrt(anchor.Q2),
            _anchored_at(now, **dict.fromkeys(THRESHOLDS if scheme.nf else ())),
        )
        yield Cause(
            "anchor-scale",
            "a shifted anchor",
            lambda value: f"with the given α_s at {spell(value)} GeV",
            edit,
            "anchor",
            0.7,
            Unknown(scale, scale, 0.997 * scale, 1.003 * scale),
        )


def _another(name: str, ours: Fraction) -> Cause:
    id, symbol, factor = _NUMBERS[name]

    def detail(value: Fraction) -> str:
        return f"at {symbol} = {spell(value)}" + (
            f", which is {float(value / ours):.6g} times ours" if id == "shift" else ""
        )

    unknown = Unknown(float(ours), float(ours), float(ours / factor), float(ours * factor))
    subject = name if id in ("mhat", "mass") else "anchor"
    return Cause(
        id, f"another {symbol}", detail, lambda question, x: _with(question, **{name: x}), subject, 0, unknown
    )


def numbers(now: Situation) -> Iterator[Cause]:
    for name in _NUMBERS if "L" not in now.inputs else ():
        if name in now.inputs and name in now.free:
            yield _another(name, now.inputs[name])


def shift(now: Situation) -> Iterator[Cause]:
    def detail(value: Fraction) -> str:
        moved = f"L {'+' if value > 0 else '-'} {abs(float(value)):.6g}"
        return f"at {moved}, as if Λ were {math.exp(-value / 2):.6g} times ours"

    def edit(question: Question, value: Fraction) -> Question:
        return _converted(f"L=L{'-' if value > 0 else '+'}{Decimal(spell(abs(value))):f}")(question, None)

    # From several starts, as an image need not be monotonic.
    for start in (0, 1.5, -1.5, 4, -4) if "L" in now.inputs else ():
        yield Cause(
            "shift",
            "a constant shift of L, from another Λ convention",
            detail,
            edit,
            "anchor",
            0,
            Unknown(0, start, -12, 12),
        )


KINDS = (
    sign,
    normalisation,
    unit,
    space,
    plain_coupling,
    logarithm,
    scale_column,
    flavours,
    loop_order,
    conventions,
    thresholds,
    flavour_of_the_anchor,
    anchor_scale,
    numbers,
    shift,
)
