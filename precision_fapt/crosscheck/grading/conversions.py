"""`--holds`: for a table whose column has another unit, factor or logarithm than ours.

The table is left as it is. A conversion changes our side, so that it gives what such a table should hold.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from mpmath import mp, mpc, mpf

from precision_fapt.crosscheck.grading import units
from precision_fapt.crosscheck.grading.faults import read_fault
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian, quoted, rational
from precision_fapt.physics.faults.faults import Faults
from precision_fapt.physics.qcd.coefficients import b0, c1
from precision_fapt.quantities.options.parameters import Inputs

#: From a quantity and its inputs to our value.
ValueSource: TypeAlias = Callable[[str, Inputs], mpf | mpc]
#: From our values to those that a table in another convention should hold.
_Converter: TypeAlias = Callable[[ValueSource], ValueSource]

_NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
_FACTOR = re.compile(
    rf"value=value(?P<sign>[*/])(?=.)(?P<number>{_NUMBER})?(?P<pi>pi)?(?P<beta>beta)?(?P<power>\^nu)?"
)
_OTHER_SCALE = re.compile(r"(?P<name>\w+)=(?P<held>\w+)(?:\[(?P<unit>.+)\])?")
_FORMS = (
    "value=-value, value=value*4pi^nu, value=value[MeV], value=coupling^nu, L=L_W, L=2L, L=L-0.3, Q2=Q, Q=Q[MeV], "
    "upper-end=100, without=charm-term, phase=arctan"
)


@dataclass(frozen=True)
class Conversion:
    """One ``--holds``. ``Q2=Q`` says that the column which is read as Q2 holds Q."""

    text: str
    applied: _Converter = field(compare=False, repr=False)
    #: A fault of the other code changes our value before any conversion does.
    faults: Faults | None = field(default=None, compare=False, repr=False)
    #: From the inputs to our L minus the table's, if they differ by a constant.
    shift: Callable[[Inputs], Fraction] | None = field(default=None, compare=False, repr=False)

    def __reduce__(self) -> tuple[Callable[[str], "Conversion"], tuple[str]]:
        # A closure cannot be pickled, so a worker reads the text again.
        return read_conversion, (self.text,)


def _fixed_flavours(inputs: Inputs) -> int:
    if not isinstance(inputs.get("nf"), int):
        raise InputError("this needs a fixed n_f")
    return inputs["nf"]


def _c1(inputs: Inputs, nf: int) -> mpf:
    """The two-loop coefficient of the β function: the given one, or that of MS-bar."""
    return mp.mpf(inputs["beta"][0] if "beta" in inputs else c1(nf))


def _times(factor: Callable[[str, Inputs], mpf | int]) -> _Converter:
    """Multiplies our value by a factor, which may depend on the quantity and the inputs."""

    def converter(ours: ValueSource) -> ValueSource:
        return lambda quantity, inputs: ours(quantity, inputs) * factor(quantity, inputs)

    return converter


def _at(changed: Callable[[Inputs], Inputs]) -> _Converter:
    """Takes our value at other inputs: ``changed`` returns those that differ."""

    def converter(ours: ValueSource) -> ValueSource:
        return lambda quantity, inputs: ours(quantity, inputs | changed(inputs))

    return converter


def _written_factor(match: re.Match[str], inputs: Inputs) -> mpf:
    """The number that a text such as ``/4pi^nu`` stands for. ``beta`` is β_f = b0/4π."""
    base = mp.mpf(rational(match["number"] or 1))
    if match["pi"]:
        base *= mp.pi
    if match["beta"]:
        base *= mp.mpf(b0(_fixed_flavours(inputs))) / (4 * mp.pi)
    if not base:
        raise InputError("a factor must not be zero")
    power = mp.mpf(inputs.get("nu", 1) if match["power"] else 1)
    return base ** (-power if match["sign"] == "/" else power)


def _plain_coupling(ours: ValueSource) -> ValueSource:
    """The function x^ν ln^k x (1 + c1 a)^ν1 of the coupling itself, in place of its image."""

    def function(_: str, inputs: Inputs) -> mpf | mpc:
        if inputs.get("derivative"):
            raise InputError(
                "a derivative cannot be held as one of the plain coupling; compare with coupling"
            )
        of_coupling = {
            name: value for name, value in inputs.items() if name not in ("nu", "nu1", "log", "order")
        }
        x = ours("coupling", of_coupling)
        value = x ** mp.mpf(inputs.get("nu", 1)) * mp.log(x) ** inputs.get("log", 0)
        if not inputs.get("nu1") or inputs["loops"] == 1:
            return value
        a = ours("coupling", of_coupling | {"norm": "a"})
        return value * (1 + _c1(inputs, _fixed_flavours(inputs)) * a) ** mp.mpf(inputs["nu1"])

    return function


def _lambda_name(inputs: Inputs) -> str:
    """The name of the input that gives Λ."""
    for name in ("Lambda", "lambda3"):
        if name in inputs:
            return name
    raise InputError("this needs an L or a Λ")


def _shifted(inputs: Inputs, delta: Fraction) -> Inputs:
    """The input that makes L + δ of L: L itself, or else Λ."""
    if "L" in inputs:
        return {"L": Gaussian(inputs["L"].real + delta, Fraction(inputs["L"].imag))}
    name = _lambda_name(inputs)
    return {name: inputs[name] * rational(mp.exp(-mp.mpf(delta) / 2))}


def _from_lambert(inputs: Inputs) -> Fraction:
    """Our L minus the logarithm L_W of the Lambert solution: -c1 ln c1."""
    is_own_lambda = isinstance(inputs.get("nf"), int) and "lambda3" not in inputs
    c = _c1(inputs, inputs["nf"] if is_own_lambda else 3)
    if c <= 0:
        raise InputError("the Lambert Λ needs c1 > 0")
    return rational(-c * mp.log(c)) if inputs.get("loops", 1) > 1 else Fraction(0)


def _stretched(inputs: Inputs, factor: Fraction) -> Inputs:
    """The input that multiplies L by a factor: L itself, or else the scale."""
    if "L" in inputs:
        return {"L": Gaussian(inputs["L"].real * factor, inputs["L"].imag * factor)}
    point = real_scale(inputs, ("Q2", "s", "Q"))
    if point is None:
        raise InputError("this needs an L or a real scale")
    at_lambda = inputs[_lambda_name(inputs)] ** units.DIMENSIONS[point]
    return {point: at_lambda * rational(mp.mpf(inputs[point] / at_lambda) ** mp.mpf(factor))}


def real_scale(inputs: Inputs, names: tuple[str, ...]) -> str | None:
    """The first of these names that is among the inputs, with a real value."""
    return next((name for name in names if isinstance(inputs.get(name), Fraction)), None)


def _rescaled(name: str, held: str, unit: str) -> _Converter:
    """For a column that is read as the input ``name``, but holds the scale ``held`` in this ``unit``."""
    size = units.size(unit, held)
    power = Fraction(units.DIMENSIONS[name], units.DIMENSIONS[held])

    def changed(inputs: Inputs) -> Inputs:
        if not isinstance(inputs.get(name), Fraction):
            raise InputError(f"--holds is about {name}, and there is no real one")
        x = inputs[name] * size
        return {name: x**power.numerator if power.denominator == 1 else rational(mp.sqrt(mp.mpf(x)))}

    return _at(changed)


def _converter(text: str) -> _Converter | None:
    """What the text of a ``--holds`` asks for; None if it has none of the forms."""
    if text == "value=-value":
        return _times(lambda *_: -1)
    if text == "value=coupling^nu":
        return _plain_coupling
    if unit := re.fullmatch(r"value=value\[(.+)\]", text):
        return _times(lambda quantity, _: 1 / mp.mpf(units.size(unit[1], quantity)))
    if factor := _FACTOR.fullmatch(text):
        return _times(lambda _, inputs: _written_factor(factor, inputs))
    if text == "L=2L":
        return _at(lambda inputs: _stretched(inputs, Fraction(1, 2)))
    if text == "L=L/2":
        return _at(lambda inputs: _stretched(inputs, Fraction(2)))
    scale = _OTHER_SCALE.fullmatch(text)
    if scale and scale["name"] in units.DIMENSIONS and scale["held"] in units.DIMENSIONS:
        return _rescaled(scale["name"], scale["held"], scale["unit"] or "")
    return None


def _shift(text: str) -> Callable[[Inputs], Fraction] | None:
    """The `Conversion.shift` that the text of a ``--holds`` states; None if it states none."""
    if text == "L=L_W":
        return _from_lambert
    match = re.fullmatch(rf"L=L([+-]{_NUMBER})", text)
    return (lambda _: -rational(match[1])) if match else None


def read_conversion(text: str) -> Conversion:
    """The conversion that the text of one ``--holds`` states."""
    compact = text.replace(" ", "")
    if faults := read_fault(compact):
        return Conversion(text, lambda ours: ours, faults)
    if shift := _shift(compact):
        return Conversion(text, _at(lambda inputs: _shifted(inputs, shift(inputs))), shift=shift)
    converter = _converter(compact)
    if converter is None:
        raise InputError(f"--holds must be like {_FORMS}, not {quoted(text)}")
    return Conversion(text, converter)
