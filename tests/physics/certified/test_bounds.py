"""Each bound of docs/certification.md against the true function, and balls so coarse that a missing term shows."""

import cmath
import math
from fractions import Fraction

import pytest
from flint import acb, arb
from hypothesis import assume, given
from hypothesis import strategies as st
from mpmath import mp

import precision_fapt as pf
from precision_fapt.numerics.engines import working
from precision_fapt.numerics.flint_engine import exact_ball
from precision_fapt.physics.analytic.functions import Power
from precision_fapt.physics.analytic.mass_power import MassPower
from precision_fapt.physics.certified import charts, cut, images, regions, series
from precision_fapt.physics.certified.constants import OUTER, beta_in_balls, horner
from precision_fapt.physics.certified.functions import Enclosed, lower_log, moment
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation.families import read_model

runnings = st.builds(Running, st.integers(3, 6), st.integers(2, 5))
powers = st.builds(Power, st.fractions(-3, 7, max_denominator=9), st.fractions(-3, 3, max_denominator=9))
angles = st.floats(0, math.tau)
MODEL = read_model("mixture:1,0.5,2;-0.2,2,1")


def true_u(running, L):
    return 1 / acb(complex(pf.coupling(L, nf=running.nf, loops=running.loops, dps=17, engine="flint")))


def true_value(quantity, g, L):
    inputs = {"nu": g.power.nu, "nu1": g.power.nu1, "nf": g.running.nf, "loops": g.running.loops}
    return pf.evaluate(quantity, L=L, dps=25, engine="flint", **inputs).value


@given(runnings, angles)
def test_the_facts(running, angle):
    with working("flint", 64) as ar:
        beta, u = beta_in_balls(ar, running), acb(cmath.rect(OUTER, angle))
        assert abs(horner(beta.c, 1 / u) - 1) < beta.largest_p(OUTER) - 1 + 1e-9
        rest = sum(r * (1 - root / u).log() for root, r in zip(beta.roots, beta.residues, strict=True))
        assert abs(rest) < beta.h_bound()


@given(runnings, powers, st.sampled_from([None, MODEL]), st.floats(-40, 40), st.floats(-9, -3.1), angles)
def test_a_chart_bounds_the_coupling_and_the_function(running, power, model, real, imag, angle):
    with working("flint", 64) as ar:
        chart, g = charts.chart_from_below(ar, running, acb(real, imag)), Enclosed(ar, power, running, model)
        radius = min(0.95 * float(chart.reach), -imag - 2)
        disc, u = (
            chart.image(acb(real, imag), radius),
            true_u(running, complex(real, imag) + cmath.rect(radius, angle)),
        )
        assert abs(u - disc.centre) < disc.radius
        assume((bound := g.bound(disc)) is not None)
        assert abs(g.at([u])[0]) < bound * (1 + 1e-9)


@given(runnings, powers, st.floats(4.6, 20))
def test_the_tail_of_the_cut(running, power, s):
    with working("flint", 64) as ar:
        g, X = Enclosed(ar, power, running), math.exp(s)
        assert abs(X * true_value("rho", g, X)) <= float(cut.tail_bound(g, arb(s), arb(0)).upper())


@given(st.floats(-4, 4), st.floats(-3.2, 3.2), st.floats(0.001, 3), angles)
def test_the_weight(real, imag, radius, angle):
    assume((bound := images.fermi_bound(acb(real, imag), arb(radius))) is not None)
    assert 1 / abs(1 + cmath.exp(complex(real, imag) + cmath.rect(radius, angle))) < bound * (1 + 1e-9)


@given(runnings, powers, st.integers(1, 30), st.sampled_from([-1, 1]))
def test_the_tails_of_the_dispersion_integral(running, power, end, side):
    with working("flint", 64) as ar:
        g, points = Enclosed(ar, power, running), [end + k + 0.5 for k in range(20)]
        tail = sum(abs(true_value("rho", g, side * L)) / (1 + math.exp(L)) for L in points)
        assert float(tail) < images.dispersion_tail_bound(g, arb(0), arb(side * end))


@given(runnings, powers, st.integers(-30, 30), st.integers(6, 12), st.integers(14, 30))
def test_the_remainders_of_series_that_are_cut_very_short(running, power, L, length, poles):
    with working("flint", 128) as ar:
        g = Enclosed(ar, power, running)
        found, z = series._series_in_a(ar, g, length, True), acb(L, -(2 * poles + 1) * arb.pi())
        on_cut, u, *inverses = charts.inverse_couplings(
            ar, running, [cut.on_cut(L), z, *(acb(L, -2 * k * arb.pi()) for k in range(1, poles + 1))]
        )
        minkowski = series._primitive(g, found, on_cut).imag / arb.pi()
        rest = series._primitive(g, found, u) + u ** -arb(float(power.nu)) * found.correction(1 / u)
        euclidean = rest.imag / arb.pi() - 2 * sum(g.at(inverses)).real
        euclidean += arb(0, series.correction_error(g, found, u, -z.imag - 0.5) / arb.pi())
        for quantity, ball in (("minkowski", minkowski), ("euclidean", euclidean)):
            truth = exact_ball(true_value(quantity, g, L))
            assert ball.is_finite() and ball.overlaps(truth * arb(1, 1e-13))


