"""The quick loops of both engines, against plain mpmath at twice the bits."""

import cmath
import operator
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from precision_fapt.numerics.engines import ENGINES, working
from precision_fapt.numerics.power_series import product, quotient
from precision_fapt.physics.qcd.running import Running
from precision_fapt.physics.resummation.exponential_integral import Part
from precision_fapt.physics.resummation.mixture_borel import borel_sum

engines = st.sampled_from(list(ENGINES))
precisions = st.sampled_from([48, 80, 144, 160, 208, 240, 432, 1056])
randoms = st.randoms(use_true_random=False)


def lift(ar, z):
    return ar.complex(ar.real(z.real), ar.real(z.imag))


def bits_lost(ar, ours, truth, scale=None):
    """Call it at a higher precision of mpmath."""
    return ar.bits + mp.log(abs(ar.to_mpmath(ours) - truth) / abs(scale or truth), 2)


@given(engines, precisions, st.integers(8, 90), st.integers(-200, 200), st.floats(-3.2, 3.2), randoms)
def test_a_polynomial_is_right_to_the_rounding_of_its_largest_term(engine, bits, n, octave, angle, random):
    growth = -octave + random.uniform(-4, 4)
    exact = [random.randint(-9, 9) * Fraction(2) ** int(k * growth) for k in range(n)]
    with working(engine, bits) as ar:
        z = lift(ar, cmath.rect(2.0**octave, angle))
        polynomial = ar.polynomial([ar.real(c) for c in exact])
        found = [(ar.to_mpmath(x), polynomial(x)) for x in (z, z.real)]
    with mp.workprec(2 * bits):
        for x, ours in found:
            terms = [c * x**k for k, c in enumerate(exact)]
            size = n * mp.fsum(terms, absolute=True)
            assert not size or bits_lost(ar, ours, mp.fsum(terms), size) < 2


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("coefficients", [[3], [3, 0, 5, 0, 7, 0], [3, 0, 5, 0, 0, 1], [0, 2]])
def test_a_polynomial_with_gaps(engine, coefficients):
    with working(engine, 100) as ar:
        polynomial = ar.polynomial(list(map(ar.real, coefficients)))
        for z, ours in ((2 + 1j, lift(ar, 2 + 1j)), (-3, ar.real(-3))):
            assert complex(polynomial(ours)) == sum(c * z**k for k, c in enumerate(coefficients))


@pytest.mark.parametrize("engine", ENGINES)
def test_a_polynomial_keeps_a_tiny_imaginary_part(engine):
    with working(engine, 100) as ar:
        value = ar.polynomial([ar.real(k + 1) for k in range(20)])(lift(ar, 1e-100 + 1e-200j))
        assert float(value.imag) == 2e-200


@given(engines, precisions, randoms)
def test_series(engine, bits, random):
    first, second = ([Fraction(random.randint(1, 99), 64) for _ in range(n)] for n in (12, 3))
    second[0], mu = Fraction(1), Fraction(-7, 4)
    scaled = [(mu + j) * c for j, c in enumerate(first)]
    sums = [c + 3 * d for c, d in zip(first, [0, 0, *second, *[0] * 7], strict=True)]
    with working(engine, bits) as ar:
        f, p = (ar.series([ar.real(c) for c in exact]) for exact in (first, second))
        for ours, exact in (
            (f.times(p, 9), product(first[:9], second)),
            (p.times(f, 12), product(first, second)),
            (f.over(p, 14), quotient([*first, 0, 0], second)),
            (f.times_exponents(ar.real(mu)), scaled),
            (f.plus(p, ar.real(3), 2), sums),
        ):
            errors = [abs(ar.fraction(c) - e) for c, e in zip(ours.coefficients(), exact, strict=True)]
            assert max(errors) < max(map(abs, exact)) * Fraction(2) ** (6 - bits)


@given(engines, precisions, st.floats(-40, 40), st.floats(-3.141, 3.141))
def test_the_logarithm_of_a_vector(engine, bits, octave, angle):
    z = cmath.rect(2**octave, angle)
    with working(engine, bits) as ar:
        (ours,) = ar.moderate_vector([z]).log().numbers()
    with mp.workprec(2 * bits):
        assert bits_lost(ar, ours, mp.ln(z), 1 + abs(mp.ln(z))) < 2


@pytest.mark.parametrize("bits", [32, 144, 1024])
def test_logarithms_all_round_the_origin_keep_a_tiny_phase(bits):
    square = [complex(x, y) / 2.01 for x in range(-33, 34) for y in range(-33, 34) if x and y]
    points = square + [complex(x / 3, 1e-14) for x in range(1, 50)]
    with working("mpmath", bits) as ar:
        points = [lift(ar, z) for z in points]
        logs = ar.logs(points)
    with mp.workprec(bits + 64):
        for ours, truth in zip(logs, map(mp.ln, points), strict=True):
            assert bits_lost(ar, ours, truth, 1 + abs(truth)) < 1 and bits_lost(ar, ours.imag, truth.imag) < 1


