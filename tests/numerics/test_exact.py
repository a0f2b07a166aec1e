from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from precision_fapt import InputError
from precision_fapt.numerics.exact import Span, gaussian, integer, rational, spell


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        ("0.1", Fraction(1, 10)),
        (" -24/23 ", Fraction(-24, 23)),
        ("−1e-25", Fraction(-1, 10**25)),
        (Decimal("0.1"), Fraction(1, 10)),
        (0.1, Fraction(3602879701896397, 2**55)),
        (numpy.float32(0.1), Fraction(13421773, 2**27)),
        (numpy.int64(2**62 + 1), Fraction(2**62 + 1)),
        (mp.fadd(1, mp.ldexp(1, -300), exact=True), 1 + Fraction(1, 2**300)),
    ],
)
def test_inputs_are_exact(given, exact):
    assert rational(given) == exact


@pytest.mark.parametrize(
    "bad",
    [
        "",
        "abc",
        "nan",
        "1/0",
        "1/2/3",
        "1e100001",
        "1e" + "9" * 30,
        "1_0",
        float("inf"),
        mp.nan,
        mp.ldexp(1, 10**9),
        True,
        None,
        1j,
        mp.pi,
        mp.mpc(1, 1),
    ],
)
def test_what_is_no_exact_real_number_is_refused(bad):
    with pytest.raises(InputError):
        rational(bad)


@pytest.mark.parametrize(
    ("text", "parts"),
    [("3-1.5i", (3, -1.5)), ("-j", (0, -1)), ("1e-3i", (0, "1e-3")), ("(1/3+2e+1j)", ("1/3", 20))],
)
def test_complex_text(text, parts):
    assert gaussian(text) == tuple(map(Fraction, parts))


@given(st.fractions(), st.integers(-6000, 6000))
def test_spelling_reads_back(number, exponent):
    number *= Fraction(10) ** exponent
    assert rational(spell(number)) == number


def test_a_range_is_exact():
    assert list(Span("0:1:4", "L")) == [0, Fraction(1, 3), Fraction(2, 3), 1]


@pytest.mark.parametrize("bad", [0, 6, "2.5", "x", True])
def test_whole_numbers_keep_their_range(bad):
    with pytest.raises(InputError, match="from 1 to 5"):
        integer(bad, "loops", 1, 5)
