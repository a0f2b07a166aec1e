"""What the heading of a column says: an input, a value or an error, with its unit and the parameters that it sets."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from precision_fapt.crosscheck.tables.numerals import UNIT
from precision_fapt.errors import InputError
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.table import QUANTITIES


class Heading(NamedTuple):
    """The meaning of a heading."""

    #: An input, "value", "error", "relative error" or "quantity"; None if the heading is not understood.
    name: str | None
    unit: str = ""
    imaginary: bool = False
    #: The inputs that it sets, as ``A2`` sets ν, and ``NLO`` the loop order.
    stated: Mapping[str, str] = {}
    #: What the symbol stands for, if it says: a quantity, or "A" for either analytic coupling.
    symbol: str = ""


#: Anything of more characters is a title or a row, and no heading.
_LONGEST = 200
#: LaTeX's markup, and what replaces it.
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
#: What each name stands for, once it is in lower case and has no spaces, underscores or brackets.
_NAMES = {
    **{name.lower().replace("_", ""): name for name in (*OPTIONS, "quantity") if name != "f"},
    **dict.fromkeys(("value", "values", "result"), "value"),
    **dict.fromkeys(_ERRORS, "error"),
    **dict.fromkeys(("relerr", "relerror", "relativeerror", "relunc"), "relative error"),
    **dict.fromkeys(("loop", "nloops", "nloop"), "loops"),
    **dict.fromkeys(("mu", "mur", "scale", "qs"), "Q"),
    **dict.fromkeys(("mu2", "mur2", "qsq", "qsquared"), "Q2"),
    **dict.fromkeys(("alpha", "as", "als", "alfas", "alphastrong", "alphasq"), "alpha_s"),
    **dict.fromkeys(("lnq2/lambda2", "logq2/lambda2"), "L"),
    "asmz": "alpha_s_mz",
    "lambdaqcd": "Lambda",
    "mhiggs": "mh",
}
_POWER = r"-?\d+(?:[./]\d+)?"
#: The ways to write the symbol of each quantity.
_SYMBOLS = {
    "A": r"A|a(?=_?\d)",
    **{name: record.column_symbols for name, record in QUANTITIES.items() if record.column_symbols},
}
_LOOPS_OF_ORDER = {"LO": "1", "NLO": "2", "NNLO": "3", "N2LO": "3", "N3LO": "4", "NNNLO": "4", "N4LO": "5"}
#: Words that set an input without an equals sign, as nf4, 3-loop, nu_2 and NLO do.
_TAGS = (
    ("nf", r"n_?f_?([3-6])"),
    ("loops", r"([1-5])[-_ ]?l(?:oops?)?|loops?_?([1-5])"),
    ("nu", rf"nu_?({_POWER})"),
    ("loops", f"({'|'.join(_LOOPS_OF_ORDER)})"),
)
_ASSIGNED = re.compile(
    r"(?<![a-zA-Z])(nu_?1|nu|n_?f|loops?|order|solution|matching|space)\s*=\s*([\w./+-]*\w)", re.I
)
_BRACKET = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]")
#: The real or the imaginary part of something, as in Re L, Im(A) and value_im.
_COMPLEX_PART = re.compile(
    r"(?:(?P<before>[Rr]e(?:al)?|[Ii]m(?:ag(?:inary)?)?|RE|IM)(?![a-z])[_ ]*[(\[]?(?P<rest>.*?)"
    r"|(?P<first>.+?)[_. ](?P<after>[Rr]e(?:al)?|[Ii]m(?:ag)?))"
)
#: The error of something, as in err_A, A_unc and dA1.
_ERROR_OF = re.compile(
    r"(?:err(?:or)?|sigma|unc)[_ ].+|.+[_ ](?:err(?:or)?|sigma|unc)"
    r"|(?:[dD]elta|d|err)[_ ]?(?:[A𝒜𝔄U]\S*|value|alpha_?s)"
)


def plain(text: str) -> str:
    """The text without LaTeX's markup, and with Greek letters spelled out."""
    for pattern, replacement in _LATEX:
        text = re.sub(pattern, replacement, text)
    return text.translate(_LETTERS).strip()


def parameter(text: str) -> str | None:
    """The `Heading.name` that a bare word stands for, as "Q" for mu_R; None if it is not known."""
    key = re.sub(r"[\s_^*\-()]", "", plain(text)).lower()
    return _NAMES.get(key.removesuffix("2") if key.endswith("mz2") else key)


