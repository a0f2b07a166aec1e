import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from precision_fapt import PrecisionError
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.exact import rational
from precision_fapt.numerics.precision import Formula, to_digits
from precision_fapt.numerics.value import Value


def test_guard_digits_follow_the_cancellation(digits):
    found = to_digits(Formula(lambda ar: Estimate.of(ar, 1 + Fraction(1, 10**200)) - 1), 20)
    assert digits(found.value, "1e-200") > 20


@pytest.mark.parametrize("nothing", [lambda ar: Estimate.of(ar, ar.pi) - ar.pi, lambda ar: ar.pi - ar.pi])
def test_zero_is_believed_only_where_an_exact_rule_says_so(nothing):
    with pytest.raises(PrecisionError, match="reached 0"):
        to_digits(Formula(nothing), 20)
    assert to_digits(Formula(nothing, is_zero=lambda k: True), 20) == Value(0, 0)


def test_an_exponent_too_long_for_a_double_leaves_the_error_a_bound():
    def tiny(ar):
        return Estimate.of(ar, ar.exp(-ar.real(Fraction(10**18, 3))), 64)

    rough, sharp = (to_digits(Formula(tiny), dps) for dps in (5, 2000))
    assert (rough - sharp).is_zero and not rough.is_zero


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
def test_a_nan_is_never_returned(engine):
    with pytest.raises(PrecisionError, match="not finite"):
        to_digits(Formula(lambda ar: ar.from_mpmath(mp.nan)), 20, engine)


def test_a_value_is_not_rounded_by_pickling():
    value = to_digits(Formula(lambda ar: Estimate.of(ar, ar.pi)), 100)
    assert pickle.loads(pickle.dumps(value)) == value


@given(st.integers(-(10**60), 10**60), st.integers(-900, 900), st.integers(0, 260), st.integers(1, 70))
def test_printed_digits_are_right_and_their_error_is_a_bound(mantissa, exponent, depth, dps):
    with mp.workprec(300):
        value = Value(mp.ldexp(mantissa, exponent), mp.ldexp(1, exponent + 200 - depth))
    text, error = value.printed(dps)
    assert abs(rational(text) - rational(value.value)) + rational(value.error) <= rational(error)
    if text != "0":
        shown = len(text.partition("e")[0].replace("-", "").replace(".", "").lstrip("0"))
        assert shown <= dps
        assert rational(error) <= abs(rational(text)) * Fraction(10) ** (1 - shown)
