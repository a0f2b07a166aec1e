"""Our headings in ASCII, which a program can skip whatever its locale."""

import re
import unicodedata

_SPELLED = {
    "𝒜": "calA",
    "𝔄": "frakA",
    "∫": "int",
    "∮": "oint",
    "√": "sqrt ",
    "∞": "inf",
    "…": "...",
    "→": "->",
    "−": "-",
    "–": "-",
    "±": "+-",
    "×": "*",
    "·": "*",
    "≤": "<=",
    "≥": ">=",
    "Σ": "Sum",
    "\N{COMBINING MACRON}": "bar",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "hat",
    "\N{COMBINING TILDE}": "~",
}
#: Where a Greek letter touches a letter, their names need a space between them.
_BESIDE_GREEK = re.compile(r"(?<=[Α-ω])(?=[A-Za-zΑ-ω])|(?<=[A-Za-z])(?=[Α-ω])")
_EXPONENT = re.compile("⁻?[⁰¹²³⁴-⁹]+")


def _spelled(character: str) -> str:
    if character.isascii():
        return character
    if character in _SPELLED:
        return _SPELLED[character]
    name = unicodedata.name(character, "?").replace("LAMDA", "LAMBDA")
    last_word = name.split()[-1].lower()
    if name.startswith("GREEK"):
        return last_word.capitalize() if character.isupper() else last_word
    plain = unicodedata.normalize("NFKD", character)
    return f"<{name.lower()}>" if plain == character else in_ascii(plain)


def in_ascii(text: str) -> str:
    """The text with each symbol spelled out.

    >>> in_ascii("L = ln(Q²/Λ²), β_f = b0/4π")
    'L = ln(Q^2/Lambda^2), beta_f = b0/4pi'
    """
    spaced = _BESIDE_GREEK.sub(" ", _EXPONENT.sub(r"^\g<0>", text))
    return "".join(map(_spelled, spaced))
