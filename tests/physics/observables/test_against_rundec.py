"""`precision_fapt.testing` in real use."""

import math

import pytest
import rundec

import precision_fapt as pf
from precision_fapt.testing import assert_agrees

Z_MASS, SCALES = 91.1876, [25.0, 100.0, 1e4, 1e6]


def rundec_mass(Q2, loops):
    return rundec.CRunDec().AsmMSrunexact(2.86, 0.118, Z_MASS, math.sqrt(Q2), 5, loops).mMSexact


@pytest.mark.parametrize("loops", [1, 2, 3, 4, 5])
def test_alpha_s_runs_as_in_rundec(loops):
    scale = pf.lambda_from_alpha_s(0.118, Z_MASS**2, nf=5, loops=loops, dps=20)
    assert_agrees(
        lambda Q2: rundec.CRunDec().AlphasExact(0.118, Z_MASS, math.sqrt(Q2), 5, loops),
        "coupling",
        {"Q2": SCALES},
        Lambda=scale,
        nf=5,
        loops=loops,
        norm="alpha_s",
    )


@pytest.mark.parametrize("loops", [1, 2, 3, 4, 5])
def test_the_mass_runs_as_in_rundec(loops):
    assert_agrees(
        lambda Q2: rundec_mass(Q2, loops),
        "running-mass",
        {"Q2": [25.0, 100.0, 1e5, 1e6]},
        mass=2.86,
        alpha_s=0.118,
        Q2_from=Z_MASS**2,
        nf=5,
        loops=loops,
    )


def test_a_short_run_of_the_mass_in_rundec_is_caught(digits):
    """From m_Z to 100 GeV rundec 0.7 is off by 0.6%. The one-loop closed form shows that it is not us."""
    start = {"mass": 2.86, "alpha_s": 0.118, "Q2_from": Z_MASS**2, "nf": 5}
    ratio = 1 + 0.118 * 23 / (12 * math.pi) * math.log(1e4 / Z_MASS**2)
    assert digits(pf.running_mass(1e4, **start), 2.86 * ratio ** (-12 / 23)) > 14
    with pytest.raises(AssertionError, match="1 of 4 outside tolerance"):
        assert_agrees(lambda Q2: rundec_mass(Q2, 1), "running-mass", {"Q2": SCALES}, **start)


def test_the_silent_zero_of_rundec_is_a_failed_row():
    scale = pf.lambda_from_alpha_s(0.34, 1.777**2, loops=4, dps=20)
    with pytest.raises(AssertionError, match="1 of 3 outside tolerance") as failure:
        assert_agrees(
            lambda Q2: rundec.CRunDec().AlphasExact(0.34, 1.777, math.sqrt(Q2), 3, 4),
            "coupling",
            {"Q2": [0.65**2, 2.0, 9.0]},
            Lambda=scale,
            loops=4,
            norm="alpha_s",
            rtol=1e-6,
        )
    worst = str(failure.value).partition("Worst rows:")[2].splitlines()[3].split()
    assert (worst[0], worst[2], worst[-1]) == ("1", "0.0", "FAIL")
