"""Numbers as Fortran, Mathematica, Maple, Python, Julia and spreadsheets print them. Every digit is kept."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_DPS, rational

#: How a unit is spelled, and how its absence is. What it is worth is not known here.
UNIT = r"\(?(?:[kKmMgGtT]e[vV]|[KMGT]EV|eV)(?:/c)?\)?(?:\s*(?:\^|\*\*)?\(?[2²]\)?)?(?:/c\^?[24])?"
NO_UNIT = ("", "-", "--", "---", "—", "1", "none", "dimensionless", "unitless")

_REAL = re.compile(
    r"""(?P<sign>[+-]?)(?P<whole>\d*+)(?:(?P<point>[.,])(?P<decimals>\d*+))?
    (?:(?P<ticks>``?)(?P<mark>-?\d{0,6})(?:\.\d*)?)?            # Mathematica's precision or accuracy
    (?:(?:[edq]|(?P<single>f)|\*\^|[*×x]10\^)\(?(?P<exponent>[+-]?\d+)\)?
      |(?P<bare>[+-]\d{3,4}))?                                  # Fortran drops the E before three digits
    (?:_\w+)?                                                   # a Fortran kind
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_RATIO = re.compile(r"[+-]?\d+//?\d+", re.ASCII)
_COMPLEX = re.compile(r"\(?(?P<real>.*?[^eEdDf^(`])?(?P<imag>(?(real)[+-]).+?)\*?(?:im|[IiJj])\)?")
_PAIR = re.compile(r"\( *(?P<real>[^, ]++) *, *(?P<imag>[^, ]+) *\)")
_MAPLE_FLOAT = re.compile(r"\b[SH]?Float\(\s*([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(?:,\s*([+-]?\d+)\s*)?\)")
_NOT_FINITE = re.compile(
    r"""[+-]?(?:[qs]?nan[qs]?(?:\(\w*\))?|inf|infinity|∞|indeterminate|complexinfinity|undefined|\*+|\#.*|1\.\#\w+
    |null|none|n/?a|\$failed|\$aborted|h?float\([+-]?(?:undefined|infinity)\)
    |[a-z$][\w`]*\[.*\]|)""",
    re.VERBOSE | re.IGNORECASE,
)
#: No cell of more characters is a number.
_LONGEST = 10 * MAX_DPS
_MACHINE_DIGITS, _SINGLE_BITS = 16, 24
_TRAILING_UNIT = re.compile(rf"(?<=[\d.)\]]) *({UNIT})$")
#: Most cells are no more than this, and are read at once.
_PLAIN = re.compile(r"([+-]?\d{1,400})\.(\d{0,400})(?:[eE]([+-]?\d{1,3}))?", re.ASCII)
_NUMBER = r"(?:\d++\.?\d*+|\.\d++)(?:[eEf][+-]?\d+)?"
_WRAPPER = re.compile(
    r"""\b(?:(?:np|numpy|mp)\.)?(?:(?:float|int|complex|Float)\d+|c?longdouble|mpf|Decimal|BigFloat)
    \(\s*['"]?([^()'"]*|\([^()]*\))['"]?\s*\)|\bbig"([^"]*)"
    """,
    re.VERBOSE,
)
_SINGLE = re.compile(r"\b(?:(?:np|numpy)\.float32|Float32)\(([-+]?[\d.]+)(?:e([-+]?\d+))?\)")
_MPC = re.compile(r"\b(?:mp\.)?mpc\((?:real=)?'?([^',()]*)'?,\s*(?:imag=)?'?([^',()]*)'?\)")
_FRACTION = re.compile(r"\bFraction\((-?\d+),\s*(\d+)\)")
_SPACED_COMPLEX = re.compile(rf"(?<=[\d.]) *([+-]) *(?=-?{_NUMBER} ?\*? ?(?:im|[ijI])\b)")
_PLUS_MINUS = re.compile(r"(?<=[\d.]) *(?:±|\+/?-(?= )|\+/-) *(?=[\d.])")
_EXPONENT = r"(?P<power>(?:[eEdD]|\*\^|[*×x]10\^)\(?[+-]?\d+\)?)?"
_LAST_DIGITS = re.compile(
    rf"(?P<value>[+-]?\d*+[.,]?\d*+)(?P<errors>(?:\(\d{{1,99}}(?:\.\d{{1,99}})?\))+){_EXPONENT}"
)
_INTERVAL = re.compile(
    rf"[(\[](?P<value>[^±]+)±(?P<error>[^±)\]]+)[)\]]{_EXPONENT}|(?P<x>[^±]+)±(?P<dx>[^±]+)"
)


class Numeral(NamedTuple):
    """A printed number, with how finely it was printed."""

    value: Fraction
    #: Its significant digits, and the power of ten of the last one. A ratio has none.
    digits: int = 0
    place: int | None = None
    #: The decimal mark that it used, if any.
    mark: str = ""
    imag: Fraction = Fraction(0)
    #: The absolute error that is stated with it.
    error: Fraction | None = None
    #: The unit in its cell, and the bits of its type if that is known to be narrower than a double.
    unit: str = ""
    bits: int = 0


