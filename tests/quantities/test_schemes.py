import json
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

import precision_fapt as pf
from precision_fapt.quantities.request import request

SOLUTIONS = [
    ("expanded", 2),
    ("expanded", 3),
    ("expanded", 4),
    ("expanded", 5),
    ("iterative", 2),
    ("pade", 3),
]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("euclidean --Q 2 --alpha-s-mz 0.118 --loops 2 --solution anchored", "anchored solution has no Λ"),
        ("coupling --L 2 --loops 2 --solution anchored", "anchored solution has no Λ"),
        ("alpha-s --Q 2 --lambda3 0.3 --loops 2 --solution anchored", "anchored solution has no Λ"),
        ("running-mass --Q 2 --mass 1 --alpha-s-mz 0.118 --solution anchored", "anchored"),
        ("alpha-s --Q 2 --solution anchored", "1 to 3 loops"),
        ("alpha-s --Q 0.1 --loops 3 --solution anchored", "not positive"),
        ("rho --L 2 --loops 3 --solution iterative", "iterative solution exists at 2 loops"),
        ("rho --L 2 --loops 2 --solution pade", "pade solution exists at 3 loops"),
        ("fopt --L 9 --loops 2 --solution expanded", "exact solution"),
        ("tau-moment --alpha-s 0.3 --scheme fopt --loops 3 --solution pade", "exact solution"),
        ("gamma2 --L 0.3 --loops 2 --solution expanded", "clear of all its singularities"),
        ("sum --L 3 --loops 2 --solution iterative --route paper", "exact solution"),
        ("rho --L 3 --loops 2 --solution iterative --certify", "iterative solution"),
        ("landau-point --loops 3 --solution pade", "never blows up"),
        ("lambda --alpha-s 2 --Q 1 --loops 3 --solution pade", "end of the real coupling"),
        ("rho --L 2 --matching pole", "no effect"),
        ("rho --L 2 --alpha-s 0.2 --Q-from 3", "no effect"),
        ("rho --Q 2 --lambda 0.3 --Q-from 3", "no effect without alpha_s"),
        ("alpha-s --Q 2 --nf 4 --alpha-s 0.3 --Q-from 3 --matching pole", "no effect"),
        ("alpha-s --Q 2 --alpha-s 0.3", "needs its scale"),
        ("alpha-s --Q 2 --Q2 4", "not both"),
        ("alpha-s --Q 2 --alpha-s 0.3 --Q-from 3 --alpha-s-mz 0.118", "not both"),
        ("alpha-s --Q 2 --masses 1.3,inf,170", "ascending"),
        ("alpha-s --Q 2 --nf 6 --masses 1.3,4.2,inf", "switched off"),
        ("alpha-s --Q 0.1 --loops 1", "Landau point"),
        ("alpha-s --Q 0.2 --masses 0.3,4.2,170", "not above the Landau point"),
        (
            "alpha-s --Q 1 --alpha-s 1.5 --Q-from 1.3 --masses 1.3,4.2,170 --matching pole",
            "too large for pole",
        ),
        ("alpha-s --Q 2 --threshold-ratios 1,0,1", "three positive numbers"),
        ("alpha-s --Q 2 --threshold-ratios 2", "three positive numbers"),
        ("alpha-s --Q 2 --threshold-ratios 4,1,1", "out of order"),
        ("rho --L 2 --threshold-ratios 2,1,1", "no effect"),
        ("rho --Q 2 --lambda 0.3 --downward inverse", "no effect"),
        ("alpha-s --Q 1 --alpha-s 6 --Q-from 1.27 --loops 3 --downward inverse", "does not rise"),
        ("pole-mass --mass 4.2 --Q-from 3", "needs alpha_s"),
        ("invariant-mass --mass 4.2 --nf global", "fixed n_f"),
    ],
)
def test_a_combination_without_meaning_is_refused_by_name(fapt, line, cause):
    result = fapt(f"eval {line}")
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert cause in result.err


@pytest.mark.parametrize("form", ["csv", "json"])
@pytest.mark.parametrize(
    "line",
    [
        "alpha-s --Q 1,4.18,200 --matching msbar,pole,continuous",
        "alpha-s --Q 3 --loops 3 --masses 1.5,inf,inf --solution exact,expanded,anchored,pade",
        "minkowski --Q 3 --nf 4,global --alpha-s 0.2 --Q-from 7 --loops 2 --solution iterative",
        "running-mass --Q 3,300 --mass 4.18 --alpha-s-mz 0.118 --nf global --loops 4 --mass-solution expanded",
        "invariant-mass --mass 4.2 --nf 3 --through-thresholds yes,no",
        "pole-mass --mass 4.2 --coupling-at-pole yes,no",
        "adler --Q 2 --order 2 --alpha-s-mz 0.118 --loops 3 --matching msbar",
        "lambda --alpha-s-mz 0.118 --nf 3,5 --loops 4 --matching pole",
        "alpha-s --Q 1,2.54,9 --threshold-ratios 2,1.5,1 --downward series,inverse",
        "lambda-from-r --ratio 1.039",
        "scheme-sum --channel vector --alpha-s 0.2 --scheme fopt,fapt --order 2",
        "coefficient --channel scalar --n 2,3 --estimate known,nna,inna-upper",
        "generating-function --model higgs:2,-0.5 --t 3",
        "fit --family higgs --series 1,7.42,_,620 --parameter c,delta",
    ],
)
def test_every_output_reads_back_with_no_options(fapt, line, form):
    Path("table").write_text(fapt(f"eval {line} --format {form} --dps 12 --engine flint").out)
    result = fapt("compare table --rtol 1e-11 --dps 12 --engine flint")
    assert (result.status, result.err) == (0, "")


