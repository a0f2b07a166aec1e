import math

import numpy
import pytest
from mpmath import mp

from precision_fapt import InputError
from precision_fapt.testing import assert_agrees


def in_doubles(L):
    return 1 / L - 1 / (math.exp(L) - 1)


def test_the_closed_form_in_doubles_is_caught_at_small_l():
    assert_agrees(in_doubles, "euclidean", {"L": numpy.linspace(0.1, 10, 5)})
    with pytest.raises(AssertionError, match="3 of 5 outside tolerance"):
        assert_agrees(in_doubles, "euclidean", {"L": [1.0, 1e-2, 1e-6, 1e-9, 1e-12]})


@pytest.mark.parametrize("result", [math.nan, math.inf, None])
def test_no_number_is_a_failed_row(result):
    with pytest.raises(AssertionError, match="1 of 1 outside tolerance"):
        assert_agrees(lambda L: result, "euclidean", {"L": [1]})


def test_an_exception_is_a_failed_row():
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        assert_agrees(in_doubles, "euclidean", {"L": "0:2:3"})


def test_an_array_of_no_dimensions_is_a_number():
    assert_agrees(lambda L: numpy.where(L > 0, in_doubles(L), 0), "euclidean", {"L": [1.5]})


def test_the_slip_is_named():
    with pytest.raises(AssertionError, match="Minkowski, not Euclidean"):
        assert_agrees(lambda L: math.atan2(math.pi, L) / math.pi, "euclidean", {"L": "-2:2:4"})


def test_several_axes_and_high_precision():
    with mp.workdps(70):
        grid = {"L": [mp.mpf(1) / 3, mp.mpf(7)], "nu": [2, 3]}
        assert_agrees(lambda L, nu: mp.im(mp.mpc(L, -mp.pi) ** -nu) / mp.pi, "rho", grid, rtol="1e-60")


@pytest.mark.parametrize("grid", [{}, {"L": []}, [1, 2]])
def test_an_empty_grid_is_no_pass(grid):
    with pytest.raises(InputError):
        assert_agrees(in_doubles, "euclidean", grid)
