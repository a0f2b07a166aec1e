"""Coefficients of the β function of the caller's own."""

from itertools import product
from pathlib import Path
from random import Random

import pytest
from mpmath import mp

import precision_fapt as pf

FLINT = {"engine": "flint", "dps": 20}
MS_BAR = {
    3: [0.7901, 0.8834, 1.843, 2.219],
    4: [0.7392, 0.7023, 1.669, 1.451],
    5: [0.6578, 0.4013, 1.399, 0.585],
}


def agree(one, other, digits=19):
    with mp.workdps(60):
        return abs(one - other) <= abs(other) * mp.mpf(10) ** -digits


def boxes():
    """Every corner from a third to twice the MS-bar values, and some points inside."""
    random = Random(1)
    for nf, loops in product(MS_BAR, (2, 3, 4, 5)):
        usual = MS_BAR[nf][: loops - 1]
        inside = [[random.uniform(1 / 3, 2) for _ in usual]]
        for factors in [*product((1 / 3, 2), repeat=loops - 1), *inside]:
            yield nf, [f"{factor * c:.4f}" for factor, c in zip(factors, usual, strict=True)]


def residual(a, L, beta):
    """How far the equation's own integral, taken in a, is from L."""
    with mp.workdps(30):
        c = [1, *map(mp.mpf, beta), 0]
        top = [c[1] * c[k + 1] - c[k + 2] for k in range(len(c) - 2)]
        path = [a * share for share in mp.linspace(0, 1, 2 + int(abs(a)))]
        integral = mp.quad(lambda t: mp.polyval(top, t, asc=True) / mp.polyval(c, t, asc=True), path)
        return abs(1 / a + c[1] * mp.log(a) - integral - L)


@pytest.mark.slow
@pytest.mark.parametrize(("nf", "beta"), list(boxes()))
def test_the_promised_range_works(nf, beta):
    for L in (3, mp.mpc(-0.5, -3.25), mp.mpc(-3, -3.25)):
        assert residual(pf.coupling(L, nf=nf, beta=beta, **FLINT), L, beta) < 1e-18
    inputs = {"nf": nf, "beta": beta, "nu": "1.5", "nu1": "0.7", **FLINT}
    assert agree(pf.minkowski(-1, **inputs), mp.fneg(pf.gamma3(-1, **inputs), exact=True))


@pytest.mark.parametrize("engine", ["mpmath", "flint"])
@pytest.mark.parametrize("beta", ["1,1/4", "3/2,3/4,1/8", "2,3/2,1/2,1/16"])
def test_a_multiple_root_is_the_limit_of_close_ones(beta, engine):
    *first, last = beta.split(",")
    with mp.workdps(60):
        beside = [*first, mp.mpf(mp.fraction(*map(int, last.split("/")))) + mp.mpf("1e-30")]
    for function, L in ((pf.euclidean, -1), (pf.coupling, 3)):
        assert agree(function(L, beta=beta, dps=25, engine=engine), function(L, beta=beside, dps=25), 24)


def test_zeros_are_a_lower_loop_order():
    assert agree(pf.euclidean(1, nu="1.5", beta="0,0", **FLINT), pf.euclidean(1, nu="1.5", **FLINT))
    assert agree(pf.coupling("0.3", beta="64/81,0", **FLINT), pf.coupling("0.3", loops=2, **FLINT))


@pytest.mark.parametrize("L", ["-1e9", "-30", "0", "1e9"])
def test_a_fixed_point_is_approached_as_in_ms_bar(L):
    inputs = {"nf": 6, "loops": 3, **FLINT}
    assert agree(pf.coupling(L, beta="26/49,-65/686", **inputs), pf.coupling(L, **inputs))


def test_the_digits_hold_beside_the_landau_point():
    with mp.workdps(80):
        L = pf.landau_point(nf=3, loops=2, dps=80) + mp.mpf("1e-50")
    assert agree(pf.coupling(L, beta="64/81", dps=20), pf.coupling(L, loops=2, dps=20))


def test_the_bracket_takes_the_given_coefficient():
    with mp.workdps(30):
        own = pf.minkowski(1, f=lambda a: a * (1 + a / 2) ** 2, beta="0.5", dps=12, engine="flint")
    assert agree(pf.minkowski(1, nu1=2, beta="0.5", **FLINT), own, 11)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("euclidean --L 1 --beta 0.7 --loops 3", "one number fewer than the loops"),
        ("euclidean --L 1 --beta 0.7 --nf global", "fixed n_f"),
        ("alpha-s --Q 3 --beta 0.7", "fixed n_f"),
        ("alpha-s --Q 3 --beta 0.7 --nf 4", "cannot cross the thresholds"),
        ("euclidean --L 1 --beta 0.7 --solution expanded", "exact solution"),
        ("gamma2 --L 3 --beta 0.7", "gamma2 is not supported with beta"),
        ("fopt --L 9 --beta 0.7 --order 2", "fopt is not supported with beta"),
        ("sum --L 9 --beta 0.7 --route paper", "leave out route"),
        ("coupling --L 1-1i --beta 0.7", "|Im L| ≥ π"),
        ("coupling --L -3 --beta 0.7", "Landau cut"),
        ("euclidean --L 1 --beta 0.7,30", "beta is too large"),
        ("euclidean --L 1 --beta -1.5", "exceeds 1/3 on the cut"),
        ("coupling --L 1 --beta -0.5,0.0625", "double zero"),
        ("euclidean --L 1 --beta 1,1,1,1,1", "one to four numbers"),
        ("euclidean --L 1 --beta 1e-40", "must be 0, or from"),
        ("euclidean --L 1 --beta 0.7 --certify", "(beta)"),
        ("adler --Q 3 --beta 0.7", "beta"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(fapt, arguments, said):
    result = fapt(f"eval {arguments}")
    assert result.status in (2, 3)
    assert (said in result.err, result.err.count("\n")) == (True, 1)


@pytest.mark.parametrize("form", ["table", "csv", "json", "markdown"])
def test_our_own_table_is_read_back_with_its_beta(fapt, form):
    Path("ours").write_text(fapt(f"eval minkowski --L 1,2 --beta 0.7,0.3 --dps 12 --format {form}").out)
    assert fapt("compare ours --engine flint").status == 0


@pytest.mark.parametrize("text", ["# beta = 2.25\nL,value\n0,0.5\n", "L,beta,value\n0,2.25,0.5\n"])
def test_another_code_may_mean_something_else_by_beta(fapt, text):
    Path("theirs").write_text(text)
    assert fapt("compare theirs minkowski").status == 0