def test_the_coupling_says_what_it_is(fapt):
    document = json.loads(fapt("eval coupling --Q2 4 --alpha-s-mz 0.118 --loops 4 --format json").out)
    assert document["results"][0]["value"].startswith("0.214")
    words = " ".join(document["conventions"])
    for part in ("β_f α_s", "not α_s itself", "5 flavours", "to n_f = 3", "continuous", "alpha-s"):
        assert part in words


@given(
    st.sampled_from([*SOLUTIONS, ("exact", 5), ("anchored", 3)]),
    st.sampled_from(["continuous", "msbar", "pole"]),
    st.fractions("1.1", 900, max_denominator=50),
    st.integers(5, 70),
)
def test_the_engines_agree_at_any_precision(solution, matching, Q, dps):
    scheme = {"solution": solution[0], "loops": solution[1], "matching": matching}
    ours, finer = pf.alpha_s(Q, dps=dps, **scheme), pf.alpha_s(Q, dps=dps + 20, engine="flint", **scheme)
    with mp.workdps(100):
        assert abs(ours / finer - 1) < mp.mpf(10) ** -dps


@pytest.mark.parametrize(("solution", "loops"), SOLUTIONS)
@pytest.mark.parametrize("nf", [3, 4, 5, 6])
def test_an_approximate_solution_is_what_the_images_assume(solution, loops, nf, digits):
    """It falls along the real axis, Im a > 0 on the cut, and the nearest circle that is allowed cancels Γ3."""
    scheme = {"solution": solution, "loops": loops, "nf": nf, "engine": "flint", "dps": 12}
    real = [pf.coupling(Fraction(3, 2) + Fraction(k * k, 40), **scheme) for k in range(30)]
    assert real == sorted(real, reverse=True)
    assert all(pf.rho(Fraction(k, 2), **scheme) > 0 for k in range(-40, 40))
    for L in (Fraction(k, 20) for k in range(50)):
        try:
            circle = pf.gamma2(L, "0.7", **scheme)
            break
        except pf.InputError:
            continue
    assert digits(circle, -pf.gamma3(L, "0.7", **scheme)) > 12


def test_a_scale_beside_a_matched_lambda_keeps_its_digits(digits):
    with mp.workdps(120):
        Q2 = Fraction(*(pf.matched_lambdas(dps=110)[5] ** 2).as_integer_ratio()) * (1 + Fraction(1, 10**60))
    assert digits(pf.coupling(Q2=Q2, lambda3="0.201", nf=5, dps=30), 10**60) > 30


def test_the_mass_stands_where_the_options_say(digits):
    run = {"Q": 50, "mass": 4, "nf": 5, "loops": 3, "dps": 20}
    at_itself = pf.running_mass(alpha_s_mz="0.118", **run)
    assert digits(pf.running_mass(alpha_s="0.118", Q_from="91.1876", mass_at=4, **run), at_itself) > 20
    assert digits(pf.running_mass(alpha_s="0.13", Q_from=50, **run), 4) > 20


def test_switched_off_thresholds_have_no_lambda():
    assert list(pf.matched_lambdas(masses=[1.5, 5, float("inf")])) == [3, 4, 5]


def test_a_request_is_the_same_in_another_process():
    asked = request(
        "running-mass", {"Q": 2, "mass": 1, "nf": "global", "matching": "pole", "solution": "expanded"}
    )
    assert pickle.loads(pickle.dumps(asked)) == asked


@given(
    st.sampled_from(["alpha-s", "minkowski", "euclidean", "r-ratio"]),
    st.sampled_from(["continuous", "msbar", "pole"]),
    st.sampled_from(["series", "inverse"]),
    st.integers(1, 5),
    st.tuples(*[st.fractions("0.9", "2.5", max_denominator=10)] * 3),
    st.fractions("1.1", 900, max_denominator=50),
    st.integers(5, 25),
)
def test_moved_thresholds_and_inverse_steps_are_proved(quantity, matching, downward, loops, ratios, Q, dps):
    asked = {"Q": Q, "alpha_s_mz": "0.118", "loops": loops, "matching": matching, "downward": downward}
    asked |= {"threshold_ratios": ratios, "masses": "1.4,4.75,175", "dps": dps}
    asked |= {"order": 2, "coefficient_nf": 4} if quantity == "r-ratio" else {"nf": "global"}
    ours, proved = pf.evaluate(quantity, **asked), pf.evaluate(quantity, certify=True, **asked)
    with mp.workdps(60):
        assert abs(ours.value - proved.value) <= ours.error + proved.error < ours.value / mp.mpf(10) ** dps
