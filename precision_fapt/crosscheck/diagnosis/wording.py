"""A fitted number in the terms of the code's author, where that is shorter than its decimals."""

from collections.abc import Iterator
from fractions import Fraction

from precision_fapt.crosscheck.diagnosis import evidence
from precision_fapt.numerics.engines import unrecorded, working
from precision_fapt.numerics.exact import spell
from precision_fapt.numerics.guards import ROUGH
from precision_fapt.physics.qcd.coefficients import BETA, b0

#: A shorter decimal could be near any of the named numbers by chance, and must equal one.
_TELLING_DIGITS = 4
#: A number that is further from ours than this share is not called ours rounded.
_ROUNDED = Fraction(1, 20)
_MULTIPLES = {
    "half of ours": Fraction(1, 2),
    "twice ours": Fraction(2),
    "a quarter of ours": Fraction(1, 4),
    "four times ours": Fraction(4),
    "ours with the other sign": Fraction(-1),
}
_FLAVOURS = {3: "three", 4: "four", 5: "five", 6: "six"}

#: Words, and the number that they stand for.
Named = tuple[str, Fraction]


def _digits(value: Fraction) -> int:
    return evidence.length(float(value), 0)


def _stands_for(decimal: Fraction, number: Fraction) -> bool:
    """Whether a decimal is this number, to its last place."""
    digits = _digits(decimal)
    is_near = abs(decimal - number) <= evidence.last_place(float(decimal), digits)
    return decimal == number or (is_near and digits >= _TELLING_DIGITS)


def _as_fraction(value: Fraction, unit: Fraction = Fraction(1)) -> Fraction | None:
    """The value in this unit as a fraction that takes at least two digits fewer to write, if there is one."""
    for most in (1, 10, 100, 1000):
        simple = (value / unit).limit_denominator(most)
        written = len(str(abs(simple.numerator))) + (len(str(simple.denominator)) if most > 1 else 0)
        if written <= _digits(value) - 2 and _stands_for(value, simple * unit):
            return simple
    return None


def ms_bar_coefficients(nf: int, loops: int) -> tuple[Fraction, ...]:
    """c_1, c_2, …: exact up to three loops, and beyond that to the digits of a double."""
    with unrecorded(), working("flint", ROUGH) as ar:
        b = [BETA[k].rational(nf) if k < 3 else BETA[k].at(ar, nf) for k in range(1, loops)]
    return tuple(
        b_k / b0(nf) ** (k + 1)
        if isinstance(b_k, Fraction)
        else evidence.rounded(float(b_k) / b0(nf) ** (k + 1), 16)
        for k, b_k in enumerate(b, 1)
    )


def _slips_in_beta(value: Fraction, k: int, nf: int) -> Iterator[Named]:
    """What c_k would be after the usual slips; and the b_k of this value, if that is a short number."""
    unit = 1 / b0(nf) ** (k + 1)
    for other, word in _FLAVOURS.items():
        c_k = ms_bar_coefficients(other, k + 1)[-1]
        yield f"that of {word} flavours", c_k
        yield f"as if b{k} were that of {word} flavours", c_k * b0(other) ** (k + 1) * unit
    if b_k := _as_fraction(value, unit):
        yield f"as if b{k} were {b_k}", b_k * unit


def in_their_terms(value: Fraction, ours: Fraction, of_beta: tuple[int, int] | None = None) -> str:
    """A fitted decimal, and what it stands for if that can be told. ``of_beta`` is the k and the n_f of a c_k."""
    if not value:
        return "0"
    named: list[Named] = [(words, ours * factor) for words, factor in _MULTIPLES.items()]
    if of_beta:
        named += _slips_in_beta(value, *of_beta)
    if simple := _as_fraction(value):
        named.append((f"which is {simple}", simple))
    meaning = next((words for words, number in named if number != ours and _stands_for(value, number)), None)
    is_close = 0 < abs(value - ours) <= _ROUNDED * abs(ours)
    if meaning is None and is_close and evidence.rounded(float(ours), _digits(value)) == value:
        meaning = "which is ours rounded"
    return f"{spell(value)}, {meaning}" if meaning else spell(value)
