"""Numbers as Fortran, Mathematica, Maple, Python, Julia and spreadsheets print them. Every digit is kept."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_DPS, rational

#: How a unit of energy or of its square is spelled. What it is worth is not known here.
UNIT = r"\(?(?:[kKmMgGtT]e[vV]|[KMGT]EV|eV)(?:/c)?\)?(?:\s*(?:\^|\*\*)?\(?[2²]\)?)?(?:/c\^?[24])?"
#: The ways to say that there is no unit.
NO_UNIT = ("", "-", "--", "---", "—", "1", "none", "dimensionless", "unitless")

_REAL = re.compile(
    r"""(?P<sign>[+-]?)(?P<whole>\d*+)(?:(?P<point>[.,])(?P<decimals>\d*+))?
    (?:(?P<ticks>``?)(?P<precision>-?\d{0,6})(?:\.\d*)?)?            # Mathematica's precision or accuracy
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
#: The digits of Mathematica's machine numbers, such as 0.5`.
_MACHINE_DIGITS = 16
_SINGLE_BITS = 24
#: The two parts of a complex number and their exponents have no more signs than this.
_MOST_SIGNS = 6
_TRAILING_UNIT = re.compile(rf"(?<=[\d.)\]]) *({UNIT})$")
#: Most cells are no more than this, and are read at once.
_PLAIN = re.compile(r"([+-]?\d{1,400})\.(\d{0,400})(?:[eE]([+-]?\d{1,3}))?", re.ASCII)
_NUMBER = r"(?:\d++\.?\d*+|\.\d++)(?:[eEf][+-]?\d+)?"
#: A number in the name of its type, as in np.float64(0.5), mpf('0.5') and big"0.5".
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
#: 0.6894(2), with errors in units of the last digit.
_LAST_DIGITS = re.compile(
    rf"(?P<value>[+-]?\d*+[.,]?\d*+)(?P<errors>(?:\(\d{{1,99}}(?:\.\d{{1,99}})?\))+){_EXPONENT}"
)
#: (6.894±0.002)e-1, or without brackets 0.6894±0.0002.
_INTERVAL = re.compile(
    rf"[(\[](?P<value>[^±]+)±(?P<error>[^±)\]]+)[)\]]{_EXPONENT}|"
    r"(?P<bare_value>[^±]+)±(?P<bare_error>[^±]+)"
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
    #: The unit in its cell.
    unit: str = ""
    #: The bits of its binary type, if that is known to be narrower than a double.
    bits: int = 0


def simplified(text: str) -> str:
    """A line with each number in it as one word without a comma.

    >>> simplified("Float(123,-5), mpf('1.5'), 1 - 2im, 1 +/- 2")
    '123e-5, 1.5, 1-2im, 1±2'
    """
    if "(" in text or "big" in text:
        text = _MAPLE_FLOAT.sub(lambda match: match[1] + (f"e{match[2]}" if match[2] else ""), text)
        text = _SINGLE.sub(lambda match: f"{match[1]}f{match[2] or 0}", text)
        text = _MPC.sub(lambda match: f"{match[1]}{'' if match[2].startswith('-') else '+'}{match[2]}j", text)
        text = _FRACTION.sub(r"\1/\2", text)
        text = _WRAPPER.sub(lambda match: match[1] or match[2] or "", text)
    text = _SPACED_COMPLEX.sub(r"\1", text)
    return _PLUS_MINUS.sub("±", text)


def _real(text: str) -> Numeral | None:
    """A real number in decimals, or a ratio of whole numbers."""
    match = _REAL.fullmatch(text)
    if match is None:
        return Numeral(rational(text.replace("//", "/"), "a number")) if _RATIO.fullmatch(text) else None
    decimals = match["decimals"] or ""
    figures = match["whole"] + decimals
    if not figures or (match["bare"] and not decimals):
        return None
    exponent = match["exponent"] or match["bare"] or "0"
    value = rational(f"{match['sign']}{match['whole']}.{decimals}e{exponent}", "a number")
    digits = len(figures.lstrip("0"))
    # Decimal, unlike int, takes an exponent that is padded to thousands of digits.
    place = int(Decimal(exponent)) - len(decimals)
    if match["ticks"]:
        # In Mathematica, one tick comes before the number of significant digits, and two before that of decimals.
        before_point = digits + place
        stated = int(match["precision"]) if match["precision"].strip("-") else _MACHINE_DIGITS
        digits = max(stated + before_point if match["ticks"] == "``" else stated, 1)
        place = before_point - digits
    return Numeral(value, digits, place, match["point"] or "", bits=_SINGLE_BITS if match["single"] else 0)


def _with_error_in_brackets(text: str) -> Numeral | None:
    """A number such as ``0.6894(2)``. Several errors in brackets are added."""
    match = _LAST_DIGITS.fullmatch(text)
    value = _real(match["value"] + (match["power"] or "")) if match else None
    if match is None or value is None:
        return None
    assert value.place is not None
    decimals = len(re.split(r"[.,]|$", match["value"])[1])
    errors = re.findall(r"[\d.]+", match["errors"])
    # With a point, as in 12.3(1.2), an error is in the units of the value and not of its last digit.
    in_last_digits = sum(Fraction(error) * (10**decimals if "." in error else 1) for error in errors)
    return value._replace(error=in_last_digits * Fraction(10) ** value.place)


def _with_plus_minus(text: str) -> Numeral | None:
    """A number such as ``0.6894±0.0002``."""
    match = _INTERVAL.fullmatch(text)
    if match is None:
        return None
    power = match["power"] or ""
    value = _real((match["value"] or match["bare_value"]) + power)
    error = _real((match["error"] or match["bare_error"]) + power)
    return value._replace(error=abs(error.value)) if value and error else None


def _complex(text: str) -> Numeral | None:
    """A number such as ``1-2i`` or ``(1,-2)``. Its digits are those of its real part, unless that is zero."""
    # Each sign is tried as the one between the parts, which would take long with very many.
    if text.count("+") + text.count("-") > _MOST_SIGNS:
        return None
    match = _PAIR.fullmatch(text) or _COMPLEX.fullmatch(text)
    if match is None:
        return None
    real, imag = _real(match["real"] or "0"), _real(match["imag"])
    if real is None or imag is None:
        return None
    printed = imag if imag.value and not real.value else real
    return printed._replace(value=real.value, imag=imag.value)


def numeral(text: str) -> Numeral | None:
    """The number in a cell, or None if there is none."""
    if match := _PLAIN.fullmatch(text):
        whole, decimals, exponent = match.groups()
        figures = int(whole + decimals)
        place = int(exponent or 0) - len(decimals)
        value = Fraction(figures, 10**-place) if place < 0 else Fraction(figures * 10**place)
        return Numeral(value, len((whole + decimals).lstrip("+-0")), place, ".")
    if len(text) > _LONGEST:
        return None
    text = simplified(text.strip().strip("'"))
    if real := _real(text):
        return real
    if unit := _TRAILING_UNIT.search(text):
        number = numeral(text[: unit.start()]) if text.lower().count("ev") == 1 else None
        return number._replace(unit=unit[1]) if number else None
    compact = re.sub(r" ?([-+*×/IiJj±(]) ?", r"\1", " ".join(text.split())).replace("+-", "-")
    return (
        _real(compact) or _with_error_in_brackets(compact) or _with_plus_minus(compact) or _complex(compact)
    )


def is_not_finite(text: str) -> bool:
    """Whether a cell is some code's way of having no number: NaN, ∞, asterisks, an unevaluated call, nothing."""
    return _NOT_FINITE.fullmatch(text.strip()) is not None


def is_numeral(text: str) -> bool:
    """Whether a cell is written as a number, in range or not."""
    try:
        return numeral(text) is not None
    except InputError:
        return True
