"""A caller's function that breaks one of the stated terms gets one line that says which."""

import pytest
from mpmath import mp

import precision_fapt as pf

RUN = {"dps": 8, "engine": "flint"}
COMPLEX = [lambda a: a ** mp.mpc(0.5, 0.3), lambda a: a + 1j * a**40, lambda a: mp.log(-a), lambda a: 1j * a]


@pytest.mark.parametrize("f", COMPLEX)
@pytest.mark.parametrize("image", [pf.euclidean, pf.minkowski, pf.rho, pf.gamma2, pf.gamma3, pf.landau_cut])
def test_a_function_that_is_not_real_is_to_be_passed_in_parts(image, f):
    with pytest.raises(pf.InputError, match="real and imaginary parts apart"):
        image(2, f=f, dps=8)


def test_the_parts_give_the_image_of_a_complex_power(digits):
    real, imag = (
        pf.euclidean(2, f=lambda a, part=part: mp.sqrt(a) * part(3 * mp.log(a) / 10), **RUN)
        for part in (mp.cos, mp.sin)
    )
    with mp.workdps(20):
        nu = mp.mpc("0.5", "0.3")
        assert digits(mp.mpc(real, imag), 2**-nu - mp.polylog(1 - nu, mp.exp(-2)) / mp.gamma(nu)) > 7


@pytest.mark.parametrize(
    ("image", "f", "cause"),
    [
        (pf.rho, lambda a: a * abs(a), "not analytic"),
        (pf.gamma2, lambda a: a.real, "not analytic"),
        (pf.minkowski, lambda a: mp.conj(a), "not analytic"),
        (pf.minkowski, lambda a: a**-1200, "grows faster"),
        (pf.gamma3, lambda a: mp.exp(1 / a), "grows faster"),
        (pf.euclidean, lambda a: mp.exp(-2 / a), "steeper"),
        (pf.minkowski, lambda a: a / (1 - 10**15 * a), "pole at x = 1.0e-15"),
        (pf.euclidean, lambda a: None, "must return a number"),
    ],
)
def test_a_broken_term_is_named(image, f, cause):
    with pytest.raises(pf.InputError, match=cause):
        image(2, f=f, **RUN)


@pytest.mark.parametrize(
    "f",
    [
        lambda a: mp.exp(1j * a) * mp.exp(-1j * a) * a,
        lambda a: (a + 1j) ** mp.mpf(0.5) * (a - 1j) ** mp.mpf(0.5) * a / mp.sqrt(1 + a * a),
        lambda a: a + 1j * mp.exp(-1000 / a),
    ],
)
def test_an_imaginary_part_that_is_rounding_or_below_every_power_does_no_harm(f, digits):
    assert digits(pf.minkowski(2, f=f, **RUN), pf.minkowski(2, dps=12)) > 8


def test_a_zero_at_a_small_coupling_is_no_pole(digits):
    ours = pf.minkowski(2, f=lambda a: a * (1 - 10**15 * a), **RUN)
    assert digits(ours, pf.series_sum(2, space="minkowski", d1=-(10**15), order=1, dps=12)) > 8


def test_a_model_that_is_not_real_is_refused():
    with pytest.raises(pf.InputError, match="must be real"):
        pf.moment(lambda t: mp.sqrt(t - 1) * mp.exp(-t), 2, **RUN)


@pytest.mark.parametrize("power", [-60, 30])
def test_a_broad_peak_far_outside_the_usual_range_is_found(power, digits):
    def P(t):
        c = mp.mpf(10) ** power
        return mp.exp(-t) + t**4 * mp.exp(-t / c) / c**5

    mixture = f"mixture:1,0,1;1e{-5 * power},4,1e{power}"
    assert digits(pf.moment(P, 2, **RUN), pf.moment(mixture, 2, dps=12)) > 8
