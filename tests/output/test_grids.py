"""Wide tables, convergence on a grid, and the axes and titles of plots."""

import csv
import json
import math
import re
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from precision_fapt import convergence
from precision_fapt.output import notation
from precision_fapt.output.plots import Curve, Plot, draw

QUICK = "--engine flint --dps 6"


@pytest.fixture
def plots(fapt, monkeypatch):
    """The plots of a command, undrawn."""

    def run(line):
        drawn = []
        monkeypatch.setattr("precision_fapt.cli.common.draw", lambda plots, _: drawn.extend(plots) or b"")
        assert fapt(f"{line} {QUICK} --plot p.png").status == 0
        return drawn

    return run


def records(fapt, line):
    return list(csv.DictReader(fapt(f"{line} {QUICK} --format csv").out.splitlines()))


def test_a_wide_table_holds_the_values_of_the_long_one(fapt):
    line = "eval euclidean --L 0:1:4 --nu 1,24/23 --loops 1,2"
    wide = records(fapt, f"{line} --across nu")
    found = {(row["L"], row["loops"], nu): row[f"nu={nu}"] for row in wide for nu in ("1", "24/23")}
    assert found == {(row["L"], row["loops"], row["nu"]): row["value"] for row in records(fapt, line)}
    assert len(wide) == 8


@pytest.mark.parametrize("form", ["table", "markdown", "latex", "dat"])
def test_a_wide_table_states_what_was_assumed_for_each_column(fapt, form):
    out = fapt(f"eval euclidean --nf global --Q 2,3 --loops 1,2 --across loops {QUICK} --format {form}").out
    assert re.search(r"Q\W+loops=1\W+loops=2\W*\n", out)
    assert "lambda3 is 0.201 at loops = 1; 0.346 at loops = 2" in out


@pytest.mark.parametrize("name", ["alpha_s_mz", "alpha-s-mz", "--alpha-s-mz"])
def test_across_takes_a_flag_or_a_keyword(fapt, name):
    (row,) = records(fapt, f"eval alpha-s --Q 91.1876 --alpha-s-mz 0.11,0.12 --across {name}")
    assert (row["alpha_s_mz=0.11"], row["alpha_s_mz=0.12"]) == ("0.110000", "0.120000")


@pytest.mark.parametrize(
    "line, cause",
    [
        ("eval rho --L 1,2 --across nu", "(L), but --nu is not given"),
        ("eval rho --L 1,2 --across mu", "'mu' is no input"),
        ("eval sum --L 1 --model higgs:2,0 --across model", "--model takes no grid"),
        ("schemes vector --alpha-s 0.1 --across scheme", "has its column"),
        ("eval moment --model higgs:2,0 --n 1,2 --across N", "(n), but 'N' is no input"),
        ("eval coupling --L 1i,2i --plot p.png", "a grid of a real input"),
        ("converge adler --Q2 2,3 --across loops", "(Q2, order), but --loops is not given"),
    ],
)
def test_a_refusal_comes_before_the_work(fapt, line, cause):
    result = fapt(line)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1) and cause in result.err


def test_json_keeps_its_shape_and_warns(fapt):
    wide, long = (fapt(f"eval rho --L 1,2 --format json {more}") for more in ("--across L", ""))
    assert json.loads(wide.out)["results"] == json.loads(long.out)["results"]
    assert "--across has no effect" in wide.err


def test_the_schemes_stand_side_by_side_for_each_value(fapt):
    line = "schemes vector --alpha-s 0.118 --xi 1,2 --loops 1"
    wide = records(fapt, f"{line} --across xi")
    assert [row["cipt(xi=2)"] for row in wide] == [r["cipt"] for r in records(fapt, line) if r["xi"] == "2"]


def test_converge_on_a_grid_is_converge_at_each_point(fapt):
    line = "converge sum --max-order 2 --L"
    assert records(fapt, f"{line} 5,7 --jobs 2") == records(fapt, f"{line} 5") + records(fapt, f"{line} 7")
    grid, single = (json.loads(fapt(f"{line} {L} {QUICK} --format json").out) for L in ("5,7", "7"))
    assert grid["results"][1].items() <= single.items() and "best_order" in grid["results"][1]
    wide = records(fapt, f"{line} 5,7 --across N")
    assert wide[1]["delta(N=2)"] == single["orders"][2]["delta"]


def test_converge_keeps_the_points_before_a_refusal(fapt):
    result = fapt(f"converge sum --L 5,1+1i --max-order 1 {QUICK}")
    assert result.status == 2 and "at L = 1+1i" in result.err
    assert "L = 5: " in result.out and "stopped after 1 of 2" in result.out


def test_converge_draws_figure_7(plots):
    errors, sums = plots("converge adler --Q2 2,20 --lambda3 0.25 --max-order 3")
    table = convergence("adler", Q2=20, lambda3="0.25", max_order=3, dps=8, engine="flint")
    at_the_end = {curve.label: curve.y[-1] for curve in errors.curves if curve.label}
    expected = {f"$N$ = {n}": 100 * float(table.orders[n].delta.value) for n in (1, 2, 3)}
    assert at_the_end == pytest.approx(expected, rel=1e-5)
    assert sums.curves[-1].y[-1] == pytest.approx(float(table.resummed.value), rel=1e-5)
    assert errors.settings["title"] == r"$\Lambda_3$ = 0.25 GeV"


