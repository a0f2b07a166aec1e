import json
import pickle
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest

import precision_fapt as pf

TODAY = "--mass 4.18 --alpha-s-mz 0.118 --loops 4 --order 1"
QUICK = "--dps 4 --engine flint"


@pytest.mark.parametrize(
    ("line", "id", "option", "settled"),
    [
        ("eval coupling --Q 1000,2000 --lambda 350", "implausible-lambda", "--lambda", None),
        (f"eval higgs-width --mh 125000 {TODAY} --coefficient-nf 5", "implausible-mh", "--mh", None),
        ("eval pole-mass --mass 4180", "implausible-mass", "--mass", None),
        ("eval alpha-s --Q 9 --masses 1270,4180,inf", "implausible-masses", "--masses", None),
        ("eval higgs-width --mh 125 --mhat 4.18 --order 1", "implausible-mhat", "--mass", None),
        (
            "eval higgs-width --mh 125 --mass 4.18 --alpha-s 0.118 --Q-from 91.1876 --loops 4 --order 1",
            "mass-at-reference-scale",
            "--mass-at",
            "91.1876",
        ),
        ("eval tau-moment --alpha-s 0.2,0.3 --jobs 2", "one-loop-default", "--loops", "1"),
        ("contours --Q 9 --alpha-s-mz 0.118", "one-loop-default", "--loops", "1"),
        ("converge sum --L 9 --series 1,3.25,13.85 --max-order 2", "series-norm", "--norm", "a"),
        ("eval r-ratio --Q 2:91:3 --order 2 --jobs 2", "coefficient-flavours", "--coefficient-nf", "4"),
        (f"eval higgs-width --mh 125,1000 {TODAY}", "coefficient-flavours", "--coefficient-nf", "5"),
        ("eval rho --L 1 --nu 1 --nu 2", "repeated-nu", "--nu", None),
        ("schemes vector --alpha-s 0.1 --loops 1 --dps 9", "repeated-dps", "--dps", None),
    ],
)
def test_a_likely_slip_draws_one_warning_that_names_its_option(fapt, line, id, option, settled):
    result = fapt(f"{line} {QUICK} --format json")
    (warning,) = json.loads(result.out)["warnings"]
    assert (result.status, warning["id"], option in warning["text"]) == (0, id, True)
    assert result.err == fapt(f"{line} {QUICK}").err == f"fapt: warning: {warning['text']}\n"
    if settled:
        quiet = fapt(f"{line} {QUICK} --format csv", option, settled)
        values = [sorted(row.split(",")) for row in fapt(f"{line} {QUICK} --format csv").out.splitlines()]
        assert (quiet.err, [sorted(row.split(",")) for row in quiet.out.splitlines()]) == ("", values)


@pytest.mark.parametrize(
    "line",
    [
        "eval higgs-width --mh 80,180 --loops 1,2 --order 2",
        "eval adler --Q2 1,20 --order 2",
        "eval r-ratio --Q 91.1876 --order 1",
        "eval euclidean --L -3:3:3 --nf global",
        f"eval higgs-width --mh 125 {TODAY}",
        "eval alpha-s --Q 2,1e16 --masses 1.3,4.2,1e10",
        "eval running-mass --Q 125 --mass 4.18 --alpha-s 0.225 --Q2-from 17.47 --nf 5 --loops 4",
        "eval tau-moment --alpha-s 0.33 --loops 4",
        "schemes vector --alpha-s 0.118",
    ],
)
def test_the_papers_requests_and_sound_ones_are_quiet(fapt, line):
    result = fapt(f"{line} {QUICK} --format json")
    assert (json.loads(result.out)["warnings"], result.err) == ([], "")


def in_workers():
    with ProcessPoolExecutor(2) as pool:
        return pf.scan("coupling", Q="2:9:40", alpha_s_mz="0.118", executor=pool)


@pytest.mark.parametrize(
    "call",
    [
        lambda: pf.coupling(Q=[2, 3], alpha_s_mz="0.118"),
        lambda: pf.evaluate("coupling", Q=2, alpha_s_mz="0.118"),
        lambda: pf.matched_lambdas(alpha_s_mz=["0.118", "0.119"]),
        lambda: pf.convergence("r-ratio", Q=2, alpha_s_mz="0.118", max_order=1, dps=3),
        in_workers,
    ],
)
def test_the_library_warns_once_at_the_callers_line(call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call()
    assert [(w.category, w.filename) for w in caught if "fork" not in str(w.message)] == [
        (pf.DoubtfulInput, __file__)
    ]


def test_a_default_that_is_typed_counts_as_given():
    with warnings.catch_warnings(action="error"):
        assert pf.coupling(Q=2, alpha_s_mz="0.118", loops=1) > 0


def test_an_accuracy_stands_beside_the_models_spread(fapt):
    line = f"converge sum --series 1,3.25,13.85,102.4 --nu 0 --norm alpha_s/pi --L 9 --max-order 30 {QUICK}"
    out, document = fapt(f"{line} --plot p.svg").out, json.loads(fapt(f"{line} --format json").out)
    assert [order["source"] for order in document["orders"][4:6]] == ["given", "model"]
    largest = max(float(document[f"model_spread_{name}"]) for name in ("family", "last_coefficient"))
    assert float(document["model_spread"]) == pytest.approx(largest / float(document["resummed"]), rel=0.1)
    assert "The given terms end at N = 4." in out and "accurate" not in out
    assert "other models move" in next(text for text in out.splitlines() if text.startswith("Best order"))
    assert all(words in Path("p.svg").read_text() for words in ("spread of the models", r"N \leq 4"))


def test_a_model_without_alternatives_claims_no_spread():
    table = pf.convergence("sum", L=9, space="minkowski", model="mixture:1,0,2", max_order=2, dps=4)
    assert pickle.loads(pickle.dumps(table)).model_spread is None
    assert "uncertainty is not known" in table._repr_html_()


def test_the_width_does_not_call_its_mass_factor_exact(fapt):
    out = fapt(f"eval higgs-width --mh 1000 {TODAY} {QUICK}").out
    assert "mass factor is that of 5 flavours at every scale" in out and "is exact" not in out
