"""What the heading of a column says: an input, a value or an error, with its unit and the parameters that it sets."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from precision_fapt.crosscheck.tables.numerals import UNIT
from precision_fapt.quantities.options.parameters import OPTIONS


class Heading(NamedTuple):
    """``name`` is a parameter, "value", "error", "relative error" or "quantity"; None if it is unknown."""

    name: str | None
    unit: str = ""
    imaginary: bool = False
    #: As ``A2`` sets ν, and ``NLO`` the loop order.
    settings: Mapping[str, str] = {}
    #: What the symbol stands for, if it says: a quantity, or "A" for either analytic coupling.
    symbol: str = ""


#: Anything of more characters is a title or a row, and no heading.
_LONGEST = 200
_LATEX = (
    (r"\\(?:math)?(?:cal|scr)\s*\{?\s*A", "𝒜"),
    (r"\\(?:math)?frak\s*\{?\s*A", "𝔄"),
    (r"\\(?:wide)?hat\s*\{?\s*m|m\u0302", "mhat"),
    (r"\\sqrt\s*\{?\s*s|√s|sqrt\(?s\)?", "Q"),
    (r"\\(?:math(?:rm|bf|it)|text(?:rm|bf|it)?|operatorname|rm|bf|it|bar|overline|left|right|si|unit)\b", ""),
    (r"\\[,;:! ]|~", " "),
    (r"[\\${}\"'\u0304]", ""),
)
_LETTERS = str.maketrans(
    {
        "α": "alpha",
        "ν": "nu",
        "Λ": "Lambda",
        "ρ": "rho",
        "μ": "mu",
        "µ": "mu",
        "π": "pi",
        "Γ": "Gamma",
        "σ": "sigma",
        "ξ": "xi",
    }
    | {"δ": "d", "Δ": "d", "²": "2", "ₛ": "s", **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))}
)
_ERRORS = (
    "error",
    "err",
    "errors",
    "sigma",
    "uncertainty",
    "unc",
    "stderr",
    "std",
    "abserr",
    "abserror",
    "±",
    "+/",
)
_NAMES = {
    **{name.lower().replace("_", ""): name for name in (*OPTIONS, "quantity") if name != "f"},
    **dict.fromkeys(("value", "values", "result"), "value"),
    **dict.fromkeys(_ERRORS, "error"),
    **dict.fromkeys(("relerr", "relerror", "relativeerror", "relunc"), "relative error"),
    **dict.fromkeys(("loop", "nloops", "nloop"), "loops"),
    **dict.fromkeys(("mu", "mur", "scale", "qs"), "Q"),
    **dict.fromkeys(("mu2", "mur2", "qsq", "qsquared"), "Q2"),
    **dict.fromkeys(("alpha", "as", "als", "alfas", "alphastrong", "alphasq"), "alpha_s"),
    **dict.fromkeys(("asmz",), "alpha_s_mz"),
    **dict.fromkeys(("lambdaqcd",), "Lambda"),
    **dict.fromkeys(("mhiggs",), "mh"),
    **dict.fromkeys(("lnq2/lambda2", "logq2/lambda2"), "L"),
}
_POWER = r"-?\d+(?:[./]\d+)?"
_SYMBOLS = {
    "A": r"A|a(?=_?\d)",
    "euclidean": r"𝒜|calA|Acal|[Ee]uclidean",
    "minkowski": r"𝔄|frakA|Afrak|U|[Mm]inkowski",
    "rho": "rho",
    "gamma2": "gamma2",
    "gamma3": "gamma3",
    "gamma4": "gamma4",
}
_TAGS = (
    ("nf", r"n_?f_?([3-6])"),
    ("loops", r"([1-5])[-_ ]?l(?:oops?)?|loops?_?([1-5])"),
    ("nu", rf"nu_?({_POWER})"),
)
_ORDERS = {"LO": "1", "NLO": "2", "NNLO": "3", "N2LO": "3", "N3LO": "4", "NNNLO": "4", "N4LO": "5"}
_ASSIGNED = re.compile(
    r"(?<![a-zA-Z])(nu_?1|nu|n_?f|loops?|order|solution|matching|space)\s*=\s*([\w./+-]*\w)", re.I
)
_BRACKET = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]")
_PART = re.compile(
    r"(?:(?P<before>[Rr]e(?:al)?|[Ii]m(?:ag(?:inary)?)?|RE|IM)(?![a-z])[_ ]*[(\[]?(?P<rest>.*?)"
    r"|(?P<first>.+?)[_. ](?P<after>[Rr]e(?:al)?|[Ii]m(?:ag)?))"
)


def plain(text: str) -> str:
    """Without LaTeX's markup, and with Greek letters spelled out."""
    for pattern, replacement in _LATEX:
        text = re.sub(pattern, replacement, text)
    return text.translate(_LETTERS).strip()