def is_ambiguous(name: str | None) -> bool:
    """Whether it is an option by whose name other codes mean something else, as they may mean β_0 by beta."""
    return name in OPTIONS and OPTIONS[name].name_is_ambiguous


def _split_off_unit(text: str) -> tuple[str, str]:
    """The text without its brackets and its unit, and the unit. The arguments in ``A(L)`` are no unit."""
    units = []
    for inside in _BRACKET.findall(text):
        words = [word for word in re.split(r"[,;]", inside) if word.strip()]
        if not all(parameter(word) or re.search(r"=|\b(?:ln|log)\b", word) for word in words):
            units.append(inside.strip().removeprefix("in "))
    text = _BRACKET.sub("", text).strip()
    if match := re.fullmatch(rf"(.+?)(?:\s*/\s*|_|,?\s+(?:in\s+)?)({UNIT}|\w*eV\S*|fm\S*|%)", text):
        text = match[1]
        units.append(match[2])
    return text, " ".join(units)


def _split_off_inputs(text: str) -> tuple[str, dict[str, str]]:
    """The text without the words that set inputs, such as ``nu=2`` and ``NLO``, and those inputs."""
    stated = {}
    for name, value in _ASSIGNED.findall(text):
        # In nu=2_err the number ends at the underscore.
        stated[parameter(name) or ""] = re.sub(r"(?<=\d)_.*", "", value)
    text = _ASSIGNED.sub("", text)
    for name, pattern in _TAGS:
        if match := re.search(rf"(?<![a-zA-Z\d.])(?:{pattern})(?![a-zA-Z\d])", text, re.IGNORECASE):
            value = match[match.lastindex or 0]
            stated[name] = _LOOPS_OF_ORDER.get(value.upper(), value)
            text = text.replace(match[0], "", 1)
    return text, stated


def _assignment(heading: str) -> dict[str, str]:
    """The input that a heading sets if it is no more than ``name=value``, as `--across` writes it."""
    name, _, text = heading.partition("=")
    if name not in OPTIONS or not OPTIONS[name].scans:
        return {}
    try:
        OPTIONS[name].read(text, name)
    except InputError:
        return {}
    return {name: text}


def _meaning_of_part(part: re.Match[str]) -> Heading:
    """The meaning of a heading that `_COMPLEX_PART` matches."""
    rest = part["first"] or part["rest"] or "value"
    # The pattern takes the bracket that opens Re(A), and leaves the one that closes it.
    if rest.count(")") + rest.count("]") > rest.count("(") + rest.count("["):
        rest = rest[:-1]
    whole = meaning(rest)
    is_imaginary = (part["before"] or part["after"])[0] in "iI"
    return whole._replace(name=whole.name or "value", imaginary=is_imaginary)


# The search for a header asks about the same words for each delimiter, and for each shape of the table.
@lru_cache(maxsize=1024)
def meaning(heading: str) -> Heading:
    """What the heading of a column says."""
    if stated := _assignment(heading):
        return Heading("value", stated=stated)
    if len(heading) > _LONGEST:
        return Heading(None)
    text = re.sub(r"^L\s*=\s*l(?:n|og).*", "L", plain(heading))
    if name := parameter(text):
        return Heading(name)
    part = _COMPLEX_PART.fullmatch(text)
    if part and not _ERROR_OF.fullmatch(text):
        return _meaning_of_part(part)
    text, stated = _split_off_inputs(text)
    text, unit = _split_off_unit(text)
    text = text.strip(" _,;:^-")
    for symbol, pattern in _SYMBOLS.items():
        if match := re.fullmatch(rf"(?:{pattern})(?:[_ ]*(?:nu|n|(?P<nu>{_POWER})))?", text):
            if match["nu"]:
                stated["nu"] = match["nu"]
            return Heading("value", unit, stated=stated, symbol=symbol)
    is_over_pi = text.endswith("/pi")
    if parameter(text.removesuffix("/pi")) == "alpha_s" and (stated or is_over_pi):
        stated["norm"] = "alpha_s/pi" if is_over_pi else "alpha_s"
        return Heading("value", unit, stated=stated)
    is_error = _ERROR_OF.fullmatch(text)
    if stated:
        return Heading("error" if is_error else "value", unit, stated=stated)
    return Heading(parameter(text) or ("error" if is_error else None), unit)
