import contextlib
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from mpmath import mp

import precision_fapt as pf
from precision_fapt.execution import parallel
from precision_fapt.numerics.engines import working
from precision_fapt.output.files import check_writable

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, fork and sh")
FAPT = f'"{sys.executable}" -m precision_fapt'
RESULTS = Path(__file__).parents[2] / "reports/results.json"


def shell(line, folder, **environment):
    return subprocess.run(
        line, shell=True, cwd=folder, capture_output=True, env=os.environ | environment, timeout=120
    )


@posix
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_workers_end_with_their_parent(name):
    code = (
        "import os, time; from precision_fapt.execution.parallel import processes\n"
        "with processes(2) as pool:\n"
        "    pool.submit(time.sleep, 600); print(pool.submit(os.getpid).result(), flush=True); time.sleep(600)"
    )
    parent = subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, start_new_session=True)
    try:
        assert parent.stdout.readline()
        parent.send_signal(getattr(signal, name))
        # The pipe closes only when every worker has ended.
        assert parent.communicate(timeout=60)[0] == b""
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(parent.pid, signal.SIGKILL)


@pytest.mark.parametrize(
    "locale", [{"PYTHONIOENCODING": "cp1252"}, {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}]
)
def test_redirected_output_is_utf8_and_in_order(locale, tmp_path):
    assert "Γ2" in shell(f"{FAPT} eval gamma2 --L 3", tmp_path, **locale).stdout.decode()
    assert "α_s" in shell(f"{FAPT} eval --help", tmp_path, **locale).stdout.decode()
    assert "π" in shell(f"{FAPT} eval euclidean --L 1+9i", tmp_path, **locale).stderr.decode()
    text = shell(
        f'{FAPT} validate --only images/elementary --baseline "{RESULTS}"', tmp_path, **locale
    ).stdout.decode()
    assert text.index("PASS") < text.index("Old:")


@posix
@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("eval euclidean --L 0 2>&-", 0, "0.5000"),
        ("eval euclidean --L x 2>&-", 2, ""),
        ("eval euclidean --L 0 >&-", 2, "fapt: the standard output is closed"),
        ("eval euclidean --L 0,1 --jobs 2 <&-", 0, "0.5000"),
        ("compare - euclidean <&-", 2, "fapt: the standard input is closed"),
    ],
)
def test_closed_streams(line, status, words, tmp_path):
    run = shell(f"{FAPT} {line}", tmp_path)
    text = (run.stdout + run.stderr).decode()
    assert run.returncode == status and words in text and "Traceback" not in text


def _in_child(digits):
    sys.exit(not (mp.dps == digits and pf.euclidean(0) == 0.5))


@posix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_fork_while_another_thread_computes():
    holding, done = threading.Event(), threading.Event()

    def compute():
        with working("mpmath", 320):
            holding.set()
            done.wait()

    child = multiprocessing.get_context("fork").Process(target=_in_child, args=(mp.dps,), daemon=True)
    (thread := threading.Thread(target=compute)).start()
    holding.wait()
    child.start()
    child.join(60)
    done.set()
    thread.join()
    assert child.exitcode == 0


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    asked = []
    monkeypatch.setattr(
        "concurrent.futures.ProcessPoolExecutor",
        lambda jobs, **_: asked.append(jobs) or contextlib.nullcontext(threading.Event()),
    )
    monkeypatch.setattr(parallel, "_IS_WINDOWS", True)
    with parallel.processes(200):
        assert asked == [61]


def test_an_unwritable_folder_is_probed_once(tmp_path, monkeypatch):
    tries = []

    def refuse(*arguments, **_):
        tries.append(arguments)
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "open", refuse)
    with pytest.raises(pf.InputError, match="Permission denied"):
        check_writable(tmp_path / "file")
    assert len(tries) == 1


def test_a_diff_without_changes_has_no_empty_table(fapt):
    for form in ("latex", "markdown"):
        text = fapt(f"diff --format {form}", RESULTS, RESULTS).out
        assert "nothing moved" in text and "tabular" not in text and "---" not in text


def test_the_internals_of_mpmath_are_left_alone():
    root = Path(pf.__file__).parent
    assert [path for path in root.rglob("*.py") if "libmp" in path.read_text(encoding="utf-8")] == []