@pytest.mark.parametrize("order", [1, 4])
@pytest.mark.parametrize("model", [None, MODEL])
def test_the_derivative_of_a_rest_whose_series_is_cut_very_short(order, model):
    with working("flint", 128) as ar:
        g = Enclosed(ar, Power(Fraction(1)), Running(4, 3), model)
        z = acb(2, -201 * arb.pi())
        (u,) = charts.inverse_couplings(ar, g.running, [z])
        cutoff = series._Cutoff(100, u, -z.imag - 0.5, arb(0))
        short, long = (
            series._derivative_of_rest(g, series._series_in_a(ar, g, length, True), cutoff, order)
            for length in (4, 30)
        )
        assert short.is_finite() and short.contains(long) and not long.contains(short.mid())


@pytest.mark.parametrize("bits", [12, 18, 26])
@pytest.mark.parametrize("loops", [1, 2, 5])
def test_balls_with_very_few_bits(bits, loops):
    nu, running = Fraction(3, 2), Running(4, loops)
    inputs = {"L": 2, "nu": nu, "nf": 4, "loops": loops, "dps": 20, "engine": "flint"}
    for model in (None, MODEL):
        for space in ("minkowski", "euclidean"):
            extra = {"space": space, "model": model, "d0": 0} if model else {}
            truth = pf.evaluate("sum" if model else space, **inputs, **extra).value
            with working("flint", bits) as ar:
                ball = getattr(images, space)(regions.pieces(ar, Power(nu), model, running, arb(2)))
                assert not ball.is_finite() or ball.contains(exact_ball(truth))
                assert bits < 26 or ball.rad() < 0.01 * float(mp.fabs(truth))


@given(st.integers(3, 6), st.integers(3, 5), st.floats(1.5, 9), st.floats(-math.pi, 0))
def test_brackets_with_complex_exponents(nf, loops, size, angle):
    with working("flint", 64) as ar:
        g = Enclosed(ar, MassPower(Fraction(0), frozen_nf=5), Running(nf, loops))
        assert any(abs(e.imag) > 0.01 for _, e in g.brackets)
        assert abs(g.at([acb(cmath.rect(size, angle))])[0]) < g.bracket_bound(arb(size))
        # Closer in, a bound of the modulus would need the sheet.
        assert g.bound(charts.Disc(acb(0, -0.3), arb(0.01))) is None


@given(runnings, st.floats(0.2, 3), st.floats(-3, -0.001))
def test_the_coupling_stays_below_the_real_axis(running, real, imag):
    assert true_u(running, complex(real, imag)).imag < 0


@pytest.mark.parametrize("length", [3, 6])
@pytest.mark.parametrize("norm", ["a", "alpha_s"])
def test_the_remainder_of_a_borel_sum(length, norm):
    model, depth = read_model("mixture:1,0.5,2"), 200
    with working("flint", 128) as ar:
        power, running = Power(Fraction(1, 2), Fraction(2), norm), Running(3, 2)
        f, g = Enclosed(ar, power, running), Enclosed(ar, power, running, model)
        line = charts.inverse_couplings(ar, running, [acb(50 * k, -depth - 0.5) for k in range(-60, 61)])
        heads = (sum(moment(model, n) * (g.x_over_a / u) ** n for n in range(1, length)) for u in line)
        terms = zip(g.at(line), f.at(line), heads, strict=True)
        integral = 50 * sum(abs(whole - factor * head) for whole, factor, head in terms)
        assert integral < series.borel_error(g, length, arb(depth)) < 4 * integral


def test_a_statement_gives_no_bound_without_its_hypotheses():
    with working("flint", 64) as ar:
        g, u = Enclosed(ar, Power(Fraction(-3)), Running(3, 2)), acb(0, -200)
        enough, short = (series._series_in_a(ar, g, length, True) for length in (5, 4))
        assert series.correction_error(g, enough, u, arb(16)).is_finite()
        assert not series.correction_error(g, enough, u, arb(15)).is_finite()
        assert series._primitive(g, enough, u).is_finite()
        assert not series._primitive(g, short, u).is_finite()
        summed = Enclosed(ar, g.power, g.running, MODEL)
        for length in (5, 6):
            error = series.correction_error(summed, series._series_in_a(ar, summed, length, True), u, arb(16))
            assert error.is_finite() == (length == 6)
        assert lower_log(u).is_finite() and not lower_log(-u).is_finite()
