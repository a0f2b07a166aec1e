"""The conventions and slips of other codes, each as a change to the question that the user can make too."""

import math
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.analytic.functions import NORMS
from precision_fapt.grading.claims import Question, Setting
from precision_fapt.grading.conversions import read_conversion
from precision_fapt.grading.units import DIMENSIONS
from precision_fapt.numerics.exact import rational, spell
from precision_fapt.options.parameters import Inputs, written
from precision_fapt.qcd.decoupling import Matching
from precision_fapt.qcd.scheme import Z_MASS
from precision_fapt.qcd.solutions import Solution
from precision_fapt.quantities.table import QUANTITIES

Edit = Callable[[Question], Question]


class Rival(NamedTuple):
    """It reads as "``kind``: the values are ours ``detail``". Two with the same id exclude each other."""

    id: str
    kind: str
    detail: str
    edit: Edit


class Unknown(NamedTuple):
    """A number that may be fitted, through a variable t that is zero for the user's own value."""

    #: The option, or "L" for a shift.
    name: str
    given: Fraction
    #: The |t| up to which it is looked for.
    reach: float

    def at(self, t: Any) -> Any:
        return t if self.name == "L" else mp.mpf(self.given) * mp.exp(t)

    def rival(self, value: Fraction) -> Rival:
        if self.name == "L":
            amount, factor = format(Decimal(spell(abs(value))), "f"), mp.nstr(mp.exp(-mp.mpf(value) / 2), 6)
            sign = "+" if value > 0 else "-"
            detail = f"at L {sign} {mp.nstr(mp.mpf(abs(value)), 6)}, as if Λ were {factor} times ours"
            edit = _holds(f"L=L{'-' if value > 0 else '+'}{amount}")
            return Rival("shift", "a constant shift of L, from another Λ convention", detail, edit)
        id, symbol = _UNKNOWNS[self.name][:2]
        ratio = f", which is {mp.nstr(mp.mpf(value / self.given), 6)} times ours" * (id == "shift")
        return Rival(
            id, f"another {symbol}", f"at {symbol} = {spell(value)}{ratio}", _options(**{self.name: value})
        )

    def trial(self, t: Any) -> Edit:
        return self.rival(rational(mp.nstr(self.at(mp.mpf(t)), mp.dps))).edit


_UNKNOWNS = {
    "mhat": ("mhat", "m̂", 2.0),
    "alpha_s_mz": ("alpha-s", "α_s(m_Z)", 0.7),
    "alpha_s": ("alpha-s", "α_s", 1.5),
    "Lambda": ("shift", "Λ", 6.0),
    "lambda3": ("shift", "Λ3", 6.0),
}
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


def _options(**changes: Any) -> Edit:
    """None takes an option away."""

    def edit(question: Question) -> Question:
        return question._replace(
            options={k: v for k, v in (question.options | changes).items() if v is not None}
        )

    return edit


def _holds(text: str) -> Edit:
    return lambda question: question._replace(conversions=(*question.conversions, read_conversion(text)))


def _of_values(setting: Setting, inputs: Inputs) -> Iterator[Rival]:
    quantity = setting.quantity
    yield Rival("sign", "a sign", "times minus one", _holds("value=-value"))
    covered = set()
    for norm in NORMS if "norm" in inputs and "norm" not in setting.cells else ():
        pair = inputs["norm"], norm
        if how := (
            "divided by" if pair in _BETWEEN_NORMS else "times" if pair[::-1] in _BETWEEN_NORMS else ""
        ):
            factor = f"{how} {_BETWEEN_NORMS.get(pair) or _BETWEEN_NORMS[norm, inputs['norm']]}^ν"
            covered |= set() if quantity == "sum" else {factor}
            detail = f"for a series in {norm}" if quantity == "sum" else f"{factor}, for {norm}"
            yield Rival("normalisation", "another normalisation", detail, _options(norm=norm))
    for name, text in _FACTORS.items() if "norm" in inputs or quantity == "alpha-s" else ():
        for how, sign in (("divided by", "/"), ("times", "*")):
            if (factor := f"{how} {name}^ν") not in covered:
                yield Rival(
                    "normalisation", "another normalisation", factor, _holds(f"value=value{sign}{text}^nu")
                )
    for unit in ("MeV", "keV", "TeV") if quantity in DIMENSIONS and setting.unit == 1 else ():
        yield Rival("unit", "another unit", f"in {unit}", _holds(f"value=value[{unit}]"))
    if quantity == "sum" or (quantity in _OTHER_SPACE and not setting.own_quantity):
        euclidean = inputs.get("space", quantity) in ("euclidean", "adler")
        detail = f"but {'Minkowski, not Euclidean' if euclidean else 'Euclidean, not Minkowski'}"
        edit: Edit = (
            _options(space=_OTHER_SPACE[inputs["space"]])
            if quantity == "sum"
            else lambda question: question._replace(quantity=_OTHER_SPACE[quantity])
        )
        yield Rival("space", "the other space", detail, edit)
    if "nu" in inputs and "norm" in inputs and quantity != "sum":
        detail = "for its power, and not for the analytic image"
        yield Rival("plain-coupling", "the plain coupling", detail, _holds("value=coupling^nu"))


