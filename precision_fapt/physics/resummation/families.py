"""The two families of models P(t) in arXiv:1004.4125, and the reading of a model that a caller gives.

A model is a generating function of the coefficients: d̃_n = ∫ P(t) t^(n-1) dt. Each family has two parameters, c and δ.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_POWER, Number, bounded, positive, quoted, rational, spell
from precision_fapt.physics.resummation.models import Mixture, Model, Term
from precision_fapt.physics.resummation.own_model import OwnModel


def higgs_model(c: Fraction, delta: Fraction) -> Mixture:
    """Eq. (40): P ∝ (t/c + δ) e^(-t/c)."""
    if delta == -1:
        raise InputError("the Higgs model has no unit area at δ = -1")
    terms = (Term(1 / c, Fraction(1), c), Term(delta, Fraction(0), c))
    return Mixture(tuple(term for term in terms if term.weight), f"higgs:{spell(c)},{spell(delta)}")


def vector_model(c: Fraction, delta: Fraction) -> Mixture:
    """Eq. (47): P ∝ δ e^(-t/cδ) - (t/c) e^(-t/c)."""
    if delta <= 0 or delta == 1:
        raise InputError(f"the vector model needs δ > 0 and δ ≠ 1, not δ = {quoted(delta)}")
    terms = (Term(delta, Fraction(0), c * delta), Term(-1 / c, Fraction(1), c))
    return Mixture(terms, f"vector:{spell(c)},{spell(delta)}")


MODELS = {"higgs": higgs_model, "vector": vector_model}


def member(family: str, c: Fraction, delta: Fraction | None) -> Mixture:
    """The model of a family with these parameters. δ = None is the limit δ → ∞ of either family, P ∝ e^(-t/c)."""
    return _mixture([(1, 0, c)]) if delta is None else MODELS[family](c, delta)


def _read_member(family: str, c: Any, delta: Any) -> Mixture:
    """The model of a family, from c and δ as a caller gave them. δ may be "inf"."""
    is_limit = str(delta).strip().lstrip("+") == "inf"
    exact_c = positive(c, "the model's c")
    exact_delta = None if is_limit else rational(delta, "the model's δ")
    return member(family, exact_c, exact_delta)


def _mixture(rows: Iterable[Iterable[Number]]) -> Mixture:
    """P ∝ Σ weight × t^γ e^(-t/c), from a row (weight, γ, c) for each term."""
    terms = []
    for row in rows:
        numbers = list(row) if isinstance(row, list | tuple) else []
        if len(numbers) != 3:
            raise InputError("each term of a mixture is a weight, γ and c")
        weight, gamma, c = numbers
        terms.append(Term(rational(weight, "a weight"), bounded(gamma, "γ", MAX_POWER), positive(c, "c")))
        if terms[-1].gamma <= -1:
            raise InputError(f"t^γ is integrable only for γ > -1, not γ = {quoted(gamma)}")
    text = ";".join(",".join(map(spell, term)) for term in terms)
    mixture = Mixture(tuple(terms), f"mixture:{text}")
    if mixture.moment_vanishes(1):
        raise InputError("the mixture has zero area")
    return mixture


def read_model(model: Any, name: str = "model") -> Model:
    """A model from its text, from a fit, from a list of (weight, γ, c), or from a function of t.

    ``name`` is what an error message calls the input.
    """
    if isinstance(model, Model):
        return model
    if callable(model):
        return OwnModel(model)
    if isinstance(model, tuple) and hasattr(model, "family"):
        return _read_member(model.family, *model)
    if isinstance(model, list | tuple):
        return _mixture(model)
    kind, _, text = str(model).partition(":")
    if kind == "mixture":
        return _mixture(term.split(",") for term in text.split(";"))
    if kind not in MODELS or text.count(",") != 1:
        raise InputError(
            f"{name} must be higgs:C,DELTA, vector:C,DELTA or mixture:WEIGHT,GAMMA,C;…, not {quoted(model)}"
        )
    return _read_member(kind, *text.split(","))


#: The parameters that the paper adopts.
HIGGS_MODEL = higgs_model(Fraction("2.43"), Fraction("-0.52"))
VECTOR_MODEL = vector_model(Fraction("3.555"), Fraction("1.3245"))
#: The other parameters that the paper tries, in its Tables IV and V.
DEFORMATIONS: dict[Model, dict[str, Model]] = {
    HIGGS_MODEL: {"reduced": read_model("higgs:2.25,-0.51"), "enhanced": read_model("higgs:2.62,-0.50")},
    VECTOR_MODEL: {"deformed": read_model("vector:3.63,1.3231")},
}
