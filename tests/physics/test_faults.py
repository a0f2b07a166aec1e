"""What a code with a fault gives: against plain quadratures, and against the doubles that steer a diagnosis."""

from fractions import Fraction

import pytest
from mpmath import mp

from precision_fapt.crosscheck.diagnosis import at_once
from precision_fapt.crosscheck.grading.claims import Claim, Question, Setting
from precision_fapt.crosscheck.grading.conversions import read_conversion
from precision_fapt.crosscheck.grading.grades import Standard
from precision_fapt.quantities.request import exact_options


def rows(quantity, options, holds, points=(-3, Fraction(1, 2), 9)):
    question = Question(quantity, exact_options(options), tuple(map(read_conversion, holds.split())))
    setting = Setting(question, {"L": Fraction(1)}, "L")
    return [Claim(1, setting, Fraction(L), "", None) for L in points]


def true_values(claims, engine="flint"):
    with mp.workdps(25):
        return [Standard(Fraction(0), 20, engine).reference(claim) for claim in claims]


def density(L, nu=1.5):
    return (mp.mpc(L, -mp.pi) ** -nu).imag / mp.pi


def density_by_arctan(L, nu=1.5):
    return mp.sin(nu * mp.atan(mp.pi / L)) / mp.hypot(L, mp.pi) ** nu / mp.pi


def euclidean(rho, L, *edges):
    return mp.quad(lambda x: rho(x) / (1 + mp.exp(L - x)), edges)


def average(L, end):
    """1 + ∫ P(t) 𝔄_1(L - t) dt with P = e^(-t/2)/2."""
    return 1 + mp.quad(lambda t: mp.exp(-t / 2) / 2 * mp.atan2(mp.pi, L - t) / mp.pi, mp.linspace(0, end, 5))


ONE_TERM = {"space": "minkowski", "nu": 0, "model": "mixture:1,0,2"}


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
@pytest.mark.parametrize(
    ("quantity", "options", "holds", "plainly"),
    [
        ("minkowski", {"nu": 1.5}, "upper-end=30", lambda L: mp.quad(density, [L, 0, 5, 30])),
        ("minkowski", {"nu": 1.5}, "upper-end=L+20", lambda L: mp.quad(density, [L, 0, 5, L + 20])),
        ("minkowski", {"nu": 1.5}, "L=L-1 upper-end=30", lambda L: mp.quad(density, [L + 1, 0, 5, 31])),
        (
            "euclidean",
            {"nu": 1.5},
            "lower-end=-9 upper-end=20",
            lambda L: euclidean(density, L, -9, -4, 0, 5, 20),
        ),
        (
            "euclidean",
            {"nu": 1.5},
            "rho-phase=arctan lower-end=-9 upper-end=20",
            lambda L: euclidean(density_by_arctan, L, -9, -4, 0, 5, 20),
        ),
        (
            "minkowski",
            {"nu": 1.5},
            "phase=arctan",
            lambda L: 2 * mp.sin(mp.atan(mp.pi / L) / 2) / mp.sqrt(mp.hypot(L, mp.pi)) / mp.pi,
        ),
        ("sum", ONE_TERM, "t-end=12", lambda L: average(L, 12)),
        ("sum", ONE_TERM, "average-end=12", lambda L: average(L, 12)),
    ],
)
def test_a_fault_is_what_a_plain_code_would_do(quantity, options, holds, plainly, engine):
    (ours,) = true_values(rows(quantity, options, holds, [-3]), engine)
    with mp.workdps(25):
        assert abs(ours / plainly(mp.mpf(-3)) - 1) < 1e-19


@pytest.mark.parametrize(
    ("quantity", "options", "holds"),
    [
        ("rho", {"nu": "1.3", "loops": 2}, "rho-phase=arctan"),
        ("gamma3", {"nu": 2, "loops": 5, "nf": 6, "log": 1}, ""),
        ("euclidean", {"nu": "-0.5", "nu1": 2, "beta": "0.5,1.1"}, "L=L_W"),
        ("euclidean", {"loops": 3, "solution": "pade"}, "lower-end=L-12"),
        ("euclidean", {"loops": 2, "solution": "iterative", "nf": "global"}, "upper-end=40"),
        ("minkowski", {"loops": 2, "solution": "expanded", "nf": "global"}, "without=bottom-term"),
        ("minkowski", {"loops": 3, "nu": "2.5"}, "rho-phase=arctan value=value*4pi^nu"),
        ("sum", {"loops": 2, "nu": "24/23", "model": "vector:3.5,1.3", "norm": "alpha_s/pi"}, "t-end=20"),
        ("sum", {"space": "minkowski", "nu": 1}, "average-end=15"),
        ("sum", {"space": "minkowski", "nu": 0}, "phase=arctan"),
        ("sum", {"order": 3, "series": "1,2,-7", "nu": 0, "loops": 2}, "upper-end=L+50"),
    ],
)
def test_the_doubles_that_steer_the_search_are_our_values(quantity, options, holds):
    claims = rows(quantity, options, holds)
    with mp.workdps(20):
        rough = at_once.image(claims, claims[0].setting.question).values
    assert list(rough) == pytest.approx([*map(float, true_values(claims))], rel=1e-12)
