"""`--holds`: the conversion from our value to a column that has another unit, factor or logarithm."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from mpmath import mp

from precision_fapt.crosscheck.grading import units
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian, quoted, rational
from precision_fapt.physics.qcd.coefficients import b0, c1
from precision_fapt.quantities.options.parameters import Inputs

#: From a quantity and its inputs to our value.
ValueSource = Callable[[str, Inputs], Any]

_NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
_FORMS = "value=-value, value=value*4pi^nu, value=value[MeV], value=coupling^nu, L=L_W, L=2L, L=L-0.3, Q2=Q, Q=Q[MeV]"


@dataclass(frozen=True)
class Conversion:
    """``--holds Q2=Q``: the column that is read as Q2 holds Q."""

    text: str
    #: From our reference to the one that such a table would agree with.
    applied: Callable[[ValueSource], ValueSource] = field(compare=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return read_conversion, (self.text,)


def _fixed_flavours(inputs: Inputs) -> int:
    if not isinstance(inputs.get("nf"), int):
        raise InputError("this needs a fixed n_f")
    return inputs["nf"]


def _times(factor: Callable[[str, Inputs], Any]) -> Callable[[ValueSource], ValueSource]:
    return lambda ours: lambda quantity, inputs: ours(quantity, inputs) * factor(quantity, inputs)


def _at(change: Callable[[Inputs], Inputs]) -> Callable[[ValueSource], ValueSource]:
    return lambda ours: lambda quantity, inputs: ours(quantity, inputs | change(inputs))


def _factor(match: re.Match[str]) -> Callable[[ValueSource], ValueSource]:
    def factor(_: str, inputs: Inputs) -> Any:
        base = mp.mpf(rational(match["number"] or 1)) * (mp.pi if match["pi"] else 1)
        if match["beta"]:
            base *= mp.mpf(b0(_fixed_flavours(inputs))) / (4 * mp.pi)
        if not base:
            raise InputError("a factor must not be zero")
        return base ** (
            (-1 if match["sign"] == "/" else 1) * mp.mpf(inputs.get("nu", 1) if match["power"] else 1)
        )

    return _times(factor)


def _plain_coupling(ours: ValueSource) -> ValueSource:
    def power(_: str, inputs: Inputs) -> Any:
        place = {name: value for name, value in inputs.items() if name not in ("nu", "nu1", "log", "order")}
        x = ours("coupling", place)
        value = x ** mp.mpf(inputs.get("nu", 1)) * mp.log(x) ** inputs.get("log", 0)
        if not inputs.get("nu1") or inputs["loops"] == 1:
            return value
        a = ours("coupling", place | {"norm": "a"})
        return value * (1 + mp.mpf(c1(_fixed_flavours(inputs))) * a) ** mp.mpf(inputs["nu1"])

    return power


def _lambda_name(inputs: Inputs) -> str:
    if name := next((name for name in ("Lambda", "lambda3") if name in inputs), None):
        return name
    raise InputError("this needs an L or a Λ")


def _shifted(inputs: Inputs, delta: Any) -> Inputs:
    """L + δ, which is another Λ."""
    if "L" in inputs:
        return {"L": Gaussian(inputs["L"].real + rational(delta), Fraction(inputs["L"].imag))}
    name = _lambda_name(inputs)
    return {name: inputs[name] * rational(mp.exp(-mp.mpf(delta) / 2))}


def _from_lambert(inputs: Inputs) -> Inputs:
    c = mp.mpf(c1(inputs["nf"] if isinstance(inputs.get("nf"), int) and "lambda3" not in inputs else 3))
    return _shifted(inputs, -c * mp.log(c) if inputs.get("loops", 1) > 1 else 0)


def _stretched(inputs: Inputs, factor: Fraction) -> Inputs:
    if "L" in inputs:
        return {"L": Gaussian(inputs["L"].real * factor, inputs["L"].imag * factor)}
    point = next((name for name in ("Q2", "s", "Q") if isinstance(inputs.get(name), Fraction)), None)
    if point is None:
        raise InputError("this needs an L or a real scale")
    scale = inputs[_lambda_name(inputs)] ** units.DIMENSIONS[point]
    return {point: scale * rational(mp.mpf(inputs[point] / scale) ** mp.mpf(factor))}


def _rescaled(name: str, held: str, unit: str) -> Callable[[ValueSource], ValueSource]:
    size, power = units.size(unit, held), Fraction(units.DIMENSIONS[name], units.DIMENSIONS[held])

    def change(inputs: Inputs) -> Inputs:
        if not isinstance(inputs.get(name), Fraction):
            raise InputError(f"--holds is about {name}, and there is no real one")
        x = inputs[name] * size
        return {name: x**power.numerator if power.denominator == 1 else rational(mp.sqrt(mp.mpf(x)))}

    return _at(change)


def _applied(text: str) -> Callable[[ValueSource], ValueSource] | None:
    if text == "value=-value":
        return _times(lambda *_: -1)
    if text == "value=coupling^nu":
        return _plain_coupling
    if unit := re.fullmatch(r"value=value\[(.+)\]", text):
        return _times(lambda quantity, _: 1 / mp.mpf(units.size(unit[1], quantity)))
    if match := re.fullmatch(
        rf"value=value(?P<sign>[*/])(?=.)(?P<number>{_NUMBER})?(?P<pi>pi)?(?P<beta>beta)?(?P<power>\^nu)?",
        text,
    ):
        return _factor(match)
    if text == "L=L_W":
        return _at(_from_lambert)
    if text in ("L=2L", "L=L/2"):
        return _at(lambda inputs: _stretched(inputs, Fraction(1, 2) if text == "L=2L" else Fraction(2)))
    if shift := re.fullmatch(rf"L=L([+-]{_NUMBER})", text):
        return _at(lambda inputs: _shifted(inputs, -rational(shift[1])))
    if (match := re.fullmatch(r"(\w+)=(\w+)(?:\[(.+)\])?", text)) and {
        match[1],
        match[2],
    } <= units.DIMENSIONS.keys():
        return _rescaled(match[1], match[2], match[3] or "")
    return None


def read_conversion(text: str) -> Conversion:
    """From the text of the option."""
    if (applied := _applied(text.replace(" ", ""))) is None:
        raise InputError(f"--holds must be like {_FORMS}, not {quoted(text)}")
    return Conversion(text, applied)
