import cmath
from fractions import Fraction

import pytest
from mpmath import mp

from precision_fapt import PrecisionError
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.estimate import Estimate
from precision_fapt.numerics.interpolation import tabulated_near_zero
from precision_fapt.numerics.mesh import march
from precision_fapt.numerics.precision import Formula, to_digits
from precision_fapt.numerics.quadrature import (
    collect,
    integrate,
    integrate_from_zero,
    integrate_outward,
    nodes,
)

pytestmark = pytest.mark.parametrize("engine", ["mpmath", "flint"])


def pointwise(ar, function):
    return lambda panel: collect(ar, map(function, nodes(ar, panel)))


def check(engine, integral, expected, twice=False):
    found = to_digits(Formula(integral, twice=twice), 30, engine)
    with mp.workdps(90):
        assert abs(found.value - expected()) <= found.error < abs(found.value) * mp.mpf("1e-30")


def test_a_tiny_integral_keeps_its_digits(engine):
    check(
        engine,
        lambda ar: integrate_outward(ar, pointwise(ar, lambda x: ar.exp(-x) / 10**60), 0, 1),
        lambda: mp.mpf("1e-60"),
    )


def test_a_pole_that_was_not_declared_is_found(engine):
    check(
        engine,
        lambda ar: integrate(
            ar, pointwise(ar, lambda x: 1 / ((3 * x - 1) * (3 * x - 1) + ar.real(1) / 10**8)), 0, 1
        ),
        lambda: (mp.atan(20000) + mp.atan(10000)) * 10000 / 3,
    )


def test_a_jump_beside_the_edge_of_a_panel_is_found(engine):
    edge = Fraction(20000001, 10000000)
    check(
        engine,
        lambda ar: integrate(ar, pointwise(ar, lambda x: ar.real(1 + (x > ar.real(edge)))), 0, 8, breaks=[2]),
        lambda: 16 - mp.mpf(edge),
        twice=True,
    )


def test_a_singular_end(engine):
    def gamma(ar):
        return integrate_from_zero(
            ar, lambda ts: collect(ar, (ar.power(t, Fraction(-9, 10)) * ar.exp(-t) for t in ts)), None
        )

    check(engine, gamma, lambda: mp.gamma(mp.mpf("0.1")))


def test_cancellation_is_measured(engine):
    check(
        engine,
        lambda ar: integrate(ar, pointwise(ar, lambda x: x + ar.real(1) / 10**40), -1, 1),
        lambda: mp.mpf("2e-40"),
    )


def test_a_divergent_integral_is_refused(engine):
    with pytest.raises(PrecisionError, match="does not decay"):
        to_digits(
            Formula(lambda ar: integrate_outward(ar, pointwise(ar, lambda x: 1 / x), 1, 1, [0])), 5, engine
        )


@pytest.mark.parametrize(("height", "named"), [(3, 3), (0.01, 0.01), (0.2, 3)])
def test_a_table_near_zero_knows_its_error(engine, height, named):
    with working(engine, 144) as ar:

        def function(t):
            return Estimate.of(ar, 1 / (t * t + ar.real(height) ** 2))

        table = tabulated_near_zero(ar, function, [complex(0, named)])
        for t in map(ar.real, (1e-300, 1e-9, 0.001, 0.3, 0.99, 7)):
            assert ar.mag(table(t).value - function(t).value) <= table(t).error
        # A singularity that was not named costs digits, and that shows.
        assert (table(ar.real(0)).error < function(ar.real(0)).mag - 125) == (height == named)


@pytest.mark.parametrize("pole", [2.3 + 0.01j, -7 + 3j, 30 + 20j])
def test_each_panel_has_nodes_for_the_room_round_it(engine, pole, digits):
    panels = list(march(-40, 1, [pole], 70, [Fraction(1, 3), Fraction(2, 5), 99]))
    assert [panel.lower for panel in panels] == [-40, *(panel.upper for panel in panels[:-1])]
    for lower, upper, rho in panels:
        x = (2 * pole - lower - upper) / (upper - lower)
        assert max(abs(x + sign * cmath.sqrt(x * x - 1)) for sign in (1, -1)) >= rho
    with working(engine, 144) as ar:
        assert len({len(nodes(ar, panel)) for panel in panels}) > 1
        x, y, asked = ar.real(pole.real), ar.real(pole.imag), []
        integrand = pointwise(ar, lambda t: y / ((t - x) ** 2 + y * y))
        found = integrate(ar, lambda panel: asked.append(panel) or integrand(panel), -40, 70, [pole])
    assert asked == list(march(-40, 1, [pole], 70))
    with mp.workdps(60):
        exact = mp.arg(-40 - mp.mpc(pole)) - mp.arg(70 - mp.mpc(pole))
        assert digits(ar.to_mpmath(found.value), -exact) > 40