def parameter(text: str) -> str | None:
    """What a bare name stands for."""
    key = re.sub(r"[\s_^*\-()]", "", plain(text)).lower()
    return _NAMES.get(key.removesuffix("2") if key.endswith("mz2") else key)


def _without_brackets(text: str) -> tuple[str, str]:
    """The text, and its unit. A bracket that holds arguments, as in ``A(L)``, is none."""
    units = []
    for inside in _BRACKET.findall(text):
        words = [word for word in re.split(r"[,;]", inside) if word.strip()]
        if not all(parameter(word) or re.search(r"=|\b(?:ln|log)\b", word) for word in words):
            units.append(inside.strip().removeprefix("in "))
    text = _BRACKET.sub("", text).strip()
    if match := re.fullmatch(rf"(.+?)(?:\s*/\s*|_|,?\s+(?:in\s+)?)({UNIT}|\w*eV\S*|fm\S*|%)", text):
        text, units = match[1], [*units, match[2]]
    return text, " ".join(units)


def _without_settings(text: str, settings: dict[str, str]) -> str:
    for name, value in _ASSIGNED.findall(text):
        settings[parameter(name) or ""] = re.sub(r"(?<=\d)_.*", "", value)
    text = _ASSIGNED.sub("", text)
    for name, pattern in (*_TAGS, ("loops", f"({'|'.join(_ORDERS)})")):
        if match := re.search(rf"(?<![a-zA-Z\d.])(?:{pattern})(?![a-zA-Z\d])", text, re.IGNORECASE):
            value = match[match.lastindex or 0]
            settings[name] = _ORDERS.get(value.upper(), value)
            text = text.replace(match[0], "", 1)
    return text


@lru_cache(maxsize=1024)
def meaning(heading: str) -> Heading:
    """Read a heading."""
    if len(heading) > _LONGEST:
        return Heading(None)
    text = re.sub(r"^L\s*=\s*l(?:n|og).*", "L", plain(heading))
    if name := parameter(text):
        return Heading(name)
    if (part := _PART.fullmatch(text)) and not _ERROR_OF.fullmatch(text):
        rest = part["first"] or part["rest"] or "value"
        whole = meaning(
            rest[:-1] if rest.count(")") + rest.count("]") > rest.count("(") + rest.count("[") else rest
        )
        return whole._replace(
            name=whole.name or "value", imaginary=(part["before"] or part["after"])[0] in "iI"
        )
    settings: dict[str, str] = {}
    text, unit = _without_brackets(_without_settings(text, settings))
    text = text.strip(" _,;:^-")
    for symbol, pattern in _SYMBOLS.items():
        if match := re.fullmatch(rf"(?:{pattern})(?:[_ ]*(?:nu|n|({_POWER})))?", text):
            return Heading("value", unit, False, settings | ({"nu": match[1]} if match[1] else {}), symbol)
    if parameter(text.removesuffix("/pi")) == "alpha_s" and (settings or text.endswith("/pi")):
        return Heading(
            "value", unit, False, settings | {"norm": "alpha_s/pi" if text.endswith("/pi") else "alpha_s"}
        )
    if settings:
        return Heading("error" if _ERROR_OF.fullmatch(text) else "value", unit, False, settings)
    return Heading(parameter(text) or ("error" if _ERROR_OF.fullmatch(text) else None), unit)


_ERROR_OF = re.compile(
    r"(?:err(?:or)?|sigma|unc)[_ ].+|.+[_ ](?:err(?:or)?|sigma|unc)|(?:[dD]elta|d|err)[_ ]?(?:[A𝒜𝔄U]\S*|value|alpha_?s)"
)
