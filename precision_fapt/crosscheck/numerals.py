"""Numbers as Fortran, Mathematica, Maple, C and spreadsheets print them. Every digit is kept."""

import re
from fractions import Fraction
from typing import NamedTuple

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import rational

_REAL = re.compile(
    r"""(?P<sign>[+-]?)(?P<whole>\d*)(?:(?P<point>[.,])(?P<decimals>\d*))?
    (?:(?P<ticks>``?)(?P<mark>-?\d{0,6})(?:\.\d*)?)?            # Mathematica's precision or accuracy
    (?:(?:[edq]|\*\^|[*×x]10\^)\(?(?P<exponent>[+-]?\d+)\)?
      |(?P<bare>[+-]\d{3,4}))?                                  # Fortran drops the E before three digits
    (?:_\w+)?                                                   # a Fortran kind
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_RATIO = re.compile(r"[+-]?\d+/\d+", re.ASCII)
_COMPLEX = re.compile(r"\(?(?P<real>.*?[^eEdD^(`])(?P<imag>[+-].+?)\*?[IiJj]\)?")
_PAIR = re.compile(r"\( *(?P<real>[^,]+?) *, *(?P<imag>[^,]+?) *\)")
_MAPLE_FLOAT = re.compile(r"\b[SH]?Float\(\s*([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(?:,\s*([+-]?\d+)\s*)?\)")
_NOT_FINITE = re.compile(
    r"""[+-]?(?:[qs]?nan[qs]?(?:\(\w*\))?|inf|infinity|∞|indeterminate|complexinfinity|undefined|\*+|\#.*|1\.\#\w+
    |null|none|n/?a|\$failed|\$aborted|h?float\([+-]?(?:undefined|infinity)\)
    |[a-z$][\w`]*\[.*\]|)""",
    re.VERBOSE | re.IGNORECASE,
)
_MACHINE_DIGITS = 16


class Numeral(NamedTuple):
    """A printed number, with how finely it was printed."""

    value: Fraction
    #: Its significant digits, and the power of ten of the last one. A ratio has none.
    digits: int = 0
    place: int | None = None
    #: The decimal mark that it used, if any.
    mark: str = ""
    imag: Fraction = Fraction(0)


def without_maple_floats(text: str) -> str:
    """``Float(123,-5)`` as ``123e-5``, before its comma is taken for a separator."""
    if "Float(" not in text:
        return text
    return _MAPLE_FLOAT.sub(lambda match: match[1] + (f"e{match[2]}" if match[2] else ""), text)


def _real(text: str) -> Numeral | None:
    match = _REAL.fullmatch(text)
    if match is None:
        return Numeral(rational(text, "a number")) if _RATIO.fullmatch(text) else None
    decimals = match["decimals"] or ""
    figures = match["whole"] + decimals
    if not figures or (match["bare"] and not decimals):
        return None
    exponent = match["exponent"] or match["bare"] or "0"
    value = rational(f"{match['sign']}{match['whole']}.{decimals}e{exponent}", "a number")
    digits, place = len(figures.lstrip("0")), int(exponent) - len(decimals)
    if match["ticks"]:
        stated = int(match["mark"]) if match["mark"].strip("-") else _MACHINE_DIGITS
        stated = max(stated + (digits + place) * (match["ticks"] == "``"), 1)
        digits, place = stated, place + digits - stated
    return Numeral(value, digits, place, match["point"] or "")


def numeral(text: str) -> Numeral | None:
    """The number in a cell, or None if there is none."""
    text = without_maple_floats(text.strip().lstrip("'"))
    if (real := _real(text)) is not None:
        return real
    compact = re.sub(r"\s*([-+*×/IiJj])\s*", r"\1", text)
    if (real := _real(compact)) is not None:
        return real
    if len(compact) < 100_000 and (match := _PAIR.fullmatch(compact) or _COMPLEX.fullmatch(compact)):
        real, imag = _real(match["real"]), _real(match["imag"])
        if real is not None and imag is not None:
            return real._replace(imag=imag.value)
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