def _of_the_point(setting: Setting, inputs: Inputs) -> Iterator[Rival]:
    if "norm" in inputs and inputs.keys() & {"L", "Lambda", "lambda3"}:
        yield Rival("ln-Q", "ln Q for ln Q²", "at L/2", _holds("L=2L"))
        yield Rival("ln-Q", "ln Q for ln Q²", "at 2L", _holds("L=L/2"))
    if inputs.keys() & {"L", "Lambda", "lambda3"}:
        yield Rival("lambert", "the Lambert Λ", "with L_W = L + c1 ln c1 in place of L", _holds("L=L_W"))
    if (axis := setting.axis) in ("Q2", "s", "Q"):
        held, words = ("Q2", "its square") if axis == "Q" else ("Q", "its root")
        yield Rival("ln-Q", "Q for Q²", f"where the column {axis} holds {words}", _holds(f"{axis}={held}"))
    for unit in ("MeV", "TeV") if axis in DIMENSIONS else ():
        unit += "^2" * (DIMENSIONS[str(axis)] == 2)
        yield Rival("input-unit", "another unit", f"with {axis} in {unit}", _holds(f"{axis}={axis}[{unit}]"))


def _flavours(nf: int, defaults: Inputs) -> Edit:
    return lambda question: question._replace(options=defaults | question.options | {"nf": nf})


def _own_flavour(value: Fraction) -> Edit:
    def edit(question: Question) -> Question:
        anchor = question.options.get("alpha_s_mz", value)
        return _options(alpha_s_mz=None, alpha_s=anchor, Q_from=Z_MASS, masses=None, matching=None)(question)

    return edit


def _of_the_scheme(setting: Setting, inputs: Inputs) -> Iterator[Rival]:
    free = set(QUANTITIES[setting.quantity].parameters) - setting.cells.keys()
    kept = {"norm": inputs["norm"]} if inputs.get("nf") == "global" and "norm" in free else {}
    for nf in range(3, 7) if "nf" in free else ():
        if nf != inputs["nf"]:
            yield Rival("nf", "another number of flavours", f"at n_f = {nf}", _flavours(nf, kept))
    if "nf" in free and "masses" in inputs and inputs["nf"] != "global":
        yield Rival("nf", "thresholds", "with n_f following the scale", _options(nf="global"))
    for loops in range(1, 6) if "loops" in free else ():
        if loops != inputs["loops"]:
            yield Rival("loops", "another loop order", f"at loops = {loops}", _options(loops=loops))
    for name, kind, choices, default in (
        ("solution", "another solution of the β function", Solution.__members__, "exact"),
        ("matching", "another matching at the thresholds", Matching.__members__, "continuous"),
        ("mass_solution", "another solution for the mass", ("exact", "expanded"), "exact"),
    ):
        for choice in choices if name in free else ():
            if choice != inputs.get(name, default):
                detail = f"with the {choice} {name.replace('_', ' ')}"
                yield Rival(name.replace("_", "-"), kind, detail, _options(**{name: choice}))
    if "masses" in free and "masses" in inputs:
        for count, quarks in ((2, "top"), (1, "bottom or top"), (0, "charm, bottom or top")):
            if inputs["masses"][count] != math.inf:
                masses = (*inputs["masses"][:count], *[math.inf] * (3 - count))
                detail = f"with no {quarks} threshold (masses {written(masses)})"
                yield Rival("thresholds", "thresholds that are off", detail, _options(masses=masses))
    kind = "another flavour for α_s(m_Z)"
    if {"alpha_s_mz", "nf"} <= free and "alpha_s_mz" in inputs:
        yield Rival(
            "flavour", kind, "with α_s(m_Z) as that of the fixed n_f", _own_flavour(inputs["alpha_s_mz"])
        )
    if {"alpha_s", "alpha_s_mz"} <= free and Z_MASS**2 in (
        inputs.get("Q2_from"),
        inputs.get("Q_from", 0) ** 2,
    ):
        edit = _options(
            alpha_s_mz=inputs.get("alpha_s"),
            alpha_s=None,
            Q_from=None,
            Q2_from=None,
            mass_at=inputs.get("mass") and inputs.get("mass_at", Z_MASS),
        )
        yield Rival("flavour", kind, "with α_s(m_Z) as that of five flavours", edit)


def rivals(setting: Setting) -> list[Rival]:
    """Those without a free number that are possible for rows like these."""
    inputs = setting.request.inputs
    return [*_of_values(setting, inputs), *_of_the_point(setting, inputs), *_of_the_scheme(setting, inputs)]


def unknowns(setting: Setting) -> list[Unknown]:
    """The numbers that could be fitted."""
    inputs = setting.request.inputs
    if "L" in inputs:
        return [Unknown("L", Fraction(0), 12.0)]
    return [
        Unknown(name, inputs[name], reach)
        for name, (_, _, reach) in _UNKNOWNS.items()
        if name in inputs and name not in setting.cells
    ]
