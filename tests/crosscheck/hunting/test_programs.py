"""Programs as people write them: talkative, crashing, or without end."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest

from precision_fapt.crosscheck.hunting import programs
from precision_fapt.crosscheck.hunting.answers import read_answer

needs_posix = pytest.mark.skipif(os.name != "posix", reason="the programs are shell scripts")

BEFORE = ["", "*" * 40 + "\n* mine 2.1 *\n" + "*" * 40 + "\n", "L = 1.5, nu = 2\n", "step 1: 0.4\nNaN\n"]
ANSWERS = [
    "0.418",
    "  4.18D-01  ",
    "0,418",
    "1.5  0.418",
    "1.5,0.418",
    "****** 0.418",
    "A = 0.418",
    "A(1.5, 2)=0.418;",
    "A[1.5] -> 0.418",
    "result: 0.418 (converged after 12 steps)",
    "The value at L = 1.5 is 0.418.",
    "width 0.418 GeV",
    "0.418  # 12 steps",
    "A = (0.418, 0.0)",
    "A = 0.418 +/- 1e-9",
    "*** A = 0.418 ***",
    "| 1.5 | 0.418 |",
    "[1] 0.418",
    "[0.418]",
    '{"L": 1.5, "value": 0.418}',
    "np.float64(0.418)",
    "\x1b[32m0.418\x1b[0m",
]
AFTER = [
    "",
    "# done",
    "# 0.3",
    "*" * 8,
    " " + "*" * 72,
    "* * *",
    "=" * 20,
    "*** end of run 3 ***",
    "Done ***",
    "Finished run 3.",
    "Finished at 12:30:01",
    "took 0.25 s",
    "CPU time: 0.25 seconds",
    "warnings: none",
    "0 errors, 2 warnings",
    "STOP 0",
]


@pytest.mark.parametrize("line", ANSWERS)
def test_the_answer_is_found_among_other_output(line):
    for output in (f"{before}{line}\n{after}\n" for before in BEFORE for after in AFTER):
        answer = read_answer(output.encode())
        assert answer.value == (Fraction("0.418"), 0), output


@pytest.mark.parametrize("output", ["0.418 is the answer", "# 0.418", "0.418 is it\n*****"])
def test_a_number_in_prose_is_taken_if_there_is_no_other(output):
    assert read_answer(output.encode()).text == "0.418"


@pytest.mark.parametrize(
    ("output", "text"),
    [
        ("********", "********"),
        ("********\n# done", "********"),
        ("********\ntook 0.25 s", "********"),
        ("0.418\nA = ********", "********"),
        ("0.418\n 1.50********", "********"),
        ("0.418\nA: NaN\n# done", "NaN"),
        ("0.418\nresult -Infinity", "-Infinity"),
        ("0.418\nNone", "None"),
        ("0.418\n1e999999999", "1e999999999"),
        ("# done", "no number in '# done'"),
        ("", "no output"),
    ],
)
def test_an_earlier_number_does_not_hide_a_failure(output, text):
    assert read_answer(output.encode())[:2] == (text, None)


@pytest.fixture
def hunted(fapt):
    def run(script, form="table"):
        Path("mine.sh").write_text(script)
        return fapt(f"hunt rho --L 1:2 --budget 3 --engine flint --format {form} --run", "sh mine.sh {L}")

    return run


@needs_posix
def test_a_failed_point_shows_the_line_that_was_read(hunted):
    assert "The line read was 'steps: 12'." in hunted("echo 0.09; echo steps: 12").out


@needs_posix
def test_the_end_of_a_crash_is_shown_once(hunted):
    script = "seq 100 >&2; echo 'no grid file' >&2; exit 3"
    result = hunted(script)
    assert (result.status, result.out.count("no grid file")) == (1, 1)
    message = json.loads(hunted(script, "json").out)["standard_error"]
    assert message == {"call": 1, "inputs": {"L": "1"}, "lines": ["97", "98", "99", "100", "no grid file"]}


@needs_posix
@pytest.mark.parametrize("script", ["yes 0.09", "yes >&2"])
def test_endless_output_fails_the_point(hunted, script):
    rows = json.loads(hunted(script, "json").out)["results"]
    assert [row["theirs"] for row in rows] == ["more than 50 MB of output"] * 3


@needs_posix
def test_long_output_is_no_failure(hunted):
    script = """seq 300000; awk -v L=$1 'BEGIN { printf "%.15g", 1 / (L * L + atan2(0, -1) ^ 2) }'"""
    assert hunted(script).status == 0


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


@pytest.mark.skipif(sys.platform != "linux", reason="other process groups are found through /proc")
@pytest.mark.parametrize(("name", "status"), [("SIGTERM", -15), ("SIGHUP", -1), ("SIGINT", 130)])
def test_the_program_and_its_children_end_with_the_hunt(tmp_path, name, status):
    psutil = pytest.importorskip("psutil")
    (tmp_path / "mine.sh").write_text("sleep 60 & timeout 60 sleep 60 & setsid sleep 60 & wait")
    # Whatever started the tests may have set the signal to be ignored.
    start = (
        "import signal, sys; from precision_fapt.cli import main; signal.signal(signal.SIGHUP, signal.SIG_DFL); "
        "signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(main())"
    )
    command = [sys.executable, "-c", start, "hunt", "rho", "--L", "1:2", "--run", "sh mine.sh {L}"]
    with psutil.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as hunt:
        assert eventually(lambda: len(hunt.children(recursive=True)) == 5)
        family = hunt.children(recursive=True)
        hunt.send_signal(getattr(signal, name))
        assert hunt.wait(30) == status

    def has_ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert eventually(lambda: all(map(has_ended, family)))


@needs_posix
def test_inputs_are_shown_as_the_shortest_text_of_their_doubles(fapt):
    out = fapt("hunt rho --L 0.1:0.7 --budget 12 --dps 15 --run", "sh -c 'echo 1' {L}").out
    assert re.search(r"\d{22}", out) is None
    assert re.search(r"(?m)^\d+ +0\.7 ", out)


def test_windows_keeps_a_quoted_path_and_its_backslashes(monkeypatch):
    monkeypatch.setattr(programs, "os", SimpleNamespace(name="nt"))
    words = programs.words_of(r"""C:\bin\mine.exe --cfg="C:/My Files/a.ini" "x y" it's #1""")
    assert words == [r"C:\bin\mine.exe", "--cfg=C:/My Files/a.ini", "x y", "it's", "#1"]
