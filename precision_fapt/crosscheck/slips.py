"""The mistakes that other codes make, each as the reference that such a code would agree with."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.analytic.functions import NORMS
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_L, Gaussian, bounded, rational
from precision_fapt.options.parameters import Inputs
from precision_fapt.qcd.coefficients import b0, c1

#: From a quantity and its inputs to our value.
Evaluator = Callable[[str, Inputs], Any]


class Slip(NamedTuple):
    """``value(evaluate, quantity, inputs)`` is what a code with this slip prints."""

    id: str
    description: str
    value: Callable[[Evaluator, str, Inputs], Any]


_FACTORS: dict[str, Callable[[Inputs], Any]] = {
    "β_f": lambda inputs: mp.mpf(_b0(inputs)) / (4 * mp.pi),
    "π": lambda _: +mp.pi,
    "(4π)": lambda _: 4 * mp.pi,
    "(π β_f)": lambda inputs: mp.mpf(_b0(inputs)) / 4,
    "(4π β_f)": lambda inputs: mp.mpf(_b0(inputs)),
    "4": lambda _: mp.mpf(4),
}
_OTHER_SPACE = {"euclidean": "minkowski", "minkowski": "euclidean", "adler": "r-ratio", "r-ratio": "adler"}


def _b0(inputs: Inputs) -> Fraction:
    if inputs["nf"] == "global":
        raise InputError("β_f needs a fixed n_f")
    return b0(inputs["nf"])


def _changed(id: str, description: str, change: Callable[[Inputs], Inputs]) -> Slip:
    return Slip(
        id, description, lambda evaluate, quantity, inputs: evaluate(quantity, inputs | change(inputs))
    )


def _replaced(id: str, description: str, **changes: Any) -> Slip:
    return _changed(id, description, lambda _: changes)


def _rescaled(name: str, sign: int) -> Slip:
    def value(evaluate: Evaluator, quantity: str, inputs: Inputs) -> Any:
        return evaluate(quantity, inputs) * _FACTORS[name](inputs) ** (sign * mp.mpf(inputs.get("nu", 1)))

    how = "times" if sign > 0 else "divided by"
    return Slip("normalisation", f"another normalisation: the values are ours {how} {name}^ν", value)


def _plain_coupling(evaluate: Evaluator, _: str, inputs: Inputs) -> Any:
    value = evaluate("coupling", inputs) ** mp.mpf(inputs["nu"])
    if not inputs["nu1"] or inputs["loops"] == 1 or inputs["nf"] == "global":
        return value
    return value * (1 + mp.mpf(c1(inputs["nf"])) * evaluate("coupling", inputs | {"norm": "a"})) ** mp.mpf(
        inputs["nu1"]
    )


def _in_other_space(evaluate: Evaluator, quantity: str, inputs: Inputs) -> Any:
    if quantity == "sum":
        return evaluate(quantity, inputs | {"space": _OTHER_SPACE[inputs["space"]]})
    scale = inputs.get("Q2") or inputs.get("s")
    return evaluate(_OTHER_SPACE[quantity], inputs | ({"Q2": scale, "s": scale} if scale else {}))


def _scale_name(inputs: Inputs) -> str | None:
    return next((name for name in ("Lambda", "lambda3") if name in inputs), None)


def _stretched(inputs: Inputs, factor: Fraction) -> Inputs:
    """The inputs with L times a factor."""
    if isinstance(inputs.get("L"), Fraction):
        return {"L": inputs["L"] * factor}
    point, scale = next((name for name in ("Q2", "s") if name in inputs), None), _scale_name(inputs)
    if point is None or scale is None:
        raise InputError("there is no L here")
    return {
        point: inputs[scale] ** 2 * rational(mp.mpf(inputs[point] / inputs[scale] ** 2) ** mp.mpf(factor))
    }


def shift(delta: Any) -> Slip:
    """L + δ in place of L, which is another Λ."""

    def change(inputs: Inputs) -> Inputs:
        if "L" in inputs and not isinstance(inputs["L"], Gaussian):
            return {"L": bounded(inputs["L"] + rational(delta), "L", MAX_L)}
        if (scale := _scale_name(inputs)) is None:
            raise InputError("there is no Λ here")
        return {scale: inputs[scale] * rational(mp.exp(-delta / 2))}

    amount, factor = mp.nstr(abs(delta), 6), mp.nstr(mp.exp(-delta / 2), 6)
    words = f"the values are ours at L {'+' if delta > 0 else '-'} {amount}, as if Λ were {factor} times ours"
    return _changed("shift", f"a constant shift of L, from another Λ convention: {words}", change)


def candidates(quantity: str, inputs: Inputs) -> Iterator[Slip]:
    """The slips without a free parameter that are possible for a row like this, simplest first."""
    yield Slip(
        "sign", "a sign: the values are minus ours", lambda evaluate, name, given: -evaluate(name, given)
    )
    if "norm" in inputs:
        yield from (_rescaled(name, sign) for name in _FACTORS for sign in (-1, 1))
        others = (norm for norm in NORMS if norm != inputs["norm"] and quantity == "sum")
        yield from (
            _replaced("normalisation", f"another normalisation: a series in {n}", norm=n) for n in others
        )
    if quantity in _OTHER_SPACE or quantity == "sum":
        euclidean = inputs.get("space", quantity) in ("euclidean", "adler")
        theirs, ours = ("Minkowski", "Euclidean") if euclidean else ("Euclidean", "Minkowski")
        yield Slip("space", f"the other space: the values are {theirs}, not {ours}", _in_other_space)
    if "nu" in inputs and quantity != "sum":
        yield Slip(
            "plain-coupling",
            "the plain coupling: the values are its power, not the analytic image",
            _plain_coupling,
        )
    yield _changed(
        "ln-Q", "ln Q for ln Q²: the values are ours at L/2", lambda given: _stretched(given, Fraction(1, 2))
    )
    yield _changed(
        "ln-Q", "ln Q for ln Q²: the values are ours at 2L", lambda given: _stretched(given, Fraction(2))
    )
    if point := next((name for name in ("Q2", "s") if name in inputs), None):
        yield _changed(
            "ln-Q", f"Q for Q²: the column {point} holds its root", lambda given: {point: given[point] ** 2}
        )
    flavours = range(3, 7) if isinstance(inputs.get("nf"), int) else ()
    yield from (
        _replaced("nf", f"another number of flavours: the values are ours at n_f = {n}", nf=n)
        for n in flavours
    )
    yield from (
        _replaced("loops", f"another loop order: the values are ours at loops = {n}", loops=n)
        for n in range(1, 6)
    )
    for nf in flavours:
        for norm in NORMS[1:] if inputs.get("norm") else ():
            words = f"another normalisation and n_f: the values are ours for {norm} at n_f = {nf}"
            yield _replaced("normalisation", words, nf=nf, norm=norm)
        for loops in range(2, 6):
            words = f"another n_f and loop order: the values are ours at n_f = {nf}, loops = {loops}"
            yield _replaced("nf-and-loops", words, nf=nf, loops=loops)