@pytest.mark.parametrize(("bits", "n"), [(32, 6), (64, 22), (80, 26), (144, 46), (208, 58), (1024, 280)])
def test_the_gauss_rules_of_the_two_engines_agree(bits, n):
    with working("flint", 2 * bits) as fine:
        truths = [fine.to_mpmath(x) for pair in fine.legendre(n) for x in pair]
    with working("mpmath", bits) as ar:
        ours = [x for pair in ar.legendre(n) for x in pair]
    with mp.workprec(2 * bits):
        assert max(bits_lost(ar, x, truth) for x, truth in zip(ours, truths, strict=True)) < 1


@given(engines, precisions, st.integers(3, 6), st.integers(2, 5), randoms)
def test_the_coupling_below_the_cuts_loses_no_more_than_it_says(engine, bits, nf, loops, random):
    points = [
        complex(random.choice([-1, 1]) * 10 ** random.uniform(-2, reach), -3 - 10 ** random.uniform(-2, 2))
        for reach in (0.5, 0.5, 1, 1, 2, 14)
    ]
    with working(engine, bits) as ar:
        ours, loss = Running(nf, loops).couplings(ar, [lift(ar, L) for L in points])
    with working("mpmath", 2 * bits + 100) as fine:
        for L, a in zip(points, ours, strict=True):
            # Beside a point on the real axis, each has its branch followed and its steps measured.
            (truth, _), _ = Running(nf, loops).couplings(fine, [lift(fine, L), lift(fine, 9)])
            assert bits_lost(ar, a, truth) < loss and bits_lost(ar, a.imag, truth.imag) < loss + 2


@given(engines, st.sampled_from([48, 144, 432]), st.integers(3, 6), st.integers(2, 5), st.floats(-9, 3))
def test_an_arc_has_the_couplings_of_its_single_points(engine, bits, nf, loops, L):
    points = [complex(L, -3.1 * share**3) for share in (1e-4, 0.05, 0.1, 0.3, 0.31, 0.6, 0.61, 1)]
    with working(engine, bits) as ar:
        ours, loss = Running(nf, loops).couplings(ar, [lift(ar, z) for z in points])
    with working("flint", 2 * bits) as fine, mp.workprec(2 * bits):
        for z, a in zip(points, ours, strict=True):
            (alone,), _ = Running(nf, loops).couplings(fine, [lift(fine, z)])
            assert bits_lost(ar, a, fine.to_mpmath(alone)) < loss


@given(
    engines,
    st.sampled_from([48, 144, 300]),
    st.sampled_from(["0", "1", "3", "-9/10", "-0.99999999999999999", "1/3", "61/2", "200"]).map(Fraction),
    st.floats(-5, 6),
    st.floats(0.001, 3.14),
    st.floats(-3.2, 3.2),
    st.floats(-4, 0.5),
)
def test_a_chain_of_exponential_integrals(engine, bits, gamma, size, angle, heading, stride):
    start = cmath.rect(3**size, angle)
    line = [start + k * cmath.rect(3 ** (size + stride - 1), heading) for k in range(24)]
    with working(engine, bits) as ar:
        values, _ = borel_sum(ar, [Part(ar.real(1), gamma, Fraction(1))], [lift(ar, z) for z in line])
    with working("flint", bits + 200) as fine, mp.workprec(2 * bits):
        for z, ours in zip((lift(fine, z) for z in line), values, strict=True):
            assert bits_lost(ar, ours, fine.to_mpmath(z * z.exp() * fine.expint(1 + gamma, z))) < 5


@given(engines, st.sampled_from([48, 144]), st.floats(-3, 5), st.floats(-3.2, 3.2), randoms)
def test_the_parts_of_a_mixture_share_their_steps(engine, bits, size, heading, random):
    shapes = [
        (
            Fraction(random.choice(["0", "1", "-9/10", "61/2"])),
            Fraction(random.choice(["1", "2.4", "1e-3", "1e5", "1e12"])),
        )
        for _ in range(3)
    ]
    shares = [Fraction(random.choice(["1", "-1", "1e-20", "-3e7"])) for _ in shapes]
    line = [cmath.rect(3**size, 2) + k * cmath.rect(3 ** (size - 3), heading) for k in range(24)]
    with working(engine, bits) as ar:
        parts = [Part(ar.real(share), *shape) for share, shape in zip(shares, shapes, strict=True)]
        values, largest = borel_sum(ar, parts, [lift(ar, v) for v in line])
    with working("flint", bits + 200) as fine, mp.workprec(2 * bits):
        rows = [
            [
                fine.to_mpmath(fine.real(share) * z * z.exp() * fine.expint(1 + gamma, z))
                for share, (gamma, c) in zip(shares, shapes, strict=True)
                for z in [lift(fine, v) / fine.real(c)]
            ]
            for v in line
        ]
        assert -1 < largest - mp.log(max(abs(part) for row in rows for part in row), 2) < 4
        for ours, row in zip(values, rows, strict=True):
            assert bits_lost(ar, ours, mp.fsum(row), mp.mpf(2) ** largest) < 5


