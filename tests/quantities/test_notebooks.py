import subprocess
import sys
from pathlib import Path

import numpy
import pytest

import precision_fapt as pf


@pytest.mark.parametrize(
    "function", [pf.coupling, pf.rho, pf.euclidean, pf.minkowski, pf.gamma2, pf.series_sum]
)
def test_the_shape_and_the_digits_are_kept(function):
    single = [[function(L, dps=40, engine="flint") for L in row] for row in ([1, 2.5], [3, 4])]
    assert function([[1, "2.5"], [3, 4]], dps=40, engine="flint") == single
    assert function(numpy.array([[1, 2.5], [3, 4]], "float32"), dps=40, engine="flint").tolist() == single


def test_odd_shapes():
    assert pf.euclidean([]) == [] and pf.euclidean(numpy.empty((0, 2))).shape == (0, 2)
    assert pf.euclidean(numpy.array(2.0)) == pf.euclidean(2)
    assert pf.euclidean([1, 2], nu=[1, 2]) == [pf.euclidean(1), pf.euclidean(2, 2)]
    assert pf.alpha_s([2], masses=[1.3, 4.2, 170]) == [pf.alpha_s(2, masses=[1.3, 4.2, 170])]
    with pytest.raises(pf.InputError, match="shapes"):
        pf.euclidean([1, 2], nu=[1, 2, 3])


def test_a_complex_result_is_no_float():
    with pytest.raises(TypeError, match="complex"):
        float(pf.evaluate("coupling", L="1+1i"))


def test_tables_show_themselves_and_text_stays_text():
    def function(a):
        return a

    function.__name__ = "<script>"
    shown = pf.scan("minkowski", L="0:1:2", f=function, dps=8)._repr_html_()
    assert "0.50000000" in shown and "&lt;script&gt;" in shown and "<script>" not in shown
    assert "<table>" in pf.convergence("sum", L=3, max_order=2, dps=5)._repr_html_()


def test_the_frame_keeps_the_digits():
    results = pf.scan("euclidean", L=[1, 2], dps=40)
    assert list(results.to_frame()["value"]) == [result.value for result in results]


def test_neither_numpy_nor_pandas_is_imported_before_it_is_needed():
    code = "import sys, precision_fapt as p; p.rho([1]); p.scan('rho',L=1); print({'numpy', 'pandas'} & {*sys.modules})"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("eval euclidean --L 0:2:3 --nu 1,2", [r"$\mathcal{A}_\nu$", r"$\nu$ = 2", "$L$"]),
        ("eval euclidean --L 1+1i --nu 1:2:3", ["Re", "Im"]),
        ("eval minkowski --L 1 --nu 1,2 --nf 3,global", ["global"]),
        ("contours --L -1,3", [r"$\Gamma_3$"]),
        ("converge sum --L 4 --max-order 3", [r"$|\Delta_N|$"]),
        ("schemes vector --alpha-s 0.1,0.2 --loops 1", ["CIPT", r"$\alpha_s$"]),
    ],
)
def test_plots_are_labelled(fapt, line, words):
    assert fapt(f"{line} --dps 5 --plot p.svg").status == 0
    assert [word for word in words if word not in Path("p.svg").read_text(encoding="utf-8")] == []


def test_a_small_mhat_draws_a_warning():
    with pytest.warns(UserWarning, match="running mass"):
        pf.higgs_width(125, mhat="4.18", dps=3, order=1)


def test_the_library_has_across_and_logarithmic_grids():
    results = pf.scan("euclidean", L="0.01:1:3:log", nu=[1, 2], across="nu", dps=8, engine="flint")
    frame = results.to_frame()
    assert (list(frame.index), list(frame.columns)) == ([0.01, 0.1, 1], [1, 2])
    assert frame.loc[0.1, 2] == results[4].value
    assert "nu=2" in results._repr_html_()
    with pytest.raises(pf.InputError, match="not given"):
        pf.scan("euclidean", L=[1, 2], across="nu")
