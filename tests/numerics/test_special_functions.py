"""Each special function of the mpmath engine against Arb, over all the arguments that a request can reach."""

import cmath
import math
from fractions import Fraction
from random import Random

import pytest
from mpmath import mp

from precision_fapt.numerics.engines import working


def log_uniform(random, lowest, highest):
    return math.exp(random.uniform(math.log(lowest), math.log(highest)))


def order(random, highest):
    """A whole number, one that all but is, or any other."""
    whole = int(log_uniform(random, 1, highest))
    nearly = whole + Fraction(random.choice((-1, 1)), 10 ** int(log_uniform(random, 1, 80)))
    return Fraction(random.choice((whole, nearly, f"{log_uniform(random, 1e-3, highest):.4g}")))


def size(random, highest):
    """Mostly a moderate one. It is exact at every precision."""
    x = (
        log_uniform(random, 1e-3, min(highest, 3e3))
        if random.random() < 0.8
        else log_uniform(random, 1e-200, highest)
    )
    return float(mp.fadd(x, 0, prec=30))


def above_the_axis(random, highest):
    near = log_uniform(random, 1e-9, 1)
    z = cmath.rect(size(random, highest), random.choice((random.uniform(0, math.pi), near, math.pi - near)))
    return complex(*(float(mp.fadd(part, 0, prec=30)) for part in (z.real, z.imag)))


#: A steep power raises γ by up to 1,000, and beyond |z| = 2(γ + bits) the Borel function takes its asymptotic series.
ARGUMENTS = {
    "expint": lambda random: (order(random, 2000), above_the_axis(random, 5000)),
    "hyperu": lambda random: (order(random, 1000), order(random, 1001), size(random, 1e200)),
    "gamma": lambda random: (size(random, 5000),),
    "zeta": lambda random: (int(log_uniform(random, 2, 1002)),),
    "bernoulli": lambda random: (2 * int(log_uniform(random, 1, 4000)),),
    "exp": lambda random: (above_the_axis(random, 1e12),),
    "log": lambda random: (above_the_axis(random, 1e200),),
    "sinc": lambda random: (above_the_axis(random, 1e3),),
    "cos": lambda random: (size(random, 7),),
    "sqrt": lambda random: (size(random, 1e200),),
}


def right_bits(name, arguments, bits):
    values = []
    for engine, precision in (("mpmath", bits), ("flint", bits + 40)):
        with working(engine, precision) as ar:
            numbers = (
                ar.from_mpmath(mp.convert(x)) if isinstance(x, float | complex) else x for x in arguments
            )
            values.append(ar.to_mpmath(getattr(ar, name)(*numbers)))
    with mp.workprec(2 * bits):
        return -mp.log(abs(values[0] / values[1] - 1), 2)


@pytest.mark.parametrize("count", [12, pytest.param(100, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", ARGUMENTS)
def test_a_special_function_agrees_with_arb(name, count):
    random = Random(count)
    for _ in range(count):
        arguments, bits = ARGUMENTS[name](random), random.choice((48, 64, 160, 256))
        assert right_bits(name, arguments, bits) > bits - 2, (arguments, bits)


@pytest.mark.parametrize(
    ("name", "arguments", "bits"),
    [
        ("expint", (Fraction("301.5"), 80 + 31j), 160),
        ("expint", (635 + Fraction(1, 10**30), 273.5 + 0.001953125j), 160),
        ("hyperu", (Fraction("436.9"), Fraction("1.113"), 7511.25), 64),
        ("hyperu", (Fraction(2), Fraction("549.1"), 2.0**-280), 96),
    ],
)
def test_where_mpmath_alone_loses_bits_or_gives_up(name, arguments, bits):
    assert right_bits(name, arguments, bits) > bits - 2
