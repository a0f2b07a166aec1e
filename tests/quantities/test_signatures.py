"""The defaults that a public function shows are those that its request assumes."""

import inspect
import warnings

import pytest

import precision_fapt as pf
from precision_fapt.quantities.options.parameters import OPTIONS
from precision_fapt.quantities.request import Request

RUN = {"dps": 2, "engine": "flint"}
COEFFICIENT = {"channel": "vector", "n": 3, "nf": 3}
#: The least that each function needs.
NEEDED = {
    **{
        name: {"L": 9}
        for name in ("rho", "euclidean", "minkowski", "gamma2", "gamma3", "gamma4", "landau_cut")
    },
    **{name: {"L": 9} for name in ("coupling", "fopt", "series_sum")},
    **dict.fromkeys(("known_coefficient", "nna_coefficient", "inna_range"), COEFFICIENT),
    **{name: {"series": "vector", "n": 3, "nf": 3} for name in ("pms_coefficient", "fac_coefficient")},
    **{name: {"Q": 9} for name in ("alpha_s", "adler", "r_ratio")},
    **{name: {"mh": 125} for name in ("higgs_width", "higgs_width_band")},
    **{name: {"mass": 4} for name in ("invariant_mass", "pole_mass")},
    **{name: {} for name in ("landau_point", "matched_lambdas")},
    "compare_schemes": {"channel": "vector", "alpha_s": "0.118"},
    "generating_function": {"model": "higgs:2,1", "t": 1},
    "lambda_from_alpha_s": {"alpha_s": "0.2", "Q2": 100},
    "lambda_from_r_ratio": {"ratio": "1.04"},
    "moment": {"model": "higgs:2,1", "n": 2},
    "running_mass": {"Q2": 100, "mass": 4, "Lambda": "0.2"},
    "tau_moment": {"alpha_s": "0.3"},
}


def test_every_function_with_options_is_tried():
    takes_options = {
        name
        for name in pf.__all__
        if inspect.isfunction(function := getattr(pf, name))
        and "options" in inspect.signature(function).parameters
    }
    assert takes_options == NEEDED.keys()


class Stop(Exception):
    """The request is read, and its value is not needed."""


@pytest.mark.parametrize("name", NEEDED)
def test_a_default_that_is_shown_is_the_one_that_is_assumed(name, monkeypatch):
    def stop(asked, *_):
        raise Stop(asked)

    monkeypatch.setattr(Request, "formula", stop)
    function = getattr(pf, name)
    with pytest.raises(Stop) as stopped:
        function(**NEEDED[name], **RUN)
    (asked,) = stopped.value.args
    for option, parameter in inspect.signature(function).parameters.items():
        if option in OPTIONS and option not in NEEDED[name]:
            assert option not in asked.given
            if parameter.default is not None:
                assert asked.assumed[option] == OPTIONS[option].read(parameter.default, option), option


def test_a_default_that_is_given_is_no_assumption():
    with pytest.warns(pf.DoubtfulInput, match="one loop"):
        left_out = pf.euclidean(Q=9, alpha_s_mz="0.118", **RUN)
    with warnings.catch_warnings(action="error"):
        assert pf.euclidean(Q=9, alpha_s_mz="0.118", loops=1, **RUN) == left_out