def simplified(text: str) -> str:
    """Each number in a line as one word without a comma: ``Float(123,-5)``, ``mpf('1.5')``, ``1 - 2im``, ``1 ± 2``."""
    if "(" in text or "big" in text:
        text = _MAPLE_FLOAT.sub(lambda match: match[1] + (f"e{match[2]}" if match[2] else ""), text)
        text = _SINGLE.sub(lambda match: f"{match[1]}f{match[2] or 0}", text)
        text = _MPC.sub(lambda match: f"{match[1]}{'' if match[2].startswith('-') else '+'}{match[2]}j", text)
        text = _WRAPPER.sub(lambda match: match[1] or match[2] or "", _FRACTION.sub(r"\1/\2", text))
    return _PLUS_MINUS.sub("±", _SPACED_COMPLEX.sub(r"\1", text))


def _real(text: str) -> Numeral | None:
    match = _REAL.fullmatch(text)
    if match is None:
        return Numeral(rational(text.replace("//", "/"), "a number")) if _RATIO.fullmatch(text) else None
    decimals = match["decimals"] or ""
    figures = match["whole"] + decimals
    if not figures or (match["bare"] and not decimals):
        return None
    exponent = match["exponent"] or match["bare"] or "0"
    value = rational(f"{match['sign']}{match['whole']}.{decimals}e{exponent}", "a number")
    # Decimal, unlike int, takes an exponent that is padded to thousands of digits.
    digits, place = len(figures.lstrip("0")), int(Decimal(exponent)) - len(decimals)
    if match["ticks"]:
        stated = int(match["mark"]) if match["mark"].strip("-") else _MACHINE_DIGITS
        stated = max(stated + digits + place if match["ticks"] == "``" else stated, 1)
        digits, place = stated, place + digits - stated
    return Numeral(value, digits, place, match["point"] or "", bits=_SINGLE_BITS if match["single"] else 0)


def _with_error(text: str) -> Numeral | None:
    """``0.6894(2)`` or ``0.6894±0.0002``. Several errors in brackets are added."""
    if (match := _LAST_DIGITS.fullmatch(text)) and (value := _real(match["value"] + (match["power"] or ""))):
        assert value.place is not None
        decimals = len(re.split(r"[.,]|$", match["value"])[1])
        errors = re.findall(r"[\d.]+", match["errors"])
        # With a point, as in 12.3(1.2), an error is in the units of the value and not of its last digit.
        units = sum(Fraction(error) * (10**decimals if "." in error else 1) for error in errors)
        return value._replace(error=units * Fraction(10) ** value.place)
    if match := _INTERVAL.fullmatch(text):
        value, error = (
            _real((match[a] or match[b]) + (match["power"] or ""))
            for a, b in (("value", "x"), ("error", "dx"))
        )
        if value and error:
            return value._replace(error=abs(error.value))
    return None


def numeral(text: str) -> Numeral | None:
    """The number in a cell, or None if there is none."""
    if match := _PLAIN.fullmatch(text):
        whole, decimals, exponent = match.groups()
        figures, place = int(whole + decimals), int(exponent or 0) - len(decimals)
        value = Fraction(figures, 10**-place) if place < 0 else Fraction(figures * 10**place)
        return Numeral(value, len((whole + decimals).lstrip("+-0")), place, ".")
    if len(text) > _LONGEST:
        return None
    text = simplified(text.strip().strip("'"))
    if (real := _real(text)) is not None:
        return real
    if unit := _TRAILING_UNIT.search(text):
        number = numeral(text[: unit.start()]) if text.lower().count("ev") == 1 else None
        return number and number._replace(unit=unit[1])
    compact = re.sub(r" ?([-+*×/IiJj±(]) ?", r"\1", " ".join(text.split())).replace("+-", "-")
    if (real := _real(compact) or _with_error(compact)) is not None:
        return real
    # No more signs than two parts with their exponents have, since each is tried as the one between them.
    if compact.count("+") + compact.count("-") < 7 and (
        match := _PAIR.fullmatch(compact) or _COMPLEX.fullmatch(compact)
    ):
        real, imag = _real(match["real"] or "0"), _real(match["imag"])
        if real is not None and imag is not None:
            return (real if real.value or not imag.value else imag)._replace(
                value=real.value, imag=imag.value
            )
    return None


def is_not_finite(text: str) -> bool:
    """Whether a cell is some code's way of having no number: NaN, ∞, asterisks, an unevaluated call, nothing."""
    return _NOT_FINITE.fullmatch(text.strip()) is not None


def is_numeral(text: str) -> bool:
    """Whether a cell is written as a number, in range or not."""
    try:
        return numeral(text) is not None
    except InputError:
        return True