@pytest.mark.parametrize(
    "command",
    [
        "eval euclidean --L 1:4:2",
        "eval euclidean --L -1:-4:2",
        "contours --L 1:4:2",
        "schemes vector --loops 1 --alpha-s 0.1:0.2:2",
        "converge sum --max-order 1 --L 4:8:2",
    ],
)
def test_a_logarithmic_grid_has_a_logarithmic_axis(plots, command):
    assert {plot.settings["xscale"] for plot in plots(command)} == {"linear"}
    for plot in plots(f"{command}:log"):
        assert plot.settings["xscale"] == "log" and min(plot.curves[0].x) > 0
        assert plot.xlabel.startswith("$-$") == (" -1" in command)


@pytest.mark.parametrize(
    "command, title",
    [
        ("eval euclidean --L 1,2 --nu 24/23 --nf 5", r"$\nu$ = 24/23, $N_f$ = 5"),
        ("contours --L 1,2 --loops 2", "loops = 2"),
        ("schemes vector --alpha-s 0.118", r"$\alpha_s$ = 0.118, channel = vector"),
        ("converge adler --Q2 2 --max-order 1", "$Q^2$ = 2 GeV$^2$"),
        ("compare t.csv coupling --nf 4", "coupling\n$N_f$ = 4"),
    ],
)
def test_a_title_names_what_was_given(plots, command, title):
    Path("t.csv").write_text("L,value\n1,1\n2,0.5\n")
    assert plots(command)[0].settings["title"] == title


@pytest.mark.parametrize(
    "orders, prefix", [("0", ""), ("1", "$d/dL$ "), ("12", "$(d/dL)^{12}$ "), ("0,1", "$(d/dL)^{k}$ ")]
)
def test_the_axis_says_that_it_shows_a_derivative(plots, orders, prefix):
    (plot,) = plots(f"eval euclidean --L 1,2,3 --derivative {orders}")
    assert plot.ylabel == prefix + r"$\mathcal{A}_\nu$"


def test_odd_text_and_many_curves_can_be_drawn(recwarn):
    title = notation.title({"model": r"$\oops{$ " * 20, "nu": "1/" + "3" * 400, "alpha_s_mz": "0.118"})
    assert len(title.splitlines()) == 2 and max(map(len, title.splitlines())) < 60
    curves = [Curve(notation.assigned({"nu": f"{k}/7"}), [1, 5], [k, k]) for k in range(50)]
    assert draw([Plot("x", "y", curves, {"title": title, "xscale": "log"})], "png").startswith(b"\x89PNG")
    assert [warning for warning in recwarn if warning.category is UserWarning] == []


@pytest.fixture
def drawn_axes(fapt, monkeypatch, recwarn):
    """The last pair of axes of a command, as matplotlib has drawn it, without a warning."""

    def run(line):
        figures = []
        monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
        assert fapt(f"{line} {QUICK} --plot p.png").status == 0
        figures[0].draw_without_rendering()
        assert [warning for warning in recwarn if warning.category in (UserWarning, RuntimeWarning)] == []
        return figures[0].axes[-1]

    return run


@pytest.mark.parametrize(
    "command, logarithms",
    [
        # The one-loop coupling is 1/L.
        (
            "eval coupling --L 1e-20,1e-10,1 --derivative 20",
            [math.log10(math.factorial(20)) + k for k in (420, 210, 0)],
        ),
        ("eval coupling --L 1e-290,1", [290, 0]),
        # Far out, the one-loop sum is its first term, L^-ν.
        ("converge sum --L 1e7,1e8 --nu 60 --max-order 1", [-420, -480]),
    ],
)
def test_values_beyond_doubles_are_drawn_as_logarithms(drawn_axes, command, logarithms):
    axes = drawn_axes(command)
    assert axes.get_ylabel().startswith(r"$\log_{10}$") and axes.get_yscale() == "linear"
    assert list(axes.lines[0].get_ydata()) == pytest.approx(logarithms)


def test_inputs_beyond_doubles_are_drawn_as_logarithms(drawn_axes):
    axes = drawn_axes("eval minkowski --L 1e-400:1:3:log")
    assert axes.get_xlabel().startswith(r"$\log_{10}$")
    assert list(axes.lines[0].get_xdata()) == pytest.approx([-400, -200, 0])


def test_a_plot_of_logarithms_says_that_it_lacks_the_zeros(drawn_axes):
    assert "zeros are left out" in drawn_axes("eval rho --L 0,1000 --nu 400").get_ylabel()


def test_a_tiny_value_beside_usual_ones_leaves_the_axis_alone(drawn_axes):
    axes = drawn_axes("eval rho --L -1,1e-400,1 --nu 2")
    assert axes.get_ylabel() == r"$\rho_\nu$"
    assert axes.lines[0].get_ydata()[1] == 0
