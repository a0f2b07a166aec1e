import json
import math
import shutil
import time
from fractions import Fraction
from pathlib import Path

import pytest

import precision_fapt as pf
from precision_fapt.testing import assert_agrees, hunt

needs_awk = pytest.mark.skipif(not shutil.which("awk"), reason="the programs are awk's, which starts quickly")


@pytest.fixture(autouse=True)
def a_short_search(monkeypatch):
    monkeypatch.setattr("precision_fapt.crosscheck.diagnosis.search.BUDGET", 0)


@pytest.fixture
def search(fapt):
    def run(body, options="minkowski --L -7:9"):
        Path("mine.awk").write_text(f"BEGIN {{ pi = atan2(0, -1); L += 0; {body} }}")
        result = fapt(
            f"hunt {options} --budget 120 --engine flint --format json --run", "awk -v L={L} -f mine.awk"
        )
        found = json.loads(result.out)
        assert result.status == bool(found["outside_tolerance"])
        return found

    return run


RIGHT = 'printf "A = %.17g\\n", atan2(pi, L)/pi'


@needs_awk
def test_a_right_program_passes_and_the_seed_decides_the_calls(search):
    first, again, other = (search(RIGHT, f"minkowski --L -7:9 --seed {seed}") for seed in (1, 1, 2))
    assert (first["outside_tolerance"], first["rows"], first["regions"]) == (0, 120, [])
    assert first == again != other
    assert all(
        Fraction(row["L"]) == float(row["L"]) and -7 <= float(row["L"]) <= 9 for row in first["results"]
    )


@needs_awk
def test_the_cancellation_at_small_l_is_found(search):
    found = search(
        'if (L == 0) print 0.5; else printf "%.17g\\n", 1/L - 1/(exp(L) - 1)', "euclidean --L -7:9"
    )
    errors = [float(row["error"]) for row in found["worst"]]
    assert errors == sorted(errors, reverse=True) and errors[0] > 1
    assert max(abs(float(end)) for region in found["regions"] for end in region["extent"]["L"]) < 1e-3


@pytest.mark.slow
@needs_awk
@pytest.mark.parametrize(
    ("fault", "words"),
    [("exit 3", "exit status 3"), ('{ print "oops"; exit }', "no number"), ("while (1) n++", "hung")],
)
def test_a_crash_a_hang_or_no_number_is_a_failed_point(search, fault, words):
    (region,) = search(f"if (L > 6.2 && L < 6.4) {fault}\n{RIGHT}", "minkowski --L -7:9 --timeout 0.3")[
        "regions"
    ]
    assert words in region["theirs"] and region["shortest"] == {"L": "6.25"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--L", "1:2", "--run", "./missing {L}"], "cannot run ./missing"),
        (["--L", "1:2", "--run", "echo {nu}"], "{nu}"),
        (["--L", "1:2", "--nu", "1:2", "--run", "echo {L}"], "--nu is a range"),
        (["--L", "2:1", "--run", "echo {L}"], "low:high"),
        (["--L", "1:2:3", "--run", "echo {L}"], "low:high"),
        (["--L", "1:2", "--run", "echo '{L}"], "cannot be split"),
        (["--L", "-2:-1", "--loops", "2", "--run", "echo {L}"], "no value at any point"),
    ],
)
def test_bad_input_gets_one_line(fapt, arguments, cause):
    result = fapt("hunt", "rho" if "--loops" not in arguments else "coupling", *arguments, "--budget", 10)
    assert (result.status, result.err.count("\n"), cause in result.err) == (2, 1, True)


def test_a_jump_between_two_branches_is_cornered():
    def mine(L):
        return 0.5 - L / 12 + L**3 / 720 - L**5 / 30240 if abs(L) < 0.6 else 1 / L - 1 / math.expm1(L)

    with pytest.raises(AssertionError, match=r"L from 0\.4\d* to 0\.(6|599)"):
        hunt(mine, "euclidean", {"L": (-7, 9)}, engine="flint")


def test_a_fault_beside_a_whole_power_is_found_whatever_l_is():
    def mine(nu, L):
        return (
            (complex(L, math.pi) ** (1 - nu)).imag
            / (math.pi * (1 - nu))
            * (1 + 1e-6 * (0 < abs(nu - 2) < 1e-4))
        )

    with pytest.raises(AssertionError, match=r"L from 1 to 9, nu from (1\.9999|2)"):
        hunt(mine, "minkowski", {"L": "1:9", "nu": "1.5:2.5"}, engine="flint")


def test_a_wrong_threshold_is_found():
    def mine(Q):
        return float(pf.alpha_s(Q, loops=3, nf=5 if 4.17 < Q < 4.18 else "global", engine="flint"))

    with pytest.raises(AssertionError, match=r"Q from 4\.17\d* to 4\.1[78]"):
        hunt(mine, "alpha-s", {"Q": (2, 1000)}, loops=3, budget=150, engine="flint")


def test_a_code_in_doubles_is_not_blamed_at_a_pole():
    hunt(lambda Q: 1 / math.log(Q * Q / 0.09), "coupling", {"Q": (0.1, 5)}, Lambda="0.3", budget=100)


def test_a_python_function_that_hangs():
    with pytest.raises(AssertionError, match="hung"):
        hunt(lambda L: time.sleep(30), "rho", {"L": (1, 2)}, timeout=0.01, budget=20)


@pytest.mark.parametrize(
    "function",
    [
        lambda L, nu: float(pf.rho(L, nu)),
        lambda x, nu: float(pf.rho(x, nu)),
        lambda L, *, nu: float(pf.rho(L, nu)),
        lambda L, unused=0, nu=1: float(pf.rho(L, nu)),
        lambda first, second: float(pf.rho(second, first)),
        lambda **named: float(pf.rho(**named)),
    ],
)
def test_arguments_go_by_name_where_the_function_has_the_names(function):
    assert_agrees(function, "rho", {"nu": [1.5, 2], "L": [3, 7]})