@given(engines, precisions, st.integers(-3000, 3000), randoms)
def test_a_matrix_times_a_vector(engine, bits, octave, random):
    rows = [[Fraction(random.randint(-64, 64), 64) for _ in range(9)] for _ in range(3)]
    vector = [random.randint(-9, 9) * Fraction(2) ** (octave - random.choice([0, 7, 900])) for _ in range(9)]
    with working(engine, bits) as ar:
        matrix = ar.linear_map([[ar.real(entry) for entry in row] for row in rows])
        for ours, row in zip(matrix([ar.real(x) for x in vector]), rows, strict=True):
            exact = sum(entry * x for entry, x in zip(row, vector, strict=True))
            assert abs(ar.fraction(ours) - exact) <= max(map(abs, vector)) * Fraction(2) ** (4 - bits)
        assert ar.mag(matrix([ar.real(float("nan"))] * 9)[0]) == float("inf")


@given(engines, precisions, st.sampled_from([1, 60, 500, 5000]), randoms)
def test_each_part_of_a_vector_keeps_its_own_digits(engine, bits, apart, random):
    with working(engine, bits) as ar:

        def part():
            return ar.real(Fraction(random.randint(-3, 3), 7) * Fraction(2) ** random.randint(-apart, apart))

        first, second = ([ar.complex(part(), part()) for _ in range(6)] for _ in range(2))
        reals, factor = [part() for _ in first], part()
        ours = ar.vector(first) * second * ar.vector(reals) * factor
        rows = list(zip(first, second, reals, ours.real, ours.imag, ours, strict=True))
        assert abs(ar.largest(ours) - max(map(ar.mag, ours))) <= 1 or not any(map(ar.to_mpmath, ours))
        assert (ar.mag(ours[1:].total() + ours[0] - sum(ours))) <= ar.largest(ours) - bits + 4
        assert ar.mag(ours.real.spread() - max(ours.real) + min(ours.real)) <= ar.largest(ours) - bits + 4
    with mp.workprec(2 * bits):
        for row in rows:
            z, w, x, real, imag, whole = map(ar.to_mpmath, row)
            x *= ar.to_mpmath(factor)
            assert mp.mpc(real, imag) == whole
            for found, terms in (
                (real, (z.real * w.real * x, -z.imag * w.imag * x)),
                (imag, (z.real * w.imag * x, z.imag * w.real * x)),
            ):
                assert abs(found - sum(terms)) <= mp.ldexp(max(map(abs, terms)), 4 - bits)


@pytest.mark.parametrize("engine", list(ENGINES))
@pytest.mark.parametrize("bad", [mp.nan, mp.inf])
def test_a_vector_does_not_hide_what_is_not_finite(engine, bad):
    with working(engine, 80) as ar:
        good, spoilt = [ar.real(1), ar.real(2)], [ar.real(1), ar.from_mpmath(bad)]
        assert ar.largest(ar.vector(good) * spoilt) == ar.largest(ar.vector(spoilt) * good) == mp.inf
        assert ar.mag(ar.linear_map([good])(spoilt)[0]) == mp.inf


@pytest.mark.parametrize("engine", list(ENGINES))
def test_vectors_of_two_rules_cannot_be_multiplied(engine):
    with working(engine, 80) as ar, pytest.raises(ValueError, match="shorter"):
        ar.vector([ar.real(1)] * 3) * ([ar.real(2)] * 2)


@pytest.mark.parametrize("engine", list(ENGINES))
@pytest.mark.parametrize("layout", ["vector", "moderate_vector"])
@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_a_vector_takes_each_operand_on_either_side(engine, layout, operation):
    ours, theirs = [1.5 + 2j, -3 + 0.25j], [0.5 - 1j, 7 + 1j]
    with working(engine, 80) as ar:
        vector = getattr(ar, layout)([lift(ar, z) for z in ours])
        numbers = [lift(ar, z) for z in theirs]
        for operand, values in (
            (3, [3, 3]),
            (ar.real(2.5), [2.5, 2.5]),
            (numbers[0], [theirs[0]] * 2),
            (numbers, theirs),
            (ar.vector(numbers), theirs),
            (ar.moderate_vector(numbers), theirs),
        ):
            right = list(map(operation, ours, values))
            assert list(map(complex, operation(vector, operand))) == pytest.approx(right, rel=1e-15)
            left = list(map(operation, values, ours))
            assert list(map(complex, operation(operand, vector))) == pytest.approx(left, rel=1e-15)
        assert list(map(complex, -vector)) == [-z for z in ours]
