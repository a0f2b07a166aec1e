"""The user's code, and the arithmetic that it works in, which a few calls show."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

from mpmath import mp

from precision_fapt.crosscheck.hunting.answers import Answer
from precision_fapt.crosscheck.hunting.function_files import FunctionFile, function_in_file
from precision_fapt.crosscheck.hunting.functions import ProgramWithPrecision, function_with_options
from precision_fapt.crosscheck.hunting.points import for_a_function, for_a_program
from precision_fapt.crosscheck.hunting.programs import command_line, placeholders
from precision_fapt.crosscheck.tables.numerals import Numeral
from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import rational

from .measuring import DOUBLE_BITS, Code, Reference, Trial, bits_for, digits_of

_SINGLE_BITS = 24
#: C's long double and Fortran's real(10), on x86.
_LONG_BITS = 64
#: The binary types that a program may work in.
_TYPES = {_SINGLE_BITS: "single precision", DOUBLE_BITS: "doubles", _LONG_BITS: "long doubles"}
#: A program's numbers are of a type if they would look so by chance less often than this.
_BY_CHANCE = 1e-3
#: Where a code is asked first: far from any cancellation, and in the branches that it may have for small L.
_PROBES = [Fraction(text) for text in ("2.71371", "1.63193", "-1.31729", "0.0517131", "-0.000313719")]


class OwnCode(NamedTuple):
    """A code that is ready to be measured."""

    name: str
    call: Code
    #: The precisions that it runs at, from low to high.
    precisions: list[int]
    #: Whether it works at any precision that it is given.
    is_mpmath: bool
    #: How it is run, as the end of a sentence about it.
    how: str
    #: How it writes a number that has more digits than a double.
    long_number: str = 'mpf("{}")'


def _exact(option: Any) -> object:
    """An option for a Python function, with its fractions kept until the precision is known."""
    if isinstance(option, tuple):
        return list(option)
    return option if isinstance(option, Fraction) else for_a_function(option)


def _offered(inputs: Mapping[str, Any]) -> dict[str, object]:
    return {name: _exact(value) for name, value in inputs.items()}


def _at_working_precision(function: ProgramWithPrecision) -> Code:
    return lambda L, bits: function({"L": L}, bits)


def mpmath_code(function: Callable[..., object], inputs: Mapping[str, Any]) -> Code:
    """A function that is known to be written with mpmath."""
    return _at_working_precision(function_with_options(function, _offered(inputs)))


def _mantissa_bits(x: Fraction) -> int:
    """The bits of a binary number, without the zeros at its end."""
    return len(f"{abs(x.numerator):b}".rstrip("0"))


def _probed(code: Code, reference: Reference, bits: int) -> list[Answer]:
    """The answers at the first few points that are numbers."""
    return [m.answer for m in Trial(code, reference).measure(_PROBES, bits) if m.answer.value]


def _function(
    name: str, function: ProgramWithPrecision, reference: Reference, precisions: list[int]
) -> OwnCode:
    """A function is written with mpmath if it makes an mpf of a double, or if it takes nothing but an mpf."""

    def as_it_is(L: Fraction, _: int) -> Answer:
        return function({"L": L})

    with_mpmath = _at_working_precision(function)
    answers = _probed(as_it_is, reference, DOUBLE_BITS)
    answers = answers or _probed(with_mpmath, reference, DOUBLE_BITS)
    if not answers:
        return OwnCode(
            name, as_it_is, [DOUBLE_BITS], False, "gives no number at the first points, and gets doubles"
        )
    if any(answer.is_mpmath for answer in answers):
        how = "is written with mpmath, and runs at each working precision"
        return OwnCode(name, with_mpmath, sorted(precisions), True, how)
    lengths = [_mantissa_bits(answer.value.real) for answer in answers if answer.value]
    # A constant such as 0.5 is short in any arithmetic.
    if _SINGLE_BITS / 2 < max(lengths, default=0) <= _SINGLE_BITS:
        return OwnCode(name, as_it_is, [_SINGLE_BITS], False, "returns single precision, and runs as it is")
    return OwnCode(name, as_it_is, [DOUBLE_BITS], False, "gets doubles, returns no mpf, and runs as it is")


def check_placeholders(command: str, quantity: str, inputs: Mapping[str, Any]) -> None:
    """Refuse a command line that does not ask for L, or that asks for an input which there is not."""
    names = placeholders(command)
    if "L" not in names:
        raise InputError('--run has no {L} for the point, as in "./mine {L}"')
    for name in names:
        if name != "L" and name not in inputs:
            raise InputError(f"--run has {{{name}}}, but {quantity} has no value for it here")


def _are_of_type(numbers: Sequence[Numeral], bits: int) -> bool:
    """Whether these printed numbers are binary ones of so many bits, and have the digits to show it."""
    chance = Fraction(1)
    for number in numbers:
        if number.place is None or not number.value:
            continue
        last_digit = Fraction(10) ** number.place
        nearest = mp.mpf(number.value, prec=bits)
        if abs(rational(nearest) - number.value) > last_digit / 2:
            return False
        last_bit = Fraction(2) ** (mp.frexp(nearest)[1] - bits)
        chance *= min(last_digit / last_bit, 1)
    return chance < _BY_CHANCE


def _bits_of_program(call: Code, reference: Reference) -> int:
    """The bits of the type that its numbers show. If they show none, a double's, unless more digits are right."""
    printed = [answer.printed for answer in _probed(call, reference, DOUBLE_BITS) if answer.printed]
    if shown := [bits for bits in _TYPES if _are_of_type(printed, bits)]:
        return shown[0]
    bits = bits_for(max((number.digits for number in printed), default=0))
    beyond_a_double = digits_of(DOUBLE_BITS) + 1.5
    if digits_of(bits) <= beyond_a_double:
        return DOUBLE_BITS
    if sum(m.kept > beyond_a_double for m in Trial(call, reference).measure(_PROBES, bits)) < 2:
        return DOUBLE_BITS
    # A long double is printed with up to 21 digits.
    return _LONG_BITS if bits <= bits_for(21) else bits


def _program(command: str, inputs: Mapping[str, Any], reference: Reference, timeout: float) -> OwnCode:
    """A command line as a code, in the arithmetic that its first answers show."""
    program = command_line(command, timeout)
    options = {name: for_a_program(value) for name, value in inputs.items()}

    def call(L: Fraction, _: int) -> Answer:
        return program({**options, "L": for_a_program(L)})

    bits = _bits_of_program(call, reference)
    arithmetic = f"in {_TYPES[bits]}" if bits in _TYPES else "with the digits that it prints"
    code = OwnCode(command, call, [bits], False, f"runs as it is, and is taken to work {arithmetic}")
    return code._replace(long_number="{}L") if bits == _LONG_BITS else code


@contextmanager
def opened(
    function: Callable[..., object] | FunctionFile | None,
    command: str | None,
    reference: Reference,
    inputs: Mapping[str, Any],
    precisions: list[int],
    timeout: float,
) -> Iterator[OwnCode]:
    """The function, or else the program. Each is handed those of the ``inputs`` that it asks for."""
    if isinstance(function, FunctionFile):
        with function_in_file(function, _offered(inputs), timeout) as in_file:
            yield _function(":".join(function), in_file, reference, precisions)
    elif function is not None:
        name = getattr(function, "__name__", "the function")
        in_process = function_with_options(function, _offered(inputs), timeout)
        # The caller gets its precision back, whatever the function sets.
        with mp.workprec(mp.prec):
            yield _function(name, in_process, reference, precisions)
    else:
        yield _program(command or "", inputs, reference, timeout)
