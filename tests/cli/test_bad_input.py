import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

FAPT = [sys.executable, "-m", "precision_fapt"]
WRONG_OPTIONS = [
    "--nf 7",
    "--loops 0",
    "--dps 0",
    "--dps 10001",
    "--L abc",
    "--L nan",
    "--L 1e999999999",
    "--L 2e9",
    "--nu 1001",
    "--jobs 0",
    "--engine x",
    "--format x",
    "--frobnicate",
]


def assert_one_line(result, status, cause=""):
    assert (result.status, result.out) == (status, "")
    assert result.err.startswith("fapt: ") and result.err.count("\n") == 1
    assert cause in result.err


@pytest.mark.parametrize("option", WRONG_OPTIONS)
@pytest.mark.parametrize(
    "command",
    ["eval rho --L 1", "contours --L 1", "converge sum --L 1", "compare t.csv rho", "study small-L"],
)
def test_a_wrong_option_on_any_command(fapt, command, option):
    Path("t.csv").write_text("L,value\n1,0.1\n")
    assert_one_line(fapt(f"{command} {option}"), 2, option.split()[0].strip("-"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("evaluate", "No such command"),
        ("eval", "QUANTITY"),
        ("eval euclidian --L 1", "did you mean euclidean"),
        ("eval rho --L 0:1:1000001", "1,000,000"),
        ("eval rho --L 0:1", "start:stop:count"),
        ("eval rho --L 1 --mh 125", "no parameter mh"),
        ("eval rho --L 1 --nf global --masses 4.75,1.65,172.5", "ascending"),
        ("eval sum --L 1 --model higgs:2.43,-1", "δ = -1"),
        ("eval sum --L 1 --order 1001", "1,000"),
        ("eval lambda --alpha-s 1e-100000 --Q2 1", "from 1e-9"),
        ("eval higgs-width --mh -125", "positive"),
        ("eval euclidean --L 1 --loops 3 --solution pade --certify", "no proved enclosure"),
        ("eval coupling --L 0 --nf global --certify", "pole"),
        ("eval cipt --L 1", "gamma2"),
        ("eval rho --L 1 --plot p.png", "needs a grid"),
        ("schemes --alpha-s 0.1", "vector, scalar or --series"),
        ("eval higgs-width --mh 125 --mass 4.18 --mhat 8", "not both"),
        ("contours --L 1 --nu -1", "ν > 0"),
        ("converge rho --L 1", "convergence table"),
        ("converge adler --Q2 2 --max-order 1001", "1,000"),
        ("compare missing.csv rho", "cannot read"),
        ("compare . rho", "cannot read"),
        ("compare file", "name the quantity"),
        ("compare file rho --rtol -1", "rtol"),
        ("compare file rho --plot x.jpg", ".png"),
        ("compare file rho --plot file/x.png", "cannot write"),
        ("compare huge rho", "100 MB"),
        ("diff file file", "not JSON"),
        ("validate --only nonsense", "no check matches"),
        ("validate --out file", "cannot write"),
        ("validate --out file/below", "cannot write"),
        ("validate --junit .", "cannot write"),
        ("study large-L", "unknown study"),
        ("study small-L --out file", "cannot write"),
        ("study small-L --precisions 2", "precision"),
        ("study small-L --only everything", "formulas"),
    ],
)
def test_bad_input_gets_one_line(fapt, line, cause):
    Path("file").write_text("L,value\n1,0.1\n")
    if "huge" in line:
        Path("huge").touch()
        os.truncate("huge", 100_000_001)
    assert_one_line(fapt(line), 2, cause)


def test_precision_that_is_not_reached_has_its_own_status(fapt):
    assert_one_line(fapt("eval fopt --L 3.15"), 3, "too slowly")
    assert_one_line(fapt("eval gamma3 --L 1 --nu 1e-200"), 3, "too slowly")
    assert_one_line(fapt("eval minkowski --L 1e-100000 --nu 3"), 3, "reached 0")


def test_a_closed_pipe_ends_quietly():
    line = [*FAPT, "eval", "rho", "--L", "0:1:3000", "--format", "csv"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (141, b"")


def test_standard_input_and_an_ascii_terminal():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    run = subprocess.run(
        [*FAPT, "compare", "-", "euclidean"], input=b"L value\n0 0.5\n", capture_output=True, env=environment
    )
    assert (run.returncode, run.stderr) == (0, b"")


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_leaves_the_old_report(tmp_path, jobs):
    (tmp_path / "results.json").write_text("old")
    marker = tmp_path / "started"
    line = [*FAPT, "validate", "--jobs", jobs, "--out", tmp_path, "--junit", marker / "junit.xml"]
    with subprocess.Popen(
        line,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not marker.exists() and process.poll() is None:
            time.sleep(0.05)
        time.sleep(1)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"fapt: interrupted\n", 130)
    assert (tmp_path / "results.json").read_text() == "old"
